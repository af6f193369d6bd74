//! Finds how the file writes the empty string, and takes it out of the rules.

use super::exits::{
    Use, atoms, ends_a_list, everywhere, is_alternative, is_never_listed, is_one_of_a_list,
    is_way_out, is_word, spells_characters, unknown, unquoted,
};
use super::pieces::Names;
use super::reading::Stated;
use crate::notation::syntax::{Alternative, Atom, Findings, Item, Rule};
use crate::source::Span;

/// Signs that are ε wherever they stand bare.
const SIGNS: &[&str] = &["ε", "ϵ", "ɛ", "Ɛ", "𝜀", "𝜖", "∊", "𝛆", "𝜺", "𝝐"];
/// Symbols that are ε if they only ever make a whole alternative.
const SURE: &[&str] = &[
    "eps",
    "epsilon",
    "λ",
    "ƛ",
    "𝜆",
    "𝛌",
    "𝝀",
    "𝝺",
    "𝞴",
    "_empty_",
    "__empty__",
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
/// These and the signs are so even in quotes, unless the file has a bare one.
const QUOTED: &[&str] = &["λ", "𝜆", "𝛌", "є", "\\l", "\\epsilon", "epsilon", "eps"];
/// Names that are ε wherever they stand in angle brackets, if they have no rule.
const ANGLED: &[&str] = &["<空>", "<empty>", "<epsilon>", "<vazio>"];
/// The same, unless the file has a surer way, since they also make good terminals.
const WORDS: &[&str] = &["lambda", "empty", "rien", "nada", "ep", "epsi", "emp"];
const DOUBTFUL: &[&str] =
    &["e", "E", "~", "@", "#", "$", "!", "_", "?", "&", "^", "€", "`", "\"", "£", "∅", "Ø", "§"];
/// Words that are more often constants of the language.
const CONSTANTS: &[&str] = &["none", "null", "nil", "nothing", "nulo", "vide", "leer"];
/// The same of letters, which stand for λ.
const LETTERS: &[&str] = &["l", "L"];

fn is_among(list: &[&str], symbol: &str) -> bool {
    let name = symbol.strip_prefix('<').and_then(|name| name.strip_suffix('>')).unwrap_or(symbol);
    let name = ["T_", "TK_", "TOK_", "TOKEN_", "PROD_"]
        .iter()
        .find_map(|prefix| name.strip_prefix(prefix))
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

fn hints_at_it(name: &str) -> bool {
    is_spoken_of(&name.replace(|c: char| !c.is_alphabetic(), " "))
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
    let left = [WORDS, CONSTANTS, DOUBTFUL, LETTERS]
        .into_iter()
        .flat_map(|list| alone(&uses, names, list, false));
    let left = left.filter(|own| !empty.contains(own.0)).map(|own| own.1.to_string()).collect();
    rules.iter_mut().for_each(|rule| strike(&mut rule.alternatives, &empty, findings));
    left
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

/// A word for ε that stands alone in several places, and also marks a gap among other symbols.
fn mostly_alone<'a>(uses: &[Use<'a>], names: &Names) -> Option<(&'a Atom, &'a str, Span, usize)> {
    ["epsilon", "eps", "empty", "λ"].into_iter().find_map(|word| {
        let is_it = |own: &&Use| match own.0 {
            Atom::Bare(text) => is_among(&[word], text) && !names.is_token(text),
            Atom::Quoted(text) => text == word && word == "λ",
            _ => false,
        };
        let (alone, among): (Vec<&Use>, Vec<&Use>) =
            uses.iter().filter(is_it).partition(|own| own.2);
        match (&alone[..], among.is_empty()) {
            (&[&(atom @ (Atom::Bare(text) | Atom::Quoted(text)), span, _), _, ..], false) => {
                Some((atom, text.as_str(), span, alone.len()))
            }
            _ => None,
        }
    })
}

/// A λ whose alternative is a backslash starts a function.
fn is_binder(atom: &Atom, uses: &[Use]) -> bool {
    let is = |own: &Atom, signs: &[&str]| matches!(own, Atom::Bare(text) | Atom::Quoted(text) if signs.contains(&text.as_str()));
    let is_pair = |one: &Use, other: &Use| one.0 == atom && other.2 && is(other.0, &["\\"]);
    is(atom, &["λ", "lambda"])
        && uses.windows(2).any(|two| is_pair(&two[0], &two[1]) || is_pair(&two[1], &two[0]))
}

fn tell_of_guess(text: &str, span: Span, findings: &mut Findings) {
    let help = "if it is a terminal, put it in quotes or add the line %epsilon none";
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
    if found.is_empty()
        && !has_sign
        && let Some(own) = mostly_alone(&uses, names)
    {
        (found, doubtful) = (vec![own], true);
    }
    if found.is_empty() && !has_sign {
        found = alone(WORDS, false);
        found.extend([SIGNS, QUOTED].into_iter().flat_map(|list| alone(list, true)));
        found.extend(alone(&["empty"], true).into_iter().filter(|own| is_way_out(own.0, rules)));
        if found.is_empty() {
            doubtful = true;
            found = alone(DOUBTFUL, false);
            let most = found.iter().map(|own| own.3).max().unwrap_or(0);
            let is_among_many = found.len() > 2 || spells_characters(&uses);
            let is_name = |same: &&[Rule]| matches!(same, [Rule { alternatives, .. }] if matches!(&alternatives[..], [only] if matches!(only.items[..], [Item::Atom(Atom::Bare(_), _)])));
            let names_terminals =
                rules.chunk_by(|a, b| a.name == b.name).filter(is_name).count() > 5;
            found.retain(|&(atom, text, span, _)| {
                let mut same = rules.chunk_by(|a, b| a.name == b.name);
                let is_in_list = same.clone().any(|same| is_one_of_a_list(atom, same));
                let is_letter = |letter: &str| {
                    uses.iter().any(|own| matches!(own.0, Atom::Bare(text) if text == letter))
                };
                let listed = (is_among_many && !ends_a_list(text, rules))
                    || (text == "e"
                        && ["c", "d", "f"].into_iter().all(is_letter)
                        && !ends_a_list(text, rules))
                    || same.all(|same| !is_alternative(atom, same, names_terminals))
                    || is_in_list;
                let is_among_signs = !text.contains(char::is_alphabetic) && is_in_list;
                let is_in_alphabet = text.contains(char::is_alphabetic) && spells_characters(&uses);
                if listed && !is_in_alphabet && !is_among_signs {
                    let help =
                        format!("if it stands for the empty string, add the line %epsilon {text}");
                    findings.warn(span, format!("{text} is read as a terminal"), help);
                }
                !listed
            });
            let quoted = alone(DOUBTFUL, true).into_iter();
            found.extend(quoted.filter(|own| own.3 > 3 && is_never_listed(own.0, rules)));
            let is_sign = |own: &(&Atom, &str, Span)| {
                matches!(own.0, Atom::Bare(_))
                    && (!own.1.contains(char::is_alphabetic)
                        || hints_at_it(own.1)
                        || own.1.parse().is_ok_and(|only: char| ('À'..='ſ').contains(&only)))
                    && !names.is_token(own.1)
            };
            let unlisted = || {
                let sign = unknown(rules).into_iter().find(is_sign);
                sign.or_else(|| everywhere(rules, names))
                    .or_else(|| unquoted(rules))
                    .map(|own| (own.0, own.1, own.2, 0))
            };
            let has_blank =
                rules.iter().flat_map(|rule| &rule.alternatives).any(|own| own.items.is_empty());
            let is_letter = |text: &str| text.contains(char::is_alphabetic);
            // Beside a far commoner candidate, a rare one is a terminal.
            found.retain(|own| 3 * own.3 >= most);
            let likeliest =
                found.into_iter().rev().max_by_key(|known| (known.3, !is_letter(known.1)));
            found = likeliest.or_else(|| unlisted().filter(|_| !has_blank)).into_iter().collect();
        }
    }
    found.retain(|own| !is_binder(own.0, &uses));
    for &(_, text, span, _) in &found {
        match doubtful {
            true => tell_of_guess(text, span, findings),
            false => findings.read_as(format!("{text} is the empty string")),
        }
    }

    found.into_iter().map(|known| known.0.clone()).collect()
}
