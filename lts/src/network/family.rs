//! Families: `par (x : *) P[x]`, one process for every value.
//!
//! Until it is first addressed, a member only waits at restricted channels indexed by its own value. So it cannot
//! be told from one that does not exist, and its component is made when another first offers to it. A member is
//! *passive* if it never does anything else; then the search for a state's transitions need not visit it.

use std::sync::Arc;

use ccs_syntax::{DefId, Expr, ExprId, Kind, Located, Name, Spec, Term, TermId, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::shell::Place;
use super::{Local, NONE, Network, Port};
use crate::process::{Process, ProcessId, call_text};
use crate::{Fault, RunError};

pub(super) struct Family {
    variable: Name,
    call: TermId,
    env: Vec<(Name, Value)>,
    /// The channels at which an untouched member waits; for a passive one, all that it ever uses.
    channels: FxHashMap<Name, Kind>,
    passive: bool,
    members: FxHashMap<Value, u32>,
}

/// How far a definition is followed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Uses {
    First,
    Ever,
}

/// The channels that a definition uses first, or ever, provided that each is indexed by the first parameter and
/// used in one direction.
fn own_channels(spec: &Spec, start: DefId, uses: Uses) -> Option<FxHashMap<Name, Kind>> {
    let mut channels = FxHashMap::default();
    let mut seen = FxHashSet::from_iter([start]);
    let mut pending = vec![(spec[start].body, *spec[start].parameters.first()?)];
    while let Some((term, own)) = pending.pop() {
        let is_own = |expr: ExprId| spec.terms[expr] == Expr::Variable(own);
        match &spec.terms[term] {
            Term::Call(callee, arguments) if is_own(*arguments.first()?) => {
                if seen.insert(*callee) {
                    pending.push((spec[*callee].body, spec[*callee].parameters[0]));
                }
            }
            Term::Prefix(prefix, next) if prefix.kind.partner().is_some() && is_own(prefix.index?) => {
                let rebinds = matches!(prefix.data, ccs_syntax::Data::Bind(variable, ..) if variable == own);
                if *channels.entry(prefix.name).or_insert(prefix.kind) != prefix.kind || uses == Uses::Ever && rebinds {
                    return None;
                }
                if uses == Uses::Ever {
                    pending.push((*next, own));
                }
            }
            Term::Each(ccs_syntax::Fold::Sum, variable, _, part) if *variable != own => pending.push((*part, own)),
            choice @ (Term::Nil | Term::Sum(_) | Term::When(..) | Term::If(..)) => {
                pending.extend(choice.parts().map(|part| (part, own)));
            }
            _ => return None,
        }
    }
    Some(channels)
}

impl Network {
    pub(super) fn add_family(&mut self, meeting: u32, closure: ProcessId) -> Result<(), Fault> {
        let spec = self.spec().clone();
        let Process::Closure(term, values) = &self.processes[closure] else { unreachable!("a family is a closure") };
        let Term::Family(variable, call) = spec.terms[*term] else { unreachable!("the closure is of a family") };
        let refuse = |why| Arc::new(Located::new(RunError::Family(why), spec[self.processes.owner(*term)].span));
        let callee = match &spec.terms[call] {
            Term::Call(callee, given) if given.first().is_some_and(|&x| spec.terms[x] == Expr::Variable(variable)) => {
                *callee
            }
            _ => return Err(refuse("must be followed by a call whose first argument is x")),
        };
        let ever = own_channels(&spec, callee, Uses::Ever);
        let passive = ever.is_some();
        let channels = ever.or_else(|| own_channels(&spec, callee, Uses::First)).ok_or_else(|| {
            refuse("needs a process that starts by waiting at channels indexed by x, each in one direction")
        })?;
        let meeting = &mut self.meetings[meeting as usize];
        for &name in channels.keys() {
            if meeting.filter.is_none_or(|filter| self.processes.filters[filter].apply(name, Kind::Input).is_some()) {
                return Err(refuse("needs its channels to be restricted directly around the composition"));
            }
            if meeting.families.iter().any(|other| other.channels.contains_key(&name)) {
                return Err(refuse("shares a channel with another such composition"));
            }
        }
        let env = self.processes.env(*term, values);
        meeting.families.push(Family { variable, call, env, channels, passive, members: FxHashMap::default() });
        Ok(())
    }

    /// The number of a port. If a member of a family waits there, it is made now.
    pub(super) fn port(&mut self, meeting: u32, name: Name, index: &Option<Value>) -> u32 {
        let (port, new) = self.ports.insert_full(Port { meeting, name, index: index.clone() });
        if new {
            let server = index.as_ref().and_then(|index| self.member(meeting, name, index));
            self.servers.push(server.unwrap_or(NONE));
        }
        port as u32
    }

    /// The direction in which the passive member at a port uses it.
    pub(super) fn served_kind(&self, port: u32) -> Option<Kind> {
        if self.servers[port as usize] == NONE {
            return None;
        }
        let Port { meeting, name, .. } = &self.ports[port as usize];
        self.meetings[*meeting as usize].families.iter().find_map(|family| family.channels.get(name).copied())
    }

    /// Makes sure of the member that waits at a channel, and returns its component if it is passive.
    fn member(&mut self, meeting: u32, name: Name, index: &Value) -> Option<u32> {
        let spec = self.spec().clone();
        let next = self.components.len() as u32;
        let at = &mut self.meetings[meeting as usize];
        let family = at.families.iter_mut().find(|family| family.channels.contains_key(&name))?;
        let component = *family.members.entry(index.clone()).or_insert(next);
        let passive = family.passive;
        if component == next {
            let call = family.call;
            let env = [&family.env[..], &[(family.variable, index.clone())]].concat();
            let place = Place { meeting, branch: at.branches };
            at.branches += 1;
            let first = Local::Running(self.processes.start(call, &env));
            let name = call_text(&spec, call, &env).unwrap_or_default();
            self.add_component(first, place, name, if passive { 4 } else { 1024 }, Some(index.clone()));
            if !passive {
                self.active.push(component);
            }
        }
        passive.then_some(component)
    }
}
