//! Actions that two systems write alike, though they are not the same.

use std::collections::BTreeMap;
use std::sync::Arc;

use ccs_syntax::Action;
use lts::Graph;
use lts::aut::Form;

/// How an action is written, up to the blanks and the order of parts that other tools' labels are free in.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Written {
    Text(String),
    Form(Form),
}

impl Written {
    fn of(action: &Action) -> Self {
        let text = action.to_string();
        match Form::read(&text) {
            Some(form) if action.value.is_none() => Written::Form(form),
            _ => Written::Text(text),
        }
    }
}

/// Makes one action of those that are written alike, unless both graphs tell them apart. One notation may lack what the
/// other has: pseuCo's bare `a` is `a` everywhere else, and a program that prints `f(1)` has no indexes.
pub(super) fn merge_homographs(graphs: &mut [Arc<Graph>; 2]) {
    let mut written: BTreeMap<Written, [Vec<Action>; 2]> = BTreeMap::new();
    for (side, graph) in graphs.iter().enumerate() {
        for action in graph.labels.iter().filter(|action| !action.is_tau()) {
            written.entry(Written::of(action)).or_default()[side].push(action.clone());
        }
    }
    let mut merged: BTreeMap<Action, Action> = BTreeMap::new();
    for [first, second] in written.into_values().filter(|[first, second]| first.len() == 1 || second.len() == 1) {
        let mut alike = [first, second].concat();
        alike.sort();
        for other in alike.iter().filter(|&other| *other != alike[0]) {
            merged.insert(other.clone(), alike[0].clone());
        }
    }
    if !merged.is_empty() {
        for graph in graphs {
            *graph = Arc::new(graph.renamed(|action| merged.get(action).unwrap_or(action).clone()));
        }
    }
}
