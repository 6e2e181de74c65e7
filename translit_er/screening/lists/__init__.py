"""Reads watchlists from files, in the layouts of their publishers."""
