//! Fills a component's table: each move of a local process is followed out through the shell.

use std::ops::RangeInclusive;
use std::sync::Arc;

use ccs_syntax::{Kind, Located, Span, Value};
use rustc_hash::FxHashSet;

use super::{Extra, Local, Move, NONE, Network, Role, Row};
use crate::process::{self, Act, MAX_RANGE, Payload, ProcessId};
use crate::{Fault, Label, Limit, Report, RunError};

/// A move, with the output if it is a handshake inside its component.
type Routed = (Move, Option<Arc<Act>>);

/// The three ranges of a row, in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Section {
    Solos,
    Outputs,
    Inputs,
}

impl Section {
    fn of(step: &Move) -> Section {
        match step.role {
            Role::Solo | Role::Tell | Role::Ask | Role::AskAny => Section::Solos,
            Role::Output => Section::Outputs,
            Role::Input | Role::InputAny => Section::Inputs,
        }
    }
}

/// The row of some moves that are sorted by section, and will lie from `start` on.
fn row_of(moves: &[Routed], start: u32) -> Row {
    let mut row = Row { input_ports: 0, output_ports: 0, solos: start, outputs: start, inputs: start, end: start };
    for (step, _) in moves {
        match Section::of(step) {
            Section::Solos => {
                row.outputs += 1;
                row.inputs += 1;
            }
            Section::Outputs => {
                row.output_ports |= 1 << (step.key % 64);
                row.inputs += 1;
            }
            Section::Inputs => row.input_ports |= 1 << (step.key % 64),
        }
        row.end += 1;
    }
    row
}

impl Network {
    pub(super) fn fill_row(&mut self, component: u32, local: u32) -> Result<(), Fault> {
        let mut moves = Vec::new();
        if let Local::Running(process) = self.components[component as usize].locals[local as usize] {
            for step in self.processes.moves(process)? {
                self.processes.tick()?;
                self.route(component, local, &step, &mut moves)?;
            }
        }
        if moves.len() > 1 {
            let mut seen = FxHashSet::default();
            moves.retain(|(step, _)| seen.insert(*step));
        }
        moves.sort_by_key(|(step, _)| Section::of(step));
        self.components[component as usize].rows[local as usize] = row_of(&moves, self.moves.len() as u32);
        for (step, via) in moves {
            self.inner_channels.extend(via.map(|via| (self.moves.len() as u32, via)));
            self.moves.push(step);
        }
        Ok(())
    }

    /// Adds an offer for each composition that a move reaches, and a solo if it gets out of them all.
    fn route(
        &mut self,
        component: u32,
        local: u32,
        step: &process::Move,
        moves: &mut Vec<Routed>,
    ) -> Result<(), Fault> {
        let mut act = step.act.clone();
        let mut place = self.components[component as usize].place;
        let takes_any = matches!(act.payload, Payload::Any(..));
        // Made only if the move is not blocked, since a target takes up a local state.
        let mut made = None;
        while place.meeting != NONE {
            if act.kind == Kind::Exit {
                // Only a composition in which some part can never terminate is taken apart.
                return Ok(());
            }
            if self.may_meet(&act) {
                let key = self.port(place.meeting, act.name, &act.index);
                let served = self.served_kind(key);
                if served == Some(act.kind) && self.servers[key as usize] != component {
                    let spec = self.spec();
                    let error = RunError::Family("serves a channel that another process offers in the same direction");
                    return Err(Arc::new(Located::new(error, spec[spec.root].span)));
                }
                let role = match (served == act.kind.partner(), act.kind, takes_any) {
                    (true, Kind::Output, _) => Role::Tell,
                    (true, _, false) => Role::Ask,
                    (true, _, true) => Role::AskAny,
                    (false, Kind::Output, _) => Role::Output,
                    (false, _, false) => Role::Input,
                    (false, _, true) => Role::InputAny,
                };
                let payload = self.payloads.insert_full(act.payload.clone()).0 as u32;
                let base = *made.get_or_insert_with(|| self.base_move(component, local, step));
                moves.push((Move { key, payload, branch: place.branch, role, ..base }, None));
            }
            let meeting = &self.meetings[place.meeting as usize];
            if let Some(filter) = meeting.filter {
                let Some(passed) = self.processes.filters[filter].apply(act.name, act.kind) else { return Ok(()) };
                (act.name, act.kind) = passed;
            }
            place = meeting.place;
        }
        if let Payload::Any(range, span) = act.payload {
            let values = self.open_range(&act, range, span)?;
            let known = self.locals(component as usize);
            for value in values.map(Value::Int) {
                self.processes.tick()?;
                // Nothing blocks these moves, so each new local state is a new state of the system.
                let most = self.processes.meter.max_states();
                if self.locals(component as usize) - known > most {
                    return Err(crate::limit_fault(Limit::States(most)));
                }
                let Some(target) = self.processes.receive(step.target, &value) else { continue };
                let base = self.move_to(component, local, target);
                moves.push((self.solo(&Act { payload: Payload::Value(value), ..act.clone() }, base), step.via.clone()));
            }
        } else {
            let base = made.unwrap_or_else(|| self.base_move(component, local, step));
            moves.push((self.solo(&act, base), step.via.clone()));
        }
        Ok(())
    }

    /// What all the offers that come from one move of a process have in common.
    fn base_move(&mut self, component: u32, local: u32, step: &process::Move) -> Move {
        match step.act.payload {
            Payload::Any(..) => self.receiver(component, local, step.target),
            _ => self.move_to(component, local, step.target),
        }
    }

    /// The move of an action that has got out of every composition.
    fn solo(&mut self, act: &Act, base: Move) -> Move {
        let Some(signal) = self.roles.signal(act.name) else {
            return Move { key: self.labels.add(act.action(&self.processes.spec.terms)).index() as u32, ..base };
        };
        let label = self.labels.add_report(Report { signal, detail: act.payload.value() }).index() as u32;
        Move { key: if self.hides_reports { Label::TAU.index() as u32 } else { label }, payload: label, ..base }
    }

    /// The values that an input can get from outside the system.
    fn open_range(&self, act: &Act, range: Option<(i64, i64)>, span: Span) -> Result<RangeInclusive<i64>, Fault> {
        let error = match range {
            None => RunError::OpenInput(self.spec().terms[act.name].to_string()),
            Some((low, high)) if high.saturating_sub(low) >= MAX_RANGE as i64 => RunError::RangeTooLarge(MAX_RANGE),
            Some((low, high)) => return Ok(low..=high),
        };
        Err(Arc::new(Located::new(error, span)))
    }

    /// Whether the text has a partner for an action at all.
    fn may_meet(&self, act: &Act) -> bool {
        act.kind.partner().is_some_and(|partner| self.processes.may_offer(act.name, partner))
    }

    fn receiver(&mut self, component: u32, local: u32, hole: ProcessId) -> Move {
        self.receivers.push((component, local, hole));
        Move {
            xor: 0,
            word: 0,
            extra: 0,
            target: self.receivers.len() as u32 - 1,
            key: 0,
            payload: 0,
            branch: 0,
            role: Role::Solo,
        }
    }

    /// A solo from a local state to a process.
    fn move_to(&mut self, component: u32, from: u32, process: ProcessId) -> Move {
        let mut wakes = Vec::new();
        let target = self.locate(component, process, &mut wakes);
        let field = |component: u32| &self.components[component as usize].field;
        let woken = wakes.iter().flat_map(|&(child, first)| field(child).patches(0, first));
        let mut all = field(component).patches(from, target).chain(woken);
        let mut own = all.next().unwrap_or_default();
        let mut patches = Vec::new();
        for patch in all.filter(|patch| patch.xor != 0) {
            if patch.word == own.word { own.xor ^= patch.xor } else { patches.push(patch) }
        }
        let mut extra = 0;
        if !patches.is_empty() || !wakes.is_empty() {
            extra = self.extras.len() as u32;
            self.extras.push(Extra { patches, wakes });
        }
        Move { xor: own.xor, word: own.word, extra, target, key: 0, payload: 0, branch: 0, role: Role::Solo }
    }

    /// Works out where an input of many values goes with one of them.
    pub(super) fn fill_received(&mut self, input: u32, payload: u32) {
        let open = self.moves[input as usize];
        let offered = self.payloads[payload as usize].clone();
        let mut taken = NONE;
        if let Payload::Value(value) = &offered
            && self.payloads[open.payload as usize].accepts(&offered)
            && let (component, local, hole) = self.receivers[open.target as usize]
            && let Some(target) = self.processes.receive(hole, value)
        {
            let step = Move {
                key: open.key,
                payload,
                branch: open.branch,
                role: Role::Input,
                ..self.move_to(component, local, target)
            };
            taken = self.moves.len() as u32;
            self.moves.push(step);
        }
        self.received.insert((input, payload), taken);
    }
}
