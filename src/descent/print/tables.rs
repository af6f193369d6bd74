//! The lexer as plain numbers, and the kinds of token.

use std::collections::BTreeSet;

use crate::descent::code::{self, Code, Step};
use crate::grammar::{Switch, Symbol, TerminalId};
use crate::lexer::{Accept, StateId, Yield};
use crate::machine::Language;
use crate::source::Diagnostic;

pub(super) struct Tables {
    /// Each kind's name, and the words for it in a message.
    pub kinds: Vec<(String, String)>,
    /// The first character of each stretch that is of one class, and that class.
    pub starts: Vec<String>,
    pub classes: Vec<String>,
    /// By state, then class: the next state, or -1.
    pub next: Vec<Vec<String>>,
    /// For each state: the kind that it gives, which is `invalid` for none; and the same where the input ends.
    pub accepts: Vec<String>,
    pub endings: Vec<String>,
    /// For the states that change the mode: the start states to push, with -1 to pop.
    pub switches: Vec<(usize, Vec<String>)>,
    pub newline: String,
    pub markers: Vec<String>,
    /// The optional parts of the template that these tables need.
    pub flags: Vec<&'static str>,
}

impl Tables {
    pub fn new(language: &Language, code: &Code) -> Result<Self, Diagnostic> {
        let Language { grammar, lexer, words, .. } = language;
        if lexer.switches_on_nothing() {
            let first = grammar
                .lexicon
                .definitions
                .iter()
                .find(|definition| !definition.switches.is_empty());
            let error = Diagnostic::new(
                first.map(|definition| definition.span).unwrap_or_default(),
                "this lexer changes its mode on an empty text, which a generated one can't",
            );
            return Err(error.help("let each rule that changes the mode match a character"));
        }
        let states: Vec<StateId> = lexer.modes().flat_map(|mode| lexer.states(mode)).collect();
        let mut used: BTreeSet<TerminalId> = code
            .tested
            .iter()
            .copied()
            .chain([grammar.end()])
            .chain(grammar.lexicon.newline)
            .collect();
        for procedure in &code.procedures {
            code::visit(&procedure.body, &mut |statement| {
                if let Step::Derive(production) | Step::Insert(_, production) = statement.step {
                    used.extend(
                        grammar.rhs(production).iter().copied().filter_map(Symbol::terminal),
                    );
                }
            });
        }
        let mut kind = |accept: Option<Accept>| match accept.map(|accept| accept.yields) {
            Some(Yield::Token(terminal)) => {
                used.insert(terminal);
                code.names.terminals[terminal].clone()
            }
            Some(Yield::Skip) => "skipped".into(),
            Some(Yield::Prefix) => "partial".into(),
            Some(Yield::Unknown | Yield::Nested) | None => "invalid".to_string(),
        };
        let accepts: Vec<_> = states.iter().map(|&state| kind(lexer.accept(state))).collect();
        let endings: Vec<_> = states
            .iter()
            .map(|&state| kind(lexer.accept_at_end(state).or(lexer.accept(state))))
            .collect();
        let has = |kind: &str| accepts.iter().chain(&endings).any(|known| known == kind);
        let switch = |switch: &Switch<_>| match *switch {
            Switch::To(mode) => vec!["-1".into(), lexer.start(mode).index().to_string()],
            Switch::Push(mode) => vec![lexer.start(mode).index().to_string()],
            Switch::Pop => vec!["-1".to_string()],
        };
        let switches = states.iter().filter_map(|&state| {
            Some((
                state.index(),
                lexer.switches(lexer.accept(state)?).iter().flat_map(switch).collect::<Vec<_>>(),
            ))
        });
        let switches: Vec<_> = switches.filter(|(_, of_state)| !of_state.is_empty()).collect();
        let (stretches, members) = lexer.character_classes();
        let row = |&state: &StateId| {
            members
                .iter()
                .map(|&member| {
                    lexer.next(state, member).map_or("-1".into(), |to| to.index().to_string())
                })
                .collect()
        };
        let markers: Vec<_> =
            lexer.end_markers().iter().filter(|marker| !marker.is_empty()).cloned().collect();
        let flags = [
            ("skipped", has("skipped")),
            ("partial", has("partial")),
            ("endings", accepts != endings),
            ("modes", !switches.is_empty()),
            ("newline", grammar.lexicon.newline.is_some()),
            ("markers", !markers.is_empty()),
            ("returns", lexer.wants_returns),
            ("last_line", !lexer.ignores_final_line_end()),
        ];
        let in_use = used.iter().map(|&terminal| {
            (code.names.terminals[terminal].clone(), words.spoken(terminal).into())
        });
        let further = [
            ("invalid", "text that fits no token"),
            ("skipped", "skipped text"),
            ("partial", "the start of a token"),
        ];
        let further = further
            .into_iter()
            .filter(|&(kind_name, _)| kind_name == "invalid" || has(kind_name))
            .map(|(kind_name, wording)| (kind_name.into(), wording.into()));
        Ok(Self {
            kinds: in_use.chain(further).collect(),
            starts: stretches.iter().map(|&(first, _)| u32::from(first).to_string()).collect(),
            classes: stretches.iter().map(|&(_, class)| class.to_string()).collect(),
            next: states.iter().map(row).collect(),
            switches,
            newline: grammar
                .lexicon
                .newline
                .map(|terminal| code.names.terminals[terminal].clone())
                .unwrap_or_default(),
            markers,
            flags: flags.into_iter().filter(|&(_, is_set)| is_set).map(|(flag, _)| flag).collect(),
            accepts,
            endings,
        })
    }
}
