//! The minimal graph for a property, with its run marked.

use std::collections::VecDeque;

use ccs_syntax::Interner;
use checker::{Goal, Outcome, Task, graphs};
use lts::{Edge, Graph, Label, Relation, svg};
use mucalc::ActionSet;

use crate::limits::Limits;

/// A picture is not worth more states than this on the way.
const MOST_STATES: usize = 50_000;

/// Markup for the graph, or for why there is none.
pub(crate) fn picture(task: &Task, outcome: &Outcome, limits: &Limits) -> String {
    let sets: Vec<&ActionSet> = match &task.goal {
        Goal::Formula(_, formula) => formula.used_sets().collect(),
        Goal::Ltl(ltl, _) => ltl.sets().collect(),
        _ => Vec::new(),
    };
    let named: Vec<ActionSet> =
        sets.into_iter().flat_map(ActionSet::atoms).filter(|atom| !atom.has_tau()).cloned().collect();
    let (caption, rho) = if named.is_empty() {
        ("all visible actions", None)
    } else {
        ("the actions that it names", Some(ActionSet::Any(named)))
    };
    let selective =
        matches!(&task.goal, Goal::Formula(_, formula) if formula.observation().equivalence == lts::Equivalence::Rho);
    let relation = if selective { Relation::Rho } else { Relation::DivergentBranching };
    let Ok(graph) = graphs::minimal(&task.model, rho.as_ref(), relation, &limits.budget().within(MOST_STATES)) else {
        return format!("<p>The graph over {caption} is too large to find for a picture.</p>");
    };
    let actions = outcome
        .trace
        .iter()
        .flat_map(|trace| &trace.steps)
        .filter(|step| !step.internal && (rho.is_none() || step.matters));
    let marked = follow(&graph, &actions.map(|step| step.action.as_str()).collect::<Vec<_>>());
    let run = if marked.is_empty() { "" } else { " The run is drawn thick and red." };
    match svg::draw(&graph, &marked) {
        Some(drawn) => format!("<p>The smallest graph over {caption}.{run}</p>\n<div class=\"graph\">{drawn}</div>"),
        None => format!("<p>The smallest graph over {caption} has {} states, too many to draw.</p>", graph.states()),
    }
}

/// The edges of a shortest path with these visible actions.
fn follow(graph: &Graph, actions: &[&str]) -> Vec<(usize, Edge)> {
    let (most_states, _) = svg::READABLE;
    if graph.states() > most_states {
        return Vec::new();
    }
    // Each entry is a state, how many of the actions are done there, and the edges on the way.
    let mut queue = VecDeque::from([(0, 0, Vec::new())]);
    let mut seen = Interner::from_iter([(0, 0)]);
    while let Some((state, done, path)) = queue.pop_front() {
        let Some(&wanted) = actions.get(done) else { return path };
        for &edge in graph.edges(state) {
            let done = match edge.label {
                Label::TAU => done,
                label if graph.labels[label].to_string() == wanted => done + 1,
                _ => continue,
            };
            if seen.insert((edge.target as usize, done)) {
                let mut path = path.clone();
                if !path.contains(&(state, edge)) {
                    path.push((state, edge));
                }
                queue.push_back((edge.target as usize, done, path));
            }
        }
    }
    Vec::new()
}
