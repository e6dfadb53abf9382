//! Whether the moves of a component at two of its gates are independent.
//!
//! A gate *leaves* another *alone* in a state if after each of its moves the other has just the same actions, and each
//! such pair of moves leads to the same state in the other order. This is worked out with a token for each unknown
//! value. If nothing had to be guessed of those, it holds whatever they stand for.

use ccs_syntax::Spec;

use super::moves::{Act, Move, State, Stepper};
use super::precision::Precisions;
use super::sketch::Token;

/// Some moves of a component, and what stands for the value if they receive one.
#[derive(Clone, Copy)]
struct Side<'a> {
    includes: &'a dyn Fn(&Act) -> bool,
    received: Token,
}

impl Side<'_> {
    fn moves(self, stepper: &mut Stepper<'_>, state: &State) -> Option<Vec<Move>> {
        let mut moves = stepper.moves(state, self.received).ok()?;
        moves.retain(|step| (self.includes)(&step.act));
        Some(moves)
    }
}

/// Whether the moves that are `other` leave those that are `own` alone.
pub(super) fn leaves_alone(
    spec: &Spec,
    state: &State,
    [own, other]: [&dyn Fn(&Act) -> bool; 2],
    work: &mut u64,
) -> bool {
    let mut last = 2;
    let mut next_token = || {
        last += 1;
        last
    };
    let values = state.values.iter().map(|value| value.renamed(&mut next_token)).collect();
    let mut stepper = Stepper::new(spec, Precisions::default());
    let sides = [Side { includes: own, received: 1 }, Side { includes: other, received: 2 }];
    let verdict = diamonds_close(&mut stepper, &State { term: state.term, values }, sides);
    *work += stepper.work;
    verdict == Some(true)
}

fn diamonds_close(stepper: &mut Stepper<'_>, start: &State, [own, other]: [Side<'_>; 2]) -> Option<bool> {
    let firsts = own.moves(stepper, start)?;
    let others = other.moves(stepper, start)?;
    if firsts.iter().chain(&others).all(|step| step.target == *start) {
        return Some(true);
    }
    for earlier in &others {
        let laters = own.moves(stepper, &earlier.target)?;
        if stepper.evaluator.has_guessed
            || !firsts.iter().all(|first| laters.iter().any(|later| later.act == first.act))
        {
            return Some(false);
        }
        for later in &laters {
            let closing = Move { act: earlier.act.clone(), target: later.target.clone() };
            let mut is_closed = false;
            for first in firsts.iter().filter(|first| first.act == later.act) {
                is_closed |= other.moves(stepper, &first.target)?.contains(&closing);
            }
            if !is_closed {
                return Some(false);
            }
        }
    }
    Some(!stepper.evaluator.has_guessed)
}
