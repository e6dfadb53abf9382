//! Which field or variable has had the most values, in a search that did not end.

use ccs_syntax::{DefId, Name, Value};
use lts::{Cause, Growth};
use machine::{Word, Zones};
use rustc_hash::{FxHashMap, FxHashSet};

use super::engine::Engine;
use super::world::{Packed, World};

const MOST_STATES: usize = 8192;
/// One with fewer values than this explains nothing, unless the sample is hardly larger.
const MANY_VALUES: usize = 200;

/// Some states, evenly spread over all that have been searched.
#[derive(Default)]
pub(super) struct Sample {
    states: Vec<Packed>,
    offered: usize,
    /// Of so many, as a power of two, one is kept.
    thinning: u32,
}

/// A cell names the cause better than a variable that has read it, so it counts for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Source {
    Variable(DefId, Name),
    Cell(Word, Word),
}

impl Sample {
    #[inline]
    pub(super) fn offer(&mut self, packed: Packed) {
        self.offered += 1;
        if self.offered.trailing_zeros() >= self.thinning {
            self.states.push(packed);
            if self.states.len() == MOST_STATES {
                self.states = self.states.iter().copied().step_by(2).collect();
                self.thinning += 1;
            }
        }
    }

    /// How many states have been searched.
    pub(super) fn offered(&self) -> usize {
        self.offered
    }

    pub(super) fn widest(&self, engine: &mut Engine<'_>) -> Option<Growth> {
        const MOST_WORK: usize = 2_000_000;
        let mut values: FxHashMap<Source, FxHashSet<Word>> = FxHashMap::default();
        let (mut world, mut work) = (World::default(), 0);
        for &packed in self.states.iter().rev() {
            engine.packer.unpack(packed, &mut world);
            let threads = world.groups.iter().map(|group| engine.roster[group.id].thread);
            let own = threads.clone().flat_map(|thread| engine.roster.stock.all(thread.cells));
            for cell in world.cells.settled().iter().chain(own) {
                values.entry(Source::Cell(cell.holder, cell.field)).or_default().insert(cell.value);
                work += 1;
            }
            for place in threads.filter_map(|thread| thread.at) {
                let (definition, _) = engine.machine.calls(place);
                for (name, value) in engine.machine.variables(place) {
                    if !engine.machine.words().touches(value, Zones::ALL) || Some(name) == engine.machine.roles().stack
                    {
                        values.entry(Source::Variable(definition, name)).or_default().insert(value);
                    }
                    work += 1;
                }
            }
            if work > MOST_WORK {
                break;
            }
        }
        let weight = |source: Source| if matches!(source, Source::Cell(..)) { 32 } else { 1 };
        let many = values
            .iter()
            .map(|(&source, all)| (source, all.len()))
            .filter(|&(_, count)| count >= MANY_VALUES.min(10 + self.states.len() / 2));
        let (source, count) = many.max_by_key(|&(source, count)| (count * weight(source), source))?;
        let spec = engine.machine.spec().clone();
        let (member, definition, variable) = match source {
            Source::Variable(definition, name) => (None, definition, spec.terms[name].to_string()),
            Source::Cell(holder, field) => {
                let key = [holder, field].map(|word| engine.machine.words_mut().value(word));
                (Some(Value::Tuple(key.into())), spec.root, String::new())
            }
        };
        let (process, span) = (spec.name_of(definition).to_owned(), spec[definition].span);
        Some(Growth { member, definition, process, span, cause: Cause::Widest(variable, count) })
    }
}
