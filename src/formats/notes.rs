//! What the user should know about how a file was read.

/// Notes of one line each.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// What was read, and how.
    pub remarks: Vec<String>,
    /// What may make the answer differ from the one that the user expects.
    pub warnings: Vec<String>,
    /// What the last instance's sizes and quantities were read from.
    pub reading: Option<String>,
}

impl Notes {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn push(&mut self, remark: String) {
        self.remarks.push(remark);
    }

    pub fn warn(&mut self, warning: String) {
        self.warnings.push(warning);
    }

    /// Takes over the notes on a part of the input, and says which part that is.
    pub fn absorb(&mut self, part: &str, notes: Self) {
        let placed = |note| format!("{part}: {note}");
        self.remarks.extend(notes.remarks.into_iter().map(placed));
        self.warnings.extend(notes.warnings.into_iter().map(placed));
    }
}
