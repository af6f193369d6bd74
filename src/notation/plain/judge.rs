//! Judges a draft by what good grammars look like.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::flaw::{Flaw, Flaws};
use super::items::UNPAIRED;
use super::page::Page;
use super::pieces::{Kind, Piece};
use super::{epsilon, habits, heads, remarks, right_side, runs};
use crate::notation::syntax::{self, Alternative, Atom, Item, Repeat, Rule};
use crate::progress;
use crate::source::Span;

/// Words that languages have after `#` or `@`.
const SIGILLED: &str =
    "include define undef if ifdef ifndef else elif endif pragma error line import end interface";

pub(super) fn flaws(page: &Page, draft: &Draft) -> Flaws {
    progress::tick();
    let mut flaws: Flaws = draft
        .errors
        .iter()
        .filter(|error| error.message.ends_with(UNPAIRED))
        .map(|error| (Flaw::Unparsed, error.span))
        .collect();
    of_text(page, draft, &mut flaws);
    of_rules(draft, &mut flaws);
    flaws.extend(
        habits::trailing_bars(page, draft).into_iter().map(|span| (Flaw::TrailingBar, span)),
    );
    if habits::has_numbers(page, draft) && !draft.reading.has_numbers {
        flaws.extend(draft.rules.iter().map(|rule| (Flaw::LikeWeight, rule.span)));
    }
    flaws
        .extend(habits::unwritten_epsilons(page, draft).map(|span| (Flaw::UnwrittenEpsilon, span)));
    let marked = draft.reading.marks.is_none().then(|| habits::marks(page, draft)).flatten();
    flaws.extend(marked.into_iter().flat_map(|own| own.1).map(|span| (Flaw::Marked, span)));
    flaws.extend(habits::unlisted(page, draft).map(|span| (Flaw::Unlisted, span)));
    flaws.extend(habits::numbered(draft).map(|span| (Flaw::Numbered, span)));
    flaws.extend(habits::self_repeats(draft).map(|span| (Flaw::SelfRepeated, span)));
    let nullable = deriving(&draft.rules, false);
    let judge = Symbols { page, draft, nullable };
    draft.rules.iter().for_each(|rule| judge.alternatives(&rule.alternatives, &mut flaws));
    flaws.extend(
        epsilon::suspects(&draft.rules, &draft.epsilons)
            .into_iter()
            .map(|span| (Flaw::LikeEpsilon, span)),
    );
    flaws.extend(epsilon::unknown(&draft.rules).into_iter().map(|own| (Flaw::EndsLists, own.2)));
    flaws
}

/// What is left over, cut off or joined amiss.
fn of_text(page: &Page, draft: &Draft, flaws: &mut Flaws) {
    let (sheet, reading) = (page.sheet, &draft.reading);
    for &stray in &draft.layout.strays {
        let is_rule =
            heads::head(sheet.get(stray), None).is_some_and(|head| heads::is_strong(&head.arrow));
        flaws.push((if is_rule { Flaw::StrayRule } else { Flaw::StrayLine }, stray));
    }
    for (marker, &line) in
        remarks::MARKERS.iter().flat_map(|marker| page.lines.iter().map(move |line| (marker, line)))
    {
        let has = |markers: &[String]| markers.iter().any(|own| own == marker);
        for found in remarks::marked(page, line, marker) {
            let span = Span::new(found.at, line.end);
            match (
                found.is_prose || (has(&page.markers) && !found.is_symbol),
                has(&reading.comments),
            ) {
                (true, false) => flaws.push((Flaw::RemarkKept, span)),
                (false, true) => flaws.push((Flaw::SymbolsDropped, span)),
                _ => {}
            }
        }
    }
    let has_labels =
        !reading.has_labels && reading.arrow.as_ref().is_some_and(|arrow| arrow != "->");
    let labels = page
        .lines
        .iter()
        .filter(|&&line| has_labels && remarks::label(page.pieces(line)).is_some());
    flaws.extend(labels.map(|&line| (Flaw::LikeLabel, line)));
    let has_sets = draft.layout.rules.len() > 2
        && draft.layout.rules.iter().all(|rule| {
            remarks::director_set(page.pieces(rule.body.first().map_or(rule.span, |part| part.0)))
                .is_some()
        });
    // Where the sign is a terminal in quotes, a rule with no bare one at its end has only lost it.
    let ended = draft.layout.rules.iter().filter(|rule| rule.is_ended).count();
    let needs_end = reading.terminator.is_some_and(|sign| !page.quotes(sign))
        || 3 * ended < draft.layout.rules.len();
    let is_listed = habits::lists_rules(page, draft);
    for (at, rule) in draft.layout.rules.iter().enumerate() {
        let ends_list = reading.terminator == Some(',') && at + 1 == draft.layout.rules.len();
        let is_open = reading.terminator.is_some()
            && !rule.is_ended
            && !ends_list
            && !rule.body.iter().all(|part| part.0.is_empty())
            && (needs_end || rule.body.len() > 1);
        let lines = rule.body.iter().filter(|part| is_open && !sheet.get(part.0).starts_with('|'));
        flaws.extend(lines.map(|_| (Flaw::Unterminated, rule.span)));
        for part in rule.body.iter().filter(|_| reading.action != Some('{')) {
            let code = right_side::actions(page, page.pieces(part.0), '{');
            flaws.extend(code.into_iter().map(|span| (Flaw::LikeAction, span)));
        }
        let texts: Vec<&str> = rule.body.iter().map(|part| sheet.get(part.0)).collect();
        let is_rule = |text: &&str| {
            heads::head(text, None)
                .is_some_and(|head| heads::is_strong(&head.arrow) && !head.name.contains(' '))
        };
        flaws.extend(habits::swallowed(page, rule).map(|span| (Flaw::Swallowed, span)));
        let is_weak = reading.arrow.as_deref().is_some_and(|arrow| !heads::is_strong(arrow));
        flaws.extend(
            texts
                .iter()
                .copied()
                .filter(|text| is_weak && is_rule(text))
                .map(|_| (Flaw::StrayRule, rule.span)),
        );
        let is_barred = rule
            .body
            .iter()
            .map(|part| page.pieces(part.0))
            .flat_map(|own| own.first().into_iter().chain(own.last()))
            .any(|piece| piece.kind == Kind::Bar);
        let stands_alone = rule
            .body
            .iter()
            .find(|part| !part.0.is_empty())
            .is_some_and(|part| sheet.text[rule.span.end..part.0.start].contains('\n'));
        let is_long = texts.iter().filter(|text| !text.is_empty()).count() > 1;
        let is_terminated = reading.terminator.is_none()
            && texts.last().is_some_and(|last| {
                rule.is_ended || last.ends_with([';', '.']) || (is_listed && last.ends_with(','))
            });
        let is_wrap = |pair: &[(Span, bool)]| {
            !pair[1].1
                && !page.starts_with_bar(pair[1].0)
                && page.pieces(pair[0].0).last().is_some_and(|last| last.kind != Kind::Bar)
        };
        let found = [
            (is_terminated, Flaw::Terminated),
            (
                is_long
                    && !reading.lists_lines
                    && reading.terminator.is_none()
                    && stands_alone
                    && !is_barred,
                Flaw::ListJoined,
            ),
            (is_long && reading.lists_lines && (!stands_alone || is_barred), Flaw::WrapListed),
            (has_sets && !reading.has_director_sets, Flaw::LikeSet),
            (
                !reading.bar_leads && rule.body.len() > 2 && rule.starts_with_bar(page),
                Flaw::LeadingBar,
            ),
            (is_terminated && draft.evidence.quotes_any_sign(), Flaw::Terminated),
            (
                !reading.lists_lines
                    && reading.terminator.is_none()
                    && rule.body.windows(2).any(is_wrap),
                Flaw::Wrapped,
            ),
        ];
        flaws.extend(found.into_iter().filter(|own| own.0).map(|own| (own.1, rule.span)));
    }
}

/// Rules are used, derive something, and say nothing twice.
fn of_rules(draft: &Draft, flaws: &mut Flaws) {
    let (mut used, mut seen, mut productions) =
        (FxHashSet::default(), FxHashSet::default(), FxHashSet::default());
    let (mut has_choice, mut listed, mut last) = (false, FxHashSet::default(), "");
    for rule in &draft.rules {
        let names = syntax::atoms(&rule.alternatives)
            .into_iter()
            .filter_map(|own| if let Atom::Rule(name) = own.0 { Some(name) } else { None });
        used.extend(names.filter(|&name| *name != rule.name));
        let is_again =
            rule.alternatives.len() > 1 && !listed.insert(&rule.name) && last != rule.name;
        flaws.extend(is_again.then_some((Flaw::Redefined, rule.span)));
        last = &rule.name;
        has_choice |= !seen.insert(&rule.name) || rule.alternatives.len() > 1;
        for Alternative { items, span, .. } in &rule.alternatives {
            let atoms: Option<Vec<&Atom>> = items.iter().map(Item::atom).collect();
            has_choice |= atoms.is_none();
            let flaw = match atoms.as_deref() {
                None => None,
                Some([Atom::Rule(name)]) if *name == rule.name => Some(Flaw::Idle),
                Some(own) if productions.insert((&rule.name, own.to_vec())) => None,
                Some([]) => Some(Flaw::Idle),
                Some(_) => Some(Flaw::Repeated),
            };
            flaws.extend(flaw.map(|flaw| (flaw, *span)));
        }
    }
    flaws.extend((!has_choice && seen.len() > 2).then(|| (Flaw::NoChoice, draft.rules[0].span)));
    let productive = deriving(&draft.rules, true);
    for (at, rule) in draft.rules.iter().enumerate().filter(|(_, rule)| seen.remove(&rule.name)) {
        flaws.extend((at > 0 && !used.contains(&rule.name)).then_some((Flaw::Unused, rule.span)));
        flaws.extend(
            (!productive.contains(rule.name.as_str())).then_some((Flaw::Unproductive, rule.span)),
        );
    }
}

/// The rules that derive some text, or with no `terminals` allowed, the empty one.
pub(super) fn deriving(rules: &[Rule], terminals: bool) -> FxHashSet<&str> {
    // Each rule and group is a node. A sequence waits for so many nodes, and then gives its own.
    let mut ids: FxHashMap<&str, usize> = FxHashMap::default();
    rules.iter().enumerate().for_each(|(at, rule)| _ = ids.entry(&rule.name).or_insert(at));
    let mut pending: Vec<_> =
        rules.iter().map(|rule| (ids[rule.name.as_str()], &rule.alternatives)).collect();
    let (mut waiters, mut sequences, mut ready) =
        (vec![Vec::new(); rules.len()], Vec::new(), Vec::new());
    while let Some((node, alternatives)) = pending.pop() {
        for alternative in alternatives {
            let mut waits = 0;
            for item in &alternative.items {
                let needed = match item {
                    Item::Atom(Atom::Rule(name), _) => ids.get(name.as_str()).copied(),
                    Item::Group(inner, Repeat::Once | Repeat::AtLeastOnce, _) => {
                        pending.push((waiters.len(), inner));
                        waiters.push(Vec::new());
                        Some(waiters.len() - 1)
                    }
                    _ => None,
                };
                needed.into_iter().for_each(|needed| waiters[needed].push(sequences.len()));
                waits += usize::from(needed.is_some() || (!terminals && item.atom().is_some()));
            }
            ready.extend((waits == 0).then_some(node));
            sequences.push((node, waits));
        }
    }
    let mut derives = vec![false; waiters.len()];
    while let Some(node) = ready.pop() {
        derives[node] = true;
        for sequence in std::mem::take(&mut waiters[node]) {
            sequences[sequence].1 -= 1;
            ready.extend((sequences[sequence].1 == 0).then_some(sequences[sequence].0));
        }
    }
    ids.into_iter().filter(|own| derives[own.1]).map(|own| own.0).collect()
}

/// Terminals look like terminals, and brackets balance.
struct Symbols<'a> {
    page: &'a Page<'a>,
    draft: &'a Draft,
    nullable: FxHashSet<&'a str>,
}

impl Symbols<'_> {
    fn alternatives(&self, alternatives: &[Alternative], flaws: &mut Flaws) {
        for Alternative { items, span, .. } in alternatives {
            let mut depth = 0_isize;
            for (at, item) in items.iter().enumerate() {
                let flaw = match item {
                    Item::Atom(Atom::Bare(text), _) => {
                        depth += isize::from(matches!(text.as_str(), "(" | "[" | "{"))
                            - isize::from(matches!(text.as_str(), ")" | "]" | "}"));
                        self.terminal(text, at, items)
                    }
                    Item::Group(inner, repeat, _) => {
                        self.alternatives(inner, flaws);
                        let is_idle = *repeat == Repeat::Once
                            && (items.len() > 1 || alternatives.len() > 1)
                            && matches!(&inner[..], [only] if matches!(only.items[..], [Item::Atom(Atom::Rule(_) | Atom::Bare(_), _)]));
                        flaws.extend(is_idle.then_some((Flaw::LoneGroup, item.span())));
                        self.is_needless(inner, *repeat).then_some(Flaw::NeedlessGroup)
                    }
                    Item::Atom(Atom::Rule(name), span) => {
                        let (before, own) =
                            (&self.page.sheet.text[..span.start], self.page.sheet.get(*span));
                        let is_between = before.ends_with('<')
                            && self.page.sheet.text[span.end..].starts_with('>');
                        let is_amiss =
                            if self.draft.reading.angles_uses { own == name } else { is_between };
                        is_amiss.then_some(Flaw::Misangled)
                    }
                    Item::Atom(..) => None,
                };
                flaws.extend(flaw.map(|flaw| (flaw, item.span())));
            }
            flaws.extend((depth != 0 && items.len() > 1).then_some((Flaw::Unbalanced, *span)));
        }
    }

    fn is_needless(&self, inner: &[Alternative], repeat: Repeat) -> bool {
        let [only] = inner else { return false };
        let vanishes = |item: &Item| matches!(item.atom(), Some(Atom::Rule(name)) if self.nullable.contains(name.as_str()));
        repeat == Repeat::Once || (repeat == Repeat::Any && only.items.iter().all(vanishes))
    }

    fn terminal(&self, text: &str, at: usize, items: &[Item]) -> Option<Flaw> {
        let (reading, span) = (&self.draft.reading, items[at].span());
        let is_arrow = match &reading.arrow {
            Some(arrow) => text == arrow && heads::is_strong(arrow),
            None => at == 0 && heads::is_usual(text),
        };
        let is_glued = at > 0
            && items[at - 1].span().end == span.start
            && !reading.is_unspaced
            && !self.page.sheet.text[span.end..].starts_with(|c: char| !c.is_whitespace());
        let action = text
            .strip_prefix(['#', '@'])
            .filter(|word| at > 0 && word.len() > 1 && word.starts_with(char::is_alphabetic));
        let is_prose = |item: &Item| matches!(item.atom(), Some(Atom::Bare(word)) if word.len() > 1 && word.chars().all(char::is_alphabetic) && word.chars().skip(1).all(char::is_lowercase));
        let found = [
            (is_arrow, Flaw::LikeArrow),
            (text == "," && self.draft.evidence.joins_by_commas(), Flaw::LikeJoiner),
            (text == "r" && self.page.sheet.text[span.end..].starts_with('"'), Flaw::LikePattern),
            (
                text == "?"
                    && !is_glued
                    && at + 1 == items.len()
                    && at > 0
                    && matches!(items[at - 1].atom(), Some(Atom::Rule(_))),
                Flaw::LoosePostfix,
            ),
            (text == "[" && is_option(&items[at + 1..]), Flaw::LikeOption),
            (is_glued && matches!(text, "*" | "+" | "?"), Flaw::GluedPostfix),
            (
                self.draft.evidence.has_quoted_signs() && matches!(text, "(" | "[" | "{"),
                Flaw::BareAmongQuoted,
            ),
            (
                action.is_some_and(|word| SIGILLED.split(' ').all(|known| known != word)),
                Flaw::LikeAction,
            ),
            (!reading.is_unspaced && runs::is_run(text, &self.draft.names), Flaw::RunTogether),
            (
                !reading.is_unspaced
                    && runs::split(
                        &Piece { kind: Kind::Word(text.into()), span },
                        &self.draft.names,
                    )
                    .is_some(),
                Flaw::Run,
            ),
            (
                self.draft.evidence.quotes_any_word()
                    && items.get(at..at + 3).is_some_and(|own| own.iter().all(is_prose)),
                Flaw::LikeProse,
            ),
            (
                self.draft.evidence.quotes_any_word() && self.draft.names.rules.contains(text),
                Flaw::LikeRule,
            ),
            (
                self.draft.names.is_rule(text.trim_start_matches(|c: char| c.is_ascii_digit()))
                    || (text.len() < 5
                        && text != "ID"
                        && text != "IF"
                        && text.matches(|_| true).all(|letter| self.draft.names.is_rule(letter))),
                Flaw::GluedRule,
            ),
            (
                (self.draft.evidence.has_quoted_signs()
                    || self.page.quotes_signs
                    || self.draft.evidence.has_few_bare_signs())
                    && !text.contains(char::is_alphanumeric)
                    && text != "$",
                Flaw::BareSign,
            ),
        ];
        found.into_iter().find(|own| own.0).map(|own| own.1)
    }
}

/// Whether `items` start with a keyword or a separator, a rule and a closing bracket.
fn is_option(items: &[Item]) -> bool {
    let atoms: Vec<_> = items.iter().take(3).map(Item::atom).collect();
    matches!(atoms[..], [Some(Atom::Bare(first)), Some(Atom::Rule(_)), Some(Atom::Bare(close))]
        if close == "]" && ["else", ",", ";", "=", ":=", ":"].contains(&first.to_lowercase().as_str()))
}
