//! Which objects a value mentions, and the value with other names for them.

use ccs_syntax::{Interner, deeper};
use lts::Allocation;
use rustc_hash::FxHashMap;

use crate::words::Kind;
use crate::{Word, Words, Zone, Zones};

/// An object in a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mention {
    /// The object.
    pub object: Word,
    /// Whether it is only in sets, so that its position says nothing.
    pub is_loose: bool,
}

/// New zones and numbers for some objects, which all get them at once.
pub struct Renaming {
    /// No object outside these zones is renamed.
    zones: Zones,
    names: FxHashMap<Word, (Zone, i64)>,
    done: FxHashMap<Word, Word>,
}

impl Renaming {
    /// One that changes nothing yet, for objects of some zones.
    pub fn within(zones: Zones) -> Self {
        Renaming { zones, names: FxHashMap::default(), done: FxHashMap::default() }
    }

    /// Gives an object a name, unless it has that already.
    pub fn name(&mut self, words: &Words, object: Word, zone: Zone, number: i64) {
        if words.zone(object) != Some(zone) || words.number(object) != number {
            self.names.insert(object, (zone, number));
        }
    }

    /// Whether it changes nothing.
    pub fn is_idle(&self) -> bool {
        self.names.is_empty()
    }

    /// A value with the new names.
    #[inline]
    pub fn apply(&mut self, words: &mut Words, word: Word) -> Word {
        if words.touches(word, self.zones) && !self.is_idle() { self.rebuild(words, word) } else { word }
    }

    fn rebuild(&mut self, words: &mut Words, word: Word) -> Word {
        if let Some(&known) = self.done.get(&word) {
            return known;
        }
        let mut items = words.items(word).to_vec();
        deeper(|| items.iter_mut().for_each(|item| *item = self.apply(words, *item)));
        let renamed = match (self.names.get(&word), words.facts(word).kind) {
            (Some(&(zone, number)), _) => {
                items[Allocation::NUMBER] = words.int(number);
                words.add(Kind::Object(zone), &items)
            }
            _ if items == words.items(word) => word,
            (None, Kind::Set) => words.set(&mut items),
            (None, kind) => words.add(kind, &items),
        };
        self.done.insert(word, renamed);
        renamed
    }
}

impl Words {
    /// A list of the objects in a value, without those that they carry. Two values with the same list mention the same.
    #[inline]
    pub fn mentions(&mut self, word: Word) -> Word {
        if !self.touches(word, Zones::ALL) {
            return Word::EMPTY;
        } else if self.facts(word).mentions == Word::NONE {
            self.facts_mut(word).mentions = deeper(|| self.find_mentions(word));
        }
        self.facts(word).mentions
    }

    fn find_mentions(&mut self, word: Word) -> Word {
        if self.zone(word).is_some() {
            return self.tuple(&[word]);
        }
        let is_set = self.facts(word).kind == Kind::Set;
        let mut all = Vec::new();
        for position in 0..self.items(word).len() {
            let list = self.mentions(self.items(word)[position]);
            all.extend(self.listed(list).map(|own| Mention { is_loose: own.is_loose || is_set, ..own }));
        }
        self.list(&all)
    }

    /// The list of some mentions: each object once, and the loose ones last, behind `NONE`.
    pub fn list(&mut self, all: &[Mention]) -> Word {
        let mut list: Interner<Word> = all.iter().filter(|own| !own.is_loose).map(|own| own.object).collect();
        let mut loose: Vec<Word> = all.iter().map(|own| own.object).filter(|object| !list.contains(object)).collect();
        if !loose.is_empty() {
            loose.sort_unstable();
            list.extend([Word::NONE].into_iter().chain(loose));
        }
        self.tuple(&list.into_iter().collect::<Vec<_>>())
    }

    /// What is in such a list.
    pub fn listed(&self, list: Word) -> impl Iterator<Item = Mention> + '_ {
        let mut is_loose = false;
        self.items(list).iter().filter_map(move |&object| {
            is_loose |= object == Word::NONE;
            (object != Word::NONE).then_some(Mention { object, is_loose })
        })
    }

    /// Appends the objects in a value.
    #[inline]
    pub fn mentioned(&mut self, word: Word, all: &mut Vec<Mention>) {
        if self.zone(word).is_some() {
            all.push(Mention { object: word, is_loose: false });
        } else if self.touches(word, Zones::ALL) {
            let list = self.mentions(word);
            all.extend(self.listed(list));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn swapping_two_objects_changes_a_tuple_of_them_and_not_a_set() {
        let mut words = Words::default();
        let like = words.of(&ccs_syntax::read_value("[\"A\", \"/\", 1, 0]").unwrap());
        let [a, b] = [0, 1].map(|number| words.object(like, Zone::Floating, number));
        let mut swap = Renaming::within(Zones::SHARED);
        swap.name(&words, a, Zone::Floating, 1);
        swap.name(&words, b, Zone::Floating, 0);
        let (tuple, set) = (words.tuple(&[a, b]), words.set(&mut [a, b]));
        assert_eq!(swap.apply(&mut words, set), set);
        let swapped = swap.apply(&mut words, tuple);
        assert_eq!((words.items(swapped), words.shape(swapped)), (&[b, a][..], words.shape(tuple)));
        let both = words.tuple(&[set, b]);
        let mut all = Vec::new();
        words.mentioned(both, &mut all);
        assert_eq!(all, [Mention { object: b, is_loose: false }, Mention { object: a, is_loose: true }]);
    }
}
