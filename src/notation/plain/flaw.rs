//! What can be held against a draft, and how much each counts.

use super::reading::Annotation;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Flaw {
    StrayLine,
    StrayRule,
    /// A rule has an arrow that is seldom anything else, and the reading has one that often is.
    StrongerArrow,
    /// A rule has another arrow than the reading.
    OtherArrow,
    /// A left side with no arrow has the right side glued to it.
    GluedHead,
    Unparsed,
    Unused,
    Unproductive,
    /// A second empty production of a rule, one that is just that rule, or the same on both sides of a bar.
    Idle,
    /// A production that is there already.
    Repeated,
    NoChoice,
    /// A rule ends in a `;` or `.` that is taken for a terminal.
    Terminated,
    /// The same, where the rest of the file shows that it is none.
    LikeEnd,
    Unterminated,
    /// The last line of such a rule starts with a symbol at the margin.
    RunsOn,
    /// Lines under a left side that stands alone are run together.
    ListJoined,
    WrapListed,
    RemarkKept,
    /// The same, with less to show for it.
    LikeRemark,
    SymbolsDropped,
    RunTogether,
    Unbalanced,
    GluedPostfix,
    BareAmongQuoted,
    /// Parentheses around no choice.
    NeedlessGroup,
    /// Parentheses around one symbol among others.
    LoneGroup,
    /// Parentheses that are terminals, right after one that opens a group.
    LikeGroup,
    /// The first of a group's many alternatives is empty, and not written out.
    GroupLedByBar,
    LikeEpsilon,
    /// A word that may be ε in a language that we lack.
    EndsLists,
    LikeAction,
    /// The same, of the only name that looks so.
    LoneAction,
    LikeArrow,
    Annotated(Annotation),
    LikeLabel,
    /// A rule of many alternatives starts with an empty one that is not written out.
    LeadingBar,
    /// Nothing stands beside a bar, where other rules write ε out.
    UnwrittenEpsilon,
    /// A terminal that a list of them above the rules does not have.
    Unlisted,
    /// A rule starts with itself under `*` or `+`.
    SelfRepeated,
    /// A rule's name between the terminals `<` and `>`.
    Misangled,
    /// A bare one, where the others are in angle brackets.
    Unangled,
    /// A name in angle brackets that is a rule's but for its case or accents.
    Misspelled,
    /// A text in quotes that has a rule in it.
    QuotedRule,
    /// An `r` before quotes, or a pattern within them.
    LikePattern,
    /// A rule's name without its angle brackets, in a file that quotes its words.
    LikeRule,
    /// The same in any file, unless the word is a keyword.
    LikeUse,
    /// Such as `0num`, or `TF` where `T` and `F` are rules.
    GluedRule,
    /// In a file that quotes its signs.
    BareSign,
    /// A rule with alternatives comes again with more, after other rules.
    Redefined,
    /// A line goes on with the alternative before it, with nothing to show that.
    Wrapped,
    /// A line that stands apart from a rule is read as more of it.
    Swallowed,
    /// A word that is rules run together, where not all rules are capitals.
    Run,
    /// Several words in a row that the file has nowhere else, though it quotes its keywords.
    LikeProse,
    /// A `?` that ends an alternative after a rule, with a space before it.
    LoosePostfix,
    /// Square brackets around a separator and a rule, as in `[ : type ]`.
    LikeOption,
    /// The same around a rule such as `else_clause`.
    LikeOptionalPart,
    /// Brackets that start with a comma or an operator, as `[ = value ]` does.
    LikeOperand,
    /// A `||` in a file where no rule has a choice.
    LikeBar,
    /// One in a language that has no `&&`.
    LoneOr,
    /// A rule has no right side, as one may that is only there to name a token.
    Hollow,
    /// A number under a repetition, as in `digit{1,99}`.
    LikeCount,
    /// One of many terminals that are the same word with a number.
    Numbered,
    /// Such as `\0` in quotes, which is an escape to C and two characters here.
    LikeEscape,
    /// Such as `e1` and `e2`, where `e` is a rule.
    Subscripted,
    /// A `...` that is no part of a range.
    Ellipsis,
    /// Signs in a row that are no usual operator.
    Jumble,
    /// A `+` that repeats, though it has spaces around it and the others have none.
    LikeInfix,
    /// Braces that repeat with no sign after them, though others have one.
    UnmarkedBraces,
    /// A production of very many symbols.
    Overlong,
    /// A terminal that most productions have.
    Everywhere,
    /// A bare sign, where nearly all other terminals have names.
    LoneSign,
    /// A letter in quotes that is bare elsewhere, where each character is a symbol.
    NeedlessQuotes,
    /// Letters that are symbols of their own, and stand nowhere else.
    LikeWord,
    /// A keyword between spaces is taken letter by letter.
    SpelledOut,
    /// What ends a line after a gap, in a file whose symbols have none, and has no rule in it.
    SetOff,
    /// A repetition of what can vanish anyway.
    RepeatsNothing,
}

impl Flaw {
    pub fn weight(self) -> usize {
        match self {
            Flaw::StrayRule | Flaw::RunTogether => 30,
            Flaw::SpelledOut => 20,
            Flaw::Unterminated | Flaw::SelfRepeated => 15,
            Flaw::NoChoice | Flaw::LikeEnd | Flaw::Idle | Flaw::StrongerArrow => 10,
            Flaw::LikeOperand
            | Flaw::RemarkKept
            | Flaw::Swallowed
            | Flaw::LikeArrow
            | Flaw::WrapListed => 7,
            Flaw::StrayLine
            | Flaw::LikeEpsilon
            | Flaw::LikeAction
            | Flaw::SymbolsDropped
            | Flaw::Unparsed
            | Flaw::LikeLabel
            | Flaw::LikeRule
            | Flaw::Subscripted
            | Flaw::UnwrittenEpsilon => 6,
            Flaw::Unproductive | Flaw::ListJoined => 5,
            Flaw::Terminated
            | Flaw::Unbalanced
            | Flaw::GluedPostfix
            | Flaw::BareAmongQuoted
            | Flaw::NeedlessGroup
            | Flaw::RepeatsNothing
            | Flaw::Annotated(_)
            | Flaw::LikeOptionalPart
            | Flaw::LeadingBar => 4,
            Flaw::LikeBar | Flaw::Unused | Flaw::Run | Flaw::Misangled | Flaw::Misspelled => 3,
            Flaw::Unangled | Flaw::OtherArrow => 1,
            // These are only worth a warning.
            Flaw::LikePattern
            | Flaw::LikeRemark
            | Flaw::GluedHead
            | Flaw::LikeGroup
            | Flaw::GroupLedByBar
            | Flaw::RunsOn
            | Flaw::QuotedRule
            | Flaw::UnmarkedBraces
            | Flaw::Repeated
            | Flaw::EndsLists
            | Flaw::Unlisted
            | Flaw::LoneGroup
            | Flaw::GluedRule
            | Flaw::LikeUse
            | Flaw::BareSign
            | Flaw::Redefined
            | Flaw::LikeProse
            | Flaw::LoosePostfix
            | Flaw::LikeOption
            | Flaw::LikeCount
            | Flaw::Numbered
            | Flaw::LoneAction
            | Flaw::Hollow
            | Flaw::Overlong
            | Flaw::LoneSign
            | Flaw::NeedlessQuotes
            | Flaw::Everywhere
            | Flaw::LikeWord
            | Flaw::LoneOr
            | Flaw::LikeEscape
            | Flaw::Ellipsis
            | Flaw::Jumble
            | Flaw::LikeInfix
            | Flaw::SetOff
            | Flaw::Wrapped => 0,
        }
    }
}

pub(super) type Flaws = Vec<(Flaw, Span)>;
