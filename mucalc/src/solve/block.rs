//! The game on one block of a formula, given the truth of the operators that it leads to.

use ccs_syntax::deeper;
use fixedbitset::FixedBitSet;
use lts::{Budget, Limit};

use super::attractor::Exits;
use super::{Game, Player, Region};
use crate::{NodeId, Op};

/// Its operators have *local* numbers, from 0, and those index its regions.
pub(super) struct Block<'a> {
    pub(super) game: &'a Game<'a>,
    pub(super) nodes: &'a [NodeId],
    /// For each operator of the formula, its number within its own block.
    local: &'a [usize],
    /// The operators of the block that have each as an operand.
    pub(super) users: Vec<Vec<usize>>,
    /// Where the operators of earlier blocks hold, by their numbers in the formula.
    pub(super) truth: &'a Region,
    /// Who wins a modality in a state that is not expanded.
    pub(super) favoured: Player,
    pub(super) budget: &'a Budget<'a>,
}

impl<'a> Block<'a> {
    pub(super) fn new(
        game: &'a Game,
        nodes: &'a [NodeId],
        local: &'a [usize],
        truth: &'a Region,
        favoured: Player,
        budget: &'a Budget,
    ) -> Self {
        let mut block = Block { game, nodes, local, users: vec![Vec::new(); nodes.len()], truth, favoured, budget };
        for user in 0..nodes.len() {
            for part in block.op(user).parts() {
                if let Some(inside) = block.inside(part) {
                    block.users[inside].push(user);
                }
            }
        }
        block
    }

    pub(super) fn op(&self, at: usize) -> Op {
        self.game.formula.op(self.nodes[at])
    }

    /// The local number of an operator, if it is in this block.
    pub(super) fn inside(&self, node: NodeId) -> Option<usize> {
        self.game.in_same_block(node, self.nodes[0]).then(|| self.local[node.index()])
    }

    pub(super) fn no_positions(&self) -> Region {
        vec![FixedBitSet::with_capacity(self.game.graph.states()); self.nodes.len()]
    }

    pub(super) fn all_positions(&self) -> Region {
        let mut states = FixedBitSet::with_capacity(self.game.graph.states());
        states.insert_range(..);
        vec![states; self.nodes.len()]
    }

    fn priority(&self, at: usize) -> Option<u32> {
        self.game.priority(self.nodes[at])
    }

    /// Who wins every endless play, if all the fixpoints are of one kind.
    fn winner_of_endless_plays(&self) -> Option<Player> {
        let mut winners = (0..self.nodes.len()).filter_map(|at| self.priority(at)).map(Player::of_priority);
        let first = winners.next().expect("every cycle passes a fixpoint");
        winners.all(|other| other == first).then_some(first)
    }

    /// The positions that the verifier wins.
    pub(super) fn solve(&self) -> Result<Region, Limit> {
        let Some(endless) = self.winner_of_endless_plays() else { return self.solve_alternating() };
        if let Some(solved) = self.sweep(endless)? {
            return Ok(solved);
        }
        // The other player wins only by bringing the play to an end.
        let ended = self.won_finitely(endless.opponent())?;
        Ok(match endless {
            Player::Refuter => ended,
            Player::Verifier => without(self.all_positions(), &ended),
        })
    }

    /// The positions from which a player can force the play to end in its favour.
    fn won_finitely(&self, player: Player) -> Result<Region, Limit> {
        self.attractor(player, &self.all_positions(), self.no_positions(), Exits::EndThePlay)
    }

    fn solve_alternating(&self) -> Result<Region, Limit> {
        let verified = self.won_finitely(Player::Verifier)?;
        let refuted = self.won_finitely(Player::Refuter)?;
        debug_assert!(verified.iter().zip(&refuted).all(|(one, other)| one.is_disjoint(other)));
        let open = without(without(self.all_positions(), &verified), &refuted);
        Ok(with(self.zielonka(open)?, &verified))
    }

    /// The positions that the verifier wins, in an arena that neither player can leave with profit.
    ///
    /// The owner of the highest priority wins all of the arena, unless the opponent wins something while keeping away
    /// from that priority. What the opponent so wins is taken out, and the rest is solved anew.
    fn zielonka(&self, mut arena: Region) -> Result<Region, Limit> {
        let mut verified = self.no_positions();
        // Every cycle passes a fixpoint, so an arena without one is empty.
        while let Some(top) = self.highest_priority(&arena) {
            let owner = Player::of_priority(top);
            let tops = self.with_priority(&arena, top);
            let rest = without(arena.clone(), &self.attractor(owner, &arena, tops, Exits::Ignored)?);
            let rest_verified = deeper(|| self.zielonka(rest.clone()))?;
            let lost = match owner {
                Player::Verifier => without(rest, &rest_verified),
                Player::Refuter => rest_verified,
            };
            if is_empty(&lost) {
                return Ok(if owner == Player::Verifier { with(verified, &arena) } else { verified });
            }
            let lost = self.attractor(owner.opponent(), &arena, lost, Exits::Ignored)?;
            arena = without(arena, &lost);
            if owner == Player::Refuter {
                verified = with(verified, &lost);
            }
        }
        debug_assert!(is_empty(&arena));
        Ok(verified)
    }

    fn highest_priority(&self, arena: &Region) -> Option<u32> {
        (0..self.nodes.len()).filter(|&at| !arena[at].is_clear()).filter_map(|at| self.priority(at)).max()
    }

    fn with_priority(&self, arena: &Region, priority: u32) -> Region {
        let mut positions = self.no_positions();
        for at in (0..self.nodes.len()).filter(|&at| self.priority(at) == Some(priority)) {
            positions[at].clone_from(&arena[at]);
        }
        positions
    }
}

fn is_empty(region: &Region) -> bool {
    region.iter().all(FixedBitSet::is_clear)
}

fn with(mut region: Region, more: &Region) -> Region {
    for (states, more) in region.iter_mut().zip(more) {
        states.union_with(more);
    }
    region
}

fn without(mut region: Region, removed: &Region) -> Region {
    for (states, removed) in region.iter_mut().zip(removed) {
        states.difference_with(removed);
    }
    region
}
