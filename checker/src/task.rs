//! What is to be decided.

use mucalc::{Formula, Ltl, Property};

use crate::compare::Conformance;
use crate::model::Model;
use crate::outcome::{FaultKind, Outcome};

/// What a property asks.
pub enum Goal {
    /// That a formula holds: as it was written, and with its names resolved.
    Formula(Property, Formula),
    /// With the position of the promise that it stands for, if it does.
    Ltl(Ltl, Option<usize>),
    /// That there is no deadlock; in a program, nor any fault.
    NoDeadlock,
    /// That a program has no fault of these kinds. Any other ends its run.
    NoFaults(Vec<FaultKind>),
    /// That every fair run of a program ends.
    Terminates,
    /// That a program has no data race.
    NoRaces,
    /// That the system stands in a relation to another.
    Related(Model, Conformance),
}

/// A property, with the system that it is about.
pub struct Task {
    /// Its name in a file.
    pub name: Option<String>,
    /// How it is shown.
    pub text: String,
    /// The system.
    pub model: Model,
    /// What it asks.
    pub goal: Goal,
}

impl Task {
    /// Its result for as long as nothing is known.
    pub fn undecided(&self) -> Outcome {
        let kind = match self.goal {
            Goal::NoDeadlock | Goal::NoFaults(_) => FaultKind::Deadlock,
            Goal::Terminates => FaultKind::Endless,
            _ => FaultKind::Formula,
        };
        match &self.name {
            Some(name) => Outcome::new(name.clone(), Some(self.text.clone()), kind),
            None => Outcome::new(self.text.clone(), None, kind),
        }
    }
}
