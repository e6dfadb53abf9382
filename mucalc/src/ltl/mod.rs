//! Linear temporal logic over the actions that a formula names, and over changes in its conditions.
//!
//! A run is read as a word with a letter for each such step. A word that ends goes on with letters at which no action
//! holds. With conditions, the first letter is the state in which they begin to have a meaning.

mod buchi;
mod builder;
mod lasso;
mod nodes;
mod product;
mod read;
mod tableau;
mod temporal;

use ccs_syntax::{Action, Interner, Span};
use lts::{Equivalence, Observation, Only, Probe};

use crate::{ActionSet, Occurring};
pub use buchi::BuchiState;
pub(crate) use read::Linear;
use tableau::Letter;
pub use temporal::Temporal;

#[derive(Clone, Debug, PartialEq)]
enum Atom {
    Actions(ActionSet),
    Condition(usize),
}

/// An operator in negation normal form. Its operands are earlier positions among the formula's operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Operator {
    Constant(bool),
    /// The atom at this position holds.
    Holds(usize),
    /// It does not.
    Fails(usize),
    And(usize, usize),
    Or(usize, usize),
    Next(usize),
    Until(usize, usize),
    /// The dual of `until`: the right holds for ever, or up to and including a letter at which the left does.
    Release(usize, usize),
}

/// A formula of LTL, with its actions matched to a system's.
#[derive(Clone, Debug)]
pub struct Ltl {
    atoms: Vec<(Atom, Span)>,
    operators: Interner<Operator>,
    /// The negation of the formula, which is what a counterexample satisfies.
    violation: usize,
    conditions: Vec<Span>,
    /// The atoms that stand alone on the left of an implication.
    triggers: Vec<usize>,
}

impl Ltl {
    /// The sets of actions that it names.
    pub fn sets(&self) -> impl Iterator<Item = &ActionSet> {
        self.atoms.iter().filter_map(|(atom, _)| if let Atom::Actions(set) = atom { Some(set) } else { None })
    }

    /// How many `until`s there are among so many operators. That gives each its bit.
    fn untils(&self, among: usize) -> usize {
        self.operators.iter().take(among).filter(|operator| matches!(operator, Operator::Until(..))).count()
    }

    /// The letter at which some atoms hold.
    fn letter(&self, holds: impl Fn(&Atom) -> bool) -> Letter {
        self.atoms.iter().enumerate().map(|(bit, (atom, _))| Letter::from(holds(atom)) << bit).sum()
    }

    /// The letter of an action, with no condition holding.
    fn letter_of(&self, action: &Action) -> Letter {
        self.letter(|atom| matches!(atom, Atom::Actions(set) if set.contains(action)))
    }

    /// Whether it names an action.
    pub fn names(&self, action: &Action) -> bool {
        self.sets().any(|set| set.contains(action))
    }

    /// Where each of its conditions is written, in the order of their probes.
    pub fn conditions(&self) -> &[Span] {
        &self.conditions
    }

    /// What a reduction must keep for it.
    pub fn observation(&self) -> Observation<'_> {
        let class = |action: &Action| self.sets().map(|set| !action.is_tau() && set.contains(action)).collect();
        Observation { only: Some(Only::Runs), ..Observation::of_classes(Equivalence::DivergentBranching, class) }
    }

    /// Where each trigger is written that none of some actions and probes sets off.
    pub fn idle_triggers(&self, occurring: &Occurring) -> Vec<Span> {
        let mut idle = Vec::new();
        for &trigger in &self.triggers {
            let (atom, span) = &self.atoms[trigger];
            let occurs = match atom {
                Atom::Actions(set) => occurring.has_action(set),
                Atom::Condition(number) => occurring.has_probe(Probe::Condition(*number)),
            };
            if !occurs {
                idle.push(*span);
            }
        }
        idle
    }
}
