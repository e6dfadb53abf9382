//! Whether a formula is blind to internal steps that change nothing.
//!
//! A part of a formula is *blind* if equivalent states agree on it. Junctions of blind parts are, and variables count as
//! blind, by induction on the approximants. In a fixpoint `X`, the blind parts have one value throughout a class of
//! equivalent states. With those values put in, the body must come to a constant, or to one of these:
//!
//! - `[S]X /\ [K]f /\ ...`, where S holds the internal action and no K does. It speaks of all the ways out of the class,
//!   which are the same from each of its states. It may also have `<->tt`.
//! - The dual, of diamonds and `[-]ff`.
//!
//! Compare Mateescu and Wijs on property-dependent reductions. Divergence counts if the fixpoint tests for deadlock, or is
//! of the sign that an endless internal run decides.
//!
//! Any other modality over visible actions is blind once those actions are *strong*, which is to say matched without
//! internal steps, as in the sharp bisimulations of Lang, Mateescu and Mazzanti. Any other that takes an internal step counts
//! such steps.

use std::collections::BTreeSet;

use ccs_syntax::deeper;
use lts::Equivalence;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{ActionSet, Formula, NodeId, Op, Quantifier, Sign};

/// In a body with more modalities over visible actions, either all are weak or none is.
const MOST_TRIED: usize = 64;

/// What a reduction must keep for a formula.
pub(crate) struct Needs {
    /// It is the strong one only if internal steps are counted.
    pub(crate) equivalence: Equivalence,
    /// The positions of the sets whose actions are strong.
    pub(crate) strong: BTreeSet<usize>,
}

/// What a leaf of the junctions in a fixpoint's body is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Leaf {
    Constant(bool),
    /// It has to be blind by itself.
    Part,
    /// A modality that takes internal steps, and leads back to the fixpoint.
    Passing(Quantifier),
    /// A modality that takes none.
    Visible(Quantifier),
    /// `<->tt`, which goes with boxes, or `[-]ff`.
    DeadlockTest(Quantifier),
}

/// What a junction may come to, once its blind parts have their values.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Residue {
    Constant(bool),
    /// Modalities of one kind, joined in the same way.
    Uniform {
        quantifier: Quantifier,
        passes: bool,
    },
    Mixed,
}

impl Residue {
    fn join(self, junction: Quantifier, other: Residue) -> Residue {
        use Residue::*;
        match (self, other) {
            (Constant(truth), rest) | (rest, Constant(truth)) => {
                if truth == junction.unit() {
                    rest
                } else {
                    Constant(truth)
                }
            }
            (Uniform { quantifier, passes }, Uniform { quantifier: theirs, passes: also })
                if quantifier == junction && theirs == junction =>
            {
                Uniform { quantifier, passes: passes || also }
            }
            _ => Mixed,
        }
    }
}

/// The body of a fixpoint, down to the leaves of its junctions.
struct Body<'a> {
    formula: &'a Formula,
    sign: Sign,
    /// The fixpoints that have it.
    own: Vec<NodeId>,
    top: NodeId,
    leaves: Vec<(NodeId, Leaf)>,
}

impl Formula {
    pub(crate) fn needs(&self) -> Needs {
        let least = if self.conditions().is_empty() { Equivalence::Rho } else { Equivalence::Branching };
        let mut needs = Needs { equivalence: least, strong: BTreeSet::new() };
        let mut seen = FxHashSet::from_iter([self.core]);
        let mut pending = vec![self.core];
        while let Some(node) = pending.pop() {
            let (equivalence, parts) = match self.op(node) {
                Op::Modal(_, set, _) if self.sets()[set].is_probe() => (Equivalence::Branching, Vec::new()),
                Op::Modal(_, set, _) if self.sets()[set].has_tau() => (Equivalence::Strong, Vec::new()),
                Op::Modal(_, set, next) => {
                    needs.strong.insert(set);
                    (Equivalence::Branching, vec![next])
                }
                Op::Fix(sign, _) => Body::of(self, node, sign).needs(),
                op => (Equivalence::Rho, op.parts().collect()),
            };
            needs.equivalence = needs.equivalence.max(equivalence);
            pending.extend(parts.into_iter().filter(|&part| seen.insert(part)));
        }
        needs
    }

    /// Whether an operator is `[-]ff` or `<->tt`.
    pub(crate) fn tests_for_deadlock(&self, op: Op) -> bool {
        let Op::Modal(quantifier, set, next) = op else { return false };
        self.sets()[set].actions() == Some(&ActionSet::all()) && self.op(next) == Op::Constant(!quantifier.unit())
    }

    /// `own` are the fixpoints that have the body which it is in.
    fn leaf(&self, op: Op, own: &[NodeId]) -> Leaf {
        match op {
            Op::Constant(truth) => Leaf::Constant(truth),
            Op::Modal(_, set, _) if self.sets()[set].is_probe() => Leaf::Part,
            Op::Modal(quantifier, set, _) if !self.sets()[set].has_tau() => Leaf::Visible(quantifier),
            Op::Modal(quantifier, _, next) if own.contains(&next) => Leaf::Passing(quantifier),
            Op::Modal(quantifier, ..) if self.tests_for_deadlock(op) => Leaf::DeadlockTest(quantifier.dual()),
            _ => Leaf::Part,
        }
    }
}

impl<'a> Body<'a> {
    fn of(formula: &'a Formula, fixpoint: NodeId, sign: Sign) -> Self {
        // Fixpoints of one sign that follow each other directly have the same value.
        let mut own = Vec::new();
        let mut top = fixpoint;
        while let Op::Fix(inner, body) = formula.op(top)
            && inner == sign
            && own.last().is_none_or(|&outer| outer < top)
        {
            own.push(std::mem::replace(&mut top, body));
        }
        let mut leaves = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![top];
        while let Some(node) = pending.pop() {
            match formula.op(node) {
                _ if !seen.insert(node) => {}
                Op::Junction(_, left, right) => pending.extend([left, right]),
                op => leaves.push((node, formula.leaf(op, &own))),
            }
        }
        Body { formula, sign, own, top, leaves }
    }

    /// What the fixpoint needs by its own shape, and the parts that have to be blind.
    fn needs(&self) -> (Equivalence, Vec<NodeId>) {
        let Some(strong) = self.fewest_strong() else { return (Equivalence::Strong, Vec::new()) };
        let passes = self.leaves.iter().any(|(_, leaf)| matches!(leaf, Leaf::Passing(_)));
        let mut least = Equivalence::Rho;
        let mut parts = Vec::new();
        for &(node, leaf) in &self.leaves {
            match leaf {
                Leaf::Visible(_) if !strong.contains(&node) => parts.extend(self.formula.op(node).parts()),
                Leaf::Passing(quantifier) if quantifier.sign() == self.sign => {}
                Leaf::Passing(_) | Leaf::DeadlockTest(_) => least = Equivalence::DivergentBranching,
                Leaf::Visible(_) | Leaf::Part | Leaf::Constant(_) => {
                    // It is looked at in the states between the visible steps.
                    least = least.max(if passes { Equivalence::Branching } else { Equivalence::Rho });
                    parts.push(node);
                }
            }
        }
        parts.retain(|part| !self.own.contains(part));
        (least, parts)
    }

    /// The modalities over visible actions that must be taken for blind parts. `None` if not even all of them will do.
    fn fewest_strong(&self) -> Option<FxHashSet<NodeId>> {
        if self.is_blind(&FxHashSet::default()) {
            return Some(FxHashSet::default());
        }
        let visible = self.leaves.iter().filter(|(_, leaf)| matches!(leaf, Leaf::Visible(_))).map(|&(node, _)| node);
        let mut strong: FxHashSet<NodeId> = visible.clone().collect();
        if strong.len() <= MOST_TRIED {
            for node in visible {
                strong.remove(&node);
                if !self.is_blind(&strong) {
                    strong.insert(node);
                }
            }
        }
        self.is_blind(&strong).then_some(strong)
    }

    fn is_blind(&self, strong: &FxHashSet<NodeId>) -> bool {
        let mut known = FxHashMap::default();
        for &(node, leaf) in &self.leaves {
            let residues = match leaf {
                Leaf::Constant(truth) => vec![Residue::Constant(truth)],
                Leaf::Passing(quantifier) => vec![Residue::Uniform { quantifier, passes: true }],
                Leaf::Visible(quantifier) | Leaf::DeadlockTest(quantifier) if !strong.contains(&node) => {
                    vec![Residue::Uniform { quantifier, passes: false }]
                }
                _ => vec![Residue::Constant(false), Residue::Constant(true)],
            };
            known.insert(node, residues);
        }
        let residues = self.residues(self.top, &mut known);
        residues.iter().all(|residue| matches!(residue, Residue::Constant(_) | Residue::Uniform { passes: true, .. }))
    }

    /// It takes the blind parts to be independent, so it may find too many.
    fn residues(&self, node: NodeId, known: &mut FxHashMap<NodeId, Vec<Residue>>) -> Vec<Residue> {
        if let Some(residues) = known.get(&node) {
            return residues.clone();
        }
        let Op::Junction(junction, left, right) = self.formula.op(node) else { unreachable!("the leaves are known") };
        let [left, right] = [left, right].map(|part| deeper(|| self.residues(part, known)));
        let mut residues = Vec::new();
        for joined in left.iter().flat_map(|left| right.iter().map(|&right| left.join(junction, right))) {
            if !residues.contains(&joined) {
                residues.push(joined);
            }
        }
        known.insert(node, residues.clone());
        residues
    }
}

#[cfg(test)]
mod tests {
    use lts::Equivalence::*;

    use crate::testing::formula;

    #[test]
    fn the_equivalence_follows_from_the_meaning() {
        for (text, equivalence, strong_sets) in [
            ("[a]_{b} <b>_{} tt", Rho, 0),
            ("[true*.a]ff", Rho, 0),
            (r"max X = max Y = [-a]X /\ [a]Y /\ [b]ff", Rho, 0),
            ("AG <a>_{} tt", Branching, 0),
            ("AG (<a>tt => <b>_{} tt)", Branching, 0),
            ("A([a]ff W <b>_{} tt)", Branching, 0),
            ("AG <->tt", DivergentBranching, 0),
            ("AF <a>_{} tt", DivergentBranching, 0),
            (r"AG [a] min X = <->tt /\ [-b]X", DivergentBranching, 0),
            (r"min X = <a>_{} tt \/ ([-]X /\ <->tt)", DivergentBranching, 0),
            (r"max X = min Y = [a]X /\ [-a]Y", DivergentBranching, 0),
            ("max X = <t>X", DivergentBranching, 0),
            ("<a>tt", Branching, 1),
            ("AG [a]<b>tt", Branching, 1),
            (r"AG ([a]ff \/ [b]ff)", Branching, 1),
            ("AF <a>tt", DivergentBranching, 1),
        ] {
            let needs = formula(text).needs();
            assert_eq!((needs.equivalence, needs.strong.len()), (equivalence, strong_sets), "{text}");
        }
    }

    #[test]
    fn a_formula_that_counts_internal_steps_needs_them_all() {
        for text in ["<->tt", "AX <a>_{} tt", "[-a]ff", r"max X = min Y = [-a]X /\ [a]Y", r"max X = [-]X /\ <-a>X"] {
            assert_eq!(formula(text).needs().equivalence, Strong, "{text}");
        }
    }
}
