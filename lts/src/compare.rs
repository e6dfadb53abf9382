//! Whether two graphs are equivalent, and if not, how they differ.

use ccs_syntax::{Action, Interner};

use crate::distinguish::distinguish;
use crate::minimise::{saturate, settle};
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
    let weak = relation.kept_by() != Equivalence::Strong;
    if matches!(relation, Relation::Trace | Relation::WeakTrace) {
        let trace = trace_difference(&both, other, (weak, true), usize::MAX, budget)?;
        return Ok(trace.map(|trace| Difference { trace: Some(trace), formula: None }));
    }
    if relation == Relation::Weak {
        // The smallest graph of a class is unique but for its numbering, so the verdict needs no saturation.
        let blocks = quotient(&both, Equivalence::Strong, budget)?.block_of;
        if blocks[0] == blocks[other as usize] {
            return Ok(None);
        }
        let weak_steps = saturate(&both, WEAK_STEPS_EXPLAINED, budget).unwrap_or(None);
        let formula = weak_steps.and_then(|steps| distinguish(&steps, other, false, budget).unwrap_or(None));
        let trace = trace_difference(&both, other, (weak, true), TRACE_EFFORT, budget).unwrap_or(None);
        return Ok(Some(Difference { trace, formula }));
    }
    let graph = &both;
    let equivalence = if relation == Relation::Rho { Equivalence::Strong } else { relation.kept_by() };
    let blocks = quotient(graph, equivalence, budget)?.block_of;
    if blocks[0] == blocks[other as usize] {
        return Ok(None);
    }
    // The verdict stands even if a limit cuts the explanation short.
    let formula = distinguish(graph, other, equivalence != Equivalence::Strong, budget).unwrap_or(None);
    Ok(Some(Difference {
        trace: trace_difference(&both, other, (weak, true), TRACE_EFFORT, budget).unwrap_or(None),
        formula,
    }))
}

/// A shortest sequence of actions that the first graph has and the second lacks. If `weak`, internal steps do not
/// count.
pub fn missing_trace(first: &Graph, second: &Graph, weak: bool, budget: &Budget) -> Result<Option<Vec<Action>>, Limit> {
    let (both, other) = minimal_pair(first, second, if weak { Relation::WeakTrace } else { Relation::Trace }, budget)?;
    Ok(trace_difference(&both, other, (weak, false), usize::MAX, budget)?.map(|(trace, _)| trace))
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
        let moved =
            |edge: &Edge| Edge { label: renamed[edge.label.index()], target: edge.target + first.states() as u32 };
        row.extend(second.edges(state).iter().map(moved));
        both.push_state(&mut row);
    }
    both
}

/// A breadth-first search of the sets of states that one sequence leads to, from state 0 and from `other` at once.
/// Unless it looks `both_ways`, only sequences that `other` lacks count.
fn trace_difference(
    graph: &Graph,
    other: u32,
    (weak, both_ways): (bool, bool),
    effort: usize,
    budget: &Budget,
) -> Result<Option<(Vec<Action>, bool)>, Limit> {
    let close = |states: Vec<u32>| {
        let mut states = if weak { settle(graph, states) } else { states };
        states.sort_unstable();
        states.dedup();
        states
    };
    let mut sets: Interner<Vec<u32>> = [close(vec![0, other])].into_iter().collect();
    // Large sets use the effort up sooner.
    const STATES_IN_A_SET: usize = 16;
    let mut walked = 0;
    let mut reached_by = vec![(0, Label::TAU)];
    for current in 0..effort {
        let Some(set) = sets.get_index(current).filter(|_| walked / STATES_IN_A_SET < effort) else { break };
        walked += set.len();
        budget.holding(sets.len())?;
        let mut steps: Vec<Edge> = set.iter().flat_map(|&state| graph.edges(state as usize)).copied().collect();
        steps.retain(|edge| !weak || edge.label != Label::TAU);
        steps.sort_unstable();
        for same in steps.chunk_by(|a, b| a.label == b.label) {
            let in_first = same[0].target < other;
            let in_second = same[same.len() - 1].target >= other;
            if !in_first && !both_ways {
                continue;
            } else if in_first != in_second {
                let earlier = std::iter::successors(Some((current, same[0].label)), |&(set, _)| {
                    (set != 0).then(|| reached_by[set])
                });
                let mut trace: Vec<Action> = earlier.map(|(_, label)| graph.labels[label].clone()).collect();
                trace.reverse();
                return Ok(Some((trace, in_first)));
            }
            if sets.insert(close(same.iter().map(|edge| edge.target).collect())) {
                reached_by.push((current, same[0].label));
            }
        }
    }
    Ok(None)
}
