//! Reads a grammar file in whatever notation its author used.
//!
//! 1. `yacc`, `gold`, `directives`, `tuples`, `code` and `margins` blank out what is no rule under any reading,
//!    and `markup`, `web`, `latex` and `long_arrows` put the usual signs for others. `carriers` are files of
//!    another kind, and so are programs with rules in their `docstrings` or `tables`.
//! 2. `page` has what is left, which `cut`, `patterns` and `classes` cut into `pieces` by its
//!    `quoting`. `spellings`, `escapes`, `slashes` and `strings` unify those, `compounds` joins the ones of one name, and
//!    `slips` mends the marks that lack a partner. By the `usage` of its words, `tails` cuts off the
//!    remarks and the equations of `attributes`.
//! 3. A `reading` is one answer to each question about the notation. Under it, `lines`, `arrows` and
//!    `layout` find the rules, and `extent`, `wraps` and `ends` say where those `raw` ones stop.
//!    `markers` and `remarks` find their comments, and `aliases` matches the names that they misspell.
//! 4. On their `sides`, `columns` and `marks` find the `annotations`. From the rest, `right_side`,
//!    `listings`, `items`, `repeats`, `homonyms` and `epsilon` make a `draft` of the grammar. The
//!    `evidence` of its signs, with `roles` and `strokes`, tells operators from terminals. `ellipses`
//!    repeat, and `characters` and `exceptions` make classes.
//! 5. `proposals` says which readings to try. `judge` finds each draft's every `flaw`, with `habits`,
//!    `symbols`, `groups`, `exits` and `outliers`, and `choice` takes the best. It warns of a close second,
//!    and `oddities` of the flaws that are left.
//! 6. `operators` regroups lists of those. `blocks` and `start` pick the grammar among several, and its
//!    start symbol. `doubts` says what must come before any verdict.
//!
//! A new way of writing grammars is a row in a table, such as that of `annotations`, or a field of
//! `Reading` with its proposal and the flaw that it mends.

mod actions;
mod aliases;
mod annotations;
mod arrows;
mod attributes;
mod blocks;
mod brackets;
mod carriers;
mod characters;
mod choice;
mod classes;
mod code;
mod columns;
mod compounds;
mod cut;
mod descriptions;
mod directives;
mod docstrings;
mod doubts;
mod draft;
mod ellipses;
mod ends;
mod epsilon;
mod escapes;
mod evidence;
mod exceptions;
mod exits;
mod extent;
mod flaw;
mod gold;
mod groups;
mod habits;
mod headers;
mod heads;
mod homonyms;
mod items;
mod judge;
mod latex;
mod layout;
mod lines;
mod listings;
mod literal;
mod long_arrows;
mod margins;
mod markers;
mod marks;
mod markup;
mod oddities;
mod operators;
mod outliers;
mod page;
mod patterns;
mod pieces;
mod proposals;
mod quoting;
mod ranges;
mod raw;
mod reading;
mod remarks;
mod repeats;
mod right_side;
mod roles;
mod runs;
mod sheet;
mod sides;
mod slashes;
mod slips;
mod spellings;
mod start;
mod strings;
mod strokes;
mod symbols;
mod tables;
mod tails;
#[cfg(test)]
mod tests;
mod tuples;
mod usage;
mod web;
mod wraps;
mod yacc;

use super::syntax::{Declared, Findings, Syntax};
use crate::grammar::Guess;
use crate::source::{Diagnostic, Span};
use choice::Refusal;
use directives::Directives;
use page::Page;
use reading::Stated;
use sheet::Sheet;

pub(super) use doubts::BARREN;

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

/// `guesses` are directives, of which those about the notation count here.
pub(super) fn read(text: &str, guesses: &str) -> Result<Syntax, Diagnostic> {
    let sheet = Sheet::new(text);
    if let Some(syntax) = read_table(&sheet, guesses)? {
        return Ok(syntax);
    }
    carriers::refuse_json(text)?;
    carriers::refuse_table(&sheet)?;
    read_sheet(sheet, text, guesses).or_else(|Refusal { error, lacks_rules }| {
        if !lacks_rules {
            return Err(error);
        }
        let comment = carriers::comment(text).ok_or(error)?;
        let mut sheet = Sheet::new(text);
        sheet.blank(Span::new(0, comment.start));
        sheet.blank(Span::new(comment.end, text.len()));
        let mut syntax = read_sheet(sheet, text, guesses).map_err(|own| own.error)?;
        let message = "the rules are taken from this comment, since there are none outside";
        let open = Span::new(comment.start - 2, comment.start);
        syntax.findings.warn(open, message, "to read others, give them a file of their own");
        Ok(syntax)
    })
}

/// What `guesses` say of the notation.
fn guessed(guesses: &str) -> Stated {
    let taken =
        directives::take(&mut Sheet::new(guesses), Default::default(), &mut Findings::default());
    taken.map(|own| own.notation).unwrap_or_default()
}

fn read_table(sheet: &Sheet, guesses: &str) -> Result<Option<Syntax>, Diagnostic> {
    if !carriers::has_table(sheet) {
        return Ok(None);
    }
    let (mut sheet, mut findings) = (Sheet::new(&sheet.text), Findings::default());
    let Directives { declared, start, notation, .. } =
        directives::take(&mut sheet, guessed(guesses), &mut findings)?;
    let Some(mut rules) = tables::read(&sheet.text, &notation, &mut findings) else {
        return Ok(None);
    };
    let start = start::settle(&mut rules, start, &mut findings)?;
    let lines = doubts::Lines { kept: rules.len(), lost: 0 };
    findings.doubt = doubts::gravest(&rules, &start, lines, &findings);
    Ok(Some(Syntax { rules, start, declared, findings }))
}

fn read_sheet(mut sheet: Sheet, text: &str, guesses: &str) -> Result<Syntax, Refusal> {
    let mut early = Findings::default();
    let is_yacc = yacc::strip(&mut sheet, &mut early)?;
    let gold_start = gold::strip_comments(&mut sheet);
    margins::strip_leading_blocks(&mut sheet);
    let mut directives = directives::take(&mut sheet, guessed(guesses), &mut early)?;
    if let Some(program) = docstrings::keep(&mut sheet, &mut early) {
        directives.notation.assume_ply();
        directives.start = directives.start.take().or(program.start);
        directives.declared.levels.extend(program.levels);
    }
    if is_yacc {
        directives.notation.assume_yacc();
    }
    if let Some(start) = gold_start {
        let start = gold::keep_rules(&mut sheet, start, &mut early);
        directives.notation.assume_gold();
        directives.start.get_or_insert(start);
    }
    if let Some(start) = tuples::open(&mut sheet, &mut early) {
        directives.start.get_or_insert(start);
    }
    markup::unify(&mut sheet, &directives.notation, &mut early);
    let markers = margins::strip(&mut sheet, &directives.notation, &mut early);
    let mut on_lines = Findings::default();
    let mut page = Page::new(&sheet, &directives, markers, &mut on_lines);
    page.lines = tails::trim(&page, &mut on_lines);
    let draft = choice::choose(&page)?;
    on_lines.drop_within(&draft.unread(&page));
    early.reading.append(&mut on_lines.reading);
    early.add_warnings(on_lines);
    let lines = doubts::Lines { kept: draft.layout.rules.len(), lost: draft.layout.lost(&page) };

    let mut findings = draft.findings;
    let is_end_guessed =
        draft.reading.terminator.is_some() && directives.notation.terminator.is_none();
    findings.distant_rivals.extend(
        is_end_guessed
            .then(|| Guess::Notation { directive: "%terminator".into(), value: "none".into() }),
    );
    findings.reading.splice(1..1, std::mem::take(&mut early.reading));
    findings.is_in_docstrings = early.is_in_docstrings;
    findings.add_warnings(early);
    let mut rules = draft.rules;
    rules
        .iter_mut()
        .for_each(|rule| operators::regroup(&mut rule.alternatives, text, &mut findings));
    let mut rules = blocks::choose(rules, text, &directives.notation, &mut findings)?;
    let start = start::settle(&mut rules, directives.start.or(draft.layout.start), &mut findings)?;
    findings.doubt = doubts::gravest(&rules, &start, lines, &findings);
    Ok(Syntax { rules, start, declared: directives.declared, findings })
}
