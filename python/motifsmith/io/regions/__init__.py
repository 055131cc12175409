"""Peaks, and the genomes that they lie on."""
