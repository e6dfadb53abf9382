//! What a formula can observe, and so which reductions it cannot notice.
//!
//! An action can be hidden if every action set treats it as it treats the internal one. The equivalence follows from
//! how the modalities stand in their fixpoints, so it is the same for a selective formula and its translation:
//!
//! - `min X = <S>X \/ <K1>f1 \/ ...`, where S holds the internal action and no K does, speaks only of internal steps
//!   followed by a visible one. Rho-equivalence keeps it.
//! - With another disjunct `g`, it also looks at the states in between. Branching bisimulation keeps it.
//! - With `[-]ff` as a disjunct, or as a CTL operator over whole paths, it needs divergence as well.
//! - Any other modality counts steps, and needs strong bisimulation.
//!
//! The duals are alike. Variables count as kept, by induction on the approximants.

use ccs_syntax::{Action, Span, deeper};
use lts::{Equivalence, Observation};

use crate::formula::{Node, Polarity};
use crate::{ActionSet, Formula, NodeId, Occurring, Op, Quantifier};

impl Formula {
    /// Whether the formula treats an action as one that it names, rather than as one of all the rest.
    pub fn names(&self, action: &Action) -> bool {
        !action.is_tau() && self.used_sets().flat_map(ActionSet::atoms).any(|atom| atom.contains(action))
    }

    /// The action sets that some modality has.
    pub fn used_sets(&self) -> impl Iterator<Item = &ActionSet> {
        let mut used = vec![false; self.sets().len()];
        for op in self.ops() {
            if let Op::Modal(_, set, _) = op {
                used[set] = true;
            }
        }
        self.sets().iter().zip(used).filter(|(_, used)| *used).filter_map(|(set, _)| set.actions())
    }

    /// What a reduction must keep for this formula.
    pub fn observation(&self) -> Observation<'_> {
        let least = if self.conditions().is_empty() { Equivalence::Rho } else { Equivalence::Branching };
        let equivalence = self.needs(self.core, &mut vec![None; self.nodes.len()]).max(least);
        let sets: Vec<(&ActionSet, bool)> = self.used_sets().map(|set| (set, set.has_tau())).collect();
        Observation {
            visible: Box::new(move |action| sets.iter().any(|&(set, has_tau)| set.contains(action) != has_tau)),
            equivalence,
            only: (equivalence <= Equivalence::Branching && self.about_traces().is_some()).then_some(lts::Only::Traces),
        }
    }

    /// Where each trigger is written that none of some actions and probes sets off: a box that asks for more than
    /// the absence of its actions, or a condition on the left of an implication.
    pub fn idle_triggers(&self, occurring: &Occurring) -> Vec<Span> {
        self.nodes.iter().filter_map(|node| self.idle_trigger(node, occurring)).collect()
    }

    fn idle_trigger(&self, node: &Node, occurring: &Occurring) -> Option<Span> {
        if node.polarity == Polarity::Negative {
            return None;
        }
        let (set, span) = match node.op {
            Op::Modal(Quantifier::Forall, set, next) if !matches!(self.op(next), Op::Constant(_)) => (set, node.span),
            // The left of an implication is negated, which makes a box of a condition's diamond.
            Op::Junction(Quantifier::Exists, left, _) => match self.nodes[left.index()] {
                Node { op: Op::Modal(Quantifier::Forall, set, _), span, polarity: Polarity::Negative }
                    if self.sets()[set].is_probe() =>
                {
                    (set, span)
                }
                _ => return None,
            },
            _ => return None,
        };
        let edges = &self.sets()[set];
        (!edges.has_tau() && !occurring.has(edges)).then_some(span)
    }

    /// `Forall` if the formula only forbids some finite runs, and `Exists` if it only asks for one.
    pub(crate) fn about_traces(&self) -> Option<Quantifier> {
        [Quantifier::Forall, Quantifier::Exists].into_iter().find(|&wanted| {
            self.ops().all(|op| match op {
                Op::Constant(_) => true,
                Op::Junction(quantifier, ..) | Op::Modal(quantifier, ..) => quantifier == wanted,
                Op::Fix(sign, _) => sign == wanted.sign(),
            })
        })
    }

    /// The coarsest equivalence that is known to keep an operator.
    fn needs(&self, node: NodeId, known: &mut [Option<Equivalence>]) -> Equivalence {
        if let Some(equivalence) = known[node.index()] {
            return equivalence;
        }
        known[node.index()] = Some(Equivalence::Rho);
        let (least, parts) = match (self.op(node), self.paths.get(&node)) {
            (_, Some(operands)) => (Equivalence::DivergentBranching, operands.clone()),
            (Op::Modal(_, set, _), _) if self.sets()[set].is_probe() => (Equivalence::Branching, Vec::new()),
            (Op::Modal(..), _) => (Equivalence::Strong, Vec::new()),
            (Op::Fix(sign, body), _) => self.stuttering(node, sign.quantifier(), body),
            (op, _) => (Equivalence::Rho, op.parts().collect()),
        };
        let needed = parts.into_iter().map(|part| deeper(|| self.needs(part, known))).fold(least, Equivalence::max);
        known[node.index()] = Some(needed);
        needed
    }

    /// The operands of a nest of junctions of one kind.
    fn operands_of_nest(&self, quantifier: Quantifier, nest: NodeId) -> Vec<NodeId> {
        let mut operands = Vec::new();
        let mut pending = vec![nest];
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(node) = pending.pop() {
            match self.op(node) {
                _ if !seen.insert(node) => {}
                Op::Junction(own, left, right) if own == quantifier => pending.extend([left, right]),
                _ => operands.push(node),
            }
        }
        operands
    }

    /// What a fixpoint needs by its own shape, and the parts that need looking at. `quantifier` is that of the
    /// modalities with which such a fixpoint can pass over internal steps.
    fn stuttering(&self, fixpoint: NodeId, quantifier: Quantifier, body: NodeId) -> (Equivalence, Vec<NodeId>) {
        let operands = self.operands_of_nest(quantifier, body);
        let stutters = operands.iter().any(|&node| match self.op(node) {
            Op::Modal(own, set, next) => own == quantifier && next == fixpoint && self.sets()[set].has_tau(),
            _ => false,
        });
        if !stutters {
            return (Equivalence::Rho, vec![body]);
        }
        let mut least = Equivalence::Rho;
        let mut parts = Vec::new();
        for node in operands {
            match self.op(node) {
                Op::Modal(own, set, next) if own == quantifier && (next == fixpoint || !self.sets()[set].has_tau()) => {
                    parts.push(next);
                }
                Op::Modal(own, ..) if own != quantifier && self.tests_for_deadlock(node) => {
                    least = least.max(Equivalence::DivergentBranching);
                }
                _ => {
                    least = least.max(Equivalence::Branching);
                    parts.push(node);
                }
            }
        }
        (least, parts)
    }

    /// Whether an operator is `[-]ff` or `<->tt`.
    fn tests_for_deadlock(&self, node: NodeId) -> bool {
        let Op::Modal(quantifier, set, next) = self.op(node) else { return false };
        self.sets()[set].actions() == Some(&ActionSet::all()) && self.op(next) == Op::Constant(!quantifier.unit())
    }
}

#[cfg(test)]
mod tests {
    use ccs_syntax::{Action, Kind, Text};
    use lts::Equivalence;

    use crate::Occurring;
    use crate::testing::{formula, graph};

    #[test]
    fn the_equivalence_follows_from_the_shape() {
        for (text, equivalence) in [
            ("[a]_{b} <b>_{} tt", Equivalence::Rho),
            ("[true*.a]ff", Equivalence::Rho),
            ("AG <a>_{} tt", Equivalence::Branching),
            ("AG <->tt", Equivalence::DivergentBranching),
            ("AF <a>_{} tt", Equivalence::DivergentBranching),
            ("<a>tt", Equivalence::Strong),
        ] {
            assert_eq!(formula(text).observation().equivalence, equivalence, "{text}");
        }
    }

    #[test]
    fn an_action_that_is_treated_as_the_internal_one_is_hidden() {
        let formula = formula("[a]_{b} ff");
        let visible = formula.observation().visible;
        assert_eq!(["a", "b", "c"].map(|name| visible(&Action::pure(name, Kind::Input))), [true, true, false]);
    }

    #[test]
    fn a_box_that_nothing_sets_off_is_an_idle_trigger() {
        let text = r"[a]<b>tt /\ [b]<a>tt /\ [c]ff";
        let idle = formula(text).idle_triggers(&Occurring::on(&graph("0a1")));
        assert_eq!(Vec::from_iter(idle.into_iter().map(|span| Text::new(text).slice(span))), ["[b]<a>tt"]);
    }
}
