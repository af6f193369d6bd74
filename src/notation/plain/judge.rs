//! Judges a draft by what good grammars look like.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::flaw::{Flaw, Flaws};
use super::page::Page;
use super::pieces::{self, Kind, Piece};
use super::{
    actions, aliases, epsilon, exits, habits, heads, listings, markers, outliers, remarks, symbols,
    wraps,
};
use crate::notation::syntax::{self, Alternative, Atom, Item, Repeat, Rule};
use crate::progress;
use crate::source::Span;

pub(super) fn flaws(page: &Page, draft: &Draft) -> Flaws {
    progress::tick();
    let mut flaws: Flaws = draft
        .faults
        .iter()
        .filter(|own| own.bracket.is_some())
        .map(|own| (Flaw::Unparsed, own.error.span))
        .collect();
    of_text(page, draft, &mut flaws);
    of_rules(draft, &mut flaws);
    outliers::judge(draft, &mut flaws);
    flaws.extend(outliers::set_off(page, draft).into_iter().map(|span| (Flaw::SetOff, span)));
    for (kind, places) in &draft.annotations.kept {
        flaws.extend(places.iter().map(|&span| (Flaw::Annotated(*kind), span)));
    }
    flaws
        .extend(habits::unwritten_epsilons(page, draft).map(|span| (Flaw::UnwrittenEpsilon, span)));
    flaws.extend(habits::subscripts(page, draft).into_iter().map(|span| (Flaw::Subscripted, span)));
    flaws.extend(
        aliases::angled(draft.sides(page)).into_iter().map(|span| (Flaw::Misspelled, span)),
    );
    flaws.extend(habits::unlisted(page, draft).map(|span| (Flaw::Unlisted, span)));
    flaws.extend(habits::double_bars(page, draft).map(|span| (Flaw::LikeBar, span)));
    if !draft.reading.actions.contains(&'(') {
        let numbers = actions::numbered(page, draft.parts(page));
        flaws.extend(numbers.into_iter().map(|span| (Flaw::LikeAction, span)));
    }
    let ends = habits::loose_ends(page, draft).into_iter().flat_map(|own| own.1);
    flaws.extend(ends.map(|span| (Flaw::LikeEnd, span)));
    flaws.extend(habits::spelled_out(page, draft).into_iter().map(|span| (Flaw::SpelledOut, span)));
    flaws.extend(habits::lone_or(page, draft).map(|span| (Flaw::LoneOr, span)));
    flaws.extend(habits::hollow(page, draft).map(|span| (Flaw::Hollow, span)));
    flaws.extend(habits::numbered(draft).map(|span| (Flaw::Numbered, span)));
    flaws.extend(habits::self_repeats(draft).map(|span| (Flaw::SelfRepeated, span)));
    symbols::judge(page, draft, deriving(&draft.rules, false), &mut flaws);
    let suspects = exits::suspects(&draft.rules, &draft.epsilons);
    // A bare word stands out where keywords have quotes.
    let suspects = suspects
        .repeat(1 + usize::from(page.quoting.has_signs() && draft.evidence.quotes_any_word()));
    flaws.extend(suspects.into_iter().map(|span| (Flaw::LikeEpsilon, span)));
    flaws.extend(exits::unknown(&draft.rules).into_iter().map(|own| (Flaw::EndsLists, own.2)));
    let loners = [
        exits::loners(&draft.rules, &draft.names),
        exits::lone_dots(&draft.rules),
        exits::lone_words(&draft.rules, |word| {
            draft.epsilons.iter().any(|own| own == word) || epsilon::is_spelled_out(word)
        }),
    ];
    flaws.extend(loners.into_iter().flatten().map(|span| (Flaw::EndsLists, span)));
    flaws
}

/// What is left over, cut off or joined amiss.
fn of_text(page: &Page, draft: &Draft, flaws: &mut Flaws) {
    let (sheet, reading) = (page.sheet, &draft.reading);
    for &stray in &draft.layout.strays {
        // One weak arrow is no better than another that has terminals in quotes after it.
        let has_quotes = reading.arrow.as_deref().is_some_and(|arrow| !heads::is_strong(arrow))
            && pieces::has_quoted(page.pieces(stray));
        let is_rule = heads::head(sheet.get(stray), None)
            .filter(|head| head.body < stray.range().len() || page.is_used(&head.name))
            .is_some_and(|head| heads::is_strong(&head.arrow) || has_quotes);
        flaws.push((if is_rule { Flaw::StrayRule } else { Flaw::StrayLine }, stray));
    }
    for (marker, &line) in
        markers::USUAL.iter().flat_map(|marker| page.lines.iter().map(move |line| (marker, line)))
    {
        let has = |markers: &[String]| markers.iter().any(|own| own == marker);
        // What a comment holds is no evidence for another kind.
        let comment = std::cell::LazyCell::new(|| remarks::comment(page, line, reading));
        let found = markers::find(page, line, marker).into_iter();
        for found in found.filter(|own| comment.is_none_or(|start| own.at <= start)) {
            let span = Span::new(found.at, line.end);
            match (
                found.is_prose
                    || (has(&page.markers) && !found.is_symbol && !found.is_among_symbols),
                has(&reading.comments),
            ) {
                (true, false) => flaws.push((Flaw::RemarkKept, span)),
                (false, true) => flaws.push((Flaw::SymbolsDropped, span)),
                (false, false) if found.has_fresh_words && !found.is_among_symbols => {
                    flaws.push((Flaw::LikeRemark, span))
                }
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
    // Where the sign is a terminal in quotes, a rule with no bare one at its end has only lost it.
    let ended = draft.layout.rules.iter().filter(|rule| rule.is_ended).count();
    let needs_end = reading.terminator.is_some_and(|sign| !page.quotes(sign))
        || 3 * ended < draft.layout.rules.len();
    let is_listed = habits::lists_rules(page, draft);
    let hangs = habits::hangs_alternatives(page, draft) || habits::lists_in_columns(page, draft);
    for (at, rule) in draft.layout.rules.iter().enumerate() {
        let ends_list = reading.terminator == Some(',') && at + 1 == draft.layout.rules.len();
        let is_open = reading.terminator.is_some()
            && !rule.is_ended
            && !ends_list
            && !rule.body.iter().all(|part| part.0.is_empty())
            && (needs_end || rule.body.len() > 1);
        let lines = rule.body.iter().filter(|part| is_open && !sheet.get(part.0).starts_with('|'));
        flaws.extend(lines.map(|_| (Flaw::Unterminated, rule.span)));
        if let [.., (_, _), (last, false)] = rule.body[..]
            && is_open
            && sheet.indent(last) == 0
            && page.pieces(last).first().is_some_and(Piece::is_symbol)
        {
            flaws.push((Flaw::RunsOn, last));
        }
        for part in rule.body.iter().filter(|_| !reading.actions.contains(&'{')) {
            let code = actions::all(page, page.pieces(part.0), '{');
            flaws.extend(code.into_iter().map(|span| (Flaw::LikeAction, span)));
        }
        let texts: Vec<&str> = rule.body.iter().map(|part| sheet.get(part.0)).collect();
        let is_rule = |text: &&str| {
            heads::head(text, None).is_some_and(|head| {
                heads::is_strong(&head.arrow) && !head.name.contains(' ') && head.name != rule.name
            })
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
        let after = sheet.text[rule.span.end..].trim_start();
        let is_outdone = is_weak && heads::strong_arrow(after).is_some();
        flaws.extend(is_outdone.then_some((Flaw::StrongerArrow, rule.span)));
        match reading.arrow.as_deref() {
            Some(arrow) if is_weak && !after.starts_with(arrow) => {
                flaws.push((Flaw::OtherArrow, rule.span))
            }
            Some(_) if !is_weak && heads::strong_arrow(after).is_none() => {
                flaws.push((Flaw::OtherArrow, rule.span))
            }
            None if sheet.text[rule.span.end..]
                .starts_with(|c: char| !c.is_whitespace() && !"|<".contains(c))
                && !rule.angled =>
            {
                flaws.push((Flaw::GluedHead, rule.span))
            }
            _ => {}
        }
        let is_barred = !reading.bar_is_terminal
            && rule
                .body
                .iter()
                .map(|part| page.pieces(part.0))
                .flat_map(|own| own.first().into_iter().chain(own.last()))
                .any(|piece| piece.kind == Kind::Bar);
        let stands_alone = hangs
            || rule
                .body
                .iter()
                .find(|part| !part.0.is_empty())
                .is_some_and(|part| sheet.text[rule.span.end..part.0.start].contains('\n'));
        let is_long = texts.iter().filter(|text| !text.is_empty()).count() > 1;
        let is_terminated = reading.terminator.is_none()
            && texts.last().is_some_and(|last| {
                rule.is_ended || last.ends_with([';', '.']) || (is_listed && last.ends_with(','))
            });
        let is_led = !reading.bar_leads && rule.body.len() > 2 && rule.starts_with_bar(page);
        // An empty alternative seldom has many others beside it.
        let doubts = if rule.body.len() > 3 { 3 } else { 1 };
        flaws.extend(std::iter::repeat_n(
            (Flaw::LeadingBar, rule.span),
            usize::from(is_led) * doubts,
        ));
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
            (is_terminated && draft.evidence.quotes_any_sign(), Flaw::Terminated),
            (
                !reading.lists_lines
                    && match reading.terminator {
                        None => wraps::has_doubtful(page, rule, reading, draft.operators),
                        Some(_) => wraps::has_column(page, rule, reading, draft.operators),
                    }
                    && listings::find(page, rule).is_none(),
                Flaw::Wrapped,
            ),
        ];
        flaws.extend(found.into_iter().filter(|own| own.0).map(|own| (own.1, rule.span)));
    }
}

/// Rules are used, derive something, and say nothing twice.
fn of_rules(draft: &Draft, flaws: &mut Flaws) {
    let (used, mut seen, mut productions) =
        (used(&draft.rules), FxHashSet::default(), FxHashSet::default());
    let (mut has_choice, mut listed, mut last) = (false, FxHashSet::default(), "");
    for rule in &draft.rules {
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
                Some(_) if rule.alternatives.len() == 2 && is_twin(rule) => Some(Flaw::Idle),
                Some(_) => Some(Flaw::Repeated),
            };
            flaws.extend(flaw.map(|flaw| (flaw, *span)));
        }
    }
    flaws.extend((!has_choice && seen.len() > 2).then(|| (Flaw::NoChoice, draft.rules[0].span)));
    let productive = deriving(&draft.rules, true);
    for (at, rule) in draft.rules.iter().enumerate().filter(|(_, rule)| seen.remove(&rule.name)) {
        flaws.extend(
            (at > 0 && !used.contains(rule.name.as_str())).then_some((Flaw::Unused, rule.span)),
        );
        flaws.extend(
            (!productive.contains(rule.name.as_str())).then_some((Flaw::Unproductive, rule.span)),
        );
    }
}

/// The rules that some other rule has on its right side.
pub(super) fn used(rules: &[Rule]) -> FxHashSet<&str> {
    let names = rules.iter().flat_map(|rule| {
        syntax::atoms(&rule.alternatives).into_iter().filter_map(|own| match own.0 {
            Atom::Rule(name) if *name != rule.name => Some(name.as_str()),
            _ => None,
        })
    });
    names.collect()
}

/// Whether the rule's first two alternatives are the same.
fn is_twin(rule: &Rule) -> bool {
    let [one, other] = [0, 1].map(|at| rule.alternatives[at].items.iter().map(Item::atom));
    one.eq(other)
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
