"""Learns what generation needs, from pairs of names or from two unpaired lists."""
