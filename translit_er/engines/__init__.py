"""The functions and jobs inside DuckDB, PostgreSQL and Spark."""
