//! Whether the transitions on some links can be disturbed while none of them is taken.
//!
//! The search follows the [outlines](Outline) of the components from where they are. A link outside the set becomes
//! *live* once both its gates have been come to, and then its components go on through it. A component is drawn in only
//! when its answer is wanted. That ignores which states occur together, so it may see a threat that cannot arise, but never
//! misses one. A *threat* is a live link that does not leave a gate of the set alone. With none, the set is stubborn.

use lts::{Gate, Link, Network, Outline};
use rustc_hash::{FxHashMap, FxHashSet};

/// A gate is not looked at further for immunity than so many states.
const MOST_IMMUNE: usize = 256;

/// Where a component really is.
struct Root {
    state: u32,
    /// The edges of that state at whose gates it has moves.
    edges: Box<[(Gate, u32)]>,
}

/// An edge that a component has come to.
#[derive(Clone, Copy)]
struct Reached {
    gate: Gate,
    source: u32,
    target: u32,
    /// A link that can be taken now, and is the first step on the way here. `None` at the root.
    cause: Option<Link>,
}

/// An entry counts only if its stamp is the current one.
#[derive(Clone, Default)]
struct GateEntry {
    stamp: u64,
    /// The cause of the edge by which it was first come to.
    cause: Option<Link>,
    /// Once one of its links is live, the cause of that.
    live: Option<Link>,
    waiting: Vec<Reached>,
}

pub(super) struct Threats {
    pub(super) outline: Outline,
    /// By component and local state.
    roots: Vec<Vec<Option<Root>>>,
    /// The components in which no two gates count as independent.
    is_rigid: Vec<bool>,
    /// Whether a gate is left alone by all that can happen from a state on.
    immune: FxHashMap<(u32, Gate), bool>,
    stamp: u64,
    drawn: Vec<u64>,
    seen: Vec<Vec<u64>>,
    gates: Vec<GateEntry>,
    is_chosen: Vec<u64>,
    /// For each component, its gates that are in the set and not immune.
    guarded: Vec<Vec<Gate>>,
    /// Edges whose gates have yet to be looked at, and edges that can be taken.
    offered: Vec<Reached>,
    passable: Vec<Reached>,
}

impl Threats {
    pub(super) fn new(outline: Outline, is_rigid: Vec<bool>) -> Self {
        let components = 0..is_rigid.len();
        Threats {
            roots: components.clone().map(|_| Vec::new()).collect(),
            immune: FxHashMap::default(),
            stamp: 0,
            drawn: vec![0; components.len()],
            guarded: vec![Vec::new(); components.len()],
            seen: components.map(|component| vec![0; outline.rows(component).len()]).collect(),
            gates: vec![GateEntry::default(); outline.gates()],
            is_chosen: vec![0; outline.links()],
            offered: Vec::new(),
            passable: Vec::new(),
            is_rigid,
            outline,
        }
    }

    pub(super) fn make_rigid(&mut self) {
        self.is_rigid.fill(true);
    }

    /// The local state of a component, once its root is known.
    fn locate(&mut self, network: &Network, state: &[u64], component: usize) -> usize {
        let local = network.local(state, component);
        let roots = &mut self.roots[component];
        if roots.len() <= local {
            roots.resize_with(local + 1, || None);
        }
        roots[local].get_or_insert_with(|| {
            let (state, gates) = self.outline.locate(network, component, local);
            self.outline.work += 200;
            let edges = self.outline.rows(component)[state as usize].iter().copied();
            Root { state, edges: edges.filter(|(gate, _)| gates.contains(gate)).collect() }
        });
        local
    }

    fn leaves_alone(&mut self, network: &Network, state: u32, own: Gate, other: Gate) -> bool {
        !self.is_rigid[self.outline.owner(own)] && self.outline.leaves_alone(network, state, own, other)
    }

    fn is_immune(&mut self, network: &Network, start: u32, own: Gate) -> bool {
        if let Some(&known) = self.immune.get(&(start, own)) {
            return known;
        }
        let component = self.outline.owner(own);
        let mut seen = FxHashSet::from_iter([start]);
        let mut pending = vec![start];
        let mut is_immune = true;
        while let Some(state) = pending.pop().filter(|_| is_immune) {
            for (gate, target) in self.outline.rows(component)[state as usize].clone() {
                // One of the gate's own links is in the set.
                if self.outline.links_at(gate).len() > usize::from(gate == own) {
                    is_immune = is_immune && seen.len() < MOST_IMMUNE && self.leaves_alone(network, state, own, gate);
                    pending.extend(seen.insert(target).then_some(target));
                }
            }
        }
        self.outline.work += 20 * seen.len() as u64;
        self.immune.insert((start, own), is_immune);
        is_immune
    }

    /// A link that can be taken now, as far as its gates go, and may lead to a threat to a set. The state has been searched.
    pub(super) fn first_cause(&mut self, network: &Network, state: &[u64], set: &[Link]) -> Option<Link> {
        self.stamp += 1;
        self.offered.clear();
        self.passable.clear();
        for &link in set {
            self.is_chosen[link.index()] = self.stamp;
            for gate in self.outline.ends(link) {
                let component = self.outline.owner(gate);
                let local = self.locate(network, state, component);
                let root = self.roots[component][local].as_ref().map_or(0, |root| root.state);
                if !self.is_immune(network, root, gate) {
                    self.guarded[component].push(gate);
                    self.draw(network, state, component);
                }
            }
        }
        self.outline.work += 8 * set.len() as u64;
        let cause = self.search(network, state);
        for gate in set.iter().flat_map(|&link| self.outline.ends(link)) {
            self.guarded[self.outline.owner(gate)].clear();
        }
        cause
    }

    fn search(&mut self, network: &Network, state: &[u64]) -> Option<Link> {
        let mut next = 0;
        loop {
            self.outline.work += 3;
            if let Some(edge) = self.passable.pop() {
                let component = self.outline.owner(edge.gate);
                for position in 0..self.guarded[component].len() {
                    if !self.leaves_alone(network, edge.source, self.guarded[component][position], edge.gate) {
                        return edge.cause;
                    }
                }
                if std::mem::replace(&mut self.seen[component][edge.target as usize], self.stamp) != self.stamp {
                    let row = self.outline.rows(component)[edge.target as usize].iter();
                    self.offered.extend(row.map(|&(gate, target)| Reached {
                        gate,
                        source: edge.target,
                        target,
                        ..edge
                    }));
                }
            } else {
                let edge = *self.offered.get(next)?;
                next += 1;
                self.offer(network, state, edge);
            }
        }
    }

    fn draw(&mut self, network: &Network, state: &[u64], component: usize) {
        if std::mem::replace(&mut self.drawn[component], self.stamp) != self.stamp {
            let local = self.locate(network, state, component);
            if let Some(Root { state: source, ref edges }) = self.roots[component][local] {
                self.offered.extend(edges.iter().map(|&(gate, target)| Reached { gate, source, target, cause: None }));
            }
        }
    }

    fn offer(&mut self, network: &Network, state: &[u64], edge: Reached) {
        let entry = &mut self.gates[edge.gate.index()];
        let is_first = std::mem::replace(&mut entry.stamp, self.stamp) != self.stamp;
        if is_first {
            (entry.cause, entry.live) = (edge.cause, None);
            entry.waiting.clear();
        }
        match entry.live {
            Some(cause) => self.passable.push(Reached { cause: edge.cause.or(Some(cause)), ..edge }),
            None => entry.waiting.push(edge),
        }
        for position in 0..if is_first { self.outline.links_at(edge.gate).len() } else { 0 } {
            let (link, other) = self.outline.links_at(edge.gate)[position];
            self.outline.work += 2;
            if self.is_chosen[link.index()] == self.stamp {
                continue;
            } else if self.gates[other.index()].stamp != self.stamp {
                self.draw(network, state, self.outline.owner(other));
                continue;
            }
            let cause = edge.cause.or(self.gates[other.index()].cause).unwrap_or(link);
            for gate in [edge.gate, other] {
                let entry = &mut self.gates[gate.index()];
                entry.live.get_or_insert(cause);
                let released = entry.waiting.drain(..);
                self.passable.extend(released.map(|edge| Reached { cause: edge.cause.or(Some(cause)), ..edge }));
            }
        }
    }
}
