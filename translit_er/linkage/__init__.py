"""Block, score and cluster: Arrow in, Arrow out, no files."""
