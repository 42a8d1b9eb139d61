use std::error::Error;
use std::fmt::Debug;

use mkp_rl::env::*;
use mkp_rl::problem::Instance;

const _: fn() = || {
    let _: fn(&Instance, Rules) -> Result<Env, EnvError> = Env::try_new;
    let _: fn(&Env) -> bool = Env::is_cut_off;
    let _: fn(&Env) -> Vec<usize> = |this| Env::remaining(this).collect();

    implements!(EnvError: Copy + Eq + Error + Send + Sync);
    let _ = [EnvError::Constraints, EnvError::Objective];

    implements!(ObservedEnv: Debug + Send + Sync);
    let _: fn(&Instance, Rules, View) -> Result<ObservedEnv, ViewError> = ObservedEnv::new;
    let _: fn(&mut ObservedEnv, &Instance) -> Result<(), ViewError> = ObservedEnv::restart;
    let _: fn(&ObservedEnv) -> &Env = ObservedEnv::env;
    let _: fn(&ObservedEnv) -> &[f32] = ObservedEnv::observation;
    let _: fn(&ObservedEnv) -> &[bool] = ObservedEnv::mask;
    let _: fn(&ObservedEnv) -> Vec<usize> = ObservedEnv::choices;
    let _: fn(&mut ObservedEnv, usize) -> Step = ObservedEnv::step;

    implements!(View: Copy + Debug + Eq + Send + Sync);
    let _: fn(usize, usize) -> View = View::state;
    let _: fn(usize, usize) -> View = View::scaled_state;
    let _: fn(usize, usize) -> View = View::features;
    let _: fn(View) -> Vec<usize> = View::shape;
    let _: fn(View) -> usize = View::actions;
    let _: fn(View, &Instance) -> Result<(), ViewError> = View::admit;

    implements!(ViewError: Clone + Eq + Error + From<EnvError> + Send + Sync);
    let _ = |inner: EnvError| ViewError::Episode(inner);
    let _ =
        |what: &'static str, limit: usize, count: usize| ViewError::TooLarge { what, limit, count };
    let _ = |inner: usize| ViewError::Resources(inner);
};
