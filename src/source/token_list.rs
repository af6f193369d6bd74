//! The tokens that the user's own lexer found in a text. Recordings store a list as it is, so its fields are kept for good.

use serde::{Deserialize, Serialize};

use super::Span;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct TokenList {
    /// The name of the file that they were read from.
    pub file: String,
    /// Each name that the file has, as it is printed there.
    pub names: Vec<String>,
    pub tokens: Vec<ListedToken>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "[usize; 4]", into = "[usize; 4]")]
pub(crate) struct ListedToken {
    /// An index into the list's names.
    pub name: usize,
    /// Where the token stands in the text.
    pub start: usize,
    pub end: usize,
    /// Its line in the token file.
    pub line: usize,
}

impl From<[usize; 4]> for ListedToken {
    fn from([name, start, end, line]: [usize; 4]) -> Self {
        Self { name, start, end, line }
    }
}

impl From<ListedToken> for [usize; 4] {
    fn from(ListedToken { name, start, end, line }: ListedToken) -> Self {
        [name, start, end, line]
    }
}

impl ListedToken {
    pub fn span(self) -> Span {
        Span::new(self.start, self.end)
    }
}

impl TokenList {
    /// Whether each token has a name and a place in `text`, after the token before it. A recording may hold anything.
    pub fn fits(&self, text: &str) -> bool {
        let is_sound = |token: &ListedToken| {
            token.name < self.names.len() && text.get(token.span().range()).is_some()
        };
        self.tokens.iter().all(is_sound)
            && self.tokens.is_sorted_by(|one, next| one.end <= next.start)
    }
}
