//! No solver, episode or cache passes over a kerf, classes or the load.

use mkp_rl::catalog;
use mkp_rl::env::{Env, Rules};
use mkp_rl::formats::to_json;
use mkp_rl::problem::{Instance, Objective};
use mkp_rl::solvers::{Context, Exact, Found, Options, SolveError, Solver, solve};

use crate::with_files;

/// Each job with its name and its optimum. As a plain instance, all four items fit.
fn jobs() -> [(&'static str, Instance, i64); 3] {
    let plain = Instance::new(vec![1; 4], vec![5; 4], vec![10, 10]).unwrap();
    let classes = ["a", "b", "b", "b"].map(Some);
    [
        ("kerf", plain.clone().with_kerf(1).unwrap(), 2),
        ("classes", plain.clone().with_classes(&classes).unwrap(), 3),
        ("load", plain.with_even_split(), 10),
    ]
}

#[test]
fn each_solver_keeps_a_job_or_refuses_it_by_name() {
    for entry in catalog::entries() {
        let solver = catalog::solver(entry.name()).unwrap();
        for (name, job, optimum) in jobs() {
            match solve(&*solver, &job, &Options::default().with_iterations(20)) {
                Ok(outcome) if job.objective() == Objective::Load => {
                    assert_eq!(outcome.minimized, Some(optimum))
                }
                Ok(outcome) => assert!(outcome.profit <= optimum && optimum <= outcome.upper_bound),
                Err(error) => assert!(error.to_string().contains(name), "{error}"),
            }
        }
    }
}

#[test]
fn an_episode_refuses_each_by_name() {
    for (name, job, _) in jobs() {
        let error = Env::try_new(&job, Rules::default()).err().unwrap();
        assert!(error.to_string().contains(name), "{error}");
    }
}

#[test]
fn a_solver_that_knows_only_the_rules_meets_none_of_them() {
    struct Own;
    impl Solver for Own {
        fn name(&self) -> &str {
            "own"
        }

        fn takes_constraints(&self) -> bool {
            true
        }

        fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
            assert!(instance.is_plain());
            Exact::default().search(instance, context)
        }
    }
    let answers = jobs().map(|(_, job, _)| solve(&Own, &job, &Options::default()));
    assert_eq!(answers[0].as_ref().unwrap().profit, 2);
    assert!(
        answers[1..].iter().all(|answer| matches!(answer, Err(SolveError::Unsupported { .. })))
    );
}

#[test]
fn an_evaluation_caches_each_job_under_a_key_of_its_own() {
    let plain = Instance::new(vec![1; 4], vec![5; 4], vec![10, 10]).unwrap();
    let wide = plain.clone().with_kerf(6).unwrap();
    let shares = plain.clone().with_objective(Objective::Load).unwrap();
    let others = [("plain", plain, 4), ("wide", wide, 2), ("shares", shares, 1)];
    let sandbox = with_files(&[]);
    for was_cached in [false, true] {
        for (name, job, optimum) in others.iter().cloned().chain(jobs()) {
            sandbox.write("job.json", to_json(&job));
            let mut command = sandbox.command("eval job.json --solvers exact --json".split(' '));
            let run = crate::common::Run::from(command.env("MKP_CACHE", "cache").output().unwrap());
            let reference = &run.json()["overall"]["reference"];
            let field = if job.objective().minimizes() { "minimized" } else { "profit" };
            assert_eq!(reference[field], optimum as f64, "{name}: {reference}");
            assert_eq!(reference["cached"], u64::from(was_cached), "{name}");
        }
    }
}
