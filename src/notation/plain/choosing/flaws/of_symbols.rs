//! Flaws of single symbols. In a good draft, terminals look like terminals, and brackets balance.

use super::case::{self, Case, Terminal};
use super::flaw::{Detector, Flaw, LIKE_ACTION, NO_WARNING, Warning, Wording};
use crate::notation::plain::habits::{characters, quotes};
use crate::notation::plain::model::pieces::{Kind, Names, Piece};
use crate::notation::plain::model::reading::Operators;
use crate::notation::plain::model::{classes, heads};
use crate::notation::plain::right_sides::runs;
use crate::notation::syntax::{Atom, Item};
use crate::source::Span;

const LIKE_OPTION: Warning = |case, _| {
    (case.page.stated.operators.is_none()).then_some(Wording::new("this looks like EBNF, but is read as a terminal", "if it makes an option, add the line %ebnf on, and put the signs that are terminals in quotes"))
};
const UNQUOTED_SIGN: Warning = |case, _| {
    (case.page.stated.operators.is_none()).then_some(Wording::of_sign(
        "this sign has no quotes, but is read as a terminal",
        "put it in quotes if it is one; for EBNF add the line %ebnf on",
    ))
};
const LIKE_PATTERN: Warning = |_, _| {
    Some(Wording::new(
        "this looks like a pattern, but is read as text",
        "write it between slashes, with no anchor and no *?",
    ))
};
const GLUED_RULE: Warning = |_, _| {
    Some(Wording::new(
        "this ends in a rule's name, but is read as one terminal",
        "put a space between its symbols",
    ))
};
const JUMBLE: Warning = |_, _| {
    Some(Wording::new(
        "these signs are read as one terminal",
        "put them in quotes if they are one, and else put spaces between them",
    ))
};
const LIKE_RULE: Warning = |_, _| {
    Some(Wording::new(
        "this has a rule's name, but is read as a terminal",
        "put it in angle brackets if it is the rule, and else in quotes",
    ))
};
const ANGLES: Warning = |_, _| {
    Some(Wording::new(
        "the angle brackets around this rule are read as terminals, or are missing",
        "write a rule's name the same way on both sides, and such terminals in quotes",
    ))
};

/// A symbol has only the first of these that fits it.
pub(super) static FLAWS: &[&Flaw] = &[
    // An arrow is taken for a terminal.
    &Flaw {
        weight: 7,
        find: Detector::Terminal(|case, Terminal { text, at, .. }| {
            match &case.draft.reading.arrow {
                Some(arrow) => text == arrow && heads::is_strong(arrow),
                None => at == 0 && heads::is_usual(text),
            }
        }),
        warning: |_, _| {
            Some(Wording::new(
                "this looks like an arrow, but is read as a terminal",
                "put it in quotes if it is one, and else start its rule on a new line",
            ))
        },
    },
    // An `r` comes before quotes.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|case, Terminal { text, span, .. }| {
            text == "r" && case.page.sheet.text[span.end..].starts_with('"')
        }),
        warning: LIKE_PATTERN,
    },
    // A `?` ends an alternative after a rule, with a space before it.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|case, terminal @ Terminal { text, at, items, .. }| {
            text == "?"
                && !is_glued(case, terminal)
                && at + 1 == items.len()
                && at > 0
                && matches!(items[at - 1].atom(), Some(Atom::Rule(_)))
        }),
        warning: LIKE_OPTION,
    },
    // Brackets start with a comma or an operator, as `[ = value ]` does.
    &Flaw {
        weight: 7,
        find: Detector::Terminal(|_, Terminal { text, at, items, .. }| {
            opens_with_operator(text, &items[at + 1..])
        }),
        warning: LIKE_OPTION,
    },
    // Square brackets hold a separator and a rule, as in `[ : type ]`.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|_, Terminal { text, at, items, .. }| {
            text == "[" && is_option(&items[at + 1..])
        }),
        warning: LIKE_OPTION,
    },
    // Square brackets hold a rule such as `else_clause`.
    &Flaw {
        weight: 4,
        find: Detector::Terminal(|_, Terminal { text, at, items, .. }| {
            text == "[" && is_optional_part(&items[at + 1..])
        }),
        warning: LIKE_OPTION,
    },
    // A `*`, `+` or `?` is glued to the symbol before it.
    &Flaw {
        weight: 4,
        find: Detector::Terminal(|case, terminal @ Terminal { text, .. }| {
            is_glued(case, terminal) && matches!(text, "*" | "+" | "?")
        }),
        warning: |case, _| {
            (case.page.stated.operators.is_none() && !case.draft.reading.is_unspaced).then_some(
                Wording::new(
                    "this looks like EBNF's sign, but is read as a terminal",
                    "put a space before it if it is one, and else add the line %ebnf postfix",
                ),
            )
        },
    },
    // A `??` ends an alternative.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|_, Terminal { text, at, items, .. }| {
            text == "??" && at > 0 && at + 1 == items.len()
        }),
        warning: JUMBLE,
    },
    // One terminal stands between two slashes.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|_, Terminal { text, at, items, .. }| {
            text == "/" && at == 0 && is_between_slashes(items)
        }),
        warning: LIKE_PATTERN,
    },
    // An opening bracket is bare, where most signs have quotes.
    &Flaw {
        weight: 4,
        find: Detector::Terminal(|case, Terminal { text, .. }| {
            case.draft.evidence.has_quoted_signs() && matches!(text, "(" | "[" | "{")
        }),
        warning: UNQUOTED_SIGN,
    },
    // A name starts with `#` or `@`, as several others do.
    &Flaw {
        weight: 6,
        find: Detector::Terminal(|case, Terminal { text, at, .. }| {
            case.has_actions && at > 0 && is_like_action(text)
        }),
        warning: LIKE_ACTION,
    },
    // A name starts with `#` or `@`, and no other does.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|_, Terminal { text, at, .. }| at > 0 && is_like_action(text)),
        warning: LIKE_ACTION,
    },
    // A word is capitals that are rules, run together.
    &Flaw {
        weight: 30,
        find: Detector::Terminal(|case, Terminal { text, .. }| {
            !case.draft.reading.is_unspaced && runs::is_run(text, &case.draft.names)
        }),
        warning: NO_WARNING,
    },
    // A word is rules run together, where not all rules are capitals.
    &Flaw {
        weight: 3,
        find: Detector::Terminal(|case, Terminal { text, span, .. }| {
            !case.draft.reading.is_unspaced
                && runs::split(&Piece { kind: Kind::Word(text.into()), span }, &case.draft.names)
                    .is_some()
        }),
        warning: GLUED_RULE,
    },
    // Three plain words stand in a row, though keywords have quotes.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|case, Terminal { at, items, .. }| {
            case.draft.evidence.quotes_any_word()
                && items.get(at..at + 3).is_some_and(|three| three.iter().all(is_prose))
        }),
        warning: |_, _| {
            Some(Wording::new(
                "this looks like a description, but each word is read as a terminal",
                "write a pattern such as /[a-z]+/ or the name of a token in its place",
            ))
        },
    },
    // A rule's name lacks its angle brackets, and can hardly be a keyword.
    &Flaw {
        weight: 6,
        find: Detector::Terminal(|case, Terminal { text, items, .. }| {
            (case.has_no_keywords
                || (case.has_capital_keywords && case::is_small(text) && items.len() > 1)
                || (text.trim_matches(['-', '_']).contains(['-', '_'])
                    && !case.keywords.contains(text)))
                && case.draft.names.rules.contains(text)
        }),
        warning: LIKE_RULE,
    },
    // A rule's name lacks its angle brackets, and is no usual keyword.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|case, Terminal { text, .. }| {
            case.draft.names.rules.contains(text) && !case.keywords.contains(text)
        }),
        warning: LIKE_RULE,
    },
    // A word is like `0num`, or like `TF` where `T` and `F` are rules.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|case, Terminal { text, .. }| {
            case.draft.names.is_rule(text.trim_start_matches(|c: char| c.is_ascii_digit()))
                || (text.len() < 5
                    && text != "ID"
                    && text != "IF"
                    && text.matches(|_| true).all(|letter| case.draft.names.is_rule(letter)))
        }),
        warning: GLUED_RULE,
    },
    // A sign is bare, in a file that quotes its signs.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|case, Terminal { text, .. }| {
            (case.draft.evidence.has_quoted_signs()
                || case.page.quoting.has_signs()
                || (matches!(text, "\"" | "'") && case.draft.evidence.quotes_any_sign())
                || case.draft.evidence.has_few_bare_signs())
                && !text.contains(char::is_alphanumeric)
                && text != "$"
        }),
        warning: UNQUOTED_SIGN,
    },
    // A `...` is no part of a range.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|_, Terminal { text, .. }| {
            classes::is_ellipsis(text) || text == "etc"
        }),
        warning: |_, _| {
            Some(Wording::new(
                "this looks like \"and so on\", but is read as a terminal",
                "write out what it stands for, or put it in quotes",
            ))
        },
    },
    // Signs in a row are no usual operator.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|_, Terminal { text, .. }| is_jumble(text)),
        warning: JUMBLE,
    },
    // A backslash stands among other symbols.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|_, Terminal { text, items, .. }| text == "\\" && items.len() > 1),
        warning: UNQUOTED_SIGN,
    },
    // Some courses join symbols by a dot, and part alternatives by a plus.
    &Flaw {
        weight: 0,
        find: Detector::Terminal(|case, Terminal { text, at, items, .. }| {
            (text == "." || (text == "+" && case.draft.operators == Operators::Brackets))
                && case.draft.evidence.quotes_any_word()
                && (1..items.len() - 1).contains(&at)
        }),
        warning: UNQUOTED_SIGN,
    },
    // A rule's name is bare, where the others are in angle brackets.
    &Flaw {
        weight: 1,
        find: Detector::Symbol(|case, atom, span| {
            case.draft.reading.angles_uses
                && matches!(atom, Atom::Rule(name) if case.page.sheet.get(span) == name)
        }),
        warning: ANGLES,
    },
    // A rule's name stands between the terminals `<` and `>`.
    &Flaw {
        weight: 3,
        find: Detector::Symbol(|case, atom, span| {
            let text = &case.page.sheet.text;
            matches!(atom, Atom::Rule(_))
                && !case.draft.reading.angles_uses
                && text[..span.start].ends_with('<')
                && text[span.end..].starts_with('>')
        }),
        warning: ANGLES,
    },
    // A text such as `\0` is an escape to C, and two characters here.
    &Flaw {
        weight: 0,
        find: Detector::Symbol(|case, atom, span| {
            let (Atom::Quoted(text), sheet) = (atom, case.page.sheet) else { return false };
            (text.len() > 1 && is_escape(sheet.get(span))) || quotes::are_written(text, sheet, span)
        }),
        warning: |_, _| {
            Some(Wording::new(
                "this looks like an escape, but is read as two characters",
                "a sign needs none; write a control character by its code, as in \\x0C, and a backslash as \\\\",
            ))
        },
    },
    // A text in quotes has a rule in it.
    &Flaw {
        weight: 0,
        find: Detector::Symbol(
            |case, atom, _| matches!(atom, Atom::Quoted(text) if holds_rule(text, &case.draft.names)),
        ),
        warning: |_, _| {
            Some(Wording::new(
                "this has a rule in it, but is read as one text",
                "close the quotes before the rule, and open them again after it",
            ))
        },
    },
    // A text in quotes has parts of a pattern in it.
    &Flaw {
        weight: 0,
        find: Detector::Symbol(|_, atom, _| {
            let parts = ["\\w+", "\\d+", "\\w*", "[^", "[a-z", "[0-9", ">|<", "> | <"];
            matches!(atom, Atom::Quoted(text) if text.len() > 2 && parts.iter().any(|part| text.contains(part)))
        }),
        warning: LIKE_PATTERN,
    },
    &UNBALANCED,
];

/// The brackets that are terminals of an alternative do not pair up.
pub(crate) static UNBALANCED: Flaw =
    Flaw { weight: 4, find: Detector::Places(unbalanced), warning: NO_WARNING };

/// Words that languages have after `#` or `@`.
const SIGILLED: &str =
    "include define undef if ifdef ifndef else elif endif pragma error line import end interface";

/// Words in the names of what is often left out, and is neither an index nor a list of values.
const PARTS: &str = "comment else clause section modifier qualifier label header import _def -def";

/// The operators of several signs that languages have, each also with an `=` after it.
const OPERATORS: &str = "<> << >> >>> <<< && || ++ -- ** // -> <- => =< :: .. == != <=> <-> |> <| ?. ?? ?: \
    ->> <<- =~ !~ /* */ </ /> <? ?> %% ## ^^ !! @@ ~> <: :> :- /\\ \\/ ... --> ==> __ ->* ..<";

fn unbalanced(case: &Case) -> Vec<Span> {
    let step = |(text, _): (&str, Span)| {
        isize::from(matches!(text, "(" | "[" | "{")) - isize::from(matches!(text, ")" | "]" | "}"))
    };
    let long = case
        .alternatives
        .iter()
        .map(|&(alternative, _)| alternative)
        .filter(|alternative| alternative.items.len() > 1);
    long.filter(|alternative| case::bare(alternative).map(step).sum::<isize>() != 0)
        .map(|alternative| alternative.span)
        .collect()
}

/// Whether the terminal is glued to the symbol before it, and has a space after it.
fn is_glued(case: &Case, Terminal { span, at, items, .. }: Terminal) -> bool {
    at > 0
        && items[at - 1].span().end == span.start
        && !case.draft.reading.is_unspaced
        && !case.page.sheet.text[span.end..].starts_with(|c: char| !c.is_whitespace())
}

fn is_like_action(text: &str) -> bool {
    text.strip_prefix(['#', '@']).is_some_and(|word| {
        word.starts_with(|c: char| c.is_ascii_digit() || (c.is_alphabetic() && word.len() > 1))
            && SIGILLED.split(' ').all(|known| known != word)
    })
}

fn is_prose(item: &Item) -> bool {
    let Some(Atom::Bare(word)) = item.atom() else { return false };
    word.len() > 1
        && word.chars().all(char::is_alphabetic)
        && word.chars().skip(1).all(char::is_lowercase)
}

/// Whether `text` has a rule in angle brackets, and is no tag of a mark-up language.
fn holds_rule(text: &str, names: &Names) -> bool {
    let mut inner = text.split('<').skip(1).filter_map(|rest| Some(rest.split_once('>')?.0));
    inner.any(|name| {
        names.rules.contains(name) && !names.is_rule(name) && name.len() + 2 < text.len()
    })
}

/// Whether `text` is several signs that no language has as one operator.
fn is_jumble(text: &str) -> bool {
    let operator = text.strip_suffix('=').filter(|shorter| shorter.len() > 1).unwrap_or(text);
    text.chars().count() > 1
        && !text.contains(|c: char| c.is_alphanumeric() || c.is_whitespace())
        && OPERATORS.split(' ').all(|known| known != operator)
        && !(text.len() == 2 && text.ends_with('='))
}

/// Whether `items` are one terminal with a slash on each side.
fn is_between_slashes(items: &[Item]) -> bool {
    matches!(items, [first, Item::Atom(Atom::Bare(_), _), last] if first.atom() == last.atom())
}

fn is_escape(quoted: &str) -> bool {
    quoted.len() == 4 && quoted.get(1..3).and_then(characters::control).is_some()
}

/// Whether `items` start with a separator, a rule and a closing bracket.
fn is_option(items: &[Item]) -> bool {
    let atoms: Vec<_> = items.iter().take(3).map(Item::atom).collect();
    matches!(atoms[..], [Some(Atom::Bare(first)), Some(Atom::Rule(_)), Some(Atom::Bare(close))]
        if close == "]" && [";", ":"].contains(&first.as_str()))
}

/// Whether `items` start with a rule that is named as optional parts are, and a closing bracket.
fn is_optional_part(items: &[Item]) -> bool {
    let atoms: Vec<_> = items.iter().take(2).map(Item::atom).collect();
    let has = |name: &str| PARTS.split(' ').any(|part| name.contains(part));
    matches!(atoms[..], [Some(Atom::Rule(name)), Some(Atom::Bare(close))]
        if close == "]" && has(&name.to_lowercase()))
}

/// Whether `open` is a bracket that is closed in `rest`, and starts with a sign that needs a left operand.
fn opens_with_operator(open: &str, rest: &[Item]) -> bool {
    let close = match open {
        "[" => "]",
        "{" => "}",
        _ => return false,
    };
    let is = |item: &Item, signs: &[&str]| matches!(item.atom(), Some(Atom::Bare(sign)) if signs.contains(&sign.as_str()));
    matches!(rest, [first, second, more @ ..] if is(first, &[",", "=", ":=", "&&", "||"])
        && !is(second, &[close])
        && more.iter().take(8).any(|item| is(item, &[close])))
}
