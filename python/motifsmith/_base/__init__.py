"""What every layer uses, and what knows nothing of motifs or files."""
