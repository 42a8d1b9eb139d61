//! A user's process under each algorithm: learning, resuming, long episodes and misbehaviour.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use mkp_rl::policy::Model;
use mkp_rl::process::{Agent, Process, Rows, Status};
use mkp_rl::train::{Config, Metrics, Run, Summary, Task, TrainError, train_task};

#[derive(Clone, Copy, Default, PartialEq)]
enum Fault {
    #[default]
    None,
    NoChoices,
    Width,
    Feature,
    Reward,
    Panic,
}

/// Each step offers three numbers, and earns the one that is chosen.
#[derive(Default)]
struct Picking {
    length: u64,
    is_cut_off: bool,
    fault: Fault,
    descriptions: AtomicU64,
}

#[derive(Clone)]
struct Episode<'a> {
    task: &'a Picking,
    state: u64,
    steps: u64,
}

impl Episode<'_> {
    fn offer(&self, choice: usize) -> f32 {
        (self.state >> (32 + 8 * choice) & 255) as f32 / 255.0
    }
}

impl Process for Episode<'_> {
    fn status(&self) -> Status {
        match (self.steps < self.task.length, self.task.is_cut_off) {
            (true, _) => Status::Running,
            (false, true) => Status::CutOff,
            (false, false) => Status::Ended,
        }
    }

    fn describe(&mut self, rows: &mut Rows) {
        self.task.descriptions.fetch_add(1, Ordering::Relaxed);
        for choice in 0..3 {
            match self.task.fault {
                Fault::NoChoices => {}
                Fault::Width if choice == 1 => rows.push(&[0.0; 3]),
                Fault::Feature if choice == 2 => rows.push(&[0.0, f32::NAN]),
                Fault::Panic => panic!("on purpose"),
                _ => rows.push(&[self.offer(choice), 1.0]),
            }
        }
    }

    fn choose(&mut self, choice: usize) -> f32 {
        let reward =
            if self.task.fault == Fault::Reward { f32::INFINITY } else { self.offer(choice) };
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        self.steps += 1;
        reward
    }
}

impl Task for Picking {
    fn name(&self) -> &str {
        "picking"
    }

    fn width(&self) -> usize {
        2
    }

    fn start(&self, seed: u64) -> Result<impl Process + Clone, TrainError> {
        Ok(Episode { task: self, state: seed.wrapping_mul(0x9e37_79b9_7f4a_7c15), steps: 0 })
    }
}

fn picking(length: u64) -> Picking {
    Picking { length, ..Picking::default() }
}

fn train(task: &impl Task, folder: &Path, settings: &str) -> Result<Summary, TrainError> {
    let base = "workers=1 validation.instances=20 optimizer.schedule=constant optimizer.learning_rate=0.02";
    let overrides: Vec<_> = base.split(' ').chain(settings.split(' ')).collect();
    let mut run = Run::new(folder);
    run.resume = true;
    train_task(task, &Config::from_toml("", &overrides)?, &run)
}

fn weights(folder: &Path) -> Vec<u8> {
    let bytes = Model::load(folder.join("last")).unwrap().to_bytes();
    bytes[8 + usize::from_le_bytes(bytes[..8].try_into().unwrap())..].to_vec()
}

fn last_metrics(folder: &Path) -> Metrics {
    let log = std::fs::read_to_string(folder.join("metrics.jsonl")).unwrap();
    let mut lines = log.lines().rev().map(|line| serde_json::from_str::<Metrics>(line).unwrap());
    lines.find(|metrics| metrics.episode_return.or(metrics.entropy).is_some()).unwrap()
}

const ALGORITHMS: [&str; 4] = [
    "algorithm=a3c",
    "algorithm=ppo",
    "algorithm=ppo ppo.advantage=gae ppo.update_interval=3 ppo.discount=0.5",
    "algorithm=es es.pairs=8",
];

/// The greatest of three uniform numbers has the mean 0.75, and a blind choice 0.5.
#[test]
fn each_algorithm_learns_on_two_workers() {
    for algorithm in ALGORITHMS {
        let (folder, task) = (tempfile::tempdir().unwrap(), picking(8));
        let summary =
            train(&task, folder.path(), &format!("{algorithm} workers=2 budget.steps=8000"))
                .unwrap();
        assert!(summary.finished && summary.validation > Some(5.5), "{algorithm}: {summary:?}");
        let model = Model::load(folder.path().join("last")).unwrap();
        assert!(
            Agent::new(&model).play(&mut picking(1000).start(1).unwrap()).unwrap() > 720.0,
            "{algorithm}"
        );
        let metrics = last_metrics(folder.path());
        assert_eq!(metrics.approximate_kl.is_some_and(|kl| kl >= 0.0), algorithm.contains("ppo"));
        assert_eq!(
            metrics.clipped_share.is_some_and(|share| share < 1.0),
            algorithm.contains("ppo")
        );
    }
}

#[test]
fn a_run_in_two_sittings_equals_one_in_one_and_another_seed_does_not() {
    for algorithm in ALGORITHMS {
        let run = |sittings: &[u64], seed| {
            let folder = tempfile::tempdir().unwrap();
            for steps in sittings {
                train(
                    &picking(8),
                    folder.path(),
                    &format!("{algorithm} seed={seed} budget.steps={steps}"),
                )
                .unwrap();
            }
            weights(folder.path())
        };
        assert!(run(&[1200], 0) == run(&[500, 1200], 0), "{algorithm}");
        assert!(run(&[1200], 0) != run(&[1200], 1), "{algorithm}");
    }
}

/// At a discount of 0.9, endless play is worth about 7. An episode that ends after two steps is
/// worth at most 1.5, so a critic that says more has been bootstrapped.
#[test]
fn an_episode_that_is_cut_off_bootstraps_from_the_critic() {
    let critic_of = |is_cut_off| {
        let (folder, task) = (tempfile::tempdir().unwrap(), Picking { is_cut_off, ..picking(2) });
        train(&task, folder.path(), "a3c.advantage=gae a3c.discount=0.9 budget.steps=2400")
            .unwrap();
        let file = Model::load(folder.path().join("last")).unwrap().to_bytes();
        let file = safetensors::SafeTensors::deserialize(&file).unwrap();
        let tensor = |name: String| -> Vec<f32> {
            file.tensor(&name)
                .unwrap()
                .data()
                .as_chunks()
                .0
                .iter()
                .map(|&bytes| f32::from_le_bytes(bytes))
                .collect()
        };
        let layer = |input: Vec<f32>, name| -> Vec<f32> {
            let (matrix, bias) = (tensor(format!("{name}.weight")), tensor(format!("{name}.bias")));
            let unit = |at: usize| {
                bias[at]
                    + input
                        .iter()
                        .zip(matrix.chunks(bias.len()))
                        .map(|(x, row)| x * row[at])
                        .sum::<f32>()
            };
            (0..bias.len()).map(|at| unit(at).max(0.0)).collect()
        };
        ["hidden", "appraise", "critic"].into_iter().fold(vec![0.5, 1.0], layer)[0]
    };
    let (ended, cut_off) = (critic_of(false), critic_of(true));
    assert!(ended < 1.5 && cut_off > 4.0, "{ended} and {cut_off}");
}

/// One episode spans the run, and each of its states is described about once.
#[test]
fn a_long_episode_is_played_once() {
    let folder = tempfile::tempdir().unwrap();
    let task = picking(20_000);
    let settings = "a3c.advantage=gae a3c.update_interval=50 a3c.environments=1 a3c.discount=0.5 validation.instances=1";
    let summary = train(&task, folder.path(), &format!("{settings} budget.steps=15000")).unwrap();
    assert_eq!((summary.steps, summary.episodes), (15_000, 0));
    assert_eq!(task.descriptions.into_inner(), 15_000 + 15_000 / 50 + 2 * 20_000);
    let summary =
        train(&picking(20_000), folder.path(), &format!("{settings} budget.steps=20000")).unwrap();
    assert_eq!((summary.episodes, last_metrics(folder.path()).episode_length), (1, Some(20_000.0)));
}

#[test]
fn misbehaviour_is_named_and_spares_the_checkpoint() {
    for algorithm in ALGORITHMS {
        let folder = tempfile::tempdir().unwrap();
        train(&picking(8), folder.path(), &format!("{algorithm} budget.steps=300")).unwrap();
        let before = weights(folder.path());
        for (fault, cause) in [
            (Fault::NoChoices, "offers no choices"),
            (Fault::Width, "row 1 of the process has 3 features, and the model's width is 2"),
            (Fault::Feature, "feature 1 in row 2 of the process is NaN"),
            (Fault::Reward, "the reward inf"),
            (Fault::Panic, "panicked: on purpose"),
        ] {
            let settings = format!("{algorithm} workers=2 budget.steps=1000000000");
            let error =
                train(&Picking { fault, ..picking(8) }, folder.path(), &settings).unwrap_err();
            assert!(error.to_string().contains(cause), "{algorithm}: {error}");
            assert!(weights(folder.path()) == before);
        }
    }
}

#[test]
fn a_task_takes_neither_anothers_model_nor_keys_of_the_built_in_ones() {
    let fault = |settings| {
        let folder = tempfile::tempdir().unwrap();
        train(&picking(0), folder.path(), settings).unwrap_err().to_string()
    };
    assert!(fault("init=shipped").contains("no model is shipped"));
    assert!(fault("problem.items=5").contains("`problem` has no meaning"));
    assert!(fault("task=online").contains("not `picking`"));
    assert!(fault("seed=1").contains("over before their first choice"));
}
