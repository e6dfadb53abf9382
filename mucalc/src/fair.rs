//! Weak fairness: a component that can move in every state from some point on moves again and again.
//!
//! A strongly connected part of a graph has a fair loop just if the loop through all its edges is one. Every finite path
//! goes on to a fair maximal one, so of CTL only `EG`, `AF`, `E(.. W ..)` and `A(.. U ..)` change their meaning.

use std::collections::BTreeSet;

use ccs_syntax::strongly_connected;
use fixedbitset::FixedBitSet;
use lts::{Budget, Edge, Graph, Label, Limit, Probe};

use crate::formula::Node;
use crate::solve::{Game, Region};
use crate::{Checked, Edges, Formula, NodeId, Op, Sign};

/// A graph whose labels may be probes, or say who moves.
pub(crate) struct Marked<'a> {
    pub(crate) graph: &'a Graph,
    probes: Vec<Option<Probe>>,
}

impl<'a> Marked<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Self {
        Marked { graph, probes: graph.labels.all().map(|label| graph.labels.probe(label)).collect() }
    }

    pub(crate) fn steps(&self, state: usize) -> impl Iterator<Item = Edge> + '_ {
        self.graph.edges(state).iter().copied().filter(|edge| self.probes[edge.label.index()].is_none())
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
        let mut neglected =
            states.map(|state| self.enabled(state)).reduce(|always, here| &always & &here).unwrap_or_default();
        labels.flat_map(|label| self.movers(label)).for_each(|mover| _ = neglected.remove(mover));
        neglected.is_empty()
    }

    /// The states from which a fair maximal path stays within a set, or stays there until it comes to a goal.
    fn staying(&self, within: &FixedBitSet, goal: &FixedBitSet) -> FixedBitSet {
        let inside = |state: usize| self.steps(state).filter(|edge| within[edge.target as usize]);
        let parts = strongly_connected(self.graph.states(), within.ones(), |state| {
            inside(state).map(|edge| edge.target as usize)
        });
        let mut found = FixedBitSet::with_capacity(self.graph.states());
        // A part comes after all that it leads to.
        for part in parts.order.chunk_by(|&a, &b| parts.of[a as usize] == parts.of[b as usize]) {
            let states = || part.iter().map(|&state| state as usize);
            let mut looping = states()
                .flat_map(inside)
                .filter(|edge| parts.of[edge.target as usize] == parts.of[part[0] as usize])
                .map(|edge| edge.label)
                .peekable();
            let ends = |state: usize| {
                goal[state]
                    || self.steps(state).next().is_none()
                    || inside(state).any(|edge| found[edge.target as usize])
            };
            if states().any(ends) || looping.peek().is_some() && self.is_fair(states(), looping) {
                found.extend(states());
            }
        }
        found
    }
}

impl Formula {
    /// The operators whose meaning fairness changes, inner ones first.
    fn endless_paths(&self) -> Vec<NodeId> {
        let needs_a_loop = |fixpoint: &NodeId| {
            let Op::Fix(sign, _) = self.op(*fixpoint) else { return false };
            self.paths.contains_key(fixpoint) && self.ops().any(|op| matches!(op, Op::Modal(all, _, next) if next == *fixpoint && all == (sign == Sign::Least) && self.follows(op, *fixpoint)))
        };
        self.blocks().order.iter().map(|&node| NodeId::new(node as usize)).filter(needs_a_loop).collect()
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

    /// Where the body of a path operator holds, if what it says of the next state has a given truth.
    fn body(&self, node: NodeId, operands: &[NodeId], truth: &Region, next: bool, states: usize) -> FixedBitSet {
        match self.op(node) {
            _ if operands.contains(&node) => truth[node.index()].clone(),
            Op::Junction(all, left, right) => {
                let [left, right] = [left, right].map(|part| self.body(part, operands, truth, next, states));
                if all { &left & &right } else { &left | &right }
            }
            _ => {
                let mut constant = FixedBitSet::with_capacity(states);
                constant.set_range(.., next);
                constant
            }
        }
    }

    /// The verdict on a whole graph whose labels have movers. Each such operator is solved by itself and becomes a probe.
    pub(crate) fn check_fairly(&self, graph: &Graph, budget: &Budget) -> Result<Checked, Limit> {
        let marked = Marked::new(graph);
        let unmoved: Vec<Label> = graph.labels.all().map(|label| graph.labels.without_movers(label)).collect();
        let mut formula = self.clone();
        let mut found = Vec::new();
        let plain = |found: &[(Probe, FixedBitSet)]| {
            let (mut plain, mut row) = (Graph::new(graph.labels.clone()), Vec::new());
            let probes: Vec<Label> = found.iter().map(|(probe, _)| plain.labels.add_probe(*probe)).collect();
            for state in 0..graph.states() {
                row.extend(graph.edges(state).iter().map(|&edge| Edge { label: unmoved[edge.label.index()], ..edge }));
                row.extend(
                    probes
                        .iter()
                        .zip(found)
                        .filter(|(_, (_, holds))| holds[state])
                        .map(|(&label, _)| Edge { label, target: state as u32 }),
                );
                plain.push_state(&mut row);
            }
            plain
        };
        for node in self.endless_paths() {
            let Op::Fix(sign, body) = self.op(node) else { continue };
            let truth = Game::new(&formula, &plain(&found)).solve(true, budget)?;
            let [mut goal, mut within] =
                [false, true].map(|next| formula.body(body, &self.paths[&node], &truth, next, graph.states()));
            if sign == Sign::Least {
                std::mem::swap(&mut goal, &mut within);
                [&mut goal, &mut within].into_iter().for_each(|states| states.toggle_range(..));
            }
            let probe = Probe::Solved(found.len());
            found.push((probe, marked.staying(&within, &goal)));
            formula.sets.push(Edges::Probe(probe));
            let universal = sign == Sign::Least;
            formula.nodes.push(Node { op: Op::Constant(!universal), ..formula.nodes[node.index()].clone() });
            formula.nodes[node.index()].op =
                Op::Modal(universal, formula.sets.len() - 1, NodeId::new(formula.nodes.len() - 1));
            formula.paths.remove(&node);
        }
        let plain = plain(&found);
        let mut checked = formula.check(&plain, budget)?.expect("a complete graph settles every formula");
        if let Some(evidence) = &mut checked.evidence {
            let mut state = 0;
            // The path may end in one of the new probes, which the graph lacks.
            let own = |edge: &Edge| {
                let source = std::mem::replace(&mut state, edge.target as usize);
                graph
                    .edges(source)
                    .iter()
                    .copied()
                    .find(|own| own.target == edge.target && unmoved[own.label.index()] == edge.label)
            };
            evidence.path.edges = evidence.path.edges.iter().filter_map(own).collect();
        }
        Ok(checked)
    }
}
