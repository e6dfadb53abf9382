//! The ways in which a network of threads is searched.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use ccs_syntax::Spec;
use lts::{Budget, Explorer, Growth, Limit, Network, Observation, Only, Roles, Successors};

use super::composition::after_the_start;
use super::walks::Walks;
use super::{Goal, Onset, Sought, ThreadReduction, Threading, Threads, Unfolded};
use crate::attempt::{Exploration, View};
use crate::race::Race;
use crate::{Question, Solved, Stopped, Strategy, Witness};

/// So many states are searched first, since preparing a composition can cost more than they do.
const BEFORE_COMPOSING: usize = 3000;

impl View for Threads<'_> {
    fn work(explorer: &mut Explorer<Self>) -> u64 {
        explorer.system().machine.work
    }

    fn lift(mut self, path: &Successors, loop_from: Option<usize>) -> Option<Witness> {
        let Unfolded { steps, loop_from, deadlocked } = self.unfold(path, loop_from)?;
        Some(Witness {
            steps,
            deadlocked,
            ..Witness::new(Rc::new(RefCell::new(self.machine.network)), Vec::new(), loop_from)
        })
    }

    fn growth(&self) -> Option<Growth> {
        self.machine.network.widest_variable()
    }

    fn is_optimistic(&self) -> bool {
        self.machine.options.uses(ThreadReduction::Chains)
    }

    fn take_stale(&mut self) -> bool {
        self.scheduler.take_stale()
    }
}

/// Answers a question about a network of threads.
pub fn solve_threads<Q: Question>(
    spec: &Arc<Spec>,
    roles: &Roles,
    observation: &Observation<'_>,
    question: &Q,
    options: Threading<'_>,
    budget: &Budget,
) -> Result<Solved<Q::Answer>, Stopped> {
    let search = Search { spec, roles, observation, question, options };
    // The closed network has none of what `Threads` adds to the plain one.
    let composes = options.uses(ThreadReduction::Composition)
        && !roles.halts
        && options.conditions.is_none()
        && match options.goal {
            Goal::Graph | Goal::Behaviour(_) => true,
            Goal::Faults(sought) => sought.contains(&Sought::Deadlock),
            Goal::Races(_) | Goal::Termination => false,
        }
        && options.idle.is_none();
    if composes && options.onset == Onset::WhenWorthwhile {
        let small = budget.within(BEFORE_COMPOSING);
        match search.explorers(&small).finish() {
            Err(Stopped::Limit { limit: Limit::States(_), .. }) => {
                budget.holding(BEFORE_COMPOSING.min(budget.max_states()))?
            }
            Ok(solved) => {
                budget.holding(solved.stages.iter().map(|stage| stage.states).max().unwrap_or(0))?;
                return Ok(solved);
            }
            stopped => return stopped,
        }
    }
    let mut race = search.explorers(budget);
    if composes {
        let mut network = search.network(budget);
        if let Some((automata, lead_in)) = after_the_start(&mut network, observation, options, budget)? {
            if options.onset == Onset::AtOnce {
                race = Race::new(observation, question, budget);
            }
            race.enter_automata(network, &automata, lead_in, Strategy::Compose)?;
        }
    }
    race.finish()
}

struct Search<'a, Q> {
    spec: &'a Arc<Spec>,
    roles: &'a Roles,
    observation: &'a Observation<'a>,
    question: &'a Q,
    options: Threading<'a>,
}

impl<'a, Q: Question> Search<'a, Q> {
    fn network(&self, budget: &Budget) -> Network {
        Network::with_roles(self.spec.clone(), self.roles.clone(), budget)
    }

    /// The full search, with random walks beside it if they can find the answer.
    fn explorers<'b>(&self, budget: &'b Budget<'b>) -> Race<'b, Q>
    where
        'a: 'b,
    {
        let Search { observation, question, options, .. } = *self;
        let threads = || Threads::new(self.network(budget), observation, options);
        let name = if options.uses(ThreadReduction::Chains) {
            "explored, switching threads only at shared steps"
        } else {
            "explored"
        };
        let mut search = Exploration::new(threads(), question, Vec::new(), name);
        search.paths_settle = observation.only.is_some();
        let mut race = Race::new(observation, question, budget);
        race.attempts.push(Box::new(search));
        if options.uses(ThreadReduction::Walks) && observation.only == Some(Only::Deadlock) {
            race.helper = Some(Box::new(Walks::new(threads(), question)));
        }
        race
    }
}
