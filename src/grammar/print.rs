//! Writes a grammar as a file that reads back as the same grammar.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};

use super::{
    Definition, Grammar, ModeId, Notation, Pattern, Precedence, Production, Switch, Symbol,
    Terminal, TerminalKind,
};
use crate::source::visible::{self, escaped, quoted};

impl Display for Pattern {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Pattern::Text(text) => f.write_str(&quoted(text)),
            Pattern::Regex(regex) => {
                // A bare class may hold a slash or a control character; between slashes, neither may.
                let mut after_backslash = false;
                f.write_str("/")?;
                for character in regex.chars() {
                    match character {
                        '/' if !after_backslash => f.write_str("\\/")?,
                        // The backslash that is already written starts the escape.
                        _ if after_backslash && visible::is_unsafe(character) => {
                            f.write_str(&escaped(character.encode_utf8(&mut [0; 4]))[1..])?
                        }
                        _ => f.write_str(&escaped(character.encode_utf8(&mut [0; 4])))?,
                    }
                    after_backslash = character == '\\' && !after_backslash;
                }
                f.write_str("/")
            }
        }
    }
}

/// The alternate form writes the empty string in ASCII.
impl Display for Grammar {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if self.lexicon.is_beyond_plain() {
            return f.write_str(&self.to_strict());
        }
        if let Some(title) = &self.title {
            writeln!(f, "%title {}", escaped(title))?;
        }
        self.write_lexicon(f)?;
        let is_plain = |name: &str| {
            let word = name.trim_end_matches('\'');
            let taken = |t: &Terminal| t.kind == TerminalKind::Named && t.name == name;
            word.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '-')
                && !word.ends_with('-')
                && !word.contains("--")
                && !self.terminals.iter().any(taken)
        };
        let names: Vec<String> =
            (self.nonterminals.iter())
                .map(|rule| {
                    if is_plain(&rule.name) {
                        rule.name.clone()
                    } else {
                        format!("<{}>", rule.name)
                    }
                })
                .collect();
        // Without this, a quoted "λ" that makes a whole alternative could be taken for ε.
        if self.terminals.iter().any(|terminal| ["ε", "ϵ", "λ"].contains(&terminal.name.as_str()))
        {
            writeln!(f, "%epsilon {}", if f.alternate() { "none" } else { "ε" })?;
        }
        let levels = self.levels();
        for (level, members) in &levels {
            writeln!(f, "%{} {}", level.grouping.keyword(), members.join(" "))?;
        }
        writeln!(f, "%start {}\n", names[self.start])?;

        let width = names.iter().map(|name| visible::width(name)).max().unwrap_or(0).min(24);
        let epsilon = empty_string(f.alternate());
        for run in self.productions.chunk_by(|a, b| a.lhs == b.lhs) {
            let written = |symbols: &[Symbol]| match symbols {
                [] => epsilon.into(),
                _ => symbols
                    .iter()
                    .map(|&symbol| self.written(symbol, &names))
                    .collect::<Vec<_>>()
                    .join(" "),
            };
            let alternative = |Production { rhs, precedence, .. }: &Production| match precedence {
                Some(level)
                    if *precedence != self.implied_precedence(rhs) && !levels.is_empty() =>
                {
                    format!("{} %prec {}", written(rhs), level_name(*level))
                }
                _ => written(rhs),
            };
            let alternatives: Vec<String> = run.iter().map(alternative).collect();
            let fits =
                width + alternatives.iter().map(|a| visible::width(a) + 3).sum::<usize>() < 80;
            let bar = if fits { " | ".into() } else { format!("\n{:width$}  | ", "") };
            writeln!(
                f,
                "{} -> {}",
                visible::padded(&names[run[0].lhs], width),
                alternatives.join(&bar)
            )?;
        }
        for (at, example) in self.examples.iter().enumerate() {
            let line = format!("%example {} {}", quoted(&example.input), escaped(&example.note));
            writeln!(f, "{}{}", if at == 0 { "\n" } else { "" }, line.trim_end())?;
        }
        for (at, case) in self.cases.iter().enumerate() {
            let keyword = if case.is_sentence { "accept" } else { "reject" };
            writeln!(f, "{}%{keyword} {}", if at == 0 { "\n" } else { "" }, quoted(&case.input))?;
        }
        Ok(())
    }
}

/// The name that a `%prec` calls a level by.
pub(super) fn level_name(precedence: Precedence) -> String {
    format!("PREC_{}", precedence.level)
}

impl Grammar {
    /// Each level of precedence with the names on its line. There are none if no production has a
    /// precedence, or if it goes by ANTLR's order of productions, which such lines can't say.
    fn levels(&self) -> BTreeMap<Precedence, Vec<String>> {
        let mut levels = BTreeMap::<_, Vec<_>>::new();
        if !self.has_precedence() || self.notation == Notation::Antlr {
            return levels;
        }
        for Terminal { name, kind, precedence, .. } in &self.terminals {
            let is_bare = *kind == TerminalKind::Named && !name.contains(' ');
            let name = if is_bare { word(name) } else { quoted(name) };
            precedence
                .iter()
                .for_each(|&level| levels.entry(level).or_default().push(name.clone()));
        }
        for Production { rhs, precedence, .. } in &self.productions {
            if let Some(level) = precedence.filter(|_| *precedence != self.implied_precedence(rhs))
            {
                let (members, name) = (levels.entry(level).or_default(), level_name(level));
                members.extend((members.last() != Some(&name)).then_some(name));
            }
        }
        levels
    }

    fn written(&self, symbol: Symbol, names: &[String]) -> String {
        let terminal = match symbol {
            Symbol::Nonterminal(rule) => return names[rule].clone(),
            Symbol::Terminal(terminal) => &self.terminals[terminal],
        };
        match terminal.kind {
            // Text that starts with a space could be taken for the gap between two bare quotes.
            TerminalKind::Literal if terminal.name.len() > 1 => {
                quoted(&terminal.name).replacen("\" ", "\"\\x20", 1)
            }
            TerminalKind::Literal => quoted(&terminal.name),
            // In the midst of a rule it takes a class, an escape or `(?` to mark a pattern.
            TerminalKind::Inline
                if !terminal.name.contains(['[', '\\']) && !terminal.name.starts_with("(?") =>
            {
                Pattern::Regex(format!("(?:{})", terminal.name)).to_string()
            }
            TerminalKind::Inline => Pattern::Regex(terminal.name.clone()).to_string(),
            TerminalKind::End => word(self.lexicon.ends.first().unwrap_or(&terminal.name)),
            TerminalKind::Named => word(&terminal.name),
        }
    }

    fn write_lexicon(&self, f: &mut Formatter) -> fmt::Result {
        let lexicon = &self.lexicon;
        let declared = || lexicon.definitions.iter().filter(|definition| definition.declared);
        if !lexicon.skips_white_space && declared().all(|definition| definition.terminal.is_some())
        {
            writeln!(f, "%skip off")?;
        }
        if lexicon.is_ordered {
            writeln!(f, "%lexer ordered")?;
        }
        lexicon.ends.iter().try_for_each(|end| writeln!(f, "%eof {}", word(end)))?;
        if let Some(newline) = lexicon.newline {
            writeln!(f, "%newline {}", word(&self.terminals[newline].name))?;
        }
        let modes = (0..lexicon.modes.len()).map(|mode| Some(ModeId::new(mode)));
        for mode in [None].into_iter().chain(modes) {
            if let Some(mode) = mode {
                writeln!(f, "%mode {}", lexicon.modes[mode])?;
            }
            for Definition { pattern, terminal, switches, is_prefix, .. } in
                declared().filter(|d| d.mode == mode)
            {
                match terminal {
                    Some(named) => {
                        let name = &self.terminals[*named].name;
                        write!(f, "%token {} {}", word(name), token_pattern(name, pattern))?
                    }
                    None if *is_prefix => write!(f, "%more {pattern}")?,
                    None => write!(f, "%skip {pattern}")?,
                }
                switches.iter().try_for_each(|switch| match *switch {
                    Switch::To(next) => write!(f, " -> {}", lexicon.modes[next]),
                    Switch::Push(next) => write!(f, " -> +{}", lexicon.modes[next]),
                    Switch::Pop => write!(f, " -> -"),
                })?;
                writeln!(f)?;
            }
        }
        Ok(())
    }
}

/// How a grammar file has the empty string.
pub(crate) fn empty_string(ascii: bool) -> &'static str {
    if ascii { "\"\"" } else { "ε" }
}

/// The pattern for a set of ranges.
pub(crate) fn class_pattern(ranges: &[(char, char)]) -> String {
    let shown = |character: char| match character {
        '\\' | '[' | ']' | '^' | '-' | '/' | '&' | '~' => format!("\\{character}"),
        _ if character.is_ascii_graphic() || character.is_alphanumeric() => character.into(),
        _ => format!("\\x{{{:x}}}", u32::from(character)),
    };
    let ranges = ranges.iter().map(|&(low, high)| match low == high {
        true => shown(low),
        false => format!("{}-{}", shown(low), shown(high)),
    });
    format!("[{}]", ranges.collect::<String>())
}

/// A terminal's name as a directive or a rule has it.
pub(crate) fn word(name: &str) -> String {
    let is_wordy = |c: char| c.is_alphanumeric() || "_-' ".contains(c);
    let is_name = name.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && !name.ends_with(['-', ' '])
        && name.chars().all(is_wordy);
    match (is_name, name.contains(' ')) {
        (true, false) => name.into(),
        (true, true) => format!("<{name}>"),
        (false, _) => quoted(name),
    }
}

/// `pattern` as a `%token` line for `name` has it.
pub(super) fn token_pattern(name: &str, pattern: &Pattern) -> String {
    match pattern {
        // Two quoted texts in a row would be read as yacc's aliases.
        Pattern::Text(text) if word(name).starts_with('"') => {
            Pattern::Regex(regex_syntax::escape(text)).to_string()
        }
        _ => pattern.to_string(),
    }
}
