//! A right side as the formats with a specification have it, before it is known whether it is a rule
//! of the parser or a token's pattern.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::FxHashMap;

use super::syntax::{Repeat, too_many};
use crate::grammar::{Pattern, class_pattern};
use crate::limits;
use crate::source::{Diagnostic, Span};

#[derive(Clone, Debug)]
pub(super) struct Expression {
    pub form: Form,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    Choice(Vec<Expression>),
    Sequence(Vec<Expression>),
    Repeat(Box<Expression>, Repeat),
    Name(String),
    Text(String),
    /// A text that matches in any case.
    Folded(String),
    Set(ClassUnicode),
    /// What the first expression matches and the second does not.
    Except(Box<[Expression; 2]>),
    /// Any one character, or in a parser rule any one token.
    Any,
    End,
    /// A predicate of ANTLR. Its reader takes these out again.
    Predicate,
}

impl Form {
    /// `A - B`. Nothing is ever taken out of one character, so `"0" - "9"` is a range.
    pub fn minus(kept: Expression, left_out: Expression) -> Self {
        let character = |expression: &Expression| match &expression.form {
            Form::Text(text) => text.parse::<char>().ok(),
            _ => None,
        };
        match character(&kept).zip(character(&left_out)) {
            Some((low, high)) if low < high => Form::Set(range(low.into(), high.into())),
            _ => Form::Except([kept, left_out].into()),
        }
    }

    pub fn at(self, span: Span) -> Expression {
        Expression { form: self, span }
    }
}

impl Expression {
    pub fn repeated(self, repeat: Repeat, span: Span) -> Self {
        match self.form {
            // Signs in a row add no depth.
            Form::Repeat(inner, Repeat::Optional | Repeat::Any | Repeat::AtLeastOnce)
                if repeat == Repeat::Any =>
            {
                Form::Repeat(inner, repeat).at(span)
            }
            _ => Form::Repeat(self.into(), repeat).at(span),
        }
    }

    pub fn parts(&self) -> &[Expression] {
        match &self.form {
            Form::Choice(parts) | Form::Sequence(parts) => parts,
            Form::Repeat(inner, _) => std::slice::from_ref(inner),
            Form::Except(pair) => &pair[..],
            _ => &[],
        }
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// The expression and all those within it.
    pub fn all(&self) -> impl Iterator<Item = &Expression> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            pending.pop().inspect(|next| pending.extend(next.parts().iter().rev()))
        })
    }

    pub fn names(&self) -> impl Iterator<Item = (&str, Span)> {
        self.all().filter_map(|part| {
            if let Form::Name(name) = &part.form { Some((name.as_str(), part.span)) } else { None }
        })
    }

    /// The expression without the brackets that only group one thing.
    pub fn bare(&self) -> &Expression {
        match (&self.form, self.parts()) {
            (Form::Choice(_) | Form::Sequence(_), [only]) => only.bare(),
            _ => self,
        }
    }
}

/// The characters between two codes. Surrogates are none.
pub(super) fn range(low: u32, high: u32) -> ClassUnicode {
    let low = char::from_u32(low).or((low < 0xE000).then_some('\u{E000}'));
    let high = char::from_u32(high.min(char::MAX.into())).unwrap_or('\u{D7FF}');
    ClassUnicode::new(low.filter(|&low| low <= high).map(|low| ClassUnicodeRange::new(low, high)))
}

pub(super) fn single(character: char) -> ClassUnicode {
    range(character.into(), character.into())
}

/// The set that a pattern such as `\p{L}` is, if it is one.
pub(super) fn class(regex: &str) -> Option<ClassUnicode> {
    class_of(&regex_syntax::parse(regex).ok()?)
}

/// The set of characters that a parsed pattern is, if it is one.
pub(crate) fn class_of(hir: &regex_syntax::hir::Hir) -> Option<ClassUnicode> {
    use regex_syntax::hir::{Class, HirKind};
    match hir.kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class.clone()),
        HirKind::Literal(literal) => {
            Some(single(std::str::from_utf8(&literal.0).ok()?.parse().ok()?))
        }
        _ => None,
    }
}

pub(crate) fn set_pattern(set: &ClassUnicode) -> String {
    let bounds = |set: &ClassUnicode| -> Vec<_> {
        set.iter().map(|range| (range.start(), range.end())).collect()
    };
    let mut others = set.clone();
    others.negate();
    match (set.ranges(), others.ranges()) {
        ([], _) => NOTHING.into(),
        (_, []) => r"[\s\S]".into(),
        ([.., last], _) if last.end() == char::MAX => {
            class_pattern(&bounds(&others)).replacen('[', "[^", 1)
        }
        _ => class_pattern(&bounds(set)),
    }
}

const NOTHING: &str = r"[^\s\S]";

/// The rules that names in an expression stand for.
#[derive(Default)]
pub(super) struct Rules<'a>(pub FxHashMap<&'a str, &'a Expression>);

#[derive(Default)]
struct Spelling<'a> {
    regex: String,
    /// The rules being written out, each with the name of its group if it has turned out to use itself.
    path: Vec<(&'a str, Option<String>)>,
    groups: usize,
    /// The exceptions that could not be made.
    passed_over: Vec<Span>,
}

impl<'a> Rules<'a> {
    /// The characters that `expression` is, if it is always just one.
    pub fn set(&self, expression: &Expression) -> Option<ClassUnicode> {
        self.set_within(expression, &mut 1_000)
    }

    fn set_within(&self, expression: &Expression, left: &mut usize) -> Option<ClassUnicode> {
        let expression = expression.bare();
        let mut set = match &expression.form {
            Form::Set(set) => set.clone(),
            Form::Text(text) | Form::Folded(text) => single(text.parse().ok()?),
            Form::Any => range(0, u32::MAX),
            Form::Choice(_) => ClassUnicode::empty(),
            Form::Except(pair) => self.set_within(&pair[0], left)?,
            Form::Name(name) => {
                *left = left.checked_sub(5)?;
                return self.set_within(self.0.get(name.as_str())?, left);
            }
            _ => return None,
        };
        match &expression.form {
            Form::Folded(_) => set.case_fold_simple(),
            Form::Except(pair) => set.difference(&self.set_within(&pair[1], left)?),
            _ => expression
                .parts()
                .iter()
                .try_for_each(|part| self.set_within(part, left).map(|part| set.union(&part)))?,
        }
        Some(set)
    }

    /// As a token's pattern. Exceptions that are no sets of characters are left out, and come with it.
    pub fn pattern(&self, expression: &'a Expression) -> Result<(Pattern, Vec<Span>), Diagnostic> {
        self.pattern_of(None, expression)
    }

    /// The same for the body of the rule with this `name`. A rule that uses itself becomes a group that calls itself.
    pub fn pattern_of(
        &self,
        name: Option<&'a str>,
        expression: &'a Expression,
    ) -> Result<(Pattern, Vec<Span>), Diagnostic> {
        if let Form::Text(text) = &expression.bare().form {
            return Ok((Pattern::Text(text.clone()), Vec::new()));
        }
        let mut spelling = Spelling::default();
        self.write_rule(name.unwrap_or_default(), expression, false, &mut spelling)?;
        Ok((Pattern::Regex(spelling.regex), spelling.passed_over))
    }

    fn write_rule(
        &self,
        name: &'a str,
        body: &'a Expression,
        is_tight: bool,
        out: &mut Spelling<'a>,
    ) -> Result<(), Diagnostic> {
        let start = out.regex.len();
        out.path.push((name, None));
        self.write(body, is_tight, out)?;
        if let Some((_, Some(group))) = out.path.pop() {
            out.regex.insert_str(start, &format!("(?<{group}>"));
            out.regex += ")";
        }
        Ok(())
    }

    /// `is_tight` says that it must stand as one thing, as before a `*`.
    fn write(
        &self,
        expression: &'a Expression,
        is_tight: bool,
        out: &mut Spelling<'a>,
    ) -> Result<(), Diagnostic> {
        let expression = expression.bare();
        if out.regex.len() > limits::GRAMMAR_BYTES || out.path.len() > limits::EBNF_NESTING {
            return Err(too_many(
                expression.span,
                limits::GRAMMAR_BYTES,
                "bytes, with this token written out",
            ));
        }
        let set =
            matches!(expression.form, Form::Choice(_) | Form::Set(_) | Form::Any | Form::Except(_))
                .then(|| self.set(expression));
        if let Some(set) = set.flatten() {
            out.regex += &set_pattern(&set);
            return Ok(());
        }
        let is_group = match &expression.form {
            Form::Choice(_) => true,
            Form::Text(text) => is_tight && text.chars().count() != 1,
            Form::Sequence(_) | Form::Repeat(..) | Form::End => is_tight,
            _ => false,
        };
        out.regex += if is_group { "(?:" } else { "" };
        match &expression.form {
            Form::Choice(parts) | Form::Sequence(parts) => {
                for (at, part) in parts.iter().enumerate() {
                    out.regex +=
                        if at > 0 && matches!(expression.form, Form::Choice(_)) { "|" } else { "" };
                    self.write(part, false, out)?;
                }
            }
            Form::Repeat(inner, repeat) => {
                self.write(inner, true, out)?;
                out.regex += &postfix(*repeat);
            }
            Form::Name(name) => match out.path.iter_mut().find(|open| open.0 == name) {
                Some((_, group)) => {
                    out.groups += usize::from(group.is_none());
                    out.regex +=
                        &format!("(?&{})", group.get_or_insert(format!("nested{}", out.groups)));
                }
                None => {
                    let unknown = || {
                        Diagnostic::new(expression.span, format!("{name} is not defined"))
                            .help("define it, or check its spelling")
                    };
                    self.write_rule(
                        name,
                        self.0.get(name.as_str()).ok_or_else(unknown)?,
                        is_tight,
                        out,
                    )?;
                }
            },
            Form::Text(text) => out.regex += &regex_syntax::escape(text),
            Form::Folded(text) => out.regex += &format!("(?i:{})", regex_syntax::escape(text)),
            Form::Except(pair) => {
                out.passed_over.push(expression.span);
                self.write(&pair[0], is_tight, out)?;
            }
            Form::End => out.regex += r"\z",
            Form::Set(_) | Form::Any | Form::Predicate => {}
        }
        out.regex += if is_group { ")" } else { "" };
        Ok(())
    }
}

fn postfix(repeat: Repeat) -> String {
    match repeat {
        Repeat::Once => String::new(),
        Repeat::Optional => "?".into(),
        Repeat::Any => "*".into(),
        Repeat::AtLeastOnce => "+".into(),
        Repeat::Between(least, most) => {
            format!("{{{least},{}}}", most.map(|most| most.to_string()).unwrap_or_default())
        }
        Repeat::Reluctant(_, false) => "??".into(),
        Repeat::Reluctant(0, true) => "*?".into(),
        Repeat::Reluctant(_, true) => "+?".into(),
    }
}
