//! The pieces of a rule's right side, without those that a reading passes over.

use super::aliases::Aliases;
use super::{actions, runs};
use crate::grammar::Role;
use crate::notation::plain::habits::{self, rules};
use crate::notation::plain::model::advice::{QUOTE_IT, QUOTE_THEM};
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{self, Kind, Names, Piece, spells};
use crate::notation::plain::model::reading::{Annotation, Operators, Reading, SPACE};
use crate::notation::plain::model::sides::{RawRule, Sides};
use crate::notation::plain::model::{brackets, classes};
use crate::notation::special;
use crate::notation::syntax::Findings;
use crate::source::Span;

struct Side<'a> {
    page: &'a Page<'a>,
    rule: &'a RawRule,
    names: &'a Names,
    reading: &'a Reading,
    aliases: &'a Aliases<'a>,
    findings: &'a mut Findings,
    has_choice: bool,
    pieces: Vec<Piece>,
}

pub(super) fn pieces(
    Sides { page, names, reading, .. }: Sides,
    rule: &RawRule,
    annotations: &Annotations,
    aliases: &Aliases,
    findings: &mut Findings,
) -> Vec<Piece> {
    if let Some((words, fields)) = listing(page, rule) {
        let message = "read as alternatives, here and below: the symbols after these words";
        findings.warn_once(words, message, QUOTE_THEM);
        return listed_alternatives(page, &fields);
    }
    let has_choice =
        rule.body.iter().flat_map(|part| page.pieces(part.0)).any(|piece| piece.kind == Kind::Bar);
    let mut side =
        Side { page, rule, names, reading, aliases, findings, has_choice, pieces: Vec::new() };
    let mut above = Vec::<Piece>::new();
    let mut choice = InnerChoice::default();
    for (at, &(part, starts_alternative)) in rule.body.iter().enumerate() {
        let part = side.without_remark(part);
        choice.follow(&mut side, at);
        if starts_alternative
            && !matches!(&above[..], [.., before, last] if before.is_symbol() && last.kind == Kind::Bar)
        {
            side.push(Kind::Bar, Span::empty(part.start));
        }
        let kept: Vec<_> =
            page.pieces(part).iter().filter(|piece| annotations.keeps(piece)).cloned().collect();
        let line = &kept[..];
        let idle = if at == 0 { side.second_arrow(line) } else { None };
        let idle = idle.unwrap_or_else(|| usize::from(side.has_idle_bar(&above, line)));
        let arrow = (at > 0).then(|| side.arrow_after_bar(line)).flatten();
        match arrow {
            Some(count) => {
                [&line[..1], &line[1 + count..]].into_iter().for_each(|pieces| side.line(pieces))
            }
            None => side.line(&line[idle..]),
        }
        above = kept;
    }
    choice.follow(&mut side, rule.body.len());
    side.drop_leading_bar();
    let mut pieces = classes::gather(side.pieces, names);
    if page.stated.operators.is_none()
        && let Some(span) = classes::drop_brackets(&mut pieces, &page.sheet.text)
    {
        let message = "read as a class of characters and not as an option, here and below";
        findings.warn_once(span, message, "for an option, add the line %ebnf on");
    }
    pieces
}

/// Where alternatives start with the arrow again, a bar below a wrapped line is between those two lines.
#[derive(Default)]
struct InnerChoice {
    is_open: bool,
}

impl InnerChoice {
    /// Opens or closes the group before the line `at`.
    fn follow(&mut self, side: &mut Side, at: usize) {
        let Side { page, rule, reading, .. } = *side;
        let is_barred =
            |at: usize| rule.body.get(at).is_some_and(|part| page.starts_with_bar(part.0));
        if self.is_open && !is_barred(at) {
            side.push(Kind::Sign(')'), Span::empty(rule.body[at - 1].0.end));
            self.is_open = false;
        }
        let is_wrapped = at > 0
            && rule.body.get(at).is_some_and(|part| !part.1)
            && !is_barred(at)
            && !rule.body[0].0.is_empty();
        if page.repeats_arrow
            && !reading.lists_lines
            && !reading.is_unspaced
            && reading.operators != Some(Operators::None)
            && is_wrapped
            && brackets::opened(page.pieces(rule.body[at].0)) == 0
            && is_barred(at + 1)
        {
            side.push(Kind::Sign('('), Span::empty(rule.body[at].0.start));
            let message =
                "read as a choice within the rule, here and below: this line and the next";
            side.findings.warn_once(
                rule.body[at].0,
                message,
                "put parentheses where they are meant",
            );
            self.is_open = true;
        }
    }
}

impl Side<'_> {
    fn push(&mut self, kind: Kind, span: Span) {
        self.pieces.push(Piece { kind, span });
    }

    fn without_remark(&mut self, part: Span) -> Span {
        habits::trim_side(self.page, part, self.names, self.findings)
    }

    fn has_idle_bar(&mut self, above: &[Piece], line: &[Piece]) -> bool {
        let ([before @ .., last], [first, _, ..]) = (above, line) else { return false };
        let opens = self.page.quoting.has_signs() && last.sign() == Some('(');
        let is_idle = first.kind == Kind::Bar
            && (opens
                || (before.last().is_some_and(Piece::ends_operand) && last.kind == Kind::Bar));
        if is_idle {
            let message = "passed over, here and below: a bar with no alternative before it";
            self.findings.warn_once(first.span, message, "for an empty alternative, write ε");
            self.findings.take_for(first.span, Role::Ignored);
        }
        is_idle
    }

    /// How many pieces the arrow has that comes again at once, though terminals have quotes.
    fn second_arrow(&mut self, line: &[Piece]) -> Option<usize> {
        let count =
            spells(&self.page.sheet.text, line, self.reading.arrow.as_ref()?).filter(|&count| {
                self.page.quoting.has_signs()
                    && line.get(count).is_some_and(|next| matches!(next.kind, Kind::Quoted(_)))
            })?;
        let span = line[0].span.to(line[count - 1].span);
        self.findings.warn(span, "passed over: a second arrow", QUOTE_IT);
        self.findings.take_for(span, Role::Ignored);
        Some(count)
    }

    /// How many pieces the arrow has that comes again after the bar.
    fn arrow_after_bar(&mut self, line: &[Piece]) -> Option<usize> {
        let Self { page, reading, .. } = *self;
        let [bar, rest @ ..] = line else { return None };
        let count = spells(&page.sheet.text, rest, reading.arrow.as_ref()?)
            .filter(|_| page.bars_have_arrows && bar.kind == Kind::Bar)?;
        let message = "passed over, here and below: the arrow after a bar";
        let span = rest[0].span.to(rest[count - 1].span);
        self.findings.warn_once(span, message, QUOTE_IT);
        self.findings.take_for(span, Role::Ignored);
        Some(count)
    }

    fn line(&mut self, line: &[Piece]) {
        let (partners, mut at) = (brackets::partners(line), 0);
        while let Some(first) = line.get(at) {
            let is_glued = at > 0 && line[at - 1].touches(first);
            if at > 0 && !is_glued && self.reading.bar.as_deref() == Some(SPACE) {
                self.push(Kind::Bar, Span::empty(first.span.start));
            }
            // No alternative is just its own rule.
            if matches!(line, [lead, piece, bar, _, ..] if at == 2 && lead.kind == Kind::Bar && piece.name() == Some(&self.rule.name) && bar.kind == Kind::Bar && self.reading.bar.is_none())
            {
                self.findings.warn(
                    first.span,
                    "this bar is read as a terminal",
                    "put it in quotes",
                );
                self.push(Kind::Quoted("|".into()), first.span);
                at += 1;
                continue;
            }
            let mut signs = self.reading.actions.iter();
            let action =
                signs.find_map(|&sign| actions::length(self.page, line, &partners, at, sign));
            if let Some(count) = action {
                let message = "passed over, here and below: an action symbol";
                let span = first.span.to(line[at + count - 1].span);
                self.findings.warn_once(span, message, QUOTE_THEM);
                self.findings.take_for(span, Role::Code);
            }
            at += action
                .or_else(|| self.several(&line[at..], is_glued && line[at - 1].is_symbol()))
                .unwrap_or_else(|| {
                    self.one(first);
                    1
                });
        }
    }

    /// Takes the first few of `rest` as one piece if they are that, and gives their count.
    fn several(&mut self, rest: &[Piece], is_glued: bool) -> Option<usize> {
        let Self { page, reading, .. } = *self;
        let span = |count: usize| rest[0].span.to(rest[count - 1].span);
        if let Some(bar) = &reading.bar
            && let Some(count) = spells(&page.sheet.text, rest, bar)
        {
            // Where an alternative must start, the first of two bars is a terminal.
            let is_terminal = self.pieces.last().is_none_or(|last| last.kind == Kind::Bar)
                && spells(&page.sheet.text, &rest[count..], bar).is_some();
            let text = page.sheet.get(span(count));
            self.push(if is_terminal { Kind::Quoted(text.into()) } else { Kind::Bar }, span(count));
            return Some(count);
        }
        let [open, name, close, ..] = rest else { return None };
        // Instaparse leaves such a terminal out of its tree.
        let is_hidden = (open.sign(), close.sign()) == (Some('<'), Some('>'))
            && matches!(name.kind, Kind::Quoted(_) | Kind::Regex(_))
            && pieces::all_touch(&rest[..3])
            && page.has_hashed_patterns;
        let is_angled = (reading.angles_uses || (page.quoting.has_signs() && !is_glued))
            && pieces::is_angled_use(open, name, close, self.names);
        (is_angled || is_hidden).then(|| {
            self.push(name.kind.clone(), span(3));
            3
        })
    }

    fn one(&mut self, piece: &Piece) {
        let Self { names, reading, rule, .. } = *self;
        let span = piece.span;
        if let Some(parts) = reading.splits_runs.then(|| runs::split(piece, names)).flatten() {
            let message = "read as several symbols, here and below: a word with rules in it";
            self.findings.warn_once(span, message, QUOTE_IT);
            return self.pieces.extend(parts);
        }
        if let Some((name, _)) = names.subscripted_rule(piece).filter(|_| reading.has_subscripts) {
            let message = "passed over, here and below: the digit after a rule's name";
            self.findings.warn_once(span, message, QUOTE_IT);
            return self.push(Kind::Angled(name.into()), span);
        }
        // A rule may start with the keyword that it is named after.
        let is_first = self.pieces.last().is_none_or(|last| last.kind == Kind::Bar);
        let is_keyword =
            |name: &str| name == rule.name && is_first && matches!(piece.kind, Kind::Word(_));
        if let Some(name) = self.aliases.rule(piece).filter(|name| !is_keyword(name)) {
            let message =
                "read as the rule, here and below: a name that is spelled a little differently";
            self.findings.warn_once(span, message, "spell it as the rule is, or put it in quotes");
            return self.push(Kind::Angled(name.into()), span);
        }
        if names.optional_rule(piece).is_some() {
            let message = "read as an option, here and below: a rule's name with opt";
            self.findings.warn_once(span, message, QUOTE_IT);
        }
        let unangled = names.angled_rule(piece).filter(|&name| {
            reading.bare_uses
                && !lists_keywords(&rule.name)
                && (self.page.quoting.has_keywords() || !rules::is_control(name))
                && (*name != rule.name
                    || (self.has_choice
                        && (self.page.quoting.has_signs() || self.is_left_recursive(name))))
        });
        let kind = match (&piece.kind, unangled) {
            (_, Some(name)) => {
                self.findings.warn(span, format!("this is read as the rule <{name}>"), QUOTE_IT);
                Kind::Angled(name.clone())
            }
            (Kind::Special(text), _) => {
                let pattern = special::pattern(text);
                special::warn(pattern.as_deref(), self.page.sheet.get(span), span, self.findings);
                pattern.map_or(piece.kind.clone(), Kind::Regex)
            }
            (Kind::Bar, _) if reading.bar.is_some() => Kind::Sign('|'),
            (Kind::Bar, _) if reading.bar_is_terminal => {
                let help = "if it parts alternatives, give each a line";
                self.findings.warn(span, "this bar is read as a terminal", help);
                Kind::Sign('|')
            }
            (kind, _) => kind.clone(),
        };
        self.push(kind, span);
    }

    /// Whether an alternative so far starts with the rule `name` in angle brackets.
    fn is_left_recursive(&self, name: &str) -> bool {
        let near = &self.pieces[self.pieces.len().saturating_sub(20)..];
        near.split(|piece| piece.kind == Kind::Bar).any(
            |pieces| matches!(pieces, [Piece { kind: Kind::Angled(first), .. }, ..] if first == name),
        )
    }

    fn drop_leading_bar(&mut self) {
        let Self { page, rule, reading, findings, pieces, .. } = self;
        if reading.bar_leads
            && (rule.body.len() == 1 || rule.starts_with_bar(page))
            && pieces.first().is_some_and(|first| first.kind == Kind::Bar)
        {
            let message = "passed over, here and below: a bar before the first alternative";
            let bar = pieces.remove(0).span;
            findings.take_for(bar, Role::Ignored);
            findings.warn_once(bar, message, "if an empty one comes first, write ε for it");
        }
    }
}

fn lists_keywords(rule: &str) -> bool {
    ["keyword", "reserved"].iter().any(|part| rule.to_lowercase().contains(part))
}

/// What an author puts all through the rules, for a program or as a reminder, and is no symbol. The places
/// of each kind count against a draft that keeps them.
#[derive(Default)]
pub(crate) struct Annotations {
    /// The kinds that the reading takes for symbols, with their places.
    pub kept: Vec<(Annotation, Vec<Span>)>,
    /// The places of those that it passes over.
    dropped: Vec<Vec<Span>>,
}

impl Annotations {
    pub fn find(sides: Sides, findings: &mut Findings) -> Self {
        let mut annotations = Self::default();
        for (kind, find, message) in habits::annotations() {
            let places = find(sides);
            let Some(&first) = places.first() else { continue };
            if sides.reading.annotations.contains(&kind) {
                message.warn(first, kind.what, findings);
                places.iter().for_each(|&place| findings.take_for(place, Role::Ignored));
                annotations.dropped.push(places);
            } else {
                annotations.kept.push((kind, places));
            }
        }
        annotations
    }

    pub fn keeps(&self, piece: &Piece) -> bool {
        self.dropped.iter().all(|places| {
            let at = places.partition_point(|span| span.end <= piece.span.start);
            places.get(at).is_none_or(|span| span.start > piece.span.start)
        })
    }
}

/// If `rule` lists its alternatives after the words `one of`, as C's standard does: the place of those words,
/// and the pieces of each alternative.
pub(crate) fn listing<'a>(page: &'a Page, rule: &RawRule) -> Option<(Span, Vec<&'a [Piece]>)> {
    let mut lines =
        rule.body.iter().map(|part| page.pieces(part.0)).filter(|pieces| !pieces.is_empty());
    let [first, second, rest @ ..] = lines.next()? else { return None };
    let is = |piece: &Piece, words: &[&str]| matches!(&piece.kind, Kind::Word(word) if !page.names.is_rule(word) && words.contains(&word.to_lowercase().as_str()));
    (is(first, &["one", "any"]) && is(second, &["of"])).then_some(())?;
    let has_colon =
        rest.first().is_some_and(|piece| piece.sign() == Some(':') && second.touches(piece));
    let rest = &rest[usize::from(has_colon)..];
    let mut fields: Vec<_> =
        [rest].into_iter().chain(lines).flat_map(|line| line.chunk_by(Piece::touches)).collect();
    let is_bar = |field: &&[Piece]| matches!(field, [only] if only.kind == Kind::Bar);
    if fields.iter().skip(1).step_by(2).all(is_bar) {
        fields = fields.into_iter().step_by(2).collect();
    }
    // In a grammar of English, `one of the Noun` is a phrase.
    let is_phrase = |field: &&[Piece]| field[0].name().is_some_and(|word| page.names.is_rule(word));
    let is_list = has_colon || rest.is_empty() || !fields.iter().any(is_phrase);
    (is_list && fields.len() > 1).then(|| (first.span.to(second.span), fields))
}

/// A symbol for each of `fields`, with bars between them.
fn listed_alternatives(page: &Page, fields: &[&[Piece]]) -> Vec<Piece> {
    let symbol = |field: &&[Piece]| match field {
        [only] if only.is_symbol() => only.clone(),
        [only, comma] if only.is_symbol() && comma.sign() == Some(',') => only.clone(),
        _ => {
            let span = field[0].span.to(field[field.len() - 1].span);
            Piece { kind: Kind::Word(page.sheet.get(span).into()), span }
        }
    };
    let barred =
        |piece: Piece| [Piece { kind: Kind::Bar, span: Span::empty(piece.span.start) }, piece];
    fields.iter().map(symbol).flat_map(barred).skip(1).collect()
}
