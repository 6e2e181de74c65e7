"""`sim`, `distance` and `explain`."""
