//! Takes parallel compositions apart into components, at the start and whenever one forks.

use ccs_syntax::{Term, Value, deeper};
use rustc_hash::FxHashSet;

use super::family::Family;
use super::{Component, Local, NONE, Network, Row};
use crate::Fault;
use crate::process::{Payload, Process, ProcessId};

/// A part of a composition.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub(super) meeting: u32,
    pub(super) branch: u32,
}

impl Place {
    /// Outside every composition.
    pub(super) const TOP: Place = Place { meeting: NONE, branch: 0 };
}

/// A parallel composition: where offers meet.
pub(super) struct Meeting {
    pub(super) place: Place,
    /// What happens to an offer on its way out.
    pub(super) filter: Option<usize>,
    pub(super) branches: u32,
    pub(super) families: Vec<Family>,
}

/// A composition's filter, and its parts with their names.
type Composition = (Option<usize>, Vec<(ProcessId, Option<String>)>);

impl Network {
    /// The parts of a process, if it is a composition that the network can hold. Termination needs all the parts
    /// in one step, so a composition that might terminate stays inside a single component.
    fn composition(&self, process: ProcessId) -> Option<Composition> {
        let (filter, inner) = match self.processes[process] {
            Process::Filter(inner, filter) => (Some(filter), inner),
            _ => (None, process),
        };
        if !matches!(self.processes[inner], Process::Par(_)) || self.processes.may_exit(inner) {
            return None;
        }
        let mut parts = Vec::new();
        let mut pending = vec![(inner, None)];
        while let Some((part, name)) = pending.pop() {
            match &self.processes[part] {
                Process::Par(inner) => {
                    let name_at = |at: usize| self.processes.part_names.get(&part).and_then(|names| names[at].clone());
                    pending
                        .extend(inner.iter().enumerate().rev().map(|(at, &part)| (part, name_at(at).or(name.clone()))));
                }
                _ => parts.push((part, name)),
            }
        }
        Some((filter, parts))
    }

    fn add_meeting(&mut self, place: Place, filter: Option<usize>, branches: usize) -> u32 {
        self.meetings.push(Meeting { place, filter, branches: branches as u32, families: Vec::new() });
        self.meetings.len() as u32 - 1
    }

    /// Makes the components of the initial process.
    pub(super) fn spread(&mut self, process: ProcessId, place: Place, name: String) -> Result<(), Fault> {
        let Some((filter, parts)) = self.composition(process) else {
            let (states, finite) = self.estimate(process);
            self.add_component(Local::Running(process), place, name, states, None);
            self.components.last_mut().expect("just added").finite = finite;
            self.active.push(self.components.len() as u32 - 1);
            return Ok(());
        };
        let meeting = self.add_meeting(place, filter, parts.len());
        for (branch, (part, own_name)) in parts.into_iter().enumerate() {
            match self.processes[part] {
                Process::Closure(term, _) if matches!(self.spec().terms[term], Term::Family(..)) => {
                    self.add_family(meeting, part)?;
                }
                _ => {
                    let place = Place { meeting, branch: branch as u32 };
                    deeper(|| self.spread(part, place, own_name.unwrap_or_else(|| name.clone())))?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn add_component(
        &mut self,
        first: Local,
        place: Place,
        name: String,
        states: usize,
        member: Option<Value>,
    ) {
        let field = self.layout.field(states);
        let locals = [first].into_iter().collect();
        self.components.push(Component {
            field,
            rows: vec![Row::UNFILLED],
            locals,
            place,
            name,
            finite: false,
            member,
        });
    }

    /// How many local states to make room for, and whether that is all there can be.
    fn estimate(&mut self, process: ProcessId) -> (usize, bool) {
        // Values can make any number of states that the other components never allow, so few of them are tried.
        const WITH_VALUES: usize = 256;
        let most = self.spec().terms.count() + WITH_VALUES;
        let mut seen = FxHashSet::from_iter([process]);
        let mut pending = vec![process];
        let mut finite = true;
        let mut with_values = 0;
        while let Some(mut process) = pending.pop() {
            let whole = process;
            if let Process::Filter(inner, _) = self.processes[process] {
                process = inner;
            }
            match &self.processes[process] {
                Process::Closure(_, values) => with_values += usize::from(!values.is_empty()),
                Process::Nil | Process::Fault(_) => {}
                _ if self.composition(whole).is_some() => continue,
                _ => with_values += WITH_VALUES / 16,
            }
            if seen.len() > most || with_values > WITH_VALUES {
                return (seen.len(), false);
            }
            for step in self.processes.moves(whole).unwrap_or_default() {
                match step.act.payload {
                    Payload::Any(..) => finite = false,
                    _ if seen.insert(step.target) => pending.push(step.target),
                    _ => {}
                }
            }
        }
        (if finite { seen.len() } else { seen.len() * 4 }, finite)
    }

    /// Makes a dormant component for each part of a composition that a component forks into.
    fn add_children(&mut self, parent: u32, filter: Option<usize>, parts: &[(ProcessId, Option<String>)]) -> Vec<u32> {
        let meeting = self.add_meeting(self.components[parent as usize].place, filter, parts.len());
        let first = self.components.len() as u32;
        for (branch, (part, name)) in parts.iter().enumerate() {
            let name =
                name.clone().unwrap_or_else(|| format!("{}.{}", self.components[parent as usize].name, branch + 1));
            let (states, finite) = self.estimate(*part);
            self.add_component(Local::Dormant, Place { meeting, branch: branch as u32 }, name, states + 1, None);
            self.components[first as usize + branch].finite = finite;
        }
        let children = first..self.components.len() as u32;
        self.active.extend(children.clone());
        children.collect()
    }

    /// The local state in which a component is a process. If that is a composition, its parts go to other
    /// components, which are added to `wakes`.
    pub(super) fn locate(&mut self, component: u32, process: ProcessId, wakes: &mut Vec<(u32, u32)>) -> u32 {
        let mut local = Local::Running(process);
        if let Some((filter, parts)) = self.composition(process) {
            let key = (component, filter, parts.len());
            if !self.forks.contains_key(&key) {
                let children = self.add_children(component, filter, &parts);
                self.forks.insert(key, children);
            }
            let children = self.forks[&key].clone();
            for (&child, (part, _)) in children.iter().zip(parts) {
                let first = deeper(|| self.locate(child, part, wakes));
                wakes.push((child, first));
            }
            local = Local::Forked(children[0]);
        }
        let Component { field, rows, locals, .. } = &mut self.components[component as usize];
        let (number, new) = locals.insert_full(local);
        if new {
            rows.push(Row::UNFILLED);
            self.layout.fit(field, number);
        }
        number as u32
    }
}
