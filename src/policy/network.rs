//! The two networks in Burn.

use burn::module::{Param, ParamId};
use burn::nn::Linear;
use burn::tensor::activation::{log_sigmoid, relu};
use burn::tensor::{Device, Gradients, IndexingUpdateOp, Int, Tensor, TensorData};

use super::DeviceError;
use super::architecture::Architecture;
use super::batch::{Batch, Scores};

/// A copy of the weights on a device. On an autodiff device it tracks their gradients.
pub(crate) struct Network {
    layers: Vec<Linear>,
    pub device: Device,
}

impl Network {
    pub fn new(architecture: Architecture, weights: &[f32], device: &Device) -> Self {
        let layers = architecture.layers().into_iter().map(|layer| Linear {
            weight: parameter(&weights[layer.matrix()], [layer.inputs, layer.outputs], device),
            bias: Some(parameter(&weights[layer.bias()], [layer.outputs], device)),
        });
        Self { layers: layers.collect(), device: device.clone() }
    }

    /// The logits of all states, one after another, and the critic's output for each state.
    pub fn forward(&self, batch: &Batch) -> (Tensor<1>, Tensor<1>) {
        let (logits, values) = match batch.architecture {
            Architecture::Paper { .. } => self.paper(batch),
            Architecture::Scoring { .. } => self.scoring(batch),
        };
        (logits.flatten(0, 1), values.flatten(0, 1))
    }

    fn paper(&self, batch: &Batch) -> (Tensor<2>, Tensor<2>) {
        let [convolution, hidden, actor, critic] = &self.layers[..] else {
            unreachable!("the paper's layers")
        };
        // A convolution whose stride equals its width is a linear layer over the pairs.
        let pairs = floats(batch.inputs.clone(), [batch.inputs.len() / 2, 2], &self.device);
        let convolved =
            convolution.forward(pairs).reshape([batch.len(), batch.architecture.input_width() / 2]);
        let units = relu(hidden.forward(convolved));
        (log_sigmoid(actor.forward(units.clone())), critic.forward(units))
    }

    fn scoring(&self, batch: &Batch) -> (Tensor<2>, Tensor<2>) {
        let [embed, context, hidden, actor, appraise, critic] = &self.layers[..] else {
            unreachable!("the scoring layers")
        };
        let (states, width) = (batch.len(), batch.architecture.input_width());
        let count = |state: usize| batch.choices(state).len();
        let owners = (0..states).flat_map(|state| std::iter::repeat_n(state, count(state)));
        let owners = indices(owners, &self.device);
        let shares = (0..states).map(|state| 1.0 / count(state) as f32).collect();

        let rows = floats(batch.inputs.clone(), [batch.inputs.len() / width, width], &self.device);
        let embedded = relu(embed.forward(rows));
        let sums = Tensor::zeros([states, embedded.dims()[1]], &self.device).select_assign(
            0,
            owners.clone(),
            embedded.clone(),
            IndexingUpdateOp::Add,
        );
        let mean = sums * floats(shares, [states, 1], &self.device);
        let units =
            relu(hidden.forward(embedded) + context.forward(mean.clone()).select(0, owners));
        (actor.forward(units), critic.forward(relu(appraise.forward(mean))))
    }

    pub fn scores(&self, batch: &Batch) -> Result<Scores, DeviceError> {
        let (logits, values) = self.forward(batch);
        let mut scores = Scores::default();
        read(logits, &mut scores.logits)?;
        read(values, &mut scores.values)?;
        Ok(scores)
    }

    /// Replaces `flat` with the gradient, laid out like the weights.
    pub fn gradient(
        &self,
        mut gradients: Gradients,
        flat: &mut Vec<f32>,
    ) -> Result<(), DeviceError> {
        flat.clear();
        let missing = || DeviceError::Backend("a layer got no gradient".into());
        for layer in &self.layers {
            read(layer.weight.val().grad_remove(&mut gradients).ok_or_else(missing)?, flat)?;
            let bias = layer.bias.as_ref().and_then(|bias| bias.val().grad_remove(&mut gradients));
            read(bias.ok_or_else(missing)?, flat)?;
        }
        Ok(())
    }
}

fn parameter<const D: usize>(
    values: &[f32],
    shape: [usize; D],
    device: &Device,
) -> Param<Tensor<D>> {
    let tensor = floats(values.to_vec(), shape, device);
    // Nothing looks a parameter up by its id, and a fresh one would ask the system for entropy.
    Param::initialized(
        ParamId::from(0),
        if device.is_autodiff() { tensor.require_grad() } else { tensor },
    )
}

pub(crate) fn floats<const D: usize>(
    values: Vec<f32>,
    shape: [usize; D],
    device: &Device,
) -> Tensor<D> {
    Tensor::from_data(TensorData::new(values, shape), device)
}

pub(crate) fn indices(values: impl Iterator<Item = usize>, device: &Device) -> Tensor<1, Int> {
    let values: Vec<i32> = values.map(|value| value as i32).collect();
    let shape = [values.len()];
    Tensor::from_data(TensorData::new(values, shape), device)
}

/// Appends a tensor's values.
pub(crate) fn read<const D: usize>(
    tensor: Tensor<D>,
    out: &mut Vec<f32>,
) -> Result<(), DeviceError> {
    let data = tensor.try_into_data().map_err(|error| DeviceError::Backend(error.to_string()))?;
    out.extend_from_slice(
        data.as_slice().map_err(|error| DeviceError::Backend(error.to_string()))?,
    );
    Ok(())
}
