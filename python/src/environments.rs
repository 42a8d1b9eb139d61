//! A batch of environments. Arrays cross as bytes, which numpy wraps without a copy.

use bytemuck::{NoUninit, cast_slice};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyTuple};

use crate::episodes::{Episodes, Source};
use crate::error::invalid;
use crate::generate::generator;
use crate::instance::Instance;
use crate::interrupt::detached;
use crate::process::Process;

/// A generator's settings, or instances.
#[derive(FromPyObject)]
enum Instances {
    Generated(String),
    Given(Vec<Instance>),
}

/// An environment's seed, its count of draws, its instance and its actions so far.
type Snapshot = (u64, u64, Instance, Vec<usize>);

type Bytes<'py> = Bound<'py, PyByteArray>;

#[pyclass(module = "mkp_rl._native")]
pub struct Environments {
    arguments: Py<PyTuple>,
    source: Source,
    process: Process,
    /// The most steps of an episode.
    limit: Option<usize>,
    members: Vec<Episodes>,
}

#[pymethods]
impl Environments {
    #[new]
    #[pyo3(signature = (count, instances, process, limit=None))]
    fn new(
        count: usize,
        instances: Bound<PyAny>,
        process: Bound<PyAny>,
        limit: Option<usize>,
    ) -> PyResult<Self> {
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
        let first = samples.first().ok_or_else(|| invalid("there are no instances"))?;
        let all: Vec<_> = samples.iter().map(|instance| &*instance.0).collect();
        let (choice, process) = (&process, Process::new(process.extract()?, &all)?);
        let member = |_| Episodes::new(first.0.clone(), &process);
        let members = detached(py, || (0..count).map(member).collect::<PyResult<_>>())??;
        let arguments = (count, instances, choice, limit).into_pyobject(py)?.unbind();
        Ok(Self { arguments, source, process, limit, members })
    }

    #[getter]
    fn shape(&self) -> Vec<usize> {
        self.process.shape()
    }

    #[getter]
    fn actions(&self) -> usize {
        self.process.actions()
    }

    /// Starts an environment's next episode: of a new seed if one is given, or on `instance`.
    fn reset(
        &mut self,
        py: Python,
        index: usize,
        seed: Option<u64>,
        instance: Option<Instance>,
    ) -> PyResult<()> {
        let Self { members, source, process, .. } = self;
        detached(py, || {
            let member = &mut members[index];
            if let Some(seed) = seed {
                (member.seed, member.drawn) = (seed, 0);
            }
            match instance {
                Some(instance) if matches!(process, Process::Online(..)) => {
                    member.start(process, instance.ample().0)
                }
                Some(instance) => member.start(process, instance.0),
                None => member.start_next(process, source),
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
        let Self { members, source, process, limit, .. } = self;
        let limit = *limit;
        let step = |(member, action): (&mut Episodes, usize)| match autoreset
            && (member.is_terminated() || member.is_truncated(limit))
        {
            true => member.start_next(process, source).map(|()| 0.0),
            false => Ok(f64::from(member.step(action))),
        };
        let rewards: PyResult<Vec<_>> =
            detached(py, || members.iter_mut().zip(actions).map(step).collect())?;
        let rewards = PyByteArray::new(py, cast_slice(&rewards?));
        let truncated = self.each(py, |member| member.is_truncated(limit));
        Ok((rewards, self.each(py, Episodes::is_terminated), truncated))
    }

    /// As `float32`.
    fn observations<'py>(&self, py: Python<'py>) -> PyResult<Bytes<'py>> {
        self.stacked(py, size_of_val(self.members[0].current.observation()), |member, row| {
            row.copy_from_slice(cast_slice(member.current.observation()));
        })
    }

    fn masks<'py>(&self, py: Python<'py>) -> PyResult<Bytes<'py>> {
        self.stacked(py, self.actions(), |member, row| {
            row.copy_from_slice(cast_slice(member.current.mask()));
            row[0] |= u8::from(member.idles());
        })
    }

    /// As `float64`.
    fn profits<'py>(&self, py: Python<'py>) -> Bytes<'py> {
        self.each(py, Episodes::profit)
    }

    fn instance(&self, index: usize) -> Instance {
        Instance(self.members[index].instance.clone())
    }

    /// An environment's packing so far.
    fn assignment(&self, index: usize) -> Vec<Option<usize>> {
        self.members[index].current.solution().assignment().to_vec()
    }

    /// Whether it has nothing left to choose.
    fn is_done(&self, index: usize) -> bool {
        self.members[index].current.is_done()
    }

    /// What its actions stand for.
    fn choices(&self, index: usize) -> Vec<Option<usize>> {
        self.members[index].current.choices()
    }

    /// The knapsack that takes its next item.
    fn target(&self, index: usize) -> Option<usize> {
        self.members[index].current.target()
    }

    /// Its arrival at hand.
    fn item(&self, index: usize) -> Option<usize> {
        self.members[index].current.item()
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
            member.start(&self.process, instance.0)?;
            for action in actions {
                member.step(action);
            }
        }
        Ok(())
    }
}

impl Environments {
    fn checked(&self, actions: &[u8]) -> PyResult<Vec<usize>> {
        let count = self.process.actions();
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

    /// A row of `width` bytes for each environment.
    fn stacked<'py>(
        &self,
        py: Python<'py>,
        width: usize,
        fill: impl Fn(&Episodes, &mut [u8]),
    ) -> PyResult<Bytes<'py>> {
        PyByteArray::new_with(py, width * self.members.len(), |bytes| {
            for (row, member) in bytes.chunks_exact_mut(width).zip(&self.members) {
                fill(member, row);
            }
            Ok(())
        })
    }
}
