"""Measurements on real names, beside the peers. docs/benchmarks.md has the figures."""
