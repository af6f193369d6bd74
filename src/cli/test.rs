//! `test`: runs inputs over grammars, and judges by their languages.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use rustc_hash::FxHashSet;

use super::args::Test;
use super::output::{Located, Output};
use super::{Status, load};
use crate::guess::{self, Scope};
use crate::machine::{Event, Language, Reach, Settings, Step, TopDownEvent, Verdict};
use crate::report::formats::json;
use crate::report::of_grammar::coverage::{self, Coverage};
use crate::report::of_grammar::marks;
use crate::report::of_grammar::marks::{Against, Marks, Outcome};
use crate::report::of_run::advice;
use crate::report::of_run::faults;
use crate::report::of_run::faults::Fault;
use crate::source::{Content, Source, file, unify_line_ends};
use crate::{diagnosis, progress};

#[derive(Clone)]
struct Case {
    name: String,
    text: String,
    is_sentence: bool,
}

pub(super) fn test(args: &Test) -> Result<Status> {
    let given = [cases(args, &args.accept, true)?, cases(args, &args.reject, false)?].concat();
    let options = &args.grammar_options;
    let reference = args
        .against
        .as_ref()
        .map(|path| load::without_input(path, options, args.tokens, Scope::tokens_of))
        .transpose()?;
    let mut grammars = args
        .grammars
        .iter()
        .map(
            |path| if load::bundled(path).is_some() { Ok(vec![path.clone()]) } else { files(path) },
        )
        .collect::<Result<Vec<_>>>()?
        .concat();
    // A folder of answers may hold the reference too.
    grammars.retain(|path| {
        args.grammars.contains(path)
            || !args.against.as_ref().is_some_and(|reference| file::is_same(path, reference))
    });
    let _stage = progress::pass("Testing");
    let mut all = Vec::new();
    for path in &grammars {
        progress::reach(all.len(), grammars.len());
        let grammar = path.display().to_string();
        all.push(match load::language(path, options, args.tokens) {
            Ok(language) => Marks {
                against: reference
                    .as_ref()
                    .map(|reference| {
                        Against::new(reference, &by_names(&language).unwrap_or(language.clone()))
                    })
                    .transpose()?,
                ..marks(grammar, &language, &given, args.coverage)
            },
            Err(error) if grammars.len() == 1 && !args.json => return Err(error),
            Err(error) => {
                let located =
                    error.downcast_ref().map(|Located(source, why)| why.on_one_line(source));
                Marks {
                    grammar,
                    error: Some(located.unwrap_or(format!("{error:#}"))),
                    ..Marks::default()
                }
            }
        });
    }
    if all
        .iter()
        .all(|marks| marks.error.is_none() && marks.cases.is_empty() && marks.against.is_none())
    {
        bail!(
            "there is nothing to test; add --accept FILE, --reject FILE or --against REFERENCE, or lines such as %accept \"a b\" to the grammar"
        );
    }
    Output { path: None, ascii: args.grammar_options.ascii && !args.json }.write(
        |out| match args.json {
            true => all.iter().try_for_each(|marks| json::write_line(out, marks)),
            false => marks::write(&all, out),
        },
    )?;
    if all.iter().all(|marks| marks.error.is_some()) {
        bail!("no grammar could be read");
    }
    Ok(Status::clean_if(all.iter().all(Marks::is_clean)))
}

/// The files of a folder but the hidden ones, in order, or else the one file.
fn files(path: &Path) -> Result<Vec<PathBuf>> {
    let Ok(entries) = path.read_dir() else { return Ok(vec![path.into()]) };
    let shown =
        entries.flatten().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut files: Vec<_> = shown.map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    files.sort();
    if files.is_empty() {
        bail!(
            "there are no files in {}; name a folder that holds the files themselves",
            path.display()
        );
    }
    Ok(files)
}

fn cases(args: &Test, paths: &[PathBuf], is_sentence: bool) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for path in paths.iter().map(|path| files(path)).collect::<Result<Vec<_>>>()?.concat() {
        let name = path.display().to_string();
        let read = file::text(&path, Content::Input, args.grammar_options.encoding)
            .with_context(|| format!("can't read {name}"))?;
        let text = load::announced(&name, read).text;
        if args.lines {
            let line = |(number, line): (usize, &str)| Case {
                name: format!("{name}:{number}"),
                text: line.into(),
                is_sentence,
            };
            cases.extend((1..).zip(unify_line_ends(text).lines()).map(line));
        } else {
            cases.push(Case { name, text, is_sentence });
        }
    }
    Ok(cases)
}

/// Under `--auto`, the language with the tokens that its names alone suggest.
fn by_names(language: &Arc<Language>) -> Option<Arc<Language>> {
    let is_guessing = language.options.guesses && !language.options.token_names;
    is_guessing.then(|| guess::from_names(language, &Scope::tokens_of(language))).flatten()
}

fn marks(name: String, language: &Arc<Language>, given: &[Case], with_coverage: bool) -> Marks {
    let (grammar, language) = (&language.grammar, language.with_reach(Reach::Any));
    let declared = grammar.cases.iter().map(|case| Case {
        name: format!(
            "line {} {}",
            grammar.source.place(case.span.start).line,
            crate::source::visible::cited(&case.input)
        ),
        text: case.input.clone(),
        is_sentence: case.is_sentence,
    });
    let cases: Vec<_> = declared.chain(given.iter().cloned()).collect();
    // Guessed from a bad input, tokens could be bent to make it good. So the good ones decide.
    let good: Vec<_> = cases.iter().filter(|case| case.is_sentence).collect();
    let scope = if language.options.guesses { Scope::tokens_of(&language) } else { Scope::All };
    let readings = good.iter().map(|case| {
        guess::fitted_within(&language, language.options, &language.tidy(case.text.clone()), &scope)
    });
    let mut readings: Vec<_> = readings.collect();
    readings.extend(good.is_empty().then(|| by_names(&language)).flatten());
    let coverage = with_coverage.then(|| {
        let taken =
            good.iter().zip(&readings).flat_map(|(case, reading)| productions_taken(reading, case));
        Coverage::new(&language, readings.first().unwrap_or(&language), &taken.collect())
    });
    let mut distinct = readings.clone();
    distinct.sort_by_cached_key(|fitted| {
        fitted.grammar.guesses.iter().map(ToString::to_string).collect::<Vec<_>>()
    });
    distinct.dedup_by(|a, b| a.grammar.guesses == b.grammar.guesses);
    distinct.extend(distinct.is_empty().then(|| language.clone()));
    let mut guesses: Vec<_> = distinct.iter().flat_map(|it| it.grammar.guesses.clone()).collect();
    let mut seen = FxHashSet::default();
    guesses.retain(|guess| seen.insert(guess.clone()));
    let mut readings = readings.iter();
    let judge = |case: &Case| match case.is_sentence {
        true => outcome(readings.next().unwrap_or(&language), case),
        // A bad input has to be rejected under each set of guesses that a good input has called for.
        false => distinct
            .iter()
            .map(|language| outcome(language, case))
            .min_by_key(|outcome| outcome.passed)
            .unwrap_or_default(),
    };
    let outcomes: Vec<_> = cases.iter().map(judge).collect();
    let passed = outcomes.iter().filter(|outcome| outcome.passed).count();
    Marks {
        grammar: name,
        error: None,
        passed,
        failed: outcomes.len() - passed,
        ll1: Some(language.analysis.is_ll1()),
        doubt: grammar.doubt.clone(),
        warnings: language
            .warnings()
            .iter()
            .map(|diagnostic| diagnostic.on_one_line(&grammar.source))
            .collect(),
        guesses,
        missing_rules: diagnosis::missing_rules(&language),
        cases: outcomes,
        against: None,
        coverage,
    }
}

/// None are counted for an input that is rejected.
fn productions_taken(language: &Arc<Language>, case: &Case) -> Vec<(usize, String)> {
    let mut machine =
        language.machine(Source::new("", language.tidy(case.text.clone())), Settings::default());
    let mut taken = FxHashSet::default();
    while let Some(event) = machine.step_past_transitions(Step::MAX) {
        progress::tick();
        if let Event::TopDown(TopDownEvent::Expand { production, .. }) = event {
            taken.insert(production);
        }
    }
    taken.retain(|_| machine.verdict() == Some(Verdict::Accepted));
    taken.into_iter().map(|production| coverage::identity(language, production)).collect()
}

fn outcome(language: &Arc<Language>, case: &Case) -> Outcome {
    let mut machine =
        language.machine(Source::new("", language.tidy(case.text.clone())), Settings::default());
    let (setup, event) = (machine.setup().clone(), machine.run(Step::MAX).filter(Event::is_error));
    let (passed, error) = match (machine.limit(), event) {
        (Some(limit), _) => (false, Some(faults::over_limit(&setup, limit))),
        (None, Some(event)) => {
            (!case.is_sentence, Some(Fault::new(&machine, event).headline(&setup)))
        }
        (None, None) => (case.is_sentence, None),
    };
    let advice = || match language.options.guesses {
        true => advice::past_the_guess(&setup, event?.span()?),
        false => advice::auto(&setup, &Scope::tokens_of(language)),
    };
    let help = (!passed && error.is_some()).then(advice).flatten();
    Outcome {
        input: case.name.clone(),
        expected: if case.is_sentence { "accept" } else { "reject" },
        passed,
        error,
        help,
    }
}
