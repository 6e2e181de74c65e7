"""Names as news has them: inflected, and often only a part."""
