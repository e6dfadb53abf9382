//! Finds the cells and monitors that two threads can use in either order.
//!
//! The only order that is relied on is that of starting: what a thread does before it starts another comes before all
//! that the other and its descendants do.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use super::Round;
use super::state::Resource;

/// How a resource is used.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    Looks,
    Changes,
}

/// Whether a use is a step of the residual code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Visibility {
    Step,
    Folded,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Use {
    pub(super) thread: usize,
    pub(super) effect: Effect,
    pub(super) visibility: Visibility,
}

/// For each use of each resource, the threads that its own thread may have started by then.
#[derive(Default)]
pub(super) struct Uses(IndexMap<Resource, BTreeMap<Use, BTreeSet<usize>>>);

impl Uses {
    pub(super) fn record(&mut self, resource: Resource, how: Use, started: &BTreeSet<usize>) {
        self.0.entry(resource).or_default().entry(how).or_default().extend(started);
    }
}

impl Round<'_> {
    /// Weakens the assumptions so that no use that was folded has a conflict.
    pub(super) fn share_conflicts(&mut self) {
        // In a round that has changed its mind, a cell may have been folded before it was known to be shared.
        let is_settled = !self.assumed.has_changed();
        for (resource, uses) in &self.uses.0 {
            let mut changes = uses.iter().filter(|(how, _)| how.effect == Effect::Changes);
            let has_conflict = changes.any(|one| {
                uses.iter().any(|other| {
                    one.0.thread != other.0.thread
                        && [one, other].iter().any(|(how, _)| how.visibility == Visibility::Folded)
                        && !self.precedes(one.0.thread, one.1, other.0.thread)
                        && !self.precedes(other.0.thread, other.1, one.0.thread)
                })
            });
            match resource {
                _ if !has_conflict => {}
                Resource::Cell(cell) if is_settled && self.assumed.is_shared(resource) => {
                    self.assumed.contend(cell.clone())
                }
                _ => self.assumed.share(resource.clone()),
            }
        }
    }

    /// Whether what a thread does, having started only some threads, comes before all that a later thread does.
    fn precedes(&self, thread: usize, started: &BTreeSet<usize>, later: usize) -> bool {
        let mut ancestors = std::iter::successors(Some(later), |&child| self.threads[child].parent);
        ancestors.any(|child| self.threads[child].parent == Some(thread) && !started.contains(&child))
    }
}
