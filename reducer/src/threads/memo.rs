//! What a step and its chain come to, if no other thread has a part in that.
//!
//! The states of a program are far more than the pairs of a thread's state and a memory, so most steps are only looked up.

use lts::Fault;
use rustc_hash::FxHashMap;

use super::engine::{Beside, Engine, Move};
use super::world::{Packed, ThreadId, World};

/// It starts afresh at this size, and stays empty if too little of it has been used by then.
const MOST: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Before {
    memory: u32,
    thread: ThreadId,
    /// The position of the offer, and in the lowest bit whether only some steps are taken beside it.
    offer: u32,
}

#[derive(Clone, Copy)]
struct After {
    memory: u32,
    thread: ThreadId,
    may_recur: bool,
}

#[derive(Default)]
pub(super) struct Memo {
    known: FxHashMap<Before, After>,
    hits: usize,
    is_idle: bool,
    /// The state that was worked out last.
    pub(super) next: World,
}

impl Memo {
    /// Where a step from a state leads, and whether it is one that some cycle of states needs.
    #[inline]
    pub(super) fn arrive(
        &mut self,
        engine: &mut Engine<'_>,
        (packed, here): (Packed, &World),
        step: Move,
        beside: Beside,
    ) -> Result<(Packed, bool), Fault> {
        let offer = 2 * step.offer as u32 + u32::from(beside == Beside::Some);
        let before = Before { memory: packed.memory(), thread: here.groups[step.group].id, offer };
        // A thread that is alone runs on where one with company would not.
        let has_company = here.groups.len() > 1 || here.groups[0].count > 1;
        if let Some(after) = self.known.get(&before).filter(|_| has_company) {
            self.hits += 1;
            engine.work += 12;
            return Ok((
                engine.packer.with_moved(after.memory, &here.groups, step.group, after.thread),
                after.may_recur,
            ));
        }
        self.next.copy(here);
        engine.follow(&mut self.next, step, beside, 0)?;
        let news = self.next.news;
        let thread = self.next.groups.last().map(|group| group.id);
        engine.settle(&mut self.next)?;
        let target = engine.packer.pack(&mut self.next);
        let is_own = has_company && !news.is_social && !news.is_rewired && news.excess.is_none();
        if let Some(thread) = thread.filter(|_| is_own && !self.is_idle && !engine.discipline.is_stale) {
            self.remember(before, After { memory: target.memory(), thread, may_recur: news.may_recur });
        }
        Ok((target, news.may_recur))
    }

    fn remember(&mut self, before: Before, after: After) {
        if self.known.len() == MOST {
            self.is_idle = self.hits < MOST / 2;
            self.forget();
        }
        self.known.insert(before, after);
    }

    pub(super) fn forget(&mut self) {
        (self.known, self.hits) = (FxHashMap::default(), 0);
    }
}
