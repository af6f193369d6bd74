//! The lines above the rules that list the symbols, name the start or make a note.

use rustc_hash::FxHashSet;

use super::lines::Line;
use crate::notation::plain::model::heads;
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{self, Kind, Piece};
use crate::notation::plain::model::reading::Reading;
use crate::notation::syntax::Named;
use crate::source::Span;

const SYMBOL_LISTS: &[&str] = &[
    "terminals",
    "nonterminals",
    "terminalsymbols",
    "nonterminalsymbols",
    "tokens",
    "variables",
    "alphabet",
    "productions",
    "productionrules",
    "rules",
    "grammar",
    "terminales",
    "noterminales",
    "producciones",
    "terminais",
    "naoterminais",
    "variaveis",
    "producoes",
    "terminaux",
    "nonterminaux",
    "terminale",
    "neterminale",
];
const NOTES: &[&str] = &[
    "todo",
    "fixme",
    "note",
    "notes",
    "nb",
    "author",
    "authors",
    "date",
    "example",
    "examples",
    "eg",
    "legend",
    "key",
    "hint",
    "warning",
    "reference",
    "source",
    "license",
    "name",
    "student",
    "course",
    "version",
    "title",
    "lastupdated",
    "keywords",
];
const START_HEADERS: &[&str] = &[
    "start",
    "startsymbol",
    "startingsymbol",
    "initial",
    "inicial",
    "simboloinicial",
    "axiom",
    "axioma",
    "axiome",
];

/// The most lines that list symbols with no label, and the most rules that they name.
const LISTS: usize = 6;
const NAMES: usize = 500;

pub(super) enum Header {
    /// A line such as `Start: S`.
    Start(Named),
    /// A line such as `Terminals = { a b }`.
    List,
    /// A line such as `TODO: loops`.
    Note,
}

/// `follows_list` says that the line above is a [`Header::List`].
pub(super) fn header(
    page: &Page,
    line: &Line,
    arrow: Option<&str>,
    follows_list: bool,
) -> Option<Header> {
    let (sheet, head) = (page.sheet, line.head.as_ref().filter(|head| !head.angled)?);
    let label: String =
        deunicode::deunicode(&head.name).to_lowercase().matches(char::is_alphabetic).collect();
    let body = sheet.trim(Span::new(line.span.start + head.body, line.span.end));
    let foreign = arrow != Some(&head.arrow) && !heads::is_strong(&head.arrow);
    let is_among_headers = follows_list
        && !page.is_used(&head.name)
        && label != "start"
        && page.pieces(body).len() == 1;
    if START_HEADERS.contains(&label.as_str())
        && (foreign
            || ((head.name.contains(' ') || is_among_headers) && !heads::is_strong(&head.arrow)))
        && let Some((name, _)) = heads::name(sheet.get(body))
    {
        return Some(Header::Start((name, body)));
    }
    let is_wordy =
        || page.pieces(body).iter().filter_map(Piece::name).all(|word| !page.names.is_rule(word));
    if NOTES.contains(&label.as_str())
        && head.arrow == ":"
        && head.name.starts_with(char::is_uppercase)
        && !page.usage.is_referred_to(&head.name)
        && !page.pieces(body).iter().any(|piece| piece.kind == Kind::Bar)
        && !foreign
        && is_wordy()
    {
        return Some(Header::Note);
    }
    let is_tuple = matches!(page.pieces(body), [open, inner @ .., close]
        if (open.sign(), close.sign()) == (Some('('), Some(')'))
            && inner.len() == 7
            && inner.iter().skip(1).step_by(2).all(|piece| piece.sign() == Some(',')));
    // `G = (N, T, P, S)` names the parts of a grammar, and `P = {` opens one of them.
    let opens_rules = ["P", "R"].contains(&head.name.as_str()) && sheet.get(body) == "{";
    if (is_tuple && head.name == "G") || (opens_rules && !heads::is_strong(&head.arrow)) {
        return Some(Header::List);
    }
    let is_flat = || {
        let pieces = page.pieces(body);
        pieces.len() > 4 && pieces.iter().all(|piece| piece.kind != Kind::Bar)
    };
    let has_commas = || {
        let pieces = page.pieces(body);
        pieces.len() > 2
            && pieces.len() % 2 == 1
            && pieces.iter().skip(1).step_by(2).all(|piece| piece.sign() == Some(','))
            && !pieces::has_quoted(pieces)
    };
    let is_list = SYMBOL_LISTS.contains(&label.as_str())
        && (foreign
            || (!heads::is_strong(&head.arrow)
                && !["rules", "grammar"].contains(&label.as_str())
                && has_commas())
            || (body.is_empty()
                && head.arrow == ":"
                && head.name.starts_with(char::is_uppercase)
                && label != "grammar")
            || (label.contains("terminal") && (!heads::is_strong(&head.arrow) || is_flat())))
        && (foreign || !page.is_used(&head.name));
    is_list.then_some(Header::List)
}

/// How many of the first lines only list symbols, and the start symbol if one has a label. One has
/// the name of each rule below, and those next to it have terminals, a count or the start symbol.
pub(super) fn symbol_lists(page: &Page, lines: &[Line]) -> (usize, Option<Named>) {
    let label = |line: &Line| {
        line.head.as_ref().filter(|head| !head.arrow.is_empty()).map(|head| head.body)
    };
    let words = |line: &Line| -> Vec<&str> {
        let text = &page.sheet.get(line.span)[label(line).unwrap_or(0)..];
        let is_gap =
            |c: char| c.is_whitespace() || c == ',' || (label(line).is_some() && "{}".contains(c));
        let words = text.split(is_gap).filter(|word| !word.is_empty());
        words
            .map(|word| {
                word.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(word)
            })
            .collect()
    };
    let may_list = |line: &&Line| {
        line.head.as_ref().is_none_or(|head| {
            head.arrow.is_empty()
                || !(heads::is_strong(&head.arrow) || head.angled || page.is_used(&head.name))
        })
    };
    let most = lines.iter().take(LISTS).take_while(may_list).count();
    let fits = |count: usize| {
        let heads = lines[count..].iter().flat_map(|line| &line.head);
        let rules: FxHashSet<&str> = heads.map(|head| head.name.as_str()).collect();
        let is_all = |words: &Vec<&str>| {
            // A stray line may look like one more rule.
            let named = rules.iter().filter(|rule| words.contains(rule)).count();
            named == words.len() && 10 * named >= 9 * rules.len()
        };
        let lists: Vec<_> = lines[..count].iter().map(words).collect();
        let is_list = |words: &Vec<&str>| {
            is_all(words) || words.len() == 1 || !words.iter().any(|word| rules.contains(word))
        };
        let start = lines.iter().zip(&lists).find_map(|(line, words)| match words[..] {
            [only] if label(line).is_some() && rules.contains(only) => {
                Some((only.into(), line.span))
            }
            _ => None,
        });
        // If only one line has a label, that line is the first rule.
        let labels = lines[..count].iter().filter_map(label).count();
        ((2..=NAMES).contains(&rules.len())
            && labels != 1
            && lists.iter().any(is_all)
            && lists.iter().all(is_list))
        .then_some((count, start))
    };
    (2..=most).rev().find_map(fits).unwrap_or_default()
}

/// How many of the first lines are lists with a count above each and a symbol a line, and the start
/// symbol that comes after them, before the count of the rules.
pub(super) fn counted_lists(page: &Page, lines: &[Line]) -> Option<(usize, Option<Named>)> {
    let text = |at: usize| lines.get(at).map(|line| page.sheet.get(line.span));
    let is_symbol = |at: usize| text(at).is_some_and(|line| !line.contains(char::is_whitespace));
    let count =
        |at: usize| text(at)?.parse::<usize>().ok().filter(|&number| number < lines.len() - at);
    let list = |at: usize| {
        let end = at + 1 + count(at)?;
        (at + 1..end).all(|at| is_symbol(at) && lines[at].head.is_none()).then_some(end)
    };
    let has_only_start = is_symbol(0) && count(0).is_none() && count(1).is_some() && !is_symbol(2);
    let end = if has_only_start { 0 } else { list(list(0)?)? };
    let start = text(end).filter(|_| is_symbol(end) && count(end + 1).is_some());
    let start = start.and_then(heads::name).map(|name| (name.0, lines[end].span));
    if has_only_start && !start.as_ref().is_some_and(|start| page.is_used(&start.0)) {
        return None;
    }
    Some((end + if start.is_some() { 2 } else { usize::from(count(end).is_some()) }, start))
}

/// The name that is all of the first line, where rules have no arrow and this lacks their terminator.
pub(super) fn lone_start(page: &Page, lines: &[Line], reading: &Reading) -> Option<Named> {
    let (first, others) = lines.split_first().filter(|_| reading.arrow.is_none())?;
    let head = first.head.as_ref().filter(|head| head.end == first.span.range().len())?;
    let sign = reading.terminator?;
    let is_rule = |line: &Line| {
        line.head.as_ref().is_some_and(|other| other.name == head.name)
            && page.sheet.get(line.span).ends_with(sign)
    };
    others.iter().any(is_rule).then(|| (head.name.clone(), first.span))
}

/// Whether `line` has only symbols that the rules have too, after any label such as `N =`.
pub(super) fn has_only_symbols(page: &Page, line: Span) -> bool {
    let label =
        heads::head(page.sheet.get(line), None).filter(|head| !heads::is_strong(&head.arrow));
    let rest = Span::new(line.start + label.map_or(0, |head| head.body), line.end);
    page.pieces(rest).iter().all(|piece| match &piece.kind {
        Kind::Word(word) | Kind::Angled(word) => page.is_used(word) || word.chars().count() == 1,
        kind => *kind != Kind::Bar,
    })
}

/// Whether `line` gives a set that was worked out from the rules, as `FIRST(E) = { id }` does.
pub(super) fn is_set(line: &str) -> bool {
    heads::is_set_name(&line[..heads::word_length(line)]) && line.contains('=')
}
