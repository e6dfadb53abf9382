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

use crate::formula::Node;
use crate::{ActionSet, Formula, NodeId, Occurring, Op, Sign};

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
            only: (equivalence <= Equivalence::Branching && self.is_about_traces().is_some())
                .then_some(lts::Only::Traces),
        }
    }

    /// Where each trigger is written that none of some actions and probes sets off: a box that asks for more than
    /// the absence of its actions, or a condition on the left of an implication.
    pub fn idle_triggers(&self, occurring: &Occurring) -> Vec<Span> {
        let idle = |set: usize| !self.sets()[set].has_tau() && !occurring.has(&self.sets()[set]);
        let trigger = |node: &Node| match node.op {
            Op::Modal(true, set, next) if idle(set) && !matches!(self.op(next), Op::Constant(_)) && !node.negated => {
                Some(node.span)
            }
            Op::Junction(false, left, _) if self.nodes[left.index()].negated && !node.negated => {
                matches!(self.op(left), Op::Modal(true, set, _) if self.sets()[set].is_probe() && idle(set))
                    .then_some(self.nodes[left.index()].span)
            }
            _ => None,
        };
        self.nodes.iter().filter_map(trigger).collect()
    }

    /// `Some(true)` if the formula only forbids some finite runs, and `Some(false)` if it only asks for one.
    pub(crate) fn is_about_traces(&self) -> Option<bool> {
        [true, false].into_iter().find(|&universal| {
            self.ops().all(|op| match op {
                Op::Constant(_) => true,
                Op::Junction(all, ..) | Op::Modal(all, ..) => all == universal,
                Op::Fix(sign, _) => (sign == Sign::Greatest) == universal,
            })
        })
    }

    fn needs(&self, node: NodeId, known: &mut [Option<Equivalence>]) -> Equivalence {
        if let Some(equivalence) = known[node.index()] {
            return equivalence;
        }
        known[node.index()] = Some(Equivalence::Rho);
        let (least, parts) = match (self.op(node), self.paths.get(&node)) {
            (_, Some(operands)) => (Equivalence::DivergentBranching, operands.clone()),
            (Op::Modal(_, set, _), _) if self.sets()[set].is_probe() => (Equivalence::Branching, Vec::new()),
            (Op::Modal(..), _) => (Equivalence::Strong, Vec::new()),
            (Op::Fix(sign, body), _) => self.stuttering(node, sign == Sign::Greatest, body),
            (op, _) => (Equivalence::Rho, op.parts().collect()),
        };
        let needed = parts.into_iter().map(|part| deeper(|| self.needs(part, known))).fold(least, Equivalence::max);
        known[node.index()] = Some(needed);
        needed
    }

    /// What a fixpoint needs by its own shape, and the parts that need looking at.
    fn stuttering(&self, fixpoint: NodeId, universal: bool, body: NodeId) -> (Equivalence, Vec<NodeId>) {
        let (mut terms, mut pending) = (Vec::new(), vec![body]);
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(node) = pending.pop() {
            match self.op(node) {
                _ if !seen.insert(node) => {}
                Op::Junction(all, left, right) if all == universal => pending.extend([left, right]),
                op => terms.push((node, op)),
            }
        }
        let has_tau = |set: usize| self.sets()[set].has_tau();
        let stutters = |&(_, op): &(NodeId, Op)| matches!(op, Op::Modal(all, set, next) if all == universal && next == fixpoint && has_tau(set));
        if !terms.iter().any(stutters) {
            return (Equivalence::Rho, vec![body]);
        }
        let (mut least, mut parts) = (Equivalence::Rho, Vec::new());
        for (node, op) in terms {
            match op {
                Op::Modal(all, set, next) if all == universal && (next == fixpoint || !has_tau(set)) => {
                    parts.push(next)
                }
                Op::Modal(all, set, next)
                    if self.sets()[set].actions() == Some(&ActionSet::all())
                        && self.op(next) == Op::Constant(!all)
                        && all != universal =>
                {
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
}
