"""The hot loops alone."""
