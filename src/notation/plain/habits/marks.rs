//! Annotations that stand among the symbols of a right side.

use rustc_hash::FxHashSet;

use super::habit::{Habit, among_quoted_signs, annotation, example};
use crate::notation::plain::model::pieces::{Kind, Piece, all_touch};
use crate::notation::plain::model::sides::Sides;
use crate::source::Span;

/// The fewest different names that show a habit.
const NAMES: usize = 5;

/// Whether `pieces` start with one word that has the bracket `open` and its partner glued to it.
fn is_wrapped(pieces: &[Piece], open: char) -> bool {
    let [
        first,
        word @ Piece { kind: Kind::Word(_) | Kind::Sign('~' | '#' | '$' | '@' | '&'), .. },
        last,
        ..,
    ] = pieces
    else {
        return false;
    };
    let is_pair =
        matches!((open, last.sign()), ('(', Some(')')) | ('[', Some(']')) | ('{', Some('}')));
    first.sign() == Some(open) && is_pair && first.touches(word) && word.touches(last)
}

pub(super) const BRACKETED_TERMINALS: Habit = annotation(
    "the brackets around a symbol",
    9,
    brackets,
    example("S -> (a) S (b) | (c) (d)", "S -> a S b | c d"),
);

/// The brackets around single words, if nearly every terminal word has them.
fn brackets(sides: Sides) -> Vec<Span> {
    let is_terminal = |piece: &Piece| match &piece.kind {
        Kind::Word(word) => !sides.names.is_rule(word),
        kind => matches!(kind, Kind::Quoted(text) if !text.is_empty()),
    };
    let terminals = || sides.lines().flatten().filter(|piece| is_terminal(piece)).count();
    let wrapped = |open| sides.windows(3).filter(move |three| is_wrapped(three, open));
    let is_habit = |&open: &char| {
        let count = wrapped(open).filter(|three| is_terminal(&three[1])).count();
        count > 3 && 10 * count >= 9 * terminals()
    };
    let threes = ['(', '[', '{'].into_iter().find(is_habit).into_iter().flat_map(wrapped);
    threes.flat_map(|three| [three[0].span, three[2].span]).collect()
}

pub(super) const TEMPLATES: Habit = annotation(
    "the ${ } around a symbol",
    9,
    templates,
    example("S -> ${a} ${T}\nT -> ${b} ${S} | c", "S -> a T\nT -> b S | c"),
);

/// The `${` and `}` around each symbol, as a template has them.
fn templates(sides: Sides) -> Vec<Span> {
    let is_it = |four: &&[Piece]| {
        [0, 1, 3].map(|at| four[at].sign()) == ['$', '{', '}'].map(Some) && all_touch(four)
    };
    let found: Vec<_> = sides.windows(4).filter(is_it).collect();
    let is_habit = 2 * found.len() > sides.rules.len().max(NAMES);
    let marks = found.iter().filter(|_| is_habit);
    marks.flat_map(|four| [four[0].span.to(four[1].span), four[3].span]).collect()
}

pub(super) const JOINERS: Habit = annotation(
    "the sign between two symbols",
    17,
    joiners,
    example("S -> a + S + b + c | d + e + f", "S -> a S b c | d e f"),
);

/// The places of a bare sign that joins symbols, if no two stand side by side and some are in a chain.
fn joiners(sides: Sides) -> Vec<Span> {
    let is_chain = |five: &[Piece], places: &[Span]| {
        [1, 3]
            .iter()
            .all(|&at| places.binary_search_by_key(&five[at].span.start, |span| span.start).is_ok())
    };
    let places = |sign| match sides.page.quoting.has_signs() {
        true => between_operands(sides, sign),
        false if "+·".contains(sign) => between_fields(sides, sign),
        false => Vec::new(),
    };
    let is_spaced = !sides.windows(2).any(|two| two[0].is_symbol() && two[1].is_symbol());
    let mut found = ['+', '·', '.', '~'].into_iter().filter(|_| is_spaced).map(places);
    found.find(|places| sides.windows(5).any(|five| is_chain(five, places))).unwrap_or_default()
}

pub(super) const COMMAS: Habit = annotation(
    "the comma between two symbols",
    25,
    commas,
    example("S -> a, S, b, c, d | e, f, g, h", "S -> a S b c d | e f g h"),
);

/// The commas that join bare symbols. Among terminals in quotes, such commas are ISO's, and no annotation.
fn commas(sides: Sides) -> Vec<Span> {
    Some(between_fields(sides, ',')).filter(|places| places.len() > 2).unwrap_or_default()
}

/// The places of `sign` where it has an operand after a space, and is no postfix sign.
fn between_operands(sides: Sides, sign: char) -> Vec<Span> {
    let joins = |line: &[Piece], at: usize| {
        let [piece, next, ..] = &line[at..] else { return false };
        let is_apart = |before: &Piece| {
            before.kind != Kind::Bar && !(before.ends_operand() && before.touches(piece))
        };
        piece.sign() == Some(sign)
            && line[..at].last().is_none_or(is_apart)
            && !piece.touches(next)
            && (next.is_symbol() || matches!(next.sign(), Some('(' | '[' | '{')))
    };
    let places = |line: &[Piece]| -> Vec<Span> {
        (0..line.len()).filter(|&at| joins(line, at)).map(|at| line[at].span).collect()
    };
    sides.lines().flat_map(places).collect()
}

/// Every alternative is single symbols or runs of signs, with `sign` between each two.
fn between_fields(sides: Sides, sign: char) -> Vec<Span> {
    let is_field = |pieces: &[Piece]| match pieces {
        [] => false,
        [only] => !matches!(only.kind, Kind::Quoted(_) | Kind::Sign('…')),
        signs => signs.iter().all(|piece| piece.sign().is_some_and(|sign| sign != '.')),
    };
    let is_sign = |piece: &Piece| piece.sign() == Some(sign);
    let long = alternatives(sides).filter(|pieces| pieces.len() > 1);
    if !long.clone().all(|pieces| pieces.split(is_sign).all(is_field)) {
        return Vec::new();
    }
    long.flatten().filter(|piece| is_sign(piece)).map(|piece| piece.span).collect()
}

fn alternatives<'a>(sides: Sides<'a>) -> impl Iterator<Item = &'a [Piece]> + Clone {
    sides.lines().flat_map(|line| line.split(|piece| piece.kind == Kind::Bar))
}

pub(super) const ACTION_NUMBERS: Habit = annotation(
    "the number of an action",
    25,
    action_numbers,
    example(
        "S -> if 10 then 11 else 12 while 13 do 14 begin 15 end 16 print 17 read 18 let 19 in 20",
        "S -> if then else while do begin end print read let in",
    ),
);

/// The numbers of semantic actions: many different ones above 9, mostly beside other symbols, where
/// terminals are words.
fn action_numbers(sides: Sides) -> Vec<Span> {
    let number = |piece: &Piece| match &piece.kind {
        // A number with a sign before it is an action of another kind.
        _ if sides.page.sheet.text[..piece.span.start].ends_with(['#', '@']) => None,
        Kind::Word(word) => word.parse::<u16>().ok().filter(|_| sides.names.is_unknown(word)),
        _ => None,
    };
    let numbers: Vec<_> = sides.lines().flatten().filter(|piece| number(piece).is_some()).collect();
    let large: FxHashSet<_> =
        numbers.iter().filter_map(|piece| number(piece).filter(|&value| value > 9)).collect();
    let words = || -> FxHashSet<_> {
        let others = sides.lines().flatten().filter(|piece| number(piece).is_none());
        others.filter_map(Piece::name).filter(|word| !sides.names.rules.contains(*word)).collect()
    };
    let alone =
        alternatives(sides).filter(|pieces| matches!(pieces, [only] if number(only).is_some()));
    let is_habit =
        large.len() > 2 * NAMES && words().len() > 2 * NAMES && 4 * alone.count() < numbers.len();
    numbers.into_iter().filter(|_| is_habit).map(|piece| piece.span).collect()
}

pub(super) const NAMED_ACTIONS: Habit = annotation(
    "a numbered action",
    9,
    named_actions,
    example("S -> a SEM1 b SEM2 c SEM3 d SEM4 e SEM5", "S -> a b c d e"),
);

/// Each `SEMANTIC-7` and its like that has no rule, if there are many, mostly beside other symbols.
fn named_actions(sides: Sides) -> Vec<Span> {
    let is_it = |name: &str| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let word = stem.trim_end_matches(['-', '_']);
        stem.len() < name.len()
            && ["semantic", "sem", "action", "accion", "acao"]
                .iter()
                .any(|known| known.eq_ignore_ascii_case(word))
            && sides.names.is_unknown(name)
    };
    let found: Vec<_> =
        sides.lines().flatten().filter(|piece| piece.name().is_some_and(is_it)).collect();
    let names: FxHashSet<_> = found.iter().filter_map(|piece| piece.name()).collect();
    let alone = alternatives(sides)
        .filter(|pieces| matches!(pieces, [only] if only.name().is_some_and(is_it)));
    let is_habit = names.len() >= NAMES && 2 * alone.count() < found.len();
    found.iter().filter(|_| is_habit).map(|piece| piece.span).collect()
}

pub(super) const DOTTED_ACTIONS: Habit = annotation(
    "an action symbol",
    9,
    dotted_actions,
    example("S -> a .PUSH b .POP c .ADD d .SUB e .END", "S -> a b c d e"),
);

/// Each `.PUSH` that stands between spaces, if many different names in capitals do and have no rule.
fn dotted_actions(sides: Sides) -> Vec<Span> {
    let text = &sides.page.sheet.text;
    let is_it = |two: &&[Piece]| {
        two[0].sign() == Some('.')
            && all_touch(two)
            && text[..two[0].span.start].ends_with([' ', '\t'])
            && matches!(&two[1].kind, Kind::Word(word) if word.starts_with(char::is_uppercase))
            // Fortran's `.AND.` is an operator.
            && text[two[1].span.end..].chars().next().is_none_or(char::is_whitespace)
    };
    let found: Vec<_> = sides.windows(2).filter(is_it).collect();
    let names = found.iter().filter_map(|two| two[1].name());
    let names: FxHashSet<_> = names.filter(|name| sides.names.is_unknown(name)).collect();
    // An assembler's directives start their alternatives.
    let firsts =
        alternatives(sides).filter(|pieces| pieces.get(..2).is_some_and(|two| is_it(&two)));
    let is_habit = names.len() >= NAMES && 3 * firsts.count() < found.len();
    found.iter().filter(|_| is_habit).map(|two| two[0].span.to(two[1].span)).collect()
}

pub(super) const LATE_LABELS: Habit = annotation(
    "the label after a symbol",
    9,
    late_labels,
    example("<s> ::= <t>(a) <t>(b) <t>(c) <t>(d) <t>(e)\n<t> ::= \"x\"", "s -> t t t t t\nt -> x"),
);

/// Each `(left)` of `<term>(left)`, if there are many such names and all else has angle brackets.
fn late_labels(sides: Sides) -> Vec<Span> {
    let is_it = |four: &&[Piece]| {
        matches!(four[0].kind, Kind::Angled(_)) && all_touch(four) && is_wrapped(&four[1..], '(')
    };
    let found: Vec<_> = sides.windows(4).filter(is_it).collect();
    let names: FxHashSet<_> = found.iter().filter_map(|four| four[2].name()).collect();
    let words =
        || sides.lines().flatten().filter(|piece| matches!(piece.kind, Kind::Word(_))).count();
    let is_habit = names.len() >= NAMES && words() == found.len();
    found.iter().filter(|_| is_habit).map(|four| four[1].span.to(four[3].span)).collect()
}

pub(super) const PRECEDENCE_MARKS: Habit = annotation(
    "a mark of precedence",
    3,
    precedences,
    example("E -> E + E %left1 | n", "E -> E + E | n"),
);

/// Each `%left2` and its like.
fn precedences(sides: Sides) -> Vec<Span> {
    let is_it = |two: &&[Piece]| {
        let side = two[1].name().map(|word| word.trim_end_matches(|c: char| c.is_ascii_digit()));
        two[0].sign() == Some('%')
            && all_touch(two)
            && matches!(side, Some("left" | "right" | "non" | "nonassoc"))
    };
    sides.windows(2).filter(is_it).map(|two| two[0].span.to(two[1].span)).collect()
}

pub(super) const SPACE_MARKS: Habit = annotation(
    "a mark for white space",
    9,
    spaces,
    among_quoted_signs("S -> a _ b _ c _ d _ e _ Op", "S -> a b c d e Op"),
);

/// Among terminals in quotes, a `_` or `__` that has no rule and mostly stands between two symbols.
fn spaces(sides: Sides) -> Vec<Span> {
    let is_it = |piece: &Piece| matches!(&piece.kind, Kind::Word(word) if ["_", "__"].contains(&word.as_str()) && sides.names.is_unknown(word));
    let is_inner =
        |three: &&[Piece]| is_it(&three[1]) && three[0].is_symbol() && three[2].is_symbol();
    let is_habit =
        sides.page.quoting.has_signs() && sides.windows(3).filter(is_inner).count() >= NAMES;
    sides
        .lines()
        .flatten()
        .filter(|piece| is_habit && is_it(piece))
        .map(|piece| piece.span)
        .collect()
}

pub(super) const COMMITS: Habit = annotation(
    "a ! or ^ after a symbol",
    17,
    commits,
    among_quoted_signs("S -> a! b! c! d! e! Op", "S -> a b c d e Op"),
);

/// Among terminals in quotes, each `!` or `^` that is glued to the end of a symbol.
fn commits(sides: Sides) -> Vec<Span> {
    let is_it = |two: &&[Piece]| {
        let ends = two[0].ends_operand() || matches!(two[0].sign(), Some('?' | '*' | '+'));
        let after = || sides.page.sheet.text[two[1].span.end..].chars().next();
        let is_root = two[1].sign() == Some('^')
            && after().is_none_or(|next| next.is_whitespace() || ")|".contains(next));
        (two[1].sign() == Some('!') || is_root) && ends && two[0].touches(&two[1])
    };
    let found = sides.windows(2).filter(|_| sides.page.quoting.has_signs()).filter(is_it);
    found.map(|two| two[1].span).collect()
}

pub(super) const LOOKAHEADS: Habit = annotation(
    "a lookahead or a cut",
    5,
    lookaheads,
    among_quoted_signs("S -> !'x' a &'y' Op", "S -> a Op"),
);

/// Among terminals in quotes, each `&` or `!` with the symbol in quotes that it is glued to, and beside
/// those each `~` that stands free.
fn lookaheads(sides: Sides) -> Vec<Span> {
    let looks = |line: &[Piece], at: usize| {
        let [sign, next, ..] = &line[at..] else { return None };
        let is_apart = line[..at].last().is_none_or(|before| !before.touches(sign));
        let is_it = matches!(sign.sign(), Some('&' | '!'))
            && is_apart
            && sign.touches(next)
            && matches!(next.kind, Kind::Quoted(_));
        is_it.then(|| sign.span.to(next.span))
    };
    let cuts = |line: &[Piece], at: usize| {
        let is_free = line.get(at + 1).is_none_or(|next| !line[at].touches(next));
        (line[at].sign() == Some('~') && at > 0 && is_free).then_some(line[at].span)
    };
    let lines = sides.lines().filter(|_| sides.page.quoting.has_signs());
    let places = lines.flat_map(|line| (0..line.len()).map(move |at| (line, at)));
    let is_habit = places.clone().any(|(line, at)| looks(line, at).is_some());
    places
        .filter(|_| is_habit)
        .filter_map(|(line, at)| looks(line, at).or(cuts(line, at)))
        .collect()
}

pub(super) const TAGGED_TEXTS: Habit = annotation(
    "the letter before a text in quotes",
    17,
    tags,
    example("S -> k\"if\" k\"do\" k\"od\" k\"fi\" k\"go\"", "S -> if do od fi go"),
);

/// The `k` of `k"void"`, if nearly every text in quotes has such a letter.
fn tags(sides: Sides) -> Vec<Span> {
    let is_text = |piece: &Piece| matches!(piece.kind, Kind::Quoted(_));
    let is_it = |two: &&[Piece]| {
        matches!(&two[0].kind, Kind::Word(word) if word.len() == 1 && sides.names.is_unknown(word))
            && two[0].touches(&two[1])
            && is_text(&two[1])
    };
    let tags: Vec<_> = sides.windows(2).filter(is_it).map(|two| two[0].span).collect();
    let texts = || sides.lines().flatten().filter(|piece| is_text(piece)).count();
    if tags.len() >= NAMES && 10 * tags.len() >= 9 * texts() { tags } else { Vec::new() }
}

pub(super) const FIELD_NAMES: Habit = annotation(
    "a name in braces before a symbol",
    9,
    field_names,
    among_quoted_signs("S -> {a}Op {b}Op {c}Op {d}Op {e}Op", "S -> Op Op Op Op Op"),
);

/// Each `{left}` of `{left}Term`.
fn field_names(sides: Sides) -> Vec<Span> {
    prefixes(sides, 3, |pieces| {
        pieces[1].name().filter(|name| is_wrapped(pieces, '{') && sides.names.is_unknown(name))
    })
}

pub(super) const LABELS: Habit = annotation(
    "the label before a symbol",
    9,
    labels,
    among_quoted_signs("S -> a:Op b:Op c:Op d:Op e:Op", "S -> Op Op Op Op Op"),
);

/// Each `left:` of `left:Term`, and each `left=` of `left=Term`.
fn labels(sides: Sides) -> Vec<Span> {
    prefixes(sides, 2, |pieces| {
        let is_label = matches!(pieces[1].sign(), Some(':' | '=')) && pieces[0].touches(&pieces[1]);
        pieces[0].name().filter(|_| is_label && matches!(pieces[0].kind, Kind::Word(_)))
    })
}

/// Among terminals in quotes, each `count` pieces that have a `name` and are glued to an operand, if
/// there are many such names.
fn prefixes<'a>(
    sides: Sides<'a>,
    count: usize,
    name: impl Fn(&'a [Piece]) -> Option<&'a str>,
) -> Vec<Span> {
    let (mut names, mut places) = (FxHashSet::default(), Vec::new());
    for pieces in sides.windows(count + 1).filter(|_| sides.page.quoting.has_signs()) {
        let (last, next) = (&pieces[count - 1], &pieces[count]);
        if let Some(name) = name(pieces).filter(|_| next.is_symbol() || next.sign() == Some('(')) {
            names.extend(last.touches(next).then_some(name));
            places.push(pieces[0].span.to(last.span));
        }
    }
    if names.len() >= NAMES { places } else { Vec::new() }
}
