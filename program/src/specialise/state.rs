//! What is known of a thread at one place in its code.
//!
//! A value is an expression over the locals of the residual code, and so a constant if it is known.

use std::collections::{BTreeMap, BTreeSet};

use ccs_syntax::Value;
use lts::Allocation;

use crate::ir::{Expr, FunctionId, Local, NULL, Operator, Place, Region, Target, op};

/// What tells an object from all others: the name of one that was allocated, without the values that it carries, or
/// the whole of any other value. `None` if that is not known.
pub(super) fn identity(object: &Expr) -> Option<Value> {
    allocation(object).or_else(|| object.constant().cloned())
}

/// The name of an object that is known to have been allocated.
pub(super) fn allocation(object: &Expr) -> Option<Value> {
    let head: Vec<Value> = match object {
        Expr::Constant(Value::Tuple(items)) => items.get(..Allocation::CARRIED)?.to_vec(),
        Expr::Op(Operator::Tuple, items) => {
            items.get(..Allocation::CARRIED)?.iter().map(|item| item.constant().cloned()).collect::<Option<_>>()?
        }
        _ => return None,
    };
    Some(Value::Tuple(head.into())).filter(|name| Allocation::of(name).is_some())
}

/// Each allocated object that a value is or holds, with its name.
pub(super) fn objects_in(value: &Expr) -> Vec<(Value, Expr)> {
    let mut found = Vec::new();
    let mut pending = vec![value.clone()];
    while let Some(part) = pending.pop() {
        pending.extend(part.items().unwrap_or_else(|| part.parts().to_vec()));
        if let Some(name) = allocation(&part) {
            found.push((name, part));
        }
    }
    found
}

/// A cell that is known.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Cell {
    /// The [`identity`] of its object.
    pub(super) object: Value,
    pub(super) selector: Value,
    pub(super) region: Region,
}

impl Cell {
    pub(super) fn of(place: &Place) -> Option<Cell> {
        let [object, selector] = &place.key.items()?[..] else { return None };
        Some(Cell { object: identity(object)?, selector: selector.constant()?.clone(), region: place.region })
    }
}

/// Something that threads may compete for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Resource {
    Cell(Cell),
    /// That of the object with an [`identity`].
    Monitor(Value),
}

/// The cells that were written before a thread started, each with its value if that is known.
pub(super) type Inherited = im::OrdMap<Cell, Option<Value>>;

/// A call that is under way.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub(super) function: FunctionId,
    pub(super) at: Target,
    pub(super) locals: BTreeMap<Local, Expr>,
}

/// An instruction of one thread, in one chain of calls.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct ControlPoint {
    pub(super) thread: Value,
    pub(super) calls: Vec<(FunctionId, Target)>,
}

/// A place in a [`State`] for a value.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Slot {
    /// A local of the frame at a depth.
    Local(usize, Local),
    Cell(Cell),
    Held,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct State {
    pub(super) frames: Vec<Frame>,
    pub(super) held: Expr,
    /// The cells that are not shared, and that the thread has written.
    pub(super) cells: BTreeMap<Cell, Expr>,
    /// The names of the objects that it has allocated, and that may still be in use.
    pub(super) objects: BTreeSet<Value>,
    /// The positions of the threads that it has started.
    pub(super) started: BTreeSet<usize>,
}

impl State {
    pub(super) fn at_start_of(function: FunctionId) -> Self {
        State {
            frames: vec![Frame { function, at: Target::START, locals: BTreeMap::new() }],
            held: op(Operator::Tuple, []),
            cells: BTreeMap::new(),
            objects: BTreeSet::new(),
            started: BTreeSet::new(),
        }
    }

    pub(super) fn top(&self) -> &Frame {
        self.frames.last().expect("a thread that runs is in a function")
    }

    pub(super) fn top_mut(&mut self) -> &mut Frame {
        self.frames.last_mut().expect("a thread that runs is in a function")
    }

    pub(super) fn local(&self, local: Local) -> Expr {
        self.top().locals.get(&local).cloned().unwrap_or(NULL)
    }

    /// Every value, always in the same order.
    pub(super) fn slots(&mut self) -> Vec<(Slot, &mut Expr)> {
        let mut slots = vec![(Slot::Held, &mut self.held)];
        for (depth, frame) in self.frames.iter_mut().enumerate() {
            slots.extend(frame.locals.iter_mut().map(|(&local, value)| (Slot::Local(depth, local), value)));
        }
        slots.extend(self.cells.iter_mut().map(|(cell, value)| (Slot::Cell(cell.clone()), value)));
        slots
    }

    pub(super) fn get(&self, slot: &Slot) -> Option<&Expr> {
        match slot {
            Slot::Local(depth, local) => self.frames.get(*depth)?.locals.get(local),
            Slot::Cell(cell) => self.cells.get(cell),
            Slot::Held => Some(&self.held),
        }
    }

    /// Forgets the objects of the thread's own that nothing leads to, so that their names are free again.
    pub(super) fn collect_garbage(&mut self, is_lasting: impl Fn(&Value) -> bool) {
        let mut garbage: BTreeSet<Value> = self.objects.iter().filter(|object| !is_lasting(object)).cloned().collect();
        if garbage.is_empty() {
            return;
        }
        let mut pending: Vec<&Expr> = self.frames.iter().flat_map(|frame| frame.locals.values()).collect();
        pending.push(&self.held);
        let mut behind: BTreeMap<&Value, Vec<&Expr>> = BTreeMap::new();
        for (cell, value) in &self.cells {
            if garbage.contains(&cell.object) {
                behind.entry(&cell.object).or_default().push(value);
            } else {
                pending.push(value);
            }
        }
        while let Some(value) = pending.pop() {
            for (object, _) in objects_in(value) {
                if garbage.remove(&object) {
                    pending.extend(behind.remove(&object).unwrap_or_default());
                }
            }
        }
        self.cells.retain(|cell, _| !garbage.contains(&cell.object));
        self.objects.retain(|object| !garbage.contains(object));
    }
}
