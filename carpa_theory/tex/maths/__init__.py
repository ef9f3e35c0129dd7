"""The tokens of a formula to symbols, statements and parse trees."""
