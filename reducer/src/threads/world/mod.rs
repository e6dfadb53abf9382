//! A state of a program: the shared cells, and how many threads are in each state of their own.

mod cells;
mod garbage;
mod packing;
mod roster;
mod symmetry;

pub(super) use cells::{Cell, Cells, CellsId, Draft, Heap, LOCK, Stock};
use machine::Word;
pub(super) use packing::{Packed, Packer};
pub(super) use roster::{Roster, Thread, ThreadId, Urgency};

use super::schedule::Diary;

/// Objects get the numbers from here on until their state is settled, so that none clashes with one from before.
pub(super) const UNSETTLED: i64 = 1 << 20;

/// The threads that are in one state.
#[derive(Clone)]
pub(super) struct Group {
    pub(super) id: ThreadId,
    pub(super) count: u32,
    /// If the run is recorded, their numbers, in rising order.
    pub(super) members: Vec<u32>,
}

#[derive(Clone, Default)]
pub(super) struct World {
    pub(super) cells: Cells,
    pub(super) groups: Vec<Group>,
    /// Whether two floating objects are from one line, and their names depend on the order of the threads.
    pub(super) has_twins: bool,
    pub(super) news: News,
    pub(super) diary: Option<Box<Diary>>,
}

/// What has happened since a state was settled.
#[derive(Clone, Copy, Default)]
pub(super) struct News {
    /// How many objects have become shared.
    pub(super) published: i64,
    /// Whether the shared objects must be named anew.
    pub(super) is_rewired: bool,
    /// Whether some thread may be due.
    pub(super) is_stirred: bool,
    /// Whether a step has been taken that some cycle of states needs.
    pub(super) may_recur: bool,
    pub(super) has_spawned: bool,
    /// Whether the thread that moves has looked at any other.
    pub(super) is_social: bool,
    /// An object of which there are too many.
    pub(super) excess: Option<Word>,
}

impl World {
    /// Becomes a copy of another that is not recorded.
    #[inline]
    pub(super) fn copy(&mut self, other: &World) {
        self.cells.copy(&other.cells);
        self.groups.clear();
        self.groups.extend(other.groups.iter().map(|group| Group { members: Vec::new(), ..*group }));
        (self.has_twins, self.news) = (other.has_twins, News { published: other.news.published, ..News::default() });
    }

    /// Takes one thread out of a group, and gives its number. The later groups may move up.
    #[inline]
    pub(super) fn take(&mut self, position: usize) -> (ThreadId, u32) {
        let group = &mut self.groups[position];
        let taken = (group.id, if group.members.is_empty() { 0 } else { group.members.remove(0) });
        group.count -= 1;
        if group.count == 0 {
            self.groups.remove(position);
        }
        taken
    }

    #[inline]
    pub(super) fn add(&mut self, id: ThreadId, member: u32) {
        let members = if self.diary.is_some() { vec![member] } else { Vec::new() };
        self.groups.push(Group { id, count: 1, members });
    }

    /// Puts the groups in order, and joins those that are equal.
    #[inline]
    pub(super) fn merge(&mut self, roster: &Roster) {
        self.groups.sort_by_key(|group| group.id);
        self.groups.dedup_by(|later, first| {
            // How many have ended makes no difference.
            if later.id == first.id && roster[first.id].thread.at.is_some() {
                first.count += later.count;
                first.members.append(&mut later.members);
                first.members.sort_unstable();
            }
            later.id == first.id
        });
    }
}
