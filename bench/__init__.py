"""Speed beside peers, and the papers' experiments. Run `python -m bench` for the list."""
