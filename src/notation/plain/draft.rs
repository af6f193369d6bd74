//! The grammar that a page is under one reading.

use super::aliases::Aliases;
use super::annotations::Annotations;
use super::brackets;
use super::evidence::Evidence;
use super::exceptions::Classes;
use super::items::{self, Commas, Fault, Notation};
use super::layout::{self, Layout};
use super::literal::{QUOTE_IT, QUOTE_THEM};
use super::page::Page;
use super::pieces::{Names, Piece};
use super::reading::{Operators, Reading, SPACE};
use super::sides::Sides;
use super::{
    descriptions, ellipses, epsilon, exceptions, heads, homonyms, remarks, right_side, roles,
    slips, strokes,
};
use crate::notation::syntax::{Findings, Rule};
use crate::progress;
use crate::source::Span;

pub(super) struct Draft {
    pub reading: Reading,
    pub layout: Layout,
    pub names: Names,
    pub annotations: Annotations,
    pub evidence: Evidence,
    pub operators: Operators,
    pub rules: Vec<Rule>,
    /// The symbols that are left as terminals, though they could be the empty string.
    pub epsilons: Vec<String>,
    /// What keeps it from being a grammar.
    pub faults: Vec<Fault>,
    pub findings: Findings,
}

impl Draft {
    pub fn new(page: &Page, reading: Reading) -> Self {
        progress::tick();
        let (stated, mut findings) = (&page.directives.notation, Findings::default());
        let layout = layout::layout(page, &reading, &mut findings);
        let names = Names::new(
            layout.rules.iter().map(|rule| (rule.name.as_str(), rule.angled)),
            &page.directives.declared,
            stated,
        );
        let sides = Sides { page, rules: &layout.rules, names: &names, reading: &reading };
        let annotations = Annotations::find(sides, &mut findings);
        let aliases = if reading.has_aliases { Aliases::find(sides) } else { Aliases::default() };
        let body = |rule| right_side::pieces(sides, rule, &annotations, &aliases, &mut findings);
        let bodies: Vec<_> = layout.rules.iter().map(body).collect();
        let evidence = Evidence::gather(&bodies);
        let is_iso = reading.arrow.as_deref() == Some("=")
            && (reading.terminator.is_some() || evidence.joins_by_commas());
        let operators =
            reading.operators.unwrap_or_else(|| evidence.customary(reading.is_unspaced, is_iso));
        let commas = match () {
            _ if stated.operators.is_some() || !evidence.has_few_commas() => Commas::Join,
            _ if (page.quotes(',') || (is_iso && page.quoting.has_signs()))
                && !page.sheet.text.contains("+,") =>
            {
                Commas::JoinBetween
            }
            _ => Commas::Terminals,
        };
        let mut signs = bodies.iter().flat_map(|body| body.windows(2));
        if let Some(two) = signs.find(|two| two[0].ends_operand() && two[1].sign() == Some(','))
            && (operators, commas) == (Operators::All, Commas::JoinBetween)
        {
            let message = "passed over, here and below: a comma between two symbols";
            findings.warn_once(two[1].span, message, QUOTE_IT);
        }
        let has_prefixes =
            operators != Operators::None && page.quoting.has_signs() && stated.operators.is_none();
        let notation = Notation {
            operators,
            unspaced: reading.is_unspaced,
            commas,
            has_separators: stated.operators.is_none()
                && page.sheet.text.matches("+, ").count() > 2,
            is_lenient: reading.is_lenient,
            else_is_optional: stated.operators.is_none(),
            repeats_by_prefix: has_prefixes && evidence.has_prefixes(),
            opts_by_prefix: has_prefixes && evidence.has_early_options(),
        };
        let classes = match operators {
            Operators::All => Classes::new(&layout.rules, &bodies),
            _ => Classes::default(),
        };
        let (mut rules, mut faults) = (Vec::new(), Vec::new());
        for (rule, mut body) in layout.rules.iter().zip(bodies) {
            progress::tick();
            if operators == Operators::All {
                slips::quote_partners(&mut body, &mut findings);
                if stated.operators.is_none() {
                    roles::settle_increments(&mut body, &mut findings);
                    roles::settle_powers(&mut body, &mut findings);
                    roles::settle_angles(&mut body, &mut findings);
                }
                body = if reading.is_lenient { slips::balance(body) } else { body };
                if stated.operators.is_none() && page.quoting.has_signs() {
                    body = ellipses::repeat(body, &mut findings);
                }
                body = exceptions::make(body, &names, &classes, &mut findings);
            }
            if stated.operators.is_none()
                && matches!(operators, Operators::Brackets | Operators::All)
            {
                roles::settle_brackets(
                    page,
                    &rule.name,
                    operators,
                    &evidence,
                    &mut body,
                    &mut findings,
                );
                if evidence.marks_squares() {
                    roles::settle_squares(&mut body, &mut findings);
                }
                if operators == Operators::Brackets {
                    roles::warn_of_lone(&body, &mut findings);
                } else if !evidence.has_loose_postfix {
                    roles::settle_infixes(page, &mut body, &mut findings);
                }
            }
            if let Some(at) = (0..body.len()).find(|&at| brackets::is_else(&body, at))
                && notation.else_is_optional
                && matches!(operators, Operators::None | Operators::Postfix)
            {
                let message = "this is read as an option, though other brackets are terminals";
                findings.warn(
                    body[at].span,
                    message,
                    "if it is a terminal too, add the line %ebnf off",
                );
            }
            match items::parse(rule, body.clone(), notation, &names) {
                Ok(rule) => rules.push(rule),
                Err(fault) => {
                    faults.push(fault);
                    rules.extend(items::parse(
                        rule,
                        body,
                        Notation { operators: Operators::None, ..notation },
                        &names,
                    ));
                }
            }
        }
        // After yacc's colon, a comment stands for nothing.
        let may_describe = operators == Operators::All
            || (page.quoting.has_signs() && reading.arrow.as_deref() != Some(":"));
        if may_describe && !stated.is_yacc {
            descriptions::name_described(&mut rules, page.sheet, &mut findings);
        }
        homonyms::tell_apart(&mut rules, &names, &mut findings);
        let mut draft = Self {
            reading,
            layout,
            names,
            annotations,
            evidence,
            operators,
            rules,
            epsilons: Vec::new(),
            faults,
            findings,
        };
        draft.describe(page);
        draft.epsilons = epsilon::remove(
            &mut draft.rules,
            &draft.names,
            stated,
            draft.reading.epsilon.as_deref(),
            &mut draft.findings,
        );
        strokes::keep(page, &mut draft.rules, &mut draft.findings);
        draft
    }

    pub fn sides<'a>(&'a self, page: &'a Page) -> Sides<'a> {
        Sides { page, rules: &self.layout.rules, names: &self.names, reading: &self.reading }
    }

    /// The comments and the stray lines, each up to the end of its line, in the order of the file.
    pub fn unread(&self, page: &Page) -> Vec<Span> {
        let comments =
            page.lines.iter().filter_map(|&line| remarks::comment(page, line, &self.reading));
        let starts = comments.chain(self.layout.strays.iter().map(|line| line.start));
        let text = &page.sheet.text;
        let to_end = |start: usize| {
            Span::new(start, text[start..].find('\n').map_or(text.len(), |at| start + at))
        };
        let mut spans: Vec<_> = starts.map(to_end).collect();
        spans.sort_by_key(|span| span.start);
        spans
    }

    /// The pieces of each part of each right side.
    pub fn parts<'a>(&'a self, page: &'a Page) -> impl Iterator<Item = &'a [Piece]> + Clone {
        self.sides(page).lines()
    }

    /// Says how the file is read, and warns of the answers that are guesses.
    fn describe(&mut self, page: &Page) {
        let Self { reading, findings, evidence, layout, operators, .. } = self;
        let stated = &page.directives.notation;
        findings.read_as(match operators {
            Operators::None => "BNF",
            Operators::Postfix => "EBNF with only * + ? as operators",
            Operators::Brackets => "EBNF with unquoted terminals",
            Operators::All => "EBNF",
        });
        let brackets =
            evidence.brackets.filter(|_| matches!(operators, Operators::None | Operators::Postfix));
        let comments =
            reading.comments.iter().map(|marker| Some(format!("{marker} starts a comment")));
        let bar = reading.bar.as_deref().map(|bar| if bar == SPACE { "a space" } else { bar });
        let phrases = [
            Some(
                reading.arrow.as_ref().map_or("no arrow".into(), |arrow| format!("arrow {arrow}")),
            ),
            reading.terminator.map(|terminator| format!("rules end in {terminator}")),
            bar.map(|bar| format!("{bar} parts alternatives")),
            reading.lists_lines.then(|| "each further line is an alternative".into()),
            brackets.map(|_| "brackets are terminals".into()),
            reading.is_unspaced.then(|| "no spaces between symbols".into()),
        ];
        findings.reading.extend(comments.chain(phrases).flatten());

        let arrow =
            reading.arrow.as_ref().filter(|own| stated.arrow.is_none() && !heads::is_usual(own));
        if let Some((arrow, first)) = arrow.zip(layout.rules.first()) {
            let message = format!("{arrow} is read as the arrow");
            findings.warn(first.span, message, "if it is a terminal, add the line %arrow none");
        }
        let bar = bar.filter(|_| stated.bar.is_none());
        if let Some((bar, first)) = bar.zip(layout.rules.first()) {
            let message = format!("{bar} is read as the bar between alternatives");
            findings.warn(first.span, message, "if it is a terminal, add the line %bar |");
        }
        let mut listed = layout.rules.iter().filter(|rule| rule.body.iter().any(|part| part.1));
        if let (Some(only), None) = (listed.next(), listed.next())
            && reading.lists_lines
            && stated.line_alternatives.is_none()
        {
            let message = "each of this rule's lines is read as an alternative";
            findings.warn(only.span, message, "if they are one, add the line %lines wrap");
        }
        let mut labels = page
            .lines
            .iter()
            .filter_map(|&line| Some(Span::new(remarks::label(page.pieces(line))?, line.end)));
        if let Some(first) = reading.has_labels.then(|| labels.next()).flatten() {
            findings.warn_once(first, "passed over, here and below: a label", QUOTE_THEM);
        }
        let is_plain = stated.operators.is_none() && reading.operators == Some(Operators::None);
        if let Some(span) = evidence.brackets.filter(|_| is_plain) {
            let help = "if they are EBNF, add the line %ebnf on";
            findings.warn(span, "brackets are read as terminals", help);
        }
        // Two quotes are soon forgotten in a long grammar.
        let slight = evidence.brackets.filter(|&span| {
            evidence.is_slight()
                && layout.rules.len() > 9
                && !page.sheet.get(span).chars().any(|sign| page.quotes(sign))
        });
        let guessed = evidence.telling().or(reading.operators.and(evidence.brackets));
        if let Some(span) = slight.or(guessed.filter(|_| !evidence.leaves_signs_to_ebnf()))
            && stated.operators.is_none()
            && *operators != Operators::None
        {
            findings.warn(
                span,
                "this is read as EBNF",
                "if its signs are terminals, add the line %ebnf off",
            );
        }
    }
}
