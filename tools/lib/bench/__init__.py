"""tools/bench: measures each quality beside the baseline and GxTS9, and writes docs/measurements.md."""
