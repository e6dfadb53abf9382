//! The equivalences and preorders that a CAAL project can ask about.

use std::sync::Arc;

use lts::{Budget, Graph, Relation, is_simulated, missing_trace};

use super::{Comparison, ExclusiveTrace, Side, compare};
use crate::graphs::graph;
use crate::message::Failure;
use crate::model::Model;
use crate::outcome::Outcome;

/// A relation that a CAAL project can store.
#[derive(Clone, Copy, Debug)]
pub enum Conformance {
    /// They are equivalent.
    Equivalent(Relation),
    /// The second has every trace of the first.
    TracesIncluded(Strength),
    /// The second simulates the first.
    Simulated(Strength),
    /// Each simulates the other.
    SimulationEquivalent(Strength),
}

/// Whether internal steps count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strength {
    Strong,
    Weak,
}

impl Strength {
    /// The graphs of two systems, reduced no further than a preorder of this strength allows.
    fn graphs(self, [first, second]: [&Model; 2], budget: &Budget) -> Result<[Arc<Graph>; 2], Failure> {
        let up_to = match self {
            Strength::Strong => Relation::Strong,
            Strength::Weak => Relation::Branching,
        };
        Ok([graph(first, None, Some(up_to), budget)?, graph(second, None, Some(up_to), budget)?])
    }
}

impl Conformance {
    /// The relation that a CAAL project means by the class of a property, and by its type: `strong` or `weak`.
    pub fn of_caal(class: &str, strength: Option<&str>) -> Option<Conformance> {
        let strength = if strength == Some("weak") { Strength::Weak } else { Strength::Strong };
        Some(match (class, strength) {
            ("Bisimulation", Strength::Strong) => Conformance::Equivalent(Relation::Strong),
            ("Bisimulation", Strength::Weak) => Conformance::Equivalent(Relation::Weak),
            ("TraceEquivalence", Strength::Strong) => Conformance::Equivalent(Relation::Trace),
            ("TraceEquivalence", Strength::Weak) => Conformance::Equivalent(Relation::WeakTrace),
            ("TraceInclusion", _) => Conformance::TracesIncluded(strength),
            ("Simulation", _) => Conformance::Simulated(strength),
            ("SimulationEquivalence", _) => Conformance::SimulationEquivalent(strength),
            _ => return None,
        })
    }

    /// The words between the names of two systems that are so related.
    pub fn phrase(self) -> &'static str {
        match self {
            Conformance::Equivalent(Relation::Strong) => "is strongly bisimilar to",
            Conformance::Equivalent(Relation::Branching) => "is branching bisimilar to",
            Conformance::Equivalent(Relation::DivergentBranching) => "is branching bisimilar, with divergence, to",
            Conformance::Equivalent(Relation::Weak) => "is weakly bisimilar to",
            Conformance::Equivalent(Relation::Rho) => "is rho-equivalent to",
            Conformance::Equivalent(Relation::Trace) => "is trace equivalent to",
            Conformance::Equivalent(_) => "is weakly trace equivalent to",
            Conformance::TracesIncluded(Strength::Strong) => "is trace included in",
            Conformance::TracesIncluded(Strength::Weak) => "is weakly trace included in",
            Conformance::Simulated(Strength::Strong) => "is simulated by",
            Conformance::Simulated(Strength::Weak) => "is weakly simulated by",
            Conformance::SimulationEquivalent(Strength::Strong) => "is simulation equivalent to",
            Conformance::SimulationEquivalent(Strength::Weak) => "is weakly simulation equivalent to",
        }
    }

    pub(crate) fn decide(
        self,
        first: &Model,
        second: &Model,
        outcome: &mut Outcome,
        budget: &Budget,
    ) -> Result<(), Failure> {
        let comparison = self.comparison([first, second], budget)?;
        outcome.decide(comparison.equivalent);
        outcome.remarks.extend(comparison.sentences(["the first", "the second"]).into_iter().map(|text| (0, text)));
        Ok(())
    }

    fn comparison(self, models: [&Model; 2], budget: &Budget) -> Result<Comparison, Failure> {
        match self {
            Conformance::Equivalent(relation) => compare(models, None, relation, budget),
            Conformance::TracesIncluded(strength) => {
                let [first, second] = strength.graphs(models, budget)?;
                let missing = missing_trace(&first, &second, strength == Strength::Weak, budget)?;
                let trace = missing.map(|actions| ExclusiveTrace::new(&actions, Side::First));
                Ok(Comparison { equivalent: trace.is_none(), formula: None, trace })
            }
            Conformance::Simulated(strength) | Conformance::SimulationEquivalent(strength) => {
                let [first, second] = strength.graphs(models, budget)?;
                let weak = strength == Strength::Weak;
                let one_way = matches!(self, Conformance::Simulated(_));
                let equivalent = is_simulated(&first, &second, weak, budget)?
                    && (one_way || is_simulated(&second, &first, weak, budget)?);
                Ok(Comparison { equivalent, ..Comparison::default() })
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use lts::Budget;

    use super::Conformance;
    use crate::model::tests::model;

    fn related(class: &str, strength: &str, first: &str, second: &str) -> bool {
        let relation = Conformance::of_caal(class, Some(strength)).unwrap();
        relation.comparison([&model(first), &model(second)], &Budget::unlimited()).unwrap().equivalent
    }

    #[test]
    fn a_simulation_holds_one_way_only() {
        let early = "P = a.b.0 + a.c.0;";
        let late = "P = a.(b.0 + c.0);";
        assert!(related("Simulation", "strong", early, late));
        assert!(!related("Simulation", "strong", late, early));
        assert!(!related("SimulationEquivalence", "strong", early, late));
    }

    #[test]
    fn only_a_strong_relation_counts_internal_steps() {
        assert!(related("TraceInclusion", "weak", "P = tau.a.0;", "P = a.b.0;"));
        assert!(!related("TraceInclusion", "strong", "P = tau.a.0;", "P = a.b.0;"));
    }
}
