//! The single play that shows the most of a verdict.
//!
//! A play that the loser cannot go on with is best, then a loop that the winner wins, and then a way to a fork.

use ccs_syntax::strongly_connected;
use lts::Path;

use super::Explainer;
use super::search::{Arrival, Move, Position, Tree};
use crate::Op;
use crate::solve::Player;

pub(super) struct Play {
    pub(super) path: Path,
    /// What remains to be explained. `None` if the path ends in a loop.
    pub(super) end: Option<Position>,
}

/// How a single play goes on from a position.
enum Turn {
    Moves(Vec<Move>),
    /// The loser cannot move.
    Over,
    /// The loser could go on in ways that one path does not cover.
    Fork,
}

/// How much there is to show about an operand, from least to most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Interest {
    /// It is a constant, or a modality without a step.
    Trivial,
    /// It has no fixpoint in it.
    Bounded,
    /// It has a fixpoint of its own.
    Recursive,
    /// It leads back to its user.
    Recurring,
}

impl Explainer<'_> {
    /// The best single play from a position.
    pub(super) fn play(&self, start: Position) -> Play {
        let mut over = None;
        let mut fork = None;
        let tree = Tree::search(start, |number, position| match self.turn(position) {
            Turn::Moves(moves) => Some(moves),
            Turn::Fork => {
                fork.get_or_insert(number);
                Some(Vec::new())
            }
            Turn::Over => {
                over = Some(number);
                None
            }
        });
        if over.is_none()
            && let Some(path) = self.lasso(&tree)
        {
            return Play { path, end: None };
        }
        // A run that says it all is worth some length. Between two claims, the nearer is better.
        let mut end = match (over, fork) {
            (Some(over), Some(fork)) if !self.is_constant(tree.position(over).node) => over.min(fork),
            _ => over.or(fork).unwrap_or(0),
        };
        // The claim is about the operator at which the winner last had a say.
        while let Some(Arrival { from, label: None }) = tree.arrival(end)
            && self.passes_winner_by(tree.position(from).node)
        {
            end = from;
        }
        Play { path: Path { edges: tree.edges_to(end), loop_from: None }, end: Some(tree.position(end)) }
    }

    fn turn(&self, position: Position) -> Turn {
        let moves = self.moves(position);
        if moves.is_empty() {
            return Turn::Over;
        }
        if !self.loser_chooses(position.node) {
            return Turn::Moves(moves);
        }
        let (Op::Junction(..), &[left, right]) = (self.op(position.node), &moves[..]) else { return Turn::Fork };
        // Of two operands that must both be shown, the play follows the one that has more to it.
        match (self.interest(position, left.to), self.interest(position, right.to)) {
            (Interest::Trivial, Interest::Trivial) => Turn::Over,
            (of_left, of_right) if of_left > of_right => Turn::Moves(vec![left]),
            (of_left, of_right) if of_left < of_right => Turn::Moves(vec![right]),
            _ => Turn::Fork,
        }
    }

    fn interest(&self, user: Position, operand: Position) -> Interest {
        if matches!(self.op(operand.node), Op::Constant(_) | Op::Modal(..)) && self.moves(operand).is_empty() {
            Interest::Trivial
        } else if self.game.in_same_block(user.node, operand.node) {
            Interest::Recurring
        } else if self.recursive[operand.node.index()] {
            Interest::Recursive
        } else {
            Interest::Bounded
        }
    }

    /// A path to the nearest cycle whose highest fixpoint is the winner's, and once round it.
    fn lasso(&self, tree: &Tree) -> Option<Path> {
        let mut tops: Vec<u32> =
            (0..tree.size()).filter_map(|number| self.game.priority(tree.position(number).node)).collect();
        tops.retain(|&top| Player::of_priority(top) == self.winner);
        tops.sort_unstable();
        tops.dedup();
        let (anchor, top) = tops.into_iter().filter_map(|top| Some((self.nearest_anchor(tree, top)?, top))).min()?;

        let start = tree.position(anchor);
        let mut closing = None;
        let round = Tree::search(start, |number, position| {
            let moves = self.moves_up_to(top, position);
            closing = moves.iter().find(|next| next.to == start).map(|&back| (number, back));
            if closing.is_some() { None } else { Some(moves) }
        });
        let (last, back) = closing?;

        let mut edges = tree.edges_to(anchor);
        let stem = edges.len();
        edges.extend(round.edges_to(last));
        edges.extend(back.edge());
        // A cycle through an unguarded variable takes no step of the system.
        Some(Path { loop_from: (edges.len() > stem).then_some(stem), edges })
    }

    /// The first position of priority `top` that is on a cycle with no higher priority.
    fn nearest_anchor(&self, tree: &Tree, top: u32) -> Option<usize> {
        let mut anchors =
            (0..tree.size()).filter(|&number| self.game.priority(tree.position(number).node) == Some(top));
        let component = strongly_connected(tree.size(), anchors.clone(), |from| self.successors(tree, top, from)).of;
        anchors.find(|&anchor| self.successors(tree, top, anchor).any(|next| component[next] == component[anchor]))
    }

    fn successors(&self, tree: &Tree, top: u32, number: usize) -> impl Iterator<Item = usize> {
        self.moves_up_to(top, tree.position(number)).into_iter().filter_map(|next| tree.number_of(next.to))
    }

    /// The moves of a single play that lead to no priority above `top`.
    fn moves_up_to(&self, top: u32, position: Position) -> Vec<Move> {
        let Turn::Moves(mut moves) = self.turn(position) else { return Vec::new() };
        moves.retain(|next| self.game.priority(next.to.node).is_none_or(|priority| priority <= top));
        moves
    }
}
