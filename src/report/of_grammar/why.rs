//! Answers why a rule can vanish, or a terminal is in a set or a cell, or why not.

use crate::analysis::recursion::Position;
use crate::diagnosis::provenance::{Derivation, Follows, Move, Provenance, Vanishing, Within};
use crate::diagnosis::strings::Which;
use crate::grammar::{NonterminalId, ProductionId, Symbol, TerminalId, reachable};
use crate::machine::Language;
use crate::report::formats::grid::Grid;
use crate::source::{listed, visible};

/// The most lines of a list of reasons or of forms. The middle of a longer list is left out.
const MOST_LINES: usize = 24;
/// How many symbols of a form are shown either side of its change.
const FORM_REACH: usize = 12;
/// The most productions of a cell that each get a chain of reasons.
const CHAINS: usize = 4;

pub(crate) struct Answer {
    pub holds: bool,
    pub claim: String,
    /// Each row is a production or a symbol, and a remark on it.
    reasons: Vec<Vec<String>>,
    /// Sentential forms, each but the first after its arrow.
    forms: Vec<String>,
}

impl Answer {
    pub fn of_rows(holds: bool, claim: String, reasons: Vec<Vec<String>>) -> Self {
        Self { holds, claim, reasons, forms: Vec::new() }
    }
    /// All but the claim, indented, and broken where that keeps it within `width`.
    pub fn lines(&self, width: usize) -> Vec<String> {
        let mut reasons = self.reasons.clone();
        if let Some(more @ 2..) = reasons.len().checked_sub(MOST_LINES) {
            reasons.splice(MOST_LINES / 2..MOST_LINES / 2 + more, [vec![format!("… {more} more")]]);
        }
        let mut lines = Grid(reasons.clone()).lines();
        if lines.iter().any(|line| visible::width(line) + 2 > width) {
            let remarks =
                |row: &[String]| visible::wrapped(&row.join(" "), width.saturating_sub(8).max(20));
            let under = |row: &Vec<String>| {
                [row[0].clone()].into_iter().chain(
                    remarks(&row[1..])
                        .into_iter()
                        .filter(|line| !line.is_empty())
                        .map(|line| format!("     {line}")),
                )
            };
            lines = reasons.iter().flat_map(under).collect();
        }
        let first_form = lines.len();
        for form in &self.forms {
            let has_begun = lines.len() > first_form;
            match lines.last_mut() {
                Some(last)
                    if has_begun && visible::width(last) + visible::width(form) + 3 <= width =>
                {
                    *last += &format!(" {form}")
                }
                _ => lines.push(format!("{}{form}", if has_begun { "  " } else { "" })),
            }
        }
        lines.into_iter().map(|line| format!("  {line}")).collect()
    }
}

/// About `rule` alone, or `terminal` in one `set` of it, or else about their cell and both sets. A set
/// with no terminal asks about ε.
pub(crate) fn answers(
    language: &Language,
    rule: NonterminalId,
    terminal: Option<TerminalId>,
    set: Option<Which>,
) -> Vec<Answer> {
    let about = |terminal| About {
        language,
        rule,
        terminal,
        provenance: Provenance::new(language, terminal),
    };
    match (terminal.map(about), set) {
        (None, None) => vec![
            vanishing(language, rule),
            members(language, rule, Which::First),
            members(language, rule, Which::Follow),
        ],
        (None, Some(_)) => vec![vanishing(language, rule)],
        (Some(about), Some(Which::First)) => vec![about.first(None)],
        (Some(about), Some(Which::Follow)) => vec![about.follow()],
        (Some(about), None) => {
            let Language { grammar, analysis, .. } = language;
            let cell = analysis.table.cell(rule, about.terminal).iter().copied();
            let (starting, empty): (Vec<_>, Vec<_>) = cell.partition(|&production| {
                analysis.sets.starts_with(grammar.rhs(production), about.terminal)
            });
            let mut answers = vec![about.cell()];
            answers.extend(
                starting.iter().take(CHAINS).map(|&production| {
                    about.first(Some(production).filter(|_| starting.len() > 1))
                }),
            );
            answers.push(about.follow());
            answers.extend((!empty.is_empty()).then(|| vanishing(language, rule)));
            answers.extend(starting.is_empty().then(|| about.first(None)));
            answers
        }
    }
}

fn reason(language: &Language, production: ProductionId, remark: String) -> Vec<String> {
    let digits = language.grammar.number_columns();
    vec![
        format!(
            "{:>digits$} {}",
            production.number(),
            visible::clipped(&language.words.production(production), 120)
        ),
        remark,
    ]
}

fn forms(language: &Language, derivation: &Derivation) -> Vec<String> {
    let Language { grammar, words, .. } = language;
    let (mut form, count) = (vec![Symbol::Nonterminal(derivation.from)], derivation.moves.len());
    let (mut shown, mut has_skipped) = (vec![words.rule(derivation.from).to_string()], false);
    for (number, step) in derivation.moves.iter().enumerate() {
        let at = step.apply(grammar, &mut form);
        if number + MOST_LINES / 2 < count {
            has_skipped = true;
            continue;
        }
        let is_many = std::mem::take(&mut has_skipped) || matches!(step, Move::Vanish(_));
        let (from, to) = (at.saturating_sub(FORM_REACH), form.len().min(at + FORM_REACH));
        let [star, before, after] = [(is_many, "*"), (from > 0, "… "), (to < form.len(), " …")]
            .map(|(is_on, sign)| if is_on { sign } else { "" });
        shown.push(format!(
            "{}{star} {before}{}{after}",
            words.derives,
            words.sequence(&form[from..to])
        ));
    }
    shown
}

fn vanishing(language: &Language, rule: NonterminalId) -> Answer {
    let Language { grammar, words, analysis, .. } = language;
    let (name, vanishing) = (words.rule(rule), Vanishing::new(grammar));
    if analysis.sets.nullable[rule] {
        let remark = |production| {
            if grammar.rhs(production).is_empty() {
                "it is empty"
            } else {
                "each of its symbols can vanish"
            }
        };
        return Answer {
            holds: true,
            claim: format!("{name} can vanish, so {} is in FIRST({name})", words.epsilon),
            reasons: vanishing
                .chain(grammar, rule)
                .into_iter()
                .map(|production| reason(language, production, remark(production).into()))
                .collect(),
            forms: forms(language, &vanishing.derivation(grammar, rule, MOST_LINES / 3)),
        };
    }
    let remark = |production| match analysis.sets.leading(grammar.rhs(production)).last() {
        Some(&Symbol::Terminal(terminal)) => format!("{} is a terminal", words.terminal(terminal)),
        last => format!("{} can't vanish", last.map_or("", |&symbol| words.symbol(symbol))),
    };
    let reasons = grammar.nonterminals[rule]
        .productions
        .iter()
        .map(|&production| reason(language, production, remark(production)));
    Answer {
        holds: false,
        claim: format!("{name} can't vanish"),
        reasons: reasons.collect(),
        forms: Vec::new(),
    }
}

/// A line on each member of a set.
fn members(language: &Language, rule: NonterminalId, which: Which) -> Answer {
    let Language { words, analysis, .. } = language;
    let (title, set) = match which {
        Which::First => ("FIRST", &analysis.sets.first[rule]),
        Which::Follow => ("FOLLOW", &analysis.sets.follow[rule]),
    };
    let line = |terminal| {
        let provenance = Provenance::new(language, terminal);
        let remark = match which {
            Which::First => {
                let chain = provenance.first(Symbol::Nonterminal(rule));
                format!(
                    "production {} {}",
                    chain.first()?.0.number(),
                    starts_in_short(language, terminal, &chain)
                )
            }
            Which::Follow => {
                follows_in_short(language, rule, terminal, &provenance.follow(rule).ok()?)
            }
        };
        Some(vec![words.terminal(terminal).into(), remark])
    };
    let mut reasons: Vec<_> = set.iter().take(MOST_LINES - 1).filter_map(line).collect();
    let more = set.iter().count() - reasons.len();
    reasons.extend((more > 0).then(|| vec![format!("… {more} more")]));
    let has = if reasons.is_empty() { "has no terminal" } else { "has" };
    Answer {
        holds: true,
        claim: format!("{title}({}) {has}", words.rule(rule)),
        reasons,
        forms: Vec::new(),
    }
}

fn names(language: &Language, chain: &[Position], link: &str) -> String {
    let mut names: Vec<&str> = chain
        .iter()
        .map(|&(production, _)| language.words.rule(language.grammar.lhs(production)))
        .collect();
    if names.len() > 8 {
        names.splice(4..names.len() - 3, ["..."]);
    }
    names.join(link)
}

/// `starts with "(", through Term > Factor`, said of the chain's first production.
pub(crate) fn starts_in_short(
    language: &Language,
    terminal: TerminalId,
    chain: &[Position],
) -> String {
    let token = language.words.spoken(terminal);
    match chain {
        [] | [_] => format!("starts with {token}"),
        [_, inner @ ..] => {
            format!("starts with {token}, through {}", names(language, inner, " > "))
        }
    }
}

pub(crate) fn follows_in_short(
    language: &Language,
    rule: NonterminalId,
    terminal: TerminalId,
    follows: &Follows,
) -> String {
    let (words, outer) = (&language.words, language.words.rule(follows.outermost));
    let ends = match &follows.ends[..] {
        [] => String::new(),
        ends => format!(
            "{} can end {}, and ",
            words.rule(rule),
            names(language, ends, ", which can end ")
        ),
    };
    match &follows.within {
        Some(within) => format!(
            "{ends}{} comes after {outer} in {}",
            words.spoken(terminal),
            words.production(within.place.0)
        ),
        None => format!("{ends}{outer} is the start symbol"),
    }
}

struct About<'a> {
    language: &'a Language,
    rule: NonterminalId,
    terminal: TerminalId,
    provenance: Provenance<'a>,
}

impl About<'_> {
    fn claim(&self, holds: bool, set: &str) -> String {
        let words = &self.language.words;
        format!(
            "{} is {}in {set}({})",
            words.terminal(self.terminal),
            if holds { "" } else { "not " },
            words.rule(self.rule)
        )
    }

    /// `, as B C can vanish`, if there are any `symbols`.
    fn since(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            String::new()
        } else {
            format!(", as {} can vanish", self.language.words.sequence(symbols))
        }
    }

    fn starts(&self, &(production, at): &Position) -> Vec<String> {
        let (words, rhs) = (&self.language.words, self.language.grammar.rhs(production));
        let remark = format!(
            "{} can start with {}{}",
            words.rule(self.language.grammar.lhs(production)),
            words.symbol(rhs[at]),
            self.since(&rhs[..at])
        );
        reason(self.language, production, remark)
    }

    /// `by` one production, or by any.
    fn first(&self, by: Option<ProductionId>) -> Answer {
        let Language { grammar, words, analysis, .. } = self.language;
        let chain = by.map_or_else(
            || self.provenance.first(Symbol::Nonterminal(self.rule)),
            |production| self.provenance.first_by(production),
        );
        let (holds, through) =
            (!chain.is_empty(), by.map(|other| format!(" by production {}", other.number())));
        let claim = self.claim(holds, "FIRST") + &through.unwrap_or_default();
        if holds {
            let forms = forms(self.language, &Derivation::starting(grammar, &chain));
            return Answer {
                holds,
                claim,
                reasons: chain.iter().map(|position| self.starts(position)).collect(),
                forms,
            };
        }
        let remark = |production| match analysis
            .sets
            .first_of(grammar.rhs(production).iter().copied())
            .iter()
            .collect::<Vec<_>>()
        {
            none if none.is_empty() => "starts with no terminal".into(),
            some => format!("starts only with {}", visible::clipped(&words.terminals(some), 60)),
        };
        let reasons = grammar.nonterminals[self.rule]
            .productions
            .iter()
            .map(|&production| reason(self.language, production, remark(production)));
        Answer { holds, claim, reasons: reasons.collect(), forms: Vec::new() }
    }

    fn follow(&self) -> Answer {
        let Language { grammar, words, .. } = self.language;
        let follows = match self.provenance.follow(self.rule) {
            Ok(follows) => follows,
            Err(places) => return self.not_following(&places),
        };
        let (outer, mut claim) = (words.rule(follows.outermost), self.claim(true, "FOLLOW"));
        let mut reasons = match &follows.within {
            None => vec![vec![
                format!("{outer} is the start symbol"),
                "so the end of the input comes after it".into(),
            ]],
            Some(Within { place: (production, at), gap, chain }) => {
                let after = &grammar.rhs(*production)[at + 1..];
                if !reachable(&grammar.uses(), grammar.start)[grammar.lhs(*production)] {
                    claim += ", by a rule that is never reached";
                }
                let remark = format!(
                    "{} comes after {outer}{}",
                    words.symbol(after[*gap]),
                    self.since(&after[..*gap])
                );
                [reason(self.language, *production, remark)]
                    .into_iter()
                    .chain(chain.iter().map(|position| self.starts(position)))
                    .collect()
            }
        };
        reasons.extend(follows.ends.iter().rev().map(|&(production, at)| {
            let rhs = grammar.rhs(production);
            let remark = format!(
                "what follows {} follows {}{}",
                words.rule(grammar.lhs(production)),
                words.symbol(rhs[at]),
                self.since(&rhs[at + 1..])
            );
            reason(self.language, production, remark)
        }));
        Answer {
            holds: true,
            claim,
            reasons,
            forms: forms(self.language, &follows.derivation(grammar)),
        }
    }

    fn not_following(&self, places: &[Position]) -> Answer {
        let Language { grammar, words, analysis, .. } = self.language;
        let looked_at = |&(production, at): &Position| {
            let (rhs, outer) = (grammar.rhs(production), grammar.lhs(production));
            let next = visible::clipped(
                &words.terminals(analysis.sets.first_of(rhs[at + 1..].iter().copied()).iter()),
                40,
            );
            let ends = analysis
                .sets
                .vanishes(&rhs[at + 1..])
                .then(|| format!("what follows {}", words.rule(outer)));
            let all =
                listed(Some(next).filter(|text| !text.is_empty()).into_iter().chain(ends), "or");
            reason(
                self.language,
                production,
                format!(
                    "after {} comes {}",
                    words.symbol(rhs[at]),
                    if all.is_empty() { "nothing" } else { &all }
                ),
            )
        };
        let mut reasons: Vec<_> = places.iter().map(looked_at).collect();
        reasons.extend(
            places
                .is_empty()
                .then(|| vec![format!("{} stands on no right side", words.rule(self.rule))]),
        );
        Answer { holds: false, claim: self.claim(false, "FOLLOW"), reasons, forms: Vec::new() }
    }

    fn cell(&self) -> Answer {
        let Language { grammar, words, analysis, .. } = self.language;
        let (token, numbers) =
            (words.terminal(self.terminal), analysis.table.numbers(self.rule, self.terminal));
        let content = match &numbers[..] {
            [] => "is empty".into(),
            [only] => format!("holds production {only}"),
            _ => format!("has a conflict of {}", listed(&numbers, "and")),
        };
        let follows = analysis.sets.follow[self.rule].contains(self.terminal);
        let remark = |rhs| match (
            analysis.sets.starts_with(rhs, self.terminal),
            analysis.sets.vanishes(rhs),
        ) {
            (true, _) => format!("yes: it can start with {token}"),
            (false, true) if follows => {
                format!("yes: it can vanish, and {}", self.claim(true, "FOLLOW"))
            }
            (false, true) => format!("no: it can vanish, but {}", self.claim(false, "FOLLOW")),
            (false, false) => format!("no: it can't start with {token}, or vanish"),
        };
        let mut productions = grammar.nonterminals[self.rule].productions.clone();
        productions.sort_by_key(|production| numbers.binary_search(&production.number()).is_err());
        let reasons = productions
            .into_iter()
            .map(|production| reason(self.language, production, remark(grammar.rhs(production))));
        let claim = format!("The cell of {} on {token} {content}", words.rule(self.rule));
        Answer { holds: !numbers.is_empty(), claim, reasons: reasons.collect(), forms: Vec::new() }
    }
}
