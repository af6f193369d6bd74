//! Breakpoints: how they are written, and which steps they stop at.

use crate::grammar::{NonterminalId, ProductionId, TerminalId};
use crate::lr::StateId;
use crate::machine::{Basis, BottomUpEvent, EditEvent, Event, Language, LexerEvent, Setup};
use crate::source::{Place, closest, visible};

pub(crate) const KINDS: [&str; 9] =
    ["rule", "production", "token", "cell", "at", "error", "conflict", "ambiguity", "state"];

const FORMS: &str = "rule NAME, production N, token NAME, cell RULE TOKEN, at LINE:COLUMN, error, conflict, ambiguity, state N";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Breakpoint {
    Rule(NonterminalId),
    Production(ProductionId),
    Token(TerminalId),
    Cell(NonterminalId, TerminalId),
    /// A place in the input, with the offset of the first visible character from there on.
    At(Place, usize),
    Error,
    Conflict,
    Ambiguity,
    /// The bottom-up parser enters this state.
    State(StateId),
}

/// `LINE:COLUMN`, or a line alone.
pub(crate) fn parse_place(text: &str) -> Option<Place> {
    let (line, column) = text.split_once([':', ',']).unwrap_or((text, "1"));
    let number = |text: &str| text.trim().parse().ok().filter(|&number| number > 0);
    Some(Place { line: number(line)?, column: number(column)? })
}

impl Breakpoint {
    /// Reads `rule NAME`, `cell RULE TOKEN` and so on. The kind may be left out before a name, a
    /// production's number or `LINE:COLUMN`.
    pub fn parse(text: &str, setup: &Setup) -> Result<Self, String> {
        let Language { grammar, words, .. } = &*setup.language;
        let text = text.trim();
        let unknown = |kind: &str, name: &str, names: &mut dyn Iterator<Item = &str>| {
            let hint = closest(name, names).map(|meant| format!("; did you mean {meant}?"));
            format!("there is no {kind} {}{}", visible::cited(name), hint.unwrap_or_default())
        };
        let rule = |name: &str| {
            let shown = grammar.nonterminal_ids().find(|&rule| words.rule(rule) == name);
            let found = shown.or_else(|| grammar.nonterminal_named(name.trim_matches(['<', '>'])));
            found.ok_or_else(|| {
                unknown("rule", name, &mut grammar.nonterminal_ids().map(|rule| words.rule(rule)))
            })
        };
        let token = |name: &str| {
            let shown = grammar
                .terminal_ids()
                .find(|&t| words.terminal(t) == name || words.spoken(t) == name);
            let spelled = || {
                grammar.terminal_ids().find(|&t| setup.language.lexer.fixed_text(t) == Some(name))
            };
            let found = shown.or_else(|| grammar.terminal_named(name)).or_else(spelled);
            found.ok_or_else(|| {
                unknown("token", name, &mut grammar.terminal_ids().map(|t| words.terminal(t)))
            })
        };
        let production = |number: &str| {
            let count = grammar.productions.len();
            let number = number.parse().ok().filter(|number| (1..=count).contains(number));
            number
                .map(|n: usize| Self::Production(ProductionId::new(n - 1)))
                .ok_or(format!("the productions are numbered 1 to {count}"))
        };
        let place = |text: &str| {
            parse_place(text)
                .map(|place| Self::at(place, setup))
                .ok_or("write a place as LINE:COLUMN, such as 3:14".to_string())
        };

        let (kind, rest) =
            text.split_once([' ', ':', '=']).map_or((text, ""), |(kind, rest)| (kind, rest.trim()));
        match (kind, rest) {
            ("error", "") => Ok(Self::Error),
            ("conflict", "") => Ok(Self::Conflict),
            ("ambiguity" | "ambiguous", "") if rule(text).is_err() && token(text).is_err() => {
                Ok(Self::Ambiguity)
            }
            ("cell", _) | ("ambiguity", "") if setup.language.lr.is_some() => Err(
                "that breakpoint is for the top-down parser; try state N, production N or conflict"
                    .into(),
            ),
            ("state", number) if !number.is_empty() => {
                let table = setup.language.lr.as_ref().ok_or(
                    "only a bottom-up parser has states; --parser or the key U switches to one",
                )?;
                let state = table.all_states().find(|state| number.parse() == Ok(state.index()));
                state
                    .map(Self::State)
                    .ok_or(format!("the states are numbered 0 to {}", table.states().len() - 1))
            }
            ("rule", name) if !name.is_empty() => rule(name).map(Self::Rule),
            ("token", name) if !name.is_empty() => token(name).map(Self::Token),
            ("production" | "reduce", number) if !number.is_empty() => production(number),
            ("at" | "line", text) if !text.is_empty() => place(text),
            ("cell", both) if !both.is_empty() => {
                let after_name =
                    if both.starts_with('<') { both.find('>').unwrap_or(0) } else { 0 };
                let at = after_name
                    + both[after_name..]
                        .find([' ', ',', ':'])
                        .ok_or("write a cell as: cell RULE TOKEN")?;
                Ok(Self::Cell(rule(&both[..at])?, token(both[at + 1..].trim())?))
            }
            (number, "") if number.parse::<usize>().is_ok() => production(number),
            _ if parse_place(text).is_some() => place(text),
            _ => {
                rule(text).map(Self::Rule).or_else(|_| token(text).map(Self::Token)).map_err(|_| {
                    let symbols = grammar.nonterminal_ids().map(|rule| words.rule(rule));
                    let mut names = symbols
                        .chain(grammar.terminal_ids().map(|t| words.terminal(t)))
                        .chain(KINDS);

                    format!("{} (breakpoints: {FORMS})", unknown("rule or token", text, &mut names))
                })
            }
        }
    }

    /// Whether `text` asks for a kind of breakpoint that only the top-down parser has.
    pub fn is_top_down(text: &str) -> bool {
        matches!(
            text.trim().split([' ', ':', '=']).next(),
            Some("cell" | "ambiguity" | "ambiguous")
        )
    }

    pub fn at(place: Place, setup: &Setup) -> Self {
        let offset = setup.input.offset(place);
        let rest = &setup.input.text[offset..];
        Self::At(place, offset + rest.len() - rest.trim_start().len())
    }

    /// The form that `parse` reads.
    pub fn text(self, setup: &Setup) -> String {
        let Language { grammar, words, .. } = &*setup.language;
        // Two helpers may be shown alike.
        let name = |rule: NonterminalId| match &grammar.nonterminals[rule] {
            nonterminal if nonterminal.helper && words.rule(rule).starts_with('‹') => {
                nonterminal.name.as_str()
            }
            _ => words.rule(rule),
        };
        match self {
            Self::Rule(rule) => format!("rule {}", name(rule)),
            Self::Production(production) => format!("production {}", production.number()),
            Self::Token(terminal) => format!("token {}", words.terminal(terminal)),
            Self::Cell(rule, terminal) => {
                format!("cell {} {}", name(rule), words.terminal(terminal))
            }
            Self::At(place, _) => format!("at {place}"),
            Self::Error => "error".into(),
            Self::Conflict => "conflict".into(),
            Self::Ambiguity => "ambiguity".into(),
            Self::State(state) => format!("state {state}"),
        }
    }

    pub fn stops_at(self, event: &Event, setup: &Setup) -> bool {
        let cell = event.cell(&setup.language.grammar);
        match (self, *event) {
            (Self::State(wanted), Event::BottomUp(event)) => event.entered() == Some(wanted),
            (Self::Rule(wanted), Event::BottomUp(BottomUpEvent::Reduce { production, .. })) => {
                setup.language.grammar.lhs(production) == wanted
            }
            (Self::Conflict, Event::BottomUp(_)) => {
                let disputed = || {
                    let ((state, symbol), table) = (event.lr_cell()?, setup.language.lr.as_ref()?);
                    table.dispute(state, symbol.terminal()?)
                };
                event.is_routine() && disputed().is_some_and(|dispute| dispute.is_conflict())
            }
            (Self::Rule(wanted), _) => cell.is_some_and(|(rule, _)| rule == wanted),
            (Self::Cell(rule, terminal), _) => cell == Some((rule, terminal)),
            (Self::Production(wanted), _) => event.production() == Some(wanted),
            (
                Self::Token(wanted),
                Event::Lexer(LexerEvent::Token { token, .. })
                | Event::Edit(EditEvent::Insert { token, .. }),
            ) => token.terminal == wanted,
            (
                Self::At(_, offset),
                Event::Lexer(LexerEvent::Token { .. })
                | Event::Lexer(LexerEvent::Skip { .. })
                | Event::Lexer(LexerEvent::Error { .. }),
            ) => event
                .span()
                .is_some_and(|span| span.range().contains(&offset) || span.start == offset),
            (Self::Error, _) => event.is_error(),
            (Self::Conflict, _) => matches!(
                event.basis(),
                Some(Basis::Default | Basis::Chosen | Basis::Far | Basis::Tie)
            ),
            (Self::Ambiguity, _) => event.basis() == Some(Basis::Tie),
            _ => false,
        }
    }
}
