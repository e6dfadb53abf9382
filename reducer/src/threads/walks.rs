//! Random walks, for a fault that lies too deep for a breadth-first search.
//!
//! Most faults need few switches between threads, and a cycle of locks needs a switch at every step, so the walks take
//! turns among such habits. They are seeded, so the outcome is the same on every run. They can only find a dead end.

use ccs_syntax::Interner;
use lts::{Budget, Duty, Observation};

use super::{Choice, Threads};
use crate::attempt::{Attempt, Exploration};
use crate::{Question, Solved, Stopped};

/// Out of 64 steps, at how many a walk switches without need. At 64, it goes round the threads in order.
const HABITS: [u64; 6] = [0, 1, 64, 4, 1, 24];

pub(super) struct Walks<'a, Q: Question> {
    threads: Option<Threads<'a>>,
    question: Q,
    /// A search along the walk that has found something, which gives the answer in the usual form.
    found: Option<Exploration<Threads<'a>, Q>>,
    walks: u64,
    random: u64,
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

    /// The states of one walk, if it comes to a dead end.
    fn walk(&mut self, threads: &mut Threads<'a>, budget: &Budget) -> Option<Interner<u64>> {
        self.walks += 1;
        let (habit, longest) = (
            HABITS[self.walks as usize % HABITS.len()],
            (256 << (self.walks / 6 + 1).trailing_zeros().min(8)).min(budget.max_states()),
        );
        let mut moving = threads.start(None).ok()?;
        let network = threads.network.clone();
        let network = &mut *network.borrow_mut();
        let mut seen = Vec::new();
        let mut last = 0;
        for _ in 0..longest {
            budget.poll().ok()?;
            seen.push(moving.state.clone());
            let choices = threads.choices(network, &moving.state).ok()?;
            if choices.is_empty() {
                return (!threads.take_stale()).then(|| seen.iter().map(|state| threads.trees.pack(state)).collect());
            }
            let thread = |choice: &Choice| {
                if let Choice::Take(transition) = choice {
                    transition.components().find(|part| threads.heap.duty(*part) == Duty::Thread)
                } else {
                    None
                }
            };
            let own: Vec<Choice> = choices.iter().copied().filter(|choice| thread(choice) == Some(last)).collect();
            let choice = match choices[0] {
                Choice::Stay(..) => return None,
                _ if habit == 64 => {
                    choices.iter().copied().find(|choice| thread(choice) > Some(last)).unwrap_or(choices[0])
                }
                _ if !own.is_empty() && self.below(64) >= habit => own[self.below(own.len() as u64) as usize],
                _ => choices[self.below(choices.len() as u64) as usize],
            };
            last = thread(&choice).unwrap_or(0);
            threads.follow(network, &mut moving, choice);
        }
        None
    }
}

impl<Q: Question> Attempt<Q::Answer> for Walks<'_, Q> {
    fn advance(&mut self, _: usize, until: u64, budget: &Budget) -> bool {
        while let Some(mut threads) = self.threads.take_if(|threads| threads.work < until && budget.poll().is_ok()) {
            threads.guide = self.walk(&mut threads, budget);
            threads.take_stale();
            threads.work += 100;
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
        self.threads.as_ref().map_or(u64::MAX / 2, |threads| threads.work)
    }

    fn states(&self) -> usize {
        0
    }

    fn conclude(self: Box<Self>, observation: &Observation<'_>, budget: &Budget) -> Result<Solved<Q::Answer>, Stopped> {
        Box::new(self.found.expect("a walk has found something")).conclude(observation, budget)
    }
}
