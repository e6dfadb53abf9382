//! Makes two words of each settled state. Nothing is lost: they are no hash.

use machine::Trees;

use super::{Cell, Group, News, ThreadId, World};

/// The number of the list of cells, and the list of threads: itself if it is short, and otherwise its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::threads) struct Packed(pub(in crate::threads) [u64; 2]);

impl Packed {
    /// A state without transitions, and one that the model does not cover. No world has either.
    pub(in crate::threads) const OVER: Packed = Packed([u64::MAX, 0]);
    pub(in crate::threads) const BEYOND: Packed = Packed([u64::MAX, 1]);

    #[inline]
    pub(in crate::threads) fn of(state: &[u64]) -> Packed {
        Packed([state[0], state.get(1).copied().unwrap_or(0)])
    }

    /// Stands for its cells, and for whether it has twins.
    #[inline]
    pub(in crate::threads) fn memory(self) -> u32 {
        self.0[0] as u32
    }

    #[inline]
    fn new(memory: u32, threads: u128) -> Packed {
        Packed([u64::from(memory) | (threads as u64) << 32, (threads >> 32) as u64])
    }
}

/// So many items of a list of threads fit in a state, if each is below `LONG`. That in the first place announces a number.
const SHORT: usize = 6;
const LONG: u32 = 0xffff;

#[derive(Default)]
pub(in crate::threads) struct Packer {
    cells: Trees<Cell>,
    threads: Trees<u32>,
    /// A list of threads. An even item is for a state, an odd one is the count of the one before, and none is 0.
    room: Vec<u32>,
}

impl Packer {
    #[inline]
    fn list(&mut self, id: ThreadId, count: u32) {
        if count > 0 {
            self.room.push(2 * id.index() as u32 + 2);
        }
        if count > 1 {
            self.room.push(2 * count + 1);
        }
    }

    #[inline]
    fn finish(&mut self, memory: u32) -> Packed {
        let threads = if self.room.len() <= SHORT && self.room.iter().all(|&item| item < LONG) {
            self.room.iter().rev().fold(0, |all, &item| all << 16 | u128::from(item))
        } else {
            u128::from(self.threads.pack(&self.room)) << 16 | u128::from(LONG)
        };
        self.room.clear();
        Packed::new(memory, threads)
    }

    #[inline]
    pub(in crate::threads) fn pack(&mut self, world: &mut World) -> Packed {
        if world.news.excess.is_some() {
            return Packed::BEYOND;
        }
        world.groups.iter().for_each(|group| self.list(group.id, group.count));
        let memory = self.cells.pack(world.cells.all()) << 1 | u32::from(world.has_twins);
        self.finish(memory)
    }

    /// The state with some memory, in which one thread of the group at a position has come to another state.
    #[inline]
    pub(in crate::threads) fn with_moved(
        &mut self,
        memory: u32,
        groups: &[Group],
        position: usize,
        to: ThreadId,
    ) -> Packed {
        let mut moved = Some(to);
        for (at, group) in groups.iter().enumerate() {
            if let Some(id) = moved.take_if(|id| *id < group.id) {
                self.list(id, 1);
            }
            let joins = moved.take_if(|id| *id == group.id).is_some();
            self.list(group.id, group.count + u32::from(joins) - u32::from(at == position));
        }
        moved.into_iter().for_each(|id| self.list(id, 1));
        self.finish(memory)
    }

    #[inline]
    pub(in crate::threads) fn unpack(&mut self, packed: Packed, world: &mut World) {
        let cells = world.cells.all();
        cells.clear();
        self.cells.unpack(packed.memory() >> 1, cells);
        (world.has_twins, world.news) = (packed.memory() & 1 == 1, News::default());
        let threads = u128::from(packed.0[0] >> 32) | u128::from(packed.0[1]) << 32;
        if threads as u32 & LONG == LONG {
            self.threads.unpack((threads >> 16) as u32, &mut self.room);
        } else {
            self.room.extend((0..SHORT).map(|at| (threads >> (16 * at)) as u32 & LONG).take_while(|&item| item != 0));
        }
        world.groups.clear();
        for item in self.room.drain(..) {
            match world.groups.last_mut() {
                Some(last) if item % 2 == 1 => last.count = item / 2,
                _ => {
                    world.groups.push(Group { id: ThreadId::new(item as usize / 2 - 1), count: 1, members: Vec::new() })
                }
            }
        }
    }
}
