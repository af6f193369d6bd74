//! How a language writes each part of a procedure. In every pattern, `%` stands for what goes there.

use super::{Printer, Tables};

pub(super) struct Dialect {
    /// The file around the procedures, with the runtime.
    pub template: &'static str,
    pub comment: &'static str,
    /// Whether the file must be in ASCII.
    pub ascii: bool,
    /// Writes a string literal.
    pub string: fn(&str) -> String,
    /// Puts the name of a kind of token in the language's case style.
    pub kind: fn(&str) -> String,
    /// Puts the name of a function in the language's case style.
    pub function: fn(&str) -> String,
    /// What stands between an enum and its member.
    pub path: &'static str,
    pub spread: Spread,
    /// Writes a set of kinds as one argument.
    pub list: fn(&[String]) -> String,
    pub named_set: Brackets,
    pub after: AfterArgument,
    pub node_parameter: ByMutability,
    pub after_parameter: &'static str,
    /// The first line of a procedure, with its name and its parameters.
    pub head: &'static str,
    /// The last statement of a procedure.
    pub tail: &'static str,
    /// A call of the runtime, with the name and the arguments.
    pub call: &'static str,
    /// A call that may fail.
    pub fallible: &'static str,
    /// What ends a statement.
    pub end: &'static str,
    /// What comes before `node` where it is declared.
    pub declare: ByMutability,
    pub open: &'static str,
    pub add_token: &'static str,
    pub add_node: &'static str,
    pub mark: &'static str,
    pub fail: &'static str,
    pub and: &'static str,
    pub or: &'static str,
    pub blocks: Blocks,
    /// The line that closes a block, if the language has one.
    pub close: Option<&'static str>,
    /// The statement that an empty block needs, if it needs one.
    pub empty: Option<&'static str>,
    /// Whether a condition over several lines needs brackets.
    pub brackets_long: bool,
    /// Writes the table for the hole of this name in the template.
    pub data: fn(&Printer, &Tables, &str) -> Vec<String>,
}

/// A set as the arguments of `at`.
pub(super) struct Spread {
    pub members: &'static str,
    pub named: &'static str,
}

/// What comes before and after the members of a set that is declared.
pub(super) struct Brackets {
    pub open: &'static str,
    pub close: &'static str,
}

/// The argument that tells a procedure which tokens can come after it.
pub(super) struct AfterArgument {
    /// A set of tokens.
    pub set: &'static str,
    /// A set of tokens, and then whatever can come after the caller.
    pub set_and_callers: &'static str,
    /// Only what can come after the caller.
    pub callers: &'static str,
}

/// Two spellings: for a node that the procedure changes later, and for one that it does not.
pub(super) struct ByMutability {
    pub mutable: &'static str,
    pub constant: &'static str,
}

impl ByMutability {
    pub const fn both(text: &'static str) -> Self {
        Self { mutable: text, constant: text }
    }

    pub fn pick(&self, is_constant: bool) -> &'static str {
        if is_constant { self.constant } else { self.mutable }
    }
}

/// The lines that open a block.
pub(super) struct Blocks {
    pub if_: &'static str,
    pub else_if: &'static str,
    pub else_: &'static str,
    pub while_: &'static str,
    pub forever: &'static str,
}
