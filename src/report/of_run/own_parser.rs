//! Tells when a top-down run on a file of the yacc family is not what that file's own parser would do.

use std::sync::Arc;

use crate::grammar::ProductionId;
use crate::machine::{Event, Language, Machine, Settings, Setup, Step, Verdict};
use crate::tree;

/// The trees of a longer input are not compared, since that holds all their nodes.
const COMPARED_BYTES: usize = 1 << 20;

/// The file's own parser, kept for the next input.
#[derive(Default)]
pub(crate) struct OwnParser(Option<Arc<Language>>);

impl OwnParser {
    /// What to say of the top-down run of `setup`, if the file's own parser gives another verdict or tree.
    pub fn difference(&mut self, setup: &Setup, is_accepted: bool) -> Option<String> {
        let language = &setup.language;
        let parser = language.grammar.own_parser().filter(|_| language.lr.is_none())?;
        let known = self.0.take().filter(|own| Arc::ptr_eq(&own.written, &language.written));
        let own = self.0.insert(known.or_else(|| language.with_parser(parser).ok())?);
        let [top_down, bottom_up] =
            [language, own].map(|each| each.machine(setup.input.clone(), Settings::default()));
        let has_other_tree = || {
            setup.input.text.len() <= COMPARED_BYTES
                && productions(&top_down) != productions(&bottom_up)
        };
        let outcome = match (is_accepted, bottom_up.clone().run(Step::MAX)?) {
            (true, Event::Verdict(Verdict::Accepted)) => {
                has_other_tree().then_some("gives it another tree")?.into()
            }
            (false, Event::Verdict(Verdict::Accepted)) => "accepts it".into(),
            (true, error) => format!("rejects it at {}", setup.input.place(error.span()?.start)),
            (false, _) => return None,
        };
        Some(format!(
            "the input was parsed top-down, and the file's own {} parser {outcome}; --parser {} runs that",
            parser.title(),
            parser.name()
        ))
    }
}

/// The leftmost derivation, without the helpers of mid-rule actions.
fn productions(machine: &Machine) -> Vec<ProductionId> {
    let (written, mut found) = (machine.setup().language.written.productions.len(), Vec::new());
    let Ok(()) = tree::for_each::<std::convert::Infallible>(machine, |node| {
        found.extend(node.production().filter(|production| production.index() < written));
        Ok(())
    });
    found
}
