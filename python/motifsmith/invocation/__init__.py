"""A command line, typed or given as a sheet's row: its options, its input and its errors."""
