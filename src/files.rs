//! Reading users' files, and writing files whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use ccs_syntax::{Decoded, decode};
use checker::Failure;
use tempfile::NamedTempFile;

/// The largest specification or property file. A graph in an `.aut` file may be larger.
const MAX_TEXT: u64 = 256 << 20;

/// This much of a file tells whether it is a graph.
const HEAD: u64 = 4096;

/// Every temporary file that has been made. Most have since been moved to their places.
static TEMPORARY: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn temporary_files() -> MutexGuard<'static, Vec<PathBuf>> {
    TEMPORARY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the files that are half written, for a process that is about to end without unwinding. No other is begun
/// while the result is held.
pub(crate) fn abandon() -> MutexGuard<'static, Vec<PathBuf>> {
    let paths = temporary_files();
    for path in paths.iter() {
        let _ = std::fs::remove_file(path);
    }
    paths
}

/// The text of a file, or of standard input for `-`.
pub(crate) fn read(path: &Path) -> io::Result<Decoded> {
    let mut input: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin().lock()) } else { Box::new(File::open(path)?) };
    let size = path.metadata().map_or(0, |file| file.len());
    let mut bytes = Vec::new();
    input.by_ref().take(HEAD).read_to_end(&mut bytes)?;
    let most = if lts::aut::is_aut(&decode(bytes.clone()).text) { u64::MAX } else { MAX_TEXT };
    if size <= most {
        bytes.reserve_exact((size as usize).saturating_sub(bytes.len()));
        input.take(most).read_to_end(&mut bytes)?;
    }
    if size.max(bytes.len() as u64) > most {
        return Err(io::Error::other(format!("it is larger than {} MB", MAX_TEXT >> 20)));
    }
    Ok(decode(bytes))
}

/// An error without the system's number for it.
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split_once(" (os error").map_or(text.clone(), |(words, _)| words.to_lowercase())
}

/// A file that has been written beside its place, and is not yet in it.
pub(crate) struct Staged {
    temporary: Option<NamedTempFile>,
    path: PathBuf,
}

fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    Failure::input(format!("cannot write `{}`: {}", path.display(), reason(error)))
}

/// Writes the next contents of a file. A device or a pipe cannot be replaced, and is written directly.
pub(crate) fn stage(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<Staged, Failure> {
    let staged = if is_special(path) { write_directly(path, write) } else { write_beside(path, write) };
    staged.map_err(|error| cannot_write(path, &error))
}

fn write_directly(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Staged> {
    match fill(&File::options().write(true).open(path)?, write) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error),
        _ => Ok(Staged { temporary: None, path: path.to_owned() }),
    }
}

fn write_beside(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Staged> {
    let existing = path.metadata();
    // A link is followed, not replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut known = temporary_files();
    let temporary = tempfile::Builder::new().prefix(".ccsred").make_in(folder, |name| File::create_new(name))?;
    known.push(temporary.path().to_owned());
    drop(known);
    if let Ok(existing) = existing {
        temporary.as_file().set_permissions(existing.permissions())?;
    }
    fill(temporary.as_file(), write)?;
    Ok(Staged { temporary: Some(temporary), path })
}

fn fill(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, file);
    write(&mut out)?;
    out.flush()
}

/// Whether a path is a device, a pipe or a folder.
pub(crate) fn is_special(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| !file.is_file())
}

/// What becomes of a file that is already in the place of a new one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Existing {
    Replaced,
    /// Writing fails, even if the file has appeared only just now.
    Kept,
}

impl Staged {
    pub(crate) fn commit(self) -> Result<(), Failure> {
        self.commit_over(Existing::Replaced)
    }

    pub(crate) fn commit_over(self, existing: Existing) -> Result<(), Failure> {
        let Some(temporary) = self.temporary else { return Ok(()) };
        let persisted = match existing {
            Existing::Replaced => temporary.persist(&self.path),
            Existing::Kept => temporary.persist_noclobber(&self.path),
        };
        persisted.map(drop).map_err(|failed| cannot_write(&self.path, &failed.error))
    }
}
