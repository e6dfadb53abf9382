//! The automaton of a formula, built as letters turn up.
//!
//! A state is a set of obligations for the rest of the word (Gerth, Peled, Vardi and Wolper, PSTV 1995). Acceptance is on
//! transitions (Couvreur, FM 1999): each lists the `until`s that it puts off, and none may be put off for ever.

use std::collections::BTreeSet;
use std::rc::Rc;

use ccs_syntax::Interner;
use lts::{Budget, Limit};
use rustc_hash::FxHashMap;

use super::{Ltl, Operator};

/// The atoms that hold, as bits.
pub(super) type Letter = u64;
/// The next state, and the `until`s put off, as bits.
type Moves = Rc<[(usize, u64)]>;

pub(super) struct Tableau<'a> {
    ltl: &'a Ltl,
    /// The first is the initial state.
    states: Interner<BTreeSet<usize>>,
    moves: FxHashMap<(usize, Letter), Moves>,
}

impl<'a> Tableau<'a> {
    pub(super) fn new(ltl: &'a Ltl) -> Self {
        Tableau { ltl, states: [BTreeSet::from([ltl.violation])].into_iter().collect(), moves: FxHashMap::default() }
    }

    /// Whether a state accepts whatever follows.
    pub(super) fn is_met(&self, state: usize) -> bool {
        self.states[state].is_empty()
    }

    /// Whether a state accepts one letter for ever.
    pub(super) fn accepts_only(&self, state: usize, letter: Letter) -> bool {
        let mut truth: Vec<bool> = Vec::new();
        for operator in &self.ltl.operators {
            truth.push(match *operator {
                Operator::Constant(truth) => truth,
                Operator::Literal(atom, wanted) => (letter >> atom & 1 == 1) == wanted,
                Operator::Junction(all, left, right) => {
                    if truth[left] == all {
                        truth[right]
                    } else {
                        !all
                    }
                }
                Operator::Next(part) | Operator::Until(_, _, part) => truth[part],
            });
        }
        self.states[state].iter().all(|&obligation| truth[obligation])
    }

    pub(super) fn moves(&mut self, state: usize, letter: Letter, budget: &Budget) -> Result<Moves, Limit> {
        if let Some(known) = self.moves.get(&(state, letter)) {
            return Ok(known.clone());
        }
        let bit = |until: usize| 1 << self.ltl.untils(until);
        // Each way has what is to be met now, what has been, what is left for the next letter, and what is put off.
        let mut ways =
            vec![(Vec::from_iter(self.states[state].iter().copied()), BTreeSet::new(), BTreeSet::new(), 0u64)];
        let mut found = BTreeSet::new();
        'ways: while let Some((mut now, mut met, mut next, mut put_off)) = ways.pop() {
            budget.poll()?;
            while let Some(node) = now.pop() {
                if !met.insert(node) {
                    continue;
                }
                let mut otherwise =
                    |parts: &[usize]| ways.push(([&now, parts].concat(), met.clone(), next.clone(), put_off));
                match self.ltl.operators[node] {
                    Operator::Constant(false) => continue 'ways,
                    Operator::Literal(atom, wanted) if (letter >> atom & 1 == 1) != wanted => continue 'ways,
                    Operator::Constant(true) | Operator::Literal(..) => {}
                    Operator::Junction(true, left, right) => now.extend([left, right]),
                    Operator::Junction(false, left, right) => {
                        otherwise(&[right]);
                        now.push(left);
                    }
                    Operator::Next(part) => drop(next.insert(part)),
                    Operator::Until(release, left, right) => {
                        otherwise(&[right, left][..1 + usize::from(release)]);
                        now.push(if release { right } else { left });
                        next.insert(node);
                        put_off |= if release { 0 } else { bit(node) };
                    }
                }
            }
            found.insert((next, put_off));
        }
        // A move that asks for more than another, and puts off more, adds nothing.
        let mut moves = Vec::new();
        for own @ (next, put_off) in &found {
            budget.poll()?;
            if !found.iter().any(|other| other != own && other.1 & !put_off == 0 && other.0.is_subset(next)) {
                moves.push((self.states.insert_full(next.clone()).0, *put_off));
            }
        }
        Ok(self.moves.entry((state, letter)).or_insert(moves.into()).clone())
    }
}
