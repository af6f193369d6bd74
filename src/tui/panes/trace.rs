//! The Trace pane: the textbook's table of stack, input and action, for the whole run.

use ratatui::text::Line;

use crate::machine::{Event, Step};
use crate::report::of_run::trace;
use crate::session::{Command, Move};
use crate::source::visible;
use crate::timeline::breakpoint::Breakpoint;
use crate::timeline::{Interest, Record};
use crate::tui::drawing::listing::{Key, Keys, Listing, Row};
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::{FAINT, PLAIN};
use crate::tui::scene::Scene;

/// What the action gets at most, before the stack and the input have had their room.
const ACTION_COLUMNS: usize = 44;

/// The Trace pane. Its rows are the parser's steps and the lexer's troubles, by step.
pub(super) struct Trace<'a>(pub Scene<'a>);

impl Trace<'_> {
    /// In the user's own text, the step of a helper rule is shown only while it is the current one.
    fn is_shown(&self, record: &Record) -> bool {
        let grammar = &self.0.language().grammar;
        let is_of_a_helper =
            record.event.production().is_some_and(|production| grammar.is_of_a_helper(production));
        !is_of_a_helper || record.step == self.0.session.cursor() || !self.0.has_calls()
    }

    /// In the user's own text, an expansion shows the alternative as it is written.
    fn written_action(&self, event: &Event, width: usize) -> Option<text::Spans> {
        let (language, production) =
            (self.0.language(), event.production().filter(|_| self.0.has_calls())?);
        let (grammar, written) = (&language.grammar, self.0.derived.written(language));
        let (own, rule) = (grammar.productions[production].span, grammar.lhs(production));
        let head = match (grammar.nonterminals[rule].helper, grammar.rhs(production)) {
            (true, []) => "pass over".into(),
            (true, _) => "go into".into(),
            _ => format!("{} {}", language.words.rule(rule), language.words.arrow),
        };
        Some(
            [span(head, PLAIN)]
                .into_iter()
                .chain(written.alternative(grammar, own, None, width))
                .collect(),
        )
    }

    /// The widths of the step, stack and input columns.
    fn widths(&self, width: usize) -> [usize; 3] {
        let digits = self.0.session.timeline().known().to_string().len().max(4);
        let rest = width.saturating_sub(digits + 6);
        // The input is longest at the start, and has what it needs of what the action leaves.
        let shared = rest - (rest * 9 / 20).min(ACTION_COLUMNS);
        let whole = trace::input(&self.0.session.timeline().machine_at(0), shared * 3 / 5);
        let input = visible::width(&whole).max(5).min(shared * 3 / 5);
        [digits, shared - input, input]
    }
}

impl Listing for Trace<'_> {
    fn current(&self) -> Key {
        self.before(self.0.session.cursor() + 1).next().unwrap_or(0)
    }

    fn from(&self, key: Key) -> Keys<'_> {
        Box::new(
            self.0
                .session
                .timeline()
                .between(key.saturating_sub(1), Step::MAX, Interest::Traced)
                .filter(|record| self.is_shown(record))
                .map(|record| record.step),
        )
    }

    fn before(&self, key: Key) -> Keys<'_> {
        Box::new(
            self.0
                .session
                .timeline()
                .up_to(key.saturating_sub(1), Interest::Traced)
                .filter(|record| self.is_shown(record))
                .map(|record| record.step),
        )
    }

    fn head(&self, width: usize) -> Vec<Line<'static>> {
        let [digits, stack, input] = self.widths(width);
        vec![text::line(
            format!("{:>digits$}  {:stack$}  {:input$}  action", "step", "stack", "input"),
            FAINT,
        )]
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let (timeline, cursor) = (self.0.session.timeline(), self.0.session.cursor());
        let ([digits, stack, input], mut machine) =
            (self.widths(width), self.0.session.machine().clone());
        let row = |&step: &Key| {
            timeline.bring(&mut machine, step - 1);
            let before = [
                text::column(
                    &if self.0.has_calls() {
                        trace::written_stack(&machine, stack)
                    } else {
                        trace::stack(&machine, stack)
                    },
                    stack,
                ),
                text::column(&trace::input(&machine, input), input),
            ];
            let event = machine.step()?;
            let (plain, action) =
                if step > cursor { (FAINT, FAINT) } else { (PLAIN, theme::of_event(Some(event))) };
            let mut line = vec![
                span(format!("{step:>digits$}  "), FAINT),
                span(before.join("  ") + "  ", plain),
            ];
            match self.written_action(&event, width) {
                Some(spans) => line.extend(
                    spans
                        .into_iter()
                        .map(|span| if step > cursor { span.style(FAINT) } else { span }),
                ),
                None => line.push(span(trace::action(&machine, &event), action)),
            }
            let breakpoint = (event.production().map(Breakpoint::Production))
                .or(event.consumed().map(|token| Breakpoint::Token(token.terminal)))
                .or(event.is_error().then_some(Breakpoint::Error));
            Some(Row {
                is_current: step == cursor,
                command: Some(Command::Move(Move::Goto { step })),
                breakpoint,
                ..Row::of(line)
            })
        };
        keys.iter().map(row).map(Option::unwrap_or_default).collect()
    }
}
