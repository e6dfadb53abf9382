//! Whether anyone could come to disturb some clusters while they stand still.
//!
//! A *conflict* arises if another cluster gets to a state in which it answers one of their offers. The search follows
//! each suspect's own graph, taking an offer only once some other moving cluster has been seen to answer it; and a
//! cluster is drawn into the search only when its answer is wanted. That ignores which states occur together, so it
//! may see a conflict that cannot arise, but never misses one.

use lts::Label;

use crate::product::Product;

const MANY: u32 = u32::MAX;

/// Room for the search. An entry counts only if its stamp is the current one.
pub(crate) struct Conflicts {
    stamp: u64,
    /// Where each cluster's states start in `seen`.
    bases: Vec<usize>,
    seen: Vec<u64>,
    /// The clusters that are in the search, or stand still.
    drawn: Vec<u64>,
    letters: Vec<Letter>,
    /// The clusters and states that have been reached, in order.
    pending: Vec<(u32, u32)>,
}

#[derive(Clone, Default)]
struct Letter {
    /// The stamp of the search in which offering this is a conflict.
    forbidden: u64,
    /// The stamp of the search in which it was last offered.
    offered: u64,
    /// The one cluster that offers it, or [`MANY`].
    by: u32,
    /// The clusters that wait for an answer to it, each with where that would take them.
    waiting: Vec<(u32, u32)>,
}

impl Conflicts {
    pub(crate) fn new(product: &Product) -> Self {
        let sizes = product.clusters.iter().map(|cluster| cluster.graph.states());
        let bases = sizes.clone().scan(0, |base, size| Some(std::mem::replace(base, *base + size))).collect();
        let seen = vec![0; sizes.sum()];
        let drawn = vec![0; product.clusters.len()];
        Conflicts {
            stamp: 0,
            bases,
            seen,
            drawn,
            letters: vec![Letter::default(); product.alphabet.letters()],
            pending: Vec::new(),
        }
    }

    fn reach(&mut self, cluster: u32, state: u32) {
        if std::mem::replace(&mut self.seen[self.bases[cluster as usize] + state as usize], self.stamp) != self.stamp {
            self.pending.push((cluster, state));
        }
    }

    /// Draws into the search the clusters that could answer a letter.
    fn draw_answers(&mut self, product: &Product, locals: &[u32], letter: Label, work: &mut u64) {
        *work += product.answers[letter.index()].len() as u64;
        for &(cluster, _) in &product.answers[letter.index()] {
            if std::mem::replace(&mut self.drawn[cluster as usize], self.stamp) != self.stamp {
                self.reach(cluster, locals[cluster as usize]);
            }
        }
    }

    /// Whether some other cluster might come to answer an offer of those that are `still`.
    pub(crate) fn may_arise(&mut self, product: &Product, locals: &[u32], still: &[usize], work: &mut u64) -> bool {
        self.stamp += 1;
        self.pending.clear();
        for &cluster in still.iter() {
            self.drawn[cluster] = self.stamp;
        }
        for edge in still.iter().flat_map(|&cluster| product.edges(locals, cluster)) {
            for partner in product.alphabet.partners(edge.label).iter() {
                self.letters[partner.index()].forbidden = self.stamp;
            }
            self.draw_answers(product, locals, edge.label, work);
        }
        let mut next = 0;
        while let Some(&(cluster, state)) = self.pending.get(next) {
            next += 1;
            for edge in product.clusters[cluster as usize].graph.edges(state as usize) {
                *work += 2;
                if !product.alphabet.is_offer(edge.label) {
                    self.reach(cluster, edge.target);
                } else if self.letters[edge.label.index()].forbidden == self.stamp {
                    return true;
                } else {
                    self.offer(product, locals, cluster, edge.label, edge.target, work);
                }
            }
        }
        false
    }

    /// Records an offer. The cluster goes on to `target` once another answers, and so do those that waited for it.
    fn offer(&mut self, product: &Product, locals: &[u32], cluster: u32, label: Label, target: u32, work: &mut u64) {
        let letter = &mut self.letters[label.index()];
        let first = std::mem::replace(&mut letter.offered, self.stamp) != self.stamp;
        let news = first || letter.by != cluster && letter.by != MANY;
        if first {
            letter.waiting.clear();
        }
        if news {
            letter.by = if first { cluster } else { MANY };
        }
        let mut answered = false;
        for partner in product.alphabet.partners(label) {
            let partner = &mut self.letters[partner.index()];
            if partner.offered == self.stamp {
                answered |= partner.by != cluster;
                if news {
                    let released: Vec<_> =
                        partner.waiting.extract_if(.., |&mut (waiter, _)| waiter != cluster).collect();
                    for (waiter, target) in released {
                        self.reach(waiter, target);
                    }
                }
            }
        }
        if answered {
            self.reach(cluster, target);
        } else {
            self.letters[label.index()].waiting.push((cluster, target));
        }
        if first {
            self.draw_answers(product, locals, label, work);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::product;

    /// Whether a third cluster might disturb the first two.
    fn may_arise(text: &str) -> bool {
        let product = product(text);
        Conflicts::new(&product).may_arise(&product, &vec![0; product.clusters.len()], &[0, 1], &mut 0)
    }

    #[test]
    fn a_conflict_needs_a_way_there_on_which_only_moving_clusters_help() {
        assert!(may_arise("proc P = ('s.nil | s.nil | u.s.nil | a.'u.nil)\\{s,u}"));
        assert!(!may_arise("proc P = ('s.'u.nil | s.nil | u.s.nil)\\{s,u}"));
    }
}
