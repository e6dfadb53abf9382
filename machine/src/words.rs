//! Values that are one word each. Equal values are the same word.

use std::sync::Arc;

use ccs_syntax::{EvalError, Interner, MAX_VALUE_DEPTH, MAX_VALUE_SIZE, Value, deeper};
use lts::Allocation;
use rustc_hash::FxHashMap;

use crate::Lists;

/// A small integer, or the number of any other value in a [`Words`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word(u32);

impl Word {
    /// No value at all.
    pub const NONE: Word = Word::node(0);
    /// `false`.
    pub const FALSE: Word = Word::node(1);
    /// `true`.
    pub const TRUE: Word = Word::node(2);
    /// The tuple without items.
    pub const EMPTY: Word = Word::node(3);

    const fn node(number: u32) -> Word {
        Word(number << 1)
    }

    pub(crate) const fn bits(self) -> u32 {
        self.0
    }

    pub(crate) const fn of_bits(bits: u32) -> Word {
        Word(bits)
    }

    /// An integer of at most 31 bits.
    #[inline]
    pub const fn small(number: i32) -> Word {
        Word((number << 1 | 1) as u32)
    }

    /// The integer, if it is a small one.
    #[inline]
    pub fn as_small(self) -> Option<i32> {
        (self.0 & 1 == 1).then_some(self.0 as i32 >> 1)
    }

    #[inline]
    pub(crate) fn of_truth(truth: bool) -> Word {
        if truth { Word::TRUE } else { Word::FALSE }
    }

    /// Its position in the tables. Small integers share that of `NONE`.
    #[inline]
    fn index(self) -> usize {
        if self.0 & 1 == 1 { 0 } else { self.0 as usize >> 1 }
    }
}

/// Who can reach an object. It is part of the object's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Zone {
    /// One thread, and no other ever could.
    Fresh,
    /// One thread, but others once could.
    Returned,
    /// Several threads.
    Floating,
    /// Anybody, by a way from a static field.
    Anchored,
}

/// A set of zones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Zones(u8);

impl Zones {
    /// Those of the objects that belong to one thread. Another thread may have others of the same names.
    pub const PRIVATE: Zones = Zones(0b0011);
    /// The other two.
    pub const SHARED: Zones = Zones(0b1100);
    /// All four.
    pub const ALL: Zones = Zones(0b1111);

    /// Only one.
    pub const fn only(zone: Zone) -> Zones {
        Zones(1 << zone as u8)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// `NONE`, or a truth value.
    Plain,
    /// An integer that is not small.
    Wide,
    Text,
    Tuple,
    /// A tuple whose order depends on the names of objects, and so must never show.
    Set,
    Object(Zone),
}

impl Kind {
    fn tag(self) -> Word {
        Word(match self {
            Kind::Plain => 0,
            Kind::Wide => 1,
            Kind::Text => 2,
            Kind::Tuple => 3,
            Kind::Set => 4,
            Kind::Object(zone) => 5 + zone as u32,
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Facts {
    pub(crate) kind: Kind,
    zones: Zones,
    depth: u16,
    size: u32,
    shape: u32,
    site: u32,
    /// `NONE` until they are asked for.
    pub(crate) mentions: Word,
}

/// Stirs a number into a hash.
#[inline]
pub fn mix(hash: u32, number: u32) -> u32 {
    ((u64::from(hash) << 32 | u64::from(number ^ hash.rotate_left(13)))
        .wrapping_add(1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        >> 32) as u32
}

/// The values that have been made.
pub struct Words {
    /// Each is the tag of its kind, and its parts.
    nodes: Lists<Word>,
    facts: Vec<Facts>,
    texts: Interner<Arc<str>>,
    /// The class and the line of each object.
    sites: Interner<[Word; 2]>,
    values: FxHashMap<Word, Value>,
    room: Vec<Word>,
}

impl Default for Words {
    fn default() -> Self {
        let mut words = Words {
            nodes: Lists::default(),
            facts: Vec::new(),
            texts: Interner::default(),
            sites: Interner::from_iter([[Word::NONE; 2]]),
            values: FxHashMap::default(),
            room: Vec::new(),
        };
        for number in 0..3 {
            words.add(Kind::Plain, &[Word(number)]);
        }
        words.add(Kind::Tuple, &[]);
        words
    }
}

impl Words {
    pub(crate) fn add(&mut self, kind: Kind, parts: &[Word]) -> Word {
        self.room.clear();
        self.room.push(kind.tag());
        self.room.extend_from_slice(parts);
        let (number, is_new) = self.nodes.add(&self.room);
        if is_new {
            let facts = self.find_facts(kind, parts, number);
            self.facts.push(facts);
        }
        Word::node(number)
    }

    fn find_facts(&mut self, kind: Kind, parts: &[Word], number: u32) -> Facts {
        let mut facts =
            Facts { kind, zones: Zones::default(), depth: 0, size: 0, shape: number, site: 0, mentions: Word::NONE };
        if matches!(kind, Kind::Plain | Kind::Wide | Kind::Text) {
            return facts;
        }
        facts.shape = kind.tag().0;
        for (position, &part) in parts.iter().enumerate() {
            let own = self.facts(part);
            facts.zones.0 |= own.zones.0;
            facts.depth = facts.depth.max(own.depth);
            facts.size = facts.size.saturating_add(own.size).saturating_add(1);
            facts.site = if facts.site == 0 { own.site } else { facts.site };
            facts.shape = match kind {
                Kind::Set => facts.shape.wrapping_add(mix(1, self.shape(part))),
                Kind::Object(Zone::Floating) if position == Allocation::NUMBER => facts.shape,
                _ => mix(facts.shape, self.shape(part)),
            };
        }
        facts.depth = facts.depth.saturating_add(1);
        if let Kind::Object(zone) = kind {
            facts.zones.0 |= Zones::only(zone).0;
            facts.site = self.sites.insert_full([parts[0], parts[Allocation::LINE]]).0 as u32;
        }
        facts
    }

    #[inline]
    pub(crate) fn facts(&self, word: Word) -> &Facts {
        &self.facts[word.index()]
    }

    pub(crate) fn facts_mut(&mut self, word: Word) -> &mut Facts {
        &mut self.facts[word.index()]
    }

    /// About how many words they take.
    pub fn size(&self) -> usize {
        self.nodes.size() + 8 * self.facts.len()
    }

    /// An integer.
    #[inline]
    pub fn int(&mut self, number: i64) -> Word {
        if (-(1 << 30)..1 << 30).contains(&number) {
            Word::small(number as i32)
        } else {
            self.add(Kind::Wide, &[Word(number as u32), Word((number >> 32) as u32)])
        }
    }

    /// The integer, if it is one.
    #[inline]
    pub fn as_int(&self, word: Word) -> Option<i64> {
        word.as_small().map(i64::from).or_else(|| {
            let halves = (self.facts(word).kind == Kind::Wide).then(|| self.parts(word))?;
            Some(i64::from(halves[0].0) | i64::from(halves[1].0) << 32)
        })
    }

    /// A tuple.
    pub fn tuple(&mut self, items: &[Word]) -> Word {
        self.add(Kind::Tuple, items)
    }

    /// Some items in no order.
    pub fn set(&mut self, items: &mut [Word]) -> Word {
        items.sort_unstable();
        self.add(if items.len() > 1 { Kind::Set } else { Kind::Tuple }, items)
    }

    /// An object that is as another, or as a tuple that describes one, but for its zone and its number.
    pub fn object(&mut self, like: Word, zone: Zone, number: i64) -> Word {
        let mut items = self.items(like).to_vec();
        items[Allocation::NUMBER] = self.int(number);
        self.add(Kind::Object(zone), &items)
    }

    /// How many items a value has, with all those within them.
    pub fn weight(&self, word: Word) -> usize {
        self.facts(word).size as usize
    }

    /// The value, if a program may have one so large.
    pub(crate) fn bounded(&self, word: Word) -> Result<Word, EvalError> {
        let Facts { size, depth, .. } = *self.facts(word);
        let fits = size as usize <= MAX_VALUE_SIZE && usize::from(depth) <= MAX_VALUE_DEPTH;
        if fits { Ok(word) } else { Err(EvalError::TooLarge) }
    }

    #[inline]
    fn parts(&self, word: Word) -> &[Word] {
        &self.nodes.get(word.0 >> 1)[1..]
    }

    #[inline]
    pub(crate) fn is_tuple(&self, word: Word) -> bool {
        matches!(self.facts(word).kind, Kind::Tuple | Kind::Set | Kind::Object(_))
    }

    /// The items of a tuple, a set or an object. Anything else has none.
    #[inline]
    pub fn items(&self, word: Word) -> &[Word] {
        if self.is_tuple(word) { self.parts(word) } else { &[] }
    }

    /// The zone, if it is an object.
    #[inline]
    pub fn zone(&self, word: Word) -> Option<Zone> {
        if let Kind::Object(zone) = self.facts(word).kind { Some(zone) } else { None }
    }

    /// The number in the name of an object.
    pub fn number(&self, object: Word) -> i64 {
        self.as_int(self.items(object)[Allocation::NUMBER]).unwrap_or(0)
    }

    /// Whether an object of one of some zones is anywhere in a value.
    #[inline]
    pub fn touches(&self, word: Word, zones: Zones) -> bool {
        self.facts(word).zones.0 & zones.0 != 0
    }

    /// A hash that does not depend on the numbers of floating objects.
    #[inline]
    pub fn shape(&self, word: Word) -> u32 {
        if word.as_small().is_some() { !word.0 } else { self.facts(word).shape }
    }

    /// Stands for the class and the line of the first object in a value. It is 0 if there is none.
    #[inline]
    pub fn site(&self, word: Word) -> u32 {
        self.facts(word).site
    }

    /// The word for a value in which there is no object.
    pub fn of(&mut self, value: &Value) -> Word {
        match value {
            Value::Int(number) => self.int(*number),
            Value::Bool(truth) => Word::of_truth(*truth),
            Value::Str(text) => {
                let (number, _) = self.texts.insert_full(text.clone());
                self.add(Kind::Text, &[Word(number as u32)])
            }
            Value::Tuple(items) => {
                let items: Vec<Word> = items.iter().map(|item| deeper(|| self.of(item))).collect();
                self.tuple(&items)
            }
            other => unreachable!("a translation has no value such as {other}"),
        }
    }

    /// The value that a word stands for. An object's has no zone.
    pub fn value(&mut self, word: Word) -> Value {
        if let Some(number) = self.as_int(word) {
            return Value::Int(number);
        }
        match self.facts(word).kind {
            Kind::Plain | Kind::Wide => Value::Bool(word == Word::TRUE),
            Kind::Text => Value::Str(self.texts[self.parts(word)[0].0 as usize].clone()),
            Kind::Tuple | Kind::Set | Kind::Object(_) => self.tuple_value(word),
        }
    }

    fn tuple_value(&mut self, word: Word) -> Value {
        if let Some(known) = self.values.get(&word) {
            return known.clone();
        }
        let mut items: Vec<Value> =
            self.parts(word).to_vec().into_iter().map(|item| deeper(|| self.value(item))).collect();
        if self.facts(word).kind == Kind::Set {
            items.sort();
        }
        let value = Value::Tuple(items.into());
        if self.zone(word).is_some() {
            self.values.insert(word, value.clone());
        }
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_come_back_as_they_were() {
        let mut words = Words::default();
        for text in
            ["0", "-1", "1073741823", "1073741824", "-9223372036854775807", "true", "\"a\"", "[[], [1, \"\"], false]"]
        {
            let value = ccs_syntax::read_value(text).unwrap();
            let word = words.of(&value);
            assert_eq!(words.value(word), value);
            assert_eq!(words.of(&value), word);
        }
        assert_eq!(words.tuple(&[]), Word::EMPTY);
    }
}
