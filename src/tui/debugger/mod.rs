//! Holds the session and the components around it, passes events to them, and does what they ask.

mod grammar;

use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};

use crate::machine::Setup;
use crate::progress;
use crate::recording::{Player, Recorder, Recording};
use crate::session::{Change, Command, Move, Session, Text};
use crate::source::Content;
use crate::tui::components::editor::Editor;
use crate::tui::components::external::Errand;
use crate::tui::components::help::Help;
use crate::tui::components::notice;
use crate::tui::components::notice::Notice;
use crate::tui::components::palette::Palette;
use crate::tui::components::playback::Playback;
use crate::tui::components::prompt::Prompt;
use crate::tui::components::quiz::Quiz;
use crate::tui::components::readings::Readings;
use crate::tui::components::remedies::Remedies;
use crate::tui::components::search::Search;
use crate::tui::components::stepper::Stepper;
use crate::tui::derived::Derived;
use crate::tui::drawing::chrome;
use crate::tui::drawing::spots::Spots;
use crate::tui::files::archive::Archive;
use crate::tui::files::fixing;
use crate::tui::files::fixing::Fixing;
use crate::tui::files::watch::Files;
use crate::tui::frame::screen;
use crate::tui::frame::status::Status;
use crate::tui::input::{actions, mouse};
use crate::tui::intent::{Intent, Reply};
use crate::tui::keys::{self, Action};
use crate::tui::panes;
use crate::tui::scene::Scene;

/// A component that takes the keys instead of the key table.
enum Overlay {
    Prompt,
    Editor(Editor),
    Help(Help),
    Remedies(Remedies),
    Quiz(Box<Quiz>),
    Palette(Palette),
    Readings(Readings),
    Stepper(Box<Stepper>),
}

/// Something that the debugger asks for, because only the event loop can do it.
#[derive(Debug, PartialEq)]
pub(super) enum Request {
    Quit,
    ToStart,
    Edit(Errand),
}

pub(crate) struct Debugger {
    session: Session,
    derived: Derived,
    overlay: Option<Overlay>,
    prompt: Prompt,
    playback: Playback,
    files: Files,
    archive: Archive,
    search: Search,
    fixing: Option<Fixing>,
    /// The user's own input, while the sentence of a conflict stands in its place.
    own_input: Option<Text>,
    notice: Option<Notice>,
    spots: Spots,
    /// The time since it was opened.
    now: Duration,
    request: Option<Request>,
}

impl Debugger {
    pub fn new(session: Session, files: Files, recorder: Option<Recorder>) -> Self {
        let mut debugger = Self {
            session,
            derived: Derived::default(),
            overlay: None,
            prompt: Prompt::default(),
            playback: Playback::default(),
            files,
            archive: Archive::new(recorder),
            notice: None,
            search: Search::default(),
            fixing: None,
            own_input: None,
            spots: Spots::default(),
            now: Duration::ZERO,
            request: None,
        };
        debugger.catch_up();
        debugger.notice =
            debugger.caveat().filter(|_| debugger.session.cursor() == 0).map(Notice::news);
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
        self.overlay = Some(Overlay::Editor(Editor::new(&self.session)));
        self
    }

    pub(super) fn setup(&self) -> &Setup {
        self.session.setup()
    }

    #[cfg(test)]
    pub(super) fn session(&mut self) -> &mut Session {
        &mut self.session
    }

    pub(super) fn files(&mut self) -> &mut Files {
        &mut self.files
    }

    pub(super) fn time(&self) -> Duration {
        self.now
    }

    pub(super) fn set_time(&mut self, now: Duration) {
        self.now = now;
    }

    pub(super) fn take_request(&mut self) -> Option<Request> {
        self.request.take()
    }

    /// When a step or a file is next due.
    pub(super) fn due(&self) -> Option<Duration> {
        self.playback.due().into_iter().chain(self.files.due()).min()
    }

    pub(super) fn has_work(&self) -> bool {
        self.session.is_busy() || self.playback.is_winding()
    }

    pub(super) fn is_moving(&self) -> bool {
        self.session.progress().is_some()
    }

    /// Whether the last frame showed something that is still being worked out on another thread.
    pub(super) fn take_pending(&self) -> bool {
        self.derived.take_pending()
    }

    /// Ends the session, and gives what is left to say of it.
    pub(super) fn close(&mut self) -> Option<String> {
        self.session.stop();
        self.catch_up();
        self.archive.failure().map(String::from)
    }

    pub(super) fn complain(&mut self, why: impl std::fmt::Display) {
        self.notice = Some(Notice::failure(why));
    }

    /// Does `work`, which the user may give up.
    pub(super) fn attempt(&mut self, work: impl FnOnce(&mut Self)) {
        if progress::cancellable(|| work(self)).is_none() {
            self.give_up();
        }
    }

    /// Comes to rest after the user has given long work up.
    fn give_up(&mut self) {
        self.playback.halt();
        self.session.rest();
        self.catch_up();
        self.say(format!("Stopped at step {}.", self.session.cursor()));
    }

    /// Does what is due, and then about `slice` of long work.
    pub(super) fn work(&mut self, slice: Duration) {
        let began = Instant::now();
        self.reload();
        self.tick();
        while self.has_work() && began.elapsed() < slice {
            let was_moving = self.is_moving();
            self.session.work();
            self.tick();
            if was_moving && !self.is_moving() {
                break;
            }
        }
        self.catch_up();
    }

    pub(super) fn handle(&mut self, event: &Event) {
        self.notice.take_if(|_| matches!(event, Event::Key(_)));
        let reply = match (&mut self.overlay, event) {
            (Some(Overlay::Prompt), _) => self.prompt.handle(event, &self.session),
            (Some(Overlay::Editor(editor)), _) => editor.handle(event),
            (Some(Overlay::Quiz(quiz)), _) => quiz.handle(event, &self.session),
            (Some(Overlay::Stepper(stepper)), _) => stepper.handle(event),
            (Some(Overlay::Palette(palette)), _) => palette.handle(event),
            (Some(Overlay::Readings(list)), Event::Key(key)) => list.handle(*key),
            (Some(Overlay::Help(help)), Event::Key(key)) => help.handle(*key),
            (Some(Overlay::Remedies(list)), Event::Key(key)) => {
                list.handle(*key, &self.derived.remedies(&self.session))
            }
            (None, Event::Key(key)) => return self.key(*key),
            (None, Event::Mouse(event)) => {
                for command in mouse::commands(self.scene(), &self.spots, *event) {
                    self.notice = None;
                    self.command(command);
                }
                return;
            }
            (None, Event::Paste(_)) => return self.say("To paste an input, press i first."),
            _ => return,
        };
        match reply {
            Reply::Stay => {}
            Reply::Close => self.overlay = None,
            Reply::Meanwhile(intent) => self.carry_out(intent),
            Reply::Finish(intent) => {
                // An editor stays open until its text is taken, so that giving up loses none of it.
                let was_editing = self
                    .overlay
                    .take_if(|overlay| !matches!(overlay, Overlay::Editor(_)))
                    .is_none();
                self.carry_out(intent);
                self.overlay.take_if(|_| was_editing);
            }
        }
    }

    /// Returns where the terminal's cursor belongs.
    pub(super) fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let drawn = screen::draw(&self.status(), &self.spots, buffer);
        self.spots = drawn.spots;
        match &mut self.overlay {
            Some(Overlay::Editor(editor)) => {
                let inner = chrome::popup(buffer, drawn.source, "Tokens", "editing the input");
                return editor.draw(buffer, inner.inner(Margin::new(1, 0)));
            }
            Some(Overlay::Help(help)) => {
                help.draw(buffer, drawn.above_hints, self.playback.is_replay())
            }
            Some(Overlay::Remedies(list)) => {
                list.draw(buffer, drawn.panes, &self.derived.remedies(&self.session))
            }
            Some(Overlay::Quiz(quiz)) => {
                let scene = Scene { session: &self.session, derived: &self.derived, found: None };
                let below_header =
                    Rect { y: drawn.panes.y, ..drawn.above_hints }.intersection(drawn.above_hints);
                return quiz.draw(scene, below_header, buffer);
            }
            Some(Overlay::Stepper(stepper)) => return stepper.draw(buffer),
            Some(Overlay::Palette(palette)) => return palette.draw(buffer, drawn.panes),
            Some(Overlay::Readings(list)) => list.draw(buffer, drawn.panes),
            Some(Overlay::Prompt) | None => {}
        }
        drawn.cursor
    }

    /// Gives the session a command of the user's own, which takes over from a replay unless it only
    /// looks around. False if it is refused.
    pub(super) fn command(&mut self, command: Command) -> bool {
        self.search.forget();
        match command.is_about_the_view() {
            true if self.playback.is_replay() => self.playback.halt(),
            true => {}
            false => self.take_over(),
        }
        let outcome = self.session.apply(command.clone(), self.playback.stamp(self.now));
        self.catch_up();
        match &outcome {
            Ok(()) => {
                self.notice =
                    notice::after(&command, self.scene().language()).or(self.notice.take())
            }
            Err(refusal) => self.complain(refusal),
        }
        outcome.is_ok()
    }

    fn scene(&self) -> Scene<'_> {
        Scene { session: &self.session, derived: &self.derived, found: self.search.found() }
    }

    fn status(&self) -> Status<'_> {
        let broken =
            self.files.broken().map(|why| format!("✗ {why} (the last good version stays in use)"));
        let unrecorded =
            self.archive.failure().map(|why| format!("✗ {why}; :save FILE still stores it all"));
        Status {
            scene: self.scene(),
            playback: &self.playback,
            note: &self.session.state().note,
            notice: self.notice.as_ref(),
            prompt: matches!(self.overlay, Some(Overlay::Prompt)).then_some(&self.prompt),
            hints: match self.overlay {
                Some(Overlay::Editor(_)) => Some(Editor::HINTS),
                Some(Overlay::Help(_)) => Some(Help::HINTS),
                Some(Overlay::Remedies(_)) => Some(Remedies::HINTS),
                Some(Overlay::Quiz(_)) => Some(Quiz::HINTS),
                Some(Overlay::Palette(_)) => Some(Palette::HINTS),
                Some(Overlay::Readings(_)) => Some(Readings::HINTS),
                Some(Overlay::Prompt | Overlay::Stepper(_)) | None => None,
            },
            failures: broken.chain(unrecorded).collect(),
            is_recording: self.archive.is_recording(),
        }
    }

    fn say(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice::news(text));
    }

    fn tell(&mut self, outcome: Result<String, String>) {
        self.notice = Some(outcome.map_or_else(Notice::failure, Notice::news));
    }

    fn caveat(&self) -> Option<String> {
        notice::caveat(self.scene())
    }

    /// Passes on what the session has finished since the last call.
    fn catch_up(&mut self) {
        self.notice = self.session.take_remark().map(Notice::news).or(self.notice.take());
        self.archive.keep_up(&self.session);
    }

    fn open(&mut self, overlay: Overlay) {
        self.playback.pause();
        self.overlay = Some(overlay);
    }

    fn key(&mut self, key: KeyEvent) {
        let Some(action) = keys::action(key, self.playback.is_replay()) else { return };
        match *action {
            Action::Play => self.playback.play_or_pause(self.now),
            Action::Speed(by) => {
                self.notice = self.playback.change_speed(by, self.now).map(Notice::news)
            }
            Action::Wind(by) => {
                self.search.forget();
                self.playback.wind(by, &mut self.session);
                self.tick();
            }
            Action::TakeOver => self.take_over(),
            Action::HandBack if self.playback.can_hand_back() => {
                self.playback.hand_back(&mut self.session)
            }
            Action::HandBack => match self.own_input.take() {
                Some(input) => _ = self.command(Command::Change(Change::Edit { input })),
                None => self.complain("no replay was left"),
            },
            Action::Escape if self.search.found().is_some() => self.search.forget(),
            Action::Enter if self.search.found().is_some() => self.go_to_find(),
            Action::Open => match Errand::new(self.scene(), &self.files) {
                Ok(errand) => self.request = Some(Request::Edit(errand)),
                Err(why) => self.complain(why),
            },
            Action::Escape if self.is_moving() => {
                self.take_over();
                self.give_up();
            }
            Action::Escape if self.playback.is_playing() => self.playback.pause(),
            Action::Options if self.session.open_error().is_some() => {
                self.open(Overlay::Remedies(Remedies::default()))
            }
            Action::Options => self.complain("there is no error at this step; e goes to the next"),
            Action::Palette => self.open(Overlay::Palette(Palette::default())),
            // The session refuses any edit of such an input, and says why.
            Action::Edit if self.session.setup().input.tokens.is_some() => {
                _ = self.command(Command::Change(Change::Edit {
                    input: crate::session::Text::new("", ""),
                }))
            }
            Action::Edit => self.open(Overlay::Editor(Editor::new(&self.session))),
            Action::Quiz => {
                self.take_over();
                let (quiz, intent) = Quiz::new(&self.session);
                self.open(Overlay::Quiz(quiz.into()));
                intent.into_iter().for_each(|intent| self.carry_out(intent));
            }
            Action::Construction => {
                let token = panes::tokens::in_focus(self.scene())
                    .ok_or("there is no token here; n goes to the next".to_string());
                match token.and_then(|token| Stepper::of_token(self.setup(), token)) {
                    Ok(stepper) => self.open(Overlay::Stepper(stepper.into())),
                    Err(why) => self.complain(why),
                }
            }
            Action::Prompt | Action::Find => {
                self.prompt.open(if *action == Action::Find { "find " } else { "" });
                self.open(Overlay::Prompt);
            }
            Action::Shelf if self.archive.is_recording() => {
                self.complain("that would end the recording; q does")
            }
            Action::Shelf => self.request = Some(Request::ToStart),
            _ => {
                if matches!(action, Action::Do(_)) {
                    self.playback.pause();
                }
                actions::intents(self.scene(), &self.spots, action, key)
                    .into_iter()
                    .for_each(|intent| self.carry_out(intent));
            }
        }
    }

    fn carry_out(&mut self, intent: Intent) {
        match intent {
            Intent::Do(command) => _ = self.command(command),
            Intent::Say(text) => self.say(text),
            Intent::Complain(why) => self.complain(why),
            Intent::Fix => self.fix(),
            Intent::Conflict(index) => self.open_conflict(index),
            Intent::Save { file, may_replace } => {
                let saved = self.archive.save(&self.session, &self.files, &file, may_replace);
                self.tell(saved);
            }
            Intent::Write { file } => match self
                .fixing
                .as_ref()
                .filter(|_| fixing::is_fixed(&self.scene().language().grammar))
            {
                Some(fixing) => {
                    self.tell(fixing.write(file.as_deref(), self.files.path(Content::Grammar)))
                }
                None => self.complain("this is the grammar as it was read; F fixes it"),
            },
            Intent::Find(text) => {
                let scene = Scene { session: &self.session, derived: &self.derived, found: None };
                match self.search.find(text, scene) {
                    Some(intent) => self.carry_out(intent),
                    None => self.say("Enter goes there, and / then Enter finds the next."),
                }
            }
            Intent::Readings(line) => self.offer_readings(line),
            Intent::ReadAs { directive, is_written } => self.read_as(&directive, is_written),
            Intent::Press(key) => self.key(key),
            Intent::Type(text) => {
                self.prompt.open(&text);
                self.open(Overlay::Prompt);
            }
            Intent::Several(intents) => {
                intents.into_iter().for_each(|intent| self.carry_out(intent))
            }
            Intent::Help => self.open(Overlay::Help(Help::default())),
            Intent::Quit => self.request = Some(Request::Quit),
        }
    }

    fn take_over(&mut self) {
        if self.playback.take_over(self.now, &self.session) {
            self.say("You have taken over. R goes back to the replay.");
        }
    }

    fn go_to_find(&mut self) {
        if let Some(place) =
            self.search.found().map(|found| self.session.setup().input.place(found.start))
        {
            self.command(Command::Move(Move::GotoPlace { line: place.line, column: place.column }));
        }
    }

    /// A grammar that was fixed is fixed again.
    fn reload(&mut self) {
        let (stamp, was_fixed) =
            (self.playback.stamp(self.now), fixing::is_fixed(&self.scene().language().grammar));
        let Some((content, mut news)) = self.files.reload(self.now, &mut self.session, stamp)
        else {
            return;
        };
        self.search.forget();
        // A quiz's question is about the grammar and the run as they were, so the quiz ends.
        self.overlay.take_if(|overlay| matches!(overlay, Overlay::Quiz(_)));
        let caveat = (content == Content::Grammar).then(|| self.caveat()).flatten();
        let mut more = self.session.take_remark().or(caveat);
        if was_fixed && content == Content::Grammar {
            more = notice::warning(self.scene());
            self.session.settle();
            self.fix();
            news += if fixing::is_fixed(&self.scene().language().grammar) {
                " It is fixed again."
            } else {
                ""
            };
        }
        self.say(format!("{news} {}", more.unwrap_or_default()));
    }

    fn tick(&mut self) {
        let Some(played) = self.playback.tick(self.now, &mut self.session) else { return };
        self.search.forget();
        self.notice.take_if(|notice| !notice.is_failure || !self.playback.is_replay());
        self.catch_up();
        if let Err(difference) = played {
            self.complain(format!("the run is not as recorded at {difference}"));
        }
    }
}
