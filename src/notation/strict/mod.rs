//! The strict notation, in which nothing is guessed and anything else is an error. `docs/strict.md` has its grammar.
//!
//! A text goes in, and its rules and declarations come out. In `S -> NUM "+" S | %empty ;` the name `S` has a rule,
//! so `NUM` needs a `%token` line.

#[cfg(test)]
mod tests;
mod tokeniser;

use rustc_hash::FxHashSet;

use super::syntax::{
    self, Alternative, Atom, Declaration, Declared, Findings, Gives, Item, Named, Rank, Rule,
    Syntax,
};
use crate::grammar::{Anchor, Case, Cut, Example, Grouping, Pattern, Provisos, Switch};
use crate::source::{Diagnostic, Span, closest};
use tokeniser::Token;

const DIRECTIVES: &str = "the directives are %notation, %title, %start, %token, %skip, %more, %modes, %lexer, %eof, %newline, %left, %right, %nonassoc, %precedence, %example, %accept and %reject";

/// Whether `text` asks for this notation.
pub(super) fn is_asked(text: &str) -> bool {
    text.lines().any(|line| {
        line.trim_start_matches('\u{FEFF}').split_whitespace().take(2).eq(["%notation", "strict"])
    })
}

struct Reader<'a> {
    tokens: std::iter::Peekable<std::vec::IntoIter<(Token<'a>, Span)>>,
    end: usize,
    rules: Vec<Rule>,
    declared: Declared,
    start: Option<Named>,
    /// Where `%skip space` stands.
    skips_space: Option<Span>,
    /// The members of precedence lines that are names.
    ranked: Vec<Named>,
}

pub(super) fn read(text: &str) -> Result<Syntax, Diagnostic> {
    let (rules, declared, start, skips_space, ranked) = Default::default();
    let tokens = tokeniser::tokens(text)?.into_iter().peekable();
    let mut reader =
        Reader { tokens, end: text.len(), rules, declared, start, skips_space, ranked };
    while let Some((token, span)) = reader.tokens.next() {
        match token {
            Token::LineEnd => {}
            Token::Directive(keyword) => reader.directive(keyword, span)?,
            Token::Name(name) | Token::Rule(name) => reader.rule(name, span)?,
            _ => return Err(Diagnostic::new(span, "expected a rule's name or a directive here")),
        }
    }
    reader.finish()
}

impl<'a> Reader<'a> {
    /// The next token, if `wanted` makes something of it.
    fn take<T>(&mut self, wanted: impl FnOnce(&Token<'a>) -> Option<T>) -> Option<(T, Span)> {
        let value = wanted(&self.tokens.peek()?.0)?;
        Some((value, self.tokens.next()?.1))
    }

    fn eat(&mut self, wanted: Token) -> Option<Span> {
        Some(self.take(|token| (*token == wanted).then_some(()))?.1)
    }

    fn expected(&mut self, what: &str) -> Diagnostic {
        let span = self.tokens.peek().map_or(Span::empty(self.end), |next| next.1);
        Diagnostic::new(span, format!("expected {what} here"))
    }

    fn word(&mut self, word: &str) -> Option<Span> {
        self.eat(Token::Name(word.into()))
    }

    fn name(&mut self) -> Result<Named, Diagnostic> {
        let found = self.take(|token| {
            if let Token::Name(name) | Token::Rule(name) = token {
                Some(name.clone())
            } else {
                None
            }
        });
        found.ok_or_else(|| self.expected("a name"))
    }

    fn text(&mut self) -> Result<Named, Diagnostic> {
        let found = self
            .take(|token| if let Token::Text(text) = token { Some(text.clone()) } else { None });
        found.ok_or_else(|| self.expected("a text in double quotes"))
    }

    fn pattern(&mut self) -> Result<(Pattern, Span), Diagnostic> {
        let found = self.take(|token| match token {
            Token::Text(text) => Some(Pattern::Text(text.clone())),
            Token::Regex(regex) => Some(Pattern::Regex(regex.clone())),
            _ => None,
        });
        found.ok_or_else(|| self.expected("a \"text\" or a /pattern/"))
    }

    fn count(&mut self) -> Result<usize, Diagnostic> {
        let found = self
            .take(|token| if let Token::Name(digits) = token { digits.parse().ok() } else { None });
        found.map(|count| count.0).ok_or_else(|| self.expected("a number"))
    }

    fn anchor(&mut self) -> Result<Option<Anchor>, Diagnostic> {
        Ok(Some(match () {
            () if self.word("at").is_none() => return Ok(None),
            () if self.word("line").is_some() => Anchor::LineStart,
            () if self.word("end").is_some() => Anchor::End,
            () => return Err(self.expected("line or end")),
        }))
    }

    fn cut(&mut self) -> Result<Option<Cut>, Diagnostic> {
        Ok(Some(match () {
            () if self.word("keep").is_some() => Cut::Keep(self.count()?),
            () if self.word("back").is_some() => Cut::GiveBack(self.count()?),
            () if self.word("before").is_some() => Cut::Before(self.pattern()?.0),
            () => return Ok(None),
        }))
    }

    /// A terminal's name or text, as a line of precedence or a `%prec` has it.
    fn ranked(&mut self) -> Option<Named> {
        self.take(|token| {
            if let Token::Name(name) | Token::Text(name) | Token::Regex(name) = token {
                Some(name.clone())
            } else {
                None
            }
        })
    }

    fn directive(&mut self, keyword: &str, span: Span) -> Result<(), Diagnostic> {
        match (keyword, Grouping::named(keyword)) {
            (_, Some(grouping)) => {
                let mut members = Vec::new();
                while let Some(is_name) =
                    self.tokens.peek().map(|next| matches!(next.0, Token::Name(_)))
                {
                    let Some(member) = self.ranked() else { break };
                    self.ranked.extend(is_name.then(|| member.clone()));
                    members.push(member);
                }
                members.first().ok_or_else(|| self.expected("a token"))?;
                self.declared.levels.push((grouping, members));
            }
            ("notation", _) => _ = self.word("strict").ok_or_else(|| self.expected("strict"))?,
            ("lexer", _) => {
                self.declared.takes_first = self.word("first").is_some();
                self.declared.is_ordered =
                    self.declared.takes_first || self.word("ordered").is_some();
                self.declared
                    .is_ordered
                    .then_some(())
                    .ok_or_else(|| self.expected("ordered or first"))?
            }
            ("title", _) => self.declared.title = Some(self.text()?.0),
            ("start", _) => self.start = Some(self.name()?),
            ("newline", _) => self.declared.newline = Some(self.name()?),
            ("eof", _) => self.name().map(|name| self.declared.ends.push(name.0))?,
            ("modes", _) => {
                while let Ok(mode) = self.name() {
                    self.declared.modes.push(mode);
                }
            }
            ("example", _) => {
                let (input, note) = (self.text()?.0, self.text().unwrap_or_default().0);
                self.declared.examples.push(Example { input, note });
            }
            ("accept" | "reject", _) => {
                let (input, place) = self.text()?;
                self.declared.cases.push(Case {
                    input,
                    is_sentence: keyword == "accept",
                    span: span.to(place),
                });
            }
            ("skip", _) if self.word("space").is_some() => self.skips_space = Some(span),
            ("skip", _) => self.declaration(Gives::Nothing)?,
            ("more", _) => self.declaration(Gives::Prefix)?,
            ("token", _) => match self.text() {
                Ok((text, _)) => self.declaration(Gives::Literal(text))?,
                Err(_) => match self.name()? {
                    name if self.tokens.peek().is_none_or(|next| next.0 == Token::LineEnd) => {
                        self.declared.abstract_tokens.push(name)
                    }
                    name => self.declaration(Gives::Token(name.0))?,
                },
            },
            _ => {
                return Err(Diagnostic::new(span, format!("there is no directive %{keyword}"))
                    .help(DIRECTIVES));
            }
        }
        match self.tokens.peek().is_none() || self.eat(Token::LineEnd).is_some() {
            true => Ok(()),
            false => Err(self.expected("the end of the line")),
        }
    }

    fn declaration(&mut self, gives: Gives) -> Result<(), Diagnostic> {
        let mut other_kinds = Vec::new();
        while !matches!(gives, Gives::Nothing | Gives::Prefix) && self.eat(Token::Bar).is_some() {
            let literal = self.text().map(|text| Gives::Literal(text.0));
            other_kinds.push(literal.or_else(|_| self.name().map(|name| Gives::Token(name.0)))?);
        }
        let (pattern, span) = self.pattern()?;
        let provisos = Provisos {
            anchor: self.anchor()?,
            cut: self.cut()?,
            is_keyword: self.word("keyword").is_some(),
            doubt: None,
        };
        let mut declaration =
            Declaration { other_kinds, provisos, ..Declaration::new(gives, pattern, span) };
        if self.word("in").is_some() {
            let (name, span) = self.name()?;
            let mode = self.declared.modes.iter().position(|mode| mode.0 == name);
            let unknown = Diagnostic::new(span, format!("there is no mode {name}"))
                .help("name it in a %modes line above");
            declaration.mode = Some(mode.ok_or(unknown)?);
        }
        loop {
            declaration.switches.push(match () {
                () if self.word("goto").is_some() => Switch::To(self.name()?),
                () if self.word("push").is_some() => Switch::Push(self.name()?),
                () if self.word("pop").is_some() => Switch::Pop,
                () => break,
            });
        }
        self.declared.declarations.push(declaration);
        Ok(())
    }

    fn skip_line_ends(&mut self) {
        while self.eat(Token::LineEnd).is_some() {}
    }

    fn rule(&mut self, name: String, span: Span) -> Result<(), Diagnostic> {
        self.skip_line_ends();
        self.eat(Token::Arrow).ok_or_else(|| self.expected("->"))?;
        let mut alternatives = vec![self.alternative()?];
        while self.eat(Token::Bar).is_some() {
            alternatives.push(self.alternative()?);
        }
        self.eat(Token::Semicolon)
            .ok_or_else(|| self.expected("a symbol, | or ;").help("each rule ends in a ;"))?;
        self.rules.push(Rule { name, span, alternatives });
        Ok(())
    }

    fn alternative(&mut self) -> Result<Alternative, Diagnostic> {
        let atom = |token: &Token| match token {
            Token::Name(name) => Some(Atom::Bare(name.clone())),
            Token::Rule(name) => Some(Atom::Rule(name.clone())),
            Token::Text(text) if !text.is_empty() => Some(Atom::Quoted(text.clone())),
            Token::Regex(regex) => Some(Atom::Regex(regex.clone())),
            _ => None,
        };
        self.skip_line_ends();
        let (empty, mut items) = (self.eat(Token::Directive("empty")), Vec::new());
        loop {
            self.skip_line_ends();
            let Some((atom, span)) = empty.is_none().then(|| self.take(atom)).flatten() else {
                break;
            };
            items.push(Item::Atom(atom, span));
        }
        let written =
            items.first().zip(items.last()).map(|(first, last)| first.span().to(last.span()));
        let span = empty.or(written).ok_or_else(|| self.expected("a symbol or %empty"))?;
        let prec = self
            .eat(Token::Directive("prec"))
            .map(|_| self.ranked().ok_or_else(|| self.expected("a token")));
        self.skip_line_ends();
        Ok(Alternative { items, span, precedence: prec.transpose()?.map(Rank::Of) })
    }

    /// Tells each name for a token or a rule, and refuses one that is neither.
    fn finish(mut self) -> Result<Syntax, Diagnostic> {
        if self.rules.is_empty() {
            let no_rule = self.expected("a rule");
            let declared = Declared {
                skip_off: self.skips_space.is_none(),
                is_complete: true,
                ..self.declared
            };
            return super::alone::syntax(declared, Findings::default()).map_err(|_| no_rule);
        }
        let Self { mut rules, mut declared, start, skips_space, ranked, .. } = self;
        let defined = declared.declarations.iter().flat_map(Declaration::names);
        let bare =
            declared.abstract_tokens.iter().chain(&declared.newline).map(|name| name.0.as_str());
        let tokens: FxHashSet<&str> =
            defined.chain(bare).chain(declared.ends.iter().map(String::as_str)).collect();
        let names: Vec<String> = rules.iter().map(|rule| rule.name.clone()).collect();
        let heads: FxHashSet<&str> = names.iter().map(String::as_str).collect();
        let unknown = |name: &str, span| {
            let meant = closest(
                name,
                names
                    .iter()
                    .map(String::as_str)
                    .chain(declared.declarations.iter().filter_map(Declaration::name)),
            );
            let help = meant.map_or(
                "give it a rule or a %token line, or put it in double quotes".into(),
                |meant| format!("did you mean {meant}?"),
            );
            Diagnostic::new(span, format!("{name} is no rule and no token")).help(help)
        };
        let mut levels = FxHashSet::default();
        for alternative in rules.iter_mut().flat_map(|rule| &mut rule.alternatives) {
            for item in &mut alternative.items {
                match item {
                    Item::Atom(Atom::Bare(name), _) if tokens.contains(name.as_str()) => {}
                    Item::Atom(Atom::Bare(name) | Atom::Rule(name), span)
                        if !heads.contains(name.as_str()) =>
                    {
                        return Err(unknown(name, *span));
                    }
                    Item::Atom(Atom::Bare(name), span) => {
                        *item = Item::Atom(Atom::Rule(name.clone()), *span)
                    }
                    _ => {}
                }
            }
            if let Some(Rank::Of((name, span))) = &alternative.precedence {
                let is_ranked = declared
                    .levels
                    .iter()
                    .flat_map(|level| &level.1)
                    .any(|member| member.0 == *name);
                let unranked = Diagnostic::new(*span, format!("{name} has no precedence"))
                    .help("name it in a line such as %left");
                levels.insert(is_ranked.then(|| name.clone()).ok_or(unranked)?);
            }
        }
        if let Some((name, span)) = ranked
            .iter()
            .find(|(name, _)| !tokens.contains(name.as_str()) && !levels.contains(name))
        {
            return Err(unknown(name, *span));
        }
        let has_own_skip =
            declared.declarations.iter().any(|declaration| declaration.gives == Gives::Nothing);
        if let Some(span) = skips_space.filter(|_| has_own_skip) {
            return Err(Diagnostic::new(span, "this can't stand beside another %skip")
                .help("write %skip /\\s+/ in its place"));
        }
        (declared.skip_off, declared.is_complete) = (skips_space.is_none(), true);
        let start =
            start.map_or(Ok(rules[0].name.clone()), |named| syntax::start_rule(&rules, &named))?;
        let mut findings = Findings::default();
        findings.read_as("the strict notation");
        findings.read_as(format!("start {start}"));
        Ok(Syntax { rules, start, declared, findings })
    }
}
