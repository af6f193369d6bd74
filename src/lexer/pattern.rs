//! The lexer's rules: each definition parsed and checked, in the order in which ties are won.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look};

use super::effect::Cutter;
use super::{Accept, Effect, EffectId, Yield, recursion};
use crate::grammar::{Anchor, Cut, Definition, Grammar, Lexicon, ModeId, Pattern, TerminalId};
use crate::source::{Diagnostic, Span};

pub(super) struct Rule {
    pub hir: Hir,
    pub accept: Accept,
    pub mode: Option<ModeId>,
    pub anchor: Option<Anchor>,
    pub switches_modes: bool,
    pub is_keyword: bool,
    /// The pattern of the token alone, where that is known.
    token: Option<Hir>,
    /// The rule's index among the grammar's definitions, if it comes from one.
    pub definition: Option<usize>,
    pub span: Span,
}

impl Rule {
    fn built_in(hir: Hir, yields: Yield) -> Self {
        let accept = Accept { yields, effect: EffectId::default() };
        Self {
            token: Some(hir.clone()),
            hir,
            accept,
            mode: None,
            anchor: None,
            switches_modes: false,
            is_keyword: false,
            definition: None,
            span: Span::default(),
        }
    }

    pub fn is_in(&self, mode: ModeId) -> bool {
        self.mode.is_none_or(|own| own == mode)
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

/// Literals first unless the lexicon is ordered, then patterns, each in the order of the file; then
/// the default white space. With them come their effects.
pub(super) fn rules(lexicon: &Lexicon) -> Result<(Vec<Rule>, Vec<Effect>), Diagnostic> {
    let (mut rules, mut effects) = (Vec::new(), vec![Effect::default()]);
    let definitions = &lexicon.definitions;
    for (index, definition) in definitions.iter().enumerate() {
        let Definition { mode, span, terminal, is_prefix, ref provisos, .. } = *definition;
        let parsed = |pattern| {
            if lexicon.is_ordered { parse_ordered(pattern, span) } else { parse(pattern, span) }
        };
        let token = if provisos.anchor == Some(Anchor::End) {
            Hir::fail()
        } else {
            parsed(&definition.pattern)?
        };
        let context = match &provisos.cut {
            Some(Cut::Before(context)) => parsed(context)?,
            _ => Hir::empty(),
        };
        let effect = Effect {
            switches: definition.switches.clone(),
            cutter: provisos
                .cut
                .as_ref()
                .map(|cut| Cutter::new(cut, &token, &context, span))
                .transpose()?,
            kinds: definition.kinds().filter(|_| !definition.other_kinds.is_empty()).collect(),
            doubt: provisos.doubt.as_ref().map(|doubt| Diagnostic::new(span, doubt)),
        };
        let effect = effects.iter().position(|known| *known == effect).unwrap_or_else(|| {
            effects.push(effect);
            effects.len() - 1
        });
        if effect > u16::MAX.into() {
            return Err(super::too_big(span, u16::MAX.into(), "different actions"));
        }
        let yields =
            terminal.map_or(if is_prefix { Yield::Prefix } else { Yield::Skip }, Yield::Token);
        rules.push(Rule {
            token: matches!(provisos.cut, None | Some(Cut::Before(_))).then(|| token.clone()),
            is_keyword: provisos.is_keyword,
            hir: if provisos.cut.is_some() { Hir::concat(vec![token, context]) } else { token },
            accept: Accept { yields, effect: EffectId::new(effect) },
            mode,
            anchor: provisos.anchor,
            switches_modes: !definition.switches.is_empty(),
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
    Ok((rules, effects))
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

pub(super) fn syntax(pattern: &Pattern, span: Span) -> Result<Hir, Diagnostic> {
    let regex = match pattern {
        Pattern::Text(text) => return Ok(Hir::literal(text.as_bytes())),
        Pattern::Regex(regex) => regex,
    };
    let parse = |regex: &str| {
        regex_syntax::ParserBuilder::new().nest_limit(250).build().parse(regex).map_err(Box::new)
    };
    let with_calls = |error| {
        let is_whole = |hir: &Hir| {
            recursion::calls(hir).iter().all(|name| recursion::group(hir, name).is_some())
        };
        parse(&recursion::with_calls_as_groups(regex)).ok().filter(is_whole).ok_or(error)
    };
    parse(regex).or_else(with_calls).map_err(|error| {
        let (what, within) = match &*error {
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
pub(super) fn fixed(rules: &[Rule], effects: &[Effect], terminals: usize) -> Vec<bool> {
    let mut first: Vec<Option<&Hir>> = vec![None; terminals];
    let mut fixed = vec![true; terminals];
    for rule in rules {
        let Yield::Token(first_kind) = rule.accept.yields else { continue };
        let effect = &effects[rule.accept.effect];
        for &terminal in [&first_kind].into_iter().chain(&effect.kinds) {
            let is_same =
                |token| *first[terminal].get_or_insert(token) == token && is_one_spelling(token);
            fixed[terminal] &= rule.token.as_ref().is_some_and(is_same);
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
