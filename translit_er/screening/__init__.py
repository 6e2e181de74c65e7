"""Screens customers against watchlists. Arrow goes in and out, and only `lists` reads files."""
