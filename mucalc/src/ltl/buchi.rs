//! The tableau as a whole Büchi automaton, for tools that see every step.

use ccs_syntax::{Action, Interner};
use lts::{Budget, Limit};

use super::Ltl;
use super::tableau::{Move, Tableau};

/// A state of an automaton that accepts the violations of a formula.
#[derive(Clone, Debug)]
pub struct BuchiState {
    /// Whether a run that passes it again and again is accepted.
    pub accepting: bool,
    /// The position of an action, or nothing for a step that the formula does not name; and the next state.
    pub moves: Vec<(Option<usize>, usize)>,
}

/// What a state of the automaton stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Reading {
        /// A state of the tableau.
        obligations: usize,
        /// The `until` that is next to be met. They take turns, so that one accepting set does for all.
        awaited: usize,
        /// Whether the last of them has just been met.
        accepting: bool,
    },
    /// The last letter has been read.
    Ended,
}

impl Ltl {
    /// The automaton over some actions. The first state is the initial one, and no condition ever holds.
    pub fn automaton(&self, actions: &[Action], budget: &Budget) -> Result<Vec<BuchiState>, Limit> {
        let untils = self.untils(self.operators.len());
        let mut tableau = Tableau::new(self);
        let mut keys = Interner::from_iter([Key::Reading { obligations: 0, awaited: 0, accepting: false }]);
        let mut made = Vec::new();
        while let Some(&key) = keys.get_index(made.len()) {
            budget.holding(keys.len())?;
            let Key::Reading { obligations, awaited, accepting } = key else {
                made.push(BuchiState { accepting: true, moves: vec![(None, made.len())] });
                continue;
            };
            let mut moves = vec![(None, Key::Reading { obligations, awaited, accepting: false })];
            if tableau.accepts_only(obligations, 0) {
                moves.push((None, Key::Ended));
            }
            for (at, action) in actions.iter().enumerate() {
                let letter = self.letter_of(action);
                if letter == 0 {
                    continue;
                }
                for &Move { next, put_off } in tableau.moves(obligations, letter, budget)?.iter() {
                    let unmet = (awaited..untils).find(|until| put_off >> until & 1 == 1);
                    let key =
                        Key::Reading { obligations: next, awaited: unmet.unwrap_or(0), accepting: unmet.is_none() };
                    moves.push((Some(at), key));
                }
            }
            let moves = moves.into_iter().map(|(action, key)| (action, keys.insert_full(key).0)).collect();
            made.push(BuchiState { accepting, moves });
        }
        Ok(made)
    }
}
