//! Conditions on the cells.

use ccs_syntax::Value;
use lts::Probe;
use machine::{Renaming, Word, Zone, Zones};
use rustc_hash::FxHashMap;

use super::engine::Engine;
use super::world::{Cell, World};

/// Conditions whose truth each state is to show, as probes.
pub trait Conditions {
    /// Whether a condition may read a cell, given the second item of its index.
    fn reads(&self, selector: &Value) -> bool;

    /// The conditions that hold, given the index and the value of each cell that is not as it was at first.
    fn holding(&self, cells: &[(&Value, &Value)]) -> Vec<Probe>;
}

#[derive(Default)]
pub(super) struct Watch {
    /// For each field so far, whether conditions may read it.
    is_read: FxHashMap<Word, bool>,
    /// By the shared cells of those fields.
    known: FxHashMap<Vec<Cell>, Vec<Probe>>,
}

impl Engine<'_> {
    #[inline]
    pub(super) fn is_watched(&mut self, field: Word) -> bool {
        let Some(conditions) = self.options.conditions.filter(|_| field != Word::NONE) else { return false };
        *self.watch.is_read.entry(field).or_insert_with(|| match self.machine.words_mut().value(field) {
            // The search's own cells have tuples for their fields.
            Value::Tuple(_) => false,
            selector => conditions.reads(&selector),
        })
    }

    /// A condition starts from static fields, so it can read no cell that is a thread's own.
    pub(super) fn holding(&mut self, conditions: &dyn Conditions, world: &World) -> Vec<Probe> {
        let cells: Vec<Cell> =
            world.cells.settled().iter().copied().filter(|cell| self.is_watched(cell.field)).collect();
        let words = self.machine.words_mut();
        let find = |cells: &Vec<Cell>| {
            // As values, objects have no zones to keep them apart.
            let (mut found, mut apart) = (Vec::new(), Renaming::within(Zones::only(Zone::Floating)));
            cells.iter().flat_map(|cell| [cell.holder, cell.value]).for_each(|word| words.mentioned(word, &mut found));
            for mention in found.iter().filter(|mention| words.zone(mention.object) == Some(Zone::Floating)) {
                apart.name(words, mention.object, Zone::Floating, !words.number(mention.object));
            }
            let mut values = Vec::new();
            for cell in cells {
                let Cell { holder, field, value } = cell.renamed(words, &mut apart);
                values.push((Value::Tuple([words.value(holder), words.value(field)].into()), words.value(value)));
            }
            conditions.holding(&values.iter().map(|(key, value)| (key, value)).collect::<Vec<_>>())
        };
        self.watch.known.entry(cells).or_insert_with_key(find).clone()
    }
}
