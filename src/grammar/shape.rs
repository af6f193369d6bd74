//! The shapes of right sides that both `fix` and the parser generator look for: operators, and
//! alternatives that start alike.

use rustc_hash::FxHashMap;

use super::{NonterminalId, Symbol};

/// Where the operator stands in a production that starts or ends with its own rule.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fixity {
    /// `E → E + E`
    Infix,
    /// `E → - E`
    Prefix,
    /// `E → E !`
    Postfix,
}

impl Fixity {
    /// The fixity of `rule → rhs`, and its operator: the symbols between the operands at its ends.
    /// `None` for an operand such as `E → ( E )`, and for `E → E`.
    pub fn of(rule: NonterminalId, rhs: &[Symbol]) -> Option<(Self, &[Symbol])> {
        let itself = Symbol::Nonterminal(rule);
        match rhs {
            [] | [_] => None,
            [first, operator @ .., last] if [*first, *last] == [itself; 2] => {
                Some((Self::Infix, operator))
            }
            [operator @ .., last] if *last == itself => Some((Self::Prefix, operator)),
            [first, operator @ ..] if *first == itself => Some((Self::Postfix, operator)),
            _ => None,
        }
    }

    pub fn has_left_operand(self) -> bool {
        self != Self::Prefix
    }

    pub fn has_right_operand(self) -> bool {
        self != Self::Postfix
    }
}

/// Sorts `alternatives` into groups with the same `first` symbol, in the order of their first members.
/// An alternative with no symbol is a group of its own.
pub(crate) fn grouped_by_first<T>(
    alternatives: impl IntoIterator<Item = T>,
    first: impl Fn(&T) -> Option<Symbol>,
) -> Vec<Vec<T>> {
    let (mut groups, mut group_of) = (Vec::<Vec<T>>::new(), FxHashMap::default());
    for alternative in alternatives {
        let next = groups.len();
        let index =
            first(&alternative).map_or(next, |symbol| *group_of.entry(symbol).or_insert(next));
        match groups.get_mut(index) {
            Some(group) => group.push(alternative),
            None => groups.push(vec![alternative]),
        }
    }
    groups
}

/// The length of the longest prefix whose symbols are the same in all of `group`.
pub(crate) fn common_prefix<T, S: PartialEq>(
    group: &[impl AsRef<[T]>],
    symbol: impl Fn(&T) -> S,
) -> usize {
    let shared_with_first = |other: &[T]| {
        other.iter().zip(group[0].as_ref()).take_while(|(a, b)| symbol(a) == symbol(b)).count()
    };
    group.iter().map(|other| shared_with_first(other.as_ref())).min().unwrap_or(0)
}
