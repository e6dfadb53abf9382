//! How much is kept of each variable of a component, so that its outline stays small.

use ccs_syntax::{Name, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::sketch::{ANY, NAMELESS, Sketch, gap_in};

/// A value with more parts is not kept whole.
const LARGEST_VALUE: usize = 128;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Precision {
    /// Numbers and lengths from this on are not told apart, and nor are the items of tuples.
    Capped(i64),
    Blurred,
}

#[derive(Clone, Default)]
pub(super) struct Precisions {
    /// The other variables are exact.
    lowered: FxHashMap<Name, Precision>,
    /// The values that each variable has had, since one was last lowered.
    seen: FxHashMap<Name, FxHashSet<Sketch>>,
    oversized: Option<Name>,
}

impl Precisions {
    pub(super) fn blurs(&self, variable: Name) -> bool {
        self.lowered.get(&variable) == Some(&Precision::Blurred)
    }

    /// What a variable keeps of a value that it is given.
    pub(super) fn passed(&mut self, variable: Name, value: Sketch) -> Sketch {
        if self.blurs(variable) {
            return ANY;
        } else if value.size() > LARGEST_VALUE {
            self.oversized = Some(variable);
        }
        self.seen.entry(variable).or_default().insert(value.clone());
        value
    }

    pub(super) fn has_oversized(&self) -> bool {
        self.oversized.is_some()
    }

    pub(super) fn forget_values(&mut self) {
        self.seen.clear();
    }

    /// Keeps less of the variable that has had the most values. Says whether there is one.
    pub(super) fn lower(&mut self, largest_compared: i64) -> bool {
        const HIGHEST_CAP: i64 = LARGEST_VALUE as i64 / 2;
        let widest = self.seen.drain().map(|(variable, values)| (values.len(), variable)).max();
        let Some(variable) = self.oversized.take().or(widest.map(|(_, variable)| variable)) else { return false };
        // Two steps from the cap, a value must still be above all that it is compared with.
        let capped = Precision::Capped(largest_compared.min(HIGHEST_CAP) + 3);
        self.lowered.entry(variable).and_modify(|known| *known = Precision::Blurred).or_insert(capped);
        true
    }

    /// Sketches that together cover one, as a state keeps them. Their tokens are nameless.
    pub(super) fn kept(&self, variable: Name, value: &Sketch) -> Vec<Sketch> {
        let cap = match self.lowered.get(&variable) {
            None => return vec![value.renamed(&mut || NAMELESS)],
            Some(Precision::Blurred) => return vec![ANY],
            Some(&Precision::Capped(cap)) => cap,
        };
        let many = Sketch::AtLeast(NAMELESS, cap);
        let of_length = |length: i64| Sketch::tuple(vec![ANY; length as usize]);
        match (value, value.items()) {
            (&Sketch::Known(Value::Int(number)), _) if number >= cap => vec![many],
            (&Sketch::AtLeast(_, least), _) if least >= 0 => {
                (least..cap).map(|number| Sketch::Known(Value::Int(number))).chain([many]).collect()
            }
            (_, Some(items)) if gap_in(&items).is_none() && (items.len() as i64) < cap => {
                vec![of_length(items.len() as i64)]
            }
            (_, Some(items)) => {
                let least = items.len() - usize::from(gap_in(&items).is_some());
                let long = (0..cap).map(|_| ANY).chain([Sketch::Gap(NAMELESS)]).collect();
                (least as i64..cap).map(of_length).chain([Sketch::Items(long)]).collect()
            }
            (Sketch::Known(_), _) => vec![value.clone()],
            _ => vec![ANY],
        }
    }
}
