//! Evens out the loads of very many bins with one resource, some of which are a little overloaded.
//!
//! In a sweep each bin gives up a random group, and the heavier a group, the more room its new bin
//! has. No other way to hand them back leaves less excess. This is Puccetti and Rüschendorf's
//! rearrangement algorithm.

use itertools::Itertools;
use rand::RngExt;

use crate::problem::Random;
use crate::solvers::engine::{Limit, Meter};

const SWEEPS: usize = 30;

/// A group's weight and its number.
type Piece = (i64, usize);

struct Load {
    bin: usize,
    room: i64,
    pieces: Vec<Piece>,
}

/// New places as `(group, bin)`, for nearly all groups of bins with these capacities and contents.
/// A bin stays overloaded only if it is so without one of its groups.
pub(super) fn rearrange(
    bins: impl Iterator<Item = (i64, Vec<Piece>)>,
    rng: &mut Random,
    meter: &mut Meter,
) -> Result<Vec<(usize, usize)>, Limit> {
    let load = |(bin, (capacity, pieces)): (usize, (i64, Vec<Piece>))| Load {
        bin,
        room: capacity - pieces.iter().map(|piece| piece.0).sum::<i64>(),
        pieces,
    };
    let mut loads = bins.enumerate().map(load).filter(|load| !load.pieces.is_empty()).collect_vec();
    for _ in 0..SWEEPS {
        meter.spend(150 * loads.len())?;
        let pieces = release(&mut loads, rng);
        for (load, piece) in loads.iter_mut().zip(pieces) {
            load.room -= piece.0;
            load.pieces.push(piece);
        }
    }
    // In the last sweep, each bin takes the heaviest group that really fits.
    let (mut pieces, mut fitting) = (release(&mut loads, rng).into_iter().peekable(), Vec::new());
    for load in &mut loads {
        fitting.extend(pieces.peeking_take_while(|piece| piece.0 <= load.room));
        load.pieces.extend(fitting.pop());
    }
    let places = loads.iter().flat_map(|load| load.pieces.iter().map(|piece| (piece.1, load.bin)));
    Ok(places.collect())
}

/// Takes a random group from each bin. It sorts those by weight, and the bins by room.
fn release(loads: &mut [Load], rng: &mut Random) -> Vec<Piece> {
    let pieces = loads.iter_mut().map(|load| {
        let piece = load.pieces.swap_remove(rng.random_range(0..load.pieces.len()));
        load.room += piece.0;
        piece
    });
    let pieces = pieces.sorted_unstable_by_key(|piece| piece.0).collect();
    loads.sort_unstable_by_key(|load| load.room);
    pieces
}
