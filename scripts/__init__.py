"""Tools for users, and the checks, benchmarks and reproductions behind the docs."""
