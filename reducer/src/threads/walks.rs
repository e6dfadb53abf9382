//! Random walks, for a fault that lies too deep for a breadth-first search.
//!
//! Most faults need few switches between threads, and a cycle of locks needs a switch at every step, so the walks take
//! turns among such habits. They are seeded, so the outcome is the same on every run. They can only find a dead end.

use ccs_syntax::Interner;
use lts::{Budget, Duty, Observation};

use super::{Choice, Threads};
use crate::attempt::{Attempt, Exploration};
use crate::{Question, Solved, Stopped};

/// How a walk chooses who moves.
#[derive(Clone, Copy)]
enum Habit {
    /// Out of 64 steps, it switches at so many without need.
    Switching(u64),
    /// It goes round the threads in order.
    Rotating,
}

const HABITS: [Habit; 6] = [
    Habit::Switching(0),
    Habit::Switching(1),
    Habit::Rotating,
    Habit::Switching(4),
    Habit::Switching(1),
    Habit::Switching(24),
];

pub(super) struct Walks<'a, Q: Question> {
    threads: Option<Threads<'a>>,
    question: Q,
    /// A search along the walk that has found something, which gives the answer in the usual form.
    found: Option<Exploration<Threads<'a>, Q>>,
    walks: usize,
    random: u64,
}

impl Threads<'_> {
    fn mover(&self, choice: Choice) -> Option<usize> {
        choice.step()?.components().find(|&part| self.machine.heap.duty(part) == Duty::Thread)
    }
}

impl<'a, Q: Question> Walks<'a, Q> {
    pub(super) fn new(threads: Threads<'a>, question: &Q) -> Self {
        Walks { threads: Some(threads), question: question.clone(), found: None, walks: 0, random: 0 }
    }

    /// SplitMix64.
    fn below(&mut self, bound: u64) -> u64 {
        self.random = self.random.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.random ^ self.random >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        ((mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb) >> 32) % bound
    }

    fn any_of(&mut self, choices: &[Choice]) -> Choice {
        choices[self.below(choices.len() as u64) as usize]
    }

    /// The next step, after one of the thread `last`.
    fn choose(&mut self, threads: &Threads<'a>, choices: &[Choice], last: usize) -> Choice {
        let own: Vec<Choice> = choices.iter().copied().filter(|&choice| threads.mover(choice) == Some(last)).collect();
        match HABITS[self.walks % HABITS.len()] {
            Habit::Rotating => {
                choices.iter().copied().find(|&choice| threads.mover(choice) > Some(last)).unwrap_or(choices[0])
            }
            Habit::Switching(often) if !own.is_empty() && self.below(64) >= often => self.any_of(&own),
            Habit::Switching(_) => self.any_of(choices),
        }
    }

    /// The states of one walk, if it comes to a dead end. Walks that are twice as long are half as many.
    fn walk(&mut self, threads: &mut Threads<'a>, budget: &Budget) -> Option<Interner<u64>> {
        self.walks += 1;
        let longest = 256 << (self.walks / HABITS.len() + 1).trailing_zeros().min(8);
        let mut moving = threads.start(None).ok()?;
        let mut seen = Vec::new();
        let mut last = 0;
        for _ in 0..budget.max_states().min(longest) {
            budget.poll().ok()?;
            seen.push(moving.state.clone());
            let choices = threads.choices(&moving.state).ok()?;
            match choices.first() {
                None if threads.scheduler.take_stale() => return None,
                None => return Some(seen.iter().map(|state| threads.trees.pack(state)).collect()),
                Some(Choice::Stay(..)) => return None,
                Some(_) if matches!(choices.last(), Some(Choice::Stay(..))) => return None,
                Some(_) => {}
            }
            let choice = self.choose(threads, &choices, last);
            last = threads.mover(choice).unwrap_or(0);
            threads.follow(&mut moving, choice);
        }
        None
    }
}

impl<Q: Question> Attempt<Q::Answer> for Walks<'_, Q> {
    fn advance(&mut self, _: usize, until: u64, budget: &Budget) -> bool {
        while let Some(mut threads) = self.threads.take_if(|own| own.machine.work < until && budget.poll().is_ok()) {
            threads.guide = self.walk(&mut threads, budget);
            threads.scheduler.take_stale();
            threads.machine.work += 100;
            if threads.guide.is_none() {
                self.threads = Some(threads);
                continue;
            }
            let mut along = Exploration::new(threads, &self.question, Vec::new(), "found on a random walk");
            along.paths_settle = true;
            // An assumption may fail beside the walk, and then the states on it are no longer those of the system.
            if along.advance(usize::MAX, u64::MAX, budget) && along.has_path() {
                self.found = Some(along);
                return true;
            }
            self.threads = Some(Threads { guide: None, ..along.into_view() });
        }
        false
    }

    fn work(&mut self) -> u64 {
        self.threads.as_ref().map_or(u64::MAX / 2, |threads| threads.machine.work)
    }

    fn states(&self) -> usize {
        0
    }

    fn conclude(self: Box<Self>, observation: &Observation<'_>, budget: &Budget) -> Result<Solved<Q::Answer>, Stopped> {
        Box::new(self.found.expect("a walk has found something")).conclude(observation, budget)
    }
}
