//! Sums of what happened in some updates, from which the metrics are made.

/// A running mean and variance.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mean {
    count: f64,
    sum: f64,
    squares: f64,
}

impl Mean {
    pub fn add(&mut self, value: impl Into<f64>) {
        let value = value.into();
        self.merge(Self { count: 1.0, sum: value, squares: value * value });
    }

    pub fn mean(&self) -> Option<f64> {
        (self.count > 0.0).then(|| self.sum / self.count)
    }

    pub fn variance(&self) -> Option<f64> {
        self.mean().map(|mean| (self.squares / self.count - mean * mean).max(0.0))
    }

    fn merge(&mut self, other: Self) {
        self.count += other.count;
        self.sum += other.sum;
        self.squares += other.squares;
    }
}

#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub steps: u64,
    pub episodes: u64,
    pub episode_return: Mean,
    pub episode_length: Mean,
    pub policy_loss: Mean,
    pub value_loss: Mean,
    pub entropy: Mean,
    /// The returns that the critic aims at, and by how much it misses them.
    pub target: Mean,
    pub residual: Mean,
    pub gradient_norm: Mean,
    pub policy_lag: Mean,
    pub approximate_kl: Mean,
    pub clipped_share: Mean,
}

impl Tally {
    pub fn add_episode(&mut self, total_reward: f64, steps: u64) {
        self.episodes += 1;
        self.episode_return.add(total_reward);
        self.episode_length.add(steps as f64);
    }

    pub fn merge(&mut self, other: &Self) {
        self.steps += other.steps;
        self.episodes += other.episodes;
        self.episode_return.merge(other.episode_return);
        self.episode_length.merge(other.episode_length);
        self.policy_loss.merge(other.policy_loss);
        self.value_loss.merge(other.value_loss);
        self.entropy.merge(other.entropy);
        self.target.merge(other.target);
        self.residual.merge(other.residual);
        self.gradient_norm.merge(other.gradient_norm);
        self.policy_lag.merge(other.policy_lag);
        self.approximate_kl.merge(other.approximate_kl);
        self.clipped_share.merge(other.clipped_share);
    }

    pub fn explained_variance(&self) -> Option<f64> {
        Some(
            1.0 - self.residual.variance()?
                / self.target.variance().filter(|&spread| spread > 0.0)?,
        )
    }
}
