//! Sorts: the actions that a process could ever show, read off its text.
//!
//! A sort may hold actions that never happen, but lacks none that can. Sorts are persistent sets, built from
//! the leaves up, so a long chain of definitions shares one set and the whole takes about linear time.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Data, Filter, Kind, Name, Spec, Term, TermId, strongly_connected};

/// An action without its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Channel {
    /// Its name.
    pub name: Name,
    /// Input, output or neither; never [`Kind::Tau`].
    pub kind: Kind,
    /// Whether it has an index or passes a value.
    pub valued: bool,
}

/// A set of channels.
pub type Sort = im::OrdSet<Channel>;

/// The sort of a term.
pub fn sort_of(spec: &Spec, term: TermId) -> Sort {
    let unfold = |node: usize| spec.unfold(TermId::new(node)).map(TermId::index);
    let components = strongly_connected(spec.terms.count(), [term.index()], unfold);
    // A sort is moved into its last user, so that a chain changes one set in place.
    let mut users = vec![0u32; spec.terms.count()];
    for part in components.order.iter().flat_map(|&node| unfold(node as usize)) {
        users[part] += 1;
    }
    users[term.index()] += 1;
    let mut sorts: Vec<Option<Sort>> = vec![None; spec.terms.count()];
    for members in components.groups() {
        let members: Vec<TermId> = members.iter().map(|&member| TermId::new(member as usize)).collect();
        // What each member has of its own, or from parts outside the component.
        let mut own = Vec::new();
        for &member in &members {
            let mut sort = Sort::new();
            for part in unfold(member.index()) {
                users[part] -= 1;
                let known = if users[part] == 0 { sorts[part].take() } else { sorts[part].clone() };
                sort = union(sort, known.unwrap_or_default());
            }
            own.push(under_operator(spec, member, sort));
        }
        let shared = if members.len() == 1 { own } else { circulate(spec, &members, own) };
        for (member, sort) in members.iter().zip(shared).filter(|(member, _)| users[member.index()] > 0) {
            sorts[member.index()] = Some(sort);
        }
    }
    sorts[term.index()].take().unwrap_or_default()
}

/// The sort of a term, given the union of those of its parts.
fn under_operator(spec: &Spec, term: TermId, mut sort: Sort) -> Sort {
    match &spec.terms[term] {
        Term::Prefix(prefix, _) if prefix.kind != Kind::Tau => {
            let valued = prefix.index.is_some() || prefix.data != Data::None;
            sort.insert(Channel { name: prefix.name, kind: prefix.kind, valued });
            sort
        }
        Term::Filter(_, filter) => filtered(sort, &spec.terms[*filter]),
        _ => sort,
    }
}

fn filter_of(spec: &Spec, term: TermId) -> Option<&Filter> {
    if let Term::Filter(_, filter) = spec.terms[term] { Some(&spec.terms[filter]) } else { None }
}

fn union(one: Sort, other: Sort) -> Sort {
    let (mut large, small) = if one.len() >= other.len() { (one, other) } else { (other, one) };
    if !large.ptr_eq(&small) {
        for channel in small.iter() {
            if !large.contains(channel) {
                large.insert(*channel);
            }
        }
    }
    large
}

fn image(channel: Channel, filter: &Filter) -> Option<Channel> {
    let (name, kind) = filter.apply(channel.name, channel.kind).filter(|&(_, kind)| kind != Kind::Tau)?;
    Some(Channel { name, kind, ..channel })
}

/// The channels of a sort that a filter mentions.
fn mentioned(sort: &Sort, filter: &Filter) -> Vec<Channel> {
    let mut channels = Vec::new();
    for &(name, _) in &filter.fates {
        let first = Channel { name, kind: Kind::Tau, valued: false };
        let last = Channel { name, kind: Kind::Exit, valued: true };
        channels.extend(sort.range(first..=last).copied());
    }
    channels
}

fn filtered(mut sort: Sort, filter: &Filter) -> Sort {
    if filter.blocks_others || sort.len() < filter.fates.len() {
        return sort.iter().filter_map(|&channel| image(channel, filter)).collect();
    }
    let changed = mentioned(&sort, filter);
    for channel in &changed {
        sort.remove(channel);
    }
    sort.extend(changed.into_iter().filter_map(|channel| image(channel, filter)));
    sort
}

/// The sorts of terms that all reach each other. They share every channel that none of their filters touches;
/// the others are followed round one by one.
fn circulate(spec: &Spec, members: &[TermId], own: Vec<Sort>) -> Vec<Sort> {
    let filters: Vec<&Filter> = members.iter().filter_map(|&member| filter_of(spec, member)).collect();
    if filters.is_empty() {
        return vec![own.into_iter().fold(Sort::new(), union); members.len()];
    }
    let all_touched = filters.iter().any(|filter| filter.blocks_others);
    let touched: FxHashSet<Name> = filters.iter().flat_map(|filter| &filter.fates).map(|&(name, _)| name).collect();
    let position: FxHashMap<TermId, usize> = members.iter().copied().zip(0..).collect();
    let mut users = vec![Vec::new(); members.len()];
    for (user, &member) in members.iter().enumerate() {
        for &part in spec.unfold(member).filter_map(|part| position.get(&part)) {
            users[part].push(user);
        }
    }
    let mut common = Sort::new();
    let mut sorts = vec![Sort::new(); members.len()];
    let mut pending: Vec<(usize, Channel)> =
        own.iter().enumerate().flat_map(|(member, sort)| sort.iter().map(move |&channel| (member, channel))).collect();
    while let Some((member, channel)) = pending.pop() {
        if !all_touched && !touched.contains(&channel.name) {
            common.insert(channel);
        } else if sorts[member].insert(channel).is_none() {
            for &user in &users[member] {
                let passed = filter_of(spec, members[user]).map_or(Some(channel), |filter| image(channel, filter));
                if let Some(passed) = passed {
                    pending.push((user, passed));
                }
            }
        }
    }
    sorts.into_iter().map(|sort| union(common.clone(), sort)).collect()
}

#[cfg(test)]
mod tests {
    use super::sort_of;
    use crate::Action;
    use crate::testing::spec;

    fn sort(text: &str) -> String {
        let spec = spec(text);
        let sort = sort_of(&spec, spec[spec.root].body);
        let mut actions: Vec<String> =
            sort.iter().map(|channel| Action::pure(&spec.terms[channel.name], channel.kind).to_string()).collect();
        actions.sort();
        actions.join(" ")
    }

    #[test]
    fn filters_block_and_rename() {
        assert_eq!(sort("proc P = ((a.t.nil | 'a.'b.nil)\\{a})[c/b]"), "'c");
    }

    #[test]
    fn a_channel_is_followed_round_a_recursive_relabelling() {
        assert_eq!(sort("proc P = a.(P[b/a, c/b]) + 'd.nil"), "'d a b c");
    }
}
