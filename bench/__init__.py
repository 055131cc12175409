"""The papers' experiments, speed beside peers, and accuracy. `python -m bench` lists them.

A part is a function that returns a `Table`. A module names its parts in the dictionaries PAPERS,
SPEED and ACCURACY, and a page of docs has a pair of markers for each.
"""
