//! The Lexer pane: the DFA's state, the text read, the transitions, and the last accepting point.

use ratatui::text::Line;

use super::walk::Walk;
use crate::lexer::{StateId, Yield};
use crate::machine::{Event, LexerEvent};
use crate::report::of_grammar::dfa;
use crate::source::{Span, visible};
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text;
use crate::tui::drawing::text::span;
use crate::tui::drawing::theme;
use crate::tui::drawing::theme::{ACCENT, BAD, FAINT, GOOD, MENDED, PLAIN, STRONG, TERMINAL};
use crate::tui::scene::Scene;

/// Labels up to this width are lined up. A wider one pushes the rest of its row along.
const LABEL_COLUMNS: usize = 10;

pub(super) struct Lexer<'a> {
    scene: Scene<'a>,
    /// The state that the step left the DFA in, or finished a token in.
    state: StateId,
    read: Span,
    /// The transitions of the state that the step started in, then those of the state it led to.
    /// While the lexer is idle, those that made the last token.
    transitions: Vec<(StateId, StateId)>,
    taken: Option<(StateId, StateId)>,
    is_idle: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let (lexer, walk) = (&scene.language().lexer, Walk::of(scene.session));
        let Walk { text: read, state, is_idle } = walk;
        let taken = match scene.session.event() {
            Some(Event::Lexer(LexerEvent::Read { from, to, .. })) => Some((from, to)),
            _ => None,
        };
        let states =
            taken.map(|(from, _)| from).filter(|&from| from != state).into_iter().chain([state]);
        let transitions = match is_idle {
            true => walk.legs(scene.session).iter().map(|leg| (leg.from, leg.to)).collect(),
            false => states
                .flat_map(|from| lexer.targets(from).into_iter().map(move |to| (from, to)))
                .collect(),
        };
        Self { scene, state, read, transitions, taken, is_idle }
    }

    /// The end of `span`'s text in quotes, in at most `width` columns.
    fn tail(&self, span: Span, width: usize) -> String {
        let text = self.scene.session.setup().input.slice(span);
        let mut used = 3;
        let fitting = text.char_indices().rev().take_while(|&(_, character)| {
            used += visible::width(&visible::escaped(character.encode_utf8(&mut [0; 4]))).max(1);
            used <= width
        });
        match fitting.last().map_or(text.len(), |(at, _)| at) {
            0 => format!("\"{text}\""),
            at => format!("\"…{}\"", &text[at..]),
        }
    }
}

impl Listing for Lexer<'_> {
    fn current(&self) -> Key {
        self.transitions.iter().position(|&transition| Some(transition) == self.taken).unwrap_or(0)
            as Key
    }

    fn len(&self) -> Key {
        self.transitions.len() as Key
    }

    fn caption(&self) -> String {
        let language = self.scene.language();
        match language.grammar.lexicon.modes.is_empty() || language.options.token_names {
            true if language.lexer.gap().is_none() && language.grammar.is_general() => {
                "no skipping".into()
            }
            true => String::new(),
            false => {
                format!("mode {}", dfa::mode_name(language, language.lexer.mode_of(self.state)))
            }
        }
    }

    fn head(&self, width: usize) -> Vec<Line<'static>> {
        let name = self.scene.language().lexer.name(self.state);
        let is_active = self.scene.session.event().is_some_and(|event| event.is_lexical());
        let read = match self.read.is_empty() {
            true if self.is_idle => vec![span("  at the end", FAINT)],
            true => vec![span("  between tokens", FAINT)],
            false => vec![
                span("  read ", FAINT),
                span(self.tail(self.read, width.saturating_sub(name.len() + 7)), STRONG),
            ],
        };
        vec![
            [span(name, if is_active { theme::lit(ACCENT) } else { STRONG })]
                .into_iter()
                .chain(read)
                .collect(),
        ]
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let language = self.scene.language();
        let lexer = &language.lexer;
        let shown: Vec<_> = keys
            .iter()
            .map(|&key| self.transitions[key as usize])
            .map(|(from, to)| (from, to, lexer.gist(from, to)))
            .collect();
        let names =
            shown.iter().map(|&(from, to, _)| lexer.name(from.max(to)).len()).max().unwrap_or(0);
        let room = width.saturating_sub(2 * names + 4).max(3);
        let labels = shown.iter().map(|(.., label)| visible::width(label));
        let column = labels.filter(|&label| label <= LABEL_COLUMNS).max().unwrap_or(0);
        let row = |(from, to, label): (StateId, StateId, String)| {
            let is_current = self.taken == Some((from, to));
            let terminal = match lexer.accept(to).map(|accept| accept.yields) {
                Some(Yield::Token(terminal)) => Some(terminal),
                _ => None,
            };
            // If a list in words does not fit, its first member says more than a list that is cut.
            let label = match label.split_once(", ").filter(|_| visible::width(&label) > room) {
                Some((first, _)) => format!("{first}…"),
                None => label,
            };
            let columns = visible::width(&label).max(column).min(room);
            // A name cut to a letter or two says nothing, so a tick stands in for it.
            let name = match (
                terminal.map(|terminal| language.words.terminal(terminal)),
                room - columns,
            ) {
                (None, _) | (_, ..2) => String::new(),
                (Some(name), spare) if visible::width(name) < spare || spare > 6 => {
                    format!(" {name}")
                }
                _ => " ✓".into(),
            };
            let line = vec![
                span(format!("{:<names$} ", lexer.name(from)), FAINT),
                span(
                    text::column(&label, columns),
                    if is_current { theme::lit(ACCENT) } else { PLAIN },
                ),
                span(" → ", FAINT),
                span(format!("{:<names$}", lexer.name(to)), PLAIN),
                span(name, TERMINAL),
            ];
            Row { is_current, breakpoint: terminal.map(Breakpoint::Token), ..Row::of(line) }
        };
        shown.into_iter().map(row).collect()
    }

    fn foot(&self, width: usize) -> Vec<Line<'static>> {
        let (language, session) = (self.scene.language(), self.scene.session);
        let (scanner, input) = (session.machine().scanner(), &session.setup().input);
        let accepts = |state| dfa::accepts(language, state).unwrap_or("$".into());
        let (text, style) = match (session.event(), scanner.accepted) {
            (
                Some(
                    Event::Lexer(LexerEvent::Token { state, reached, .. })
                    | Event::Lexer(LexerEvent::Skip { state, reached, .. }),
                ),
                _,
            ) => match reached > self.read.end {
                true => (
                    format!(
                        "✓ fell back over {} to {}",
                        self.tail(Span::new(self.read.end, reached), 12),
                        accepts(state)
                    ),
                    MENDED,
                ),
                false => (format!("✓ finished {}", accepts(state)), GOOD),
            },
            (
                Some(
                    Event::Lexer(LexerEvent::Error { span, .. })
                    | Event::Lexer(LexerEvent::DropText { span, .. }),
                ),
                _,
            ) => match span.is_empty() {
                true => ("✗ the input ends here".into(), BAD),
                false => (format!("✗ no transition on {}", visible::cited(input.slice(span))), BAD),
            },
            _ if self.is_idle && !self.read.is_empty() => {
                (format!("✓ finished {}", accepts(self.state)), FAINT)
            }
            (_, Some((end, state))) if end == scanner.position => {
                (format!("accepts {}", accepts(state)), GOOD)
            }
            (_, Some((end, state))) => (
                format!(
                    "last accepting point: {} as {}",
                    self.tail(Span::new(scanner.start, end), 12),
                    accepts(state)
                ),
                PLAIN,
            ),
            _ if scanner.is_inside_token() => ("not accepting yet".into(), FAINT),
            _ => return Vec::new(),
        };
        text::wrapped(&text, style, width, 2)
    }
}
