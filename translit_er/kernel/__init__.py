"""The C kernel as Python sees it. No other package touches cffi."""
