//! The description of a state, checked as it is written.

use super::ProcessError;
use crate::policy::batch::Batch;

/// Takes the rows of features with which a process describes its choices.
///
/// Features of a size near 1 train best, and those without a unit carry over to other instances.
#[derive(Debug)]
pub struct Rows<'a> {
    pub(crate) batch: &'a mut Batch,
    count: usize,
    fault: Option<ProcessError>,
}

impl Rows<'_> {
    /// Adds the next choice's row. It must have the task's width, and only finite numbers.
    #[inline]
    pub fn push(&mut self, features: &[f32]) {
        let (row, expected) = (self.count, self.batch.architecture.input_width());
        self.count += 1;
        if features.len() != expected {
            self.fault.get_or_insert(ProcessError::Width { row, width: features.len(), expected });
        } else if features.iter().fold(true, |all, value| all & value.is_finite()) {
            self.batch.write_row(features);
        } else if let Some(feature) = features.iter().position(|value| !value.is_finite()) {
            self.fault.get_or_insert(ProcessError::Feature {
                row,
                feature,
                value: features[feature],
            });
        }
    }
}

/// Adds a state to a batch, with the rows that `write` gives it.
pub(crate) fn describe(
    batch: &mut Batch,
    write: impl FnOnce(&mut Rows),
) -> Result<(), ProcessError> {
    let mut rows = Rows { batch, count: 0, fault: None };
    write(&mut rows);
    let fault = rows.fault;
    batch.end_state();
    let is_empty = batch.choices(batch.len() - 1).is_empty();
    fault.or(is_empty.then_some(ProcessError::NoChoices)).map_or(Ok(()), Err)
}
