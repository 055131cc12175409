"""The papers' experiments, and each finder beside its peers."""
