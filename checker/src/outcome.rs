//! The result for one property.

use reducer::Stage;
use serde::Serialize;

use crate::trace::Trace;

/// Whether a property is true of a system.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// It is.
    Holds,
    /// It is not.
    Fails,
    /// A limit was reached first, or the answer would rest on something that is not modelled.
    Unknown,
}

/// What sort of thing has gone wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum FaultKind {
    /// A formula is false.
    Formula,
    /// Nothing can move.
    Deadlock,
    /// An assertion has failed.
    Assertion,
    /// Nothing has caught an exception.
    Exception,
    /// Two accesses conflict, and nothing orders them.
    Race,
}

/// The verdict on one property, with its evidence.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// Its name, or else its text.
    pub property: String,
    /// Its text, if it has a name.
    pub formula: Option<String>,
    /// Whether it is true.
    pub verdict: Verdict,
    /// What has gone wrong, if it is not.
    pub kind: FaultKind,
    /// The class of an uncaught exception.
    pub exception: Option<String>,
    /// Further faults of the same kind.
    pub others: Vec<Outcome>,
    /// The most states that one table has held.
    pub peak_states: usize,
    /// The graphs that led to the verdict.
    pub stages: Vec<Stage>,
    /// A run that shows it.
    pub trace: Option<Trace>,
    /// Sentences of evidence or of why there is no verdict, each with its depth in the reasoning.
    pub remarks: Vec<(usize, String)>,
}

impl Outcome {
    /// An unknown verdict.
    pub fn new(property: String, formula: Option<String>, kind: FaultKind) -> Self {
        Outcome {
            property,
            formula,
            verdict: Verdict::Unknown,
            kind,
            exception: None,
            others: Vec::new(),
            peak_states: 0,
            stages: Vec::new(),
            trace: None,
            remarks: Vec::new(),
        }
    }

    pub(crate) fn decide(&mut self, holds: bool) {
        self.verdict = if holds { Verdict::Holds } else { Verdict::Fails };
    }
}
