//! Thompson's NFA drawn in characters. Its pieces nest, so no two edges need to cross.
//!
//! ```text
//!       ╭───ε───╮
//!       ↓       │
//! (0)─ε→(1)─a→(2)─ε→((3))
//! ```
//!
//! A piece has its start and its end on one row. An edge that leaves that row goes down from the right end of a state, or
//! up if it leads back, and comes in at the left end of another.

use crate::lexer::textbook::{Construction, NfaId, Operator};
use crate::source::visible;

/// The widest that the label of an edge is drawn.
const LABEL: usize = 16;
const EPSILON: &str = "─ε→";
const ARROW: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    State(NfaId),
    /// The edge with this index.
    Edge(usize),
}

/// Some text on one row, or if `rows` is over 1 the same text on that many.
pub(crate) struct Mark {
    pub x: usize,
    pub y: usize,
    pub rows: usize,
    pub text: String,
    pub of: Part,
}

/// The room that a piece takes: between its two states, and above and below their row.
#[derive(Clone, Copy)]
struct Extent {
    between: usize,
    above: usize,
    below: usize,
}

pub(crate) struct Diagram {
    pub marks: Vec<Mark>,
    pub width: usize,
    pub height: usize,
}

fn name(built: &Construction, state: NfaId) -> String {
    if state == built.nfa.accepting() {
        format!("(({}))", state.index())
    } else {
        format!("({})", state.index())
    }
}

fn arrow(built: &Construction, edge: usize) -> String {
    format!("─{}→", visible::clipped(&built.label(&built.nfa.edges[edge]), LABEL))
}

/// The width of a piece with both its states.
fn width(built: &Construction, extents: &[Extent], piece: usize) -> usize {
    let states = &built.nfa.pieces[piece];
    name(built, states.start).len() + extents[piece].between + name(built, states.end).len()
}

fn extents(built: &Construction) -> Vec<Extent> {
    let mut all: Vec<Extent> = Vec::new();
    for piece in &built.nfa.pieces {
        all.push(match piece.operator {
            Operator::Edge => Extent {
                between: visible::width(&arrow(built, piece.edges.start)),
                above: 0,
                below: 0,
            },
            Operator::Concatenation(left, right) => Extent {
                between: all[left].between
                    + name(built, built.nfa.pieces[left].end).len()
                    + all[right].between,
                above: all[left].above.max(all[right].above),
                below: all[left].below.max(all[right].below),
            },
            Operator::Union(upper, lower) => Extent {
                between: 2 * ARROW + width(built, &all, upper).max(width(built, &all, lower)),
                above: all[upper].above,
                below: drop(&all, upper, lower) + all[lower].below,
            },
            Operator::Repetition { body, may_skip, repeats } => Extent {
                between: 2 * ARROW + width(built, &all, body),
                above: if repeats { arc(all[body].above) } else { all[body].above },
                below: if may_skip { arc(all[body].below) } else { all[body].below },
            },
        });
    }
    all
}

/// How far from the row of its states an edge runs, to pass `rows` and leave room for its arrowhead.
fn arc(rows: usize) -> usize {
    (rows + 1).max(2)
}

/// How far the second alternative is below the first.
fn drop(extents: &[Extent], upper: usize, lower: usize) -> usize {
    arc(extents[upper].below + extents[lower].above)
}

impl Diagram {
    pub fn new(built: &Construction) -> Self {
        let (extents, pieces) = (extents(built), &built.nfa.pieces);
        let whole = pieces.len() - 1;
        let Extent { above, below, .. } = extents[whole];
        let mut diagram = Self {
            marks: Vec::new(),
            width: width(built, &extents, whole),
            height: above + 1 + below,
        };
        // Each piece is placed by the one that it is a part of, which comes after it.
        let (mut origins, mut states) =
            (vec![(0, above); pieces.len()], vec![(0, 0); built.nfa.states().len()]);
        for (at, piece) in pieces.iter().enumerate().rev() {
            let (x, y) = origins[at];
            let inside = x + name(built, piece.start).len();
            let end = inside + extents[at].between;
            (states[piece.start], states[piece.end]) = ((x, y), (end, y));
            let (edge, after) =
                (piece.edges.start, |part| inside + ARROW + width(built, &extents, part));
            match piece.operator {
                Operator::Edge => diagram.put(edge, inside, y, arrow(built, edge)),
                Operator::Concatenation(left, right) => {
                    (origins[left], origins[right]) = ((x, y), (inside + extents[left].between, y))
                }
                Operator::Union(upper, lower) => {
                    let low = y + drop(&extents, upper, lower);
                    (origins[upper], origins[lower]) = ((inside + ARROW, y), (inside + ARROW, low));
                    diagram.put(edge, inside, y, EPSILON.into());
                    diagram.upright(edge + 1, inside - 1, y + 1..low);
                    diagram.put(edge + 1, inside - 1, low, format!("╰{EPSILON}"));
                    diagram.put(
                        edge + 2,
                        after(upper),
                        y,
                        format!("{}→", line(end - after(upper) - 1)),
                    );
                    diagram.put(
                        edge + 3,
                        after(lower),
                        low,
                        format!("{}╯", line(end - after(lower))),
                    );
                    diagram.upright(edge + 3, end, y + 2..low);
                    diagram.put(edge + 3, end, y + 1, "↑".into());
                }
                Operator::Repetition { body, may_skip, repeats } => {
                    let (first, last) = (inside + ARROW, after(body) - 1);
                    origins[body] = (first, y);
                    diagram.put(edge, inside, y, EPSILON.into());
                    diagram.put(edge + 1, last + 1, y, EPSILON.into());
                    if repeats {
                        let top = y - extents[at].above;
                        diagram.put(edge + 2, first, top, format!("╭{}╮", line(last - first - 1)));
                        diagram.upright(edge + 2, last, top + 1..y);
                        diagram.upright(edge + 2, first, top + 1..y - 1);
                        diagram.put(edge + 2, first, y - 1, "↓".into());
                    }
                    if may_skip {
                        let (edge, low) = (piece.edges.end - 1, y + extents[at].below);
                        diagram.put(edge, inside - 1, low, format!("╰{}╯", line(end - inside)));
                        diagram.upright(edge, inside - 1, y + 1..low);
                        diagram.upright(edge, end, y + 2..low);
                        diagram.put(edge, end, y + 1, "↑".into());
                    }
                }
            }
        }
        let marks = built.nfa.states().zip(states).map(|(state, (x, y))| Mark {
            x,
            y,
            rows: 1,
            text: name(built, state),
            of: Part::State(state),
        });
        // `eps` is too wide for a short edge, so there an edge with no label reads nothing.
        for mark in diagram.marks.iter_mut().filter(|_| built.epsilon != "ε") {
            if matches!(mark.of, Part::Edge(edge) if built.nfa.edges[edge].is_epsilon()) {
                mark.text = mark.text.replace('ε', "─");
            }
        }
        diagram.marks.extend(marks);
        diagram
    }

    fn put(&mut self, edge: usize, x: usize, y: usize, text: String) {
        self.marks.push(Mark { x, y, rows: 1, text, of: Part::Edge(edge) });
    }

    fn upright(&mut self, edge: usize, x: usize, rows: std::ops::Range<usize>) {
        self.marks.push(Mark {
            x,
            y: rows.start,
            rows: rows.len(),
            text: "│".into(),
            of: Part::Edge(edge),
        });
    }
}

/// A line of this width, with `ε` in its middle.
fn line(width: usize) -> String {
    format!("{}ε{}", "─".repeat(width / 2), "─".repeat((width - 1) / 2))
}
