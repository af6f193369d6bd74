//! The lexer's rules: each definition parsed and checked, in the order in which ties are won.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

use super::{Accept, Yield};
use crate::grammar::{Definition, Grammar, Lexicon, ModeId, Pattern, Switch, TerminalId};
use crate::source::{Diagnostic, Span};

pub(super) struct Rule {
    pub hir: Hir,
    pub accept: Accept,
    pub mode: Option<ModeId>,
    /// The rule's index among the grammar's definitions, if it comes from one.
    pub definition: Option<usize>,
    pub span: Span,
}

impl Rule {
    fn built_in(hir: Hir, yields: Yield) -> Self {
        let accept = Accept { yields, switches: 0 };
        Self { hir, accept, mode: None, definition: None, span: Span::default() }
    }
}

impl Definition {
    /// Whether the definition is of a token with a carriage return in it, and not merely in a class.
    pub(super) fn spells_return(&self) -> bool {
        fn spells(hir: &Hir) -> bool {
            match hir.kind() {
                HirKind::Literal(literal) => literal.0.contains(&b'\r'),
                kind => kind.subs().iter().any(spells),
            }
        }
        let (Pattern::Text(text) | Pattern::Regex(text)) = &self.pattern;
        self.terminal.is_some()
            && (text.contains('\r')
                || text.contains("\\r")
                || text.contains("\\x")
                || text.contains("\\u"))
            && syntax(&self.pattern, self.span).is_ok_and(|hir| spells(&hir))
    }
}

type Switches = Vec<Vec<Switch<ModeId>>>;

/// Literals first unless the lexicon is ordered, then patterns, each in the order of the file; then
/// the default white space. With them comes what they do to the mode.
pub(super) fn rules(lexicon: &Lexicon) -> Result<(Vec<Rule>, Switches), Diagnostic> {
    let (mut rules, mut all_switches) = (Vec::new(), vec![Vec::new()]);
    let definitions = &lexicon.definitions;
    for (index, definition) in definitions.iter().enumerate() {
        let Definition { mode, span, terminal, is_prefix, ref switches, ref pattern, .. } =
            *definition;
        let known = all_switches.iter().position(|known| known == switches);
        let switches = known.unwrap_or_else(|| {
            all_switches.push(switches.clone());
            all_switches.len() - 1
        });
        let yields =
            terminal.map_or(if is_prefix { Yield::Prefix } else { Yield::Skip }, Yield::Token);
        let switches = switches
            .try_into()
            .map_err(|_| super::too_big(span, u16::MAX.into(), "ways to switch modes"))?;
        let hir =
            if lexicon.is_ordered { parse_ordered(pattern, span) } else { parse(pattern, span) }?;
        rules.push(Rule {
            hir,
            accept: Accept { yields, switches },
            mode,
            definition: Some(index),
            span,
        });
    }
    if !lexicon.is_ordered {
        rules.sort_by_key(|rule| {
            rule.definition.map(|at| matches!(definitions[at].pattern, Pattern::Regex(_)))
        });
    }
    if lexicon.skips_white_space {
        // A run of white space would swallow a token such as "\n" that stands within it.
        let singly = rules.iter().any(|rule| can_start_with_space(&rule.hir));
        rules.push(Rule::built_in(regex(if singly { r"\s" } else { r"\s+" })?, Yield::Skip));
    }
    Ok((rules, all_switches))
}

pub(super) fn name_rules(grammar: &Grammar) -> Result<Vec<Rule>, Diagnostic> {
    let terminals = grammar.terminal_ids().filter(|&terminal| terminal != grammar.end());
    let named = |t: TerminalId| {
        Rule::built_in(Hir::literal(grammar.terminals[t].name.as_bytes()), Yield::Token(t))
    };
    let mut rules: Vec<Rule> = terminals.map(named).collect();
    rules.push(Rule::built_in(regex(r"\s+")?, Yield::Skip));
    rules.push(Rule::built_in(regex(r"\S+")?, Yield::Unknown));
    Ok(rules)
}

fn regex(regex: &str) -> Result<Hir, Diagnostic> {
    parse(&Pattern::Regex(regex.into()), Span::default())
}

fn syntax(pattern: &Pattern, span: Span) -> Result<Hir, Diagnostic> {
    let regex = match pattern {
        Pattern::Text(text) => return Ok(Hir::literal(text.as_bytes())),
        Pattern::Regex(regex) => regex,
    };
    regex_syntax::ParserBuilder::new().nest_limit(250).build().parse(regex).map_err(|error| {
        let (what, within) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(*error.span())),
            regex_syntax::Error::Translate(error) => {
                (error.kind().to_string(), Some(*error.span()))
            }
            _ => (error.to_string(), None),
        };
        // The file holds the pattern as it is, between two slashes, unless a flag followed it.
        let within = within.filter(|_| span.range().len() == regex.len() + 2);
        let at = within.map_or(span, |at| {
            Span::new(span.start + 1 + at.start.offset, span.start + 1 + at.end.offset)
        });
        Diagnostic::new(at, format!("bad pattern: {what}"))
            .help("put a backslash before a sign that stands for itself, as in \\( or \\*")
    })
}

fn parse_ordered(pattern: &Pattern, span: Span) -> Result<Hir, Diagnostic> {
    let hir = syntax(pattern, span)?;
    match hir.properties().look_set().remove(Look::End).is_empty() {
        true => Ok(hir),
        false => parse(pattern, span),
    }
}

fn parse(pattern: &Pattern, span: Span) -> Result<Hir, Diagnostic> {
    let hir = syntax(pattern, span)?;
    // A token is anchored at both ends anyway.
    let hir = match hir.kind() {
        HirKind::Concat(parts) => {
            let parts = parts.strip_prefix(&[Hir::look(Look::Start)]).unwrap_or(parts);
            Hir::concat(parts.strip_suffix(&[Hir::look(Look::End)]).unwrap_or(parts).to_vec())
        }
        _ => hir,
    };
    if !hir.properties().look_set().is_empty() {
        return Err(Diagnostic::new(span, "a token pattern can't look around, as ^, $ and \\b do")
            .help(
                "leave it out: the longest match already keeps a keyword from splitting a name",
            ));
    }
    if is_lazy(&hir) {
        return Err(Diagnostic::new(
            span,
            "a lexer takes the longest match, so *? and +? can't stop early",
        )
        .help("leave the closing sign out of what repeats, as in /\"[^\"]*\"/, or add the line %lexer ordered"));
    }
    Ok(hir)
}

pub(super) fn characters(class: &Class) -> ClassUnicode {
    match class {
        Class::Unicode(set) => set.clone(),
        Class::Bytes(set) => set.to_unicode_class().unwrap_or_else(ClassUnicode::empty),
    }
}

pub(super) fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

fn can_start_with_space(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.first().is_some_and(u8::is_ascii_whitespace),
        HirKind::Class(class) => {
            let set = characters(class);
            [' ', '\t', '\n', '\r']
                .iter()
                .any(|c| set.iter().any(|range| (range.start()..=range.end()).contains(c)))
        }
        HirKind::Concat(parts) => {
            let solid = parts.iter().position(|part| part.properties().minimum_len() != Some(0));
            parts[..solid.map_or(parts.len(), |at| at + 1)].iter().any(can_start_with_space)
        }
        kind => kind.subs().iter().any(can_start_with_space),
    }
}

/// Whether a pattern matches one text only, taking small and capital letters as the same.
fn is_one_spelling(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) => true,
        HirKind::Class(Class::Unicode(set)) => {
            let first = set
                .iter()
                .take(1)
                .map(|range| ClassUnicodeRange::new(range.start(), range.start()));
            let mut cases = ClassUnicode::new(first);
            let (is_folded, mut others) = (cases.try_case_fold_simple().is_ok(), set.clone());
            others.difference(&cases);
            is_folded && others.ranges().is_empty()
        }
        HirKind::Concat(_) | HirKind::Capture(_) => hir.kind().subs().iter().all(is_one_spelling),
        _ => false,
    }
}

/// For each terminal: whether all its rules spell one and the same text.
pub(super) fn fixed(rules: &[Rule], terminals: usize) -> Vec<bool> {
    let mut first: Vec<Option<&Hir>> = vec![None; terminals];
    let mut fixed = vec![true; terminals];
    for rule in rules {
        if let Yield::Token(terminal) = rule.accept.yields {
            let same = *first[terminal].get_or_insert(&rule.hir) == &rule.hir;
            fixed[terminal] &= same && is_one_spelling(&rule.hir);
        }
    }
    fixed
}

/// Where the pattern stands that is most likely to have made a lexer too big.
pub(super) fn largest(rules: &[Rule]) -> Span {
    fn size(hir: &Hir) -> u64 {
        let times = match hir.kind() {
            HirKind::Repetition(repetition) => repetition.max.unwrap_or(repetition.min).max(1),
            _ => 1,
        };
        hir.kind().subs().iter().map(size).fold(1, u64::saturating_add).saturating_mul(times.into())
    }
    let written = rules.iter().filter(|rule| rule.definition.is_some());
    written.max_by_key(|rule| size(&rule.hir)).map_or(Span::default(), |rule| rule.span)
}
