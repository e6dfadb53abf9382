//! Compositional reduction: compose two neighbours, hide what only they share, minimise, and repeat.
//!
//! Strong and branching bisimulation, with or without divergence, are congruences for parallel composition, so the
//! clusters together stay equivalent to the system. Everything depends on the order. The pair taken next is the one
//! whose product is smallest, counting in its favour the share of its offers that the product makes internal.

use std::sync::Arc;

use ccs_syntax::Interner;
use lts::{Budget, Edge, Equivalence, Graph, Label, Labels, Limit};
use rustc_hash::FxHashMap;

use crate::cluster::{Alphabet, Cluster, Parts, users, with_letter};

/// How many pairs may prove too large before a round is given up.
const TRIES: usize = 3;

/// The clusters made so far.
#[derive(Clone)]
pub(crate) struct Composition {
    pub(crate) alphabet: Arc<Alphabet>,
    /// Every cluster, parts before wholes.
    pub(crate) clusters: Vec<Arc<Cluster>>,
    /// Those that are not part of another.
    pub(crate) top: Vec<usize>,
    equivalence: Equivalence,
    /// For each pair that has been given up, a number of states that its product exceeds.
    too_large: FxHashMap<[usize; 2], usize>,
    /// The most states of any product that was kept.
    pub(crate) largest: usize,
    pub(crate) work: u64,
}

impl Composition {
    pub(crate) fn new(alphabet: Alphabet, clusters: Vec<Cluster>, equivalence: Equivalence) -> Self {
        let top = (0..clusters.len()).collect();
        let largest = clusters.iter().map(|cluster| cluster.whole.states()).max().unwrap_or(0);
        let alphabet = Arc::new(alphabet);
        let clusters = clusters.into_iter().map(Arc::new).collect();
        Composition { alphabet, clusters, top, equivalence, too_large: FxHashMap::default(), largest, work: 0 }
    }

    /// Composes while products stay within `most` states, until the work done reaches `until`. Returns whether it
    /// is the number of states that has stopped it.
    pub(crate) fn advance(&mut self, most: usize, until: u64, budget: &Budget) -> Result<bool, Limit> {
        while self.top.len() > 1 && self.work < until {
            let users = users(&self.alphabet, self.top.iter().map(|&cluster| &*self.clusters[cluster]));
            self.work += 20 * users.iter().map(|users| 1 + users.len() as u64).sum::<u64>();
            let mut pairs = self.candidates(&users);
            pairs.truncate(TRIES);
            let Some([left, right]) =
                pairs.into_iter().find(|&pair| self.too_large.get(&self.ids(pair)).is_none_or(|&known| known < most))
            else {
                return Ok(true);
            };
            let outside =
                |letter: &Label| users[letter.index()].iter().any(|&user| ![left, right].contains(&(user as usize)));
            let open: Vec<bool> =
                (0..users.len()).map(|letter| self.alphabet.partners(Label::new(letter)).iter().any(outside)).collect();
            let ids = self.ids([left, right]);
            let Some((whole, pairs)) = self.product(ids, &open, most, budget)? else {
                self.too_large.insert(ids, most);
                continue;
            };
            self.largest = self.largest.max(whole.states());
            self.work += 25 * (whole.transitions() + whole.states()) as u64;
            let cluster = Cluster::new(whole, Parts::Pair(ids, pairs), &self.alphabet, Some(self.equivalence), budget)?;
            self.clusters.push(Arc::new(cluster));
            self.top[left] = self.clusters.len() - 1;
            self.top.remove(right);
        }
        Ok(false)
    }

    fn ids(&self, pair: [usize; 2]) -> [usize; 2] {
        pair.map(|position| self.top[position])
    }

    /// Pairs of positions in `top`, the most promising first.
    fn candidates(&self, users: &[Vec<u32>]) -> Vec<[usize; 2]> {
        let cluster = |position: usize| &self.clusters[self.top[position]];
        let size = |position: usize| cluster(position).graph.states();
        // For each pair that can shake hands: on how many offers, and how many of those no third cluster needs.
        let mut shared: FxHashMap<[usize; 2], (usize, usize)> = FxHashMap::default();
        for (letter, own) in users.iter().enumerate() {
            let others = || {
                self.alphabet
                    .partners(Label::new(letter))
                    .iter()
                    .flat_map(|partner| &users[partner.index()])
                    .map(|&user| user as usize)
            };
            // Of the many that may use one link, only the smallest partner is considered for each.
            let mut smallest: Vec<usize> = others().collect();
            smallest.sort_unstable_by_key(|&other| (size(other), other));
            smallest.dedup();
            for user in own.iter().map(|&user| user as usize) {
                let mut partners = smallest.iter().copied().filter(|&other| other != user);
                if let Some(other) = partners.next() {
                    let counts = shared.entry([user.min(other), user.max(other)]).or_default();
                    *counts = (counts.0 + 1, counts.1 + usize::from(partners.next().is_none()));
                }
            }
        }
        let cost = |&([left, right], (meeting, closed)): &([usize; 2], (usize, usize))| {
            let offers = (cluster(left).offers.len() + cluster(right).offers.len()) as f64;
            let gain = (closed as f64 + meeting as f64 / 4.0) / offers;
            (size(left) * size(right)) as f64 / (gain * gain)
        };
        let mut pairs: Vec<_> = shared.into_iter().collect();
        pairs.sort_by(|a, b| cost(a).total_cmp(&cost(b)).then(a.0.cmp(&b.0)));
        if pairs.is_empty() {
            let mut all: Vec<usize> = (0..self.top.len()).collect();
            all.sort_by_key(|&position| size(position));
            return vec![[all[0].min(all[1]), all[0].max(all[1])]];
        }
        pairs.into_iter().map(|(pair, _)| pair).collect()
    }

    /// The product of two clusters, in which only the `open` offers remain, if it has at most `most` states.
    fn product(
        &mut self,
        ids: [usize; 2],
        open: &[bool],
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Product>, Limit> {
        let [left, right] = ids.map(|id| &self.clusters[id].graph);
        let mut graph = Graph::new(Labels::default());
        let mut row = Vec::new();
        let mut pairs: Interner<[u32; 2]> = [[0, 0]].into_iter().collect();
        while let Some(&[here, there]) = pairs.get_index(graph.states()) {
            let own = left.edges(here as usize);
            let theirs = right.edges(there as usize);
            let mut fits = true;
            let mut add = |label: Label, pair: [u32; 2]| match pairs.get_index_of(&pair) {
                Some(target) => row.push(Edge { label, target: target as u32 }),
                None if pairs.len() < most => row.push(Edge { label, target: pairs.insert_full(pair).0 as u32 }),
                None => fits = false,
            };
            let stays = |edge: &&Edge| !self.alphabet.is_offer(edge.label) || open[edge.label.index()];
            for edge in own.iter().filter(stays) {
                add(edge.label, [edge.target, there]);
            }
            for edge in theirs.iter().filter(stays) {
                add(edge.label, [here, edge.target]);
            }
            for edge in own {
                let answers =
                    self.alphabet.partners(edge.label).iter().flat_map(|&partner| with_letter(theirs, partner));
                for answer in answers {
                    add(Label::TAU, [edge.target, answer.target]);
                }
            }
            self.work += 3 * (1 + own.len() + theirs.len() + row.len()) as u64;
            graph.push_state(&mut row);
            if !fits || graph.states().is_multiple_of(256) || graph.states() == pairs.len() {
                budget.holding(pairs.len())?;
            }
            if !fits {
                return Ok(None);
            }
        }
        Ok(Some((graph, pairs.into_iter().collect())))
    }
}

/// A graph, and the pair of states behind each of its states.
type Product = (Graph, Vec<[u32; 2]>);
