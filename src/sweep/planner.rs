//! From a sweep file to its jobs.
//!
//! A job's folder is named by a digest of its first command and the content of that command's
//! inputs, and its result by one of its evaluation. So an edited sweep keeps what still applies,
//! such as the trained models when only the evaluation changed, and never merges a stale result.

use std::path::Path;

use itertools::{Itertools, iproduct};

use super::error::{Checked, require};
use super::file::{Checkpoint, Settings, Sweep, Train};
use super::grid::{MAX_JOBS, Point, placeholder};
use super::inputs::Inputs;
use super::job::{self, Job};
use crate::eval::Shard;
use crate::settings::{leaves, plain};

/// The folder of the training, inside the job's.
const RUN: &str = "run";

/// The sweep's jobs, each with a folder under `root`.
pub(super) fn jobs(sweep: &Sweep, root: &Path) -> Checked<Vec<Job>> {
    let (folder, sweep) = (sweep.folder(), &sweep.settings);
    let points = Point::all(&sweep.grid)?;
    let mut planner =
        Planner { sweep, folder, root, varied: Vec::new(), inputs: Inputs::new(folder) };
    for key in points.iter().flat_map(|point| &point.0).map(|(key, _)| key).unique() {
        planner.check_key(key)?;
        if !points.iter().map(|point| point.get(key)).all_equal() {
            planner.varied.push(key);
        }
    }
    let (eval, mut jobs) = (&sweep.eval, Vec::new());
    let models = eval.models.iter().map(|path| Contender::Model(path));
    let contenders = models.chain(eval.solvers.iter().map(|name| Contender::Solver(name)));
    let contenders = contenders.collect_vec();
    let (each, count) =
        (if sweep.train.is_some() { 1 } else { contenders.len() }, eval.shards.get());
    let total =
        [sweep.seeds.len(), each, count].into_iter().fold(points.len(), usize::saturating_mul);
    require(total <= MAX_JOBS, format!("{total} jobs exceed the limit of {MAX_JOBS}"))?;

    for (point, &seed) in iproduct!(&points, &sweep.seeds) {
        if let Some(train) = &sweep.train {
            jobs.push(planner.training(train, &contenders, point, seed)?);
            continue;
        }
        for (&contender, number) in iproduct!(&contenders, 1..=count) {
            jobs.push(planner.solving(contender, Shard { number, count }, point, seed)?);
        }
    }
    // One solver's parameter makes no new jobs for the others.
    Ok(jobs.into_iter().unique_by(|job| job.folder.join(&job.result)).collect())
}

#[derive(Clone, Copy)]
enum Contender<'a> {
    Model(&'a str),
    Solver(&'a str),
}

struct Planner<'a> {
    sweep: &'a Settings,
    /// What the sweep's paths are relative to.
    folder: &'a Path,
    root: &'a Path,
    /// The keys that take more than one value.
    varied: Vec<&'a String>,
    inputs: Inputs<'a>,
}

impl Planner<'_> {
    /// One training, followed by the evaluation of its model beside all the contenders.
    fn training(
        &mut self,
        train: &Train,
        contenders: &[Contender],
        point: &Point,
        seed: u32,
    ) -> Checked<Job> {
        let config = point.fill(&train.config);
        let is_path = self.folder.join(&config).is_file() || config.contains(['/', '.']);
        let config = if is_path { self.inputs.add(&config)? } else { config };
        let mut training = vec!["train".into(), config];
        let settings = point.0.iter().filter(|(key, _)| !self.is_variable(key)).cloned();
        for (key, value) in leaves(&train.set).into_iter().chain(settings.collect_vec()) {
            training.push(format!("--set={key}={value}"));
        }
        for (key, path) in &train.files {
            training.push(format!("--set={key}={}", self.inputs.add(&point.fill(path))?));
        }
        training.extend([format!("--seed={seed}"), format!("--workers={}", self.sweep.threads)]);
        training.extend([format!("--out={RUN}"), "--resume".into()]);

        let mut evaluation = self.evaluation(contenders, point, seed)?;
        let checkpoint = match train.checkpoint {
            Checkpoint::Best => "best",
            Checkpoint::Last => "last",
        };
        evaluation.insert(1, format!("--model={RUN}/{checkpoint}"));
        let model = self.label(train.label.as_deref().unwrap_or("policy"), point, |_| true);
        let baseline = |one: &Contender| self.label(one.name(), point, |key| self.is_flag(key));
        let labels = [model].into_iter().chain(contenders.iter().map(baseline)).collect();
        let values = point.0.iter().map(|(_, value)| plain(value));
        let words = values.chain([format!("seed{seed}")]).join("-");
        Ok(self.job(&words, vec![training], evaluation, labels))
    }

    /// One contender on one shard.
    fn solving(&mut self, one: Contender, shard: Shard, point: &Point, seed: u32) -> Checked<Job> {
        let mut evaluation = self.evaluation(&[one], point, seed)?;
        let own = point.0.iter().filter(|(key, _)| one.owns(key));
        evaluation.extend(own.map(|(key, value)| format!("--set={key}={value}")));
        evaluation.push(format!("--shard={shard}"));
        let label = self.label(one.name(), point, |key| one.owns(key) || self.is_flag(key));
        let used = point.0.iter().filter(|(key, _)| one.owns(key) || self.is_variable(key));
        let values = used.map(|(_, value)| plain(value)).join("-");
        let words = format!("{}-{values}-seed{seed}-shard{}", one.name(), shard.number);
        Ok(self.job(&words, Vec::new(), evaluation, vec![label]))
    }

    fn evaluation(&mut self, all: &[Contender], point: &Point, seed: u32) -> Checked<Vec<String>> {
        let (threads, eval) = (self.sweep.threads, &self.sweep.eval);
        let mut arguments = vec!["eval".into()];
        for path in &eval.paths {
            arguments.push(self.inputs.add(&point.fill(path))?);
        }
        for path in &eval.best_known {
            arguments.push(format!("--best-known={}", self.inputs.add(&point.fill(path))?));
        }
        for contender in all {
            arguments.push(match contender {
                Contender::Model(path) => format!("--model={}", self.inputs.add(path)?),
                Contender::Solver(name) => format!("--solvers={name}"),
            });
        }
        if !all.iter().any(|one| matches!(one, Contender::Solver(_))) {
            arguments.push("--solvers=policy".into());
        }
        arguments.extend(eval.suite.iter().map(|suite| format!("--suite={}", point.fill(suite))));
        arguments.extend(eval.instances.map(|count| format!("--instances={count}")));
        // The runs of one seed must not repeat those of the next.
        arguments.push(format!("--seed={}", u64::from(seed) * u64::from(eval.runs)));
        arguments.extend([format!("--runs={}", eval.runs), format!("--threads={threads}")]);
        arguments.extend(eval.flags.iter().map(|flag| point.fill(flag)));
        Ok(arguments)
    }

    fn job(
        &self,
        words: &str,
        mut commands: Vec<Vec<String>>,
        mut evaluation: Vec<String>,
        labels: Vec<String>,
    ) -> Job {
        let slug = words.split(|c: char| !c.is_ascii_alphanumeric() && c != '.');
        let slug: String =
            slug.filter(|word| !word.is_empty()).join("-").chars().take(80).collect();
        let name =
            format!("{slug}-{}", self.inputs.digest(commands.first().unwrap_or(&evaluation)));
        let result = format!("records-{}.json", self.inputs.digest(&evaluation));
        evaluation.push(format!("--records={result}"));
        commands.push(evaluation);
        let inputs = commands.iter().flatten().filter_map(|argument| self.inputs.find(argument));
        Job {
            version: job::VERSION,
            folder: self.root.join(&name),
            threads: self.sweep.threads.get(),
            inputs: inputs.unique().map(String::from).collect(),
            name,
            commands,
            result,
            labels,
        }
    }

    /// The name, and the values that tell it from its namesakes on the same instances.
    fn label(&self, name: &str, point: &Point, applies: impl Fn(&str) -> bool) -> String {
        let keys = self.varied.iter().filter(|key| applies(key) && !self.picks_instances(key));
        let values = keys.filter_map(|key| {
            let short = key.strip_prefix(&format!("{name}.")).unwrap_or(key);
            Some(format!("{short}={}", plain(point.get(key)?)))
        });
        [name.to_owned()].into_iter().chain(values).join(" ")
    }

    fn picks_instances(&self, key: &str) -> bool {
        mentions(self.sweep.eval.suite.iter().chain(&self.sweep.eval.paths), key)
    }

    fn is_flag(&self, key: &str) -> bool {
        mentions(&self.sweep.eval.flags, key)
    }

    /// Whether the key only fills in texts, and is no setting itself.
    fn is_variable(&self, key: &str) -> bool {
        let train = self.sweep.train.iter().flat_map(|one| one.files.values().chain([&one.config]));
        !key.contains('.')
            && (self.picks_instances(key) || self.is_flag(key) || mentions(train, key))
    }

    fn check_key(&self, key: &str) -> Checked<()> {
        let eval = &self.sweep.eval;
        let owned = eval.solvers.iter().any(|name| Contender::Solver(name).owns(key))
            || eval.models.iter().any(|path| Contender::Model(path).owns(key));
        if self.sweep.train.is_some() || owned || self.is_variable(key) {
            return Ok(());
        }
        Err(format!(
            "`grid.{key}` changes nothing; write a parameter as SOLVER.KEY, or use {} in [eval]",
            placeholder(key),
        ))
    }
}

impl<'a> Contender<'a> {
    fn name(self) -> &'a str {
        match self {
            Self::Model(name) | Self::Solver(name) => name,
        }
    }

    /// Whether the key is one of its parameters.
    fn owns(self, key: &str) -> bool {
        let solver = if let Self::Solver(name) = self { name } else { "policy" };
        key.split_once('.').is_some_and(|(section, _)| section == solver)
    }
}

fn mentions<'a>(templates: impl IntoIterator<Item = &'a String>, key: &str) -> bool {
    templates.into_iter().any(|template| template.contains(&placeholder(key)))
}
