//! Looking inside a state, for those who know what its components stand for.

use ccs_syntax::{DefId, Name, TermId, Value};

use super::{Local, Network, Role, Transition};
use crate::process::Process;
use crate::{CellRole, Duty, Operation, Roles};

/// Where a sequential component is.
#[derive(Clone, Copy, Debug)]
pub struct Position<'a> {
    /// The definition that it is in.
    pub definition: DefId,
    /// What it has yet to do there.
    pub term: TermId,
    /// The variables that it still needs.
    pub variables: &'a [Name],
    /// Their values.
    pub values: &'a [Value],
}

impl<'a> Position<'a> {
    /// The value of a variable.
    pub fn get(&self, variable: Option<Name>) -> Option<&'a Value> {
        self.variables.iter().position(|&name| Some(name) == variable).map(|at| &self.values[at])
    }
}

impl Network {
    /// Where a component is in one of its local states, unless it has ended or is not sequential.
    pub fn position(&self, component: usize, local: usize) -> Option<Position<'_>> {
        let Local::Running(process) = self.components[component].locals[local] else { return None };
        let Process::Closure(term, values) = &self.processes[process] else { return None };
        Some(Position {
            definition: self.processes.owner(*term),
            term: *term,
            variables: self.spec().terms.free(*term),
            values,
        })
    }

    /// For a local state `P ; Q`, the term `Q`.
    pub fn sequel(&self, component: usize, local: usize) -> Option<TermId> {
        let Local::Running(process) = self.components[component].locals[local] else { return None };
        let Process::Sequence(_, next) = self.processes[process] else { return None };
        if let Process::Closure(term, _) = self.processes[next] { Some(term) } else { None }
    }

    /// How many local states of a component are known.
    pub fn locals(&self, component: usize) -> usize {
        self.components[component].locals.len()
    }

    /// Whether a local state whose row has been filled has a move or an offer.
    pub fn has_moves(&self, component: usize, local: usize) -> bool {
        let row = self.components[component].rows[local];
        row.solos < row.end
    }

    /// For a member of a family, its index.
    pub fn member_index(&self, component: usize) -> Option<&Value> {
        self.components[component].member.as_ref()
    }

    /// What its parts are for.
    pub fn roles(&self) -> &Roles {
        &self.roles
    }

    /// What a component of a translated program is.
    pub fn duty(&self, component: usize) -> Duty {
        let start = self.position(component, 0);
        start.and_then(|start| self.roles.duties.get(&start.definition)).copied().unwrap_or(Duty::Thread)
    }

    /// What a handshake of a translated program does.
    pub fn operation(&self, transition: Transition) -> Option<Operation> {
        self.roles.operations.get(&self.channel(transition)?).copied()
    }

    /// What the handshakes on a channel of a translated program do.
    pub fn operation_on(&self, channel: &str) -> Option<Operation> {
        self.roles.operations.get(&self.spec().terms.find_name(channel)?).copied()
    }

    /// What may be taken for granted of a component that is a cell.
    pub fn cell_role(&self, component: usize) -> Option<CellRole> {
        match self.member_index(component)? {
            Value::Tuple(key) if self.duty(component) == Duty::Cell => self.roles.cells.get(key.get(1)?).copied(),
            _ => None,
        }
    }

    /// The channel of a handshake.
    pub fn channel(&self, transition: Transition) -> Option<Name> {
        transition.second.map(|_| self.ports[self.moves[transition.first.step as usize].key as usize].name)
    }

    /// How many moves and offers a component has in a state that has been searched, and how many of them need a
    /// partner that is not passive.
    pub fn choices(&self, state: &[u64], component: usize) -> (usize, usize) {
        self.row(state, component as u32)
            .map_or((0, 0), |row| ((row.end - row.solos) as usize, (row.end - row.outputs) as usize))
    }

    /// The passive members that a component offers to, each with the operation, in a state that has been searched.
    pub fn requests(&self, state: &[u64], component: usize) -> impl Iterator<Item = (usize, Operation)> + '_ {
        let moves = self.row(state, component as u32).map_or(0..0, |row| row.solos as usize..row.outputs as usize);
        let requests = self.moves[moves].iter().filter(|step| step.role != Role::Solo);
        requests.filter_map(|step| {
            let channel = &self.ports[step.key as usize].name;
            Some((self.servers[step.key as usize] as usize, *self.roles.operations.get(channel)?))
        })
    }
}
