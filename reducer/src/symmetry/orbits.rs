//! Picks one state for all that differ only in which instance is which.

use ccs_syntax::{Action, Interner, Value};
use lts::{Network, Observation};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cast::Cast;
use super::print::{Print, mix};
use super::types::Sort;
use super::typing::{Typing, keep_alike, swapping};

/// An action that stands for more than these names too many instances.
const MOST_ACTIONS: usize = 100_000;

/// Where each instance goes, by their positions, and each component.
#[derive(Clone, Default, PartialEq, Eq)]
pub(crate) struct Permutation {
    instances: Vec<usize>,
    components: Vec<usize>,
}

impl Permutation {
    /// The one that undoes another, and then does this.
    pub(crate) fn after_undoing(&self, other: &Permutation) -> Permutation {
        let composed = |own: &[usize], undone: &[usize]| {
            let mut all = own.to_vec();
            for (&image, &at) in own.iter().zip(undone) {
                all[at] = image;
            }
            all
        };
        Permutation {
            instances: composed(&self.instances, &other.instances),
            components: composed(&self.components, &other.components),
        }
    }
}

/// What a component is to the instances.
#[derive(Clone)]
struct Part {
    /// Those that it belongs to, and its role there.
    owners: Vec<usize>,
    role: usize,
    /// It is the same for components that may change places.
    hash: u64,
}

pub(crate) struct Symmetry {
    typing: Typing,
    cast: Cast,
    parts: Vec<Part>,
    /// For each role that belongs to one instance, the component of each.
    rosters: Vec<Vec<usize>>,
    /// By component and local state.
    prints: Vec<Vec<Option<Print>>>,
    /// For a component, a local state, the component that it goes to and where the instances in it go, the new one.
    images: FxHashMap<[u32; 4], u32>,
    /// The lists of where several instances go.
    destinations: Interner<Box<[usize]>>,
    /// The actions that are known to look the same under every permutation.
    checked: FxHashSet<Action>,
    locals: Vec<usize>,
    signatures: Vec<(u64, usize)>,
    /// The one that was applied last.
    pub(crate) last: Permutation,
    pub(crate) work: u64,
}

impl Symmetry {
    pub(super) fn new(network: &Network, mut typing: Typing) -> Self {
        let cast = Cast::of(network, &mut typing);
        let count = network.components();
        let mut parts: Vec<Part> =
            (0..count).map(|own| Part { owners: Vec::new(), role: 0, hash: mix(1, own as u64) }).collect();
        let mut rosters = Vec::new();
        for (&(role, ref owners), &member) in &cast.members {
            parts[member] = Part { owners: owners.clone(), role, hash: mix(2, role as u64) };
            if let [owner] = owners[..] {
                rosters.resize(rosters.len().max(role + 1), vec![0; typing.instances.len()]);
                rosters[role][owner] = member;
            }
        }
        for copies in &cast.copies {
            let hash = parts[copies[0]].hash;
            copies.iter().for_each(|&copy| parts[copy].hash = hash);
        }
        Symmetry {
            last: Permutation { instances: (0..typing.instances.len()).collect(), components: (0..count).collect() },
            typing,
            cast,
            parts,
            rosters,
            prints: (0..count).map(|_| Vec::new()).collect(),
            images: FxHashMap::default(),
            destinations: Interner::default(),
            checked: FxHashSet::default(),
            locals: Vec::new(),
            signatures: Vec::new(),
            work: 0,
        }
    }

    /// Whether nothing may change places.
    pub(crate) fn is_trivial(&self) -> bool {
        self.typing.instances.is_empty() && self.cast.copies.is_empty()
    }

    pub(crate) fn identity(&self) -> Permutation {
        self.last.after_undoing(&self.last)
    }

    fn sorts_of(&self, network: &Network, action: &Action) -> Option<&[Sort; 2]> {
        self.typing.channels.get(&network.spec().terms.find_name(&action.name)?)
    }

    /// Makes sure that an observation sees an action the same, however the instances are permuted. If it does not, some of
    /// them are left in their places from now on, and this says so.
    pub(crate) fn narrow_for(&mut self, network: &Network, observation: &Observation<'_>, action: &Action) -> bool {
        let Some([index, value]) = self.sorts_of(network, action).cloned() else { return false };
        let permuted = |action: &Action, rename: &dyn Fn(i64) -> i64| {
            let part = |sort: &Sort, own: &Option<Value>| own.as_ref().and_then(|own| sort.permuted(own, rename));
            Action { index: part(&index, &action.index), value: part(&value, &action.value), ..action.clone() }
        };
        let mut instances = self.typing.instances.clone();
        while instances.len() > 1 && !self.checked.contains(action) {
            // These two make up every permutation.
            let swap = swapping(instances[0], instances[1]);
            let rotate = |number: i64| {
                instances.binary_search(&number).map_or(number, |at| instances[(at + 1) % instances.len()])
            };
            let mut orbit = Interner::from_iter([action.clone()]);
            let mut done = 0;
            while let Some(own) =
                orbit.get_index(done).filter(|own| done < MOST_ACTIONS && !(observation.tells_apart)(action, own))
            {
                orbit.extend([permuted(own, &swap), permuted(own, &rotate)]);
                done += 1;
            }
            self.work += 100 * done as u64;
            let Some(odd) = orbit.get_index(done) else {
                self.checked.extend(orbit);
                break;
            };
            let before = instances.len();
            for own in [action, odd] {
                keep_alike(&mut instances, |one, other| {
                    !(observation.tells_apart)(own, &permuted(own, &swapping(one, other)))
                });
            }
            if instances.len() == before {
                instances.clear();
            }
        }
        let is_narrower = instances.len() < self.typing.instances.len();
        if is_narrower {
            *self = Symmetry { work: self.work, ..Symmetry::new(network, Typing { instances, ..self.typing.clone() }) };
        }
        is_narrower
    }

    /// An action without the instance that it names, since that is not the same one from state to state.
    pub(crate) fn anonymous(&self, network: &Network, action: &Action) -> Action {
        let Some([index, value]) = self.sorts_of(network, action) else { return action.clone() };
        let kept = |sort: &Sort, own: &Option<Value>| {
            let is_permuted = |own: &Value| matches!(own, Value::Int(number) if self.typing.instances.contains(number));
            own.clone().filter(|own| *sort != Sort::Instance || !is_permuted(own))
        };
        Action { index: kept(index, &action.index), value: kept(value, &action.value), ..action.clone() }
    }

    fn read(&mut self, network: &Network, state: &[u64]) {
        self.locals.clear();
        for (component, prints) in self.prints.iter_mut().enumerate() {
            let local = network.local(state, component);
            if prints.len() <= local {
                prints.resize_with(local + 1, || None);
            }
            prints[local].get_or_insert_with(|| {
                self.work += 60;
                Print::of(network, &self.typing, component, local)
            });
            self.locals.push(local);
        }
        self.work += 3 * self.prints.len() as u64;
    }

    fn print(&self, component: usize) -> &Print {
        self.prints[component][self.locals[component]].as_ref().expect("the state has been read")
    }

    /// Sorts the instances by what the state that has been read says of each.
    fn sign(&mut self) {
        let mut signatures = std::mem::take(&mut self.signatures);
        signatures.clear();
        signatures.extend((0..self.typing.instances.len()).map(|instance| (0u64, instance)));
        for (component, part) in self.parts.iter().enumerate() {
            let print = self.print(component);
            let shape = mix(part.hash, print.shape);
            for (position, &owner) in (0..).zip(&part.owners) {
                signatures[owner].0 = signatures[owner].0.wrapping_add(shape.rotate_left(position));
            }
            for &(instance, place) in &print.mentions {
                let mention = mix(shape, place ^ u64::from(part.owners.first() == Some(&instance)) << 63);
                signatures[instance].0 = signatures[instance].0.wrapping_add(mention);
            }
        }
        signatures.sort_unstable();
        self.signatures = signatures;
    }

    /// About how many states one stands for.
    pub(crate) fn orbit(&mut self, network: &Network, state: &[u64]) -> f64 {
        let arrangements = |sorted: &[u64]| {
            let ranks = sorted.chunk_by(|one, other| one == other).flat_map(|same| 1..=same.len());
            (1..).zip(ranks).map(|(all, alike): (usize, usize)| all as f64 / alike as f64).product::<f64>()
        };
        self.read(network, state);
        self.sign();
        let mut size = arrangements(&Vec::from_iter(self.signatures.iter().map(|&(signature, _)| signature)));
        for copies in &self.cast.copies {
            size *= arrangements(&Vec::from_iter(copies.iter().map(|&copy| self.print(copy).shape)));
        }
        size.min(1e30)
    }

    /// Replaces a state by the one that stands for it.
    pub(crate) fn settle(&mut self, network: &mut Network, state: &mut Vec<u64>) {
        self.read(network, state);
        self.sign();
        let mut permutation = std::mem::take(&mut self.last);
        for (rank, &(_, instance)) in self.signatures.iter().enumerate() {
            permutation.instances[instance] = rank;
        }
        for (component, Part { owners, role, .. }) in self.parts.iter().enumerate() {
            let moved = |&owner: &usize| permutation.instances[owner];
            permutation.components[component] = match &owners[..] {
                [] => component,
                [owner] => self.rosters[*role][moved(owner)],
                _ => self.cast.members[&(*role, owners.iter().map(moved).collect())],
            };
        }
        for copies in &self.cast.copies {
            let mut sorted = copies.clone();
            sorted.sort_by_cached_key(|&copy| {
                let print = self.print(copy);
                let mentions =
                    print.mentions.iter().map(|&(instance, place)| mix(place, permutation.instances[instance] as u64));
                mentions.fold(print.shape, u64::wrapping_add)
            });
            for (from, &to) in sorted.into_iter().zip(copies) {
                permutation.components[from] = to;
            }
        }
        self.write(network, &permutation, state);
        self.last = permutation;
    }

    pub(crate) fn permute(&mut self, network: &mut Network, permutation: &Permutation, state: &mut Vec<u64>) {
        self.read(network, state);
        self.write(network, permutation, state);
    }

    /// Permutes the state that has been read.
    fn write(&mut self, network: &mut Network, permutation: &Permutation, state: &mut Vec<u64>) {
        for (from, &to) in permutation.components.iter().enumerate() {
            let mentions = &self.print(from).mentions;
            if from == to && mentions.iter().all(|&(instance, _)| permutation.instances[instance] == instance) {
                continue;
            }
            let destinations = match mentions[..] {
                [] => 0,
                [(only, _)] => permutation.instances[only],
                _ => {
                    let all = mentions.iter().map(|&(instance, _)| permutation.instances[instance]).collect();
                    self.destinations.insert_full(all).0
                }
            };
            let local = self.locals[from];
            let image =
                *self.images.entry([from, local, to, destinations].map(|number| number as u32)).or_insert_with(|| {
                    let numbers = &self.typing.instances;
                    let rename = |number: i64| {
                        numbers.binary_search(&number).map_or(number, |at| numbers[permutation.instances[at]])
                    };
                    self.work += 150;
                    let process = network.sequential(from, local);
                    let renamed = process.as_ref().map(|process| self.typing.permuted(process, &rename));
                    network.moved_to((from, local), to, renamed) as u32
                });
            network.change(state, to, [self.locals[to], image as usize]);
            self.work += 5;
        }
    }
}
