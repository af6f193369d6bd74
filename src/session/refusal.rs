//! Why a command was not carried out. Nothing has changed.

use crate::machine::Mode;
use crate::source::visible;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("this step is at no conflict; :break conflict and c find one")]
    NoConflictHere,
    #[error("there is no error to recover from at this step; e goes to the next")]
    NoErrorHere,
    #[error("production {0} is not in this cell")]
    NotInCell(usize),
    #[error("mode 7, yacc, needs a bottom-up parser; U switches to one")]
    OnlyBottomUp,
    #[error("this input has no other tree")]
    NoOtherTree,
    #[error("there is no terminal {}", visible::cited(.0))]
    NoTerminal(String),
    #[error(
        "the tokens come from a file, so only your lexer can say what those of another input are; run it again, and the file is reloaded"
    )]
    ListedInput,
    #[error("that breakpoint is not set; B lists those that are")]
    NotSet,
    #[error("the stack is not that deep")]
    TooDeep,
    #[error("{} is a mode of the {}", .0.name(), match .0 {
        Mode::Lexer(_) => "lexer, and this error is the parser's; choose 3, 4, 5 or 6",
        Mode::Parser(_) => "parser, and this error is the lexer's; choose 1 or 2",
    })]
    OtherStage(Mode),
    /// What is wrong with a breakpoint or a lookahead as it was typed.
    #[error("{0}")]
    Argument(String),
    /// What is wrong with a grammar, and where.
    #[error("{0}")]
    Grammar(String),
}
