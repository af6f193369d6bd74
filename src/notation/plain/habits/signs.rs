//! Unusual spellings of signs, bars and brackets, which the rest of the file explains.

use rustc_hash::FxHashSet;

use super::habit::{Cutting, Habit, SILENT, Stage, among_quoted_signs, each, example, once};
use crate::notation::plain::model::advice::{QUOTE_IT, QUOTE_THEM};
use crate::notation::plain::model::empty;
use crate::notation::plain::model::pieces::{self, Kind, Names, Piece};

fn narrowed(wide: char) -> Option<char> {
    ('！'..='～').contains(&wide).then(|| char::from_u32(u32::from(wide) - 0xFEE0))?
}

pub(super) const FULL_WIDTH_SIGNS: Habit = Habit {
    stage: Stage::Pieces(narrow),
    message: once(
        "read as the plain sign, here and below: a full-width one",
        "if the wide one is meant, put it in quotes",
    ),
    example: example("S -> a ; S | b ； c", "S -> a ; S | b ; c"),
};

/// Full-width signs are slips of an input method in a file that has one of them in both widths,
/// unless it offers the two as alternatives.
fn narrow(Cutting { pieces, names, found, .. }: Cutting) {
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
        let are_twins =
            |wide, other| twin(wide).is_some_and(|narrow| Some(narrow) == character(other));
        three[1].kind == Kind::Bar
            && (are_twins(&three[0], &three[2]) || are_twins(&three[2], &three[0]))
    });
    if is_offered || !pieces.iter().filter_map(twin).any(|narrow| used.contains(&narrow)) {
        return;
    }
    for piece in pieces {
        let Some(narrow) = twin(piece) else { continue };
        found.at(piece.span);
        piece.kind = if piece.is_symbol() { Kind::Word(narrow.into()) } else { Kind::Sign(narrow) };
    }
}

pub(super) const TYPESET_SIGNS: Habit = Habit {
    stage: Stage::Pieces(typeset),
    message: once(
        "read as the plain sign, here and below: a typeset one",
        "if this one is meant, put it in quotes",
    ),
    example: example("S -> a − S | b", "S -> a - S | b"),
};

/// Rules that are copied from a typeset page have its minus and its star.
fn typeset(Cutting { pieces, found, .. }: Cutting) {
    for (typeset, plain) in [('−', '-'), ('–', '-'), ('∗', '*'), ('⁺', '+')] {
        for piece in pieces.iter_mut().filter(|piece| piece.sign() == Some(typeset)) {
            found.at(piece.span);
            piece.kind = Kind::Sign(plain);
        }
    }
}

pub(super) const RAISED_POSTFIXES: Habit = Habit {
    stage: Stage::Pieces(lower_postfixes),
    message: once("passed over, here and below: the ^ before a sign", QUOTE_IT),
    example: example("list -> item^* end\nitem -> a", "list -> item* end\nitem -> a"),
};

/// `item^*` and `item^+` have the sign raised, as a typeset page does.
fn lower_postfixes(Cutting { pieces, names, found, .. }: Cutting) {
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
        found.at(place);
    }
}

pub(super) const DOUBLE_BARS: Habit = Habit {
    stage: Stage::Pieces(double_bars),
    message: once("read as a bar, here and below: ||", QUOTE_IT),
    example: example("S -> a S | b | c || eps", "S -> a S | b | c | ε"),
};

/// A bare `||` is a bar in a file that has the terminal in quotes, or has it between two such signs. In a file
/// with single bars, so is one that has only ε after it.
fn double_bars(Cutting { pieces, sheet, found, .. }: Cutting) {
    let is_bare = |piece: &Piece| sheet.get(piece.span) == "||";
    let is_quoted = |piece: &Piece| piece.kind == Kind::Quoted("||".into()) && !is_bare(piece);
    let is_sign = |piece: &Piece| matches!(&piece.kind, Kind::Quoted(text) if text.starts_with(|c| "+-*/<>=!".contains(c)));
    let is_between =
        |three: &[Piece]| is_bare(&three[1]) && is_sign(&three[0]) && is_sign(&three[2]);
    let are_all = pieces.iter().any(is_quoted) || pieces.windows(3).any(is_between);
    let singles = pieces.iter().filter(|piece| piece.kind == Kind::Bar).count();
    let are_slips = singles > pieces.iter().filter(|piece| is_bare(piece)).count();
    let is_empty = |piece: &Piece| {
        piece.name().is_some_and(empty::is_spoken_of)
            && sheet.text[piece.span.end..]
                .trim_start_matches([' ', '\t', '\r'])
                .chars()
                .next()
                .is_none_or(|next| next == '\n')
    };
    // A `||` after a sign is in a table of the operators, and is no bar.
    let is_bar = |&at: &usize| {
        is_bare(&pieces[at])
            && (pieces[at - 1].ends_operand()
                || matches!(pieces[at - 1].sign(), Some('*' | '+' | '?')))
            && (are_all || (are_slips && pieces.get(at + 1).is_some_and(is_empty)))
    };
    for at in (1..pieces.len()).filter(is_bar).collect::<Vec<_>>() {
        let piece = &mut pieces[at];
        found.at(piece.span);
        piece.kind = Kind::Bar;
    }
}

pub(super) const ABSOLUTE_VALUES: Habit = Habit {
    stage: Stage::Pieces(absolute_values),
    message: each("these bars are read as terminals", "put them in quotes"),
    example: example("sum -> id | |sum|", "sum -> id | '|' sum '|'"),
};

/// In `id | |sum|` the bars that hug a rule are terminals.
fn absolute_values(Cutting { pieces, sheet, names, found, .. }: Cutting) {
    for at in 0..pieces.len().saturating_sub(3) {
        if let [bar, open, name, close, ..] = &mut pieces[at..]
            && [&bar, &open, &close].iter().all(|piece| piece.kind == Kind::Bar)
            && name.name().is_some_and(|word| names.rules.contains(word))
            && !bar.touches(open)
            && open.touches(name)
            && name.touches(close)
            && !sheet.get(bar.span.to(open.span)).contains('\n')
            && sheet.text[close.span.end..].chars().next().is_none_or(char::is_whitespace)
        {
            found.at(open.span.to(close.span));
            [open, close].into_iter().for_each(|piece| piece.kind = Kind::Quoted("|".into()));
        }
    }
}

pub(super) const ANGLED_CHOICES: Habit = Habit {
    stage: Stage::Pieces(angled_choices),
    message: once("read as a choice, here and below: bars within angle brackets", QUOTE_THEM),
    example: example("<s> ::= x <a | b>", "<s> ::= x ( a | b )"),
};

/// Where all rules have angle brackets, `<a | b>` is a choice between symbols.
fn angled_choices(Cutting { pieces, names, found, .. }: Cutting) {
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
            found.at(first.span.to(close.span));
        }
    }
}

pub(super) const ORNATE_POSTFIXES: Habit = Habit {
    stage: Stage::Pieces(plain_postfixes),
    message: once("read as a plain *, + or ?, here and below", QUOTE_THEM),
    example: among_quoted_signs("S -> Op:* x", "S -> Op* x"),
};

/// Among terminals in quotes, `x:*`, `x^*` and `x(*)` are `x*`, and so with `+` and `?`.
fn plain_postfixes(Cutting { pieces, sheet, quoting, found, .. }: Cutting) {
    if !quoting.has_signs() {
        return;
    }
    let (mut plain, mut at) = (Vec::<Piece>::new(), 0);
    while let Some(first) = pieces.get(at) {
        let sign = |offset: usize| {
            let (before, piece) =
                (pieces.get((at + offset).checked_sub(1)?)?, pieces.get(at + offset)?);
            piece.sign().filter(|_| before.touches(piece))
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
            found.at(span);
        }
        plain.push(Piece { kind: pieces[at + usize::from(count > 1)].kind.clone(), span });
        at += count;
    }
    *pieces = plain;
}

pub(super) const ORNAMENTS: Habit = Habit {
    stage: Stage::Pieces(drop_ornaments),
    message: SILENT,
    example: example("S -> a S | *empty*", "S -> a S | ε"),
};

/// Takes out the signs around a word for ε, as in `*empty*`, and the `?:` that starts a pattern's group.
fn drop_ornaments(Cutting { pieces, names, .. }: Cutting) {
    let mut kept: Vec<Piece> = Vec::new();
    for piece in std::mem::take(pieces) {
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
            let is_empty = matches!(&middle.kind, Kind::Word(word) if !names.is_defined(word) && empty::ORNAMENTED.contains(&word.to_lowercase().as_str()));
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
    *pieces = kept;
}

/// The most pieces between the parentheses.
const LONGEST_CHOICE: usize = 40;

pub(super) const SLASHED_CHOICES: Habit = Habit {
    stage: Stage::Pieces(make_bars),
    message: once(
        "read as a choice, here and below: terminals with slashes between them",
        "write | for a choice; if the slash is a terminal, put spaces around it",
    ),
    example: example("S -> a (and/or) b", "S -> a ( and | or ) b"),
};

/// Makes bars of the slashes in parentheses that hold only terminals, with no space among them.
fn make_bars(Cutting { pieces, names, found, .. }: Cutting) {
    for open in 0..pieces.len() {
        if pieces[open].sign() != Some('(') {
            continue;
        }
        let mut near = pieces[open + 1..].iter().take(LONGEST_CHOICE);
        let Some(length) = near.position(|piece| matches!(piece.sign(), Some('(' | ')'))) else {
            continue;
        };
        let all = &mut pieces[open..open + length + 2];
        let Some(slashes) = slashes(all, names) else { continue };
        found.at(all[0].span.to(all[length + 1].span));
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
    // Two words of the same name are operands too, as in `(num/num)`.
    let is_quotient = matches!(group, [_, one, _, other, _] if one.kind == other.kind);
    (!places.is_empty() && start < close && !is_quotient).then_some(places)
}

pub(super) const HALF_ANGLED_NAMES: Habit = Habit {
    stage: Stage::Pieces(close_angles),
    message: each(
        "this lacks an angle bracket, and is read as the rule",
        "add it, or put the terminals in quotes",
    ),
    example: example("<s> ::= a <t\n<t> ::= b", "s -> a t\nt -> b"),
};

/// Where all rules have angle brackets or signs have quotes, `<name` and `name>` are uses of them.
fn close_angles(Cutting { pieces, names, quoting, found, .. }: Cutting) {
    let is_slip = names.all_angled || quoting.has_signs();
    let mut closed: Vec<Piece> = Vec::new();
    for piece in std::mem::take(pieces) {
        let name = closed.last().filter(|last| is_slip && last.touches(&piece)).and_then(|last| {
            match (last.sign(), piece.sign()) {
                (Some('<'), _) => names.angled_rule(&piece),
                (_, Some('>')) => names.angled_rule(last),
                _ => None,
            }
        });
        match (name.cloned(), closed.last_mut()) {
            (Some(name), Some(last)) => {
                *last = Piece { kind: Kind::Angled(name), span: last.span.to(piece.span) };
                found.at(last.span);
            }
            _ => closed.push(piece),
        }
    }
    *pieces = closed;
}
