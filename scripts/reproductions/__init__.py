"""The papers' tables, for docs/reproductions.md. Run `python -m scripts.reproductions.NAME`."""
