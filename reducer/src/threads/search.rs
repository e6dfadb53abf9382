//! The ways in which a network of threads is searched.

use std::sync::Arc;

use ccs_syntax::Spec;
use lts::{
    Automata, Budget, Explorer, Growth, Limit, Network, Observation, Only, Part, Signal, Successors, System, Transition,
};
use rustc_hash::FxHashMap;

use super::walks::Walks;
use super::{Threading, Threads, is_race};
use crate::attempt::{Exploration, View};
use crate::race::Race;
use crate::{Question, Solved, Stopped, Strategy, Witness};

/// Composition is tried from this many threads on. With fewer, their interleavings are cheaper.
const MANY_THREADS: usize = 6;
/// So many states are searched first, since preparing a composition can cost more than they do.
const BEFORE_COMPOSING: usize = 3000;

impl View for Threads<'_> {
    fn work(explorer: &mut Explorer<Self>) -> u64 {
        explorer.system().work
    }

    fn lift(mut self, path: &Successors, loop_from: Option<usize>) -> Option<Witness> {
        let (steps, loop_from) = self.unfold(path, loop_from)?;
        Some(Witness { steps, ..Witness::new(self.network, Vec::new(), loop_from) })
    }

    fn growth(&self) -> Option<Growth> {
        self.network.borrow().widest_variable()
    }

    fn is_optimistic(&self) -> bool {
        self.options.reduce && !self.options.fair
    }

    fn take_stale(&mut self) -> bool {
        Threads::take_stale(self)
    }
}

/// Answers a question about a network of threads.
pub fn solve_threads<Q: Question>(
    spec: &Arc<Spec>,
    observation: &Observation<'_>,
    question: &Q,
    options: Threading<'_>,
    budget: &Budget,
) -> Result<Solved<Q::Answer>, Stopped> {
    let composes = options.reduce
        && !options.halts
        && !options.fair
        && options.conditions.is_none()
        && options.races.is_none()
        && options.idle.is_none();
    if composes {
        match search(spec, observation, question, options, false, &budget.within(BEFORE_COMPOSING)) {
            Err(Stopped::Limit { limit: Limit::States(_), .. }) => {
                budget.holding(BEFORE_COMPOSING.min(budget.max_states()))?
            }
            Ok(solved) => {
                return budget
                    .holding(solved.stages.iter().map(|stage| stage.states).max().unwrap_or(0))
                    .map(|()| solved)
                    .map_err(Stopped::from);
            }
            ended => return ended,
        }
    }
    search(spec, observation, question, options, composes, budget)
}

fn search<Q: Question>(
    spec: &Arc<Spec>,
    observation: &Observation<'_>,
    question: &Q,
    options: Threading<'_>,
    composes: bool,
    budget: &Budget,
) -> Result<Solved<Q::Answer>, Stopped> {
    let mut race = Race::new(observation, question, budget);
    let network = || Network::with_roles(spec.clone(), options.roles.clone(), budget);
    let threads = || Threads::new(network(), observation, options);
    let name =
        if options.reduce && !options.fair { "explored, switching threads only at shared steps" } else { "explored" };
    let mut search = Exploration::new(threads(), question, Vec::new(), name);
    search.paths_settle = observation.only.is_some();
    race.attempts.push(Box::new(search));
    if options.reduce && observation.only == Some(Only::Deadlock) {
        race.helper = Some(Box::new(Walks::new(threads(), question)));
    }
    if composes {
        let mut network = network();
        if let Some((automata, lead_in)) = after_the_start(&mut network, observation, options, budget)? {
            race.enter_automata(network, &automata, lead_in, Strategy::Compose)?;
        }
    }
    race.finish()
}

/// Runs the main thread alone up to its last `start`, and closes the network from there. That loses nothing if no thread
/// can come to use a cell that the main thread has used since starting it, unless both only read.
fn after_the_start(
    network: &mut Network,
    observation: &Observation<'_>,
    options: Threading<'_>,
    budget: &Budget,
) -> Result<Option<(Automata, Vec<Transition>)>, Limit> {
    const LONGEST: usize = 200_000;
    let (spec, mut enabled) = (network.spec().clone(), Vec::new());
    let [get, start] = ["get", "start"].map(|name| spec.terms.find_name(name));
    let (mut state, mut run, mut started) = (vec![0], Vec::new(), FxHashMap::default());
    let mut last_start = (0, state.clone());
    // For each cell, when the main thread last read it, and when it last did more.
    let mut used: Vec<(usize, bool, usize)> = Vec::new();
    while run.len() < LONGEST
        && run.len() < last_start.0 + LONGEST / 20 + if started.is_empty() { LONGEST / 4 } else { 0 }
        && network.own_transitions(&state, 0, &mut enabled).is_ok()
    {
        if network.choices(&state, 0).1 > 0 && network.transitions(&state, &mut enabled).is_ok() {
            enabled.retain(|transition| transition.components().next() == Some(0));
        }
        let [transition] = enabled[..] else { break };
        let action = &network.labels()[network.label(transition)];
        if network.report(transition).is_some() || !action.is_tau() && (observation.visible)(action) {
            break;
        }
        used.extend(network.requests(&state, 0).map(|(cell, channel)| (cell, Some(channel) != get, run.len())));
        network.apply(transition, &mut state);
        run.push(transition);
        if network.channel(transition).is_some_and(|channel| Some(channel) == start) {
            started.extend(transition.components().nth(1).map(|thread| (thread, run.len())));
            last_start = (run.len(), state.clone());
        }
    }
    let (length, state) = last_start;
    run.truncate(length);
    if started.len() < MANY_THREADS {
        return Ok(None);
    }
    let Some(automata) = network.close(&state, 4096 + 2 * network.locals(0), 4000 * started.len(), budget)? else {
        return Ok(None);
    };
    let mut last_use: FxHashMap<usize, [usize; 2]> = FxHashMap::default();
    used.into_iter()
        .filter(|&(.., when)| when < length)
        .for_each(|(cell, writes, when)| last_use.entry(cell).or_default()[usize::from(writes)] = when);
    let mut cell_on = vec![usize::MAX; automata.links.len()];
    let moves = || {
        automata
            .rows
            .iter()
            .enumerate()
            .flat_map(|(component, rows)| rows.iter().flatten().map(move |step| (component, step.part)))
    };
    for (component, part) in
        moves().filter(|(component, _)| *component != 0 && !network.component_name(*component).starts_with("THREAD"))
    {
        if let Part::Offer { link, .. } = part {
            cell_on[link as usize] = component;
        }
    }
    let unsafe_move = |(component, part): (usize, Part)| match part {
        Part::Solo(label) => network.labels().report(label).is_some_and(|report| match report.signal {
            Signal::Bound | Signal::Sampled | Signal::Caught => true,
            Signal::Fault => options.faults || options.fault_action.is_some() || is_race(report),
            Signal::Terminated => false,
        }),
        Part::Offer { link, .. } if network.component_name(component).starts_with("THREAD") => {
            let (cell, sent) = (cell_on[link as usize], &automata.links[link as usize]);
            let [read, written] = last_use.get(&cell).copied().unwrap_or_default();
            // A thread that another has started may have been running since the first one.
            let since = started.get(&component).copied().or(started.values().copied().min()).unwrap_or(0);
            let counts_threads = sent.index.as_ref().is_some_and(|cell| cell.to_string().contains("Thread.$alive"));
            !counts_threads && (written >= since || read >= since && &*sent.name != "get")
        }
        Part::Offer { .. } => false,
    };
    Ok((!moves().any(unsafe_move)).then_some((automata, run)))
}
