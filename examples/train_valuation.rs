//! Trains the model that values items inside `auto`, and prints its weights.
//!
//! `cargo run --release --example train_valuation > valuation.json` gives the contents of
//! `checkpoints/valuation.json`.

fn main() {
    println!("{}", mkp_rl::solvers::train_valuation(1200));
}
