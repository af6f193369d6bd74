//! The advice and warnings that several stages give.

use crate::grammar::Role;
use crate::notation::syntax::Findings;
use crate::source::Span;

pub(crate) const QUOTE_THEM: &str = "if these are terminals, put them in quotes";
pub(crate) const QUOTE_IT: &str = "if it is a terminal, put it in quotes";

pub(crate) fn tell_of_header(header: Span, findings: &mut Findings) {
    findings.warn(header, "passed over: a header", "the symbols are taken from the rules");
    findings.take_for(header, Role::Ignored);
}
