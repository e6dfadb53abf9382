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
pub(crate) enum FaultKind {
    Formula,
    Deadlock,
    Assertion,
    Exception,
    Race,
}

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    /// Its name, or else its text.
    pub(crate) property: String,
    /// Its text, if it has a name.
    pub(crate) formula: Option<String>,
    pub(crate) verdict: Verdict,
    pub(crate) kind: FaultKind,
    /// The class of an uncaught exception.
    pub(crate) exception: Option<String>,
    /// Further faults of the same kind.
    pub(crate) others: Vec<Outcome>,
    pub(crate) peak_states: usize,
    pub(crate) stages: Vec<Stage>,
    pub(crate) trace: Option<Trace>,
    /// Sentences of evidence or of why there is no verdict, each with its depth in the reasoning.
    pub(crate) remarks: Vec<(usize, String)>,
}

/// What `check --json` prints.
pub(crate) fn results_json(outcomes: &[Outcome]) -> serde_json::Value {
    serde_json::json!({ "results": outcomes.iter().map(Outcome::to_json).collect::<Vec<_>>() })
}

impl Outcome {
    pub(crate) fn new(property: String, formula: Option<String>, kind: FaultKind) -> Self {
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

    fn to_json(&self) -> serde_json::Value {
        let mut json = serde_json::json!({ "property": self.property, "verdict": self.verdict });
        if let Some(formula) = &self.formula {
            json["formula"] = formula.as_str().into();
        }
        if self.verdict == Verdict::Fails {
            json["kind"] = serde_json::json!(self.kind);
        }
        if let Some(class) = &self.exception {
            json["exception"] = class.as_str().into();
        }
        json["peak_states"] = self.peak_states.into();
        json["stages"] = self
            .stages
            .iter()
            .map(|stage| serde_json::json!({ "stage": stage.name, "states": stage.states }))
            .collect();
        json["trace"] = serde_json::json!(self.trace.as_ref().map(|trace| &trace.steps));
        json["loop_from"] = self.trace.as_ref().and_then(|trace| trace.loop_from).into();
        if !self.remarks.is_empty() {
            json["remarks"] = self.remarks.iter().map(|(_, text)| text.as_str()).collect();
        }
        json
    }
}
