"""Finds transliterations in aligned text, after Sherif and Kondrak (2007)."""

# In nats of evidence a letter.
MIN_SCORE = 1.0
