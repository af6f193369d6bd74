//! Reads files and pipes, up to a limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::decode::{DecodeError, Decoded, Encoding, decode};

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
    #[error("{0}")]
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
pub(crate) fn drain(from: impl Read, size: usize, limit: usize) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(size).map_err(io::Error::from)?;
    let mut from = from.take(limit as u64);
    from.read_to_end(&mut bytes)?;
    match from.into_inner().read(&mut [0])? {
        0 => Ok(bytes),
        _ => Err(FileError::TooLarge(limit)),
    }
}

pub(crate) fn text(
    path: &Path,
    limit: usize,
    encoding: Option<&'static Encoding>,
) -> Result<Decoded, FileError> {
    Ok(decode(bytes(path, limit)?, encoding)?)
}
