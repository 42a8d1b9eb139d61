//! The online process with observations of a fixed shape.

use std::sync::Arc;

use super::episode::Episode;
use super::features::{CANDIDATES, Job};
use super::{History, Knapsacks, OnlineError};
use crate::problem::{Instance, Objective, Solution};
use crate::process::Process;

/// A stream as a network meets it: the shipped policies' features, a mask, and numbered actions.
///
/// Each row describes one choice for the arrival at hand. The knapsacks that take it come first,
/// and then a refusal or, for the fewest knapsacks, a new one. An arrival that leaves no choice is
/// settled within the step before it.
///
/// A step earns its profit over the stream's mean profit. For the fewest knapsacks it earns its
/// items' mean share of the capacities less 1 for each knapsack opened, so the return is minus the
/// waste.
///
/// ```
/// use mkp_rl::online::{History, OnlineEnv};
/// use mkp_rl::problem::{Instance, check};
///
/// let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
/// let mut env = OnlineEnv::new(&instance, &History::default())?;
/// while !env.is_done() {
///     assert!(env.mask()[0]);
///     env.step(0);
/// }
/// assert_eq!(check(&instance, &env.solution())?, 11);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct OnlineEnv {
    episode: Episode,
    observation: Vec<f32>,
    mask: Vec<bool>,
}

impl OnlineEnv {
    /// The number of actions, and the number of features in a row for this job.
    pub fn shape(objective: Objective, resources: usize) -> [usize; 2] {
        [CANDIDATES + 1, Job::new(objective, resources).width()]
    }

    /// Starts the instance's items in their order, with empty knapsacks.
    pub fn new(instance: &Instance, history: &History) -> Result<Self, OnlineError> {
        let knapsacks = Knapsacks::of(instance)?;
        knapsacks.admit(history)?;
        let order = (0..instance.item_count()).collect();
        let episode = Episode::new(Arc::new(instance.clone()), order, &knapsacks, history);
        let mut env = Self { episode, observation: Vec::new(), mask: Vec::new() };
        env.observe();
        Ok(env)
    }

    /// Whether every item has arrived.
    pub fn is_done(&self) -> bool {
        self.item().is_none()
    }

    /// The index of the arrival at hand, until the episode is over.
    pub fn item(&self) -> Option<usize> {
        self.episode.item()
    }

    /// The rows of the choices, padded with zeros to the [shape](Self::shape).
    pub fn observation(&self) -> &[f32] {
        &self.observation
    }

    /// Which actions stand for a choice. None does once the episode is over.
    pub fn mask(&self) -> &[bool] {
        &self.mask
    }

    /// The knapsack behind each action that the mask allows, or `None` for a refusal.
    pub fn choices(&self) -> Vec<Option<usize>> {
        let state = &self.episode.state;
        let knapsack = |action| Some(state.rooms.number(*state.places.get(action)?));
        (0..self.choice_count()).map(knapsack).collect()
    }

    /// Takes an action and gives its reward. One that the mask forbids stands for the last choice.
    pub fn step(&mut self, action: usize) -> f32 {
        let Some(last) = self.choice_count().checked_sub(1) else { return 0.0 };
        let reward = self.episode.choose(action.min(last));
        self.observe();
        reward
    }

    /// The profit so far, in the instance's scaled units.
    pub fn profit(&self) -> i64 {
        self.episode.profit
    }

    /// The packing so far. It never overloads a knapsack.
    pub fn solution(&self) -> Solution {
        let mut assignment = self.episode.decisions.clone();
        assignment.resize(self.episode.instance.item_count(), None);
        Solution::new(assignment)
    }

    fn choice_count(&self) -> usize {
        self.mask.partition_point(|&allowed| allowed)
    }

    fn observe(&mut self) {
        let (width, is_done) = (self.episode.state.job.width(), self.is_done());
        self.observation.clear();
        if !is_done {
            self.observation.extend_from_slice(self.episode.state.rows());
        }
        self.mask.clear();
        self.mask.resize(self.observation.len() / width, true);
        self.mask.resize(CANDIDATES + 1, false);
        self.observation.resize((CANDIDATES + 1) * width, 0.0);
    }
}
