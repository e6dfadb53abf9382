//! Which shared cells can still be assumed to be only read, or always used under one lock or by one thread.

use ccs_syntax::Value;
use lts::Hold;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    Reads,
    Writes,
}

/// An access that a thread is about to make.
#[derive(Clone, Copy)]
pub(super) struct Request {
    /// The cells that share an assumption with this one.
    pub(super) class: usize,
    pub(super) cell: usize,
    pub(super) thread: usize,
    pub(super) access: Access,
}

/// Something that keeps other threads from a cell.
#[derive(PartialEq)]
enum Guard {
    Monitor(Value),
    Lock(Value),
    /// A thread counts as a lock that it always holds.
    Thread(usize),
}

impl Guard {
    /// A shared hold guards only a read.
    fn of(hold: Hold<'_>, access: Access) -> Option<Guard> {
        match (hold, access) {
            (Hold::Monitor(object), _) => Some(Guard::Monitor(object.clone())),
            (Hold::Shared(_), Access::Writes) | (Hold::Task(_) | Hold::Awaits(..) | Hold::Daemon, _) => None,
            (Hold::Exclusive(lock) | Hold::Shared(lock), _) => Some(Guard::Lock(lock.clone())),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Assumption {
    Unused,
    ReliedOn,
    Failed,
}

struct History {
    is_written: bool,
    /// What has guarded every access.
    guards: Vec<Guard>,
}

#[derive(Default)]
pub(super) struct Discipline {
    classes: Vec<Assumption>,
    cells: FxHashMap<usize, History>,
    /// Whether something that was relied on has turned out false.
    pub(super) stale: bool,
}

impl Discipline {
    /// Records an access, and says whether it may be taken as confluent.
    pub(super) fn allows<'a>(&mut self, request: Request, holds: impl Iterator<Item = Hold<'a>> + Clone) -> bool {
        let Request { class, cell, thread, access } = request;
        if self.classes.len() <= class {
            self.classes.resize(class + 1, Assumption::Unused);
        }
        if self.classes[class] == Assumption::Failed {
            return false;
        }
        let guards = || holds.clone().filter_map(|hold| Guard::of(hold, access)).chain([Guard::Thread(thread)]);
        let history =
            self.cells.entry(cell).or_insert_with(|| History { is_written: false, guards: guards().collect() });
        history.guards.retain(|known| guards().any(|guard| guard == *known));
        history.is_written |= access == Access::Writes;
        let holds = !history.is_written || !history.guards.is_empty();
        self.stale |= !holds && self.classes[class] == Assumption::ReliedOn;
        self.classes[class] = if holds { Assumption::ReliedOn } else { Assumption::Failed };
        holds
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stays_confluent(accesses: [(Access, &[Hold<'_>]); 2]) -> bool {
        let mut discipline = Discipline::default();
        let allowed = accesses.into_iter().enumerate().all(|(thread, (access, holds))| {
            discipline.allows(Request { class: 0, cell: 0, thread, access }, holds.iter().copied())
        });
        assert_eq!(discipline.stale, !allowed);
        allowed
    }

    #[test]
    fn two_threads_may_share_a_cell_only_for_reading_or_under_one_lock() {
        use Access::*;
        let lock = &Value::Int(1);
        assert!(stays_confluent([(Reads, &[]), (Reads, &[])]));
        assert!(!stays_confluent([(Reads, &[]), (Writes, &[])]));
        assert!(stays_confluent([(Reads, &[Hold::Shared(lock)]), (Writes, &[Hold::Exclusive(lock)])]));
        assert!(!stays_confluent([(Reads, &[Hold::Shared(lock)]), (Writes, &[Hold::Shared(lock)])]));
        assert!(!stays_confluent([(Reads, &[Hold::Monitor(lock)]), (Writes, &[Hold::Exclusive(lock)])]));
    }
}
