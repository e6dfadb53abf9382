//! What a thread has done ahead of the others, so that an access which could have come before it is noticed.
//!
//! A chain takes accesses early. Each leaves a mark in the thread's state, until the thread next takes a step beside which
//! all others had their turn. If two threads can be about to make two accesses at once, the search comes to a state in which
//! one meets the mark of the other. A thread that ends leaves its marks behind, for whoever joins it.

use lts::Fault;
use machine::{Offer, Word, Words};

use super::engine::{Beside, Engine};
use super::runner::Runner;
use super::world::{Cell, CellsId, Stock, Thread, World};

/// What a mark says of a cell. As a value, each is in a pair with some locks, and a cell's mark is a set of those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    /// With the set of the locks that guard it.
    Read,
    Write,
    /// An update that is one step.
    Sum,
    Append,
    /// With the lock that was taken without a turn for the others.
    ReadInSection,
    SumInSection,
}

const USES: [Use; 6] = [Use::Read, Use::Write, Use::Sum, Use::Append, Use::ReadInSection, Use::SumInSection];

pub(super) fn uses(words: &Words, mark: Word) -> impl Iterator<Item = (Use, Word)> {
    words
        .items(mark)
        .iter()
        .map(|&pair| (USES[words.items(pair)[0].as_small().unwrap_or(0) as usize], words.items(pair)[1]))
}

pub(super) fn has_updates(words: &Words, marks: &[Cell]) -> bool {
    marks.iter().flat_map(|mark| uses(words, mark.value)).any(|(how, _)| matches!(how, Use::Sum | Use::Append))
}

/// Whether the order of two uses of one cell can matter.
fn clash(words: &Words, (one, own): (Use, Word), (other, others): (Use, Word)) -> bool {
    use Use::*;
    match (one, other) {
        (Read, Write) | (Write, Read | Write) => {
            !words.items(own).iter().any(|lock| words.items(others).contains(lock))
        }
        (Append, Append | Sum) | (Sum, Append) => true,
        (ReadInSection, SumInSection) | (SumInSection, ReadInSection) => own == others,
        _ => false,
    }
}

impl Engine<'_> {
    /// Marks the cell of an offer. Says whether that goes with the marks of all other threads.
    pub(super) fn mark(
        &mut self,
        world: &mut World,
        runner: &mut Runner,
        offer: &Offer,
        how: Use,
        locks: Word,
    ) -> bool {
        // An object is not private while another thread has a mark on it.
        if self.is_private(offer.holder) {
            return true;
        }
        let (words, stock) = (self.machine.words_mut(), &self.roster.stock);
        let pair = words.tuple(&[Word::small(how as i32), locks]);
        let own = runner.marks.get(stock, offer.holder, offer.field);
        if words.items(own).contains(&pair) {
            return true;
        }
        let joint = words.set(&mut [words.items(own), &[pair]].concat());
        runner.marks.edit(stock).set(offer.holder, offer.field, joint);
        (runner.has_effects, world.news.is_social) = (true, true);
        let marks =
            world.groups.iter().map(|group| stock.get(self.roster[group.id].thread.marks, offer.holder, offer.field));
        !marks.flat_map(|mark| uses(words, mark)).any(|other| clash(words, (how, locks), other))
    }

    /// Keeps what a thread has done for whoever waits for an object, unless every other has had its turn since.
    pub(super) fn leave_remains(&mut self, world: &mut World, runner: &mut Runner, object: Word) -> Result<(), Fault> {
        let marks = runner.marks.store(&mut self.roster.stock);
        if self.uses.chains && (runner.is_dirty || marks != Stock::EMPTY) && !world.groups.is_empty() {
            let remains = Thread { marks, remains_of: object, ..Thread::at(None) };
            world.add(self.roster.add(&mut self.machine, remains)?, runner.member);
            (runner.has_effects, world.news.is_rewired) = (true, true);
        }
        runner.forget(Beside::All);
        Ok(())
    }

    /// A thread has waited for an object, so all that it does from now on comes after what was left with that.
    pub(super) fn inherit(&mut self, world: &mut World, runner: &mut Runner, object: Word) {
        world.news.is_social = true;
        let is_it = |group: &super::world::Group| self.roster[group.id].thread.remains_of == object;
        let Some(position) = world.groups.iter().position(is_it).filter(|_| !self.is_private(object)) else { return };
        self.add_marks(runner, self.roster[world.groups.remove(position).id].thread.marks);
        (runner.is_dirty, runner.has_effects, world.news.is_rewired) = (true, true, true);
    }

    pub(super) fn add_marks(&mut self, runner: &mut Runner, marks: CellsId) {
        let (words, stock) = (self.machine.words_mut(), &self.roster.stock);
        for mark in stock.all(marks) {
            let mut all =
                [runner.marks.get(stock, mark.holder, mark.field), mark.value].map(|own| words.items(own)).concat();
            all.sort_unstable();
            all.dedup();
            runner.marks.edit(stock).set(mark.holder, mark.field, words.set(&mut all));
        }
    }
}
