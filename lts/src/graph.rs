//! A labelled transition system held in memory.

use std::collections::VecDeque;

use ccs_syntax::{Action, Interner, index_type};

use crate::Budget;
use crate::marks::{Fairness, Mark, Probe, Report};

index_type! {
    /// An action in a [`Labels`].
    pub Label
}

impl Label {
    /// The internal action, in every table.
    pub const TAU: Label = Label::new(0);
}

/// The actions of a graph or a network, numbered. A label may also carry a mark of the engine's own.
#[derive(Clone, Debug)]
pub struct Labels {
    meanings: Interner<Meaning>,
}

/// What a label stands for.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Meaning {
    action: Action,
    mark: Option<Mark>,
}

impl Default for Labels {
    fn default() -> Self {
        Labels { meanings: Interner::from_iter([Meaning { action: Action::tau(), mark: None }]) }
    }
}

impl Labels {
    /// The label of an action.
    pub fn add(&mut self, action: Action) -> Label {
        self.add_marked(action, None)
    }

    /// The label of a probe. It shows no action.
    pub fn add_probe(&mut self, probe: Probe) -> Label {
        self.add_marked(Action::tau(), Some(Mark::Probe(probe)))
    }

    /// The label of an internal step that reports something.
    pub fn add_report(&mut self, report: Report) -> Label {
        self.add_marked(Action::tau(), Some(Mark::Report(report)))
    }

    /// The label of a step that has the action of another, and that some components take.
    pub fn add_moved(&mut self, label: Label, movers: impl Iterator<Item = usize>, fairness: Fairness) -> Label {
        self.add_marked(self[label].clone(), Some(Mark::Movers(movers.collect(), fairness)))
    }

    fn add_marked(&mut self, action: Action, mark: Option<Mark>) -> Label {
        Label::new(self.meanings.insert_full(Meaning { action, mark }).0)
    }

    /// The probe that a label is, if it is one.
    pub fn probe(&self, label: Label) -> Option<Probe> {
        if let Some(Mark::Probe(probe)) = self.meanings[label.index()].mark { Some(probe) } else { None }
    }

    /// What a step reports, if anything.
    pub fn report(&self, label: Label) -> Option<&Report> {
        if let Some(Mark::Report(report)) = &self.meanings[label.index()].mark { Some(report) } else { None }
    }

    /// The components that take a step, if its label says.
    pub fn movers(&self, label: Label) -> &[usize] {
        if let Some(Mark::Movers(movers, _)) = &self.meanings[label.index()].mark { movers } else { &[] }
    }

    /// What can be judged by the movers of the labels.
    pub fn fairness(&self) -> Fairness {
        let is_just = self.meanings.iter().any(|meaning| matches!(meaning.mark, Some(Mark::Movers(_, Fairness::Just))));
        if is_just { Fairness::Just } else { Fairness::Weak }
    }

    /// The same label, but silent on who moves.
    pub fn without_movers(&self, label: Label) -> Label {
        let Meaning { action, mark: Some(Mark::Movers(..)) } = &self.meanings[label.index()] else { return label };
        let unmarked = self.meanings.get_index_of(&Meaning { action: action.clone(), mark: None });
        Label::new(unmarked.expect("movers are added to a label that exists"))
    }

    /// How many labels there are.
    pub fn count(&self) -> usize {
        self.meanings.len()
    }

    /// Every label, in order.
    pub fn all(&self) -> impl Iterator<Item = Label> + use<> {
        (0..self.count()).map(Label::new)
    }

    /// The actions, in the order of their labels.
    pub fn iter(&self) -> impl Iterator<Item = &Action> {
        self.meanings.iter().map(|meaning| &meaning.action)
    }
}

impl std::ops::Index<Label> for Labels {
    type Output = Action;
    fn index(&self, label: Label) -> &Action {
        &self.meanings[label.index()].action
    }
}

/// A transition, seen from its source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    /// Its action.
    pub label: Label,
    /// The state that it leads to.
    pub target: u32,
}

/// A walk from state 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Path {
    /// The edges taken.
    pub edges: Vec<Edge>,
    /// For an endless walk, the position from which the edges repeat.
    pub loop_from: Option<usize>,
}

/// States `0..states()`, of which 0 is the initial one. While exploration goes on, only the first
/// [`expanded`](Graph::expanded) of them have their edges.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(crate) offsets: Vec<usize>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) states: usize,
    /// The actions behind the labels of the edges.
    pub labels: Labels,
}

impl Graph {
    /// A graph with no state yet, to be filled by [`push_state`](Graph::push_state).
    pub fn new(labels: Labels) -> Self {
        Graph { offsets: vec![0], edges: Vec::new(), states: 0, labels }
    }

    /// Adds the next state with its edges. Equal edges merge.
    pub fn push_state(&mut self, edges: &mut Vec<Edge>) {
        edges.sort_unstable();
        edges.dedup();
        self.edges.append(edges);
        self.offsets.push(self.edges.len());
        self.states = self.expanded();
    }

    /// How many states are known.
    pub fn states(&self) -> usize {
        self.states
    }

    /// How many states have their edges.
    pub fn expanded(&self) -> usize {
        self.offsets.len() - 1
    }

    /// How many edges there are.
    pub fn transitions(&self) -> usize {
        self.edges.len()
    }

    /// The edges from a state; none if it is not expanded.
    #[inline]
    pub fn edges(&self, state: usize) -> &[Edge] {
        match self.offsets.get(state..state + 2) {
            Some(&[start, end]) => &self.edges[start..end],
            _ => &[],
        }
    }

    /// The states that one internal step leads to.
    pub(crate) fn internal_targets(&self, state: usize) -> impl Iterator<Item = usize> + '_ {
        self.edges(state).iter().filter(|edge| edge.label == Label::TAU).map(|edge| edge.target as usize)
    }

    /// The same states with every edge turned round.
    pub fn reversed(&self, budget: &Budget) -> Graph {
        // Each thread reads all edges, which is quick, and writes those into its own states, which is slow.
        let share = self
            .states
            .div_ceil(budget.threads_for(self.states / budget.thresholds().drafted_states.max(1) / 32))
            .max(1);
        let incoming = |first: usize, count: usize| {
            let all = (0..self.expanded()).flat_map(|source| self.edges(source).iter().map(move |edge| (source, edge)));
            all.map(move |(source, edge)| (source, edge.label, (edge.target as usize).wrapping_sub(first)))
                .filter(move |own| own.2 < count)
        };
        let mut offsets = vec![0; self.states + 1];
        budget.each(
            (0..).step_by(share).zip(offsets[1..].chunks_mut(share)).collect(),
            |(first, counts): (usize, &mut [usize])| {
                let own = self.edges.iter().map(|edge| (edge.target as usize).wrapping_sub(first));
                own.for_each(|at| counts.get_mut(at).into_iter().for_each(|count| *count += 1));
            },
        );
        let mut edges = vec![Edge { label: Label::TAU, target: 0 }; self.edges.len()];
        let mut unwritten = &mut edges[..];
        let mut jobs = Vec::new();
        let mut total = 0;
        for (first, counts) in (0..).step_by(share).zip(offsets[1..].chunks_mut(share)) {
            let base = total;
            // Each becomes where its state's edges start, and is moved on to where they end.
            counts.iter_mut().for_each(|count| total += std::mem::replace(count, total));
            let (own, rest) = unwritten.split_at_mut(total - base);
            unwritten = rest;
            jobs.push((first, base, counts, own));
        }
        budget.each(jobs, |(first, base, next, own)| {
            incoming(first, next.len()).for_each(|(source, label, at)| {
                own[next[at] - base] = Edge { label, target: source as u32 };
                next[at] += 1;
            });
        });
        Graph { offsets, edges, states: self.states, labels: self.labels.clone() }
    }

    /// A graph of so many states, each with the edges that `fill` gives it. It is made on all threads.
    pub(crate) fn of_rows(
        labels: Labels,
        states: usize,
        budget: &Budget,
        fill: impl Fn(usize, &mut Vec<Edge>) + Sync,
    ) -> Graph {
        const PIECES: usize = 64;
        let size = 4 * budget.thresholds().drafted_states.max(1);
        let mut graph = Graph::new(labels);
        let mut pieces = vec![(Vec::new(), Vec::new()); PIECES.min(states.div_ceil(size))];
        for start in (0..states).step_by(PIECES * size) {
            let jobs: Vec<_> = (start..states).step_by(size).zip(&mut pieces).collect();
            let used = jobs.len();
            budget.each(jobs, |(first, (edges, ends))| {
                let mut row = Vec::new();
                for state in first..states.min(first + size) {
                    fill(state, &mut row);
                    row.sort_unstable();
                    row.dedup();
                    edges.append(&mut row);
                    ends.push(edges.len());
                }
            });
            for (edges, ends) in &mut pieces[..used] {
                graph.offsets.extend(ends.drain(..).map(|end| graph.edges.len() + end));
                graph.edges.append(edges);
            }
        }
        graph.states = states;
        graph
    }

    /// The graph in which every action that is not `visible` is internal.
    pub fn hidden(&self, visible: impl Fn(&Action) -> bool) -> Graph {
        self.renamed(|action| if visible(action) { action.clone() } else { Action::tau() })
    }

    /// The graph with other actions.
    pub fn renamed(&self, rename: impl Fn(&Action) -> Action) -> Graph {
        let mut graph = Graph::new(Labels::default());
        let mut row = Vec::new();
        let renamed: Vec<Label> = self.labels.iter().map(|action| graph.labels.add(rename(action))).collect();
        for state in 0..self.states {
            row.extend(self.edges(state).iter().map(|&edge| Edge { label: renamed[edge.label.index()], ..edge }));
            graph.push_state(&mut row);
        }
        graph
    }

    /// The part that `start` reaches, numbered breadth first, and the old number of each of its states.
    pub(crate) fn reachable_from(&self, start: usize) -> (Graph, Vec<u32>) {
        let mut graph = Graph::new(self.labels.clone());
        let mut row = Vec::new();
        let mut number = vec![u32::MAX; self.states];
        let mut order = vec![start as u32];
        number[start] = 0;
        while let Some(&state) = order.get(graph.states) {
            for &Edge { label, target } in self.edges(state as usize) {
                if number[target as usize] == u32::MAX {
                    number[target as usize] = order.len() as u32;
                    order.push(target);
                }
                row.push(Edge { label, target: number[target as usize] });
            }
            graph.push_state(&mut row);
        }
        (graph, order)
    }

    /// A shortest walk from `start`, over edges that are `allowed`, to a state that is a `goal`.
    pub fn search(
        &self,
        start: usize,
        allowed: impl Fn(Edge) -> bool,
        goal: impl Fn(usize) -> bool,
    ) -> Option<Vec<Edge>> {
        let mut reached_by = rustc_hash::FxHashMap::from_iter([(start, (start, Label::TAU))]);
        let mut queue = VecDeque::from([start]);
        while let Some(mut state) = queue.pop_front() {
            if goal(state) {
                let mut edges = Vec::new();
                while state != start {
                    let (source, label) = reached_by[&state];
                    edges.push(Edge { label, target: state as u32 });
                    state = source;
                }
                edges.reverse();
                return Some(edges);
            }
            for &edge in self.edges(state).iter().filter(|&&edge| allowed(edge)) {
                reached_by.entry(edge.target as usize).or_insert_with(|| {
                    queue.push_back(edge.target as usize);
                    (state, edge.label)
                });
            }
        }
        None
    }
}
