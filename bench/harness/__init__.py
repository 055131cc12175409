"""Running, measuring and writing down: what all the benchmarks share."""
