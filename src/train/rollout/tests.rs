//! The networks in Burn against the native ones, and their gradients against finite differences.

use rand::RngExt;

use super::advantage::Sample;
use super::loss::Loss;
use crate::env::features::FeatureSet;
use crate::env::{Env, Rules};
use crate::policy::Device;
use crate::policy::architecture::Architecture;
use crate::policy::batch::Batch;
use crate::policy::forward::Scorer;
use crate::policy::network::Network;
use crate::problem::{Family, Generator, random};
use crate::train::initial::random_weights;
use crate::train::workers::Tally;

/// Widths that leave a remainder for every tile of the native kernel.
const ARCHITECTURES: [Architecture; 5] = [
    Architecture::Shallow { inputs: 13, hidden: 19 },
    Architecture::Paper { items: 18, knapsacks: 4, hidden: 83 },
    Architecture::Scoring { features: FeatureSet::OneResource, candidates: 11, hidden: 51 },
    Architecture::Scoring { features: FeatureSet::SeveralResources, candidates: 8, hidden: 16 },
    Architecture::Scoring { features: FeatureSet::PricedResources, candidates: 8, hidden: 16 },
];

/// Weights with no zero, and the states of one episode.
fn scene(architecture: Architecture) -> (Vec<f32>, Batch) {
    let mut rng = random(5, 0);
    let weights = random_weights(architecture, 1)
        .iter()
        .map(|weight| weight + rng.random_range(-0.05..0.05))
        .collect();
    let mut batch = Batch::new(architecture);
    if let Architecture::Shallow { inputs, .. } = architecture {
        for rows in 2..9 {
            for _ in 0..rows {
                batch.write_row(&(0..inputs).map(|_| rng.random()).collect::<Vec<_>>());
            }
            batch.end_state();
        }
        return (weights, batch);
    }
    let family =
        if architecture.refusal(18, 3, 2).is_none() { Family::Parcels } else { Family::Weak };
    let mut env =
        Env::new(&Generator::new(family, 18, 3).generate(2, 0).unwrap(), Rules::default());
    while !env.is_done() {
        batch.push(&mut env);
        env.choose(batch.choices(batch.len() - 1)[0].rank);
    }
    (weights, batch)
}

/// With a `clip`, some samples lie within it and some beyond.
fn loss_and_gradient(
    weights: &[f32],
    batch: &Batch,
    device: Device,
    clip: Option<f32>,
) -> (f32, Vec<f32>) {
    let sample = |state| Sample {
        state,
        choice: state % batch.choices(state).len(),
        log_probability: [0.0, 0.6, -0.6][state % 3] - (batch.choices(state).len() as f32).ln(),
        advantage: 1.0 - 0.3 * state as f32,
        target: 0.5,
    };
    let samples: Vec<_> = (0..batch.len()).map(sample).collect();
    let network = Network::new(batch.architecture, weights, &device.open().unwrap().autodiff());
    let (loss, mut gradient) = (Loss { value_weight: 0.5, entropy_weight: 0.3, clip }, Vec::new());
    let loss = loss.gradient(&network, batch, &samples, &mut gradient, &mut Tally::default());
    (loss.unwrap(), gradient)
}

#[track_caller]
fn assert_close(a: &[f32], b: &[f32]) {
    assert!(a.len() == b.len() && a.iter().any(|&value| value != 0.0));
    for (a, b) in a.iter().zip(b) {
        assert!((a - b).abs() <= 1e-4 * (1.0 + a.abs()), "{a} and {b}");
    }
}

fn outputs_match_the_native_ones(device: Device) {
    for architecture in ARCHITECTURES {
        let (weights, batch) = scene(architecture);
        let burn = Network::new(architecture, &weights, &device.open().unwrap())
            .forward(&batch)
            .read()
            .unwrap();
        let mut scorer = Scorer::new(architecture, &weights[..], Device::Cpu, true).unwrap();
        let native = scorer.score(&batch).unwrap();
        assert_close(&native.logits, &burn.logits);
        assert_close(&native.values, &burn.values);
    }
}

#[test]
fn native_inference_matches_burn() {
    outputs_match_the_native_ones(Device::Cpu);
}

#[test]
fn each_layers_gradient_matches_finite_differences() {
    for (architecture, clip) in itertools::iproduct!(ARCHITECTURES, [None, Some(0.3)]) {
        let (weights, batch) = scene(architecture);
        let (_, gradient) = loss_and_gradient(&weights, &batch, Device::Cpu, clip);
        for layer in architecture.layers() {
            let steepest = layer
                .matrix()
                .max_by(|&a, &b| gradient[a].abs().total_cmp(&gradient[b].abs()))
                .unwrap();
            let loss_at = |shift: f32| {
                let mut shifted = weights.clone();
                shifted[steepest] += shift;
                loss_and_gradient(&shifted, &batch, Device::Cpu, clip).0
            };
            let (slope, expected) =
                ((loss_at(0.002) - loss_at(-0.002)) / 0.004, gradient[steepest]);
            assert!(
                (slope - expected).abs() < 0.1 * expected.abs() + 1e-4,
                "{}: {slope} and {expected}",
                layer.name
            );
        }
    }
}

#[cfg(any(feature = "gpu", feature = "ndarray"))]
fn device_matches_the_cpu(device: Device) {
    outputs_match_the_native_ones(device);
    for architecture in ARCHITECTURES {
        let (weights, batch) = scene(architecture);
        let gradient = |device| loss_and_gradient(&weights, &batch, device, None).1;
        assert_close(&gradient(Device::Cpu), &gradient(device));
    }
}

#[test]
#[cfg(feature = "ndarray")]
fn the_ndarray_device_matches_the_cpu() {
    device_matches_the_cpu(Device::Ndarray);
}

#[test]
#[cfg(feature = "gpu")]
fn the_gpu_device_matches_the_cpu() {
    device_matches_the_cpu(Device::Gpu);
}
