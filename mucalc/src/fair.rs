//! Weak fairness: a component that can move in every state from some point on moves again and again.
//!
//! A strongly connected part of a graph has a fair loop just if the loop through all its edges is one. Every finite
//! path goes on to a fair maximal one, so of CTL only `EG`, `AF`, `E(.. W ..)` and `A(.. U ..)` change their meaning.

use std::collections::BTreeSet;

use ccs_syntax::strongly_connected;
use fixedbitset::FixedBitSet;
use lts::{Budget, Edge, Fairness, Graph, Label, Limit, Probe};

use crate::formula::Node;
use crate::solve::{Game, Player, Region};
use crate::{Checked, Edges, Formula, NodeId, Op, Quantifier, Sign};

/// A graph whose labels may be probes, or say who moves.
pub(crate) struct Marked<'a> {
    pub(crate) graph: &'a Graph,
    probes: Vec<Option<Probe>>,
    pub(crate) fairness: Fairness,
}

impl<'a> Marked<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Self {
        let probes = graph.labels.all().map(|label| graph.labels.probe(label)).collect();
        Marked { graph, probes, fairness: graph.labels.fairness() }
    }

    pub(crate) fn steps(&self, state: usize) -> impl Iterator<Item = Edge> + '_ {
        self.graph.edges(state).iter().copied().filter(|edge| self.probes[edge.label.index()].is_none())
    }

    #[inline]
    pub(crate) fn is_probe(&self, label: Label) -> bool {
        self.probes[label.index()].is_some()
    }

    pub(crate) fn has_probe(&self, state: usize, probe: Probe) -> bool {
        self.graph.edges(state).iter().any(|edge| self.probes[edge.label.index()] == Some(probe))
    }

    pub(crate) fn movers(&self, label: Label) -> &[usize] {
        self.graph.labels.movers(label)
    }

    pub(crate) fn enabled(&self, state: usize) -> BTreeSet<usize> {
        self.steps(state).flat_map(|edge| self.movers(edge.label)).copied().collect()
    }

    /// Whether a loop through some states, by edges with some labels, is fair.
    pub(crate) fn is_fair(&self, states: impl Iterator<Item = usize>, labels: impl Iterator<Item = Label>) -> bool {
        let mut taken = FixedBitSet::with_capacity(self.probes.len());
        taken.extend(labels.map(Label::index));
        let moving: BTreeSet<usize> = taken.ones().flat_map(|label| self.movers(Label::new(label))).copied().collect();
        if self.fairness == Fairness::Just {
            let waits = |edge: Edge| self.movers(edge.label).iter().all(|mover| !moving.contains(mover));
            return !states.flat_map(|state| self.steps(state)).any(waits);
        }
        let mut states = states.peekable();
        let mut neglected = states.peek().map_or_else(BTreeSet::new, |&first| &self.enabled(first) - &moving);
        for state in states {
            if neglected.is_empty() {
                break;
            }
            neglected.retain(|own| self.steps(state).any(|edge| self.movers(edge.label).contains(own)));
        }
        neglected.is_empty()
    }

    fn steps_into(&self, within: &FixedBitSet, state: usize) -> impl Iterator<Item = Edge> {
        self.steps(state).filter(|edge| within[edge.target as usize])
    }

    /// The states from which a fair maximal path stays within a set, or stays there until it comes to a goal.
    fn staying(&self, within: &FixedBitSet, goal: &FixedBitSet) -> FixedBitSet {
        let parts = strongly_connected(self.graph.states(), within.ones(), |state| {
            self.steps_into(within, state).map(|edge| edge.target as usize)
        });
        let mut found = FixedBitSet::with_capacity(self.graph.states());
        // A part comes after all that it leads to.
        for part in parts.groups() {
            let states = part.iter().map(|&state| state as usize);
            let can_leave = states.clone().any(|state| {
                goal[state]
                    || self.steps(state).next().is_none()
                    || self.steps_into(within, state).any(|edge| found[edge.target as usize])
            });
            let mut looping = states
                .clone()
                .flat_map(|state| self.steps_into(within, state))
                .filter(|edge| parts.of[edge.target as usize] == parts.of[part[0] as usize])
                .map(|edge| edge.label)
                .peekable();
            if can_leave || looping.peek().is_some() && self.is_fair(states.clone(), looping) {
                found.extend(states);
            }
        }
        found
    }
}

/// A graph with movers, as the solver is to see it: without them, and with a probe for each operator solved so far.
struct Unmoved<'a> {
    graph: &'a Graph,
    /// For each label, the same without its movers.
    labels: Vec<Label>,
    /// The states that have each [`Probe::Solved`].
    solved: Vec<FixedBitSet>,
}

impl<'a> Unmoved<'a> {
    fn new(graph: &'a Graph) -> Self {
        let labels = graph.labels.all().map(|label| graph.labels.without_movers(label)).collect();
        Unmoved { graph, labels, solved: Vec::new() }
    }

    fn add_probe(&mut self, states: FixedBitSet) -> Probe {
        self.solved.push(states);
        Probe::Solved(self.solved.len() - 1)
    }

    fn to_graph(&self) -> Graph {
        let mut plain = Graph::new(self.graph.labels.clone());
        let probes: Vec<Label> =
            (0..self.solved.len()).map(|number| plain.labels.add_probe(Probe::Solved(number))).collect();
        let mut row = Vec::new();
        for state in 0..self.graph.states() {
            for &edge in self.graph.edges(state) {
                row.push(Edge { label: self.labels[edge.label.index()], ..edge });
            }
            for (&label, states) in probes.iter().zip(&self.solved) {
                if states[state] {
                    row.push(Edge { label, target: state as u32 });
                }
            }
            plain.push_state(&mut row);
        }
        plain
    }

    /// A path with its movers again. It may end in one of the new probes, which is left out.
    fn with_movers(&self, path: &[Edge]) -> Vec<Edge> {
        let mut edges = Vec::new();
        let mut state = 0;
        for edge in path {
            let mut own = self.graph.edges(state).iter();
            edges.extend(own.find(|own| own.target == edge.target && self.labels[own.label.index()] == edge.label));
            state = edge.target as usize;
        }
        edges
    }
}

impl Formula {
    /// The operators whose meaning fairness changes, inner ones first.
    fn endless_paths(&self) -> Vec<NodeId> {
        self.blocks()
            .order
            .iter()
            .map(|&node| NodeId::new(node as usize))
            .filter(|&node| self.needs_loop(node))
            .collect()
    }

    /// Whether an operator is one of CTL that an endless path can prove or refute.
    fn needs_loop(&self, fixpoint: NodeId) -> bool {
        let Op::Fix(sign, _) = self.op(fixpoint) else { return false };
        self.paths.contains_key(&fixpoint)
            && self.ops().any(|op| match op {
                Op::Modal(quantifier, _, next) => {
                    next == fixpoint && quantifier.sign() != sign && self.follows(op, fixpoint)
                }
                _ => false,
            })
    }

    /// Whether an operator is the fixpoint's own next step, rather than one outside it that leads to it.
    fn follows(&self, op: Op, fixpoint: NodeId) -> bool {
        let mut pending: Vec<NodeId> = self.op(fixpoint).parts().collect();
        while let Some(node) = pending.pop() {
            match self.op(node) {
                _ if self.paths[&fixpoint].contains(&node) => {}
                Op::Junction(_, left, right) => pending.extend([left, right]),
                other if other == op => return true,
                _ => {}
            }
        }
        false
    }

    /// Whether fairness can change the verdict.
    pub fn depends_on_fairness(&self) -> bool {
        !self.endless_paths().is_empty()
    }

    /// Whether it can be checked under fairness: no such operator has a variable in it that is bound outside.
    pub fn allows_fairness(&self) -> bool {
        let blocks = self.blocks();
        self.endless_paths()
            .iter()
            .all(|node| self.paths[node].iter().all(|part| blocks.of[part.index()] != blocks.of[node.index()]))
    }

    /// Where the body of a path operator holds, if what it says of the next state holds just in `next`.
    fn body(&self, node: NodeId, operands: &[NodeId], truth: &Region, next: &FixedBitSet) -> FixedBitSet {
        match self.op(node) {
            _ if operands.contains(&node) => truth[node.index()].clone(),
            Op::Junction(quantifier, left, right) => {
                let left = self.body(left, operands, truth, next);
                let right = self.body(right, operands, truth, next);
                if quantifier == Quantifier::Forall { &left & &right } else { &left | &right }
            }
            _ => next.clone(),
        }
    }

    /// The states with a fair path that proves a path operator, or that refutes it if it is a least fixpoint.
    fn witnessed(&self, node: NodeId, marked: &Marked<'_>, truth: &Region) -> FixedBitSet {
        let Op::Fix(sign, body) = self.op(node) else { unreachable!("a path operator is a fixpoint") };
        let nowhere = FixedBitSet::with_capacity(marked.graph.states());
        let holds_anyway = self.body(body, &self.paths[&node], truth, &nowhere);
        let may_hold = self.body(body, &self.paths[&node], truth, &complement(nowhere));
        match sign {
            Sign::Greatest => marked.staying(&may_hold, &holds_anyway),
            Sign::Least => marked.staying(&complement(holds_anyway), &complement(may_hold)),
        }
    }

    /// Makes `<probe>tt` of a greatest fixpoint, and `[probe]ff` of a least one.
    fn replace_by_probe(&mut self, node: NodeId, probe: Probe) {
        let Op::Fix(sign, _) = self.op(node) else { unreachable!("a path operator is a fixpoint") };
        let quantifier = sign.quantifier().dual();
        let constant = self.next_node();
        self.nodes.push(Node { op: Op::Constant(!quantifier.unit()), ..self.nodes[node.index()].clone() });
        self.sets.push(Edges::Probe(probe));
        self.nodes[node.index()].op = Op::Modal(quantifier, self.sets.len() - 1, constant);
        self.paths.remove(&node);
    }

    /// The verdict on a whole graph whose labels have movers. Each operator that fairness changes is solved by itself
    /// and becomes a probe.
    pub(crate) fn check_fairly(&self, graph: &Graph, budget: &Budget) -> Result<Checked, Limit> {
        debug_assert_eq!(graph.expanded(), graph.states());
        let marked = Marked::new(graph);
        let mut unmoved = Unmoved::new(graph);
        let mut formula = self.clone();
        for node in self.endless_paths() {
            let truth = Game::new(&formula, &unmoved.to_graph()).solve(Player::Verifier, budget)?;
            let probe = unmoved.add_probe(formula.witnessed(node, &marked, &truth));
            formula.replace_by_probe(node, probe);
        }
        let mut checked = formula.check(&unmoved.to_graph(), budget)?.expect("a complete graph settles every formula");
        if let Some(evidence) = &mut checked.evidence {
            evidence.path.edges = unmoved.with_movers(&evidence.path.edges);
        }
        Ok(checked)
    }
}

fn complement(mut states: FixedBitSet) -> FixedBitSet {
    states.toggle_range(..);
    states
}

#[cfg(test)]
mod tests {
    use lts::Budget;

    use crate::testing::{formula, graph};

    #[test]
    fn only_a_component_that_can_always_move_must_move() {
        let formula = formula("AF <c>tt");
        let always_enabled = graph("0a00 0b11 1c11");
        assert!(formula.check_fairly(&always_enabled, &Budget::unlimited()).unwrap().holds);
        let sometimes_enabled = graph("0a20 2a00 0b11 1c11");
        assert!(!formula.check_fairly(&sometimes_enabled, &Budget::unlimited()).unwrap().holds);
    }

    #[test]
    fn fairness_changes_only_what_an_endless_path_can_show() {
        assert!(formula("EG <a>tt").depends_on_fairness());
        assert!(!formula("AG E(<a>tt U <b>tt)").depends_on_fairness());
        assert!(!formula("max X = AF <a>X").allows_fairness());
    }
}
