//! Errors in an input and what recovery did about them, in words.

use crate::grammar::{Symbol, TerminalId};
use crate::limits;
use crate::machine::{
    Action, BottomUpEvent, EditEvent, Event, Language, LexerEvent, Limit, Machine, Mode, Origin,
    ParserRecovery, Pick, Setup, Token, TopDownEvent, mended,
};
use crate::source::{Place, Span, listed, plural, visible};

/// An error in the input.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub event: Event,
    pub span: Span,
    pub place: Place,
    pub expected: Vec<TerminalId>,
}

impl Fault {
    /// `machine` has just reported `event`.
    pub fn new(machine: &Machine, event: Event) -> Self {
        let span = event.span().unwrap_or_default();
        Self {
            event,
            span,
            place: machine.setup().input.place(span.start),
            expected: machine.expected(&event),
        }
    }

    /// What was found, as JSON gives it: a terminal's name, or the text that makes no token.
    pub fn found<'a>(&self, setup: &'a Setup) -> &'a str {
        match self.event {
            Event::TopDown(TopDownEvent::Error { token, .. })
            | Event::TopDown(TopDownEvent::LeftRecursion { token, .. })
            | Event::OverLimit { token, .. } => {
                &setup.language.grammar.terminals[token.terminal].name
            }
            Event::BottomUp(event) => {
                &setup.language.grammar.terminals[event.token().terminal].name
            }
            _ if self.span.is_empty() => "$",
            _ => setup.input.slice(self.span),
        }
    }

    /// `found "/", expected letter or the end`.
    pub fn summary(&self, setup: &Setup) -> String {
        let Language { words, grammar, lexer, options, .. } = &*setup.language;
        let expected = super::expected::summed_up(&setup.language, &self.expected);
        match self.event {
            Event::TopDown(TopDownEvent::LeftRecursion { production, .. }) => format!(
                "left recursion: {} leads back to {} without reading a token",
                words.production(production),
                words.rule(grammar.lhs(production))
            ),
            Event::OverLimit { limit, .. } => over_limit(setup, limit),
            Event::BottomUp(BottomUpEvent::Loop { state, token }) => format!(
                "on {}, the table comes back to state {state} for ever without using a token",
                spoken(setup, token)
            ),
            Event::BottomUp(BottomUpEvent::Error { token, .. }) if self.expected.is_empty() => {
                format!("found {}, and no token can come here", spoken(setup, token))
            }
            Event::TopDown(TopDownEvent::Error { token, .. })
            | Event::BottomUp(BottomUpEvent::Error { token, .. }) => {
                format!("found {}, expected {expected}", spoken(setup, token))
            }
            Event::Lexer(LexerEvent::Error { state, .. }) => {
                let found = found_text(setup, self.span);
                let targets = lexer.targets(state);
                if options.token_names {
                    format!("found {found}, which names no terminal; expected {expected}")
                } else if state == lexer.start_of(state) || targets.len() > 6 {
                    format!("found {found}, which fits no token; expected {expected}")
                } else {
                    let labels = targets.into_iter().map(|to| match lexer.label(state, to) {
                        single if single.chars().count() == 1 => visible::cited(&single),
                        label => label,
                    });
                    format!(
                        "found {found} inside a token, which needs {} next",
                        listed(labels, "or")
                    )
                }
            }
            _ => String::new(),
        }
    }

    /// All the expected terminals, if the summary does not name each.
    pub fn whole_set(&self, setup: &Setup) -> Option<String> {
        let (count, words) = (self.expected.len(), &setup.language.words);
        (count > super::expected::SHORT).then(|| {
            format!("all {count} expected tokens: {}", words.any_of(self.expected.iter().copied()))
        })
    }

    /// `syntax error at (1, 13): found …`.
    pub fn headline(&self, setup: &Setup) -> String {
        let stage = if self.event.is_lexical() { "lexical" } else { "syntax" };
        format!(
            "{stage} error at ({}, {}): {}",
            self.place.line,
            self.place.column,
            self.summary(setup)
        )
    }
}

pub(crate) fn over_limit(setup: &Setup, limit: Limit) -> String {
    let words = &setup.language.words;
    match limit {
        Limit::Lookahead(rule) => format!(
            "looking ahead is over the limit of {} units of work, most of it for the rule {}; declare precedence where it is ambiguous, or try a shorter input",
            limits::GENERAL_WORK,
            words.rule(rule)
        ),
        Limit::Nesting => format!(
            "the stack is over the limit of {} symbols; the input nests too deep, so look for a bracket that is never closed",
            limits::STACK
        ),
        Limit::IdleExpansions(rule) => format!(
            "the parser is over the limit of {} {} in a row without a token, the last of {}; look for rules that vanish in many steps, as A -> B B does",
            limits::IDLE_EXPANSIONS,
            if setup.language.lr.is_some() { "reductions" } else { "expansions" },
            words.rule(rule)
        ),
    }
}

pub(crate) fn found_text(setup: &Setup, span: Span) -> String {
    if span.is_empty() { "the end".into() } else { visible::cited(setup.input.slice(span)) }
}

/// A token's own text, or for one that recovery made up, the text that stands for it.
pub(crate) fn text(setup: &Setup, token: Token) -> &str {
    let language = &setup.language;
    let fixed = language.lexer.fixed_text(token.terminal);
    match token.origin {
        Origin::Read if token.terminal == language.grammar.end() => "$",
        Origin::Read if token.span.is_empty() => language.words.terminal(token.terminal),
        Origin::Read => setup.input.slice(token.span),
        Origin::Mended => fixed.unwrap_or(setup.input.slice(token.span)),
        Origin::Inserted | Origin::Replaced => {
            fixed.unwrap_or(language.words.terminal(token.terminal))
        }
    }
}

/// A token as a sentence has it: `"+"`, `IDENT "x"`, `the end`.
pub(crate) fn spoken(setup: &Setup, token: Token) -> String {
    let Language { words, lexer, grammar, .. } = &*setup.language;
    match lexer.fixed_text(token.terminal) {
        Some(_) if setup.input.tokens.is_some() && token.is_from_input() => labelled(setup, token),
        Some(_) => visible::cited(text(setup, token)),
        None if token.terminal == grammar.end() || !token.is_from_input() => {
            words.spoken(token.terminal).into()
        }
        None => {
            format!("{} {}", words.terminal(token.terminal), visible::cited(text(setup, token)))
        }
    }
}

/// A terminal's name, and the token's text if that says more.
pub(crate) fn labelled(setup: &Setup, token: Token) -> String {
    match (setup.language.words.terminal(token.terminal), text(setup, token)) {
        (name, text)
            if name == text
                || name == visible::quoted(text.get(..text.len().min(64)).unwrap_or("")) =>
        {
            name.into()
        }
        (name, text) => format!("{name} {}", visible::cited(text)),
    }
}

/// One edit of a repair as a suggestion: "insert `,` before `2`".
fn suggestion(setup: &Setup, action: Action, token: Token) -> String {
    let Language { words, lexer, grammar, .. } = &*setup.language;
    let new = |terminal| match lexer.fixed_text(terminal) {
        Some(text) => format!("`{}`", visible::clipped(text, 24)),
        None => words.terminal(terminal).into(),
    };
    let old = format!("`{}`", visible::clipped(text(setup, token), 24));
    match action {
        Action::Insert(terminal) if token.terminal == grammar.end() => {
            format!("insert {} at the end", new(terminal))
        }
        Action::Insert(terminal) => format!("insert {} before {old}", new(terminal)),
        Action::Delete => format!("delete {old}"),
        Action::Replace(terminal) => format!("replace {old} with {}", new(terminal)),
    }
}

/// A recovery decision in a few words, and the name of the mode that made it.
pub(crate) fn decision(setup: &Setup, event: &Event) -> Option<(&'static str, String)> {
    worded(setup, event, true)
}

/// A decision that has not been made yet: `discard "/"`.
pub(crate) fn proposal(setup: &Setup, event: &Event) -> Option<String> {
    Some(worded(setup, event, false)?.1)
}

fn worded(setup: &Setup, event: &Event, is_made: bool) -> Option<(&'static str, String)> {
    let [drop, insert, discard, pop, assume, shift] = match is_made {
        true => ["dropped", "inserted", "discarded", "popped", "assumed", "shifted"],
        false => ["drop", "insert", "discard", "pop", "assume", "shift"],
    };
    let words = &setup.language.words;
    let name = |mode| Mode::Parser(mode).name();
    Some(match *event {
        Event::Lexer(LexerEvent::DropText { span, .. }) => {
            ("skip", format!("{drop} {}", found_text(setup, span)))
        }
        Event::Lexer(LexerEvent::InsertText { .. }) => {
            ("insert", format!("{insert} {}", visible::cited(&mended::change(setup, event)?.text)))
        }
        Event::Edit(EditEvent::Discard { token, mode: ParserRecovery::Repair, .. }) => {
            ("repair", suggestion(setup, Action::Delete, token))
        }
        Event::Edit(EditEvent::Insert { token, before, mode: ParserRecovery::Repair }) => {
            ("repair", suggestion(setup, Action::Insert(token.terminal), before))
        }
        Event::Edit(EditEvent::Replace { token, with }) => {
            ("repair", suggestion(setup, Action::Replace(with), token))
        }
        Event::Edit(EditEvent::Discard { token, mode, .. }) => {
            (name(mode), format!("{discard} {}", spoken(setup, token)))
        }
        Event::Edit(EditEvent::Insert { token, mode, .. }) => {
            (name(mode), format!("{insert} {}", spoken(setup, token)))
        }
        Event::TopDown(TopDownEvent::Pop { symbol, .. }) => {
            ("sync", format!("{pop} {}", words.symbol(symbol)))
        }
        Event::Edit(EditEvent::Repair { tokens, cost, chosen, .. }) => {
            let back = if tokens == 0 {
                String::new()
            } else {
                format!(", from {} back", plural(tokens.into(), "token"))
            };
            (
                "repair",
                format!(
                    "{} {}{back}",
                    if chosen { "you chose" } else { "found" },
                    plural(cost.into(), "edit")
                ),
            )
        }
        Event::TopDown(TopDownEvent::Rebuild { .. }) => {
            ("any", "rebuilt the stack for what follows".into())
        }
        Event::BottomUp(BottomUpEvent::Pop { state, wanted, .. }) => {
            let symbol = words.symbol(setup.language.lr.as_ref()?.symbol(state)?);
            (if wanted.is_some() { "sync" } else { "yacc" }, format!("{pop} {symbol}"))
        }
        Event::BottomUp(BottomUpEvent::Assume { rule, .. }) => {
            ("sync", format!("{assume} {}", words.rule(rule)))
        }
        Event::BottomUp(BottomUpEvent::ShiftError { .. }) => ("yacc", format!("{shift} error")),
        Event::BottomUp(BottomUpEvent::Quiet { token, .. }) => (
            "yacc",
            format!("no report of the error at {} (three-token rule)", spoken(setup, token)),
        ),
        Event::BottomUp(BottomUpEvent::Clear { token }) => {
            ("yacc", format!("{discard} {} (yyclearin)", spoken(setup, token)))
        }
        Event::Edit(EditEvent::NoRepair) => {
            ("repair", "none found within the budget; falling back to sync".into())
        }
        _ => return None,
    })
}

/// Right after `event`: whether `sync` has popped the start symbol, so that all the rest of the input is dropped.
pub(crate) fn gives_up_the_start(machine: &Machine, event: &Event) -> bool {
    let grammar = &machine.setup().language.grammar;
    event.missing() == Some(Symbol::Nonterminal(grammar.start))
        && machine.height() == 1
        && event.token().is_some_and(|token| token.terminal != grammar.end())
}

pub(crate) fn pick(setup: &Setup, pick: Pick) -> String {
    let Language { words, grammar, .. } = &*setup.language;
    format!(
        "the choice of production {} at the conflict of {} on {} ({})",
        pick.production.number(),
        words.rule(grammar.lhs(pick.production)),
        words.spoken(pick.token.terminal),
        setup.input.place(pick.token.span.start),
    )
}
