//! The report that `check` prints.

use crate::grammar::Notation;
use std::io::{self, Write};
use std::sync::Arc;

use super::{conflicts, sets, witness};
use crate::diagnosis::strings::Which;
use crate::diagnosis::{self, Cause, Depth, Diagnosis, Examples, Studied, Witness};
use crate::limits;
use crate::machine::{Language, Reach};
use crate::report::formats::grid::{Grid, Layout};
use crate::report::formats::snippet::{Message, Severity};
use crate::rewrite;
use crate::source::{Source, listed, plural, visible};

/// A grammar with more productions than this has its listings left to `--show`.
pub(crate) const LISTED_PRODUCTIONS: usize = 150;
const EXPLAINED_CONFLICTS: usize = 40;
/// Of a grammar that is too large to list: how many conflicts are explained, and how many named.
const FEW_CONFLICTS: [usize; 2] = [5, 25];
const EXPLAINED_RIVALS: usize = 6;

/// `not LL(1): 2 conflicts. It is strong LL(2): …`.
pub(crate) fn verdict(language: &Language, diagnosis: &Diagnosis) -> String {
    let k = language.options.k.tokens();
    let class = |k| if k == 1 { "LL(1)".into() } else { format!("strong LL({k})") };
    let conflicts = diagnosis.unsettled(Reach::Tokens(k)).count();
    let count = plural(conflicts, "conflict");
    let refusal = format!("not {}: {count}", class(k));
    let strong = match diagnosis.depth() {
        Depth::Settled(1) => return class(1),
        Depth::Settled(least) if least <= k => {
            return format!("{}: the least k that works is {least}", class(k));
        }
        Depth::Settled(least) => {
            return format!(
                "{refusal}. It is {}: the least k that works is {least} (-k {least})",
                class(least)
            );
        }
        Depth::Unknown => {
            format!("{refusal}. Finding the least k is over the limit of lookahead work")
        }
        Depth::Beyond(_) if diagnosis.left_recursive => {
            let also = if conflicts == 0 { String::new() } else { format!(", and {count}") };
            format!("not {}: it has left recursion{also}. No fixed k works", class(k))
        }
        Depth::Beyond(_) => format!("{refusal}. No k up to {} works", limits::LOOKAHEAD),
    };
    let strong = match diagnosis.cause() {
        Some(Cause::Context(_)) if !diagnosis.left_recursive => refusal,
        _ => strong,
    };
    let cause = match (diagnosis.cause(), &diagnosis.witness) {
        (_, Some(witness)) => {
            format!("It is ambiguous: {} has two trees", sentence(language, witness, 60))
        }
        (None, _) => return strong,
        (Some(Cause::Context(least)), _) if !diagnosis.left_recursive => {
            let settled = diagnosis.conflicts.iter().filter_map(|studied| match studied.depth {
                Depth::Settled(k) => Some(k),
                _ => None,
            });
            let least = settled.fold(least, usize::max);
            format!(
                "It is LL({least}), though not strong LL({least}), and needs more lookahead: -k any runs it"
            )
        }
        (Some(Cause::Context(_) | Cause::Lookahead), _) if language.grammar.has_precedence() => {
            "With its precedences no input has two trees; it needs more lookahead: -k any runs it"
                .into()
        }
        (Some(Cause::Context(_) | Cause::Lookahead), _) => {
            "No input has two trees; it needs more lookahead: -k any runs it".into()
        }
        _ => "Whether some input has two trees is not settled within the limit of work; -k any runs the grammar either way".into(),
    };
    format!("{strong}. {cause}")
}

pub(crate) fn sentence(language: &Language, witness: &Witness, columns: usize) -> String {
    match &witness.tokens[..] {
        [] => "the empty input".into(),
        tokens => visible::clipped(&language.words.terminals(tokens.iter().copied()), columns),
    }
}

/// The numbered productions, and an empty line.
pub(crate) fn write_productions(language: &Language, out: &mut dyn Write) -> io::Result<()> {
    productions(language).lines().iter().skip(1).try_for_each(|line| writeln!(out, "{line}"))?;
    writeln!(out)
}

/// The reader's warnings and then the `problems`, each with its place in the file.
pub(crate) fn write_warnings(
    language: &Language,
    problems: &[diagnosis::Problem],
    out: &mut dyn Write,
    colour: bool,
) -> io::Result<()> {
    let grammar = &language.grammar;
    for diagnostic in
        grammar.warnings.iter().chain(problems.iter().map(|problem| &problem.diagnostic))
    {
        writeln!(
            out,
            "{}\n",
            Message::of(Severity::Warning, &grammar.source, diagnostic).render(colour)
        )?;
    }
    Ok(())
}

/// `command` is how a shell opens the debugger on the grammar.
pub(crate) fn write(
    language: &Arc<Language>,
    diagnosis: &Diagnosis,
    command: &str,
    out: &mut dyn Write,
    colour: bool,
) -> io::Result<()> {
    let Language { grammar, words, .. } = &**language;
    write_heading(language, &verdict(language, diagnosis), out)?;
    writeln!(out)?;
    let is_large = grammar.productions.len() > LISTED_PRODUCTIONS;
    if is_large {
        busiest(language, diagnosis).iter().try_for_each(|line| writeln!(out, "{line}"))?;
        writeln!(
            out,
            "The productions are too many to list here: see --show productions, first, follow or table.\n"
        )?;
    } else {
        write_productions(language, out)?;
        match sets::sets(language, &[Which::First, Which::Follow]) {
            Ok(grid) if grid.0.iter().flatten().all(|cell| cell.len() < 400) => {
                grid.write(Layout::Text, out)?
            }
            _ => writeln!(
                out,
                "The sets are too long to list here: see --show first and --show follow."
            )?,
        }
        writeln!(out)?;
    }

    write_warnings(language, &diagnosis.problems, out, colour)?;
    if let Some(found) = &diagnosis.witness {
        writeln!(
            out,
            "ambiguous: {} has two trees. Where they differ:\n",
            sentence(language, found, 400)
        )?;
        witness::side_by_side(language, found, None)
            .iter()
            .try_for_each(|line| writeln!(out, "  {line}"))?;
        let has_levels =
            matches!(grammar.notation, Notation::Plain | Notation::Strict | Notation::Yacc)
                && !grammar.is_in_docstrings;
        let advice = if has_levels {
            " %left, %right and %nonassoc lines choose among operators."
        } else {
            ""
        };
        writeln!(out, "\n-k any takes the first.{advice}\n")?;
    }
    let (examples, total) =
        (Examples::new(language), diagnosis.unsettled(language.options.k).count());
    let [explained, named] = if is_large { FEW_CONFLICTS } else { [EXPLAINED_CONFLICTS, total] };
    for (number, studied @ Studied { conflict, .. }) in
        (1..=named).zip(diagnosis.unsettled(language.options.k))
    {
        let place = grammar.source.place(grammar.nonterminals[conflict.rule].span.start);
        writeln!(
            out,
            "conflict {number}: {} (line {})",
            conflicts::title(language, conflict),
            place.line
        )?;
        if number > explained {
            continue;
        }
        let mut field = |name: &str, text: &str| conflicts::write_field(name, text, out);
        if let Some(origin) = conflicts::origin(language, conflict.rule) {
            field("from", &origin)?;
        }
        for (index, &production) in conflict.productions.iter().enumerate().take(EXPLAINED_RIVALS) {
            let default = if index == 0 { "   (taken by default)" } else { "" };
            field(
                &production.number().to_string(),
                &format!("{}{default}", words.production(production)),
            )?;
            field("", &conflicts::route(language, conflict, index))?;
        }
        if let Some(more @ 1..) = conflict.productions.len().checked_sub(EXPLAINED_RIVALS) {
            field("", &format!("and {more} more"))?;
        }
        let example = examples.reaching(conflict.rule, conflict.terminals[0]);
        field("input", &conflicts::input(language, example.as_ref()))?;
        field("cure", &conflicts::cure(language, studied))?;
        if example.is_some_and(|example| example.run.is_some()) {
            writeln!(out, "{:>7}  {} --conflict {number}", "see it", visible::escaped(command))?;
        }
        writeln!(out)?;
    }
    if let Some(more @ 1..) = total.checked_sub(named) {
        writeln!(out, "and {more} more, which --json lists")?;
    }
    match total + grammar.warnings.len() + diagnosis.problems.len() {
        0 => writeln!(out, "No problems found."),
        _ if total == 0 || is_large => Ok(()),
        _ => prospect(language).map_or(Ok(()), |prospect| writeln!(out, "{prospect}")),
    }
}

/// The verdict, how the file was read, and its size.
pub(crate) fn write_heading(
    language: &Language,
    verdict: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let grammar = &language.grammar;
    if let Some(doubt) = &grammar.doubt {
        write!(
            out,
            "This may not be the grammar that was meant: {}. As read, ",
            visible::escaped(doubt)
        )?;
    }
    writeln!(out, "{} is {}.", visible::escaped(&grammar.source.name), verdict)?;
    writeln!(out, "Read as {}.", visible::escaped(&grammar.reading))?;
    let counts = [
        (grammar.productions.len(), "production"),
        (grammar.nonterminals.len(), "nonterminal"),
        (grammar.terminals.len() - 1, "terminal"),
    ];
    writeln!(out, "{}.", counts.map(|(count, noun)| plural(count, noun)).join(", "))
}

/// The rules with most conflicts.
fn busiest(language: &Language, diagnosis: &Diagnosis) -> Option<String> {
    let mut rules: Vec<_> =
        diagnosis.unsettled(language.options.k).map(|studied| studied.conflict.rule).collect();
    rules.sort_unstable();
    let mut counts: Vec<_> = rules.chunk_by(|a, b| a == b).collect();
    counts.sort_by_key(|same| std::cmp::Reverse(same.len()));
    let named = counts.iter().take(3).map(|same| {
        format!("{} ({})", visible::clipped(language.words.rule(same[0]), 30), same.len())
    });
    (!counts.is_empty()).then(|| {
        format!(
            "Conflicts are in {}, most in {}.",
            plural(counts.len(), "rule"),
            listed(named, "and")
        )
    })
}

/// What `fix` would make of the grammar.
fn prospect(language: &Language) -> Option<String> {
    let fixed = Source::new("", rewrite::fix(&language.grammar).text(false));
    let result = Language::read(fixed, language.options).ok()?;
    Some(match diagnosis::conflicts(&result).len() {
        0 => "parsestep fix rewrites this grammar into one that is LL(1).".into(),
        left => format!("parsestep fix would leave {}.", plural(left, "conflict")),
    })
}

/// The numbered productions. A helper's first says what it stands for.
pub(crate) fn productions(language: &Language) -> Grid {
    let Language { grammar, words, .. } = language;
    let digits = grammar.number_columns();
    let mut rows = vec![["number", "production", "from"].map(String::from).to_vec()];
    rows.extend(grammar.production_ids().map(|production| {
        let origin = conflicts::origin_beside(language, production);
        vec![
            format!("{:>digits$}", production.number()),
            words.production(production),
            origin.unwrap_or_default(),
        ]
    }));
    Grid(rows)
}
