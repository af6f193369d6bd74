//! The keywords of a rule that matches any word, and then looks the word up.
//!
//! Where the table is in the scanner's file, its words are the keywords. Otherwise they are the grammar's tokens that no
//! rule returns, each spelled as its name is: `KW_SELECT` is `select`.

use regex_automata::nfa::thompson::pikevm::PikeVM;

use super::model::{Action, Outcome, Rule, Terminals};
use crate::grammar::Pattern;
use crate::notation::syntax::{Declaration, Gives};

/// The parts of a name that only say that it is a token's.
const AFFIXES: [&str; 14] = [
    "t", "k", "p", "tk", "kw", "tok", "key", "sym", "rw", "pr", "res", "token", "keyword",
    "reserved",
];
/// The names, or their last parts, of a token for any other word.
const WORDS: [&str; 10] = [
    "id",
    "ident",
    "identifier",
    "iden",
    "name",
    "var",
    "variable",
    "word",
    "symbol",
    "identificador",
];
/// Those of a token that another rule, whose action is not known either, is more likely to return.
const VALUES: [&str; 9] =
    ["num", "number", "integer", "const", "constant", "literal", "string", "op", "char"];

pub(super) struct Keywords<'a> {
    terminals: &'a Terminals,
    /// The tokens that the grammar uses and no rule is seen to return.
    unreturned: Vec<&'a str>,
    /// How many rules return only what is not known.
    unknown_rules: usize,
}

/// A rule's keywords, and its outcomes for any other text.
#[derive(Default)]
pub(super) struct Lookup {
    /// Each word with its token.
    words: Vec<(String, String)>,
    /// Whether the words match in any case. `None` if that can't be seen.
    folds_case: Option<bool>,
    pub others: Vec<Outcome>,
    pub doubt: Option<&'static str>,
}

impl<'a> Keywords<'a> {
    pub fn new(rules: &[Rule], terminals: &'a Terminals) -> Self {
        let unreturned = terminals.unreturned(rules);
        let is_unknown = |rule: &&Rule| matches!(rule.action.outcomes[..], [(Outcome::Unknown, _)]);
        Self { terminals, unreturned, unknown_rules: rules.iter().filter(is_unknown).count() }
    }

    pub fn of(&self, pattern: &Pattern, action: &Action) -> Lookup {
        let others: Vec<Outcome> = action.outcomes.iter().map(|it| it.0.clone()).collect();
        let is_unknown = action.has(&Outcome::Unknown);
        let matcher = (is_unknown || others.len() > 1)
            .then(|| PikeVM::new(&format!("^(?:{})$", pattern.regex())).ok());
        let Some(matcher) = matcher.flatten() else {
            return Lookup { others, ..Lookup::default() };
        };
        let mut cache = matcher.create_cache();
        let mut fits = |word: &str, is_folded: bool| {
            let cases = [word.to_string(), word.to_lowercase(), word.to_uppercase()];
            cases
                .iter()
                .take(if is_folded { 3 } else { 1 })
                .any(|word| matcher.is_match(&mut cache, word))
        };
        let mut lookup =
            Lookup { others, folds_case: Some(action.folds_case), ..Lookup::default() };
        for (word, token) in &action.keywords {
            let is_new = lookup.words.iter().all(|known| known.0 != *word);
            if is_new
                && fits(word, action.folds_case)
                && (is_unknown || action.has(&Outcome::Token(token.clone())))
            {
                lookup.words.push((word.clone(), token.clone()));
            }
        }
        let is_word = |name: &&&str| WORDS.contains(&last_part(name).as_str());
        let has_other = lookup.others.iter().any(|it| matches!(it, Outcome::Token(_)));
        let word = self
            .unreturned
            .iter()
            .filter(|name| lookup.words.iter().all(|known| known.1 != ***name))
            .find(is_word);
        let word = word
            .filter(|_| !has_other && is_unknown && (fits("ab", true) || !lookup.words.is_empty()));
        if lookup.words.is_empty() && is_unknown && (has_other || word.is_some()) {
            lookup.folds_case = action.folds_case.then_some(true);
            for name in
                self.unreturned.iter().filter(|&name| Some(name) != word && !self.is_value(name))
            {
                lookup.words.extend(
                    self.spellings(name)
                        .into_iter()
                        .filter(|it| fits(it, true))
                        .map(|it| (it, name.to_string())),
                );
            }
            lookup.doubt = (!lookup.words.is_empty() || word.is_some())
                .then_some("it looks its text up in a table that is not in this file, so each keyword is taken to be spelled as its token's name");
        }
        if !lookup.words.is_empty() || word.is_some() {
            let last = lookup.others.iter().rfind(|it| matches!(it, Outcome::Token(_))).cloned();
            let is_keyword = |it: &Outcome| {
                lookup
                    .words
                    .iter()
                    .any(|known| matches!(it, Outcome::Token(name) if *name == known.1))
            };
            lookup.others.retain(|it| *it != Outcome::Unknown && !is_keyword(it));
            lookup.others.extend(word.map(|name| Outcome::Token(name.to_string())));
            // With no outcome for other words, they are errors if the action has any, and else the last token.
            let fallback =
                if action.has(&Outcome::Error) { None } else { last.or(Some(Outcome::Unknown)) };
            lookup.others.extend(fallback.filter(|_| lookup.others.is_empty()));
        }
        lookup
    }

    fn is_value(&self, name: &str) -> bool {
        self.unknown_rules > 1 && VALUES.contains(&last_part(name).as_str())
    }

    /// The words that a token may be spelled as, in small letters.
    fn spellings(&self, name: &str) -> Vec<String> {
        if let Some((_, alias)) = self.terminals.aliases.iter().find(|alias| alias.0 == name) {
            return vec![alias.to_lowercase()];
        }
        let whole = name.to_lowercase();
        let bare = whole
            .split_once('_')
            .filter(|it| AFFIXES.contains(&it.0))
            .map_or(&whole[..], |it| it.1);
        let bare = bare
            .rsplit_once('_')
            .filter(|it| AFFIXES.contains(&it.1))
            .map_or(bare, |it| it.0)
            .trim_matches('_');
        let is_taken = bare != whole
            && self.terminals.names.contains(&bare.to_uppercase())
            && self.unreturned.contains(&bare.to_uppercase().as_str());
        vec![if is_taken { whole.clone() } else { bare.into() }]
    }
}

fn last_part(name: &str) -> String {
    name.rsplit('_')
        .find(|part| !AFFIXES.contains(&part.to_lowercase().as_str()))
        .unwrap_or(name)
        .to_lowercase()
}

impl Lookup {
    /// The definitions of the keywords, which go before that of their rule. `others` are the kinds of any other word.
    pub fn declarations(
        &self,
        base: &Declaration,
        others: &[Gives],
        takes_first: bool,
    ) -> Vec<Declaration> {
        let mut all = Vec::new();
        for (word, token) in &self.words {
            let mut keyword = Declaration { gives: Gives::Token(token.clone()), ..base.clone() };
            keyword.provisos.is_keyword = takes_first;
            let exact = Pattern::Text(word.clone());
            let folded = Pattern::Regex(format!("(?i:{})", exact.regex()));
            all.push(Declaration {
                pattern: if self.folds_case == Some(true) { folded.clone() } else { exact },
                ..keyword.clone()
            });
            // Only the code knows whether `Select` is the keyword too, so there the parser decides.
            all.extend(self.folds_case.is_none().then(|| Declaration {
                pattern: folded,
                other_kinds: others.into(),
                ..keyword
            }));
        }
        all
    }
}
