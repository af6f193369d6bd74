//! Signs that are terminals in a file where their like are EBNF's, as in `id [ expr ]`.

use rustc_hash::FxHashSet;

use super::brackets;
use super::evidence::Evidence;
use super::literal::QUOTE_THEM;
use super::page::Page;
use super::pieces::{self, Kind, Piece};
use super::reading::Operators;
use crate::notation::syntax::Findings;

/// How the names start of what is indexed, and of what it is indexed by.
const INDEXED: &[&str] = &["id", "name", "var", "array", "postfix", "primary", "lvalue", "type"];
const INDEXES: &[&str] = &["exp", "index", "num", "int", "const", "size"];
/// Words in the names of rules that start with an index.
const SUFFIXES: &[&str] = &["access", "array", "index", "dim", "subscript"];
/// Words in the names of what a block holds, of a list of those, and of a block.
const CONTENTS: &[&str] =
    &["stat", "stm", "decl", "command", "comando", "cmd", "instr", "sentenc", "member", "case"];
const LISTS: &[&str] = &["s", "list", "seq", "sequence", "body"];
const BLOCKS: &[&str] = &["block", "bloc", "bloque", "compound", "body", "scope"];
/// Words in the names of what an expression in parentheses is one kind of.
const OPERANDS: &[&str] = &["atom", "factor", "primary", "term", "operand"];
/// Keywords that a block follows, after a condition or at once.
const CONTROL: &[&str] = &["if", "while", "for"];
const OPENERS: &[&str] = &["else", "do", "try", "finally", "main"];

/// Makes terminals of such brackets on the right side of `rule`, unless the file has their like in quotes.
pub(super) fn settle_brackets(
    page: &Page,
    rule: &str,
    operators: Operators,
    evidence: &Evidence,
    pieces: &mut [Piece],
    findings: &mut Findings,
) {
    let partners = brackets::partners(pieces);
    let are_groups = operators == Operators::All;
    let spares_braces = !are_groups && evidence.spares_braces();
    for open in 0..pieces.len() {
        let Some(close) = partners[open].filter(|&close| close > open) else { continue };
        let (before, inner, after) =
            (&pieces[..open], &pieces[open + 1..close], &pieces[close + 1..]);
        let pair = Pair { rule, before, inner, after };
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
            findings.warn(
                pieces[open].span.to(pieces[close].span),
                "these brackets are read as terminals, though others are EBNF",
                "if they are EBNF too, add the line %ebnf brackets, or %ebnf on if terminals have quotes",
            );
            for at in [open, close] {
                pieces[at].kind = Kind::Word(page.sheet.get(pieces[at].span).into());
            }
        }
    }
}

/// Makes a terminal of a `*` or `+` that stands free between two symbols, in a file that has it neither
/// in quotes, nor by a name, nor free at the end of anything.
pub(super) fn settle_infixes(page: &Page, pieces: &mut [Piece], findings: &mut Findings) {
    for at in 1..pieces.len().saturating_sub(1) {
        if let [before, own, after] = &mut pieces[at - 1..at + 2]
            && let Some(sign @ ('*' | '+')) = own.sign().filter(|&sign| !page.quotes(sign))
            && !page.usage.is_referred_to(if sign == '+' { "PLUS" } else { "MUL" })
            && before.name().is_some_and(|name| name.parse::<usize>().is_err())
            && after.is_symbol()
            && !before.touches(own)
            && !own.touches(after)
        {
            let message = "this is read as a terminal, since it stands between two symbols";
            findings.warn(own.span, message, "if it repeats the first, leave no space before it");
            own.kind = Kind::Word(sign.into());
        }
    }
}

/// Makes parentheses of the angle brackets in `<"," item>*`, which only group.
pub(super) fn settle_angles(pieces: &mut [Piece], findings: &mut Findings) {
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
            let message = "read as a group, here and below: angle brackets with a sign after them";
            findings.warn_once(pieces[open].span.to(pieces[at].span), message, QUOTE_THEM);
            (pieces[open].kind, pieces[at - 1].kind) = (Kind::Sign('('), Kind::Sign(')'));
        }
    }
}

/// Makes a terminal of a `**` that is glued to a symbol on each side.
pub(super) fn settle_powers(pieces: &mut Vec<Piece>, findings: &mut Findings) {
    let is_it = |four: &&[Piece]| {
        pieces::all_touch(four)
            && [&four[0], &four[3]].iter().all(|own| own.name().is_some())
            && four[1..3].iter().all(|own| own.sign() == Some('*'))
    };
    let firsts: FxHashSet<_> = pieces.windows(4).filter(is_it).map(|four| four[1].span).collect();
    join_doubles(pieces, "**", findings, |first, _| firsts.contains(&first.span));
}

/// Makes a terminal of a `++` that is glued to a symbol, in a rule that has `--` too.
pub(super) fn settle_increments(pieces: &mut Vec<Piece>, findings: &mut Findings) {
    let is_double = |first: &Piece, second: &Piece, sign| {
        first.touches(second) && [first.sign(), second.sign()] == [Some(sign); 2]
    };
    if pieces.windows(2).any(|two| is_double(&two[0], &two[1], '-')) {
        join_doubles(pieces, "++", findings, |first, second| is_double(first, second, '+'));
    }
}

/// Puts the terminal `text` for each two pieces that `are_it`.
fn join_doubles(
    pieces: &mut Vec<Piece>,
    text: &str,
    findings: &mut Findings,
    are_it: impl Fn(&Piece, &Piece) -> bool,
) {
    let join =
        |first: &Piece, second: &Piece| are_it(first, second).then(|| Kind::Quoted(text.into()));
    for place in pieces::join_pairs(pieces, join) {
        let message = format!("read as one terminal, here and below: {text}");
        findings.warn_once(place, message, "put it in quotes");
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
        let starts = |word: &str, list: &[&str]| list.iter().any(|own| word.starts_with(own));
        let is_index =
            matches!(self.inner, [only] if starts(&word(Some(only)), INDEXES) && !is_list(only));
        // An option that is all of an option or a repetition would add nothing.
        let is_wrapped = matches!((before.as_str(), after.as_str()), ("[", "]") | ("{", "}"));
        let rule = self.rule.to_lowercase();
        let is_suffix = before.is_empty() && SUFFIXES.iter().any(|own| rule.contains(own));
        let is_indexed = starts(&before, INDEXED)
            || before.ends_with("ident")
            || self.before.last().and_then(Piece::name) == Some(self.rule);
        // An option is seldom one alternative among others.
        let is_placed =
            self.is_alternative() || (is_suffix && !after.is_empty()) || is_wrapped || is_indexed;
        (before == "array" && after == "of") || (is_index && is_placed)
    }

    /// Something comes before them in their alternative, and it opens no block itself.
    fn is_led(&self) -> bool {
        !["", "begin"].contains(&word(self.before.last()).as_str())
    }

    /// They hold one name or its repetition after another symbol, so that they would group nothing.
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

    /// They are all of one of several alternatives.
    fn is_alternative(&self) -> bool {
        let beside = [self.before.last(), self.after.first()];
        beside.iter().any(Option::is_some)
            && beside.iter().flatten().all(|own| own.kind == Kind::Bar)
    }

    /// They hold an expression, and are one of several alternatives.
    fn is_operand(&self) -> bool {
        matches!(self.inner, [only] if only.name().is_some() && word(Some(only)).contains("expr"))
            && self.is_alternative()
            && OPERANDS.iter().any(|own| self.rule.to_lowercase().contains(own))
    }

    /// An option around `( … )?` would add nothing.
    fn holds_option(&self) -> bool {
        matches!(self.inner, [open, .., close, sign] if open.sign() == Some('(') && close.sign() == Some(')') && sign.sign() == Some('?'))
            && self.inner.len() < 40
            && brackets::partners(self.inner)[0] == Some(self.inner.len() - 2)
    }

    fn is_block(&self) -> bool {
        let (before, after) = (word(self.before.last()), word(self.after.first()));
        let has = |word: &str, list: &[&str]| list.iter().any(|own| word.contains(own));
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
        let mut own = self.before.iter().rev().take(20).take_while(|own| own.kind != Kind::Bar);
        let has_control = own.any(|own| CONTROL.contains(&word(Some(own)).as_str()));
        let is_controlled = has_control
            && self
                .before
                .last()
                .and_then(Piece::name)
                .is_some_and(|own| !["do", "then"].contains(&own.to_lowercase().as_str()))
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

/// Where brackets are EBNF's and terminals have no quotes, one without a partner is a terminal or a slip.
pub(super) fn warn_of_lone(pieces: &[Piece], findings: &mut Findings) {
    let partners = brackets::partners(pieces);
    let is_lone = |own: &(&Piece, Option<usize>)| {
        matches!(own.0.sign(), Some('[' | ']' | '{' | '}')) && own.1.is_none()
    };
    if let Some((piece, _)) = pieces.iter().zip(partners).find(is_lone).filter(|_| pieces.len() > 1)
    {
        let message = "this bracket has no partner, and is read as a terminal";
        findings.warn(piece.span, message, "add the other one, or put it in quotes");
    }
}

/// Where options have a question mark, square brackets with none only group.
pub(super) fn settle_squares(pieces: &mut Vec<Piece>, findings: &mut Findings) {
    let (partners, mut needless) = (brackets::partners(pieces), FxHashSet::default());
    for open in 0..pieces.len() {
        let is_it = |&close: &usize| {
            close > open + 1
                && pieces[open].sign() == Some('[')
                && !brackets::is_postfix(pieces, close + 1)
        };
        let Some(close) = partners[open].filter(is_it) else { continue };
        let message = "read as a group, here and below: square brackets with no ? after them";
        findings.warn_once(
            pieces[open].span.to(pieces[close].span),
            message,
            "if they make an option, add the ?",
        );
        if brackets::holds_choice(pieces, &partners, open, close) {
            (pieces[open].kind, pieces[close].kind) = (Kind::Sign('('), Kind::Sign(')'));
        } else {
            needless.extend([pieces[open].span, pieces[close].span]);
        }
    }
    pieces.retain(|own| !needless.contains(&own.span));
}
