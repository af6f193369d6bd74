//! Which terminal of one grammar is which of another, and where the two of a pair match other texts.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{Grammar, Pattern, TerminalId};
use crate::lexer::{Lexer, shortest_difference};
use crate::machine::Language;

/// The terminals of two grammars that stand for the same token.
pub(super) struct Pairs {
    pairs: Vec<[TerminalId; 2]>,
    /// For each grammar: the terminals that only it has.
    pub unmatched: [Vec<TerminalId>; 2],
}

/// A text that only one terminal of a pair matches. No shorter one tells them apart.
pub(crate) struct PatternDifference {
    pub terminals: [TerminalId; 2],
    pub text: String,
    /// The index of the grammar whose terminal matches it.
    pub owner: usize,
}

/// What two terminals have in common when they are paired.
#[derive(PartialEq, Eq, Hash)]
enum Likeness<'a> {
    NameAndText(&'a str, &'a str),
    Text(&'a str),
    Name(&'a str),
    Patterns(Vec<&'a Pattern>),
}

/// The ways to pair terminals, in the order in which they are tried.
const LIKENESSES: [fn(&Language, TerminalId) -> Option<Likeness<'_>>; 4] = [
    |language, terminal| {
        let text = language.lexer.fixed_text(terminal)?;
        Some(Likeness::NameAndText(&language.grammar.terminals[terminal].name, text))
    },
    |language, terminal| language.lexer.fixed_text(terminal).map(Likeness::Text),
    |language, terminal| Some(Likeness::Name(&language.grammar.terminals[terminal].name)),
    // Under `--auto`, `id` and `ID` are one token, since they were both given the same pattern.
    |language, terminal| {
        let patterns = language.options.guesses.then(|| patterns(&language.grammar, terminal));
        patterns.filter(|patterns| !patterns.is_empty()).map(Likeness::Patterns)
    },
];

fn patterns(grammar: &Grammar, terminal: TerminalId) -> Vec<&Pattern> {
    let definitions = grammar.lexicon.definitions.iter();
    let defining = definitions.filter(|definition| definition.terminal == Some(terminal));
    defining.map(|definition| &definition.pattern).collect()
}

/// The terminals that the productions have and an input can have too.
fn used(grammar: &Grammar) -> Vec<TerminalId> {
    let symbols = grammar.productions.iter().flat_map(|production| &production.rhs);
    let used: FxHashSet<_> = symbols.filter_map(|symbol| symbol.terminal()).collect();
    let is_real = |terminal| terminal != grammar.end() && !grammar.is_error_token(terminal);
    grammar
        .terminal_ids()
        .filter(|terminal| used.contains(terminal) && is_real(*terminal))
        .collect()
}

impl Pairs {
    pub fn new(languages: [&Language; 2]) -> Self {
        let mut unmatched = languages.map(|language| used(&language.grammar));
        let mut pairs = vec![languages.map(|language| language.grammar.end())];
        for likeness in LIKENESSES {
            let keyed =
                |&terminal: &TerminalId| Some((likeness(languages[1], terminal)?, terminal));
            let mut seconds: FxHashMap<_, _> =
                unmatched[1].iter().rev().filter_map(keyed).collect();
            let paired = |&first: &TerminalId| {
                Some([first, seconds.remove(&likeness(languages[0], first)?)?])
            };
            pairs.extend(unmatched[0].iter().filter_map(paired));
            for (side, terminals) in unmatched.iter_mut().enumerate() {
                let paired: FxHashSet<_> = pairs.iter().map(|pair| pair[side]).collect();
                terminals.retain(|terminal| !paired.contains(terminal));
            }
        }
        Self { pairs, unmatched }
    }

    /// For each terminal of the grammar on `side`: the other grammar's terminal that it is paired with.
    pub fn counterparts(&self, side: usize, grammar: &Grammar) -> Vec<Option<TerminalId>> {
        let mut counterparts = vec![None; grammar.terminals.len()];
        self.pairs.iter().for_each(|pair| counterparts[pair[side]] = Some(pair[1 - side]));
        counterparts
    }
}

/// The pairs of terminals whose patterns do not match the same texts, in the first grammar's order.
pub(crate) fn pattern_differences(languages: [&Language; 2]) -> Vec<PatternDifference> {
    let grammars = languages.map(|language| &*language.grammar);
    let differ = |terminals: [TerminalId; 2]| {
        let [first, second] = [0, 1].map(|side| patterns(grammars[side], terminals[side]));
        let lexer = |side: usize| Lexer::alone(grammars[side], terminals[side]);
        let lexers = (first != second).then(|| lexer(0).zip(lexer(1)))??;
        let (text, owner) = shortest_difference([&lexers.0, &lexers.1])?;
        Some(PatternDifference { terminals, text, owner })
    };
    let mut pairs = Pairs::new(languages).pairs;
    pairs.sort();
    pairs.into_iter().filter_map(differ).collect()
}
