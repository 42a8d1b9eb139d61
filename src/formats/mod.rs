//! Files to instances, and solutions to files.
