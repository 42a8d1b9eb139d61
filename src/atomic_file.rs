//! Writing a file so that a crash leaves either the old content or the new.
//!
//! The new content goes into a file of its own, which is then renamed. Otherwise it behaves as a
//! shell's `>` does: links are followed, and a file keeps its mode and its owner. What a rename
//! cannot replace, such as a pipe or a stream of this process, is written to directly.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

/// Names of unfinished files start with this.
pub(crate) const PARTIAL_PREFIX: &str = ".partial-";

/// What a path leads to.
enum Target {
    Stdout,
    Stderr,
    /// A pipe, a device or an inherited descriptor. What it already holds stays.
    Stream,
    /// A file at this path, which is no link, and what is there now.
    File(PathBuf, Option<Box<Metadata>>),
}

/// Replaces the file at `path` with `bytes`, or leaves it as it was.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    match Target::of(path)? {
        // Opening these again would start at another place in a redirected file.
        Target::Stdout => io::stdout().write_all(bytes).and_then(|()| io::stdout().flush()),
        Target::Stderr => io::stderr().write_all(bytes),
        Target::Stream => File::options().append(true).open(path)?.write_all(bytes),
        Target::File(path, old) => match replace(&path, old.as_deref(), bytes) {
            Err(error) if old.is_some() && forbids_replacing(&error) => fs::write(&path, bytes),
            result => result,
        },
    }
}

/// As [`write()`], but a file with several hard links is written in place, so that all show it.
pub(crate) fn write_for_all_links(path: &Path, bytes: &[u8]) -> io::Result<()> {
    match Target::of(path)? {
        Target::File(path, Some(old)) if system::has_other_names(&old) => fs::write(path, bytes),
        _ => write(path, bytes),
    }
}

/// Fails where [`write()`] would, short of a full disk, and changes nothing.
pub(crate) fn probe(path: &Path) -> io::Result<()> {
    match Target::of(path)? {
        Target::File(path, None) => partial_beside(&path).map(drop),
        _ => Ok(()),
    }
}

/// Whether each write to the path adds to what came before.
pub(crate) fn is_stream(path: &Path) -> bool {
    matches!(Target::of(path), Ok(Target::Stdout | Target::Stderr | Target::Stream))
}

/// Whether two paths name one regular file, or would once it is written.
pub(crate) fn is_same_file(first: &Path, second: &Path) -> bool {
    let real = |path: &Path| {
        let path = link_chain(path).last()?;
        Some(folder_of(&path).canonicalize().ok()?.join(path.file_name()?))
    };
    match (fs::metadata(first), fs::metadata(second)) {
        (Ok(one), Ok(other)) if cfg!(unix) => one.is_file() && system::is_same(&one, &other),
        _ => real(first).is_some_and(|first| Some(first) == real(second)),
    }
}

impl Target {
    fn of(path: &Path) -> io::Result<Self> {
        let refuse = |cause| Err(io::Error::other(cause));
        let end = || link_chain(path).last().unwrap_or_else(|| path.to_owned());
        let metadata = match fs::metadata(path) {
            Ok(metadata) => metadata,
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            Err(_) if !folder_of(&end()).is_dir() => return refuse("its folder does not exist"),
            Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => {
                return refuse("that names a folder; name a file");
            }
            Err(_) => return Ok(Self::File(end(), None)),
        };
        if system::is_open_as(&metadata, io::stdout()) {
            Ok(Self::Stdout)
        } else if system::is_open_as(&metadata, io::stderr()) {
            Ok(Self::Stderr)
        } else if metadata.is_dir() {
            refuse("it is a folder; name a file")
        } else if !metadata.is_file() || link_chain(path).any(|link| is_descriptor(&link)) {
            Ok(Self::Stream)
        } else if metadata.permissions().readonly() {
            refuse("it is read-only")
        } else {
            // A rename asks only for the folder's permission, and not for the file's.
            File::options().append(true).open(path)?;
            Ok(Self::File(end(), Some(metadata.into())))
        }
    }
}

fn replace(path: &Path, old: Option<&Metadata>, bytes: &[u8]) -> io::Result<()> {
    let mut file = partial_beside(path)?;
    if let Some(old) = old {
        system::take_owner(file.as_file(), old)?;
        // Some disks refuse any change of mode, and give every file the same one.
        if file.as_file().metadata()?.permissions() != old.permissions() {
            file.as_file().set_permissions(old.permissions())?;
        }
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path)?;
    Ok(())
}

/// Whether a file can still be written in place: it is someone else's, or in a folder that is
/// closed to us, or mounted by itself.
fn forbids_replacing(error: &io::Error) -> bool {
    use ErrorKind::{
        InvalidInput, PermissionDenied, ReadOnlyFilesystem, ResourceBusy, Unsupported,
    };
    [PermissionDenied, InvalidInput, ReadOnlyFilesystem, ResourceBusy, Unsupported]
        .contains(&error.kind())
}

fn partial_beside(path: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(PARTIAL_PREFIX).make_in(folder_of(path), |name| File::create_new(name))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The path, and each that its links lead to. The last need not exist.
fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MOST_LINKS: usize = 64;
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS)
}

/// Whether the path is like `/dev/fd/3`.
fn is_descriptor(path: &Path) -> bool {
    let folder = folder_of(path).canonicalize().unwrap_or_default();
    folder.ends_with("fd") && (folder.starts_with("/dev") || folder.starts_with("/proc"))
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::fd::AsFd;
    use std::os::unix::fs::{MetadataExt, fchown};

    pub fn is_same(one: &Metadata, other: &Metadata) -> bool {
        (one.dev(), one.ino()) == (other.dev(), other.ino())
    }

    pub fn has_other_names(file: &Metadata) -> bool {
        file.nlink() > 1
    }

    pub fn is_open_as(file: &Metadata, stream: impl AsFd) -> bool {
        let own = stream.as_fd().try_clone_to_owned().and_then(|fd| File::from(fd).metadata());
        own.is_ok_and(|own| is_same(&own, file))
    }

    pub fn take_owner(file: &File, old: &Metadata) -> io::Result<()> {
        let new = file.metadata()?;
        if (new.uid(), new.gid()) == (old.uid(), old.gid()) {
            return Ok(());
        }
        fchown(file, Some(old.uid()), Some(old.gid()))
    }
}

/// Other systems tell neither a file's identity nor its owner.
#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata};
    use std::io;

    pub fn is_same(_: &Metadata, _: &Metadata) -> bool {
        false
    }

    pub fn has_other_names(_: &Metadata) -> bool {
        false
    }

    pub fn is_open_as<S>(_: &Metadata, _: S) -> bool {
        false
    }

    pub fn take_owner(_: &File, _: &Metadata) -> io::Result<()> {
        Ok(())
    }
}
