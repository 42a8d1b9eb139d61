"""The measurements of docs/benchmarks.md. Run one as `python -m scripts.benchmarks.NAME`."""
