//! The Stack pane as a call stack: a row for each of the user's rules, with a dot where the parser is in it.

use crate::grammar::Grammar;
use crate::session::{Command, Move};
use crate::source::Span;
use crate::timeline::Call;
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Row, Whole};
use crate::tui::drawing::text::{self, span};
use crate::tui::drawing::theme::{FAINT, RULE};
use crate::tui::scene::Scene;

/// Where the file has the symbol that `call` is at.
pub(super) fn place(grammar: &Grammar, call: &Call) -> Option<Span> {
    grammar.productions[call.production].places.get(call.index).copied()
}

pub(super) fn calls(scene: Scene, width: usize) -> Whole {
    let (language, calls) = (scene.language(), scene.derived.calls(scene.session));
    let (grammar, words, written) =
        (&language.grammar, &language.words, scene.derived.written(language));
    let is_helper = |call: &Call| grammar.is_of_a_helper(call.production);
    let mut rows = Vec::new();
    // The helpers before one of the user's rules are inside it, and the first of them says where.
    for inside in calls.split_inclusive(|call| !is_helper(call)) {
        let (outer, innermost) = (inside[inside.len() - 1], place(grammar, &inside[0]));
        let own = Some((grammar.productions[outer.production].span, outer.production))
            .filter(|_| !is_helper(&outer));
        let Some((alternative, production)) =
            own.or_else(|| written.alternative_at(innermost?.start))
        else {
            continue;
        };
        let is_within = |place: &Span| (alternative.start..=alternative.end).contains(&place.start);
        let mark = inside.iter().filter_map(|call| place(grammar, call)).find(is_within);
        let mut line = vec![
            span(words.rule(grammar.lhs(production)), RULE.bold()),
            span(format!(" {}", words.arrow), FAINT),
        ];
        let room = width.saturating_sub(line[0].width() + 2);
        line.extend(written.alternative(grammar, alternative, mark.map(|mark| mark.start), room));
        rows.push(Row {
            is_current: rows.is_empty(),
            command: Some(Command::Move(Move::Goto { step: outer.step })),
            breakpoint: Some(Breakpoint::Rule(grammar.lhs(production))),
            written: mark.or(Some(alternative)),
            ..Row::of(line)
        });
    }
    let machine = scene.session.machine();
    let remark = match calls.last() {
        None if machine.height() == 1 => Some("every rule is finished".into()),
        None => Some(format!("about to start {}", words.symbol(machine.top().symbol))),
        Some(outermost) => (outermost.end_height > 1).then(|| "… X shows the whole stack".into()),
    };
    rows.extend(remark.map(|remark| Row::of(text::line(remark, FAINT))));
    Whole { rows, caption: "the rules that are open".into(), ..Whole::default() }
}
