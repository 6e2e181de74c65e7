"""Measurements on real names, beside the peers. The pages under docs/ have the figures."""
