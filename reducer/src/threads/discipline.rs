//! Why an access to a shared cell can be taken for confluent.
//!
//! For the cells of each field of the objects from one line, the search assumes the first of a list of reasons, and checks
//! it on every access. If it fails, the search starts again with the next. If none does, none could have: the first access
//! to break one would be reached by steps that all commute (Stoller, STTT 4, 2002).

use lts::{Fault, Hold, Operation, Purpose};
use machine::{Offer, Word, Words, Zones};
use rustc_hash::FxHashMap;

use super::engine::Engine;
use super::marks::Use;
use super::runner::Runner;
use super::world::{Cell, World};

/// Why no two threads are about to use a cell at once, one of them to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Reason {
    ReadOnly,
    /// Each holds the lock of the cell's own object.
    OwnLock,
    /// Each holds this lock, which is no object.
    Lock(Word),
    /// Each holds one and the same lock from this site. The state says which.
    LockFrom(u32),
    /// It is always the same thread. The state says which.
    OneThread,
    /// Other steps put them in order. The state has marks that would show if they did not.
    Ordered,
}

impl Reason {
    /// Whether it can be checked only if the states have been prepared for it from the start.
    fn needs_state(self) -> bool {
        matches!(self, Reason::LockFrom(_) | Reason::OneThread | Reason::Ordered)
    }
}

/// What is assumed of some cells or monitors.
#[derive(Clone, Default)]
pub(super) struct Class {
    /// Those that have not failed, the one that is relied on first. `None` before the first access.
    reasons: Option<Vec<Reason>>,
    pub(super) is_written: bool,
    pub(super) is_read_ahead: bool,
    /// Whether its updates commute with all that can come beside them, and its locks need not be waited for.
    pub(super) commutes: bool,
    /// Whether it has been used as a lock or a latch, and whether in any other way.
    pub(super) is_synchroniser: bool,
    pub(super) is_looked_at: bool,
}

#[derive(Clone, Default)]
pub(super) struct Discipline {
    numbers: FxHashMap<(u32, Word, Word), usize>,
    pub(super) classes: Vec<Class>,
    /// Whether something that was relied on has turned out false.
    pub(super) is_stale: bool,
}

/// All the elements of an array count as one field.
fn column(field: Word) -> Word {
    if field.as_small().is_some() { Word::small(0) } else { field }
}

impl Discipline {
    /// The position of the class of what an offer is on.
    #[inline]
    pub(super) fn class_of(&mut self, words: &Words, offer: &Offer) -> usize {
        let site = words.site(offer.holder);
        let key = (site, if site == 0 { offer.holder } else { Word::NONE }, column(offer.field));
        *self.numbers.entry(key).or_insert_with(|| {
            self.classes.push(Class { commutes: true, ..Class::default() });
            self.classes.len() - 1
        })
    }

    pub(super) fn stop_commuting(&mut self, class: usize) {
        self.is_stale |= std::mem::take(&mut self.classes[class].commutes);
    }

    /// Drops the reasons that an access does not fit. Gives the first that is left.
    fn narrow(
        &mut self,
        class: usize,
        first: impl FnOnce() -> Vec<Reason>,
        fits: impl Fn(Reason) -> bool,
    ) -> Option<Reason> {
        let reasons = &mut self.classes[class].reasons;
        let relied = reasons.as_ref().and_then(|reasons| reasons.first().copied());
        let reasons = reasons.get_or_insert_with(first);
        reasons.retain(|&reason| fits(reason));
        let left = reasons.first().copied();
        self.is_stale |= relied.is_some() && left != relied && left.is_none_or(Reason::needs_state);
        left
    }
}

impl Engine<'_> {
    /// Records an access to a cell that is or was shared, and says whether it may be taken for confluent.
    #[inline]
    pub(super) fn keeps_discipline(
        &mut self,
        world: &mut World,
        runner: &mut Runner,
        offer: &Offer,
    ) -> Result<bool, Fault> {
        let number = self.discipline.class_of(self.machine.words(), offer);
        let class = &mut self.discipline.classes[number];
        let writes = offer.operation != Some(Operation::Read);
        if writes && !std::mem::replace(&mut class.is_written, true) {
            self.discipline.is_stale |= class.is_read_ahead;
        }
        runner.is_dirty = true;
        let is_confluent = match class.reasons.as_deref() {
            Some([Reason::ReadOnly, Reason::OneThread, ..]) if !writes => true,
            Some([]) => false,
            _ => self.has_a_reason(world, runner, offer, number)?,
        };
        Ok(self.commutes(world, runner, offer, number, is_confluent))
    }

    /// The locks that keep other threads from a cell. A lock that is no monitor is in a tuple.
    fn guards(&mut self, runner: &Runner, writes: bool) -> Result<Vec<Word>, Fault> {
        let holds = self.holds(runner.cursor)?;
        let guard = |&hold: &Hold<Word>| match hold {
            Hold::Monitor(object) => Some(object),
            Hold::Shared(_) if writes => None,
            other => other.locked().map(|lock| self.machine.words_mut().tuple(&[lock])),
        };
        Ok(holds.iter().flat_map(|holds| holds.iter()).filter_map(guard).collect())
    }

    fn has_a_reason(
        &mut self,
        world: &mut World,
        runner: &mut Runner,
        offer: &Offer,
        class: usize,
    ) -> Result<bool, Fault> {
        let writes = offer.operation != Some(Operation::Read);
        let mut guards = self.guards(runner, writes)?;
        let is_for_a_task = self.machine.own(runner.cursor)? != offer.holder
            && self.holds(runner.cursor)?.is_some_and(|holds| holds.iter().any(|hold| matches!(hold, Hold::Task(_))));
        let words = self.machine.words();
        // An update with a purpose is how threads synchronise.
        let is_data =
            offer.purpose.is_none() || offer.purpose == Some(Purpose::Sum) && offer.operation != Some(Operation::Take);
        let first = || {
            let constants =
                guards.iter().filter(|&&guard| !words.touches(guard, Zones::ALL)).map(|&guard| Reason::Lock(guard));
            let sites = guards.iter().map(|&guard| words.site(guard)).filter(|&site| site != 0).map(Reason::LockFrom);
            let stateless = [Reason::ReadOnly, Reason::OwnLock].into_iter().chain(constants);
            stateless.chain(sites).chain([Reason::OneThread, Reason::Ordered]).collect()
        };
        let fits = |reason: Reason| match reason {
            _ if !is_data => false,
            Reason::ReadOnly => !writes,
            Reason::OwnLock => {
                guards.iter().any(|&guard| guard == offer.holder || words.items(guard) == [offer.holder])
            }
            Reason::Lock(lock) => guards.contains(&lock),
            Reason::LockFrom(site) => guards.iter().any(|&guard| words.site(guard) == site),
            // The state would keep which worker has had which task.
            Reason::OneThread => !is_for_a_task,
            Reason::Ordered => true,
        };
        let Some(reason) = self.discipline.narrow(class, first, fits) else { return Ok(false) };
        let is_kept = match reason {
            Reason::ReadOnly | Reason::OwnLock | Reason::Lock(_) => true,
            Reason::LockFrom(site) => {
                guards.retain(|&guard| words.site(guard) == site);
                self.has_the_guard(world, runner, offer, &guards)?
            }
            Reason::OneThread => {
                let own = self.machine.own(runner.cursor)?;
                own != Word::NONE && self.has_the_guard(world, runner, offer, &[own])?
            }
            Reason::Ordered => {
                guards.retain(|&guard| !self.is_private(guard));
                let locks = self.machine.words_mut().set(&mut guards);
                self.mark(world, runner, offer, if writes { Use::Write } else { Use::Read }, locks)
            }
        };
        if !is_kept {
            self.discipline.narrow(class, Vec::new, |other| other != reason);
        }
        Ok(is_kept)
    }

    /// Whether one of some guards is the one that the cells of an object have had so far. The first access chooses it.
    fn has_the_guard(
        &mut self,
        world: &mut World,
        runner: &mut Runner,
        offer: &Offer,
        guards: &[Word],
    ) -> Result<bool, Fault> {
        let field = self.machine.words_mut().tuple(&[column(offer.field)]);
        let known = self.peek(world, runner, offer.holder, field);
        if known == Word::NONE {
            self.store(world, runner, Cell { holder: offer.holder, field, value: guards[0] })?;
        }
        Ok(known == Word::NONE || guards.contains(&known))
    }
}
