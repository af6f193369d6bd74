//! Grammars for ocamlyacc and Menhir.
//!
//! Menhir's rules can have parameters. Each use with other arguments becomes a rule of its own, named as Menhir names
//! it: `list(item)` has the productions `ε` and `item list(item)`. A rule marked `%inline` is written out wherever it is used.

mod file;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cursor::Cursor;
use super::generator::Notes;
use super::plain;
use super::syntax::{
    self, Alternative, Atom, Declaration, Declared, Findings, Gives, Item, Named, Rank, Rule,
    Syntax, deeper, too_many,
};
use crate::grammar::{Algorithm, Pattern, Tool};
use crate::limits;
use crate::source::{Diagnostic, Span, closest};
use file::{Actual, Form};

/// The rules that Menhir gives every grammar, without their actions.
const LIBRARY: &str = "%%
    option(X): {} | X {}
    boption(X): {} | X {}
    loption(X): {} | X {}
    list(X): {} | X list(X) {}
    nonempty_list(X): X {} | X nonempty_list(X) {}
    separated_nonempty_list(S, X): X {} | X S separated_nonempty_list(S, X) {}
    midrule(X): X {}
    embedded(X): X {}
    %inline separated_list(S, X): loption(separated_nonempty_list(S, X)) {}
    %inline ioption(X): {} | X {}
    %inline pair(X, Y): X Y {}
    %inline append(X, Y): X Y {}
    %inline preceded(X, Y): X Y {}
    %inline terminated(X, Y): X Y {}
    %inline separated_pair(X, S, Y): X S Y {}
    %inline delimited(L, X, R): L X R {}
    %inline endrule(X): X {}
    %inline anonymous(X): X {}
    %inline rev(X): X {}
    %inline flatten(X): X {}
    %inline epsilon: {}";

pub(super) fn read(text: &str) -> Result<Syntax, Diagnostic> {
    let parse = |text| file::parse(Cursor::new(text, Span::new(0, str::len(text))));
    let (file, library) = (parse(text)?, parse(LIBRARY)?);
    let mut written: FxHashMap<&str, (Vec<&file::Rule>, bool)> = FxHashMap::default();
    file.rules.iter().for_each(|rule| written.entry(&rule.name.0).or_default().0.push(rule));
    library
        .rules
        .iter()
        .for_each(|rule| _ = written.entry(&rule.name.0).or_insert((vec![rule], true)));
    let mut expander = Expander {
        written,
        file: &file,
        pending: Vec::new(),
        wished: Default::default(),
        unnamed: Default::default(),
        room: limits::PRODUCTIONS * 10,
    };
    let plain_rules =
        file.rules.iter().filter(|rule| rule.parameters.is_empty() && !rule.is_inline);
    plain_rules.for_each(|rule| {
        expander.wish(
            Instance { name: rule.name.0.clone(), arguments: Vec::new(), anonymous: None },
            rule.name.1,
        )
    });
    let mut rules = Vec::new();
    while let Some((instance, used_at)) = expander.pending.get(rules.len()).cloned() {
        let alternatives = expander.alternatives(&instance, used_at, 0)?;
        let own = expander
            .written
            .get(instance.name.as_str())
            .filter(|it| !it.1)
            .map(|it| it.0[0].name.1);
        rules.push(Rule {
            name: instance.to_string(),
            span: own.unwrap_or(Span::empty(used_at.start)),
            alternatives,
        });
    }
    let first = rules.first().ok_or_else(|| {
        Diagnostic::new(file.rules[0].name.1, "all its rules are inline or have parameters")
            .help("add a rule to start from")
    })?;
    let start = file
        .starts
        .first()
        .map_or(Ok(first.name.clone()), |named| syntax::start_rule(&rules, named))?;

    let mut notes = Notes::of(Tool::Bison);
    notes.tokens = file.tokens.iter().cloned().map(Atom::Bare).collect();
    notes.wishes.algorithm = if file.needs_menhir { Algorithm::Canonical } else { Algorithm::Lalr };
    let alias = |(text, (name, span)): &(String, Named)| {
        Declaration::new(Gives::Alias(name.clone()), Pattern::Text(text.clone()), *span)
    };
    let errors = rules
        .iter()
        .flat_map(|rule| syntax::atoms(&rule.alternatives))
        .filter(|used| *used.0 == Atom::Bare("error".into()));
    let mut declared = Declared {
        declarations: file.aliases.iter().map(alias).collect(),
        abstract_tokens: errors.map(|used| ("error".into(), used.1)).take(1).collect(),
        bare_tokens: file.tokens.clone(),
        levels: file.levels.clone(),
        generator: Some(notes),
        ..Declared::default()
    };
    plain::add_lines(&mut declared, text, &file.own_lines)?;
    let mut findings = Findings::default();
    findings.read_as(if file.needs_menhir { "Menhir" } else { "ocamlyacc" });
    findings.read_as(format!("start {start}"));
    Ok(Syntax { rules, start, declared, findings })
}

/// A symbol with all its arguments known.
#[derive(Clone)]
struct Instance<'a> {
    name: String,
    arguments: Vec<Instance<'a>>,
    /// For a rule with no name: its alternatives, and the names of the parameters that `arguments` are for.
    anonymous: Option<(&'a [file::Alternative], &'a [String])>,
}

impl std::fmt::Display for Instance<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let arguments: Vec<_> = self.arguments.iter().map(Self::to_string).collect();
        if arguments.is_empty() {
            f.write_str(&self.name)
        } else {
            write!(f, "{}({})", self.name, arguments.join(","))
        }
    }
}

impl Instance<'_> {
    fn size(&self) -> usize {
        1 + self.arguments.iter().map(Self::size).sum::<usize>()
    }
}

struct Expander<'a> {
    /// By name: the parts of each rule, and whether it is the library's.
    written: FxHashMap<&'a str, (Vec<&'a file::Rule>, bool)>,
    file: &'a file::File,
    /// The instances that become rules, each with the place of its first use.
    pending: Vec<(Instance<'a>, Span)>,
    wished: FxHashSet<String>,
    /// The number of each rule with no name, by its offset.
    unnamed: FxHashMap<usize, usize>,
    /// How many more symbols and alternatives may be made.
    room: usize,
}

impl<'a> Expander<'a> {
    fn wish(&mut self, instance: Instance<'a>, span: Span) {
        if self.wished.insert(instance.to_string()) {
            self.pending.push((instance, span));
        }
    }

    fn spend(&mut self, amount: usize, span: Span) -> Result<(), Diagnostic> {
        let over =
            || too_many(span, limits::PRODUCTIONS, "productions, with its rules written out");
        self.room = self
            .room
            .checked_sub(amount)
            .filter(|_| self.pending.len() <= limits::NONTERMINALS)
            .ok_or_else(over)?;
        Ok(())
    }

    /// What `actual` stands for where the `parameters` have these `values`.
    fn instance(
        &mut self,
        actual: &'a Actual,
        parameters: &'a [String],
        values: &[Instance<'a>],
    ) -> Result<Instance<'a>, Diagnostic> {
        let instance = match &actual.form {
            Form::Anonymous(alternatives) => {
                let count = self.unnamed.len();
                let name =
                    format!("anonymous_{}", self.unnamed.entry(actual.span.start).or_insert(count));
                Instance {
                    name,
                    arguments: values.into(),
                    anonymous: Some((alternatives, parameters)),
                }
            }
            Form::Applied(name, arguments) => {
                let bound = parameters
                    .iter()
                    .zip(values)
                    .find(|bound| bound.0 == name)
                    .map(|bound| bound.1.clone());
                let mut instance = bound.unwrap_or(Instance {
                    name: name.clone(),
                    arguments: Vec::new(),
                    anonymous: None,
                });
                for argument in arguments {
                    instance.arguments.push(self.instance(argument, parameters, values)?);
                }
                instance
            }
        };
        self.spend(instance.size(), actual.span)?;
        (instance.size() <= 4 * limits::EBNF_NESTING).then_some(instance).ok_or_else(|| {
            too_many(actual.span, 4 * limits::EBNF_NESTING, "symbols in the arguments of a rule")
        })
    }

    /// The alternatives of `instance`, which is used at `used_at`, with all that is inline written out.
    fn alternatives(
        &mut self,
        instance: &Instance<'a>,
        used_at: Span,
        depth: usize,
    ) -> Result<Vec<Alternative>, Diagnostic> {
        let (parts, is_library) =
            match (instance.anonymous, self.written.get(instance.name.as_str())) {
                (None, Some((rules, is_library))) => (
                    rules
                        .iter()
                        .map(|rule| (&rule.alternatives[..], &rule.parameters[..]))
                        .collect(),
                    *is_library,
                ),
                (anonymous, _) => (Vec::from_iter(anonymous), false),
            };
        let mut all = Vec::new();
        for (alternatives, parameters) in parts {
            if parameters.len() != instance.arguments.len() {
                let count = crate::source::plural(parameters.len(), "argument");
                return Err(Diagnostic::new(used_at, format!("{} takes {count}", instance.name))
                    .help("give it that many, in brackets"));
            }
            for file::Alternative { symbols, precedence, span } in alternatives {
                let place = |own: Span| if is_library { used_at } else { own };
                let mut products = vec![Alternative {
                    precedence: precedence.clone().map(Rank::Of),
                    ..Alternative::new(Vec::new(), place(*span))
                }];
                for actual in symbols {
                    let symbol = self
                        .instance(actual, parameters, &instance.arguments)
                        .map_err(|error| Diagnostic { span: place(error.span), ..error })?;
                    let choices = self.choices(symbol, place(actual.span), depth)?;
                    self.spend(
                        products.len() * choices.len() * (1 + products[0].items.len()),
                        place(actual.span),
                    )?;
                    let joined = |start: &Alternative, choice: &Alternative| Alternative {
                        items: [&start.items[..], &choice.items].concat(),
                        precedence: start.precedence.clone().or(choice.precedence.clone()),
                        span: start.span,
                    };
                    products = products
                        .iter()
                        .flat_map(|start| choices.iter().map(|choice| joined(start, choice)))
                        .collect();
                }
                all.extend(products);
            }
        }
        Ok(all)
    }

    /// What a use of `symbol` at `span` comes to: itself, or if it is inline, each of its alternatives.
    fn choices(
        &mut self,
        symbol: Instance<'a>,
        span: Span,
        depth: usize,
    ) -> Result<Vec<Alternative>, Diagnostic> {
        let is_token = self.file.tokens.contains(&symbol.name) || symbol.name == "error";
        let atom = match self.written.get(symbol.name.as_str()).map(|rules| rules.0[0].is_inline) {
            _ if is_token && symbol.arguments.is_empty() => Atom::Bare(symbol.name),
            Some(false) => {
                self.wish(symbol.clone(), span);
                Atom::Rule(symbol.to_string())
            }
            None if symbol.anonymous.is_none() => {
                let names =
                    self.file.tokens.iter().chain(self.file.rules.iter().map(|rule| &rule.name.0));
                let help = closest(&symbol.name, names.map(String::as_str))
                    .map_or("give it a rule, or a %token line".into(), |meant| {
                        format!("did you mean {meant}?")
                    });
                return Err(Diagnostic::new(
                    span,
                    format!("{} is no rule and no token", symbol.name),
                )
                .help(help));
            }
            _ => {
                let mut choices = self.alternatives(&symbol, span, deeper(depth, span)?)?;
                let items = choices.iter_mut().flat_map(|choice| &mut choice.items);
                items.for_each(|(Item::Atom(_, place) | Item::Group(.., place))| *place = span);
                return Ok(choices);
            }
        };
        Ok(vec![Alternative::new(vec![Item::Atom(atom, span)], span)])
    }
}
