//! Compares two systems, and says how they differ in a way that `check` confirms.

mod formula;
mod homographs;
mod relations;

use std::sync::Arc;

use ccs_syntax::{Action, Dialect, Text};
use formula::{Notation, tests_of_trace};
use homographs::merge_homographs;
use lts::{Budget, Difference, Graph, Relation};
use mucalc::{ActionSet, Flavour, Formula, Naming, Properties};
pub use relations::Conformance;

use crate::graphs::graph;
use crate::message::Failure;
use crate::model::Model;

/// How two systems compare.
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// Whether the relation holds.
    pub equivalent: bool,
    /// A formula that holds for the first and fails for the second.
    pub formula: Option<String>,
    /// A sequence of actions that only one has.
    pub trace: Option<ExclusiveTrace>,
}

/// A sequence of actions that only one of two systems can do.
#[derive(Clone, Debug)]
pub struct ExclusiveTrace {
    /// The actions, as a formula writes them.
    pub actions: Vec<String>,
    /// The system that can.
    pub side: Side,
}

/// One of two systems that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    First,
    Second,
}

impl Side {
    /// Its own of two things.
    pub fn pick<T>(self, [first, second]: [T; 2]) -> T {
        match self {
            Side::First => first,
            Side::Second => second,
        }
    }
}

impl ExclusiveTrace {
    fn new(actions: &[Action], side: Side) -> Self {
        ExclusiveTrace { actions: actions.iter().map(Action::to_string).collect(), side }
    }

    /// The actions in one line, without the middle if there are many.
    fn summary(&self) -> String {
        const LONGEST: usize = 60;
        const AT_EACH_END: usize = 25;
        let mut shown = self.actions.clone();
        if shown.len() > LONGEST {
            let middle = AT_EACH_END..shown.len() - AT_EACH_END;
            let gap = format!("... {} more ...", middle.len());
            shown.splice(middle, [gap]);
        }
        shown.join(", ")
    }
}

impl Comparison {
    /// How the two differ.
    pub fn sentences(&self, names: [&str; 2]) -> Vec<String> {
        let mut sentences = Vec::new();
        if let Some(trace) = &self.trace {
            sentences.push(format!("Only {} can do: {}", trace.side.pick(names), trace.summary()));
        }
        if let Some(formula) = &self.formula {
            sentences.push(format!("This holds for {} and fails for {}: {formula}", names[0], names[1]));
        }
        sentences
    }
}

/// Decides whether two systems are related, with all but `rho` hidden.
pub fn compare(
    models: [&Model; 2],
    rho: Option<&ActionSet>,
    relation: Relation,
    budget: &Budget,
) -> Result<Comparison, Failure> {
    let mut graphs = [graph(models[0], rho, Some(relation), budget)?, graph(models[1], rho, Some(relation), budget)?];
    if models.iter().any(|model| model.vocabulary.dialect() != Some(Dialect::Pseuco)) {
        merge_homographs(&mut graphs);
    }
    let Some(Difference { trace, formula }) = lts::compare(&graphs[0], &graphs[1], relation, budget)? else {
        return Ok(Comparison { equivalent: true, ..Comparison::default() });
    };
    let trace = trace.map(|(actions, in_first)| (actions, if in_first { Side::First } else { Side::Second }));

    let notation = Notation::new(models, &graphs, rho, relation);
    let candidates = [formula, trace.as_ref().map(|(actions, side)| tests_of_trace(actions, *side))];
    let mut texts: Vec<String> = candidates.iter().flatten().filter_map(|tests| notation.write(tests)).collect();
    texts.sort_by_key(String::len);
    Ok(Comparison {
        equivalent: false,
        formula: texts.into_iter().find(|text| tells_apart(text, models, &graphs, budget)),
        trace: trace.map(|(actions, side)| ExclusiveTrace::new(&actions, side)),
    })
}

/// Whether `check` would find that a text holds for the first system and fails for the second.
fn tells_apart(text: &str, models: [&Model; 2], graphs: &[Arc<Graph>; 2], budget: &Budget) -> bool {
    holds(text, models[0], &graphs[0], budget) == Some(true)
        && holds(text, models[1], &graphs[1], budget) == Some(false)
}

/// The verdict that `check` gives on a text.
fn holds(text: &str, model: &Model, graph: &Graph, budget: &Budget) -> Option<bool> {
    let mut properties = Properties::default();
    let property = properties.read_formula(Text::new(text), Flavour::Standard).ok()?;
    let formula = Formula::new(&properties, &property, &model.vocabulary, Naming::Helpful, &mut Vec::new()).ok()?;
    Some(formula.check(graph, budget).ok()??.holds)
}

#[cfg(test)]
mod tests {
    use lts::{Budget, Relation};

    use super::{Comparison, Side, compare};
    use crate::model::tests::model;

    fn compared(first: &str, second: &str, relation: Relation) -> Comparison {
        compare([&model(first), &model(second)], None, relation, &Budget::unlimited()).unwrap()
    }

    #[test]
    fn an_early_choice_shows_in_a_formula_and_in_no_trace() {
        let late = "proc P = a.(b.nil + c.nil)";
        let early = "proc P = a.b.nil + a.c.nil";
        assert!(compared(late, early, Relation::Trace).equivalent);
        let strong = compared(late, early, Relation::Strong);
        assert!(!strong.equivalent && strong.trace.is_none() && strong.formula.is_some());
    }

    #[test]
    fn a_trace_is_told_with_the_side_that_has_it() {
        let comparison = compared("proc P = a.nil + b.nil", "proc P = a.t.b.nil + b.nil", Relation::WeakTrace);
        assert_eq!(comparison.trace.as_ref().unwrap().side, Side::Second);
        assert_eq!(
            comparison.sentences(["P", "Q"]),
            ["Only Q can do: a, b", "This holds for P and fails for Q: [[a]][[b]]ff"]
        );
    }

    #[test]
    fn a_bare_action_is_an_input_except_within_pseuco() {
        assert!(compared("P := a.0\nP", "proc P = a.nil", Relation::Strong).equivalent);
        assert!(!compared("P := a.0\nP", "P := a?.0\nP", Relation::Strong).equivalent);
    }
}
