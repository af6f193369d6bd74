//! What the user is looking at. It holds no sizes, so a recording suits any terminal.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use strum::VariantNames;

use crate::descent::Target;
use crate::diagnosis::strings::Which;
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::StateId;
use crate::machine::Step;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Pane {
    #[default]
    Tokens,
    Lexer,
    Stack,
    Table,
    Recovery,
    Tree,
    Grammar,
    Trace,
    Derivation,
    Descent,
    Compare,
    Breakpoints,
    Guesses,
    Decisions,
    Problems,
    Automaton,
    Why,
    Paper,
    Items,
    /// The grammar's own file.
    Source,
}

impl Pane {
    /// The panes that show without being asked for.
    pub const FIVE: [Pane; 5] =
        [Pane::Tokens, Pane::Lexer, Pane::Stack, Pane::Table, Pane::Recovery];
}

/// A place in the pane that has the focus. Each pane has its own numbering of rows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Selection {
    pub row: u64,
    /// The table's column, or how far another pane is scrolled sideways.
    pub column: usize,
}

/// What the Why pane is asked. Rules and terminals count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Question {
    pub rule: usize,
    pub terminal: Option<usize>,
    pub set: Option<Which>,
    /// The question is about a cell of this state's row: that of the terminal, or else that of the rule.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub state: Option<usize>,
    /// The question is about all the state's items instead.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub items: bool,
}

impl Question {
    pub fn new(rule: NonterminalId, terminal: Option<TerminalId>, set: Option<Which>) -> Self {
        Self {
            rule: rule.index(),
            terminal: terminal.map(TerminalId::index),
            set,
            state: None,
            items: false,
        }
    }

    /// About a cell of a bottom-up table, or with no `symbol` about the items of `state`.
    pub fn of_cell(state: StateId, symbol: Option<Symbol>) -> Self {
        let rule = symbol.and_then(Symbol::nonterminal).unwrap_or_default();
        let about_symbol = Self::new(rule, symbol.and_then(Symbol::terminal), None);
        Self { state: Some(state.index()), items: symbol.is_none(), ..about_symbol }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct View {
    pub focus: Pane,
    /// The focused pane fills the screen.
    pub zoomed: bool,
    /// Few panes with much room, for a projector.
    pub sparse: bool,
    /// Whether panes show the lowered productions and not the user's own text. With `None`, that goes by the grammar.
    pub lowered: Option<bool>,
    /// The further pane that was asked for, which a small screen makes room for.
    pub shown: Option<Pane>,
    /// The selected row. Without a selection, the pane follows the current step.
    pub selection: Option<Selection>,
    /// What the Why pane is asked. Without a question, it is about the last look-up.
    pub question: Option<Question>,
    /// How many turns of working out the sets the Paper pane shows.
    pub turns: usize,
    /// The language of the Descent pane.
    pub target: Target,
    /// The folded nodes of the tree, by the steps that made them.
    pub folds: BTreeSet<Step>,
}

/// A command that only changes what is looked at, so that a long move can go on beneath it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, VariantNames)]
#[serde(tag = "command", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum ViewCommand {
    Focus {
        pane: Pane,
    },
    Zoom {
        on: bool,
    },
    Show {
        pane: Option<Pane>,
    },
    Select {
        selection: Option<Selection>,
    },
    /// Shows a pane, with a row of it selected.
    Reveal {
        pane: Pane,
        selection: Selection,
    },
    Sparse {
        on: bool,
    },
    Lowered {
        on: bool,
    },
    /// Shows the Why pane.
    Why {
        question: Option<Question>,
    },
    /// Shows this many turns of the working of FIRST and FOLLOW.
    Paper {
        turns: usize,
    },
    /// Sets the language of the Descent pane.
    Code {
        language: Target,
    },
    /// Folds or unfolds the tree node that this step made.
    Fold {
        step: Step,
    },
}

impl View {
    pub(super) fn apply(&mut self, command: ViewCommand) {
        match command {
            ViewCommand::Focus { pane } => self.focus_on(pane),
            ViewCommand::Zoom { on } => self.zoomed = on,
            ViewCommand::Show { pane } => self.show(pane),
            ViewCommand::Select { selection } => self.selection = selection,
            ViewCommand::Reveal { pane, selection } => self.reveal(pane, selection),
            ViewCommand::Sparse { on } => self.sparse = on,
            ViewCommand::Lowered { on } => {
                (self.lowered, self.selection) = (Some(on), None);
                self.folds.clear();
            }
            ViewCommand::Why { question } => self.ask(question),
            ViewCommand::Paper { turns } => (self.turns, self.selection) = (turns, None),
            ViewCommand::Code { language } => (self.target, self.selection) = (language, None),
            ViewCommand::Fold { step } => self.fold(step),
        }
    }
    pub(super) fn focus_on(&mut self, pane: Pane) {
        if std::mem::replace(&mut self.focus, pane) != pane {
            self.selection = None;
        }
    }

    pub(super) fn show(&mut self, pane: Option<Pane>) {
        self.shown = pane;
        self.zoomed &= pane.is_some();
        self.focus_on(pane.unwrap_or_default());
    }

    pub(super) fn reveal(&mut self, pane: Pane, selection: Selection) {
        self.shown = Some(pane).filter(|pane| !Pane::FIVE.contains(pane));
        (self.focus, self.selection) = (pane, Some(selection));
    }

    pub(super) fn ask(&mut self, question: Option<Question>) {
        self.show(Some(Pane::Why));
        (self.question, self.selection) = (question, None);
    }

    pub(super) fn fold(&mut self, step: Step) {
        if !self.folds.remove(&step) {
            self.folds.insert(step);
        }
    }
}
