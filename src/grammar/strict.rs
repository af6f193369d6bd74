//! Writes a grammar in the strict notation, which reads back with no guess.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::print::level_name;
use super::{
    Anchor, Cut, Definition, Grammar, Notation, Pattern, Precedence, Production, Switch, Symbol,
    TerminalId, TerminalKind,
};
use crate::source::visible::{escaped, padded, quoted, width};

fn is_word(name: &str) -> bool {
    let is_wordy = |c: char| c.is_alphanumeric() || c == '_';
    name.starts_with(is_wordy) && name.trim_end_matches('\'').chars().all(is_wordy)
}

/// `name` between two marks, with a backslash before the second where the name has it.
fn between(open: char, name: &str, close: char) -> String {
    format!(
        "{open}{}{close}",
        escaped(&name.replace('\\', "\\\\").replace(close, &format!("\\{close}")))
    )
}

fn token_name(name: &str) -> String {
    if is_word(name) { name.into() } else { between('`', name, '`') }
}

impl Grammar {
    /// What the file says that the strict notation can't.
    pub fn beyond_strict(&self) -> Option<&'static str> {
        match (&self.generator, self.notation) {
            (Some(_), _) => Some(
                "actions and the settings of the parser generator are left out, so bottom-up it gets the textbook's table",
            ),
            (_, Notation::Antlr) => Some(
                "ANTLR's choice among trees is left out, so an ambiguous input may get another tree",
            ),
            _ => None,
        }
    }

    /// Whether `terminal` is written as a name. A word that nothing defines becomes a token that matches itself.
    fn has_strict_name(&self, terminal: TerminalId) -> bool {
        let own = &self.terminals[terminal];
        let is_taken = || {
            self.terminals
                .iter()
                .any(|other| other.kind == TerminalKind::Named && other.name == own.name)
        };
        own.kind == TerminalKind::Named || (own.undefined && is_word(&own.name) && !is_taken())
    }

    fn strict_terminal(&self, terminal: TerminalId) -> String {
        let name = &self.terminals[terminal].name;
        match self.terminals[terminal].kind {
            TerminalKind::End => token_name(self.lexicon.ends.first().unwrap_or(name)),
            _ if self.has_strict_name(terminal) => token_name(name),
            TerminalKind::Inline => Pattern::Regex(name.clone()).to_string(),
            _ => quoted(name),
        }
    }

    fn strict_tokens(&self, names: &[String]) -> Vec<String> {
        let (lexicon, mut lines) = (&self.lexicon, Vec::new());
        let mode = |mode: super::ModeId| token_name(&lexicon.modes[mode]);
        let order = if lexicon.takes_first { "first" } else { "ordered" };
        lines.extend(lexicon.is_ordered.then(|| format!("%lexer {order}")));
        lines.extend(lexicon.skips_white_space.then(|| "%skip space".into()));
        let modes: Vec<_> = lexicon.modes.iter().map(|name| token_name(name)).collect();
        lines.extend((!modes.is_empty()).then(|| format!("%modes {}", modes.join(" "))));
        lines.extend(lexicon.ends.iter().map(|end| format!("%eof {}", token_name(end))));
        let mut is_defined = vec![false; names.len()];
        for definition in &lexicon.definitions {
            let Definition { pattern, terminal, mode: own, switches, is_prefix, declared, .. } =
                definition;
            let mut line = match *terminal {
                Some(terminal) if !declared && !self.has_strict_name(terminal) => continue,
                Some(_) => {
                    definition.kinds().for_each(|kind| is_defined[kind] = true);
                    let kinds: Vec<_> =
                        definition.kinds().map(|kind| names[kind].as_str()).collect();
                    format!("%token {} {pattern}", kinds.join(" | "))
                }
                None => format!("%{} {pattern}", if *is_prefix { "more" } else { "skip" }),
            };
            line.extend(definition.provisos.anchor.map(|anchor| match anchor {
                Anchor::LineStart => " at line",
                Anchor::End => " at end",
            }));
            line.extend(definition.provisos.cut.iter().map(|cut| match cut {
                Cut::Keep(count) => format!(" keep {count}"),
                Cut::GiveBack(count) => format!(" back {count}"),
                Cut::Before(context) => format!(" before {context}"),
            }));
            line.extend(definition.provisos.is_keyword.then_some(" keyword"));
            line.extend(own.map(|own| format!(" in {}", mode(own))));
            line.extend(switches.iter().map(|switch| match *switch {
                Switch::To(next) => format!(" goto {}", mode(next)),
                Switch::Push(next) => format!(" push {}", mode(next)),
                Switch::Pop => " pop".into(),
            }));
            lines.push(line);
        }
        let without_text = self
            .terminal_ids()
            .filter(|&terminal| self.has_strict_name(terminal) && !is_defined[terminal]);
        lines.extend(without_text.map(|terminal| format!("%token {}", names[terminal])));
        lines.extend(lexicon.newline.map(|newline| format!("%newline {}", names[newline])));
        lines
    }

    /// The file that `fix --only none` prints.
    pub fn to_strict(&self) -> String {
        let terminals: Vec<String> =
            self.terminal_ids().map(|terminal| self.strict_terminal(terminal)).collect();
        let taken: rustc_hash::FxHashSet<&String> =
            terminals.iter().chain(&self.lexicon.ends).collect();
        let rule = |name: &String| {
            if is_word(name) && !taken.contains(name) {
                name.clone()
            } else {
                between('<', name, '>')
            }
        };
        let rules: Vec<String> =
            self.nonterminals.iter().map(|defined| rule(&defined.name)).collect();
        let stated = |production: &Production| {
            let is_stated = self.notation != Notation::Antlr
                && production.precedence != self.implied_precedence(&production.rhs);
            production.precedence.filter(|_| is_stated)
        };
        let mut levels = BTreeMap::<Precedence, Vec<String>>::new();
        for (terminal, name) in self.terminals.iter().zip(&terminals) {
            terminal
                .precedence
                .into_iter()
                .for_each(|level| levels.entry(level).or_default().push(name.clone()));
        }
        // A `%prec` names a token of its level, or else a word that stands for that level alone.
        self.productions
            .iter()
            .filter_map(stated)
            .for_each(|level| _ = levels.entry(level).or_insert(vec![level_name(level)]));

        let mut lines = vec!["%notation strict".to_string()];
        lines.extend(self.title.iter().map(|title| format!("%title {}", quoted(title))));
        lines.extend(self.strict_tokens(&terminals));
        lines.extend(levels.iter().map(|(level, members)| {
            format!("%{} {}", level.grouping.keyword(), members.join(" "))
        }));
        let mut text = format!("{}\n%start {}\n\n", lines.join("\n"), rules[self.start]);
        let columns = rules.iter().map(|name| width(name)).max().unwrap_or(0).min(24);
        for run in self.productions.chunk_by(|one, other| one.lhs == other.lhs) {
            let alternative = |production: &Production| {
                let symbols = production.rhs.iter().map(|&symbol| match symbol {
                    Symbol::Terminal(terminal) => terminals[terminal].as_str(),
                    Symbol::Nonterminal(rule) => rules[rule].as_str(),
                });
                let symbols = symbols.chain(production.rhs.is_empty().then_some("%empty"));
                let prec =
                    stated(production).into_iter().flat_map(|level| ["%prec", &levels[&level][0]]);
                symbols.chain(prec).collect::<Vec<_>>().join(" ")
            };
            let alternatives: Vec<String> = run.iter().map(alternative).collect();
            let fits =
                columns + alternatives.iter().map(|written| width(written) + 3).sum::<usize>() < 80;
            let bar = if fits { " | ".into() } else { format!("\n{:columns$}  | ", "") };
            let _ = writeln!(
                text,
                "{} -> {} ;",
                padded(&rules[run[0].lhs], columns),
                alternatives.join(&bar)
            );
        }
        let examples = self.examples.iter().map(|example| {
            format!("%example {} {}\n", quoted(&example.input), quoted(&example.note))
        });
        let cases = self.cases.iter().map(|case| {
            format!(
                "%{} {}\n",
                if case.is_sentence { "accept" } else { "reject" },
                quoted(&case.input)
            )
        });
        let inputs: String = examples.chain(cases).collect();
        text + if inputs.is_empty() { "" } else { "\n" } + &inputs
    }
}
