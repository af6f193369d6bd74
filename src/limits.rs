//! Every limit on what a user hands us. `docs/limits.md` lists them, and a test holds it to these.

pub(crate) const INPUT_BYTES: usize = 1 << 30;
pub(crate) const GRAMMAR_BYTES: usize = 1 << 20;
pub(crate) const RECORDING_BYTES: usize = 1 << 30;
/// Symbols on the parse stack.
pub(crate) const STACK: usize = 100_000_000;
/// Expansions in a row that neither match a token nor use up a symbol that was there before them.
pub(crate) const IDLE_EXPANSIONS: usize = 4_000_000;
pub(crate) const PRODUCTIONS: usize = 60_000;
pub(crate) const NONTERMINALS: usize = 20_000;
pub(crate) const TERMINALS: usize = 5_000;
pub(crate) const PRODUCTION_SYMBOLS: usize = 1_000;
pub(crate) const EBNF_NESTING: usize = 64;
/// The ways through a token that nests that are followed at once.
pub(crate) const TOKEN_PATHS: usize = 10_000;
/// How deep a token can nest in a generated parser.
pub(crate) const TOKEN_NESTING: usize = 10;
/// The tokens after a token of several kinds that each of its kinds is tried with.
pub(crate) const KIND_TRIAL_TOKENS: usize = 8;
pub(crate) const LEXER_MODES: usize = 100;
pub(crate) const NFA_STATES: usize = 500_000;
pub(crate) const DFA_STATES: usize = 50_000;
/// Table entries and NFA states touched while building a lexer.
pub(crate) const DFA_WORK: usize = 200_000_000;
/// The NFA states, and the subsets, of a pattern that is worked out step by step.
pub(crate) const TEXTBOOK_STATES: usize = 1_000;
/// The characters of a text that is stepped through its automata.
pub(crate) const TEXTBOOK_CHARACTERS: usize = 10_000;
/// How much of an input its tokens are guessed from.
pub(crate) const GUESS_BYTES: usize = 1 << 15;
/// The states of an LR(0), SLR or LALR automaton, and those of a canonical LR(1) one.
pub(crate) const LR_STATES: usize = 60_000;
pub(crate) const LR1_STATES: usize = 20_000;
/// The items in all the states of one automaton.
pub(crate) const LR_ITEMS: usize = 20_000_000;
/// The states of an automaton whose item sets are worked out step by step.
pub(crate) const WORKSHEET_STATES: usize = 400;

pub(crate) const LOOKAHEAD: usize = 4;
/// Prefixes looked into for one report, times the grammar's size in symbols.
pub(crate) const LOOKAHEAD_WORK: usize = 20_000_000;
/// Strings listed in the FIRST(k) or FOLLOW(k) sets of one grammar.
pub(crate) const LOOKAHEAD_STRINGS: usize = 100_000;
/// States looked into for one report, in the search for a sentence with two trees.
pub(crate) const AMBIGUITY_WORK: usize = 600_000;
/// The left corners of all the rules that those searches, or those for a bottom-up table, look into.
pub(crate) const LEFT_CORNERS: usize = 400_000;
/// The conflicts of one bottom-up table that get a cause and examples.
pub(crate) const EXPLAINED_CONFLICTS: usize = 5_000;
/// States looked into for the causes of all those conflicts.
pub(crate) const CONFLICT_WORK: usize = 4_000_000;
/// The states of all the tables that are built to try cures.
pub(crate) const CURE_STATES: usize = 200_000;
/// The longest input whose decisions at disputed cells are looked into, and the work that may take.
pub(crate) const DECIDED_BYTES: usize = 1 << 18;
pub(crate) const DECIDING_WORK: usize = 5_000_000;
/// How many times its first size a grammar may become under `fix`.
pub(crate) const FIX_GROWTH: usize = 20;
/// States looked into by `fix`, to check that a grammar with precedence keeps its language.
pub(crate) const FIX_CHECK_WORK: usize = 100_000;
/// What `-k any` may spend where it has several ways on, at the start and for each token read.
pub(crate) const GENERAL_WORK: usize = 40_000_000;
pub(crate) const GENERAL_WORK_A_TOKEN: usize = 2_000;
/// The most productions whose sets are worked out step by step.
pub(crate) const WORKSHEET_PRODUCTIONS: usize = 500;
/// Tokens in a sentence that `sample` or `diff` makes.
pub(crate) const SENTENCE_TOKENS: usize = 10_000;
/// States looked into by `diff`, before it goes over to sampling.
pub(crate) const DIFF_WORK: usize = 3_000_000;
/// Steps of a run that is written as LaTeX.
pub(crate) const LATEX_STEPS: usize = 20_000;
/// The rows of one trace in a handout.
pub(crate) const HANDOUT_ROWS: usize = 500;
/// The most productions that are written as recursive descent.
pub(crate) const DESCENT_PRODUCTIONS: usize = 16_000;
/// How deep blocks may nest in one procedure of a generated parser.
pub(crate) const DESCENT_NESTING: usize = 40;
