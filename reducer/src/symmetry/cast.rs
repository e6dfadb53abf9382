//! Which components belong to which instance, and which are mere copies of each other.

use std::collections::BTreeSet;

use ccs_syntax::{Interner, TermId, Value};
use lts::{Nesting, Network};
use rustc_hash::FxHashMap;

use super::print::Print;
use super::typing::{Typing, keep_alike, swapping};

/// The components that may change places.
#[derive(Default)]
pub(super) struct Cast {
    /// Each by its role and by the positions of the instances that it belongs to. A channel between two belongs to both.
    /// A role has a component for every choice of so many instances.
    pub(super) members: FxHashMap<(usize, Vec<usize>), usize>,
    /// Components of no instance that start the same in one composition.
    pub(super) copies: Vec<Vec<usize>>,
}

/// How a component starts, and where it stands, apart from whose it is.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Role {
    term: Option<TermId>,
    values: Vec<Value>,
    filter: Option<usize>,
    /// Its way out through the compositions that are its instance's alone: the branch and the filter of each.
    private: Vec<(u32, Option<usize>)>,
    /// The first one that is not.
    shared: Option<u32>,
    /// How many components of the same instances come before it, or before its outermost private composition.
    earlier: usize,
}

impl Cast {
    /// Leaves in the typing only the instances that have the same parts.
    pub(super) fn of(network: &Network, typing: &mut Typing) -> Cast {
        loop {
            if typing.instances.len() < 2 {
                typing.instances.clear();
            }
            let cast = Cast::among(network, typing);
            let count = typing.instances.len();
            let mut parts = vec![Vec::new(); count];
            let mut sizes: FxHashMap<usize, (usize, usize)> = FxHashMap::default();
            for (role, owners) in cast.members.keys() {
                sizes.entry(*role).or_insert((owners.len(), 0)).1 += 1;
                for (position, &owner) in owners.iter().enumerate() {
                    parts[owner].push((*role, position));
                }
            }
            parts.iter_mut().for_each(|own| own.sort_unstable());
            let numbers = typing.instances.clone();
            let position = |number: i64| numbers.partition_point(|&own| own < number);
            keep_alike(&mut typing.instances, |one, other| parts[position(one)] == parts[position(other)]);
            let choices = |owners: usize| (0..owners).try_fold(1usize, |all, taken| all.checked_mul(count - taken));
            if typing.instances.len() < count {
                continue;
            } else if sizes.values().all(|&(owners, size)| choices(owners) == Some(size)) {
                return cast;
            }
            typing.instances.clear();
        }
    }

    fn among(network: &Network, typing: &Typing) -> Cast {
        let components = 0..network.components();
        let ways: Vec<Vec<Nesting>> = components.clone().map(|component| network.nesting(component)).collect();
        let named: Vec<Vec<usize>> =
            components.clone().map(|component| singled_out(network, typing, component)).collect();
        let mut inside: FxHashMap<u32, BTreeSet<usize>> = FxHashMap::default();
        for (way, named) in ways.iter().zip(&named) {
            for step in way {
                inside.entry(step.meeting).or_default().extend(named);
            }
        }
        let mut roles = Interner::default();
        let mut cast = Cast::default();
        let mut unowned: FxHashMap<Role, Vec<usize>> = FxHashMap::default();
        // For each private composition, how many components of its instance came before it.
        let mut earlier_than: FxHashMap<u32, usize> = FxHashMap::default();
        let mut counts: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
        for (component, (way, named)) in ways.iter().zip(named).enumerate() {
            let Some(start) = network.sequential(component, 0) else { continue };
            let depth = way.iter().rposition(|step| inside[&step.meeting].len() == 1).map_or(0, |last| last + 1);
            let (private, shared) = way.split_at(depth);
            let owners =
                private.last().map_or(named, |outermost| Vec::from_iter(inside[&outermost.meeting].iter().copied()));
            let others = (0..typing.instances.len()).filter(|other| !owners.contains(other));
            let owners_first: Vec<i64> =
                owners.iter().copied().chain(others).map(|own| typing.instances[own]).collect();
            let rename = |number: i64| {
                owners_first.iter().position(|&own| own == number).map_or(number, |at| typing.instances[at])
            };
            let mut role = Role {
                term: start.term,
                values: typing.permuted(&start, &rename),
                filter: start.filter,
                private: private.iter().map(|step| (step.branch, step.filter)).collect(),
                shared: shared.first().map(|step| step.meeting),
                earlier: 0,
            };
            if owners.is_empty() {
                unowned.entry(role).or_default().push(component);
                continue;
            }
            let count = counts.entry(owners.clone()).or_default();
            role.earlier =
                private.last().map_or(*count, |outermost| *earlier_than.entry(outermost.meeting).or_insert(*count));
            *count += 1;
            cast.members.insert((roles.insert_full(role).0, owners), component);
        }
        cast.copies = unowned.into_values().filter(|copies| copies.len() > 1).collect();
        cast.copies.sort_unstable();
        cast
    }
}

/// The instances that a component names at the start, by where it does. None, if it treats them all alike.
fn singled_out(network: &Network, typing: &Typing, component: usize) -> Vec<usize> {
    let Some(start) = network.sequential(component, 0) else { return Vec::new() };
    let mut mentions = Print::of(network, typing, component, 0).mentions;
    let is_kept = |&other: &i64| typing.permuted(&start, &swapping(typing.instances[0], other)) == start.values;
    if mentions.len() == typing.instances.len() && typing.instances.iter().all(is_kept) {
        return Vec::new();
    }
    mentions.sort_unstable_by_key(|&(_, place)| place);
    mentions.into_iter().map(|(instance, _)| instance).collect()
}
