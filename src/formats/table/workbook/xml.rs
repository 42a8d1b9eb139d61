//! The XML parts of a zipped workbook, read as a stream.

use std::io::{BufReader, Cursor, Read};

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::cells::Fallible;
use crate::problem::limits::MAX_FILE_BYTES;

pub(super) type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// An element's start, or its end with the text since the last end. Names have no prefix.
pub(super) enum Node<'a> {
    Start(&'a str, Element<'a>),
    End(&'a str, &'a str),
}

pub(super) struct Element<'a>(&'a BytesStart<'a>);

impl Element<'_> {
    pub fn get(&self, name: &str) -> Option<String> {
        let mut attributes = self.0.attributes();
        let mut attributes = attributes.with_checks(false).map_while(Result::ok);
        let found = attributes.find(|attribute| attribute.key.local_name().as_ref() == name)?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.get(name)?.parse().ok()
    }

    pub fn is_set(&self, name: &str) -> bool {
        matches!(self.get(name).as_deref(), Some("1" | "true"))
    }
}

/// Visits the elements of the part at `path`, if there is one.
pub(super) fn walk(archive: &mut Archive, path: &str, mut visit: impl FnMut(Node)) -> Fallible<()> {
    let Some(index) = archive.index_for_name(path) else { return Ok(()) };
    let part = archive.by_index(index)?.take(MAX_FILE_BYTES);
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(part));
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    let (mut buffer, mut text) = (Vec::new(), String::new());
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Start(start) => visit(Node::Start(start.local_name().as_ref(), Element(&start))),
            Event::End(end) => {
                visit(Node::End(end.local_name().as_ref(), &text));
                text.clear();
            }
            Event::Text(content) => text.push_str(&content),
            Event::GeneralRef(reference) if &*reference == "quot" => text.push('"'),
            Event::GeneralRef(reference) => text.extend(reference.resolve_char_ref()?),
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
    }
}
