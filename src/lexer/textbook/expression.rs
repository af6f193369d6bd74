//! A pattern as the tree that its writer sees, in which `a|b` is still a union of two letters.

use regex_syntax::ast::{self, Ast, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, HirKind};

use crate::grammar::Pattern;
use crate::lexer::pattern;
use crate::source::{Diagnostic, Span};

/// Whose pattern it is, which decides what `ε` means.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Spelling {
    /// It is the empty string.
    Textbook,
    /// It is a Greek letter.
    Token,
}

pub(super) struct Expression {
    pub form: Form,
    pub span: Span,
}

pub(super) enum Form {
    Empty,
    Set(ClassUnicode),
    Union(Vec<Expression>),
    Concatenation(Vec<Expression>),
    Repetition { body: Box<Expression>, least: u32, most: Option<u32> },
}

pub(super) fn parse(text: &str, spelling: Spelling) -> Result<Expression, Diagnostic> {
    let ast = ast::parse::Parser::new().parse(text).map_err(|error| {
        // The lexer's parser also knows groups that are called by name.
        match pattern::syntax(&Pattern::Regex(text.into()), Span::default()) {
            Ok(_) => Diagnostic::new(
                place(error.span()),
                "a pattern that calls itself has no finite automaton",
            )
            .help("try the part of it that does not nest"),
            Err(bad) => Diagnostic { span: place(error.span()), ..bad },
        }
    })?;
    Reader { text, spelling, flags: String::new() }.read(&ast)
}

fn place(span: &ast::Span) -> Span {
    Span::new(span.start.offset, span.end.offset)
}

struct Reader<'a> {
    text: &'a str,
    spelling: Spelling,
    /// The flags in force, as they are written: `(?i)(?s)`.
    flags: String,
}

impl Reader<'_> {
    /// The parser's limit on nesting bounds this recursion.
    fn read(&mut self, ast: &Ast) -> Result<Expression, Diagnostic> {
        let span = place(ast.span());
        let form = match ast {
            Ast::Empty(_) => Form::Empty,
            Ast::Literal(letter)
                if self.spelling == Spelling::Textbook
                    && ["ε", "ϵ"].contains(&&self.text[span.range()])
                    && letter.kind == ast::LiteralKind::Verbatim =>
            {
                Form::Empty
            }
            Ast::Flags(set) => {
                self.turn_on(&set.flags);
                Form::Empty
            }
            Ast::Assertion(_) if self.is_idle_anchor(ast) => Form::Empty,
            Ast::Assertion(_) => {
                return Err(Diagnostic::new(
                    span,
                    "a finite automaton can't look around, as ^, $ and \\b do",
                )
                .help("leave it out: the whole text has to match anyway"));
            }
            Ast::Group(group) => {
                let outer = self.flags.len();
                group.flags().into_iter().for_each(|flags| self.turn_on(flags));
                let inner = self.read(&group.ast)?;
                self.flags.truncate(outer);
                return Ok(inner);
            }
            Ast::Alternation(union) => Form::Union(
                union.asts.iter().map(|part| self.read(part)).collect::<Result<_, _>>()?,
            ),
            Ast::Concat(sequence) => {
                let mut parts = Vec::new();
                for part in &sequence.asts {
                    let read = self.read(part)?;
                    parts.extend(
                        (!matches!(part, Ast::Flags(_) | Ast::Assertion(_))).then_some(read),
                    );
                }
                if parts.len() < 2 {
                    return Ok(parts.pop().unwrap_or(Expression { form: Form::Empty, span }));
                }
                Form::Concatenation(parts)
            }
            Ast::Repetition(repetition)
                if !repetition.greedy && self.spelling == Spelling::Token =>
            {
                return Err(Diagnostic::new(
                    place(&repetition.op.span),
                    "the textbook's construction has no repetition that stops early, as *? does",
                ));
            }
            Ast::Repetition(repetition) => {
                let (least, most) = match repetition.op.kind {
                    RepetitionKind::ZeroOrOne => (0, Some(1)),
                    RepetitionKind::ZeroOrMore => (0, None),
                    RepetitionKind::OneOrMore => (1, None),
                    RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
                    RepetitionKind::Range(RepetitionRange::AtLeast(least)) => (least, None),
                    RepetitionKind::Range(RepetitionRange::Bounded(least, most)) => {
                        (least, Some(most))
                    }
                };
                let body = self.read(&repetition.ast)?.into();
                let repeated = Form::Repetition { body, least, most };
                // On paper, `a+?` is an optional `a+`.
                match repetition.greedy {
                    true => repeated,
                    false => Form::Repetition {
                        body: Expression {
                            form: repeated,
                            span: Span::new(span.start, span.end - 1),
                        }
                        .into(),
                        least: 0,
                        most: Some(1),
                    },
                }
            }
            _ => Form::Set(self.set(span)?),
        };
        Ok(Expression { form, span })
    }

    fn turn_on(&mut self, flags: &ast::Flags) {
        if !flags.items.is_empty() {
            self.flags += &format!("(?{})", &self.text[place(&flags.span).range()]);
        }
    }

    /// A pattern is anchored at both ends anyway.
    fn is_idle_anchor(&self, ast: &Ast) -> bool {
        let span = place(ast.span());
        match &self.text[span.range()] {
            "^" | "\\A" => span.start == 0,
            "$" | "\\z" => span.end == self.text.len(),
            _ => false,
        }
    }

    /// The characters of a letter, a dot or a class.
    fn set(&self, span: Span) -> Result<ClassUnicode, Diagnostic> {
        let alone = Pattern::Regex(format!("{}{}", self.flags, &self.text[span.range()]));
        let hir = pattern::syntax(&alone, Span::default())
            .map_err(|error| Diagnostic { span, ..error })?;
        let set = match hir.kind() {
            HirKind::Class(class) => pattern::characters(class),
            HirKind::Literal(letter) => ClassUnicode::new(
                String::from_utf8_lossy(&letter.0)
                    .chars()
                    .map(|letter| ClassUnicodeRange::new(letter, letter)),
            ),
            _ => ClassUnicode::empty(),
        };
        match set.ranges() {
            [] => Err(Diagnostic::new(span, "this class has no characters")
                .help("leave out the alternative that has it")),
            _ => Ok(set),
        }
    }
}
