//! Partial-order reduction: the product of some clusters, with most of its interleavings left out.
//!
//! An internal step is *confluent* if its clusters have no other step and no [conflict](crate::conflict) can arise.
//! Its two ends are then branching bisimilar, divergence included (Groote and van de Pol, 2000). Each state is replaced
//! by the end of its *chain* of such steps. A chain that loops is cut, and the state where it is cut has all its steps,
//! so no cluster is starved.
//!
//! Of the steps from the end of a chain, only a [stubborn set](crate::stubborn) is followed, if the question allows.

use ccs_syntax::Interner;
use lts::{Fault, Label, Labels, Only, Successors, System, Thresholds};

use crate::conflict::Conflicts;
use crate::gain::Gain;
use crate::product::{Product, Step};
use crate::stubborn::Stubborn;

/// A chain is cut at this length, so that the work on one state is bounded.
const LONGEST_CHAIN: usize = 1 << 16;

/// How interleavings are left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reduction {
    None,
    Confluence,
    Stubborn(Only),
    Both(Only),
}

impl Reduction {
    /// Confluence, and stubborn sets too if a question needs only so much.
    pub(crate) fn strongest(only: Option<Only>) -> Self {
        only.map_or(Reduction::Confluence, Reduction::Both)
    }

    /// The name of the stage that explores with it.
    pub(crate) fn stage(self) -> &'static str {
        match self {
            Reduction::None => "explored after minimising",
            Reduction::Confluence => "explored with confluence",
            Reduction::Stubborn(_) => "explored with stubborn sets",
            Reduction::Both(_) => "explored with confluence and stubborn sets",
        }
    }
}

/// Where a chain looks for its next step.
enum Scan {
    /// Nowhere, as there are no chains.
    Off,
    /// In every cluster.
    All,
    /// Only near the clusters that have just moved. For each cluster, this has some that it shares a link with.
    Near(Vec<Vec<usize>>),
}

pub(crate) struct Interleavings {
    product: Product,
    scan: Scan,
    conflicts: Conflicts,
    stubborn: Option<Stubborn>,
    pub(crate) gain: Gain,
    pub(crate) work: u64,
}

/// Where a step and the chain after it lead.
struct Arrival {
    state: Vec<u64>,
    /// Whether the chain has a sticky step.
    may_close_cycle: bool,
}

/// Up to `most` of the clusters that can answer an offer of this one.
fn neighbours(product: &Product, cluster: usize, most: usize) -> Vec<usize> {
    let mut others = Interner::default();
    for letter in &product.clusters[cluster].offers {
        others.extend(product.answers[letter.index()].iter().take(most).map(|&(other, _)| other as usize));
    }
    others.into_iter().take(most).collect()
}

impl Interleavings {
    pub(crate) fn new(product: Product, reduction: Reduction, thresholds: &Thresholds) -> Self {
        let count = product.clusters.len();
        let most = thresholds.scanned_clusters;
        let scan = match reduction {
            Reduction::None | Reduction::Stubborn(_) => Scan::Off,
            _ if count <= most => Scan::All,
            _ => Scan::Near((0..count).map(|cluster| neighbours(&product, cluster, most)).collect()),
        };
        let stubborn = match reduction {
            Reduction::None | Reduction::Confluence => None,
            Reduction::Stubborn(only) | Reduction::Both(only) => Some(Stubborn::new(&product, only)),
        };
        Interleavings { conflicts: Conflicts::new(&product), product, scan, stubborn, gain: Gain::default(), work: 0 }
    }

    /// The step of a cluster, if it has just one and that is internal.
    fn only_internal_step(&mut self, locals: &[u32], cluster: usize) -> Option<Step> {
        let mut only = None;
        let alone = self.product.all_steps_of(locals, cluster, &mut self.work, |step| {
            step.label() == Label::TAU && only.replace(step).is_none()
        });
        if alone { only } else { None }
    }

    /// The confluent step of a cluster, if it has one that changes the state.
    fn confluent(&mut self, locals: &[u32], cluster: usize) -> Option<Step> {
        let step = self.only_internal_step(locals, cluster)?;
        let still: &[usize] = match step.second {
            None => &[cluster],
            Some(partner) => {
                let mirrored = Step { first: partner, second: Some(step.first) };
                let partner = partner.cluster as usize;
                if !self.product.all_steps_of(locals, partner, &mut self.work, |other| other == mirrored) {
                    return None;
                }
                &[cluster, partner]
            }
        };
        let loops = step.sides().all(|(cluster, edge)| locals[cluster] == edge.target);
        let has_strong = |cluster: usize, state: u32| {
            let edges = self.product.clusters[cluster].graph.edges(state as usize);
            edges.iter().any(|edge| self.product.alphabet.is_strong(edge.label))
        };
        let changes_strong = step.sides().any(|(cluster, edge)| has_strong(cluster, edge.target));
        if loops || changes_strong || self.conflicts.may_arise(&self.product, locals, still, &mut self.work) {
            return None;
        }
        Some(step)
    }

    /// Adds to a stack the clusters that may have a confluent step after `last`. Those that have moved come on top.
    fn push_candidates(&self, last: Option<Step>, pending: &mut Vec<usize>) {
        if let (Scan::Near(neighbours), Some(step)) = (&self.scan, last) {
            for (cluster, _) in step.sides() {
                pending.extend(&neighbours[cluster]);
            }
        } else {
            pending.clear();
            pending.extend((0..self.product.clusters.len()).rev());
        }
        if let Some(step) = last {
            pending.extend(step.sides().map(|(cluster, _)| cluster));
        }
    }

    /// Follows confluent steps after `last`, or from the initial state, and tells `taken` of each with its source.
    fn chain(&mut self, locals: &mut [u32], mut last: Option<Step>, mut taken: impl FnMut(&Self, &[u32], Step)) {
        if let Scan::Off = self.scan {
            return;
        }
        let mut pending = Vec::new();
        // Brent's method: a loop is noticed on coming back to the state saved at the last power of two.
        let mut saved = Vec::new();
        for length in 1..LONGEST_CHAIN {
            self.push_candidates(last, &mut pending);
            last = std::iter::from_fn(|| pending.pop()).find_map(|cluster| self.confluent(locals, cluster));
            let Some(step) = last else { return };
            taken(self, locals, step);
            self.gain.visit(1, 1);
            step.apply(locals);
            if *locals == *saved {
                return;
            }
            if length.is_power_of_two() {
                saved.clear();
                saved.extend_from_slice(locals);
            }
        }
    }

    /// Takes a step and the chain after it.
    fn follow(&mut self, locals: &[u32], step: Step) -> Arrival {
        let mut next = locals.to_vec();
        let mut may_close_cycle = false;
        step.apply(&mut next);
        self.chain(&mut next, Some(step), |this, locals, step| {
            may_close_cycle |= this.stubborn.as_ref().is_some_and(|rule| rule.is_sticky(&this.product, locals, step));
        });
        self.work += 24 + locals.len() as u64 / 2;
        Arrival { state: self.product.pack(&next), may_close_cycle }
    }

    /// Appends the transitions for some steps, and returns whether the chain after any of them may close a cycle.
    fn follow_all(&mut self, locals: &[u32], steps: &[Step], out: &mut Successors) -> bool {
        let mut may_close_cycle = false;
        for &step in steps {
            let arrival = self.follow(locals, step);
            out.push(step.label(), &arrival.state);
            may_close_cycle |= arrival.may_close_cycle;
        }
        may_close_cycle
    }

    /// The steps of the clusters behind a path. The first list leads to the initial state, and each other is an edge.
    pub(crate) fn unfold(&mut self, path: &Successors) -> Option<Vec<Vec<Step>>> {
        let mut locals = vec![0; self.product.clusters.len()];
        let mut lists = vec![Vec::new()];
        self.chain(&mut locals, None, |_, _, step| lists[0].push(step));
        for (label, target) in path.iter() {
            let mut steps = self.product.steps(&locals, &mut self.work).into_iter();
            let step = steps
                .find(|&step| step.label() == label && lts::same_state(&self.follow(&locals, step).state, target))?;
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
        let steps = self.product.steps(&locals, &mut self.work);
        if let Some(rule) = &self.stubborn
            && let Some(chosen) = rule.choose(&self.product, &locals, &steps, &mut self.work)
        {
            let before = out.count();
            let may_close_cycle = self.follow_all(&locals, &chosen, out);
            if !may_close_cycle {
                self.gain.visit(steps.len(), chosen.len());
                return Ok(());
            }
            // The steps left out could be put off for ever, so this state gets them all.
            out.truncate(before);
        }
        self.follow_all(&locals, &steps, out);
        self.gain.visit(steps.len(), steps.len());
        Ok(())
    }

    fn labels(&self) -> &Labels {
        &self.product.alphabet.labels
    }
}

#[cfg(test)]
mod tests {
    use lts::{Budget, Explorer, Graph, Keep, Relation};

    use super::*;
    use crate::testing::product;

    fn explore(text: &str, reduction: Reduction) -> Graph {
        let interleavings = Interleavings::new(product(text), reduction, &Thresholds::default());
        let mut explorer = Explorer::new(interleavings, Keep::Edges);
        explorer.finish(&Budget::unlimited()).unwrap();
        explorer.take_graph()
    }

    /// The numbers of states without confluence and with it, once the two graphs are seen to be equivalent.
    fn sizes(text: &str) -> [usize; 2] {
        let whole = explore(text, Reduction::None);
        let reduced = explore(text, Reduction::Confluence);
        assert!(lts::compare(&whole, &reduced, Relation::DivergentBranching, &Budget::unlimited()).unwrap().is_none());
        [whole.states(), reduced.states()]
    }

    #[test]
    fn steps_that_nothing_can_disturb_are_taken_at_once() {
        assert_eq!(sizes("proc P = ('s.t.a.nil | s.nil | t.b.nil)\\{s}"), [12, 4]);
    }

    #[test]
    fn a_handshake_waits_if_another_partner_can_come() {
        assert_eq!(sizes("proc P = ('s.nil | s.a.nil | b.s.c.nil)\\{s}"), [8, 8]);
    }

    #[test]
    fn a_chain_that_loops_starves_no_cluster() {
        assert_eq!(sizes("proc L = t.t.L\nproc P = L | a.nil"), [4, 4]);
    }
}
