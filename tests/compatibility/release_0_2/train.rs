use std::fmt::Debug;
use std::path::PathBuf;

use mkp_rl::problem::Instance;
use mkp_rl::solvers::StopFlag;
use mkp_rl::train::*;

const _: fn() = || {
    let _: fn(&str) -> Option<&'static str> = Config::built_in;

    implements!(Event<'static>: Copy + Debug + Send + Sync);

    fields!(FamilyResult {
        name: String, instances: usize, proven: usize, policy: f64, start: Option<f64>,
        greedy: f64
    });

    fields!(Run {
        folder: PathBuf, resume: bool, stop: StopFlag, listener: Option<Listener>,
        instances: Vec<Instance>
    });
};
