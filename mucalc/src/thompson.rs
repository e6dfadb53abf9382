//! Translates a regular modality into fixpoints, as Thompson's construction makes an automaton.
//!
//! `[R*]f` is `max X = f /\ [R]X`, and `[R+]f` is `max X = [R](f /\ X)`; diamonds are dual. Neither `R` nor `f` is copied, so
//! the result is linear in the formula. The nodes are those that the same formula has when it is written with fixpoints, which
//! is why it gets the same reductions and the same evidence.

use ccs_syntax::Span;

use crate::formula::Node;
use crate::regular::Paths;
use crate::{Edges, Formula, NodeId, Op, Sign};

/// Stands for the formula after the modality until that has been made, so that it gets the higher numbers.
const OPEN: NodeId = NodeId::new(u32::MAX as usize);

/// The nodes that have [`OPEN`] as an operand.
pub(crate) struct Exits(Vec<NodeId>);

/// One regular modality under translation.
pub(crate) struct Construction<'a> {
    pub(crate) formula: &'a mut Formula,
    /// Whether it is a box, once negations are pushed inwards.
    pub(crate) all: bool,
    pub(crate) span: Span,
    pub(crate) negated: bool,
}

impl Formula {
    /// The id that the next node will get.
    pub(crate) fn next_node(&self) -> NodeId {
        NodeId::new(self.nodes.len())
    }

    /// Lets some paths go on with a node.
    pub(crate) fn connect(&mut self, exits: Exits, next: NodeId) {
        for exit in exits.0 {
            match &mut self.nodes[exit.index()].op {
                Op::Modal(_, _, open) | Op::Junction(_, open, _) => {
                    debug_assert_eq!(*open, OPEN);
                    *open = next;
                }
                _ => unreachable!("an exit is a modality or a junction"),
            }
        }
    }
}

impl Construction<'_> {
    fn push(&mut self, op: Op) -> NodeId {
        let node = self.formula.next_node();
        self.formula.nodes.push(Node { op, span: self.span, negated: self.negated });
        node
    }

    /// The id of the node after the next.
    fn second_next(&self) -> NodeId {
        NodeId::new(self.formula.nodes.len() + 1)
    }

    fn fixpoint(&mut self) -> NodeId {
        self.push(Op::Fix(if self.all { Sign::Greatest } else { Sign::Least }, self.second_next()))
    }

    /// Adds the nodes for some paths. The first of them is the entry.
    pub(crate) fn add(&mut self, paths: Paths) -> Exits {
        match paths {
            Paths::Step(set) => {
                let set = self.formula.number_of(Edges::Steps(set));
                Exits(vec![self.push(Op::Modal(self.all, set, OPEN))])
            }
            Paths::Sequence(parts) => {
                let mut exits = Exits(Vec::new());
                for part in parts {
                    self.formula.connect(exits, self.formula.next_node());
                    exits = self.add(part);
                }
                exits
            }
            Paths::Choice(mut ways) => {
                let last = ways.pop().expect("a choice has ways");
                let mut exits = Vec::new();
                for way in ways {
                    let entry = self.second_next();
                    let fork = self.push(Op::Junction(self.all, entry, OPEN));
                    exits.extend(self.add(way).0);
                    self.formula.nodes[fork.index()].op = Op::Junction(self.all, entry, self.formula.next_node());
                }
                exits.extend(self.add(last).0);
                Exits(exits)
            }
            Paths::Star(part) => {
                let again = self.fixpoint();
                let fork = self.push(Op::Junction(self.all, OPEN, self.second_next()));
                let round = self.add(*part);
                self.formula.connect(round, again);
                Exits(vec![fork])
            }
            Paths::Plus(part) => {
                let again = self.fixpoint();
                let round = self.add(*part);
                let fork = self.push(Op::Junction(self.all, OPEN, again));
                self.formula.connect(round, fork);
                Exits(vec![fork])
            }
        }
    }
}
