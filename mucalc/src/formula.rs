//! The plain mu-calculus that is checked.
//!
//! A [`Formula`] is a graph in positive normal form: negation is pushed inwards, and a variable is an edge back to
//! its fixpoint.

use ccs_syntax::{Components, Span, index_type, strongly_connected};
use rustc_hash::FxHashMap;

use crate::{ActionSet, Edges};

index_type! {
    /// An operator of a [`Formula`]. Only an edge back to a fixpoint, or to a shared closed part, leads to a lower id.
    pub NodeId
}

/// The most operators that a formula may expand to.
pub(crate) const MAX_NODES: usize = 1 << 20;

/// Which fixpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// `min`, or `mu`.
    Least,
    /// `max`, or `nu`.
    Greatest,
}

/// Which of a dual pair: `/\` or `\/`, box or diamond, all paths or some.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    /// Every operand, step or path.
    Forall,
    /// At least one.
    Exists,
}

impl Quantifier {
    /// Its value over nothing, which is also the operand that leaves a junction undecided.
    pub fn unit(self) -> bool {
        self == Quantifier::Forall
    }

    pub(crate) fn dual(self) -> Quantifier {
        match self {
            Quantifier::Forall => Quantifier::Exists,
            Quantifier::Exists => Quantifier::Forall,
        }
    }

    /// The fixpoint that repeats a modality of this kind any finite number of times.
    pub(crate) fn sign(self) -> Sign {
        match self {
            Quantifier::Forall => Sign::Greatest,
            Quantifier::Exists => Sign::Least,
        }
    }
}

impl Sign {
    /// The inverse of [`Quantifier::sign`].
    pub(crate) fn quantifier(self) -> Quantifier {
        match self {
            Sign::Greatest => Quantifier::Forall,
            Sign::Least => Quantifier::Exists,
        }
    }
}

/// Whether an operator stands under an even number of negations, or an odd one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Polarity {
    Positive,
    Negative,
}

/// Each method gives what a written operator becomes, once the negations around it are pushed inwards.
impl Polarity {
    pub(crate) fn quantifier(self, written: Quantifier) -> Quantifier {
        if self == Polarity::Positive { written } else { written.dual() }
    }

    pub(crate) fn sign(self, written: Sign) -> Sign {
        self.quantifier(written.quantifier()).sign()
    }

    /// The polarity under one more negation.
    pub(crate) fn negated(self) -> Polarity {
        if self == Polarity::Positive { Polarity::Negative } else { Polarity::Positive }
    }
}

/// An operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// `tt` or `ff`.
    Constant(bool),
    /// `/\` or `\/`.
    Junction(Quantifier, NodeId, NodeId),
    /// A box or a diamond, over one of [`Formula::sets`].
    Modal(Quantifier, usize, NodeId),
    /// A fixpoint.
    Fix(Sign, NodeId),
}

impl Op {
    /// The operands.
    pub fn parts(self) -> impl Iterator<Item = NodeId> {
        let (first, second) = match self {
            Op::Constant(_) => (None, None),
            Op::Junction(_, left, right) => (Some(left), Some(right)),
            Op::Modal(_, _, part) | Op::Fix(_, part) => (Some(part), None),
        };
        first.into_iter().chain(second)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) op: Op,
    /// The written operator that this came from.
    pub(crate) span: Span,
    /// Negative if it stands for the negation of that.
    pub(crate) polarity: Polarity,
}

/// A closed formula, with its actions matched to a system's.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) nodes: Vec<Node>,
    pub(crate) sets: Vec<Edges>,
    pub(crate) root: NodeId,
    /// The formula as written. With conditions, the root waits until they have a meaning, and then asks for this.
    pub(crate) core: NodeId,
    pub(crate) conditions: Vec<Span>,
    /// For the fixpoint of each CTL operator that speaks of whole paths, its operands.
    pub(crate) paths: FxHashMap<NodeId, Vec<NodeId>>,
}

/// The positions in [`Formula::sets`] of all actions, and of the internal one.
pub(crate) const ALL: usize = 0;
pub(crate) const TAU: usize = 1;

impl Formula {
    /// One with no operator yet.
    pub(crate) fn empty() -> Formula {
        Formula {
            nodes: Vec::new(),
            sets: vec![Edges::Steps(ActionSet::all()), Edges::Steps(ActionSet::Tau)],
            root: NodeId::new(0),
            core: NodeId::new(0),
            conditions: Vec::new(),
            paths: FxHashMap::default(),
        }
    }

    /// The outermost operator.
    pub fn root(&self) -> NodeId {
        self.root
    }

    /// Where each of its conditions is written, in the order of their probes.
    pub fn conditions(&self) -> &[Span] {
        &self.conditions
    }

    /// What the modalities range over.
    pub fn sets(&self) -> &[Edges] {
        &self.sets
    }

    /// The position among its sets of one that a modality is about to use.
    pub(crate) fn number_of(&mut self, set: Edges) -> usize {
        const SEARCHED: usize = 64;
        self.sets.iter().take(SEARCHED).position(|known| *known == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        })
    }

    /// An operator.
    pub fn op(&self, node: NodeId) -> Op {
        self.nodes[node.index()].op
    }

    /// The groups of operators that depend on each other.
    pub(crate) fn blocks(&self) -> Components {
        strongly_connected(self.nodes.len(), [self.root.index()], |node| self.nodes[node].op.parts().map(NodeId::index))
    }

    /// For each group, the signs of its fixpoints.
    fn signs_by_block(&self) -> Vec<Vec<Sign>> {
        let mut all = Vec::new();
        for block in self.blocks().groups() {
            let ops = block.iter().map(|&node| self.nodes[node as usize].op);
            all.push(ops.filter_map(|op| if let Op::Fix(sign, _) = op { Some(sign) } else { None }).collect());
        }
        all
    }

    /// Whether some two fixpoints depend on each other.
    pub fn is_mutually_recursive(&self) -> bool {
        self.signs_by_block().iter().any(|signs| signs.len() > 1)
    }

    /// Whether a least and a greatest fixpoint depend on each other.
    pub fn alternates(&self) -> bool {
        self.signs_by_block().iter().any(|signs| signs.contains(&Sign::Least) && signs.contains(&Sign::Greatest))
    }

    /// All the operators.
    pub fn ops(&self) -> impl Iterator<Item = Op> + Clone + '_ {
        self.nodes.iter().map(|node| node.op)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::formula;

    #[test]
    fn nested_fixpoints_alternate_only_if_they_depend_on_each_other() {
        assert!(!formula("AG EF <a>tt").is_mutually_recursive());
        assert!(formula(r"max X = min Y = <a>X \/ <b>Y").alternates());
        let same_sign = formula(r"max X = max Y = <a>X \/ <b>Y");
        assert!(same_sign.is_mutually_recursive() && !same_sign.alternates());
    }
}
