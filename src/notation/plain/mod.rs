//! Reads a grammar file in whatever notation its author used.
//!
//! In goes text, and out comes a syntax tree, with a warning for each guess. `<e> ::= <t> { + <t> } .` is read
//! as a rule `e` with one repetition, under the arrow `::=` and the terminator `.`, with braces as EBNF's.
//!
//! The reader is a search. Stages 1 to 3 do what holds under any reading of the notation. Stages 4 and 5 make
//! a draft of the grammar under one reading, stage 6 tries readings and has one judge compare their drafts, and
//! stage 7 finishes the best. `read_sheet` runs them. Each stage uses only those before it, `model` and `habits`.
//!
//! A new way of writing grammars is a row in `habits`, or else a field of `Reading` with its proposal and the
//! flaw that it mends.

mod choosing;
mod cleaning;
mod cutting;
mod extracting;
mod finishing;
mod habits;
mod layout;
mod model;
mod right_sides;
#[cfg(test)]
mod tests;

use crate::grammar::Role;
use crate::notation::syntax::{Declared, Findings, Syntax};
use crate::source::{Diagnostic, Span};
use choosing::NoGrammar;
use extracting::{carriers, directives};
use finishing::doubts::Lines;
use model::reading::Stated;
use model::sheet::Sheet;
use right_sides::{epsilon, exits};

pub(super) use finishing::doubts::BARREN;

/// `guesses` are directives, of which those about the notation count here.
pub(super) fn read(text: &str, guesses: &str) -> Result<Syntax, Diagnostic> {
    let sheet = Sheet::new(text);
    if let Some(syntax) = read_table(&sheet, guesses)? {
        return Ok(syntax);
    }
    carriers::refuse_json(text)?;
    carriers::refuse_table(&sheet)?;
    read_sheet(sheet, text, guesses).or_else(|NoGrammar { error, lacks_rules }| {
        if !lacks_rules {
            return Err(error);
        }
        let comment = carriers::comment(text).ok_or(error)?;
        let mut sheet = Sheet::new(text);
        sheet.blank(Span::new(0, comment.start), Role::Code);
        sheet.blank(Span::new(comment.end, text.len()), Role::Code);
        let mut syntax = read_sheet(sheet, text, guesses).map_err(|refused| refused.error)?;
        let message = "the rules are taken from this comment, since there are none outside";
        let open = Span::new(comment.start - 2, comment.start);
        syntax.findings.warn(open, message, "to read others, give them a file of their own");
        Ok(syntax)
    })
}

/// The grammar of a file that defines tokens, and has nothing else but comments.
pub(super) fn lexer_alone(text: &str) -> Option<Syntax> {
    let (mut sheet, mut findings) = (Sheet::new(text), Findings::default());
    let directives = directives::take(&mut sheet, Stated::default(), &mut findings).ok()?;
    let is_comment =
        |line: &str| line.is_empty() || line.starts_with('#') || line.starts_with("//");
    sheet.text.lines().map(str::trim).all(is_comment).then_some(())?;
    findings.taken_for.append(&mut sheet.taken_for);
    super::alone::syntax(directives.declared, findings).ok()
}

fn read_sheet(mut sheet: Sheet, text: &str, guesses: &str) -> Result<Syntax, NoGrammar> {
    let (mut on_text, mut on_lines) = (Findings::default(), Findings::default());

    let mut directives = extracting::extract(&mut sheet, guessed(guesses), &mut on_text)?;
    // The sheet has no directives, and nothing that is meant for another tool.

    let markers = cleaning::clean(&mut sheet, &directives.notation, &mut on_text);
    // The sheet has no mark-up and no lines of comment, and its text will not change again.

    let page = cutting::page(&sheet, &directives, markers, &mut on_lines);
    // Every character that is left belongs to a piece. No sign has a meaning yet.

    let draft = choosing::choose(&page)?;
    // For each reading that was tried, `layout` has found the rules and `right_sides` has parsed them.
    // This draft has the least against it, and no fault that keeps it from being a grammar.

    on_lines.drop_within(&draft.unread(&page));
    let lines = Lines { kept: draft.layout.rules.len(), lost: draft.layout.lost(&page) };
    let mut findings = draft.findings;
    if draft.reading.terminator.is_some() && directives.notation.terminator.is_none() {
        let (directive, value) = ("%terminator".into(), "none".into());
        findings.distant_rivals.push(crate::grammar::Guess::Notation { directive, value });
    }
    on_text.taken_for.append(&mut sheet.taken_for);
    on_text.reading.append(&mut on_lines.reading);
    on_text.add(on_lines);
    findings.reading.splice(1..1, std::mem::take(&mut on_text.reading));
    findings.add(on_text);
    directives.start = directives.start.or(draft.layout.start);
    // The findings of all stages are in one place.

    Ok(finishing::finish(draft.rules, text, directives, lines, findings)?)
}

/// The grammar of a file that has its rules in a table of a program. Such rules have no notation to guess.
fn read_table(sheet: &Sheet, guesses: &str) -> Result<Option<Syntax>, Diagnostic> {
    if !carriers::has_table(sheet) {
        return Ok(None);
    }
    let (mut sheet, mut findings) = (Sheet::new(&sheet.text), Findings::default());
    let directives = directives::take(&mut sheet, guessed(guesses), &mut findings)?;
    let Some((mut rules, names)) = carriers::read_table(&sheet.text, &mut findings) else {
        return Ok(None);
    };
    findings.take_for(Span::new(0, sheet.text.len()), Role::Code);
    findings.taken_for.append(&mut sheet.taken_for);
    let left = epsilon::remove(&mut rules, &names, &directives.notation, None, &mut findings);
    if let Some(&span) = exits::suspects(&rules, &left).first() {
        let message = "this looks like the empty string, but is read as a terminal";
        findings.warn(span, message, "if it is that, write [] for it");
    }
    let lines = Lines { kept: rules.len(), lost: 0 };
    finishing::with_start(rules, directives, lines, findings).map(Some)
}

/// Adds what the directives in `text` declare. They have no place in the file.
pub(super) fn add_guesses(declared: &mut Declared, text: &str) -> Result<(), Diagnostic> {
    let placeless = |error| Diagnostic { span: Span::default(), ..error };
    let more =
        directives::take(&mut Sheet::new(text), Default::default(), &mut Findings::default());
    let mut more = more.map_err(placeless)?.declared;
    more.declarations.iter_mut().for_each(|declaration| declaration.span = Span::default());
    more.aliases.iter_mut().for_each(|alias| alias.span = Span::default());
    more.newline.iter_mut().for_each(|newline| newline.1 = Span::default());
    declared.add(more);
    Ok(())
}

/// Adds what the directives declare that are these `lines` of a file in another format.
pub(super) fn add_lines(
    declared: &mut Declared,
    text: &str,
    lines: &[Span],
) -> Result<(), Diagnostic> {
    let mut kept = String::new();
    for line in lines {
        kept.extend(std::iter::repeat_n('\n', line.start - kept.len()));
        kept.push_str(&text[line.range()]);
    }
    declared.add(
        directives::take(&mut Sheet::new(&kept), Default::default(), &mut Findings::default())?
            .declared,
    );
    Ok(())
}

/// What `guesses` say of the notation.
fn guessed(guesses: &str) -> Stated {
    let taken =
        directives::take(&mut Sheet::new(guesses), Default::default(), &mut Findings::default());
    taken.map(|directives| directives.notation).unwrap_or_default()
}
