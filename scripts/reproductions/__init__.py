"""The papers' tables, for docs/benchmarks/papers.md: `python -m scripts.reproductions.NAME`."""
