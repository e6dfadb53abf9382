//! Who can reach each shared object. One that nobody can is dropped, and one that a single thread can becomes its own.

use lts::Fault;
use machine::{Machine, Mention, Renaming, Word, Words, Zone, Zones};
use rustc_hash::FxHashMap;

use super::roster::Numbering;
use super::{Cell, Cells, Heap, Roster, UNSETTLED, World};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    /// A static field leads to it, and not by way of a set.
    Anybody,
    /// The thread of the group at this position.
    Thread(usize),
    Several,
}

/// The owners of the objects that are alive, in the order in which they were found.
#[derive(Default)]
struct Owners {
    of: FxHashMap<Word, Owner>,
    order: Vec<Word>,
}

impl Owners {
    /// Finds the objects that static fields lead to. Returns those that they have in sets.
    fn anchor(&mut self, words: &mut Words, heap: &Heap<'_>) -> Vec<Mention> {
        let (mut found, mut loose) = (Vec::new(), Vec::new());
        heap.roots(words, &mut found);
        let mut next = 0;
        while let Some(&mention) = found.get(next) {
            next += 1;
            if mention.is_loose {
                loose.push(mention);
            } else if self.of.insert(mention.object, Owner::Anybody).is_none() {
                self.order.push(mention.object);
                heap.targets(words, mention.object, &mut found);
            }
        }
        loose
    }

    /// Adds an owner to all that some objects lead to.
    fn spread(&mut self, words: &mut Words, heap: &Heap<'_>, owner: Owner, pending: &mut Vec<Mention>) {
        while let Some(Mention { object, .. }) = pending.pop() {
            let joint = match self.of.get(&object) {
                None => owner,
                Some(&known @ Owner::Thread(_)) if known != owner => Owner::Several,
                Some(_) => continue,
            };
            if self.of.insert(object, joint).is_none() {
                self.order.push(object);
            }
            heap.targets(words, object, pending);
        }
    }
}

impl World {
    /// Gives every shared object the zone and the number that it must have.
    pub(in crate::threads) fn collect(&mut self, machine: &mut Machine, roster: &mut Roster) -> Result<usize, Fault> {
        let words = machine.words_mut();
        let owners = self.owners(words, roster);
        let (mut numbering, mut renaming) = (Numbering::default(), Renaming::within(Zones::SHARED));
        let mut has_floating = false;
        for (spare, &object) in (UNSETTLED + self.news.published..).zip(&owners.order) {
            match owners.of[&object] {
                Owner::Anybody => _ = numbering.next(words, &mut renaming, object, Zone::Anchored),
                Owner::Thread(_) => renaming.name(words, object, Zone::Returned, spare),
                Owner::Several if words.zone(object) == Some(Zone::Floating) => {}
                Owner::Several => renaming.name(words, object, Zone::Floating, spare),
            }
            has_floating |= owners.of[&object] == Owner::Several;
        }
        let mut returned: Vec<(usize, Cell)> = Vec::new();
        self.cells.all().retain(|&cell| match Heap::anchor(words, cell.holder).map(|anchor| owners.of.get(&anchor)) {
            Some(None) => false,
            Some(Some(&Owner::Thread(position))) => {
                returned.push((position, cell));
                false
            }
            None | Some(Some(_)) => true,
        });
        self.news.excess = self.news.excess.or(numbering.excess(machine));
        self.rename(machine, roster, &mut renaming, &returned)?;
        self.has_twins = false;
        if has_floating {
            self.merge(roster);
            self.number_floating(machine, roster)?;
        }
        Ok(owners.order.len())
    }

    fn owners(&mut self, words: &mut Words, roster: &Roster) -> Owners {
        let heap = Heap::of(words, self.cells.all());
        let mut owners = Owners::default();
        let mut pending = owners.anchor(words, &heap);
        owners.spread(words, &heap, Owner::Several, &mut pending);
        for (position, group) in self.groups.iter().enumerate() {
            pending.extend(words.listed(roster[group.id].shared));
            let owner = if group.count == 1 { Owner::Thread(position) } else { Owner::Several };
            owners.spread(words, &heap, owner, &mut pending);
        }
        owners
    }

    /// Renames shared objects everywhere, and gives some cells to the groups at some positions.
    pub(super) fn rename(
        &mut self,
        machine: &mut Machine,
        roster: &mut Roster,
        renaming: &mut Renaming,
        returned: &[(usize, Cell)],
    ) -> Result<(), Fault> {
        if renaming.is_idle() {
            return Ok(());
        }
        let cells = self.cells.all();
        cells.iter_mut().for_each(|cell| *cell = cell.renamed(machine.words_mut(), renaming));
        cells.sort_unstable();
        for (position, group) in self.groups.iter_mut().enumerate() {
            let (mut thread, shared) = (roster[group.id].thread, roster[group.id].shared);
            if renaming.apply(machine.words_mut(), shared) == shared {
                continue;
            }
            let mut gained = returned.iter().filter(|&&(owner, _)| owner == position).map(|&(_, cell)| cell).peekable();
            if gained.peek().is_some() {
                let mut cells = Cells::of(roster.stock.all(thread.cells).iter().copied().chain(gained).collect());
                thread.cells = roster.stock.add(cells.all());
            }
            let renamed = roster.renamed(machine, thread, renaming)?;
            group.id = roster.add(machine, renamed)?;
            self.news.excess = self.news.excess.or(roster[group.id].excess);
        }
        Ok(())
    }
}
