//! In a whole solve, other searches find most optima first and would hide a false bound. Here
//! pricing and column generation work alone.

use itertools::Itertools;
use proptest::collection::vec;
use proptest::prelude::*;

use super::pricing::{Pricer, Query, Sampler, Table};
use super::relaxation::{PatternRelaxation, Progress};
use super::rows::Rows;
use super::*;
use crate::problem::{Family, Generator, Instance, Resource, Solution, check};
use crate::solvers::brute_force::{Tiny, seeded, tiny};
use crate::solvers::engine::{Incumbent, Meter, Search, Step};
use crate::solvers::lp::prices;
use crate::solvers::reduce::Reduced;
use crate::solvers::{Context, Options, bounds};

fn meter() -> Meter {
    Meter::new(Context::start(&Options::default()).budget)
}

/// Dense weights, or two classes of items, or with two resources as rules make them: mostly zeros.
fn shaped() -> impl Strategy<Value = Tiny> {
    (prop_oneof![tiny(9, 2), tiny(9, 3), tiny(8, 5)], 0..4).prop_map(|(mut tiny, shape)| {
        for (weights, capacities) in tiny.resources.iter_mut().take(2) {
            if shape == 0 {
                weights.iter_mut().for_each(|weight| *weight = i64::from(*weight % 3 == 0));
                capacities.iter_mut().for_each(|capacity| *capacity %= 2);
            } else if shape == 1 {
                weights.iter_mut().enumerate().for_each(|(item, w)| *w = 2 + (item / 7) as i64);
                capacities.iter_mut().for_each(|capacity| *capacity = 2 + *capacity % 7);
            }
        }
        tiny
    })
}

/// The instance as the searches get it, and its optimum, unless nothing is left of it.
fn reduced(tiny: &Tiny) -> Option<(Instance, i64)> {
    let resources = tiny.resources.iter().cloned().map(|(w, c)| Resource::new("", w, c));
    let original = Instance::with_resources(tiny.profits.clone(), resources.collect()).unwrap();
    let reduced = Reduced::new(&original);
    let optimum = reduced.reduced_profit(tiny.optimum());
    (optimum > 0).then_some((reduced.instance, optimum))
}

fn model(instance: &Instance) -> Rc<SparseModel<'_>> {
    Rc::new(SparseModel::new(instance, &prices::pooled(instance, &mut meter()).rates))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn pricing_finds_the_best_pattern_or_bounds_it(
        tiny in shaped(),
        values in vec(-5..1000_i64, 9),
        effort in prop::sample::select(vec![0, 400, u64::MAX]),
    ) {
        let Some((instance, _)) = reduced(&tiny) else { return Ok(()) };
        let (model, items) = (model(&instance), 0..instance.item_count());
        let fits = |items: &[usize]| model.rooms(0, items).iter().all(|&room| room >= 0);
        let value = |items: &[usize]| items.iter().map(|&item| values[item]).sum::<i64>();
        let best = items.clone().powerset().filter(|set| fits(set)).map(|set| value(&set)).max();

        let (mut pricer, rooms) = (Pricer::new(&model), model.rooms(0, &[]));
        pricer.load(items.map(|item| (item, values[item])), &mut meter()).unwrap();
        let query = Query { count: 2, passes: &[3, 0], ..Query::new(&rooms, 0, effort) };
        let plain = pricer.best(query, &[], &mut meter()).unwrap();
        let tabled = Table::new(&model, 1 << 30)
            .map(|mut table| pricer.best_by_table(query, &mut table, &mut meter()).unwrap());
        for priced in tabled.into_iter().chain([plain]) {
            prop_assert!(Some(priced.bound) >= best);
            for pattern in &priced.patterns {
                prop_assert!(fits(&pattern.items) && value(&pattern.items) == pattern.value);
            }
            if effort == u64::MAX {
                prop_assert_eq!(Some(priced.bound), best);
                prop_assert_eq!(Some(priced.patterns.first().map_or(0, |p| p.value)), best);
            }
        }
    }

    #[test]
    fn every_round_gives_a_bound(
        tiny in shaped(),
        effort in prop::sample::select(vec![0, 400, 1 << 20]),
    ) {
        let Some((instance, optimum)) = reduced(&tiny) else { return Ok(()) };
        let (model, mut rng, mut meter) = (model(&instance), random(0, 0), meter());
        let (mut pricer, mut table) = (Pricer::new(&model), Table::new(&model, 1 << 30));
        let classes = Rows::by_class(&model, [0, 1]);
        let rows = classes.unwrap_or_else(|| Rows::by_item(&model, &model.charges));
        let mut relaxation = PatternRelaxation::new(&model, rows, 1e-4);
        relaxation.effort = effort;
        for _ in 0..150 {
            match relaxation.step(&mut pricer, table.as_mut(), &mut rng, &mut meter).unwrap() {
                Progress::Working => {}
                Progress::Bound(bound) => prop_assert!(bound >= optimum),
                Progress::Settled => relaxation.certify(effort),
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn each_search_offers_feasible_packings_at_their_true_profit(tiny in shaped(), dives: bool, learnt: bool) {
        let Some((instance, optimum)) = reduced(&tiny) else { return Ok(()) };
        let (model, mut rng, mut meter) = (model(&instance), random(0, 0), meter());
        let guide = Guide::shared();
        let incumbent = Incumbent::new(Solution::empty(instance.item_count()), 0, |_, _| {});
        incumbent.tighten(bounds::linear(&instance));
        let mut bounding = Bounding::new(&model, &guide, 1 << 30).unwrap();
        let mut diving = Diving::new(&model, &guide);
        if dives {
            for _ in 0..200 {
                bounding.step(&incumbent, &mut rng, &mut meter).unwrap();
                diving.step(&incumbent, &mut rng, &mut meter).unwrap();
            }
        } else {
            let weights = learnt.then(Weights::shipped);
            let mut rebuilding = Rebuilding::new(&model, &guide, weights);
            rebuilding.step(&incumbent, &mut rng, &mut meter).unwrap();
            prop_assert!(incumbent.profit() > 0);
        }
        prop_assert_eq!(check(&instance, &incumbent.solution()), Ok(incumbent.profit()));
        prop_assert!(incumbent.bound() >= optimum);
    }
}

/// On the tiny instances above, the program is often too degenerate for a dive to pack anything.
#[test]
fn dives_alone_come_close_to_the_bound() {
    let generator = Generator::new(Family::Vectors, 24, 4).with_resources(3);
    for index in 0..4 {
        let instance = Reduced::new(&generator.generate(0, index).unwrap()).instance;
        let (model, mut rng, mut meter) = (model(&instance), random(0, 0), meter());
        let incumbent = Incumbent::new(Solution::empty(instance.item_count()), 0, |_, _| {});
        incumbent.tighten(bounds::linear(&instance));
        let guide = Guide::shared();
        let mut bounding = Bounding::new(&model, &guide, 1 << 30).unwrap();
        while bounding.step(&incumbent, &mut rng, &mut meter).unwrap() == Step::Worked {}
        let mut diving = Diving::new(&model, &guide);
        for _ in 0..500 {
            assert_eq!(diving.step(&incumbent, &mut rng, &mut meter), Ok(Step::Worked));
        }
        assert_eq!(check(&instance, &incumbent.solution()), Ok(incumbent.profit()));
        assert!(incumbent.profit() as f64 > 0.9 * incumbent.bound() as f64, "instance {index}");
    }
}

/// So many items fill several blocks of the bit sets. No three fit together, so all patterns can be
/// listed.
#[test]
fn pricing_finds_the_best_pair_among_many_items() {
    const ITEMS: usize = 600;
    let mut rng = random(0, 0);
    let mut resource = |capacity: i64| {
        let weights = (0..ITEMS).map(|_| rng.random_range(capacity / 3 + 1..capacity)).collect();
        Resource::new("", weights, vec![capacity; 2])
    };
    let resources = vec![resource(9), resource(12), resource(100_000)];
    let instance = Instance::with_resources(vec![1; ITEMS], resources).unwrap();
    let model = Rc::new(SparseModel::new(&instance, &[0.1, 0.1, 1e-5]));
    let (mut pricer, rooms) = (Pricer::new(&model), model.rooms(0, &[]));
    let mut table = Table::new(&model, 1 << 30).unwrap();
    let fits = |pair: &[usize; 2]| model.rooms(0, pair).iter().all(|&room| room >= 0);
    let pairs = (0..ITEMS).array_combinations().filter(fits).collect_vec();
    for _ in 0..5 {
        // Dear items seldom fit together, so the best pair lies deep in the order.
        let value = |charge: &f64| (1e6 * charge.powf(1.2)) as i64 + rng.random_range(0..20_000);
        let values = model.charges.iter().map(value).collect_vec();
        let sums = pairs.iter().map(|&[a, b]| values[a] + values[b]);
        let best = sums.chain(values.iter().copied()).max().unwrap();
        pricer.load(values.into_iter().enumerate(), &mut meter()).unwrap();
        let query = Query::new(&rooms, 0, u64::MAX);
        assert_eq!(pricer.best(query, &[], &mut meter()).unwrap().bound, best);
        assert_eq!(pricer.best_by_table(query, &mut table, &mut meter()).unwrap().bound, best);
        assert!(
            pricer.best(Query { effort: 30_000, ..query }, &[], &mut meter()).unwrap().bound
                >= best
        );
    }
}

/// No four items fit together, so all patterns can be listed.
#[test]
fn the_sampler_takes_the_best_pattern_of_three_items_time_after_time() {
    const ITEMS: usize = 100;
    let mut rng = random(0, 0);
    let mut resource = |capacity: i64| {
        let weights = (0..ITEMS).map(|_| rng.random_range(capacity / 4 + 1..capacity / 2));
        Resource::new("", weights.collect(), vec![capacity; 2])
    };
    let resources = vec![resource(40), resource(1000), resource(100_000)];
    let instance = Instance::with_resources(vec![1; ITEMS], resources).unwrap();
    let model = SparseModel::new(&instance, &[0.025, 1e-3, 1e-5]);
    let values =
        model.charges.iter().map(|charge| charge * rng.random_range(0.98..1.02)).collect_vec();
    let value = |items: &[usize]| items.iter().map(|&item| values[item]).sum::<f64>();
    let fits = |items: &[usize]| model.rooms(0, items).iter().all(|&room| room >= 0);

    let mut left = (0..ITEMS).collect_vec();
    let mut sampler = Sampler::new(&model, &left, &values);
    for _ in 0..3 {
        let triples = left.iter().copied().array_combinations::<3>().filter(|items| fits(items));
        let best = triples.max_by(|a, b| value(a).total_cmp(&value(b))).unwrap();
        let taken = sampler.take(&model.rooms(0, &[]), &[], 2_000_000, &mut rng, &mut meter());
        assert_eq!(taken.unwrap().into_iter().sorted().collect_vec(), best);
        left.retain(|item| !best.contains(item));
    }
}
