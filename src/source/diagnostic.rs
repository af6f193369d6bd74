//! A message about a place in a text, and the small turns of phrase that messages share.

use super::{Source, Span};

/// What is wrong, where, and what to try.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct Diagnostic {
    pub message: String,
    pub span: Span,
    pub help: Option<String>,
}

impl Diagnostic {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self { message: message.into(), span, help: None }
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// The diagnostic in the form `name:line:column: message; help`.
    pub fn on_one_line(&self, source: &Source) -> String {
        let help = self.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
        format!(
            "{}:{}: {self}{help}",
            source.name_at(self.span.start),
            source.place(self.span.start)
        )
    }
}

/// The candidate that `typed` is most likely a misspelling of, if any is close.
pub(crate) fn closest<'a>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let allowed = (typed.chars().count() / 3).min(2);
    // An edit takes away at most one of the letters that a name has, and adds at most one.
    let letters = |text: &str| {
        text.bytes().fold(0_u64, |set, byte| set | 1 << (byte.to_ascii_uppercase() % 64))
    };
    let (typed_letters, is_ascii) = (letters(&typed), typed.is_ascii());
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(typed.len()) <= 4 && typed.len() < 100)
        .filter(|candidate| {
            (letters(candidate) ^ typed_letters).count_ones() as usize <= 2 * allowed
                || !is_ascii
                || !candidate.is_ascii()
        })
        .map(|candidate| (strsim::osa_distance(&typed, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

/// `1 token`, `2 tokens`.
pub(crate) fn plural(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `a, b or c`, with `conjunction` before the last.
pub(crate) fn listed(items: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if items.is_empty() => last,
        Some(last) => format!("{} {conjunction} {last}", items.join(", ")),
        None => "nothing".into(),
    }
}
