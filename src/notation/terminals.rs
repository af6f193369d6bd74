//! The table of terminals and their definitions, filled as directives and rules mention them.

use regex_syntax::hir::ClassUnicode;
use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::{class, set_pattern, single};
use super::syntax::{Atom, Declared, Gives, Named, too_many};
use crate::grammar::{
    Definition, Lexicon, ModeId, Pattern, Precedence, Production, Symbol, Terminal, TerminalId,
    TerminalKind, class_pattern,
};
use crate::limits;
use crate::source::{Diagnostic, Span, listed};

/// The tokens that need no definition. A letter's combining marks count as part of it.
const BUILT_IN: &[(&str, &str)] =
    &[("IDENT", r"\p{L}[\p{L}\p{M}0-9]*"), ("NUMBER", "[0-9]+"), ("STRING", r#""[^"\n]*""#)];

pub(crate) fn built_in_tokens<'a>() -> impl Iterator<Item = &'a str> {
    BUILT_IN.iter().map(|&(name, _)| name)
}

pub(super) struct Terminals {
    terminals: Vec<Terminal>,
    lexicon: Lexicon,
    by_name: FxHashMap<(String, TerminalKind), TerminalId>,
    /// Declared tokens by their fixed text, which rules may use in place of the name.
    by_text: FxHashMap<String, TerminalId>,
    bare_tokens: FxHashSet<String>,
    /// The names that rules use without quotes. In quotes, such a name is a keyword of its own.
    used_bare: FxHashSet<String>,
    levels: FxHashMap<String, Precedence>,
    /// A quoted text is never a token's name, nor a name for the end.
    is_exact: bool,
}

/// Stands for the end of input until all other terminals are numbered.
const END: TerminalId = TerminalId::new(0xFFFF);

impl Terminals {
    pub fn declared(
        directives: &Declared,
        atoms: &[&Atom],
        is_exact: bool,
    ) -> Result<Self, Diagnostic> {
        if let Some((_, span)) = directives.modes.get(limits::LEXER_MODES) {
            return Err(too_many(*span, limits::LEXER_MODES, "lexer modes"));
        }
        let modes: Vec<String> = directives.modes.iter().map(|mode| mode.0.clone()).collect();
        let own_skip =
            directives.declarations.iter().any(|declaration| declaration.gives == Gives::Nothing);
        let skips_white_space = !directives.skip_off && !own_skip;
        let used_bare = atoms.iter().filter_map(|atom| match atom {
            Atom::Bare(name) => Some(unbracketed(name).to_string()),
            _ => None,
        });
        let levels =
            (1..=u16::MAX).zip(&directives.levels).flat_map(|(level, (grouping, names))| {
                names
                    .iter()
                    .map(move |name| (name.0.clone(), Precedence { level, grouping: *grouping }))
            });
        let mut table = Self {
            terminals: Vec::new(),
            lexicon: Lexicon {
                modes: modes.clone(),
                skips_white_space,
                ends: directives.ends.clone(),
                is_ordered: directives.is_ordered,
                takes_first: directives.takes_first,
                is_complete: directives.is_complete,
                ..Lexicon::default()
            },
            used_bare: used_bare.collect(),
            levels: levels.collect(),
            is_exact,
            by_name: FxHashMap::default(),
            by_text: FxHashMap::default(),
            bare_tokens: directives.bare_tokens.iter().cloned().collect(),
        };
        let mode_named = |(name, span): &Named| {
            modes.iter().position(|mode| mode == name).map(ModeId::new).ok_or_else(|| {
                let help = format!(
                    "open it with the line %mode {name}; the modes so far: {}",
                    listed(&modes, "and")
                );
                Diagnostic::new(*span, format!("there is no mode {name}")).help(help)
            })
        };
        let defined: FxHashSet<&str> =
            directives.declarations.iter().flat_map(|declaration| declaration.names()).collect();
        for declaration in &directives.declarations {
            let (span, pattern, gives) =
                (declaration.span, declaration.pattern.clone(), &declaration.gives);
            if matches!(gives, Gives::Alias(name) if defined.contains(name.as_str())) {
                continue;
            }
            let terminal = table.given(gives, span)?;
            let other_kinds = declaration.other_kinds.iter().map(|kind| table.given(kind, span));
            let other_kinds =
                other_kinds.filter_map(Result::transpose).collect::<Result<_, _>>()?;
            // A format with a lexer of its own says itself which token a quoted text means.
            if let (Some(terminal), Pattern::Text(text), Gives::Token(_)) =
                (terminal, &pattern, gives)
                && !table.is_exact
            {
                table.by_text.entry(text.clone()).or_insert(terminal);
            }
            table.lexicon.definitions.push(Definition {
                other_kinds,
                provisos: declaration.provisos.clone(),
                mode: declaration.mode.map(ModeId::new),
                switches: declaration
                    .switches
                    .iter()
                    .map(|switch| switch.try_map(mode_named))
                    .collect::<Result<_, _>>()?,
                is_prefix: *gives == Gives::Prefix,
                declared: !matches!(gives, Gives::Alias(_)),
                ..Definition::new(pattern, terminal, span)
            });
        }
        for (name, span) in &directives.abstract_tokens {
            table.intern(name, TerminalKind::Named, *span, None)?;
        }
        if let Some((name, span)) = &directives.newline {
            let line_end = Some(Pattern::Text("\n".into()));
            table.lexicon.newline =
                Some(table.intern(name, TerminalKind::Named, *span, line_end)?);
        }
        Ok(table)
    }

    /// The terminal that a declaration gives, if it gives one.
    fn given(&mut self, gives: &Gives, span: Span) -> Result<Option<TerminalId>, Diagnostic> {
        Ok(Some(match gives {
            Gives::Token(name) | Gives::Alias(name) => {
                self.intern(name, TerminalKind::Named, span, None)?
            }
            Gives::Literal(text) => {
                let terminal = self.intern(text, TerminalKind::Literal, span, None)?;
                self.by_text.insert(text.clone(), terminal);
                terminal
            }
            Gives::Prefix | Gives::Nothing => return Ok(None),
        }))
    }

    /// The terminal of that name and kind. A new one is defined by `implied`.
    fn intern(
        &mut self,
        name: &str,
        kind: TerminalKind,
        span: Span,
        implied: Option<Pattern>,
    ) -> Result<TerminalId, Diagnostic> {
        if let Some(&known) = self.by_name.get(&(name.into(), kind)) {
            return Ok(known);
        }
        if self.terminals.len() == limits::TERMINALS {
            return Err(too_many(span, limits::TERMINALS, "terminals"));
        }
        let id = TerminalId::new(self.terminals.len());
        self.terminals.push(Terminal::new(name, kind, span));
        self.by_name.insert((name.into(), kind), id);
        self.lexicon
            .definitions
            .extend(implied.map(|pattern| Definition::new(pattern, Some(id), span)));
        Ok(id)
    }

    pub fn named(&self, name: &str) -> Option<TerminalId> {
        self.by_name.get(&(name.into(), TerminalKind::Named)).copied()
    }

    /// The terminal that rules mean by `atom`, if there is one so far.
    pub fn known(&self, atom: &Atom) -> Option<TerminalId> {
        let literal = |text: &String| {
            self.by_text
                .get(text)
                .or(self.by_name.get(&(text.clone(), TerminalKind::Literal)))
                .copied()
        };
        match atom {
            Atom::Bare(name) => self.named(name).or_else(|| literal(name)),
            Atom::Quoted(text) => literal(text),
            _ => None,
        }
    }

    pub fn literal(&mut self, text: &str, span: Span) -> Result<TerminalId, Diagnostic> {
        if self.is_end(text) && !self.is_exact {
            return Ok(END);
        }
        let named =
            || self.named(text).filter(|_| !self.used_bare.contains(text) && !self.is_exact);
        match self.by_text.get(text).copied().or_else(named) {
            Some(declared) => Ok(declared),
            None => {
                self.intern(text, TerminalKind::Literal, span, Some(Pattern::Text(text.into())))
            }
        }
    }

    fn is_end(&self, name: &str) -> bool {
        self.lexicon.ends.iter().any(|end| end == name)
    }

    /// The terminals that the lexer can give.
    pub fn tokens(&self) -> Vec<TerminalId> {
        let mut tokens: Vec<_> =
            self.lexicon.definitions.iter().flat_map(Definition::kinds).collect();
        tokens.sort_unstable();
        tokens.dedup();
        tokens
    }

    pub fn level(&self, name: &str) -> Option<Precedence> {
        self.levels.get(name).copied()
    }

    pub fn inline(&mut self, regex: &str, span: Span) -> Result<TerminalId, Diagnostic> {
        self.intern(regex, TerminalKind::Inline, span, Some(Pattern::Regex(regex.into())))
    }

    /// A terminal written without quotes.
    pub fn bare(&mut self, written: &str, span: Span) -> Result<TerminalId, Diagnostic> {
        let name = unbracketed(written);
        if self.is_end(name) {
            return Ok(END);
        }
        if let Some(declared) = self.named(name) {
            return Ok(declared);
        }
        if let Some(&(_, regex)) = BUILT_IN.iter().find(|token| token.0 == name) {
            return self.intern(
                name,
                TerminalKind::Named,
                span,
                Some(Pattern::Regex(regex.into())),
            );
        }
        let known = self.terminals.len();
        let terminal = self.literal(name, span)?;
        if terminal.index() == known {
            self.terminals[terminal].undefined = !self.bare_tokens.contains(name);
        }
        Ok(terminal)
    }

    /// Numbers the end of input, and gives terminals and productions their precedence.
    pub fn finish(mut self, productions: &mut [Production]) -> (Vec<Terminal>, Lexicon) {
        for terminal in &mut self.terminals {
            terminal.precedence = self.levels.get(&terminal.name).copied();
        }
        for (text, &terminal) in &self.by_text {
            let precedence = &mut self.terminals[terminal].precedence;
            *precedence = (*precedence).max(self.levels.get(text).copied());
        }
        let end = TerminalId::new(self.terminals.len());
        self.terminals.push(Terminal::new("$", TerminalKind::End, Span::default()));
        for Production { rhs, precedence, .. } in productions {
            for symbol in rhs.iter_mut().filter(|symbol| **symbol == Symbol::Terminal(END)) {
                *symbol = Symbol::Terminal(end);
            }
            let last = rhs.iter().rev().find_map(|symbol| symbol.terminal());
            *precedence = precedence.or(last.and_then(|last| self.terminals[last].precedence));
        }
        (self.terminals, self.lexicon)
    }
}

fn unbracketed(written: &str) -> &str {
    let inner = written.strip_prefix('<').and_then(|name| name.strip_suffix('>'));
    inner.filter(|name| name.starts_with(char::is_alphanumeric)).unwrap_or(written)
}

/// The one-character terminals that the rules use.
///
/// A lexer gives each character to one terminal, so in a grammar with both `a..z` and `"e"` the
/// range would lose its `e`. Such a range is cut into parts that overlap nothing.
pub(super) struct Overlaps {
    sets: Vec<ClassUnicode>,
}

/// The most ranges that the name of a part lists.
const LISTED_RANGES: usize = 100;

impl Overlaps {
    pub fn new<'a>(atoms: impl Iterator<Item = &'a Atom>, terminals: &Terminals) -> Self {
        let mut seen = rustc_hash::FxHashSet::default();
        let sets = atoms.filter(|&atom| seen.insert(atom)).filter_map(|atom| match atom {
            Atom::Bare(text) if terminals.named(text).is_some() => None,
            Atom::Bare(text) | Atom::Quoted(text) => text.parse().ok().map(single),
            Atom::Regex(regex) => class(regex),
            Atom::Rule(_) | Atom::Except(_) => None,
        });
        Self { sets: sets.take(limits::TERMINALS).collect() }
    }

    /// The parts of `regex`, if it is a range that overlaps another terminal.
    pub fn parts(&self, regex: &str) -> Option<Vec<Atom>> {
        let whole = class(regex)?;
        let mut parts = vec![whole.clone()];
        for set in &self.sets {
            for at in 0..parts.len() {
                let mut inside = parts[at].clone();
                inside.intersect(set);
                if !inside.ranges().is_empty() && inside != parts[at] {
                    parts[at].difference(set);
                    parts.push(inside);
                }
            }
        }
        let atom = |part: &ClassUnicode| {
            let bounds: Vec<_> = part.iter().map(|range| (range.start(), range.end())).collect();
            match bounds[..] {
                [(low, high)] if low == high => Atom::Quoted(low.into()),
                // For Unicode's classes, what is cut out is far shorter to write than what is left.
                _ if bounds.len() > LISTED_RANGES => {
                    let mut others = whole.clone();
                    others.difference(part);
                    let short = format!("[{regex}--{}]", set_pattern(&others));
                    let is_same = class(&short).as_ref() == Some(part);
                    Atom::Regex(if is_same { short } else { class_pattern(&bounds) })
                }
                _ => Atom::Regex(class_pattern(&bounds)),
            }
        };
        (parts.len() > 1).then(|| parts.iter().map(atom).collect())
    }
}
