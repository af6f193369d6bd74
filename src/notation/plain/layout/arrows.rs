//! Which of the lines that look like rules are, and which others have only lost their arrow.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::extent;
use super::lines::Line;
use crate::notation::plain::model::heads::{self, Head};
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{self, Kind, Piece};
use crate::notation::plain::model::reading::Reading;
use crate::notation::syntax::Findings;
use crate::source::Span;

pub(super) fn keep_true_heads(
    page: &Page,
    lines: &mut [Line],
    reading: &Reading,
    findings: &mut Findings,
) {
    let Some(arrow) = reading.arrow.as_deref() else {
        return find_first_fields(page, lines, reading);
    };
    let extent = extent::trim(page, lines);
    let (rules, mut is_first) = (Rules::new(page, lines, extent, arrow), true);
    let (mut above, mut seen) = (Span::default(), FxHashSet::default());
    let (mut follows_stray, mut has_left) = (false, false);
    for line in lines {
        let follows_gap = !page.sheet.are_adjacent(above, line.span);
        above = line.span;
        let head = match line.head.take() {
            Some(head) if rules.is_prose(line.span, &head, is_first) => None,
            Some(head) if derives(page, line.span, &head, &seen) => None,
            Some(head)
                if !follows_gap
                    && page.glues_colons
                    && head.is_label(page.sheet.get(line.span)) =>
            {
                None
            }
            Some(head) if follows_stray && is_legend(page, line.span, &head, &rules) => None,
            Some(head) if is_own(arrow, &head) || rules.is_pattern(line.span, &head) => Some(head),
            Some(head) => (rules.is_kin(line.span, &head) || rules.is_missing(line.span, &head))
                .then(|| {
                    let message =
                        format!("this is read as a rule, though its arrow is {}", head.arrow);
                    findings.warn(
                        line.span,
                        message,
                        format!("write {arrow}, or make the line a comment"),
                    );
                    head
                }),
            None => rules.arrowless(line.span, follows_gap, is_first, has_left).inspect(|_| {
                let message = "this is read as a rule, though it lacks the arrow";
                findings.warn(
                    line.span,
                    message,
                    format!("write {arrow}, or make the line a comment"),
                );
            }),
        };
        is_first &= head.is_none();
        seen.extend(head.iter().map(|head| head.name.clone()));
        follows_stray = head.is_none()
            && page.sheet.indent(line.span) <= rules.margin
            && !page.starts_with_bar(line.span);
        has_left |= follows_stray && line.span.start > rules.span.end;
        line.head = head;
    }
}

/// With no arrow, a line starts with its left side, unless it goes on with the one above.
fn find_first_fields(page: &Page, lines: &mut [Line], reading: &Reading) {
    let is_indented = |span| page.sheet.indent(span) > 0;
    // Among many lines at the margin, an indented one is wrapped.
    let goes_on = reading.lists_lines
        || 20 * lines.iter().filter(|line| is_indented(line.span)).count() < lines.len();
    let is_joined = |above: &Line, line: &Line| page.sheet.are_adjacent(above.span, line.span);
    let is_headed = |paragraph: &[Line]| {
        let text = page.sheet.get(paragraph[0].span);
        paragraph.len() > 1 && heads::name(text).is_some_and(|name| name.1 == text.len())
    };
    let paragraphs = || lines.chunk_by(is_joined);
    let has_paragraphs =
        reading.lists_lines && paragraphs().count() > 2 && paragraphs().all(is_headed);
    for paragraph in lines.chunk_by_mut(is_joined) {
        for (at, line) in paragraph.iter_mut().enumerate() {
            let is_more = (goes_on && is_indented(line.span)) || (has_paragraphs && at > 0);
            line.head = heads::first_field(page.sheet.get(line.span)).filter(|_| !is_more);
        }
    }
}

/// The line is a step of a derivation: a rule from above, and a double arrow with nothing after it.
fn derives(page: &Page, line: Span, head: &Head, seen: &FxHashSet<String>) -> bool {
    ["=>", "⇒"].contains(&head.arrow.as_str())
        && page.arrows.first() != Some(&head.arrow)
        && seen.contains(&head.name)
        && body(page, line, Some(head)).is_empty()
}

/// The line has a rarer arrow than the rules, and just one word after it that they lack.
fn is_legend(page: &Page, line: Span, head: &Head, rules: &Rules) -> bool {
    page.arrows.first() != Some(&head.arrow)
        && !head.angled
        && matches!(body(page, line, Some(head)), [Piece { kind: Kind::Word(word), .. }]
            if word.len() > 2 && !page.is_used(word) && !rules.defined.contains(word))
}

/// Strong arrows may be mixed freely.
fn is_own(arrow: &str, head: &Head) -> bool {
    head.arrow == arrow || (heads::is_strong(arrow) && heads::is_strong(&head.arrow))
}

fn body<'a>(page: &'a Page, line: Span, head: Option<&Head>) -> &'a [Piece] {
    page.pieces(Span::new(line.start + head.map_or(0, |head| head.body), line.end))
}

fn has_marks(body: &[Piece]) -> bool {
    body.iter().any(|piece| matches!(piece.kind, Kind::Quoted(_) | Kind::Bar))
}

/// The rules that have the file's own arrow.
struct Rules<'a> {
    page: &'a Page<'a>,
    defined: FxHashSet<String>,
    /// The names on their right sides, and on those of the other lines that define such a name.
    wanted: FxHashSet<&'a str>,
    /// The left sides of those other lines.
    others: FxHashSet<String>,
    /// An arrow that several of them have.
    second: Option<&'static str>,
    /// How far the first rule is indented.
    margin: usize,
    /// From the start of the first rule to the start of the last.
    span: Span,
    /// Most rules have their right sides on the lines below their names.
    stand_alone: bool,
}

impl<'a> Rules<'a> {
    fn new(page: &'a Page, lines: &[Line], extent: Range<usize>, arrow: &str) -> Self {
        let with_arrow = || {
            lines.iter().filter_map(|line| {
                Some((line.span, line.head.as_ref().filter(|head| is_own(arrow, head))?))
            })
        };
        let margin = with_arrow().next().map_or(0, |first| page.sheet.indent(first.0));
        let defined = with_arrow().map(|(_, head)| head.name.clone()).collect();
        let (mut wanted, mut others) = (FxHashSet::default(), FxHashSet::default());
        // A line with another arrow may come before or after the line that uses its name, so this goes
        // through the lines twice.
        for (at, Line { span, head }) in lines.iter().enumerate().chain(lines.iter().enumerate()) {
            let counts = match head {
                Some(head) if is_own(arrow, head) => true,
                Some(head) if wanted.contains(head.name.as_str()) => {
                    others.insert(head.name.clone());
                    true
                }
                _ => {
                    page.starts_with_bar(*span)
                        || (page.sheet.indent(*span) > margin && extent.contains(&at))
                }
            };
            let names = body(page, *span, head.as_ref()).iter().filter_map(Piece::name);
            wanted.extend(
                names.filter(|&name| counts && head.as_ref().is_none_or(|head| head.name != name)),
            );
        }
        let defines = |arrow: &&str| {
            let heads = lines.iter().flat_map(|line| &line.head);
            heads.filter(|head| head.arrow == *arrow && others.contains(&head.name)).count() > 2
        };
        let second = ["=", ":"].into_iter().find(defines);
        let mut starts = with_arrow().map(|(line, _)| Span::empty(line.start));
        let first = starts.next().unwrap_or_default();
        let span = first.to(starts.next_back().unwrap_or(first));
        let alone =
            with_arrow().filter(|&(line, head)| body(page, line, Some(head)).is_empty()).count();
        let stand_alone = 2 * alone > with_arrow().count();
        Self { page, defined, wanted, others, second, margin, span, stand_alone }
    }

    /// Whether the line is prose: nothing uses its left side, which is several words or has another arrow,
    /// and plain words follow.
    fn is_prose(&self, line: Span, head: &Head, is_first: bool) -> bool {
        let (is_phrase, body) =
            (!head.angled && head.name.contains(' '), body(self.page, line, Some(head)));
        if is_phrase && head.arrow == ":" {
            return !self.page.is_used(&head.name);
        }
        let words = || body.iter().filter_map(Piece::name).filter(|&word| word != head.name);
        (is_phrase || (self.page.arrows.first() != Some(&head.arrow) && !head.angled))
            && !is_first
            && !self.wanted.contains(head.name.as_str())
            && !has_marks(body)
            && words().filter(|word| !self.page.is_used(word)).count() > 1
            && !words().any(|word| self.defined.contains(word))
    }

    fn is_pattern(&self, line: Span, head: &Head) -> bool {
        let first = body(self.page, line, Some(head)).first();
        self.page.is_used(&head.name)
            && first.is_some_and(|first| matches!(first.kind, Kind::Regex(_)))
    }

    /// Whether `word` has a rule with any arrow.
    fn knows(&self, word: &str) -> bool {
        self.defined.contains(word) || self.others.contains(word)
    }

    fn is_undefined(&self, name: &str) -> bool {
        self.wanted.contains(name) && !self.defined.contains(name)
    }

    fn lacks(&self, line: Span, name: &str) -> bool {
        self.is_undefined(name) && self.page.sheet.indent(line) <= self.margin
    }

    /// Whether a line with another arrow stands as the rules do, and shares its names with them.
    fn is_kin(&self, line: Span, head: &Head) -> bool {
        let (page, body) = (self.page, body(self.page, line, Some(head)));
        (heads::is_strong(&head.arrow) || ["=", ":", "::"].contains(&head.arrow.as_str()))
            && (head.angled || (!page.names.all_angled && !head.name.contains(' ')))
            && page.sheet.indent(line) <= self.margin
            && !(body.is_empty() || self.stand_alone)
            && self.shares_names(line, head, body)
    }

    /// Whether the line shares enough names with the rules. How many it takes depends on whether the line
    /// is above, among or below them.
    fn shares_names(&self, line: Span, head: &Head, body: &[Piece]) -> bool {
        let Self { page, span, .. } = self;
        let words = || body.iter().filter_map(Piece::name).filter(|&word| word != head.name);
        let has_rule = words().any(|word| self.knows(word));
        let new = words().filter(|word| word.len() > 1 && page.is_plain_word(word)).count();
        if line.start < span.start {
            return has_rule && new < 2 && !self.is_header(head, body);
        }
        let (is_wanted, is_defined) =
            (self.wanted.contains(head.name.as_str()), self.defined.contains(&head.name));
        let is_commonest = page.arrows.first() == Some(&head.arrow) && self.others.len() > 3;
        let is_spelled = has_marks(body) && new < 2;
        if is_commonest && !is_defined && is_spelled && line.start > span.start {
            return true;
        }
        if line.start < span.end {
            return has_rule
                || ((is_wanted || is_defined) && new < 2)
                || (pieces::has_quoted(body) && new == 0);
        }
        let is_described = matches!(body.first(), Some(Piece { kind: Kind::Special(_), span }) if page.sheet.get(*span).starts_with('?'));
        !is_defined
            && if is_wanted { has_rule || is_spelled || is_described } else { has_rule && new < 2 }
    }

    /// Above the rules, such a line names the parts of the grammar, as `N = S A` and `S = E` do.
    fn is_header(&self, head: &Head, body: &[Piece]) -> bool {
        let is_part =
            head.name.chars().count() < 3 && !head.angled && !heads::is_strong(&head.arrow);
        let names = body.iter().filter_map(Piece::name);
        let named: FxHashSet<_> = names.filter(|&name| self.defined.contains(name)).collect();
        let is_all = || 10 * named.len() >= 9 * self.defined.len();
        let is_set = matches!(body.first().and_then(Piece::sign), Some('{' | '('));
        (is_part && !self.is_undefined(&head.name) && (is_set || !has_marks(body)))
            || body.iter().filter_map(Piece::name).all(|word| word == head.name)
            || (!has_marks(body) && is_all())
    }

    /// Whether a line with another arrow defines a name that is used, by symbols that look like the file's.
    fn is_missing(&self, line: Span, head: &Head) -> bool {
        let body = body(self.page, line, Some(head));
        if line.start < self.span.start
            && self.defined.contains(&head.name)
            && self.is_header(head, body)
        {
            return false;
        }
        let is_known = |word: &str| self.knows(word);
        let is_marked = |piece: &Piece| match &piece.kind {
            Kind::Word(word) => {
                is_known(word)
                    || word.trim_matches('_').contains('_')
                    || (has_marks(body)
                        && (!word.contains(char::is_lowercase) || self.page.is_used(word)))
            }
            Kind::Angled(name) => is_known(name) || self.page.is_used(name),
            kind => !matches!(kind, Kind::Special(_)),
        };
        let is_spelled = (head.angled || body.iter().all(is_marked))
            && body.iter().any(|piece| piece.is_symbol() && piece.name() != Some(&head.name));
        let is_spelled = is_spelled || (head.angled && has_marks(body));
        let stands_alone = body.is_empty() && head.arrow == ":" && self.page.quoting.has_signs();
        let words = || body.iter().filter_map(Piece::name);
        let is_near = ["=", "::"].contains(&head.arrow.as_str())
            && self.page.sheet.indent(line) <= self.margin;
        if is_near && head.angled && self.page.names.all_angled && words().any(is_known) {
            return true;
        }
        if self.second == Some(&head.arrow)
            && !head.name.contains(' ')
            && self.page.sheet.indent(line) <= self.margin
            && (words().any(is_known) || (head.angled && has_marks(body)))
            && words().all(|word| self.page.is_used(word) || !word.contains(char::is_lowercase))
        {
            return true;
        }
        self.lacks(line, &head.name)
            && (head.arrow.contains(['=', ':']) || heads::is_strong(&head.arrow) || head.angled)
            && (is_spelled
                || stands_alone
                || (self.second == Some(&head.arrow) && has_marks(body))
                || head.arrow == "::=")
    }

    /// The head of a line that starts with a name that lacks a rule, and has a misspelled arrow or none.
    /// `has_left` says that other text has come after the last rule.
    fn arrowless(
        &self,
        line: Span,
        follows_gap: bool,
        is_first: bool,
        has_left: bool,
    ) -> Option<Head> {
        let text = self.page.sheet.get(line);
        let head = heads::first_field(text).filter(|head| self.lacks(line, &head.name))?;
        let rest = text[head.end..].trim_start();
        let after = rest.trim_start_matches([':', ';', '=', '-', '>']);
        let head = Head { body: text.len() - after.len(), ..head };
        let body = body(self.page, line, Some(&head));
        let has_rule = body.iter().filter_map(Piece::name).any(|name| self.defined.contains(name));
        let is_sure = if head.angled {
            self.page.names.all_angled || follows_gap
        } else {
            follows_gap && has_marks(body) && !has_left
        };
        let is_pattern = matches!(body, [Piece { kind: Kind::Regex(_), .. }]);
        let is_above = head.angled && body.is_empty() && self.stand_alone && follows_gap;
        let has_symbols = has_rule || has_marks(body) || is_above;
        (is_pattern || (!is_first && is_sure && has_symbols)).then_some(head)
    }
}
