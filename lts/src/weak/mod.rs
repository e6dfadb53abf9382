//! Minimisation under weak bisimulation.
//!
//! Weak bisimulation is strong bisimulation on the graph of the weak steps, and that is the fastest way while those are
//! few. Where they are many, [`shared`] does without listing them. Either way, only those edges between the classes are
//! kept that no others imply, which makes the result unique but for its numbering.

mod sets;
mod shared;
mod steps;

use crate::minimise::{group, saturate};
use crate::{Budget, Edge, Equivalence, Graph, Label, Limit, Quotient, quotient};

/// The smallest graph that is weakly bisimilar to one without internal cycles, numbered breadth first.
pub(crate) fn minimise(graph: &Graph, budget: &Budget) -> Result<Graph, Limit> {
    minimise_within(graph, budget.thresholds().listed_weak_steps * (graph.states() + graph.transitions()), budget)
}

fn minimise_within(graph: &Graph, most_listed: usize, budget: &Budget) -> Result<Graph, Limit> {
    let (minimal, initial) = match saturate(graph, most_listed, budget)? {
        Some(steps) => (by_saturation(graph, &steps, budget)?, 0),
        None => {
            log::debug!("more than {most_listed} weak steps: keeping them as shared sets");
            shared::minimise(graph, budget)?
        }
    };
    Ok(minimal.reachable_from(initial).0)
}

/// The label of an edge between classes, unless it is an internal loop.
fn between_classes(from: u32, edge: Edge) -> Option<Label> {
    (edge.label != Label::TAU || edge.target != from).then_some(edge.label)
}

fn by_saturation(graph: &Graph, weak_steps: &Graph, budget: &Budget) -> Result<Graph, Limit> {
    let Quotient { graph: weak, block_of } = quotient(weak_steps, Equivalence::Strong, budget)?;
    let merged = group(graph, &block_of, weak.states(), budget, between_classes);
    let mut minimal = Graph::new(graph.labels.clone());
    let mut implied = Vec::new();
    for state in 0..merged.states() {
        implied.clear();
        for edge in merged.edges(state) {
            for &after in weak.edges(edge.target as usize) {
                if after.label != Label::TAU && edge.label != Label::TAU {
                    break;
                } else if after != (Edge { label: Label::TAU, ..*edge }) {
                    // One of the two is internal, and that is the lowest label.
                    implied.push(Edge { label: edge.label.max(after.label), ..after });
                }
            }
        }
        implied.sort_unstable();
        minimal.push_state(
            &mut merged.edges(state).iter().copied().filter(|edge| implied.binary_search(edge).is_err()).collect(),
        );
    }
    Ok(minimal)
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use ccs_syntax::{Action, Kind};

    use crate::{Budget, Edge, Equivalence, Graph, Label, Labels, quotient};

    /// For each state, its labels and their targets. Label 0 is internal.
    type Rows = Vec<Vec<(usize, usize)>>;

    /// Mostly one long internal chain with visible steps beside it, so that ranks and sets of several leaves come into
    /// play.
    fn ladder(random: &mut fastrand::Rng) -> Rows {
        let states = random.usize(70..150);
        let mut rows: Rows = vec![Vec::new(); states];
        for (state, row) in rows.iter_mut().enumerate().take(states - 1) {
            row.push((usize::from(random.usize(..150) == 0), state + 1));
            for _ in 0..random.usize(..3) {
                row.push((1 + random.usize(..40) / 39, (state + 1 + random.usize(..10) / 8).min(states - 1)));
            }
        }
        for _ in 0..random.usize(..3) {
            rows[states - 1 - random.usize(..4)].push((random.usize(1..4), random.usize(..states)));
        }
        rows
    }

    /// A small graph of any shape, but that internal steps go forwards and every state is reachable.
    fn tangle(random: &mut fastrand::Rng) -> Rows {
        let states = random.usize(2..12);
        let mut rows: Rows = vec![Vec::new(); states];
        for (state, row) in rows.iter_mut().enumerate().take(states - 1) {
            row.push((random.usize(..2), state + 1));
            for _ in 0..random.usize(..3) {
                let label = random.usize(..3);
                row.push((label, random.usize(if label == 0 { state + 1 } else { 0 }..states)));
            }
        }
        rows
    }

    /// The number of classes, by listing every weak step and splitting until nothing changes.
    fn naive_classes(rows: &Rows) -> usize {
        let mut silent: Vec<BTreeSet<usize>> = vec![BTreeSet::new(); rows.len()];
        for state in (0..rows.len()).rev() {
            let onwards = rows[state].iter().filter(|step| step.0 == 0).flat_map(|step| silent[step.1].clone());
            silent[state] = onwards.chain([state]).collect();
        }
        let weak_steps = |state: usize| {
            let visible: BTreeSet<_> =
                silent[state].iter().flat_map(|&via| &rows[via]).filter(|step| step.0 > 0).collect();
            let ends = visible.into_iter().flat_map(|&(label, to)| silent[to].iter().map(move |&end| (label, end)));
            ends.chain(silent[state].iter().map(|&end| (0, end))).collect::<BTreeSet<_>>()
        };
        let weak: Vec<_> = (0..rows.len()).map(weak_steps).collect();
        let mut class = vec![0; rows.len()];
        loop {
            let mut numbers = BTreeMap::new();
            let mut next = Vec::new();
            for steps in &weak {
                let signature: BTreeSet<_> = steps.iter().map(|&(label, to)| (label, class[to])).collect();
                let fresh = numbers.len();
                next.push(*numbers.entry(signature).or_insert(fresh));
            }
            if next == class {
                return numbers.len();
            }
            class = next;
        }
    }

    fn check(rows: &Rows) {
        let mut labels = Labels::default();
        for name in ["a", "b", "c"] {
            labels.add(Action::pure(name, Kind::Input));
        }
        let mut graph = Graph::new(labels);
        for row in rows {
            graph.push_state(
                &mut row.iter().map(|&(label, to)| Edge { label: Label::new(label), target: to as u32 }).collect(),
            );
        }
        let budget = Budget::unlimited();
        let graph = quotient(&graph, Equivalence::Branching, &budget).unwrap().graph;
        let [shared, saturated] = [0, usize::MAX].map(|most| super::minimise_within(&graph, most, &budget).unwrap());
        assert_eq!(shared.states(), naive_classes(rows), "{rows:?}");
        assert_eq!((shared.states(), shared.transitions()), (saturated.states(), saturated.transitions()), "{rows:?}");
        assert!(crate::compare(&shared, &saturated, crate::Relation::Strong, &budget).unwrap().is_none(), "{rows:?}");
    }

    #[test]
    fn both_ways_give_one_graph_with_the_classes_of_the_definition() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..25 {
            check(&ladder(&mut random));
        }
        for _ in 0..3000 {
            check(&tangle(&mut random));
        }
    }
}
