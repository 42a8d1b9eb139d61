//! The metrics of a run, and their two logs.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::events::Events;
use super::folder::METRICS;
use crate::train::config::Settings;
use crate::train::workers::{Counters, Tally};

const VERSION: u32 = 1;

/// One line of `metrics.jsonl`. Counts are totals; the rest are means since the line before, and
/// `None` where nothing happened to average.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Metrics {
    version: u32,
    /// Environment steps.
    pub steps: u64,
    /// Finished episodes.
    pub episodes: u64,
    /// Updates of the shared model.
    pub updates: u64,
    /// Time spent training.
    pub seconds: f64,
    /// The fraction of the budget that is spent.
    pub progress: f64,
    /// The sum of an episode's rewards.
    pub episode_return: Option<f64>,
    /// The steps of an episode.
    pub episode_length: Option<f64>,
    /// Minus the advantage times the log-probability of the choice.
    pub policy_loss: Option<f64>,
    /// The critic's squared error.
    pub value_loss: Option<f64>,
    /// The entropy of the policy, in nats.
    pub entropy: Option<f64>,
    /// The share of the variance of its targets that the critic explains.
    pub explained_variance: Option<f64>,
    /// The norm of the gradient before clipping.
    pub gradient_norm: Option<f64>,
    /// Updates by other workers between a worker's copy and its own update.
    pub policy_lag: Option<f64>,
    /// Under PPO, an estimate of the KL divergence from the policy that played to the one learning.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub approximate_kl: Option<f64>,
    /// Under PPO, the share of samples whose ratio of probabilities lies beyond the clip.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub clipped_share: Option<f64>,
    /// The learning rate now.
    pub learning_rate: f64,
    /// Environment steps a second, of all workers.
    pub steps_per_second: Option<f64>,
    /// The task's validation score, if there is a new one. For the built-in tasks it is in percent
    /// of the optimum or of a bound on it.
    pub validation_closeness: Option<f64>,
}

impl Metrics {
    pub(in crate::train) fn new(
        settings: &Settings,
        before: &Counters,
        now: &Counters,
        tally: &Tally,
    ) -> Self {
        let seconds = now.seconds - before.seconds;
        let validated = now.validated.filter(|_| now.validated != before.validated);
        Self {
            version: VERSION,
            steps: now.steps,
            episodes: now.episodes,
            updates: now.updates,
            seconds: now.seconds,
            progress: now.spent(&settings.budget),
            episode_return: tally.episode_return.mean(),
            episode_length: tally.episode_length.mean(),
            policy_loss: tally.policy_loss.mean(),
            value_loss: tally.value_loss.mean(),
            entropy: tally.entropy.mean(),
            explained_variance: tally.explained_variance(),
            gradient_norm: tally.gradient_norm.mean(),
            policy_lag: tally.policy_lag.mean(),
            approximate_kl: tally.approximate_kl.mean(),
            clipped_share: tally.clipped_share.mean(),
            learning_rate: settings.optimizer.rate_at(now.scheduled(&settings.budget)),
            steps_per_second: (seconds > 0.0).then(|| tally.steps as f64 / seconds),
            validation_closeness: validated.map(|(_, closeness)| closeness),
        }
    }

    /// The values that are plotted against steps, by their names in the log.
    pub(crate) fn scalars(&self) -> [(&'static str, Option<f64>); 13] {
        [
            ("validation_closeness", self.validation_closeness),
            ("episode_return", self.episode_return),
            ("episode_length", self.episode_length),
            ("policy_loss", self.policy_loss),
            ("value_loss", self.value_loss),
            ("entropy", self.entropy),
            ("explained_variance", self.explained_variance),
            ("gradient_norm", self.gradient_norm),
            ("policy_lag", self.policy_lag),
            ("approximate_kl", self.approximate_kl),
            ("clipped_share", self.clipped_share),
            ("learning_rate", Some(self.learning_rate)),
            ("steps_per_second", self.steps_per_second),
        ]
    }

    /// The whole lines of a run's log.
    pub(crate) fn read(folder: &Path) -> Vec<Self> {
        let text = read_log(&folder.join(METRICS));
        text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
    }
}

fn read_log(path: &Path) -> String {
    let bytes = if path.is_file() { fs::read(path).unwrap_or_default() } else { Vec::new() };
    String::from_utf8_lossy(&bytes).into()
}

/// The JSONL log and the TensorBoard events.
pub(in crate::train) struct Logs {
    lines: File,
    events: Events,
}

impl Logs {
    /// Opens the logs of a run that has made `steps`. Lines beyond that, which a killed run
    /// leaves, are dropped: their steps will be made again.
    pub fn open(folder: &Path, steps: u64) -> io::Result<Self> {
        let path = folder.join(METRICS);
        let text = read_log(&path);
        let is_kept = |line: &&str| {
            line.ends_with('\n')
                && serde_json::from_str(line).is_ok_and(|metrics: Metrics| metrics.steps <= steps)
        };
        let kept: String = text.split_inclusive('\n').filter(is_kept).collect();
        if kept != text {
            crate::atomic_file::write(&path, kept.as_bytes())?;
        }
        Ok(Self {
            lines: File::options().create(true).append(true).open(path)?,
            events: Events::create(folder, steps)?,
        })
    }

    pub fn add(&mut self, metrics: &Metrics) -> io::Result<()> {
        self.lines.write_all((serde_json::to_string(metrics)? + "\n").as_bytes())?;
        let scalars =
            metrics.scalars().into_iter().filter_map(|(name, value)| Some((name, value?)));
        self.events.add(metrics.steps, scalars)
    }
}
