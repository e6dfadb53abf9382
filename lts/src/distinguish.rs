//! A formula that holds in one state and fails in another that is not bisimilar to it.
//!
//! The graph is refined round by round until the two part. Two states that part in a round differ in a step to
//! some block of the round before, so the formula is that step followed by formulae from earlier rounds
//! (Cleaveland, 1990; for branching bisimulation, Korver, 1991). Its depth is the least possible. A conjunct is added
//! only for a state that the others have not ruled out, which keeps it short.

use ccs_syntax::{Action, Interner, deeper};
use fixedbitset::FixedBitSet;

use crate::refine::Bisimulation;
use crate::{Budget, Graph, Label, Limit};

/// One operator of a [`Distinction`]. Operands are positions in its list.
#[derive(Clone, Debug)]
pub enum Test {
    /// All of these; true if there are none.
    All(Vec<usize>),
    /// The opposite.
    Not(usize),
    /// A step, in the sense of the relation, to a state that passes a test.
    Step(Action, usize),
    /// Internal steps through states that pass the first test, then a step to one that passes the second. If the
    /// action is internal, that step may be left out.
    Until(usize, Action, usize),
    /// Internal steps for ever, through states that pass a test.
    Diverges(usize),
}

/// A formula, as a list of operators of which the last is the whole.
pub type Distinction = Vec<Test>;

/// How many edges may be looked at, over all rounds and tests, before the search is given up.
const EFFORT: usize = 1 << 27;

/// In a signature, stands for an internal loop.
const DIVERGES: (Label, u32) = (Label::TAU, u32::MAX);

struct Search<'a> {
    graph: &'a Graph,
    incoming: Graph,
    branching: bool,
    /// The block of each state after each round.
    rounds: Vec<Vec<u32>>,
    tests: Distinction,
    /// The states that pass each test.
    passing: Vec<FixedBitSet>,
    effort: usize,
}

/// A formula for state 0 and against `other`. Under branching bisimulation, the only internal cycles are loops, which
/// diverge.
pub(crate) fn distinguish(
    graph: &Graph,
    other: u32,
    bisimulation: Bisimulation,
    budget: &Budget,
) -> Result<Option<Distinction>, Limit> {
    let rounds = vec![vec![0; graph.states()]];
    let mut search = Search {
        graph,
        incoming: graph.reversed(budget),
        branching: bisimulation == Bisimulation::Branching,
        rounds,
        tests: Vec::new(),
        passing: Vec::new(),
        effort: 0,
    };
    while let Some(last) = search.rounds.last().filter(|blocks| blocks[0] == blocks[other as usize]) {
        let mut classes = Interner::default();
        let mut next = Vec::new();
        for state in 0..graph.states() as u32 {
            let inert = search.inert(last, vec![state]);
            search.effort += 8 * inert.iter().map(|&state| 1 + graph.edges(state as usize).len()).sum::<usize>();
            if search.effort > EFFORT {
                return Ok(None);
            }
            next.push(classes.insert_full((last[state as usize], search.signature(last, &inert))).0 as u32);
        }
        search.rounds.push(next);
        budget.poll()?;
    }
    Ok(search.separate(0, other).map(|_| search.tests))
}

impl Search<'_> {
    /// The states that some reach by internal steps within their block; under strong bisimulation, only themselves.
    fn inert(&self, blocks: &[u32], from: Vec<u32>) -> Vec<u32> {
        if !self.branching {
            return from;
        }
        let mut reached: Interner<u32> = from.into_iter().collect();
        let mut next = 0;
        while let Some(&state) = reached.get_index(next) {
            let within = self
                .graph
                .edges(state as usize)
                .iter()
                .filter(|edge| blocks[edge.target as usize] == blocks[state as usize]);
            reached.extend(within.filter(|edge| edge.label == Label::TAU).map(|edge| edge.target));
            next += 1;
        }
        reached.into_iter().collect()
    }

    fn signature(&self, blocks: &[u32], inert: &[u32]) -> Vec<(Label, u32)> {
        let mut signature = Vec::new();
        for &state in inert {
            for edge in self.graph.edges(state as usize) {
                match blocks[edge.target as usize] {
                    block if !self.branching || edge.label != Label::TAU || block != blocks[state as usize] => {
                        signature.push((edge.label, block))
                    }
                    _ if edge.target == state => signature.push(DIVERGES),
                    _ => {}
                }
            }
        }
        signature.sort_unstable();
        signature.dedup();
        signature
    }

    fn targets(&self, sources: &[u32], label: Label) -> Vec<u32> {
        let edges = sources.iter().flat_map(|&state| self.graph.edges(state as usize));
        edges.filter(|edge| edge.label == label).map(|edge| edge.target).collect()
    }

    /// A test that `yes` passes and `no` fails. Under branching bisimulation, so do all states that stay with either
    /// up to the round in which they part.
    fn separate(&mut self, yes: u32, no: u32) -> Option<usize> {
        let round = self.rounds.partition_point(|blocks| blocks[yes as usize] == blocks[no as usize]) - 1;
        let blocks = self.rounds[round].clone();
        let parted = &self.rounds[round + 1];
        let like_no = (0..self.graph.states() as u32).filter(|&state| parted[state as usize] == parted[no as usize]);
        let own = self.inert(&blocks, vec![yes]);
        let theirs = self.inert(&blocks, if self.branching { like_no.collect() } else { vec![no] });
        let lacking = self.signature(&blocks, &theirs);
        let missing = self.signature(&blocks, &own).into_iter().filter(|pair| lacking.binary_search(pair).is_err());
        let Some((label, block)) = missing.min_by_key(|&(label, _)| self.targets(&theirs, label).len()) else {
            let opposite = self.separate(no, yes)?;
            return self.add(Test::Not(opposite));
        };
        let mut exits = self.targets(&theirs, Label::TAU);
        exits.retain(|&state| self.branching && blocks[state as usize] != blocks[no as usize]);
        let stay = self.exclude(yes, &exits)?;
        if (label, block) == DIVERGES {
            return self.add(Test::Diverges(stay));
        }
        let goal = self.targets(&own, label).into_iter().find(|&state| blocks[state as usize] == block)?;
        let mut answers = self.targets(&theirs, label);
        if self.branching && label == Label::TAU {
            answers.extend(&theirs);
        }
        let after = self.exclude(goal, &answers)?;
        let action = self.graph.labels[label].clone();
        self.add(if self.branching { Test::Until(stay, action, after) } else { Test::Step(action, after) })
    }

    /// A test that `yes` passes and all of `others` fail.
    fn exclude(&mut self, yes: u32, others: &[u32]) -> Option<usize> {
        let mut conjuncts: Vec<usize> = Vec::new();
        for &other in others {
            if conjuncts.iter().all(|&test| self.passing[test][other as usize]) {
                conjuncts.push(deeper(|| self.separate(yes, other))?);
            }
        }
        if let [only] = conjuncts[..] { Some(only) } else { self.add(Test::All(conjuncts)) }
    }

    /// Appends a test, unless the effort is used up.
    fn add(&mut self, test: Test) -> Option<usize> {
        self.effort += self.graph.states() + self.graph.transitions();
        self.passing.push(self.evaluate(&test));
        self.tests.push(test);
        (self.effort <= 2 * EFFORT).then_some(self.tests.len() - 1)
    }

    /// The states that pass a test.
    fn evaluate(&self, test: &Test) -> FixedBitSet {
        match *test {
            Test::All(ref parts) => self.states_where(|state| parts.iter().all(|&part| self.passing[part][state])),
            Test::Not(part) => self.states_where(|state| !self.passing[part][state]),
            Test::Step(ref action, then) => self.states_where(|state| self.has_step(state, action, then)),
            Test::Until(stay, ref action, then) if action.is_tau() => self.reaching(stay, self.passing[then].clone()),
            Test::Until(stay, ref action, then) => {
                let goals = self.states_where(|state| self.passing[stay][state] && self.has_step(state, action, then));
                self.reaching(stay, goals)
            }
            Test::Diverges(stay) => {
                let goals = self.states_where(|state| {
                    self.passing[stay][state] && self.graph.internal_targets(state).any(|target| target == state)
                });
                self.reaching(stay, goals)
            }
        }
    }

    fn states_where(&self, holds: impl Fn(usize) -> bool) -> FixedBitSet {
        let mut states = FixedBitSet::with_capacity(self.graph.states());
        states.extend((0..self.graph.states()).filter(|&state| holds(state)));
        states
    }

    fn has_step(&self, state: usize, action: &Action, then: usize) -> bool {
        let mut edges = self.graph.edges(state).iter();
        edges.any(|edge| self.passing[then][edge.target as usize] && self.graph.labels[edge.label] == *action)
    }

    /// Adds to some goals the states that reach one by internal steps, through states that pass the test `stay`.
    fn reaching(&self, stay: usize, mut goals: FixedBitSet) -> FixedBitSet {
        let mut pending: Vec<usize> = goals.ones().collect();
        while let Some(state) = pending.pop() {
            for source in self.incoming.internal_targets(state) {
                if self.passing[stay][source] && !goals.put(source) {
                    pending.push(source);
                }
            }
        }
        goals
    }
}
