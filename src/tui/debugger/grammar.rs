//! What the debugger does about the grammar itself: it fixes it, opens its conflicts, and reads it in another way.

use std::io::Write;
use std::path::Path;

use super::{Debugger, Overlay};
use crate::grammar::{Guess, Notation};
use crate::machine::{Reach, Setup};
use crate::report::of_grammar::reading;
use crate::session::{self, Change, Command, Pane, Selection, Text, ViewCommand};
use crate::source::Content;
use crate::tui::components::readings::Readings;
use crate::tui::files::fixing::{self, Fixing};

impl Debugger {
    pub(super) fn fix(&mut self) {
        let Some(fixing) = Fixing::new(&self.session.setup().language.written) else {
            return self.say("No rewrite applies to this grammar.");
        };
        let (command, steps) = (fixing.command(), fixing.steps());
        // The fixed grammar is kept before the command is given, since that may take effect and then be
        // given up.
        let earlier = self.fixing.replace(fixing);
        if !self.command(command) {
            self.fixing = earlier;
            return;
        }
        let is_ll1 = self.scene().language().analysis.is_ll1();
        let class = if is_ll1 { "is LL(1)" } else { "still has conflicts" };
        self.say(format!(
            "The fixed grammar {class}; r shows it, and :write saves it. Fix {steps}."
        ));
    }

    pub(super) fn open_conflict(&mut self, index: usize) {
        let Setup { language, input, .. } = self.setup().clone();
        let Some(run) = self.derived.study(&language).opening(index) else {
            return self.complain("no text was found that reaches this conflict");
        };
        self.own_input.get_or_insert(Text(input));
        let strict = language.looks_far().then_some(Change::Lookahead { k: Reach::ONE });
        let changes = [Change::Edit { input: Text::new("", &run.text) }]
            .into_iter()
            .chain(strict)
            .map(Command::Change);
        for command in [Command::View(ViewCommand::Show { pane: None })]
            .into_iter()
            .chain(changes)
            .chain(session::way_to(&run))
        {
            self.command(command);
            self.session.settle();
        }
        self.catch_up();
        match self.session.rivals() {
            Some(_) => self.say(format!("This step is at conflict {}. x takes the other way, and R brings your input back.", index + 1)),
            None => self.complain("with the tokens guessed anew, this text does not reach the conflict; R brings your input back"),
        }
    }

    /// Opens on the grammar's file, at its first doubtful line, if the reading is in doubt.
    pub fn showing_any_doubt(mut self) -> Self {
        let language = self.setup().language.clone();
        let Some(doubt) = language.grammar.doubt.as_ref().filter(|_| self.session.cursor() == 0)
        else {
            return self;
        };
        let place = language.grammar.warnings.first().map_or(0, |warning| warning.span.start);
        let row = self.derived.written(&language).line_of(place) as u64;
        self.command(Command::View(ViewCommand::Reveal {
            pane: Pane::Source,
            selection: Selection { row, column: 0 },
        }));
        self.say(format!(
            "This may not be the grammar that was meant: {doubt}. Esc twice leaves this view."
        ));
        self
    }

    pub(super) fn offer_readings(&mut self, line: usize) {
        let grammar = self.setup().language.written.clone();
        match Readings::new(reading::others(&grammar, line)) {
            Some(readings) => self.open(Overlay::Readings(readings)),
            None if grammar.notation == Notation::Plain => {
                self.say("No directive reads this file otherwise. parsestep fix --only none writes it in a notation to correct by hand.")
            }
            None => self.say(format!("This file is read by the rules of its format, {}, with no guess.", grammar.notation.title())),
        }
    }

    pub(super) fn read_as(&mut self, directive: &Guess, is_written: bool) {
        let grammar = self.setup().language.written.clone();
        let own_file = self
            .files
            .path(Content::Grammar)
            .filter(|_| !fixing::is_fixed(&grammar))
            .map(Path::to_path_buf);
        let news = match own_file.filter(|_| is_written) {
            Some(path) => match append(&path, directive) {
                Ok(()) => format!("Added the line {directive} to {}.", path.display()),
                Err(error) => {
                    return self
                        .complain(format!("can't add a line to {}: {error}", path.display()));
                }
            },
            None if is_written => {
                return self.complain("this grammar has no file of its own to write to");
            }
            None => format!("Read with the line {directive}, for now. The file is as it was."),
        };
        let grammar = Text(reading::with_line(&grammar.source, directive).into());
        if self.command(Command::Change(Change::ReloadGrammar { grammar })) {
            self.say(news);
        }
    }
}

/// Adds `directive` as the file's last line. The bytes that are there stay as they are.
fn append(path: &Path, directive: &Guess) -> std::io::Result<()> {
    let (bytes, line) = (std::fs::read(path)?, directive.to_string());
    if bytes.contains(&0) || !(line.is_ascii() || str::from_utf8(&bytes).is_ok()) {
        return Err(std::io::Error::other(format!(
            "it is not in UTF-8; add the line {line} in an editor"
        )));
    }
    let end = if bytes.windows(2).any(|pair| pair == b"\r\n") { "\r\n" } else { "\n" };
    let gap = if bytes.ends_with(b"\n") { "" } else { end };
    write!(std::fs::OpenOptions::new().append(true).open(path)?, "{gap}{line}{end}")
}
