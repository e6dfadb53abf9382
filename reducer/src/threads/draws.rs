//! Choices that come to the same, such as the lengths of a random delay.
//!
//! Two internal choices of a thread are one if, by internal steps with no alternative, both lead to the same place. No other
//! thread can see those steps, so the two states are bisimilar.

use std::collections::hash_map::Entry;

use ccs_syntax::Interner;
use lts::{Fault, Label};
use machine::{Cursor, Machine, Offer, PlaceId, Word};
use rustc_hash::FxHashMap;

/// How many steps each choice is followed for.
const MOST_STEPS: usize = 32;

#[derive(Default)]
pub(super) struct Draws {
    known: FxHashMap<PlaceId, Option<Vec<usize>>>,
}

fn is_internal(offer: &Offer) -> bool {
    offer.operation.is_none() && offer.label == Label::TAU && !offer.is_endless
}

impl Draws {
    /// The positions of the offers that stand for all, if all are internal.
    pub(super) fn distinct(&mut self, machine: &mut Machine, cursor: Cursor) -> Result<Option<&[usize]>, Fault> {
        let Cursor::At(place) = cursor else { return Ok(None) };
        let known = match self.known.entry(place) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(unknown) => {
                let found = machine.offers(cursor).iter().all(is_internal).then(|| first_of_each(machine, cursor));
                unknown.insert(found.transpose()?)
            }
        };
        Ok(known.as_deref())
    }
}

fn first_of_each(machine: &mut Machine, cursor: Cursor) -> Result<Vec<usize>, Fault> {
    let mut ends = Interner::default();
    let mut firsts = Vec::new();
    for position in 0..machine.offers(cursor).len() {
        let (mut end, _) = machine.resume(cursor, position, Word::NONE)?;
        for _ in 0..MOST_STEPS {
            if !matches!(machine.offers(end), [only] if is_internal(only)) {
                break;
            }
            (end, _) = machine.resume(end, 0, Word::NONE)?;
        }
        if ends.insert(machine.fix(end)?) {
            firsts.push(position);
        }
    }
    Ok(firsts)
}
