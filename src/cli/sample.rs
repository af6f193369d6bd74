//! `sample`: prints sentences, one a line.

use anyhow::{Result, bail};
use rustc_hash::FxHashSet;

use super::args::Sample;
use super::output::{Output, tell};
use super::{Status, load};
use crate::analysis::shortest::Shortest;
use crate::grammar::ProductionId;
use crate::guess::Scope;
use crate::limits;
use crate::progress;
use crate::sentences::{Sampler, Writer};
use crate::source::{listed, visible};

const USUAL_COUNT: usize = 10;
/// How often a sentence is derived anew, if it has no text or was there before.
const TRIES: usize = 30;

struct Samples<'a> {
    sampler: Sampler<'a>,
    writer: Writer,
    seen: FxHashSet<String>,
}

impl Samples<'_> {
    /// A sentence that has not been printed yet, as far as a repeat can be avoided.
    fn next(&mut self, through: Option<ProductionId>) -> Option<String> {
        let mut last = None;
        for attempt in 0..TRIES {
            let sentence = match through {
                Some(production) => self.sampler.through(production, 8 + attempt),
                None => self.sampler.any(),
            };
            let Some(sentence) = sentence else { continue };
            let Some(text) = self.writer.write(&sentence.tokens, &mut self.sampler.dice) else {
                continue;
            };
            // A blank line is easily overlooked, so the empty sentence is a last resort.
            let is_good = !self.seen.contains(&text) && !text.is_empty() && !text.contains('\n');
            last = Some((sentence, text));
            if is_good {
                break;
            }
        }
        let (sentence, text) = last?;
        self.sampler.keep(&sentence);
        self.seen.insert(text.clone());
        Some(text)
    }
}

pub(super) fn sample(args: &Sample) -> Result<Status> {
    let language =
        load::without_input(&args.grammar, &args.grammar_options, args.tokens, |_| Scope::All)?;
    let (grammar, _stage) = (&language.grammar, progress::stage("Making sentences"));
    let sampler =
        Sampler::new(grammar, args.seed, |terminal| language.lexer.sample(terminal).is_some());
    if !Shortest::new(grammar).is_productive(grammar.start) {
        bail!("the grammar has no sentence; parsestep check says why");
    } else if sampler.least() > Some(limits::SENTENCE_TOKENS) {
        bail!(
            "the shortest sentence is over the limit of {} tokens; try --start with a smaller rule",
            limits::SENTENCE_TOKENS
        );
    }
    let mut samples =
        Samples { sampler, writer: Writer::new(&language), seen: FxHashSet::default() };
    let (wanted, mut made, mut is_escaped) =
        (args.count.unwrap_or(if args.cover { 0 } else { USUAL_COUNT }), 0, false);
    let mut aims = grammar.production_ids().filter(|_| args.cover);
    Output::default().write(|out| {
        loop {
            let text = match aims.find(|&production| !samples.sampler.has_used(production)) {
                Some(aim) => samples.next(Some(aim)),
                None if made >= wanted => return Ok(()),
                None => match samples.next(None) {
                    None => return Ok(()),
                    text => text,
                },
            };
            if let Some(text) = text {
                (made, is_escaped) = (made + 1, is_escaped || text.contains(visible::is_unsafe));
                writeln!(out, "{}", visible::escaped(&text))?;
            }
        }
    })?;
    if made == 0 && (wanted > 0 || args.cover) {
        bail!(
            "no text was found that the lexer reads as a sentence; --tokens prints terminal names"
        );
    }
    if is_escaped {
        tell("note: line ends and other control characters are written as escapes, such as \\n");
    }
    let unused: Vec<_> = grammar
        .production_ids()
        .filter(|&production| args.cover && !samples.sampler.has_used(production))
        .map(ProductionId::number)
        .collect();
    if !unused.is_empty() {
        tell(format!(
            "note: no sentence was found that uses production {}; parsestep check may say why",
            visible::clipped(&listed(unused, "or"), 200)
        ));
    }
    Ok(Status::Clean)
}
