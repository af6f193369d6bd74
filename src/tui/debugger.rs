//! The debugger's state around its session, and how events reach it.

use std::sync::Arc;
use std::time::Duration;

use crossterm::event::{Event, KeyEvent};

use super::derived::Derived;
use super::editor::Editor;
use super::field::Outcome;
use super::keys;
use super::listing::Key;
use super::mouse::Spots;
use super::panes::Scene;
use super::playback::Playback;
use super::prompt::Prompt;
use super::watch::Files;
use crate::machine::Language;
use crate::recording::{Player, Recorder, Recording};
use crate::session::{Command, Session};
use crate::source::{listed, plural};

/// What takes the keys instead of the key table.
#[derive(Default)]
pub(super) enum Overlay {
    #[default]
    None,
    Prompt(Prompt),
    Editor(Editor),
    /// Scrolled by so many lines.
    Help(usize),
    /// The remedies for one error, with the one selected.
    Remedies(usize),
}

/// A message that stands in for the narration until the next key.
pub(super) struct Notice {
    pub text: String,
    pub is_failure: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Exit {
    Quit,
    ToStart,
}

pub(crate) struct Debugger {
    pub(super) session: Session,
    pub(super) derived: Derived,
    pub(super) overlay: Overlay,
    pub(super) notice: Option<Notice>,
    pub(super) playback: Playback,
    pub(super) files: Files,
    pub(super) recorder: Option<Recorder>,
    /// Why the recording stopped short, if it did.
    pub(super) recording_failure: Option<String>,
    pub(super) history: Vec<String>,
    /// What the last frame put where, and the first row that it gave the focused pane.
    pub(super) spots: Spots,
    pub(super) top: Option<Key>,
    /// The time since it was opened.
    pub(super) now: Duration,
    pub(super) exit: Option<Exit>,
}

impl Debugger {
    pub fn new(session: Session, files: Files, recorder: Option<Recorder>) -> Self {
        let mut debugger = Self {
            session,
            derived: Derived::default(),
            overlay: Overlay::None,
            notice: None,
            playback: Playback::default(),
            files,
            recorder,
            recording_failure: None,
            history: Vec::new(),
            spots: Spots::default(),
            top: None,
            now: Duration::ZERO,
            exit: None,
        };
        debugger.catch_up();
        debugger.notice = caveat(&debugger.session.setup().language)
            .filter(|_| debugger.session.cursor() == 0)
            .map(|text| Notice { text, is_failure: false });
        debugger
    }

    pub fn replaying(recording: Recording) -> Self {
        let notice = recording
            .warning
            .as_ref()
            .map(|warning| Notice { text: format!("Warning: {warning}."), is_failure: true });
        let (player, session) = Player::new(recording);
        Self {
            playback: Playback::of(player),
            notice,
            ..Self::new(session, Files::default(), None)
        }
    }

    /// Starts with the input open for typing.
    pub fn editing(mut self) -> Self {
        self.overlay = Overlay::Editor(Editor::new(&self.session));
        self
    }

    pub(super) fn scene(&self) -> Scene<'_> {
        Scene { session: &self.session, derived: &self.derived }
    }

    pub(super) fn say(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_failure: false });
    }

    pub(super) fn complain(&mut self, why: impl AsRef<str>) {
        let why = why.as_ref();
        self.notice = Some(Notice { text: format!("✗ {why}"), is_failure: true });
    }

    /// Gives the session a command of the user's own, which ends a replay. False if it is refused.
    pub(super) fn command(&mut self, command: Command) -> bool {
        self.take_over();
        let outcome = self.session.apply(command, self.playback.stamp(self.now));
        self.catch_up();
        outcome.map_err(|refusal| self.complain(refusal)).is_ok()
    }

    /// Passes on what the session has finished since the last call.
    pub(super) fn catch_up(&mut self) {
        if let Some(remark) = self.session.take_remark() {
            self.say(remark);
        }
        if let Some(Err(error)) =
            self.recorder.as_mut().map(|recorder| recorder.keep_up(&self.session))
        {
            let path = self.recorder.take().map(|recorder| recorder.path).unwrap_or_default();
            self.recording_failure =
                Some(format!("recording to {} has stopped: {error}", path.display()));
        }
    }

    pub(super) fn handle(&mut self, event: &Event) {
        if matches!(event, Event::Key(_)) {
            self.notice = None;
        }
        match (std::mem::take(&mut self.overlay), event) {
            (Overlay::Prompt(mut prompt), _) => {
                match prompt.handle(event, &self.session, &self.history) {
                    Outcome::Editing => self.overlay = Overlay::Prompt(prompt),
                    Outcome::Accepted => self.enter(prompt.text()),
                    Outcome::Cancelled => {}
                }
            }
            (Overlay::Editor(mut editor), _) => match editor.handle(event) {
                Outcome::Editing => self.overlay = Overlay::Editor(editor),
                Outcome::Accepted => _ = self.command(editor.command()),
                Outcome::Cancelled => {}
            },
            (Overlay::Help(scrolled), Event::Key(key)) => self.help_key(scrolled, *key),
            (Overlay::Remedies(selected), Event::Key(key)) => self.remedy_key(selected, *key),
            (Overlay::None, Event::Key(key)) => self.key(*key),
            (Overlay::None, Event::Mouse(mouse)) => self.mouse(*mouse),
            (Overlay::None, Event::Paste(_)) => self.say("To paste an input, press i first."),
            (overlay, _) => self.overlay = overlay,
        }
    }

    pub(super) fn key(&mut self, key: KeyEvent) {
        if let Some(action) = keys::action(key, self.playback.is_replay()) {
            self.act(action, key);
        }
    }
}

/// What a user should know of a grammar before stepping it.
pub(super) fn caveat(language: &Arc<Language>) -> Option<String> {
    let Language { grammar, analysis, options, .. } = &**language;
    let (conflicts, warnings) = (analysis.table.conflicts().count(), language.warnings());
    if let Some(first) = warnings.first() {
        let more = (warnings.len() > 1).then(|| {
            format!(" ({} in all: see parsestep check)", plural(warnings.len(), "warning"))
        });
        Some(format!(
            "Line {}: {first}{}.",
            grammar.source.place(first.span.start).line,
            more.unwrap_or_default()
        ))
    } else if let Some(guessed) = guessed(language) {
        Some(guessed)
    } else if language.looks_far() {
        Some("This grammar is not LL(1), so the parser looks as far ahead as it takes. K switches to the strict LL(1) machine.".into())
    } else if analysis.has_left_recursion() {
        Some(
            "This grammar is left-recursive. Step to see what goes wrong; K runs it as it is, and F opens its fixed form."
                .into(),
        )
    } else {
        let advice = "At each, the default is taken and x picks another; K looks further.";
        (conflicts > 0 && options.k.tokens() == 1).then(|| {
            format!("Not LL(1): the table has {}. {advice}", plural(conflicts, "conflicted cell"))
        })
    }
}

/// What was guessed, in a sentence.
pub(super) fn guessed(language: &Language) -> Option<String> {
    let guesses = &language.grammar.guesses;
    let tokens = guesses.iter().filter(|guess| !guess.starts_with("%skip"));
    let mut names: Vec<String> =
        tokens.filter_map(|guess| guess.split(' ').nth(1)).map(String::from).collect();
    if names.len() > 4 {
        let more = names.split_off(3).len();
        names.push(plural(more, "more token"));
    }
    names.extend(
        guesses.iter().any(|guess| guess.starts_with("%skip")).then(|| "what to skip".into()),
    );
    let names = (!names.is_empty()).then(|| listed(names, "and"))?;
    Some(format!(
        "Guessed from the names and the input: {names}. w shows the guesses, and W turns them off."
    ))
}
