"""Questions about motifs that are already known."""
