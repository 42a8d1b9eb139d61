//! The networks as ONNX graphs. They are written directly, so an export needs no Burn.

mod proto;

use prost::Message;
use proto::{Dimension, Graph, Node, Tensor, ValueInfo};

use super::Model;
use super::architecture::Architecture;
use super::file::{Extra, Header, to_bytes};

const IR_VERSION: i64 = 8;
const OPSET: i64 = 17;

pub(super) fn encode(model: &Model) -> Vec<u8> {
    let mut graph = Graph { name: "policy".into(), ..Graph::default() };
    for (name, shape, range) in model.architecture.layers().iter().flat_map(|layer| layer.tensors())
    {
        let dims = shape.iter().map(|&size| size as i64).collect();
        let raw_data = to_bytes(&model.weights[range]);
        graph.initializer.push(Tensor { dims, data_type: proto::FLOAT, name, raw_data });
    }
    let width = model.architecture.input_width();
    match model.architecture {
        Architecture::Paper { items, .. } => paper(&mut graph, width, items),
        Architecture::Scoring { .. } => scored(&mut graph, width, "embed", scoring),
        Architecture::Shallow { .. } => scored(&mut graph, width, "hidden", shallow),
    }
    let (key, value) = Header::new(model, &Extra::default()).entry();
    let file = proto::Model {
        ir_version: IR_VERSION,
        producer_name: env!("CARGO_PKG_NAME").into(),
        graph: Some(graph),
        opset_import: vec![proto::OperatorSet { version: OPSET }],
        metadata_props: vec![proto::Property { key, value }],
    };
    file.encode_to_vec()
}

fn paper(graph: &mut Graph, width: usize, items: usize) {
    graph.input.push(value_info("state", &[dynamic("batch"), fixed(width)]));
    let pairs = graph.shaped("Reshape", "state", &[0, -1, 2]);
    let convolved = graph.linear("convolution", &pairs);
    let convolved = graph.shaped("Squeeze", &convolved, &[2]);
    let units = graph.linear("hidden", &convolved);
    let units = graph.apply("Relu", &[&units]);
    let scores = graph.linear("actor", &units);
    let logits =
        ["Neg", "Softplus", "Neg"].iter().fold(scores, |last, op| graph.apply(op, &[&last]));
    graph.export("logits", &logits, &[dynamic("batch"), fixed(items)]);
    let value = graph.linear("critic", &units);
    let value = graph.shaped("Squeeze", &value, &[1]);
    graph.export("value", &value, &[dynamic("batch")]);
}

/// The logits of the scoring network, from its embedded rows and their mean.
fn scoring(graph: &mut Graph, embedded: &str, mean: &str) -> String {
    let (own, shared) = (graph.linear("hidden", embedded), graph.linear("context", mean));
    let units = graph.apply("Add", &[&own, &shared]);
    let units = graph.apply("Relu", &[&units]);
    graph.linear("actor", &units)
}

fn shallow(graph: &mut Graph, units: &str, _mean: &str) -> String {
    let (learnt, direct) = (graph.linear("actor", units), graph.linear("direct", "features"));
    graph.apply("Add", &[&learnt, &direct])
}

/// A network with a row for each choice, which starts with the layer `first`.
fn scored(
    graph: &mut Graph,
    width: usize,
    first: &str,
    actor: fn(&mut Graph, &str, &str) -> String,
) {
    let (batch, candidates) = (dynamic("batch"), dynamic("candidates"));
    graph.input.push(value_info("features", &[batch.clone(), candidates.clone(), fixed(width)]));
    graph.input.push(value_info("mask", &[batch.clone(), candidates.clone()]));
    let embedded = graph.linear(first, "features");
    let embedded = graph.apply("Relu", &[&embedded]);
    let count = graph.shaped("ReduceSum", "mask", &[1]);
    let shares = graph.apply("Div", &["mask", &count]);
    let shares = graph.shaped("Unsqueeze", &shares, &[1]);
    let mean = graph.apply("MatMul", &[&shares, &embedded]);
    let logits = actor(graph, &embedded, &mean);
    let logits = graph.shaped("Squeeze", &logits, &[2]);
    // The logarithm of the mask sends the logits of padding to minus infinity.
    let exclusion = graph.apply("Log", &["mask"]);
    let logits = graph.apply("Add", &[&logits, &exclusion]);
    graph.export("logits", &logits, &[batch.clone(), candidates]);
    let appraisal = graph.linear("appraise", &mean);
    let appraisal = graph.apply("Relu", &[&appraisal]);
    let value = graph.linear("critic", &appraisal);
    let value = graph.shaped("Squeeze", &value, &[1, 2]);
    graph.export("value", &value, &[batch]);
}

impl Graph {
    /// Adds a node and returns the name of its output.
    fn apply(&mut self, operator: &str, inputs: &[&str]) -> String {
        let output = format!("{operator}_{}", self.node.len());
        self.connect(operator, inputs, &output);
        output
    }

    fn connect(&mut self, operator: &str, inputs: &[&str], output: &str) {
        let input = inputs.iter().map(|&name| name.into()).collect();
        self.node.push(Node { input, output: vec![output.into()], op_type: operator.into() });
    }

    /// Adds a node whose second input is a constant shape or list of axes.
    fn shaped(&mut self, operator: &str, input: &str, values: &[i64]) -> String {
        let name = format!("constant_{}", self.initializer.len());
        self.initializer.push(Tensor {
            dims: vec![values.len() as i64],
            data_type: proto::INT64,
            name: name.clone(),
            raw_data: values.iter().flat_map(|value| value.to_le_bytes()).collect(),
        });
        self.apply(operator, &[input, &name])
    }

    fn linear(&mut self, layer: &str, input: &str) -> String {
        let product = self.apply("MatMul", &[input, &format!("{layer}.weight")]);
        self.apply("Add", &[&product, &format!("{layer}.bias")])
    }

    fn export(&mut self, name: &str, value: &str, shape: &[Dimension]) {
        self.connect("Identity", &[value], name);
        self.output.push(value_info(name, shape));
    }
}

fn value_info(name: &str, shape: &[Dimension]) -> ValueInfo {
    let shape = Some(proto::Shape { dim: shape.to_vec() });
    let tensor_type = Some(proto::TensorType { elem_type: proto::FLOAT, shape });
    ValueInfo { name: name.into(), kind: Some(proto::Type { tensor_type }) }
}

fn fixed(size: usize) -> Dimension {
    Dimension { dim_value: Some(size as i64), dim_param: None }
}

fn dynamic(name: &str) -> Dimension {
    Dimension { dim_value: None, dim_param: Some(name.into()) }
}
