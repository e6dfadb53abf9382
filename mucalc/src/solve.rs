//! Finds the states in which each part of a formula holds.
//!
//! A *position* is an operator in a state. The positions form a parity game between a verifier, who moves at `\/`
//! and diamonds, and a refuter. The strongly connected *blocks* of the formula are solved one by one, innermost
//! first. A block with one kind of fixpoint takes one attractor, which is linear in the graph (Cleaveland and
//! Steffen, 1993). One that alternates takes Zielonka's recursion (1998), exponential in the alternation depth.

use std::cell::OnceCell;

use ccs_syntax::{Components, deeper};
use fixedbitset::FixedBitSet;
use lts::{Budget, Edge, Graph, Limit};

use crate::{Formula, NodeId, Op, Sign};

/// A formula on a graph.
pub(crate) struct Game<'a> {
    pub(crate) formula: &'a Formula,
    pub(crate) graph: &'a Graph,
    pub(crate) blocks: Components,
    /// For each fixpoint, a number that is even for a greatest one and at least that of those within it.
    pub(crate) priorities: Vec<u32>,
    /// For each action set, whether it holds each label.
    members: Vec<Vec<bool>>,
    reversed: OnceCell<Graph>,
}

/// For each operator of a formula or of a block, a set of states.
pub(crate) type Region = Vec<FixedBitSet>;

impl<'a> Game<'a> {
    pub(crate) fn new(formula: &'a Formula, graph: &'a Graph) -> Self {
        let parts = |node: usize| formula.op(NodeId::new(node)).parts().map(NodeId::index);
        let blocks = formula.blocks();
        let mut priorities = vec![0u32; formula.nodes.len()];
        for node in (0..formula.nodes.len()).rev() {
            let inner = parts(node).filter(|&part| part > node && blocks.of[part] == blocks.of[node]);
            priorities[node] = inner.map(|part| priorities[part]).max().unwrap_or(0);
            if let Op::Fix(sign, _) = formula.op(NodeId::new(node)) {
                priorities[node] += u32::from(priorities[node].is_multiple_of(2) != (sign == Sign::Greatest));
            }
        }
        let labels = &graph.labels;
        let members = formula.sets().iter().map(|set| labels.all().map(|label| set.contains(labels, label)).collect());
        Game { formula, graph, blocks, priorities, members: members.collect(), reversed: OnceCell::new() }
    }

    /// The edges from a state whose labels are in a set.
    pub(crate) fn steps(&self, set: usize, state: usize) -> impl Iterator<Item = Edge> + '_ {
        let members = &self.members[set];
        self.graph.edges(state).iter().copied().filter(move |edge| members[edge.label.index()])
    }

    /// Where each operator holds. In a state that is not expanded, every modality has the value `unknown`.
    pub(crate) fn solve(&self, unknown: bool, budget: &Budget) -> Result<Region, Limit> {
        let states = self.graph.states();
        budget.reserve(self.formula.nodes.len() * states / 8)?;
        let mut truth: Region = vec![FixedBitSet::new(); self.formula.nodes.len()];
        let mut local = vec![0; self.formula.nodes.len()];
        for members in self.blocks.order.chunk_by(|&a, &b| self.blocks.of[a as usize] == self.blocks.of[b as usize]) {
            budget.poll()?;
            let nodes: Vec<NodeId> = members.iter().map(|&node| NodeId::new(node as usize)).collect();
            nodes.iter().enumerate().for_each(|(at, node)| local[node.index()] = at);
            let solved = match self.formula.op(nodes[0]) {
                op if nodes.len() == 1 && op.parts().all(|part| part != nodes[0]) => {
                    vec![self.evaluate(op, &truth, unknown)]
                }
                _ => Block::new(self, &nodes, &local, &truth, unknown, budget).solve()?,
            };
            nodes.iter().zip(solved).for_each(|(node, states)| truth[node.index()] = states);
        }
        Ok(truth)
    }

    /// Where an operator holds, given where its operands do.
    fn evaluate(&self, op: Op, truth: &Region, unknown: bool) -> FixedBitSet {
        let mut holds = FixedBitSet::with_capacity(self.graph.states());
        match op {
            Op::Constant(truth) => holds.set_range(.., truth),
            Op::Fix(_, body) => holds.union_with(&truth[body.index()]),
            Op::Junction(true, left, right) => holds = &truth[left.index()] & &truth[right.index()],
            Op::Junction(false, left, right) => holds = &truth[left.index()] | &truth[right.index()],
            Op::Modal(all, set, part) => {
                let next = &truth[part.index()];
                for state in 0..self.graph.expanded() {
                    holds.set(state, self.steps(set, state).any(|edge| next[edge.target as usize] != all) != all);
                }
                holds.set_range(self.graph.expanded().., unknown);
            }
        }
        holds
    }
}

/// The game on one block, whose operators are numbered from 0.
struct Block<'a> {
    game: &'a Game<'a>,
    nodes: &'a [NodeId],
    local: &'a [usize],
    /// The operators of the block that have each as an operand.
    users: Vec<Vec<usize>>,
    truth: &'a Region,
    unknown: bool,
    budget: &'a Budget<'a>,
}

impl<'a> Block<'a> {
    fn new(
        game: &'a Game,
        nodes: &'a [NodeId],
        local: &'a [usize],
        truth: &'a Region,
        unknown: bool,
        budget: &'a Budget,
    ) -> Self {
        let mut block = Block { game, nodes, local, users: vec![Vec::new(); nodes.len()], truth, unknown, budget };
        for (user, &node) in nodes.iter().enumerate() {
            for part in game.formula.op(node).parts() {
                if let Some(inside) = block.inside(part) {
                    block.users[inside].push(user);
                }
            }
        }
        block
    }

    fn inside(&self, node: NodeId) -> Option<usize> {
        let blocks = &self.game.blocks.of;
        (blocks[node.index()] == blocks[self.nodes[0].index()]).then(|| self.local[node.index()])
    }

    fn region(&self, filled: bool) -> Region {
        let mut states = FixedBitSet::with_capacity(self.game.graph.states());
        states.set_range(.., filled);
        vec![states; self.nodes.len()]
    }

    fn priority(&self, at: usize) -> Option<u32> {
        matches!(self.game.formula.op(self.nodes[at]), Op::Fix(..))
            .then(|| self.game.priorities[self.nodes[at].index()])
    }

    fn solve(&self) -> Result<Region, Limit> {
        let has = |parity: u32| {
            (0..self.nodes.len()).any(|at| self.priority(at).is_some_and(|priority| priority % 2 == parity))
        };
        let everything = self.region(true);
        let forced = |player: bool| self.attract(player, &everything, self.region(false), true);
        if has(0) != has(1)
            && let Some(solved) = self.sweep(has(0))?
        {
            return Ok(solved);
        }
        match (has(0), has(1)) {
            (false, _) => forced(true),
            (_, false) => Ok(without(everything.clone(), &forced(false)?)),
            _ => {
                let (verified, refuted) = (forced(true)?, forced(false)?);
                let open = without(without(everything.clone(), &verified), &refuted);
                Ok(with(self.zielonka(open)?, &verified))
            }
        }
    }

    /// Iterates a fixpoint in place from its constant start, last state first. That needs no reversed graph and mostly ends in
    /// a few passes; but a long chain would take one for each link, so it gives up after the work of a few.
    fn sweep(&self, start: bool) -> Result<Option<Region>, Limit> {
        const PASSES: usize = 8;
        let (graph, mut holds) = (self.game.graph, self.region(start));
        let mut order: Vec<(usize, NodeId)> = self.nodes.iter().copied().enumerate().collect();
        order.sort_by_key(|&(_, node)| std::cmp::Reverse(node));
        let operands = |&(at, node): &(usize, NodeId)| {
            let (op, mut parts) = (self.game.formula.op(node), [(None, 0); 2]);
            parts.iter_mut().zip(op.parts()).for_each(|(slot, part)| *slot = (self.inside(part), part.index()));
            (at, op, parts)
        };
        let order: Vec<_> = order.iter().map(operands).collect();
        // The states in which some operator can still change.
        let (mut open, mut work): (Vec<u32>, _) = ((0..graph.states() as u32).rev().collect(), 0);
        while work <= PASSES * graph.states() {
            self.budget.poll()?;
            let mut changed = false;
            work += open.len() + graph.states() / 64;
            open.retain(|&state| {
                let (state, mut undecided) = (state as usize, false);
                for &(at, op, parts) in order.iter() {
                    if holds[at][state] != start {
                        continue;
                    }
                    let states =
                        |part: usize| parts[part].0.map_or(&self.truth[parts[part].1], |inside| &holds[inside]);
                    let value = match op {
                        Op::Modal(..) if state >= graph.expanded() => self.unknown,
                        Op::Modal(all, set, _) => {
                            let next = states(0);
                            self.game.steps(set, state).any(|edge| next[edge.target as usize] != all) != all
                        }
                        Op::Junction(all, ..) if states(0)[state] == all => states(1)[state],
                        _ => states(0)[state],
                    };
                    holds[at].set(state, value);
                    (changed, undecided) = (changed || value != start, undecided || value == start);
                }
                undecided
            });
            if !changed {
                return Ok(Some(holds));
            }
        }
        Ok(None)
    }

    /// The positions that the verifier wins, in an arena that neither player can leave with profit.
    fn zielonka(&self, mut arena: Region) -> Result<Region, Limit> {
        let mut verified = self.region(false);
        loop {
            let present = (0..self.nodes.len()).filter(|&at| !arena[at].is_clear());
            // Every cycle passes a fixpoint, so an arena without one is empty.
            let Some(top) = present.filter_map(|at| self.priority(at)).max() else { return Ok(verified) };
            let player = top % 2 == 0;
            let mut tops = self.region(false);
            (0..self.nodes.len())
                .filter(|&at| self.priority(at) == Some(top))
                .for_each(|at| tops[at] = arena[at].clone());
            let rest = without(arena.clone(), &self.attract(player, &arena, tops, false)?);
            let rest_verified = deeper(|| self.zielonka(rest.clone()))?;
            let lost = if player { without(rest, &rest_verified) } else { rest_verified };
            if lost.iter().all(FixedBitSet::is_clear) {
                return Ok(if player { with(verified, &arena) } else { verified });
            }
            let lost = self.attract(!player, &arena, lost, false)?;
            arena = without(arena, &lost);
            if !player {
                verified = with(verified, &lost);
            }
        }
    }

    /// The positions of an arena from which a player can force the play into `won`. With `exits`, a move out of the
    /// block ends the play with the value found there; without, it is not a move.
    fn attract(&self, player: bool, arena: &Region, mut won: Region, exits: bool) -> Result<Region, Limit> {
        let (game, graph) = (self.game, self.game.graph);
        let mut pending: Vec<(u32, u32)> = Vec::new();
        // Where the opponent moves: how many of its moves are not yet known to lead into `won`.
        let mut escapes: Vec<Vec<u32>> = vec![Vec::new(); self.nodes.len()];
        for (at, &node) in self.nodes.iter().enumerate() {
            self.budget.reserve(graph.states() * 12)?;
            let op = game.formula.op(node);
            let chooses = !matches!(op, Op::Junction(all, ..) | Op::Modal(all, ..) if all == player);
            let exit = op
                .parts()
                .find(|&part| self.inside(part).is_none())
                .filter(|_| exits)
                .map(|part| &self.truth[part.index()]);
            if !chooses {
                escapes[at] = vec![0; graph.states()];
            }
            for state in arena[at].ones() {
                let exit_wins = exit.map(|truth| truth[state] == player);
                let wins = match op {
                    Op::Modal(..) if state >= graph.expanded() => self.unknown == player,
                    _ if chooses => exit_wins == Some(true),
                    _ => {
                        let open =
                            |part: NodeId, state: usize| self.inside(part).is_some_and(|inside| arena[inside][state]);
                        let moves = match op {
                            Op::Modal(_, set, part) => {
                                game.steps(set, state).filter(|edge| open(part, edge.target as usize)).count()
                            }
                            _ => op.parts().filter(|&part| open(part, state)).count(),
                        };
                        escapes[at][state] = moves as u32 + u32::from(exit_wins == Some(false));
                        escapes[at][state] == 0
                    }
                };
                if wins || won[at][state] {
                    won[at].insert(state);
                    pending.push((at as u32, state as u32));
                }
            }
        }
        if !pending.is_empty() && game.reversed.get().is_none() {
            self.budget.reserve((graph.transitions() + graph.states()) * 8)?;
        }
        let mut taken = 0u32;
        while let Some((at, state)) = pending.pop() {
            taken = taken.wrapping_add(1);
            if taken.is_multiple_of(1 << 16) {
                self.budget.poll()?;
            }
            for &user in &self.users[at as usize] {
                let mut reach = |source: usize| {
                    if !won[user][source] && arena[user][source] {
                        let left = escapes[user].get_mut(source).map_or(0, |count| {
                            *count -= 1;
                            *count
                        });
                        if left == 0 {
                            won[user].insert(source);
                            pending.push((user as u32, source as u32));
                        }
                    }
                };
                match game.formula.op(self.nodes[user]) {
                    Op::Modal(_, set, _) => {
                        let incoming = game.reversed.get_or_init(|| graph.reversed()).edges(state as usize);
                        incoming
                            .iter()
                            .filter(|edge| game.members[set][edge.label.index()])
                            .for_each(|edge| reach(edge.target as usize));
                    }
                    _ => reach(state as usize),
                }
            }
        }
        Ok(won)
    }
}

fn with(mut region: Region, more: &Region) -> Region {
    region.iter_mut().zip(more).for_each(|(states, more)| states.union_with(more));
    region
}

fn without(mut region: Region, removed: &Region) -> Region {
    region.iter_mut().zip(removed).for_each(|(states, removed)| states.difference_with(removed));
    region
}
