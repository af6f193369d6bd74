//! Names in ASCII for tokens and procedures, as words between underscores. No two are the same in any
//! case style, and none can be a keyword: a procedure's starts with `parse`.

use rustc_hash::FxHashSet;

use crate::grammar::{TerminalId, TerminalKind};
use crate::machine::Language;

#[rustfmt::skip]
const SIGNS: &[(&str, &str)] = &[
    (":=", "assign"), ("->", "arrow"), ("=>", "fat_arrow"), ("!=", "not_equal"), ("<>", "not_equal"), ("<=", "less_equal"),
    (">=", "greater_equal"), ("...", "ellipsis"), ("(", "left_paren"), (")", "right_paren"), ("[", "left_bracket"),
    ("]", "right_bracket"), ("{", "left_brace"), ("}", "right_brace"), ("+", "plus"), ("-", "minus"), ("*", "star"),
    ("/", "slash"), ("\\", "backslash"), ("%", "percent"), ("=", "equal"), ("<", "less"), (">", "greater"), ("!", "bang"),
    ("?", "question"), (",", "comma"), (".", "dot"), (":", "colon"), (";", "semicolon"), ("&", "ampersand"), ("|", "bar"),
    ("^", "caret"), ("~", "tilde"), ("@", "at"), ("#", "hash"), ("$", "dollar"), ("_", "underscore"), ("\"", "quote"),
    ("'", "apostrophe"), ("`", "backtick"), (" ", "space"), ("\t", "tab"), ("\n", "newline"), ("\r", "return"),
];

/// The kinds that every parser has, and the one keyword that starts with a capital.
const RESERVED: [&str; 5] = ["end_of_input", "invalid", "skipped", "partial", "self"];
const MOST_WORDS: usize = 6;

pub(super) struct Names {
    pub terminals: Vec<String>,
    taken: FxHashSet<String>,
}

/// The words of a name, in any style.
pub(super) fn words(name: &str) -> Vec<String> {
    let (mut text, mut before) = (String::new(), ' ');
    for character in deunicode::deunicode_with_tofu(name, " ").chars() {
        text.extend((before.is_ascii_lowercase() && character.is_ascii_uppercase()).then_some(' '));
        text.push(if character.is_ascii_alphanumeric() {
            character.to_ascii_lowercase()
        } else {
            ' '
        });
        before = character;
    }
    text.split_whitespace().take(MOST_WORDS).map(String::from).collect()
}

fn spelled(mut text: &str) -> Vec<String> {
    let mut names = Vec::new();
    while let Some(first) = text.chars().next().filter(|_| names.len() < MOST_WORDS) {
        let sign = SIGNS.iter().find(|&&(sign_text, _)| text.starts_with(sign_text));
        let code = || words(&first.to_string()).pop().unwrap_or(format!("u{:x}", u32::from(first)));
        names.push(sign.map_or_else(code, |&(_, sign_name)| sign_name.into()));
        text = &text[sign.map_or(first.len_utf8(), |&(sign_text, _)| sign_text.len())..];
    }
    names
}

pub(super) fn camel(name: &str) -> String {
    let capital = |word: &str| {
        word.chars()
            .enumerate()
            .map(|(at, c)| if at == 0 { c.to_ascii_uppercase() } else { c })
            .collect::<String>()
    };
    name.split('_').map(capital).collect()
}

impl Names {
    pub fn new(language: &Language) -> Self {
        let grammar = &language.grammar;
        let mut names =
            Self { terminals: Vec::new(), taken: RESERVED.map(camel).into_iter().collect() };
        for terminal in grammar.terminal_ids() {
            let name = if terminal == grammar.end() {
                RESERVED[0].into()
            } else {
                names.fresh(&stem(language, terminal))
            };
            names.terminals.push(name);
        }
        names
    }

    /// `stem`, with a number if that is taken.
    pub fn fresh(&mut self, stem: &str) -> String {
        let numbered = (2..).map(|number| format!("{stem}_{number}"));
        [stem.into()]
            .into_iter()
            .chain(numbered)
            .find(|name| self.taken.insert(camel(name)))
            .unwrap_or_default()
    }
}

fn stem(language: &Language, terminal: TerminalId) -> String {
    let declared = &language.grammar.terminals[terminal];
    let stem = match words(&declared.name) {
        _ if declared.kind == TerminalKind::Inline
            && declared.name.contains("0-9")
            && declared.name.len() < 6 =>
        {
            "digit".into()
        }
        parts if declared.kind == TerminalKind::Inline => {
            [vec!["pattern".into()], parts].concat().join("_")
        }
        parts if parts.is_empty() => spelled(&declared.name).join("_"),
        parts => parts.join("_"),
    };
    match stem.chars().next() {
        Some('0'..='9') => format!("number_{stem}"),
        Some(_) if stem.len() == 1 => format!("letter_{stem}"),
        Some(_) if RESERVED.contains(&stem.as_str()) => format!("{stem}_word"),
        Some(_) => stem,
        None => "token".into(),
    }
}
