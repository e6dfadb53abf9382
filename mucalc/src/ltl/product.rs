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
//! Where the labels have movers, a loop must be fair as well. The cost is linear in the product. Only its nodes are
//! stored: its steps are worked out from the graph whenever they are needed.

use std::collections::VecDeque;
use std::rc::Rc;

use lts::{Budget, Edge, Graph, Label, Limit, Path, Probe};
use rustc_hash::FxHashMap;

use super::lasso::{Loop, lasso};
use super::nodes::{Node, Nodes};
use super::tableau::{Letter, Move, Tableau, Untils};
use super::{Atom, Ltl};
use crate::fair::Marked;
use crate::{Checked, Evidence};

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
    /// The atoms that hold of each label.
    letters: Vec<Letter>,
    /// The conditions that hold in each state, once they have a meaning. Empty if there are none.
    valuations: Vec<Option<Letter>>,
    /// The moves of the tableau that some step makes, by its state and the letter.
    pub(super) moves: FxHashMap<(usize, Letter), Rc<[Move]>>,
    /// In breadth-first order, from the initial one.
    pub(super) nodes: Nodes,
    /// Whether each node is quiet, as far as their steps have been followed.
    quiet: Vec<bool>,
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

/// The steps from a node. A depth-first search holds one of these for each node on its path, so it is kept small.
#[derive(Clone)]
pub(super) struct Steps<'a> {
    product: &'a Product<'a>,
    node: Node,
    /// The position of the next edge, and that of the next move of the tableau along it.
    edge: u32,
    choice: u32,
}

impl Iterator for Steps<'_> {
    type Item = Step;

    fn next(&mut self) -> Option<Step> {
        let Steps { product, node, .. } = *self;
        loop {
            let edge @ Edge { label, target } =
                *product.marked.graph.edges(node.state as usize).get(self.edge as usize)?;
            let next = match product.reading(node.state, edge) {
                Reading::Nothing => None,
                Reading::Silent => (self.choice == 0).then_some((node.obligations, None)),
                Reading::Letter(letter) => product.moves[&(node.obligations as usize, letter)]
                    .get(self.choice as usize)
                    .map(|step| (step.next as u32, Some(step.put_off))),
            };
            if let Some((obligations, put_off)) = next {
                self.choice += 1;
                return Some(Step { label, to: product.nodes.number(Node { state: target, obligations }), put_off });
            }
            self.edge += 1;
            self.choice = 0;
        }
    }
}

/// What an edge of the graph is to the tableau.
enum Reading {
    /// A probe; or it leads to a state that is not expanded, whose probes are not known.
    Nothing,
    Silent,
    Letter(Letter),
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
        if !marked.has_probe(state, Probe::Begun) {
            return None;
        }
        Some(self.letter(|atom| match atom {
            Atom::Condition(number) => marked.has_probe(state, Probe::Condition(*number)),
            Atom::Actions(_) => false,
        }))
    }
}

impl<'a> Product<'a> {
    fn build(ltl: &Ltl, graph: &'a Graph, budget: &'a Budget) -> Result<(Self, Built), Limit> {
        let marked = Marked::new(graph);
        let valued = if ltl.conditions.is_empty() { 0 } else { graph.expanded() };
        let mut product = Product {
            letters: graph.labels.iter().map(|action| ltl.letter_of(action)).collect(),
            valuations: (0..valued).map(|state| ltl.valuation(&marked, state)).collect(),
            marked,
            moves: FxHashMap::default(),
            nodes: Nodes::default(),
            quiet: Vec::new(),
            budget,
        };
        let built = product.explore(&mut Tableau::new(ltl))?;
        budget.holding(product.nodes.count().min(budget.max_states()))?;
        Ok((product, built))
    }

    #[inline]
    fn valuation(&self, state: u32) -> Option<Letter> {
        self.valuations.get(state as usize).copied().unwrap_or(Some(0))
    }

    #[inline]
    fn reading(&self, source: u32, edge: Edge) -> Reading {
        if self.marked.is_probe(edge.label) || edge.target as usize >= self.marked.graph.expanded() {
            return Reading::Nothing;
        }
        let action = self.letters[edge.label.index()];
        match self.valuation(edge.target) {
            after @ Some(conditions) if action != 0 || after != self.valuation(source) => {
                Reading::Letter(action | conditions)
            }
            _ => Reading::Silent,
        }
    }

    /// Adds nodes, breadth first.
    fn explore(&mut self, tableau: &mut Tableau<'_>) -> Result<Built, Limit> {
        const NODES_BETWEEN_POLLS: usize = 1024;
        // Whether a state of the tableau accepts a letter for ever, as far as that has been asked.
        let mut accepts = FxHashMap::default();
        let mut built = Built::Whole;
        self.nodes.add(Node { state: 0, obligations: 0 });
        while let Some(node) = self.nodes.get(self.quiet.len()) {
            let obligations = node.obligations as usize;
            let quiet = self.valuation(node.state).is_some_and(|letter| {
                *accepts.entry((obligations, letter)).or_insert_with(|| tableau.accepts_only(obligations, letter))
            });
            if tableau.is_met(obligations) || quiet && self.marked.steps(node.state as usize).next().is_none() {
                return Ok(Built::Violated(self.quiet.len()));
            } else if self.nodes.count() > self.budget.max_states() {
                return Ok(Built::Cut(Limit::States(self.budget.max_states())));
            }
            for &edge in self.marked.graph.edges(node.state as usize) {
                match self.reading(node.state, edge) {
                    Reading::Nothing if self.marked.is_probe(edge.label) => {}
                    Reading::Nothing => built = Built::Open,
                    Reading::Silent => self.nodes.add(Node { state: edge.target, ..node }),
                    Reading::Letter(letter) => {
                        let moves = tableau.moves(obligations, letter, self.budget)?;
                        for step in self.moves.entry((obligations, letter)).or_insert(moves).iter() {
                            self.nodes.add(Node { state: edge.target, obligations: step.next as u32 });
                        }
                    }
                }
            }
            self.quiet.push(quiet);
            if self.quiet.len().is_multiple_of(NODES_BETWEEN_POLLS) {
                self.budget.poll()?;
            }
        }
        Ok(built)
    }

    /// The steps from a node. One that was not come to has none, and so is on no loop.
    pub(super) fn steps(&self, number: usize) -> Steps<'_> {
        let edge = if number < self.quiet.len() { 0 } else { u32::MAX };
        Steps { product: self, node: self.nodes[number], edge, choice: 0 }
    }

    pub(super) fn is_quiet(&self, node: usize) -> bool {
        self.quiet.get(node) == Some(&true)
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
        self.nodes[node].state as usize
    }

    /// A shortest way, by allowed steps, to a goal that is known to be reachable so.
    pub(super) fn shortest_way(
        &self,
        from: usize,
        allowed: impl Fn(&Step) -> bool,
        is_goal: impl Fn(usize) -> bool,
    ) -> Result<Vec<Step>, Limit> {
        self.budget.poll()?;
        // For each node found, one more than the node before it.
        let mut reached_from = vec![0; self.nodes.count()];
        reached_from[from] = from as u32 + 1;
        let mut queue = VecDeque::from([from as u32]);
        let mut node = loop {
            let node = queue.pop_front().expect("the goal is reachable");
            if is_goal(node as usize) {
                break node as usize;
            }
            for step in self.steps(node as usize).filter(&allowed) {
                if reached_from[step.to] == 0 {
                    reached_from[step.to] = node + 1;
                    queue.push_back(step.to as u32);
                }
            }
        };
        let mut way = Vec::new();
        while node != from {
            let before = reached_from[node] as usize - 1;
            way.extend(self.steps(before).find(|step| step.to == node && allowed(step)));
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
