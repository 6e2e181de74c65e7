"""Reads a command's tables from a database and writes its result there, with no extension."""
