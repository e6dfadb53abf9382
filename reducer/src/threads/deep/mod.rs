//! Searches for a fault that lies too deep for the full one. They follow real runs, and can only find a dead end.

mod preemptions;
mod shortening;
mod walks;

use std::cell::Cell;

use lts::{Budget, Explorer, Fault, Label, Labels, Observation, Successors, System};
use preemptions::Preemptions;
use walks::Walks;

use super::engine::Engine;
use super::{Schedule, ThreadReduction};
use crate::attempt::{Attempt, Exploration, View};
use crate::{Question, Solved, Stopped, Witness};

/// Makes an engine that uses only some of the reductions which are switched on.
pub(super) type Engines<'a, 'b> = &'b dyn Fn(&[ThreadReduction]) -> Engine<'a>;

pub(super) struct Deep<'a, 'b, Q: Question> {
    walks: Option<Walks<'a, 'b>>,
    preemptions: Option<Preemptions<'a, 'b>>,
    question: Q,
    /// Gets the number of preemptions with which all runs have been searched.
    covered: &'b Cell<Option<usize>>,
    found: Option<Exploration<Found, Q>>,
}

impl<'a, 'b, Q: Question> Deep<'a, 'b, Q> {
    pub(super) fn new(
        uses: impl Fn(ThreadReduction) -> bool,
        engines: Engines<'a, 'b>,
        question: &Q,
        covered: &'b Cell<Option<usize>>,
    ) -> Self {
        Deep {
            walks: uses(ThreadReduction::Walks).then(|| Walks::new(engines)),
            preemptions: uses(ThreadReduction::Preemptions).then(|| Preemptions::new(engines)),
            question: question.clone(),
            covered,
            found: None,
        }
    }

    /// Gives the search that is behind a turn. The walks get two thirds of the work. An error ends that search.
    fn take_turn(&mut self, budget: &Budget) -> Option<(Schedule, &'static str)> {
        let walked = self.walks.as_ref().map_or(u64::MAX, Walks::work);
        if let Some(search) = self.preemptions.as_mut().filter(|search| search.work() <= walked / 2) {
            let found = search.advance(budget);
            self.covered.set(search.covered());
            self.preemptions.take_if(|search| found.is_err() || search.is_over());
            return Some((found.ok()??, "found with few preemptions"));
        }
        let found = self.walks.as_mut()?.walk();
        self.walks.take_if(|_| found.is_err());
        Some((found.ok()??, "found on a random walk"))
    }
}

impl<Q: Question> Attempt<Q::Answer> for Deep<'_, '_, Q> {
    fn advance(&mut self, _: usize, until: u64, budget: &Budget) -> bool {
        while self.work() < until && budget.poll().is_ok() {
            if let Some((schedule, name)) = self.take_turn(budget) {
                let mut line = Exploration::new(Found(schedule, Labels::default()), &self.question, Vec::new(), name);
                line.advance(usize::MAX, u64::MAX, budget);
                self.found = Some(line);
                return true;
            }
        }
        false
    }

    fn work(&mut self) -> u64 {
        let all = [self.walks.as_ref().map(Walks::work), self.preemptions.as_ref().map(Preemptions::work)];
        all.into_iter().flatten().reduce(u64::saturating_add).unwrap_or(u64::MAX)
    }

    fn states(&self) -> usize {
        0
    }

    fn conclude(self: Box<Self>, observation: &Observation<'_>, budget: &Budget) -> Result<Solved<Q::Answer>, Stopped> {
        Box::new(self.found.expect("something has been found")).conclude(observation, budget)
    }
}

/// A run to a dead end as a system of one step, so that the question gives its answer in the usual form.
struct Found(Schedule, Labels);

impl System for Found {
    fn initial(&mut self) -> Result<Vec<u64>, Fault> {
        Ok(vec![0])
    }

    fn successors(&mut self, state: &[u64], out: &mut Successors) -> Result<(), Fault> {
        if state[0] == 0 {
            out.push(Label::TAU, &[1]);
        }
        Ok(())
    }

    fn labels(&self) -> &Labels {
        &self.1
    }
}

impl View for Found {
    fn work(explorer: &mut Explorer<Self>) -> u64 {
        explorer.transitions()
    }

    fn lift(self, _: &Successors, _: Option<usize>) -> Option<Witness> {
        Some(Witness::Turns(self.0.into()))
    }
}
