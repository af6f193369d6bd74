//! Steps through the making of one pattern's DFA. It is the screen of `automaton`, and opens over the debugger for a token.

mod drawing;
mod table;

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::Input;

use super::field;
use crate::lexer::textbook::{Construction, Reached, Spelling};
use crate::limits;
use crate::machine::{Setup, Token};
use crate::report::of_pattern::diagram::Diagram;
use crate::report::of_pattern::steps::{self, Step};
use crate::report::of_pattern::{Stage, tables};
use crate::session::{Command, Move};
use crate::tui::intent::Reply;
use crate::tui::keys::{self, Action};
use table::Table;

/// How far one key scrolls sideways.
const SIDEWAYS: isize = 8;

pub(crate) struct Stepper {
    built: Construction,
    diagram: Diagram,
    /// The token whose pattern it is.
    token: Option<String>,
    text: String,
    /// Where the automata are after each character of the text. It is empty until a text is given.
    trail: Vec<Reached>,
    /// One for each stage.
    tables: [Table; 5],
    /// There is at least one.
    steps: Vec<Step>,
    at: usize,
    /// The columns and rows that the user has scrolled by, since the last step.
    scroll: (isize, isize),
    typing: Option<Input>,
}

impl Stepper {
    pub fn new(built: Construction, text: Option<String>) -> Self {
        let trail = built.trail(text.as_deref());
        let text = text.unwrap_or_default();
        let tables = Stage::ALL.map(|stage| Table::new(tables::of(stage, &built, &trail, "·")));
        let (diagram, steps) = (Diagram::new(&built), steps::all(&built, &trail));
        Self {
            built,
            diagram,
            token: None,
            text,
            trail,
            tables,
            steps,
            at: 0,
            scroll: (0, 0),
            typing: None,
        }
    }

    /// For the pattern that made `token`, with the token's text. A failure is a sentence that says why there is none.
    pub(in crate::tui) fn of_token(setup: &Setup, token: Token) -> Result<Self, String> {
        let name = setup.language.words.terminal(token.terminal);
        let text: String =
            setup.input.slice(token.span).chars().take(limits::TEXTBOOK_CHARACTERS).collect();
        let definitions = setup.language.grammar.lexicon.definitions.iter();
        let own = definitions.filter(|definition| {
            definition.kinds().any(|kind| kind == token.terminal) && setup.input.tokens.is_none()
        });
        let mut first = None;
        for definition in own {
            let built = Construction::new(&definition.pattern.regex(), Spelling::Token);
            if built.as_ref().is_ok_and(|built| built.accepts(&text)) {
                first = Some(built);
                break;
            }
            first.get_or_insert(built);
        }
        let built = first.ok_or(format!(
            "{name} comes from no pattern; select another token in the Tokens pane"
        ))?;
        let mut built =
            built.map_err(|error| format!("{name} can't be worked out: {}", error.message))?;
        built.epsilon = setup.language.words.epsilon;
        Ok(Self { token: Some(name.into()), ..Self::new(built, Some(text)) })
    }

    fn step(&self) -> Step {
        self.steps[self.at]
    }

    pub(in crate::tui) fn handle(&mut self, event: &Event) -> Reply {
        let Some(input) = &mut self.typing else {
            return if let Event::Key(key) = event { self.key(*key) } else { Reply::Stay };
        };
        if matches!(field::handle(input, event, |_| Reply::Close), Reply::Close) {
            let typed = self
                .typing
                .take()
                .filter(|_| matches!(event, Event::Key(key) if key.code == KeyCode::Enter));
            typed.into_iter().for_each(|input| self.run(input.value()));
        }
        Reply::Stay
    }

    fn run(&mut self, text: &str) {
        self.text = text.chars().take(limits::TEXTBOOK_CHARACTERS).collect();
        self.trail = self.built.trail(Some(&self.text));
        self.steps = steps::all(&self.built, &self.trail);
        self.tables[Stage::Run as usize] =
            Table::new(tables::of(Stage::Run, &self.built, &self.trail, "·"));
        self.go_to(self.start_of(Stage::Run));
    }

    fn start_of(&self, stage: Stage) -> usize {
        self.steps.partition_point(|step| step.stage() < stage)
    }

    fn go_to(&mut self, step: usize) {
        (self.at, self.scroll) = (step.min(self.steps.len() - 1), (0, 0));
    }

    /// The debugger's keys keep their meaning. Those for the next and the previous token go by stages.
    fn key(&mut self, key: KeyEvent) -> Reply {
        let stage_of = |step: usize| self.steps[step.min(self.steps.len() - 1)].stage();
        match keys::action(key, false) {
            Some(Action::Do(Command::Move(to))) => self.go_to(match to {
                Move::Step => self.at + 1,
                Move::Back => self.at.saturating_sub(1),
                Move::NextToken => {
                    self.steps.partition_point(|step| step.stage() <= stage_of(self.at + 1)) - 1
                }
                Move::PreviousToken => self.start_of(stage_of(self.at)).saturating_sub(1),
                Move::Start => 0,
                Move::End => usize::MAX,
                _ => self.at,
            }),
            Some(&Action::Scroll(by)) => self.scroll.1 += by,
            Some(&Action::Sideways(by)) => self.scroll.0 += by * SIDEWAYS,
            Some(Action::Edit) => self.typing = Some(Input::new(self.text.clone())),
            Some(Action::Quit | Action::Escape | Action::Construction) => return Reply::Close,
            _ => {}
        }
        Reply::Stay
    }
}
