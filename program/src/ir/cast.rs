//! The threads, cells and monitors of a program that has a fixed number of them.

use std::rc::Rc;

use ccs_syntax::Value;
use indexmap::IndexMap;
use typed_index_collections::TiVec;

use super::{FunctionId, Target};

/// Everything that runs or is shared in a specialised program.
#[derive(Clone, Debug)]
pub(crate) struct Cast {
    /// Each under the function that it runs.
    pub(crate) threads: TiVec<FunctionId, FixedThread>,
    pub(crate) cells: Members<FixedCell>,
    pub(crate) monitors: Members<FixedMonitor>,
    /// The name of each object that the code mentions as a value.
    pub(crate) objects: IndexMap<Value, String>,
}

/// The cells or the monitors.
#[derive(Clone, Debug)]
pub(crate) enum Members<T> {
    /// These, each under its key or its object.
    Listed(IndexMap<Value, T>),
    /// Some are reached through references that are known only as the program runs.
    Any,
}

impl<T> Members<T> {
    pub(crate) fn get(&self, key: &Value) -> Option<&T> {
        match self {
            Members::Listed(members) => members.get(key),
            Members::Any => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct FixedThread {
    pub(crate) object: Value,
    pub(crate) name: String,
    pub(crate) launch: Launch,
    /// For each instruction, the name of the program's own function that it came from, if any.
    pub(crate) origins: TiVec<Target, Option<Rc<str>>>,
}

/// When a thread begins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Launch {
    /// With the system, since nothing that comes before its start can be observed.
    AtOnce,
    /// When another thread starts it.
    OnStart,
}

#[derive(Clone, Debug)]
pub(crate) struct FixedCell {
    /// The index of its channels: a short name, or its key if that is ever computed.
    pub(crate) index: Value,
    pub(crate) initial: Value,
}

#[derive(Clone, Debug)]
pub(crate) struct FixedMonitor {
    /// The index of its channels.
    pub(crate) index: Value,
    /// Whether any thread waits on it.
    pub(crate) waited_on: bool,
}
