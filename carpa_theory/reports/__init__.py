"""What a command says, and the files that it writes."""
