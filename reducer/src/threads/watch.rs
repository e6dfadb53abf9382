//! Conditions on the cells.

use ccs_syntax::Value;
use lts::{Network, Probe};
use rustc_hash::FxHashMap;

use super::heap::Heap;

/// Conditions whose truth each state is to show, as probes.
pub trait Conditions {
    /// Whether a condition may read a cell, given the second item of its index.
    fn reads(&self, selector: &Value) -> bool;

    /// The conditions that hold, given the index and the value of each cell that is not as it was at first.
    fn holding(&self, cells: &[(&Value, &Value)]) -> Vec<Probe>;
}

#[derive(Default)]
pub(super) struct Watch {
    /// For each component so far, whether conditions may read it; and those that they may.
    is_read: Vec<bool>,
    cells: Vec<usize>,
    /// By the local states of those.
    known: FxHashMap<Vec<(usize, usize)>, Vec<Probe>>,
}

impl Watch {
    fn update(&mut self, conditions: &dyn Conditions, heap: &Heap) {
        for component in self.is_read.len()..heap.components() {
            let is_read = heap.selector(component).is_some_and(|selector| conditions.reads(selector));
            self.is_read.push(is_read);
            if is_read {
                self.cells.push(component);
            }
        }
    }

    pub(super) fn reads(&mut self, conditions: &dyn Conditions, heap: &Heap, cell: usize) -> bool {
        self.update(conditions, heap);
        self.is_read[cell]
    }

    /// No cell is in the middle of an update, since one that is watched is a single step.
    pub(super) fn holding(
        &mut self,
        conditions: &dyn Conditions,
        network: &Network,
        heap: &Heap,
        state: &[u64],
    ) -> &[Probe] {
        self.update(conditions, heap);
        let locals = self.cells.iter().map(|&cell| (cell, network.local(state, cell))).filter(|&(_, local)| local != 0);
        self.known.entry(locals.collect()).or_insert_with_key(|locals| {
            let cells = locals.iter().filter_map(|&(cell, _)| {
                Some((network.member_index(cell)?, network.variable(state, cell, network.roles().content)?))
            });
            conditions.holding(&cells.collect::<Vec<_>>())
        })
    }
}
