//! Writes a worked-out pattern as a person would: `[0-9]+`, and not `(?:(?:0|[1-9])[0-9]*)`.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Repetition};

use super::tokenization::escaped;
use crate::notation::{class_of, set_pattern};

/// How tightly a pattern holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Choice,
    Sequence,
    Repeated,
    Atom,
}

pub(super) fn written(hir: &Hir) -> String {
    parts(&merged(hir)).0
}

/// The same language, with one class for the single characters of each choice, and `x+` for `x x*`.
fn merged(hir: &Hir) -> Hir {
    let inner = hir.kind().subs().iter().map(merged);
    match hir.kind() {
        HirKind::Alternation(_) => {
            let (singles, others): (Vec<_>, Vec<_>) =
                inner.partition(|hir| class_of(hir).is_some());
            let ranges =
                singles.iter().filter_map(class_of).flat_map(|class| class.ranges().to_vec());
            let all = (!singles.is_empty())
                .then(|| Hir::class(Class::Unicode(ClassUnicode::new(ranges))));
            Hir::alternation(all.into_iter().chain(others).collect())
        }
        HirKind::Concat(_) => Hir::concat(inner.fold(Vec::new(), |mut items, next| {
            match items.last().and_then(|last| plus(last, &next).or_else(|| plus(&next, last))) {
                Some(both) => _ = items.splice(items.len() - 1.., [both]),
                None => items.push(next),
            }
            items
        })),
        HirKind::Repetition(repeated) => Hir::repetition(repeated.with(merged(&repeated.sub))),
        HirKind::Capture(capture) => merged(&capture.sub),
        _ => hir.clone(),
    }
}

fn plus(one: &Hir, any: &Hir) -> Option<Hir> {
    let HirKind::Repetition(repeated @ Repetition { min: 0, max: None, .. }) = any.kind() else {
        return None;
    };
    (*repeated.sub == *one).then(|| Hir::repetition(Repetition { min: 1, ..repeated.clone() }))
}

fn named_controls(pattern: &str) -> String {
    pattern.replace(r"\x{9}", r"\t").replace(r"\x{a}", r"\n").replace(r"\x{d}", r"\r")
}

fn within(hir: &Hir, needed: Binding) -> String {
    let (text, binding) = parts(hir);
    if binding < needed { format!("({text})") } else { text }
}

fn parts(hir: &Hir) -> (String, Binding) {
    let each = |needed| hir.kind().subs().iter().map(move |hir| within(hir, needed));
    match hir.kind() {
        HirKind::Alternation(_) => {
            (each(Binding::Choice).collect::<Vec<_>>().join("|"), Binding::Choice)
        }
        HirKind::Concat(_) => (each(Binding::Sequence).collect(), Binding::Sequence),
        HirKind::Repetition(Repetition { min, max, sub, .. }) => {
            let sign = match (min, max) {
                (0, None) => "*".into(),
                (1, None) => "+".into(),
                (0, Some(1)) => "?".into(),
                (_, None) => format!("{{{min},}}"),
                (_, Some(max)) => format!("{{{min},{max}}}"),
            };
            (within(sub, Binding::Atom) + &sign, Binding::Repeated)
        }
        HirKind::Class(Class::Unicode(class)) if !class.ranges().is_empty() => {
            (named_controls(&set_pattern(class)), Binding::Atom)
        }
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            let binding = if text.chars().count() == 1 { Binding::Atom } else { Binding::Sequence };
            let visible = |c: char| match c.is_control() {
                true => named_controls(&format!(r"\x{{{:x}}}", u32::from(c))),
                false => c.into(),
            };
            (escaped(&text).chars().map(visible).collect(), binding)
        }
        _ => (hir.to_string(), Binding::Sequence),
    }
}
