//! The table of terminals and their definitions, filled as directives and rules mention them.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use rustc_hash::FxHashMap;

use super::directives::Directives;
use super::items::Atom;
use super::ranges;
use crate::grammar::{Definition, Lexicon, ModeId, Pattern, Terminal, TerminalId, TerminalKind};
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
    bare_tokens: Vec<String>,
}

impl Terminals {
    pub fn declared(directives: &Directives) -> Result<Self, Diagnostic> {
        if let Some((_, span)) = directives.modes.get(limits::LEXER_MODES) {
            return Err(super::too_many(*span, limits::LEXER_MODES, "lexer modes"));
        }
        let modes: Vec<String> = directives.modes.iter().map(|mode| mode.0.clone()).collect();
        let own_skip = directives.declarations.iter().any(|declaration| declaration.name.is_none());
        let skips_white_space = !directives.skip_off && !own_skip;
        let mut table = Self {
            terminals: Vec::new(),
            lexicon: Lexicon { modes: modes.clone(), definitions: Vec::new(), skips_white_space },
            by_name: FxHashMap::default(),
            by_text: FxHashMap::default(),
            bare_tokens: directives.bare_tokens.clone(),
        };
        for declaration in &directives.declarations {
            let (span, pattern) = (declaration.span, declaration.pattern.clone());
            let name = declaration.name.as_deref();
            let terminal =
                name.map(|name| table.intern(name, TerminalKind::Named, span, None)).transpose()?;
            if let (Some(terminal), Pattern::Text(text)) = (terminal, &pattern) {
                table.by_text.entry(text.clone()).or_insert(terminal);
            }
            let next_mode = declaration.next_mode.as_ref().map(|(name, span)| {
                modes.iter().position(|mode| mode == name).map(ModeId::new).ok_or_else(|| {
                    let help = format!(
                        "open it with the line %mode {name}; the modes so far: {}",
                        listed(&modes, "and")
                    );
                    Diagnostic::new(*span, format!("there is no mode {name}")).help(help)
                })
            });
            let (mode, next_mode) = (declaration.mode.map(ModeId::new), next_mode.transpose()?);
            let definition =
                Definition { pattern, terminal, mode, next_mode, span, declared: true };
            table.lexicon.definitions.push(definition);
        }
        Ok(table)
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
            return Err(super::too_many(span, limits::TERMINALS, "terminals"));
        }
        let id = TerminalId::new(self.terminals.len());
        self.terminals.push(Terminal { name: name.into(), kind, span, undefined: false });
        self.by_name.insert((name.into(), kind), id);
        self.lexicon.definitions.extend(implied.map(|pattern| Definition {
            pattern,
            terminal: Some(id),
            mode: None,
            next_mode: None,
            span,
            declared: false,
        }));
        Ok(id)
    }

    pub fn named(&self, name: &str) -> Option<TerminalId> {
        self.by_name.get(&(name.into(), TerminalKind::Named)).copied()
    }

    pub fn literal(&mut self, text: &str, span: Span) -> Result<TerminalId, Diagnostic> {
        match self.by_text.get(text) {
            Some(&declared) => Ok(declared),
            None => {
                self.intern(text, TerminalKind::Literal, span, Some(Pattern::Text(text.into())))
            }
        }
    }

    pub fn inline(&mut self, regex: &str, span: Span) -> Result<TerminalId, Diagnostic> {
        self.intern(regex, TerminalKind::Inline, span, Some(Pattern::Regex(regex.into())))
    }

    /// A terminal written without quotes.
    pub fn bare(&mut self, written: &str, span: Span) -> Result<TerminalId, Diagnostic> {
        let name = unbracketed(written);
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
            self.terminals[terminal].undefined =
                !self.bare_tokens.iter().any(|token| token == name);
        }
        Ok(terminal)
    }

    pub fn finish(mut self) -> (Vec<Terminal>, Lexicon) {
        let (name, kind) = ("$".into(), TerminalKind::End);
        self.terminals.push(Terminal { name, kind, span: Span::default(), undefined: false });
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

impl Overlaps {
    pub fn new<'a>(atoms: impl Iterator<Item = &'a Atom>, terminals: &Terminals) -> Self {
        let mut seen = rustc_hash::FxHashSet::default();
        let single = |text: &str| {
            text.parse().ok().map(|c| ClassUnicode::new([ClassUnicodeRange::new(c, c)]))
        };
        let sets = atoms.filter(|&atom| seen.insert(atom)).filter_map(|atom| match atom {
            Atom::Bare(text) if terminals.named(text).is_some() => None,
            Atom::Bare(text) | Atom::Quoted(text) => single(text),
            Atom::Regex(regex) => class(regex),
            Atom::Rule(_) => None,
        });
        Self { sets: sets.take(limits::TERMINALS).collect() }
    }

    /// The parts of `regex`, if it is a range that overlaps another terminal.
    pub fn parts(&self, regex: &str) -> Option<Vec<Atom>> {
        let mut parts = vec![class(regex)?];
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
                _ => Atom::Regex(ranges::class(&bounds)),
            }
        };
        (parts.len() > 1).then(|| parts.iter().map(atom).collect())
    }
}

fn class(regex: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(regex).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        _ => None,
    }
}
