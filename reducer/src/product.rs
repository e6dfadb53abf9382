//! Clusters running side by side: their steps, one global state at a time.

use std::sync::Arc;

use lts::{Edge, Label};

use crate::cluster::{Alphabet, Cluster, users, with_letter};
use crate::compose::Composition;

/// One cluster's edge, or the two edges of a handshake. Each cluster is given by its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) first: (u32, Edge),
    pub(crate) second: Option<(u32, Edge)>,
}

impl Step {
    pub(crate) fn label(&self) -> Label {
        if self.second.is_some() { Label::TAU } else { self.first.1.label }
    }

    pub(crate) fn sides(self) -> impl Iterator<Item = (usize, Edge)> {
        [self.first].into_iter().chain(self.second).map(|(cluster, edge)| (cluster as usize, edge))
    }

    pub(crate) fn apply(self, locals: &mut [u32]) {
        for (cluster, edge) in self.sides() {
            locals[cluster] = edge.target;
        }
    }
}

pub(crate) struct Product {
    pub(crate) alphabet: Arc<Alphabet>,
    pub(crate) clusters: Vec<Arc<Cluster>>,
    /// For each letter, the clusters that can answer it, each with the letter that it answers with.
    pub(crate) answers: Vec<Vec<(u32, Label)>>,
    /// For each cluster, the word and the shift of its state in a packed vector.
    fields: Vec<(usize, u32, u64)>,
    words: usize,
}

impl Product {
    pub(crate) fn new(composition: &Composition) -> Self {
        let alphabet = composition.alphabet.clone();
        let clusters: Vec<_> = composition.top.iter().map(|&cluster| composition.clusters[cluster].clone()).collect();
        let users = users(&alphabet, clusters.iter().map(|cluster| &**cluster));
        let answers = |letter: usize| {
            let partners = alphabet.partners(Label::new(letter)).iter();
            partners.flat_map(|&partner| users[partner.index()].iter().map(move |&user| (user, partner))).collect()
        };
        let mut word = 0;
        let mut taken = 0;
        let field = |cluster: &Arc<Cluster>| {
            let bits = cluster.graph.states().next_power_of_two().trailing_zeros();
            if taken + bits > 63 {
                word = word + 1;
                taken = 0;
            }
            taken += bits;
            (word, taken - bits, (1 << bits) - 1)
        };
        let fields = clusters.iter().map(field).collect();
        Product { answers: (0..alphabet.letters()).map(answers).collect(), alphabet, clusters, fields, words: word + 1 }
    }

    #[inline]
    pub(crate) fn edges(&self, locals: &[u32], cluster: usize) -> &[Edge] {
        self.clusters[cluster].graph.edges(locals[cluster] as usize)
    }

    /// Calls `each` for the enabled steps in which a cluster takes part, while it returns true. That cluster is
    /// `first`.
    #[inline]
    pub(crate) fn steps_of(
        &self,
        locals: &[u32],
        cluster: usize,
        work: &mut u64,
        mut each: impl FnMut(Step) -> bool,
    ) -> bool {
        for &edge in self.edges(locals, cluster) {
            let first = (cluster as u32, edge);
            *work += 1 + self.answers[edge.label.index()].len() as u64;
            if !self.alphabet.is_offer(edge.label) && !each(Step { first, second: None }) {
                return false;
            }
            for &(other, letter) in
                self.answers[edge.label.index()].iter().filter(|(other, _)| *other as usize != cluster)
            {
                if !with_letter(self.edges(locals, other as usize), letter)
                    .all(|answer| each(Step { first, second: Some((other, answer)) }))
                {
                    return false;
                }
            }
        }
        true
    }

    /// Every enabled step, once.
    pub(crate) fn steps(&self, locals: &[u32], work: &mut u64) -> Vec<Step> {
        let mut steps = Vec::new();
        for cluster in 0..self.clusters.len() {
            self.steps_of(locals, cluster, work, |step| {
                if step.second.is_none_or(|(other, _)| other as usize > cluster) {
                    steps.push(step);
                }
                true
            });
        }
        steps
    }

    pub(crate) fn pack(&self, locals: &[u32]) -> Vec<u64> {
        let mut state = vec![0; self.words];
        for (&(word, shift, _), &local) in self.fields.iter().zip(locals) {
            state[word] |= u64::from(local) << shift;
        }
        state
    }

    pub(crate) fn unpack(&self, state: &[u64]) -> Vec<u32> {
        self.fields.iter().map(|&(word, shift, mask)| (state.get(word).unwrap_or(&0) >> shift & mask) as u32).collect()
    }
}
