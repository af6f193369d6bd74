//! ABNF (RFC 5234 and 7405), also as it is cut from an RFC. Its terminals are characters.

use rustc_hash::FxHashMap;

use super::cursor::Cursor;
use super::expression::{self, Expression, Form, Rules};
use super::productions::Productions;
use super::start;
use super::syntax::{Atom, Declared, Findings, Named, Repeat, Rule, Syntax, deeper};
use crate::source::{Diagnostic, Span};

/// The rules that RFC 5234 gives every grammar.
const CORE: &str = "ALPHA = %x41-5A / %x61-7A  BIT = %x30-31  CHAR = %x01-7F  CR = %x0D
    CRLF = CR LF  CTL = %x00-1F / %x7F  DIGIT = %x30-39  DQUOTE = %x22  HTAB = %x09  LF = %x0A
    HEXDIG = DIGIT / %x41-46 / %x61-66  LWSP = *(WSP / CRLF WSP)  OCTET = %x00-FF  SP = %x20
    VCHAR = %x21-7E  WSP = SP / HTAB";

type Parsed<T> = Result<T, Diagnostic>;

pub(super) fn read(text: &str) -> Parsed<Syntax> {
    let mut findings = Findings::default();
    findings.read_as("ABNF, by characters, with nothing skipped");
    let (mut rules, mut core) = (rules(text)?, rules(CORE)?);
    // A first rule with `=/` adds to the core rule of its name.
    for at in 0..rules.len() {
        let (name, span) = rules[at].0.clone();
        let Some(known) = core.iter().position(|rule| rule.0.0.eq_ignore_ascii_case(&name)) else {
            continue;
        };
        let (_, body) = core.remove(known);
        if text[span.end..].trim_start().starts_with("=/") {
            rules.push(((name, span), placed(&body, span)));
        }
    }
    // Names are the same in any case, and go by how their first rule spells them.
    let mut names: FxHashMap<String, String> = FxHashMap::default();
    rules
        .iter()
        .for_each(|((name, _), _)| _ = names.entry(name.to_lowercase()).or_insert(name.clone()));
    let mut declared = Declared { skip_off: true, is_complete: true, ..Declared::default() };
    let mut at = 0;
    while let Some((_, body)) = rules.get(at) {
        at += 1;
        for (name, span) in
            body.names().map(|(name, span)| (name.to_string(), span)).collect::<Vec<_>>()
        {
            let known = core.iter().position(|rule| rule.0.0.eq_ignore_ascii_case(&name));
            if names.contains_key(&name.to_lowercase()) {
                continue;
            } else if let Some(((name, _), body)) = known.map(|known| core.remove(known)) {
                names.insert(name.to_lowercase(), name.clone());
                rules.push(((name, span), placed(&body, span)));
            } else if declared.abstract_tokens.iter().all(|token| token.0 != name) {
                findings.warn(
                    span,
                    format!("{name} has no rule, so nothing matches it"),
                    "add its rule, from the text or the RFC that defines it",
                );
                declared.abstract_tokens.push((name, span));
            }
        }
    }
    let atom = |form: &Form| match form {
        Form::Name(name) => Some(
            names
                .get(&name.to_lowercase())
                .map_or(Atom::Bare(name.clone()), |name| Atom::Rule(name.clone())),
        ),
        _ => None,
    };
    let none = Rules(FxHashMap::default());
    let mut productions =
        Productions { rules: &none, atom: &atom, by_characters: true, findings: &mut findings };
    let rule = |((name, span), body): &(Named, Expression)| Rule {
        name: names[&name.to_lowercase()].clone(),
        span: *span,
        alternatives: productions.alternatives(body),
    };
    let rules: Vec<Rule> = rules.iter().map(rule).collect();
    let start = start::guess(&rules, &mut findings)?;
    findings.read_as(format!("start {start}"));
    Ok(Syntax { rules, start, declared, findings })
}

/// A core rule's body, with its first use for its place.
fn placed(expression: &Expression, span: Span) -> Expression {
    let parts = || expression.parts().iter().map(|part| placed(part, span));
    match &expression.form {
        Form::Choice(_) => Form::Choice(parts().collect()),
        Form::Sequence(_) => Form::Sequence(parts().collect()),
        Form::Repeat(inner, repeat) => Form::Repeat(placed(inner, span).into(), *repeat),
        leaf => leaf.clone(),
    }
    .at(span)
}

fn rules(text: &str) -> Parsed<Vec<(Named, Expression)>> {
    let (mut cursor, mut rules) = (Cursor::new(text, Span::new(0, text.len())), Vec::new());
    while skip_space(&mut cursor) || rules.is_empty() {
        let name =
            head(&mut cursor).ok_or_else(|| cursor.expected("a rule, as in name = elements"))?;
        rules.push((name, alternation(&mut cursor, 0)?));
    }
    Ok(rules)
}

/// Passes over white space, comments and the lines around an RFC's page break. False at the end.
fn skip_space(cursor: &mut Cursor) -> bool {
    loop {
        let starts_line =
            cursor.take_while(char::is_whitespace).contains('\n') || cursor.is_at_line_start();
        let is_margin = |line: &str| {
            (line.ends_with(']') && line.contains("   [Page "))
                || (line.starts_with("RFC ") && !line.contains('='))
        };
        if cursor.sees(";") || (starts_line && is_margin({ *cursor }.line().trim_end())) {
            cursor.line();
        } else {
            return cursor.peek().is_some();
        }
    }
}

fn name<'a>(cursor: &mut Cursor<'a>) -> &'a str {
    let starts = cursor.peek().is_some_and(|first| first.is_ascii_alphabetic());
    cursor.take_while(|character| {
        starts && (character.is_ascii_alphanumeric() || "-_".contains(character))
    })
}

/// Takes `name =` or `name =/`, if that comes next.
fn head(cursor: &mut Cursor) -> Option<Named> {
    let mut ahead = *cursor;
    let named = (name(&mut ahead).to_string(), ahead.since(cursor.at));
    skip_space(&mut ahead);
    (!named.0.is_empty() && (ahead.eat("=/") || ahead.eat("=")))
        .then(|| *cursor = ahead)
        .map(|()| named)
}

fn alternation(cursor: &mut Cursor, depth: usize) -> Parsed<Expression> {
    let mut choices: Vec<Expression> = Vec::new();
    while choices.is_empty() || cursor.eat("/") {
        let mut parts: Vec<Expression> = Vec::new();
        while parts.is_empty() | skip_space(cursor)
            && (parts.is_empty()
                || (!cursor.rest().starts_with(['/', ')', ']'])
                    && head(&mut { *cursor }).is_none()))
        {
            parts.push(repetition(cursor, depth)?);
        }
        let span = parts[0].span.to(parts[parts.len() - 1].span);
        choices.push(Form::Sequence(parts).at(span));
    }
    let span = choices[0].span.to(choices[choices.len() - 1].span);
    Ok(Form::Choice(choices).at(span))
}

fn repetition(cursor: &mut Cursor, depth: usize) -> Parsed<Expression> {
    let (start, least) = (cursor.at, cursor.number(10, 9).map(|least| least as usize));
    let most = cursor.eat("*").then(|| cursor.number(10, 9).map(|most| most as usize));
    let inner = cursor.at;
    let element = element(cursor, depth)?.at(cursor.since(inner));
    let repeat = match (least, most) {
        (None, None) => return Ok(element),
        (Some(0), None) => return Ok(Form::Sequence(Vec::new()).at(cursor.since(start))),
        (None | Some(0), Some(None)) => Repeat::Any,
        (Some(1), Some(None)) => Repeat::AtLeastOnce,
        (least, most) => Repeat::Between(least.unwrap_or(0), most.unwrap_or(least)),
    };
    Ok(Form::Repeat(element.into(), repeat).at(cursor.since(start)))
}

fn element(cursor: &mut Cursor, depth: usize) -> Parsed<Form> {
    let start = cursor.at;
    let eat =
        |cursor: &mut Cursor, sign: &str| cursor.eat(sign) || cursor.eat(&sign.to_uppercase());
    if let Some((_, close)) =
        [("(", ")"), ("[", "]")].into_iter().find(|(open, _)| cursor.eat(open))
    {
        let inner = alternation(cursor, deeper(depth, cursor.since(start))?)?;
        return match (cursor.eat(close), close) {
            (false, _) => Err(cursor.unclosed(start, close)),
            (_, ")") => Ok(inner.form),
            _ => Ok(Form::Repeat(inner.into(), Repeat::Optional)),
        };
    } else if eat(cursor, "%s\"") {
        return Ok(Form::Text(cursor.until("\"", start)?.into()));
    } else if cursor.eat("\"") || eat(cursor, "%i\"") {
        return Ok(Form::Folded(cursor.until("\"", start)?.into()));
    } else if cursor.eat("<") {
        return Ok(Form::Name(cursor.until(">", start)?.into()));
    }
    let Some((_, radix)) =
        [("%x", 16), ("%d", 10), ("%b", 2)].into_iter().find(|(sign, _)| eat(cursor, sign))
    else {
        return Some(name(cursor))
            .filter(|name| !name.is_empty())
            .map(|name| Form::Name(name.into()))
            .ok_or_else(|| cursor.expected("a name, a text, a value or a bracket"));
    };
    let mut values = Vec::new();
    while values.is_empty() || cursor.eat(".") {
        let number =
            |cursor: &mut Cursor| cursor.number(radix, 32).ok_or_else(|| cursor.expected("digits"));
        let low = number(cursor)?;
        let high = if cursor.eat("-") { number(cursor)? } else { low };
        values.push(Form::Set(expression::range(low, high)).at(cursor.since(start)));
    }
    Ok(Form::Sequence(values))
}
