//! Reads the lexer of a program for PLY: its `t_` rules, `literals` and `states`.
//!
//! PLY joins all patterns into one for Python's `re`, so the first that matches wins. The functions come first, in the
//! order of the file, and then the texts, the longest first.

use super::code::words::{Word, assignment, bracketed, split};
use super::code::{Defined, Scope};
use super::model::{Action, Conditions, Matching, Outcome, Rule, Scanner, Terminals, Tool};
use super::nesting;
use super::pattern::{self, Definitions, Flags};
use super::python::{self, Constants, Line, Value};
use crate::notation::cursor::{Cursor, is_wordy};
use crate::notation::expression::{self, Form, Rules};
use crate::notation::syntax::{Findings, Repeat};
use crate::source::{Diagnostic, Span};

/// A `t_` rule as it is written.
struct Written<'a, 'b> {
    /// Its name, without the `t_`.
    name: &'a str,
    /// `None` if that is no constant.
    regex: Option<String>,
    /// The statements of a function.
    body: Option<&'b [Line<'a>]>,
    span: Span,
}

/// Whether `text` has the rules of a lexer.
pub(in crate::notation) fn has_rules(text: &str) -> bool {
    let is_rule = |line: &&str| {
        let (line, is_function) = line
            .trim_start()
            .strip_prefix("def ")
            .map_or((line.trim_start(), false), |rest| (rest, true));
        line.strip_prefix("t_").is_some_and(|name| {
            name.trim_start_matches(is_wordy).trim_start().starts_with(if is_function {
                '('
            } else {
                '='
            })
        })
    };
    text.lines().filter(is_rule).nth(1).is_some()
}

/// The modules that `text` may import, each as a path without its extension.
pub(in crate::notation) fn imports(text: &str) -> Vec<String> {
    let lines = text
        .lines()
        .map(str::trim_start)
        .filter(|line| line.starts_with("import ") || line.starts_with("from "));
    let names = lines.flat_map(|line| line.split(|it| !is_wordy(it) && it != '.').skip(1));
    let paths = names.map(|name| name.trim_matches('.')).flat_map(|name| {
        [name.replace('.', "/"), name.rsplit('.').next().unwrap_or_default().into()]
    });
    paths.filter(|path| !path.is_empty()).collect()
}

pub(super) fn read(
    cursor: Cursor,
    terminals: &Terminals,
    findings: &mut Findings,
) -> Result<Scanner, Diagnostic> {
    let (lines, mut constants) = (python::lines(cursor), Constants::default());
    let mut scope = Scope::new(&[], "", terminals, Tool::Ply);
    let written = rules(&lines, &mut constants, &mut scope);
    let (conditions, flags) = (conditions(&constants), flags(&lines));
    // Each rule is kept with the state that it is written for.
    let (mut ignored, mut rules, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for Written { name, regex, body, span } in written {
        let (states, name) = states(name, &conditions);
        let action = |name| body.map(|body| action(body, name, &scope, &constants));
        let each = |pattern: Matching, action: Action| {
            states.iter().map(move |&state| Rule {
                modes: vec![state],
                pattern: pattern.clone(),
                action: action.clone(),
                span,
            })
        };
        match (name, regex) {
            ("eof", _) => {}
            ("error", _) => {
                let skips = body
                    .iter()
                    .flat_map(|body| body.iter())
                    .any(|line| line.words.contains(&Word::Name("skip")));
                let action = action(crate::grammar::UNDEFINED).filter(|action| {
                    skips && !matches!(action.outcomes[..], [(Outcome::Error, _)])
                });
                errors.extend(
                    action
                        .into_iter()
                        .flat_map(|action| each(Matching::of(Form::Any.at(span)), action)),
                );
            }
            ("ignore", Some(characters)) => {
                let mut set = expression::range(1, 0);
                characters.chars().for_each(|it| set.union(&expression::single(it)));
                let run =
                    Form::Repeat(Form::Set(set).at(span).into(), Repeat::AtLeastOnce).at(span);
                ignored.extend(
                    each(Matching::of(run), Action::of(Outcome::Nothing, Vec::new()))
                        .filter(|_| !characters.is_empty()),
                );
            }
            (_, Some(regex)) => {
                let outcome = if name.starts_with("ignore_") {
                    Outcome::Nothing
                } else {
                    Outcome::Token(name.into())
                };
                let action = action(name).unwrap_or_else(|| Action::of(outcome, Vec::new()));
                for pattern in patterns(&regex, flags, span)? {
                    rules.extend(each(pattern.clone(), for_pattern(action.clone(), &pattern)));
                }
            }
            (_, None) => findings.warn(
                span,
                "passed over: the pattern of this rule is no constant",
                Tool::Ply.way_out(),
            ),
        }
    }
    let literals = constants.0.get("literals").map(Value::members).unwrap_or_default();
    let place = lines
        .iter()
        .find(|line| line.words[0] == Word::Name("literals"))
        .map(|line| line.span)
        .unwrap_or_default();
    let mut all = Vec::new();
    for (state, (_, is_exclusive)) in conditions.0.iter().enumerate() {
        let of = |rules: &[Rule], own: usize| -> Vec<Rule> {
            rules
                .iter()
                .filter(|rule| rule.modes == [own])
                .map(|rule| Rule { modes: vec![state], ..rule.clone() })
                .collect()
        };
        let inherits = state > 0 && !is_exclusive;
        let own_or_inherited = |rules| {
            Some(of(rules, state))
                .filter(|own| !own.is_empty() || !inherits)
                .unwrap_or_else(|| of(rules, 0))
        };
        let literal = |text: &String| Rule {
            modes: vec![state],
            pattern: Matching::of(Form::Text(text.clone()).at(place)),
            action: Action::of(Outcome::Character(text.clone()), Vec::new()),
            span: place,
        };
        all.extend(own_or_inherited(&ignored).into_iter().chain(of(&rules, state)));
        all.extend(
            of(&rules, 0)
                .into_iter()
                .filter(|_| inherits)
                .chain(literals.iter().map(literal))
                .chain(own_or_inherited(&errors)),
        );
    }
    if lacks_rules(&all, terminals) {
        for line in lines.iter().filter(|line| may_bring_rules(&line.words)) {
            findings.warn(
                line.span,
                "passed over: any rules of the lexer that this line brings from elsewhere",
                Tool::Ply.way_out(),
            );
        }
    }
    let mut scanner = Scanner { modes: conditions.names(), rules: all, skips_the_rest: false };
    nesting::follow(&mut scanner);
    Ok(scanner)
}

/// Whether `rules` look like a part of a lexer: they skip nothing, or never give a token that the grammar uses.
fn lacks_rules(rules: &[Rule], terminals: &Terminals) -> bool {
    let is_keyword = |name: &str| {
        rules.iter().flat_map(|rule| &rule.action.keywords).any(|keyword| keyword.1 == name)
    };
    let skips = rules.iter().any(|rule| rule.action.has(&Outcome::Nothing));
    !skips || !terminals.unreturned(rules).into_iter().all(is_keyword)
}

/// Whether a statement imports all of a module other than PLY's own, imports a `t_` rule, or names a base class.
fn may_bring_rules(words: &[Word]) -> bool {
    let is_rule = |word: &Word| word.name().is_some_and(|name| name.starts_with("t_"));
    match words {
        [Word::Name("from"), Word::Name("ply"), ..] => false,
        [Word::Name("from"), rest @ ..] => rest.iter().any(|word| word.is('*') || is_rule(word)),
        [Word::Name("class"), _, Word::Sign('('), Word::Name(base), ..] => {
            !["object", "Exception"].contains(base) && !base.ends_with("Error")
        }
        _ => false,
    }
}

/// The rules in PLY's order. The file's constants and other functions are noted on the way.
fn rules<'a, 'b>(
    lines: &'b [Line<'a>],
    constants: &mut Constants<'a>,
    scope: &mut Scope<'a>,
) -> Vec<Written<'a, 'b>> {
    let (mut functions, mut texts, mut is_in_class) =
        (Vec::<Written>::new(), Vec::<Written>::new(), false);
    for (at, Line { indent, words, span }) in lines.iter().enumerate() {
        if let Some(([Word::Name(name)] | [_, Word::Sign('.'), Word::Name(name)], value)) =
            assignment(words)
        {
            let value = constants.value(value);
            if let Some(name) = name.strip_prefix("t_") {
                texts.retain(|earlier| earlier.name != name);
                texts.push(Written {
                    name,
                    regex: value.as_ref().and_then(Value::text).map(String::from),
                    body: None,
                    span: *span,
                });
                is_in_class |= *indent > 0;
            }
            constants.0.extend(value.map(|value| (*name, value)));
        } else if let [Word::Name("def"), Word::Name(name), rest @ ..] = &words[..] {
            let length = lines[at + 1..].iter().take_while(|line| line.indent > *indent).count();
            let body = &lines[at + 1..][..length];
            let Some(name) = name.strip_prefix("t_") else {
                let parameters = split(bracketed(rest).unwrap_or_default().0, ',')
                    .into_iter()
                    .filter_map(|it| it[0].name());
                let function = Defined {
                    parameters: Some(parameters.filter(|name| *name != "self").collect()),
                    body: python::as_c(body),
                };
                scope.functions.insert(name, vec![function]);
                continue;
            };
            let decorator = lines[..at].last().filter(|line| line.words[0].is('@'));
            let given = decorator.and_then(|line| {
                bracketed(&line.words[line.words.iter().position(|word| word.is('('))?..])
            });
            let first = body
                .first()
                .map(|line| line.words.split(|word| word.is(';')).next().unwrap_or_default());
            let regex =
                given.map(|parts| parts.0).or(first).and_then(|words| constants.value(words));
            functions.retain(|earlier| earlier.name != name);
            texts.retain(|earlier| earlier.name != name);
            functions.push(Written {
                name,
                regex: regex.as_ref().and_then(Value::text).map(String::from),
                body: Some(body),
                span: *span,
            });
        }
    }
    // PLY gets the members of a class in the order of their names, which then settles ties.
    texts.sort_by_key(|rule| {
        (
            std::cmp::Reverse(rule.regex.as_ref().map(|regex| regex.chars().count())),
            is_in_class.then_some(rule.name),
        )
    });
    functions.into_iter().chain(texts).collect()
}

fn conditions(constants: &Constants) -> Conditions {
    let mut conditions = Conditions::starting_in("INITIAL");
    if let Some(Value::List(states)) = constants.0.get("states") {
        conditions.0.extend(states.iter().filter_map(|state| match &state.members()[..] {
            [name, kind] => Some(((name.clone(), Span::default()), kind == "exclusive")),
            _ => None,
        }));
    }
    conditions
}

/// The flags of the call of `lex`. Any that are given take the place of `re.VERBOSE`.
fn flags(lines: &[Line]) -> Flags {
    let given = lines.iter().find_map(|line| {
        Some(&line.words[line.words.iter().position(|word| *word == Word::Name("reflags"))?..])
    });
    let Some(given) = given else { return Flags::default().with("x") };
    let letter = |word: &Word| match word.name()? {
        "I" | "IGNORECASE" => Some('i'),
        "S" | "DOTALL" => Some('s'),
        "X" | "VERBOSE" => Some('x'),
        _ => None,
    };
    Flags::default()
        .with(&given.iter().take_while(|word| !word.is(',')).filter_map(letter).collect::<String>())
}

/// The states that start a rule's `name`, and the rest of the name.
fn states<'a>(mut name: &'a str, conditions: &Conditions) -> (Vec<usize>, &'a str) {
    let mut states = Vec::new();
    while let Some((first, rest)) = name.split_once('_') {
        let named = conditions.of_rule(&[if first == "ANY" { "*" } else { first }]);
        if named.is_empty() {
            break;
        }
        states.extend(named);
        name = rest;
    }
    (if states.is_empty() { vec![0] } else { states }, name)
}

/// The pattern is no part of the file as it stands, so an error in it is put at its rule.
fn patterns(regex: &str, flags: Flags, span: Span) -> Result<Vec<Matching>, Diagnostic> {
    let mut cursor = Cursor::new(regex, Span::new(0, regex.len()));
    let mut all = pattern::parse(&mut cursor, Tool::Ply, flags, &Definitions::default()).map_err(
        |error| Diagnostic { span, message: format!("bad pattern: {}", error.message), ..error },
    )?;
    all.iter_mut().for_each(|matching| matching.expression.span = span);
    Ok(all)
}

fn action<'a>(body: &[Line<'a>], name: &str, scope: &Scope<'a>, constants: &Constants) -> Action {
    let code = python::as_c(body);
    let mut action = scope.action_of(&code, Some(name));
    // `t.type = t.value.upper()` spells the token's name. Anywhere else, a change of case is made for the look-up.
    let changes_case = |line: &Line| {
        let is_of_name = assignment(&line.words).is_some_and(|(left, right)| {
            left.last() == Some(&Word::Name("type")) && right.len() == 7
        });
        !is_of_name && line.words.iter().any(|word| matches!(word, Word::Name("lower" | "upper")))
    };
    action.folds_case |= body.iter().any(changes_case);
    for name in code
        .iter()
        .filter_map(Word::name)
        .filter(|_| action.has(&Outcome::Unknown))
        .collect::<Vec<_>>()
    {
        match constants.0.get(name) {
            Some(Value::Table(pairs)) => action.keywords.extend(pairs.iter().cloned()),
            Some(list @ Value::List(_)) if name != "tokens" => {
                let is_upper = code.contains(&Word::Name("upper"));
                action.keywords.extend(
                    list.members().into_iter().map(|word| {
                        (word.clone(), if is_upper { word.to_uppercase() } else { word })
                    }),
                );
            }
            _ => {}
        }
    }
    let moves = |line: &Line| {
        let is_target = |at| {
            line.words[at] == Word::Name("lexpos")
                && at > 1
                && line.words[at - 2] == Word::Name("lexer")
        };
        line.words.iter().position(|word| word.is('=')).is_some_and(|is| (0..is).any(is_target))
            && line.words[0].name() != Some("if")
    };
    action.doubt = action.doubt.or(body
        .iter()
        .any(moves)
        .then_some("it moves the lexer's position, which is passed over"));
    action
}

/// With `t.type = t.value`, a rule for single characters gives each as itself.
fn for_pattern(mut action: Action, pattern: &Matching) -> Action {
    if let [(outcome @ Outcome::Unknown, _)] = &mut action.outcomes[..]
        && action.keywords.is_empty()
        && Rules::default().set(&pattern.expression).is_some()
    {
        *outcome = Outcome::Itself;
    }
    action
}
