//! What a thread may still touch, with the threads that it may start. It goes by fields, whatever their objects.

use ccs_syntax::{DefId, Interner, TermId, strongly_connected};
use fixedbitset::FixedBitSet;
use lts::Operation;
use rustc_hash::FxHashMap;

use crate::calc::Calc;
use crate::code::{Gate, Node};
use crate::{Machine, PlaceId, Word};

/// A use of the cells of a field, of the elements of all arrays, or of all monitors.
#[derive(Clone, Copy, Debug)]
pub struct Touch {
    /// The field or a position; `NONE` for a monitor.
    pub field: Word,
    /// Whether it may change anything.
    pub writes: bool,
}

/// A set of those, as its number in an [`Outlook`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Touches(u32);

/// What can follow each definition before it returns.
pub struct Outlook {
    fields: Interner<Word>,
    /// Each has two bits for each field: whether it is used, and whether it is changed.
    sets: Interner<FixedBitSet>,
    by_definition: Vec<Touches>,
    by_place: FxHashMap<PlaceId, Touches>,
}

/// Stands for every position in an array.
const ELEMENTS: Word = Word::small(0);

fn touch_of(gate: &Gate) -> Option<Touch> {
    let operation =
        gate.operation.filter(|own| !matches!(own, Operation::Allocate | Operation::Occupied | Operation::Spawn))?;
    let field = match gate.field {
        None => Word::NONE,
        Some(Calc::Constant(field)) => field.as_word().unwrap_or(ELEMENTS),
        // Only a position is ever computed.
        Some(_) => ELEMENTS,
    };
    Some(Touch { field, writes: operation != Operation::Read })
}

impl Outlook {
    /// Works it out for every definition.
    pub fn of(machine: &Machine) -> Self {
        let (code, roles) = (&machine.program.code, machine.roles());
        let count = code.owners.iter().map(|owner| owner.index() + 1).max().unwrap_or(0);
        let mut next: Vec<Vec<usize>> = vec![Vec::new(); count];
        let mut own: Vec<Vec<Touch>> = vec![Vec::new(); count];
        for (node, owner) in code.nodes.iter().zip(&code.owners) {
            if let Node::Gate(gate) = node {
                own[owner.index()].extend(touch_of(gate));
                let started = code.started.filter(|_| gate.operation == Some(Operation::Spawn));
                next[owner.index()].extend(started.iter().flat_map(|&(_, first)| callees(machine, first)));
            }
        }
        for (number, next) in next.iter_mut().enumerate() {
            next.extend(callees(machine, machine.spec()[DefId::new(number)].body));
        }
        for call in roles.calls.values().filter(|call| call.by.index() < count) {
            next[call.by.index()].extend(call.sequels.iter().flat_map(|&sequel| callees(machine, sequel)));
        }
        next.iter_mut().for_each(|next| next.retain(|&callee| callee < count));
        let mut outlook = Outlook {
            fields: own.iter().flatten().map(|touch| touch.field).collect(),
            sets: Interner::default(),
            by_definition: Vec::new(),
            by_place: FxHashMap::default(),
        };
        outlook.by_definition = vec![outlook.union([]); count];
        for group in strongly_connected(count, 0..count, |from| next[from].iter().copied()).groups() {
            let members = || group.iter().map(|&member| member as usize);
            let mut set =
                outlook.bits(members().flat_map(|member| &next[member]).map(|&callee| outlook.by_definition[callee]));
            for touch in members().flat_map(|member| &own[member]) {
                let first = 2 * outlook.fields.get_index_of(&touch.field).unwrap_or(0);
                set.insert_range(first..first + 1 + usize::from(touch.writes));
            }
            let touches = Touches(outlook.sets.insert_full(set).0 as u32);
            members().for_each(|member| outlook.by_definition[member] = touches);
        }
        outlook
    }

    fn bits(&self, all: impl IntoIterator<Item = Touches>) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(2 * self.fields.len());
        all.into_iter().for_each(|touches| set.union_with(&self.sets[touches.0 as usize]));
        set
    }

    fn union(&mut self, all: impl IntoIterator<Item = Touches>) -> Touches {
        let set = self.bits(all);
        Touches(self.sets.insert_full(set).0 as u32)
    }

    /// What a thread may touch from a place on, its next step included.
    pub fn from(&mut self, machine: &Machine, place: PlaceId) -> Touches {
        if let Some(&known) = self.by_place.get(&place) {
            return known;
        }
        let (definition, frames) = machine.calls(place);
        let sequels = frames.filter_map(|number| machine.roles().calls.get(&number)).flat_map(|call| &call.sequels);
        let definitions = sequels.flat_map(|&sequel| callees(machine, sequel)).chain([definition.index()]);
        let all: Vec<Touches> = definitions.filter_map(|number| self.by_definition.get(number).copied()).collect();
        let touches = self.union(all);
        self.by_place.insert(place, touches);
        touches
    }

    /// Whether some touches may not commute with one.
    pub fn conflicts(&self, touches: Touches, touch: Touch) -> bool {
        let field = if touch.field.as_small().is_some() { ELEMENTS } else { touch.field };
        let bit = self.fields.get_index_of(&field).map(|number| 2 * number + usize::from(!touch.writes));
        bit.is_none_or(|bit| self.sets[touches.0 as usize].contains(bit))
    }
}

/// The numbers of the definitions that a term calls, without those that only choose where a return leads.
fn callees(machine: &Machine, term: TermId) -> impl Iterator<Item = usize> {
    let all = machine.spec().terms.calls(term).into_iter();
    all.filter(|callee| !machine.roles().returns.contains(callee)).map(DefId::index)
}
