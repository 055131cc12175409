"""Whole commands: start-up, scaling, Ctrl-C and batches."""
