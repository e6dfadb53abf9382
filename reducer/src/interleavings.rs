//! Partial-order reduction: the product of some clusters, with most of its interleavings left out.
//!
//! **Confluence.** An internal step is confluent if its clusters have no other step and no rival can come. Its two
//! ends are then branching bisimilar, divergence included (Groote and van de Pol, 2000). Each state is replaced by the
//! end of its chain of such steps. A chain that loops is cut, and the state where it is cut has all its steps, so no
//! cluster is starved.
//!
//! **Stubborn sets** (Valmari, 1990) serve questions about deadlocks or finite traces. Start with one cluster and add
//! all that could ever answer what the members now offer. Nothing outside can affect the members' steps, so those
//! alone are followed. For traces they must be internal, and no cycle may be closed this way: every cycle takes a
//! *sticky* step (Kurshan and others, 1998), and a state that would take one is given all its steps. They are then
//! ample sets (Peled, 1993), which keep the maximal runs too, and so LTL.

use lts::{Edge, Fault, Label, Labels, Only, Successors, System};
use rustc_hash::FxHashSet;

use crate::product::{Product, Step};
use crate::rival::Rivals;

/// With more clusters than this, a chain goes on only near the clusters that have just moved.
const SCANNED: usize = 32;
/// A chain is cut at this length, so that the work on one state is bounded.
const LONGEST_CHAIN: usize = 1 << 16;

pub(crate) struct Interleavings {
    pub(crate) product: Product,
    confluence: bool,
    stubborn: Option<Only>,
    rivals: Rivals,
    /// For each cluster, those that it shares a link with, up to [`SCANNED`] of them.
    neighbours: Vec<Vec<usize>>,
    /// For each cluster, pairs of states such that every cycle of its graph has an edge between one of them.
    back_edges: Vec<FxHashSet<(u32, u32)>>,
    pub(crate) work: u64,
}

impl Interleavings {
    pub(crate) fn new(product: Product, confluence: bool, stubborn: Option<Only>) -> Self {
        let count = product.clusters.len();
        let near = |cluster: usize| {
            let answers = product.clusters[cluster]
                .offers
                .iter()
                .flat_map(|letter| product.answers[letter.index()].iter().take(SCANNED));
            let others: ccs_syntax::Interner<usize> = answers.map(|&(other, _)| other as usize).collect();
            others.into_iter().take(SCANNED).collect()
        };
        let neighbours = if count > SCANNED { (0..count).map(near).collect() } else { Vec::new() };
        let cut = |cluster: usize| {
            if stubborn.is_some_and(|only| only != Only::Deadlock) {
                back_edges(&product.clusters[cluster].graph)
            } else {
                FxHashSet::default()
            }
        };
        let back_edges = (0..count).map(cut).collect();
        Interleavings { rivals: Rivals::new(&product), product, confluence, stubborn, neighbours, back_edges, work: 0 }
    }

    /// The confluent step of a cluster, if it has one.
    fn confluent(&mut self, locals: &[u32], cluster: usize) -> Option<Step> {
        let product = &self.product;
        let work = &mut self.work;
        let mut only: Option<Step> = None;
        let alone =
            product.steps_of(locals, cluster, work, |step| step.label() == Label::TAU && only.replace(step).is_none());
        let step = only.filter(|_| alone)?;
        let mut still = [cluster, cluster];
        if let Some((partner, _)) = step.second {
            still[1] = partner as usize;
            let same = |other: Step| other.second == Some(step.first) && Some(other.first) == step.second;
            product.steps_of(locals, still[1], work, same).then_some(())?;
        }
        let loops = step.sides().all(|(cluster, edge)| locals[cluster] == edge.target);
        (!loops && !self.rivals.may_come(product, locals, &still[..1 + usize::from(step.second.is_some())], work))
            .then_some(step)
    }

    /// Follows confluent steps after `last`, or from the initial state, and tells `taken` of each with its source.
    fn chain(&mut self, locals: &mut [u32], mut last: Option<Step>, mut taken: impl FnMut(&Self, &[u32], Step)) {
        let count = locals.len();
        let mut pending: Vec<usize> = if last.is_none() { (0..count).rev().collect() } else { Vec::new() };
        // Brent's method: a loop is noticed on coming back to the state saved at the last power of two.
        let mut saved = Vec::new();
        for length in 1..if self.confluence { LONGEST_CHAIN } else { 0 } {
            if count <= SCANNED {
                pending.clear();
                pending.extend((0..count).rev());
            }
            for (cluster, _) in last.into_iter().flat_map(Step::sides) {
                pending.extend(self.neighbours.get(cluster).into_iter().flatten());
            }
            pending.extend(last.into_iter().flat_map(Step::sides).map(|(cluster, _)| cluster));
            last = std::iter::from_fn(|| pending.pop()).find_map(|cluster| self.confluent(locals, cluster));
            let Some(step) = last else { return };
            taken(self, locals, step);
            step.apply(locals);
            if *locals == *saved {
                return;
            } else if length.is_power_of_two() {
                saved.clear();
                saved.extend_from_slice(locals);
            }
        }
    }

    /// In a handshake, the larger cluster decides. On any cycle the largest of those that move goes round a cycle of
    /// its own, and it decides every step that it takes part in.
    fn is_sticky(&self, locals: &[u32], step: Step) -> bool {
        let decider = step.sides().max_by_key(|&(cluster, _)| (self.product.clusters[cluster].graph.states(), cluster));
        decider.is_some_and(|(cluster, edge)| self.back_edges[cluster].contains(&(locals[cluster], edge.target)))
    }

    /// The fewest steps that form a stubborn set, if that leaves any out.
    fn stubborn_steps(&mut self, locals: &[u32], steps: &[Step]) -> Option<Vec<Step>> {
        let traces = self.stubborn? != Only::Deadlock;
        let mut own = vec![Vec::new(); locals.len()];
        for step in steps.iter() {
            own[step.first.0 as usize].push(*step);
        }
        let (mut best, mut joined): (Option<Vec<Step>>, _) = (None, vec![usize::MAX; locals.len()]);
        'seeds: for seed in (0..locals.len()).filter(|&seed| !own[seed].is_empty()) {
            let mut chosen = Vec::new();
            let mut pending = vec![seed];
            joined[seed] = seed;
            while let Some(cluster) = pending.pop() {
                chosen.extend_from_slice(&own[cluster]);
                let unfit = |&step: &Step| step.label() != Label::TAU || self.is_sticky(locals, step);
                // A set that holds an earlier seed holds all of that seed's set, and so is no better.
                let covered = cluster < seed && !own[cluster].is_empty();
                if covered
                    || chosen.len() >= best.as_ref().map_or(steps.len(), Vec::len)
                    || traces && own[cluster].iter().any(unfit)
                {
                    continue 'seeds;
                }
                for &Edge { label, .. } in self.product.edges(locals, cluster) {
                    self.work += 1 + self.product.answers[label.index()].len() as u64;
                    let answers = self.product.answers[label.index()].iter().map(|&(other, _)| other as usize);
                    pending.extend(answers.filter(|&other| std::mem::replace(&mut joined[other], seed) != seed));
                }
            }
            best = Some(chosen);
        }
        best
    }

    /// The state after a step and its chain, and whether the chain has a sticky step.
    fn follow(&mut self, locals: &[u32], step: Step) -> (Vec<u64>, bool) {
        let mut next = locals.to_vec();
        let mut sticky = false;
        step.apply(&mut next);
        self.chain(&mut next, Some(step), |this, locals, step| sticky |= this.is_sticky(locals, step));
        self.work += 8 + locals.len() as u64 / 2;
        (self.product.pack(&next), sticky)
    }

    /// The steps of the clusters behind a path. The first list leads to the initial state, and each other is an edge.
    pub(crate) fn unfold(&mut self, path: &Successors) -> Option<Vec<Vec<Step>>> {
        let mut locals = vec![0; self.product.clusters.len()];
        let mut lists = vec![Vec::new()];
        self.chain(&mut locals, None, |_, _, step| lists[0].push(step));
        for (label, target) in path.iter() {
            let mut steps = self.product.steps(&locals, &mut self.work).into_iter();
            let step =
                steps.find(|&step| step.label() == label && lts::same_state(&self.follow(&locals, step).0, target))?;
            let mut list = vec![step];
            step.apply(&mut locals);
            self.chain(&mut locals, Some(step), |_, _, step| list.push(step));
            lists.push(list);
        }
        Some(lists)
    }
}

impl System for Interleavings {
    fn initial(&mut self) -> Result<Vec<u64>, Fault> {
        let mut locals = vec![0; self.product.clusters.len()];
        self.chain(&mut locals, None, |_, _, _| {});
        Ok(self.product.pack(&locals))
    }

    fn successors(&mut self, state: &[u64], out: &mut Successors) -> Result<(), Fault> {
        let locals = self.product.unpack(state);
        let before = out.count();
        let steps = self.product.steps(&locals, &mut self.work);
        if let Some(chosen) = self.stubborn_steps(&locals, &steps) {
            let mut may_close_cycle = false;
            for step in chosen {
                let (target, sticky) = self.follow(&locals, step);
                out.push(step.label(), &target);
                may_close_cycle |= sticky;
            }
            if !may_close_cycle {
                return Ok(());
            }
            out.truncate(before);
        }
        for step in steps {
            out.push(step.label(), &self.follow(&locals, step).0);
        }
        Ok(())
    }

    fn labels(&self) -> &Labels {
        &self.product.alphabet.labels
    }
}

/// The edges that a depth-first search finds leading back to its own path.
fn back_edges(graph: &lts::Graph) -> FxHashSet<(u32, u32)> {
    let mut back = FxHashSet::default();
    let mut on_path = vec![false; graph.states()];
    let mut seen = vec![false; graph.states()];
    let mut path = vec![(0, graph.edges(0).iter())];
    on_path[0] = true;
    seen[0] = true;
    while let Some((state, edges)) = path.last_mut() {
        match edges.next().map(|edge| edge.target as usize) {
            Some(target) if on_path[target] => back.extend([(*state as u32, target as u32)]),
            Some(target) if !seen[target] => {
                on_path[target] = true;
                seen[target] = true;
                path.push((target, graph.edges(target).iter()));
            }
            Some(_) => {}
            None => {
                on_path[*state] = false;
                path.pop();
            }
        }
    }
    back
}
