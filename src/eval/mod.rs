//! Suites, references, statistics and reports.
