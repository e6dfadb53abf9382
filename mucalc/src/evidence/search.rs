//! A breadth-first search through the positions of a game, in which only steps of the system count as distance.

use std::collections::VecDeque;

use indexmap::IndexMap;
use lts::{Edge, Label};
use rustc_hash::FxBuildHasher;

use crate::NodeId;

/// An operator in a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Position {
    pub(super) node: NodeId,
    pub(super) state: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Move {
    pub(super) to: Position,
    /// The step of the system. `None` for a move to an operand in the same state.
    pub(super) label: Option<Label>,
}

impl Move {
    pub(super) fn edge(self) -> Option<Edge> {
        self.label.map(|label| Edge { label, target: self.to.state })
    }
}

/// How a position was first reached.
#[derive(Clone, Copy)]
pub(super) struct Arrival {
    /// The number of the position before it.
    pub(super) from: usize,
    pub(super) label: Option<Label>,
}

/// The positions that a search has visited, numbered in that order. The start is 0.
pub(super) struct Tree {
    visited: IndexMap<Position, Arrival, FxBuildHasher>,
}

impl Tree {
    /// `visit` gets each position with its number, and returns the moves to follow, or `None` to end the search.
    pub(super) fn search(start: Position, mut visit: impl FnMut(usize, Position) -> Option<Vec<Move>>) -> Tree {
        let mut visited = IndexMap::default();
        let mut queue = VecDeque::from([(start, Arrival { from: 0, label: None })]);
        while let Some((position, arrival)) = queue.pop_front() {
            if visited.contains_key(&position) {
                continue;
            }
            let (from, _) = visited.insert_full(position, arrival);
            let Some(mut moves) = visit(from, position) else { break };
            moves.retain(|next| !visited.contains_key(&next.to));
            for step in moves.iter().filter(|next| next.label.is_some()) {
                queue.push_back((step.to, Arrival { from, label: step.label }));
            }
            // These cost nothing, so they come before all that waits, in their own order.
            for free in moves.iter().rev().filter(|next| next.label.is_none()) {
                queue.push_front((free.to, Arrival { from, label: None }));
            }
        }
        Tree { visited }
    }

    pub(super) fn size(&self) -> usize {
        self.visited.len()
    }

    pub(super) fn position(&self, number: usize) -> Position {
        let (&position, _) = self.visited.get_index(number).expect("a visited position");
        position
    }

    pub(super) fn number_of(&self, position: Position) -> Option<usize> {
        self.visited.get_index_of(&position)
    }

    /// `None` for the start.
    pub(super) fn arrival(&self, number: usize) -> Option<Arrival> {
        (number != 0).then(|| self.visited[number])
    }

    /// The steps of the system on the way from the start to a position.
    pub(super) fn edges_to(&self, mut number: usize) -> Vec<Edge> {
        let mut edges = Vec::new();
        while let Some(Arrival { from, label }) = self.arrival(number) {
            debug_assert!(from < number);
            edges.extend(Move { to: self.position(number), label }.edge());
            number = from;
        }
        edges.reverse();
        edges
    }
}
