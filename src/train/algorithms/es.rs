//! An evolution strategy, on asynchronous workers. [`crate::evolution`] has its estimate.
//!
//! It needs no gradient of the network and no critic, and it trains the very policy that is used
//! later: the one that always takes the highest score.

use crate::evolution::Generation;
use crate::process::Agent;
use crate::train::workers::{Tally, Worker};
use crate::train::{Stream, TrainError};

/// Where episodes are long, an update makes do with the pairs that fit in this many steps.
const MAX_STEPS: u64 = 1_000_000;

pub fn work(worker: &Worker) -> Result<(), TrainError> {
    let (es, device) = (&worker.settings.es, worker.settings.device);
    let (mut local, mut cursor) = worker.start();
    let varied = local.model.architecture.actor_parameter_count();
    let mut agent = Agent::new(&local.model);

    while worker.goes_on()? {
        // Draw antithetic pairs around the local copy of the model.
        let mut rng = worker.random(Stream::Actions, cursor.updates);
        let generation = Generation::draw(es.pairs, varied, &mut rng);

        // Both members of a pair play the same episode.
        let (mut tally, mut gains) = (Tally::default(), Vec::new());
        for pair in 0..es.pairs {
            if worker.is_stopped() {
                return Ok(());
            }
            let start = worker.next_episode(&mut cursor, &mut tally)?;
            let members = generation.members(pair, &local.model.weights, es.spread as f32);
            let mut returns = Vec::new();
            for (weights, mut episode) in members.into_iter().zip([start.fork(), start]) {
                agent.load(weights, device)?;
                let total = agent.play(&mut *episode)?;
                let steps = std::mem::take(&mut agent.steps);
                tally.steps += steps;
                tally.add_episode(total, steps);
                returns.push(total);
            }
            gains.push(returns[0] - returns[1]);
            if tally.steps >= MAX_STEPS {
                break;
            }
        }

        // Move the shared model towards the better member of each pair, and copy it.
        let gradient = generation.gradient(&gains, local.model.weights.len()).unwrap_or_default();
        cursor.updates += 1;
        let update = worker.update();
        update.step(&gradient, &mut local);
        update.finish(&cursor, &tally);
    }
    Ok(())
}
