//! Reloads the grammar and the input when their files change.

use std::path::{Path, PathBuf};
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use super::debugger::Debugger;
use crate::notation::companions::{self, Scanner};
use crate::session::{Command, Text};
use crate::source::{Content, Encoding, Source, file};

/// A save may be several changes in a row, so a file is read when it has been quiet this long.
const QUIET: Duration = Duration::from_millis(60);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Grammar,
    Input,
}

struct Watched {
    role: Role,
    path: PathBuf,
    due: Option<Duration>,
    /// Why the file as it is now can't be used.
    broken: Option<String>,
}

/// The files that a session came from. A replay has none.
#[derive(Default)]
pub(crate) struct Files {
    watched: Vec<Watched>,
    /// A change to one of these counts as one to the grammar.
    companions: Vec<PathBuf>,
    scanner: Scanner,
    encoding: Option<&'static Encoding>,
}

impl Files {
    /// `source` is what was read from `grammar` and the files that belong with it.
    pub fn new(
        grammar: &Path,
        source: &Source,
        input: Option<&Path>,
        scanner: Scanner,
        encoding: Option<&'static Encoding>,
    ) -> Self {
        let paths = [(Role::Grammar, Some(grammar)), (Role::Input, input)].into_iter();
        let watched = paths.filter_map(|(role, path)| {
            Some(Watched {
                role,
                path: path.filter(|path| path.is_file())?.into(),
                due: None,
                broken: None,
            })
        });
        let companions = source.files.iter().map(|file| file.0.clone().into()).collect();
        Self { watched: watched.collect(), companions, scanner, encoding }
    }

    /// Watches directories, since an editor that saves by renaming leaves a new file behind.
    pub(super) fn watch(
        &self,
        changed: impl Fn(Role) + Send + 'static,
    ) -> notify::Result<Option<RecommendedWatcher>> {
        let mut names = Vec::new();
        let companions = self.companions.iter().map(|path| (&Role::Grammar, path));
        for (role, path) in
            self.watched.iter().map(|file| (&file.role, &file.path)).chain(companions)
        {
            // A link and the file that it leads to can each be replaced.
            let absolute = std::path::absolute(path)?;
            let link = absolute
                .parent()
                .zip(absolute.file_name())
                .map(|(directory, name)| directory.canonicalize().map(|real| real.join(name)));
            names.extend(
                [link.transpose()?, Some(path.canonicalize()?)]
                    .into_iter()
                    .flatten()
                    .map(|name| (*role, name)),
            );
        }
        if names.is_empty() {
            return Ok(None);
        }
        let directories: Vec<PathBuf> =
            names.iter().filter_map(|(_, name)| Some(name.parent()?.into())).collect();
        let mut watcher =
            notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
                let Some(event) = event.ok().filter(|event| !event.kind.is_access()) else {
                    return;
                };
                names
                    .iter()
                    .filter(|(_, name)| event.paths.contains(name))
                    .for_each(|&(role, _)| changed(role));
            })?;
        directories
            .iter()
            .try_for_each(|directory| watcher.watch(directory, RecursiveMode::NonRecursive))?;
        Ok(Some(watcher))
    }

    pub(super) fn changed(&mut self, role: Role, now: Duration) {
        self.watched
            .iter_mut()
            .filter(|file| file.role == role)
            .for_each(|file| file.due = Some(now + QUIET));
    }

    pub(super) fn due(&self) -> Option<Duration> {
        self.watched.iter().filter_map(|file| file.due).min()
    }

    pub(super) fn broken(&self) -> impl Iterator<Item = &String> {
        self.watched.iter().filter_map(|file| file.broken.as_ref())
    }
}

impl Debugger {
    pub(super) fn reload_what_is_due(&mut self) {
        for at in 0..self.files.watched.len() {
            let file = &mut self.files.watched[at];
            if file.due.take_if(|due| *due <= self.now).is_some() {
                let (role, path) = (file.role, file.path.clone());
                self.files.watched[at].broken = self.reload(role, &path).err();
            }
        }
    }

    fn reload(&mut self, role: Role, path: &Path) -> Result<(), String> {
        let (name, setup) = (path.display().to_string(), self.session.setup());
        let content = if role == Role::Grammar { Content::Grammar } else { Content::Input };
        let decoded = file::text(path, content, self.files.encoding)
            .map_err(|error| format!("can't read {name}: {error}"))?;
        let (source, current) = match role {
            Role::Grammar => {
                let (mut source, Files { scanner, encoding, .. }) =
                    (Source::new(&name, decoded.text), &self.files);
                let request = &self.session.journal().0.language.grammar.request;
                companions::gather(&mut source, path, request, scanner, *encoding)
                    .map_err(|(path, error)| format!("can't read {}: {error}", path.display()))?;
                (source.unified(), &setup.language.grammar.source)
            }
            Role::Input => (Source::new(&name, setup.language.tidy(decoded.text)), &setup.input),
        };
        if source.text == current.text {
            return Ok(());
        }
        let text = Text(source.into());
        let command = if role == Role::Grammar {
            Command::ReloadGrammar { grammar: text }
        } else {
            Command::ReloadInput { input: text }
        };
        self.session.apply(command, self.playback.stamp(self.now))?;
        let guess = decoded.guessed.map(|encoding| format!(" as {}", encoding.name()));
        let caveat = super::debugger::caveat(&self.session.setup().language)
            .filter(|_| role == Role::Grammar);
        let more = self.session.take_remark().or(caveat).unwrap_or_default();
        self.say(format!("Reloaded {name}{}. {more}", guess.unwrap_or_default()));
        self.catch_up();
        Ok(())
    }
}
