//! A file's bytes, within a size limit, and their decoding to text.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Notes, Parsed, ReadError};

/// The largest settings file, in bytes.
const MAX_TEXT_BYTES: u64 = 16 << 20;
/// How the files of gzip, xz, zstd, bzip2 and 7-Zip begin.
const COMPRESSED: [&[u8]; 5] =
    [b"\x1f\x8b", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"BZh91AY&SY", b"7z\xbc\xaf"];

/// Reads a small text file, such as a TOML config, in any encoding that an editor saves.
pub(crate) fn read_text(path: &Path) -> Result<String, ReadError> {
    let bytes = read_bytes(path, MAX_TEXT_BYTES)?;
    decode(&bytes, None, &mut Notes::new()).map(Cow::into_owned).map_err(ReadError::invalid(path))
}

pub(super) fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call a path.
pub(super) fn origin(path: &Path) -> String {
    if is_stdin(path) { "standard input".into() } else { path.display().to_string() }
}

/// Reads a file, or standard input for `-`. A file past the limit is refused unread.
pub(super) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, ReadError> {
    let read = || -> io::Result<Option<Vec<u8>>> {
        let mut bytes = Vec::new();
        if is_stdin(path) {
            io::stdin().take(limit + 1).read_to_end(&mut bytes)?;
        } else {
            let file = File::open(path)?;
            let size = file.metadata()?.len();
            if size > limit {
                return Ok(None);
            }
            bytes.try_reserve_exact(size as usize)?;
            file.take(limit + 1).read_to_end(&mut bytes)?;
        }
        Ok((bytes.len() as u64 <= limit).then_some(bytes))
    };
    read().map_err(ReadError::io(path))?.ok_or_else(|| {
        ReadError::invalid(path)(format!("the file exceeds the size limit of {} MiB", limit >> 20))
    })
}

/// The code page with this name.
pub(super) fn code_page(name: &str) -> Parsed<&'static Encoding> {
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(|| {
        format!("expected a name such as windows-1250, latin1, shift_jis or gbk, not `{name}`")
    })
}

/// Decodes text, with `\n` or `\r\n` at the line ends. Text that is neither marked nor UTF-8 is
/// in `code_page`, or else noted as Windows-1252.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    code_page: Option<&'static Encoding>,
    notes: &mut Notes,
) -> Parsed<Cow<'a, str>> {
    if COMPRESSED.iter().any(|start| bytes.starts_with(start)) {
        return Err("the file is compressed; unpack it".into());
    }
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes, code_page), 0));
    if encoding == WINDOWS_1252 && code_page.is_none() && !bytes.contains(&0) {
        notes.push(
            "not UTF-8, so read as Windows-1252; if names look wrong, pass --encoding".into(),
        );
    }
    let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let line = |at: usize| text[..at].matches('\n').count() + 1;
    if let Some(at) = text.find('\0') {
        return Err(format!(
            "line {} has a NUL byte, so this is not text; save it as UTF-8",
            line(at)
        ));
    }
    if let Some(at) = is_damaged.then(|| text.find(char::REPLACEMENT_CHARACTER)).flatten() {
        let (line, name) = (line(at), encoding.name());
        notes.push(format!("line {line} is not all {name}; if names look wrong, pass --encoding"));
    }
    Ok(tidy(text))
}

/// The encoding of text without a byte-order mark.
fn unmarked(bytes: &[u8], code_page: Option<&'static Encoding>) -> &'static Encoding {
    // In UTF-16, every other byte of a digit or a separator is zero.
    let start = &bytes[..bytes.len().min(1024)];
    let zeros = |offset| start.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > 4 * even && odd > start.len() / 8 => UTF_16LE,
        (even, odd) if even > 4 * odd && even > start.len() / 8 => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => code_page.unwrap_or(if is_mostly_utf8(bytes) { UTF_8 } else { WINDOWS_1252 }),
    }
}

/// Whether more characters beyond ASCII are well formed than not, as in UTF-8 with a stray byte.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let (good, bad) = bytes.utf8_chunks().fold((0, 0), |(good, bad), chunk| {
        let beyond_ascii = chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        (good + beyond_ascii, bad + chunk.invalid().len())
    });
    good > bad
}

/// Drops the marks that joined files and DOS leave behind, and mends old Mac line ends.
fn tidy(mut text: Cow<'_, str>) -> Cow<'_, str> {
    for mark in ['\u{feff}', '\u{1a}'] {
        if text.contains(mark) {
            text = text.replace(mark, "").into();
        }
    }
    if text.match_indices('\r').any(|(at, _)| !text[at + 1..].starts_with('\n')) {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    text
}
