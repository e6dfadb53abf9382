//! Clusters running side by side: their steps, one global state at a time.

use std::sync::Arc;

use lts::{Edge, Label};

use crate::cluster::{Alphabet, Cluster, users, with_letter};
use crate::compose::Composition;

/// An edge of the cluster at some position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Side {
    pub(crate) cluster: u32,
    pub(crate) edge: Edge,
}

/// One cluster's edge, or the two edges of a handshake.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) first: Side,
    pub(crate) second: Option<Side>,
}

impl Step {
    pub(crate) fn label(&self) -> Label {
        if self.second.is_some() { Label::TAU } else { self.first.edge.label }
    }

    pub(crate) fn sides(self) -> impl Iterator<Item = (usize, Edge)> {
        [self.first].into_iter().chain(self.second).map(|Side { cluster, edge }| (cluster as usize, edge))
    }

    pub(crate) fn apply(self, locals: &mut [u32]) {
        for (cluster, edge) in self.sides() {
            locals[cluster] = edge.target;
        }
    }
}

/// Where the state of a cluster lies in a packed vector.
struct Field {
    word: usize,
    shift: u32,
    mask: u64,
}

fn lay_out(clusters: &[Arc<Cluster>]) -> Vec<Field> {
    let mut fields = Vec::new();
    let mut word = 0;
    let mut shift = 0;
    for cluster in clusters {
        let bits = cluster.graph.states().next_power_of_two().trailing_zeros();
        if shift + bits > 63 {
            word += 1;
            shift = 0;
        }
        fields.push(Field { word, shift, mask: (1 << bits) - 1 });
        shift += bits;
    }
    fields
}

pub(crate) struct Product {
    pub(crate) alphabet: Arc<Alphabet>,
    pub(crate) clusters: Vec<Arc<Cluster>>,
    /// For each letter, the clusters that can answer it, each with the letter that it answers with.
    pub(crate) answers: Vec<Vec<(u32, Label)>>,
    /// One for each cluster.
    fields: Vec<Field>,
    words: usize,
}

impl Product {
    pub(crate) fn new(composition: &Composition) -> Self {
        let alphabet = composition.alphabet.clone();
        let clusters: Vec<_> = composition.top.iter().map(|&cluster| composition.clusters[cluster].clone()).collect();
        let users = users(&alphabet, clusters.iter().map(|cluster| &**cluster));
        let mut answers = vec![Vec::new(); alphabet.letters()];
        for (letter, answers) in answers.iter_mut().enumerate() {
            for &partner in alphabet.partners(Label::new(letter)) {
                answers.extend(users[partner.index()].iter().map(|&user| (user, partner)));
            }
        }
        let fields = lay_out(&clusters);
        let words = fields.last().map_or(1, |field| field.word + 1);
        Product { alphabet, clusters, answers, fields, words }
    }

    #[inline]
    pub(crate) fn edges(&self, locals: &[u32], cluster: usize) -> &[Edge] {
        self.clusters[cluster].graph.edges(locals[cluster] as usize)
    }

    /// Whether `each` is true of all the enabled steps in which a cluster takes part. That cluster is `first` in them.
    #[inline]
    pub(crate) fn all_steps_of(
        &self,
        locals: &[u32],
        cluster: usize,
        work: &mut u64,
        mut each: impl FnMut(Step) -> bool,
    ) -> bool {
        for &edge in self.edges(locals, cluster) {
            let first = Side { cluster: cluster as u32, edge };
            *work += 1 + self.answers[edge.label.index()].len() as u64;
            if !self.alphabet.is_offer(edge.label) && !each(Step { first, second: None }) {
                return false;
            }
            for &(other, letter) in
                self.answers[edge.label.index()].iter().filter(|(other, _)| *other as usize != cluster)
            {
                if !with_letter(self.edges(locals, other as usize), letter)
                    .all(|answer| each(Step { first, second: Some(Side { cluster: other, edge: answer }) }))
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
            self.all_steps_of(locals, cluster, work, |step| {
                if step.second.is_none_or(|other| other.cluster as usize > cluster) {
                    steps.push(step);
                }
                true
            });
        }
        steps
    }

    pub(crate) fn pack(&self, locals: &[u32]) -> Vec<u64> {
        let mut state = vec![0; self.words];
        for (&Field { word, shift, mask }, &local) in self.fields.iter().zip(locals) {
            debug_assert!(u64::from(local) <= mask);
            state[word] |= u64::from(local) << shift;
        }
        state
    }

    pub(crate) fn unpack(&self, state: &[u64]) -> Vec<u32> {
        self.fields
            .iter()
            .map(|&Field { word, shift, mask }| (state.get(word).unwrap_or(&0) >> shift & mask) as u32)
            .collect()
    }
}
