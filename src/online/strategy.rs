//! The methods of online packing: a learnt policy, or a rule.

use std::sync::Arc;

use itertools::{Itertools, izip};
use toml::Table;

use super::features::Job;
use super::rooms::Place;
use super::rules::{RULES, Rule, best_fit_among};
use super::state::{Forecast, State};
use super::stream::Stream;
use super::{History, Knapsacks, OnlineError};
use crate::policy::Model;
use crate::problem::{Instance, Objective, Solution};
use crate::process::Agent;
use crate::solvers::{Context, Found, SolveError, Solver};

/// The clock is read after this many arrivals, or after each by a rule that solves.
const CLOCK_INTERVAL: usize = 256;
/// Keeps the time of a decision bounded where the policy places by best fit.
const BEST_FIT_PROBES: usize = 1024;

/// A method that places items as they arrive.
///
/// As a [`Solver`] it takes an instance's items in their order, and knows their number. The bound
/// of its answer, and so `optimal`, refer to the best packing in hindsight.
///
/// ```
/// use mkp_rl::online::Online;
/// use mkp_rl::problem::{Family, Generator};
/// use mkp_rl::solvers::{Options, solve};
///
/// let day = Generator::new(Family::Machines, 400, 32).generate(7, 0)?;
/// let learnt = solve(&Online::policy(), &day, &Options::default())?;
/// let simple = solve(&Online::rule("first-fit")?, &day, &Options::default())?;
/// assert!(simple.profit < learnt.profit && learnt.profit < learnt.upper_bound);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Online {
    name: &'static str,
    method: Method,
    history: History,
}

#[derive(Clone, Debug)]
enum Method {
    /// Without a model, the shipped one for the job.
    Policy(Option<Arc<Model>>),
    Rule(Rule),
}

impl Online {
    /// The shipped policy for the job. It needs no training, and adapts to the stream that it sees.
    pub fn policy() -> Self {
        Self { name: "policy", method: Method::Policy(None), history: History::default() }
    }

    /// The model of the shipped policy for this job.
    pub fn shipped_model(objective: Objective, resources: usize) -> Model {
        Model::clone(&Job::new(objective, resources).shipped())
    }

    /// A trained policy, with the history that its model keeps.
    pub fn trained(model: Model) -> Self {
        let history = History(model.history.clone());
        Self { method: Method::Policy(Some(Arc::new(model))), history, ..Self::policy() }
    }

    /// A rule with its tuned parameters: `first-fit`, `best-fit`, `bid-price`, `sum-of-squares`,
    /// `consensus` or `replan`.
    pub fn rule(name: &str) -> Result<Self, OnlineError> {
        Self::rule_with(name, Table::new())
    }

    pub(crate) fn rule_with(name: &str, parameters: Table) -> Result<Self, OnlineError> {
        let Some(entry) = RULES.iter().find(|entry| entry.name == name) else {
            let names = RULES.iter().map(|entry| entry.name).join(", ");
            return Err(OnlineError::Input(format!(
                "there is no online rule `{name}`; choose from {names}"
            )));
        };
        let rule = (entry.build)(parameters).map_err(OnlineError::Input)?;
        Ok(Self { name: entry.name, method: Method::Rule(rule), history: History::default() })
    }

    /// Starts each stream from these past items, in place of any that the model keeps.
    #[must_use]
    pub fn with_history(self, history: History) -> Self {
        Self { history, ..self }
    }

    /// The past items that it starts from. Give them to a rule, for a comparison on equal terms.
    pub fn history(&self) -> &History {
        &self.history
    }

    /// Puts the method's name before what it cannot do.
    pub(super) fn named(&self, error: OnlineError) -> OnlineError {
        match error {
            OnlineError::Unsupported(reason) => {
                OnlineError::Unsupported(format!("`{}` {reason}", self.name))
            }
            other => other,
        }
    }

    pub(super) fn start(
        &self,
        knapsacks: &Knapsacks,
        arrivals: Option<usize>,
    ) -> Result<Decider, OnlineError> {
        let (job, resources) = (knapsacks.job(), knapsacks.gauge_count());
        let (brain, forecast) = match &self.method {
            Method::Rule(rule) => (Brain::Rule(rule.clone()), rule.forecast(job, resources)?),
            Method::Policy(model) => {
                let model = model.clone().unwrap_or_else(|| job.shipped());
                job.admit(&model).map_err(OnlineError::Unsupported)?;
                (Brain::Network(Box::new(Agent::new(&model))), Forecast::for_policy(job, resources))
            }
        };
        if !matches!(forecast, Forecast::None) {
            knapsacks.admit(&self.history)?;
        }
        let mut state = State::new(knapsacks, arrivals, forecast);
        state.recall(&self.history);
        Ok(Decider { state, brain })
    }

    /// The decisions are those for an ample supply, since the copies that the instance lists follow
    /// from all its items. An item in a copy beyond those is left out.
    fn run(&self, listed: &Instance, context: &Context) -> Result<Found, OnlineError> {
        let instance = &*listed.with_ample_supply();
        let (items, stream) = (instance.item_count(), Stream::new(instance));
        let mut knapsacks = Knapsacks::of(instance)?;
        let runs = izip!(instance.runs(), listed.runs()).collect_vec();
        if runs.iter().any(|(run, _)| run.is_unlimited) {
            knapsacks = knapsacks.minimized();
        }
        let as_listed = |number: usize| {
            let (ample, listed) =
                &runs[runs.partition_point(|(run, _)| run.knapsacks.end <= number)];
            listed.knapsacks.clone().nth(number - ample.knapsacks.start)
        };
        let mut decider = self.start(&knapsacks, Some(items))?;
        let (mut assignment, mut note) = (Vec::with_capacity(items), None);
        for index in 0..items {
            let is_due = index % CLOCK_INTERVAL == CLOCK_INTERVAL - 1 || decider.is_slow();
            if is_due && note.is_none() && context.budget.expired() {
                note = Some(format!(
                    "stopped after {index} arrivals, and placed the rest by first fit"
                ));
                (decider.brain, decider.state.forecast) =
                    (Brain::Rule(Rule::FirstFit), Forecast::None);
            }
            let state = &mut decider.state;
            stream.read(instance, index, &state.rooms.gauges, &mut state.item);
            state.arrive();
            let place = decider.decide()?;
            assignment.push(place.and_then(|place| as_listed(decider.state.put(place))));
        }
        Ok(Found { note, ..Solution::new(assignment).into() })
    }
}

impl Solver for Online {
    fn name(&self) -> &str {
        self.name
    }

    fn takes_constraints(&self) -> bool {
        true
    }

    fn is_online(&self) -> bool {
        true
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        let solver = self.name.into();
        let found = self.run(instance, context).map_err(|error| match error {
            OnlineError::Unsupported(reason) => SolveError::Unsupported { solver, reason },
            other => SolveError::Failed { solver, reason: other.to_string() },
        })?;
        if !instance.objective().minimizes() {
            return Ok(found);
        }
        match found.solution.assignment().iter().position(Option::is_none) {
            Some(item) => Err(super::hindsight::unplaced(instance, item)),
            None => Ok(Found {
                lower_bound: Some(super::hindsight::fewest_knapsacks(instance)),
                ..found
            }),
        }
    }
}

/// A method at work on one stream.
#[derive(Debug)]
pub(super) struct Decider {
    pub state: State,
    brain: Brain,
}

#[derive(Debug)]
enum Brain {
    Network(Box<Agent>),
    Rule(Rule),
}

impl Decider {
    /// Where the arrival at hand is to go, if anywhere.
    pub fn decide(&mut self) -> Result<Option<Place>, OnlineError> {
        let state = &mut self.state;
        match &mut self.brain {
            Brain::Rule(rule) => Ok(rule.decide(state)),
            // With no known end, the network refused up to half as many again as best fit.
            Brain::Network(_) if state.is_for_profit() && state.left().is_none() => {
                Ok(best_fit_among(BEST_FIT_PROBES, state))
            }
            Brain::Network(agent) => {
                let choice = match state.list_choices() {
                    1 => 0,
                    _ => agent.choose_among(|rows| state.describe(rows))?,
                };
                Ok(state.places.get(choice).copied())
            }
        }
    }

    /// Brings the forecast to where a decision on the arrival at hand would have.
    pub fn follow(&mut self) {
        if !self.is_slow() {
            let _ = self.decide();
        }
    }

    fn is_slow(&self) -> bool {
        matches!(self.brain, Brain::Rule(Rule::Consensus(_) | Rule::Replan(_)))
    }
}
