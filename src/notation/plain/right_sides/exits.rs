//! Whether a terminal stands where the empty string would: alone, and as the way out of a list.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::notation::plain::model::empty::is_word;
use crate::notation::plain::model::pieces::Names;
use crate::notation::syntax::{self, Alternative, Atom, Item, Rule};
use crate::source::Span;

/// A word that we lack is ε if it is an alternative of this many rules.
const MANY: usize = 6;

/// What many rules have as an alternative once their unit productions are taken out.
const OPERANDS: [&str; 7] = ["i", "id", "ident", "identifier", "n", "num", "number"];

fn is_constant(alternative: &&Alternative) -> bool {
    matches!(alternative.items[..], [Item::Atom(Atom::Bare(_) | Atom::Quoted(_), _)])
}

/// The rules of each name, wherever they stand, in the order of the file.
fn by_name(rules: &[Rule]) -> Vec<Vec<&Rule>> {
    let (mut places, mut groups) = (FxHashMap::<&str, usize>::default(), Vec::new());
    for rule in rules {
        let at = *places.entry(&rule.name).or_insert(groups.len());
        groups.resize_with(groups.len().max(at + 1), Vec::new);
        groups[at].push(rule);
    }
    groups
}

/// Where one of `symbols` stands as ε would: as the one way out of a list, or alone in several rules.
pub(crate) fn suspects(rules: &[Rule], symbols: &[String]) -> Vec<Span> {
    let mut found = Vec::new();
    for symbol in symbols {
        let is_it = |alternative: &&Alternative| matches!(&alternative.items[..], [Item::Atom(Atom::Bare(text), _)] if text == symbol);
        let mut places = Vec::new();
        for same in rules.chunk_by(|a, b| a.name == b.name) {
            let (alternatives, others): (Vec<_>, Vec<_>) =
                same.iter().flat_map(|rule| &rule.alternatives).partition(is_it);
            let goes_on = |other: &&Alternative| matches!(&other.items[..], [_, .., Item::Atom(Atom::Rule(last), _)] if *last == same[0].name && other.items[0].atom() != other.items.last().and_then(Item::atom));
            let recurs = |other: &&Alternative| {
                other.items.iter().any(
                    |item| matches!(item.atom(), Some(Atom::Rule(name)) if *name == same[0].name),
                )
            };
            let is_list = match is_word(symbol) {
                true => others.iter().any(recurs) && !others.iter().any(is_constant),
                false => !others.is_empty() && others.iter().all(goes_on),
            };
            places.extend(alternatives.first().map(|alternative| (alternative.span, is_list)));
        }
        let is_common = is_word(symbol)
            && (places.len() > 2
                || (places.len() == 2 && count_exits(&Atom::Bare(symbol.clone()), rules) == 2));
        found.extend(places.into_iter().filter(|place| place.1 || is_common).map(|place| place.0));
    }
    found
}

pub(super) type Use<'a> = (&'a Atom, Span, bool);

/// Each terminal and use of a rule, with whether it is all of an alternative. In an option or a repetition
/// that counts only beside a longer one, as in `[ else stmt | e ]`.
pub(super) fn atoms(rules: &[Rule]) -> Vec<Use<'_>> {
    fn beside_longer(alternatives: &[Alternative], found: &mut FxHashSet<Span>) {
        for item in alternatives.iter().flat_map(|alternative| &alternative.items) {
            let Item::Group(inner, ..) = item else { continue };
            if let [long, short] = &inner[..]
                && long.items.len() > 1
                && let [Item::Atom(_, span)] = short.items[..]
            {
                found.insert(span);
            }
            beside_longer(inner, found);
        }
    }
    let mut alone = FxHashSet::default();
    rules.iter().for_each(|rule| beside_longer(&rule.alternatives, &mut alone));
    let uses = rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    uses.map(|(atom, span, is_alone)| (atom, span, is_alone || alone.contains(&span))).collect()
}

/// The other alternatives of the rules `same`, if `atom` is one by itself.
fn beside<'a>(
    atom: &Atom,
    same: impl IntoIterator<Item = &'a Rule>,
) -> Option<Vec<&'a Alternative>> {
    let is_it = |alternative: &&Alternative| matches!(&alternative.items[..], [Item::Atom(only, _)] if only == atom);
    let (alternatives, others): (Vec<_>, Vec<_>) =
        same.into_iter().flat_map(|rule| &rule.alternatives).partition(is_it);
    (!alternatives.is_empty()).then_some(others)
}

/// Whether `atom` is only ever beside longer alternatives or rules, and never among constants.
pub(super) fn is_way_out(atom: &Atom, rules: &[Rule]) -> bool {
    let same = rules.chunk_by(|a, b| a.name == b.name);
    let mut places = same.filter_map(|same| beside(atom, same)).peekable();
    places.peek().is_some()
        && places.all(|others| matches!(&others[..], [only] if !is_constant(only)))
}

/// Whether no rule has `atom` as its only alternative, or beside another constant.
pub(super) fn is_never_listed(atom: &Atom, rules: &[Rule]) -> bool {
    let mut places = by_name(rules).into_iter().filter_map(|same| beside(atom, same));
    places.all(|others| !others.is_empty() && !others.iter().any(is_constant))
}

/// The one short alternative of the rules `same`, if it is a symbol, and the longer ones beside it.
fn only_short<'a>(same: &[&'a Rule]) -> Option<(&'a Atom, Span, Vec<&'a Alternative>)> {
    let (short, long): (Vec<_>, Vec<_>) = same
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .partition(|alternative| alternative.items.len() < 2);
    let [only] = short[..] else { return None };
    let [Item::Atom(atom, span)] = &only.items[..] else { return None };
    (!long.is_empty()).then_some((atom, *span, long))
}

/// Each terminal that nearly always stands alone and is the way out of several lists, with its first
/// place there.
pub(crate) fn unknown(rules: &[Rule]) -> Vec<(&Atom, &str, Span)> {
    let (mut ends, mut counts) =
        (FxHashMap::<_, Vec<Span>>::default(), FxHashMap::<_, [usize; 2]>::default());
    atoms(rules).into_iter().for_each(|(atom, _, is_alone)| {
        counts.entry(atom).or_default()[usize::from(is_alone)] += 1
    });
    for same in by_name(rules) {
        let is_own = |item: Option<&Item>| matches!(item, Some(Item::Atom(Atom::Rule(name), _)) if *name == same[0].name);
        if let Some((atom @ (Atom::Bare(text) | Atom::Quoted(text)), span, long)) =
            only_short(&same)
            && let [among, alone] = counts[atom]
            && 9 * among < alone
        {
            let is_sign = !text.starts_with(char::is_alphabetic);
            let is_list = long.iter().all(|alternative| {
                is_own(alternative.items.last()) || (is_sign && is_own(alternative.items.first()))
            });
            let is_plain = text.len() < 3
                && text.starts_with(|c: char| c.is_ascii_alphanumeric() || ")]};.,".contains(c));
            let is_only_digit = [["0", "1"], ["1", "0"]].iter().any(|[digit, other]| {
                text == digit && !counts.contains_key(&Atom::Bare(other.to_string()))
            });
            if is_list && (!is_plain || is_only_digit) {
                ends.entry((atom, text.as_str())).or_default().push(span);
            }
        }
    }
    let mut found: Vec<_> = ends
        .into_iter()
        .filter(|(_, ends)| ends.len() > 1)
        .map(|((atom, text), places)| (atom, text, places[0]))
        .collect();
    found.sort_by_key(|&(.., first)| first.start);
    found
}

/// Whether several words stand among other symbols.
fn has_keywords(uses: &[Use]) -> bool {
    let is_keyword = |&&(atom, _, is_alone): &&Use| {
        !is_alone && matches!(atom, Atom::Bare(word) if is_word(word))
    };
    uses.iter().filter(is_keyword).map(|&(atom, ..)| atom).collect::<FxHashSet<_>>().len() > 3
}

/// Every letter of a normal form stands only alone, so one that does is odd just among keywords.
fn may_be_empty(text: &str, names: &Names, has_keywords: bool) -> bool {
    !names.is_token(text)
        && !OPERANDS.iter().any(|operand| operand.eq_ignore_ascii_case(text))
        && (is_word(text) || (has_keywords && !text.starts_with(char::is_numeric)))
}

/// The places where a word that `may_be_it` is the only short alternative of its rule.
pub(crate) fn lone_words(rules: &[Rule], may_be_it: impl Fn(&str) -> bool) -> Vec<Span> {
    let is_it = |atom: &Atom| matches!(atom, Atom::Bare(text) if is_word(text) && may_be_it(text));
    let shorts = by_name(rules).into_iter().filter_map(|same| only_short(&same));
    shorts.filter(|&(short, ..)| is_it(short)).map(|(_, span, _)| span).collect()
}

/// The places of a dot that is the only short alternative of several rules, and stands nowhere else.
pub(crate) fn lone_dots(rules: &[Rule]) -> Vec<Span> {
    let dot = Atom::Bare(".".into());
    let places: Vec<_> =
        atoms(rules).iter().filter(|&&(atom, ..)| *atom == dot).map(|&(_, span, _)| span).collect();
    if places.len() > 1 && count_exits(&dot, rules) == places.len() { places } else { Vec::new() }
}

/// In how many rules `atom` is the one short alternative.
pub(crate) fn count_exits(atom: &Atom, rules: &[Rule]) -> usize {
    by_name(rules)
        .iter()
        .filter(|same| only_short(same).is_some_and(|(short, ..)| short == atom))
        .count()
}

/// The first place of each bare symbol that is only ever an alternative by itself, beside a longer one, in
/// several rules.
pub(crate) fn loners(rules: &[Rule], names: &Names) -> Vec<Span> {
    let mut places = FxHashMap::<&Atom, Vec<Span>>::default();
    for same in by_name(rules) {
        if let Some((atom @ Atom::Bare(_), span, _)) = only_short(&same) {
            places.entry(atom).or_default().push(span);
        }
    }
    places.retain(|_, places| places.len() > 2);
    let uses = places.keys().next().map(|_| atoms(rules)).unwrap_or_default();
    let mut counts = FxHashMap::<&Atom, usize>::default();
    uses.iter().for_each(|&(atom, ..)| *counts.entry(atom).or_default() += 1);
    places.retain(|atom, places| counts[atom] == places.len());
    let has_keywords = has_keywords(&uses);
    let found = places.into_iter().filter(
        |&(atom, _)| matches!(atom, Atom::Bare(text) if may_be_empty(text, names, has_keywords)),
    );
    let mut firsts: Vec<_> = found.map(|(_, spans)| spans[0]).collect();
    firsts.sort_by_key(|span| span.start);
    firsts
}

/// A bare terminal that only stands alone, as the one constant among the alternatives of many rules.
pub(super) fn everywhere<'a>(
    rules: &'a [Rule],
    names: &Names,
) -> Option<(&'a Atom, &'a str, Span)> {
    let mut places = FxHashMap::<_, Vec<Span>>::default();
    for same in rules.chunk_by(|a, b| a.name == b.name) {
        let alternatives = same.iter().flat_map(|rule| &rule.alternatives);
        let constants: Vec<_> = (alternatives.clone())
            .filter_map(|alternative| match &alternative.items[..] {
                [Item::Atom(atom @ Atom::Bare(text), span)] => Some(((atom, text.as_str()), *span)),
                _ => None,
            })
            .collect();
        if let [(symbol, span)] = constants[..]
            && alternatives.count() > 1
        {
            places.entry(symbol).or_default().push(span);
        }
    }
    let ((atom, text), spans) =
        places.into_iter().max_by_key(|(_, ends)| (ends.len(), ends[0].start))?;
    let uses = atoms(rules);
    let is_alone = uses.iter().all(|known| known.0 != atom || known.2);
    (spans.len() >= MANY && is_alone && may_be_empty(text, names, has_keywords(&uses)))
        .then_some((atom, text, spans[0]))
}

/// The one terminal without quotes, if it is a sign that stands alone beside a longer alternative.
pub(super) fn unquoted(rules: &[Rule]) -> Option<(&Atom, &str, Span)> {
    let uses = atoms(rules);
    let mut bare = uses.iter().filter(|&&(atom, ..)| matches!(atom, Atom::Bare(_)));
    let &(atom @ Atom::Bare(text), span, _) = bare.clone().next()? else { return None };
    let is_beside = |rule: &Rule| {
        let has = |is_it: &dyn Fn(&[Item]) -> bool| {
            rule.alternatives.iter().any(|alternative| is_it(&alternative.items))
        };
        has(&|items| items.len() > 1)
            && has(&|items| matches!(items, [only] if only.atom() == Some(atom)))
    };
    let is_it = bare.all(|&(other, _, alone)| other == atom && alone)
        && text.parse().is_ok_and(|sign| "/-*%.\\".contains::<char>(sign))
        && uses.iter().filter(|&&(atom, ..)| matches!(atom, Atom::Quoted(_))).count() > 1
        && rules.iter().any(is_beside);
    is_it.then_some((atom, text, span))
}

/// Whether `candidate` is an alternative of the rules `same`. In a file that `names_terminals` by rules
/// such as `PLUS -> +`, it must not be the only one.
pub(super) fn is_alternative(candidate: &Atom, same: &[Rule], names_terminals: bool) -> bool {
    let mut alternatives = same.iter().flat_map(|rule| &rule.alternatives);
    let names_sign = names_terminals
        || ["and", "or", "not"].iter().any(|word| word.eq_ignore_ascii_case(&same[0].name));
    alternatives.clone().count() > usize::from(names_sign)
        && alternatives
            .any(|alternative| matches!(&alternative.items[..], [Item::Atom(atom, _)] if atom == candidate))
}

pub(super) fn ends_a_list(symbol: &str, rules: &[Rule]) -> bool {
    !suspects(rules, &[symbol.into()]).is_empty()
}

/// The grammar goes down to single letters.
pub(super) fn spells_characters(uses: &[Use]) -> bool {
    ('a'..='z').all(|letter| {
        uses.iter().any(|&(atom, _, is_alone)| {
            is_alone && matches!(atom, Atom::Bare(text) if text.parse() == Ok(letter))
        })
    })
}

/// Whether `candidate` stands in a list of its like, as in `c | d | e` or `- | + | !`. `same` are
/// the rules of one name.
pub(super) fn is_one_of_a_list(candidate: &Atom, same: &[Rule]) -> bool {
    let (rule, alternatives) = (&same[0], same.iter().flat_map(|rule| &rule.alternatives));
    let singles: Vec<&Atom> = (alternatives.clone())
        .filter_map(|alternative| match alternative.items.as_slice() {
            [Item::Atom(atom @ Atom::Bare(_), _)] => Some(atom),
            _ => None,
        })
        .collect();
    let is_sign =
        |atom: &&Atom| matches!(atom, Atom::Bare(text) if !text.contains(char::is_alphanumeric));
    let is_letter = |alternative: &Alternative| match &alternative.items[..] {
        [Item::Atom(Atom::Regex(_), _)] => true,
        [Item::Atom(Atom::Rule(name) | Atom::Bare(name), _)] => {
            ["letter", "alpha", "letra", "char"]
                .iter()
                .any(|part| name.to_lowercase().contains(part))
        }
        _ => false,
    };
    singles.contains(&candidate)
        && match is_sign(&candidate) {
            true if *candidate == Atom::Bare("_".into()) && alternatives.clone().any(is_letter) => {
                true
            }
            true if ["op", "ops", "operator"].iter().any(|end| {
                rule.name.to_lowercase().split(['-', '_', ' ']).next_back() == Some(end)
            }) =>
            {
                true
            }
            true => {
                let is_character =
                    |atom: &&Atom| matches!(atom, Atom::Bare(text) if text.chars().count() == 1);
                let is_all = singles.len() == alternatives.count();
                (singles.len() > if is_all { 2 } else { 7 } && singles.iter().all(is_sign))
                    || (is_all && singles.len() > 26 && singles.iter().all(is_character))
            }
            false => [["c", "d"], ["C", "D"]].iter().any(|letters| {
                letters.iter().all(|&letter| singles.contains(&&Atom::Bare(letter.into())))
            }),
        }
}
