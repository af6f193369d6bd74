//! The rules as railroad diagrams, in one SVG. Helper rules are drawn as the EBNF that they stand for.

use std::io::{self, Write};

use railroad::{
    Choice, Comment, Diagram, Empty, Node, NonTerminal, Repeat, Sequence, SimpleEnd, SimpleStart,
    Stack, Terminal, VerticalGrid,
};

use crate::grammar::{NonterminalId, Symbol};
use crate::limits;
use crate::machine::Language;
use crate::source::visible;

/// A longer row is broken, in pixels.
const ROW: i64 = 800;
/// Counted repetitions can unfold without bound, so past this many boxes in a rule, a helper is one box.
const BOXES: usize = 2_000;

const STYLE: &str = "
svg.railroad rect.railroad_canvas { fill: #fff; stroke-width: 0; }
svg.railroad path { stroke: #444; stroke-width: 1.5px; fill: none; }
svg.railroad text { font: 14px monospace; text-anchor: middle; fill: #111; }
svg.railroad text.comment { font: bold 12px monospace; }
svg.railroad rect { stroke: #444; stroke-width: 1.5px; fill: #e3f4ee; }
svg.railroad .nonterminal rect { fill: #e4eefb; }
";

type Piece = Box<dyn Node>;

struct Drawing<'a> {
    language: &'a Language,
    boxes: usize,
}

pub(crate) fn write_svg(language: &Language, out: &mut dyn Write) -> io::Result<()> {
    let Language { grammar, words, .. } = language;
    let diagram = |rule| -> [Piece; 2] {
        let body = Drawing { language, boxes: 0 }.choice(&sides(language, rule), 0);
        [
            Box::new(Comment::new(text(words.rule(rule)))),
            Box::new(Sequence::<Piece>::new(vec![
                Box::new(SimpleStart),
                body,
                Box::new(SimpleEnd),
            ])),
        ]
    };
    let written = grammar.nonterminal_ids().filter(|&rule| !grammar.nonterminals[rule].helper);
    let mut diagram = Diagram::new(VerticalGrid::new(written.flat_map(diagram).collect()));
    diagram.add_css(STYLE);
    // A browser stretches a picture that has no size to the window.
    for (name, size) in [("width", diagram.width()), ("height", diagram.height())] {
        diagram.attr(name.into()).or_insert(size.to_string());
    }
    writeln!(out, "{diagram}")
}

/// XML can't hold the last two characters of the first plane at all.
fn text(label: &str) -> String {
    visible::clipped(label, 60).replace(['\u{FFFE}', '\u{FFFF}'], "\u{FFFD}")
}

fn sides(language: &Language, rule: NonterminalId) -> Vec<&[Symbol]> {
    language.grammar.nonterminals[rule]
        .productions
        .iter()
        .map(|&production| language.grammar.rhs(production))
        .collect()
}

impl Drawing<'_> {
    /// The way round an empty side goes on top.
    fn choice(&mut self, sides: &[&[Symbol]], depth: usize) -> Piece {
        let mut sides = sides.to_vec();
        sides.sort_by_key(|side| !side.is_empty());
        let mut pieces: Vec<Piece> = sides.iter().map(|side| self.sequence(side, depth)).collect();
        if pieces.len() == 1 { pieces.remove(0) } else { Box::new(Choice::new(pieces)) }
    }

    /// What `symbol` repeats, if it is a helper for that.
    fn repeated(&self, symbol: Symbol) -> Option<Vec<Vec<Symbol>>> {
        let rule =
            symbol.nonterminal().filter(|&rule| self.language.grammar.nonterminals[rule].helper)?;
        let bodies =
            sides(self.language, rule).into_iter().filter_map(|side| side.strip_suffix(&[symbol]));
        Some(bodies.map(Vec::from).collect::<Vec<_>>())
            .filter(|alternatives| !alternatives.is_empty())
    }

    fn sequence(&mut self, mut symbols: &[Symbol], depth: usize) -> Piece {
        let mut pieces: Vec<Piece> = Vec::new();
        while let Some((&last, before)) = symbols.split_last() {
            (symbols, self.boxes) = (before, self.boxes + 1);
            let unfolds = depth < 2 * limits::EBNF_NESTING && self.boxes < BOXES;
            let Some(bodies) = self.repeated(last).filter(|_| unfolds) else {
                pieces.push(self.symbol(last, depth, unfolds));
                continue;
            };
            // `x (, x)*` is one loop, with the comma on its way back; so is `x+`.
            let shared = match &bodies[..] {
                [body] => {
                    body.iter().rev().zip(before.iter().rev()).take_while(|(a, b)| a == b).count()
                }
                _ => 0,
            };
            let (back, forth) = bodies[0].split_at(bodies[0].len() - shared);
            if shared > 0 && back.len() <= 1 {
                symbols = &before[..before.len() - shared];
                pieces.push(Box::new(Repeat::new(
                    self.sequence(forth, depth + 1),
                    self.sequence(back, depth + 1),
                )));
            } else {
                let once =
                    self.choice(&bodies.iter().map(Vec::as_slice).collect::<Vec<_>>(), depth + 1);
                pieces.push(Box::new(Choice::<Piece>::new(vec![
                    Box::new(Empty),
                    Box::new(Repeat::new(once, Empty)),
                ])));
            }
        }
        let (mut rows, mut width): (Vec<Vec<Piece>>, _) = (vec![Vec::new()], 0);
        for piece in pieces.into_iter().rev() {
            let breadth = if depth == 0 { piece.compute_geometry().width } else { 0 };
            if width > 0 && width + breadth > ROW {
                rows.push(Vec::new());
                width = 0;
            }
            width += breadth;
            rows.last_mut().into_iter().zip([piece]).for_each(|(row, piece)| row.push(piece));
        }
        let mut rows: Vec<_> = rows.into_iter().map(Sequence::new).collect();
        if rows.len() == 1 { Box::new(rows.remove(0)) } else { Box::new(Stack::new(rows)) }
    }

    fn symbol(&mut self, symbol: Symbol, depth: usize, unfolds: bool) -> Piece {
        let Language { grammar, words, lexer, .. } = self.language;
        let rule = match symbol {
            Symbol::Terminal(terminal) => {
                let spelled =
                    lexer.fixed_text(terminal).filter(|text| !text.contains(char::is_whitespace));
                return Box::new(Terminal::new(text(spelled.unwrap_or(words.terminal(terminal)))));
            }
            Symbol::Nonterminal(rule) => &grammar.nonterminals[rule],
        };
        // The parts of a range were not written: each has the place of the whole.
        let is_range = rule.productions.iter().all(|&production| {
            grammar.productions[production].span == rule.span
                && matches!(grammar.rhs(production), [Symbol::Terminal(_)])
        });
        match symbol.nonterminal().filter(|_| rule.helper) {
            Some(_) if is_range => Box::new(Terminal::new(text(grammar.source.slice(rule.span)))),
            Some(helper) if unfolds => self.choice(&sides(self.language, helper), depth + 1),
            _ => Box::new(NonTerminal::new(text(words.symbol(symbol)))),
        }
    }
}
