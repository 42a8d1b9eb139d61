//! An episode together with the observation of its present state.

use super::features::Describer;
use super::view::Kind;
use super::{Effect, Env, Rules, Step, View, ViewError};
use crate::problem::Instance;

/// An episode as a network meets it: an observation of fixed shape, a mask, and numbered actions.
///
/// ```
/// use mkp_rl::env::{ObservedEnv, Rules, View};
/// use mkp_rl::problem::Instance;
///
/// let instance = Instance::new(vec![3, 3, 7, 5], vec![9, 7, 6, 1], vec![10, 7])?;
/// let view = View::features(1, 8);
/// let mut episode = ObservedEnv::new(&instance, Rules::default(), view)?;
/// while !episode.env().is_done() {
///     let rows = episode.observation().chunks(view.shape()[1]);
///     // The first feature grows with the profit.
///     let profits = rows.take(episode.choices().len()).map(|row| row[0]).enumerate();
///     let (action, _) = profits.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
///     episode.step(action);
/// }
/// assert_eq!(episode.env().profit(), 15);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct ObservedEnv {
    env: Env,
    view: View,
    /// The rank of the item behind each action.
    ranks: Vec<usize>,
    describer: Describer,
    observation: Vec<f32>,
    mask: Vec<bool>,
}

impl ObservedEnv {
    /// Starts an episode with empty knapsacks.
    pub fn new(instance: &Instance, rules: Rules, view: View) -> Result<Self, ViewError> {
        view.admit(instance)?;
        let mut episode = Self {
            env: Env::try_new(instance, rules)?,
            view,
            ranks: Vec::new(),
            describer: Describer::default(),
            observation: vec![0.0; view.shape().iter().product()],
            mask: vec![false; view.actions()],
        };
        episode.begin();
        Ok(episode)
    }

    /// Starts over on another instance, and keeps the working memory.
    pub fn restart(&mut self, instance: &Instance) -> Result<(), ViewError> {
        self.view.admit(instance)?;
        self.env = Env::try_new(instance, self.env.rules)?;
        self.begin();
        Ok(())
    }

    /// The episode itself.
    pub fn env(&self) -> &Env {
        &self.env
    }

    /// The present observation, row by row, padded with zeros to the view's shape.
    pub fn observation(&self) -> &[f32] {
        &self.observation
    }

    /// Which actions the rules allow. Rows of features are masked only where they are padding.
    pub fn mask(&self) -> &[bool] {
        &self.mask
    }

    /// The instance's index of the item behind each action. Later actions stand for no item.
    pub fn choices(&self) -> Vec<usize> {
        self.ranks.iter().map(|&rank| self.env.items.original[rank]).collect()
    }

    /// Takes an action. Any number is accepted.
    pub fn step(&mut self, action: usize) -> Step {
        let step = self.env.choose(self.ranks.get(action).copied());
        if step.effect != Effect::Ignored {
            self.ranks.remove(action);
        }
        self.observe();
        step
    }

    fn begin(&mut self) {
        self.ranks.clear();
        self.ranks.extend(self.env.remaining_ranks());
        self.observe();
    }

    fn observe(&mut self) {
        let Self { env, ranks, describer, observation, mask, .. } = self;
        match self.view.0 {
            Kind::State { knapsacks, scaled, .. } => {
                observation.fill(0.0);
                match scaled {
                    true => env.fill_scaled_state(ranks.iter().copied(), knapsacks, observation),
                    false => env.fill_state(ranks.iter().copied(), knapsacks, observation),
                }
                env.fill_mask(ranks.iter().copied(), mask);
            }
            Kind::Features { set, candidates } => {
                observation.clear();
                describer.describe(env, set, candidates, observation);
                observation.resize(candidates * set.width(), 0.0);
                ranks.clone_from(&describer.candidates);
                mask.fill(false);
                mask[..ranks.len()].fill(true);
            }
            Kind::Foreign { .. } => unreachable!("this view admits no instance"),
        }
    }
}
