//! Evaluation and solvers by name, without the command.

use mkp_rl::catalog::{self, CatalogError, Parameters};
use mkp_rl::eval::{Contender, Evaluation, EvaluationError, Group, suite};
use mkp_rl::policy::Model;
use mkp_rl::problem::{Instance, Objective, Solution};
use mkp_rl::report;
use mkp_rl::solvers::{Context, Found, SolveError, Solver};

use crate::common::{Sandbox, project_file};
use crate::{mkp, timeless};

/// Gives each item a knapsack of its own, or with an odd seed gives up.
struct OneEach;

impl Solver for OneEach {
    fn name(&self) -> &str {
        "one-each"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        match context.seed % 2 {
            0 => Ok(Solution::new((0..instance.item_count()).map(Some).collect()).into()),
            _ => Err(SolveError::NotFound { reason: "it gave up".into() }),
        }
    }

    fn takes_constraints(&self) -> bool {
        true
    }
}

fn named(name: &str) -> Contender {
    Contender::new(name, catalog::solver(name).unwrap())
}

#[test]
fn the_library_gives_the_commands_results() {
    let groups = suite("paper/qi-m3-c20", Some(3), 0).unwrap();
    let results = Evaluation::new(groups, vec![named("greedy"), named("mthm")]).run().unwrap();
    let line = "eval --suite paper/qi-m3-c20 --instances 3 --solvers greedy,mthm --json";
    let printed = mkp(&Sandbox::new(), line).json();
    assert_eq!(timeless(serde_json::from_str(&results.to_json()).unwrap()), timeless(printed));
    assert!(report::evaluation("Mine", &results).unwrap().contains("<h1>Mine</h1>"));
}

#[test]
fn a_solver_of_ones_own_is_measured_where_less_is_better() {
    // Four items of 5 need two knapsacks of 10, so four knapsacks are half as good.
    let instance = Instance::new(vec![0; 4], vec![5; 4], vec![10; 4]).unwrap();
    let group = Group::new("parts", vec![instance.with_objective(Objective::Knapsacks).unwrap()]);
    let mut evaluation =
        Evaluation::new(vec![group], vec![Contender::new("mine", Box::new(OneEach))]);
    assert_eq!(evaluation.run().unwrap().closeness("mine"), Some(50.0));

    evaluation.runs = 2;
    let results = evaluation.run().unwrap();
    assert_eq!(results.closeness("mine"), Some(25.0));
    assert!(results.to_string().contains("mine found no packing in 1 run"), "{results}");
}

#[test]
fn mistakes_are_typed_errors() {
    let twice = Evaluation::new(Vec::new(), vec![named("greedy"), named("greedy")]).run();
    assert!(matches!(twice, Err(EvaluationError::SameName { .. })));
    assert!(matches!(catalog::solver("gredy"), Err(CatalogError::Unknown { .. })));

    let swarm = |assignment| catalog::build("pso", &Parameters::default().with(assignment), None);
    assert!(swarm("pso.particles=5").is_ok() && swarm("ga.population=5").is_ok());
    assert!(matches!(swarm("particle=5"), Err(CatalogError::Parameter { .. })));
    assert!(matches!(swarm("particles"), Err(CatalogError::Malformed(_))));

    let model = Model::load(project_file("tests/fixtures/v1/scoring.safetensors")).unwrap();
    let greedy = catalog::build("greedy", &Parameters::default(), Some(model));
    assert!(matches!(greedy, Err(CatalogError::TakesNoModel { .. })));
}

#[test]
fn the_command_runs_inside_another_program() {
    let sandbox = Sandbox::new();
    let file = sandbox.path("a.json");
    let run =
        |flag: &str| mkp_rl::cli::run(&[], ["generate", flag, "--out", file.to_str().unwrap()]);
    assert_eq!(["--items=3", "--capacity=-1", "--no-such-flag"].map(run), [0, 1, 2]);
    assert!(sandbox.read("a.json").contains("-n3-"));
}
