//! Takes the schedule of a run of a slice, and follows it on the whole program.

use ccs_syntax::Value;
use lts::{Actor, Budget, Duty, Network, Operation, Signal, Step, System, Transition};
use program::Translation;

/// The most steps that the whole program may take between two of the slice, and in all.
const LONGEST_DETOUR: usize = 100_000;
const LONGEST_RUN: usize = 300_000;

pub(super) struct Run {
    pub(super) steps: Vec<Step>,
    pub(super) loop_from: Option<usize>,
    pub(super) end: Option<End>,
}

/// Where a run is stuck, or two accesses meet.
pub(super) struct End {
    pub(super) state: Vec<u64>,
    /// The components that can move there.
    pub(super) movers: Vec<usize>,
    /// The threads that are blocked for good, if others are not.
    pub(super) deadlocked: Vec<usize>,
}

impl End {
    /// One that a replay is to fill in.
    pub(super) fn of(deadlocked: Vec<usize>) -> Self {
        End { state: Vec::new(), movers: Vec::new(), deadlocked }
    }
}

/// The part of the thread that takes a step.
pub(crate) fn mover(network: &Network, step: &Step) -> Actor {
    step.actors.iter().copied().find(|actor| network.duty(actor.component) == Duty::Thread).unwrap_or(step.actors[0])
}

/// What a step of the slice and the same step of the whole program have in common.
#[derive(PartialEq)]
struct Mark {
    site: Option<usize>,
    operation: Option<Operation>,
    /// Which of several internal steps it is, or which thread it notifies.
    choice: usize,
}

/// Marks the steps of one run. Threads are numbered in the order in which they start.
struct Marker<'a> {
    translation: &'a Translation,
    threads: Vec<usize>,
}

impl Marker<'_> {
    fn is_followed(&self, network: &Network, thread: usize, local: usize) -> bool {
        let Some(position) = network.position(thread, local) else { return true };
        self.translation.is_followed(position.definition)
    }

    fn mark(&self, network: &Network, step: &Step) -> Mark {
        let actor = mover(network, step);
        let site = network
            .position(actor.component, actor.from)
            .and_then(|position| self.translation.site(position.definition));
        let number =
            |thread: &Value| self.threads.iter().position(|&known| network.member_index(known) == Some(thread));
        let choice = match &step.handshake {
            Some(sent) if step.operation == Some(Operation::NotifyOne) => {
                sent.value.as_ref().and_then(number).unwrap_or(0)
            }
            Some(_) => 0,
            None => step.choice,
        };
        Mark { site: site.map(|site| site.number), operation: step.operation, choice }
    }

    /// The thread of this run that started in the same turn as one of another run.
    fn same_as(&self, other: &Marker<'_>, thread: usize) -> Option<usize> {
        self.threads.get(other.threads.iter().rposition(|&known| known == thread)?).copied()
    }

    fn pass(&mut self, step: &Step) {
        if step.operation == Some(Operation::Spawn) {
            self.threads.push(step.actors[1].component);
        }
    }
}

struct Follower<'a> {
    marker: Marker<'a>,
    network: Network,
    state: Vec<u64>,
    steps: Vec<Step>,
}

impl Follower<'_> {
    fn enabled(&mut self, thread: usize) -> Option<Vec<(Transition, Step)>> {
        let mut enabled = Vec::new();
        self.network.own_transitions(&self.state, thread, &mut enabled).ok()?;
        if self.network.choices(&self.state, thread).1 > 0 {
            self.network.transitions(&self.state, &mut enabled).ok()?;
        }
        let steps = enabled.into_iter().map(|transition| (transition, self.network.step(&self.state, transition)));
        Some(steps.filter(|(_, step)| mover(&self.network, step).component == thread).collect())
    }

    fn take(&mut self, (transition, step): (Transition, Step)) {
        self.network.apply(transition, &mut self.state);
        self.marker.pass(&step);
        self.steps.push(step);
    }

    fn arrive(&mut self, end: &mut End) -> Option<()> {
        if !self.steps.last().is_some_and(|step| step.signals(Signal::Fault)) {
            let stuck = if end.deadlocked.is_empty() { self.marker.threads.clone() } else { end.deadlocked.clone() };
            for thread in stuck {
                self.detour(thread)?;
            }
        }
        let mut enabled = Vec::new();
        self.network.transitions(&self.state, &mut enabled).ok()?;
        end.movers = enabled.iter().flat_map(|step| step.components()).collect();
        end.state.clone_from(&self.state);
        Some(())
    }

    /// Takes the steps of a thread that the slice lacks.
    fn detour(&mut self, thread: usize) -> Option<()> {
        for _ in 0..LONGEST_DETOUR {
            let is_followed = self.marker.is_followed(&self.network, thread, self.network.local(&self.state, thread));
            match self.enabled(thread)?.into_iter().next() {
                Some(next) if !is_followed => self.take(next),
                _ => return (self.steps.len() < LONGEST_RUN).then_some(()),
            }
        }
        None
    }
}

/// If the run has an end, each thread that is stuck there runs on to its next step in the slice.
pub(super) fn replay(
    sliced: &Translation,
    network: &Network,
    run: &Run,
    whole: &Translation,
    mut end: Option<End>,
    budget: &Budget,
) -> Option<(Network, Run)> {
    let mut leader = Marker { translation: sliced, threads: vec![0] };
    let mut own = Network::with_roles(whole.spec.clone(), whole.roles.clone(), budget);
    let mut follower = Follower {
        marker: Marker { translation: whole, threads: vec![0] },
        state: own.initial().ok()?,
        network: own,
        steps: Vec::new(),
    };
    let mut loop_from = None;
    for (at, step) in run.steps.iter().enumerate() {
        loop_from = loop_from.or((run.loop_from == Some(at)).then_some(follower.steps.len()));
        let actor = mover(network, step);
        if leader.is_followed(network, actor.component, actor.from) {
            let thread = follower.marker.same_as(&leader, actor.component)?;
            follower.detour(thread)?;
            let mark = leader.mark(network, step);
            let enabled = follower.enabled(thread)?;
            let same = enabled.into_iter().find(|(_, own)| follower.marker.mark(&follower.network, own) == mark)?;
            follower.take(same);
        }
        leader.pass(step);
    }
    if let Some(end) = &mut end {
        for thread in &mut end.deadlocked {
            *thread = follower.marker.same_as(&leader, *thread)?;
        }
        follower.arrive(end)?;
    }
    let Follower { network, steps, .. } = follower;
    loop_from.is_none_or(|from| from < steps.len()).then_some((network, Run { steps, loop_from, end }))
}
