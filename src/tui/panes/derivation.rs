//! The Derivation pane: the derivation so far, and the sentential form that it has reached.
//!
//! Top-down it is the leftmost one. Bottom-up it is the rightmost one, found from its end to its start.

use ratatui::text::Line;

use crate::grammar::Symbol;
use crate::machine::{Machine, Step};
use crate::report::of_run::faults;
use crate::session::{Command, Move};
use crate::source::visible;
use crate::timeline::breakpoint::Breakpoint;
use crate::timeline::{Interest, Record};
use crate::tree::Node;
use crate::tui::drawing::listing::{Key, Keys, Listing, Row};
use crate::tui::drawing::text;
use crate::tui::drawing::text::{Spans, span};
use crate::tui::drawing::theme::{FAINT, GOOD};
use crate::tui::scene::Scene;

/// How many of the parser's steps are looked through for the form's last few terminals.
const LOOK_BACK: usize = 1_000;

/// The Derivation pane. Its rows are the expansions or reductions that no repair has taken back, by step.
pub(super) struct Derivation<'a>(pub Scene<'a>);

impl Derivation<'_> {
    fn standing<'a>(&'a self, records: impl Iterator<Item = Record> + 'a) -> Keys<'a> {
        let session = self.0.session;
        let expansions = records.filter(|record| record.event.production().is_some());
        Box::new(expansions.map(|record| record.step).filter(|&step| !session.is_taken_back(step)))
    }

    /// Bottom-up: the top of the stack, in about half of `width`, and then the rest of the input.
    fn right_form(&self, machine: &Machine, width: usize) -> Spans {
        let (language, mut used) = (self.0.language(), 0);
        let stacked = machine.symbols().take(machine.height() - 1);
        let mut symbols =
            machine.reduced().map(Symbol::Nonterminal).into_iter().chain(stacked).peekable();
        let mut shown: Vec<_> = std::iter::from_fn(|| {
            symbols.next_if(|&symbol| {
                let has_room = used < width / 2;
                used += visible::width(language.words.symbol(symbol)) + 1;
                has_room
            })
        })
        .collect();
        shown.reverse();
        let mut spans = Vec::from_iter(symbols.next().map(|_| span(" …", FAINT)));
        spans.extend(text::symbols(language, shown));
        let rest = machine
            .remaining(16 * width)
            .take(width)
            .filter(|token| token.terminal != language.grammar.end());
        spans.extend(
            rest.map(|token| span(format!(" {}", language.words.terminal(token.terminal)), FAINT)),
        );
        spans
    }

    /// The end of what has been matched, in about a third of `width`, and then the stack.
    fn form(&self, machine: &Machine, width: usize) -> Spans {
        if self.0.language().lr.is_some() {
            return self.right_form(machine, width);
        }
        let (session, words) = (self.0.session, &self.0.language().words);
        let earlier =
            session.timeline().standing_up_to(machine.steps(), Interest::Parser).take(LOOK_BACK);
        let mut matched = earlier.filter_map(|record| match Node::of(&record.event)? {
            Node::Token(token) => Some(visible::clipped(faults::text(session.setup(), token), 12)),
            Node::Missing(symbol) => Some(format!("({})", words.symbol(symbol))),
            _ => None,
        });
        let (mut spans, mut used) = (Vec::new(), 0);
        while let Some(text) = matched.next() {
            used += visible::width(&text) + 1;
            spans.push(span(format!(" {text}"), GOOD));
            if used > width / 3 {
                spans.extend(matched.next().map(|_| span(" …", FAINT)));
                break;
            }
        }
        spans.reverse();
        let pending: Vec<Symbol> =
            machine.symbols().take((machine.height() - 1).min(width)).collect();
        spans.extend(text::symbols(self.0.language(), pending));
        if spans.is_empty() {
            spans.push(span(format!(" {}", words.epsilon), FAINT));
        }
        spans
    }
}

impl Listing for Derivation<'_> {
    fn current(&self) -> Key {
        self.before(Step::MAX).next().unwrap_or(0)
    }

    fn from(&self, key: Key) -> Keys<'_> {
        self.standing(self.0.session.timeline().between(
            key.saturating_sub(1),
            self.0.session.cursor(),
            Interest::Parser,
        ))
    }

    fn before(&self, key: Key) -> Keys<'_> {
        self.standing(
            self.0
                .session
                .timeline()
                .up_to(key.saturating_sub(1).min(self.0.session.cursor()), Interest::Parser),
        )
    }

    fn caption(&self) -> String {
        if self.0.language().lr.is_some() { "rightmost, in reverse" } else { "leftmost" }.into()
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let (session, language) = (self.0.session, self.0.language());
        let (mut machine, left) = (session.machine().clone(), (width * 2 / 5).min(40));
        let row = |&step: &Key| {
            let production = session.timeline().record(step)?.event.production()?;
            session.timeline().bring(&mut machine, step);
            let used =
                format!("{:>2} {}", production.number(), language.words.production(production));
            let mut line = Line::from(vec![
                span(text::column(&used, left), crate::tui::drawing::theme::PLAIN),
                span(if language.lr.is_some() { " ⇐" } else { " ⇒" }, FAINT),
            ]);
            line.extend(self.form(&machine, width.saturating_sub(left)));
            let (command, breakpoint) = (
                Some(Command::Move(Move::Goto { step })),
                Some(Breakpoint::Production(production)),
            );
            Some(Row { is_current: step == session.cursor(), command, breakpoint, ..Row::of(line) })
        };
        keys.iter().map(row).map(Option::unwrap_or_default).collect()
    }

    fn foot(&self, width: usize) -> Vec<Line<'static>> {
        vec![
            [span("form now:", FAINT)]
                .into_iter()
                .chain(self.form(self.0.session.machine(), width))
                .collect(),
        ]
    }
}
