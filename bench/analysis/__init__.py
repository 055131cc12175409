"""`scan`, `compare` and `enrich` beside their peers."""
