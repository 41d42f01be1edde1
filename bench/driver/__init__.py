"""Runs the benchmarks: `python3 -m driver --help`, in the folder above."""
