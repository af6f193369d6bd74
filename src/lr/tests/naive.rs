//! The four tables as the textbook defines them, with sets of letters and no care for speed.
//! LALR is made by merging the LR(1) states that have the same core.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::Parser;
use crate::testing::Toy;

/// The actions for each symbol, such as `s3`, `r2` and `acc`. A goto is written as a shift.
pub(super) type Row = BTreeMap<char, BTreeSet<String>>;

/// A production's number, a dot and a lookahead. Production 0 is `S' → A`.
type Item = (usize, usize, char);

struct Naive {
    productions: Vec<(char, Vec<char>)>,
}

impl Naive {
    /// FIRST of `symbols`, which end in a terminal. It tries each rule's productions in turn.
    fn first(&self, symbols: &[char]) -> BTreeSet<char> {
        // The empty string is written as a space.
        let mut sets = BTreeMap::<char, BTreeSet<char>>::new();
        let of = |sets: &BTreeMap<char, BTreeSet<char>>, symbols: &[char]| {
            symbols.iter().fold(BTreeSet::from([' ']), |mut set, symbol| {
                match set.remove(&' ') {
                    true if symbol.is_uppercase() => {
                        set.extend(sets.get(symbol).into_iter().flatten())
                    }
                    true => _ = set.insert(*symbol),
                    false => {}
                }
                set
            })
        };
        loop {
            let before = sets.clone();
            for (lhs, rhs) in &self.productions {
                sets.entry(*lhs).or_default().extend(of(&before, rhs));
            }
            if sets == before {
                return of(&sets, symbols);
            }
        }
    }

    fn next(&self, &(production, dot, _): &Item) -> Option<char> {
        self.productions[production].1.get(dot).copied()
    }

    /// Without `lookaheads`, every item has `$`.
    fn closure(&self, mut items: Vec<Item>, lookaheads: bool) -> Vec<Item> {
        let mut done = 0;
        while let Some(&item @ (production, dot, lookahead)) = items.get(done) {
            done += 1;
            let Some(rule) = self.next(&item).filter(char::is_ascii_uppercase) else { continue };
            let rest = [&self.productions[production].1[dot + 1..], &[lookahead]].concat();
            let follow = if lookaheads { self.first(&rest) } else { BTreeSet::from(['$']) };
            for called in (0..self.productions.len()).filter(|&p| self.productions[p].0 == rule) {
                for new in follow.iter().map(|&terminal| (called, 0, terminal)) {
                    items.extend(Some(new).filter(|new| !items.contains(new)));
                }
            }
        }
        items
    }

    /// The item sets in the order in which they are found, each with its transitions.
    fn collection(&self, lookaheads: bool) -> Vec<(Vec<Item>, BTreeMap<char, usize>)> {
        let mut states = vec![(self.closure(vec![(0, 0, '$')], lookaheads), BTreeMap::new())];
        let mut done = 0;
        while let Some((items, _)) = states.get(done).cloned() {
            for symbol in items.iter().filter_map(|item| self.next(item)) {
                let moved = items.iter().filter(|item| self.next(item) == Some(symbol));
                let target = self.closure(moved.map(|i| (i.0, i.1 + 1, i.2)).collect(), lookaheads);
                let is_same = |known: &(Vec<Item>, _)| {
                    BTreeSet::from_iter(&known.0) == BTreeSet::from_iter(&target)
                };
                let number = states.iter().position(is_same).unwrap_or(states.len());
                states.extend((number == states.len()).then(|| (target, BTreeMap::new())));
                states[done].1.insert(symbol, number);
            }
            done += 1;
        }
        states
    }

    fn follow(&self, rule: char, asked: &mut BTreeSet<char>) -> BTreeSet<char> {
        let mut set = BTreeSet::from_iter((rule == 'S').then_some('$'));
        asked.insert(rule);
        for (lhs, rhs) in &self.productions {
            for at in (0..rhs.len()).filter(|&at| rhs[at] == rule) {
                set.extend(self.first(&rhs[at + 1..]));
                if set.remove(&' ') && !asked.contains(lhs) {
                    set.extend(self.follow(*lhs, asked));
                }
            }
        }
        set
    }
}

/// Every rule of `toy` has to derive something, and has to be reachable.
pub(super) fn table(toy: &Toy, parser: Parser) -> Vec<Row> {
    let written = ('A'..)
        .zip(&toy.0)
        .flat_map(|(lhs, sides)| sides.iter().map(move |rhs| (lhs, rhs.chars().collect())));
    let naive = Naive { productions: [('S', vec!['A'])].into_iter().chain(written).collect() };
    let core = |items: &[Item]| BTreeSet::from_iter(items.iter().map(|item| (item.0, item.1)));
    let (split, letters) = (naive.collection(true), toy.0.concat().concat() + "$");
    let row = |(items, transitions): (Vec<Item>, BTreeMap<char, usize>)| {
        let mut row: Row =
            transitions.iter().map(|(&on, to)| (on, [format!("s{to}")].into())).collect();
        for &(production, dot, own) in items.iter().filter(|item| naive.next(item).is_none()) {
            let merged = split.iter().filter(|state| core(&state.0) == core(&items));
            let merged =
                merged.flat_map(|state| &state.0).filter(|i| (i.0, i.1) == (production, dot));
            let lookaheads: BTreeSet<char> = match parser {
                _ if production == 0 => ['$'].into(),
                Parser::Slr => naive.follow(naive.productions[production].0, &mut BTreeSet::new()),
                Parser::Lalr => merged.map(|item| item.2).collect(),
                Parser::Lr1 => [own].into(),
                _ => letters.chars().filter(|letter| !letter.is_uppercase()).collect(),
            };
            let action = if production == 0 { "acc".into() } else { format!("r{production}") };
            lookaheads
                .into_iter()
                .for_each(|on| _ = row.entry(on).or_default().insert(action.clone()));
        }
        row
    };
    naive.collection(parser == Parser::Lr1).into_iter().map(row).collect()
}
