//! Reads what `bison --xml` writes, and compares a table with it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::process::Command;

use roxmltree::{Document, Node};

use crate::grammar::{ProductionId, Symbol};
use crate::lr::{Action, StateId, Table};

pub(super) struct Rule {
    pub lhs: String,
    pub rhs: Vec<String>,
}

#[derive(Debug, Default, PartialEq)]
struct State {
    /// Each item of the kernel, as a rule's number and a dot.
    kernel: BTreeSet<(usize, usize)>,
    /// The action or the goto for each symbol, where that is not the default.
    cells: BTreeMap<String, String>,
    default: Option<String>,
    /// Each token that has a conflict, with a rule that lost there.
    losers: BTreeSet<(String, usize)>,
}

pub(super) struct Report {
    /// The element `grammar` of the report.
    pub grammar: String,
    /// The rules that take part, by their numbers. Rule 0 is `$accept`.
    pub rules: Vec<Rule>,
    states: Vec<State>,
    /// The shift/reduce and the reduce/reduce conflicts, as bison's warnings count them.
    conflicts: [usize; 2],
}

/// Our productions by bison's numbers, and bison's name for each of our symbols that a rule has.
pub(super) struct Pairing {
    pub productions: Vec<ProductionId>,
    pub names: BTreeMap<Symbol, String>,
}

pub(super) fn all<'a>(node: Node<'a, 'a>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.descendants().filter(move |node| node.has_tag_name(tag))
}

fn read_state(node: Node, rules: &[Rule]) -> State {
    let field = |node: Node, name: &str| node.attribute(name).unwrap().to_string();
    let mut state = State::default();
    for item in all(node, "item") {
        let [rule, dot] = ["rule-number", "dot"].map(|name| field(item, name).parse().unwrap());
        state.kernel.extend((dot > 0 || rule == 0).then_some((rule, dot)));
        assert!(rule < rules.len());
    }
    let shifts = all(node, "transition").map(|to| (to, format!("s{}", field(to, "state"))));
    for (cell, action) in shifts.chain(all(node, "error").map(|cell| (cell, "error".into()))) {
        state.cells.insert(field(cell, "symbol"), action);
    }
    for reduction in all(node, "reduction") {
        let (symbol, rule) = (field(reduction, "symbol"), field(reduction, "rule"));
        match &*field(reduction, "enabled") {
            "false" => _ = state.losers.insert((symbol, rule.parse().unwrap())),
            _ if symbol == "$default" => state.default = Some(format!("r{rule}")),
            _ => _ = state.cells.entry(symbol).or_insert(format!("r{rule}")),
        }
    }
    state.cells.retain(|_, action| Some(&*action) != state.default.as_ref());
    state
}

impl Report {
    /// `None` if bison makes no automaton of the file. What it writes goes into `folder`.
    pub fn of(file: &Path, folder: &Path) -> Option<Self> {
        std::fs::copy(file, folder.join("in.y")).unwrap();
        let mut bison = Command::new("bison");
        bison.args(["--xml=report.xml", "--report=state", "--report-file=in.output", "in.y"]);
        bison.current_dir(folder).env("LC_ALL", "C").output().unwrap();
        let read = |name| {
            Some(String::from_utf8_lossy(&std::fs::read(folder.join(name)).ok()?).into_owned())
        };
        let xml = read("report.xml")?;
        let document = Document::parse(&xml).unwrap();
        let texts = |node, tag| all(node, tag).map(|inner| inner.text().unwrap().to_string());
        let rules: Vec<_> = all(document.root(), "rule")
            .filter(|rule| rule.attribute("usefulness") != Some("useless-in-grammar"))
            .map(|rule| Rule {
                lhs: texts(rule, "lhs").collect(),
                rhs: texts(rule, "symbol").collect(),
            })
            .collect();
        let states = all(document.root(), "state").map(|state| read_state(state, &rules)).collect();
        let listing = read("in.output")?;
        let conflicts = [" shift/reduce", " reduce/reduce"].map(|kind| {
            let lines = listing
                .lines()
                .filter(|line| line.starts_with("State ") && line.contains(" conflicts: "));
            lines
                .filter_map(|line| {
                    line.split_once(kind)?.0.rsplit(' ').next()?.parse::<usize>().ok()
                })
                .sum()
        });
        let grammar = xml[all(document.root(), "grammar").next()?.range()].into();
        Some(Self { grammar, rules, states, conflicts })
    }

    fn pair(&self, table: &Table) -> Result<Pairing, String> {
        let (rules, grammar) = (&table.rules, &table.rules.grammar);
        let (mut productions, mut rest) = (vec![rules.start], vec![rules.start]);
        while let Some(production) = rest.pop() {
            for rule in rules.rhs(production).iter().filter_map(|symbol| symbol.nonterminal()) {
                let new = rules.alternatives(rule).iter().filter(|new| !productions.contains(new));
                let new: Vec<_> = new.copied().collect();
                productions.extend(&new);
                rest.extend(new);
            }
        }
        productions.sort_by_key(|&production| rules.rank(production));
        let mut names = BTreeMap::new();
        for (&production, rule) in productions.iter().zip(&self.rules) {
            let is_paired = |(&symbol, name): (&Symbol, &String)| {
                let is_named_alike = symbol.nonterminal().is_none_or(|ours| {
                    grammar.is_action_rule(ours) || grammar.name(symbol) == name
                });
                is_named_alike && names.entry(symbol).or_insert(name.clone()) == name
            };
            let rhs = rules.rhs(production);
            if rhs.len() != rule.rhs.len() || !rhs.iter().zip(&rule.rhs).all(is_paired) {
                return Err(format!(
                    "the rule {}: {} is read otherwise",
                    rule.lhs,
                    rule.rhs.join(" ")
                ));
            }
        }
        match productions.len() == self.rules.len() {
            true => Ok(Pairing { productions, names }),
            false => Err(format!("{} rules for bison's {}", productions.len(), self.rules.len())),
        }
    }

    /// The first difference in the states, their items, their actions or their conflicts.
    pub fn compare(&self, table: &Table) -> Result<Pairing, String> {
        let pairing = self.pair(table)?;
        for (state, theirs) in table.states().zip(&self.states) {
            let ours = pairing.state(table, state);
            if ours != *theirs {
                return Err(format!("state {state} is\n{ours:?}, and in bison\n{theirs:?}"));
            }
        }
        let (ours, theirs) =
            ((table.states().len(), table.conflict_counts()), (self.states.len(), self.conflicts));
        match ours == theirs {
            true => Ok(pairing),
            false => Err(format!("states and conflicts are {ours:?}, and in bison {theirs:?}")),
        }
    }
}

impl Pairing {
    pub fn number(&self, production: ProductionId) -> usize {
        self.productions.iter().position(|&known| known == production).unwrap()
    }

    /// One of our states, in bison's terms.
    fn state(&self, table: &Table, id: StateId) -> State {
        let written = |action: Action| match action {
            Action::Shift(to) => format!("s{to}"),
            Action::Reduce(production) => format!("r{}", self.number(production)),
            Action::Accept => "raccept".into(),
        };
        let kernel =
            table.kernel(id).iter().map(|item| (self.number(item.production), item.dot.into()));
        let default = table.default_action(id);
        let mut state =
            State { kernel: kernel.collect(), default: default.map(written), ..State::default() };
        for (&symbol, name) in &self.names {
            let dispute = symbol.terminal().and_then(|terminal| table.dispute(id, terminal));
            let action = match symbol {
                Symbol::Nonterminal(rule) => table.goto(id, rule).map(Action::Shift),
                Symbol::Terminal(terminal) => table.action(id, terminal),
            };
            let cell = action.filter(|_| action != default).map(written);
            let is_error = dispute.is_some_and(|dispute| dispute.winner.is_none());
            state
                .cells
                .extend(cell.or(is_error.then(|| "error".into())).map(|cell| (name.clone(), cell)));
            let lost = dispute
                .iter()
                .flat_map(|dispute| &dispute.left)
                .filter(|&&left| Some(left) != action);
            state.losers.extend(
                lost.filter_map(|left| Some((name.clone(), self.number(left.production()?)))),
            );
        }
        state
    }
}
