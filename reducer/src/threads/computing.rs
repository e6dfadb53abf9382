//! A long chain takes its internal steps, and those on cells that no other thread can disturb, in the machine's own loop.

use lts::Fault;
use machine::{Memory, Word, Words, Zone, Zones};

use super::engine::Engine;
use super::runner::Runner;
use super::world::{Stock, World};

/// A thread that takes more steps than these in one go is too long to be composed.
const LONG: usize = 50_000;

/// The cells that have never been shared; and all, if the thread has no company.
struct Undisturbed<'a> {
    world: &'a mut World,
    runner: &'a mut Runner,
    stock: &'a Stock,
    /// A write that a condition might see is left to the chain.
    may_write: bool,
}

impl Memory for Undisturbed<'_> {
    #[inline]
    fn read(&self, words: &Words, holder: Word, field: Word) -> Option<Word> {
        if !words.touches(holder, Zones::only(Zone::Fresh)) && !self.world.groups.is_empty() {
            None
        } else if words.touches(holder, Zones::PRIVATE) {
            Some(self.runner.cells.get(self.stock, holder, field))
        } else {
            Some(self.world.cells.get(holder, field))
        }
    }

    #[inline]
    fn write(&mut self, words: &Words, holder: Word, field: Word, value: Word) -> bool {
        if !self.may_write {
            return false;
        } else if words.touches(holder, Zones::only(Zone::Fresh)) {
            self.runner.cells.edit(self.stock).set(holder, field, value);
            return true;
        }
        // Objects may change their owners when a shared cell gains or loses one.
        let is_plain = |word: Word| !words.touches(word, Zones::ALL);
        if !is_plain(value) || !self.read(words, holder, field).is_some_and(is_plain) {
            return false;
        } else if words.touches(holder, Zones::PRIVATE) {
            self.runner.cells.edit(self.stock).set(holder, field, value);
        } else {
            self.world.cells.set(holder, field, value);
            self.runner.has_effects = true;
            self.world.news.is_rewired |= !is_plain(holder);
        }
        true
    }
}

impl Engine<'_> {
    /// Takes at most so many of those steps. Gives how many they were.
    #[inline]
    pub(super) fn compute(&mut self, world: &mut World, runner: &mut Runner, most: usize) -> Result<usize, Fault> {
        let mut cursor = self.machine.loosen(runner.cursor)?;
        runner.cursor = cursor;
        if !self.uses.chains || world.diary.as_ref().is_some_and(|diary| !diary.is_full) {
            return Ok(0);
        }
        let may_write = self.options.conditions.is_none();
        let mut memory = Undisturbed { world, runner, stock: &self.roster.stock, may_write };
        let (steps, is_endless) = self.machine.compute(&mut cursor, &mut memory, most)?;
        (runner.cursor, runner.has_looped) = (cursor, runner.has_looped || is_endless);
        self.has_long_chains.set(self.has_long_chains.get() || steps > LONG);
        self.spend(10 * steps).map(|()| steps)
    }
}
