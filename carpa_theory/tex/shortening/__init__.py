"""Short forms of derived expressions: found by a search, then proved equal to what they stand for."""
