//! The gates of other tools' labels: `PUT` in CADP's `PUT !1`, and `error` in mCRL2's `error(d1, true)`.
//!
//! Their data has sorts that we do not know, so such a label stays one name, and is written back as it came. This index
//! finds it by its gate, or by any spelling that its own tool would take for the same.

use std::sync::Arc;

use ccs_syntax::{Kind, closing_bracket, without_blanks};
use rustc_hash::FxHashMap;

use crate::Labels;

/// One action of a label. mCRL2's multi-action `a|b` has two.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Part {
    gate: String,
    /// What follows the gate, without blanks.
    offers: String,
}

/// A label of another tool, with its parts in order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Form(Vec<Part>);

impl Form {
    /// The form of a text, if it is one or more gates with their offers.
    pub fn read(text: &str) -> Option<Form> {
        let mut parts = Vec::new();
        let mut rest = text;
        loop {
            let (gate, after) = split_gate(rest.trim_start())?;
            let after = after.trim_start();
            let length = match after.chars().next() {
                Some('(') => closing_bracket(after)? + 1,
                Some('!' | '?') => after.len(),
                _ => 0,
            };
            parts.push(Part { gate: gate.to_owned(), offers: without_blanks(&after[..length]) });
            match after[length..].trim_start() {
                "" => break,
                more => rest = more.strip_prefix('|')?,
            }
        }
        parts.sort();
        Some(Form(parts))
    }

    /// Whether several actions happen at once.
    pub fn is_multi_action(&self) -> bool {
        self.0.len() > 1
    }
}

fn split_gate(text: &str) -> Option<(&str, &str)> {
    let end = text.find(|c: char| !c.is_alphanumeric() && !"_'-.".contains(c)).unwrap_or(text.len());
    text.starts_with(|c: char| c.is_alphabetic() || c == '_').then(|| text.split_at(end))
}

/// The labels of a graph that have offers, or are multi-actions.
#[derive(Clone, Debug, Default)]
pub struct Gates {
    by_gate: FxHashMap<String, Vec<Arc<str>>>,
    by_form: FxHashMap<Form, Vec<Arc<str>>>,
    /// For a gate, a label that holds it and that it does not cover.
    uncovered: FxHashMap<String, Arc<str>>,
}

impl Gates {
    /// The index of some labels.
    pub fn of(labels: &Labels) -> Self {
        let mut gates = Gates::default();
        for action in labels.iter() {
            if action.kind == Kind::Input && action.index.is_none() && action.value.is_none() {
                gates.add(&action.name);
            }
        }
        gates
    }

    fn add(&mut self, name: &Arc<str>) {
        let Some(form) = Form::read(name) else { return };
        match &form.0[..] {
            [only] if only.offers.is_empty() => return,
            // With no blank before it, `!` or `?` is part of a name in CAAL and in the Edinburgh Workbench.
            [only] if !name.get(only.gate.len()..).is_some_and(|rest| rest.starts_with(['!', '?'])) => {
                self.by_gate.entry(only.gate.clone()).or_default().push(name.clone());
            }
            parts => {
                for part in parts {
                    self.uncovered.entry(part.gate.clone()).or_insert_with(|| name.clone());
                }
            }
        }
        self.by_form.entry(form).or_default().push(name.clone());
    }

    /// Adds the labels of another graph.
    pub fn merge(&mut self, other: &Gates) {
        let mut names: Vec<&Arc<str>> = other.by_form.values().flatten().collect();
        names.sort();
        for name in names {
            self.add(name);
        }
    }

    /// The labels that a text means: those of its gate if it is a bare one, and otherwise those of its form.
    pub fn meant_by(&self, text: &str) -> &[Arc<str>] {
        let found = self.by_gate.get(text).or_else(|| self.by_form.get(&Form::read(text)?));
        found.map_or(&[], Vec::as_slice)
    }

    /// A label in which a gate occurs, though the gate does not cover it.
    pub fn uncovered_by(&self, gate: &str) -> Option<&str> {
        self.uncovered.get(gate).map(|label| &**label)
    }

    /// Whether any label is a multi-action.
    pub fn has_multi_actions(&self) -> bool {
        self.by_form.keys().any(Form::is_multi_action)
    }

    /// The gates that have offers, in no particular order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.by_gate.keys().map(String::as_str)
    }
}

#[cfg(test)]
mod tests {
    use ccs_syntax::Action;

    use super::*;

    #[test]
    fn a_gate_covers_its_offers_and_no_multi_action() {
        let mut labels = Labels::default();
        for name in ["PUT !1", "PUT !\"a b\"", "PUTS !1", "e(d1, true)", "e(d1)|tick", "go!now"] {
            labels.add(Action::pure(name, Kind::Input));
        }
        let gates = Gates::of(&labels);
        let meant = |text: &str| gates.meant_by(text).iter().map(|name| &**name).collect::<Vec<_>>();
        assert_eq!(meant("PUT"), ["PUT !1", "PUT !\"a b\""]);
        assert_eq!(meant("PUT!1"), ["PUT !1"]);
        assert_eq!(meant("e"), ["e(d1, true)"]);
        assert_eq!(meant("e (d1,true)"), ["e(d1, true)"]);
        assert_eq!(meant("tick | e(d1)"), ["e(d1)|tick"]);
        assert!(meant("PUT !\"ab\"").is_empty() && meant("go").is_empty());
        assert_eq!(gates.uncovered_by("tick"), Some("e(d1)|tick"));
    }
}
