//! What the rounds so far have found out. Each set only grows, so the rounds end.

use std::collections::BTreeSet;
use std::hash::Hash;

use ccs_syntax::Value;
use lts::Allocation;
use rustc_hash::{FxHashMap, FxHashSet};

use super::state::{Cell, ControlPoint, Resource, Slot, identity};
use crate::ir::Region;

/// At first nothing is shared, every value is known, and the main thread runs alone for as long as it likes.
#[derive(Default)]
pub(super) struct Assumptions {
    shared: FxHashSet<Resource>,
    /// The arrays that are used with an index that is not known.
    indexed: FxHashSet<Value>,
    /// The regions that are used through a reference that is not known, and whether monitors are.
    computed_regions: FxHashSet<Region>,
    computed_monitors: bool,
    /// The objects that such a reference may be.
    leaked: FxHashSet<Value>,
    waited_on: FxHashSet<Value>,
    /// The shared cells that the lead-in must not use once it has started a thread.
    contended: FxHashSet<Cell>,
    /// The loops that it must not enter.
    live_loops: FxHashSet<ControlPoint>,
    /// At each point, what is a variable even where its value is known.
    widened: FxHashMap<ControlPoint, BTreeSet<Slot>>,
    changed: bool,
}

fn add<T: Eq + Hash>(set: &mut FxHashSet<T>, member: T, changed: &mut bool) {
    *changed |= set.insert(member);
}

impl Assumptions {
    pub(super) fn has_changed(&self) -> bool {
        self.changed
    }

    /// Whether any has been weakened since this was last asked.
    pub(super) fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.changed)
    }

    pub(super) fn share(&mut self, resource: Resource) {
        add(&mut self.shared, resource, &mut self.changed);
    }

    pub(super) fn is_shared(&self, resource: &Resource) -> bool {
        self.shared.contains(resource)
            || match resource {
                Resource::Cell(cell) => {
                    self.indexed.contains(&cell.object)
                        || self.computed_regions.contains(&cell.region) && self.may_be_computed(&cell.object)
                }
                Resource::Monitor(object) => self.computed_monitors && self.may_be_computed(object),
            }
    }

    /// Whether a reference that is not known may be this one. Any value without identity can be computed.
    fn may_be_computed(&self, object: &Value) -> bool {
        Allocation::of(object).is_none() || self.leaked.contains(object)
    }

    pub(super) fn index(&mut self, array: Value) {
        add(&mut self.indexed, array, &mut self.changed);
    }

    pub(super) fn is_indexed(&self, array: &Value) -> bool {
        self.indexed.contains(array)
    }

    pub(super) fn compute_cells(&mut self, region: Region) {
        add(&mut self.computed_regions, region, &mut self.changed);
    }

    pub(super) fn has_computed_cells(&self) -> bool {
        !self.computed_regions.is_empty()
    }

    pub(super) fn compute_monitors(&mut self) {
        self.changed |= !std::mem::replace(&mut self.computed_monitors, true);
    }

    pub(super) fn has_computed_monitors(&self) -> bool {
        self.computed_monitors
    }

    pub(super) fn leak(&mut self, object: Value) {
        let is_new = self.leaked.insert(object);
        self.changed |= is_new && (self.has_computed_cells() || self.computed_monitors);
    }

    pub(super) fn wait_on(&mut self, object: Value) {
        add(&mut self.waited_on, object, &mut self.changed);
    }

    pub(super) fn is_waited_on(&self, object: &Value) -> bool {
        let object = identity(&crate::ir::Expr::Constant(object.clone())).expect("a constant is known");
        self.waited_on.contains(&object) || self.computed_monitors && self.may_be_computed(&object)
    }

    pub(super) fn contend(&mut self, cell: Cell) {
        add(&mut self.contended, cell, &mut self.changed);
    }

    pub(super) fn is_contended(&self, cell: &Cell) -> bool {
        self.contended.contains(cell)
    }

    pub(super) fn enliven(&mut self, head: ControlPoint) {
        add(&mut self.live_loops, head, &mut self.changed);
    }

    pub(super) fn is_live(&self, head: &ControlPoint) -> bool {
        self.live_loops.contains(head)
    }

    pub(super) fn widen(&mut self, point: &ControlPoint, slot: Slot) {
        self.changed |= self.widened.entry(point.clone()).or_default().insert(slot);
    }

    pub(super) fn widened(&self, point: &ControlPoint) -> BTreeSet<Slot> {
        self.widened.get(point).cloned().unwrap_or_default()
    }
}
