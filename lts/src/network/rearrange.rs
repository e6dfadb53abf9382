//! What it takes to let sequential components change places.

use ccs_syntax::{TermId, Value};

use super::{Local, NONE, Network};
use crate::process::Process;

/// A sequential process.
pub struct Sequential<'a> {
    /// A prefix or a sum; `None` if it has stopped.
    pub term: Option<TermId>,
    /// The values of the free variables of that.
    pub values: &'a [Value],
    /// The number of the restriction or relabelling around it.
    pub filter: Option<usize>,
}

/// A composition that a component is in.
#[derive(Clone, Copy, Debug)]
pub struct Nesting {
    /// Its number.
    pub meeting: u32,
    /// Which of its parts has the component.
    pub branch: u32,
    /// The number of the restriction or relabelling around it.
    pub filter: Option<usize>,
}

impl Network {
    /// What a component is in a local state, if that is sequential and has no error.
    pub fn sequential(&self, component: usize, local: usize) -> Option<Sequential<'_>> {
        let Local::Running(process) = self.components[component].locals[local] else { return None };
        let (process, filter) = match self.processes[process] {
            Process::Filter(inner, filter) => (inner, Some(filter)),
            _ => (process, None),
        };
        match &self.processes[process] {
            Process::Nil => Some(Sequential { term: None, values: &[], filter }),
            Process::Closure(term, values) => Some(Sequential { term: Some(*term), values, filter }),
            _ => None,
        }
    }

    /// The compositions around a component, the innermost first.
    pub fn nesting(&self, component: usize) -> Vec<Nesting> {
        let mut way = Vec::new();
        let mut place = self.components[component].place;
        while place.meeting != NONE {
            let meeting = &self.meetings[place.meeting as usize];
            way.push(Nesting { meeting: place.meeting, branch: place.branch, filter: meeting.filter });
            place = meeting.place;
        }
        way
    }

    /// The local state in which a component is what another is in one of its own, with other values if it is sequential.
    pub fn moved_to(&mut self, (from, local): (usize, usize), to: usize, values: Option<Vec<Value>>) -> usize {
        let Local::Running(mut process) = self.components[from].locals[local] else { unreachable!("it never forks") };
        if let (Some(Sequential { term: Some(term), filter, .. }), Some(values)) =
            (self.sequential(from, local), values)
        {
            process = self.processes.closure(term, values, filter);
        }
        self.locate(to as u32, process, &mut Vec::new()) as usize
    }

    /// Takes a component from one local state to another.
    #[inline]
    pub fn change(&self, state: &mut Vec<u64>, component: usize, [from, to]: [usize; 2]) {
        if state.len() < self.layout.words() {
            state.resize(self.layout.words(), 0);
        }
        for patch in self.components[component].field.patches(from as u32, to as u32) {
            state[patch.word as usize] ^= patch.xor;
        }
    }
}
