//! TensorBoard's event file.
//!
//! It uses the record layer of tensorboard-rs alone, which returns I/O errors. The layers above
//! panic on them, in a thread of their own.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

use prost::Message;
use tensorboard_rs::record_writer::RecordWriter;

/// The fields of TensorFlow's `event.proto` that scalars need.
#[derive(Message)]
struct Event {
    #[prost(double, tag = "1")]
    wall_time: f64,
    #[prost(int64, tag = "2")]
    step: i64,
    #[prost(string, optional, tag = "3")]
    file_version: Option<String>,
    #[prost(message, optional, tag = "5")]
    summary: Option<Summary>,
    #[prost(message, optional, tag = "7")]
    session_log: Option<SessionLog>,
}

#[derive(Message)]
struct SessionLog {
    #[prost(int32, tag = "1")]
    status: i32,
}

/// The status by which TensorBoard drops the earlier points at or past the event's step.
const START: i32 = 1;

#[derive(Message)]
struct Summary {
    #[prost(message, repeated, tag = "1")]
    values: Vec<Scalar>,
}

#[derive(Message)]
struct Scalar {
    #[prost(string, tag = "1")]
    tag: String,
    #[prost(float, optional, tag = "2")]
    value: Option<f32>,
}

pub(super) struct Events(RecordWriter<BufWriter<File>>);

impl Events {
    /// Starts a new file in the folder; TensorBoard reads them all in order, and drops what a
    /// killed run logged beyond the `steps` that it had saved.
    pub fn create(folder: &Path, steps: u64) -> io::Result<Self> {
        let name = format!("events.out.tfevents.{:.6}.mkp", now());
        let mut events =
            Self(RecordWriter::new(BufWriter::new(File::create_new(folder.join(name))?)));
        events.write(Event { file_version: Some("brain.Event:2".into()), ..Event::default() })?;
        // TensorBoard passes over a run's first START, and runs of version 0.1 have none.
        for _ in 0..2 {
            let session_log = Some(SessionLog { status: START });
            events.write(Event { step: steps as i64 + 1, session_log, ..Event::default() })?;
        }
        Ok(events)
    }

    pub fn add(
        &mut self,
        step: u64,
        scalars: impl Iterator<Item = (&'static str, f64)>,
    ) -> io::Result<()> {
        let values =
            scalars.map(|(tag, value)| Scalar { tag: tag.into(), value: Some(value as f32) });
        let summary = Some(Summary { values: values.collect() });
        self.write(Event { step: step as i64, summary, ..Event::default() })
    }

    fn write(&mut self, event: Event) -> io::Result<()> {
        self.0.write(&Event { wall_time: now(), ..event }.encode_to_vec())?;
        self.0.flush()
    }
}

fn now() -> f64 {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs_f64()
}
