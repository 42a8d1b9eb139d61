//! Names and parameters, from the library and the command line.

use mkp_rl::problem::Family;
use mkp_rl::solvers::{Options, SolveError, solve};

use crate::common::Sandbox;
use crate::support::{self, generated};

const EXAMPLE: &str =
    r#"{"profits": [3, 3, 7, 5], "weights": [9, 7, 6, 1], "capacities": [10, 7]}"#;

#[test]
fn every_solver_runs_under_its_name_and_is_in_the_manual() {
    let manual = std::fs::read_to_string(crate::common::project_file("docs/solvers.md")).unwrap();
    for solver in support::all() {
        let name = solver.name();
        let line = format!("solve - --solver {name} --iterations 50 --json");
        assert_eq!(Sandbox::new().pipe(&line, EXAMPLE).json()["solver"], name);
        assert!(manual.contains(&format!("| `{name}` |")), "{name}");
    }
}

#[test]
fn a_wrong_parameter_is_refused_by_name() {
    for (solver, key, value) in [
        ("mthm", "phases", "4"),
        ("rch", "core_radius", "nan"),
        ("multi-dpt", "policies", "0"),
        ("filtering", "filter", "strict"),
        ("ugga", "population", "1"),
        ("gga", "mutation", "1.5"),
        ("hgga", "exchange_size", "0"),
        ("wcga", "spread", "-1"),
        ("pso", "particles", "0"),
        ("ga", "tournament", "0"),
        ("sa", "final_temperature", "2000"),
        ("ffde", "no_such_key", "1"),
    ] {
        let line = format!("solve - --solver {solver} --set {key}={value}");
        Sandbox::new().pipe(&line, EXAMPLE).fails_with(&[solver, key]);
    }
}

#[test]
fn all_orders_of_many_knapsacks_are_refused() {
    let solver = support::with::<mkp_rl::solvers::MultiDpt>("orders = 'all'");
    let error = solve(&solver, &generated(Family::Weak, 40, 11, 0), &Options::default());
    assert!(error.unwrap_err().to_string().contains("at most 10 knapsacks"));
}

#[test]
fn solvers_for_one_resource_say_so() {
    let parcels = generated(Family::Parcels, 20, 2, 0);
    for solver in support::all() {
        let is_general = ["greedy", "random", "pso", "ga", "sa"].contains(&solver.name());
        match solve(&*solver, &parcels, &support::iterations(10)) {
            Ok(_) => assert!(is_general, "{}", solver.name()),
            Err(error @ SolveError::Unsupported { .. }) => {
                assert!(!is_general && error.to_string().contains("one resource only"));
            }
            Err(error) => panic!("{error}"),
        }
    }
}
