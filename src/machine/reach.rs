//! How far a decision may look.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::limits;

/// How far the parser looks ahead. In JSON it is a number, or `"any"`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Reach {
    /// The parser looks as far ahead as each decision needs.
    Any,
    #[serde(untagged)]
    Tokens(usize),
}

impl Reach {
    pub const ONE: Self = Self::Tokens(1);

    /// The k of the tables that are shown and checked.
    pub fn tokens(self) -> usize {
        match self {
            Reach::Tokens(k) => k,
            Reach::Any => 1,
        }
    }

    /// Itself, or else what to try.
    pub fn checked(self) -> Result<Self, String> {
        match (1..=limits::LOOKAHEAD).contains(&self.tokens()) {
            true => Ok(self),
            false => Err(format!("k goes from 1 to the limit of {}, or is any", limits::LOOKAHEAD)),
        }
    }
}

impl FromStr for Reach {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.eq_ignore_ascii_case("any") {
            true => Ok(Self::Any),
            false => Self::Tokens(text.parse().unwrap_or(0)).checked(),
        }
    }
}

impl fmt::Display for Reach {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Reach::Tokens(k) => k.fmt(f),
            Reach::Any => f.pad("any"),
        }
    }
}
