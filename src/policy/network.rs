//! The networks in Burn.

use burn::module::{Param, ParamId};
use burn::nn::Linear;
use burn::tensor::activation::{log_sigmoid, relu};
use burn::tensor::{Device, IndexingUpdateOp, Int, Tensor, TensorData};

use super::DeviceError;
use super::architecture::Architecture;
use super::batch::{Batch, Scores};

/// A copy of the weights on a device. On an autodiff device it tracks their gradients.
pub(crate) struct Network {
    layers: Vec<Linear>,
    device: Device,
}

/// The actor's and the critic's outputs for a batch, still on the device.
pub(crate) struct Outputs {
    logits: Tensor<2>,
    values: Tensor<2>,
}

impl Network {
    pub fn new(architecture: Architecture, weights: &[f32], device: &Device) -> Self {
        let layers = architecture.layers().into_iter().map(|layer| Linear {
            weight: parameter(&weights[layer.matrix()], [layer.inputs, layer.outputs], device),
            bias: Some(parameter(&weights[layer.bias()], [layer.outputs], device)),
        });
        Self { layers: layers.collect(), device: device.clone() }
    }

    pub fn forward(&self, batch: &Batch) -> Outputs {
        match batch.architecture {
            Architecture::Paper { .. } => self.paper(batch),
            Architecture::Scoring { .. } => self.scoring(batch),
            Architecture::Shallow { .. } => self.shallow(batch),
        }
    }

    fn paper(&self, batch: &Batch) -> Outputs {
        let [convolution, hidden, actor, critic] = &self.layers[..] else {
            unreachable!("the paper's layers")
        };
        // A convolution whose stride equals its width is a linear layer over the pairs.
        let pairs = floats(batch.inputs.clone(), [batch.inputs.len() / 2, 2], &self.device);
        let convolved =
            convolution.forward(pairs).reshape([batch.len(), batch.architecture.input_width() / 2]);
        let units = relu(hidden.forward(convolved));
        Outputs { logits: log_sigmoid(actor.forward(units.clone())), values: critic.forward(units) }
    }

    fn scoring(&self, batch: &Batch) -> Outputs {
        let [embed, context, hidden, actor, appraise, critic] = &self.layers[..] else {
            unreachable!("the scoring layers")
        };
        let embedded = relu(embed.forward(self.rows(batch)));
        let (mean, owners) = self.average(batch, embedded.clone());
        let units =
            relu(hidden.forward(embedded) + context.forward(mean.clone()).select(0, owners));
        Outputs {
            logits: actor.forward(units),
            values: critic.forward(relu(appraise.forward(mean))),
        }
    }

    fn shallow(&self, batch: &Batch) -> Outputs {
        let [direct, hidden, actor, appraise, critic] = &self.layers[..] else {
            unreachable!("the shallow layers")
        };
        let rows = self.rows(batch);
        let units = relu(hidden.forward(rows.clone()));
        let (mean, _) = self.average(batch, units.clone());
        Outputs {
            logits: actor.forward(units) + direct.forward(rows),
            values: critic.forward(relu(appraise.forward(mean))),
        }
    }

    fn rows(&self, batch: &Batch) -> Tensor<2> {
        let width = batch.architecture.input_width();
        floats(batch.inputs.clone(), [batch.inputs.len() / width, width], &self.device)
    }

    /// Each state's mean row, and each row's state. States differ in their number of rows, and
    /// none is padded.
    fn average(&self, batch: &Batch, values: Tensor<2>) -> (Tensor<2>, Tensor<1, Int>) {
        let (states, [rows, width]) = (batch.len(), values.dims());
        let count = |state: usize| batch.choices(state).len();
        let owners = (0..states).flat_map(|state| std::iter::repeat_n(state as i32, count(state)));
        let owners =
            Tensor::<1, Int>::from_data(TensorData::new(owners.collect(), [rows]), &self.device);
        let shares = (0..states).map(|state| 1.0 / count(state) as f32).collect();
        let sums = Tensor::zeros([states, width], &self.device).select_assign(
            0,
            owners.clone(),
            values,
            IndexingUpdateOp::Add,
        );
        (sums * floats(shares, [states, 1], &self.device), owners)
    }

    /// Replaces `gradient` with that of a loss with these `slopes` at the outputs. It is laid out
    /// like the weights.
    pub fn backward(
        &self,
        outputs: Outputs,
        slopes: Scores,
        gradient: &mut Vec<f32>,
    ) -> Result<(), DeviceError> {
        let weigh = |output: Tensor<2>, slopes| {
            (floats(slopes, output.dims(), &self.device) * output).sum()
        };
        let mut gradients = (weigh(outputs.logits, slopes.logits)
            + weigh(outputs.values, slopes.values))
        .backward();
        gradient.clear();
        let missing = || DeviceError::Backend("a layer got no gradient".into());
        for layer in &self.layers {
            append(layer.weight.val().grad_remove(&mut gradients).ok_or_else(missing)?, gradient)?;
            let bias = layer.bias.as_ref().and_then(|bias| bias.val().grad_remove(&mut gradients));
            append(bias.ok_or_else(missing)?, gradient)?;
        }
        Ok(())
    }
}

impl Outputs {
    pub fn read(&self) -> Result<Scores, DeviceError> {
        let mut scores = Scores::default();
        append(self.logits.clone(), &mut scores.logits)?;
        append(self.values.clone(), &mut scores.values)?;
        Ok(scores)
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

fn floats<const D: usize>(values: Vec<f32>, shape: [usize; D], device: &Device) -> Tensor<D> {
    Tensor::from_data(TensorData::new(values, shape), device)
}

fn append<const D: usize>(tensor: Tensor<D>, out: &mut Vec<f32>) -> Result<(), DeviceError> {
    let data = tensor.try_into_data().map_err(|error| DeviceError::Backend(error.to_string()))?;
    out.extend_from_slice(
        data.as_slice().map_err(|error| DeviceError::Backend(error.to_string()))?,
    );
    Ok(())
}
