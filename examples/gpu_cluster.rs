//! Places pods on shared GPUs: a process of one's own, trained through the public interface and
//! compared with fragmentation gradient descent (FGD; Weng et al., 2023).
//!
//! `cargo run --release --example gpu_cluster -- NODES.csv PODS.csv` takes files as in Alibaba's
//! trace. Without them it runs on a small generated cluster.
//!
//! A pod takes CPU, memory, and a part of one GPU or some whole ones, on a node of a model that it
//! accepts. Pods that ask for 130% of all GPUs arrive in random order, and each is placed if it
//! fits anywhere. The figure is the percent of the GPUs allocated at the end, over ten orders.

use anyhow::{Context, Result, bail, ensure};
use itertools::{Itertools, izip};
use mkp_rl::policy::Model;
use mkp_rl::process::{Agent, Process, Rows, Status};
use mkp_rl::train::{Config, Run, Task, TrainError, train_task};
use rand::prelude::*;
use rand_pcg::Pcg64Mcg;

const CONFIG: &str = "algorithm = 'es'
    es = { pairs = 12, spread = 0.1 }
    optimizer = { learning_rate = 0.04 }
    validation = { instances = 16, every = 1_000_000 }";
/// Training plays on random parts of the cluster with this many nodes.
const TRAINING_NODES: usize = 150;
const TRAITS: usize = 14;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Node {
    model: usize,
    cpu: u32,
    memory: u32,
    /// The free thousandths of each GPU.
    gpus: [i16; 8],
}

/// It takes `part` thousandths of each of its `gpus`, and has a bit for each model that it accepts.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Pod {
    cpu: u32,
    memory: u32,
    gpus: i16,
    part: i16,
    models: u64,
}

impl Pod {
    fn size(&self) -> f32 {
        f32::from(self.gpus * self.part) / 1000.0
    }
}

impl Node {
    fn new(model: usize, cpu: u32, memory: u32, gpus: usize) -> Self {
        Self { model, cpu, memory, gpus: std::array::from_fn(|at| 1000 * i16::from(at < gpus)) }
    }

    /// What is free in all of the GPUs that have less than `limit` free.
    fn free_below(&self, limit: i16) -> f32 {
        let parts = self.gpus.map(|free| free * i16::from(free < limit));
        f32::from(parts.iter().sum::<i16>()) / 1000.0
    }

    fn free(&self) -> f32 {
        self.free_below(i16::MAX)
    }

    /// What the node becomes under each distinct way to take the pod.
    fn with(self, pod: &Pod) -> impl Iterator<Item = Self> {
        let Self { model, cpu, memory, gpus } = self;
        let fits = pod.models >> model & 1 == 1 && pod.cpu <= cpu && pod.memory <= memory;
        let is_way = move |&at: &usize| gpus[at] >= pod.part && !gpus[..at].contains(&gpus[at]);
        let ways = (0..8 * usize::from(fits)).filter(is_way);
        ways.take(if pod.gpus == 1 { 8 } else { 1 }).filter_map(move |first| {
            let mut after = Self { cpu: cpu - pod.cpu, memory: memory - pod.memory, ..self };
            let roomy = after.gpus[first..].iter_mut().filter(|free| **free >= pod.part);
            let taken = roomy.take(pod.gpus as usize).map(|free| *free -= pod.part).count();
            (taken == pod.gpus as usize).then_some(after)
        })
    }
}

struct Cluster {
    nodes: Vec<Node>,
    pods: Vec<Pod>,
    /// For each model: the commonest 95% of pods that use its GPUs, with their shares, in groups of
    /// one request of GPUs.
    common: Vec<Vec<Vec<(Pod, f32)>>>,
    /// The GPUs that a unit of CPU and of memory feeds, and how sought after each model is.
    feeds: [f32; 2],
    pressure: Vec<f32>,
}

impl Cluster {
    fn new(nodes: Vec<Node>, pods: Vec<Pod>) -> Self {
        let counts = pods.iter().map(|&pod| Pod { memory: 0, ..pod }).counts();
        let mut counts = counts.into_iter().sorted_by_key(|&(pod, n)| (!n, pod)).collect_vec();
        let mut total = 0;
        counts.retain(|(_, n)| (100 * total < 95 * pods.len()).then(|| total += n).is_some());
        counts.sort_by_key(|(pod, _)| (pod.part, pod.gpus));

        let sum = |of: fn(&Pod) -> f32| pods.iter().filter(|pod| pod.gpus > 0).map(of).sum::<f32>();
        let (demand, needs) = (sum(Pod::size), [sum(|p| p.cpu as f32), sum(|p| p.memory as f32)]);
        let supply = |models: u64| -> f32 {
            nodes.iter().filter(|node| models >> node.model & 1 == 1).map(Node::free).sum()
        };
        let (mut common, mut pressure) = (Vec::new(), Vec::new());
        for model in 0..=nodes.iter().map(|node| node.model).max().unwrap_or(0) {
            let uses = |pod: &Pod| pod.gpus > 0 && pod.models >> model & 1 == 1;
            let shares = counts.iter().map(|&(pod, count)| (pod, count as f32 / total as f32));
            let shares = shares.filter(|(pod, _)| uses(pod)).collect_vec();
            let groups = shares.chunk_by(|a, b| (a.0.part, a.0.gpus) == (b.0.part, b.0.gpus));
            common.push(groups.map(<[_]>::to_vec).collect());
            // Each pod's demand is spread over the GPUs that it accepts. An average model has 1.
            let spread = |pod: &Pod| pod.size() / supply(pod.models).max(1.0);
            let load: f32 = pods.iter().filter(|pod| uses(pod)).map(spread).sum();
            pressure.push((load * supply(!0) / demand).min(4.0));
        }
        Self { nodes, pods, common, feeds: needs.map(|need| demand / need.max(1.0)), pressure }
    }

    /// FGD's measure: the mean, over the common pods, of the free GPUs that one could not use.
    fn fragmentation(&self, node: &Node) -> f32 {
        let usable = self.common[node.model].iter().map(|group| {
            let Pod { part, gpus, .. } = group[0].0;
            if node.gpus.map(|free| i16::from(free >= part)).iter().sum::<i16>() < gpus {
                return 0.0;
            }
            let shares = group.iter().map(|(pod, share)| share * f32::from(pod.cpu <= node.cpu));
            shares.sum::<f32>() * (node.free() - node.free_below(part))
        });
        node.free() - usable.sum::<f32>()
    }

    /// What a node's leftovers are like. The policy sees how a placement changes these.
    fn traits(&self, node: &Node) -> [f32; TRAITS] {
        let (free, cpu) = (node.free(), node.cpu as f32 * self.feeds[0]);
        let unfed = |fed: f32| (free - fed).max(0.0);
        [
            3.0 * self.fragmentation(node),
            2.0 * unfed(2.5 * cpu),
            unfed(1.5 * cpu),
            unfed(cpu),
            unfed(1.5 * node.memory as f32 * self.feeds[1]),
            0.5 * free * free / (free + cpu + 0.1),
            4.0 * node.free_below(200),
            3.0 * node.free_below(320),
            2.0 * node.free_below(470),
            node.free_below(810),
            0.5 * node.free_below(1000),
            free.sqrt(),
            f32::from(free == 8.0),
            free * self.pressure[node.model],
        ]
    }

    /// The pods in a random order, topped up by random draws or cut to 130% of the nodes' GPUs.
    fn episode(&self, nodes: Vec<Node>, rng: &mut Pcg64Mcg) -> Episode<'_> {
        let gpus: f32 = nodes.iter().map(Node::free).sum();
        let (mut listed, mut left) = (self.pods.sample(rng, self.pods.len()).copied(), 1.3 * gpus);
        let mut pods = Vec::new();
        while left > 0.0 {
            pods.extend(listed.next().or_else(|| self.pods.choose(rng).copied()));
            left -= pods[pods.len() - 1].size();
        }
        pods.shuffle(rng);
        let nodes = nodes.into_iter().map(|node| (node, self.traits(&node))).collect();
        let mut episode = Episode { cluster: self, nodes, pods, ways: Vec::new(), gpus };
        episode.advance();
        episode
    }
}

#[derive(Clone)]
struct Episode<'a> {
    cluster: &'a Cluster,
    nodes: Vec<(Node, [f32; TRAITS])>,
    /// The pods to come, the next one last, and the ways to place that one.
    pods: Vec<Pod>,
    ways: Vec<(usize, Node)>,
    gpus: f32,
}

impl Episode<'_> {
    /// Turns pods away until one fits somewhere. Equal neighbours are one choice.
    fn advance(&mut self) {
        self.ways.clear();
        while let Some(pod) = self.pods.last().filter(|_| self.ways.is_empty()) {
            let nodes = self.nodes.iter().map(|(node, _)| node).enumerate();
            for (at, node) in nodes.dedup_by(|a, b| a.1 == b.1) {
                self.ways.extend(node.with(pod).map(|after| (at, after)));
            }
            self.pods.pop_if(|_| self.ways.is_empty());
        }
    }

    /// Plays by a rule that takes the first way of the least `cost` of a node before and after.
    fn play(mut self, cost: impl Fn(&Node, &Node) -> i64) -> f64 {
        let best =
            |own: &Self| own.ways.iter().position_min_by_key(|w| cost(&own.nodes[w.0].0, &w.1));
        std::iter::from_fn(|| best(&self).map(|choice| f64::from(self.choose(choice)))).sum()
    }
}

impl Process for Episode<'_> {
    fn status(&self) -> Status {
        if self.ways.is_empty() { Status::Ended } else { Status::Running }
    }

    fn describe(&mut self, rows: &mut Rows) {
        for (at, after) in &self.ways {
            let (new, old) = (self.cluster.traits(after), &self.nodes[*at].1);
            let mut row = [after.free() / 4.0 - 1.0; TRAITS + 2];
            izip!(&mut row, new, old).for_each(|(change, new, old)| *change = new - old);
            row[TRAITS] = self.pods.len() as f32 / self.gpus - 1.0;
            rows.push(&row);
        }
    }

    fn choose(&mut self, choice: usize) -> f32 {
        let (at, after) = self.ways[choice];
        self.nodes[at] = (after, self.cluster.traits(&after));
        let size = self.pods.pop().map_or(0.0, |pod| pod.size());
        self.advance();
        100.0 * size / self.gpus
    }
}

impl Task for Cluster {
    fn name(&self) -> &str {
        "gpu-cluster"
    }

    fn width(&self) -> usize {
        TRAITS + 2
    }

    fn start(&self, seed: u64) -> Result<impl Process + Clone, TrainError> {
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        Ok(self.episode(self.nodes.sample(rng, TRAINING_NODES).copied().sorted().collect(), rng))
    }
}

/// The columns of these names, for each row of a CSV file.
fn read<T: serde::de::DeserializeOwned>(path: &str, names: &str) -> Result<Vec<T>> {
    let mut reader = csv::Reader::from_path(path)?;
    let header = reader.headers()?.clone();
    let find = |name| header.iter().position(|own| own == name).context(format!("no `{name}`"));
    let columns: Vec<usize> = names.split(' ').map(find).try_collect()?;
    let pick =
        |row: csv::StringRecord| csv::StringRecord::from_iter(columns.iter().map(|&at| &row[at]));
    reader.records().map(|row| Ok(pick(row?).deserialize(None)?)).collect()
}

fn from_files(nodes: &str, pods: &str) -> Result<Cluster> {
    let nodes: Vec<(String, u32, u32, usize)> =
        read(nodes, "model cpu_milli memory_mib gpu").context(nodes.to_owned())?;
    let pods: Vec<(u32, u32, u8, u16, String)> =
        read(pods, "cpu_milli memory_mib num_gpu gpu_milli gpu_spec").context(pods.to_owned())?;
    let models = nodes.iter().map(|node| &*node.0).unique().collect_vec();
    ensure!(models.len() <= 64 && nodes.iter().all(|n| n.3 <= 8), "over 64 models or 8 GPUs");
    ensure!(pods.iter().all(|p| p.2 <= 8 && p.3 <= 1000), "a pod takes over 8 whole GPUs");
    ensure!(nodes.iter().any(|n| n.3 > 0) && pods.iter().any(|p| p.2 > 0 && p.3 > 0), "no GPUs");
    let model = |name: &str| models.iter().position(|&own| own == name);
    let pods = pods.iter().map(|&(cpu, memory, gpus, part, ref accepted)| {
        let named = accepted.split('|').filter_map(model).fold(0, |bits, model| bits | 1 << model);
        let models = if accepted.is_empty() { !0 } else { named };
        Pod { cpu, memory, gpus: gpus.into(), part: part as i16 * i16::from(gpus > 0), models }
    });
    let nodes = nodes.iter().map(|n| Node::new(model(&n.0).unwrap_or(0), n.1, n.2, n.3));
    Ok(Cluster::new(nodes.collect(), pods.collect()))
}

fn generated() -> Cluster {
    let kinds = [Node::new(0, 96, 400, 8), Node::new(1, 100, 500, 2), Node::new(2, 32, 128, 4)];
    let requests = [(0, 0), (1, 250), (1, 400), (1, 700), (1, 1000), (2, 1000)];
    let pods = itertools::iproduct!(requests, [4, 8, 12, 16], [!0, !0, !0, 0b110]);
    let pod = |((gpus, part), cpu, models)| Pod { cpu, memory: 3 * cpu, gpus, part, models };
    Cluster::new(kinds.repeat(15), pods.map(pod).collect())
}

fn main() -> Result<()> {
    let (cluster, budget) = match &std::env::args().skip(1).collect_vec()[..] {
        [] => (generated(), "budget.seconds=5"),
        [nodes, pods] => (from_files(nodes, pods)?, "budget.seconds=50"),
        _ => bail!("usage: gpu_cluster [NODES.csv PODS.csv]"),
    };
    let folder = tempfile::tempdir()?;
    train_task(&cluster, &Config::from_toml(CONFIG, &[budget])?, &Run::new(folder.path()))?;
    let mut agent = Agent::new(&Model::load(folder.path())?);

    // FGD rounds a sigmoid of the fall in fragmentation to 100 steps, so near ties go to the first.
    let rise = |old: &Node, new: &Node| cluster.fragmentation(new) - cluster.fragmentation(old);
    let most_cpu = cluster.nodes.iter().map(|node| node.cpu).fold(1, u32::max) as f32;
    let leftover = |node: &Node| node.free() / 8.0 + node.cpu as f32 / most_cpu;
    let mut totals = [0.0; 4];
    for seed in 0..10 {
        // As in the published simulator, each order of the pods has its own order of the nodes.
        let (mut nodes, rng) = (cluster.nodes.clone(), &mut Pcg64Mcg::seed_from_u64(seed));
        nodes.shuffle(rng);
        let mut start = cluster.episode(nodes, rng);
        totals[0] += start.clone().play(|_, _| 0);
        totals[1] += start.clone().play(|_, new| (1e6 * leftover(new)) as i64);
        totals[2] += start.clone().play(|old, new| -(100.0 / (1.0 + rise(old, new).exp())) as i64);
        totals[3] += agent.play(&mut start)?;
    }
    for (name, total) in izip!(["first-fit", "best-fit", "fgd", "learnt"], totals) {
        println!("{name:10} {:.2}", total / 10.0);
    }
    Ok(())
}
