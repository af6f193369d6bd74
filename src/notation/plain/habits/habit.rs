//! The one type of every habit: where it is looked for, what the user is told, and an example.

use super::character_sets::Classes;
use crate::grammar::Role;
use crate::notation::plain::model::advice::QUOTE_THEM;
use crate::notation::plain::model::evidence::Evidence;
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{Names, Piece};
use crate::notation::plain::model::reading::{Annotation, Operators, Reading, Stated};
use crate::notation::plain::model::sheet::Sheet;
use crate::notation::plain::model::sides::{RawRule, Sides};
use crate::notation::plain::model::usage::Quoting;
use crate::notation::syntax::{Findings, Rule};
use crate::source::Span;

pub(crate) struct Habit {
    pub stage: Stage,
    pub message: Message,
    #[cfg_attr(not(test), expect(dead_code, reason = "only the test reads the examples"))]
    pub example: Example,
}

/// The stage at which a habit is looked for, with the function that finds it there.
pub(crate) enum Stage {
    /// Rewrites the text before comments are blanked.
    Markup(fn(Cleaning)),
    /// Rewrites the text after comments are blanked.
    Margins(fn(Cleaning)),
    /// Rewrites the pieces of the whole file.
    Pieces(fn(Cutting)),
    /// Says whether a whole line is code.
    Line(fn(&Page, Span) -> bool),
    /// Gives the index of the first piece of a remark that ends a line under any reading.
    LineEnd(fn(&Page, &[Piece]) -> Option<usize>),
    /// Gives the places of an annotation, in the order of the file. These are the only habits that the
    /// judge decides on: it has them passed over where they outweigh their rarity.
    Annotation(Annotation, fn(Sides) -> Vec<Span>),
    /// Gives the offset of a remark that ends a line of a right side under one reading.
    SideEnd(fn(&Page, &str, &Names) -> Option<usize>),
    /// Rewrites the pieces of one right side, once its operators are known.
    RightSide(fn(RightSide)),
    /// Rewrites the parsed rules, before the empty string is taken out of them.
    Rules(fn(Parsed)),
    /// Rewrites the parsed rules, after the empty string is taken out of them.
    EmptyAlternatives(fn(Parsed)),
    /// Rewrites the rules of the reading that was chosen.
    Chosen(fn(Chosen)),
}

pub(crate) struct Cleaning<'a> {
    pub sheet: &'a mut Sheet,
    pub stated: &'a Stated,
    pub found: &'a mut Found,
}

pub(crate) struct Cutting<'a> {
    pub pieces: &'a mut Vec<Piece>,
    pub sheet: &'a Sheet,
    pub names: &'a Names,
    pub quoting: Quoting,
    pub found: &'a mut Found,
}

pub(crate) struct RightSide<'a> {
    pub pieces: &'a mut Vec<Piece>,
    pub page: &'a Page<'a>,
    pub rule: &'a RawRule,
    pub names: &'a Names,
    pub reading: &'a Reading,
    pub operators: Operators,
    pub evidence: &'a Evidence,
    pub classes: &'a Classes<'a>,
    pub found: &'a mut Found,
}

pub(crate) struct Parsed<'a> {
    pub rules: &'a mut [Rule],
    pub page: &'a Page<'a>,
    pub names: &'a Names,
    pub reading: &'a Reading,
    pub operators: Operators,
    pub found: &'a mut Found,
}

pub(crate) struct Chosen<'a> {
    pub rules: &'a mut [Rule],
    /// The whole file, as it was written.
    pub text: &'a str,
    pub found: &'a mut Found,
}

/// Where a finder has met its habit.
#[derive(Default)]
pub(crate) struct Found {
    places: Vec<Span>,
    ignored: Vec<Span>,
    spellings: Vec<String>,
}

impl Found {
    pub fn at(&mut self, place: Span) {
        self.places.push(place);
    }

    /// The habit is at `place`, and the text there is passed over.
    pub fn ignored(&mut self, place: Span) {
        self.at(place);
        self.ignored.push(place);
    }

    /// The whole file has the habit, and spells it so.
    pub fn throughout(&mut self, spelling: impl Into<String>) {
        self.spellings.push(spelling.into());
    }
}

/// What the user is told of a habit that was found.
#[derive(Clone, Copy)]
pub(crate) struct Message {
    /// A phrase for the line on how the file was read. The habit's spelling takes the place of `{}`.
    pub phrase: Option<&'static str>,
    pub warning: Option<Warning>,
}

#[derive(Clone, Copy)]
pub(crate) struct Warning {
    text: &'static str,
    help: &'static str,
    /// The warning is given at the first place only.
    is_once: bool,
}

pub(crate) const SILENT: Message = Message { phrase: None, warning: None };

pub(super) const fn phrase(text: &'static str) -> Message {
    Message { phrase: Some(text), ..SILENT }
}

/// A warning at the first place of the habit.
pub(super) const fn once(text: &'static str, help: &'static str) -> Message {
    Message { warning: Some(Warning { text, help, is_once: true }), ..SILENT }
}

/// A warning at each place of the habit.
pub(super) const fn each(text: &'static str, help: &'static str) -> Message {
    Message { warning: Some(Warning { text, help, is_once: false }), ..SILENT }
}

impl Message {
    /// Runs `find`, and tells of what it has found.
    pub fn tell(self, findings: &mut Findings, find: impl FnOnce(&mut Found)) {
        let mut found = Found::default();
        find(&mut found);
        for spelling in &found.spellings {
            findings.reading.extend(self.phrase.map(|phrase| phrase.replace("{}", spelling)));
        }
        found.places.into_iter().for_each(|place| self.warn(place, "", findings));
        found.ignored.into_iter().for_each(|place| findings.take_for(place, Role::Ignored));
    }

    /// Gives the warning at `place`, with `what` after its text.
    pub fn warn(self, place: Span, what: &str, findings: &mut Findings) {
        match self.warning {
            Some(Warning { text, help, is_once: true }) => {
                findings.warn_once(place, [text, what].concat(), help)
            }
            Some(Warning { text, help, is_once: false }) => {
                findings.warn(place, [text, what].concat(), help)
            }
            None => {}
        }
    }
}

/// A grammar that has the habit, and the same grammar without it.
#[cfg_attr(not(test), expect(dead_code, reason = "only the test reads the examples"))]
pub(crate) struct Example {
    pub written: &'static str,
    pub plain: &'static str,
    /// Both grammars go on with a rule `Op` that has several signs in quotes.
    pub quotes_signs: bool,
}

pub(super) const fn example(written: &'static str, plain: &'static str) -> Example {
    Example { written, plain, quotes_signs: false }
}

/// An example of a habit that counts only in a file that puts its signs in quotes.
pub(super) const fn among_quoted_signs(written: &'static str, plain: &'static str) -> Example {
    Example { written, plain, quotes_signs: true }
}

/// The habit of putting `what` all through the rules. `rarity` is on the scale of the judge's flaws.
pub(super) const fn annotation(
    what: &'static str,
    rarity: usize,
    find: fn(Sides) -> Vec<Span>,
    example: Example,
) -> Habit {
    Habit {
        stage: Stage::Annotation(Annotation { what, rarity }, find),
        message: once("passed over, here and below: ", QUOTE_THEM),
        example,
    }
}
