//! Asynchronous advantage actor-critic: Algorithm 2 of Sur et al., after Mnih et al. (2016).

use crate::train::TrainError;
use crate::train::rollout::{Actor, Learner, advantage};
use crate::train::workers::{Tally, Worker};

pub fn work(worker: &Worker) -> Result<(), TrainError> {
    let settings = &worker.settings.a3c;
    let (mut local, cursor) = worker.start();
    let mut actor = Actor::new(worker, settings, &local.model, cursor)?;
    let mut learner = Learner::new(worker, settings, &local.model, None)?;

    while worker.goes_on()? {
        // Play with the local copy of the model.
        let mut tally = Tally::default();
        let segments = actor.play(&local.model, &mut tally)?;

        // Work out what each choice was worth, and the gradient of the loss.
        let samples = advantage::samples(&segments, settings, &mut tally);
        let gradient = learner.gradient(&local, &actor.states, &samples, &mut tally)?;

        // Apply it to the shared model, whatever the others have done meanwhile, and copy that.
        let update = worker.update();
        update.step(gradient, &mut local);
        update.finish(&actor.cursor, &tally);
    }
    Ok(())
}
