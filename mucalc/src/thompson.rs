//! Translates a regular modality into fixpoints, as Thompson's construction makes an automaton.
//!
//! `[R*]f` is `max X = f /\ [R]X`, and `[R+]f` is `max X = [R](f /\ X)`; diamonds are dual. Neither `R` nor `f` is
//! copied, so the result is linear in the formula. The nodes are those that the same formula has when it is written
//! with fixpoints, which is why it gets the same reductions and the same evidence.

use ccs_syntax::Span;

use crate::formula::{Node, Polarity};
use crate::regular::Paths;
use crate::{Edges, Formula, NodeId, Op, Quantifier};

/// Stands for the formula after the modality until that has been made, so that it gets the higher numbers.
const OPEN: NodeId = NodeId::new(u32::MAX as usize);

/// The nodes that have [`OPEN`] as an operand.
pub(crate) type Exits = Vec<NodeId>;

/// One regular modality under translation.
pub(crate) struct Construction<'a> {
    pub(crate) formula: &'a mut Formula,
    /// Box or diamond, once negations are pushed inwards.
    pub(crate) quantifier: Quantifier,
    pub(crate) span: Span,
    pub(crate) polarity: Polarity,
}

impl Formula {
    /// The id that the next node will get.
    pub(crate) fn next_node(&self) -> NodeId {
        NodeId::new(self.nodes.len())
    }

    /// Lets some paths go on with a node.
    pub(crate) fn connect(&mut self, exits: Exits, next: NodeId) {
        for exit in exits {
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
        self.formula.nodes.push(Node { op, span: self.span, polarity: self.polarity });
        node
    }

    /// The id of the node after the next.
    fn second_next(&self) -> NodeId {
        NodeId::new(self.formula.nodes.len() + 1)
    }

    fn fixpoint(&mut self) -> NodeId {
        self.push(Op::Fix(self.quantifier.sign(), self.second_next()))
    }

    /// Adds the nodes for some paths. The first of them is the entry.
    pub(crate) fn add(&mut self, paths: Paths) -> Exits {
        match paths {
            Paths::Step(set) => {
                let set = self.formula.number_of(Edges::Steps(set));
                vec![self.push(Op::Modal(self.quantifier, set, OPEN))]
            }
            Paths::Sequence(parts) => {
                let mut exits = Exits::new();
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
                    let fork = self.push(Op::Junction(self.quantifier, entry, OPEN));
                    exits.extend(self.add(way));
                    self.formula.nodes[fork.index()].op =
                        Op::Junction(self.quantifier, entry, self.formula.next_node());
                }
                exits.extend(self.add(last));
                exits
            }
            Paths::Star(part) => {
                let again = self.fixpoint();
                let fork = self.push(Op::Junction(self.quantifier, OPEN, self.second_next()));
                let round = self.add(*part);
                self.formula.connect(round, again);
                vec![fork]
            }
            Paths::Plus(part) => {
                let again = self.fixpoint();
                let round = self.add(*part);
                let fork = self.push(Op::Junction(self.quantifier, OPEN, again));
                self.formula.connect(round, fork);
                vec![fork]
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::formula;
    use crate::{Formula, NodeId, Op};

    /// A formula as text, with each variable named by the depth of its fixpoint. The order of nodes does not show.
    fn shape(formula: &Formula, node: NodeId, around: &[NodeId]) -> String {
        if let Some(depth) = around.iter().position(|&outer| outer == node) {
            return format!("X{depth}");
        }
        let head = match formula.op(node) {
            Op::Constant(truth) => truth.to_string(),
            Op::Junction(quantifier, ..) => format!("{quantifier:?}"),
            Op::Modal(quantifier, set, _) => format!("{quantifier:?} {:?}", formula.sets()[set]),
            Op::Fix(sign, _) => format!("{sign:?}"),
        };
        let around = [around, &[node]].concat();
        let parts: Vec<String> = formula.op(node).parts().map(|part| shape(formula, part, &around)).collect();
        format!("{head}({})", parts.join(", "))
    }

    #[test]
    fn a_regular_modality_has_the_nodes_of_its_fixpoints() {
        for (regular, plain) in [
            ("[a.b]ff", "[a][b]ff"),
            ("[a*]<b>tt", r"max X = <b>tt /\ [a]X"),
            ("<(a.b)+>tt", r"min X = <a><b>(tt \/ X)"),
            ("not <a*>tt", r"max X = ff /\ [a]X"),
        ] {
            let [regular, plain] = [regular, plain].map(formula);
            assert_eq!(regular.nodes.len(), plain.nodes.len());
            assert_eq!(shape(&regular, regular.root(), &[]), shape(&plain, plain.root(), &[]));
        }
    }

    #[test]
    fn what_follows_a_choice_is_not_copied() {
        assert_eq!(formula("<(a.b + b.a).(a.c + c.a)>tt").nodes.len(), 11);
    }
}
