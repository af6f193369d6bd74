//! Signs that are terminals in a file where their like are EBNF's, as in `id [ expr ]`.

use rustc_hash::FxHashSet;

use super::habit::{Found, Habit, RightSide, Stage, among_quoted_signs, each, example, once};
use crate::notation::plain::model::advice::QUOTE_THEM;
use crate::notation::plain::model::brackets;
use crate::notation::plain::model::pieces::{self, Kind, Piece, has_lone_quote};
use crate::notation::plain::model::reading::Operators;

/// How the names start of what is indexed, and of what it is indexed by.
const INDEXED: &[&str] = &["id", "name", "var", "array", "postfix", "primary", "lvalue", "type"];
const INDEXES: &[&str] = &["exp", "index", "num", "int", "const", "size"];
/// Words in the names of rules that start with an index.
const SUFFIXES: &[&str] = &["access", "array", "index", "dim", "subscript"];
/// Words in the names of what a block holds. `LISTS` has those of a list of such, and `BLOCKS` those of a
/// block.
const CONTENTS: &[&str] =
    &["stat", "stm", "decl", "command", "comando", "cmd", "instr", "sentenc", "member", "case"];
const LISTS: &[&str] = &["s", "list", "seq", "sequence", "body"];
const BLOCKS: &[&str] = &["block", "bloc", "bloque", "compound", "body", "scope"];
/// Words in the names of what an expression in parentheses is one kind of.
const OPERANDS: &[&str] = &["atom", "factor", "primary", "term", "operand"];
/// Keywords that a block follows, after a condition or at once.
const CONTROL: &[&str] = &["if", "while", "for"];
const OPENERS: &[&str] = &["else", "do", "try", "finally", "main"];

pub(super) const TERMINAL_BRACKETS: Habit = Habit {
    stage: Stage::RightSide(settle_brackets),
    message: each(
        "these brackets are read as terminals, though others are EBNF",
        "if they are EBNF too, add the line %ebnf brackets, or %ebnf on if terminals have quotes",
    ),
    example: example("S -> id [ expr ] { , id }", "S -> id '[' expr ']' { , id }"),
};

/// Makes terminals of such brackets on the right side of `rule`, unless the file has their like in quotes.
fn settle_brackets(RightSide { pieces, page, rule, operators, evidence, found, .. }: RightSide) {
    if page.stated.operators.is_some() || !matches!(operators, Operators::Brackets | Operators::All)
    {
        return;
    }
    let partners = brackets::partners(pieces);
    let are_groups = operators == Operators::All;
    let spares_braces = !are_groups && evidence.spares_braces();
    for open in 0..pieces.len() {
        let Some(close) = partners[open].filter(|&close| close > open) else { continue };
        let (before, inner, after) =
            (&pieces[..open], &pieces[open + 1..close], &pieces[close + 1..]);
        let pair = Pair { rule: &rule.name, before, inner, after };
        let is_terminal = match pieces[open].sign() {
            Some('[') if inner.is_empty() && page.quoting.has_signs() => true,
            _ if brackets::is_postfix(pieces, close + 1) => false,
            Some('(') if are_groups && pair.is_operand() => true,
            Some(sign) if page.quotes(sign) => false,
            _ if matches!(inner, [only] if only.kind == Kind::Bar) => true,
            Some('[') => pair.is_index() || pair.holds_option(),
            Some('{') if !are_groups && evidence.marks_braces() && inner.len() > 1 => {
                !brackets::holds_choice(pieces, &partners, open, close)
            }
            Some('{') if evidence.closes_by_words && inner.len() == 1 => false,
            Some('{') => pair.is_block() || (spares_braces && pair.is_led()),
            Some('(') => are_groups && pair.is_needless(),
            _ => false,
        };
        if is_terminal {
            found.at(pieces[open].span.to(pieces[close].span));
            for at in [open, close] {
                pieces[at].kind = Kind::Word(page.sheet.get(pieces[at].span).into());
            }
        }
    }
}

pub(super) const BARE_INFIXES: Habit = Habit {
    stage: Stage::RightSide(settle_infixes),
    message: each(
        "this is read as a terminal, since it stands between two symbols",
        "if it repeats the first, leave no space before it",
    ),
    example: example("S -> a + b { '(' '/' ')' '=' }", "S -> a '+' b { '(' '/' ')' '=' }"),
};

/// Makes a terminal of a `*` or `+` that stands free between two symbols, in a file that has it neither
/// in quotes, nor by a name, nor free at the end of anything.
fn settle_infixes(RightSide { pieces, page, operators, evidence, found, .. }: RightSide) {
    if operators != Operators::All || page.stated.operators.is_some() || evidence.has_loose_postfix
    {
        return;
    }
    for at in 1..pieces.len().saturating_sub(1) {
        if let [before, piece, after] = &mut pieces[at - 1..at + 2]
            && let Some(sign @ ('*' | '+')) = piece.sign().filter(|&sign| !page.quotes(sign))
            && !page.usage.is_referred_to(if sign == '+' { "PLUS" } else { "MUL" })
            && before.name().is_some_and(|name| name.parse::<usize>().is_err())
            && after.is_symbol()
            && !before.touches(piece)
            && !piece.touches(after)
        {
            found.at(piece.span);
            piece.kind = Kind::Word(sign.into());
        }
    }
}

pub(super) const ANGLED_GROUPS: Habit = Habit {
    stage: Stage::RightSide(settle_angles),
    message: once(
        "read as a group, here and below: angle brackets with a sign after them",
        QUOTE_THEM,
    ),
    example: among_quoted_signs("S -> [ Op ] <',' Op>*", "S -> [ Op ] (',' Op)*"),
};

/// Makes parentheses of the angle brackets in `<"," item>*`, which only group.
fn settle_angles(RightSide { pieces, page, operators, found, .. }: RightSide) {
    if operators != Operators::All || page.stated.operators.is_some() {
        return;
    }
    let mut open = None;
    for at in 1..pieces.len() {
        let is_glued = pieces[at - 1].touches(&pieces[at]);
        if pieces[at - 1].sign() == Some('<') {
            open = (is_glued && matches!(pieces[at].kind, Kind::Quoted(_))).then_some(at - 1);
        } else if pieces[at - 1].sign() == Some('>')
            && let Some(open) = open.take()
            && is_glued
            && matches!(pieces[at].sign(), Some('*' | '+' | '?'))
        {
            found.at(pieces[open].span.to(pieces[at].span));
            (pieces[open].kind, pieces[at - 1].kind) = (Kind::Sign('('), Kind::Sign(')'));
        }
    }
}

pub(super) const POWERS: Habit = Habit {
    stage: Stage::RightSide(settle_powers),
    message: once("read as one terminal, here and below: **", "put it in quotes"),
    example: among_quoted_signs("S -> { Op } a**b", "S -> { Op } a '**' b"),
};

/// Makes a terminal of a `**` that is glued to a symbol on each side.
fn settle_powers(RightSide { pieces, page, operators, found, .. }: RightSide) {
    if operators != Operators::All || page.stated.operators.is_some() {
        return;
    }
    let is_it = |four: &&[Piece]| {
        pieces::all_touch(four)
            && [&four[0], &four[3]].iter().all(|piece| piece.name().is_some())
            && four[1..3].iter().all(|piece| piece.sign() == Some('*'))
    };
    let firsts: FxHashSet<_> = pieces.windows(4).filter(is_it).map(|four| four[1].span).collect();
    join_doubles(pieces, "**", found, |first, _| firsts.contains(&first.span));
}

pub(super) const INCREMENTS: Habit = Habit {
    stage: Stage::RightSide(settle_increments),
    message: once("read as one terminal, here and below: ++", "put it in quotes"),
    example: among_quoted_signs("S -> { Op } id++ | id--", "S -> { Op } id '++' | id '--'"),
};

/// Makes a terminal of a `++` that is glued to a symbol, in a rule that has `--` too.
fn settle_increments(RightSide { pieces, page, operators, found, .. }: RightSide) {
    if operators != Operators::All || page.stated.operators.is_some() {
        return;
    }
    let is_double = |first: &Piece, second: &Piece, sign| {
        first.touches(second) && [first.sign(), second.sign()] == [Some(sign); 2]
    };
    if pieces.windows(2).any(|two| is_double(&two[0], &two[1], '-')) {
        join_doubles(pieces, "++", found, |first, second| is_double(first, second, '+'));
    }
}

/// Puts the terminal `text` for each two pieces that `are_it`.
fn join_doubles(
    pieces: &mut Vec<Piece>,
    text: &str,
    found: &mut Found,
    are_it: impl Fn(&Piece, &Piece) -> bool,
) {
    let join =
        |first: &Piece, second: &Piece| are_it(first, second).then(|| Kind::Quoted(text.into()));
    for place in pieces::join_pairs(pieces, join) {
        found.at(place);
    }
}

/// What stands around and within a pair of brackets.
struct Pair<'a> {
    rule: &'a str,
    before: &'a [Piece],
    inner: &'a [Piece],
    after: &'a [Piece],
}

fn word(piece: Option<&Piece>) -> String {
    match piece.map(|piece| &piece.kind) {
        Some(Kind::Word(word) | Kind::Angled(word) | Kind::Quoted(word)) => word.to_lowercase(),
        Some(Kind::Sign(sign)) => sign.to_string(),
        _ => String::new(),
    }
}

impl Pair<'_> {
    fn is_index(&self) -> bool {
        let (before, after) = (word(self.before.last()), word(self.after.first()));
        let starts = |word: &str, list: &[&str]| list.iter().any(|known| word.starts_with(known));
        let is_index =
            matches!(self.inner, [only] if starts(&word(Some(only)), INDEXES) && !is_list(only));
        // An option that is all of an option or a repetition would add nothing.
        let is_wrapped = matches!((before.as_str(), after.as_str()), ("[", "]") | ("{", "}"));
        let rule = self.rule.to_lowercase();
        let is_suffix = before.is_empty() && SUFFIXES.iter().any(|part| rule.contains(part));
        let is_indexed = starts(&before, INDEXED)
            || before.ends_with("ident")
            || self.before.last().and_then(Piece::name) == Some(self.rule);
        // An option is seldom one alternative among others.
        let is_placed =
            self.is_alternative() || (is_suffix && !after.is_empty()) || is_wrapped || is_indexed;
        (before == "array" && after == "of") || (is_index && is_placed)
    }

    /// Whether something comes before the brackets in their alternative, and opens no block itself.
    fn is_led(&self) -> bool {
        !["", "begin"].contains(&word(self.before.last()).as_str())
    }

    /// Whether the brackets hold one name or its repetition after another symbol, so that they would group
    /// nothing.
    fn is_needless(&self) -> bool {
        let holds_one = match self.inner {
            [only] => only.name().is_some(),
            [open, only, close, _] => {
                (open.sign(), close.sign()) == (Some('{'), Some('}'))
                    && only.name().is_some()
                    && brackets::is_postfix(self.inner, 3)
            }
            _ => false,
        };
        holds_one
            && self.before.last().is_some_and(Piece::is_symbol)
            && self.after.first().and_then(Piece::sign).is_none_or(|sign| !"*+?".contains(sign))
    }

    /// Whether the brackets are all of one of several alternatives.
    fn is_alternative(&self) -> bool {
        let beside = [self.before.last(), self.after.first()];
        beside.iter().any(Option::is_some)
            && beside.iter().flatten().all(|piece| piece.kind == Kind::Bar)
    }

    /// Whether the brackets hold an expression, and are one of several alternatives of an operand.
    fn is_operand(&self) -> bool {
        matches!(self.inner, [only] if only.name().is_some() && word(Some(only)).contains("expr"))
            && self.is_alternative()
            && OPERANDS.iter().any(|part| self.rule.to_lowercase().contains(part))
    }

    /// An option around `( … )?` would add nothing.
    fn holds_option(&self) -> bool {
        matches!(self.inner, [open, .., close, sign] if open.sign() == Some('(') && close.sign() == Some(')') && sign.sign() == Some('?'))
            && self.inner.len() < 40
            && brackets::partners(self.inner)[0] == Some(self.inner.len() - 2)
    }

    fn is_block(&self) -> bool {
        let (before, after) = (word(self.before.last()), word(self.after.first()));
        let has = |word: &str, list: &[&str]| list.iter().any(|known| word.contains(known));
        let is_content =
            |piece: &Piece| piece.name().is_some() && has(&word(Some(piece)), CONTENTS);
        let is_repeated = match self.inner {
            [only, sign] => only.is_symbol() && matches!(sign.sign(), Some('*' | '+' | '?')),
            [open, only, close] => {
                only.is_symbol() && (open.sign(), close.sign()) == (Some('{'), Some('}'))
            }
            _ => false,
        };
        let holds = |is_right: fn(&Piece) -> bool| {
            (1..=2).contains(&self.inner.len())
                && self.inner.iter().all(|piece| is_content(piece) && is_right(piece))
        };
        let is_last = ["", "else", "while", "[", "catch"].contains(&after.as_str());
        let mut earlier =
            self.before.iter().rev().take(20).take_while(|piece| piece.kind != Kind::Bar);
        let has_control = earlier.any(|piece| CONTROL.contains(&word(Some(piece)).as_str()));
        let is_controlled = has_control
            && self
                .before
                .last()
                .and_then(Piece::name)
                .is_some_and(|word| !["do", "then"].contains(&word.to_lowercase().as_str()))
            && holds(is_list);
        let is_headed = before == "else" || (before == ")" && has_control);
        let is_opened = before == ")" || OPENERS.contains(&before.as_str()) || is_controlled;
        let is_all = before.is_empty() && after.is_empty();
        let has_marked = (0..self.inner.len().min(40)).any(|at| {
            self.inner[at].sign() == Some('}') && brackets::is_postfix(self.inner, at + 1)
        });
        is_repeated
            || (is_opened && has_marked)
            || (is_headed
                && is_last
                && matches!(self.inner, [only] if only.name().is_some() && !word(Some(only)).starts_with("el")))
            || (is_last && is_opened && before != "do" && holds(|_| true))
            || ((is_opened && is_last) || (is_all && has(&self.rule.to_lowercase(), BLOCKS)))
                && holds(is_list)
    }
}

fn is_list(piece: &Piece) -> bool {
    let name = word(Some(piece));
    LISTS.iter().any(|end| name.ends_with(end)) || name.starts_with("list")
}

pub(super) const LONE_BRACKETS: Habit = Habit {
    stage: Stage::RightSide(warn_of_lone),
    message: each(
        "this bracket has no partner, and is read as a terminal",
        "add the other one, or put it in quotes",
    ),
    example: example("S -> id { , id } ]", "S -> id { , id } ']'"),
};

/// Where brackets are EBNF's and terminals have no quotes, one without a partner is a terminal or a slip.
fn warn_of_lone(RightSide { pieces, page, operators, found, .. }: RightSide) {
    if operators != Operators::Brackets || page.stated.operators.is_some() {
        return;
    }
    let partners = brackets::partners(pieces);
    let is_lone = |&(piece, partner): &(&Piece, Option<usize>)| {
        matches!(piece.sign(), Some('[' | ']' | '{' | '}')) && partner.is_none()
    };
    if let Some((piece, _)) = pieces.iter().zip(partners).find(is_lone).filter(|_| pieces.len() > 1)
    {
        found.at(piece.span);
    }
}

pub(super) const GROUPING_SQUARES: Habit = Habit {
    stage: Stage::RightSide(settle_squares),
    message: once(
        "read as a group, here and below: square brackets with no ? after them",
        "if they make an option, add the ?",
    ),
    example: among_quoted_signs(
        "S -> [ 'a' ]? [ 'b' ]? [ 'c' ]? [ Op | 'd' ]",
        "S -> [ 'a' ]? [ 'b' ]? [ 'c' ]? ( Op | 'd' )",
    ),
};

/// Where options have a question mark, square brackets with none only group.
fn settle_squares(RightSide { pieces, page, operators, evidence, found, .. }: RightSide) {
    if page.stated.operators.is_some()
        || !matches!(operators, Operators::Brackets | Operators::All)
        || !evidence.marks_squares()
    {
        return;
    }
    let (partners, mut needless) = (brackets::partners(pieces), FxHashSet::default());
    for open in 0..pieces.len() {
        let is_it = |&close: &usize| {
            close > open + 1
                && pieces[open].sign() == Some('[')
                && !brackets::is_postfix(pieces, close + 1)
        };
        let Some(close) = partners[open].filter(is_it) else { continue };
        found.at(pieces[open].span.to(pieces[close].span));
        if brackets::holds_choice(pieces, &partners, open, close) {
            (pieces[open].kind, pieces[close].kind) = (Kind::Sign('('), Kind::Sign(')'));
        } else {
            needless.extend([pieces[open].span, pieces[close].span]);
        }
    }
    pieces.retain(|piece| !needless.contains(&piece.span));
}

pub(super) const OPTIONAL_ELSE: Habit = Habit {
    stage: Stage::RightSide(tell_of_optional_else),
    message: each(
        "this is read as an option, though other brackets are terminals",
        "if it is a terminal too, add the line %ebnf off",
    ),
    example: example(
        "S -> if c then S [ else S ] | a [ i ]",
        "S -> if c then S ( else S )? | a '[' i ']'",
    ),
};

/// Tells of `[ else stmt ]`, which is parsed as an option even where other brackets are terminals.
fn tell_of_optional_else(RightSide { pieces, page, operators, found, .. }: RightSide) {
    if page.stated.operators.is_some() || !matches!(operators, Operators::None | Operators::Postfix)
    {
        return;
    }
    if let Some(at) = (0..pieces.len()).find(|&at| brackets::is_else(pieces, at)) {
        found.at(pieces[at].span);
    }
}

pub(super) const HALF_QUOTED_PAIRS: Habit = Habit {
    stage: Stage::RightSide(quote_partners),
    message: each(
        "this is read as a terminal, since its partner is in quotes",
        "put it in quotes too",
    ),
    example: among_quoted_signs("S -> '(' { Op } )", "S -> '(' { Op } ')'"),
};

/// Among EBNF's own brackets, one with no partner is a terminal if it is all of a right side, or if an
/// unpaired one in quotes lacks it.
fn quote_partners(RightSide { pieces, operators, found, .. }: RightSide) {
    if operators != Operators::All {
        return;
    }
    if has_lone_quote(pieces) {
        return;
    }
    let partners = brackets::partners(pieces);
    if let [only @ Piece { kind: Kind::Sign('(' | ')' | '[' | ']' | '{' | '}'), .. }] =
        &mut pieces[..]
    {
        only.kind = Kind::Quoted(only.sign().into_iter().collect());
    }
    for pair in [['(', ')'], ['[', ']'], ['{', '}']] {
        let count = |sign: char| {
            pieces
                .iter()
                .filter(
                    |piece| matches!(&piece.kind, Kind::Quoted(text) if text.parse() == Ok(sign)),
                )
                .count()
        };
        let [opening, closing] = pair.map(count);
        let sign = pair[usize::from(opening > closing)];
        let lone = pieces
            .iter_mut()
            .zip(&partners)
            .filter(|(piece, partner)| piece.sign() == Some(sign) && partner.is_none());
        for (piece, _) in lone.take(opening.abs_diff(closing)) {
            piece.kind = Kind::Quoted(sign.into());
            found.at(piece.span);
        }
    }
}
