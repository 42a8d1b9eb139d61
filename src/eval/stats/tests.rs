//! The expected values are those of SciPy 1.17.

use super::*;

const HIGH: [f64; 7] = [19.1, 22.4, 16.3, 29.9, 24.2, 21.0, 27.5];
const LOW: [f64; 7] = [20.6, 11.2, 17.8, 12.5, 15.0, 21.3, 14.1];
const TIED_HIGH: [f64; 16] = [3., 5., 5., 4., 6., 5., 7., 4., 5., 6., 6., 5., 8., 4., 5., 7.];
const TIED_LOW: [f64; 16] = [4., 4., 3., 5., 2., 5., 4., 3., 6., 4., 3., 5., 4., 4., 6., 2.];

#[track_caller]
fn assert_close<const N: usize>(actual: [f64; N], expected: [f64; N]) {
    let close = actual.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-8 * b.abs());
    assert!(close, "{actual:?} is not {expected:?}");
}

#[track_caller]
fn assert_test(test: Option<Test>, statistic: f64, p: f64) {
    assert_close(test.map(|test| [test.statistic, test.p]).unwrap(), [statistic, p]);
}

fn differences(first: &[f64], second: &[f64]) -> Vec<f64> {
    first.iter().zip(second).map(|(a, b)| a - b).collect()
}

#[test]
fn a_sample_is_described() {
    let sample = Sample::of(&HIGH).unwrap();
    assert_close([sample.mean, sample.deviation.unwrap()], [22.9142857143, 4.72067388248]);
    assert_close(sample.quartiles, [20.05, 22.4, 25.85]);
    assert_close(sample.interval.unwrap(), [18.5483905449, 27.2801808837]);
    assert!(Sample::of(&[1.0]).unwrap().interval.is_none() && Sample::of(&[]).is_none());
}

#[test]
fn small_samples_get_exact_rank_tests() {
    assert_test(welch(&HIGH, &LOW), 2.94949396906, 0.0125436997431);
    assert_test(mann_whitney(&HIGH, &LOW), 43.0, 0.0174825174825);
    assert_test(paired_t(&differences(&HIGH, &LOW)), 2.30792233448, 0.0604406418388);
    assert_test(wilcoxon(&differences(&HIGH, &LOW)), 6.0, 0.203125);
}

#[test]
fn samples_may_differ_in_size() {
    assert_test(welch(&HIGH[..3], &LOW), 1.38704768937, 0.224106010061);
    assert_test(mann_whitney(&HIGH[..3], &LOW), 16.0, 0.266666666667);
    assert_close([cohens_d(&HIGH[..3], &LOW).unwrap()], [0.85779767824]);
}

#[test]
fn ties_and_zero_differences_are_corrected_for() {
    let differences = differences(&TIED_HIGH, &TIED_LOW);
    assert_test(mann_whitney(&TIED_HIGH, &TIED_LOW), 195.5, 0.00958207433054);
    assert_test(wilcoxon(&differences), 14.0, 0.0259214631866);
    assert_test(wilcoxon(&differences[..10]), 9.0, 0.1171875);
}

#[test]
fn one_sample_may_be_constant() {
    assert_test(welch(&TIED_HIGH, &[5.0; 16]), 0.959883285288, 0.352332087321);
    assert_test(mann_whitney(&TIED_HIGH, &[5.0; 16]), 144.0, 0.476652767939);
}

#[test]
fn constants_differ_for_certain_or_not_at_all() {
    // Thirty tenths do not sum to 3 in floating point.
    let (low, high) = ([0.1; 30], [0.3; 30]);
    assert_eq!(Sample::of(&low).unwrap().deviation, Some(0.0));
    assert_eq!(welch(&low, &high).map(|t| (t.statistic, t.p)), Some((f64::NEG_INFINITY, 0.0)));
    assert_test(mann_whitney(&low, &high), 0.0, 1.68529819489e-14);
    assert_test(mann_whitney(&low, &low), 450.0, 1.0);
    assert!(welch(&low, &low).is_none() && cohens_d(&low, &low).is_none());
    assert!(paired_t(&[0.0; 30]).is_none() && wilcoxon(&[0.0; 30]).is_none());
}

#[test]
fn bonferroni_multiplies_up_to_one() {
    assert_eq!([3, 5].map(|count| Test::new(0.0, 0.25).among(count).p_adjusted), [0.75, 1.0]);
}
