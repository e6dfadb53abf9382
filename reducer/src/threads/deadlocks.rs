//! Deadlocks of some threads while others run.
//!
//! [`Waits`] names the sets of blocked threads that would be one. Where it cannot be sure, a search of its own goes on
//! from the state until one of those threads can move, or the program ends. If neither ever happens, they are one.

use std::collections::VecDeque;

use lts::Fault;
use rustc_hash::{FxHashMap, FxHashSet};

use super::choices::Prospect;
use super::engine::{Beside, Engine};
use super::waits::{Suspect, Waits};
use super::world::{Packed, Thread, World};
use super::{Goal, Sought, Suspicion};

/// After so many states, such a search gives up, and no verdict can be "holds".
const MOST_STATES: usize = 50_000;

#[derive(Default)]
pub(super) struct Deadlocks {
    /// The states from which a run wakes one of their suspects, each with how many those were at first.
    woken: FxHashSet<(Packed, usize)>,
    has_given_up: bool,
    here: World,
    next: World,
    prospect: Prospect,
}

/// The positions of the groups that are under suspicion.
fn suspects(engine: &Engine<'_>, world: &World) -> impl Iterator<Item = usize> {
    (0..world.groups.len()).filter(|&group| engine.roster[world.groups[group].id].thread.is_suspect)
}

impl Deadlocks {
    /// The groups whose threads are blocked for good in a state, if the search is for that and others can move.
    #[inline]
    pub(super) fn find(
        &mut self,
        engine: &mut Engine<'_>,
        world: &World,
        prospect: &Prospect,
    ) -> Result<Option<Vec<usize>>, Fault> {
        let is_sought = matches!(engine.options.goal, Goal::Faults(sought) if sought.contains(&Sought::Deadlock));
        let is_blocked =
            |group: usize| engine.roster[world.groups[group].id].thread.at.is_some() && !prospect.can_move(group);
        let goes_on = prospect.choices.first().is_some_and(|choice| choice.step().is_some());
        if is_sought && goes_on && (0..world.groups.len()).any(is_blocked) {
            self.examine(engine, world, prospect)
        } else {
            Ok(None)
        }
    }

    fn examine(
        &mut self,
        engine: &mut Engine<'_>,
        world: &World,
        prospect: &Prospect,
    ) -> Result<Option<Vec<usize>>, Fault> {
        let waits = Waits::of(engine, world, prospect)?;
        let mut suspects = waits.suspects();
        if engine.machine.roles().halts
            && let Some(users) = waits.blocked_users()
            && !users.iter().all(|&user| engine.is_idle(world, user))
        {
            suspects.push(Suspect::Possible(users));
        }
        for suspect in suspects {
            let (groups, is_kept_out) = match suspect {
                Suspect::Certain(groups) => return Ok(Some(groups)),
                Suspect::KeptOut(waiter) => (vec![waiter], true),
                Suspect::Possible(groups) => (groups, false),
            };
            let first = self.accuse(engine, world, &groups)?;
            let is_cleared = is_kept_out && self.is_let_in(engine, first)?
                || engine.options.suspicion == Suspicion::NeedsProof && self.may_wake(engine, first)?;
            if !is_cleared {
                return Ok(Some(groups));
            }
        }
        Ok(None)
    }

    /// The state with one thread of each of some groups under suspicion, and how many those are.
    fn accuse(&mut self, engine: &mut Engine<'_>, world: &World, groups: &[usize]) -> Result<(Packed, usize), Fault> {
        let accused = &mut self.next;
        accused.copy(world);
        let groups: std::collections::BTreeSet<usize> = groups.iter().copied().collect();
        for &group in groups.iter().rev() {
            let (id, _) = accused.take(group);
            let thread = Thread { is_suspect: true, ..engine.roster[id].thread };
            accused.add(engine.roster.add(&mut engine.machine, thread)?, 0);
        }
        // A walk has states that are not settled.
        accused.news.is_rewired = world.has_twins || world.news.is_rewired;
        engine.settle(accused)?;
        Ok((engine.packer.pack(accused), groups.len()))
    }

    /// Looks at a state. Says whether the run ends there, or the wait of one of so many suspects.
    fn is_over(&mut self, engine: &mut Engine<'_>, packed: Packed, count: usize) -> Result<bool, Fault> {
        if packed == Packed::BEYOND || engine.discipline.is_stale || self.woken.contains(&(packed, count)) {
            return Ok(true);
        }
        engine.packer.unpack(packed, &mut self.here);
        engine.look(&self.here, &mut self.prospect)?;
        let blocked = suspects(engine, &self.here).filter(|&group| !self.prospect.can_move(group));
        Ok(blocked.map(|group| self.here.groups[group].count as usize).sum::<usize>() < count
            || self.prospect.choices.iter().any(|choice| choice.step().is_none()))
    }

    /// Where the steps lead from the state that was looked at last; with a group, only its steps.
    fn targets(&mut self, engine: &mut Engine<'_>, only: Option<usize>) -> Result<Vec<Packed>, Fault> {
        let steps = self.prospect.enabled.iter().filter(|step| only.is_none_or(|group| group == step.group));
        let target = |&step| {
            self.next.copy(&self.here);
            engine.arrive(&mut self.next, step, Beside::All)
        };
        steps.map(target).collect()
    }

    /// Whether a suspect surely gets to move if only those move that it waits for, whatever they choose.
    fn is_let_in(&mut self, engine: &mut Engine<'_>, (first, count): (Packed, usize)) -> Result<bool, Fault> {
        let mut level = vec![first];
        let mut seen = FxHashSet::default();
        for depth in 0..MOST_STATES {
            seen.extend(level.iter().copied());
            if level.is_empty() {
                self.woken.extend(seen.into_iter().map(|packed| (packed, count)));
                return Ok(true);
            } else if depth >= seen.len() || seen.len() > MOST_STATES {
                // A run with more steps than there are states has a loop.
                break;
            }
            for packed in std::mem::take(&mut level) {
                if self.is_over(engine, packed, count)? {
                    continue;
                }
                let waits = Waits::of(engine, &self.here, &self.prospect)?;
                let helper = suspects(engine, &self.here).find_map(|waiter| waits.first_to_move_for(waiter));
                let Some(helper) = helper else { return Ok(false) };
                level.extend(self.targets(engine, Some(helper))?);
            }
            level.sort_unstable();
            level.dedup();
        }
        Ok(false)
    }

    /// Whether a run from a state lets one of its suspects move, or comes to an end.
    fn may_wake(&mut self, engine: &mut Engine<'_>, (first, count): (Packed, usize)) -> Result<bool, Fault> {
        // Each state that has been found, with the one before it.
        let mut found = FxHashMap::from_iter([(first, None)]);
        let mut pending = VecDeque::from([first]);
        while let Some(packed) = pending.pop_front() {
            if found.len() > MOST_STATES {
                let why = "some threads are blocked, and it was not found out whether the others can ever wake them";
                engine.report_bound(why, 0);
                self.has_given_up = true;
            }
            if self.has_given_up || self.is_over(engine, packed, count)? {
                let way = std::iter::successors(Some(packed), |state| found[state]);
                self.woken.extend(way.map(|state| (state, count)));
                return Ok(true);
            }
            for state in self.targets(engine, None)? {
                found.entry(state).or_insert_with(|| {
                    pending.push_back(state);
                    Some(packed)
                });
            }
        }
        Ok(false)
    }

    /// What was found under assumptions that have failed is void.
    pub(super) fn forget(&mut self) {
        self.woken.clear();
    }
}
