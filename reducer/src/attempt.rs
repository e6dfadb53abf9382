//! One way of answering a question: a reduced system, explored a little at a time, whose paths lift to real runs.

use std::cell::RefCell;
use std::rc::Rc;

use lts::{
    Budget, Equivalence, Explorer, Fault, Growth, Halt, Keep, Limit, Network, Observation, Only, Path, Pause, Run,
    Successors, System, Transition,
};

use crate::shortcut::Shortcuts;
use crate::trim::trim;
use crate::{Remark, Schedule};

/// What is to be found out about a system. Every attempt gets a copy.
pub trait Question: Clone {
    /// The result.
    type Answer;

    /// What the exploration must keep.
    fn keep(&self) -> Keep;

    /// Whether an answer says only that there is no run of some kind, so that it carries over from a system with more.
    fn rules_runs_out(&self, _answer: &Self::Answer) -> bool {
        false
    }

    /// Explores up to a pause, and gives the answer if it is known by then, with a path that shows it if there is one.
    fn advance<S: System>(
        &mut self,
        explorer: &mut Explorer<S>,
        pause: Pause,
        budget: &Budget,
    ) -> Result<Option<Answered<Self>>, Halt>;
}

/// An answer, and a path that shows it.
pub type Answered<Q> = (<Q as Question>::Answer, Option<Path>);

/// One thing that was done on the way to an answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stage {
    /// What it was, in a few words.
    pub name: String,
    /// How many states there were after it.
    pub states: usize,
}

impl Stage {
    /// A stage.
    pub fn new(name: impl Into<String>, states: usize) -> Self {
        Stage { name: name.into(), states }
    }
}

/// The run behind an answer.
pub enum Witness {
    /// One of a network.
    Transitions(Lifted),
    /// One of the threads of a program.
    Turns(Box<Schedule>),
}

/// A run, with the network that it is a run of.
pub struct Lifted {
    /// The unreduced system.
    pub network: Rc<RefCell<Network>>,
    /// The run.
    pub run: Run,
}

impl Witness {
    pub(crate) fn new(network: Rc<RefCell<Network>>, transitions: Vec<Transition>, loop_from: Option<usize>) -> Self {
        Witness::Transitions(Lifted { network, run: Run { transitions, loop_from } })
    }
}

/// An answer, and how it was found.
pub struct Solved<A> {
    /// The answer.
    pub answer: A,
    /// The run behind the answer's path. It is missing if there was no path, or lifting it took too long.
    pub witness: Option<Witness>,
    /// What led to it.
    pub stages: Vec<Stage>,
    /// Whether the graph that gave it was a reduced one.
    pub reduced: bool,
}

/// Why there is no answer.
pub enum Stopped {
    /// A limit was reached.
    Limit {
        /// Which.
        limit: Limit,
        /// How far the attempt had come.
        stage: Option<Stage>,
        /// What seems to have no bound.
        growth: Option<Box<Growth>>,
    },
    /// The system has an error, which a run leads to.
    Fault(Fault, Option<Witness>),
}

impl From<Limit> for Stopped {
    fn from(limit: Limit) -> Self {
        Stopped::Limit { limit, stage: None, growth: None }
    }
}

/// Why a view has turned out not to stand for its network.
#[derive(Clone)]
pub(crate) enum Obstacle {
    /// A run has come to a state whose moves were left out.
    Cut,
    Other(Remark),
}

/// A system that stands for a network.
pub(crate) trait View: System + Sized {
    /// Whether it differs from the network.
    const REDUCED: bool = true;

    /// The work done so far, in units of about 5 ns.
    fn work(explorer: &mut Explorer<Self>) -> u64;

    /// How many states of the network it seems to have got through.
    fn covered(explorer: &mut Explorer<Self>) -> f64 {
        explorer.expanded() as f64
    }

    /// Why it has turned out not to stand for the network after all.
    fn obstacle(&mut self) -> Option<Obstacle> {
        None
    }

    /// The network's run behind a path.
    fn lift(self, path: &Successors, loop_from: Option<usize>) -> Option<Witness>;

    fn growth(&mut self) -> Option<Growth> {
        None
    }

    /// Whether it rests on assumptions that only the whole graph confirms.
    fn is_optimistic(&self) -> bool {
        false
    }

    /// Whether such an assumption has failed since this was last asked, so that the states found so far are void.
    fn take_stale(&mut self) -> bool {
        false
    }
}

/// A run from lists of transitions, of which the first leads to the initial state and each other is an edge.
fn join(network: Network, lists: Vec<Vec<Transition>>, loop_from: Option<usize>) -> Witness {
    let loop_from = loop_from.map(|edges| lists[..=edges].iter().map(Vec::len).sum());
    Witness::new(Rc::new(RefCell::new(network)), lists.concat(), loop_from)
}

impl View for Network {
    const REDUCED: bool = false;

    fn work(explorer: &mut Explorer<Self>) -> u64 {
        let searching = explorer.system().search_cost() * explorer.expanded() as u64;
        4 * explorer.transitions() + 2 * searching + explorer.system().filling_cost()
    }

    fn lift(mut self, path: &Successors, loop_from: Option<usize>) -> Option<Witness> {
        let transitions = self.run_through(path).ok()??;
        Some(Witness::new(Rc::new(RefCell::new(self)), transitions, loop_from))
    }

    fn growth(&mut self) -> Option<Growth> {
        Network::growth(self)
    }
}

impl View for Shortcuts<'_> {
    fn work(explorer: &mut Explorer<Self>) -> u64 {
        8 * explorer.transitions() + explorer.system().work + explorer.system().network.filling_cost()
    }

    fn covered(explorer: &mut Explorer<Self>) -> f64 {
        explorer.system().gain.covered()
    }

    fn lift(mut self, path: &Successors, loop_from: Option<usize>) -> Option<Witness> {
        let lists = self.unfold(path)?;
        Some(join(self.network, lists, loop_from))
    }

    fn growth(&mut self) -> Option<Growth> {
        self.network.growth()
    }
}

/// A run longer than this is not shown.
pub(crate) const LONGEST_RUN: usize = 1 << 22;

/// An attempt, whatever its view.
pub(crate) trait Attempt<A> {
    /// Goes on until it holds `states` states or its work has reached `until`. Returns whether it has come to an end.
    fn advance(&mut self, states: usize, until: u64, budget: &Budget) -> bool;

    fn work(&mut self) -> u64;

    fn states(&self) -> usize;

    /// How many states of the network it seems to get through, for each unit of work.
    fn pace(&mut self) -> f64 {
        0.0
    }

    /// Why it must be dropped, even if it has come to an end.
    fn obstacle(&mut self) -> Option<Obstacle> {
        None
    }

    /// The outcome of an attempt that has come to an end.
    fn conclude(self: Box<Self>, observation: &Observation<'_>, budget: &Budget) -> Result<Solved<A>, Stopped>;
}

/// A question, asked of a view while that is explored.
///
/// An optimistic view may turn out to have left out steps. So an answer from part of its graph is held back, unless a
/// real run shows it, and the question is asked again once the graph is whole. If an assumption fails on the way, the
/// view has learnt from it, and the search begins again.
pub(crate) struct Exploration<V, Q: Question> {
    explorer: Explorer<V>,
    question: Q,
    /// The stages before this one, and this one's name.
    stages: Vec<Stage>,
    name: &'static str,
    outcome: Option<Result<Answered<Q>, Halt>>,
    /// The question as it was at the start, and the work of the searches that were begun again.
    fresh: Q,
    wasted: u64,
    /// Whether a path to an answer is a real run that settles it.
    pub(crate) paths_settle: bool,
    /// Whether an answer has been held back until the graph is whole.
    unconfirmed: bool,
}

impl<V: View, Q: Question> Exploration<V, Q> {
    pub(crate) fn new(view: V, question: &Q, stages: Vec<Stage>, name: &'static str) -> Self {
        Exploration {
            explorer: Explorer::new(view, question.keep()),
            question: question.clone(),
            stages,
            name,
            outcome: None,
            fresh: question.clone(),
            wasted: 0,
            paths_settle: false,
            unconfirmed: false,
        }
    }

    /// As [`Explorer::steepness`].
    pub(crate) fn steepness(&self) -> f64 {
        self.explorer.steepness()
    }

    /// Where to look at the work again: after half as many states as the work left would pay for at the rate so far,
    /// and at most twice as many as are done.
    fn next_pause(&mut self, states: usize, until: u64) -> Pause {
        let work = self.work();
        let expanded = self.explorer.expanded() as u64;
        let work_per_state = 1 + work / expanded.max(1);
        let affordable = (until - work) / work_per_state / 2;
        Pause { states, expanded: (expanded + 1 + affordable.min(2 * expanded)) as usize }
    }

    /// Explores up to a pause, and gives the answer if there is one by then.
    fn explore(&mut self, pause: Pause, budget: &Budget) -> Result<Option<Answered<Q>>, Halt> {
        if self.unconfirmed {
            self.explorer.run(pause, budget)?;
            if !self.explorer.is_finished() {
                return Ok(None);
            }
        }
        self.question.advance(&mut self.explorer, pause, budget)
    }

    /// Whether there is an answer that the rest of the graph could still overturn.
    fn needs_confirming(&mut self) -> bool {
        let Some(Ok((answer, path))) = &self.outcome else { return false };
        let has_path = path.as_ref().is_some_and(|path| !path.edges.is_empty());
        let shown = self.paths_settle && has_path && !self.question.rules_runs_out(answer);
        // A question that has taken the graph away leaves an explorer with no states.
        let is_partial = !self.explorer.is_finished() && self.explorer.expanded() < self.explorer.states();
        !shown && is_partial && self.explorer.system().is_optimistic()
    }

    /// Forgets the states and the answer, but not the work that they took.
    fn begin_again(&mut self) {
        log::debug!("an assumption has failed after {} states: searching again", self.explorer.states());
        self.wasted += self.explorer.transitions();
        self.explorer.restart();
        self.question = self.fresh.clone();
        self.outcome = None;
        self.unconfirmed = false;
    }
}

impl<V: View, Q: Question> Attempt<Q::Answer> for Exploration<V, Q> {
    fn advance(&mut self, states: usize, until: u64, budget: &Budget) -> bool {
        while self.outcome.is_none() && self.states() < states && self.work() < until && self.obstacle().is_none() {
            let pause = self.next_pause(states, until);
            self.outcome = self.explore(pause, budget).transpose();
            if self.explorer.system().take_stale() {
                self.begin_again();
            } else if self.needs_confirming() {
                self.outcome = None;
                self.unconfirmed = true;
            }
        }
        self.outcome.is_some()
    }

    fn work(&mut self) -> u64 {
        V::work(&mut self.explorer) + 4 * self.wasted
    }

    fn states(&self) -> usize {
        self.explorer.states()
    }

    fn pace(&mut self) -> f64 {
        V::covered(&mut self.explorer) / (1 + self.work()) as f64
    }

    fn obstacle(&mut self) -> Option<Obstacle> {
        self.explorer.system().obstacle()
    }

    fn conclude(self: Box<Self>, observation: &Observation<'_>, budget: &Budget) -> Result<Solved<Q::Answer>, Stopped> {
        let Exploration { mut explorer, mut stages, name, outcome, .. } = *self;
        let stage = Stage::new(name, explorer.states());
        let (answer, path) = match outcome.expect("the attempt has ended") {
            Ok(answered) => answered,
            Err(Halt::Limit(limit)) => {
                return Err(Stopped::Limit {
                    limit,
                    stage: Some(stage),
                    growth: explorer.system().growth().map(Box::new),
                });
            }
            Err(Halt::Fault(fault)) => {
                let vectors = explorer.path_to_fault(budget).map(|path| explorer.vectors(&path));
                return Err(Stopped::Fault(
                    fault,
                    vectors.and_then(|vectors| explorer.into_system().lift(&vectors, None)),
                ));
            }
        };
        stages.push(stage);
        let witness = path.and_then(|path| witness(explorer, &path, observation));
        Ok(Solved { answer, witness, stages, reduced: V::REDUCED })
    }
}

/// The run of the network behind a path. After a reduction, it is taken on to its deadlock, or cut down to what counts.
fn witness<V: View>(explorer: Explorer<V>, path: &Path, observation: &Observation<'_>) -> Option<Witness> {
    let vectors = explorer.vectors(path);
    let end = path.edges.last().map_or(0, |edge| edge.target as usize);
    let graph = explorer.graph();
    let stuck = explorer.deadlock() == Some(end) || end < graph.expanded() && graph.edges(end).is_empty();
    let mut witness = explorer.into_system().lift(&vectors, path.loop_from)?;
    if let (Witness::Transitions(lifted), true) = (&mut witness, V::REDUCED) {
        if stuck && observation.apart_from_strong() == Equivalence::DivergentBranching {
            run_out(lifted)?;
        } else if observation.only == Some(Only::Traces) && path.loop_from.is_none() {
            trim(&lifted.network.borrow(), observation, &mut lifted.run.transitions);
        }
    }
    Some(witness)
}

/// A state that is equivalent to a deadlock may still have internal steps, but every way on from it ends in one.
fn run_out(witness: &mut Lifted) -> Option<()> {
    let mut network = witness.network.borrow_mut();
    let mut state = Vec::new();
    let mut enabled = Vec::new();
    for &transition in &witness.run.transitions {
        network.apply(transition, &mut state);
    }
    while witness.run.transitions.len() < LONGEST_RUN {
        state.resize(state.len().max(1), 0);
        network.transitions(&state, &mut enabled).ok()?;
        let Some(&transition) = enabled.first() else { return Some(()) };
        network.apply(transition, &mut state);
        witness.run.transitions.push(transition);
    }
    None
}
