//! The attractor of a region: the positions from which one player can force the play into it.
//!
//! The search goes backwards. A position where the player chooses is won as soon as one move leads to a won position.
//! One where the opponent chooses counts its *escapes*, the moves that are not yet known to do so, and is won when
//! none is left. Each move is looked at twice, so the cost is linear in the arena.

use fixedbitset::FixedBitSet;
use lts::Limit;

use super::block::Block;
use super::{Player, Region};
use crate::Op;

/// What becomes of a move out of the block.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exits {
    /// It ends the play, with the value found there.
    EndThePlay,
    /// It is not a move.
    Ignored,
}

struct Attractor<'a> {
    block: &'a Block<'a>,
    player: Player,
    arena: &'a Region,
    won: Region,
    /// The escapes of each position. Empty for an operator at which the opponent does not choose.
    escapes: Vec<Vec<u32>>,
    /// Won positions whose predecessors are still to be looked at, each as a local operator and a state.
    pending: Vec<(u32, u32)>,
}

impl Block<'_> {
    /// The positions of an arena from which a player can force the play into `target`, or to an end that it wins.
    pub(super) fn attractor(
        &self,
        player: Player,
        arena: &Region,
        target: Region,
        exits: Exits,
    ) -> Result<Region, Limit> {
        debug_assert!(target.iter().zip(arena).all(|(target, arena)| target.is_subset(arena)));
        let escapes = vec![Vec::new(); self.nodes.len()];
        let mut attractor = Attractor { block: self, player, arena, won: target, escapes, pending: Vec::new() };
        for at in 0..self.nodes.len() {
            self.budget.reserve(self.game.graph.states() * 12)?;
            attractor.seed(at, exits);
        }
        attractor.propagate()?;
        Ok(attractor.won)
    }

    /// Where the operand that is outside the block holds. An operator on a cycle has at most one such.
    fn exit(&self, op: Op) -> Option<&FixedBitSet> {
        op.parts().find(|&part| self.inside(part).is_none()).map(|part| &self.truth[part.index()])
    }
}

impl Attractor<'_> {
    /// Counts the escapes of one operator, and queues its positions that are won from the start.
    fn seed(&mut self, at: usize, exits: Exits) {
        let block = self.block;
        let graph = block.game.graph;
        let op = block.op(at);
        let exit = if exits == Exits::EndThePlay { block.exit(op) } else { None };
        let opponent_chooses = Player::choosing_at(op) == Some(self.player.opponent());
        if opponent_chooses {
            self.escapes[at] = vec![0; graph.states()];
        }
        for state in self.arena[at].ones() {
            let exit_wins = exit.map(|truth| truth[state] == self.player.truth());
            let wins = if matches!(op, Op::Modal(..)) && state >= graph.expanded() {
                block.favoured == self.player
            } else if opponent_chooses {
                self.escapes[at][state] = self.moves_in_arena(op, state) + u32::from(exit_wins == Some(false));
                self.escapes[at][state] == 0
            } else {
                exit_wins == Some(true)
            };
            if wins || self.won[at][state] {
                self.win(at, state);
            }
        }
    }

    #[inline]
    fn moves_in_arena(&self, op: Op, state: usize) -> u32 {
        let moves = match op {
            Op::Modal(_, set, part) => {
                let next = &self.arena[self.block.inside(part).expect("the only operand is on the cycle")];
                self.block.game.steps(set, state).filter(|edge| next[edge.target as usize]).count()
            }
            _ => op.parts().filter_map(|part| self.block.inside(part)).filter(|&at| self.arena[at][state]).count(),
        };
        moves as u32
    }

    /// Follows the moves into won positions backwards, until no more are won.
    fn propagate(&mut self) -> Result<(), Limit> {
        let block = self.block;
        let game = block.game;
        if !self.pending.is_empty() && game.reversed.get().is_none() {
            block.budget.reserve((game.graph.transitions() + game.graph.states()) * 8)?;
        }
        let mut taken = 0u32;
        while let Some((at, state)) = self.pending.pop() {
            taken = taken.wrapping_add(1);
            if taken.is_multiple_of(1 << 16) {
                block.budget.poll()?;
            }
            for &user in &block.users[at as usize] {
                let Op::Modal(_, set, _) = block.op(user) else {
                    self.found_winning_move(user, state as usize);
                    continue;
                };
                let members = &game.members[set];
                for edge in game.reversed.get_or_init(|| game.graph.reversed(block.budget)).edges(state as usize) {
                    if members[edge.label.index()] {
                        self.found_winning_move(user, edge.target as usize);
                    }
                }
            }
        }
        Ok(())
    }

    /// Takes note that one more move from a position leads to a won one.
    #[inline]
    fn found_winning_move(&mut self, at: usize, state: usize) {
        if self.won[at][state] || !self.arena[at][state] {
            return;
        }
        if let Some(escapes) = self.escapes[at].get_mut(state) {
            debug_assert!(*escapes > 0, "each move is counted, and is followed back once");
            *escapes -= 1;
            if *escapes > 0 {
                return;
            }
        }
        self.win(at, state);
    }

    #[inline]
    fn win(&mut self, at: usize, state: usize) {
        self.won[at].insert(state);
        self.pending.push((at as u32, state as u32));
    }
}
