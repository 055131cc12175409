"""Reading regions and genomes."""
