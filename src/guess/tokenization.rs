//! One way to read a program, and the tokens that it gives.
//!
//! Many tokenizations are tried, so no lexer is built for any. What each pattern matches at a place is
//! worked out once, and a tokenization only picks among those matches, as its lexer would.

use rustc_hash::FxHashMap;

use super::vocabulary::Kind;
use crate::grammar::{Definition, Grammar, Guess, Lexicon, ModeId, Pattern, TerminalId, word};
use crate::lexer::{Lexer, Probe};
use crate::notation::is_wordy;
use crate::source::Span;

/// What a terminal stands for.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Spelling {
    /// The terminal is as the grammar defines it.
    Own,
    /// Any of these texts.
    Texts(Vec<String>),
    /// This word, in any case.
    Folded(String),
    Kind(Kind, String),
    LineEnd,
    End,
}

impl Spelling {
    pub fn text(text: &str) -> Self {
        Self::Texts(vec![text.into()])
    }

    fn pattern(&self) -> Option<Pattern> {
        Some(match self {
            Spelling::Texts(texts) => match &texts[..] {
                [only] => Pattern::Text(only.clone()),
                _ => Pattern::Regex(
                    texts.iter().map(|text| escaped(text)).collect::<Vec<_>>().join("|"),
                ),
            },
            Spelling::Folded(word) => Pattern::Regex(format!("(?i){}", escaped(word))),
            Spelling::Kind(_, regex) => Pattern::Regex(regex.clone()),
            Spelling::LineEnd => Pattern::Text("\n".into()),
            Spelling::Own | Spelling::End => return None,
        })
    }

    fn kind(&self) -> Option<Kind> {
        if let Spelling::Kind(kind, _) = self { Some(*kind) } else { None }
    }
}

/// `text` as a pattern, with no more backslashes than it needs.
pub(super) fn escaped(text: &str) -> String {
    let marked = |c: char| r"\.+*?()|[]{}^$".contains(c).then_some('\\').into_iter().chain([c]);
    text.chars().flat_map(marked).collect()
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tokenization {
    /// The spelling of each terminal.
    pub spellings: Vec<Spelling>,
    /// Patterns of text to skip.
    pub skips: Vec<String>,
    /// A marker such as `$` that is typed after the input.
    pub marker: Option<&'static str>,
}

impl Tokenization {
    pub fn as_written(grammar: &Grammar) -> Self {
        Self {
            spellings: vec![Spelling::Own; grammar.terminals.len()],
            skips: Vec::new(),
            marker: None,
        }
    }

    pub fn changes(&self) -> usize {
        self.guessed().len() + self.skips.len() + usize::from(self.marker.is_some())
    }

    /// This tokenization with `spelling` for `terminal`. Any other terminal that had that spelling loses
    /// it.
    pub fn with(&self, terminal: TerminalId, spelling: Spelling) -> Self {
        let mut tokenization = self.clone();
        tokenization
            .spellings
            .iter_mut()
            .filter(|other| **other == spelling)
            .for_each(|other| *other = Spelling::Own);
        // A comment that starts as the token does would swallow it.
        if let Spelling::Kind(Kind::Marked, pattern) = &spelling
            && pattern.starts_with('#')
        {
            tokenization.skips.retain(|skip| !skip.starts_with('#'));
        }
        tokenization.spellings[terminal] = spelling;
        tokenization
    }

    /// The terminals that are not as written, in the order in which they win ties.
    fn guessed(&self) -> Vec<(TerminalId, &Spelling)> {
        let all = (0..).map(TerminalId::new).zip(&self.spellings);
        let mut guessed: Vec<_> = all.filter(|(_, spelling)| **spelling != Spelling::Own).collect();
        guessed.sort_by_key(|(_, spelling)| spelling.kind());
        guessed
    }

    fn terminal_for(&self, wanted: &Spelling) -> Option<TerminalId> {
        self.spellings.iter().position(|spelling| spelling == wanted).map(TerminalId::new)
    }

    /// The lines that make a grammar read its input so.
    pub fn directives(&self, grammar: &Grammar) -> Vec<Guess> {
        let line = |(terminal, spelling): (TerminalId, &Spelling)| {
            let name = &grammar.terminals[terminal].name;
            match (spelling, spelling.pattern()) {
                (Spelling::LineEnd, _) => Guess::Newline { name: word(name) },
                (_, Some(pattern)) => Guess::token(name, &pattern),
                (_, None) => Guess::End { name: word(name) },
            }
        };
        // A skip of one's own takes the place of white space, which must not swallow a line end.
        let space = (grammar.lexicon.skips_white_space && !self.skips.is_empty()).then(|| {
            let owns_line_end = grammar
                .lexicon
                .definitions
                .iter()
                .any(|definition| definition.pattern == Pattern::Text("\n".into()));
            let has_line_ends = self.terminal_for(&Spelling::LineEnd).is_some() || owns_line_end;
            if has_line_ends { r"[^\S\n]+" } else { r"\s+" }.to_string()
        });
        let skips = self
            .skips
            .iter()
            .cloned()
            .chain(space)
            .map(|skip| Guess::Skip { pattern: Pattern::Regex(skip).to_string() });
        let marker = self.marker.map(|marker| Guess::End { name: word(marker) });
        self.guessed().into_iter().map(line).chain(skips).chain(marker).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lexeme {
    /// `None` for a word or a sign that fits no token.
    pub terminal: Option<TerminalId>,
    pub span: Span,
}

enum Matcher {
    Text(String),
    Regex(Option<Box<Probe>>),
}

/// What a pattern gives, and its rank in a tie: the lowest wins.
type Use = Option<(usize, Option<TerminalId>)>;

/// The start of a program, with all that is known to match in it.
pub(super) struct Sample<'a> {
    grammar: &'a Grammar,
    pub text: &'a str,
    /// Whether `text` is all of the program.
    pub is_whole: bool,
    matchers: Vec<Matcher>,
    numbers: FxHashMap<Pattern, usize>,
    /// For each definition: its pattern's number.
    of_definitions: Vec<usize>,
    /// For each offset: how many patterns have been tried there, and the matches with their lengths.
    matches: Vec<(usize, Vec<(usize, usize)>)>,
}

impl<'a> Sample<'a> {
    pub fn new(grammar: &'a Grammar, text: &'a str, is_whole: bool) -> Self {
        let (matchers, numbers, of_definitions) = Default::default();
        let matches = vec![Default::default(); text.len()];
        let mut sample =
            Self { grammar, text, is_whole, matchers, numbers, of_definitions, matches };
        let definitions = grammar.lexicon.definitions.iter();
        sample.of_definitions =
            definitions.map(|definition| sample.number(definition.pattern.clone())).collect();
        sample
    }

    fn number(&mut self, pattern: Pattern) -> usize {
        *self.numbers.entry(pattern).or_insert_with_key(|pattern| {
            self.matchers.push(match pattern {
                Pattern::Text(text) => Matcher::Text(text.clone()),
                Pattern::Regex(_) => {
                    let definitions = vec![Definition::new(pattern.clone(), None, Span::default())];
                    let lexicon = Lexicon { definitions, ..Lexicon::default() };
                    Matcher::Regex(Lexer::of(&lexicon, 0).ok().map(Probe::new).map(Box::new))
                }
            });
            self.matchers.len() - 1
        })
    }

    /// What each pattern gives under `tokenization`.
    fn uses(&mut self, tokenization: &Tokenization) -> Vec<Use> {
        let stands = |definition: &Definition| {
            definition.mode.unwrap_or_default() == ModeId::default()
                && definition.terminal.is_none_or(|t| tokenization.spellings[t] == Spelling::Own)
        };
        let standing = self
            .grammar
            .lexicon
            .definitions
            .iter()
            .zip(&self.of_definitions)
            .filter(|&(definition, _)| stands(definition));
        let (declared, implied): (Vec<_>, Vec<_>) =
            standing.partition(|&(definition, _)| definition.declared);
        let numbered = |ranked_ones: Vec<(&Definition, &usize)>| -> Vec<_> {
            ranked_ones
                .into_iter()
                .map(|(definition, &number)| (number, definition.terminal))
                .collect()
        };
        let (mut ranked, implied) = (numbered(declared), numbered(implied));
        let tokens = tokenization
            .guessed()
            .into_iter()
            .filter_map(|(t, spelling)| Some((spelling.pattern()?, Some(t))));
        let skips = tokenization.skips.iter().map(|skip| (Pattern::Regex(skip.clone()), None));
        ranked.extend(
            tokens.chain(skips).map(|(pattern, terminal)| (self.number(pattern), terminal)),
        );
        ranked.extend(implied);
        if self.grammar.lexicon.skips_white_space {
            ranked.push((self.number(Pattern::Regex(r"[^\S\n]+|\n".into())), None));
        }
        ranked.sort_by_key(|&(number, _)| matches!(self.matchers[number], Matcher::Regex(_)));
        let mut uses = vec![None; self.matchers.len()];
        for (rank, (number, terminal)) in ranked.into_iter().enumerate() {
            uses[number].get_or_insert((rank, terminal));
        }
        uses
    }

    fn matches(&mut self, at: usize) -> &[(usize, usize)] {
        let ((tried, matches), rest) = (&mut self.matches[at], &self.text[at..]);
        for (number, matcher) in self.matchers.iter_mut().enumerate().skip(*tried) {
            let length = match matcher {
                Matcher::Text(text) => rest.starts_with(text.as_str()).then_some(text.len()),
                Matcher::Regex(probe) => {
                    probe.as_mut().and_then(|probe| probe.longest(self.text, at))
                }
            };
            matches.extend(length.filter(|&length| length > 0).map(|length| (number, length)));
        }
        *tried = self.matchers.len();
        matches
    }

    /// The terminals whose pattern matches just `span`, of those that the file itself does not declare.
    pub fn implied_matches(&mut self, span: Span) -> Vec<TerminalId> {
        let matches = if span.is_empty() { Vec::new() } else { self.matches(span.start).to_vec() };
        let is_it = |&(definition, &number): &(&Definition, &usize)| {
            matches!(definition.pattern, Pattern::Regex(_))
                && (!definition.declared || definition.span == Span::default())
                && matches.contains(&(number, span.range().len()))
        };
        let definitions = self.grammar.lexicon.definitions.iter().zip(&self.of_definitions);
        definitions.filter(is_it).filter_map(|(definition, _)| definition.terminal).collect()
    }

    /// The tokens under `tokenization`, with `$` last if the text is whole.
    pub fn read(&mut self, tokenization: &Tokenization) -> Vec<Lexeme> {
        let (uses, lexicon, text) = (self.uses(tokenization), &self.grammar.lexicon, self.text);
        let newline = tokenization.terminal_for(&Spelling::LineEnd).or(lexicon.newline);
        let end = tokenization.terminal_for(&Spelling::End);
        let markers = lexicon.ends.iter().chain(end.map(|end| &self.grammar.terminals[end].name));
        let markers: Vec<&str> = markers.map(String::as_str).chain(tokenization.marker).collect();
        let (mut lexemes, mut at) = (Vec::<Lexeme>::new(), 0);
        let is_line_open =
            |lexemes: &[Lexeme]| lexemes.last().is_some_and(|last| last.terminal != newline);
        while at < text.len() {
            let used = |&(number, length): &(usize, usize)| {
                uses[number].map(|(rank, terminal)| (length, std::cmp::Reverse(rank), terminal))
            };
            let (length, terminal) = match self.matches(at).iter().filter_map(used).max() {
                Some((length, _, terminal))
                    if terminal.is_none() || (terminal == newline && !is_line_open(&lexemes)) =>
                {
                    at += length;
                    continue;
                }
                Some((length, _, terminal)) => (length, terminal),
                None if markers.contains(&text[at..].trim_end()) => break,
                None => (stray_length(&text[at..]), None),
            };
            lexemes.push(Lexeme { terminal, span: Span::new(at, at + length) });
            at += length;
        }
        if self.is_whole {
            let last = [newline.filter(|_| is_line_open(&lexemes)), end, Some(self.grammar.end())];
            let span = Span::empty(text.len());
            lexemes.extend(last.into_iter().flatten().map(|t| Lexeme { terminal: Some(t), span }));
        }
        lexemes
    }
}

/// The length of the word, or else the character, that starts `text`.
fn stray_length(text: &str) -> usize {
    let word = text.len() - text.trim_start_matches(is_wordy).len();
    word.max(text.chars().next().map_or(1, char::len_utf8))
}
