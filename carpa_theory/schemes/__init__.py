"""Any scheme: by name or from text, with its critical damping and a cross-check of all that is derived."""
