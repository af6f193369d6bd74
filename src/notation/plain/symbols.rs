//! Judges the symbols of a draft: terminals look like terminals, and brackets balance.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::flaw::{Flaw, Flaws};
use super::groups::Groups;
use super::page::Page;
use super::pieces::{Kind, Piece};
use super::reading::Operators;
use super::{actions, characters, escapes, heads, homonyms, ranges, runs};
use crate::notation::syntax::{self, Alternative, Atom, Item, Rule};

/// Words that languages have after `#` or `@`.
const SIGILLED: &str =
    "include define undef if ifdef ifndef else elif endif pragma error line import end interface";

/// Words in the names of what is often left out, and is neither an index nor a list of values.
const PARTS: &str = "comment else clause section modifier qualifier label header import _def -def";

/// The operators of several signs that languages have, each also with an `=` after it.
const OPERATORS: &str = "<> << >> >>> <<< && || ++ -- ** // -> <- => =< :: .. == != <=> <-> |> <| ?. ?? ?: \
    ->> <<- =~ !~ /* */ </ /> <? ?> %% ## ^^ !! @@ ~> <: :> :- /\\ \\/ ... --> ==> __ ->* ..<";

pub(super) fn judge(page: &Page, draft: &Draft, nullable: FxHashSet<&str>, flaws: &mut Flaws) {
    let mut words = draft.parts(page).flatten().filter(|piece| matches!(piece.kind, Kind::Word(_)));
    let mut small = words.clone().filter_map(Piece::name).filter(|word| is_small(word));
    let is_capital = |word: &str| word.len() > 1 && word.chars().all(char::is_uppercase);
    let has_capital_keywords = !draft.names.all_bare
        && words.clone().filter_map(Piece::name).any(is_capital)
        && small.all(|word| draft.names.rules.contains(word) || word.contains(char::is_numeric));
    let has_no_keywords = draft.evidence.quotes_any_word()
        || (words.clone().count() > 2
            && words.all(|piece| draft.names.angled_rule(piece).is_some()));
    let own_name = |rule: &&Rule| {
        let atoms = syntax::atoms(&rule.alternatives);
        atoms.iter().any(|own| matches!(own.0, Atom::Bare(text) if *text == rule.name))
    };
    let keywords = draft
        .rules
        .iter()
        .filter(|_| !draft.names.all_bare)
        .filter(own_name)
        .map(|rule| rule.name.as_str());
    let keywords = keywords.chain(homonyms::keywords()).collect();
    let symbols = Symbols {
        page,
        draft,
        groups: Groups { page, draft, nullable },
        keywords,
        has_no_keywords,
        has_capital_keywords,
        has_actions: ['#', '@']
            .into_iter()
            .any(|sign| actions::are_many(page, draft.parts(page), sign)),
    };
    draft.rules.iter().for_each(|rule| symbols.alternatives(&rule.alternatives, flaws));
}

struct Symbols<'a> {
    page: &'a Page<'a>,
    draft: &'a Draft,
    groups: Groups<'a>,
    /// The names of rules that are likely to be terminals too.
    keywords: FxHashSet<&'a str>,
    /// None are bare: they have quotes, or every bare word names a rule.
    has_no_keywords: bool,
    /// Rules have angle brackets, and each bare word that names none is in capitals.
    has_capital_keywords: bool,
    /// Several names start with a `#`, or with an `@`.
    has_actions: bool,
}

fn is_small(word: &str) -> bool {
    word.len() > 1 && word.contains(char::is_lowercase)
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
                    Item::Group(inner, ..) => {
                        self.alternatives(inner, flaws);
                        let is_alone = items.len() == 1 && alternatives.len() == 1;
                        self.groups.judge(item, items.get(at + 1), is_alone, flaws);
                        None
                    }
                    Item::Atom(Atom::Rule(name), span) => {
                        let (before, own) =
                            (&self.page.sheet.text[..span.start], self.page.sheet.get(*span));
                        let is_between = before.ends_with('<')
                            && self.page.sheet.text[span.end..].starts_with('>');
                        match self.draft.reading.angles_uses {
                            true => (own == name).then_some(Flaw::Unangled),
                            false => is_between.then_some(Flaw::Misangled),
                        }
                    }
                    Item::Atom(Atom::Quoted(text), span)
                        if text.len() > 1 && is_escape(self.page.sheet.get(*span)) =>
                    {
                        Some(Flaw::LikeEscape)
                    }
                    Item::Atom(Atom::Quoted(text), span)
                        if escapes::are_written(text, self.page.sheet, *span) =>
                    {
                        Some(Flaw::LikeEscape)
                    }
                    Item::Atom(Atom::Quoted(text), _) if self.holds_rule(text) => {
                        Some(Flaw::QuotedRule)
                    }
                    Item::Atom(Atom::Quoted(text), _) => {
                        ["\\w+", "\\d+", "\\w*", "[^", "[a-z", "[0-9", ">|<", "> | <"]
                            .iter()
                            .any(|own| text.contains(own) && text.len() > 2)
                            .then_some(Flaw::LikePattern)
                    }
                    Item::Atom(..) => None,
                };
                flaws.extend(flaw.map(|flaw| (flaw, item.span())));
            }
            flaws.extend((depth != 0 && items.len() > 1).then_some((Flaw::Unbalanced, *span)));
        }
    }

    /// Whether `text` has a rule in angle brackets, and is no tag of a mark-up language.
    fn holds_rule(&self, text: &str) -> bool {
        let names = &self.draft.names;
        let mut inner = text.split('<').skip(1).filter_map(|rest| Some(rest.split_once('>')?.0));
        inner.any(|name| {
            names.rules.contains(name) && !names.is_rule(name) && name.len() + 2 < text.len()
        })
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
            .filter(|word| {
                word.starts_with(|c: char| {
                    c.is_ascii_digit() || (c.is_alphabetic() && word.len() > 1)
                })
            })
            .filter(|_| at > 0);
        let is_prose = |item: &Item| matches!(item.atom(), Some(Atom::Bare(word)) if word.len() > 1 && word.chars().all(char::is_alphabetic) && word.chars().skip(1).all(char::is_lowercase));
        let found = [
            (is_arrow, Flaw::LikeArrow),
            (text == "r" && self.page.sheet.text[span.end..].starts_with('"'), Flaw::LikePattern),
            (
                text == "?"
                    && !is_glued
                    && at + 1 == items.len()
                    && at > 0
                    && matches!(items[at - 1].atom(), Some(Atom::Rule(_))),
                Flaw::LoosePostfix,
            ),
            (opens_with_operator(text, &items[at + 1..]), Flaw::LikeOperand),
            (text == "[" && is_option(&items[at + 1..]), Flaw::LikeOption),
            (text == "[" && is_optional_part(&items[at + 1..]), Flaw::LikeOptionalPart),
            (is_glued && matches!(text, "*" | "+" | "?"), Flaw::GluedPostfix),
            (text == "??" && at > 0 && at + 1 == items.len(), Flaw::Jumble),
            (text == "/" && at == 0 && is_between_slashes(items), Flaw::LikePattern),
            (
                self.draft.evidence.has_quoted_signs() && matches!(text, "(" | "[" | "{"),
                Flaw::BareAmongQuoted,
            ),
            (
                action.is_some_and(|word| SIGILLED.split(' ').all(|known| known != word)),
                if self.has_actions { Flaw::LikeAction } else { Flaw::LoneAction },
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
                (self.has_no_keywords
                    || (self.has_capital_keywords && is_small(text) && items.len() > 1)
                    || (text.trim_matches(['-', '_']).contains(['-', '_'])
                        && !self.keywords.contains(text)))
                    && self.draft.names.rules.contains(text),
                Flaw::LikeRule,
            ),
            (self.draft.names.rules.contains(text) && !self.keywords.contains(text), Flaw::LikeUse),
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
                    || self.page.quoting.has_signs()
                    || (matches!(text, "\"" | "'") && self.draft.evidence.quotes_any_sign())
                    || self.draft.evidence.has_few_bare_signs())
                    && !text.contains(char::is_alphanumeric)
                    && text != "$",
                Flaw::BareSign,
            ),
            (ranges::is_ellipsis(text) || text == "etc", Flaw::Ellipsis),
            (is_jumble(text), Flaw::Jumble),
            (text == "\\" && items.len() > 1, Flaw::BareSign),
            // Some courses join symbols by a dot, and part alternatives by a plus.
            (
                (text == "." || (text == "+" && self.draft.operators == Operators::Brackets))
                    && self.draft.evidence.quotes_any_word()
                    && (1..items.len() - 1).contains(&at),
                Flaw::BareSign,
            ),
        ];
        found.into_iter().find(|own| own.0).map(|own| own.1)
    }
}

/// Several signs that no language has as one operator.
fn is_jumble(text: &str) -> bool {
    let operator = text.strip_suffix('=').filter(|own| own.len() > 1).unwrap_or(text);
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
    let is = |item: &Item, signs: &[&str]| matches!(item.atom(), Some(Atom::Bare(own)) if signs.contains(&own.as_str()));
    matches!(rest, [first, second, more @ ..] if is(first, &[",", "=", ":=", "&&", "||"])
        && !is(second, &[close])
        && more.iter().take(8).any(|item| is(item, &[close])))
}
