//! What an action in OCaml does, as far as the names in it show: its tokens, the rules that it calls, and whether it raises.

use rustc_hash::FxHashMap;

use crate::notation::cursor::{Cursor, is_wordy};
use crate::notation::scanners::code::words::Word;
use crate::notation::scanners::model::Terminals;
use crate::source::Span;

/// How deep the functions at the head of the file are followed.
const DEPTH: usize = 3;
const RAISING: [&str; 6] = ["raise", "raise_notrace", "failwith", "invalid_arg", "exit", "assert"];

#[derive(Default)]
pub(super) struct Deeds {
    /// The tokens that it names, in order, but for those in a table of keywords.
    pub tokens: Vec<String>,
    /// The indices of the rules that it calls, in order.
    pub calls: Vec<usize>,
    pub raises: bool,
    pub branches: bool,
    pub looks_up: bool,
    pub folds_case: bool,
    /// It counts a depth up, or down.
    pub deepens: bool,
    pub rises: bool,
    pub makes_list: bool,
    pub keywords: Vec<(String, String)>,
}

pub(super) struct Scope<'a> {
    file: Cursor<'a>,
    terminals: &'a Terminals,
    rules: Vec<&'a str>,
    /// The body of each `let` that starts a line in the file's head.
    defined: FxHashMap<&'a str, Vec<Word<'a>>>,
    table: Vec<(String, String)>,
}

/// The words of `part`, each with its column.
fn words(mut cursor: Cursor<'_>) -> Vec<(Word<'_>, usize)> {
    let mut words = Vec::new();
    while let (Ok(()), Some(first)) = (cursor.skip_ocaml_space(), cursor.peek()) {
        let start = cursor.at;
        let before = cursor
            .slice(Span::new(0, start))
            .bytes()
            .rev()
            .take(64)
            .take_while(|&byte| byte != b'\n')
            .count();
        cursor.skip_ocaml_piece();
        let text = cursor.slice(Span::new(start, cursor.at));
        let word = match first {
            '"' | '\'' if text.len() > 1 => {
                Word::Quoted(first, text[1..].trim_end_matches(first).into())
            }
            _ if is_wordy(first) => Word::Name(text),
            _ => Word::Sign(first),
        };
        words.push((word, before));
    }
    words
}

impl<'a> Scope<'a> {
    pub fn new(
        file: Cursor<'a>,
        header: Span,
        rules: Vec<&'a str>,
        terminals: &'a Terminals,
    ) -> Self {
        let head = words(file.within(header));
        let lets = || head.iter().enumerate().filter(|(_, word)| word.0 == Word::Name("let"));
        let margin = lets().map(|(_, word)| word.1).take(2).max().unwrap_or(0).min(4);
        let starts: Vec<_> = lets()
            .filter(|(_, word)| word.1 <= margin)
            .map(|(at, _)| at)
            .chain([head.len()])
            .collect();
        let head: Vec<Word> = head.into_iter().map(|word| word.0).collect();
        let definition = |ends: &[usize]| {
            let words = &head[ends[0] + 1..ends[1]];
            Some((
                words.iter().filter_map(Word::name).find(|name| *name != "rec")?,
                words.get(1..)?.to_vec(),
            ))
        };
        let mut scope = Self {
            file,
            terminals,
            rules,
            defined: starts.windows(2).filter_map(definition).collect(),
            table: Vec::new(),
        };
        scope.table = (0..head.len()).filter_map(|at| scope.keyword(&head, at)).flatten().collect();
        scope
    }

    fn token(&self, code: &[Word], at: usize) -> Option<String> {
        let name =
            code[at].name().filter(|_| !code.get(at + 1).is_some_and(|next| next.is('.')))?;
        let is_shouted = name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase);
        (self.terminals.names.contains(name) || (self.terminals.are_open && is_shouted))
            .then(|| name.into())
    }

    /// If the token at `at` comes right after texts, as in `"if", IF` or `"true" | "yes" -> TRUE`: each with the token.
    fn keyword(&self, code: &[Word], at: usize) -> Option<Vec<(String, String)>> {
        let token = self.token(code, at)?;
        let is_between = |word: &&Word| {
            matches!(
                word,
                Word::Sign(',' | '-' | '>' | '.' | '(') | Word::Name("then" | "fun" | "_" | "Some")
            ) || word.name().is_some_and(|name| {
                name.starts_with(char::is_uppercase) && !self.terminals.names.contains(name)
            })
        };
        let texts = code[..at]
            .iter()
            .rev()
            .take(40)
            .skip_while(is_between)
            .take_while(|word| word.text().is_some() || word.is('|'));
        Some(
            texts
                .filter_map(Word::text)
                .map(|text| (text.into(), token.clone()))
                .collect::<Vec<_>>(),
        )
        .filter(|pairs| !pairs.is_empty())
    }

    pub fn deeds(&self, action: Span) -> Deeds {
        let (code, mut deeds): (Vec<_>, _) = (
            words(self.file.within(action)).into_iter().map(|word| word.0).collect(),
            Deeds::default(),
        );
        deeds.makes_list = code.first().is_some_and(|first| first.is('['))
            || code.windows(2).any(|pair| pair[0].is(':') && pair[1].is(':'));
        self.note(&code, &mut Vec::new(), &mut deeds);
        if deeds.looks_up {
            deeds.keywords.extend(self.table.iter().cloned());
        }
        deeds
    }

    /// `open` are the functions that are being followed.
    fn note(&self, code: &[Word<'a>], open: &mut Vec<&'a str>, deeds: &mut Deeds) {
        let is_matched =
            code.iter().any(|word| matches!(word, Word::Name("match" | "function" | "if")));
        for (at, word) in code.iter().enumerate() {
            let by_one = |sign| {
                word.is(sign) && code.get(at + 1) == Some(&Word::Name("1")) && open.is_empty()
            };
            deeds.deepens |=
                by_one('+') || (open.is_empty() && matches!(word, Word::Name("incr" | "succ")));
            deeds.rises |=
                by_one('-') || (open.is_empty() && matches!(word, Word::Name("decr" | "pred")));
            let Some(name) = word.name() else { continue };
            let is_member = code[..at].last().is_some_and(|before| before.is('.'));
            match (
                self.keyword(code, at).filter(|_| is_matched || !open.is_empty()),
                self.token(code, at),
            ) {
                (Some(pairs), _) => {
                    deeds.keywords.extend(pairs);
                    deeds.looks_up = true;
                }
                (_, Some(token)) if !deeds.tokens.contains(&token) => deeds.tokens.push(token),
                _ if ["if", "match", "try", "function"].contains(&name) => deeds.branches = true,
                _ if RAISING.contains(&name) => deeds.raises = true,
                _ if is_member && (name.starts_with("find") || name.starts_with("assoc")) => {
                    deeds.looks_up = true
                }
                _ if name.starts_with("lowercase") || name.starts_with("uppercase") => {
                    deeds.folds_case = true
                }
                _ if is_member || open.contains(&name) => {}
                _ if open.is_empty()
                    && self.rules.contains(&name)
                    && code[at..]
                        .iter()
                        .take_while(|word| !word.is(';') && !word.is('='))
                        .any(|word| word.name() == Some("lexbuf")) =>
                {
                    deeds.calls.extend(self.rules.iter().position(|rule| *rule == name))
                }
                _ => {
                    if let Some(body) = self.defined.get(name).filter(|_| open.len() < DEPTH) {
                        open.push(name);
                        self.note(body, open, deeds);
                        open.pop();
                    }
                }
            }
        }
    }
}
