//! Threads that could change places without changing the state.
//!
//! Each thread has the objects that only it can reach, its own among them. If two are alike but for the names of those, then
//! swapping them maps the state to itself, so their steps lead to bisimilar states and one's are enough. No state is replaced
//! by another, so every run that is left is a real one, and each run that is not has its mirror image among them.

use ccs_syntax::{Interner, TermId, Value, deeper};
use lts::{Allocation, Fault, Network, Transition};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Heap, runs};
use crate::threads::choices::Choice;
use crate::threads::machine::{Machine, Moving};
use crate::threads::scheduler::Scheduler;

/// Who reaches an object: nobody, one thread, or more.
const NOBODY: usize = usize::MAX;
const MANY: usize = usize::MAX - 1;

/// The parts of a thread and of its objects, with numbers for the names of those.
type Shape = Vec<(Option<TermId>, Vec<Value>)>;

pub(in crate::threads) struct Symmetry(pub(in crate::threads) Box<dyn Scheduler>);

impl Scheduler for Symmetry {
    /// Drops the transitions of each thread that could change places with an earlier one.
    fn choices(&mut self, machine: &mut Machine<'_>, state: &[u64]) -> Result<Vec<Choice>, Fault> {
        let mut choices = self.0.choices(machine, state)?;
        if choices.len() > 1
            && !machine.network.roles().reads_names
            && choices.iter().all(|choice| choice.step().is_some())
        {
            let mut movers = machine.heap.threads.clone();
            movers.retain(|&thread| choices.iter().any(|&choice| choice.involves(thread)));
            let images = machine.heap.mirror_images(&machine.network, state, &movers);
            choices.retain(|&choice| !images.iter().any(|&image| choice.involves(image)));
        }
        Ok(choices)
    }

    fn take(&mut self, machine: &mut Machine<'_>, moving: &mut Moving, transition: Transition) {
        self.0.take(machine, moving, transition);
    }

    fn settle(&mut self, machine: &mut Machine<'_>, moving: &mut Moving) {
        self.0.settle(machine, moving);
    }

    fn take_stale(&mut self) -> bool {
        self.0.take_stale()
    }
}

fn term_of(network: &Network, state: &[u64], component: usize) -> Option<TermId> {
    network.position(component, network.local(state, component)).map(|position| position.term)
}

impl Heap {
    fn mirror_images(&mut self, network: &Network, state: &[u64], threads: &[usize]) -> Vec<usize> {
        let mut alike: FxHashMap<Option<TermId>, usize> = FxHashMap::default();
        for &thread in threads {
            *alike.entry(term_of(network, state, thread)).or_default() += 1;
        }
        if alike.len() == threads.len() {
            return Vec::new();
        }
        let owners = self.owners(network, state);
        let mut shapes = FxHashSet::default();
        let mut images = threads.to_vec();
        images.retain(|&thread| {
            alike[&term_of(network, state, thread)] > 1
                && self.shape(network, state, thread, &owners).is_some_and(|shape| !shapes.insert(shape))
        });
        images
    }

    /// Who reaches each object.
    fn owners(&mut self, network: &Network, state: &[u64]) -> Vec<usize> {
        let mut owners = vec![NOBODY; self.objects.len()];
        let mut pending: Vec<(usize, usize)> = Vec::new();
        for &component in &self.statics.clone() {
            pending.extend(self.reached(network, state, component).map(|object| (object, MANY)));
        }
        pending.extend(
            self.threads
                .iter()
                .copied()
                .filter(|&thread| runs(network, state, thread))
                .filter_map(|thread| Some((self.members[thread].object?, thread))),
        );
        while let Some((object, owner)) = pending.pop() {
            let joint = if [NOBODY, owner].contains(&owners[object]) { owner } else { MANY };
            if std::mem::replace(&mut owners[object], joint) != joint {
                for part in 0..self.objects[object].components.len() {
                    pending.extend(
                        self.reached(network, state, self.objects[object].components[part]).map(|next| (next, joint)),
                    );
                }
            }
        }
        owners
    }

    fn reached(&mut self, network: &Network, state: &[u64], component: usize) -> impl Iterator<Item = usize> + use<> {
        let local = network.local(state, component);
        let objects = (local != 0 || component == self.threads[0]).then(|| self.mentions(network, component, local));
        objects.into_iter().flat_map(|objects| (0..objects.len()).map(move |at| objects[at] as usize))
    }

    /// Nothing if something else refers to the thread, as a lock that it holds does, or a thread that will join it.
    fn shape(&self, network: &Network, state: &[u64], thread: usize, owners: &[usize]) -> Option<Shape> {
        let mut own = Interner::from_iter([self.members[thread].object.filter(|&object| owners[object] == thread)?]);
        let mut shape = Shape::new();
        let mut done = 0;
        let is_own = |object: usize| owners[object] == thread;
        while let Some(&object) = own.get_index(done) {
            let Allocation { class, line, carried } = Allocation::of(&self.references[object])?;
            shape.push((
                None,
                [class, line].into_iter().chain(carried).map(|value| self.renamed(value, &is_own, &mut own)).collect(),
            ));
            let mut parts: Vec<_> = self.objects[object]
                .components
                .iter()
                .filter(|&&part| network.local(state, part) != 0)
                .map(|&part| {
                    let position = network.position(part, network.local(state, part));
                    (
                        self.selector(part),
                        position.map(|position| position.term),
                        position.map_or(&[][..], |position| position.values),
                    )
                })
                .collect();
            parts.sort_by_key(|&(field, term, _)| (field, term));
            for (field, term, values) in parts {
                shape.push((
                    term,
                    field.into_iter().chain(values).map(|value| self.renamed(value, &is_own, &mut own)).collect(),
                ));
            }
            done += 1;
        }
        Some(shape)
    }

    fn renamed(&self, value: &Value, is_own: &dyn Fn(usize) -> bool, own: &mut Interner<usize>) -> Value {
        match (self.object_of(value), value) {
            (Some(object), _) if is_own(object) => {
                Value::Tuple(["$own".into(), Value::Int(own.insert_full(object).0 as i64)].into())
            }
            (None, Value::Tuple(parts)) => {
                Value::Tuple(parts.iter().map(|part| deeper(|| self.renamed(part, is_own, own))).collect())
            }
            _ => value.clone(),
        }
    }
}
