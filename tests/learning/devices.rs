//! Training and solving on each device. The GPU tests need an adapter; a software one will do.

use crate::common::Sandbox;
use crate::models::with_fixtures;

#[cfg(any(feature = "gpu", feature = "ndarray"))]
fn a_run_moves_to_the_device_and_back(device: &str) {
    use crate::training::weights;

    let sandbox = with_fixtures();
    let before = weights(&sandbox, "run/last");
    let few = "--set validation.instances=2 --set a3c.environments=2";
    sandbox
        .run(&format!(
            "train run --resume {few} --device {device} --workers 2 --set budget.steps=30800"
        ))
        .ok();
    assert!(before != weights(&sandbox, "run/last"));
    sandbox.run(&format!("train run --resume {few} --device cpu --set budget.steps=31200")).ok();
    let profit = |device: &str| {
        let line = format!(
            "eval instances.jsonl --no-cache --model run/last --device {device} --solvers greedy --json"
        );
        sandbox.run(&line).json()["overall"]["solvers"][0]["closeness"]["mean"].as_f64().unwrap()
    };
    assert_eq!(profit(device), profit("cpu"));
}

#[test]
#[cfg(feature = "ndarray")]
fn ndarray_trains_and_evaluates() {
    a_run_moves_to_the_device_and_back("ndarray");
}

#[test]
#[cfg(feature = "gpu")]
fn the_gpu_trains_and_evaluates() {
    a_run_moves_to_the_device_and_back("gpu");
}

#[test]
#[cfg(all(feature = "gpu", target_os = "linux"))]
fn a_missing_adapter_is_a_clear_error() {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(["train", "quick", "--device", "gpu"]);
    for variable in ["VK_DRIVER_FILES", "VK_ICD_FILENAMES", "__EGL_VENDOR_LIBRARY_FILENAMES"] {
        command.env(variable, sandbox.path("no-driver.json"));
    }
    crate::common::Run::from(command.output().unwrap())
        .fails_with(&["no GPU adapter", "--device cpu"]);
}

#[test]
#[cfg(not(feature = "gpu"))]
fn a_device_that_was_not_built_names_its_feature() {
    Sandbox::new().run("train quick --device gpu").fails_with(&["--features gpu"]);
    with_fixtures()
        .run("solve instances.jsonl --solver policy --set device=gpu")
        .fails_with(&["--features gpu"]);
}
