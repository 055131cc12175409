"""Logos, plots and the HTML page."""
