//! Searches the product of a graph and a tableau for a run that violates the formula.
//!
//! Such a run is a prefix after which nothing is left to show; or it stops, or loops unobserved, where the tableau accepts
//! the last letter for ever; or it has a loop with letters in which no `until` is always put off. The cost is linear in the
//! product. Where the labels have movers, a loop must be fair as well.

use std::collections::VecDeque;

use ccs_syntax::{Interner, strongly_connected};
use lts::{Budget, Edge, Graph, Label, Limit, Path, Probe};
use rustc_hash::FxHashMap;

use super::tableau::{Letter, Tableau};
use super::{Atom, Ltl};
use crate::fair::Marked;
use crate::{Checked, Evidence};

#[derive(Clone, Copy)]
struct Arc {
    label: Label,
    to: usize,
    /// If it reads a letter, the `until`s that it puts off.
    put_off: Option<u64>,
}

struct Product<'a> {
    marked: Marked<'a>,
    /// A state of the graph, and one of the tableau.
    nodes: Interner<(usize, usize)>,
    arcs: Vec<Vec<Arc>>,
    /// For each node, whether the tableau accepts there if nothing more is observed.
    quiet: Vec<bool>,
    budget: &'a Budget<'a>,
}

/// How the building of a product has ended.
enum Built {
    Whole,
    /// The graph has states that are not expanded.
    Open,
    /// The product would have more nodes than a table may.
    Cut(Limit),
    /// A run that ends at this node violates the formula.
    Violated(usize),
}

impl Ltl {
    /// The verdict on a graph, if its expanded states settle it.
    pub(crate) fn check(&self, graph: &Graph, budget: &Budget) -> Result<Option<Checked>, Limit> {
        if graph.expanded() == 0 {
            return Ok(None);
        }
        let nodes = Interner::from_iter([(0, 0)]);
        let mut product = Product { marked: Marked::new(graph), nodes, arcs: Vec::new(), quiet: Vec::new(), budget };
        let built = product.build(self)?;
        product.arcs.resize(product.nodes.len(), Vec::new());
        product.quiet.resize(product.nodes.len(), false);
        if let Built::Violated(node) = built {
            return Ok(Some(product.failure(product.way(0, |_| true, |at| at == node)?, None)));
        }
        let found = match product.lasso(&|_| true, false)? {
            None => product.lasso(&|node| product.quiet[node], true)?,
            found => found,
        };
        match (found, built) {
            (None, Built::Whole) => Ok(Some(Checked { holds: true, evidence: None })),
            (None, Built::Cut(limit)) => Err(limit),
            (found, _) => Ok(found),
        }
    }

    /// The conditions that hold in a state. `None` before they have a meaning.
    fn valuation(&self, marked: &Marked<'_>, state: usize) -> Option<Letter> {
        if self.conditions.is_empty() {
            return Some(0);
        }
        let holds =
            |atom: &Atom| matches!(atom, Atom::Condition(own) if marked.has_probe(state, Probe::Condition(*own)));
        marked.has_probe(state, Probe::Begun).then(|| self.letter(holds))
    }
}

impl Product<'_> {
    /// Adds nodes, breadth first.
    fn build(&mut self, ltl: &Ltl) -> Result<Built, Limit> {
        const ARCS_BETWEEN_POLLS: usize = 4096;
        let graph = self.marked.graph;
        let letters: Vec<Letter> = graph.labels.iter().map(|action| ltl.letter_of(action)).collect();
        let mut tableau = Tableau::new(ltl);
        let mut accepts = FxHashMap::default();
        let mut built = Built::Whole;
        let mut unpolled = 0;
        while let Some(&(state, obligations)) = self.nodes.get_index(self.arcs.len()) {
            let here = ltl.valuation(&self.marked, state);
            let quiet = here.is_some_and(|here| {
                *accepts.entry((obligations, here)).or_insert_with(|| tableau.accepts_only(obligations, here))
            });
            if tableau.is_met(obligations) || quiet && self.marked.steps(state).next().is_none() {
                built = Built::Violated(self.arcs.len());
                break;
            } else if self.nodes.len() > self.budget.max_states() {
                built = Built::Cut(Limit::States(self.budget.max_states()));
                break;
            }
            let mut arcs = Vec::new();
            for Edge { label, target } in self.marked.steps(state) {
                let target = target as usize;
                if target >= graph.expanded() {
                    built = Built::Open;
                    continue;
                }
                let action = letters[label.index()];
                match ltl.valuation(&self.marked, target) {
                    Some(there) if action != 0 || Some(there) != here => {
                        for &(next, put_off) in tableau.moves(obligations, action | there, self.budget)?.iter() {
                            arcs.push(Arc {
                                label,
                                to: self.nodes.insert_full((target, next)).0,
                                put_off: Some(put_off),
                            });
                        }
                    }
                    _ => arcs.push(Arc { label, to: self.nodes.insert_full((target, obligations)).0, put_off: None }),
                }
            }
            unpolled += 1 + arcs.len();
            self.arcs.push(arcs);
            self.quiet.push(quiet);
            if unpolled > ARCS_BETWEEN_POLLS {
                self.budget.poll()?;
                unpolled = 0;
            }
        }
        self.budget.holding(self.nodes.len().min(self.budget.max_states()))?;
        Ok(built)
    }

    /// A shortest way to a node that is known to be reachable.
    fn way(
        &self,
        from: usize,
        allowed: impl Fn(&Arc) -> bool,
        goal: impl Fn(usize) -> bool,
    ) -> Result<Vec<Arc>, Limit> {
        self.budget.poll()?;
        let (mut reached_by, mut queue) = (FxHashMap::from_iter([(from, None)]), VecDeque::from([from]));
        while let Some(node) = queue.pop_front() {
            if goal(node) {
                let back = std::iter::successors(reached_by[&node], |(before, _): &(usize, Arc)| reached_by[before]);
                return Ok(back.map(|(_, arc)| arc).collect::<Vec<_>>().into_iter().rev().collect());
            }
            for &arc in self.arcs[node].iter().filter(|arc| allowed(arc)) {
                reached_by.entry(arc.to).or_insert_with(|| (queue.push_back(arc.to), Some((node, arc))).1);
            }
        }
        unreachable!("the goal is reachable")
    }

    fn failure(&self, arcs: Vec<Arc>, loop_from: Option<usize>) -> Checked {
        let edges = arcs.iter().map(|arc| Edge { label: arc.label, target: self.nodes[arc.to].0 as u32 }).collect();
        Checked { holds: false, evidence: Some(Evidence { path: Path { edges, loop_from }, claim: None }) }
    }

    /// An accepted loop among some nodes: a `silent` one, or one with letters.
    fn lasso(&self, among: &dyn Fn(usize) -> bool, silent: bool) -> Result<Option<Checked>, Limit> {
        self.budget.reserve(self.arcs.len() * 64)?;
        let usable = |arc: &Arc| among(arc.to) && (!silent || arc.put_off.is_none());
        let roots = (0..self.arcs.len()).filter(|&node| among(node));
        let parts = strongly_connected(self.arcs.len(), roots, |node| {
            self.arcs[node].iter().filter(|arc| usable(arc)).map(|arc| arc.to)
        });
        let accepted = |part: &&[u32]| {
            let inner = || {
                part.iter()
                    .flat_map(|&node| &self.arcs[node as usize])
                    .filter(|arc| usable(arc) && parts.of[arc.to] == parts.of[part[0] as usize])
            };
            let met = if silent {
                inner().next().is_some()
            } else {
                inner().filter_map(|arc| arc.put_off).reduce(|always, here| always & here) == Some(0)
            };
            met && self
                .marked
                .is_fair(part.iter().map(|&node| self.nodes[node as usize].0), inner().map(|arc| arc.label))
        };
        let groups = parts.order.chunk_by(|&a, &b| parts.of[a as usize] == parts.of[b as usize]);
        let Some(start) = groups.filter(accepted).flatten().min().map(|&node| node as usize) else { return Ok(None) };
        let inside = |arc: &Arc| usable(arc) && parts.of[arc.to] == parts.of[start];
        let mut run = self.way(0, |_| true, |node| node == start)?;
        let (loop_from, mut here) = (run.len(), start);
        // What the loop has yet to do: read a letter, meet each `until`, and move or disable each component.
        let (mut pending, mut neglected) =
            (if silent { Some(0) } else { None }, self.marked.enabled(self.nodes[start].0));
        while run.len() == loop_from || pending != Some(0) || !neglected.is_empty() {
            let helps = |arc: &Arc| {
                let meets = arc.put_off.is_some_and(|put_off| pending.is_none_or(|pending| pending & !put_off != 0));
                let serves = || {
                    self.marked.movers(arc.label).iter().any(|mover| neglected.contains(mover))
                        || !neglected.is_subset(&self.marked.enabled(self.nodes[arc.to].0))
                };
                inside(arc) && (meets || pending == Some(0) && (neglected.is_empty() || serves()))
            };
            let mut more = self.way(here, inside, |node| self.arcs[node].iter().any(helps))?;
            more.extend(self.arcs[more.last().map_or(here, |arc| arc.to)].iter().find(|arc| helps(arc)));
            for arc in more {
                pending = arc.put_off.map(|put_off| pending.unwrap_or(u64::MAX) & put_off).or(pending);
                let enabled = self.marked.enabled(self.nodes[arc.to].0);
                neglected.retain(|component| {
                    enabled.contains(component) && !self.marked.movers(arc.label).contains(component)
                });
                here = arc.to;
                run.push(arc);
            }
        }
        run.extend(self.way(here, inside, |node| node == start)?);
        Ok(Some(self.failure(run, Some(loop_from))))
    }
}
