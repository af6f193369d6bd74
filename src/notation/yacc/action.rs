//! What a scanner's action does, as far as that shows without running it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::Switch;
use crate::notation::cursor::{Cursor, is_wordy};
use crate::source::Span;

/// How deep macros and functions are followed, and the most words that one action may come to.
const DEPTH: usize = 3;
const WORDS: usize = 2_000;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Returned {
    Token(String),
    Character(String),
    /// The first character that was matched.
    Itself,
    /// The end of input.
    End,
    Unknown,
}

#[derive(Clone, Default)]
pub(super) struct Action {
    /// What the action can return, each once, in order.
    pub returns: Vec<Returned>,
    pub switches: Vec<Switch<String>>,
    pub keeps_text: bool,
    /// The action reads more of the input by itself.
    pub reads: bool,
    /// The action gives back all that was matched.
    pub gives_back: bool,
    /// The action stops the program, or throws.
    pub stops: bool,
    pub has_condition: bool,
    /// The variables that it counts up, and those that it counts down.
    pub raises: Vec<String>,
    pub lowers: Vec<String>,
    /// The variable in which it keeps the start condition that it leaves.
    pub saves: Option<String>,
    /// What else the action does that can't be followed.
    pub doubt: Option<&'static str>,
}

#[derive(Clone, Debug, PartialEq)]
enum Word<'a> {
    Name(&'a str),
    Quoted(char, String),
    Sign(char),
}

fn words(code: &str) -> Vec<Word<'_>> {
    let (mut cursor, mut words) = (Cursor::new(code, Span::new(0, code.len())), Vec::new());
    while let (Ok(()), Some(next)) = (cursor.skip_c_space(), cursor.peek()) {
        let mut text = cursor;
        match next {
            _ if is_wordy(next) => words.push(Word::Name(cursor.take_while(is_wordy))),
            '"' | '\'' => {
                words.extend(text.c_text().ok().map(|text| Word::Quoted(next, text)));
                cursor.at = text.at;
            }
            _ => words.extend(cursor.bump().map(Word::Sign)),
        }
    }
    words
}

/// Whether the name at `at` is changed by one: with `+` for `sign`, as in `++n`, `n++`, `n += 1` or `n = n + 1`.
fn is_counted(words: &[Word], at: usize, sign: char) -> bool {
    let (before, name, after) = (&words[..at], words[at].clone(), &words[at + 1..]);
    let (sign, is, one) = (|| Word::Sign(sign), || Word::Sign('='), || Word::Name("1"));
    let forms: [&[Word]; 3] =
        [&[sign(), sign()], &[sign(), is(), one()], &[is(), name, sign(), one()]];
    before.ends_with(forms[0]) || forms.iter().any(|form| after.starts_with(form))
}

/// What the actions of one scanner can refer to.
pub(super) struct Scope<'a> {
    pub tokens: &'a FxHashSet<&'a str>,
    pub is_script: bool,
    /// The macros and functions of its file, each with its parameters and its body.
    defined: FxHashMap<&'a str, (Vec<Word<'a>>, Vec<Word<'a>>, bool)>,
}

impl<'a> Scope<'a> {
    /// `code` is the parts of the file that are C.
    pub fn new(code: &[&'a str], tokens: &'a FxHashSet<&'a str>, is_script: bool) -> Self {
        let mut defined = FxHashMap::default();
        for code in code {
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
                let (parameters, body) = body
                    .strip_prefix('(')
                    .and_then(|body| body.split_once(')'))
                    .unwrap_or(("", body));
                defined.insert(name, (words(parameters), words(body), true));
            }
            let (all, mut depth, mut name, mut opened) = (words(code), 0_usize, "", 0);
            for (at, word) in all.iter().enumerate() {
                match (word, all.get(at + 1)) {
                    (Word::Name(called), Some(Word::Sign('('))) if depth == 0 => name = called,
                    (Word::Sign('{'), _) => {
                        (opened, depth) = (if depth == 0 { at } else { opened }, depth + 1)
                    }
                    (Word::Sign('}'), _) if depth > 0 => {
                        depth -= 1;
                        if depth == 0 {
                            defined.entry(std::mem::take(&mut name)).or_insert((
                                Vec::new(),
                                all[opened..at].to_vec(),
                                false,
                            ));
                        }
                    }
                    _ => {}
                }
            }
        }
        Self { tokens, is_script, defined }
    }

    /// `code` with macros replaced by their bodies. A function's body is put in for its call, with
    /// its `return`s only if the call's value is returned.
    fn expand(&self, code: &[Word<'a>], depth: usize, out: &mut Vec<Word<'a>>) {
        for (at, word) in code.iter().enumerate() {
            let known = match word {
                Word::Name(name)
                    if depth < DEPTH && out.len() < WORDS && !self.tokens.contains(name) =>
                {
                    self.defined.get(name)
                }
                _ => None,
            };
            let Some((parameters, body, is_macro)) = known else {
                out.push(word.clone());
                continue;
            };
            let arguments: Vec<_> = code[at + 1..]
                .iter()
                .skip(1)
                .take_while(|word| **word != Word::Sign(')'))
                .cloned()
                .collect();
            let arguments: Vec<_> = arguments.split(|word| *word == Word::Sign(',')).collect();
            let is_returned = out.iter().rev().find(|word| **word != Word::Sign('('))
                == Some(&Word::Name("return"));
            let has_token = arguments.concat().iter().any(|word| {
                matches!(word, Word::Name(name) if self.token(name).is_some())
                    || matches!(word, Word::Quoted('\'', _))
            });
            let body = body.iter().flat_map(|word| {
                match parameters
                    .iter()
                    .position(|parameter| parameter == word && *parameter != Word::Sign(','))
                {
                    Some(at) => {
                        arguments.get(at / 2).map_or(Vec::new(), |argument| argument.to_vec())
                    }
                    None if *word == Word::Name("return") && !is_macro && !is_returned => {
                        Vec::new()
                    }
                    None => vec![word.clone()],
                }
            });
            match (is_macro, is_returned) {
                (false, true) if has_token => continue,
                (false, true) => out.truncate(
                    out.iter().rposition(|word| *word == Word::Name("return")).unwrap_or(0),
                ),
                _ => {}
            }
            self.expand(&body.collect::<Vec<_>>(), depth + 1, out);
            out.extend((!is_macro).then_some(Word::Sign(';')));
        }
    }

    /// The grammar's token that `name` is, also with a prefix such as `make_` or `TOK_`.
    fn token(&self, name: &'a str) -> Option<&'a str> {
        let tails = name.match_indices('_').map(|(at, _)| &name[at + 1..]);
        [name].into_iter().chain(tails).find(|tail| self.tokens.contains(tail))
    }

    fn returned(&self, value: &[Word<'a>]) -> Returned {
        let known = value.iter().rev().filter_map(|word| match word {
            Word::Name(name) => self.token(name).map(|token| Returned::Token(token.into())),
            Word::Quoted(_, name) if self.is_script => Some(Returned::Token(name.clone())),
            Word::Quoted('\'', text) => Some(Returned::Character(text.clone())),
            _ => None,
        });
        let mut names = value
            .iter()
            .filter_map(|word| if let Word::Name(name) = word { Some(*name) } else { None });
        let names: Vec<_> = names
            .by_ref()
            .filter(|name| !["int", "char", "unsigned", "static_cast"].contains(name))
            .collect();
        let is_shouted = |name: &str| {
            name.starts_with(char::is_alphabetic) && !name.contains(char::is_lowercase)
        };
        { known }.next().unwrap_or(match names[..] {
            [] | ["0" | "EOF" | "YYEOF"] => Returned::End,
            ["yytext" | "YYText"] | ["yytext" | "YYText", "0"] => Returned::Itself,
            [.., last] if is_shouted(last) || last == "YYerror" => Returned::Token(last.into()),
            _ => Returned::Unknown,
        })
    }

    pub fn action(&self, code: &'a str) -> Action {
        let (mut action, mut all) = (Action::default(), Vec::new());
        self.expand(&words(code), 0, &mut all);
        let has_return = all.contains(&Word::Name("return"));
        for (at, word) in all.iter().enumerate() {
            let Word::Name(name) = word else { continue };
            let rest =
                all[at + 1..].split(|word| *word == Word::Sign(';')).next().unwrap_or_default();
            let mode = || {
                rest.iter().find_map(|word| match word {
                    Word::Name("0") => Some("INITIAL".into()),
                    Word::Name(mode) => Some(mode.to_string()),
                    Word::Quoted(_, mode) => Some(mode.clone()),
                    Word::Sign(_) => None,
                })
            };
            for (sign, counted) in [('+', &mut action.raises), ('-', &mut action.lowers)] {
                counted.extend(is_counted(&all, at, sign).then(|| name.to_string()));
            }
            if matches!(rest, [Word::Sign('='), Word::Name("YY_START" | "YYSTATE")]) {
                action.saves = Some(name.to_string());
            }
            match *name {
                "return" => action.add(self.returned(rest)),
                "BEGIN" => action.switches.extend(mode().map(Switch::To)),
                "yy_push_state" | "pushState" | "begin" => action.switches.extend(
                    mode().filter(|_| *name != "begin" || self.is_script).map(Switch::Push),
                ),
                "yy_pop_state" | "popState" => action.switches.push(Switch::Pop),
                "yyterminate" => action.add(Returned::End),
                "throw" => action.stops = true,
                "exit" | "_exit" | "_Exit" | "abort" | "YY_FATAL_ERROR" => {
                    action.stops |= rest.first() == Some(&Word::Sign('('))
                }
                "yymore" => action.keeps_text = true,
                "input" | "yyinput" => action.reads |= rest.first() == Some(&Word::Sign('(')),
                "yyless"
                    if rest.get(1) == Some(&Word::Name("0"))
                        && action.switches == [Switch::Pop] =>
                {
                    action.gives_back = true
                }
                "yyless" | "unput" | "REJECT" => {
                    action.doubt = Some("it gives text back, which is passed over")
                }
                // A macro from a header, such as `TOKEN(IF)`.
                _ if !has_return
                    && !name.contains(char::is_lowercase)
                    && rest.first() == Some(&Word::Sign('(')) =>
                {
                    let returned = self.returned(rest);
                    if matches!(&returned, Returned::Token(token) if self.tokens.contains(token.as_str()))
                        || matches!(returned, Returned::Character(_))
                    {
                        action.add(returned);
                    }
                }
                _ => {}
            }
        }
        action.has_condition = ["if", "switch"].iter().any(|word| all.contains(&Word::Name(word)));
        action
    }
}

impl Action {
    /// Whether it always ends the input, so that the parser never sees what follows.
    pub fn ends_the_input(&self) -> bool {
        self.returns == [Returned::End] && !self.has_condition && !self.stops
    }

    fn add(&mut self, returned: Returned) {
        self.returns.retain(|known| *known != returned);
        self.returns.push(returned);
    }
}
