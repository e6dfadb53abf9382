//! Deadlocks of some threads while others run.
//!
//! [`Waits`] names the sets of blocked threads that would be one. Where it cannot be sure, a search of its own goes on
//! from the state until one of those threads can move, or the program ends. If neither ever happens, they are one.

use std::collections::VecDeque;

use lts::Fault;
use rustc_hash::{FxHashMap, FxHashSet};

use super::choices::Choice;
use super::machine::Moving;
use super::waits::{Suspect, Waits};
use super::{Suspicion, Threads};

/// After so many states, such a search gives up, and no verdict can be "holds".
const MOST_STATES: usize = 50_000;

impl Threads<'_> {
    /// The threads that are blocked for good in the state that has just been searched.
    pub(super) fn deadlocked(&mut self, state: &[u64]) -> Result<Option<Vec<usize>>, Fault> {
        let machine = &self.machine;
        let waits = Waits::of(&machine.network, state, &machine.heap.threads, &machine.movers);
        let mut suspects = waits.suspects();
        if machine.network.roles().halts
            && let Some(users) = waits.blocked_users()
            && !users.iter().all(|&user| machine.is_idle(state, user))
        {
            suspects.push(Suspect::Possible(users));
        }
        for suspect in suspects {
            let threads = match suspect {
                Suspect::Certain(threads) => return Ok(Some(threads)),
                Suspect::KeptOut(waiter) if self.is_let_in(state, waiter)? => continue,
                Suspect::KeptOut(waiter) => vec![waiter],
                Suspect::Possible(threads) => threads,
            };
            if self.machine.options.suspicion == Suspicion::Suffices || !self.may_wake(state, &threads)? {
                return Ok(Some(threads));
            }
        }
        Ok(None)
    }

    /// Whether a thread surely gets to move if only those move that it waits for, whatever they choose.
    fn is_let_in(&mut self, from: &[u64], waiter: usize) -> Result<bool, Fault> {
        let (set, _) = self.suspected.insert_full(vec![waiter]);
        let mut level = FxHashSet::from_iter([self.trees.pack(from)]);
        let mut seen = FxHashSet::default();
        for depth in 0..MOST_STATES {
            level.retain(|&packed| !self.woken.contains(&(packed, set)));
            seen.extend(level.iter().copied());
            if level.is_empty() {
                self.woken.extend(seen.into_iter().map(|packed| (packed, set)));
                return Ok(true);
            } else if depth >= seen.len() || seen.len() > MOST_STATES {
                // A run with more steps than there are states has a loop.
                break;
            }
            for packed in std::mem::take(&mut level) {
                let Some(next) = self.steps_that_help(packed, from, waiter)? else { return Ok(false) };
                level.extend(next);
            }
        }
        Ok(false)
    }

    /// Where the steps lead of the thread that one is waiting on in the end. They are none once the wait is over.
    fn steps_that_help(&mut self, packed: u64, from: &[u64], waiter: usize) -> Result<Option<Vec<u64>>, Fault> {
        let state = self.trees.unpack(packed);
        let mut choices = self.machine.choices(&state)?;
        if self.is_over(&state, &choices, from, &[waiter]) {
            return Ok(Some(Vec::new()));
        }
        let machine = &self.machine;
        let waits = Waits::of(&machine.network, &state, &machine.heap.threads, &machine.movers);
        let Some(helper) = waits.first_to_move_for(waiter) else { return Ok(None) };
        choices.retain(|choice| choice.involves(helper));
        Ok(Some(self.targets(&state, choices)))
    }

    /// Whether a run from a state lets one of some threads move, or comes to an end.
    fn may_wake(&mut self, from: &[u64], blocked: &[usize]) -> Result<bool, Fault> {
        let (set, _) = self.suspected.insert_full(blocked.to_vec());
        let first = self.trees.pack(from);
        // Each state that has been found, with the one before it.
        let mut found = FxHashMap::from_iter([(first, None)]);
        let mut pending = VecDeque::from([first]);
        while let Some(packed) = pending.pop_front() {
            if found.len() > MOST_STATES {
                self.give_up();
            }
            let next = if self.has_given_up || self.woken.contains(&(packed, set)) {
                None
            } else {
                self.still_blocked(packed, from, blocked)?
            };
            let Some(next) = next else {
                let way = std::iter::successors(Some(packed), |state| found[state]);
                self.woken.extend(way.map(|state| (state, set)));
                return Ok(true);
            };
            for state in next {
                found.entry(state).or_insert_with(|| {
                    pending.push_back(state);
                    Some(packed)
                });
            }
        }
        Ok(false)
    }

    /// The successors of a state, if the threads are still blocked where they were in another.
    fn still_blocked(&mut self, packed: u64, from: &[u64], blocked: &[usize]) -> Result<Option<Vec<u64>>, Fault> {
        let state = self.trees.unpack(packed);
        let choices = self.scheduler.choices(&mut self.machine, &state)?;
        Ok((!self.is_over(&state, &choices, from, blocked)).then(|| self.targets(&state, choices)))
    }

    /// Whether the state that has just been searched ends the run, or the wait that one of some threads had in another.
    fn is_over(&self, state: &[u64], choices: &[Choice], from: &[u64], blocked: &[usize]) -> bool {
        let network = &self.machine.network;
        let has_moved = |&thread: &usize| network.local(state, thread) != network.local(from, thread);
        blocked.iter().any(|thread| has_moved(thread) || self.machine.movers.contains(thread))
            || choices.iter().any(|choice| choice.step().is_none())
    }

    fn targets(&mut self, state: &[u64], choices: Vec<Choice>) -> Vec<u64> {
        let target = |choice| {
            let mut moving = Moving::from(state);
            self.follow(&mut moving, choice);
            self.trees.pack(&moving.state)
        };
        choices.into_iter().map(target).collect()
    }

    fn give_up(&mut self) {
        let why = "some threads are blocked, and it was not found out whether the others can ever wake them";
        self.machine.report_bound(why);
        self.has_given_up = true;
    }
}
