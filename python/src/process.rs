//! The two decision processes behind one face: over known items, and over arrivals.

use mkp_rl::env::{ObservedEnv, Rules, View};
use mkp_rl::online::{History, Knapsacks, Online, OnlineEnv, Placer};
use mkp_rl::policy;
use mkp_rl::problem::{Instance, Solution};
use pyo3::prelude::*;
use serde::Deserialize;

use crate::error::{invalid, keywords};
use crate::model::Model;
use crate::online::Past;

/// A process as Python names it.
#[derive(FromPyObject)]
pub enum Choice {
    Settings(String),
    /// The observation and the rules with which it was trained.
    Model(Model),
    Online((Option<Past>,)),
}

#[derive(Deserialize)]
struct Settings {
    observation: Observation,
    candidates: Option<usize>,
    rules: Rules,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Observation {
    Paper,
    Scaled,
    Features,
}

impl Settings {
    /// The view that holds the largest of these instances.
    fn view(&self, instances: &[&Instance]) -> View {
        let largest =
            |size: fn(&Instance) -> usize| instances.iter().copied().map(size).fold(1, usize::max);
        let (items, knapsacks) = (largest(Instance::item_count), largest(Instance::knapsack_count));
        let resources = largest(|instance| instance.resources().len());
        match (&self.observation, self.candidates) {
            (Observation::Paper, _) => View::state(items, knapsacks),
            (Observation::Scaled, _) => View::scaled_state(items, knapsacks),
            (Observation::Features, Some(candidates)) => View::features(resources, candidates),
            (Observation::Features, None) => policy::Model::embedded(resources).view(),
        }
    }
}

pub enum Process {
    Known(Rules, View),
    Online(History, [usize; 2]),
}

impl Process {
    /// The process that plays all these instances, of which there must be one.
    pub fn new(choice: Choice, instances: &[&Instance]) -> PyResult<Self> {
        let process = match choice {
            Choice::Settings(settings) => {
                let settings: Settings = keywords(&settings)?;
                Self::Known(settings.rules, settings.view(instances))
            }
            Choice::Model(Model(model)) => Self::Known(model.rules(), model.view()),
            Choice::Online((past,)) => {
                if let Some(Past::Model(Model(model))) = &past {
                    // A placer refuses a model that is for another job.
                    let knapsacks = Knapsacks::of(instances[0]).map_err(unplayable)?;
                    Placer::new(&knapsacks, &Online::trained(model.clone()), None)
                        .map_err(invalid)?;
                }
                let history = past.map(Past::history).transpose()?.unwrap_or_default();
                Self::Online(history, online_shape(instances[0]))
            }
        };
        instances.iter().try_for_each(|instance| process.admit(instance))?;
        Ok(process)
    }

    pub fn shape(&self) -> Vec<usize> {
        match self {
            Self::Known(_, view) => view.shape(),
            Self::Online(_, shape) => shape.to_vec(),
        }
    }

    pub fn actions(&self) -> usize {
        match self {
            Self::Known(_, view) => view.actions(),
            Self::Online(_, [actions, _]) => *actions,
        }
    }

    pub fn start(&self, instance: &Instance) -> PyResult<Episode> {
        match self {
            Self::Known(rules, view) => ObservedEnv::new(instance, *rules, *view)
                .map(|env| Episode::Known(env.into()))
                .map_err(invalid),
            Self::Online(history, _) => {
                self.admit(instance)?;
                OnlineEnv::new(instance, history)
                    .map(|env| Episode::Online(env.into()))
                    .map_err(unplayable)
            }
        }
    }

    /// As [`start`](Self::start), in an episode's memory. An error leaves that as it was.
    pub fn restart(&self, episode: &mut Episode, instance: &Instance) -> PyResult<()> {
        match episode {
            Episode::Known(env) => env.restart(instance).map_err(invalid),
            Episode::Online(_) => self.start(instance).map(|started| *episode = started),
        }
    }

    fn admit(&self, instance: &Instance) -> PyResult<()> {
        match self {
            Self::Known(_, view) => view.admit(instance).map_err(invalid),
            Self::Online(_, shape) if *shape == online_shape(instance) => {
                Knapsacks::of(instance).map(drop).map_err(unplayable)
            }
            Self::Online(..) => Err(invalid(
                "the observation is for another objective or number of resources than this instance has",
            )),
        }
    }
}

fn online_shape(instance: &Instance) -> [usize; 2] {
    OnlineEnv::shape(instance.objective(), instance.resources().len())
}

fn unplayable(cause: impl std::fmt::Display) -> PyErr {
    invalid(format!("the online process {cause}"))
}

pub enum Episode {
    Known(Box<ObservedEnv>),
    Online(Box<OnlineEnv>),
}

impl Episode {
    /// Takes an action, and returns its reward.
    pub fn step(&mut self, action: usize) -> f32 {
        match self {
            Self::Known(env) => env.step(action).reward,
            Self::Online(env) => env.step(action),
        }
    }

    pub fn observation(&self) -> &[f32] {
        match self {
            Self::Known(env) => env.observation(),
            Self::Online(env) => env.observation(),
        }
    }

    pub fn mask(&self) -> &[bool] {
        match self {
            Self::Known(env) => env.mask(),
            Self::Online(env) => env.mask(),
        }
    }

    pub fn is_done(&self) -> bool {
        match self {
            Self::Known(env) => env.env().is_done(),
            Self::Online(env) => env.is_done(),
        }
    }

    /// Whether it has ended for too many actions that changed nothing.
    pub fn is_cut_off(&self) -> bool {
        matches!(self, Self::Known(env) if env.env().is_cut_off())
    }

    pub fn profit(&self) -> i64 {
        match self {
            Self::Known(env) => env.env().profit(),
            Self::Online(env) => env.profit(),
        }
    }

    pub fn solution(&self) -> Solution {
        match self {
            Self::Known(env) => env.env().solution(),
            Self::Online(env) => env.solution(),
        }
    }

    /// What each action stands for: an item; or online a knapsack, or `None` for a refusal.
    pub fn choices(&self) -> Vec<Option<usize>> {
        match self {
            Self::Known(env) => env.choices().into_iter().map(Some).collect(),
            Self::Online(env) => env.choices(),
        }
    }

    /// The knapsack that takes the next item, unless the action chooses that.
    pub fn target(&self) -> Option<usize> {
        match self {
            Self::Known(env) => env.env().target(),
            Self::Online(_) => None,
        }
    }

    /// The arrival at hand, unless the action chooses the item.
    pub fn item(&self) -> Option<usize> {
        match self {
            Self::Known(_) => None,
            Self::Online(env) => env.item(),
        }
    }
}
