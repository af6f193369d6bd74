//! The quiz. It covers the panes that would give an answer away, and keeps the score.

use crossterm::event::{Event as Input, KeyCode};
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Clear, Widget};

use super::field;
use crate::diagnosis::strings::Which;
use crate::machine::{Language, Step};
use crate::report::of_automaton::Automaton;
use crate::report::quiz::{Mark, Problem, Task};
use crate::session::{Command, Move, Pane, Session};
use crate::timeline::Interest;
use crate::tui::drawing::chrome::frame;
use crate::tui::drawing::spots::Spots;
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme::{BAD, FAINT, GOOD, MENDED, PLAIN, STRONG};
use crate::tui::intent::{Intent, Reply};
use crate::tui::panes;
use crate::tui::scene::Scene;

/// How many steps are looked through for the next choice.
const LOOK_AHEAD: usize = 20_000;

#[derive(Clone, Copy, Default, PartialEq)]
enum Topic {
    #[default]
    Productions,
    Sets,
    Rows,
}

#[derive(Default)]
pub(crate) struct Quiz {
    topic: Topic,
    /// Where the cursor was when the quiz began.
    origin: Step,
    /// `None` when the topic has no more.
    task: Option<Task>,
    /// The step of a question on a production.
    step: Step,
    /// How many sets, and how many rows, have been answered.
    answered: [usize; 2],
    input: tui_input::Input,
    /// The mark of the answer, or why it was not understood.
    outcome: Option<Result<Mark, String>>,
    /// The right answers, and all.
    score: (usize, usize),
    /// How far the rules are scrolled from the rule in question. Once the answer is marked, how far the
    /// mark is scrolled.
    scrolled: isize,
}

impl Quiz {
    pub const HINTS: &[(&str, &str)] =
        &[("Enter", "answer, go on"), ("Tab", "other topic"), ("↑ ↓", "scroll"), ("Esc", "end")];

    /// A quiz that begins at the cursor, or from the start if no choice is left.
    pub fn new(session: &Session) -> (Self, Option<Intent>) {
        let mut quiz = Self { origin: session.cursor(), ..Self::default() };
        let intent = quiz.ask(session, session.cursor()).or_else(|| quiz.ask(session, 0));
        if quiz.task.is_none() {
            quiz.topic = Topic::Sets;
            quiz.ask(session, 0);
        }
        (quiz, intent)
    }

    /// Takes the topic's next question, and gives the move to the step before it.
    fn ask(&mut self, session: &Session, after: Step) -> Option<Intent> {
        let grammar = &session.setup().language.grammar;
        let mut rules = grammar.nonterminal_ids();
        (self.outcome, self.scrolled, self.input) = (None, 0, Default::default());
        let mut states = session.setup().language.lr.iter().flat_map(|table| table.states());
        let is_bottom_up = session.setup().language.lr.is_some();
        self.task = match self.topic {
            Topic::Sets if is_bottom_up => {
                states.nth(self.answered[0]).map(|state| Task::State(state, Problem::Closure))
            }
            Topic::Rows if is_bottom_up => {
                states.nth(self.answered[1]).map(|state| Task::State(state, Problem::Row))
            }
            Topic::Productions if is_bottom_up => session
                .timeline()
                .between(after, Step::MAX, Interest::Parser)
                .take(LOOK_AHEAD)
                .find_map(|record| {
                    let is_asked = record.event.is_routine() || record.event.is_syntax_error();
                    let (state, symbol) = record.event.lr_cell().filter(|_| is_asked)?;
                    self.step = record.step;
                    Some(Task::State(state, Problem::Action(symbol.terminal()?)))
                }),
            Topic::Sets => [Which::First, Which::Follow]
                .into_iter()
                .flat_map(|set| rules.clone().map(move |rule| Task::Set(rule, set)))
                .nth(self.answered[0]),
            Topic::Rows => rules.nth(self.answered[1]).map(Task::Row),
            Topic::Productions => session
                .timeline()
                .between(after, Step::MAX, Interest::Parser)
                .take(LOOK_AHEAD)
                .find_map(|record| {
                    let (rule, terminal) = record.event.cell(grammar)?;
                    let is_choice = record.event.production().is_some()
                        && grammar.nonterminals[rule].productions.len() > 1;
                    self.step = record.step;
                    (is_choice || record.event.is_syntax_error()).then_some(Task::Production(
                        rule,
                        terminal,
                        record.event,
                    ))
                }),
        };
        self.task
            .is_some_and(Task::is_about_a_step)
            .then(|| Intent::Do(Command::Move(Move::Goto { step: self.step - 1 })))
    }

    fn is_marked(&self) -> bool {
        matches!(self.outcome, Some(Ok(_)))
    }

    fn score(&self) -> String {
        format!("{} of {} right", self.score.0, self.score.1)
    }

    pub fn handle(&mut self, event: &Input, session: &Session) -> Reply {
        let is_marked = self.is_marked();
        let intent = match event.as_key_event().map(|key| key.code) {
            Some(KeyCode::Esc) => {
                let back = (session.cursor() != self.origin)
                    .then_some(Intent::Do(Command::Move(Move::Goto { step: self.origin })));
                let score = Intent::Say(format!("The quiz is over: {}.", self.score()));
                return Reply::Finish(Intent::Several(back.into_iter().chain([score]).collect()));
            }
            Some(KeyCode::Up | KeyCode::PageUp) => return self.scroll(-1),
            Some(KeyCode::Down | KeyCode::PageDown) => return self.scroll(1),
            Some(KeyCode::Enter) if is_marked => self.ask(session, session.cursor()),
            Some(KeyCode::Enter) if self.task.is_some() => self.mark(&session.setup().language),
            Some(KeyCode::Tab | KeyCode::Enter) => {
                self.topic = [Topic::Sets, Topic::Rows, Topic::Productions][self.topic as usize];
                self.ask(session, session.cursor())
            }
            _ if is_marked => None,
            _ => return field::handle(&mut self.input, event, |_| Reply::Stay),
        };
        intent.map_or(Reply::Stay, Reply::Meanwhile)
    }

    fn scroll(&mut self, by: isize) -> Reply {
        self.scrolled += by;
        Reply::Stay
    }

    fn mark(&mut self, language: &Language) -> Option<Intent> {
        let task = self.task.filter(|_| !self.input.value().trim().is_empty())?;
        let is_right =
            self.outcome.insert(task.mark(language, self.input.value())).as_ref().ok()?.is_right;
        (self.score, self.scrolled) = ((self.score.0 + usize::from(is_right), self.score.1 + 1), 0);
        match task {
            Task::Production(..) | Task::State(_, Problem::Action(_)) => {
                return Some(Intent::Do(Command::Move(Move::Goto { step: self.step })));
            }
            Task::Set(..) | Task::State(_, Problem::Closure) => self.answered[0] += 1,
            Task::Row(_) | Task::State(_, Problem::Row) => self.answered[1] += 1,
        }
        None
    }

    /// Returns where the terminal's cursor belongs.
    pub fn draw(&mut self, scene: Scene, area: Rect, buffer: &mut Buffer) -> Option<Position> {
        Clear.render(area, buffer);
        let is_parsing = self.topic == Topic::Productions && area.height >= 16;
        let lines = if scene.session.setup().input.text.contains('\n') {
            (area.height / 3).max(7)
        } else {
            5
        };
        let [source, rest] =
            Layout::vertical([Length(if is_parsing { lines } else { 0 }), Fill(1)]).areas(area);
        let [rules, question_area] =
            Layout::horizontal([Length((area.width * 2 / 5).min(60)), Fill(1)]).areas(rest);
        if is_parsing {
            panes::draw(scene, Pane::Tokens, source, None, buffer, &mut Spots::default());
        }
        let rules = self.draw_items(scene.language(), rules, buffer);
        self.draw_rules(scene.language(), rules, buffer);

        let topic = match scene.language().lr {
            Some(_) => ["the next action", "the item sets", "the table"],
            None => ["the next production", "the sets", "the table"],
        }[self.topic as usize];
        let inner =
            frame(buffer, question_area, "Quiz", &format!("{topic}: {}", self.score()), true)
                .inner(Margin::new(1, 0));
        let width = usize::from(inner.width);
        let Some(task) = self.task else {
            text::put_all(
                buffer,
                inner,
                &text::wrapped(
                    "That was the last question on this topic. Tab goes to the next, and Esc ends the quiz.",
                    STRONG,
                    width,
                    4,
                ),
            );
            return None;
        };
        let [question, advice] = task.question(scene.session.setup());
        let question = text::wrapped(&question, STRONG, width, 3);
        let [above, answer, _, below] =
            Layout::vertical([Length(question.len() as u16), Length(1), Length(1), Fill(1)])
                .areas(inner);
        text::put_all(buffer, above, &question);
        let (before, after) = field::halves(&self.input);
        let cursor = field::draw(buffer, answer, &format!("> {before}"), after);
        let lines = match &self.outcome {
            None => text::wrapped(&advice, FAINT, width, 3),
            Some(Err(why)) => [
                text::wrapped(&format!("✗ {why}"), MENDED, width, 4),
                text::wrapped(&advice, FAINT, width, 3),
            ]
            .concat(),
            Some(Ok(mark)) => marking(mark, width),
        };
        let hidden = lines.len().saturating_sub(below.height.into());
        let skipped =
            if self.is_marked() { self.scrolled.max(0).unsigned_abs().min(hidden) } else { 0 };
        text::put_all(buffer, below, &lines[skipped..]);
        if skipped < hidden && !below.is_empty() {
            buffer[(question_area.right() - 1, below.bottom() - 1)].set_symbol("↓");
        }
        if self.is_marked() {
            self.scrolled = skipped as isize;
            return None;
        }
        Some(cursor)
    }

    /// For a question on a state: its items, or only its kernel if the others are asked for. Returns what is
    /// left of `area`.
    fn draw_items(&self, language: &Language, area: Rect, buffer: &mut Buffer) -> Rect {
        let (Some(Task::State(state, problem)), Some(automaton)) =
            (self.task, Automaton::of(language))
        else {
            return area;
        };
        let mut items = automaton.table.items_with_lookaheads(state);
        items.truncate(if problem == Problem::Closure {
            automaton.table.kernel(state).len()
        } else {
            usize::MAX
        });
        let line = |(item, lookaheads): &(_, Option<_>)| {
            let after =
                lookaheads.as_ref().map(|set| format!(" , {}", automaton.lookaheads(Some(set))));
            Line::from(vec![
                span(automaton.item(*item), PLAIN),
                span(after.unwrap_or_default(), FAINT),
            ])
        };
        let rows = (items.len().min(100) as u16 + 2).min(area.height / 2 + 1);
        let [above, below] = Layout::vertical([Length(rows), Fill(1)]).areas(area);
        let caption = format!(
            "{}state {state}",
            if problem == Problem::Closure { "the kernel of " } else { "" }
        );
        let inner = frame(buffer, above, "Items", &caption, false).inner(Margin::new(1, 0));
        text::put_all(buffer, inner, &items.iter().take(rows.into()).map(line).collect::<Vec<_>>());
        below
    }

    /// The productions, with the sets that one would have on paper by now.
    fn draw_rules(&mut self, language: &Language, area: Rect, buffer: &mut Buffer) {
        let Language { grammar, words, analysis, .. } = language;
        let inner = frame(buffer, area, "Grammar", "", false);
        let (asked, mut rows) = (self.task.and_then(Task::rule), Vec::new());
        let known = match self.task {
            Some(Task::Set(_, Which::First) | Task::State(..)) | None => 0,
            Some(Task::Set(_, Which::Follow)) => 1,
            Some(_) => 2,
        };
        for rule in grammar.nonterminal_ids() {
            rows.extend(
                grammar.nonterminals[rule]
                    .productions
                    .iter()
                    .map(|&production| (rule, Ok(production))),
            );
            rows.extend(
                [Which::First, Which::Follow].into_iter().take(known).map(|set| (rule, Err(set))),
            );
        }
        let (height, is_marked) = (usize::from(inner.height), self.is_marked());
        let last = rows.len().saturating_sub(height);
        let home = rows
            .iter()
            .position(|row| Some(row.0) == asked)
            .unwrap_or(0)
            .saturating_sub(height / 4)
            .min(last);
        let first =
            if is_marked { home } else { home.saturating_add_signed(self.scrolled).min(last) };
        self.scrolled = if is_marked { self.scrolled } else { first as isize - home as isize };
        for (is_more, y, arrow) in
            [(first > 0, inner.y, "↑"), (first < last, inner.bottom().saturating_sub(1), "↓")]
        {
            if is_more && !inner.is_empty() {
                buffer[(inner.right(), y)].set_symbol(arrow);
            }
        }
        for (place, &(rule, row)) in inner.rows().zip(&rows[first..]) {
            let mut line =
                text::line(if Some(rule) == asked && row.is_ok() { "▸" } else { " " }, STRONG);
            let sets = &analysis.sets;
            line.extend(match row {
                Ok(production) => text::production(language, production),
                Err(Which::First) => vec![span(
                    format!(
                        "   FIRST  {} {}",
                        words.terminals(sets.first[rule].iter()),
                        if sets.nullable[rule] { words.epsilon } else { "" }
                    ),
                    FAINT,
                )],
                Err(Which::Follow) => vec![span(
                    format!("   FOLLOW {}", words.terminals(sets.follow[rule].iter())),
                    FAINT,
                )],
            });
            text::put(buffer, place, &line, 0);
        }
    }
}

fn marking(mark: &Mark, width: usize) -> Vec<Line<'static>> {
    let (verdict, style) =
        if mark.is_right { ("✓ Right.", GOOD) } else { ("✗ Not quite.", BAD) };
    let mut lines = text::wrapped(&format!("{verdict} {}", mark.solution), style.bold(), width, 6);
    for (slip, answer) in &mark.explanations {
        let heading = if slip.is_empty() {
            answer.claim.clone()
        } else {
            format!("{slip}: {}", answer.claim)
        };
        lines.push(Line::default());
        lines.extend(text::wrapped(&heading, STRONG, width, 2));
        lines.extend(answer.lines(width).into_iter().map(|line| text::line(line, PLAIN)));
    }
    lines
}
