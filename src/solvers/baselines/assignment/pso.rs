//! The particle swarm of Rizqa et al. (2025, Algorithm 1 and Table 3).
//!
//! A particle's position is an assignment vector. It moves by a real velocity, is rounded to the
//! nearest knapsack, and is worth what its repair keeps, in O(n + m).
//!
//! The paper's listing keeps the lesser fitness; we maximise. It also moves the particle to its
//! repaired vector, which keeps the swarm from closing in: on parcels it then never beats its first
//! positions. So we repair a copy, unless [`Pso::move_to_repair`] is set.

use multiversion::multiversion;
use rand::{Rng, RngExt};
use serde::{Deserialize, Serialize};

use super::encoding::{Encoding, OUT, Place, Repair};
use crate::problem::{Instance, Random, random};
use crate::solvers::baselines::parameter::require;
use crate::solvers::baselines::run::Run;
use crate::solvers::{Context, Found, SolveError, Solver};

/// A velocity below this is set to zero before it becomes subnormal, which is slow.
const AT_REST: f32 = 1e-6;

/// Particle swarm optimisation over assignment vectors. An iteration moves every particle once;
/// the first one places them.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Pso {
    /// The size of the swarm.
    pub particles: usize,
    /// The share of its velocity that a particle keeps.
    pub inertia: f64,
    /// The pull towards the particle's own best position.
    pub cognitive: f64,
    /// The pull towards the swarm's best position.
    pub social: f64,
    /// Which items leave an overloaded knapsack.
    pub repair: Repair,
    /// Whether a particle moves to its repaired vector, as in the paper's listing.
    pub move_to_repair: bool,
}

impl Default for Pso {
    fn default() -> Self {
        Self {
            particles: 50,
            inertia: 0.7,
            cognitive: 1.4,
            social: 1.4,
            repair: Repair::LeastProfit,
            move_to_repair: false,
        }
    }
}

impl Solver for Pso {
    fn name(&self) -> &str {
        "pso"
    }

    fn search(&self, instance: &Instance, context: &Context) -> Result<Found, SolveError> {
        SolveError::require_plain(self.name(), instance)?;
        require(self, "particles", self.particles, 1..=1_000_000)?;
        require(self, "inertia", self.inertia, 0.0..=1.0)?;
        require(self, "cognitive", self.cognitive, 0.0..=100.0)?;
        require(self, "social", self.social, 0.0..=100.0)?;
        let mut encoding = Encoding::new(instance, self.repair);
        let (items, last) = (encoding.len(), encoding.last_place());
        let steps = 4 * self.particles * (items + last as usize);
        let mut run = Run::start(instance, context, 1_000, steps);
        let size =
            run.population(self.particles, items * (2 * size_of::<Place>() + size_of::<f32>()));
        let mut rng = random(context.seed, 0);
        let mut swarm: Vec<Particle> = Vec::new();
        let mut leader = vec![OUT; items];
        let mut repaired = vec![OUT; items];
        let mut noise = vec![0_u64; items.div_ceil(2)];
        while run.proceed() {
            for index in 0..size {
                if let Some(particle) = swarm.get_mut(index) {
                    noise.fill_with(|| rng.next_u64());
                    fly(self, particle, &leader, bytemuck::cast_slice(&noise), last);
                } else {
                    swarm.push(Particle::new(items, last, &mut rng));
                }
                let particle = &mut swarm[index];
                repaired.copy_from_slice(&particle.position);
                let profit = encoding.repair(&mut repaired);
                if self.move_to_repair {
                    particle.position.copy_from_slice(&repaired);
                }
                particle.remember(profit);
                if run.improves(profit) {
                    leader.copy_from_slice(&particle.position);
                }
                if context.budget.expired() {
                    break;
                }
            }
        }
        encoding.repair(&mut leader);
        Ok(run.finish(encoding.decode(&leader)))
    }
}

struct Particle {
    position: Vec<Place>,
    velocity: Vec<f32>,
    best: Vec<Place>,
    best_profit: i64,
}

impl Particle {
    fn new(items: usize, last: Place, rng: &mut Random) -> Self {
        let position: Vec<_> = (0..items).map(|_| rng.random_range(OUT..=last)).collect();
        let velocity = position.iter().map(|_| rng.random_range(-1.0..=1.0)).collect();
        Self { best: position.clone(), position, velocity, best_profit: -1 }
    }

    fn remember(&mut self, profit: i64) {
        if profit > self.best_profit {
            self.best_profit = profit;
            self.best.copy_from_slice(&self.position);
        }
    }
}

/// Equations 3 and 4. Each word of `noise` gives an item's two random factors.
#[multiversion(targets("x86_64+avx2"))]
fn fly(settings: &Pso, particle: &mut Particle, leader: &[Place], noise: &[u32], last: Place) {
    /// Floats from here to twice as much are whole numbers, so adding it rounds.
    const WHOLE: f32 = (1 << 23) as f32;
    let real = |amount: u32| amount as i32 as f32;
    let inertia = settings.inertia as f32;
    let [cognitive, social] =
        [settings.cognitive, settings.social].map(|pull| pull as f32 / 65536.0);
    let state = particle.position.iter_mut().zip(&mut particle.velocity);
    let guides = particle.best.iter().zip(leader).zip(noise);
    for ((place, velocity), ((&own, &common), &noise)) in state.zip(guides) {
        let here = real(*place);
        let speed = inertia * *velocity
            + cognitive * real(noise & 0xFFFF) * (real(own) - here)
            + social * real(noise >> 16) * (real(common) - here);
        *velocity = if speed.abs() < AT_REST { 0.0 } else { speed };
        *place = ((here + speed).max(0.0).min(real(last)) + WHOLE).to_bits() - WHOLE.to_bits();
    }
}
