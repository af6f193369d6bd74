//! What panes show that is too slow to work out for every frame.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::{Arc, Mutex, PoisonError};

use super::drawing::written::Written;
use super::grove::Grove;
use super::study::Study;
use crate::analysis::worksheet::Worksheet;
use crate::descent::{Program, Wishes};
use crate::diagnosis::ProblemKind;
use crate::diagnosis::looks::{self, Decisions, Look};
use crate::diagnosis::{self, Conflict, lr};
use crate::grammar::{Grammar, Symbol};
use crate::limits;
use crate::machine::{Choice, Language, LexerRecovery, Mode, ParserRecovery, Setup, Step};
use crate::report::of_automaton::Automaton;
use crate::report::of_grammar::why;
use crate::report::of_grammar::why::Answer;
use crate::report::of_run::compare;
use crate::report::of_run::preview::{self, Ending, Preview, preview};
use crate::session::{Change, Command, Question, Session, named};
use crate::source::{Diagnostic, Source};
use crate::timeline::Call;

/// How many of the ranked repairs are offered.
const CANDIDATES: usize = 8;
/// Longer inputs are compared on a thread of their own.
const COMPARED_AT_ONCE: usize = 500;

/// The work that the Decisions pane may do, which takes about a tenth of a second.
const DECISIONS_WORK: u64 = 2_000_000;

/// The work that the Descent pane may put into tests that look past the first token.
const DESCENT_WORK: usize = 2_000_000;

/// One way to deal with an error.
pub(super) struct Remedy {
    pub mode: Mode,
    /// The remedy's rank among the repairs, counted from 0.
    pub rank: usize,
    pub preview: Preview,
    /// How the run ends with the mode turned on by its key. A repair that is not the first has none.
    pub ending: Option<Ending>,
    pub command: Command,
    pub is_in_force: bool,
}

/// The most expansions that the call stack is made from.
const CALLS: usize = 100;

/// The rows of a comparison, as far as they are known.
type Comparison = Arc<Mutex<Vec<compare::Outcome>>>;

/// A value, with what it was worked out from.
struct Memo<K, V>(RefCell<Option<(K, V)>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(RefCell::new(None))
    }
}

impl<K: PartialEq, V: Clone> Memo<K, V> {
    fn get(&self, key: K, make: impl FnOnce() -> V) -> V {
        let known = self.0.take().filter(|(known, _)| *known == key);
        let value = known.map_or_else(make, |(_, value)| value);
        self.0.replace(Some((key, value.clone())));
        value
    }
}

/// Equal only to itself.
struct Same<T>(Arc<T>);

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Default)]
pub(super) struct Derived {
    remedies: Memo<(Same<Setup>, Step), Rc<[Remedy]>>,
    conflicts: Memo<Same<Language>, Rc<[Conflict]>>,
    problems: Memo<Same<Language>, Rc<[Diagnostic]>>,
    worksheet: Memo<Same<Language>, Option<Rc<Worksheet>>>,
    program: Memo<Same<Language>, Result<Rc<Program>, Diagnostic>>,
    comparison: Memo<(Same<Language>, Same<Source>), Comparison>,
    look: Memo<(Same<Setup>, Step), Option<Rc<Look>>>,
    decisions: Memo<(Same<Language>, Same<Source>), Rc<Decisions>>,
    answers: Memo<(Same<Language>, Question), Rc<[Answer]>>,
    study: Memo<Same<Language>, Rc<Study>>,
    disputes: Memo<Same<Setup>, Rc<[lr::Decision]>>,
    grove: Memo<(Same<Setup>, Step, bool), Rc<Grove>>,
    written: Memo<Same<Grammar>, Rc<Written>>,
    calls: Memo<(Same<Setup>, Step), Rc<[Call]>>,
    pending: Cell<bool>,
}

impl Derived {
    pub fn answers(&self, language: &Arc<Language>, question: Question) -> Rc<[Answer]> {
        self.answers.get((Same(language.clone()), question), || {
            let grammar = &language.grammar;
            let rule = grammar.nonterminal_ids().nth(question.rule).unwrap_or(grammar.start);
            let terminal = question.terminal.and_then(|index| grammar.terminal_ids().nth(index));
            let of_state = Automaton::of(language).and_then(|automaton| {
                let state = automaton.table.all_states().nth(question.state?)?;
                let symbol = terminal.map_or(Symbol::Nonterminal(rule), Symbol::Terminal);
                Some(automaton.answers(state, Some(symbol).filter(|_| !question.items)))
            });
            of_state.unwrap_or_else(|| why::answers(language, rule, terminal, question.set)).into()
        })
    }

    /// The ways to deal with the error that the session stands at, if it does.
    pub fn remedies(&self, session: &Session) -> Rc<[Remedy]> {
        let Some(error) = session.open_error() else { return Rc::default() };
        self.remedies.get((Same(session.setup().clone()), error.step), || {
            let (machine, Setup { language, settings, .. }) =
                (session.timeline().machine_at(error.step), &**session.setup());
            let (modes, in_force) = match error.event.is_lexical() {
                true => (
                    LexerRecovery::ALL.map(Mode::Lexer).to_vec(),
                    Mode::Lexer(settings.lexer_at(error.step)),
                ),
                false => (
                    ParserRecovery::under(language.options.parser)
                        .iter()
                        .copied()
                        .map(Mode::Parser)
                        .collect(),
                    Mode::Parser(settings.parser_at(error.step)),
                ),
            };
            // A key sets the mode for the whole run, so earlier errors are gone through again, if they are near.
            let clean = session.timeline().before_any_error();
            let first = if error.step - clean.min(error.step) < preview::STEPS {
                session.timeline().machine_at(clean)
            } else {
                machine.clone()
            };
            let under = |mode| preview::ending(&first, error.step, settings.with_mode(mode));
            let remedy = |mode, rank, choice: Choice, command| Remedy {
                is_in_force: match settings.choices.get(&error.step) {
                    Some(made @ Choice::Repair(_)) => *made == choice,
                    _ => mode == in_force && rank == 0,
                },
                preview: preview(&machine, &error.event, session.choosing(error.step, choice)),
                ending: (rank == 0).then(|| under(mode)),
                mode,
                rank,
                command,
            };
            let repairs = if error.event.is_lexical() { Vec::new() } else { machine.repairs() };
            let repair = Mode::Parser(ParserRecovery::Repair);
            let modes = modes
                .into_iter()
                .filter(|&mode| mode.number() > 0 && (mode != repair || repairs.is_empty()));
            let modes = modes.map(|mode| {
                remedy(
                    mode,
                    0,
                    Choice::Mode(mode),
                    Command::Change(Change::Recover { mode: Some(mode) }),
                )
            });
            let repairs = repairs.iter().take(CANDIDATES).enumerate().map(|(rank, candidate)| {
                let choice = Choice::Repair(candidate.iter().map(|&(edit, _)| edit).collect());
                remedy(
                    repair,
                    rank,
                    choice,
                    Command::Change(Change::Repair { edits: named(&language.grammar, candidate) }),
                )
            });
            let mut remedies: Vec<_> = modes.chain(repairs).collect();
            // What the grammar's own error productions do is seen first, next to the best repair.
            if language.lr.is_some() && language.grammar.error_token().is_some() {
                let yacc = Mode::Parser(ParserRecovery::Yacc);
                remedies.sort_by_key(|remedy| {
                    (remedy.mode != yacc, remedy.rank, remedy.mode != repair)
                });
            } else {
                remedies.sort_by_key(|remedy| remedy.mode.number());
            }
            remedies.into()
        })
    }

    /// How far the current step has looked, if it was at a conflict under `-k any`.
    pub fn look(&self, session: &Session) -> Option<Rc<Look>> {
        let look = || Look::at(session.machine(), &session.event()?).map(Rc::new);
        self.look.get((Same(session.setup().clone()), session.cursor()), look)
    }

    pub fn grove(&self, session: &Session, is_spliced: bool) -> Rc<Grove> {
        let key = (Same(session.setup().clone()), session.cursor(), is_spliced);
        self.grove.get(key, || Grove::of(session, is_spliced).into())
    }

    pub fn written(&self, language: &Language) -> Rc<Written> {
        self.written.get(Same(language.written.clone()), || Written::of(&language.written).into())
    }

    /// The innermost calls around the top of a top-down stack.
    pub fn calls(&self, session: &Session) -> Rc<[Call]> {
        let (cursor, height) = (session.cursor(), session.machine().height());
        self.calls.get((Same(session.setup().clone()), cursor), || {
            session.timeline().calls(cursor, height).take(CALLS).collect()
        })
    }

    pub fn decisions(&self, setup: &Setup) -> Rc<Decisions> {
        let key = (Same(setup.language.clone()), Same(setup.input.clone()));
        self.decisions
            .get(key, || looks::decisions(&setup.language, &setup.input, DECISIONS_WORK).into())
    }

    pub fn conflicts(&self, language: &Arc<Language>) -> Rc<[Conflict]> {
        let of_the_ll_table = || language.lr.is_none().then(|| diagnosis::conflicts(language));
        self.conflicts.get(Same(language.clone()), || of_the_ll_table().unwrap_or_default().into())
    }

    /// All that `check` finds. This can take seconds, so only the Problems pane asks for it.
    pub fn study(&self, language: &Arc<Language>) -> Rc<Study> {
        self.study.get(Same(language.clone()), || Study::of(language).into())
    }

    /// The disputed cells that a bottom-up run comes through.
    pub fn disputes(&self, setup: &Arc<Setup>) -> Rc<[lr::Decision]> {
        self.disputes.get(Same(setup.clone()), || lr::decisions(setup, false).into())
    }

    pub fn worksheet(&self, language: &Arc<Language>) -> Option<Rc<Worksheet>> {
        self.worksheet
            .get(Same(language.clone()), || Worksheet::new(&language.grammar).map(Rc::new))
    }

    pub fn program(&self, language: &Arc<Language>) -> Result<Rc<Program>, Diagnostic> {
        let wishes = Wishes { k: limits::LOOKAHEAD, recovers: false, work: DESCENT_WORK };
        self.program.get(Same(language.clone()), || Program::new(language, wishes).map(Rc::new))
    }

    /// What is amiss with the grammar, but for its conflicts. Likely typos come first.
    pub fn problems(&self, language: &Arc<Language>) -> Rc<[Diagnostic]> {
        self.problems.get(Same(language.clone()), || {
            // Precedence that settles nothing does no harm, so it waits until the Problems pane is opened.
            let problems = diagnosis::problems(language)
                .into_iter()
                .filter(|problem| problem.kind != ProblemKind::IdlePrecedence);
            let (typos, others): (Vec<_>, Vec<_>) =
                problems.partition(|problem| problem.kind == ProblemKind::Undefined);
            let found = |problems: Vec<diagnosis::Problem>| {
                problems.into_iter().map(|problem| problem.diagnostic)
            };
            found(typos).chain(language.warnings()).chain(found(others)).collect()
        })
    }

    pub fn comparison(&self, setup: &Arc<Setup>) -> Vec<compare::Outcome> {
        let rows =
            self.comparison.get((Same(setup.language.clone()), Same(setup.input.clone())), || {
                let (rows, owned) = (Comparison::default(), setup.clone());
                let wanted = Arc::downgrade(&rows);
                let fill = move || {
                    for row in compare::outcomes(&owned) {
                        let Some(rows) = wanted.upgrade() else { return };
                        rows.lock().unwrap_or_else(PoisonError::into_inner).push(row);
                    }
                };
                if setup.input.text.len() <= COMPARED_AT_ONCE {
                    fill()
                } else {
                    drop(std::thread::spawn(fill))
                }
                rows
            });
        let rows = rows.lock().unwrap_or_else(PoisonError::into_inner).clone();
        self.pending.set(rows.len() < compare::pairs(setup).count());
        rows
    }

    /// Whether an unfinished comparison was asked for since the last call.
    pub fn take_pending(&self) -> bool {
        self.pending.take()
    }
}
