"""Peaks and other regions: their tables, and their windows in a genome."""
