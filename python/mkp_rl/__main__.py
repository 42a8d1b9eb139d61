"""`python -m mkp_rl` is the `mkp` command."""

from _mkp_command import main

if __name__ == "__main__":
    raise SystemExit(main())
