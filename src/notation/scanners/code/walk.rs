//! Goes down every branch of an action's statements, and notes what each comes to.

use super::words::{Word, assignment, bracketed, outermost};
use super::{DEPTH, Scope, WORDS};
use crate::grammar::{Cut, Switch};
use crate::limits;
use crate::notation::scanners::model::{Action, GIVES_BACK, Outcome, Tool};

/// The words that start a statement even where a language needs no semicolon before them.
const STATEMENTS: [&str; 3] = ["return", "if", "else"];
const FOLDINGS: [&str; 9] = [
    "strcasecmp",
    "strncasecmp",
    "stricmp",
    "tolower",
    "toupper",
    "equalsIgnoreCase",
    "toLowerCase",
    "toUpperCase",
    "casefold",
];

/// What has happened on the way to a statement.
#[derive(Clone, Default)]
pub(super) struct Path<'a> {
    switches: Vec<Switch<String>>,
    /// The variables that may hold a token, each with what it may hold.
    variables: Vec<(&'a str, Vec<Outcome>)>,
    /// The action has returned or stopped, so no statement is reached.
    is_over: bool,
}

impl<'a> Path<'a> {
    pub fn variable(&self, name: &str) -> Option<Vec<Outcome>> {
        self.variables.iter().find(|known| known.0 == name).map(|known| known.1.clone())
    }

    fn set(&mut self, name: &'a str, mut outcomes: Vec<Outcome>) {
        let mut seen = Vec::new();
        outcomes.retain(|outcome| {
            !seen.contains(outcome) && {
                seen.push(outcome.clone());
                true
            }
        });
        self.variables.retain(|known| known.0 != name);
        self.variables.push((name, outcomes));
    }
}

pub(super) struct Walk<'a, 'b> {
    pub scope: &'b Scope<'a>,
    action: Action,
    /// For each function that the walk is in: what it returns, and the paths that have returned from it.
    calls: Vec<(Vec<Outcome>, Option<Path<'a>>)>,
    /// Whether the action has the word `return`.
    has_return: bool,
    nesting: usize,
    /// How many more words may be looked at.
    room: usize,
}

pub(super) fn walk<'a>(scope: &Scope<'a>, code: &[Word<'a>], name: Option<&str>) -> Action {
    let mut walk = Walk {
        scope,
        action: Action::default(),
        calls: Vec::new(),
        has_return: code.contains(&Word::Name("return")),
        nesting: 0,
        room: 10 * WORDS,
    };
    let mut path = Path::default();
    name.into_iter().for_each(|name| path.set("type", vec![Outcome::Token(name.into())]));
    walk.action.keywords = scope.pairs(code, true);
    walk.block(code, &mut path);
    walk.finish(Outcome::Nothing, &mut path);
    walk.action
}

/// Whether the name at `at` is changed by one: with `+` for `sign`, as in `++n`, `n++`, `n += 1` or `n = n + 1`.
fn is_counted(words: &[Word], at: usize, sign: char) -> bool {
    let (before, name, after) = (&words[..at], words[at].clone(), &words[at + 1..]);
    let (sign, is, one) = (|| Word::Sign(sign), || Word::Sign('='), || Word::Name("1"));
    let forms: [&[Word]; 3] =
        [&[sign(), sign()], &[sign(), is(), one()], &[is(), name, sign(), one()]];
    before.ends_with(forms[0]) || forms.iter().any(|form| after.starts_with(form))
}

impl<'a> Walk<'a, '_> {
    /// False if there is no room to look into `code`.
    pub(super) fn enter(&mut self, code: &[Word]) -> bool {
        self.room = self.room.saturating_sub(code.len().min(64) + 1);
        let has_room = self.room > 0 && self.nesting < 4 * limits::EBNF_NESTING;
        self.nesting += usize::from(has_room);
        self.action.doubt =
            self.action.doubt.or((!has_room).then_some("its action is too long to follow"));
        has_room
    }

    pub(super) fn leave(&mut self) {
        self.nesting -= 1;
    }

    fn finish(&mut self, outcome: Outcome, path: &mut Path) {
        if !std::mem::replace(&mut path.is_over, true) {
            self.action.add(outcome, &path.switches);
        }
    }

    /// Makes `path` stand for both itself and `other`, which comes first in the code.
    fn join(&mut self, path: &mut Path<'a>, other: Path<'a>) {
        if path.is_over || other.is_over {
            *path = if path.is_over { other } else { std::mem::take(path) };
            return;
        }
        self.action.may_not_switch |= path.switches != other.switches;
        if other.switches.len() > path.switches.len() {
            path.switches = other.switches;
        }
        for (name, outcomes) in other.variables {
            path.set(name, [outcomes, path.variable(name).unwrap_or_default()].concat());
        }
    }

    fn block(&mut self, mut code: &[Word<'a>], path: &mut Path<'a>) {
        let entry = path.clone();
        while !code.is_empty() {
            // Each label of a switch is reached from its start.
            if matches!(code[0], Word::Name("case" | "default")) {
                self.join(path, entry.clone());
                code = code
                    .iter()
                    .position(|word| word.is(':'))
                    .map_or(&[], |colon| &code[colon + 1..]);
            } else {
                code = self.statement(code, path);
            }
        }
    }

    /// Walks the first statement of `code`, and gives the rest.
    fn statement<'c>(&mut self, code: &'c [Word<'a>], path: &mut Path<'a>) -> &'c [Word<'a>] {
        if code.is_empty() || !self.enter(code) {
            return &[];
        }
        let rest = match (&code[0], bracketed(&code[1..])) {
            (Word::Sign('{'), _) => {
                let (inside, rest) = bracketed(code).unwrap_or_default();
                self.block(inside, path);
                rest
            }
            (
                Word::Name(keyword @ ("if" | "while" | "for" | "switch")),
                Some((condition, rest)),
            ) => {
                self.effects(condition, path);
                let mut taken = path.clone();
                let mut rest = self.statement(rest, &mut taken);
                let body = &code[..code.len() - rest.len()];
                if *keyword == "if" && rest.first() == Some(&Word::Name("else")) {
                    rest = self.statement(&rest[1..], path);
                }
                path.is_over |= *keyword == "switch" && body.contains(&Word::Name("default"));
                self.join(path, taken);
                rest
            }
            (Word::Name("try"), _) => {
                let (entry, mut rest) = (path.clone(), self.statement(&code[1..], path));
                while let [Word::Name("catch"), after @ ..] = rest {
                    let mut caught = entry.clone();
                    rest = self
                        .statement(bracketed(after).map_or(after, |parts| parts.1), &mut caught);
                    self.join(path, caught);
                }
                rest
            }
            (Word::Name("do" | "else" | "finally"), _) => &code[1..],
            _ => {
                let is_end = |&at: &usize| {
                    code[at].is(';')
                        || (at > 0
                            && code[at].name().is_some_and(|name| STATEMENTS.contains(&name)))
                };
                let end = outermost(code).find(is_end).unwrap_or(code.len());
                self.simple(&code[..end], path);
                code[end..].strip_prefix(&[Word::Sign(';')]).unwrap_or(&code[end..])
            }
        };
        self.leave();
        rest
    }

    fn simple(&mut self, code: &[Word<'a>], path: &mut Path<'a>) {
        if path.is_over {
            return;
        }
        self.effects(code, path);
        match (code, assignment(code)) {
            ([Word::Name("return"), value @ ..], _) => {
                let mut outcomes = self.value(value, path);
                // A function that looks a word up gives 0 for none, which its caller then tests for.
                if outcomes.iter().any(|outcome| *outcome != Outcome::End) {
                    outcomes.retain(|outcome| *outcome != Outcome::End);
                }
                self.give_back(outcomes, path);
            }
            ([Word::Name("throw" | "raise"), ..], _) => self.finish(Outcome::Error, path),
            (_, Some(([.., Word::Name(name)], value))) if !["value", "yylval"].contains(name) => {
                let outcomes = self.value(value, path);
                let is_token = |outcome: &Outcome| {
                    matches!(outcome, Outcome::Token(_) | Outcome::Character(_) | Outcome::Itself)
                };
                if outcomes.iter().any(is_token) || path.variable(name).is_some() {
                    path.set(name, outcomes);
                }
            }
            // A macro from a header, such as `TOKEN(IF)`, is taken to return.
            ([Word::Name(name), Word::Sign('('), arguments @ ..], _)
                if super::value::is_shouted(name) && *name != "BEGIN" && !self.has_return =>
            {
                let is_known = |outcome: &Outcome| match outcome {
                    Outcome::Token(token) => self.scope.terminals.names.contains(token),
                    other => matches!(other, Outcome::Character(_)),
                };
                let first =
                    super::words::split(&arguments[..arguments.len().saturating_sub(1)], ',');
                let token = first.iter().find_map(|argument| match argument {
                    [Word::Quoted('\'', text)] => Some(Outcome::Character(text.clone())),
                    _ => {
                        argument.iter().find_map(|word| self.scope.token(word)).map(Outcome::Token)
                    }
                });
                if let Some(token) = token.filter(is_known) {
                    self.give_back(vec![token], path);
                }
            }
            _ => {}
        }
    }

    /// Returns from the function that the walk is in, or else from the action.
    fn give_back(&mut self, outcomes: Vec<Outcome>, path: &mut Path<'a>) {
        if path.is_over {
            return;
        } else if let Some((mut returned, earlier)) = self.calls.pop() {
            let mut both = path.clone();
            earlier.into_iter().for_each(|earlier| self.join(&mut both, earlier));
            returned.extend(outcomes);
            self.calls.push((returned, Some(both)));
        } else {
            outcomes.into_iter().for_each(|outcome| self.action.add(outcome, &path.switches));
        }
        path.is_over = true;
    }

    /// Walks the `body` of a function, and gives what it returns.
    pub(super) fn call(&mut self, body: &[Word<'a>], path: &mut Path<'a>) -> Vec<Outcome> {
        if self.calls.len() >= DEPTH {
            return Vec::new();
        }
        let variables = path.variables.clone();
        self.calls.push(Default::default());
        self.action.keywords.extend(self.scope.pairs(body, true));
        self.block(body, path);
        let (returned, ended) = self.calls.pop().unwrap_or_default();
        ended.into_iter().for_each(|ended| self.join(path, ended));
        if self.scope.tool != Tool::Ply {
            path.variables = variables;
        }
        returned
    }

    /// Notes what the calls in an expression do.
    fn effects(&mut self, code: &[Word<'a>], path: &mut Path<'a>) {
        for (at, name) in code.iter().enumerate().filter_map(|(at, word)| Some((at, word.name()?)))
        {
            let call =
                bracketed(&code[at + 1..]).filter(|_| code[at + 1].is('(')).map(|parts| parts.0);
            let (arguments, is_script) = (
                call.unwrap_or(&code[at + 1..]),
                matches!(self.scope.tool, Tool::Ply | Tool::Jison),
            );
            let mode = || {
                arguments.iter().rev().find_map(|word| match word {
                    Word::Name("0") => Some("INITIAL".into()),
                    word => word.name().or(word.text()).map(String::from),
                })
            };
            for (sign, counted) in [('+', &mut self.action.raises), ('-', &mut self.action.lowers)]
            {
                counted.extend(is_counted(code, at, sign).then(|| name.to_string()));
            }
            match (name, call.is_some()) {
                _ if path.is_over => return,
                ("BEGIN" | "yybegin", _) => path.switches.extend(mode().map(Switch::To)),
                ("begin", true) if self.scope.tool == Tool::Ply => {
                    path.switches.extend(mode().map(Switch::To))
                }
                ("yy_push_state" | "push_state", true) => path.switches.extend(
                    arguments
                        .first()
                        .and_then(|word| word.name().or(word.text()))
                        .map(|mode| Switch::Push(mode.into())),
                ),
                ("begin" | "pushState", true) if is_script => {
                    path.switches.extend(mode().map(Switch::Push))
                }
                ("yy_pop_state" | "pop_state", true) => path.switches.push(Switch::Pop),
                ("popState", true) if is_script => path.switches.push(Switch::Pop),
                ("YY_START" | "YYSTATE", _) | ("yystate", true) => {
                    self.action.saves_mode |=
                        assignment(code).is_some() || code.contains(&Word::Name("push"))
                }
                ("yyterminate", _) => self.finish(Outcome::End, path),
                ("exit" | "_exit" | "_Exit" | "abort" | "quit" | "YY_FATAL_ERROR", true) => {
                    self.finish(Outcome::Error, path)
                }
                ("yymore" | "more", true) => self.action.keeps_text = true,
                ("input" | "yyinput", true) if !is_script => self.action.reads = true,
                ("yyless" | "yypushback", true) => match cut(name, arguments) {
                    Some(cut) if self.action.cut.is_none() => self.action.cut = Some(cut),
                    _ => self.action.doubt = Some(GIVES_BACK),
                },
                ("unput" | "REJECT", _) => self.action.doubt = Some(GIVES_BACK),
                ("yypush_buffer_state" | "yy_switch_to_buffer" | "yypushStream", true) => {
                    self.action.doubt = Some("it goes on in another input, which is passed over")
                }
                (
                    "printf" | "fprintf" | "println" | "print" | "puts" | "yyerror" | "cerr"
                    | "cout",
                    _,
                ) if !self.scope.functions.contains_key(name) => self.action.reports = true,
                _ if FOLDINGS.contains(&name) => self.action.folds_case = true,
                _ => self
                    .scope
                    .called(&code[at..])
                    .into_iter()
                    .for_each(|body| _ = self.call(&body, path)),
            }
        }
    }
}

/// What `yyless` or `yypushback` does with these `arguments`, if they are constant.
fn cut(name: &str, arguments: &[Word]) -> Option<Cut> {
    let names: Vec<_> = arguments.iter().filter_map(Word::name).collect();
    let (count, is_from_end) = match (&names[..], arguments.iter().any(|word| word.is('-'))) {
        (["yyleng" | "yylength"], false) => (0, true),
        (["yyleng" | "yylength", count] | ["strlen", "yytext", count], true) => {
            (count.parse().ok()?, true)
        }
        ([count], false) => (count.parse().ok()?, false),
        _ => return None,
    };
    Some(if is_from_end == (name == "yyless") { Cut::GiveBack(count) } else { Cut::Keep(count) })
}
