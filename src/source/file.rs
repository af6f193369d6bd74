//! Reads files and pipes up to a limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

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

/// `path`, and each path that it leads to as a link, in folders that are no links. The last is no link,
/// though there may be nothing at it.
pub(crate) fn hops(path: &Path) -> Vec<PathBuf> {
    let settled = |path: PathBuf| {
        let real = path
            .parent()
            .zip(path.file_name())
            .and_then(|(folder, name)| Some(folder.canonicalize().ok()?.join(name)));
        real.unwrap_or(path)
    };
    let first = settled(std::path::absolute(path).unwrap_or(path.into()));
    let next = |link: &PathBuf| Some(settled(link.parent()?.join(link.read_link().ok()?)));
    std::iter::successors(Some(first), next).take(40).collect()
}

/// Whether two paths lead to one ordinary file, by any kind of link.
pub(crate) fn is_same(one: &Path, other: &Path) -> bool {
    one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
}

/// Whether standard input is redirected from the ordinary file at `path`.
pub(crate) fn is_standard_input(path: &Path) -> bool {
    let both = || same_file::Handle::stdin().ok().zip(same_file::Handle::from_path(path).ok());
    path.is_file() && both().is_some_and(|(input, file)| input == file)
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
