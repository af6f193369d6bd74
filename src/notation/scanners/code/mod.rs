//! What an action in C, Java, JavaScript or Python does, as far as that shows without running it.
//!
//! The code of an action goes in, and its outcomes come out. `{ count(); if (is_type(yytext)) return TYPE; return NAME; }` can
//! come to `TYPE` or to `NAME`. No condition is ever worked out: `walk` goes down every branch of the statements, and
//! `value` says which tokens an expression can be. Both follow the macros and functions of the scanner's own file.

mod value;
mod walk;
pub(super) mod words;

use rustc_hash::FxHashMap;

use super::model::{Action, Outcome, Terminals, Tool};
use crate::notation::cursor::is_wordy;
use words::{Word, bracketed, split, words};

/// How deep macros and functions are followed, and the most words that one action may come to.
const DEPTH: usize = 4;
const WORDS: usize = 20_000;

/// A macro or a function.
#[derive(Default)]
pub(super) struct Defined<'a> {
    /// A macro that takes no brackets has none.
    pub parameters: Option<Vec<&'a str>>,
    pub body: Vec<Word<'a>>,
}

impl<'a> Defined<'a> {
    /// The body, with the `arguments` in the place of the parameters.
    fn applied(&self, arguments: &[&[Word<'a>]]) -> Vec<Word<'a>> {
        let parameters = self.parameters.as_deref().unwrap_or_default();
        let argument = |word: &Word| {
            arguments.get(parameters.iter().position(|&name| word.name() == Some(name))?).copied()
        };
        self.body
            .iter()
            .flat_map(|word| argument(word).unwrap_or(std::slice::from_ref(word)))
            .take(WORDS)
            .cloned()
            .collect()
    }
}

/// What the actions of one scanner can refer to.
pub(super) struct Scope<'a> {
    terminals: &'a Terminals,
    tool: Tool,
    macros: FxHashMap<&'a str, Defined<'a>>,
    /// In Java, several functions can have one name.
    pub functions: FxHashMap<&'a str, Vec<Defined<'a>>>,
    /// Each text that stands next to a token in the file's code, as in a table of keywords.
    table: Vec<(String, String)>,
}

impl<'a> Scope<'a> {
    /// `code` is the parts of the scanner's file that are code. Functions may be in `other_code` too.
    pub fn new(
        code: &[&'a str],
        other_code: &'a str,
        terminals: &'a Terminals,
        tool: Tool,
    ) -> Self {
        let (macros, functions, table) = Default::default();
        let mut scope = Self { terminals, tool, macros, functions, table };
        for code in code {
            let all = words(code);
            scope.add_macros(code);
            scope.add_functions(&all);
            let pairs = scope.pairs(&all, false);
            scope.table.extend(pairs);
        }
        scope.add_functions(&words(other_code));
        scope
    }

    fn add_macros(&mut self, code: &'a str) {
        for (at, _) in code
            .match_indices("define")
            .filter(|(at, _)| code[..*at].trim_end_matches(' ').ends_with('#'))
        {
            let rest = code[at + "define".len()..].trim_start_matches([' ', '\t']);
            let end = rest
                .match_indices('\n')
                .find(|(at, _)| !rest[..*at].ends_with('\\'))
                .map_or(rest.len(), |end| end.0);
            let (name, body) =
                rest[..end].split_at(rest.find(|c| !is_wordy(c)).unwrap_or(end).min(end));
            let call = body.strip_prefix('(').and_then(|body| body.split_once(')'));
            let parameters = call.map(|call| call.0.split(',').map(str::trim).collect());
            let body = words(call.map_or(body, |call| call.1));
            // With no grammar, the names that stand for numbers are the tokens.
            if !(self.terminals.names.contains(name) || self.terminals.are_open && body.len() == 1)
            {
                self.macros.insert(name, Defined { parameters, body });
            }
        }
    }

    fn add_functions(&mut self, all: &[Word<'a>]) {
        let mut head = None;
        for at in words::outermost(all) {
            match (&all[at], all.get(at + 1)) {
                (Word::Name(name), Some(Word::Sign('('))) => head = Some((*name, at + 1)),
                (Word::Sign('{'), _) => {
                    let Some((name, opened)) = head.take() else { continue };
                    let inside = |at: usize| bracketed(&all[at..]).map_or(&[][..], |parts| parts.0);
                    let parameter = |words: &[Word<'a>]| {
                        words.iter().rev().find_map(Word::name).filter(|name| *name != "void")
                    };
                    let parameters =
                        split(inside(opened), ',').into_iter().filter_map(parameter).collect();
                    self.functions
                        .entry(name)
                        .or_default()
                        .push(Defined { parameters: Some(parameters), body: inside(at).into() });
                }
                _ => {}
            }
        }
    }

    /// Each text in `code` with the token that comes right after it. If they have to be `compared`, only those
    /// that are compared with something, as in `if (!strcmp(yytext, "do")) return DO`.
    fn pairs(&self, code: &[Word<'a>], compared: bool) -> Vec<(String, String)> {
        let is_comparison = |word: &Word| {
            word.is('=')
                || word.name().is_some_and(|name| {
                    name.contains("cmp") || name.starts_with("equals") || name == "case"
                })
        };
        let pair = |at: usize| {
            let text = code[at]
                .text()
                .filter(|_| self.tool == Tool::Ply || matches!(code[at], Word::Quoted('"', _)))?;
            let is_compared =
                code[at.saturating_sub(6)..at].iter().chain(code.get(at + 2)).any(is_comparison);
            let after = code[at + 1..]
                .iter()
                .take(if compared { 14 } else { 6 })
                .take_while(|word| !word.is(';') && !word.is('}'));
            let after = after
                .take_while(|word| word.text().is_none() || self.token(word).is_some())
                .find_map(|word| self.token(word));
            // A table may have the token first.
            let before = || {
                code[..at]
                    .last_chunk()
                    .filter(|[_, comma]| comma.is(',') && !compared)
                    .and_then(|[word, _]| self.token(word))
            };
            Some((text.to_string(), after.or_else(before)?)).filter(|_| is_compared || !compared)
        };
        (0..code.len()).filter_map(pair).collect()
    }

    /// The grammar's token that `word` is, also with a prefix such as `make_` or `TOK_`.
    fn token(&self, word: &Word) -> Option<String> {
        match word {
            Word::Quoted(_, name) if self.tool == Tool::Ply => self
                .terminals
                .names
                .get(name)
                .cloned()
                .or(self.is_shouted(name).then(|| name.clone())),
            Word::Name(name) if self.tool != Tool::Ply => {
                let tails = name.match_indices('_').map(|(at, _)| &name[at + 1..]).filter(|tail| {
                    !tail.starts_with(char::is_lowercase) || name.starts_with("make_")
                });
                let known = [*name]
                    .into_iter()
                    .chain(tails)
                    .find_map(|tail| self.terminals.names.get(tail));
                known.cloned().or(self.is_shouted(name).then(|| name.to_string()))
            }
            _ => None,
        }
    }

    /// With no grammar to ask: whether `name` is written as tokens are.
    fn is_shouted(&self, name: &str) -> bool {
        self.terminals.are_open && value::is_shouted(name)
    }

    /// `code` with macros replaced by their bodies.
    fn expand(&self, mut code: &[Word<'a>], depth: usize, out: &mut Vec<Word<'a>>) {
        while let Some((word, rest)) = code.split_first() {
            code = rest;
            let known = word
                .name()
                .and_then(|name| self.macros.get(name))
                .filter(|_| depth < DEPTH && out.len() < WORDS);
            match known.map(|known| (known, known.parameters.as_ref().map(|_| bracketed(rest)))) {
                Some((known, None)) => self.expand(&known.body, depth + 1, out),
                Some((known, Some(Some((arguments, after))))) => {
                    self.expand(&known.applied(&split(arguments, ',')), depth + 1, out);
                    code = after;
                }
                _ => out.push(word.clone()),
            }
        }
    }

    /// The body of the function that `code` starts with a call of.
    fn called(&self, code: &[Word<'a>]) -> Option<Vec<Word<'a>>> {
        let (candidates, arguments) = (
            self.functions.get(code.first()?.name()?)?,
            bracketed(&code[1..]).filter(|_| code[1].is('('))?.0,
        );
        let (arguments, mut body) = (split(arguments, ','), Vec::new());
        let fits = |function: &&Defined| {
            function.parameters.as_ref().map(Vec::len) == Some(arguments.len())
        };
        self.expand(
            &candidates.iter().find(fits).or(candidates.first())?.applied(&arguments),
            0,
            &mut body,
        );
        Some(body)
    }

    pub fn action(&self, code: &'a str) -> Action {
        self.action_of(&words(code), None)
    }

    /// In PLY, an action returns the token of its rule's `name` unless it sets another.
    pub fn action_of(&self, code: &[Word<'a>], name: Option<&str>) -> Action {
        let mut all = Vec::new();
        self.expand(code, 0, &mut all);
        let mut action = walk::walk(self, &all, name);
        if action.has(&Outcome::Unknown) {
            action.keywords.extend(self.table.iter().cloned());
        }
        action
    }
}
