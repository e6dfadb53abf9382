//! Turns steps of minimised clusters back into transitions of the network.
//!
//! Each cluster keeps its place in the graph that it was minimised from. To take an edge of the quotient, it first
//! takes internal steps within its block, up to a state that has such an edge: by branching bisimulation there is
//! one. Each of those steps is an edge of one part or a handshake of both, and is taken by them in the same way.

use ccs_syntax::deeper;
use lts::{Edge, Half, Label, Transition};

use crate::cluster::{Cluster, Parts, with_letter};
use crate::compose::Composition;
use crate::product::{Side, Step};

pub(crate) struct Lifter<'a> {
    composition: &'a Composition,
    /// Where each cluster is, in its whole graph.
    places: Vec<u32>,
    pub(crate) transitions: Vec<Transition>,
}

impl<'a> Lifter<'a> {
    pub(crate) fn new(composition: &'a Composition) -> Self {
        Lifter { composition, places: vec![0; composition.clusters.len()], transitions: Vec::new() }
    }

    /// Takes a step of the top clusters.
    pub(crate) fn step(&mut self, step: Step) -> Option<()> {
        let side = |Side { cluster, edge }| (self.composition.top[cluster as usize], edge);
        self.together(side(step.first), step.second.map(side)).map(|_| ())
    }

    /// Takes one cluster's edge, or a handshake. An offer that is left without a partner is returned.
    fn together(&mut self, (id, edge): (usize, Edge), partner: Option<(usize, Edge)>) -> Option<Option<Half>> {
        let half = deeper(|| self.take(id, edge))?;
        let Some((partner, answer)) = partner else { return Some(half) };
        if let (Some(own), Some(other)) = (half, deeper(|| self.take(partner, answer))?) {
            let sends = self.composition.alphabet.offer(edge.label)?.output;
            self.transitions.push(if sends {
                Transition::handshake(own, other)
            } else {
                Transition::handshake(other, own)
            });
        }
        Some(None)
    }

    /// Takes an edge of a cluster's quotient.
    fn take(&mut self, id: usize, wanted: Edge) -> Option<Option<Half>> {
        let cluster = &self.composition.clusters[id];
        let block = cluster.block_of[self.places[id] as usize];
        let inert = |edge: Edge| edge.label == Label::TAU && cluster.block_of[edge.target as usize] == block;
        for edge in
            cluster.whole.search(self.places[id] as usize, inert, |state| exit(cluster, state, wanted).is_some())?
        {
            self.take_whole(id, edge)?;
        }
        self.take_whole(id, exit(cluster, self.places[id] as usize, wanted)?)
    }

    /// Takes an edge of the graph that a cluster was minimised from.
    fn take_whole(&mut self, id: usize, edge: Edge) -> Option<Option<Half>> {
        let Composition { clusters, alphabet, .. } = self.composition;
        let from = std::mem::replace(&mut self.places[id], edge.target);
        let (ids, from, to) = match &clusters[id].parts {
            Parts::Pair(ids, pairs) => (ids, pairs[from as usize], pairs[edge.target as usize]),
            Parts::Component(halves) => {
                let half = *halves.get(&(from, edge))?;
                if alphabet.is_offer(edge.label) {
                    return Some(half);
                }
                self.transitions.extend(half.map(Transition::solo));
                return Some(None);
            }
        };
        let edges = |side: usize| clusters[ids[side]].graph.edges(from[side] as usize);
        for side in [0, 1] {
            let alone = Edge { target: to[side], ..edge };
            if from[1 - side] == to[1 - side] && edges(side).binary_search(&alone).is_ok() {
                return self.together((ids[side], alone), None);
            }
        }
        for &own in edges(0).iter().filter(|own| own.target == to[0]) {
            for &label in alphabet.partners(own.label) {
                let answer = Edge { label, target: to[1] };
                if edges(1).binary_search(&answer).is_ok() {
                    return self.together((ids[0], own), Some((ids[1], answer)));
                }
            }
        }
        None
    }
}

/// An edge from a state of a cluster's whole graph that becomes `wanted` in the quotient.
fn exit(cluster: &Cluster, state: usize, wanted: Edge) -> Option<Edge> {
    with_letter(cluster.whole.edges(state), wanted.label)
        .find(|edge| cluster.block_of[edge.target as usize] == wanted.target)
}
