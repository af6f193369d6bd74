//! Gives pieces their usual spelling, where the rest of the file shows what they stand for.

use rustc_hash::FxHashSet;

use super::literal::{QUOTE_IT, QUOTE_THEM};
use super::pieces::{self, Kind, Names, Piece};
use super::quoting::Quoting;
use super::sheet::Sheet;
use super::{epsilon, escapes, slashes, strings};
use crate::notation::syntax::Findings;

pub(super) fn unify(
    mut pieces: Vec<Piece>,
    sheet: &Sheet,
    names: &Names,
    quoting: Quoting,
    findings: &mut Findings,
) -> Vec<Piece> {
    let quotes = pieces.iter().filter(|piece| matches!(piece.sign(), Some('"' | '\'')));
    for quote in quotes.filter(|_| quoting.is_literal()) {
        let message = "read as a terminal, here and below: a quote with spaces around it";
        findings.warn_once(quote.span, message, "if it opens a text, close each one on its line");
    }
    narrow(&mut pieces, names, findings);
    typeset(&mut pieces, findings);
    double_bars(&mut pieces, sheet, findings);
    absolute_values(&mut pieces, sheet, names, findings);
    angled_choices(&mut pieces, names, findings);
    slashes::make_bars(&mut pieces, names, findings);
    lower_postfixes(&mut pieces, names, findings);
    let pieces =
        if quoting.has_signs() { plain_postfixes(pieces, sheet, findings) } else { pieces };
    let pieces = drop_ornaments(pieces, names);
    let mut pieces = escapes::in_bare(pieces, quoting, findings);
    escapes::in_quoted(&mut pieces, sheet, findings);
    escapes::in_patterns(&mut pieces, sheet, findings);
    strings::open(pieces, sheet, names, quoting, findings)
}

fn narrowed(wide: char) -> Option<char> {
    ('！'..='～').contains(&wide).then(|| char::from_u32(u32::from(wide) - 0xFEE0))?
}

/// Full-width signs are slips of an input method in a file that has one of them in both widths,
/// unless it offers the two as alternatives.
fn narrow(pieces: &mut [Piece], names: &Names, findings: &mut Findings) {
    let character = |piece: &Piece| match &piece.kind {
        Kind::Word(word) if !names.rules.contains(word) => word.parse().ok(),
        _ => piece.sign(),
    };
    let plain = |piece: &Piece| match &piece.kind {
        Kind::Quoted(text) => text.parse().ok(),
        // Bare, these may be EBNF's beside a language's own wide ones.
        Kind::Sign('(' | ')') => None,
        _ => character(piece),
    };
    let twin = |piece: &Piece| narrowed(character(piece)?);
    let mut used: FxHashSet<char> = pieces.iter().filter_map(plain).collect();
    let is_call = |two: &[Piece]| {
        matches!(two[0].kind, Kind::Word(_))
            && two[1].sign() == Some('(')
            && two[0].touches(&two[1])
    };
    used.extend((names.all_angled && pieces.windows(2).any(is_call)).then_some('('));
    let is_offered = pieces.windows(3).any(|three| {
        let are_twins = |wide, other| twin(wide).is_some_and(|own| Some(own) == character(other));
        three[1].kind == Kind::Bar
            && (are_twins(&three[0], &three[2]) || are_twins(&three[2], &three[0]))
    });
    if is_offered || !pieces.iter().filter_map(twin).any(|own| used.contains(&own)) {
        return;
    }
    for piece in pieces {
        let Some(own) = twin(piece) else { continue };
        let message = "read as the plain sign, here and below: a full-width one";
        findings.warn_once(piece.span, message, "if the wide one is meant, put it in quotes");
        piece.kind = if piece.is_symbol() { Kind::Word(own.into()) } else { Kind::Sign(own) };
    }
}

/// Rules that are copied from a typeset page have its minus and its star.
fn typeset(pieces: &mut [Piece], findings: &mut Findings) {
    for (typeset, plain) in [('−', '-'), ('–', '-'), ('∗', '*'), ('⁺', '+')] {
        for piece in pieces.iter_mut().filter(|own| own.sign() == Some(typeset)) {
            let message = "read as the plain sign, here and below: a typeset one";
            findings.warn_once(piece.span, message, "if this one is meant, put it in quotes");
            piece.kind = Kind::Sign(plain);
        }
    }
}

/// `item^*` and `item^+` have the sign raised, as a typeset page does.
fn lower_postfixes(pieces: &mut Vec<Piece>, names: &Names, findings: &mut Findings) {
    let is_it = |three: &&[Piece]| {
        let is_rule = three[0].name().is_some_and(|name| names.rules.contains(name));
        (is_rule || three[0].sign() == Some(')'))
            && !names.all_capitals
            && pieces::all_touch(three)
            && matches!((three[1].sign(), three[2].sign()), (Some('^'), Some('*' | '+')))
    };
    let hats: FxHashSet<_> = pieces.windows(3).filter(is_it).map(|three| three[1].span).collect();
    let lower = |hat: &Piece, sign: &Piece| hats.contains(&hat.span).then(|| sign.kind.clone());
    for place in pieces::join_pairs(pieces, lower) {
        findings.warn_once(place, "passed over, here and below: the ^ before a sign", QUOTE_IT);
    }
}

/// A bare `||` is a bar in a file that has the terminal in quotes, or has it between two such signs. In a file
/// with single bars, so is one that has only ε after it.
fn double_bars(pieces: &mut [Piece], sheet: &Sheet, findings: &mut Findings) {
    let is_bare = |piece: &Piece| sheet.get(piece.span) == "||";
    let is_quoted = |piece: &Piece| piece.kind == Kind::Quoted("||".into()) && !is_bare(piece);
    let is_sign = |piece: &Piece| matches!(&piece.kind, Kind::Quoted(text) if text.starts_with(|c| "+-*/<>=!".contains(c)));
    let is_between =
        |three: &[Piece]| is_bare(&three[1]) && is_sign(&three[0]) && is_sign(&three[2]);
    let are_all = pieces.iter().any(is_quoted) || pieces.windows(3).any(is_between);
    let singles = pieces.iter().filter(|own| own.kind == Kind::Bar).count();
    let are_slips = singles > pieces.iter().filter(|own| is_bare(own)).count();
    let is_empty = |piece: &Piece| {
        piece.name().is_some_and(epsilon::is_spoken_of)
            && sheet.text[piece.span.end..]
                .trim_start_matches([' ', '\t', '\r'])
                .chars()
                .next()
                .is_none_or(|next| next == '\n')
    };
    // After a sign, it is in a table of the operators.
    let is_bar = |&at: &usize| {
        is_bare(&pieces[at])
            && (pieces[at - 1].ends_operand()
                || matches!(pieces[at - 1].sign(), Some('*' | '+' | '?')))
            && (are_all || (are_slips && pieces.get(at + 1).is_some_and(is_empty)))
    };
    for at in (1..pieces.len()).filter(is_bar).collect::<Vec<_>>() {
        let piece = &mut pieces[at];
        findings.warn_once(piece.span, "read as a bar, here and below: ||", QUOTE_IT);
        piece.kind = Kind::Bar;
    }
}

/// In `id | |sum|` the bars that hug a rule are terminals.
fn absolute_values(pieces: &mut [Piece], sheet: &Sheet, names: &Names, findings: &mut Findings) {
    for at in 0..pieces.len().saturating_sub(3) {
        if let [bar, open, name, close, ..] = &mut pieces[at..]
            && [&bar, &open, &close].iter().all(|own| own.kind == Kind::Bar)
            && name.name().is_some_and(|own| names.rules.contains(own))
            && !bar.touches(open)
            && open.touches(name)
            && name.touches(close)
            && !sheet.get(bar.span.to(open.span)).contains('\n')
            && sheet.text[close.span.end..].chars().next().is_none_or(char::is_whitespace)
        {
            findings.warn(
                open.span.to(close.span),
                "these bars are read as terminals",
                "put them in quotes",
            );
            [open, close].into_iter().for_each(|own| own.kind = Kind::Quoted("|".into()));
        }
    }
}

/// Where all rules have angle brackets, `<a | b>` is a choice between symbols.
fn angled_choices(pieces: &mut [Piece], names: &Names, findings: &mut Findings) {
    for open in (0..pieces.len()).filter(|_| names.all_angled) {
        let [first, rest @ ..] = &mut pieces[open..] else { continue };
        if first.sign() != Some('<') || rest.first().is_none_or(|next| !first.touches(next)) {
            continue;
        }
        let goes_on = |two: &&[Piece]| two[0].is_symbol() && two[1].kind == Kind::Bar;
        let count = 2 * rest.chunks_exact(2).take_while(goes_on).count();
        let Some([inner @ .., close]) = rest.get_mut(..count + 2) else { continue };
        let last = &inner[count];
        if count > 0 && last.is_symbol() && close.sign() == Some('>') && last.touches(close) {
            (first.kind, close.kind) = (Kind::Sign('('), Kind::Sign(')'));
            for piece in inner {
                piece.kind =
                    names.angled_rule(piece).cloned().map_or(piece.kind.clone(), Kind::Angled);
            }
            let message = "read as a choice, here and below: bars within angle brackets";
            findings.warn_once(first.span.to(close.span), message, QUOTE_THEM);
        }
    }
}

/// Among terminals in quotes, `x:*`, `x^*` and `x(*)` are `x*`, and so with `+` and `?`.
fn plain_postfixes(pieces: Vec<Piece>, sheet: &Sheet, findings: &mut Findings) -> Vec<Piece> {
    let (mut plain, mut at) = (Vec::<Piece>::new(), 0);
    while let Some(first) = pieces.get(at) {
        let sign = |offset: usize| {
            let (before, own) =
                (pieces.get((at + offset).checked_sub(1)?)?, pieces.get(at + offset)?);
            own.sign().filter(|_| before.touches(own))
        };
        let count = match (sign(0), sign(1), sign(2)) {
            _ if !plain.last().is_some_and(Piece::ends_operand) => 1,
            (Some(':' | '^'), Some('*' | '+' | '?'), _)
                if at + 2 == pieces.len()
                    || !pieces[at + 1].touches(&pieces[at + 2])
                    || !pieces[at + 2].is_symbol() =>
            {
                2
            }
            (_, Some('*' | '+' | '?'), Some(')')) if first.sign() == Some('(') => 3,
            _ => 1,
        };
        let span = first.span.to(pieces[at + count - 1].span);
        // ISO's `{ x }-` leaves out the empty one.
        let is_last = || {
            sheet.text[span.end..]
                .trim_start_matches([' ', '\t'])
                .chars()
                .next()
                .is_none_or(|next| "\n|,;.)]}".contains(next))
        };
        if sign(0) == Some('-') && plain.last().and_then(Piece::sign) == Some('}') && is_last() {
            plain.push(Piece { kind: Kind::Sign('+'), span });
            at += 1;
            continue;
        }
        if count > 1 {
            findings.warn_once(span, "read as a plain *, + or ?, here and below", QUOTE_THEM);
        }
        plain.push(Piece { kind: pieces[at + usize::from(count > 1)].kind.clone(), span });
        at += count;
    }
    plain
}

/// Takes out the signs around a word for ε, as in `*empty*`, and the `?:` that starts a pattern's group.
fn drop_ornaments(pieces: Vec<Piece>, names: &Names) -> Vec<Piece> {
    let mut kept: Vec<Piece> = Vec::new();
    for piece in pieces {
        if let [.., open, middle] = &kept[..]
            && open.touches(middle)
            && middle.touches(&piece)
        {
            let signs = (open.sign(), piece.sign());
            let is_pair = matches!(
                signs,
                (Some('*'), Some('*'))
                    | (Some('/'), Some('/'))
                    | (Some('('), Some(')'))
                    | (Some('['), Some(']'))
                    | (Some('{'), Some('}'))
            );
            let is_empty = matches!(&middle.kind, Kind::Word(word) if !names.is_defined(word) && ["empty", "epsilon", "nothing"].contains(&word.to_lowercase().as_str()));
            let is_template = matches!(&kept[..], [.., sign, _, _] if sign.sign() == Some('$') && sign.touches(open));
            if is_pair && is_empty && !is_template {
                let span = open.span.to(piece.span);
                kept.splice(kept.len() - 2.., [Piece { kind: Kind::Quoted(String::new()), span }]);
                continue;
            }
            if signs == (Some('('), Some(':')) && middle.sign() == Some('?') {
                kept.pop();
                continue;
            }
        }
        kept.push(piece);
    }
    kept
}
