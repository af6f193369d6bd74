//! Reads files and pipes up to a limit, and replaces files whole.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use super::decode::{Content, DecodeError, Decoded, Encoding, decode};
use crate::limits;

#[derive(Debug, thiserror::Error)]
pub(crate) enum FileError {
    #[error("there is no such file; check its name and directory")]
    Missing,
    #[error("it is a directory; name a file in it")]
    Directory,
    #[error("it is over the limit of {} MiB; cut it down to the part you want to look at", .0 >> 20)]
    TooLarge(usize),
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error(transparent)]
    Io(#[from] io::Error),
}

pub(crate) fn bytes(path: &Path, limit: usize) -> Result<Vec<u8>, FileError> {
    let file = File::open(path).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => FileError::Missing,
        _ => error.into(),
    })?;
    let metadata = file.metadata()?;
    match usize::try_from(metadata.len()) {
        _ if metadata.is_dir() => Err(FileError::Directory),
        Ok(size) if size <= limit => drain(file, size, limit),
        _ => Err(FileError::TooLarge(limit)),
    }
}

/// Reads to the end. `size` is how much is expected.
pub(crate) fn drain(mut from: impl Read, size: usize, limit: usize) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    // Room is made here, since left to itself the buffer would double past the limit.
    while bytes.len() <= limit {
        let room =
            size.saturating_add(1).max(bytes.len()).max(1 << 12).min(limit + 1 - bytes.len());
        bytes.try_reserve_exact(room).map_err(io::Error::from)?;
        if from.by_ref().take(room as u64).read_to_end(&mut bytes)? < room {
            return Ok(bytes);
        }
    }
    Err(FileError::TooLarge(limit))
}

pub(crate) fn text(
    path: &Path,
    content: Content,
    encoding: Option<&'static Encoding>,
) -> Result<Decoded, FileError> {
    let limit = match content {
        Content::Grammar => limits::GRAMMAR_BYTES,
        Content::Input => limits::INPUT_BYTES,
    };
    Ok(decode(bytes(path, limit)?, encoding, content)?)
}

/// Fills a file beside `path`, and only then moves it into place.
pub(crate) fn replace(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fill(&mut File::create(path)?);
    }
    if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    // Through a link, it is the file linked to that is replaced.
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let directory = path.parent().unwrap_or(&path);
    let mut draft = tempfile::Builder::new().make_in(directory, |draft| File::create_new(draft))?;
    fill(draft.as_file_mut())?;
    if let Some(existing) = existing {
        draft.as_file().set_permissions(existing.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(&path).map(drop).map_err(|failure| failure.error)
}

/// Whether two paths lead to one ordinary file.
pub(crate) fn is_same(one: &Path, other: &Path) -> bool {
    one.is_file()
        && one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_is_read_up_to_its_limit_and_refused_a_byte_beyond() {
        let stream = |length| drain(io::repeat(b'a').take(length), 0, 10_000);
        assert_eq!(stream(10_000).unwrap(), [b'a'; 10_000]);
        assert!(matches!(stream(10_001), Err(FileError::TooLarge(10_000))));
    }
}
