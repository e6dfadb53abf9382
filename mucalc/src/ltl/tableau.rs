//! The automaton of a formula, built as letters turn up.
//!
//! A state is a set of obligations for the rest of the word (Gerth, Peled, Vardi and Wolper, PSTV 1995). Acceptance is
//! on transitions (Couvreur, FM 1999): each lists the `until`s that it puts off, and none may be put off for ever.

use std::collections::BTreeSet;
use std::rc::Rc;

use ccs_syntax::Interner;
use lts::{Budget, Limit};
use rustc_hash::FxHashMap;

use super::{Ltl, Operator};

/// The atoms that hold, as bits.
pub(super) type Letter = u64;

/// Some `until`s, as bits.
pub(super) type Untils = u64;

/// Some operators that must all hold.
type Obligations = BTreeSet<usize>;

/// A transition of the tableau.
#[derive(Clone, Copy, Debug)]
pub(super) struct Move {
    pub(super) next: usize,
    pub(super) put_off: Untils,
}

/// What one way of reading a letter leaves for the rest of the word.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Remainder {
    next: Obligations,
    put_off: Untils,
}

impl Remainder {
    fn asks_less_than(&self, other: &Remainder) -> bool {
        self != other && self.put_off & !other.put_off == 0 && self.next.is_subset(&other.next)
    }
}

/// One way of meeting some obligations at a letter, as far as it has been worked out.
#[derive(Clone, Default)]
struct Way {
    /// What is still to be met at this letter.
    now: Vec<usize>,
    met: Obligations,
    remainder: Remainder,
}

impl Way {
    /// A copy that has some more to meet.
    fn meeting(&self, operators: &[usize]) -> Way {
        let mut way = self.clone();
        way.now.extend(operators);
        way
    }
}

pub(super) struct Tableau<'a> {
    ltl: &'a Ltl,
    /// The first is the initial state.
    states: Interner<Obligations>,
    moves: FxHashMap<(usize, Letter), Rc<[Move]>>,
}

impl<'a> Tableau<'a> {
    /// The tableau that accepts the violations of a formula.
    pub(super) fn new(ltl: &'a Ltl) -> Self {
        Tableau { ltl, states: [BTreeSet::from([ltl.violation])].into_iter().collect(), moves: FxHashMap::default() }
    }

    /// Whether a state accepts whatever follows.
    pub(super) fn is_met(&self, state: usize) -> bool {
        self.states[state].is_empty()
    }

    /// Whether a state accepts one letter for ever. All suffixes of such a word are equal, so time plays no part.
    pub(super) fn accepts_only(&self, state: usize, letter: Letter) -> bool {
        let mut truth: Vec<bool> = Vec::new();
        for operator in &self.ltl.operators {
            truth.push(match *operator {
                Operator::Constant(truth) => truth,
                Operator::Holds(atom) => has(letter, atom),
                Operator::Fails(atom) => !has(letter, atom),
                Operator::And(left, right) => truth[left] && truth[right],
                Operator::Or(left, right) => truth[left] || truth[right],
                Operator::Next(part) | Operator::Until(_, part) | Operator::Release(_, part) => truth[part],
            });
        }
        self.states[state].iter().all(|&obligation| truth[obligation])
    }

    pub(super) fn moves(&mut self, state: usize, letter: Letter, budget: &Budget) -> Result<Rc<[Move]>, Limit> {
        if let Some(known) = self.moves.get(&(state, letter)) {
            return Ok(known.clone());
        }
        let mut ways = vec![Way { now: self.states[state].iter().copied().collect(), ..Way::default() }];
        let mut found = BTreeSet::new();
        while let Some(way) = ways.pop() {
            budget.poll()?;
            if let Some(remainder) = self.follow(way, letter, &mut ways) {
                found.insert(remainder);
            }
        }
        // A move that asks for more than another, and puts off more, adds nothing.
        let mut moves = Vec::new();
        for own in &found {
            budget.poll()?;
            if !found.iter().any(|other| other.asks_less_than(own)) {
                let (next, _) = self.states.insert_full(own.next.clone());
                moves.push(Move { next, put_off: own.put_off });
            }
        }
        Ok(self.moves.entry((state, letter)).or_insert(moves.into()).clone())
    }

    /// Works a way out to its end, and adds the other side of each choice to `others`. `None` if the letter
    /// contradicts it.
    fn follow(&self, mut way: Way, letter: Letter, others: &mut Vec<Way>) -> Option<Remainder> {
        while let Some(node) = way.now.pop() {
            if !way.met.insert(node) {
                continue;
            }
            match self.ltl.operators[node] {
                Operator::Constant(true) => {}
                Operator::Holds(atom) if has(letter, atom) => {}
                Operator::Fails(atom) if !has(letter, atom) => {}
                Operator::Constant(false) | Operator::Holds(_) | Operator::Fails(_) => return None,
                Operator::And(left, right) => way.now.extend([left, right]),
                Operator::Or(left, right) => {
                    others.push(way.meeting(&[right]));
                    way.now.push(left);
                }
                Operator::Next(part) => {
                    way.remainder.next.insert(part);
                }
                // `l U r` is `r || l && X (l U r)`.
                Operator::Until(left, right) => {
                    others.push(way.meeting(&[right]));
                    way.now.push(left);
                    way.remainder.next.insert(node);
                    way.remainder.put_off |= 1 << self.ltl.untils(node);
                }
                // `l R r` is `r && l || r && X (l R r)`.
                Operator::Release(left, right) => {
                    others.push(way.meeting(&[right, left]));
                    way.now.push(right);
                    way.remainder.next.insert(node);
                }
            }
        }
        Some(way.remainder)
    }
}

fn has(letter: Letter, atom: usize) -> bool {
    letter >> atom & 1 == 1
}

#[cfg(test)]
mod tests {
    use lts::Budget;

    use super::{Letter, Tableau};
    use crate::testing::ltl;

    const A: Letter = 1;

    #[test]
    fn an_until_is_put_off_only_while_it_cannot_be_met() {
        // The violation is `F a`.
        let ltl = ltl("G !a");
        let mut tableau = Tableau::new(&ltl);
        let [waiting] = tableau.moves(0, 0, &Budget::unlimited()).unwrap()[..] else { panic!("one move") };
        assert!(waiting.next == 0 && waiting.put_off != 0);
        let [met] = tableau.moves(0, A, &Budget::unlimited()).unwrap()[..] else { panic!("one move") };
        assert!(tableau.is_met(met.next) && met.put_off == 0);
    }

    #[test]
    fn a_letter_that_contradicts_the_obligations_has_no_move() {
        // The violation is `G !a`.
        let ltl = ltl("F a");
        let mut tableau = Tableau::new(&ltl);
        assert!(tableau.moves(0, A, &Budget::unlimited()).unwrap().is_empty());
        assert!(tableau.accepts_only(0, 0) && !tableau.accepts_only(0, A));
    }
}
