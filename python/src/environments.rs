//! A batch of environments. Arrays cross as bytes, which numpy wraps without a copy.

use bytemuck::{NoUninit, cast_slice};
use mkp_rl::env::{Rules, View};
use mkp_rl::policy;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyTuple};
use serde::Deserialize;

use crate::episodes::{Episodes, Source};
use crate::error::{invalid, keywords};
use crate::generate::generator;
use crate::instance::Instance;
use crate::interrupt::detached;
use crate::model::Model;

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
    fn view(&self, instances: &[Instance]) -> View {
        let largest = |size: fn(&Instance) -> usize| instances.iter().map(size).fold(1, usize::max);
        let items = largest(|instance| instance.0.item_count());
        let knapsacks = largest(|instance| instance.0.knapsack_count());
        let resources = largest(|instance| instance.0.resources().len());
        match (&self.observation, self.candidates) {
            (Observation::Paper, _) => View::state(items, knapsacks),
            (Observation::Scaled, _) => View::scaled_state(items, knapsacks),
            (Observation::Features, Some(candidates)) => View::features(resources, candidates),
            (Observation::Features, None) => policy::Model::embedded(resources).view(),
        }
    }
}

/// A generator's settings, or instances.
#[derive(FromPyObject)]
enum Instances {
    Generated(String),
    Given(Vec<Instance>),
}

/// The observation and the rules, from settings or as a model was trained.
#[derive(FromPyObject)]
enum Process {
    Settings(String),
    Model(Model),
}

/// An environment's seed, its count of draws, its instance and its actions so far.
type Snapshot = (u64, u64, Instance, Vec<usize>);

type Bytes<'py> = Bound<'py, PyByteArray>;

#[pyclass(module = "mkp_rl._native")]
pub struct Environments {
    arguments: Py<PyTuple>,
    source: Source,
    view: View,
    members: Vec<Episodes>,
}

#[pymethods]
impl Environments {
    #[new]
    fn new(count: usize, instances: Bound<PyAny>, process: Bound<PyAny>) -> PyResult<Self> {
        let py = instances.py();
        let (source, samples) = match instances.extract()? {
            Instances::Generated(settings) => {
                let source = Source::Generated(generator(&settings)?);
                let sample = Instance(detached(py, || source.draw(0, 0))??);
                (source, vec![sample])
            }
            Instances::Given(given) => {
                (Source::Given(given.iter().map(|instance| instance.0.clone()).collect()), given)
            }
        };
        let (view, rules) = match process.extract()? {
            Process::Model(Model(model)) => (model.view(), model.rules()),
            Process::Settings(settings) => {
                let settings: Settings = keywords(&settings)?;
                (settings.view(&samples), settings.rules)
            }
        };
        samples.iter().try_for_each(|instance| view.admit(&instance.0)).map_err(invalid)?;
        let first = samples.first().ok_or_else(|| invalid("there are no instances"))?;
        let member = |_| Episodes::new(first.0.clone(), rules, view);
        let members = detached(py, || (0..count).map(member).collect::<PyResult<_>>())??;
        let arguments = (count, instances, process).into_pyobject(py)?.unbind();
        Ok(Self { arguments, source, view, members })
    }

    #[getter]
    fn shape(&self) -> Vec<usize> {
        self.view.shape()
    }

    #[getter]
    fn actions(&self) -> usize {
        self.view.actions()
    }

    /// Starts an environment's next episode: of a new seed if one is given, or on `instance`.
    fn reset(
        &mut self,
        py: Python,
        index: usize,
        seed: Option<u64>,
        instance: Option<Instance>,
    ) -> PyResult<()> {
        let Self { members, source, .. } = self;
        detached(py, || {
            let member = &mut members[index];
            if let Some(seed) = seed {
                (member.seed, member.drawn) = (seed, 0);
            }
            match instance {
                Some(instance) => member.start(instance.0),
                None => member.start_next(source),
            }
        })?
    }

    /// Takes an `int64` action in each environment, and returns the `float64` rewards and the
    /// flags terminated and truncated. With `autoreset`, one that has ended starts anew instead.
    fn step<'py>(
        &mut self,
        py: Python<'py>,
        actions: &[u8],
        autoreset: bool,
    ) -> PyResult<(Bytes<'py>, Bytes<'py>, Bytes<'py>)> {
        let actions = self.checked(actions)?;
        let Self { members, source, .. } = self;
        let step = |(member, action): (&mut Episodes, usize)| match autoreset && member.has_ended()
        {
            true => member.start_next(source).map(|()| 0.0),
            false => Ok(f64::from(member.step(action))),
        };
        let rewards: PyResult<Vec<_>> =
            detached(py, || members.iter_mut().zip(actions).map(step).collect())?;
        let truncated = |member: &Episodes| member.current.env().is_cut_off();
        let terminated = |member: &Episodes| member.has_ended() && !truncated(member);
        let rewards = PyByteArray::new(py, cast_slice(&rewards?));
        Ok((rewards, self.each(py, terminated), self.each(py, truncated)))
    }

    /// As `float32`.
    fn observations<'py>(&self, py: Python<'py>) -> PyResult<Bytes<'py>> {
        self.stacked(py, |member| member.current.observation())
    }

    fn masks<'py>(&self, py: Python<'py>) -> PyResult<Bytes<'py>> {
        self.stacked(py, |member| member.current.mask())
    }

    /// As `float64`.
    fn profits<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        self.each(py, Episodes::profit)
    }

    /// The first environment's instance.
    #[getter]
    fn instance(&self) -> Instance {
        Instance(self.members[0].instance.clone())
    }

    /// Its packing so far.
    #[getter]
    fn assignment(&self) -> Vec<Option<usize>> {
        self.members[0].current.env().solution().assignment().to_vec()
    }

    /// The items behind its actions.
    #[getter]
    fn choices(&self) -> Vec<usize> {
        self.members[0].current.choices()
    }

    /// The knapsack that takes its next item.
    #[getter]
    fn target(&self) -> Option<usize> {
        self.members[0].current.env().target()
    }

    fn __getnewargs__(&self) -> &Py<PyTuple> {
        &self.arguments
    }

    fn __getstate__(&self) -> Vec<Snapshot> {
        let snapshot = |member: &Episodes| {
            (member.seed, member.drawn, Instance(member.instance.clone()), member.actions.clone())
        };
        self.members.iter().map(snapshot).collect()
    }

    fn __setstate__(&mut self, state: Vec<Snapshot>) -> PyResult<()> {
        for (member, (seed, drawn, instance, actions)) in self.members.iter_mut().zip(state) {
            (member.seed, member.drawn) = (seed, drawn);
            member.start(instance.0)?;
            for action in actions {
                member.step(action);
            }
        }
        Ok(())
    }
}

impl Environments {
    fn checked(&self, actions: &[u8]) -> PyResult<Vec<usize>> {
        let count = self.view.actions();
        let check = |&bytes| {
            let action = i64::from_ne_bytes(bytes);
            let known = usize::try_from(action).ok().filter(|&action| action < count);
            known
                .ok_or_else(|| invalid(format!("actions go from 0 to {}, not {action}", count - 1)))
        };
        actions.as_chunks().0.iter().map(check).collect()
    }

    /// One value of each environment.
    fn each<'py, T: NoUninit>(
        &self,
        py: Python<'py>,
        value: impl Fn(&Episodes) -> T,
    ) -> Bytes<'py> {
        PyByteArray::new(py, cast_slice(&self.members.iter().map(value).collect::<Vec<_>>()))
    }

    /// One row of each environment.
    fn stacked<'py, T: NoUninit>(
        &self,
        py: Python<'py>,
        row: impl Fn(&Episodes) -> &[T],
    ) -> PyResult<Bytes<'py>> {
        let width = size_of_val(row(&self.members[0]));
        PyByteArray::new_with(py, width * self.members.len(), |bytes| {
            for (out, member) in bytes.chunks_exact_mut(width).zip(&self.members) {
                out.copy_from_slice(cast_slice(row(member)));
            }
            Ok(())
        })
    }
}
