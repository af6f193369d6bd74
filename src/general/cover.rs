//! The cover: the user's grammar, restated for the bottom-up parser. Each tree of the cover stands for
//! exactly one tree of the user's grammar, so a parse can be told in the user's own productions.
//!
//! A grammar goes in, and shapes come out. A shape is a production of the cover, over letters, which are
//! its symbols. Two things differ from the user's grammar. Productions that derive nothing are left out, so
//! that every stack can be completed. And a right-recursive list is turned round, because an LR parser
//! would otherwise reduce all the items so far at each place where the list might end.
//!
//! For example, `R → a R | b` gets a new letter `R⁺` for the items so far. Its shapes are `R⁺ → a` and `R →
//! b`, which are whole productions, and `R⁺ → R⁺ a` and `R → R⁺ b`, in which those productions come after
//! the list so far. `a a b` is then reduced from the left, on a stack that stays two deep.

use crate::analysis::shortest::Shortest;
use crate::analysis::{Sets, TerminalSet, recursion};
use crate::grammar::{
    Grammar, Grouping, NonterminalId, Notation, Precedence, ProductionId, Symbol, TerminalId,
};

/// A terminal, a nonterminal or the `R⁺` of a list, numbered in that order.
pub(super) type Letter = u32;
/// An index into [`Cover::shapes`].
pub(super) type ShapeId = u32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Whole(ProductionId),
    /// The production's first letter is the list so far, and this production of the user's comes after it.
    After(ProductionId),
    /// The production's one letter is what was asked for: the start symbol, or an entry of a top-down
    /// stack.
    Goal,
}

#[derive(Debug)]
pub(super) struct Shape {
    pub lhs: Letter,
    pub rhs: Vec<Letter>,
    pub role: Role,
    /// The letter that the parser takes a goto on after reducing the shape: its left side, or one of
    /// `Cover::operands`.
    pub column: Letter,
    /// In ANTLR's grammars: the level of the production, if it starts with its own rule.
    pub level: Option<u16>,
    /// In ANTLR's grammars: if the production ends with its own rule, the least level that an operator
    /// in that last operand may have.
    pub floor: Option<u16>,
}

impl Shape {
    fn new(lhs: Letter, rhs: Vec<Letter>, role: Role) -> Self {
        Self { lhs, rhs, role, column: lhs, level: None, floor: None }
    }

    pub fn production(&self) -> Option<ProductionId> {
        match self.role {
            Role::Whole(production) | Role::After(production) => Some(production),
            Role::Goal => None,
        }
    }
}

/// What is known of one of the user's productions.
#[derive(Debug)]
pub(super) struct Facts {
    pub rule: NonterminalId,
    /// The production's first symbol leads back to its rule.
    pub is_leftward: bool,
    /// The production starts with its own rule.
    pub is_loop: bool,
    /// Some production of the same rule starts with that rule.
    pub is_in_loop: bool,
    pub ends_with_rule: bool,
    /// Orders a rule's productions as they are written, but each before those that it is a start of.
    pub rank: (ProductionId, usize),
    pub precedence: Option<Precedence>,
}

#[derive(Debug)]
pub(super) struct Cover {
    pub terminals: usize,
    rules: usize,
    pub start: NonterminalId,
    /// The start symbol's goal, then a goal for each symbol, then the productions.
    pub shapes: Vec<Shape>,
    /// For each letter: the shapes that it is the left side of, and those that it starts.
    pub defining: Vec<Vec<ShapeId>>,
    pub starting: Vec<Vec<ShapeId>>,
    /// For each letter: the terminals that can follow it.
    pub follow: Vec<TerminalSet>,
    pub shortest: Vec<usize>,
    /// The facts about each of the user's productions.
    pub facts: Vec<Facts>,
    /// The precedence of each terminal.
    pub precedence: Vec<Option<Precedence>>,
    /// For each nonterminal: the terminals `t` for which it has a production `A → A t …`.
    pub operators: Vec<TerminalSet>,
    /// Further letters, numbered after the others. Each is a rule that was reduced by a production with this
    /// floor. An operator that could have gone inside the last operand may not come after it.
    pub operands: Vec<(Letter, u16)>,
}

impl Cover {
    pub const ROOT: ShapeId = 0;

    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let (terminals, rules) = (grammar.terminals.len(), grammar.nonterminals.len());
        let shortest = Shortest::new(grammar);
        let lengths =
            grammar.nonterminal_ids().map(|rule| shortest.length(&[Symbol::Nonterminal(rule)]));
        let mut cover = Self {
            terminals,
            rules,
            start: grammar.start,
            shapes: Vec::new(),
            defining: Vec::new(),
            starting: Vec::new(),
            follow: [vec![TerminalSet::default(); terminals], sets.follow.clone()].concat(),
            shortest: vec![1; terminals]
                .into_iter()
                .chain(lengths.map(|n| n.unwrap_or(0)))
                .collect(),
            facts: facts(grammar, sets),
            precedence: grammar.terminals.iter().map(|terminal| terminal.precedence).collect(),
            operators: vec![TerminalSet::default(); rules],
            operands: Vec::new(),
        };
        let goals = [cover.letter(Symbol::Nonterminal(grammar.start))].into_iter();
        for letter in goals.chain(0..(terminals + rules) as Letter) {
            cover.shapes.push(Shape::new(letter, vec![letter], Role::Goal));
        }
        for rule in grammar.nonterminal_ids() {
            let mut productions = grammar.nonterminals[rule].productions.clone();
            productions.retain(|&production| shortest.length(grammar.rhs(production)).is_some());
            cover.add_rule(grammar, sets, rule, &productions);
        }
        if grammar.notation == Notation::Antlr {
            cover.rank_productions();
        }
        cover.defining = vec![Vec::new(); cover.follow.len()];
        cover.starting = cover.defining.clone();
        for (id, shape) in (0..).zip(&cover.shapes).filter(|(_, shape)| shape.role != Role::Goal) {
            cover.defining[shape.lhs as usize].push(id);
            shape
                .rhs
                .first()
                .into_iter()
                .for_each(|&first| cover.starting[first as usize].push(id));
        }
        cover
    }

    fn add_rule(
        &mut self,
        grammar: &Grammar,
        sets: &Sets,
        rule: NonterminalId,
        productions: &[ProductionId],
    ) {
        let (itself, lhs) = (Symbol::Nonterminal(rule), self.letter(Symbol::Nonterminal(rule)));
        let item = |&production: &ProductionId| grammar.rhs(production).strip_suffix(&[itself]);
        let is_plain = |production: &ProductionId| {
            let body = item(production).unwrap_or(grammar.rhs(*production));
            let is_sound = item(production).is_none() || !sets.vanishes(body);
            let facts = &self.facts[*production];
            is_sound && !body.contains(&itself) && !facts.is_leftward && facts.precedence.is_none()
        };
        let is_list =
            productions.iter().any(|p| item(p).is_some()) && productions.iter().all(is_plain);
        let list = self.follow.len() as Letter;
        if is_list {
            let mut follow = sets.first[rule].clone();
            if sets.nullable[rule] {
                follow.union_with(&sets.follow[rule]);
            }
            self.follow.push(follow);
            self.shortest.push(0);
        }
        for &production in productions {
            let (lhs, body) = match item(&production).filter(|_| is_list) {
                Some(item) => (list, item),
                None => (lhs, grammar.rhs(production)),
            };
            if let [first, Symbol::Terminal(operator), ..] = *body
                && first == itself
            {
                self.operators[rule].insert(operator);
            }
            let rhs: Vec<Letter> = body.iter().map(|&symbol| self.letter(symbol)).collect();
            if is_list {
                let rhs = [&[list], &rhs[..]].concat();
                self.shapes.push(Shape::new(lhs, rhs, Role::After(production)));
            }
            self.shapes.push(Shape::new(lhs, rhs, Role::Whole(production)));
        }
    }

    /// Gives each shape its level and its floor. In ANTLR, precedence is between productions, whatever
    /// tokens they start with.
    fn rank_productions(&mut self) {
        for shape in &mut self.shapes {
            let Some(precedence) = shape.production().and_then(|p| self.facts[p].precedence) else {
                continue;
            };
            let is_binary = shape.rhs.first() == Some(&shape.lhs);
            shape.level = is_binary.then_some(precedence.level);
            if shape.rhs.last() == Some(&shape.lhs) {
                let floor = precedence.level
                    + u16::from(is_binary && precedence.grouping != Grouping::Right);
                (shape.floor, shape.column) =
                    (Some(floor), (self.follow.len() + self.operands.len()) as Letter);
                self.operands.push((shape.lhs, floor));
            }
        }
    }

    pub fn letter(&self, symbol: Symbol) -> Letter {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index() as Letter,
            Symbol::Nonterminal(rule) => (self.terminals + rule.index()) as Letter,
        }
    }

    pub fn end(&self) -> TerminalId {
        TerminalId::new(self.terminals - 1)
    }

    pub fn is_list(&self, letter: Letter) -> bool {
        letter as usize >= self.terminals + self.rules
    }

    pub fn shape(&self, id: ShapeId) -> &Shape {
        &self.shapes[id as usize]
    }

    /// The length of the shortest string that `letters` derive.
    pub fn length(&self, letters: &[Letter]) -> usize {
        letters.iter().fold(0, |sum, &letter| sum.saturating_add(self.shortest[letter as usize]))
    }
}

fn facts(grammar: &Grammar, sets: &Sets) -> Vec<Facts> {
    let mut group = vec![None; grammar.nonterminals.len()];
    for members in recursion::left_recursive_groups(grammar, sets) {
        members.iter().for_each(|&member| group[member] = Some(members[0]));
    }
    let mut has_loop = vec![false; grammar.nonterminals.len()];
    for production in &grammar.productions {
        has_loop[production.lhs] |=
            production.rhs.first() == Some(&Symbol::Nonterminal(production.lhs));
    }
    let mut first_to_start = rustc_hash::FxHashMap::default();
    let facts = |production: ProductionId| {
        let (rule, rhs) = (grammar.lhs(production), grammar.rhs(production));
        for length in 1..=rhs.len().min(16) {
            first_to_start.entry((rule, &rhs[..length])).or_insert(production);
        }
        let corner = rhs.first().and_then(|first| first.nonterminal());
        Facts {
            rule,
            is_loop: corner == Some(rule),
            is_in_loop: has_loop[rule],
            ends_with_rule: rhs.last() == Some(&Symbol::Nonterminal(rule)),
            is_leftward: group[rule].is_some() && corner.is_some_and(|c| group[c] == group[rule]),
            rank: (*first_to_start.get(&(rule, rhs)).unwrap_or(&production), rhs.len()),
            precedence: grammar.productions[production].precedence,
        }
    };
    grammar.production_ids().map(facts).collect()
}
