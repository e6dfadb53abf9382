//! A first partition for branching and for weak bisimulation.
//!
//! A long internal chain whose links also have visible steps would lose one link in each round of refinement, and be
//! walked each time. But equivalent states agree on whatever their weak traces decide, and three such numbers part the
//! links at once:
//!
//! - the most visible steps on any path;
//! - the same for the paths that have no visible label but the commonest on such chains, in case they lie on a cycle;
//! - the highest of the labels that can come first, in case each link has its own.

use ccs_syntax::{Interner, strongly_connected};

use crate::minimise::DIVERGES;
use crate::{Edge, Graph, Label};

/// A block for each state, numbered from 0 without gaps; one for all if every internal chain is shorter than `long`.
/// The internal steps of the graph must lead to lower numbers.
pub(crate) fn ranks(graph: &Graph, long: u32) -> Vec<u32> {
    let mut chain = vec![0; graph.states()];
    // Not sized by the table of labels: the graph of a cluster has letters that are not in it.
    let mut uses: Vec<usize> = Vec::new();
    for state in 0..graph.states() {
        chain[state] = internal(graph, state).map(|target| chain[target] + 1).max().unwrap_or(0);
        if chain[state] >= long {
            debug_assert!(internal(graph, state).all(|target| target < state));
            for edge in visible(graph, state) {
                uses.resize(uses.len().max(edge.label.index() + 1), 0);
                uses[edge.label.index()] += 1;
            }
        }
    }
    let Some(commonest) = (0..uses.len()).filter(|&label| uses[label] > 0).max_by_key(|&label| uses[label]) else {
        return vec![0; graph.states()];
    };
    let any = most_steps(graph, |_| true);
    let common = most_steps(graph, |label| label.index() == commonest);
    let first = highest_first_label(graph);
    let mut blocks = Interner::default();
    (0..graph.states()).map(|state| blocks.insert_full([any[state], common[state], first[state]]).0 as u32).collect()
}

fn internal(graph: &Graph, state: usize) -> impl Iterator<Item = usize> + '_ {
    graph.edges(state).iter().take_while(|edge| edge.label == Label::TAU).map(|edge| edge.target as usize)
}

fn visible(graph: &Graph, state: usize) -> impl Iterator<Item = &Edge> {
    graph.edges(state).iter().filter(|edge| edge.label != Label::TAU && edge.label != DIVERGES)
}

/// The most visible steps on a path that has only `allowed` ones; `u32::MAX` if there is no bound.
fn most_steps(graph: &Graph, allowed: impl Fn(Label) -> bool) -> Vec<u32> {
    let followed = |edge: &&Edge| edge.label == Label::TAU || edge.label != DIVERGES && allowed(edge.label);
    let edges = |state: usize| graph.edges(state).iter().filter(followed);
    let cycles =
        strongly_connected(graph.states(), 0..graph.states(), |state| edges(state).map(|edge| edge.target as usize));
    let mut most = vec![0u32; graph.states()];
    for &state in &cycles.order {
        let mut longest = 0;
        for edge in edges(state as usize) {
            // Every cycle has a visible step, since no internal step goes up.
            if cycles.of[edge.target as usize] == cycles.of[state as usize] {
                longest = u32::MAX;
            }
            longest = longest.max(most[edge.target as usize].saturating_add(u32::from(edge.label != Label::TAU)));
        }
        most[state as usize] = longest;
    }
    most
}

/// Any order of the labels gives a sound number. Here a label is higher the later it first turns up.
fn highest_first_label(graph: &Graph) -> Vec<u32> {
    let mut order: Interner<Label> = Interner::default();
    let mut highest = vec![0; graph.states()];
    for state in 0..graph.states() {
        let own = visible(graph, state).map(|edge| order.insert_full(edge.label).0 as u32 + 1).max();
        highest[state] = internal(graph, state).map(|target| highest[target]).chain(own).max().unwrap_or(0);
    }
    highest
}
