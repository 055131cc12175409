"""The pages and pictures of a run, made from its `Record`."""
