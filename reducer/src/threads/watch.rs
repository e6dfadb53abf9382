//! Conditions on the cells.

use ccs_syntax::{Name, Value};
use lts::{Network, Probe};
use rustc_hash::FxHashMap;

use super::heap::Heap;

/// Conditions whose truth each state is to show, as probes.
pub trait Conditions {
    /// Whether a condition may read the cells of a field. The elements of arrays come under a name with a blank.
    fn reads(&self, field: &str) -> bool;

    /// The conditions that hold, given the cells that are not as they were at first.
    fn holding(&self, cells: &[(&Value, &Value)]) -> Vec<Probe>;
}

#[derive(Default)]
pub(super) struct Watch {
    /// The cells that conditions may read, among so many components.
    cells: Vec<usize>,
    components: usize,
    known: FxHashMap<Vec<(usize, usize)>, Option<Vec<Probe>>>,
}

impl Watch {
    /// Nothing if such a cell has been taken, and so has no value.
    pub(super) fn holding(
        &mut self,
        conditions: &dyn Conditions,
        network: &Network,
        heap: &Heap,
        state: &[u64],
        content: Option<Name>,
    ) -> Option<&[Probe]> {
        let new = std::mem::replace(&mut self.components, network.components())..network.components();
        self.cells.extend(new.filter(|&cell| conditions.reads(heap.field(cell))));
        let locals = self
            .cells
            .iter()
            .map(|&cell| (cell, network.local(state, cell)))
            .filter(|&(_, local)| local != 0)
            .collect();
        let evaluate = |locals: &Vec<(usize, usize)>| {
            let value = |&(cell, local): &(usize, usize)| {
                Some((network.member_index(cell)?, network.position(cell, local)?.get(content)?))
            };
            Some(conditions.holding(&locals.iter().map(value).collect::<Option<Vec<_>>>()?))
        };
        self.known.entry(locals).or_insert_with_key(evaluate).as_deref()
    }
}
