//! Stubborn sets (Valmari, 1990), which serve questions about deadlocks or finite traces.
//!
//! Start with one cluster, the *seed*, and add all that could ever answer what the members now offer. Nothing outside
//! can affect the members' steps, so those alone are followed. For traces they must be internal, and no cycle may be
//! closed this way: every cycle takes a *sticky* step (Kurshan and others, 1998), and a state that would take one is
//! given all its steps. They are then ample sets (Peled, 1993), which keep the maximal runs too, and so LTL.

use lts::{Graph, Label, Only};
use rustc_hash::FxHashSet;

use crate::product::{Product, Step};

/// The rule by which stubborn sets are chosen.
pub(crate) enum Stubborn {
    /// Any steps will do.
    ForDeadlocks,
    /// The steps must be internal and not sticky. For each cluster, this has pairs of states such that every cycle of
    /// its graph has an edge between one of them.
    ForTraces { back_edges: Vec<FxHashSet<(u32, u32)>> },
}

/// The search for a stubborn set in one state.
struct Search<'a> {
    product: &'a Product,
    locals: &'a [u32],
    /// The enabled steps, each under the first of its clusters.
    steps_of: Vec<Vec<Step>>,
    /// For each cluster, the last seed whose set it has joined.
    joined: Vec<usize>,
    work: &'a mut u64,
}

impl Stubborn {
    pub(crate) fn new(product: &Product, only: Only) -> Self {
        if only == Only::Deadlock {
            return Stubborn::ForDeadlocks;
        }
        Stubborn::ForTraces { back_edges: product.clusters.iter().map(|cluster| back_edges(&cluster.graph)).collect() }
    }

    /// Whether a step might close a cycle. In a handshake, the larger cluster decides. On any cycle the largest of
    /// those that move goes round a cycle of its own, and it decides every step that it takes part in.
    pub(crate) fn is_sticky(&self, product: &Product, locals: &[u32], step: Step) -> bool {
        let Stubborn::ForTraces { back_edges } = self else { return false };
        let decider = step.sides().max_by_key(|&(cluster, _)| (product.clusters[cluster].graph.states(), cluster));
        decider.is_some_and(|(cluster, edge)| back_edges[cluster].contains(&(locals[cluster], edge.target)))
    }

    /// Whether a step may be taken while others are left out.
    fn allows(&self, product: &Product, locals: &[u32], step: Step) -> bool {
        matches!(self, Stubborn::ForDeadlocks) || step.label() == Label::TAU && !self.is_sticky(product, locals, step)
    }

    /// The fewest of the enabled `steps` that form a stubborn set, if that leaves any out.
    pub(crate) fn choose(
        &self,
        product: &Product,
        locals: &[u32],
        steps: &[Step],
        work: &mut u64,
    ) -> Option<Vec<Step>> {
        let mut steps_of = vec![Vec::new(); locals.len()];
        for &step in steps {
            steps_of[step.first.cluster as usize].push(step);
        }
        let mut search = Search { product, locals, steps_of, joined: vec![usize::MAX; locals.len()], work };
        let mut best: Option<Vec<Step>> = None;
        for seed in 0..locals.len() {
            let to_beat = best.as_ref().map_or(steps.len(), Vec::len);
            if !search.steps_of[seed].is_empty()
                && let Some(chosen) = search.grow(self, seed, to_beat)
            {
                debug_assert!(!chosen.is_empty(), "an empty set would look like a deadlock");
                best = Some(chosen);
            }
        }
        best
    }
}

impl Search<'_> {
    /// The steps of the set that a seed gives, if the rule allows them and they are fewer than `to_beat`.
    fn grow(&mut self, rule: &Stubborn, seed: usize, to_beat: usize) -> Option<Vec<Step>> {
        let mut chosen = Vec::new();
        let mut pending = vec![seed];
        self.joined[seed] = seed;
        while let Some(cluster) = pending.pop() {
            let own = &self.steps_of[cluster];
            chosen.extend_from_slice(own);
            // A set that holds an earlier seed holds all of that seed's set, and so is no better.
            let covered = cluster < seed && !own.is_empty();
            if covered
                || chosen.len() >= to_beat
                || !own.iter().all(|&step| rule.allows(self.product, self.locals, step))
            {
                return None;
            }
            for edge in self.product.edges(self.locals, cluster) {
                let answers = &self.product.answers[edge.label.index()];
                *self.work += 1 + answers.len() as u64;
                for &(other, _) in answers {
                    if std::mem::replace(&mut self.joined[other as usize], seed) != seed {
                        pending.push(other as usize);
                    }
                }
            }
        }
        Some(chosen)
    }
}

/// The edges that a depth-first search finds leading back to its own path.
fn back_edges(graph: &Graph) -> FxHashSet<(u32, u32)> {
    #[derive(Clone, Copy)]
    enum Visit {
        NotYet,
        OnPath,
        Done,
    }
    let mut back = FxHashSet::default();
    let mut visits = vec![Visit::NotYet; graph.states()];
    let mut path = vec![(0, graph.edges(0).iter())];
    visits[0] = Visit::OnPath;
    while let Some((state, edges)) = path.last_mut() {
        let Some(edge) = edges.next() else {
            visits[*state] = Visit::Done;
            path.pop();
            continue;
        };
        let target = edge.target as usize;
        match visits[target] {
            Visit::NotYet => {
                visits[target] = Visit::OnPath;
                path.push((target, graph.edges(target).iter()));
            }
            Visit::OnPath => {
                back.insert((*state as u32, edge.target));
            }
            Visit::Done => {}
        }
    }
    back
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::product;

    /// The clusters whose steps are chosen in the initial state.
    fn chosen(text: &str, only: Only) -> Option<Vec<u32>> {
        let product = product(text);
        let locals = vec![0; product.clusters.len()];
        let steps = Stubborn::new(&product, only).choose(&product, &locals, &product.steps(&locals, &mut 0), &mut 0)?;
        Some(steps.iter().map(|step| step.first.cluster).collect())
    }

    #[test]
    fn the_independent_cluster_with_the_fewest_steps_is_chosen() {
        assert_eq!(chosen("proc P = (a.nil + b.nil) | c.nil", Only::Deadlock), Some(vec![1]));
    }

    #[test]
    fn a_cluster_that_could_answer_later_joins_the_set() {
        // The first has fewer steps, but is no set by itself.
        assert_eq!(chosen("proc P = ((a.nil + s.nil) | (b.'s.nil + c.nil))\\{s}", Only::Deadlock), Some(vec![1, 1]));
    }

    #[test]
    fn for_traces_no_step_is_visible_or_closes_a_cycle() {
        assert_eq!(chosen("proc P = a.nil | t.b.nil", Only::Traces), Some(vec![1]));
        assert_eq!(chosen("proc L = t.L\nproc P = a.nil | L", Only::Traces), None);
    }
}
