//! The Source pane: the grammar's own file, coloured by how it was read, with a dot where the parser is.

use std::rc::Rc;

use ratatui::text::Line;

use crate::grammar::{Definition, Grammar, Lexicon, Notation, Pattern};
use crate::lexer::Lexer;
use crate::lr::Item;
use crate::machine::Token;
use crate::session::Pane;
use crate::source::{Diagnostic, Span, plural};
use crate::timeline::breakpoint::Breakpoint;
use crate::tui::drawing::listing::{Key, Listing, Row};
use crate::tui::drawing::text::{self, span};
use crate::tui::drawing::theme::{BAD, FAINT, MENDED, PLAIN};
use crate::tui::drawing::written::Written;
use crate::tui::panes::calls;
use crate::tui::scene::Scene;
use crate::tui::ways_on::ways_on;

/// At a syntax error, at most this many lines that could have gone on are listed.
const WAYS_ON: usize = 5;

/// Its rows are the lines of the grammar's files, one file after another.
pub(crate) struct File<'a> {
    scene: Scene<'a>,
    grammar: &'a Grammar,
    written: Rc<Written>,
    /// The offsets that get a dot. The first is kept in view.
    marks: Vec<usize>,
    /// Those of them that are there because an expected token could have been taken.
    ways_on: Vec<usize>,
}

/// The definition that has just given `token`, if the file has one.
fn definition(scene: Scene, token: Token) -> Option<Span> {
    let (grammar, text) =
        (&scene.language().grammar, scene.session.setup().input.slice(token.span));
    let is_own = |definition: &&Definition| {
        definition.declared
            && definition.terminal == Some(token.terminal)
            && !definition.span.is_empty()
    };
    let own: Vec<_> = grammar.lexicon.definitions.iter().filter(is_own).collect();
    let matches = |definition: &&&Definition| match &definition.pattern {
        Pattern::Text(fixed) => fixed == text,
        Pattern::Regex(_) => {
            let definitions = vec![Definition::new(
                definition.pattern.clone(),
                definition.terminal,
                definition.span,
            )];
            let lexer = Lexer::of(
                &Lexicon {
                    definitions,
                    is_ordered: grammar.lexicon.is_ordered,
                    ..Lexicon::default()
                },
                grammar.terminals.len(),
            );
            lexer
                .ok()
                .and_then(|lexer| lexer.longest(Default::default(), text))
                .is_some_and(|found| found.0 == text.len())
        }
    };
    own.iter()
        .filter(|_| own.len() > 1)
        .find(matches)
        .or(own.first())
        .map(|definition| definition.span)
}

fn marks(scene: Scene) -> Vec<usize> {
    let (session, grammar) = (scene.session, &scene.language().grammar);
    if let Some(place) =
        session.event().and_then(|event| definition(scene, event.finished_token()?))
    {
        return vec![place.start];
    }
    let Some((table, state)) =
        scene.language().lr.as_ref().zip(session.machine().states_below(0).next())
    else {
        let called =
            scene.derived.calls(session).first().and_then(|call| calls::place(grammar, call));
        let head = session
            .machine()
            .top()
            .symbol
            .nonterminal()
            .map(|rule| grammar.nonterminals[rule].span);
        return Vec::from_iter(called.or(head).map(|place| place.start));
    };
    let dot = |item: &Item| {
        let production = grammar.productions.get(item.production.index())?;
        let end = production.places.last().map_or(production.span.end, |last| last.end);
        Some(production.places.get(usize::from(item.dot)).map_or(end, |next| next.start))
    };
    // The item that the next step reduces is the one to keep in view.
    let next =
        session.timeline().record(session.cursor() + 1).and_then(|next| next.event.production());
    let reduced =
        next.map(|production| Item { production, dot: grammar.rhs(production).len() as u16 });
    let marks: Vec<usize> = reduced.iter().chain(table.kernel(state)).filter_map(dot).collect();
    if marks.is_empty() { vec![grammar.nonterminals[grammar.start].span.start] } else { marks }
}

fn dot_column(spans: &text::Spans) -> Option<usize> {
    Some(
        spans[..spans.iter().position(|span| span.content == "•")?]
            .iter()
            .map(|span| span.width())
            .sum(),
    )
}

impl<'a> File<'a> {
    pub fn new(scene: Scene<'a>) -> Self {
        let (language, ways_on) = (scene.language(), ways_on(scene));
        let marks = if ways_on.is_empty() { marks(scene) } else { ways_on.clone() };
        Self {
            scene,
            grammar: &language.grammar,
            written: scene.derived.written(language),
            marks,
            ways_on,
        }
    }

    /// The lines at which an expected token could have been taken, each from a little before its dot.
    fn lines_that_go_on(&self, width: usize) -> Vec<Line<'static>> {
        let mut lines: Vec<Span> = self
            .ways_on
            .iter()
            .filter_map(|&place| self.written.lines.get(self.written.line_of(place)).copied())
            .collect();
        lines.dedup();
        let digits = self.len().to_string().len();
        let shown = lines.iter().take(WAYS_ON).map(|&line| {
            let spans = self.written.line(self.grammar, line, &self.ways_on);
            let indent = spans.first().map_or(0, |indent| indent.width());
            let skipped = dot_column(&spans).unwrap_or(0).saturating_sub(width / 2).max(indent);
            [span(format!("{:>digits$} ", self.grammar.line(line)), FAINT)]
                .into_iter()
                .chain(text::without_columns(spans, skipped))
                .collect()
        });
        let heading = format!("The parse could have gone on at {}:", plural(lines.len(), "line"));
        [text::line(heading, MENDED)].into_iter().chain(shown).collect()
    }

    fn warning(&self, line: Span) -> Option<&Diagnostic> {
        self.grammar
            .warnings
            .iter()
            .find(|warning| (line.start..=line.end).contains(&warning.span.start))
    }

    fn line_in_view(&self) -> Option<Span> {
        let row = self
            .scene
            .selection(Pane::Source)
            .map_or_else(|| self.current(), |selection| selection.row);
        self.written.lines.get(row as usize).copied()
    }

    /// What `b` breaks on: the line's one production, else its rule, else the token that it defines.
    fn breakpoint(&self, line: Span) -> Option<Breakpoint> {
        let (grammar, is_here) = (self.grammar, |place: Span| {
            !place.is_empty() && (line.start..=line.end).contains(&place.start)
        });
        let head = || {
            grammar.nonterminal_ids().find(|&rule| {
                !grammar.nonterminals[rule].helper && is_here(grammar.nonterminals[rule].span)
            })
        };
        let token = || {
            grammar
                .lexicon
                .definitions
                .iter()
                .find(|definition| definition.declared && is_here(definition.span))?
                .terminal
        };
        let around = || {
            self.written.alternative_at(line.start).filter(|(around, _)| around.end > line.start)
        };
        match self.written.alternatives_in(line) {
            [(_, only)] => Some(Breakpoint::Production(*only)),
            [(_, first), ..] => Some(Breakpoint::Rule(grammar.lhs(*first))),
            [] => (around().map(|around| Breakpoint::Production(around.1)))
                .or_else(|| head().map(Breakpoint::Rule))
                .or_else(|| token().map(Breakpoint::Token)),
        }
    }
}

impl Listing for File<'_> {
    fn current(&self) -> Key {
        self.written.line_of(self.marks.first().copied().unwrap_or(0)) as Key
    }

    fn len(&self) -> Key {
        self.written.lines.len() as Key
    }

    fn caption(&self) -> String {
        let name = self.grammar.source.name_at(self.line_in_view().unwrap_or_default().start);
        name.rsplit(['/', '\\']).next().unwrap_or(name).into()
    }

    fn rows(&self, keys: &[Key], width: usize) -> Vec<Row> {
        let lines: Vec<Span> = keys.iter().map(|&key| self.written.lines[key as usize]).collect();
        let digits = self.len().to_string().len();
        let texts: Vec<_> =
            lines.iter().map(|&line| self.written.line(self.grammar, line, &self.marks)).collect();
        // All lines move left together, as far as it takes to bring the dot into view.
        let dot = keys
            .iter()
            .position(|&key| key == self.current())
            .and_then(|at| dot_column(&texts[at]));
        let skipped = dot
            .filter(|&dot| {
                dot + digits + 14 > width && self.scene.selection(Pane::Source).is_none()
            })
            .map_or(0, |dot| dot.saturating_sub(width / 3));
        let row = |((&key, line), spans): ((&Key, Span), text::Spans)| {
            let (number, sign) =
                (self.grammar.line(line), if self.warning(line).is_some() { "!" } else { " " });
            let margin = [span(format!("{number:>digits$}"), FAINT), span(sign, BAD.bold())];
            Row {
                is_current: key == self.current(),
                breakpoint: self.breakpoint(line),
                written: Some(line),
                ..Row::of(
                    margin
                        .into_iter()
                        .chain(text::without_columns(spans, skipped))
                        .collect::<Line>(),
                )
            }
        };
        keys.iter().zip(lines).zip(texts).map(row).collect()
    }

    fn foot(&self, width: usize) -> Vec<Line<'static>> {
        if self.ways_on.len() > 1 && self.scene.selection(Pane::Source).is_none() {
            return self.lines_that_go_on(width);
        }
        let is_guessed = self.grammar.notation == Notation::Plain;
        if self.grammar.warnings.is_empty() && self.grammar.doubt.is_none()
            || self.scene.session.state().view.focus != Pane::Source
        {
            return Vec::new();
        }
        let mut lines = match self.line_in_view().and_then(|line| self.warning(line)) {
            Some(Diagnostic { message, help, .. }) => text::wrapped(
                &format!("{message}; {}", help.as_deref().unwrap_or_default()),
                MENDED,
                width,
                2,
            ),
            None => text::wrapped(
                &format!("Read as {}. A ! marks a doubtful line.", self.grammar.reading),
                PLAIN,
                width,
                2,
            ),
        };
        lines.resize(2, Line::default());
        lines.extend(
            is_guessed
                .then(|| text::line("Enter offers other readings of the selected line.", FAINT)),
        );
        lines
    }
}
