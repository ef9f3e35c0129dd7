"""What the paper prints, errors included, and the claims that compare it with what is derived."""
