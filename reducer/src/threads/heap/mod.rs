//! Which component belongs to which object, which objects have escaped from their threads, and which are garbage.

mod symmetry;

use std::sync::Arc;

use ccs_syntax::{Interner, Value};
use lts::{Allocation, Bit, CellRole, Duty, Network, Operation};
pub(super) use symmetry::Symmetry;

struct Object {
    escaped: Bit,
    /// Its cells, its lock and so on.
    components: Vec<usize>,
}

struct Member {
    duty: Duty,
    /// `None` for a static field, or whatever belongs to a value without identity.
    object: Option<usize>,
    /// For a cell, its field or its position, and what is known of it.
    selector: Option<Value>,
    role: Option<CellRole>,
    /// For a cell, its position in `classes`.
    class: usize,
    /// For each local state that has been looked at, the objects that it refers to.
    mentions: Vec<Option<Arc<[u32]>>>,
}

/// The cells that share an assumption.
#[derive(PartialEq, Eq, Hash)]
enum Class {
    Field(Value),
    /// The elements of the arrays of one class from one line.
    Elements(Value, Value),
    NoCell,
}

pub(super) struct Heap {
    members: Vec<Member>,
    pub(super) threads: Vec<usize>,
    /// The components that are always reachable.
    statics: Vec<usize>,
    references: Interner<Value>,
    objects: Vec<Object>,
    classes: Interner<Class>,
    /// Set once a second thread has started. Until then nothing is shared.
    concurrent: Bit,
    marks: Vec<bool>,
}

fn is_reference(value: &Value) -> bool {
    Allocation::of(value).is_some()
}

/// Whether a thread has been started, and has not ended.
fn runs(network: &Network, state: &[u64], thread: usize) -> bool {
    let local = network.local(state, thread);
    local != 0 && network.position(thread, local).is_some()
}

impl Heap {
    pub(super) fn new(network: &mut Network) -> Self {
        Heap {
            members: Vec::new(),
            threads: Vec::new(),
            statics: Vec::new(),
            references: Interner::default(),
            objects: Vec::new(),
            classes: Interner::default(),
            concurrent: network.spare_bit(),
            marks: Vec::new(),
        }
    }

    /// Takes in the components that the network has gained.
    #[inline]
    pub(super) fn update(&mut self, network: &mut Network) {
        while self.members.len() < network.components() {
            self.add(network, self.members.len());
        }
    }

    fn add(&mut self, network: &mut Network, component: usize) {
        let duty = network.duty(component);
        let (owner, selector) = match network.member_index(component) {
            Some(Value::Tuple(key)) if duty == Duty::Cell => (Some(key[0].clone()), Some(key[1].clone())),
            index => (index.cloned(), None),
        };
        let class = match (owner.as_ref().and_then(Allocation::of), &selector) {
            (Some(array), Some(Value::Int(_))) => Class::Elements(array.class.clone(), array.line.clone()),
            (_, Some(field)) => Class::Field(field.clone()),
            (_, None) => Class::NoCell,
        };
        let role = selector.as_ref().and_then(|field| network.roles().cells.get(field)).copied();
        let object = owner.filter(is_reference).map(|owner| self.references.insert_full(owner).0);
        if object == Some(self.objects.len()) {
            self.objects.push(Object { escaped: network.spare_bit(), components: Vec::new() });
        }
        if duty == Duty::Thread {
            self.threads.push(component);
        }
        match object {
            Some(object) => self.objects[object].components.push(component),
            None => self.statics.push(component),
        }
        let (class, _) = self.classes.insert_full(class);
        self.members.push(Member { duty, object, selector, role, class, mentions: Vec::new() });
    }

    pub(super) fn class(&self, cell: usize) -> usize {
        self.members[cell].class
    }

    pub(super) fn components(&self) -> usize {
        self.members.len()
    }

    pub(super) fn duty(&self, component: usize) -> Duty {
        self.members[component].duty
    }

    pub(super) fn selector(&self, component: usize) -> Option<&Value> {
        self.members[component].selector.as_ref()
    }

    pub(super) fn role(&self, cell: usize) -> Option<CellRole> {
        self.members[cell].role
    }

    pub(super) fn is_shared(&self, state: &[u64], cell: usize) -> bool {
        self.concurrent.get(state)
            && self.members[cell].object.is_none_or(|object| self.objects[object].escaped.get(state))
    }

    fn mentions(&mut self, network: &Network, component: usize, local: usize) -> Arc<[u32]> {
        if let Some(Some(known)) = self.members[component].mentions.get(local) {
            return known.clone();
        }
        let found = self.objects_in(network.position(component, local).map_or(&[], |position| position.values));
        let known = &mut self.members[component].mentions;
        known.resize(known.len().max(local + 1), None);
        known[local].insert(found).clone()
    }

    fn objects_in(&self, values: &[Value]) -> Arc<[u32]> {
        let mut found = Vec::new();
        let mut pending: Vec<&Value> = values.iter().collect();
        while let Some(value) = pending.pop() {
            if let Value::Tuple(parts) = value {
                found.extend(self.object_of(value).map(|object| object as u32));
                pending.extend(parts.iter());
            }
        }
        found.sort_unstable();
        found.dedup();
        found.into()
    }

    fn object_of(&self, value: &Value) -> Option<usize> {
        if is_reference(value) { self.references.get_index_of(value) } else { None }
    }

    /// After a store to a cell, or the start of a thread: what a shared cell or the thread now holds escapes.
    pub(super) fn publish(&mut self, network: &Network, state: &mut Vec<u64>, receiver: usize, operation: Operation) {
        if operation == Operation::Spawn {
            self.concurrent.set(state, true);
        } else if self.members[receiver].object.is_some_and(|object| !self.objects[object].escaped.get(state)) {
            return;
        }
        let mut pending = vec![receiver];
        while let Some(component) = pending.pop() {
            for &object in self.mentions(network, component, network.local(state, component)).iter() {
                let Object { escaped, components } = &self.objects[object as usize];
                if !escaped.get(state) {
                    escaped.set(state, true);
                    pending.extend(components.iter().filter(|&&part| network.local(state, part) != 0));
                }
            }
        }
    }

    /// Resets every object that neither a running thread nor a static field leads to. Returns the work done.
    pub(super) fn collect(&mut self, network: &Network, state: &mut Vec<u64>) -> u64 {
        self.marks.clear();
        self.marks.resize(self.objects.len(), false);
        let mut pending: Vec<usize> = self.statics.iter().chain(&self.threads).copied().collect();
        // A thread that runs keeps its own object, though it may have no more use for it.
        for object in self
            .threads
            .iter()
            .filter(|&&thread| runs(network, state, thread))
            .filter_map(|&thread| self.members[thread].object)
        {
            self.marks[object] = true;
            pending.extend_from_slice(&self.objects[object].components);
        }
        while let Some(component) = pending.pop() {
            let local = network.local(state, component);
            if local != 0 || component == self.threads[0] {
                for &object in self.mentions(network, component, local).iter() {
                    if !std::mem::replace(&mut self.marks[object as usize], true) {
                        pending.extend_from_slice(&self.objects[object as usize].components);
                    }
                }
            }
        }
        for (object, _) in self.objects.iter().zip(&self.marks).filter(|(_, marked)| !**marked) {
            for &component in &object.components {
                network.reset(state, component);
            }
            if object.escaped.get(state) {
                object.escaped.set(state, false);
            }
        }
        self.members.len() as u64
    }
}
