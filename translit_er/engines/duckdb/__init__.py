"""What `translit_er.duckdb` is made of."""
