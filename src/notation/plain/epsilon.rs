//! Finds how the file writes the empty string, and takes it out of the rules.

use rustc_hash::FxHashMap;

use super::pieces::Names;
use super::reading::Stated;
use crate::notation::syntax::{self, Alternative, Atom, Findings, Item, Rule};
use crate::source::Span;

/// Signs that are ε wherever they stand bare.
const SIGNS: &[&str] = &["ε", "ϵ", "ɛ", "Ɛ", "𝜀", "𝜖", "∊", "𝛆", "𝜺", "𝝐"];
/// Symbols that are ε if they only ever make a whole alternative.
const SURE: &[&str] = &[
    "eps",
    "epsilon",
    "λ",
    "є",
    "\\epsilon",
    "\\varepsilon",
    "\\e",
    "\\l",
    "epsilón",
    "épsilon",
    "epsylon",
    "epslon",
    "vazio",
    "vacio",
    "vacío",
    "空",
    "_empty_string_",
    "_epsilon_",
    "∈",
    "î",
];
/// Names that are ε wherever they stand in angle brackets, if they have no rule.
const ANGLED: &[&str] = &["<空>", "<empty>", "<epsilon>", "<vazio>"];
/// The same, unless the file has a surer way, since they also make good terminals.
const WORDS: &[&str] = &["lambda", "empty", "rien", "nada"];
const DOUBTFUL: &[&str] =
    &["e", "E", "~", "@", "#", "$", "!", "_", "?", "&", "^", "€", "`", "\"", "£", "∅", "Ø", "§"];
/// Words that are more often constants of the language.
const CONSTANTS: &[&str] = &["none", "null", "nil", "nothing", "nulo", "vide", "leer"];

/// A word that we lack is ε if it is an alternative of so many rules.
const MANY: usize = 6;

fn is_among(list: &[&str], symbol: &str) -> bool {
    let name = symbol.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(symbol);
    let name = name
        .strip_prefix("T_")
        .or(name.strip_prefix("TK_"))
        .filter(|rest| is_word(rest))
        .unwrap_or(name);
    list.contains(&name)
        || (name.chars().count() > 1
            && list.iter().any(|known| known.len() == name.len() && *known == name.to_lowercase()))
        || (name == "Λ" && list.contains(&"λ"))
}

pub(super) fn is_candidate(word: &str) -> bool {
    [SIGNS, SURE, WORDS].iter().any(|list| is_among(list, word))
}

/// Whether a word of `text` is one for the empty string.
pub(super) fn is_spoken_of(text: &str) -> bool {
    text.split_whitespace().any(|word| is_candidate(word) || is_among(CONSTANTS, word))
}

pub(super) fn is_word(symbol: &str) -> bool {
    symbol.chars().count() > 1
}

/// Takes out `also` too. Gives the symbols that are left, though they could be ε.
pub(super) fn remove(
    rules: &mut [Rule],
    names: &Names,
    stated: &Stated,
    also: Option<&str>,
    findings: &mut Findings,
) -> Vec<String> {
    let mut empty =
        if stated.epsilon.is_none() { guess(rules, names, findings) } else { Vec::new() };
    let named = stated.epsilon.iter().flatten().map(String::as_str).chain(also);
    empty.extend(named.flat_map(|name| [Atom::Bare(name.into()), Atom::Bare(format!("<{name}>"))]));
    empty.extend(SIGNS.iter().map(|&sign| Atom::Bare(sign.into())));
    empty.push(Atom::Quoted(String::new()));
    let uses = atoms(rules);
    if let Some((also, first)) = also.and_then(|also| {
        uses.iter()
            .find(|own| matches!(own.0, Atom::Bare(text) if text == also))
            .map(|own| (also, own.1))
    }) {
        tell_of_guess(also, first, findings);
    }
    let left =
        [WORDS, CONSTANTS, DOUBTFUL].into_iter().flat_map(|list| alone(&uses, names, list, false));
    let left = left.filter(|own| !empty.contains(own.0)).map(|own| own.1.to_string()).collect();
    rules.iter_mut().for_each(|rule| strike(&mut rule.alternatives, &empty));
    left
}

/// Where one of `symbols` stands as ε would: as the one way out of a list, or alone in several rules.
pub(super) fn suspects(rules: &[Rule], symbols: &[String]) -> Vec<Span> {
    let mut found = Vec::new();
    for symbol in symbols {
        let is_it = |own: &&Alternative| matches!(&own.items[..], [Item::Atom(Atom::Bare(text), _)] if text == symbol);
        let mut places = Vec::new();
        for same in rules.chunk_by(|a, b| a.name == b.name) {
            let (own, others): (Vec<_>, Vec<_>) =
                same.iter().flat_map(|rule| &rule.alternatives).partition(is_it);
            let goes_on = |other: &&Alternative| matches!(&other.items[..], [_, .., Item::Atom(Atom::Rule(last), _)] if *last == same[0].name && other.items[0].atom() != other.items.last().and_then(Item::atom));
            let recurs = |other: &&Alternative| {
                other.items.iter().any(
                    |item| matches!(item.atom(), Some(Atom::Rule(name)) if *name == same[0].name),
                )
            };
            let is_constant = |other: &&Alternative| {
                matches!(other.items[..], [Item::Atom(Atom::Bare(_) | Atom::Quoted(_), _)])
            };
            let is_list = match is_word(symbol) {
                true => others.iter().any(recurs) && !others.iter().any(is_constant),
                false => !others.is_empty() && others.iter().all(goes_on),
            };
            places.extend(own.first().map(|own| (own.span, is_list)));
        }
        let is_common = places.len() > 2 && is_word(symbol);
        found.extend(places.into_iter().filter(|place| place.1 || is_common).map(|place| place.0));
    }
    found
}

type Use<'a> = (&'a Atom, Span, bool);

fn atoms(rules: &[Rule]) -> Vec<Use<'_>> {
    rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives)).collect()
}

/// The symbols of `list` that only ever stand alone, each with its first place and its count.
fn alone<'a>(
    uses: &[Use<'a>],
    names: &Names,
    list: &[&str],
    quoted: bool,
) -> Vec<(&'a Atom, &'a str, Span, usize)> {
    let (mut found, mut spoiled) = (Vec::<(&Atom, &str, Span, usize)>::new(), Vec::new());
    for &(atom, span, is_alone) in uses {
        let text = match atom {
            Atom::Bare(text) if !quoted && !names.is_token(text) => text,
            Atom::Quoted(text) if quoted => text,
            _ => continue,
        };
        match found.iter_mut().find(|known| known.0 == atom) {
            _ if !is_among(list, text) || spoiled.contains(&atom) => {}
            _ if !is_alone => spoiled.push(atom),
            Some(known) => known.3 += 1,
            None => found.push((atom, text, span, 1)),
        }
    }
    found.retain(|known| !spoiled.contains(&known.0));
    found
}

fn tell_of_guess(text: &str, span: Span, findings: &mut Findings) {
    let help = "if it is a terminal, put it in quotes or add the line %epsilon none";
    findings.read_as(format!("{text} is the empty string"));
    findings.warn(span, format!("{text} is read as the empty string"), help);
}

fn strike(alternatives: &mut [Alternative], empty: &[Atom]) {
    for alternative in alternatives {
        alternative.items.retain_mut(|item| match item {
            Item::Atom(atom, _) => !empty.contains(atom),
            Item::Group(inner, ..) => {
                strike(inner, empty);
                true
            }
        });
    }
}

fn guess(rules: &[Rule], names: &Names, findings: &mut Findings) -> Vec<Atom> {
    let uses = atoms(rules);
    let alone = |list: &[&str], quoted| alone(&uses, names, list, quoted);

    let has_sign = uses.iter().any(|(atom, ..)| match atom {
        Atom::Bare(text) => SIGNS.contains(&text.as_str()),
        Atom::Quoted(text) => text.is_empty(),
        _ => false,
    });
    let mut found = alone(SURE, false);
    let is_angled =
        |own: &&Use| matches!(own.0, Atom::Bare(text) if ANGLED.contains(&text.as_str()));
    if let Some(&(atom @ Atom::Bare(text), span, _)) = uses.iter().find(is_angled)
        && found.iter().all(|known| known.0 != atom)
    {
        found.push((atom, text, span, 1));
    }
    let mut doubtful = false;
    if found.is_empty() && !has_sign {
        found = alone(WORDS, false);
        found.extend(alone(&["ε", "ϵ", "λ", "\\l", "epsilon", "eps"], true));
        found.extend(alone(&["empty"], true).into_iter().filter(|own| is_way_out(own.0, rules)));
        if found.is_empty() {
            doubtful = true;
            found = alone(DOUBTFUL, false);
            let is_among_many = found.len() > 2 || spells_characters(&uses);
            let is_name = |same: &&[Rule]| matches!(same, [Rule { alternatives, .. }] if matches!(&alternatives[..], [only] if matches!(only.items[..], [Item::Atom(Atom::Bare(_), _)])));
            let names_terminals =
                rules.chunk_by(|a, b| a.name == b.name).filter(is_name).count() > 5;
            found.retain(|&(atom, text, span, _)| {
                let mut same = rules.chunk_by(|a, b| a.name == b.name);
                let is_letter = |letter: &str| {
                    uses.iter().any(|own| matches!(own.0, Atom::Bare(text) if text == letter))
                };
                let listed = (is_among_many && !ends_a_list(text, rules))
                    || (text == "e"
                        && ["c", "d", "f"].into_iter().all(is_letter)
                        && !ends_a_list(text, rules))
                    || same.clone().all(|same| !is_alternative(atom, same, names_terminals))
                    || same.any(|same| is_one_of_a_list(atom, same));
                let is_in_alphabet = text.contains(char::is_alphabetic) && spells_characters(&uses);
                if listed && !is_in_alphabet {
                    let help =
                        format!("if it stands for the empty string, add the line %epsilon {text}");
                    findings.warn(span, format!("{text} is read as a terminal"), help);
                }
                !listed
            });
            let is_sign = |own: &(&Atom, &str, Span)| {
                matches!(own.0, Atom::Bare(_))
                    && !own.1.contains(char::is_alphabetic)
                    && !names.is_token(own.1)
            };
            let unlisted = || {
                let sign = unknown(rules).into_iter().find(is_sign);
                sign.or_else(|| everywhere(rules, names)).map(|own| (own.0, own.1, own.2, 0))
            };
            let has_blank =
                rules.iter().flat_map(|rule| &rule.alternatives).any(|own| own.items.is_empty());
            let likeliest = found.into_iter().rev().max_by_key(|known| known.3);
            found = likeliest.or_else(|| unlisted().filter(|_| !has_blank)).into_iter().collect();
        }
    }
    for &(_, text, span, _) in &found {
        match doubtful {
            true => tell_of_guess(text, span, findings),
            false => findings.read_as(format!("{text} is the empty string")),
        }
    }

    found.into_iter().map(|known| known.0.clone()).collect()
}

/// Whether `atom` is only ever beside longer alternatives or rules, and never among constants.
fn is_way_out(atom: &Atom, rules: &[Rule]) -> bool {
    let is_it = |own: &&Alternative| matches!(&own.items[..], [Item::Atom(own, _)] if own == atom);
    let is_constant = |own: &&Alternative| {
        matches!(own.items[..], [Item::Atom(Atom::Bare(_) | Atom::Quoted(_), _)])
    };
    rules.chunk_by(|a, b| a.name == b.name).all(|same| {
        let (own, others): (Vec<_>, Vec<_>) =
            same.iter().flat_map(|rule| &rule.alternatives).partition(is_it);
        own.is_empty() || (others.len() == 1 && !others.iter().any(is_constant))
    })
}

/// Each terminal that nearly always stands alone and is the way out of several lists, with its first
/// place there.
pub(super) fn unknown(rules: &[Rule]) -> Vec<(&Atom, &str, Span)> {
    let (mut ends, mut counts) =
        (FxHashMap::<_, Vec<Span>>::default(), FxHashMap::<_, [usize; 2]>::default());
    atoms(rules)
        .into_iter()
        .for_each(|own| counts.entry(own.0).or_default()[usize::from(own.2)] += 1);
    for same in rules.chunk_by(|a, b| a.name == b.name) {
        let (short, long): (Vec<_>, Vec<_>) =
            same.iter().flat_map(|rule| &rule.alternatives).partition(|own| own.items.len() < 2);
        let is_own = |item: Option<&Item>| matches!(item, Some(Item::Atom(Atom::Rule(name), _)) if *name == same[0].name);
        if let [only] = short[..]
            && let [Item::Atom(atom @ (Atom::Bare(text) | Atom::Quoted(text)), span)] =
                &only.items[..]
            && let [among, alone] = counts[atom]
            && 9 * among < alone
            && !long.is_empty()
        {
            let is_sign = !text.starts_with(char::is_alphabetic);
            let is_list = long
                .iter()
                .all(|own| is_own(own.items.last()) || (is_sign && is_own(own.items.first())));
            let is_plain = text.len() < 3
                && text.starts_with(|c: char| c.is_ascii_alphanumeric() || ")]};.,".contains(c));
            let is_zero = text == "0" && !counts.contains_key(&Atom::Bare("1".into()));
            if is_list && (!is_plain || is_zero) {
                ends.entry((atom, text.as_str())).or_default().push(*span);
            }
        }
    }
    let mut found: Vec<_> = ends
        .into_iter()
        .filter(|own| own.1.len() > 1)
        .map(|((atom, text), own)| (atom, text, own[0]))
        .collect();
    found.sort_by_key(|own| own.2.start);
    found
}

/// A bare terminal that only stands alone, as the one constant among the alternatives of many rules.
fn everywhere<'a>(rules: &'a [Rule], names: &Names) -> Option<(&'a Atom, &'a str, Span)> {
    let mut places = FxHashMap::<_, Vec<Span>>::default();
    for same in rules.chunk_by(|a, b| a.name == b.name) {
        let alternatives = same.iter().flat_map(|rule| &rule.alternatives);
        let constants: Vec<_> = (alternatives.clone())
            .filter_map(|own| match &own.items[..] {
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
    let ((atom, text), own) = places.into_iter().max_by_key(|own| (own.1.len(), own.1[0].start))?;
    let uses = atoms(rules).into_iter().filter(|known| known.0 == atom).count();
    let is_plain = text.len() == 1 || names.is_token(text);
    (own.len() >= MANY && own.len() == uses && !is_plain).then_some((atom, text, own[0]))
}

/// Whether `candidate` is an alternative of the rules `same`. In a file that `names_terminals` by rules
/// such as `PLUS -> +`, it must not be the only one.
fn is_alternative(candidate: &Atom, same: &[Rule], names_terminals: bool) -> bool {
    let mut alternatives = same.iter().flat_map(|rule| &rule.alternatives);
    alternatives.clone().count() > usize::from(names_terminals)
        && alternatives
            .any(|own| matches!(&own.items[..], [Item::Atom(atom, _)] if atom == candidate))
}

fn ends_a_list(symbol: &str, rules: &[Rule]) -> bool {
    !suspects(rules, &[symbol.into()]).is_empty()
}

/// The grammar goes down to single letters.
fn spells_characters(uses: &[Use]) -> bool {
    ('a'..='z').all(|letter| {
        uses.iter()
            .any(|own| own.2 && matches!(own.0, Atom::Bare(text) if text.parse() == Ok(letter)))
    })
}

/// Whether `candidate` stands in a list of its like, as in `c | d | e` or `- | + | !`. `same` are
/// the rules of one name.
fn is_one_of_a_list(candidate: &Atom, same: &[Rule]) -> bool {
    let (rule, alternatives) = (&same[0], same.iter().flat_map(|rule| &rule.alternatives));
    let singles: Vec<&Atom> = (alternatives.clone())
        .filter_map(|alternative| match alternative.items.as_slice() {
            [Item::Atom(atom @ Atom::Bare(_), _)] => Some(atom),
            _ => None,
        })
        .collect();
    let is_sign =
        |atom: &&Atom| matches!(atom, Atom::Bare(text) if !text.contains(char::is_alphanumeric));
    singles.contains(&candidate)
        && match is_sign(&candidate) {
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
