"""The claims, in the order of the paper. Each module has a `TITLE` and defines its claims at top level."""
