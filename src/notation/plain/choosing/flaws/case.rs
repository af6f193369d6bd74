//! A draft before the judge, with what several detectors need to know of it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::notation::plain::habits::rules;
use crate::notation::plain::model::page::Page;
use crate::notation::plain::model::pieces::{Kind, Piece};
use crate::notation::plain::model::sides::RawRule;
use crate::notation::plain::model::{brackets, derives};
use crate::notation::plain::right_sides::{Draft, actions};
use crate::notation::syntax::{self, Alternative, Atom, Item, Repeat, Rule};
use crate::source::Span;

pub(crate) struct Case<'a> {
    pub page: &'a Page<'a>,
    pub draft: &'a Draft,
    /// The rules that derive the empty string.
    pub nullable: FxHashSet<&'a str>,
    /// The names of rules that are likely to be terminals too.
    pub keywords: FxHashSet<&'a str>,
    /// No keyword is bare: keywords have quotes, or every bare word names a rule.
    pub has_no_keywords: bool,
    /// Rules have angle brackets, and each bare word that names no rule is in capitals.
    pub has_capital_keywords: bool,
    /// Several names start with a `#`, or with an `@`.
    pub has_actions: bool,
    /// A comma comes after each rule but the last.
    pub lists_rules: bool,
    /// The further lines of the rules look like their alternatives.
    pub hangs_alternatives: bool,
    /// How many rules end in the terminator.
    pub ended: usize,
    /// Every alternative, also within groups, with whether it is the only one of its rule or group.
    pub alternatives: Vec<(&'a Alternative, bool)>,
    /// The rules' own alternatives.
    pub productions: Vec<&'a Alternative>,
    /// For each bare terminal: its first place, and how many productions have it.
    pub uses: FxHashMap<&'a str, (Span, usize)>,
}

/// A terminal without quotes: the one at index `at` of the `items` of its alternative.
#[derive(Clone, Copy)]
pub(crate) struct Terminal<'a> {
    pub text: &'a str,
    pub span: Span,
    pub at: usize,
    pub items: &'a [Item],
}

#[derive(Clone, Copy)]
pub(crate) struct Group<'a> {
    pub inner: &'a [Alternative],
    pub repeat: Repeat,
    pub span: Span,
    /// The item after the group.
    pub next: Option<&'a Item>,
    /// The group is all of the rule or group that holds it.
    pub is_alone: bool,
}

impl<'a> Case<'a> {
    pub fn new(page: &'a Page, draft: &'a Draft) -> Self {
        let names = &draft.names;
        let mut words =
            draft.parts(page).flatten().filter(|piece| matches!(piece.kind, Kind::Word(_)));
        let mut small = words.clone().filter_map(Piece::name).filter(|word| is_small(word));
        let is_capital = |word: &str| word.len() > 1 && word.chars().all(char::is_uppercase);
        let has_capital_keywords = !names.all_bare
            && words.clone().filter_map(Piece::name).any(is_capital)
            && small.all(|word| names.rules.contains(word) || word.contains(char::is_numeric));
        let has_no_keywords = draft.evidence.quotes_any_word()
            || (words.clone().count() > 2 && words.all(|piece| names.angled_rule(piece).is_some()));
        let has_its_name = |rule: &&Rule| {
            let atoms = syntax::atoms(&rule.alternatives);
            atoms.iter().any(|(atom, ..)| matches!(atom, Atom::Bare(text) if *text == rule.name))
        };
        let keywords = draft.rules.iter().filter(|_| !names.all_bare).filter(has_its_name);
        let productions: Vec<_> = draft.rules.iter().flat_map(|rule| &rule.alternatives).collect();
        let mut uses = FxHashMap::<&str, (Span, usize)>::default();
        for production in &productions {
            let mut seen = FxHashSet::default();
            for (text, span) in bare(production).filter(|&(text, _)| seen.insert(text)) {
                uses.entry(text).or_insert((span, 0)).1 += 1;
            }
        }
        let mut alternatives = Vec::new();
        draft.rules.iter().for_each(|rule| gather(&rule.alternatives, &mut alternatives));
        Self {
            page,
            draft,
            nullable: derives::deriving(&draft.rules, false),
            keywords: keywords.map(|rule| rule.name.as_str()).chain(rules::keywords()).collect(),
            has_no_keywords,
            has_capital_keywords,
            has_actions: ['#', '@']
                .into_iter()
                .any(|sign| actions::are_many(page, draft.parts(page), sign)),
            lists_rules: lists_rules(page, draft),
            hangs_alternatives: hangs_alternatives(page, draft) || lists_in_columns(page, draft),
            ended: draft.layout.rules.iter().filter(|rule| rule.is_ended).count(),
            alternatives,
            productions,
            uses,
        }
    }
}

fn gather<'a>(alternatives: &'a [Alternative], all: &mut Vec<(&'a Alternative, bool)>) {
    for alternative in alternatives {
        all.push((alternative, alternatives.len() == 1));
        for item in &alternative.items {
            if let Item::Group(inner, ..) = item {
                gather(inner, all);
            }
        }
    }
}

pub(super) fn is_small(word: &str) -> bool {
    word.len() > 1 && word.contains(char::is_lowercase)
}

pub(super) fn bare(alternative: &Alternative) -> impl Iterator<Item = (&str, Span)> {
    alternative.items.iter().filter_map(|item| match item {
        Item::Atom(Atom::Bare(text), span) => Some((text.as_str(), *span)),
        _ => None,
    })
}

/// A comma comes after each rule but the last.
fn lists_rules(page: &Page, draft: &Draft) -> bool {
    let has_comma =
        |rule: &RawRule| rule.body.last().is_some_and(|part| page.sheet.get(part.0).ends_with(','));
    draft
        .layout
        .rules
        .split_last()
        .is_some_and(|(_, others)| others.len() > 1 && others.iter().all(has_comma))
}

/// Many rules have several lines, but hardly any has a bar or comes again: the lines are the choices.
fn hangs_alternatives(page: &Page, draft: &Draft) -> bool {
    let rules = &draft.layout.rules;
    let has_bar = |rule: &&RawRule| {
        let mut depth = 0;
        rule.body.iter().flat_map(|part| page.pieces(part.0)).any(|piece| {
            depth += brackets::opened(std::slice::from_ref(piece));
            depth == 0 && piece.kind == Kind::Bar
        })
    };
    let choices = rules.iter().filter(has_bar).count() + rules.len() - draft.names.rules.len();
    let is_long =
        |rule: &&RawRule| rule.body.len() > 1 && brackets::opened(page.pieces(rule.body[0].0)) == 0;
    let long = rules.iter().filter(is_long).count();
    long > 2 && 8 * choices <= long && 4 * long >= rules.len()
}

/// Whether no bar parts a rule's alternatives, and several rules are a column of single symbols.
fn lists_in_columns(page: &Page, draft: &Draft) -> bool {
    let has_bar = |part: &[Piece]| {
        let mut depth = 0_isize;
        part.iter().any(|piece| {
            depth += brackets::opened(std::slice::from_ref(piece));
            depth <= 0 && piece.kind == Kind::Bar
        })
    };
    let is_single = |part: &(Span, bool)| matches!(page.pieces(part.0), [one] if one.is_symbol());
    let rules = draft.layout.rules.iter();
    rules.filter(|rule| rule.body.len() > 1 && rule.body.iter().all(is_single)).count() > 2
        && !draft.parts(page).any(has_bar)
}
