"""One module per method. They share the modules above them and never import one another."""
