//! Writing a file so that a crash leaves either the old content or the new.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Names of unfinished files start with this.
pub(crate) const PARTIAL_PREFIX: &str = ".partial-";

/// Replaces the file at `path` with `bytes`, or leaves it as it was.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A rename would replace a link, a pipe or a device instead of writing to it.
    if path.starts_with("/dev/fd") || path.starts_with("/dev/stdout") || path.starts_with("/proc") {
        return fs::File::options().append(true).open(path)?.write_all(bytes);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    if fs::metadata(&path).is_ok_and(|metadata| !metadata.is_file()) {
        return fs::write(&path, bytes);
    }
    let folder = path.parent().filter(|parent| !parent.as_os_str().is_empty());
    let mut file = tempfile::Builder::new()
        .prefix(PARTIAL_PREFIX)
        .make_in(folder.unwrap_or(Path::new(".")), |name| fs::File::create_new(name))?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}
