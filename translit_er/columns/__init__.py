"""Arrow columns as users give them: headings, names from parts, text, times and labels."""
