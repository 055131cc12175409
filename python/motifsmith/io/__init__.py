"""Reading: from a path to sequences, motifs, a background or values."""
