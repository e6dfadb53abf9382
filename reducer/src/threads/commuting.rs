//! Updates that commute, so that one order stands for all.
//!
//! These are sums, appends to a queue that others only take from, steps towards the opening of a latch, and
//! *sections* under a lock that only read and add. Each
//! is assumed to meet only what it commutes with, and leaves a mark that would show if it did not.

use lts::{CellRole, Fault, Operation, Purpose};
use machine::{Cursor, Offer, Word};

use super::Runs;
use super::engine::Engine;
use super::marks::{Use, uses};
use super::runner::Runner;
use super::world::World;

/// A lock that a thread has taken without a turn for the others. It must give it back in the same chain.
#[derive(Clone, Copy)]
pub(super) struct Section {
    holder: Word,
    field: Word,
    class: usize,
}

fn is_atomic_sum(offer: &Offer) -> bool {
    (offer.purpose, offer.operation) == (Some(Purpose::Sum), Some(Operation::Take))
}

/// Whether an access could have had to wait for another thread, which may have needed the lock of a section to come so far.
/// The end of an initialisation is left out, since all others have their turn before it.
pub(super) fn may_wait(offer: &Offer) -> bool {
    match offer.role {
        Some(CellRole::Initialised) => false,
        Some(CellRole::Ended) => true,
        _ => offer.is_guarded,
    }
}

impl Engine<'_> {
    /// Fairness must see the states in which a thread waits for a lock or an item.
    fn may_hide_waits(&self) -> bool {
        self.uses.commuting && self.uses.runs == Runs::All
    }

    /// Whether a thread may take a shared lock as part of its chain.
    pub(super) fn may_elide(&mut self, world: &mut World, runner: &mut Runner, offer: &Offer) -> bool {
        let class = self.discipline.class_of(self.machine.words(), offer);
        let may_elide = self.may_hide_waits() && self.discipline.classes[class].commutes && runner.section.is_none();
        if may_elide {
            // If the lock is taken, the chain ends here, and so breaks the section.
            runner.section = Some(Section { holder: offer.holder, field: offer.field, class });
            runner.is_dirty = true;
            // The mark keeps the lock shared, so whoever takes it next is in a section too.
            self.mark(world, runner, offer, Use::ReadInSection, offer.holder);
        }
        may_elide
    }

    /// Whether a thread may give a shared lock back as part of its chain.
    pub(super) fn may_give_back(&mut self, runner: &mut Runner, offer: &Offer) -> bool {
        match runner.section {
            Some(own) => runner.section.take_if(|_| (own.holder, own.field) == (offer.holder, offer.field)).is_some(),
            // Fairness must see that others cannot move while the lock is held.
            None => self.uses.runs == Runs::All,
        }
    }

    /// A chain has ended. If that was inside a section, its lock is one that threads wait for.
    #[inline]
    pub(super) fn break_section(&mut self, runner: &mut Runner) {
        // A chain also ends when some other assumption fails, which is not the lock's fault.
        if let (Some(section), false) = (runner.section.take(), self.discipline.is_stale) {
            self.discipline.stop_commuting(section.class);
        }
    }

    /// Whether an access may be part of a chain, given whether it has a reason of its own to be.
    #[inline]
    pub(super) fn commutes(
        &mut self,
        world: &mut World,
        runner: &mut Runner,
        offer: &Offer,
        class: usize,
        has_reason: bool,
    ) -> bool {
        use Purpose::*;
        let synchronises = matches!(offer.purpose, Some(Borrow | Return | Fulfil | Expect));
        let own = &mut self.discipline.classes[class];
        self.discipline.is_stale |= own.is_synchroniser && !own.is_looked_at && !synchronises;
        (own.is_synchroniser, own.is_looked_at) =
            (own.is_synchroniser || synchronises, own.is_looked_at || !synchronises);
        let (is_only_locked, may_commute) = (!own.is_looked_at, own.commutes && self.uses.commuting);
        let how = match offer.purpose {
            _ if has_reason => return self.fits_section(world, runner, offer),
            // Whoever else has used it has done so in a turn of its own, or has a mark on it.
            _ if self.is_private(offer.holder) => return true,
            Some(Borrow) => return is_only_locked && self.may_elide(world, runner, offer),
            Some(Return) => return is_only_locked && self.may_give_back(runner, offer),
            Some(Fulfil | Expect) => return self.is_latch(class) && runner.section.is_none(),
            _ if !may_commute => return false,
            Some(Sum) if is_atomic_sum(offer) => Use::Sum,
            Some(Append) if self.may_hide_waits() && self.may_append(runner) => Use::Append,
            _ => return false,
        };
        let fits = self.mark(world, runner, offer, how, Word::NONE);
        if !fits {
            self.discipline.stop_commuting(class);
        }
        fits
    }

    /// Whether some cells are only fulfilled and expected, and never by more steps than they need.
    fn is_latch(&self, class: usize) -> bool {
        let own = &self.discipline.classes[class];
        self.may_hide_waits() && own.commutes && !own.is_looked_at
    }

    /// After a step that fulfils a shared cell. Whoever expects that comes after all that the thread has done.
    pub(super) fn fulfilled(
        &mut self,
        world: &mut World,
        runner: &mut Runner,
        offer: &Offer,
        has_changed: bool,
    ) -> Result<(), Fault> {
        let class = self.discipline.class_of(self.machine.words(), offer);
        world.news.is_social = true;
        if !self.is_latch(class) || world.groups.is_empty() {
            return Ok(());
        } else if !has_changed {
            // Had it come earlier, the waiters would not have waited for one of the others.
            self.discipline.stop_commuting(class);
        }
        self.inherit(world, runner, offer.holder);
        runner.is_dirty = true;
        self.leave_remains(world, runner, offer.holder)?;
        self.wake_readers(world, offer)
    }

    /// An endless producer must not fill the queue before anything is taken. One with other marks may be handing over.
    fn may_append(&mut self, runner: &mut Runner) -> bool {
        let marks = runner.marks.store(&mut self.roster.stock);
        let mut all = self.roster.stock.all(marks).iter().flat_map(|mark| uses(self.machine.words(), mark.value));
        !runner.has_looped && runner.section.is_none() && all.all(|(how, _)| how == Use::Append)
    }

    /// Whether an access commutes with those of other sections under the same lock, if the thread is in one.
    #[inline]
    fn fits_section(&mut self, world: &mut World, runner: &mut Runner, offer: &Offer) -> bool {
        let Some(section) = runner.section else { return true };
        let how = match (offer.purpose, offer.operation) {
            (Some(Purpose::Sum), _) => Use::SumInSection,
            (_, Some(Operation::Read)) => Use::ReadInSection,
            _ => return false,
        };
        self.mark(world, runner, offer, how, section.holder)
    }

    /// Holds the accesses that threads are about to make against the updates that others have made ahead.
    #[inline]
    pub(super) fn check_pending(&mut self, world: &World) {
        if !world.groups.iter().any(|group| self.roster[group.id].has_updates) {
            return;
        }
        for group in &world.groups {
            let thread = self.roster[group.id].thread;
            let (Some(place), Word::NONE) = (thread.at, thread.ahead_as) else { continue };
            for offer in self.machine.offers(Cursor::At(place)) {
                let others = world.groups.iter().filter(|other| other.id != group.id || other.count > 1);
                let marks = others
                    .map(|other| self.roster.stock.get(self.roster[other.id].thread.marks, offer.holder, offer.field));
                let clashes = |(how, _): (Use, Word)| match how {
                    Use::Sum => !is_atomic_sum(offer),
                    Use::Append => offer.purpose != Some(Purpose::Head),
                    _ => false,
                };
                if marks.flat_map(|mark| uses(self.machine.words(), mark)).any(clashes) {
                    let class = self.discipline.class_of(self.machine.words(), offer);
                    self.discipline.stop_commuting(class);
                }
            }
        }
    }
}
