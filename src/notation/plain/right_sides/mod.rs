//! Stage 5: parses the right sides under one reading, which makes a draft of the grammar.
//!
//! In go raw rules, and out comes a draft: a syntax tree, with what keeps it from being a grammar. `gather`
//! drops the pieces that the reading passes over, the evidence of the signs says which are operators, `items`
//! builds EBNF's groups, and `epsilon` takes out the empty string. `x { , x } | eps` becomes `x` and a
//! repetition, or nothing.

pub(super) mod actions;
pub(super) mod aliases;
pub(super) mod epsilon;
pub(super) mod exits;
pub(super) mod gather;
pub(super) mod items;
pub(super) mod runs;

use super::habits;
use super::habits::character_sets::Classes;
use super::habits::habit::{Message, Parsed, RightSide};
use super::layout::{self, Layout, comments};
use super::model::advice::{QUOTE_IT, QUOTE_THEM};
use super::model::evidence::Evidence;
use super::model::heads;
use super::model::page::Page;
use super::model::pieces::{Names, Piece};
use super::model::reading::{Operators, Reading, SPACE};
use super::model::sides::Sides;
use crate::notation::syntax::{Findings, Rule};
use crate::progress;
use crate::source::Span;
use aliases::Aliases;
use gather::Annotations;
use items::{Commas, Fault, Notation};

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
    /// The faults that keep the draft from being a grammar.
    pub faults: Vec<Fault>,
    pub findings: Findings,
}

impl Draft {
    pub fn new(page: &Page, reading: Reading) -> Self {
        progress::tick();
        let (stated, mut findings) = (&page.stated, Findings::default());
        let layout = layout::layout(page, &reading, &mut findings);
        let names = Names::new(
            layout.rules.iter().map(|rule| (rule.name.as_str(), rule.angled)),
            page.declared,
            stated,
        );
        let sides = Sides { page, rules: &layout.rules, names: &names, reading: &reading };
        let annotations = Annotations::find(sides, &mut findings);
        let aliases = if reading.has_aliases { Aliases::find(sides) } else { Aliases::default() };
        let body = |rule| gather::pieces(sides, rule, &annotations, &aliases, &mut findings);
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
            for (find, message) in habits::of_right_sides() {
                let (pieces, names, reading, evidence, classes) =
                    (&mut body, &names, &reading, &evidence, &classes);
                message.tell(&mut findings, |found| {
                    find(RightSide {
                        pieces,
                        page,
                        rule,
                        names,
                        reading,
                        operators,
                        evidence,
                        classes,
                        found,
                    })
                });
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
        draft.rewrite(page, habits::of_rules());
        draft.describe(page);
        draft.epsilons = epsilon::remove(
            &mut draft.rules,
            &draft.names,
            stated,
            draft.reading.epsilon.as_deref(),
            &mut draft.findings,
        );
        draft.rewrite(page, habits::of_empty_alternatives());
        draft
    }

    fn rewrite(&mut self, page: &Page, habits: impl Iterator<Item = (fn(Parsed), Message)>) {
        let Self { rules, names, reading, operators, findings, .. } = self;
        for (find, message) in habits {
            message.tell(findings, |found| {
                find(Parsed { rules, page, names, reading, operators: *operators, found })
            });
        }
    }

    pub fn sides<'a>(&'a self, page: &'a Page) -> Sides<'a> {
        Sides { page, rules: &self.layout.rules, names: &self.names, reading: &self.reading }
    }

    /// The comments and the stray lines, each up to the end of its line, in the order of the file.
    pub fn unread(&self, page: &Page) -> Vec<Span> {
        let comments =
            page.lines.iter().filter_map(|&line| comments::comment(page, line, &self.reading));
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
        let stated = &page.stated;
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

        let arrow = reading
            .arrow
            .as_ref()
            .filter(|arrow| stated.arrow.is_none() && !heads::is_usual(arrow));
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
            .filter_map(|&line| Some(Span::new(comments::label(page.pieces(line))?, line.end)));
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
