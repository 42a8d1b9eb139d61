//! Exclusive locks on files, where the disk has them.
//!
//! Network and container file systems often have none, and each says so with another error. That
//! is no reason to refuse work, so only a lock that someone else holds counts.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::Path;

const NAME: &str = ".lock";

/// One process's hold on a folder. The system releases it however the process ends.
#[derive(Debug)]
pub(crate) struct FolderLock {
    file: File,
}

/// A child that was forked meanwhile shares the lock, so closing the file would not release it.
impl Drop for FolderLock {
    fn drop(&mut self) {
        let _ = self.file.unlock();
    }
}

impl FolderLock {
    /// Makes the folder and locks it, unless another process holds it.
    pub fn acquire(folder: &Path) -> io::Result<Option<Self>> {
        fs::create_dir_all(folder)?;
        let mut options = File::options();
        let file = options.create(true).write(true).truncate(false).open(folder.join(NAME))?;
        Ok((!is_taken(file.try_lock())).then_some(file).map(|file| Self { file }))
    }
}

/// Waits for the file's lock. Windows locks only files that are open for reading or writing, which
/// appending is not.
pub(crate) fn wait_for(file: &File) {
    while file.lock().is_err_and(|error| error.kind() == ErrorKind::Interrupted) {}
}

fn is_taken(attempt: Result<(), TryLockError>) -> bool {
    matches!(attempt, Err(TryLockError::WouldBlock))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_has_one_holder_at_a_time() {
        let folder = tempfile::tempdir().unwrap();
        let acquire = || FolderLock::acquire(&folder.path().join("new")).unwrap();
        let first = acquire();
        assert!(first.is_some() && acquire().is_none());
        drop(first);
        assert!(acquire().is_some());
    }

    #[test]
    fn a_disk_without_locks_keeps_nobody_out() {
        const ENOLCK: i32 = 37;
        for error in [io::Error::from_raw_os_error(ENOLCK), ErrorKind::Unsupported.into()] {
            assert!(!is_taken(Err(TryLockError::Error(error))));
        }
    }
}
