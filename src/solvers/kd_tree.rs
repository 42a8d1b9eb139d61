//! A k-d tree that lists points by a rising measure, and skips the boxes that hold none of use.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use itertools::Itertools;

/// The parts of a box. It is a power of two.
const PARTS: usize = 4;

/// Points in ever larger boxes. The *corner* of a box has the least of each coordinate in it.
pub(super) struct KdTree {
    width: usize,
    /// The corners at each level. The first has the points, and the last a single box.
    levels: Vec<Vec<f64>>,
    /// The point at each position of the first level, and the position of each point.
    points: Vec<usize>,
    positions: Vec<usize>,
    /// The boxes that the listing has yet to open: the bits of a measure, a level and a position.
    frontier: BinaryHeap<Reverse<(u64, u32, u32)>>,
}

impl KdTree {
    /// The points whose finite coordinates follow each other, `width` for each.
    pub fn new(coordinates: &[f64], width: usize) -> Self {
        let count = coordinates.len() / width;
        let mut order = (0..count).map(|point| (0.0, point)).collect_vec();
        arrange(&mut order, 0, &|point, depth| coordinates[point * width + depth % width]);
        let points = order.into_iter().map(|entry| entry.1).collect_vec();
        let mut positions = vec![0; count];
        points.iter().enumerate().for_each(|(position, &point)| positions[point] = position);

        let mut levels = Vec::new();
        let rows = points.iter().flat_map(|&point| &coordinates[point * width..][..width]);
        let mut level = rows.copied().collect_vec();
        while level.len() > width {
            let boxes = level.chunks(PARTS * width);
            let corners = boxes.flat_map(|parts| (0..width).map(|axis| least(parts, axis, width)));
            let above = corners.collect();
            levels.push(std::mem::replace(&mut level, above));
        }
        level.resize(width, f64::INFINITY);
        levels.push(level);
        Self { width, levels, points, positions, frontier: BinaryHeap::new() }
    }

    pub fn remove(&mut self, point: usize) {
        let (width, mut position) = (self.width, self.positions[point]);
        self.levels[0][position * width..][..width].fill(f64::INFINITY);
        for level in 1..self.levels.len() {
            position /= PARTS;
            let (below, above) = self.levels.split_at_mut(level);
            let parts = below[level - 1].chunks(PARTS * width).nth(position).unwrap_or_default();
            for (axis, lowest) in above[0][position * width..][..width].iter_mut().enumerate() {
                *lowest = least(parts, axis, width);
            }
        }
    }

    /// Begins a new listing.
    pub fn rewind(&mut self) {
        self.frontier.clear();
        self.frontier.push(Reverse((0, self.levels.len() as u32 - 1, 0)));
    }

    /// The next point of the listing, unless its measure is above `limit`.
    ///
    /// A measure is not negative, and never falls as a coordinate rises. It is `None` for what is
    /// of no use. During a listing it may turn to that, but not change otherwise.
    pub fn next(&mut self, limit: f64, measure: impl Fn(&[f64]) -> Option<f64>) -> Option<usize> {
        let Self { width, levels, frontier, .. } = self;
        let measure = |corner: &[f64]| corner[0].is_finite().then(|| measure(corner)).flatten();
        while let Some(&Reverse((bits, level, position))) = frontier.peek()
            && bits <= limit.to_bits()
        {
            frontier.pop();
            let (level, position) = (level as usize, position as usize);
            if measure(&levels[level][position * *width..][..*width]).is_none() {
                continue;
            } else if level == 0 {
                return Some(self.points[position]);
            }
            let parts = levels[level - 1][position * PARTS * *width..].chunks_exact(*width);
            for (part, corner) in (position * PARTS..).zip(parts.take(PARTS)) {
                let entry = |value: f64| Reverse((value.to_bits(), level as u32 - 1, part as u32));
                frontier.extend(measure(corner).map(entry));
            }
        }
        None
    }
}

/// Orders `(scratch, point)` pairs so that each aligned run of a power of two is a box.
fn arrange(order: &mut [(f64, usize)], depth: usize, key: &impl Fn(usize, usize) -> f64) {
    if order.len() > PARTS {
        let half = order.len().next_power_of_two() / 2;
        order.iter_mut().for_each(|entry| entry.0 = key(entry.1, depth));
        order.select_nth_unstable_by(half, |a, b| a.0.total_cmp(&b.0));
        let (low, high) = order.split_at_mut(half);
        arrange(low, depth + 1, key);
        arrange(high, depth + 1, key);
    }
}

fn least(corners: &[f64], axis: usize, width: usize) -> f64 {
    corners.chunks_exact(width).map(|corner| corner[axis]).fold(f64::INFINITY, f64::min)
}
