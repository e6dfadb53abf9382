//! Where ways through the code meet.
//!
//! The code after such a point is made once for each state that comes there, in which each value that is not known
//! becomes a parameter. A loop whose turns meet new objects, or leave no code, is unrolled in that way. In any other,
//! the values that change are *widened*: they become parameters although they are known.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::state::{ControlPoint, Resource, Slot, State, objects_in};
use super::thread::{Done, Flow, Path, Run};
use crate::ir::{Expr, Instruction, Local, Operator, Target, op};

/// How many turns of a loop are taken if they leave no code.
const MOST_TURNS: usize = 5000;
/// How many states may come to a point in a row, other than round a loop.
const MOST_VERSIONS: usize = 4;
/// The same before a reference is widened, after which every cell that it may lead to is shared.
const MOST_VERSIONS_OF_REFERENCES: usize = 32;

/// The states that have come to one point.
#[derive(Default)]
pub(super) struct Join {
    /// The code for each, and its parameters.
    versions: FxHashMap<State, (Target, Vec<Local>)>,
    /// Those from before the point, and those that have come round a loop since it was last entered.
    entries: Series,
    turns: Series,
}

#[derive(Default)]
struct Series {
    latest: Option<Arrival>,
    /// How many have come since an object was last met: in all, and with residual code between them.
    length: usize,
    costly: usize,
}

#[derive(Clone)]
struct Arrival {
    state: State,
    steps: usize,
    met: usize,
}

/// Replaces what is not known of a value by the positions of parameters, and collects their arguments.
fn abstracted(value: &Expr, arguments: &mut Vec<Expr>) -> Expr {
    match value {
        Expr::Constant(_) => value.clone(),
        Expr::Op(Operator::Tuple, parts) => {
            op(Operator::Tuple, parts.iter().map(|part| abstracted(part, arguments)).collect::<Vec<_>>())
        }
        _ => parameter(value, arguments),
    }
}

fn parameter(value: &Expr, arguments: &mut Vec<Expr>) -> Expr {
    arguments.push(value.clone());
    Expr::Local(Local::new(arguments.len() - 1))
}

impl Run<'_, '_> {
    /// Jumps to the code for the path's state. If there is none yet, the path goes on as that code.
    pub(super) fn join(&mut self, path: &mut Path) -> Done<Flow> {
        let point = self.point(&path.state);
        if self.is_leading && self.leads_through(&point) {
            return Ok(Flow::Moved);
        }
        let widened = self.round.assumed.widened(&point);
        self.tidy(&mut path.state, &widened);
        let mut state = path.state.clone();
        let mut arguments = Vec::new();
        let mut slots = Vec::new();
        for (slot, value) in state.slots() {
            *value = if widened.contains(&slot) {
                parameter(value, &mut arguments)
            } else {
                abstracted(value, &mut arguments)
            };
            slots.resize(arguments.len(), slot);
        }
        *self.round.work += 10 + 4 * state.cells.len() + state.objects.len();
        if let Some((label, parameters)) = self.joins.get(&point).and_then(|join| join.versions.get(&state)).cloned() {
            self.pass(path, &parameters, arguments)?;
            self.emit(path, Instruction::Goto(label));
            return Ok(Flow::Ends);
        }
        self.note_version(&point, path, &state);
        let names: Vec<Rc<str>> = slots.iter().map(|slot| self.name_of_slot(&state, slot)).collect();
        let parameters: Vec<Local> = names.into_iter().map(|name| self.residual.code.local(name)).collect();
        self.pass(path, &parameters, arguments)?;
        let label = self.residual.code.label();
        self.residual.code.place(label);
        path.state = state.clone();
        for (_, value) in path.state.slots() {
            *value = value.rewritten(&mut |part| {
                if let Expr::Local(at) = part { Expr::Local(parameters[at.index()]) } else { part }
            });
        }
        self.joins.entry(point).or_default().versions.insert(state, (label, parameters));
        Ok(Flow::Moved)
    }

    /// Whether the lead-in goes on through the head of a loop.
    fn leads_through(&mut self, head: &ControlPoint) -> bool {
        let turns = self.turns.entry(head.clone()).or_default();
        *turns += 1;
        if *turns > MOST_TURNS {
            self.round.assumed.enliven(head.clone());
        }
        if self.round.assumed.is_live(head) {
            self.is_leading = false;
        }
        self.is_leading
    }

    /// Drops what cannot matter any more, so that it does not tell states apart.
    fn tidy(&mut self, state: &mut State, widened: &BTreeSet<Slot>) {
        let live = &self.part(state.top()).live[state.top().at];
        state.top_mut().locals.retain(|&local, _| live.contains(local));
        state.collect_garbage(|object| self.round.lasting.contains(object));
        state
            .cells
            .retain(|cell, value| value.constant().is_none() || value.constant() != self.unwritten(cell).as_ref());
        for slot in widened {
            if let Slot::Cell(cell) = slot
                && !self.round.assumed.is_shared(&Resource::Cell(cell.clone()))
                && (state.objects.contains(&cell.object) || !self.is_own(&cell.object))
                && let Some(value) = self.unwritten(cell)
            {
                state.cells.entry(cell.clone()).or_insert(Expr::Constant(value));
            }
        }
    }

    /// Gives the parameters their values, all at once.
    fn pass(&mut self, path: &Path, parameters: &[Local], arguments: Vec<Expr>) -> Done {
        let mut copies = Vec::new();
        for (&parameter, argument) in parameters.iter().zip(arguments) {
            self.leak(path, &argument)?;
            let copy = self.residual.code.local(self.residual.code.name_of(parameter));
            self.emit(path, Instruction::Assign(copy, argument));
            copies.push(copy);
        }
        for (&parameter, copy) in parameters.iter().zip(copies) {
            self.emit(path, Instruction::Assign(parameter, Expr::Local(copy)));
        }
        Ok(())
    }

    fn name_of_slot(&self, state: &State, slot: &Slot) -> Rc<str> {
        match slot {
            Slot::Local(depth, local) => {
                self.round.program.functions[state.frames[*depth].function].locals[*local].clone()
            }
            Slot::Cell(cell) => self.name_of_region(cell.region),
            Slot::Held => "held".into(),
        }
    }

    /// Records a new state at a point, and widens what differs from the one before if they keep coming.
    fn note_version(&mut self, point: &ControlPoint, path: &Path, state: &State) {
        let is_head = matches!(self.node(state.top()).instruction, Instruction::Loop(_));
        let is_turn = is_head && path.came_from.is_some_and(|from| from >= state.top().at);
        let join = self.joins.entry(point.clone()).or_default();
        // The first turns were in the lead-in. With the whole loop outside it, its code is there only once.
        if is_head && join.versions.is_empty() && self.turns.contains_key(point) {
            self.round.assumed.enliven(point.clone());
        }
        let arrival = Arrival { state: state.clone(), steps: path.steps, met: self.met.len() };
        if is_head && !is_turn {
            join.turns = Series { latest: Some(arrival.clone()), ..Series::default() };
        }
        let series = if is_turn { &mut join.turns } else { &mut join.entries };
        let Some(before) = series.latest.replace(arrival) else { return };
        if before.met != self.met.len() {
            series.length = 0;
            series.costly = 0;
            return;
        }
        series.length += 1;
        series.costly += usize::from(before.steps != path.steps || !is_turn && self.pending.len() > MOST_VERSIONS);
        let is_desperate = series.length > MOST_TURNS || series.costly > MOST_VERSIONS_OF_REFERENCES;
        // A loop that takes or gives back locks is short, and the locks must stay known.
        let is_due = series.costly > if is_turn { 0 } else { MOST_VERSIONS } && before.state.held == state.held;
        if is_due || is_desperate {
            for (slot, has_reference) in differences(before.state, state.clone()) {
                if is_desperate || !has_reference {
                    self.round.assumed.widen(point, slot);
                }
            }
        }
    }
}

/// The slots in which two states differ, each with whether it has a reference in either.
fn differences(mut one: State, mut other: State) -> Vec<(Slot, bool)> {
    let slots: BTreeSet<Slot> = one.slots().into_iter().chain(other.slots()).map(|(slot, _)| slot).collect();
    let mut found = Vec::new();
    for slot in slots {
        let values = [one.get(&slot), other.get(&slot)];
        if !alike(values[0], values[1]) {
            let has_reference =
                slot == Slot::Held || values.iter().flatten().any(|value| !objects_in(value).is_empty());
            found.push((slot, has_reference));
        }
    }
    found
}

/// Whether two values are the same but for the positions of their parameters.
fn alike(one: Option<&Expr>, other: Option<&Expr>) -> bool {
    one.map(blanked) == other.map(blanked)
}

fn blanked(value: &Expr) -> Expr {
    value.rewritten(&mut |part| if let Expr::Local(_) = part { Expr::Local(Local::new(0)) } else { part })
}
