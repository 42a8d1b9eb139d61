"""Checks against other tools. Run one as `python -m scripts.checks.NAME`."""
