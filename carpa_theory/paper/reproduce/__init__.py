"""The run that reproduces the paper's tables and figures."""
