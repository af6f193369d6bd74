//! The EBNF of the W3C's specifications (XML 1.0, section 6).
//!
//! The rules after `@terminals` or `<?TOKENS?>` are tokens, and so are those in capitals in a file
//! that keeps all talk of characters to them. Any other grammar goes down to characters.

use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashSet;

use super::cursor::{Cursor, is_wordy};
use super::expression::{self, Expression, Form, Rules};
use super::productions::{Productions, warn_of_exception};
use super::start;
use super::syntax::{
    Atom, Declaration, Declared, Findings, Gives, Named, Repeat, Rule, Syntax, deeper,
};
use crate::source::{Diagnostic, Span};

type Parsed<T> = Result<T, Diagnostic>;

struct Written {
    name: Named,
    body: Expression,
    is_token: bool,
    is_skipped: bool,
}

pub(super) fn read(text: &str) -> Parsed<Syntax> {
    let mut written = rules(text)?;
    mark_capitals(&mut written);
    let (tokens, rules): (Vec<_>, Vec<_>) =
        written.iter().partition(|rule| rule.is_token || rule.is_skipped);
    if rules.is_empty() {
        return Err(Diagnostic::new(Span::default(), "all its rules are tokens")
            .help("put a rule to parse by before them"));
    }
    let (by_characters, mut findings) = (tokens.is_empty(), Findings::default());
    findings.read_as(if by_characters {
        "W3C EBNF, by characters, with nothing skipped"
    } else {
        "W3C EBNF, with tokens"
    });
    let by_name = Rules(written.iter().map(|rule| (rule.name.0.as_str(), &rule.body)).collect());
    let used: FxHashSet<&str> =
        rules.iter().flat_map(|rule| rule.body.names()).map(|name| name.0).collect();
    let mut declared =
        Declared { skip_off: by_characters, is_complete: by_characters, ..Declared::default() };
    for Written { name: (name, span), body, is_skipped, .. } in &tokens {
        if matches!(body.bare().form, Form::End) {
            declared.ends.push(name.clone());
        } else if *is_skipped || used.contains(name.as_str()) {
            let (pattern, passed_over) = by_name.pattern(body)?;
            passed_over.into_iter().for_each(|span| warn_of_exception(&mut findings, span));
            let gives = if *is_skipped { Gives::Nothing } else { Gives::Token(name.clone()) };
            declared.declarations.push(Declaration::new(gives, pattern, *span));
        }
    }
    let mut missing = FxHashSet::default();
    for (name, span) in rules.iter().flat_map(|rule| rule.body.names()) {
        if by_characters && !by_name.0.contains_key(name) && missing.insert(name) {
            findings.warn(
                span,
                format!("{name} has no rule, so nothing matches it"),
                "add its rule, from the specification that defines it",
            );
            declared.abstract_tokens.push((name.into(), span));
        }
    }
    let names: FxHashSet<&str> = rules.iter().map(|rule| rule.name.0.as_str()).collect();
    let atom = |form: &Form| match form {
        Form::Name(name) if !names.contains(name.as_str()) => Some(Atom::Bare(name.clone())),
        _ => None,
    };
    let mut productions =
        Productions { rules: &by_name, atom: &atom, by_characters, findings: &mut findings };
    let rule = |rule: &&Written| Rule {
        name: rule.name.0.clone(),
        span: rule.name.1,
        alternatives: productions.alternatives(&rule.body),
    };
    let rules: Vec<Rule> = rules.iter().map(rule).collect();
    let start = start::guess(&rules, &mut findings)?;
    findings.read_as(format!("start {start}"));
    Ok(Syntax { rules, start, declared, findings })
}

fn mark_capitals(written: &mut [Written]) {
    let is_capitals =
        |rule: &Written| !rule.name.0.contains(char::is_lowercase) && rule.name.0.len() > 1;
    let has_sets = |rule: &Written| rule.body.all().any(|part| matches!(part.form, Form::Set(_)));
    let is_space =
        |rule: &&Written| ["WS", "SP", "SPACE", "WHITESPACE"].contains(&rule.name.0.as_str());
    let spaces: Vec<String> =
        written.iter().filter(is_space).map(|rule| rule.name.0.clone()).collect();
    let is_lexical = |rule: &Written| {
        has_sets(rule) || rule.body.names().any(|name| spaces.iter().any(|space| space == name.0))
    };
    let is_kept_apart =
        written.iter().all(|rule| !rule.is_token && (is_capitals(rule) || !is_lexical(rule)));
    if is_kept_apart && !is_capitals(&written[0]) && !spaces.is_empty() {
        written.iter_mut().for_each(|rule| rule.is_token = is_capitals(rule));
    }
}

fn rules(text: &str) -> Parsed<Vec<Written>> {
    let (mut cursor, mut rules, mut is_token) =
        (Cursor::new(text, Span::new(0, text.len())), Vec::new(), false);
    while skip_space(&mut cursor)? || rules.is_empty() {
        if cursor.eat("@terminals") || cursor.eat("<?TOKENS?>") {
            is_token = true;
            continue;
        }
        let start = cursor.at;
        let is_pass = cursor.eat("@pass");
        let name = match is_pass {
            true => skip_space(&mut cursor)
                .map(|_| cursor.eat("::="))
                .map(|_| ("@pass".into(), Span::new(start, start + 5)))?,
            false => head(&mut cursor)
                .ok_or_else(|| cursor.expected("a rule, as in name ::= expression"))?,
        };
        let body = choice(&mut cursor, 0)?;
        let is_skipped = is_pass || text[body.span.end..cursor.at].contains("ws: definition");
        rules.push(Written { name, body, is_token, is_skipped });
    }
    Ok(rules)
}

/// Passes over white space, comments and the notes on constraints. False at the end.
fn skip_space(cursor: &mut Cursor) -> Parsed<bool> {
    loop {
        cursor.skip_c_space()?;
        let (start, rest) = (cursor.at, cursor.rest());
        let note = rest
            .strip_prefix('[')
            .map(|note| note.trim_start_matches(' '))
            .and_then(|note| note.get(..4))
            .unwrap_or_default();
        if ["wfc:", "vc: ", "nsc:"].contains(&note.to_lowercase().as_str()) {
            cursor.until("]", start)?;
        } else if rest.starts_with('#') && !rest.starts_with("#x") {
            cursor.line();
        } else {
            return Ok(!rest.is_empty());
        }
    }
}

fn name<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let starts = cursor.peek().is_some_and(is_wordy);
    cursor.take_while(|character| starts && (is_wordy(character) || "-.".contains(character)))
}

/// Takes `[7] name ::=`, if that comes next.
fn head(cursor: &mut Cursor) -> Option<Named> {
    let mut ahead = *cursor;
    if ahead.eat("[") && !(ahead.take_while(is_wordy).contains(char::is_numeric) && ahead.eat("]"))
    {
        return None;
    }
    ahead.take_while(|character| character != '\n' && character.is_whitespace());
    let start = ahead.at;
    let named = (name(&mut ahead).to_string(), ahead.since(start));
    ahead.take_while(char::is_whitespace);
    (!named.0.is_empty() && ahead.eat("::=")).then(|| *cursor = ahead).map(|()| named)
}

fn choice(cursor: &mut Cursor, depth: usize) -> Parsed<Expression> {
    let mut choices: Vec<Expression> = Vec::new();
    while choices.is_empty() || cursor.eat("|") {
        let (mut span, mut parts) = (Span::empty(cursor.at), Vec::<Expression>::new());
        while skip_space(cursor)?
            && !cursor.rest().starts_with(['|', ')', '@', '<'])
            && head(&mut { *cursor }).is_none()
        {
            let kept = repeated(cursor, depth)?;
            parts.push(if skip_space(cursor)? && cursor.eat("-") {
                let left_out = skip_space(cursor).and_then(|_| repeated(cursor, depth))?;
                let span = kept.span.to(left_out.span);
                Form::minus(kept, left_out).at(span)
            } else {
                kept
            });
            span = parts[0].span.to(parts[parts.len() - 1].span);
        }
        choices.push(Form::Sequence(parts).at(span));
    }
    let span = choices[0].span.to(choices[choices.len() - 1].span);
    Ok(Form::Choice(choices).at(span))
}

fn repeated(cursor: &mut Cursor, depth: usize) -> Parsed<Expression> {
    let start = cursor.at;
    let operand = primary(cursor, depth)?.at(cursor.since(start));
    let mut ahead = *cursor;
    skip_space(&mut ahead)?;
    let signs = [("?", Repeat::Optional), ("*", Repeat::Any), ("+", Repeat::AtLeastOnce)];
    let Some((_, repeat)) = signs.into_iter().find(|sign| ahead.eat(sign.0)) else {
        return Ok(operand);
    };
    *cursor = ahead;
    Ok(operand.repeated(repeat, cursor.since(start)))
}

fn primary(cursor: &mut Cursor, depth: usize) -> Parsed<Form> {
    let start = cursor.at;
    Ok(if let Some(quote) = ["\"", "'"].into_iter().find(|quote| cursor.eat(quote)) {
        Form::Text(cursor.until(quote, start)?.into())
    } else if cursor.eat("(") {
        let inner = choice(cursor, deeper(depth, cursor.since(start))?)?;
        if cursor.eat(")") { inner.form } else { return Err(cursor.unclosed(start, ")")) }
    } else if cursor.eat("[") {
        let (is_negated, mut set) = (cursor.eat("^"), ClassUnicode::empty());
        while !cursor.eat("]") {
            let low = code(cursor, start)?;
            set.union(&expression::range(
                low,
                if !cursor.sees("-]") && cursor.eat("-") { code(cursor, start)? } else { low },
            ));
        }
        if is_negated {
            set.negate();
        }
        Form::Set(set)
    } else if cursor.sees("#x") {
        code(cursor, start).map(|code| Form::Set(expression::range(code, code)))?
    } else if cursor.eat("$") {
        Form::End
    } else if cursor.eat(".") {
        Form::Any
    } else {
        Form::Name(
            Some(name(cursor))
                .filter(|name| !name.is_empty())
                .ok_or_else(|| cursor.expected("a name, a text, a set or a bracket"))?
                .into(),
        )
    })
}

fn code(cursor: &mut Cursor, opened: usize) -> Parsed<u32> {
    match cursor.eat("#x") {
        true => cursor.number(16, 8).ok_or_else(|| cursor.expected("hexadecimal digits")),
        false => cursor
            .bump()
            .filter(|&c| c != '\n')
            .map(u32::from)
            .ok_or_else(|| cursor.unclosed(opened, "]")),
    }
}
