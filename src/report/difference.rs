//! What `diff` has found, in words and as JSON.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::grammar::TerminalId;
use crate::machine::Language;
use crate::sentences::{Comparison, Difference, Finding};
use crate::source::{plural, visible};

/// How many tokens are shown before the one that is rejected, under a long sentence.
const BEFORE: usize = 12;
const COLUMNS: usize = 76;

fn spelling(language: &Language, terminal: TerminalId) -> String {
    let text =
        language.lexer.fixed_text(terminal).filter(|text| !text.contains(char::is_whitespace));
    text.map_or(language.words.terminal(terminal).into(), |text| visible::escaped(text).into())
}

fn spelled(language: &Language, tokens: &[TerminalId]) -> String {
    tokens.iter().map(|&own| spelling(language, own)).collect::<Vec<_>>().join(" ")
}

pub(crate) fn write(
    languages: [&Language; 2],
    comparison: &Comparison,
    out: &mut dyn Write,
) -> io::Result<()> {
    let names = languages.map(|own| visible::escaped(&own.grammar.source.name));
    let up_to = plural(comparison.up_to.unwrap_or(0), "token");
    match &comparison.finding {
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
            let (own, other) = (languages[*owner], languages[1 - owner]);
            let what = if tokens.is_empty() { "the empty sentence" } else { "this sentence" };
            let least = if *is_shortest {
                "no shorter one".into()
            } else {
                format!("it is a sample, and none of up to {up_to}")
            };
            writeln!(out, "Only {} has {what}; {least} tells the two apart.\n", names[*owner])?;
            let (whole, mut before) = (spelled(own, tokens), spelled(own, &tokens[..*rejected_at]));
            if visible::width(&whole) > COLUMNS {
                visible::wrapped(&whole, COLUMNS)
                    .iter()
                    .try_for_each(|line| writeln!(out, "  {line}"))?;
                before = format!(
                    "… {}",
                    spelled(own, &tokens[rejected_at.saturating_sub(BEFORE)..*rejected_at])
                );
                writeln!(
                    out,
                    "\n  {before} {}",
                    spelled(own, &tokens[*rejected_at..tokens.len().min(rejected_at + 1)])
                )?;
            } else if !tokens.is_empty() {
                writeln!(out, "  {whole}")?;
            }
            let indent = " ".repeat(2 + visible::width(&before) + usize::from(!before.is_empty()));
            let carets = "^".repeat(
                tokens.get(*rejected_at).map_or(1, |&token| visible::width(&spelling(own, token))),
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
    if comparison.unmatched.iter().any(|own| !own.is_empty()) {
        writeln!(out, "\nTheir terminals are matched by spelling, and differ:")?;
    }
    for (at, terminals) in comparison.unmatched.iter().enumerate().filter(|own| !own.1.is_empty()) {
        writeln!(out, "  only {} has {}", names[at], spelled(languages[at], terminals))?;
    }
    Ok(())
}

pub(crate) fn json(languages: [&Language; 2], comparison: &Comparison) -> Value {
    let names = |side: usize, terminals: &[TerminalId]| -> Vec<&String> {
        terminals.iter().map(|&own| &languages[side].grammar.terminals[own].name).collect()
    };
    let mut value = match &comparison.finding {
        Finding::Differ(Difference { owner, tokens, is_shortest, rejected_at, expected }) => {
            json!({
                "differ": true,
                "only_in": (["first", "second"][*owner]),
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
