"""Resolves rows by their names and their other columns, after Fellegi and Sunter."""
