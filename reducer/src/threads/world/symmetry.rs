//! Numbers the floating objects, so that states which differ only in which thread is which are mostly one.
//!
//! The threads are taken in an order that does not depend on names, and each numbers the objects that it leads to. Any
//! order is sound, since the result is the same state with other names. A poor one only leaves some copies of a state.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lts::Fault;
use machine::{Machine, Mention, Renaming, Word, Words, Zone, Zones, mix};
use rustc_hash::FxHashMap;

use super::roster::Numbering;
use super::{Heap, Roster, World};

/// What is known of a floating object.
#[derive(Default)]
struct Floater {
    /// A hash of its cells and of those that refer to it.
    colour: u32,
    /// The groups that refer to it, each with the position at which it does.
    users: Vec<(usize, u32)>,
    is_numbered: bool,
}

/// The greatest is the next to be taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// How many objects had been numbered when the last of its own was.
    latest: usize,
    /// How many floating objects it refers to.
    objects: usize,
    hash: u32,
    group: Reverse<usize>,
}

struct Order<'a> {
    words: &'a mut Words,
    floaters: FxHashMap<Word, Floater>,
    /// For each group, its rank; `None` once it has been taken.
    ranks: Vec<Option<Rank>>,
    pending: BinaryHeap<Rank>,
    numbered: Vec<Word>,
}

impl Order<'_> {
    fn floater(&mut self, object: Word) -> Option<&mut Floater> {
        (self.words.zone(object) == Some(Zone::Floating)).then(|| self.floaters.entry(object).or_default())
    }

    fn tint(&mut self, object: Word, hash: u32) {
        if let Some(floater) = self.floater(object) {
            floater.colour = floater.colour.wrapping_add(hash);
        }
    }

    fn colour(&mut self, world: &World) {
        let mut found = Vec::new();
        for cell in world.cells.settled() {
            let field = self.words.shape(cell.field);
            self.tint(cell.holder, mix(field, self.words.shape(cell.value)));
            self.words.mentioned(cell.value, &mut found);
            let source = mix(field, self.words.shape(cell.holder));
            for (position, mention) in (1..).zip(found.drain(..)) {
                self.tint(mention.object, mix(source, if mention.is_loose { 0 } else { position }));
            }
        }
    }

    fn rank(&mut self, world: &World, roster: &Roster) {
        for (group, own) in world.groups.iter().enumerate() {
            let (mut hash, mut objects) = (mix(roster[own.id].shape, own.count), 0);
            let mentions: Vec<Mention> = self.words.listed(roster[own.id].shared).collect();
            for (position, mention) in (1..).zip(mentions) {
                let position = if mention.is_loose { 0 } else { position };
                if let Some(floater) = self.floater(mention.object) {
                    floater.users.push((group, position));
                    objects += 1;
                    hash = hash.wrapping_add(mix(position, floater.colour));
                }
            }
            self.ranks.push(Some(Rank { latest: 0, objects, hash, group: Reverse(group) }));
        }
        self.pending.extend(self.ranks.iter().flatten());
    }

    /// Numbers what some objects lead to, but not by way of a set. Adds the members of those to `loose`.
    fn number(&mut self, heap: &Heap<'_>, found: &mut Vec<Mention>, loose: &mut Vec<Word>) {
        let mut next = 0;
        while let Some(&Mention { object, is_loose }) = found.get(next) {
            next += 1;
            let Some(floater) = self.floater(object).filter(|floater| !floater.is_numbered) else { continue };
            if is_loose {
                loose.push(object);
                continue;
            }
            floater.is_numbered = true;
            let users = std::mem::take(&mut floater.users);
            self.numbered.push(object);
            for (group, position) in users {
                if let Some(Rank { latest, hash, .. }) = &mut self.ranks[group] {
                    (*latest, *hash) =
                        (self.numbered.len(), hash.wrapping_add(mix(position, self.numbered.len() as u32)));
                    self.pending.extend(self.ranks[group]);
                }
            }
            heap.targets(self.words, object, found);
        }
        found.clear();
    }
}

impl World {
    pub(super) fn number_floating(&mut self, machine: &mut Machine, roster: &mut Roster) -> Result<(), Fault> {
        let (order, settled) = self.floating_in_order(machine.words_mut(), roster);
        let (mut numbering, mut renaming) = (Numbering::default(), Renaming::within(Zones::only(Zone::Floating)));
        for (position, object) in order.into_iter().enumerate() {
            self.has_twins |=
                numbering.next(machine.words(), &mut renaming, object, Zone::Floating) > 0 && position >= settled;
        }
        self.news.excess = self.news.excess.or(numbering.excess(machine));
        self.rename(machine, roster, &mut renaming, &[])
    }

    /// Gives too how many come first whatever the threads do, since one thread refers to more objects than any other.
    fn floating_in_order(&self, words: &mut Words, roster: &Roster) -> (Vec<Word>, usize) {
        let heap = Heap::of(words, self.cells.settled());
        let (floaters, pending) = (FxHashMap::default(), BinaryHeap::new());
        let mut order = Order { words, floaters, ranks: Vec::new(), pending, numbered: Vec::new() };
        order.colour(self);
        order.rank(self, roster);
        let (mut found, mut loose) = (Vec::new(), Vec::new());
        let most = order.pending.peek().map_or(0, |first| first.objects);
        let has_leader = order.pending.iter().filter(|rank| rank.objects == most).count() == 1;
        let mut settled = None;
        while let Some(rank @ Rank { group: Reverse(group), .. }) = order.pending.pop() {
            if order.ranks[group].take_if(|present| *present == rank).is_some() {
                found.extend(order.words.listed(roster[self.groups[group].id].shared));
                order.number(&heap, &mut found, &mut loose);
                settled.get_or_insert(if has_leader { order.numbered.len() } else { 0 });
            }
        }
        // What only the sets in anchored objects lead to has been coloured, and no more.
        loose.extend(order.floaters.keys());
        while !loose.is_empty() {
            loose.sort_by_key(|object| (order.floaters[object].colour, order.words.shape(*object), *object));
            found.extend(loose.drain(..).map(|object| Mention { object, is_loose: false }));
            order.number(&heap, &mut found, &mut loose);
        }
        (order.numbered, settled.unwrap_or(0))
    }
}
