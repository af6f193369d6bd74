//! What `diff` has found, in words and as JSON.

use std::io::{self, Write};
use std::ops::Range;

use serde_json::{Value, json};

use crate::grammar::TerminalId;
use crate::machine::Language;
use crate::sentences::{Comparison, Difference, Finding, PatternDifference, TreeDifference};
use crate::source::{plural, visible};

/// How many tokens are shown before the one that is rejected, under a long sentence.
const BEFORE: usize = 12;
const COLUMNS: usize = 76;
/// How JSON names the two grammars.
const SIDES: [&str; 2] = ["first", "second"];

fn spelling(language: &Language, terminal: TerminalId) -> String {
    let text =
        language.lexer.fixed_text(terminal).filter(|text| !text.contains(char::is_whitespace));
    text.map_or(language.words.terminal(terminal).into(), |text| visible::escaped(text).into())
}

fn spelled(language: &Language, tokens: &[TerminalId]) -> String {
    tokens.iter().map(|&terminal| spelling(language, terminal)).collect::<Vec<_>>().join(" ")
}

/// All that `diff` has found out about two grammars.
pub(crate) struct Report<'a> {
    pub languages: [&'a Language; 2],
    pub comparison: Comparison,
    pub patterns: Vec<PatternDifference>,
    pub trees: Option<TreeDifference>,
}

impl Report<'_> {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let names = self.languages.map(|language| visible::escaped(&language.grammar.source.name));
        write_sentences(self.languages, &self.comparison, !self.patterns.is_empty(), out)?;
        if !self.patterns.is_empty() {
            writeln!(out, "\nTheir tokens do not match the same texts:")?;
        }
        for PatternDifference { terminals, text, owner } in &self.patterns {
            let terminal = self.languages[*owner].words.terminal(terminals[*owner]);
            writeln!(
                out,
                "  {terminal} matches {} only in {}",
                visible::cited(text),
                names[*owner]
            )?;
        }
        let Some(TreeDifference { tokens, groups }) = &self.trees else { return Ok(()) };
        writeln!(
            out,
            "\nThis sentence gets different trees. ‹ › marks a node that the other tree lacks:"
        )?;
        let width = names.iter().map(|name| visible::width(name)).max().unwrap_or(0);
        names.iter().zip(groups).try_for_each(|(name, groups)| {
            writeln!(
                out,
                "  {}  {}",
                visible::padded(name, width),
                grouped(self.languages[0], tokens, groups)
            )
        })
    }

    pub fn json(&self) -> Value {
        let name = |terminal: TerminalId| &self.languages[0].grammar.terminals[terminal].name;
        let pattern = |PatternDifference { terminals, text, owner }: &PatternDifference| json!({ "terminal": name(terminals[0]), "text": text, "only_in": SIDES[*owner] });
        let tokens =
            |trees: &TreeDifference| Vec::from_iter(trees.tokens.iter().copied().map(name));
        let mut value = sentences_json(self.languages, &self.comparison);
        value["patterns"] = self.patterns.iter().map(pattern).collect();
        value["trees"] = self.trees.as_ref().map(|trees| json!({ "tokens": tokens(trees) })).into();
        value
    }
}

/// `tokens`, with marks around each of the runs in `groups`.
fn grouped(language: &Language, tokens: &[TerminalId], groups: &[Range<usize>]) -> String {
    let marked = |(at, &terminal): (usize, &TerminalId)| {
        let opening = groups.iter().filter(|group| group.start == at).count();
        let closing = groups.iter().filter(|group| group.end == at + 1).count();
        format!("{}{}{}", "‹".repeat(opening), spelling(language, terminal), "›".repeat(closing))
    };
    tokens.iter().enumerate().map(marked).collect::<Vec<_>>().join(" ")
}

pub(super) fn write_sentences(
    languages: [&Language; 2],
    comparison: &Comparison,
    patterns_differ: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    let names = languages.map(|language| visible::escaped(&language.grammar.source.name));
    let up_to = plural(comparison.up_to.unwrap_or(0), "token");
    match &comparison.finding {
        Finding::Equal if patterns_differ => {
            writeln!(out, "The two have the same strings of terminals, but not the same inputs.")?
        }
        Finding::NoneFound if patterns_differ => writeln!(
            out,
            "The two have the same strings of up to {up_to}, but not the same inputs."
        )?,
        Finding::Equal => writeln!(
            out,
            "The two have the same sentences: each derivation of one was matched in the other."
        )?,
        Finding::NoneFound => writeln!(
            out,
            "No difference was found. The two have the same sentences of up to {up_to}, and agree on {}.\nLonger ones may still differ.",
            plural(comparison.sampled, "sample")
        )?,
        Finding::Differ(Difference { owner, tokens, is_shortest, rejected_at, expected }) => {
            let (language, other) = (languages[*owner], languages[1 - owner]);
            let what = if tokens.is_empty() { "the empty sentence" } else { "this sentence" };
            let least = if *is_shortest {
                "no shorter one".into()
            } else {
                format!("it is a sample, and none of up to {up_to}")
            };
            writeln!(out, "Only {} has {what}; {least} tells the two apart.\n", names[*owner])?;
            let (whole, mut before) =
                (spelled(language, tokens), spelled(language, &tokens[..*rejected_at]));
            if visible::width(&whole) > COLUMNS {
                visible::wrapped(&whole, COLUMNS)
                    .iter()
                    .try_for_each(|line| writeln!(out, "  {line}"))?;
                before = format!(
                    "… {}",
                    spelled(language, &tokens[rejected_at.saturating_sub(BEFORE)..*rejected_at])
                );
                writeln!(
                    out,
                    "\n  {before} {}",
                    spelled(language, &tokens[*rejected_at..tokens.len().min(rejected_at + 1)])
                )?;
            } else if !tokens.is_empty() {
                writeln!(out, "  {whole}")?;
            }
            let indent = " ".repeat(2 + visible::width(&before) + usize::from(!before.is_empty()));
            let carets = "^".repeat(
                tokens
                    .get(*rejected_at)
                    .map_or(1, |&token| visible::width(&spelling(language, token))),
            );
            match &expected[..] {
                [] => {
                    writeln!(out, "{indent}{carets} {} has no sentence at all", names[1 - owner])?
                }
                _ => writeln!(
                    out,
                    "{indent}{carets} {} expects {}",
                    names[1 - owner],
                    other.words.any_of(expected.iter().copied())
                )?,
            }
        }
    }
    if comparison.unmatched.iter().any(|terminals| !terminals.is_empty()) {
        writeln!(out, "\nTheir terminals are matched by spelling, and differ:")?;
    }
    for (at, terminals) in
        comparison.unmatched.iter().enumerate().filter(|&(_, terminals)| !terminals.is_empty())
    {
        writeln!(out, "  only {} has {}", names[at], spelled(languages[at], terminals))?;
    }
    Ok(())
}

pub(super) fn sentences_json(languages: [&Language; 2], comparison: &Comparison) -> Value {
    let names = |side: usize, terminals: &[TerminalId]| -> Vec<&String> {
        terminals
            .iter()
            .map(|&terminal| &languages[side].grammar.terminals[terminal].name)
            .collect()
    };
    let mut value = match &comparison.finding {
        Finding::Differ(Difference { owner, tokens, is_shortest, rejected_at, expected }) => {
            json!({
                "differ": true,
                "only_in": SIDES[*owner],
                "tokens": names(*owner, tokens),
                "shortest": is_shortest,
                "rejected_at": rejected_at,
                "expected": names(1 - owner, expected),
            })
        }
        finding => {
            json!({ "differ": false, "up_to": comparison.up_to, "equal": matches!(finding, Finding::Equal), "sampled": comparison.sampled })
        }
    };
    value["unmatched"] = json!({ "first": names(0, &comparison.unmatched[0]), "second": names(1, &comparison.unmatched[1]) });
    value
}
