//! Proximal policy optimization (Schulman et al., 2017), on asynchronous workers.
//!
//! A rollout serves for several steps of the shared model. The clipped ratio keeps each choice near
//! the policy that made it, whether this worker's steps moved the model or another's.

use rand::seq::SliceRandom;

use crate::train::config::Advantage;
use crate::train::rollout::{Actor, Learner, advantage};
use crate::train::workers::{Tally, Worker};
use crate::train::{Stream, TrainError};

pub fn work(worker: &Worker) -> Result<(), TrainError> {
    let (ppo, settings) = (&worker.settings.ppo, &worker.settings.ppo.actor_critic());
    let (mut local, cursor) = worker.start();
    let mut actor = Actor::new(worker, settings, &local.model, cursor)?;
    let mut learner = Learner::new(worker, settings, &local.model, Some(ppo.clip as f32))?;

    while worker.goes_on()? {
        // Play with the local copy of the model.
        let mut tally = Tally::default();
        let segments = actor.play(&local.model, &mut tally)?;

        // Work out what each choice was worth. A group's advantages have a spread of 1 already.
        let mut samples = advantage::samples(&segments, settings, &mut tally);
        if settings.advantage == Advantage::Gae {
            advantage::standardize(&mut samples);
        }

        // Go over the samples several times, with a step of the shared model for each minibatch.
        let mut rng = worker.random(Stream::Minibatches, actor.cursor.updates);
        let update = worker.update();
        for _ in 0..ppo.epochs {
            samples.shuffle(&mut rng);
            for part in 0..ppo.minibatches {
                let [start, end] = [part, part + 1].map(|at| at * samples.len() / ppo.minibatches);
                let minibatch = &samples[start..end];
                let gradient = learner.gradient(&local, &actor.states, minibatch, &mut tally)?;
                update.step(gradient, &mut local);
            }
        }
        update.finish(&actor.cursor, &tally);
    }
    Ok(())
}
