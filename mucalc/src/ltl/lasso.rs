//! Finds an endless violation in a product: a way to a loop, and once round it.
//!
//! A longer loop meets more `until`s and serves more components. So a strongly connected part of the product has an
//! accepted loop just if the loop through all its steps is one. That loop is too long to show, so a short one is built
//! greedily: go to the nearest step that does something still to be done, and in the end go back.

use std::collections::BTreeSet;

use ccs_syntax::{Components, strongly_connected};
use lts::{Fairness, Limit, Path};

use super::product::{Product, Step};
use super::tableau::Untils;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Loop {
    /// It reads letters, and puts no `until` off at all of them.
    WithLetters,
    /// It reads none, and its nodes are quiet.
    Silent,
}

/// For each state of the tableau, whether it is on a loop of the moves that were made in which no `until` is always put off.
fn recurring_obligations(product: &Product<'_>) -> Vec<bool> {
    let moves = || product.moves.iter().flat_map(|(&(from, _), moves)| moves.iter().map(move |step| (from, step)));
    let count = moves().map(|(from, step)| from.max(step.next) + 1).max().unwrap_or(0);
    let mut targets = vec![Vec::new(); count];
    for (from, step) in moves() {
        targets[from].push(step.next);
    }
    let parts = strongly_connected(count, 0..count, |from| targets[from].iter().copied());
    let mut always_put_off: Vec<Option<Untils>> = vec![None; parts.count];
    for (from, step) in moves().filter(|&(from, step)| parts.of[from] == parts.of[step.next]) {
        *always_put_off[parts.of[from] as usize].get_or_insert(Untils::MAX) &= step.put_off;
    }
    parts.of.iter().map(|&part| always_put_off[part as usize] == Some(0)).collect()
}

/// Where a loop of some kind may go.
struct Region<'a> {
    product: &'a Product<'a>,
    kind: Loop,
    recurring: Vec<bool>,
    /// For each node, how many steps lead to it from others that may be on a loop or after one. Empty until that is known.
    incoming: Vec<u32>,
}

impl Region<'_> {
    fn has_node(&self, node: usize) -> bool {
        match self.kind {
            _ if self.incoming.get(node) == Some(&0) => false,
            Loop::WithLetters => self.recurring.get(self.product.nodes[node].obligations as usize) == Some(&true),
            Loop::Silent => self.product.is_quiet(node),
        }
    }

    fn has_step(&self, step: &Step) -> bool {
        (self.kind == Loop::WithLetters || step.put_off.is_none()) && self.has_node(step.to)
    }

    /// Drops the nodes that no loop leads to. That is often all of them, and it waits for memory far less than a search in
    /// depth does.
    fn trim(&mut self) -> Result<(), Limit> {
        let product = self.product;
        let nodes = || (0..product.nodes.count()).filter(|&node| self.has_node(node));
        let targets = |node: usize| product.steps(node).filter(|step| self.has_step(step)).map(|step| step.to);
        let mut meter = product.budget.meter();
        let mut incoming = vec![0u32; product.nodes.count()];
        for node in nodes() {
            meter.count(1)?;
            targets(node).for_each(|target| incoming[target] += 1);
        }
        let mut free: Vec<u32> = nodes().filter(|&node| incoming[node] == 0).map(|node| node as u32).collect();
        while !free.is_empty() {
            free.sort_unstable();
            for node in std::mem::take(&mut free) {
                meter.count(1)?;
                for target in targets(node as usize) {
                    incoming[target] -= 1;
                    free.extend((incoming[target] == 0).then_some(target as u32));
                }
            }
        }
        self.incoming = incoming;
        Ok(())
    }
}

/// A run that ends in an accepted loop of some kind. The loop starts as near the initial node as any does.
pub(super) fn lasso(product: &Product<'_>, kind: Loop) -> Result<Option<Path>, Limit> {
    let nodes = product.nodes.count();
    let mut region = Region { product, kind, recurring: recurring_obligations(product), incoming: Vec::new() };
    region.trim()?;
    let mut roots = (0..nodes).filter(|&node| region.has_node(node)).peekable();
    if roots.peek().is_none() {
        return Ok(None);
    }
    product.budget.reserve(nodes * 16)?;
    let parts = strongly_connected(nodes, roots, |node| {
        product.steps(node).filter(|step| region.has_step(step)).map(|step| step.to)
    });
    let search = Search { product, region, parts };
    let Some(&start) = search.parts.groups().filter(|part| search.is_accepted(part)).flatten().min() else {
        return Ok(None);
    };
    let start = start as usize;
    let mut run = product.shortest_way(0, |_| true, |node| node == start)?;
    if product.marked.fairness == Fairness::Just {
        // Such a loop may be unfair, so it only stands in the way of a proof.
        return Ok(Some(product.path(&run, None)));
    }
    let loop_from = run.len();
    run.extend(search.round(start)?);
    Ok(Some(product.path(&run, Some(loop_from))))
}

struct Search<'a> {
    product: &'a Product<'a>,
    region: Region<'a>,
    /// The strongly connected parts, by the steps that such a loop may take.
    parts: Components,
}

impl Search<'_> {
    /// Whether a step can be on a loop through a node, given that it starts in the part of that node.
    fn stays_with(&self, node: usize, step: &Step) -> bool {
        self.region.has_step(step) && self.parts.of[step.to] == self.parts.of[node]
    }

    fn is_accepted(&self, part: &[u32]) -> bool {
        let product = self.product;
        let nodes = part.iter().map(|&node| node as usize);
        let steps =
            nodes.clone().flat_map(|node| product.steps(node)).filter(|step| self.stays_with(part[0] as usize, step));
        let accepts = match self.region.kind {
            Loop::Silent => steps.clone().next().is_some(),
            Loop::WithLetters => {
                steps.clone().filter_map(|step| step.put_off).reduce(|always, here| always & here) == Some(0)
            }
        };
        accepts && product.marked.is_fair(nodes.map(|node| product.state(node)), steps.map(|step| step.label))
    }

    /// An accepted loop from a node of an accepted part.
    fn round(&self, start: usize) -> Result<Vec<Step>, Limit> {
        let product = self.product;
        let inside = |step: &Step| self.stays_with(start, step);
        let mut duties = Duties::new(product, self.region.kind, start);
        let mut round = Vec::new();
        let mut here = start;
        while round.is_empty() || !duties.are_done() {
            let helpful_from = |node: usize| product.steps(node).find(|step| inside(step) && duties.gain_by(step));
            let mut way = product.shortest_way(here, inside, |node| helpful_from(node).is_some())?;
            let last = helpful_from(way.last().map_or(here, |step| step.to)).expect("the way ends at such a step");
            way.push(last);
            for step in &way {
                duties.take(step);
            }
            here = last.to;
            round.extend(way);
        }
        round.extend(product.shortest_way(here, inside, |node| node == start)?);
        debug_assert_eq!(round.last().map(|step| step.to), Some(start));
        Ok(round)
    }
}

/// What a loop has yet to do: read a letter and meet each `until`, and then move or disable each component.
struct Duties<'a> {
    product: &'a Product<'a>,
    /// The `until`s that every letter so far has put off. `None` while a first letter is still wanted.
    unmet: Option<Untils>,
    /// The components that could move in every state so far, and have not.
    neglected: BTreeSet<usize>,
}

impl<'a> Duties<'a> {
    fn new(product: &'a Product<'a>, kind: Loop, start: usize) -> Self {
        let unmet = match kind {
            Loop::WithLetters => None,
            Loop::Silent => Some(0),
        };
        Duties { product, unmet, neglected: product.marked.enabled(product.state(start)) }
    }

    fn are_done(&self) -> bool {
        self.unmet == Some(0) && self.neglected.is_empty()
    }

    /// Whether a step does some of what is next to be done. With nothing to do, any step will make the loop.
    fn gain_by(&self, step: &Step) -> bool {
        match self.unmet {
            None => step.put_off.is_some(),
            Some(0) => self.neglected.is_empty() || self.is_served_by(step),
            Some(unmet) => step.put_off.is_some_and(|put_off| unmet & !put_off != 0),
        }
    }

    /// Whether a step moves or disables a neglected component.
    fn is_served_by(&self, step: &Step) -> bool {
        let marked = &self.product.marked;
        marked.movers(step.label).iter().any(|mover| self.neglected.contains(mover))
            || !self.neglected.is_subset(&marked.enabled(self.product.state(step.to)))
    }

    fn take(&mut self, step: &Step) {
        if let Some(put_off) = step.put_off {
            self.unmet = Some(self.unmet.unwrap_or(Untils::MAX) & put_off);
        }
        let marked = &self.product.marked;
        let enabled = marked.enabled(self.product.state(step.to));
        self.neglected
            .retain(|component| enabled.contains(component) && !marked.movers(step.label).contains(component));
    }
}
