"""Learns the clusters of origins and their classifier, after Huang."""
