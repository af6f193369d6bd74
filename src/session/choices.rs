//! The commands that change what the run does at errors and conflicts.

use super::command::NamedEdit;
use super::{Change, Command, Move, Refusal, Session};
use crate::diagnosis::Run;
use crate::grammar::{Grammar, ProductionId};
use crate::machine::{
    Action, Basis, Candidate, Choice, Edit, Event, LexerRecovery, Mode, ParserRecovery, Settings,
    Step, Verdict,
};
use crate::timeline::travel::{Travel, first_difference};
use crate::timeline::{Interest, Record};

/// A repair in the form that a recording stores.
pub(crate) fn named(grammar: &Grammar, candidate: &Candidate) -> Vec<NamedEdit> {
    let name = |terminal: crate::grammar::TerminalId| grammar.terminals[terminal].name.clone();
    let edits = candidate.iter().map(|&(Edit { offset: at, action }, _)| match action {
        Action::Insert(terminal) => NamedEdit::Insert { at, terminal: name(terminal) },
        Action::Delete => NamedEdit::Delete { at },
        Action::Replace(terminal) => NamedEdit::Replace { at, terminal: name(terminal) },
    });
    edits.collect()
}

/// The commands that make the picks of `run`, and go to its cell.
pub(crate) fn way_to(run: &Run) -> impl Iterator<Item = Command> {
    let pick = |(step, production)| {
        [Command::Move(Move::Goto { step }), Command::Change(Change::Pick { production })]
    };
    run.picks().flat_map(pick).chain([Command::Move(Move::Goto { step: run.step })])
}

impl Session {
    /// The error that the current step reports, recovers from or ends on.
    pub fn open_error(&self) -> Option<Record> {
        let is_lexical = match self.event()? {
            Event::Verdict(Verdict::Rejected) => {
                matches!(self.machine.failed_mode()?, Mode::Lexer(_))
            }
            event if event.is_rebuild() => return None,
            event if event.is_trouble() => event.is_lexical(),
            _ => return None,
        };
        let mut errors = self.timeline.up_to(self.cursor(), Interest::Error);
        let error = errors.find(|error| error.event.is_lexical() == is_lexical);
        error.filter(|error| !error.event.is_fatal())
    }

    /// At a conflict: the number of the production that was taken, and those of all in its cell. Bottom-up,
    /// 0 is the shift, and an error that `%nonassoc` makes has taken none.
    pub fn rivals(&self) -> Option<(Option<usize>, Vec<usize>)> {
        let (language, event) = (&self.setup().language, self.event()?);
        let Some(table) = &language.lr else {
            let (rule, terminal) = event.cell(&language.grammar)?;
            let cell = language.analysis.table.numbers(rule, terminal);
            return Some((Some(event.decision()?.number()), cell))
                .filter(|(_, cell)| cell.len() > 1);
        };
        let (state, terminal) = self.machine.action_cell(&event)?;
        let actions = &table.dispute(state, terminal)?.actions;
        let reduced = event.production().filter(|&production| production != table.rules.start);
        let taken = (!event.is_error()).then(|| reduced.map_or(0, ProductionId::number));
        Some((taken, actions.iter().map(|action| action.number()).collect()))
    }

    /// Refuses the mode `yacc` under a parser that does not have it.
    fn check_mode(&self, mode: ParserRecovery) -> Result<(), Refusal> {
        let has_it = ParserRecovery::under(self.setup().language.options.parser).contains(&mode);
        has_it.then_some(()).ok_or(Refusal::OnlyBottomUp)
    }

    pub(super) fn set_modes(
        &mut self,
        lexer: LexerRecovery,
        parser: ParserRecovery,
    ) -> Result<Travel, Refusal> {
        if parser != self.setup().settings.parser {
            self.check_mode(parser)?;
        }
        let settings = Settings { lexer, parser, choices: self.setup().settings.choices.clone() };
        Ok(self.diverge(settings, self.timeline.before_any_error()))
    }

    pub(super) fn clear_choices(&mut self) -> Travel {
        let Settings { lexer, parser, choices } = &self.setup().settings;
        let first = choices.keys().next().map_or(Step::MAX, |step| step - 1);
        self.diverge(Settings::new(*lexer, *parser), first)
    }

    /// Goes over to `settings`, which give the same run at least up to step `same`. The cursor
    /// stays, unless the run differs before it.
    fn diverge(&mut self, mut settings: Settings, same: Step) -> Travel {
        let cursor = self.cursor();
        let old = self.timeline.machine_at(same.min(cursor));
        // Choices are kept by step, so they mean nothing once the runs have parted.
        if let Some(&last) = settings.choices.keys().next_back() {
            let from = self.timeline.machine_at(same.min(last - 1));
            let mut both = [from.under(&self.setup().with(settings.clone())), from];
            let parted = first_difference(&mut both, last).unwrap_or(Step::MAX);
            settings.choices.retain(|&step, _| step < parted);
        }
        self.branch(settings, same);
        Travel::Diverge(Box::new([old.under(self.setup()), old]), cursor)
    }

    fn branch(&mut self, settings: Settings, same: Step) {
        self.state.setup = self.setup().with(settings);
        self.state.view.folds.retain(|&step| step <= same);
        self.timeline.branch(self.state.setup.clone(), same);
        self.place(self.cursor());
    }

    /// The settings with `choice` made at `step`, and none after it.
    pub fn choosing(&self, step: Step, choice: Choice) -> Settings {
        let mut settings = self.setup().settings.clone();
        settings.choices.retain(|&earlier, _| earlier < step);
        settings.choices.insert(step, choice);
        settings
    }

    pub(super) fn pick(&mut self, number: usize) -> Result<Travel, Refusal> {
        let (_, rivals) = self.rivals().ok_or(Refusal::NoConflictHere)?;
        rivals.contains(&number).then_some(()).ok_or(Refusal::NotInCell(number))?;
        let choice = number
            .checked_sub(1)
            .map_or(Choice::Shift, |index| Choice::Production(ProductionId::new(index)));
        let step = self.cursor();
        self.branch(self.choosing(step, choice), step - 1);
        Ok(Travel::To(step))
    }

    /// Whether this step is an ambiguous choice, or ends an input that has several trees.
    pub fn has_other_tree(&self) -> bool {
        match self.event() {
            Some(Event::Verdict(Verdict::Accepted)) => self.machine.is_ambiguous() == Some(true),
            event => event.and_then(|event| event.basis()) == Some(Basis::Tie),
        }
    }

    pub(super) fn other_tree(&mut self) -> Result<Travel, Refusal> {
        let Settings { lexer, parser, choices } = &self.setup().settings;
        let mut settings = Settings::new(*lexer, *parser);
        if choices.is_empty() {
            let mut machine = self.timeline.machine_at(0);
            let is_tie = |event: Event| event.basis() == Some(Basis::Tie);
            let is_found = machine.is_ambiguous() == Some(true)
                && std::iter::from_fn(|| machine.step_past_transitions(Step::MAX)).any(is_tie);
            let rival = machine.tie().filter(|_| is_found).ok_or(Refusal::NoOtherTree)?;
            settings.choices.insert(machine.steps(), Choice::Production(rival));
        }
        let remark = if choices.is_empty() {
            "This is the other tree. x goes back."
        } else {
            "This is the first tree again."
        };
        self.branch(settings, 0);
        self.remark = Some(remark.into());
        Ok(Travel::To(Step::MAX))
    }

    pub(super) fn recover(&mut self, mode: Option<Mode>) -> Result<Travel, Refusal> {
        let error = self.open_error().ok_or(Refusal::NoErrorHere)?;
        let mode = match (mode, error.event.is_lexical()) {
            (None, true) => Mode::Lexer(LexerRecovery::Off),
            (None, false) => Mode::Parser(ParserRecovery::Off),
            (Some(mode @ Mode::Lexer(_)), true) | (Some(mode @ Mode::Parser(_)), false) => mode,
            (Some(mode), _) => return Err(Refusal::OtherStage(mode)),
        };
        if let Mode::Parser(mode) = mode {
            self.check_mode(mode)?;
        }
        Ok(self.decide(error.step, Choice::Mode(mode)))
    }

    pub(super) fn repair(&mut self, edits: &[NamedEdit]) -> Result<Travel, Refusal> {
        let error = self
            .open_error()
            .filter(|error| !error.event.is_lexical())
            .ok_or(Refusal::NoErrorHere)?;
        let grammar = &self.setup().language.grammar;
        let known =
            |name: &str| grammar.terminal_named(name).ok_or(Refusal::NoTerminal(name.into()));
        let edits = edits.iter().map(|edit| {
            Ok(match edit {
                NamedEdit::Insert { at, terminal } => {
                    Edit { offset: *at, action: Action::Insert(known(terminal)?) }
                }
                NamedEdit::Delete { at } => Edit { offset: *at, action: Action::Delete },
                NamedEdit::Replace { at, terminal } => {
                    Edit { offset: *at, action: Action::Replace(known(terminal)?) }
                }
            })
        });
        let edits = edits.collect::<Result<_, Refusal>>()?;
        Ok(self.decide(error.step, Choice::Repair(edits)))
    }

    /// Makes `choice` at the error of step `error`, and goes to the first step that it leads to.
    fn decide(&mut self, error: Step, choice: Choice) -> Travel {
        self.branch(self.choosing(error, choice), error);
        Travel::To(error + 1)
    }
}
