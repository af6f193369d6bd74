//! The sign that ends a rule.

use crate::notation::plain::model::advice::QUOTE_IT;
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{Kind, Piece};
use crate::notation::plain::model::sides::RawRule;
use crate::notation::syntax::Findings;
use crate::source::Span;

/// Words in the names of rules that end in a semicolon of their own.
const STATEMENTS: [&str; 8] =
    ["stmt", "cmd", "statement", "decl", "assign", "return", "break", "continue"];

/// The signs that may end some rules though others lack them, each with the fewest rules that show it.
pub(crate) const OCCASIONAL: [(char, usize); 2] = [(';', 1), ('.', 3)];

/// The rules whose last piece is a bare `sign`.
struct Ends<'a> {
    page: &'a Page<'a>,
    rules: &'a [RawRule],
    sign: char,
    /// Each rule that ends in the sign, with the sign and what comes before it on its line.
    found: Vec<(&'a RawRule, &'a Piece, &'a [Piece])>,
}

/// The tests that show the sign to be no terminal at the end of a rule. Any one of them is enough.
const TELLS: [fn(&Ends) -> bool; 7] = [
    |ends| ends.page.quotes(ends.sign) && ends.are_many(),
    |ends| ends.is_only_sign(),
    |ends| ends.are_glued(),
    |ends| ends.one_ends_constants(),
    |ends| ends.several_have_lines(),
    |ends| ends.terminal_has_name(),
    |ends| ends.all_else_has_quotes(),
];

/// The places where a bare `sign` looks like the end of its rule, though other rules have none.
pub(crate) fn suspects(page: &Page, rules: &[RawRule], (sign, fewest): (char, usize)) -> Vec<Span> {
    let found = rules.iter().filter_map(|rule| {
        let (last, before) = page.pieces(rule.body.last()?.0).split_last()?;
        let is_ellipsis = sign == '.' && before.last().and_then(Piece::sign) == Some('.');
        (last.sign() == Some(sign) && !is_ellipsis).then_some((rule, last, before))
    });
    let ends = Ends { page, rules, sign, found: found.collect() };
    let has_lost_quotes = || page.quotes(sign) && !ends.are_many() && ends.are_statements();
    let is_shown = ends.follow_the_terminal()
        || ends.lack_commas()
        || (ends.found.len() >= fewest
            && TELLS.iter().any(|tell| tell(&ends))
            && !has_lost_quotes());
    ends.found.iter().filter(|_| is_shown).map(|&(_, sign, _)| sign.span).collect()
}

impl Ends<'_> {
    fn are_many(&self) -> bool {
        self.found.len() > 3
    }

    fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.rules.iter().flat_map(|rule| &rule.body).flat_map(|part| self.page.pieces(part.0))
    }

    fn is_just_it(&self, line: Span) -> bool {
        self.page.sheet.get(line).parse() == Ok(self.sign)
    }

    /// Other signs have names, and a line that is just the end shows yacc's way, or this one is only there.
    fn is_only_sign(&self) -> bool {
        self.are_many()
            && (self.page.lines.iter().any(|&line| self.is_just_it(line))
                || (self.rules.len() > 9
                    && !self.are_statements()
                    && self.pieces().filter_map(Piece::sign).count() == self.found.len()))
            && self.pieces().filter_map(Piece::sign).all(|sign| sign == self.sign)
    }

    /// Whether each final sign comes right after the same sign in quotes.
    fn follow_the_terminal(&self) -> bool {
        let terminal = Kind::Quoted(self.sign.into());
        self.found
            .iter()
            .all(|&(.., before)| before.last().is_some_and(|last| last.kind == terminal))
    }

    /// Commas join all symbols, and none comes before these.
    fn lack_commas(&self) -> bool {
        let comma = |piece: &Piece| piece.sign() == Some(',');
        let is_joined = |before: &[Piece]| {
            before.iter().any(comma)
                && before.last().is_some_and(Piece::ends_operand)
                && !before.windows(2).any(|two| two.iter().all(Piece::is_symbol))
        };
        self.page.quoting.has_signs() && self.found.iter().all(|&(.., before)| is_joined(before))
    }

    fn are_glued(&self) -> bool {
        self.page.quoting.has_signs()
            && self.page.quotes(',')
            && self
                .found
                .iter()
                .all(|&(_, sign, before)| before.last().is_some_and(|last| last.touches(sign)))
    }

    /// No terminal comes after just the last of several constants.
    fn one_ends_constants(&self) -> bool {
        let is_it = |before: &[Piece]| {
            matches!(before, [.., first, bar, last] if bar.kind == Kind::Bar
                && [first, last].iter().all(|piece| matches!(piece.kind, Kind::Quoted(_))))
        };
        self.page.quoting.has_signs() && self.found.iter().any(|&(.., before)| is_it(before))
    }

    fn several_have_lines(&self) -> bool {
        let has_line = |rule: &&RawRule| {
            matches!(rule.body[..], [.., (above, _), (last, false)] if self.is_just_it(last)
                && !self.page.sheet.get(above).ends_with(['|', ':', '=', '>']))
        };
        self.rules.iter().filter(has_line).count() > 2
    }

    fn terminal_has_name(&self) -> bool {
        let is_name = |word: &str| {
            word.to_lowercase().contains("semicol") && !self.page.names.rules.contains(word)
        };
        self.sign == ';'
            && self.pieces().filter_map(Piece::name).any(is_name)
            && !self.are_statements()
    }

    fn all_else_has_quotes(&self) -> bool {
        let quoting = self.page.quoting;
        quoting.has_signs() && quoting.has_keywords() && self.are_many() && !self.are_statements()
    }

    /// Statements end in the terminal anyway.
    fn are_statements(&self) -> bool {
        self.found.iter().all(|&(rule, _, before)| {
            let name = rule.name.to_lowercase();
            before.last().is_none_or(|last| {
                STATEMENTS.iter().any(|part| name.contains(part))
                    && !matches!(&last.kind, Kind::Quoted(text) if [";", "}"].contains(&text.as_str()))
            })
        })
    }
}

/// Takes the terminator off the last line of `rule`, or off all its lines if each is an alternative that
/// ends in it.
pub(super) fn strip(
    page: &Page,
    rule: &mut RawRule,
    terminator: char,
    is_occasional: bool,
    findings: &mut Findings,
) {
    let ends = |part: &(Span, bool)| page.sheet.get(part.0).ends_with(terminator);
    if let Some((part, _)) = rule.body.last_mut()
        && let [.., before, colon] = page.pieces(*part)
        && let Some(sign) = colon
            .sign()
            .filter(|&sign| [(';', ':'), (';', '.'), ('.', ';')].contains(&(terminator, sign)))
        && (sign == ':' || (!is_occasional && page.quoting.has_keywords()))
        && before.ends_operand()
        && page.quoting.has_signs()
    {
        findings.warn(
            colon.span,
            format!("this {sign} is read as the {terminator} that ends the rule"),
            QUOTE_IT,
        );
        (part.end, rule.is_ended) = (before.span.end, true);
        return;
    }
    let is_each = rule.body.iter().all(ends)
        && rule.body[1..].iter().all(|part| page.sheet.get(part.0).starts_with('|'));
    let is_ended = rule.body.last().is_some_and(ends);
    rule.is_ended = is_ended;
    let count = if is_each { rule.body.len() } else { usize::from(is_ended) };
    // Where the terminal has quotes, a bare one before a further alternative is left from an earlier end.
    let is_occasional = is_occasional && !page.quoting.has_signs();
    let is_left = |part: Span, next: Span| {
        (is_occasional || (is_ended && page.quotes(terminator)))
            && page.starts_with_bar(next)
            && matches!(page.pieces(part), [_, .., last] if last.sign() == Some(terminator))
    };
    for at in 0..rule.body.len() {
        let part = rule.body[at].0;
        if at + count < rule.body.len() {
            if !rule.body.get(at + 1).is_some_and(|next| is_left(part, next.0)) {
                continue;
            }
            let message = "passed over: the end of a rule that goes on";
            findings.warn(Span::new(part.end - 1, part.end), message, QUOTE_IT);
        }
        // Where the terminal has quotes, the second `;` of `;;` is a slip.
        let is_double = page.quotes(terminator) && page.sheet.get(part).ends_with(";;");
        let end = part.end - 1 - usize::from(is_double);
        rule.body[at].0 = page.sheet.trim(Span::new(part.start, end));
    }
}
