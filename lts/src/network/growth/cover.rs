//! Proves that a process forks for ever: it comes back to where it was, with more beside it.
//!
//! As in a Petri net (Karp and Miller, 1969), more processes disable nothing, so the same steps can be taken again.

use ccs_syntax::{DefId, Fate, Kind};

use super::{Proof, Stretch};
use crate::Network;
use crate::process::{Process, ProcessId};

/// How far a process is searched for an earlier one inside it.
const DEEPEST: usize = 16;

impl Network {
    pub(super) fn covers(&self, stretch: &Stretch<'_>) -> Option<Proof> {
        // Termination is the one step that more processes can disable.
        if stretch.steps.iter().any(|step| step.action.kind == Kind::Exit) {
            return None;
        }
        let mut proof = None;
        for component in 0..self.components() {
            if self.local(stretch.from, component) != self.local(stretch.to, component) {
                let before = self.process(stretch.from, component)?;
                let after = self.process(stretch.to, component)?;
                let forker = self.has_more(before, after).or_else(|| self.holds_whole(before, after, None, DEEPEST))?;
                proof = Some(Proof { component, definition: forker, variable: None });
            }
        }
        proof
    }

    /// How many parts of a bag have not ended.
    fn running(&self, parts: &[(ProcessId, u32)]) -> u64 {
        parts.iter().filter(|(part, _)| self.processes[*part] != Process::Nil).map(|&(_, count)| u64::from(count)).sum()
    }

    /// If a process has all the parallel parts of another, and more, under the same filter: the definition that forks
    /// them.
    fn has_more(&self, before: ProcessId, after: ProcessId) -> Option<DefId> {
        match (&self.processes[before], &self.processes[after]) {
            (Process::Filter(before, one), Process::Filter(after, other)) if one == other => {
                self.has_more(*before, *after)
            }
            (Process::Bag(_, fewer), Process::Bag(forker, more)) => {
                let kept =
                    fewer.iter().all(|&(part, count)| more.iter().any(|&(own, times)| own == part && times >= count));
                (kept && self.running(more) > self.running(fewer)).then_some(*forker)
            }
            _ => None,
        }
    }

    /// If a process holds an earlier one whole, where that can do all that it did, and beside or before something else:
    /// the definition that has put it there. `forker` is that definition, once it has been passed.
    fn holds_whole(&self, before: ProcessId, after: ProcessId, forker: Option<DefId>, depth: usize) -> Option<DefId> {
        if before == after {
            return forker;
        }
        let depth = depth.checked_sub(1)?;
        match &self.processes[after] {
            Process::Bag(forker, parts) if self.running(parts) > 1 => {
                parts.iter().find_map(|&(part, _)| self.holds_whole(before, part, Some(*forker), depth))
            }
            Process::Sequence(first, second) => {
                let Process::Closure(term, _) = self.processes[*second] else { return None };
                self.holds_whole(before, *first, Some(self.processes.owner(term)), depth)
            }
            Process::Filter(part, filter) if self.lets_all_through(before, *filter) => {
                self.holds_whole(before, *part, forker, depth)
            }
            _ => None,
        }
    }

    /// Whether a filter leaves alone every action that the text of a process could show.
    fn lets_all_through(&self, process: ProcessId, filter: usize) -> bool {
        /// Finding a sort takes a pass over the terms.
        const MOST_TERMS: usize = 500;
        let Process::Closure(term, _) = self.processes[process] else { return false };
        let filter = &self.processes.filters[filter];
        self.spec().terms.count() <= MOST_TERMS
            && ccs_syntax::sort_of(self.spec(), term)
                .iter()
                .all(|channel| filter.fate(channel.name) == Fate::As(channel.name))
    }
}
