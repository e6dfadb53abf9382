//! The product of a graph and a tableau, in which a run that violates the formula is looked for.
//!
//! A *node* is a state of the graph with the obligations that the rest of a violation must meet. A step that the
//! formula observes reads a letter, and so moves the tableau; any other is *silent*, and leaves it where it is. A
//! violation has one of three forms:
//!
//! - It is finite: no obligation is left, or the system stops at a *quiet* node, where the tableau accepts the last
//!   letter for ever. These are found while the product is built.
//! - It ends in a loop with letters, in which no `until` is always put off.
//! - It ends in a loop of silent steps through quiet nodes.
//!
//! Where the labels have movers, a loop must be fair as well. The cost is linear in the product.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use ccs_syntax::Interner;
use lts::{Budget, Edge, Graph, Label, Limit, Path, Probe};
use rustc_hash::FxHashMap;

use super::lasso::{Loop, lasso};
use super::tableau::{Letter, Move, Tableau, Untils};
use super::{Atom, Ltl};
use crate::fair::Marked;
use crate::{Checked, Evidence};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    state: usize,
    /// A state of the tableau.
    obligations: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) label: Label,
    /// The number of the next node.
    pub(super) to: usize,
    /// The `until`s that it puts off. `None` for a silent step.
    pub(super) put_off: Option<Untils>,
}

pub(super) struct Product<'a> {
    pub(super) marked: Marked<'a>,
    /// In breadth-first order, from the initial one.
    nodes: Interner<Node>,
    /// The steps from each node.
    pub(super) steps: Vec<Vec<Step>>,
    /// Whether each node is quiet.
    pub(super) quiet: Vec<bool>,
    pub(super) budget: &'a Budget<'a>,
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
        let (product, built) = Product::build(self, graph, budget)?;
        // A violation in a part of the product is one in the whole.
        if let Some(path) = product.violation(&built)? {
            return Ok(Some(Checked { holds: false, evidence: Some(Evidence { path, claim: None }) }));
        }
        match built {
            Built::Whole => Ok(Some(Checked { holds: true, evidence: None })),
            Built::Cut(limit) => Err(limit),
            Built::Open | Built::Violated(_) => Ok(None),
        }
    }

    /// The conditions that hold in a state. `None` before they have a meaning.
    fn valuation(&self, marked: &Marked<'_>, state: usize) -> Option<Letter> {
        if self.conditions.is_empty() {
            return Some(0);
        }
        if !marked.has_probe(state, Probe::Begun) {
            return None;
        }
        Some(self.letter(|atom| match atom {
            Atom::Condition(number) => marked.has_probe(state, Probe::Condition(*number)),
            Atom::Actions(_) => false,
        }))
    }
}

/// The formula's side of a product under construction.
struct Observer<'a> {
    ltl: &'a Ltl,
    tableau: Tableau<'a>,
    /// The atoms that hold of each label.
    letters: Vec<Letter>,
    /// Whether a state of the tableau accepts a letter for ever, as far as that has been asked.
    accepts: FxHashMap<(usize, Letter), bool>,
    /// Whether some step was left out, since it leads to a state that is not expanded.
    met_frontier: bool,
}

impl<'a> Observer<'a> {
    fn new(ltl: &'a Ltl, graph: &Graph) -> Self {
        let letters = graph.labels.iter().map(|action| ltl.letter_of(action)).collect();
        Observer { ltl, tableau: Tableau::new(ltl), letters, accepts: FxHashMap::default(), met_frontier: false }
    }

    fn is_quiet(&mut self, obligations: usize, valuation: Option<Letter>) -> bool {
        let Some(letter) = valuation else { return false };
        *self.accepts.entry((obligations, letter)).or_insert_with(|| self.tableau.accepts_only(obligations, letter))
    }

    /// The letter that a step reads, given the valuations at its ends. `None` if it is silent.
    fn letter(&self, label: Label, before: Option<Letter>, after: Option<Letter>) -> Option<Letter> {
        let action = self.letters[label.index()];
        let conditions = after?;
        (action != 0 || before != after).then_some(action | conditions)
    }
}

impl<'a> Product<'a> {
    fn build(ltl: &Ltl, graph: &'a Graph, budget: &'a Budget) -> Result<(Self, Built), Limit> {
        let nodes = Interner::from_iter([Node { state: 0, obligations: 0 }]);
        let mut product = Product { marked: Marked::new(graph), nodes, steps: Vec::new(), quiet: Vec::new(), budget };
        let built = product.explore(&mut Observer::new(ltl, graph))?;
        budget.holding(product.nodes.len().min(budget.max_states()))?;
        // A node that was not come to has no steps, and so is on no loop.
        product.steps.resize(product.nodes.len(), Vec::new());
        product.quiet.resize(product.nodes.len(), false);
        Ok((product, built))
    }

    /// Adds nodes, breadth first.
    fn explore(&mut self, observer: &mut Observer<'_>) -> Result<Built, Limit> {
        const STEPS_BETWEEN_POLLS: usize = 4096;
        let mut unpolled = 0;
        while let Some(&node) = self.nodes.get_index(self.steps.len()) {
            let valuation = observer.ltl.valuation(&self.marked, node.state);
            let quiet = observer.is_quiet(node.obligations, valuation);
            if observer.tableau.is_met(node.obligations) || quiet && self.marked.steps(node.state).next().is_none() {
                return Ok(Built::Violated(self.steps.len()));
            }
            if self.nodes.len() > self.budget.max_states() {
                return Ok(Built::Cut(Limit::States(self.budget.max_states())));
            }
            let steps = self.expand(observer, node, valuation)?;
            unpolled += 1 + steps.len();
            self.steps.push(steps);
            self.quiet.push(quiet);
            if unpolled > STEPS_BETWEEN_POLLS {
                self.budget.poll()?;
                unpolled = 0;
            }
        }
        Ok(if observer.met_frontier { Built::Open } else { Built::Whole })
    }

    /// The steps from a node whose state has some valuation.
    fn expand(
        &mut self,
        observer: &mut Observer<'_>,
        node: Node,
        valuation: Option<Letter>,
    ) -> Result<Vec<Step>, Limit> {
        debug_assert!(node.state < self.marked.graph.expanded());
        let mut steps = Vec::new();
        for Edge { label, target } in self.marked.steps(node.state) {
            let state = target as usize;
            // Its probes are not known yet, so neither is the letter.
            if state >= self.marked.graph.expanded() {
                observer.met_frontier = true;
                continue;
            }
            let Some(letter) = observer.letter(label, valuation, observer.ltl.valuation(&self.marked, state)) else {
                let (to, _) = self.nodes.insert_full(Node { state, ..node });
                steps.push(Step { label, to, put_off: None });
                continue;
            };
            for &Move { next, put_off } in observer.tableau.moves(node.obligations, letter, self.budget)?.iter() {
                let (to, _) = self.nodes.insert_full(Node { state, obligations: next });
                steps.push(Step { label, to, put_off: Some(put_off) });
            }
        }
        Ok(steps)
    }

    fn violation(&self, built: &Built) -> Result<Option<Path>, Limit> {
        if let Built::Violated(end) = *built {
            let steps = self.shortest_way(0, |_| true, |node| node == end)?;
            return Ok(Some(self.path(&steps, None)));
        }
        match lasso(self, Loop::WithLetters)? {
            None => lasso(self, Loop::Silent),
            found => Ok(found),
        }
    }

    /// The state of the graph at a node.
    pub(super) fn state(&self, node: usize) -> usize {
        self.nodes[node].state
    }

    /// A shortest way, by allowed steps, to a goal that is known to be reachable so.
    pub(super) fn shortest_way(
        &self,
        from: usize,
        allowed: impl Fn(&Step) -> bool,
        is_goal: impl Fn(usize) -> bool,
    ) -> Result<Vec<Step>, Limit> {
        self.budget.poll()?;
        // For each node found, the node before it and the step between.
        let mut reached_by: FxHashMap<usize, Option<(usize, Step)>> = FxHashMap::from_iter([(from, None)]);
        let mut queue = VecDeque::from([from]);
        let mut node = loop {
            let node = queue.pop_front().expect("the goal is reachable");
            if is_goal(node) {
                break node;
            }
            for &step in self.steps[node].iter().filter(|step| allowed(step)) {
                if let Entry::Vacant(unseen) = reached_by.entry(step.to) {
                    unseen.insert(Some((node, step)));
                    queue.push_back(step.to);
                }
            }
        };
        let mut way = Vec::new();
        while let Some((before, step)) = reached_by[&node] {
            way.push(step);
            node = before;
        }
        way.reverse();
        Ok(way)
    }

    /// The path in the graph that some steps take.
    pub(super) fn path(&self, steps: &[Step], loop_from: Option<usize>) -> Path {
        let edges = steps.iter().map(|step| Edge { label: step.label, target: self.state(step.to) as u32 }).collect();
        Path { edges, loop_from }
    }
}

#[cfg(test)]
mod tests {
    use lts::{Budget, Edge, Graph, Label, Probe};

    use crate::testing::{graph, labels, ltl, word};

    fn violation(formula: &str, graph: &Graph) -> Option<String> {
        let checked = ltl(formula).check(graph, &Budget::unlimited()).unwrap().unwrap();
        checked.evidence.map(|evidence| word(graph, &evidence.path))
    }

    #[test]
    fn a_finite_violation_ends_where_nothing_is_left_to_show_or_the_system_stops() {
        assert_eq!(violation("G !b", &graph("0a1 1b2 2c2")).unwrap(), "ab");
        assert_eq!(violation("G (a => F b)", &graph("0a1 1b0 1c2")).unwrap(), "ac");
        assert_eq!(violation("G (a => F b)", &graph("0a1 1b0")), None);
    }

    #[test]
    fn an_unobserved_loop_keeps_the_answer_away() {
        assert_eq!(violation("G (a => F b)", &graph("0a1 1b0 1t1")).unwrap(), "a(t)");
    }

    #[test]
    fn a_loop_meets_every_until() {
        let run = violation("FG !a || FG !b", &graph("0a0 0b0")).unwrap();
        let (_, round) = run.split_once('(').unwrap();
        assert!(round.contains('a') && round.contains('b'), "{run}");
        assert_eq!(violation("FG !a || FG !b", &graph("0a0 0b1 1b1")), None);
    }

    #[test]
    fn a_loop_is_fair() {
        assert_eq!(violation("F b", &graph("0a00 0b11")), None);
        assert_eq!(violation("F b", &graph("0a00 0b11 0c01")).unwrap(), "(ac)");
    }

    #[test]
    fn conditions_count_from_where_they_begin() {
        let mut graph = Graph::new(labels());
        let begun = graph.labels.add_probe(Probe::Begun);
        let holds = graph.labels.add_probe(Probe::Condition(0));
        graph.push_state(&mut vec![Edge { label: Label::TAU, target: 1 }]);
        graph.push_state(&mut vec![Edge { label: begun, target: 1 }, Edge { label: holds, target: 1 }]);
        assert_eq!(violation("G {p}", &graph), None);
        assert_eq!(violation("F !{p}", &graph).unwrap(), "t");
    }
}
