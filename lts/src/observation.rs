//! What a property can see of a system, which is what a reduction must keep.

use ccs_syntax::Action;

/// The bisimulations that reductions keep, each finer than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Equivalence {
    /// Matches any internal steps and then one visible step; internal steps alone need no match.
    Rho,
    /// Matches each step after internal steps that change nothing.
    Branching,
    /// The same, and matches an endless run of such internal steps.
    DivergentBranching,
    /// Matches each step with one step.
    Strong,
}

/// A question that needs even less than its equivalence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Only {
    /// Whether a deadlock can be reached.
    Deadlock,
    /// Which finite sequences of visible actions there are.
    Traces,
    /// Which sequences of visible actions the maximal runs have, and whether those end.
    Runs,
}

/// A set of actions.
type Actions<'a> = Box<dyn Fn(&Action) -> bool + Sync + 'a>;
/// A relation between actions.
type Pairs<'a> = Box<dyn Fn(&Action, &Action) -> bool + Sync + 'a>;

/// The actions that a property sees, and the equivalence that it cannot see through.
pub struct Observation<'a> {
    /// Whether an action must be told from the internal one.
    pub visible: Actions<'a>,
    /// Whether two actions must be told from each other.
    pub tells_apart: Pairs<'a>,
    /// Systems that are equivalent so, once the other actions are hidden, get the same verdict.
    pub equivalence: Equivalence,
    /// Whether still less would do.
    pub only: Option<Only>,
    /// What would do in place of strong bisimulation.
    pub sharp: Option<Sharp<'a>>,
}

/// An equivalence that skips internal steps, but matches some visible actions without any.
pub struct Sharp<'a> {
    /// Those actions.
    pub strong: Actions<'a>,
    /// How it matches the others.
    pub equivalence: Equivalence,
}

impl<'a> Observation<'a> {
    /// One that tells each of some actions from all others.
    pub fn new(equivalence: Equivalence, visible: impl Fn(&Action) -> bool + Clone + Sync + 'a) -> Self {
        let is_seen = visible.clone();
        let tells_apart =
            Box::new(move |one: &Action, other: &Action| one != other && (is_seen(one) || is_seen(other)));
        Observation { visible: Box::new(visible), tells_apart, equivalence, only: None, sharp: None }
    }

    /// One that sees only which of some sets an action is in.
    pub fn of_classes(equivalence: Equivalence, class: impl Fn(&Action) -> Vec<bool> + Clone + Sync + 'a) -> Self {
        let internal = class(&Action::tau());
        let class_of = class.clone();
        Observation {
            visible: Box::new(move |action| class_of(action) != internal),
            tells_apart: Box::new(move |one, other| class(one) != class(other)),
            equivalence,
            only: None,
            sharp: None,
        }
    }

    /// What the search for a deadlock observes.
    pub fn deadlock() -> Self {
        Observation { only: Some(Only::Deadlock), ..Self::new(Equivalence::DivergentBranching, |_| false) }
    }

    /// The equivalence for a reduction that takes care of the [strong](Self::is_strong) actions.
    pub fn apart_from_strong(&self) -> Equivalence {
        self.sharp.as_ref().map_or(self.equivalence, |sharp| sharp.equivalence)
    }

    /// Whether an action must be matched without internal steps, where others need not.
    pub fn is_strong(&self, action: &Action) -> bool {
        self.sharp.as_ref().is_some_and(|sharp| (sharp.strong)(action))
    }
}
