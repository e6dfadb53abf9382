//! Whether two graphs are equivalent, and if not, how they differ.

use ccs_syntax::{Action, Interner};

use crate::distinguish::distinguish;
use crate::minimise::{saturate, settle};
use crate::refine::Bisimulation;
use crate::{Budget, Distinction, Edge, Equivalence, Graph, Label, Limit, Relation, minimise, quotient};

/// How two systems differ.
#[derive(Clone, Debug)]
pub struct Difference {
    /// A shortest sequence of actions that only one of them has, and whether that is the first. Under a relation
    /// that ignores internal steps, it is of visible actions.
    pub trace: Option<(Vec<Action>, bool)>,
    /// A formula that the first satisfies and the second does not, if one was found in reasonable time.
    pub formula: Option<Distinction>,
}

/// When a bisimulation fails, this many pairs of state sets are searched for a trace that shows it as well.
const TRACE_EFFORT: usize = 1 << 18;

/// With more weak steps than this, no formula is looked for.
const WEAK_STEPS_EXPLAINED: usize = 1 << 23;

/// Compares two complete graphs. Nothing means that they are equivalent.
pub fn compare(
    first: &Graph,
    second: &Graph,
    relation: Relation,
    budget: &Budget,
) -> Result<Option<Difference>, Limit> {
    let (both, other) = minimal_pair(first, second, relation, budget)?;
    if matches!(relation, Relation::Trace | Relation::WeakTrace) {
        let trace = trace_difference(&both, other, relation, Sought::InEither, usize::MAX, budget)?;
        return Ok(trace.map(|trace| Difference { trace: Some(trace), formula: None }));
    }
    // For these two, the smallest graph of a class is unique but for its numbering, so no saturation is needed.
    let equivalence = match relation {
        Relation::Weak | Relation::Rho => Equivalence::Strong,
        _ => relation.kept_by(),
    };
    let blocks = quotient(&both, equivalence, budget)?.block_of;
    if blocks[0] == blocks[other as usize] {
        return Ok(None);
    }
    // The verdict stands even if a limit cuts the explanation short.
    let formula = explain(&both, other, relation, budget).unwrap_or(None);
    let trace = trace_difference(&both, other, relation, Sought::InEither, TRACE_EFFORT, budget).unwrap_or(None);
    Ok(Some(Difference { trace, formula }))
}

/// A formula for state 0 and against `other`, which a bisimulation does not relate.
fn explain(both: &Graph, other: u32, relation: Relation, budget: &Budget) -> Result<Option<Distinction>, Limit> {
    match relation {
        Relation::Weak => match saturate(both, WEAK_STEPS_EXPLAINED, budget)? {
            Some(weak_steps) => distinguish(&weak_steps, other, Bisimulation::Strong, budget),
            None => Ok(None),
        },
        Relation::Branching | Relation::DivergentBranching => distinguish(both, other, Bisimulation::Branching, budget),
        _ => distinguish(both, other, Bisimulation::Strong, budget),
    }
}

/// A shortest sequence of actions that the first graph has and the second lacks. If `weak`, internal steps do not
/// count.
pub fn missing_trace(first: &Graph, second: &Graph, weak: bool, budget: &Budget) -> Result<Option<Vec<Action>>, Limit> {
    let relation = if weak { Relation::WeakTrace } else { Relation::Trace };
    let (both, other) = minimal_pair(first, second, relation, budget)?;
    Ok(trace_difference(&both, other, relation, Sought::InFirst, usize::MAX, budget)?.map(|(trace, _)| trace))
}

/// Whether the second graph simulates the first. If `weak`, it may answer a step with any internal steps around it.
pub fn is_simulated(first: &Graph, second: &Graph, weak: bool, budget: &Budget) -> Result<bool, Limit> {
    let (both, other) = minimal_pair(first, second, if weak { Relation::Branching } else { Relation::Strong }, budget)?;
    let weak_steps = if weak { saturate(&both, usize::MAX, budget)? } else { None };
    let answers = weak_steps.as_ref().unwrap_or(&both);
    // A *challenge* is a pair with one step of its first state. It is lost when all its answers are, and so is its
    // pair.
    let mut pairs: Interner<(u32, u32)> = [(0, other)].into_iter().collect();
    let mut challenges = Vec::new();
    let mut answering = vec![Vec::new()];
    let mut lost = Vec::new();
    for pair in 0.. {
        let Some(&(own, theirs)) = pairs.get_index(pair) else { break };
        budget.holding(pairs.len())?;
        for step in both.edges(own as usize) {
            let mut count = 0;
            for answer in answers.edges(theirs as usize).iter().filter(|answer| answer.label == step.label) {
                let next = pairs.insert_full((step.target, answer.target)).0;
                answering.resize(pairs.len(), Vec::new());
                answering[next].push(challenges.len());
                count += 1;
            }
            challenges.push((pair, count));
            if count == 0 {
                lost.push(pair);
            }
        }
    }
    let mut refuted = vec![false; pairs.len()];
    while let Some(pair) = lost.pop() {
        refuted[pair] = true;
        for challenge in std::mem::take(&mut answering[pair]) {
            let (pair, left) = &mut challenges[challenge];
            *left -= 1;
            if *left == 0 {
                lost.push(*pair);
            }
        }
    }
    Ok(!refuted[0])
}

/// Two graphs, minimised and side by side, with the initial state of the second.
fn minimal_pair(first: &Graph, second: &Graph, relation: Relation, budget: &Budget) -> Result<(Graph, u32), Limit> {
    let first = minimise(first, relation, budget)?;
    let second = minimise(second, relation, budget)?;
    Ok((side_by_side(&first, &second), first.states() as u32))
}

fn side_by_side(first: &Graph, second: &Graph) -> Graph {
    let mut both = first.clone();
    let mut row = Vec::new();
    let renamed: Vec<Label> = second.labels.iter().map(|action| both.labels.add(action.clone())).collect();
    for state in 0..second.states() {
        for edge in second.edges(state) {
            row.push(Edge { label: renamed[edge.label.index()], target: edge.target + first.states() as u32 });
        }
        both.push_state(&mut row);
    }
    both
}

/// Which graph may have the trace that the other lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sought {
    InFirst,
    InEither,
}

/// The sorted set of some states, with those that they reach unseen under a relation.
fn closure(graph: &Graph, relation: Relation, mut states: Vec<u32>) -> Vec<u32> {
    if relation.kept_by() != Equivalence::Strong {
        states = settle(graph, states);
    }
    states.sort_unstable();
    states.dedup();
    states
}

/// A breadth-first search of the sets of states that one sequence leads to, from state 0 and from `other` at once.
/// Returns a sequence that only one of them has, and whether that is state 0.
fn trace_difference(
    graph: &Graph,
    other: u32,
    relation: Relation,
    sought: Sought,
    effort: usize,
    budget: &Budget,
) -> Result<Option<(Vec<Action>, bool)>, Limit> {
    let weak = relation.kept_by() != Equivalence::Strong;
    let mut sets: Interner<Vec<u32>> = [closure(graph, relation, vec![0, other])].into_iter().collect();
    // Large sets use the effort up sooner.
    const STATES_IN_A_SET: usize = 16;
    let mut walked = 0;
    let mut reached_by = vec![(0, Label::TAU)];
    for current in 0..effort {
        let Some(set) = sets.get_index(current) else { break };
        if walked / STATES_IN_A_SET >= effort {
            break;
        }
        walked += set.len();
        budget.holding(sets.len())?;
        let mut steps: Vec<Edge> = set.iter().flat_map(|&state| graph.edges(state as usize)).copied().collect();
        steps.retain(|edge| !weak || edge.label != Label::TAU);
        steps.sort_unstable();
        for same in steps.chunk_by(|a, b| a.label == b.label) {
            let in_first = same[0].target < other;
            let in_second = same[same.len() - 1].target >= other;
            if !in_first && sought == Sought::InFirst {
                continue;
            } else if in_first != in_second {
                let earlier = std::iter::successors(Some((current, same[0].label)), |&(set, _)| {
                    (set != 0).then(|| reached_by[set])
                });
                let mut trace: Vec<Action> = earlier.map(|(_, label)| graph.labels[label].clone()).collect();
                trace.reverse();
                return Ok(Some((trace, in_first)));
            }
            if sets.insert(closure(graph, relation, same.iter().map(|edge| edge.target).collect())) {
                reached_by.push((current, same[0].label));
            }
        }
    }
    Ok(None)
}
