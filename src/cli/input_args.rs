//! The flags that every command which reads instances shares.

use std::collections::HashSet;
use std::path::Path;

use anyhow::Result;
use encoding_rs::Encoding;

use super::terminal;
use crate::formats::{Format, Reader};
use crate::problem::Instance;

#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Input")]
pub(super) struct InputArgs {
    /// The knapsacks, as in 100,100,80 or 2x100,80, in place of any in the file
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    capacities: Option<String>,
    /// The format of the files [default: detected from the content]
    #[arg(long)]
    format: Option<Format>,
    /// The code page of text that is not Unicode, such as windows-1251 [default: windows-1252]
    #[arg(long, value_name = "NAME", value_parser = code_page)]
    encoding: Option<&'static Encoding>,
}

impl InputArgs {
    /// The named instances of files and folders, in order. Each note on how they were read goes
    /// to stderr once.
    pub fn read(&self, paths: &[impl AsRef<Path>]) -> Result<Vec<Instance>> {
        let mut said = HashSet::new();
        let mut note = |origin: &str, text: String| {
            if said.insert(text.clone()) {
                terminal::warn(format_args!("{origin}: {text}"));
            }
        };
        let mut reader = Reader { format: self.format, code_page: self.encoding, knapsacks: None };
        if let Some(list) = &self.capacities {
            reader = reader.with_capacities(list)?;
        }
        let mut instances = Vec::new();
        for path in paths {
            instances.extend(reader.read_noting(path.as_ref(), &mut note)?);
        }
        Ok(instances)
    }
}

fn code_page(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("expected a name such as windows-1250, latin1, shift_jis or gbk")
}
