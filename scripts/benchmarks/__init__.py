"""The measurements of docs/benchmarks/. Run one as `python -m scripts.benchmarks.NAME`."""
