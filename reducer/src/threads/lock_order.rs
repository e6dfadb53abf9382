//! Shows from the automata of the threads that any deadlock of some of them ends in one of all, which composition finds.
//!
//! The threads outside a deadlock come to rest unless one of them can run for ever. So it is enough that every cycle in
//! the order of the locks needs each thread that can, and that no thread goes round or waits for anything else while it has
//! a lock.

use ccs_syntax::{Interner, Value, strongly_connected};
use lts::{Automata, CellRole, Duty, Hold, LocalMove, Network, Operation, Part, Position, System};

/// Something that one thread has and another may wait for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Resource<'a> {
    Monitor(&'a Value),
    Lock(&'a Value),
    /// The end of a thread or of a task.
    End(&'a Value),
}

#[derive(Default)]
struct Order<'a> {
    resources: Interner<Resource<'a>>,
    /// For each resource, those that a thread may wait for while it has that, each with the thread.
    wanted: Vec<Interner<(usize, usize)>>,
}

pub(super) fn deadlocks_are_total(network: &Network, automata: &Automata) -> bool {
    let threads = (0..automata.rows.len()).filter(|&component| network.duty(component) == Duty::Thread);
    let endless: Vec<usize> = threads.clone().filter(|&thread| has_loop(network, &automata.rows[thread])).collect();
    if endless.is_empty() {
        return true;
    } else if endless.iter().any(|&thread| may_keep_a_lock(network, automata, thread)) {
        return false;
    }
    let mut order = Order::default();
    for thread in threads {
        let reached = automata.reached(thread);
        for (local, moves) in automata.rows[thread].iter().enumerate() {
            let Some(position) = network.position(thread, local) else { continue };
            let is_told = match moves.first().map(|first| first.part) {
                Some(Part::Offer { link, .. }) => order.add(network, thread, position, &automata.links[link as usize]),
                Some(Part::Solo(_)) => true,
                // It may wait for what no thread ever offers, such as its own end.
                None => !reached.contains(&local) || !may_be_blocked(network, thread, local),
            };
            if !is_told {
                return false;
            }
        }
    }
    endless.into_iter().all(|thread| !order.has_cycle_without(thread))
}

/// Whether a thread has started, and has not ended, in a local state.
fn may_be_blocked(network: &Network, thread: usize, local: usize) -> bool {
    let is_unstarted = thread != 0 && local == 0;
    !is_unstarted && network.has_moves(thread, local)
}

/// Whether a thread can go round, other than by saying that the program has ended.
fn has_loop(network: &Network, rows: &[Vec<LocalMove>]) -> bool {
    let is_report =
        |step: &LocalMove| matches!(step.part, Part::Solo(label) if network.labels().report(label).is_some());
    let next = |from: usize| {
        let moves = rows[from].iter().filter(move |step| !(is_report(step) && step.target as usize == from));
        moves.map(|step| step.target as usize)
    };
    is_cyclic(rows.len(), next)
}

/// Whether a thread can go round without giving back some lock.
fn may_keep_a_lock(network: &Network, automata: &Automata, thread: usize) -> bool {
    let rows = &automata.rows[thread];
    let locks_at = |local: usize| {
        let held = network.position(thread, local).and_then(|position| position.get(network.roles().held));
        Hold::all(held).filter_map(Hold::locked)
    };
    let gives_back = |step: &LocalMove, lock: &Value| {
        let Part::Offer { link, .. } = step.part else { return false };
        let sent = &automata.links[link as usize];
        network.operation_on(&sent.name) == Some(Operation::Release) && sent.index.as_ref() == Some(lock)
    };
    let locks: Interner<&Value> = (0..rows.len()).flat_map(locks_at).collect();
    locks.into_iter().any(|lock| {
        is_cyclic(rows.len(), |from| {
            let has_it = locks_at(from).any(|own| own == lock);
            rows[from].iter().filter(move |step| has_it && !gives_back(step, lock)).map(|step| step.target as usize)
        })
    })
}

fn is_cyclic<I: Iterator<Item = usize>>(count: usize, next: impl Fn(usize) -> I) -> bool {
    let component = strongly_connected(count, 0..count, &next).of;
    (0..count).any(|from| next(from).any(|to| component[to] == component[from]))
}

impl<'a> Order<'a> {
    fn number(&mut self, resource: Resource<'a>) -> usize {
        let (number, _) = self.resources.insert_full(resource);
        self.wanted.resize_with(self.resources.len(), Interner::default);
        number
    }

    /// Adds what a thread may wait for at a handshake. Says whether the order can tell all that it might stand in.
    fn add(
        &mut self,
        network: &'a Network,
        thread: usize,
        position: Position<'a>,
        sent: &'a ccs_syntax::Action,
    ) -> bool {
        let roles = network.roles();
        let Some(index) = &sent.index else { return true };
        let operation = network.operation_on(&sent.name);
        let mut has = Vec::from_iter(position.get(roles.thread).map(Resource::End));
        let mut wants = Vec::new();
        for hold in Hold::all(position.get(roles.held)) {
            match hold {
                // A thread that waits on a monitor lists it, but has given it up.
                Hold::Monitor(object) if object == index => {}
                Hold::Monitor(object) => has.push(Resource::Monitor(object)),
                Hold::Exclusive(lock) | Hold::Shared(lock) => has.push(Resource::Lock(lock)),
                Hold::Task(task) => has.push(Resource::End(task)),
                Hold::Awaits(how, lock) if how.is_for_a_lock() => wants.push(Resource::Lock(lock)),
                Hold::Awaits(_, task) => wants.push(Resource::End(task)),
                Hold::Daemon => {}
            }
        }
        let is_end = |resource: &Resource<'_>| matches!(resource, Resource::End(_));
        match (operation, index) {
            (Some(Operation::Acquire), _) => wants.push(Resource::Monitor(index)),
            (Some(Operation::Take), Value::Tuple(key)) if roles.cells.get(&key[1]) == Some(&CellRole::Initialised) => {
                return false;
            }
            _ if operation != Some(Operation::Resume) && !roles.guarded.contains(&position.definition) => return true,
            _ if wants.iter().all(is_end) && !has.iter().all(is_end) => return false,
            _ => {}
        }
        for (&had, &wanted) in has.iter().flat_map(|had| wants.iter().map(move |wanted| (had, wanted))) {
            let [had, wanted] = [had, wanted].map(|resource| self.number(resource));
            self.wanted[had].insert((wanted, thread));
        }
        true
    }

    fn has_cycle_without(&self, left_out: usize) -> bool {
        is_cyclic(self.wanted.len(), |had| {
            self.wanted[had].iter().filter(move |&&(_, thread)| thread != left_out).map(|&(wanted, _)| wanted)
        })
    }
}
