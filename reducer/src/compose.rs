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
    /// How much of that has gone into choosing the pairs.
    bookkeeping: u64,
    /// What it was when each product was done.
    milestones: Vec<u64>,
}

/// Why composing has paused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Progress {
    /// The work is used up, or one cluster is left.
    Going,
    /// The best pairs have products with too many states.
    Stuck,
}

/// What two clusters can shake hands on.
#[derive(Clone, Copy, Default)]
struct Sharing {
    offers: usize,
    /// How many of those no third cluster needs.
    private: usize,
}

impl Composition {
    pub(crate) fn new(alphabet: Alphabet, clusters: Vec<Cluster>, equivalence: Equivalence) -> Self {
        let top = (0..clusters.len()).collect();
        let largest = clusters.iter().map(|cluster| cluster.whole.states()).max().unwrap_or(0);
        let alphabet = Arc::new(alphabet);
        let clusters = clusters.into_iter().map(Arc::new).collect();
        Composition {
            alphabet,
            clusters,
            top,
            equivalence,
            too_large: FxHashMap::default(),
            largest,
            work: 0,
            bookkeeping: 0,
            milestones: Vec::new(),
        }
    }

    /// By what factor minimising has made the product of all clusters smaller.
    pub(crate) fn shrinkage(&self) -> f64 {
        let factors = self.clusters.iter().map(|cluster| cluster.whole.states() as f64 / cluster.graph.states() as f64);
        factors.fold(1.0, |all, factor| (all * factor).min(1e100))
    }

    /// Whether it seems to be on its way to one small cluster: the products are still cheap, or they come so fast that a
    /// few times the work so far will do for the rest.
    pub(crate) fn is_gaining(&self) -> bool {
        const CHEAP_PRODUCT: u64 = 150_000;
        let recent = self.milestones.iter().rev().take_while(|&&then| then >= self.work / 4).count();
        let is_cheap = self.work - self.bookkeeping <= CHEAP_PRODUCT * (self.milestones.len() as u64 + 4);
        is_cheap || recent >= 4 && recent >= self.top.len() && self.shrinkage() > 4.0
    }

    /// Composes while products stay within `most` states, until the work done reaches `until`.
    pub(crate) fn advance(&mut self, most: usize, until: u64, budget: &Budget) -> Result<Progress, Limit> {
        while self.top.len() > 1 && self.work < until {
            let users = users(&self.alphabet, self.top.iter().map(|&cluster| &*self.clusters[cluster]));
            let choosing = 20 * users.iter().map(|users| 1 + users.len() as u64).sum::<u64>();
            self.bookkeeping += choosing;
            self.work += choosing;
            let pairs = self.next_pairs(
                &users,
                most,
                if self.top.len() > 2 * budget.thresholds().scanned_clusters { self.top.len() / 8 + 1 } else { 0 },
            );
            if pairs.is_empty() {
                return Ok(Progress::Stuck);
            }
            let mut open = vec![false; users.len()];
            let mut is_gone = vec![false; self.top.len()];
            for pair @ [left, right] in pairs {
                for letter in self.at(left).offers.iter().chain(&self.at(right).offers).map(|letter| letter.index()) {
                    open[letter] = self.answerers(&users, letter).any(|user| !pair.contains(&user));
                }
                let Some(cluster) = self.join(self.ids(pair), &open, most, budget)? else { break };
                self.top[left] = cluster;
                is_gone[right] = true;
            }
            self.top =
                self.top.iter().zip(is_gone).filter(|(_, is_gone)| !is_gone).map(|(&cluster, _)| cluster).collect();
        }
        Ok(Progress::Going)
    }

    /// The best pair of positions that is not known to be too large, and up to `more` others that are about as good and
    /// share no cluster. Among many clusters, to choose takes longer than to compose.
    fn next_pairs(&self, users: &[Vec<u32>], most: usize, more: usize) -> Vec<[usize; 2]> {
        let candidates = self.candidates(users);
        let may_fit =
            |&&(_, pair): &&(f64, [usize; 2])| self.too_large.get(&self.ids(pair)).is_none_or(|&known| known < most);
        let Some(&(least, _)) = candidates.iter().take(TRIES).find(may_fit) else { return Vec::new() };
        let mut is_taken = vec![false; self.top.len()];
        let mut pairs = Vec::new();
        for &(_, pair @ [left, right]) in candidates.iter().filter(may_fit).take_while(|(cost, _)| *cost <= 1.1 * least)
        {
            if pairs.len() <= more && !is_taken[left] && !is_taken[right] {
                is_taken[left] = true;
                is_taken[right] = true;
                pairs.push(pair);
            }
        }
        pairs
    }

    /// Adds the minimised product of two clusters, if that has at most `most` states, and gives its number.
    fn join(&mut self, ids: [usize; 2], open: &[bool], most: usize, budget: &Budget) -> Result<Option<usize>, Limit> {
        let Some((whole, pairs)) = self.product(ids, open, most, budget)? else {
            self.too_large.insert(ids, most);
            return Ok(None);
        };
        self.largest = self.largest.max(whole.states());
        self.work += 40 * (whole.transitions() + whole.states()) as u64;
        let cluster = Cluster::new(whole, Parts::Pair(ids, pairs), &self.alphabet, Some(self.equivalence), budget)?;
        self.clusters.push(Arc::new(cluster));
        self.milestones.push(self.work);
        Ok(Some(self.clusters.len() - 1))
    }

    fn ids(&self, pair: [usize; 2]) -> [usize; 2] {
        pair.map(|position| self.top[position])
    }

    /// The positions of the clusters that can answer a letter. They may repeat.
    fn answerers(&self, users: &[Vec<u32>], letter: usize) -> impl Iterator<Item = usize> {
        let partners = self.alphabet.partners(Label::new(letter));
        partners.iter().flat_map(|partner| &users[partner.index()]).map(|&user| user as usize)
    }

    fn at(&self, position: usize) -> &Cluster {
        &self.clusters[self.top[position]]
    }

    fn size(&self, position: usize) -> usize {
        self.at(position).graph.states()
    }

    /// The pairs of positions that can shake hands. Of the many that may use one link, only the smallest partner is
    /// considered for each.
    fn neighbours(&self, users: &[Vec<u32>]) -> FxHashMap<[usize; 2], Sharing> {
        let mut pairs: FxHashMap<[usize; 2], Sharing> = FxHashMap::default();
        for (letter, own) in users.iter().enumerate() {
            let mut smallest: Vec<usize> = self.answerers(users, letter).collect();
            smallest.sort_unstable_by_key(|&other| (self.size(other), other));
            smallest.dedup();
            for user in own.iter().map(|&user| user as usize) {
                let mut partners = smallest.iter().copied().filter(|&other| other != user);
                if let Some(other) = partners.next() {
                    let sharing = pairs.entry([user.min(other), user.max(other)]).or_default();
                    sharing.offers += 1;
                    sharing.private += usize::from(partners.next().is_none());
                }
            }
        }
        pairs
    }

    fn cost(&self, [left, right]: [usize; 2], sharing: Sharing) -> f64 {
        let offers = (self.at(left).offers.len() + self.at(right).offers.len()) as f64;
        let gain = (sharing.private as f64 + sharing.offers as f64 / 4.0) / offers;
        (self.size(left) * self.size(right)) as f64 / (gain * gain)
    }

    /// Pairs of positions in `top` with their costs, the most promising first. If no two can shake hands, the two smallest.
    fn candidates(&self, users: &[Vec<u32>]) -> Vec<(f64, [usize; 2])> {
        let mut pairs: Vec<_> =
            self.neighbours(users).into_iter().map(|(pair, sharing)| (self.cost(pair, sharing), pair)).collect();
        if pairs.is_empty() {
            let mut all: Vec<usize> = (0..self.top.len()).collect();
            all.sort_by_key(|&position| self.size(position));
            return vec![(0.0, [all[0].min(all[1]), all[0].max(all[1])])];
        }
        pairs.sort_by(|(cost, pair), (other_cost, other)| cost.total_cmp(other_cost).then(pair.cmp(other)));
        pairs
    }

    /// Calls `step` with the letter and the target of each step from a pair of states that have these edges.
    #[inline]
    fn steps(
        &self,
        [own, theirs]: [&[Edge]; 2],
        [here, there]: [u32; 2],
        open: &[bool],
        mut step: impl FnMut(Label, [u32; 2]),
    ) {
        let stays = |edge: &&Edge| !self.alphabet.is_offer(edge.label) || open[edge.label.index()];
        for edge in own.iter().filter(stays) {
            step(edge.label, [edge.target, there]);
        }
        for edge in theirs.iter().filter(stays) {
            step(edge.label, [here, edge.target]);
        }
        for edge in own {
            for &partner in self.alphabet.partners(edge.label) {
                for answer in with_letter(theirs, partner) {
                    step(Label::TAU, [edge.target, answer.target]);
                }
            }
        }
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
            self.steps([own, theirs], [here, there], open, |label, pair| match pairs.get_index_of(&pair) {
                Some(target) => row.push(Edge { label, target: target as u32 }),
                None if pairs.len() < most => row.push(Edge { label, target: pairs.insert_full(pair).0 as u32 }),
                None => fits = false,
            });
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::composition;

    const BUFFER: &str = "proc A = a.'s.A\nproc B = s.'u.B\nproc C = u.b.C\nproc P = (A | B | C)\\{s,u}";

    #[test]
    fn three_cells_compose_to_a_counter_once_the_bound_allows() {
        let mut composition = composition(BUFFER);
        assert_eq!(composition.advance(3, u64::MAX, &Budget::unlimited()), Ok(Progress::Stuck));
        assert_eq!(composition.top.len(), 3);
        assert_eq!(composition.advance(6, u64::MAX, &Budget::unlimited()), Ok(Progress::Going));
        assert_eq!((composition.top.len(), composition.size(0), composition.largest), (1, 4, 6));
        assert!(composition.at(0).offers.is_empty());
    }
}
