//! Grammars for CUP, Java's LALR parser generator.

use rustc_hash::FxHashSet;

use super::cursor::{Cursor, is_wordy};
use super::generator::{Block, Notes};
use super::plain;
use super::syntax::{self, Alternative, Atom, Declared, Findings, Item, Named, Rank, Rule, Syntax};
use crate::grammar::{Grouping, Tool};
use crate::source::{Diagnostic, Span};

pub(super) fn read(text: &str) -> Result<Syntax, Diagnostic> {
    let mut file = File {
        cursor: Cursor::new(text, Span::new(0, text.len())),
        rules: Vec::new(),
        declared: Declared::default(),
        start: None,
        own_lines: Vec::new(),
        notes: Notes::of(Tool::Cup),
    };
    while file.statement()? {}
    let File { cursor, mut rules, mut declared, start, own_lines, mut notes } = file;
    notes.tokens = declared.bare_tokens.iter().cloned().map(Atom::Bare).collect();
    declared.generator = Some(notes);
    let first = rules.first().ok_or_else(|| cursor.expected("a rule such as  list ::= item ;"))?;
    let start = start.map_or(Ok(first.name.clone()), |named| syntax::start_rule(&rules, &named))?;

    let names: FxHashSet<String> = rules.iter().map(|rule| rule.name.clone()).collect();
    let alternatives = rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    for item in alternatives.flat_map(|alternative| &mut alternative.items) {
        match item {
            Item::Atom(Atom::Bare(name), span) if names.contains(name) => {
                *item = Item::Atom(Atom::Rule(name.clone()), *span);
            }
            Item::Atom(Atom::Bare(name), span) if name == "error" => {
                declared.abstract_tokens.push((name.clone(), *span));
            }
            _ => {}
        }
    }
    plain::add_lines(&mut declared, text, &own_lines)?;
    let mut findings = Findings::default();
    findings.read_as("CUP");
    findings.read_as(format!("start {start}"));
    Ok(Syntax { rules, start, declared, findings })
}

struct File<'a> {
    cursor: Cursor<'a>,
    /// In these rules, every name is a terminal so far.
    rules: Vec<Rule>,
    declared: Declared,
    start: Option<Named>,
    /// The directives of parsestep's own.
    own_lines: Vec<Span>,
    notes: Notes,
}

impl File<'_> {
    /// False at the end of the file.
    fn statement(&mut self) -> Result<bool, Diagnostic> {
        if self.eat(";")? {
            return Ok(true);
        }
        let opened = self.cursor.at;
        if self.cursor.peek().is_none() {
            return Ok(false);
        } else if self.cursor.eat("%start ") {
            self.start = Some(self.name("the start symbol")?);
        } else if self.cursor.sees("%") {
            self.cursor.line();
            self.own_lines.push(self.cursor.since(opened));
        } else {
            let first = self.name("a rule or a declaration")?;
            match self.eat("::=")? {
                true => self.rule(first)?,
                false => self.declaration(&first)?,
            }
        }
        Ok(true)
    }

    fn declaration(&mut self, (keyword, span): &Named) -> Result<(), Diagnostic> {
        match keyword.as_str() {
            "terminal" => {
                let names = self.list()?;
                self.declared.bare_tokens.extend(names.into_iter().map(|name| name.0));
            }
            "package" | "import" | "class" | "non" | "nonterminal" => _ = self.list()?,
            "precedence" => {
                let (side, span) = self.name("left, right or nonassoc")?;
                let unknown = || Diagnostic::new(span, "expected left, right or nonassoc");
                let level = (Grouping::named(&side).ok_or_else(unknown)?, self.list()?);
                self.declared.levels.push(level);
            }
            "start" => {
                self.name("with")?;
                self.start = Some(self.name("the start symbol")?);
            }
            "parser" | "action" | "init" | "scan" => {
                self.name("code or with")?;
                if !self.code()? {
                    return Err(self.cursor.expected("code between {: and :}"));
                }
            }
            _ => {
                let message = format!("{keyword} starts neither a rule nor a declaration");
                return Err(Diagnostic::new(*span, message).help("a rule has ::= after its name"));
            }
        }
        Ok(())
    }

    /// The names before each comma and the semicolon, which leaves out a type before them.
    fn list(&mut self) -> Result<Vec<Named>, Diagnostic> {
        let (mut names, mut last, mut depth) = (Vec::new(), None, 0_usize);
        loop {
            if let Some(name) = self.word()? {
                last = Some(name);
                continue;
            }
            let before = self.cursor;
            match self.cursor.bump() {
                Some(';') => return Ok(names.into_iter().chain(last).collect()),
                Some(',') => names.extend(last.take().filter(|_| depth == 0)),
                Some('<') => depth += 1,
                Some('>') => depth = depth.saturating_sub(1),
                Some('.' | '*' | '[' | ']' | '?') => {}
                _ => return Err(before.expected("a ; at the end of the declaration")),
            }
        }
    }

    fn rule(&mut self, (name, span): Named) -> Result<(), Diagnostic> {
        let mut alternatives = vec![self.alternative()?];
        while self.eat("|")? {
            alternatives.push(self.alternative()?);
        }
        self.rules.push(Rule { name, span, alternatives });
        match self.eat(";")? || self.cursor.peek().is_none() || self.sees_head()? {
            true => Ok(()),
            false => {
                Err(self.cursor.expected("a name, an action, a | or the ; that ends the rule"))
            }
        }
    }

    fn alternative(&mut self) -> Result<Alternative, Diagnostic> {
        let mut alternative = Alternative::new(Vec::new(), Span::empty(self.cursor.at));
        let mut actions = Vec::new();
        while !self.sees_head()? {
            let start = self.cursor.at;
            if let Some((name, span)) = self.word()? {
                alternative.span = alternative.items.first().map_or(span, Item::span).to(span);
                alternative.items.push(Item::Atom(Atom::Bare(name), span));
            } else if self.eat("%prec")? {
                alternative.precedence = Some(Rank::Of(self.name("a token")?));
            } else if self.eat(":")? {
                self.name("a label")?;
            } else if self.code()? {
                actions.push(self.cursor.since(start));
            } else {
                break;
            }
        }
        let block =
            |span| Block { alternative: alternative.span, span, errok: false, clearin: false };
        self.notes.blocks.extend(actions.into_iter().map(block));
        Ok(alternative)
    }

    /// Whether a rule starts here, as it does after one that lacks its semicolon.
    fn sees_head(&mut self) -> Result<bool, Diagnostic> {
        self.cursor.skip_c_space()?;
        let before = self.cursor;
        let is_head = self.word()?.is_some() && self.eat("::=")?;
        self.cursor = before;
        Ok(is_head)
    }

    /// Passes over code, if it comes next. As in CUP, quotes in it do not hide its end.
    fn code(&mut self) -> Result<bool, Diagnostic> {
        let is_there = self.eat("{:")?;
        if is_there {
            self.cursor.until(":}", self.cursor.at - 2)?;
        }
        Ok(is_there)
    }

    fn eat(&mut self, text: &str) -> Result<bool, Diagnostic> {
        self.cursor.skip_c_space()?;
        Ok(self.cursor.eat(text))
    }

    fn word(&mut self) -> Result<Option<Named>, Diagnostic> {
        self.cursor.skip_c_space()?;
        let opened = self.cursor.at;
        let word = self.cursor.take_while(|c| is_wordy(c) || c == '$');
        Ok((!word.is_empty()).then(|| (word.into(), self.cursor.since(opened))))
    }

    fn name(&mut self, what: &str) -> Result<Named, Diagnostic> {
        self.word()?.ok_or_else(|| self.cursor.expected(what))
    }
}
