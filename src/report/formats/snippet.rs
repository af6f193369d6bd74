//! A message over the line of text that it is about.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use crate::source::{Diagnostic, Source, Span, visible};

/// How many characters are shown either side of the place.
const REACH: usize = 48;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

pub(crate) struct Message<'a> {
    pub severity: Severity,
    pub title: String,
    pub source: &'a Source,
    pub span: Span,
    /// Remarks on parts of the text. Those too far from `span` to be shown become notes.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
}

impl<'a> Message<'a> {
    pub fn of(severity: Severity, source: &'a Source, diagnostic: &Diagnostic) -> Self {
        let Diagnostic { message: title, span, help } = diagnostic.clone();
        // The reader blanks some characters byte for byte, and may point between those bytes.
        let span = source.whole(span);
        Self { severity, title, source, span, labels: Vec::new(), notes: Vec::new(), help }
    }

    /// The message as text, without a final line end.
    pub fn render(&self, colour: bool) -> String {
        let excerpt = Excerpt::new(self.source, self.span);
        let place = self.source.place(self.span.start);
        let (near, far): (Vec<_>, Vec<_>) =
            self.labels.iter().partition(|(span, _)| excerpt.shows(*span));
        let mut snippet = Snippet::source(&excerpt.text).line_start(place.line);
        if !near.iter().any(|(span, _)| *span == self.span) {
            snippet = snippet.annotation(AnnotationKind::Primary.span(excerpt.range(self.span)));
        }
        for (span, label) in near {
            let kind =
                if *span == self.span { AnnotationKind::Primary } else { AnnotationKind::Context };
            snippet =
                snippet.annotation(kind.span(excerpt.range(*span)).label(visible::escaped(label)));
        }
        let level = if self.severity == Severity::Error { Level::ERROR } else { Level::WARNING };
        let group = Group::with_title(level.primary_title(visible::escaped(&self.title)));
        let name = visible::escaped(self.source.name_at(self.span.start));
        let snippet = snippet.path(Some(&*name).filter(|name| !name.is_empty()));
        let far = far
            .into_iter()
            .map(|(span, label)| format!("at {}, {label}", self.source.place(span.start)));
        let notes = far
            .chain(self.notes.iter().cloned())
            .map(|note| Level::NOTE.message(visible::escaped(&note).into_owned()));
        let help = self.help.iter().map(|help| Level::HELP.message(visible::escaped(help)));
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let report = [group.element(snippet).elements(notes).elements(help)];
        let rendered = renderer.term_width(400).render(&report);
        let mut lines: Vec<String> = rendered.lines().map(String::from).collect();
        // The renderer counts the column within the excerpt, which is cut and escaped.
        if let Some(origin) = lines.get_mut(1).filter(|_| !name.is_empty()) {
            *origin = format!("{}{}", origin.trim_end_matches(char::is_numeric), place.column);
        }
        lines.join("\n")
    }
}

/// A part of one line, escaped.
struct Excerpt<'a> {
    source: &'a Source,
    line: Span,
    /// The length of the dots that stand for a cut at the start.
    lead: usize,
    text: String,
}

impl<'a> Excerpt<'a> {
    fn new(source: &'a Source, around: Span) -> Self {
        let (line, wider) =
            (source.line_around(around.start, REACH), source.line_around(around.start, REACH + 1));
        let dots = |is_cut| if is_cut { "..." } else { "" };
        let lead = dots(wider.start < line.start);
        let text = format!("{lead}{}{}", shown(source.slice(line)), dots(wider.end > line.end));
        Self { source, line, lead: lead.len(), text }
    }

    fn shows(&self, span: Span) -> bool {
        (self.line.start..=self.line.end).contains(&span.start)
    }

    fn range(&self, span: Span) -> std::ops::Range<usize> {
        let at = |offset: usize| {
            self.lead
                + shown(self.source.slice(Span::new(self.line.start, offset.min(self.line.end))))
                    .len()
        };
        at(span.start)..at(span.end)
    }
}

fn shown(text: &str) -> String {
    visible::escaped(&text.replace('\t', "    ")).into()
}
