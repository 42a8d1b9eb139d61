//! A tournament tree that finds the first value within a bound in O(log n).

/// Values in a row, under the minima of ever larger blocks of them.
#[derive(Clone)]
pub(super) struct MinTree {
    /// The root is node 1, and the second half holds the values.
    nodes: Vec<i64>,
}

impl MinTree {
    /// A value that is within no bound.
    pub const ABSENT: i64 = i64::MAX;

    pub fn new(values: impl ExactSizeIterator<Item = i64>) -> Self {
        let leaves = values.len().next_power_of_two();
        let mut nodes = vec![Self::ABSENT; 2 * leaves];
        nodes[leaves..].iter_mut().zip(values).for_each(|(node, value)| *node = value);
        for node in (1..leaves).rev() {
            nodes[node] = nodes[2 * node].min(nodes[2 * node + 1]);
        }
        Self { nodes }
    }

    pub fn min(&self) -> i64 {
        self.nodes[1]
    }

    pub fn get(&self, position: usize) -> i64 {
        self.nodes[self.nodes.len() / 2 + position]
    }

    pub fn set(&mut self, position: usize, mut value: i64) {
        let mut node = self.nodes.len() / 2 + position;
        while node > 0 && self.nodes[node] != value {
            self.nodes[node] = value;
            value = value.min(self.nodes[node ^ 1]);
            node /= 2;
        }
    }

    /// The first position from `from` on whose value is at most `bound`.
    pub fn first_within(&self, from: usize, bound: i64) -> Option<usize> {
        let leaves = self.nodes.len() / 2;
        if from >= leaves || self.min() > bound {
            return None;
        }
        let mut node = leaves + from;
        while self.nodes[node] > bound {
            // Go on to the largest block that begins where this one ends.
            node += 1;
            node >>= node.trailing_zeros();
            if node == 1 {
                return None;
            }
        }
        while node < leaves {
            node = 2 * node + usize::from(self.nodes[2 * node] > bound);
        }
        Some(node - leaves)
    }
}
