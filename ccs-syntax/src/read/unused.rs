//! Finds channels that are likely slips of the hand. A misspelt name in a restriction leaves the real one open, and
//! then actions that should have met can happen alone.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::ReadWarning;
use super::tree::{Argument, FilterText, Label, Node, Tree};
use crate::{Kind, Located, Name, Span, nearest};

/// The channels that restrictions and relabellings name, each with its first place and what is done to it there.
pub(super) type Filtered = IndexMap<Name, (Span, &'static str)>;

const MOST_WARNINGS: usize = 5;

/// The actions that a filter makes.
fn targets(filter: &FilterText) -> impl Iterator<Item = Label> + '_ {
    let pairs = if let FilterText::Rename(pairs) = filter { &pairs[..] } else { &[] };
    pairs.iter().map(|&(new, _)| new)
}

/// Every action that anything in the file does, passes on or relabels to.
fn actions(tree: &Tree) -> Vec<Label> {
    let mut actions: Vec<Label> = tree.relabellings.iter().flat_map(|(_, filter)| targets(filter)).collect();
    for node in tree.nodes() {
        match node {
            Node::Prefix { label, .. } => actions.push(*label),
            Node::Filter(_, filter) => actions.extend(targets(filter)),
            Node::Call(_, arguments) => {
                for argument in arguments {
                    match argument {
                        Argument::Action(label) => actions.push(*label),
                        Argument::Filter(filter) => actions.extend(targets(filter)),
                        Argument::Value(_) | Argument::Process(_) => {}
                    }
                }
            }
            _ => {}
        }
    }
    actions
}

pub(super) fn warnings(tree: &Tree, filtered: &Filtered) -> Vec<Located<ReadWarning>> {
    if filtered.is_empty() {
        return Vec::new();
    }
    let actions = actions(tree);
    let used: crate::Interner<Name> = actions.iter().map(|label| label.word.name).collect();
    let mut warnings = Vec::new();
    for (&name, &(span, treatment)) in filtered.iter().filter(|(name, _)| !used.contains(*name)).take(MOST_WARNINGS) {
        let open = used.iter().filter(|name| !filtered.contains_key(*name)).map(|&name| &*tree.terms[name]);
        let nearest = nearest(&tree.terms[name], open).map(str::to_owned);
        warnings.push(Located::new(
            ReadWarning::UnusedChannel { name: tree.terms[name].to_string(), treatment, nearest },
            span,
        ));
    }
    if let Some(Label { word, .. }) = meant_as_input(&actions, filtered) {
        warnings.push(Located::new(ReadWarning::BareBesideOutput(tree.terms[word.name].to_string()), word.span));
    }
    warnings
}

/// A bare action on a filtered channel that has an output and no input. Slides write `a` and `ā`, and that `a` is a
/// bare action in pseuCo.
fn meant_as_input(actions: &[Label], filtered: &Filtered) -> Option<Label> {
    let directed: FxHashSet<(Name, Kind)> = actions.iter().map(|label| (label.word.name, label.kind)).collect();
    actions.iter().copied().find(|label| {
        let name = label.word.name;
        label.kind == Kind::Plain
            && filtered.contains_key(&name)
            && directed.contains(&(name, Kind::Output))
            && !directed.contains(&(name, Kind::Input))
    })
}
