//! Writes a file so that it is either as it was or whole, and stays the file that it was: behind its
//! links, with its owner and its permissions. Devices, pipes and open descriptors are written in place.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::file;

/// A file was to be written that the same run reads.
#[derive(Debug, thiserror::Error)]
#[error("that would overwrite {}, which is being read; name another file", .0.display())]
pub(crate) struct BeingRead(PathBuf);

/// The guard of every writer: `written` must be none of the files that are `read`, under any name,
/// and not the file behind standard input.
pub(crate) fn spare<'a>(
    written: &Path,
    read: impl IntoIterator<Item = &'a Path>,
) -> Result<(), BeingRead> {
    let found = read.into_iter().find(|read| file::is_same(written, read));
    let found = found.or(file::is_standard_input(written).then_some(written));
    found.map_or(Ok(()), |path| Err(BeingRead(path.into())))
}

pub(crate) fn write(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let hops = file::hops(path);
    let target = hops.last().map_or(path, PathBuf::as_path);
    let existing = match fs::metadata(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
        found => found.ok(),
    };
    match hops.iter().find_map(|hop| descriptor(hop)) {
        Some(1) => return fill(&mut io::stdout().lock()),
        Some(2) => return fill(&mut io::stderr().lock()),
        Some(_) => return fill(&mut OpenOptions::new().append(true).open(path)?),
        None if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) => {
            return fill(&mut File::create(path)?);
        }
        None if existing.as_ref().is_some_and(|metadata| metadata.permissions().readonly()) => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        None => {}
    }
    let folder = target.parent().unwrap_or(target);
    let draft = Draft::new(folder, existing.is_some());
    match &existing {
        Some(old) if !draft.as_ref().is_ok_and(|draft| can_stand_for(&draft.file, old)) => {
            // Only the file itself can stay what it is, so a whole result is copied into it.
            let mut whole = tempfile::tempfile()?;
            fill(&mut whole)?;
            whole.rewind()?;
            io::copy(&mut whole, &mut File::create(target)?).map(drop)
        }
        _ => {
            let mut draft = draft?;
            fill(&mut draft.file)?;
            existing.map_or(Ok(()), |old| draft.file.set_permissions(old.permissions()))?;
            draft.file.sync_all()?;
            draft.named(folder)?.persist(target).map_err(|failure| failure.error)
        }
    }
}

/// Copies the file at `path` to a new one beside it, and gives its name.
pub(crate) fn keep_original(path: &Path) -> io::Result<PathBuf> {
    let name = |number: usize| {
        let mut name = path.as_os_str().to_owned();
        name.push(if number == 1 { ".orig".into() } else { format!(".orig{number}") });
        PathBuf::from(name)
    };
    let free = (1..).map(name).find(|name| name.symlink_metadata().is_err()).unwrap_or_default();
    fs::copy(path, &free).inspect_err(|_| _ = fs::remove_file(&free))?;
    Ok(free)
}

/// The number of the open descriptor that `path` names.
fn descriptor(path: &Path) -> Option<u32> {
    let folder = path.parent()?;
    let is_own =
        folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"));
    path.file_name()?.to_str()?.parse().ok().filter(|_| is_own)
}

/// Whether `draft` can be given the owner of `old`, and no other name leads to that.
#[cfg(unix)]
fn can_stand_for(draft: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(draft, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn can_stand_for(_: &File, _: &Metadata) -> bool {
    true
}

/// A file that is being filled. Where the system allows, it has no name yet, so no signal leaves it behind.
struct Draft {
    file: File,
    name: Option<TempPath>,
}

impl Draft {
    /// A draft that `is_private` can be read by its owner alone, until it is given other permissions.
    fn new(folder: &Path, is_private: bool) -> io::Result<Self> {
        #[cfg(target_os = "linux")]
        if Path::new("/proc/self/fd").is_dir() {
            use rustix::fs::{Mode, OFlags, open};
            let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
            if let Ok(file) =
                open(folder, flags, Mode::from(if is_private { 0o600 } else { 0o666 }))
            {
                return Ok(Self { file: file.into(), name: None });
            }
        }
        let (file, name) = match is_private {
            true => tempfile::NamedTempFile::new_in(folder)?,
            false => tempfile::Builder::new().make_in(folder, |name| File::create_new(name))?,
        }
        .into_parts();
        Ok(Self { file, name: Some(name) })
    }

    fn named(self, folder: &Path) -> io::Result<TempPath> {
        match self.name {
            Some(name) => Ok(name),
            None => Ok(tempfile::Builder::new()
                .make_in(folder, |name| link(&self.file, name))?
                .into_temp_path()),
        }
    }
}

#[cfg(target_os = "linux")]
fn link(file: &File, name: &Path) -> io::Result<()> {
    use rustix::fs::{AtFlags, CWD, linkat};
    let open = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file));
    Ok(linkat(CWD, open, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}
