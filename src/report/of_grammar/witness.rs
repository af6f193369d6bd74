//! The two trees of an ambiguous sentence side by side, cut down to where they differ.

use std::ops::Range;

use crate::diagnosis::Witness;
use crate::grammar::{ProductionId, Symbol, TerminalId};
use crate::machine::Language;
use crate::source::visible;

/// The most lines of a tree that are drawn.
const LINES: usize = 40;

/// A node, among those of its tree in preorder.
struct Node {
    symbol: Symbol,
    production: Option<ProductionId>,
    depth: usize,
    tokens: Range<usize>,
    /// How many nodes the subtree of this node has.
    size: usize,
}

fn tree(language: &Language, derivation: &[ProductionId]) -> Vec<Node> {
    let (grammar, mut derivation) = (&language.grammar, derivation.iter().copied());
    let (mut nodes, mut pending, mut at) =
        (Vec::new(), vec![(Symbol::Nonterminal(grammar.start), 0)], 0);
    while let Some((symbol, depth)) = pending.pop() {
        let production = symbol.nonterminal().and_then(|_| derivation.next());
        let length =
            usize::from(symbol.terminal().is_some_and(|terminal| terminal != grammar.end()));
        nodes.push(Node { symbol, production, depth, tokens: at..at + length, size: 1 });
        at += length;
        pending.extend(
            production
                .iter()
                .flat_map(|&p| grammar.rhs(p).iter().rev())
                .map(|&child| (child, depth + 1)),
        );
    }
    for at in 0..nodes.len() {
        let inner =
            nodes[at + 1..].iter().take_while(|inner| inner.depth > nodes[at].depth).count();
        (nodes[at].size, nodes[at].tokens.end) = (1 + inner, nodes[at + inner].tokens.end);
    }
    nodes
}

fn subtree(nodes: &[Node]) -> &[Node] {
    &nodes[..nodes[0].size]
}

fn children(tree: &[Node]) -> impl Iterator<Item = &[Node]> {
    let first = Some(1).filter(|&at| at < tree.len());
    let starts =
        std::iter::successors(first, |&at| Some(at + tree[at].size).filter(|&at| at < tree.len()));
    starts.map(|at| subtree(&tree[at..]))
}

fn are_same(one: &[Node], other: &[Node]) -> bool {
    let facts = |node: &Node| (node.symbol, node.production, node.tokens.start);
    one.iter().map(facts).eq(other.iter().map(facts))
}

/// A part that `other` has too is one line.
fn lines(language: &Language, tokens: &[TerminalId], tree: &[Node], other: &[Node]) -> Vec<String> {
    let (words, mut lines) = (&language.words, Vec::new());
    let mut pending = vec![(tree, String::new(), String::new())];
    while let Some((tree, branch, margin)) = pending.pop().filter(|_| lines.len() < LINES) {
        let (node, name) = (&tree[0], words.symbol(tree[0].symbol));
        let is_shared =
            !branch.is_empty() && (0..other.len()).any(|at| are_same(tree, subtree(&other[at..])));
        lines.push(match (node.production, &tokens[node.tokens.clone()]) {
            (None, _) => format!("{branch}{name}"),
            (_, []) if is_shared || node.size == 1 => format!("{branch}{name} ⇒ {}", words.epsilon),
            (_, covered) if is_shared => format!(
                "{branch}{name} ⇒ {}",
                visible::clipped(&words.terminals(covered.iter().copied()), 24)
            ),
            (Some(production), _) => {
                let all: Vec<_> = children(tree).collect();
                pending.extend(all.iter().enumerate().rev().map(|(at, &child)| {
                    match at + 1 == all.len() {
                        true => (child, format!("{margin}└─ "), format!("{margin}   ")),
                        false => (child, format!("{margin}├─ "), format!("{margin}│  ")),
                    }
                }));
                format!("{branch}{name} ({})", production.number())
            }
        });
    }
    lines.extend((lines.len() == LINES).then(|| "…".into()));
    lines
}

pub(crate) fn side_by_side(
    language: &Language,
    witness: &Witness,
    headings: Option<[String; 2]>,
) -> Vec<String> {
    let whole = witness.derivations.each_ref().map(|derivation| tree(language, derivation));
    let [mut one, mut other] = whole.each_ref().map(|nodes| &nodes[..]);
    while one[0].production == other[0].production {
        let differing: Vec<_> =
            children(one).zip(children(other)).filter(|pair| !are_same(pair.0, pair.1)).collect();
        let [only] = differing[..] else { break };
        (one, other) = only;
    }
    let [mut left, mut right] = [(one, other), (other, one)]
        .map(|(tree, other)| lines(language, &witness.tokens, tree, other));
    if let Some([first, second]) = headings {
        left.insert(0, first);
        right.insert(0, second);
    }
    let width = left.iter().map(|line| visible::width(line)).max().unwrap_or(0) + 6;
    let row = |at: usize| {
        let [left, right] = [&left, &right].map(|lines| lines.get(at).map_or("", String::as_str));
        format!("{}{right}", visible::padded(left, width)).trim_end().into()
    };
    (0..left.len().max(right.len())).map(row).collect()
}
