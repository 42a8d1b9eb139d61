//! A linear layer on plain slices, with vector instructions chosen at run time.

use multiversion::multiversion;
use multiversion::target::target_cfg_f;

use super::architecture::Layer;

/// Appends the layer's output for each row of `input`.
#[multiversion(targets("x86_64+avx2+fma"))]
pub(super) fn dense(layer: &Layer, weights: &[f32], input: &[f32], output: &mut Vec<f32>) {
    const FUSED: bool = target_cfg_f!(any(target_feature = "fma", target_arch = "aarch64"));
    let (matrix, bias) = (&weights[layer.matrix()], &weights[layer.bias()]);
    let (inputs, outputs) = (layer.inputs, layer.outputs);
    if outputs == 1 {
        for row in input.chunks_exact(inputs) {
            output.push(bias[0] + dot::<FUSED>(row, matrix));
        }
        return;
    }
    let start = output.len();
    output.resize(start + input.len() / inputs * outputs, 0.0);
    for (rows, out) in input.chunks(4 * inputs).zip(output[start..].chunks_mut(4 * outputs)) {
        // Each tile keeps about eight vector registers of sums.
        match rows.len() / inputs {
            4 => strip::<4, 16, FUSED>(rows, matrix, bias, out),
            3 => strip::<3, 32, FUSED>(rows, matrix, bias, out),
            2 => strip::<2, 32, FUSED>(rows, matrix, bias, out),
            _ => strip::<1, 64, FUSED>(rows, matrix, bias, out),
        }
    }
}

pub(super) fn relu(values: &mut [f32]) {
    values.iter_mut().for_each(|value| *value = if *value < 0.0 { 0.0 } else { *value });
}

/// All outputs of `ROWS` rows: wide tiles first, then narrower ones.
#[inline(always)]
fn strip<const ROWS: usize, const WIDE: usize, const FUSED: bool>(
    rows: &[f32],
    matrix: &[f32],
    bias: &[f32],
    out: &mut [f32],
) {
    let mut column = 0;
    while column < bias.len() {
        column += match bias.len() - column {
            left if left >= WIDE => tile::<ROWS, WIDE, FUSED>(rows, matrix, bias, column, out),
            16.. => tile::<ROWS, 16, FUSED>(rows, matrix, bias, column, out),
            8.. => tile::<ROWS, 8, FUSED>(rows, matrix, bias, column, out),
            _ => tile::<ROWS, 1, FUSED>(rows, matrix, bias, column, out),
        };
    }
}

#[inline(always)]
fn tile<const ROWS: usize, const COLUMNS: usize, const FUSED: bool>(
    rows: &[f32],
    matrix: &[f32],
    bias: &[f32],
    column: usize,
    out: &mut [f32],
) -> usize {
    let (inputs, outputs) = (rows.len() / ROWS, bias.len());
    let rows: [&[f32]; ROWS] = std::array::from_fn(|row| &rows[row * inputs..][..inputs]);
    let mut sums = [[0.0; COLUMNS]; ROWS];
    for sum in &mut sums {
        sum.copy_from_slice(&bias[column..][..COLUMNS]);
    }
    for (input, line) in (0..inputs).zip(matrix.chunks_exact(outputs)) {
        let line = &line[column..][..COLUMNS];
        for row in 0..ROWS {
            let value = rows[row][input];
            for lane in 0..COLUMNS {
                sums[row][lane] = multiply_add::<FUSED>(value, line[lane], sums[row][lane]);
            }
        }
    }
    for (row, sum) in sums.iter().enumerate() {
        out[row * outputs + column..][..COLUMNS].copy_from_slice(sum);
    }
    COLUMNS
}

#[inline(always)]
fn dot<const FUSED: bool>(a: &[f32], b: &[f32]) -> f32 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..8 {
            sums[lane] = multiply_add::<FUSED>(a[lane], b[lane], sums[lane]);
        }
    }
    sums.iter().sum::<f32>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f32>()
}

/// Without the instruction, `mul_add` is a slow library call.
#[inline(always)]
fn multiply_add<const FUSED: bool>(a: f32, b: f32, c: f32) -> f32 {
    if FUSED { a.mul_add(b, c) } else { a * b + c }
}
