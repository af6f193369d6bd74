//! Choices that are written as they are spoken: `(and/or)` and `(+/-)`.

use super::pieces::{self, Kind, Names, Piece};
use crate::notation::syntax::Findings;

/// The most pieces between the parentheses.
const LONGEST: usize = 40;

/// Makes bars of the slashes in parentheses that hold only terminals, with no space among them.
pub(super) fn make_bars(pieces: &mut [Piece], names: &Names, findings: &mut Findings) {
    for open in 0..pieces.len() {
        if pieces[open].sign() != Some('(') {
            continue;
        }
        let mut near = pieces[open + 1..].iter().take(LONGEST);
        let Some(length) = near.position(|own| matches!(own.sign(), Some('(' | ')'))) else {
            continue;
        };
        let all = &mut pieces[open..open + length + 2];
        let Some(slashes) = slashes(all, names) else { continue };
        let message = "read as a choice, here and below: terminals with slashes between them";
        let help = "write | for a choice; if the slash is a terminal, put spaces around it";
        findings.warn_once(all[0].span.to(all[length + 1].span), message, help);
        slashes.into_iter().for_each(|at| all[at].kind = Kind::Bar);
    }
}

/// The places of those that part `group`, which has its parentheses. One that starts a part is a terminal.
fn slashes(group: &[Piece], names: &Names) -> Option<Vec<usize>> {
    let is_terminal = |piece: &Piece| match &piece.kind {
        // In `(a/b)` the letters are operands.
        Kind::Word(word) => !names.rules.contains(word) && word.chars().count() > 1,
        kind => matches!(kind, Kind::Sign(sign) if !"[]{}?.".contains(*sign)),
    };
    let close = group.len() - 1;
    let is_fit = group[close].sign() == Some(')')
        && pieces::all_touch(group)
        && group[1..close].iter().all(is_terminal);
    if !is_fit {
        return None;
    }
    let (mut places, mut start) = (Vec::new(), 1);
    for (at, piece) in group[..close].iter().enumerate() {
        if at > start && piece.sign() == Some('/') {
            places.push(at);
            start = at + 1;
        }
    }
    // So are two of the same name.
    let is_quotient = matches!(group, [_, one, _, other, _] if one.kind == other.kind);
    (!places.is_empty() && start < close && !is_quotient).then_some(places)
}
