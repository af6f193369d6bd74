//! What to tell of the flaws that the best reading is left with.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use super::flaw::{Flaw, Flaws};
use super::heads;
use super::page::Page;
use crate::notation::syntax::{self, Atom};
use crate::source::Span;

/// The most further lines that a warning names.
const LISTED: usize = 8;

/// Warns of the first comment that has what the grammar lacks: a rule that it uses, as one does that
/// was never closed, or nothing but a rule that it has no use for.
pub(super) fn warn_of_comments(page: &Page, draft: &mut Draft) {
    let atoms = draft.rules.iter().flat_map(|rule| syntax::atoms(&rule.alternatives));
    let used: FxHashSet<_> = atoms.map(|own| own.0).collect();
    let is_lacking = |line: &str| {
        let is_bare = |name: String| {
            used.contains(&Atom::Bare(format!("<{name}>"))) || used.contains(&Atom::Bare(name))
        };
        let head =
            heads::head(line, None).filter(|own| Some(&own.arrow) == draft.reading.arrow.as_ref());
        let name = line.strip_prefix(';').map(str::trim).filter(|own| draft.names.is_rule(own));
        head.is_some_and(|own| is_bare(own.name) && own.body < line.len())
            || name.is_some_and(|own| !used.contains(&Atom::Rule(own.into())))
    };
    let first = draft.rules.first().map_or(0, |rule| rule.span.end);
    let found = page.sheet.hidden().find(|own| own.0.start > first && is_lacking(own.1.trim()));
    if let Some((span, _)) = found {
        let message = "this is read as a comment, though the rules seem to need it";
        draft.findings.warn(
            span,
            message,
            "if it is none, look for a comment's mark that is amiss",
        );
    }
}

/// Warns of each kind of flaw once, with the lines that have it, unless a directive has settled it or a
/// warning is there.
pub(super) fn warn(page: &Page, draft: &mut Draft, flaws: &Flaws) {
    let mut odd = Vec::<(String, &str, Vec<Span>)>::new();
    let told: FxHashSet<_> = draft.findings.warnings.iter().map(|own| own.span).collect();
    let starts: FxHashSet<_> = told.iter().map(|span| span.start).collect();
    for &(flaw, span) in flaws {
        let is_sign = matches!(flaw, Flaw::BareSign | Flaw::BareAmongQuoted | Flaw::LoneSign);
        if told.contains(&span) || (is_sign && starts.contains(&span.start)) {
            continue;
        }
        let Some((message, help)) = wording(page, draft, flaw, span) else { continue };
        match odd.iter_mut().find(|own| own.0 == message) {
            Some(known) => known.2.push(span),
            None => odd.push((message, help, vec![span])),
        }
    }
    let mut firsts = FxHashSet::default();
    for (message, help, mut places) in odd {
        places.sort_by_key(|span| span.start);
        if firsts.insert(places[0]) {
            let message = format!("{message}{}", elsewhere(&page.sheet.text, &places));
            draft.findings.warn(places[0], message, help);
        }
    }
}

/// What to say of a flaw at `span`, and what to try.
fn wording(page: &Page, draft: &Draft, flaw: Flaw, span: Span) -> Option<(String, &'static str)> {
    let stated = &page.directives.notation;
    let (message, help) = match flaw {
        Flaw::Annotated(kind) => {
            let message = format!("this looks like {}, but is read as part of the rule", kind.what);
            return Some((message, "put it in quotes if it is, and else remove it and its like"));
        }
        Flaw::LikeEpsilon | Flaw::EndsLists if stated.epsilon.is_none() => (
            "this looks like the empty string, but is read as a terminal",
            "if it is that, write ε for it, or name it in a line %epsilon",
        ),
        Flaw::RemarkKept | Flaw::LikeRemark
            if stated.comment.is_none() && !draft.reading.actions.contains(&'#') =>
        {
            (
                "this looks like a comment, but is read as terminals",
                "if it is one, name its marker in a line %comment",
            )
        }
        Flaw::LoosePostfix | Flaw::LikeOption | Flaw::LikeOptionalPart | Flaw::LikeOperand
            if stated.operators.is_none() =>
        {
            (
                "this looks like EBNF, but is read as a terminal",
                "if it makes an option, add the line %ebnf on, and put the signs that are terminals in quotes",
            )
        }
        Flaw::LikeAction | Flaw::LoneAction | Flaw::Numbered => (
            "this looks like an action symbol, but is read as a terminal",
            "put it in quotes if it is one, and else remove it",
        ),
        Flaw::LikeBar | Flaw::LoneOr if stated.bar.is_none() => (
            "this looks like a bar, but is read as a terminal",
            "if it parts alternatives, add the line %bar ||",
        ),
        Flaw::LikeEnd => (
            "this looks like the end of its rule, but is read as a terminal",
            "put it in quotes if it is one, and else remove it",
        ),
        Flaw::Overlong => (
            "all this is read as one production",
            "if it is several, give each a line or a bar; if it is none, make it a comment",
        ),
        Flaw::Everywhere => (
            "this is read as a terminal, though most productions have it",
            "put it in quotes if it is one, and else remove it everywhere",
        ),
        Flaw::LikeWord | Flaw::SpelledOut if stated.unspaced.is_none() => (
            "this looks like a word, but each letter is read as a terminal",
            "put it in quotes if it is one terminal, and else add the line %unspaced on",
        ),
        Flaw::SetOff => (
            "this is set off as a remark would be, but is read as symbols",
            "if it is a remark, put # before it, and else close the gap",
        ),
        Flaw::LoneSign => (
            "this sign is read as a terminal, though the others have names",
            "put it in quotes if it is one, and else remove it",
        ),
        Flaw::NeedlessQuotes => (
            "these quotes are passed over, though the letter has none elsewhere",
            "take them out, or if they are terminals, write each as \"'\"",
        ),
        Flaw::Hollow => (
            "this rule has no right side, so it derives only the empty string",
            "if it is meant to, write ε; if it names a token, take the rule out",
        ),
        Flaw::LikeArrow => (
            "this looks like an arrow, but is read as a terminal",
            "put it in quotes if it is one, and else start its rule on a new line",
        ),
        Flaw::BareSign | Flaw::BareAmongQuoted if stated.operators.is_none() => (
            "this sign has no quotes, but is read as a terminal",
            "put it in quotes if it is one; for EBNF add the line %ebnf on",
        ),
        Flaw::LikePattern => (
            "this looks like a pattern, but is read as text",
            "write it between slashes, with no anchor and no *?",
        ),
        Flaw::Unterminated if draft.reading.arrow.is_none() => (
            "this is read as a rule, though it does not end as the others do",
            "if it only names the start symbol, put %start before it",
        ),
        Flaw::RunsOn => (
            "this line is read as more of the rule above, which does not end as the others do",
            "end that rule; if the line is no part of it, make it a comment",
        ),
        Flaw::LikeGroup if stated.operators.is_none() => (
            "this parenthesis is read as a terminal, though the one before it opens a group",
            "put it in quotes if it is one, and else remove it and its partner",
        ),
        Flaw::GroupLedByBar => (
            "this group is read as starting with an empty alternative",
            "if it does, write ε there, and else remove the first bar",
        ),
        Flaw::GluedHead if stated.arrow.is_none() => (
            "this is read as a left side, though no arrow or space comes after it",
            "give each rule a line, and name its arrow in a line %arrow",
        ),
        Flaw::UnmarkedBraces if stated.operators.is_none() => (
            "these braces are read as a repetition, though others have a sign for that",
            "write ( ) for a group, or put them in quotes if they are terminals",
        ),
        Flaw::QuotedRule => (
            "this has a rule in it, but is read as one text",
            "close the quotes before the rule, and open them again after it",
        ),
        Flaw::LikeProse => (
            "this looks like a description, but each word is read as a terminal",
            "write a pattern such as /[a-z]+/ or the name of a token in its place",
        ),
        Flaw::Swallowed => (
            "this line is read as more of the rule above",
            "if it is not, end that rule, or make the line a comment",
        ),
        Flaw::GluedRule | Flaw::Run => (
            "this ends in a rule's name, but is read as one terminal",
            "put a space between its symbols",
        ),
        Flaw::RepeatsNothing
            if stated.operators.is_none()
                && page.sheet.get(span).starts_with('{')
                && !page.quotes('{') =>
        {
            (
                "these braces are read as a repetition, though what they hold can be empty",
                "if they are terminals, put them in quotes",
            )
        }
        Flaw::Ellipsis => (
            "this looks like \"and so on\", but is read as a terminal",
            "write out what it stands for, or put it in quotes",
        ),
        Flaw::Jumble => (
            "these signs are read as one terminal",
            "put them in quotes if they are one, and else put spaces between them",
        ),
        Flaw::LikeInfix => (
            "this + is read as a repetition, though it stands between two symbols",
            "if it only joins them, remove it; if it is a terminal, put it in quotes",
        ),
        Flaw::GluedPostfix if stated.operators.is_none() && !draft.reading.is_unspaced => (
            "this looks like EBNF's sign, but is read as a terminal",
            "put a space before it if it is one, and else add the line %ebnf postfix",
        ),
        Flaw::LikeEscape => (
            "this looks like an escape, but is read as two characters",
            "a sign needs none; write a control character by its code, as in \\x0C, and a backslash as \\\\",
        ),
        Flaw::LikeRule | Flaw::LikeUse => (
            "this has a rule's name, but is read as a terminal",
            "put it in angle brackets if it is the rule, and else in quotes",
        ),
        Flaw::Redefined if stated.block.is_none() => (
            "this rule is there already, and its alternatives are added",
            "if another grammar starts here, give it a file of its own",
        ),
        Flaw::Wrapped if stated.line_alternatives.is_none() => (
            "this rule's lines are joined into one alternative",
            "start each alternative with a bar, or add the line %lines alternatives",
        ),
        Flaw::Idle if draft.reading.arrow.is_none() => {
            ("this production adds nothing", "if the file has an arrow, name it in a line %arrow")
        }
        Flaw::Idle | Flaw::Repeated => {
            ("this production adds nothing", "if a bar beside it is a terminal, put that in quotes")
        }
        Flaw::UnwrittenEpsilon => (
            "an empty alternative is read here, though none is written",
            "if one is meant, write ε; if the bar is a terminal, put it in quotes",
        ),
        Flaw::LeadingBar if draft.reading.terminator.is_none() => (
            "the bar before this rule's first alternative is read as coming after an empty one",
            "if it does, write ε there, and else remove the bar",
        ),
        Flaw::SymbolsDropped if stated.comment.is_none() => (
            "this is read as a comment, though it could be symbols",
            "if its marker is a terminal, put it in quotes",
        ),
        Flaw::Misangled | Flaw::Unangled => (
            "the angle brackets around this rule are read as terminals, or are missing",
            "write a rule's name the same way on both sides, and such terminals in quotes",
        ),
        Flaw::LikeCount => (
            "this looks like a count, but is read as a terminal that repeats",
            "write a pattern such as /[0-9]{1,99}/, or put the number in quotes",
        ),
        Flaw::Unlisted => (
            "this is not among the symbols listed above, but is read as a terminal",
            "if it is an action symbol, remove it and its like",
        ),
        Flaw::LoneGroup if stated.operators.is_none() => (
            "these parentheses are read as a group, though they hold one symbol",
            "if they are terminals, put them in quotes",
        ),
        _ => return None,
    };
    Some((message.into(), help))
}

/// Names the lines of `text` that have one of the `places` besides the first, as an end for a message.
fn elsewhere(text: &str, places: &[Span]) -> String {
    let mut line = 1 + text[..places[0].start].matches('\n').count();
    let mut lines = Vec::new();
    for two in places.windows(2) {
        let breaks = text[two[0].start..two[1].start].matches('\n').count();
        line += breaks;
        lines.extend((breaks > 0).then_some(line));
    }
    let listed: Vec<String> = lines.iter().take(LISTED).map(usize::to_string).collect();
    match lines.len() {
        0 => String::new(),
        1 => format!(" (also on line {})", listed[0]),
        2..=LISTED => format!(" (also on lines {})", listed.join(", ")),
        count => format!(" (also on lines {} and {} more)", listed.join(", "), count - LISTED),
    }
}
