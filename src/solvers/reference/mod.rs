//! The reference solvers `exact` and `auto`.
