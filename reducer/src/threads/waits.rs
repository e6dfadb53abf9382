//! Who waits for whom in one state, and which sets of threads may therefore be blocked for good while others run.

use ccs_syntax::{Value, strongly_connected};
use lts::{Awaiting, CellRole, Hold, Network, Operation};
use rustc_hash::FxHashSet;

/// A thread that has started and not ended.
struct Running<'a> {
    thread: usize,
    object: &'a Value,
    holds: Vec<Hold<'a>>,
    is_blocked: bool,
}

impl Running<'_> {
    fn is_daemon(&self) -> bool {
        self.holds.contains(&Hold::Daemon)
    }
}

/// That a blocked thread waits for another.
#[derive(Clone, Copy)]
struct Edge {
    /// The position of the other.
    to: usize,
    /// Whether nothing but a step of the other can end the wait.
    is_certain: bool,
}

#[derive(Default)]
struct Wait<'a> {
    edges: Vec<Edge>,
    /// The lock or the monitor that it is for.
    lock: Option<&'a Value>,
}

/// Some threads that are blocked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Suspect {
    /// They wait for one another, and nothing else can wake them.
    Certain(Vec<usize>),
    /// They are a deadlock unless a run goes on to wake one, or to end the program.
    Possible(Vec<usize>),
    /// It wants a lock whose holder is getting on, and is a deadlock only if that keeps the lock for ever.
    KeptOut(usize),
}

/// The graph of waiting among the threads of a state.
pub struct Waits<'a> {
    running: Vec<Running<'a>>,
    waits: Vec<Wait<'a>>,
}

impl<'a> Waits<'a> {
    /// The state must have been searched. `movers` are those of the threads that can take a step in it.
    pub fn of(network: &'a Network, state: &[u64], threads: &[usize], movers: &[usize]) -> Self {
        let roles = network.roles();
        let mut running = Vec::new();
        for &thread in threads {
            if let Some(position) = network.position(thread, network.local(state, thread))
                && let (Some(object), held @ Some(_)) = (position.get(roles.thread), position.get(roles.held))
            {
                let is_blocked = !movers.contains(&thread);
                running.push(Running { thread, object, holds: Hold::all(held).collect(), is_blocked });
            }
        }
        let mut waits = Waits { running, waits: Vec::new() };
        waits.waits = waits.running.iter().map(|thread| waits.wait_of(network, state, thread)).collect();
        waits
    }

    fn wait_of(&self, network: &'a Network, state: &[u64], waiter: &Running<'a>) -> Wait<'a> {
        let mut requests = network.requests(state, waiter.thread);
        let (true, Some((part, operation))) = (waiter.is_blocked, requests.next()) else { return Wait::default() };
        // A second request is the one by which it would notice an interrupt.
        let is_certain = requests.next().is_none();
        let roles = network.roles();
        let named = |variable| {
            self.edges(|other| (Some(other.object) == network.variable(state, part, variable)).then_some(true))
        };
        if operation == Operation::Acquire {
            return Wait { edges: named(roles.owner), lock: network.member_index(part) };
        } else if network.cell_role(part) == Some(CellRole::Initialised) {
            return Wait { edges: named(roles.content), lock: None };
        }
        let mut wait = Wait::default();
        for &hold in waiter.holds.iter().rev() {
            if let Hold::Awaits(how, object) = hold
                && wait.edges.is_empty()
            {
                wait.edges = self.edges(|other| claim(other, how, object).map(|is_sure| is_sure && is_certain));
                wait.lock = how.is_for_a_lock().then_some(object);
            }
        }
        wait
    }

    /// An edge to each thread of which `is_certain` says something.
    fn edges(&self, is_certain: impl Fn(&Running<'a>) -> Option<bool>) -> Vec<Edge> {
        let edge = |(to, other)| Some(Edge { to, is_certain: is_certain(other)? });
        self.running.iter().enumerate().filter_map(edge).collect()
    }

    /// The threads that one waits for.
    pub fn awaited_by(&self, thread: usize) -> Vec<usize> {
        let position = self.running.iter().position(|own| own.thread == thread);
        let edges = position.map_or(&[][..], |position| &self.waits[position].edges);
        edges.iter().map(|edge| self.running[edge.to].thread).collect()
    }

    /// Whether it waits for a lock or a monitor.
    pub fn wants_a_lock(&self, thread: usize) -> bool {
        self.running.iter().zip(&self.waits).any(|(own, wait)| own.thread == thread && wait.lock.is_some())
    }

    /// The thread that can move at the end of a line of waiting that begins with one.
    pub(super) fn first_to_move_for(&self, thread: usize) -> Option<usize> {
        let first = self.running.iter().position(|own| own.thread == thread);
        let line = std::iter::successors(first, |&position| Some(self.waits[position].edges.first()?.to));
        let mut threads = line.take(self.running.len()).map(|position| &self.running[position]);
        threads.find(|thread| !thread.is_blocked).map(|thread| thread.thread)
    }

    /// The threads of each cycle of some edges.
    fn cycles(&self, counts: impl Fn(&Edge) -> bool) -> Vec<Vec<usize>> {
        let next = |from: usize| self.waits[from].edges.iter().filter(|edge| counts(edge)).map(|edge| edge.to);
        let count = self.running.len();
        let component = strongly_connected(count, 0..count, next).of;
        let mut cyclic: Vec<usize> =
            (0..count).filter(|&from| next(from).any(|to| component[to] == component[from])).collect();
        cyclic.sort_by_key(|&position| component[position]);
        let cycles = cyclic.chunk_by(|&one, &other| component[one] == component[other]);
        cycles.map(|cycle| cycle.iter().map(|&position| self.running[position].thread).collect()).collect()
    }

    /// The threads that keep the program running, if all are blocked.
    pub(super) fn blocked_users(&self) -> Option<Vec<usize>> {
        let mut users = self.running.iter().filter(|thread| !thread.is_daemon()).peekable();
        users.peek()?;
        users.map(|user| user.is_blocked.then_some(user.thread)).collect()
    }

    /// The cycles, and the threads that want a lock.
    pub(super) fn suspects(&self) -> Vec<Suspect> {
        let mut suspects = Vec::new();
        let mut edges = self.waits.iter().flat_map(|wait| &wait.edges);
        if edges.any(|edge| !self.waits[edge.to].edges.is_empty()) {
            suspects.extend(self.cycles(|edge| edge.is_certain).into_iter().map(Suspect::Certain));
            suspects.extend(self.cycles(|_| true).into_iter().map(Suspect::Possible));
        }
        // If a holder keeps a lock for ever, any one of the threads that it keeps out shows that.
        let mut kept = FxHashSet::default();
        for (waiter, wait) in self.running.iter().zip(&self.waits) {
            let (Some(lock), false) = (wait.lock, waiter.is_daemon()) else { continue };
            if wait.edges.is_empty() {
                suspects.push(Suspect::Possible(vec![waiter.thread]));
            }
            for edge in &wait.edges {
                let holder = &self.running[edge.to];
                if holder.is_blocked && self.waits[edge.to].edges.is_empty() {
                    suspects.push(Suspect::Possible(vec![waiter.thread, holder.thread]));
                } else if !edge.is_certain || kept.insert((edge.to, lock)) {
                    suspects.push(Suspect::KeptOut(waiter.thread));
                }
            }
        }
        suspects
    }
}

/// Whether a thread stands in the way of one that waits for an object; and if so, whether only it can make way.
fn claim(other: &Running<'_>, how: Awaiting, object: &Value) -> Option<bool> {
    let has = |hold: Hold<'_>| other.holds.contains(&hold);
    match how {
        Awaiting::Lock | Awaiting::Share if has(Hold::Exclusive(object)) => Some(true),
        // A reader waits for other readers only by way of a writer, which may give up.
        Awaiting::Lock | Awaiting::Share => has(Hold::Shared(object)).then_some(how == Awaiting::Lock),
        Awaiting::End | Awaiting::Help => {
            (other.object == object || has(Hold::Task(object))).then_some(how == Awaiting::End)
        }
    }
}
