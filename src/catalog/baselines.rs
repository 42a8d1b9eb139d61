//! The papers' solvers.

use super::Entry;
use crate::solvers::{
    Dpt, Ffde, Filtering, Ga, Gga, Greedy, Hgga, Mgh, Mthm, MultiDpt, Pso, Random,
    RandomUndominated, Rch, Sa, Ugga, Wcga,
};

pub(super) const ENTRIES: &[Entry] = &[
    Entry::of::<Greedy>("greedy", "Items by efficiency in one pass; any resources"),
    Entry::of::<Ffde>("ffde", "Items by efficiency, each into the smallest knapsack with room"),
    Entry::of::<Random>("random", "The best of many random packings; any resources"),
    Entry::of::<Dpt>("dpt", "The exact dynamic program for one knapsack"),
    Entry::of::<MultiDpt>("multi-dpt", "Each knapsack's own optimum in turn, in several orders"),
    Entry::of::<Filtering>("filtering", "multi-dpt on the doubtful items only, for many items"),
    Entry::of::<Mgh>("mgh", "Each knapsack filled greedily in turn, in many orders"),
    Entry::of::<Mthm>("mthm", "Martello and Toth's greedy packing with swaps and replacements"),
    Entry::of::<Rch>("rch", "Exact fills by subset sums; fast and close for very many items"),
    Entry::of::<Ugga>("ugga", "Genetic search for few items a knapsack and profit near weight"),
    Entry::of::<Gga>("gga", "Genetic search that moves whole knapsacks"),
    Entry::of::<Hgga>("hgga", "gga with dominating exchanges"),
    Entry::of::<Wcga>("wcga", "Genetic search over the item order of a best-fit packing"),
    Entry::of::<RandomUndominated>("random-undominated", "The best of random undominated packings"),
    Entry::of::<Pso>("pso", "A particle swarm over assignments; any resources"),
    Entry::of::<Ga>("ga", "A plain genetic algorithm over assignments; any resources"),
    Entry::of::<Sa>("sa", "Simulated annealing over assignments; any resources"),
];
