//! The files that a session came from: when they have changed, and what they hold then.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::path::{Path, PathBuf};
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher};

use crate::machine::Setup;
use crate::notation::companions::{self, Scanner};
use crate::notation::token_file;
use crate::session::{Change, Command, Session, Text};
use crate::source::{Content, Encoding, Source, file};

/// A save may be several changes in a row, so a file is read when it has been quiet this long.
const QUIET: Duration = Duration::from_millis(60);

/// macOS reports all that happens anywhere below a watched folder, so the root would be the whole disk.
const WATCHES_WHOLE_TREES: bool = cfg!(target_os = "macos");

struct Watched {
    content: Content,
    path: PathBuf,
    /// Of its text when it was last taken in. A file that is only touched has the same.
    /// `None` after a reload was given up, which may or may not have taken effect.
    digest: Option<u64>,
    due: Option<Duration>,
    /// Why the file as it is now can't be used.
    broken: Option<String>,
}

/// A replay has none.
#[derive(Default)]
pub(crate) struct Files {
    watched: Vec<Watched>,
    /// A change to one of these counts as one to the grammar.
    companions: Vec<PathBuf>,
    scanner: Scanner,
    encoding: Option<&'static Encoding>,
    /// The file that the input's tokens come from, and whether the input is a program of its own.
    token_file: Option<(PathBuf, bool)>,
}

fn digest(text: &str) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(text)
}

/// The folders to watch for changes to the files at `paths`: each one on the way, or where the
/// system watches `whole_trees`, only the nearest that exists.
fn folders<'a>(paths: impl Iterator<Item = &'a Path>, whole_trees: bool) -> Vec<PathBuf> {
    let of_one = |path: &'a Path| {
        let above = path.ancestors().skip(1).filter(move |folder| !whole_trees || folder.is_dir());
        above.take(if whole_trees { 1 } else { usize::MAX }).map(PathBuf::from)
    };
    paths.flat_map(of_one).collect::<BTreeSet<_>>().into_iter().collect()
}

fn companions(source: &Source) -> Vec<PathBuf> {
    source.files.iter().map(|file| file.0.clone().into()).collect()
}

impl Files {
    /// `setup` is what was read from them.
    pub fn new(
        grammar: &Path,
        input: Option<&Path>,
        setup: &Setup,
        scanner: Scanner,
        encoding: Option<&'static Encoding>,
    ) -> Self {
        let source = &setup.language.grammar.source;
        let files =
            [(Content::Grammar, Some(grammar), source), (Content::Input, input, &setup.input)];
        let watched = files.into_iter().filter_map(|(content, path, source)| {
            let path = path.filter(|path| path.is_file())?.into();
            Some(Watched {
                content,
                path,
                digest: Some(digest(&source.text)),
                due: None,
                broken: None,
            })
        });
        Self {
            watched: watched.collect(),
            companions: companions(source),
            scanner,
            encoding,
            token_file: None,
        }
    }

    /// A change to the token file at `path` counts as one to the input. Unless it `has_program`, it is the input.
    pub fn with_token_file(mut self, path: Option<&Path>, has_program: bool) -> Self {
        let Some(path) = path.filter(|path| path.is_file()) else { return self };
        self.watched.push(Watched {
            content: Content::Input,
            path: path.into(),
            digest: None,
            due: None,
            broken: None,
        });
        Self { token_file: Some((path.into(), has_program)), ..self }
    }

    /// The input with the tokens of the token file, as the two files are now.
    fn listed_input(&self, setup: &Setup) -> Result<Source, String> {
        let read = |path: &Path| {
            let name = path.display().to_string();
            let decoded = file::text(path, Content::Input, self.encoding)
                .map_err(|error| format!("can't read {name}: {error}"))?;
            Ok::<_, String>(token_file::tidy(&name, decoded.text))
        };
        let Some((path, has_program)) = &self.token_file else {
            return Err(
                "the tokens came from a pipe, so they can't be read again for the changed input"
                    .into(),
            );
        };
        let program = match self.path(Content::Input).filter(|program| program != path) {
            Some(program) => Some(read(program)?),
            None => has_program.then(|| Source::new(&setup.input.name, &setup.input.text)),
        };
        let file = read(path)?;
        token_file::read(&file, program, &setup.language.grammar)
            .map_err(|error| error.on_one_line(&file))
    }

    /// Watches each folder on the way to a file, since a link, a folder or the file itself may be
    /// replaced. After a change, the way may be another, and has to be watched anew.
    pub(crate) fn watch(
        &self,
        changed: impl Fn(Content) + Send + 'static,
    ) -> notify::Result<Option<RecommendedWatcher>> {
        let files = self.watched.iter().map(|file| (file.content, &file.path));
        let mut names = Vec::new();
        for (content, path) in
            files.chain(self.companions.iter().map(|path| (Content::Grammar, path)))
        {
            let ways = file::hops(path).into_iter().chain(std::path::absolute(path));
            names.extend(ways.map(|name| (content, name)));
        }
        let folders = folders(names.iter().map(|name| name.1.as_path()), WATCHES_WHOLE_TREES);
        if folders.is_empty() {
            return Ok(None);
        }
        let mut watcher =
            notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
                let Some(event) = event.ok().filter(|event| !event.kind.is_access()) else {
                    return;
                };
                let is_hit = |name: &PathBuf| {
                    event.need_rescan() || event.paths.iter().any(|path| name.starts_with(path))
                };
                names
                    .iter()
                    .filter(|(_, name)| is_hit(name))
                    .for_each(|(content, _)| changed(*content));
            })?;
        // A folder may be gone or closed to us. The one above it then tells of a change.
        let watched =
            folders.iter().map(|folder| watcher.watch(folder, RecursiveMode::NonRecursive));
        watched.reduce(Result::or).unwrap_or(Ok(())).map(|()| Some(watcher))
    }

    pub(crate) fn changed(&mut self, content: Content, now: Duration) {
        let files = self.watched.iter_mut().filter(|file| file.content == content);
        files.for_each(|file| file.due = Some(now + QUIET));
    }

    pub(crate) fn path(&self, content: Content) -> Option<&Path> {
        self.watched.iter().find(|file| file.content == content).map(|file| file.path.as_path())
    }

    /// All the files that the session reads.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.watched.iter().map(|file| &file.path).chain(&self.companions).map(PathBuf::as_path)
    }

    pub(crate) fn due(&self) -> Option<Duration> {
        self.watched.iter().filter_map(|file| file.due).min()
    }

    pub(crate) fn broken(&self) -> impl Iterator<Item = &str> {
        self.watched.iter().filter_map(|file| file.broken.as_deref())
    }

    /// Gives `session` a file that is due and has changed. Says which, and how it was read.
    pub(crate) fn reload(
        &mut self,
        now: Duration,
        session: &mut Session,
        stamp: u64,
    ) -> Option<(Content, String)> {
        let at = self
            .watched
            .iter_mut()
            .position(|file| file.due.take_if(|due| *due <= now).is_some())?;
        let reloaded = self.take_in(at, session, stamp);
        self.watched[at].broken = reloaded.as_ref().err().cloned();
        Some((self.watched[at].content, reloaded.ok()??))
    }

    fn take_in(
        &mut self,
        at: usize,
        session: &mut Session,
        stamp: u64,
    ) -> Result<Option<String>, String> {
        if self.watched[at].content == Content::Input && session.setup().input.tokens.is_some() {
            let input = Text(self.listed_input(session.setup())?.into());
            self.watched
                .iter_mut()
                .filter(|file| file.content == Content::Input)
                .for_each(|file| file.broken = None);
            if input == Text(session.setup().input.clone()) {
                return Ok(None);
            }
            session
                .apply(Command::Change(Change::ReloadInput { input }), stamp)
                .map_err(|refusal| refusal.to_string())?;
            return Ok(Some(format!("Reloaded {}.", self.watched[at].path.display())));
        }
        let Watched { content, path, digest: known, .. } = &mut self.watched[at];
        let name = path.display().to_string();
        let decoded = file::text(path, *content, self.encoding)
            .map_err(|error| format!("can't read {name}: {error}"))?;
        let source = match content {
            Content::Grammar => {
                let mut source = Source::new(&name, decoded.text);
                let request = &session.journal().0.language.grammar.request;
                companions::gather(&mut source, path, request, &self.scanner, self.encoding)
                    .map_err(|(path, error)| format!("can't read {}: {error}", path.display()))?;
                self.companions = companions(&source);
                source.unified()
            }
            Content::Input => Source::new(&name, session.setup().language.tidy(decoded.text)),
        };
        let (found, text) = (Some(digest(&source.text)), Text(source.into()));
        if found == *known {
            return Ok(None);
        }
        let command = match content {
            Content::Grammar => Command::Change(Change::ReloadGrammar { grammar: text }),
            Content::Input => Command::Change(Change::ReloadInput { input: text }),
        };
        let before = known.take();
        let applied = session.apply(command, stamp);
        *known = if applied.is_ok() { found } else { before };
        applied.map_err(|refusal| refusal.to_string())?;
        let guess = decoded.guessed.map(|encoding| format!(" as {}", encoding.name()));
        Ok(Some(format!("Reloaded {name}{}.", guess.unwrap_or_default())))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn where_whole_trees_are_watched_only_the_nearest_folder_is() {
        let root = tempfile::tempdir().unwrap();
        let file = root.path().join("gone").join("g.bnf");
        assert_eq!(folders([file.as_path()].into_iter(), true), [root.path()]);
        assert_eq!(
            folders([file.as_path()].into_iter(), false).len(),
            file.ancestors().count() - 1
        );
    }
}
