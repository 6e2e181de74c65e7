"""`sim`, `weight`, `distance` and `explain`."""
