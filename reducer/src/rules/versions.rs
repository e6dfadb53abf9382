//! Merges the versions of a definition that have come out equal, and names the rest.
//!
//! Versions start in one class for each definition. A class splits when the bodies of its members differ, with calls
//! read as classes; then the definitions that call it are looked at again.

use std::collections::BTreeSet;

use ccs_syntax::{DefId, Definition, Interner, Spec, Term, TermId, Terms};
use rustc_hash::FxHashMap;

use super::rewrite::{Pass, Version};

/// Copies a term into other tables, with other definitions in its calls.
fn copy(
    term: TermId,
    from: &Terms,
    to: &mut Terms,
    callee: &impl Fn(DefId) -> DefId,
    done: &mut FxHashMap<TermId, TermId>,
) -> TermId {
    // A chain of prefixes may be very long, so this keeps its own stack.
    let mut pending = vec![term];
    while let Some(&next) = pending.last() {
        let waiting = pending.len();
        pending.extend(from[next].parts().filter(|part| !done.contains_key(part)));
        pending[waiting..].reverse();
        if pending.len() == waiting {
            let copied = match &from[next] {
                Term::Call(version, arguments) => Term::Call(callee(*version), arguments.clone()),
                other => other.map_parts(|part| done[&part]),
            };
            done.insert(next, to.add(copied));
            pending.pop();
        }
    }
    done[&term]
}

/// For each version, the first one that is equal to it.
fn classes(spec: &Spec, pass: &Pass<'_>) -> Vec<usize> {
    let mut versions_of = vec![Vec::new(); spec.definitions.len()];
    for (number, version) in pass.versions.iter().enumerate() {
        versions_of[version.original.index()].push(number);
    }
    let mut class: Vec<usize> = pass.versions.iter().map(|version| versions_of[version.original.index()][0]).collect();
    let mut callers = vec![BTreeSet::new(); spec.definitions.len()];
    // Keyed by the first version, and taken from the end, so that callees tend to be settled before their callers.
    let mut pending = BTreeSet::new();
    for (number, version) in
        pass.versions.iter().enumerate().filter(|(_, version)| versions_of[version.original.index()].len() > 1)
    {
        pending.insert(class[number]);
        for callee in pass.terms.calls(version.body) {
            callers[pass.versions[callee.index()].original.index()].insert(class[number]);
        }
    }
    let mut scratch = pass.terms.emptied();
    while let Some(first) = pending.pop_last() {
        let original = pass.versions[first].original.index();
        let mut done = FxHashMap::default();
        let mut leaders = FxHashMap::default();
        let callee = |version: DefId| DefId::new(class[version.index()]);
        let mut moved = Vec::new();
        for &number in &versions_of[original] {
            let body = copy(pass.versions[number].body, &pass.terms, &mut scratch, &callee, &mut done);
            moved.push((number, *leaders.entry((class[number], body)).or_insert(number)));
        }
        if moved.iter().any(|&(number, leader)| class[number] != leader) {
            pending.extend(&callers[original]);
        }
        for (number, leader) in moved {
            class[number] = leader;
        }
    }
    class
}

/// The specification that a pass has made, without the versions that nothing calls any more.
pub(super) fn merge(spec: &Spec, pass: Pass<'_>) -> Spec {
    let class = classes(spec, &pass);
    let mut used: Interner<usize> = [0].into_iter().collect();
    let mut next = 0;
    while let Some(&version) = used.get_index(next) {
        used.extend(
            pass.terms.calls(pass.versions[version].body).into_iter().rev().map(|callee| class[callee.index()]),
        );
        next += 1;
    }
    let callee = |version: DefId| DefId::new(used.get_index_of(&class[version.index()]).expect("it is called"));
    let mut terms = pass.terms.emptied();
    let mut done = FxHashMap::default();
    let mut named = vec![false; spec.definitions.len()];
    let mut definitions = Vec::new();
    for &version in &used {
        let Version { original, body } = pass.versions[version];
        let taken = std::mem::replace(&mut named[original.index()], true);
        let name = if taken { terms.fresh_name(spec.name_of(original)) } else { spec[original].name };
        let body = copy(body, &pass.terms, &mut terms, &callee, &mut done);
        definitions.push(Definition { name, body, ..spec[original].clone() });
    }
    Spec { constants: spec.constants.clone(), ..Spec::new(terms, definitions, DefId::new(0), spec.dialect) }
}
