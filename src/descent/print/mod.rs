//! Writes the code out. What the languages share is here, and each has a dialect and a template.

mod dialect;
mod java;
mod python;
mod rust;
mod tables;
mod template;

use std::collections::BTreeSet;

pub(crate) use java::class_name;
use serde::{Deserialize, Serialize};

use super::code::{self, After, Block, Call, Code, Condition, Guard, Place, Procedure, Set, Step};
use crate::grammar::TerminalId;
use crate::machine::Language;
use crate::source::{Diagnostic, visible};
use dialect::Dialect;
use tables::Tables;

/// Longer conditions and lists are broken.
const COLUMNS: usize = 88;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Target {
    #[default]
    Python,
    Java,
    Rust,
}

impl Target {
    pub const ALL: [Target; 3] = [Target::Python, Target::Java, Target::Rust];

    pub fn title(self) -> &'static str {
        ["Python", "Java", "Rust"][self as usize]
    }

    fn dialect(self) -> &'static Dialect {
        [&python::DIALECT, &java::DIALECT, &rust::DIALECT][self as usize]
    }
}

#[derive(Clone)]
pub(crate) struct Line {
    /// The line's indentation in levels, counted from the procedure's head.
    pub indent: usize,
    pub text: String,
    pub places: Vec<Place>,
}

fn filled(pattern: &str, parts: &[&str]) -> String {
    pattern
        .split('%')
        .zip(parts.iter().chain([&""]))
        .flat_map(|(text, part)| [text, part])
        .collect()
}

/// `items` between commas, on indented lines between `open` and `close`, or on one line if they fit.
fn listing(open: &str, items: &[String], close: &str) -> Vec<String> {
    let flat = format!("{open}{}{close}", items.join(", "));
    if flat.len() + 4 <= COLUMNS && items.len() > 1 {
        return vec![flat];
    }
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(last) if last.len() + item.len() + 6 <= COLUMNS => *last += &format!(" {item},"),
            _ => lines.push(format!("    {item},")),
        }
    }
    [vec![open.into()], lines, vec![close.into()]].concat()
}

struct Printer<'a> {
    language: &'a Language,
    code: &'a Code,
    dialect: &'static Dialect,
}

pub(super) fn procedure(
    language: &Language,
    code: &Code,
    procedure: &Procedure,
    target: Target,
) -> Vec<Line> {
    Printer { language, code, dialect: target.dialect() }.procedure(procedure)
}

pub(super) fn file(
    language: &Language,
    code: &Code,
    target: Target,
    class: &str,
) -> Result<String, Diagnostic> {
    let (printer, tables) =
        (Printer { language, code, dialect: target.dialect() }, Tables::new(language, code)?);
    let mut flags = tables.flags.clone();
    flags.extend(code.recovers.then_some("sync"));
    flags.extend((!code.sets.is_empty()).then_some("sets"));
    for procedure in &code.procedures {
        flags.extend(procedure.takes_after.then_some("after"));
        code::visit(&procedure.body, &mut |statement| {
            let looks = |condition: &Condition| matches!(condition, Condition::Ahead(clauses) if clauses.iter().any(|clause| clause.len() > 1));
            flags.extend(match &statement.step {
                Step::Wrap => Some("wrap"),
                Step::Derive(_) => Some("derive"),
                Step::Mark(_) => Some("mark"),

                Step::Sync(Guard { after: None, .. }) => Some("required"),
                Step::If(branches, _) if matches!(branches[0].0, Condition::Synced(_)) => {
                    Some("required")
                }
                Step::While(Condition::Synced(_), _) => Some("required"),
                Step::If(branches, _) => {
                    branches.iter().any(|(condition, _)| looks(condition)).then_some("ahead")
                }
                Step::While(condition, _) => looks(condition).then_some("ahead"),
                _ => None,
            });
        });
    }
    let name = language.grammar.source.file_name();
    Ok(template::expand(printer.dialect.template, &flags, &|hole| match hole {
        "class" => vec![class.into()],
        "grammar" => vec![printer.remark(&name.replace(['"', '\\', '*'], "_"))],
        "start" => vec![printer.call(&code.start)],
        "productions" => {
            let grammar = &language.grammar;
            grammar
                .production_ids()
                .map(|production| {
                    (printer.dialect.string)(&language.words.production(production)) + ","
                })
                .collect()
        }
        "procedures" => {
            let written = |procedure| {
                printer
                    .procedure(procedure)
                    .into_iter()
                    .map(|line| "    ".repeat(line.indent) + &line.text)
                    .collect::<Vec<_>>()
            };
            code.procedures.iter().map(written).collect::<Vec<_>>().join(&String::new())
        }
        "sets" => code.sets.iter().flat_map(|set| printer.declaration(set)).collect(),
        "newline" => vec![printer.kind(&tables.newline)],
        "markers" => {
            let markers = tables.markers.iter().map(|marker| (printer.dialect.string)(marker));
            vec![markers.collect::<Vec<_>>().join(", ")]
        }
        _ => (printer.dialect.data)(&printer, &tables, hole),
    }))
}

impl Printer<'_> {
    /// `text` as it can stand in a comment to the end of the line.
    fn remark(&self, text: &str) -> String {
        let text = visible::clipped(text, 300);
        match self.dialect.ascii {
            // Java would read a `\u` even there.
            true => deunicode::deunicode(&text.replace('→', "->").replace('ε', "(empty)"))
                .replace("\\u", "\\ u"),
            false => text,
        }
    }

    fn kind(&self, name: &str) -> String {
        format!("Kind{}{}", self.dialect.path, (self.dialect.kind)(name))
    }

    fn kinds(&self, terminals: &[TerminalId]) -> Vec<String> {
        terminals.iter().map(|&terminal| self.kind(&self.code.names.terminals[terminal])).collect()
    }

    fn spread(&self, set: &Set) -> String {
        match &set.name {
            Some(name) => filled(self.dialect.spread.named, &[&name.to_uppercase()]),
            None => filled(self.dialect.spread.members, &[&self.kinds(&set.members).join(", ")]),
        }
    }

    fn list(&self, set: &Set) -> String {
        set.name.as_ref().map_or_else(
            || (self.dialect.list)(&self.kinds(&set.members)),
            |name| name.to_uppercase(),
        )
    }

    fn declaration(&self, set: &Set) -> Vec<String> {
        let dialect::Brackets { open, close } = self.dialect.named_set;
        listing(&filled(open, &[&self.list(set)]), &self.kinds(&set.members), close)
    }

    fn after(&self, After { set, is_open }: &After) -> String {
        match (set.members.is_empty(), is_open) {
            (true, true) => self.dialect.after.callers.into(),
            (false, true) => filled(self.dialect.after.set_and_callers, &[&self.list(set)]),
            (_, false) => filled(self.dialect.after.set, &[&self.list(set)]),
        }
    }

    fn invoke(&self, pattern: &str, name: &str, arguments: &[String]) -> String {
        filled(pattern, &[&(self.dialect.function)(name), &arguments.join(", ")])
    }

    fn call(&self, call: &Call) -> String {
        let arguments = call
            .extends
            .then(|| "node".into())
            .into_iter()
            .chain(call.after.as_ref().map(|after| self.after(after)));
        self.invoke(self.dialect.fallible, &call.name, &arguments.collect::<Vec<_>>())
    }

    fn guard(&self, Guard { first, follow, after }: &Guard) -> String {
        let arguments: Vec<_> = [self.list(first), self.list(follow)]
            .into_iter()
            .chain(after.as_ref().map(|after| self.after(after)))
            .collect();
        self.invoke(
            self.dialect.fallible,
            if after.is_some() { "sync_optional" } else { "sync" },
            &arguments,
        )
    }

    /// The lines that open a block.
    fn header(&self, pattern: &str, condition: &Condition, indent: usize) -> Vec<(usize, String)> {
        let (dialect, clauses) = match condition {
            Condition::Synced(guard) => {
                return vec![(indent, filled(pattern, &[&self.guard(guard)]))];
            }
            Condition::Ahead(clauses) => (self.dialect, clauses),
        };
        let test = |(distance, set): (usize, &Set)| match distance {
            0 => self.invoke(dialect.call, "at", &[self.spread(set)]),
            _ => self.invoke(dialect.call, "ahead", &[distance.to_string(), self.spread(set)]),
        };
        let clause = |sets: &Vec<Set>| {
            let tests = sets.iter().enumerate().map(test).collect::<Vec<_>>().join(dialect.and);
            if sets.len() > 1 && clauses.len() > 1 { format!("({tests})") } else { tests }
        };
        let clauses: Vec<String> = clauses.iter().map(clause).collect();
        let flat = filled(pattern, &[&clauses.join(dialect.or)]);
        if flat.len() + 4 * (indent + 1) <= COLUMNS || clauses.len() == 1 {
            return vec![(indent, flat)];
        }
        let broken = clauses.join(&format!("\n{}", dialect.or.trim_start()));
        let whole = filled(
            pattern,
            &[&if dialect.brackets_long { format!("(\n{broken}\n)") } else { broken }],
        );
        whole
            .lines()
            .enumerate()
            .map(|(at, line)| (indent + usize::from(at > 0 && line != "):"), line.into()))
            .collect()
    }

    fn procedure(&self, procedure: &Procedure) -> Vec<Line> {
        let (dialect, words) = (self.dialect, &self.language.words);
        let (mut productions, mut changes) = (BTreeSet::new(), 0);
        code::visit(&procedure.body, &mut |statement| match statement.step {
            Step::Derive(production) | Step::Insert(_, production) => {
                _ = productions.insert(production)
            }
            Step::Open(_) | Step::Become(_) | Step::Add(_) | Step::Expect(_) | Step::Wrap => {
                changes += 1
            }
            _ => {}
        });
        let is_constant = changes == usize::from(!procedure.extends);
        let parameters = [
            (procedure.extends, dialect.node_parameter.pick(is_constant)),
            (procedure.takes_after, dialect.after_parameter),
        ];
        let parameters: String = parameters
            .into_iter()
            .filter(|&(is_taken, _)| is_taken)
            .map(|(_, parameter)| parameter)
            .collect();
        let head = filled(dialect.head, &[&(dialect.function)(&procedure.name), &parameters])
            .replace("(, ", "(");
        let line = |indent, text: String| Line { indent, text, places: Vec::new() };
        let digits = productions.last().map_or(0, |last| last.number().to_string().len());
        let comments = productions.iter().map(|&production| {
            format!(
                "{} {:>digits$}  {}",
                dialect.comment,
                production.number(),
                self.remark(&words.production(production))
            )
        });
        let mut lines: Vec<_> = comments.map(|text| line(0, text)).chain([line(0, head)]).collect();
        let mut declaration = (!procedure.extends).then_some(dialect.declare.pick(is_constant));
        self.block(&procedure.body, 1, &mut declaration, &mut lines);
        lines.push(line(1, dialect.tail.into()));
        lines.extend(dialect.close.map(|text| line(0, text.into())));
        lines
    }

    /// The first statement to set the node has its `declaration`.
    fn block(
        &self,
        block: &Block,
        indent: usize,
        declaration: &mut Option<&str>,
        lines: &mut Vec<Line>,
    ) {
        let (dialect, grammar) = (self.dialect, &self.language.grammar);
        let line = |(indent, text): (usize, String)| Line { indent, text, places: Vec::new() };
        lines.extend(
            dialect.empty.filter(|_| block.is_empty()).map(|text| line((indent, text.into()))),
        );
        for statement in block {
            let (first, mark) =
                (
                    lines.len(),
                    |number: usize| {
                        if number == 1 { "start".into() } else { format!("start{number}") }
                    },
                );
            let mut assign =
                |value: String| format!("{}node = {value}", declaration.take().unwrap_or_default());
            let simple = match &statement.step {
                Step::Open(rule) => Some(assign(filled(
                    dialect.open,
                    &[&(dialect.string)(&grammar.nonterminals[*rule].name)],
                ))),
                Step::Become(call) => Some(assign(self.call(call))),
                Step::Wrap => Some(assign("node.wrap()".into())),
                Step::Add(call) => Some(filled(dialect.add_node, &[&self.call(call)])),
                Step::Expect(terminal) => Some(filled(
                    dialect.add_token,
                    &[&self.invoke(dialect.fallible, "expect", &self.kinds(&[*terminal]))],
                )),
                Step::Derive(production) => {
                    Some(self.invoke(dialect.call, "derive", &[production.number().to_string()]))
                }
                Step::Mark(number) => Some(filled(dialect.mark, &[&mark(*number)])),
                Step::Insert(number, production) => Some(self.invoke(
                    dialect.call,
                    "derive_at",
                    &[mark(*number), production.number().to_string()],
                )),
                Step::Sync(guard) => Some(self.guard(guard)),
                Step::Fail => Some(dialect.fail.into()),
                Step::Break => Some("break".into()),
                Step::If(branches, otherwise) => {
                    for (at, (condition, body)) in branches.iter().enumerate() {
                        lines.extend(
                            self.header(
                                if at == 0 { dialect.blocks.if_ } else { dialect.blocks.else_if },
                                condition,
                                indent,
                            )
                            .into_iter()
                            .map(line),
                        );
                        self.block(body, indent + 1, declaration, lines);
                    }
                    if !otherwise.is_empty() {
                        lines.push(line((indent, dialect.blocks.else_.into())));
                        self.block(otherwise, indent + 1, declaration, lines);
                    }
                    None
                }
                Step::While(condition, body) => {
                    lines.extend(
                        self.header(dialect.blocks.while_, condition, indent).into_iter().map(line),
                    );
                    self.block(body, indent + 1, declaration, lines);
                    None
                }
                Step::Loop(body) => {
                    lines.push(line((indent, dialect.blocks.forever.into())));
                    self.block(body, indent + 1, declaration, lines);
                    None
                }
            };
            lines.extend(
                simple
                    .map(|text| text + dialect.end)
                    .or(dialect.close.map(String::from))
                    .map(|text| line((indent, text))),
            );
            lines[first].places.clone_from(&statement.places);
        }
    }
}
