//! Iterates a block with one kind of fixpoint in place, from its constant start, last state first.
//!
//! That needs no reversed graph and mostly ends in a few passes. But a long chain would take a pass for each link, so
//! the sweep gives up after the work of a few. The iteration is monotone: a position that has left its start value
//! never changes again.

use std::cmp::Reverse;

use fixedbitset::FixedBitSet;
use lts::Limit;

use super::block::Block;
use super::{Player, Region};
use crate::{NodeId, Op};

/// The work that a sweep may do, in passes over all states.
const PASSES: usize = 8;

/// Where the truth of an operand is kept.
#[derive(Clone, Copy)]
enum Operand<'a> {
    /// In the region under iteration, at this local number.
    Inside(usize),
    Solved(&'a FixedBitSet),
}

impl<'a> Operand<'a> {
    #[inline]
    fn states(self, holds: &'a Region) -> &'a FixedBitSet {
        match self {
            Operand::Inside(at) => &holds[at],
            Operand::Solved(states) => states,
        }
    }
}

/// An operator of the block, with its operands looked up.
struct Equation<'a> {
    at: usize,
    op: Op,
    first: Operand<'a>,
    /// The same as the first, if there is only one.
    last: Operand<'a>,
}

impl Block<'_> {
    /// The positions that the verifier wins, unless that takes too long. `endless` wins every endless play.
    pub(super) fn sweep(&self, endless: Player) -> Result<Option<Region>, Limit> {
        let states = self.game.graph.states();
        let start = endless.truth();
        let mut holds = if start { self.all_positions() } else { self.no_positions() };
        let equations = self.equations();
        // The states in which some operator can still change.
        let mut open: Vec<u32> = (0..states as u32).rev().collect();
        let mut work = 0;
        while work <= PASSES * states {
            self.budget.poll()?;
            work += open.len() + states / 64;
            let mut changed = false;
            open.retain(|&state| {
                let state = state as usize;
                let mut undecided = false;
                for equation in &equations {
                    if holds[equation.at][state] != start {
                        continue;
                    }
                    if self.value(equation, &holds, state) == start {
                        undecided = true;
                    } else {
                        holds[equation.at].set(state, !start);
                        changed = true;
                    }
                }
                undecided
            });
            if !changed {
                return Ok(Some(holds));
            }
        }
        Ok(None)
    }

    /// Operands before their users, so that a change passes through the whole body in one visit to a state.
    fn equations(&self) -> Vec<Equation<'_>> {
        let mut equations = Vec::new();
        for at in 0..self.nodes.len() {
            let op = self.op(at);
            let mut operands = op.parts().map(|part| self.operand(part));
            let first = operands.next().expect("a constant is on no cycle");
            equations.push(Equation { at, op, first, last: operands.next().unwrap_or(first) });
        }
        equations.sort_by_key(|equation| Reverse(self.nodes[equation.at]));
        equations
    }

    fn operand(&self, part: NodeId) -> Operand<'_> {
        self.inside(part).map_or(Operand::Solved(&self.truth[part.index()]), Operand::Inside)
    }

    #[inline]
    fn value(&self, equation: &Equation<'_>, holds: &Region, state: usize) -> bool {
        let first = equation.first.states(holds);
        match equation.op {
            Op::Modal(..) if state >= self.game.graph.expanded() => self.favoured.truth(),
            Op::Modal(quantifier, set, _) => self.game.modality_holds(quantifier, set, first, state),
            Op::Junction(quantifier, ..) if first[state] == quantifier.unit() => equation.last.states(holds)[state],
            _ => first[state],
        }
    }
}
