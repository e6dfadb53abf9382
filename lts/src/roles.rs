//! What the channels and the components of a translated program are for.
//!
//! Whoever builds the terms returns their roles, and whoever searches them asks here. Neither goes by a name. A
//! specification that a user wrote has no roles.

use ccs_syntax::{DefId, Name, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Report, Signal};

/// What a handshake does. Its index says which cell, object, monitor or thread it is with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operation {
    /// A cell sends its value.
    Read,
    /// A cell receives a new one.
    Write,
    /// A cell sends its value, and then does nothing but wait for `Put`.
    Take,
    /// A cell that was taken receives its new value.
    Put,
    /// A name is free, and is now an object's.
    Allocate,
    /// A name is not free.
    Occupied,
    /// A thread takes a lock.
    Acquire,
    /// It gives it back.
    Release,
    /// A thread joins a wait set.
    Enqueue,
    /// It finds that it has been notified.
    Resume,
    /// It leaves the wait set without that.
    Leave,
    /// A notification takes one thread out of a wait set.
    NotifyOne,
    /// It finds the set empty.
    NotifyNobody,
    /// It empties the set.
    NotifyAll,
    /// A thread is started.
    Spawn,
}

/// What a component is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Duty {
    /// A thread. Its index is its object.
    Thread,
    /// A cell of memory. Its index is a tuple of an object and a field or a position.
    Cell,
    /// Whether the name in its index is an object's.
    Object,
    /// The lock of the object in its index.
    Lock,
    /// Its wait set.
    WaitSet,
}

/// What may be taken for granted of the cells of a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellRole {
    /// It counts the threads that keep the program running.
    ThreadCount,
    /// It becomes `true` once, and is only waited for.
    Ended,
    /// Once it is `true`, it stays so.
    Initialised,
}

/// The meanings that the maker of a specification has given to its parts.
#[derive(Clone, Debug, Default)]
pub struct Roles {
    /// The channels on which an output is a signal, and not an action.
    pub signals: Vec<(Name, Signal)>,
    /// The channels of handshakes.
    pub operations: FxHashMap<Name, Operation>,
    /// The definitions that components start in. Any other component is a thread.
    pub duties: FxHashMap<DefId, Duty>,
    /// By the second item of a cell's index.
    pub cells: FxHashMap<Value, CellRole>,
    /// The definitions whose first step waits for a cell to have some value.
    pub guarded: FxHashSet<DefId>,
    /// The variable in which a thread has its object.
    pub thread: Option<Name>,
    /// The variable in which a lock that is taken has its owner's.
    pub owner: Option<Name>,
    /// The variable in which a thread that runs lists its [`Hold`]s.
    pub held: Option<Name>,
    /// The variable in which a cell has its value.
    pub content: Option<Name>,
    /// Whether the program can end while threads still run.
    pub halts: bool,
    /// Whether a thread can leave a wait set without being notified.
    pub leaves: bool,
    /// Whether the name of an object can affect what the program does, as through its hash code.
    pub reads_names: bool,
}

impl Roles {
    pub(crate) fn signal(&self, channel: Name) -> Option<Signal> {
        self.signals.iter().find(|(name, _)| *name == channel).map(|&(_, signal)| signal)
    }
}

/// An object that a thread has allocated. As a value it is `[class, maker, line, number, carried...]`.
#[derive(Clone, Copy, Debug)]
pub struct Allocation<'a> {
    /// Its class.
    pub class: &'a Value,
    /// The line that made it.
    pub line: &'a Value,
    /// What never changes in it: the length of an array, or the variables that an object has copied.
    pub carried: &'a [Value],
}

impl<'a> Allocation<'a> {
    /// The position of the name of the thread that made it.
    pub const MAKER: usize = 1;
    /// That of the line.
    pub const LINE: usize = 2;
    /// That of the number, which is the first that was free.
    pub const NUMBER: usize = 3;
    /// That of the first value that it carries.
    pub const CARRIED: usize = 4;
    /// Stands for the maker of the main thread's object. The name of a real one has a slash.
    const NOBODY: &'static str = "main";

    /// The object of the main thread, which looks like any other but was not allocated.
    pub fn main_thread(class: Value) -> Value {
        Value::Tuple([class, Self::NOBODY.into(), Value::Int(0), Value::Int(0)].into())
    }

    /// `None` for any other value.
    pub fn of(value: &'a Value) -> Option<Self> {
        let Value::Tuple(items) = value else { return None };
        match &items[..] {
            [class @ Value::Str(_), Value::Str(maker), line @ Value::Int(_), Value::Int(_), carried @ ..]
                if &**maker != Self::NOBODY =>
            {
                Some(Allocation { class, line, carried })
            }
            _ => None,
        }
    }
}

/// An entry in a thread's list of what it holds and waits for. As a value it is a monitor's object, or a word and an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold<'a> {
    /// The monitor of an object.
    Monitor(&'a Value),
    /// `lock`: a lock that nobody else holds.
    Exclusive(&'a Value),
    /// `read`: a lock that other readers may hold too.
    Shared(&'a Value),
    /// `runs`: a task that it is running, or a pool that it works for. That keeps nobody out.
    Task(&'a Value),
    /// What it is waiting for, if it is blocked. Of several, the last that any thread has counts.
    Awaits(Awaiting, &'a Value),
    /// `daemon`: it does not keep the program running.
    Daemon,
}

/// How a thread waits for an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Awaiting {
    /// `wants lock`: until nobody holds it.
    Lock,
    /// `wants read`: until it may share it.
    Share,
    /// `awaits`: until the thread that it is, or that runs it, is done.
    End,
    /// `hopes`: the same, but something else may end the wait too.
    Help,
}

impl Awaiting {
    /// Whether the object is a lock.
    pub fn is_for_a_lock(self) -> bool {
        matches!(self, Awaiting::Lock | Awaiting::Share)
    }
}

impl<'a> Hold<'a> {
    /// The entries of a thread's list.
    pub fn all(held: Option<&'a Value>) -> impl Iterator<Item = Hold<'a>> + Clone {
        let holds = if let Some(Value::Tuple(holds)) = held { &holds[..] } else { &[] };
        holds.iter().map(|hold| Hold::worded(hold).unwrap_or(Hold::Monitor(hold)))
    }

    fn worded(hold: &'a Value) -> Option<Self> {
        let Value::Tuple(parts) = hold else { return None };
        // An object with two items is a value without identity, whose second is 0.
        let [Value::Str(word), object @ Value::Tuple(_)] = &parts[..] else { return None };
        Some(match &**word {
            "lock" => Hold::Exclusive(object),
            "read" => Hold::Shared(object),
            "runs" => Hold::Task(object),
            "wants lock" => Hold::Awaits(Awaiting::Lock, object),
            "wants read" => Hold::Awaits(Awaiting::Share, object),
            "awaits" => Hold::Awaits(Awaiting::End, object),
            "hopes" => Hold::Awaits(Awaiting::Help, object),
            "daemon" => Hold::Daemon,
            _ => return None,
        })
    }

    /// The object, if this is a hold of its monitor or of it as a lock.
    pub fn locked(self) -> Option<&'a Value> {
        match self {
            Hold::Monitor(object) | Hold::Exclusive(object) | Hold::Shared(object) => Some(object),
            Hold::Task(_) | Hold::Awaits(..) | Hold::Daemon => None,
        }
    }
}

/// The kind of a fault. The detail of the signal is a tuple of its tag and an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultCause {
    /// An assertion has failed, with this error.
    Assertion,
    /// Nothing has caught this exception.
    Exception,
    /// Two threads are inside this collection, which is not thread-safe.
    Race,
}

impl FaultCause {
    /// Every kind.
    pub const ALL: [FaultCause; 3] = [FaultCause::Assertion, FaultCause::Exception, FaultCause::Race];

    /// What stands for it in a signal.
    pub fn tag(self) -> &'static str {
        match self {
            FaultCause::Assertion => "assertion",
            FaultCause::Exception => "exception",
            FaultCause::Race => "race",
        }
    }
}

impl Report {
    /// For a fault, its kind and its object.
    pub fn fault(&self) -> Option<(FaultCause, &Value)> {
        let (Signal::Fault, Some(Value::Tuple(detail))) = (self.signal, &self.detail) else { return None };
        let [Value::Str(tag), object] = &detail[..] else { return None };
        Some((FaultCause::ALL.into_iter().find(|cause| cause.tag() == &**tag)?, object))
    }

    /// Whether it is the unsynchronised use of a collection.
    pub fn is_race(&self) -> bool {
        matches!(self.fault(), Some((FaultCause::Race, _)))
    }
}
