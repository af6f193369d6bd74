//! The key table. Dispatch, the hint bar, help and `docs/keys.md` all come from it.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::machine::Mode;
use crate::session::{Command, Move, Pane};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    Do(Command),
    Play,
    Speed(isize),
    /// The recovery mode whose number is the key.
    Toggle,
    Options,
    OtherProduction,
    Fix,
    Breakpoint,
    LexerSteps,
    Guessing,
    Reach,
    /// Switches between top-down and bottom-up.
    OtherParser,
    Edit,
    Prompt,
    Focus(isize),
    Zoom,
    Show(Pane),
    Scroll(isize),
    Sideways(isize),
    Enter,
    Fold,
    Escape,
    Shelf,
    Help,
    Quit,
    /// Goes forward or back in a replay by this many commands.
    Wind(isize),
    TakeOver,
    HandBack,
    Find,
    Sparse,
    Why,
    Quiz,
    /// Steps through the making of the selected token's DFA.
    Construction,
    Target,
    /// Runs the user's own editor.
    Open,
    /// Goes between the user's own text and the lowered productions.
    Lowered,
    Palette,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Group {
    Move,
    Decide,
    Look,
    Learn,
    Session,
    /// The keys of this group come first while a recording plays.
    Replay,
}

impl Group {
    pub const ALL: [Group; 6] =
        [Group::Move, Group::Decide, Group::Look, Group::Learn, Group::Session, Group::Replay];

    pub fn title(self) -> &'static str {
        match self {
            Group::Move => "Moving",
            Group::Decide => "Errors and conflicts",
            Group::Look => "Looking",
            Group::Learn => "Learning",
            Group::Session => "The session",
            Group::Replay => "In a replay",
        }
    }
}

pub(super) struct Binding {
    pub group: Group,
    /// Key names between spaces, the main one first.
    pub keys: &'static str,
    pub action: Action,
    /// A word or two for the hint bar.
    pub hint: &'static str,
    pub help: &'static str,
}

/// A page is a fixed number of rows, so that it means the same in every pane.
const PAGE: isize = 10;

macro_rules! table {
    ($($group:ident { $($keys:literal $action:expr, $hint:literal $help:literal;)* })*) => {
        &[$($(Binding { group: Group::$group, keys: $keys, action: $action, hint: $hint, help: $help },)*)*]
    };
}

use Action::*;

pub(super) static BINDINGS: &[Binding] = table! {
    Move {
        "→ l Space"   Do(Command::Move(Move::Step)),            "step"        "step";
        "← h"         Do(Command::Move(Move::Back)),            "back"        "step back";
        "n"           Do(Command::Move(Move::NextToken)),       "token"       "next token";
        "N"           Do(Command::Move(Move::PreviousToken)),   ""            "previous token";
        "e"           Do(Command::Move(Move::NextError)),       "error"       "next error";
        "E"           Do(Command::Move(Move::PreviousError)),   ""            "previous error";
        "g Home"      Do(Command::Move(Move::Start)),           "start"       "go to the start";
        "G End"       Do(Command::Move(Move::End)),             "end"         "go to the end";
        "c"           Do(Command::Move(Move::Continue)),        "continue"    "continue to a breakpoint";
        "C"           Do(Command::Move(Move::ReverseContinue)), ""            "continue in reverse";
        "o"           Do(Command::Move(Move::Over)),            "over"        "step over the stack's top";
        "u"           Do(Command::Move(Move::Out)),             "out"         "step out of the rule";
        "p"           Play,                         "play"        "play or pause";
        "+ ="         Speed(1),                     "faster"      "play faster";
        "-"           Speed(-1),                    "slower"      "play slower";
        "s"           LexerSteps,                   ""            "show or pass lexer steps";
    }
    Decide {
        "1 2 3 4 5 6 7" Toggle,                      "recovery"    "toggle a recovery mode";
        "a"           Options,                      "this error"  "recover from this error only";
        "x"           OtherProduction,              "other pick"  "the other pick or tree here";
        "U"           OtherParser,                  "parser"      "top-down, or bottom-up";
        "K"           Reach,                        "k=1/any"     "look one token ahead, or any";
        "F"           Fix,                          "fix grammar" "open the fixed grammar";
        "m"           Show(Pane::Compare),          "compare"     "compare all recovery modes";
    }
    Look {
        "t"           Show(Pane::Tree),             "tree"        "the parse tree";
        "r"           Show(Pane::Grammar),          "grammar"     "the rules and their sets";
        "H"           Show(Pane::Source),           "source"      "the grammar's own file";
        "X"           Lowered,                      "lowered"     "own text, or lowered rules";
        "T"           Show(Pane::Trace),            "trace"       "the trace";
        "d"           Show(Pane::Derivation),       "derivation"  "the derivation";
        "f"           Show(Pane::Descent),          "descent"     "recursive-descent functions";
        "V"           Target,                       "language"    "those in Python, Java or Rust";
        "D"           Show(Pane::Decisions),        "decisions"   "the longest looks ahead";
        "w"           Show(Pane::Guesses),          "guesses"     "the tokens that were guessed";
        "A"           Show(Pane::Automaton),        "DFA"         "the DFA, and the path taken";
        "!"           Show(Pane::Problems),         "problems"    "problems, conflicts, guesses";
        "/"           Find,                         "find"        "find in the input or grammar";
        "L"           Sparse,                       "layout"      "few panes, for a projector";
        "Tab"         Focus(1),                     "focus"       "focus the next pane";
        "Shift-Tab"   Focus(-1),                    ""            "focus the previous pane";
        "z"           Zoom,                         "zoom"        "zoom the focused pane";
        "↓ j"         Scroll(1),                    "select"      "select the next row or token";
        "↑ k"         Scroll(-1),                   ""            "select the previous one";
        "PgDn"        Scroll(PAGE),                 ""            "ten rows down";
        "PgUp"        Scroll(-PAGE),                ""            "ten rows up";
        "]"           Sideways(1),                  "sideways"    "select or scroll to the right";
        "["           Sideways(-1),                 ""            "select or scroll to the left";
        "Enter"       Enter,                        "go there"    "go to or apply the selection";
        "v"           Fold,                         "fold"        "fold or unfold a tree node";
        "Esc"         Escape,                       "close"       "stop, deselect or close";
    }
    Learn {
        "y"           Why,                          "why"         "why this cell or set member";
        "P"           Show(Pane::Paper),            "on paper"    "the sets or items, as on paper";
        "M"           Construction,                 "to DFA"      "a token's pattern to its DFA";
        "Q"           Quiz,                         "quiz"        "take a quiz";
    }
    Session {
        "b"           Breakpoint,                   "break"       "break on the selection, or not";
        "B"           Show(Pane::Breakpoints),      ""            "list the breakpoints";
        "i"           Edit,                         "edit"        "edit the input";
        "O"           Open,                         "$EDITOR"     "open the file in $EDITOR";
        "W"           Guessing,                     ""            "guess tokens, or not";
        ". Ctrl-P"    Palette,                      "all actions" "find any action by name";
        ":"           Prompt,                       "command"     "type a command";
        "S"           Shelf,                        ""            "go to the start screen";
        "?"           Help,                         "help"        "help";
        "q"           Quit,                         "quit"        "quit";
    }
    Replay {
        "Space p"     Play,                         "pause"       "pause or go on";
        "→ l"         Wind(1),                      "next"        "next command";
        "← h"         Wind(-1),                     "back"        "previous command";
        "g Home"      Wind(isize::MIN),             "restart"     "first command";
        "G End"       Wind(isize::MAX),             ""            "last command";
        "Enter"       TakeOver,                     "take over"   "take over from the replay";
        "R"           HandBack,                     "resume"      "back to it, or to your input";
    }
};

impl Binding {
    /// The binding's keys as a person reads them, with the digits as a range.
    pub fn label(&self) -> &'static str {
        if self.action == Toggle { "1-7" } else { self.keys }
    }
}

/// The keys that are not named by the character that they type.
const NAMED: [(&str, KeyCode); 13] = [
    ("Space", KeyCode::Char(' ')),
    ("→", KeyCode::Right),
    ("←", KeyCode::Left),
    ("↑", KeyCode::Up),
    ("↓", KeyCode::Down),
    ("Home", KeyCode::Home),
    ("End", KeyCode::End),
    ("PgUp", KeyCode::PageUp),
    ("PgDn", KeyCode::PageDown),
    ("Tab", KeyCode::Tab),
    ("Shift-Tab", KeyCode::BackTab),
    ("Enter", KeyCode::Enter),
    ("Esc", KeyCode::Esc),
];

/// The name that the table has for `key`.
pub(super) fn name(key: KeyEvent) -> Option<String> {
    // AltGr arrives as Control and Alt together, with the character that it types.
    let held = key.modifiers & (KeyModifiers::CONTROL | KeyModifiers::ALT);
    if held == KeyModifiers::CONTROL && key.code == KeyCode::Char('p') {
        return Some("Ctrl-P".into());
    } else if held == KeyModifiers::CONTROL || held == KeyModifiers::ALT {
        return None;
    }
    let named = NAMED.iter().find(|named| named.1 == key.code).map(|named| named.0.into());
    named.or(key.code.as_char().map(String::from))
}

/// The key that has this `name` in the table.
pub(super) fn event(name: &str) -> Option<KeyEvent> {
    let named = NAMED.iter().find(|named| named.0 == name).map(|named| named.1);
    named.or(name.parse().ok().map(KeyCode::Char)).map(KeyEvent::from)
}

/// The bindings in force, those that come first before the others.
pub(super) fn in_force(is_replay: bool) -> impl Iterator<Item = &'static Binding> {
    let of =
        |replay| BINDINGS.iter().filter(move |binding| (binding.group == Group::Replay) == replay);
    of(true).filter(move |binding| is_replay || binding.action == HandBack).chain(of(false))
}

pub(super) fn action(key: KeyEvent, is_replay: bool) -> Option<&'static Action> {
    let name = name(key)?;
    let binding =
        in_force(is_replay).find(|binding| binding.keys.split(' ').any(|key| key == name));
    binding.map(|binding| &binding.action)
}

/// The recovery mode whose number `key` is.
pub(super) fn numbered(key: KeyEvent) -> Option<Mode> {
    Mode::NUMBERED.get((key.code.as_char()?.to_digit(10)? as usize).checked_sub(1)?).copied()
}
