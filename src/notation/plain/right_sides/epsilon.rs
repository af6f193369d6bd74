//! Finds how the file writes the empty string, and takes it out of the rules.

use rustc_hash::FxHashMap;

use super::exits::{
    Use, atoms, count_exits, ends_a_list, everywhere, is_alternative, is_never_listed,
    is_one_of_a_list, is_way_out, spells_characters, unknown, unquoted,
};
use crate::grammar::Role;
use crate::notation::plain::model::empty::{
    ANGLED, CONSTANTS, DOUBTFUL, LETTERS, QUOTED, SIGNS, SURE, WORDS, hints_at_it, is_among,
    is_candidate,
};
use crate::notation::plain::model::pieces::Names;
use crate::notation::plain::model::reading::Stated;
use crate::notation::syntax::{Alternative, Atom, Findings, Item, Repeat, Rule};
use crate::source::Span;

/// Takes out `also` too. Gives the symbols that are left, though they could be ε.
pub(crate) fn remove(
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
            .find(|&&(atom, ..)| matches!(atom, Atom::Bare(text) if text == also))
            .map(|&(_, span, _)| (also, span))
    }) {
        tell_of_guess(also, first, findings);
    }
    let left = [WORDS, CONSTANTS, DOUBTFUL, LETTERS]
        .into_iter()
        .flat_map(|list| alone(&uses, names, |text| is_among(list, text), false));
    let left = left
        .filter(|spelling| !empty.contains(spelling.atom))
        .map(|spelling| spelling.text.into())
        .collect();
    rules.iter_mut().for_each(|rule| strike(&mut rule.alternatives, &empty, findings));
    left
}

/// A symbol that may be the empty string.
struct Spelling<'a> {
    atom: &'a Atom,
    text: &'a str,
    first: Span,
    /// How often the symbol is all of an alternative.
    count: usize,
}

/// The symbols that `fit` and only ever stand alone, in the order of the file.
fn alone<'a>(
    uses: &[Use<'a>],
    names: &Names,
    fits: impl Fn(&str) -> bool,
    quoted: bool,
) -> Vec<Spelling<'a>> {
    let mut found = FxHashMap::<&Atom, Option<Spelling>>::default();
    for &(atom, first, is_alone) in uses {
        let text = match atom {
            Atom::Bare(text) if !quoted && !names.is_token(text) && fits(text) => text,
            Atom::Quoted(text) if quoted && fits(text) => text,
            _ => continue,
        };
        match found.entry(atom).or_insert(Some(Spelling { atom, text, first, count: 0 })) {
            Some(known) if is_alone => known.count += 1,
            known => *known = None,
        }
    }
    let mut found: Vec<_> = found.into_values().flatten().collect();
    found.sort_by_key(|spelling| spelling.first.start);
    found
}

/// A word for ε that stands alone in several places, and also marks a gap among other symbols.
fn mostly_alone<'a>(uses: &[Use<'a>], names: &Names) -> Option<Spelling<'a>> {
    ["epsilon", "eps", "empty", "λ"].into_iter().find_map(|word| {
        let is_it = |&&(atom, ..): &&Use| match atom {
            Atom::Bare(text) => is_among(&[word], text) && !names.is_token(text),
            Atom::Quoted(text) => text == word && word == "λ",
            _ => false,
        };
        let (alone, among): (Vec<&Use>, Vec<&Use>) =
            uses.iter().filter(is_it).partition(|&&(.., is_alone)| is_alone);
        match (&alone[..], among.is_empty()) {
            (&[&(atom @ (Atom::Bare(text) | Atom::Quoted(text)), first, _), _, ..], false) => {
                Some(Spelling { atom, text, first, count: alone.len() })
            }
            _ => None,
        }
    })
}

/// A λ whose alternative is a backslash starts a function.
fn is_binder(atom: &Atom, uses: &[Use]) -> bool {
    let is = |atom: &Atom, signs: &[&str]| matches!(atom, Atom::Bare(text) | Atom::Quoted(text) if signs.contains(&text.as_str()));
    let is_pair = |one: &Use, other: &Use| one.0 == atom && other.2 && is(other.0, &["\\"]);
    is(atom, &["λ", "lambda"])
        && uses.windows(2).any(|two| is_pair(&two[0], &two[1]) || is_pair(&two[1], &two[0]))
}

fn tell_of_guess(text: &str, span: Span, findings: &mut Findings) {
    let help = "if it is a terminal, put it in quotes or add the line %epsilon none";
    let text = if text == " " { "' '" } else { text };
    findings.read_as(format!("{text} is the empty string"));
    findings.warn(span, format!("{text} is read as the empty string"), help);
}

fn strike(alternatives: &mut [Alternative], empty: &[Atom], findings: &mut Findings) {
    for alternative in alternatives {
        let is_alone = alternative.items.len() == 1;
        alternative.items.retain_mut(|item| match item {
            Item::Atom(atom, span) if empty.contains(atom) => {
                // mpc's `/^/` and `/$/` belong there.
                if !is_alone && (matches!(atom, Atom::Bare(_)) || span.range().len() == 2) {
                    let message =
                        "read as the empty string, here and below: this beside other symbols";
                    findings.warn_once(*span, message, "leave it out; a quote is written '\"'");
                }
                findings.take_for(*span, Role::Empty);
                false
            }
            Item::Atom(..) => true,
            Item::Group(inner, ..) => {
                strike(inner, empty, findings);
                true
            }
        });
    }
}

fn guess(rules: &[Rule], names: &Names, findings: &mut Findings) -> Vec<Atom> {
    let uses = atoms(rules);
    let has_sign = uses.iter().any(|(atom, ..)| match atom {
        Atom::Bare(text) => SIGNS.contains(&text.as_str()),
        Atom::Quoted(text) => text.is_empty(),
        _ => false,
    });
    let (mut sure, mut guessed) = (certain(&uses, names), Vec::new());
    if sure.is_empty() && !has_sign {
        if let Some(word) = mostly_alone(&uses, names) {
            guessed.push(word);
        } else {
            // A grammar that has options has little need of ε, so there a single `EMPTY` may well be a
            // token.
            let is_like_token = |spelling: &Spelling| {
                spelling.count == 1 && spelling.text == "EMPTY" && has_options(rules)
            };
            (guessed, sure) = customary(rules, &uses, names).into_iter().partition(is_like_token);
            if sure.is_empty() && guessed.is_empty() {
                guessed = doubtful(rules, &uses, names, findings);
                guessed.extend(trailing(rules, &uses));
            }
        }
    }
    let slips = misspelled(&uses, names).into_iter();
    let slips: Vec<_> =
        slips.filter(|spelling| guessed.iter().all(|known| known.atom != spelling.atom)).collect();
    guessed.extend(slips);
    [&mut sure, &mut guessed]
        .into_iter()
        .for_each(|found| found.retain(|spelling| !is_binder(spelling.atom, &uses)));
    for spelling in &sure {
        findings.read_as(format!("{} is the empty string", spelling.text));
        // Quotes usually make a terminal, so an ε in quotes always gets a warning.
        if matches!(spelling.atom, Atom::Quoted(_)) {
            let message =
                format!("{} is read as the empty string, though it is in quotes", spelling.text);
            findings.warn(
                spelling.first,
                message,
                "if it is a terminal, add the line %epsilon none",
            );
        }
    }
    guessed.iter().for_each(|spelling| tell_of_guess(spelling.text, spelling.first, findings));
    sure.iter().chain(&guessed).map(|spelling| spelling.atom.clone()).collect()
}

/// The spellings that are ε beside any other.
fn certain<'a>(uses: &[Use<'a>], names: &Names) -> Vec<Spelling<'a>> {
    let mut found = alone(uses, names, |text| is_among(SURE, text), false);
    let is_angled =
        |&&(atom, ..): &&Use| matches!(atom, Atom::Bare(text) if ANGLED.contains(&text.as_str()));
    if let Some(&(atom @ Atom::Bare(text), first, _)) = uses.iter().find(is_angled)
        && found.iter().all(|known| known.atom != atom)
    {
        found.push(Spelling { atom, text, first, count: 1 });
    }
    found
}

/// The spellings that are ε in a file that has no surer spelling.
fn customary<'a>(rules: &[Rule], uses: &[Use<'a>], names: &Names) -> Vec<Spelling<'a>> {
    let alone = |list: &[&str], quoted| alone(uses, names, |text| is_among(list, text), quoted);
    let mut found = alone(WORDS, false);
    // A language that has a `lambda_body` has lambdas.
    // So has one that lists it among many operands, and has EBNF for what may be left out.
    let has_lambdas = names.rules.iter().any(|name| name.to_lowercase().contains("lambda"))
        || (has_options(rules) && rules.iter().any(lists_lambda));
    found.retain(|spelling| {
        !(has_lambdas && spelling.count == 1 && spelling.text.eq_ignore_ascii_case("lambda"))
    });
    found.extend([SIGNS, QUOTED].into_iter().flat_map(|list| alone(list, true)));
    found.extend(alone(&["empty"], true).into_iter().filter(|spelling| {
        is_way_out(spelling.atom, rules)
            || (spelling.count > 2 && is_never_listed(spelling.atom, rules))
    }));
    found
}

fn has_options(rules: &[Rule]) -> bool {
    let mut items =
        rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|alternative| &alternative.items);
    items.any(|item| matches!(item, Item::Group(_, Repeat::Optional, _)))
}

fn lists_lambda(rule: &Rule) -> bool {
    let is_it = |alternative: &Alternative| matches!(&alternative.items[..], [Item::Atom(Atom::Bare(word), _)] if word == "lambda");
    rule.alternatives.len() > 4 && rule.alternatives.iter().any(is_it)
}

/// An ε in quotes that only ever ends its alternative, as no terminal of that spelling would.
fn trailing<'a>(rules: &'a [Rule], uses: &[Use]) -> Option<Spelling<'a>> {
    let lasts = rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .filter_map(|alternative| alternative.items.last());
    let mut signs = lasts.filter_map(|last| match last {
        Item::Atom(atom @ Atom::Quoted(text), first) if SIGNS.contains(&text.as_str()) => {
            Some(Spelling { atom, text, first: *first, count: 1 })
        }
        _ => None,
    });
    let first = signs.next()?;
    (uses.iter().filter(|&&(atom, ..)| atom == first.atom).count() == 1 + signs.count())
        .then_some(first)
}

/// The words that stand only alone, and are a slip or two away from `epsilon` or `lambda`.
fn misspelled<'a>(uses: &[Use<'a>], names: &Names) -> Vec<Spelling<'a>> {
    let is_near = |text: &str| {
        let word = text.trim_matches(['<', '>']);
        (5..=9).contains(&word.len())
            && !is_candidate(text)
            && [("epsilon", 2), ("lambda", 1)].into_iter().any(|(meant, most)| {
                strsim::damerau_levenshtein(&word.to_lowercase(), meant) <= most
            })
    };
    alone(uses, names, is_near, false)
}

/// The likeliest of the symbols that could as well be terminals, and any sign that several rules use as it.
fn doubtful<'a>(
    rules: &'a [Rule],
    uses: &[Use<'a>],
    names: &Names,
    findings: &mut Findings,
) -> Vec<Spelling<'a>> {
    let alone = |quoted| alone(uses, names, |text| is_among(DOUBTFUL, text), quoted);
    let mut found = alone(false);
    let most = found.iter().map(|spelling| spelling.count).max().unwrap_or(0);
    let is_among_many = found.len() > 2 || spells_characters(uses);
    found.retain(|spelling| !is_listed(spelling, rules, uses, is_among_many, findings));
    found.extend(
        alone(true)
            .into_iter()
            .filter(|spelling| spelling.count > 3 && is_never_listed(spelling.atom, rules)),
    );
    // Beside a far commoner candidate, a rare one is a terminal.
    found.retain(|spelling| 3 * spelling.count >= most);
    let is_sign = |spelling: &Spelling| !spelling.text.contains(char::is_alphabetic);
    let Some(likeliest) = found
        .iter()
        .rev()
        .max_by_key(|spelling| (spelling.count, is_sign(spelling)))
        .map(|spelling| spelling.atom)
    else {
        return unknown_spelling(rules, names).into_iter().collect();
    };
    found.retain(|spelling| {
        spelling.atom == likeliest || (is_sign(spelling) && count_exits(spelling.atom, rules) > 2)
    });
    found
}

/// Whether `candidate` is one terminal among its like. It warns of one that may be ε all the same.
fn is_listed(
    &Spelling { atom, text, first, .. }: &Spelling,
    rules: &[Rule],
    uses: &[Use],
    is_among_many: bool,
    findings: &mut Findings,
) -> bool {
    let is_name = |same: &&[Rule]| matches!(same, [Rule { alternatives, .. }] if matches!(&alternatives[..], [only] if matches!(only.items[..], [Item::Atom(Atom::Bare(_), _)])));
    let same = || rules.chunk_by(|a, b| a.name == b.name);
    let names_terminals = same().filter(is_name).count() > 5;
    let is_in_list = same().any(|same| is_one_of_a_list(atom, same));
    let has = |letter: &str| {
        uses.iter().any(|&(atom, ..)| matches!(atom, Atom::Bare(text) if text == letter))
    };
    let has_its_like = is_among_many || (text == "e" && ["c", "d", "f"].into_iter().all(has));
    let listed = (has_its_like && !ends_a_list(text, rules))
        || same().all(|same| !is_alternative(atom, same, names_terminals))
        || (is_in_list && count_exits(atom, rules) < 3);
    let is_evident =
        if text.contains(char::is_alphabetic) { spells_characters(uses) } else { is_in_list };
    if listed && !is_evident {
        let help = format!("if it stands for the empty string, add the line %epsilon {text}");
        findings.warn(first, format!("{text} is read as a terminal"), help);
    }
    listed
}

/// A spelling of ε that is in no list, and is told by its places alone. A file that leaves some alternative
/// blank needs no such spelling.
fn unknown_spelling<'a>(rules: &'a [Rule], names: &Names) -> Option<Spelling<'a>> {
    let is_odd = |&(atom, text, _): &(&Atom, &str, Span)| match atom {
        Atom::Bare(_) => {
            (!text.contains(char::is_alphabetic)
                || hints_at_it(text)
                || text.parse().is_ok_and(|only: char| ('À'..='ſ').contains(&only)))
                && !names.is_token(text)
        }
        _ => text == " ",
    };
    if rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .any(|alternative| alternative.items.is_empty())
    {
        return None;
    }
    let found = unknown(rules).into_iter().find(is_odd);
    let (atom, text, first) =
        found.or_else(|| everywhere(rules, names)).or_else(|| unquoted(rules))?;
    Some(Spelling { atom, text, first, count: 1 })
}
