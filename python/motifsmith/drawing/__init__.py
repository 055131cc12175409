"""SVG from plain numbers."""
