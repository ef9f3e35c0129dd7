"""One writer for each format. Each takes a document of `reports.model`."""
