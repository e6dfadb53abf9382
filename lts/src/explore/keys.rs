//! An exact set of words, in about four bytes each if they have few bits.
//!
//! A key is mixed by a bijection. The top bits of the result name a cache line, so only the rest is stored there (Cleary,
//! "Compact hash tables using bidirectional linear probing", 1984). A key whose line is full, or that has more bits than
//! were planned for, is *spilt* into a table of whole words.

use std::hint::select_unpredictable;

use prefetch_index::prefetch_index;

use super::zeroed::Zeroed;
use crate::{Budget, Limit};

/// The entries of a line. It fills from the left, and 0 is a free entry.
const SHORT_LINE: usize = 16;
const WHOLE_LINE: usize = 8;
/// The bits of a short entry that belong to its key. The last one says that it is in use.
const REMAINDER: u32 = 31;
/// An odd number, and its inverse.
const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
const UNMIXER: u64 = 0xf1de_83e1_9937_733d;

/// A bijection on the numbers of so many bits.
#[derive(Clone, Copy)]
struct Mixing {
    bits: u32,
}

impl Mixing {
    #[inline]
    fn by(self, factor: u64, key: u64) -> u64 {
        let mask = u64::MAX >> (64 - self.bits);
        let product = key.wrapping_mul(factor) & mask;
        (product ^ product >> self.bits.div_ceil(2)).wrapping_mul(factor) & mask
    }
}

struct Short {
    lines: Zeroed,
    mixing: Mixing,
    /// How many bits of a mixed key are stored.
    stored: u32,
}

impl Short {
    fn lines(&mut self) -> &mut [[u32; SHORT_LINE]] {
        bytemuck::cast_slice_mut(self.lines.words())
    }

    /// Its line and its entry, unless it has too many bits.
    #[inline]
    fn place(&self, key: u64) -> Option<(usize, u32)> {
        let mixed = self.mixing.by(MIXER, key);
        let entry = (mixed & ((1 << self.stored) - 1)) as u32 | 1 << REMAINDER;
        (key >> self.mixing.bits == 0).then_some(((mixed >> self.stored) as usize, entry))
    }

    /// Whether a key is new. `None` if it has no room here.
    #[inline]
    fn add(&mut self, key: u64) -> Option<bool> {
        let (line, entry) = self.place(key)?;
        let line = &mut self.lines()[line];
        let is_old = line.iter().fold(false, |found, &own| found | (own == entry));
        let used = line.iter().map(|&own| own >> REMAINDER).sum::<u32>() as usize;
        if !is_old && used == SHORT_LINE {
            return None;
        }
        line[used % SHORT_LINE] |= select_unpredictable(is_old, 0, entry);
        Some(!is_old)
    }

    fn for_each(&mut self, mut each: impl FnMut(u64)) {
        let Short { mixing, stored, .. } = *self;
        for (number, line) in (0u64..).zip(&*self.lines()) {
            for &entry in line.iter().take_while(|&&entry| entry != 0) {
                each(mixing.by(UNMIXER, number << stored | u64::from(entry & !(1 << REMAINDER))));
            }
        }
    }
}

/// Whole keys, none of which is 0.
struct Whole {
    lines: Zeroed,
    line_bits: u32,
    count: usize,
}

impl Whole {
    fn new(line_bits: u32) -> Self {
        Whole { lines: Zeroed::new(WHOLE_LINE << line_bits), line_bits, count: 0 }
    }

    fn lines(&mut self) -> &mut [[u64; WHOLE_LINE]] {
        self.lines.words().as_chunks_mut().0
    }

    #[inline]
    fn home(&self, key: u64) -> usize {
        (Mixing { bits: 64 }.by(UNMIXER, key) >> (64 - self.line_bits)) as usize
    }

    #[inline]
    fn add(&mut self, key: u64) -> bool {
        let mut at = self.home(key);
        let lines = self.lines();
        loop {
            let line = &mut lines[at];
            let is_old = line.iter().fold(false, |found, &own| found | (own == key));
            let used = line.iter().filter(|&&own| own != 0).count();
            if is_old || used < WHOLE_LINE {
                line[used % WHOLE_LINE] |= select_unpredictable(is_old, 0, key);
                self.count += usize::from(!is_old);
                return !is_old;
            }
            at = (at + 1) & (lines.len() - 1);
        }
    }

    fn is_crowded(&self) -> bool {
        self.count * 5 >= 4 * (WHOLE_LINE << self.line_bits)
    }

    fn for_each(&mut self, each: impl FnMut(u64)) {
        self.lines.words().iter().copied().filter(|&key| key != 0).for_each(each);
    }

    #[cold]
    fn double(&mut self) {
        let mut old = std::mem::replace(self, Whole::new(self.line_bits + 1));
        old.for_each(|key| _ = self.add(key));
    }
}

/// A set that has 0 from the start.
pub(super) struct Keys {
    short: Option<Short>,
    whole: Whole,
    count: usize,
    /// It is laid out anew once it has so many.
    capacity: usize,
    /// All its keys, ORed.
    union: u64,
}

impl Keys {
    /// An empty one, laid out for at least so many keys with no bits but those of `union`.
    pub(super) fn new(count: usize, union: u64) -> Self {
        let line_bits = (count * 5 / 4 / SHORT_LINE + 1).next_power_of_two().ilog2().max(1);
        let bits = (64 - union.leading_zeros()).max(line_bits);
        let short = (bits <= line_bits + REMAINDER).then(|| Short {
            lines: Zeroed::new((SHORT_LINE << line_bits) / 2),
            mixing: Mixing { bits },
            stored: bits - line_bits,
        });
        let whole = Whole::new(if short.is_some() { 1 } else { line_bits + 1 });
        Keys { short, whole, count: 0, capacity: (SHORT_LINE << line_bits) * 4 / 5, union }
    }

    #[inline]
    pub(super) fn prefetch(&mut self, key: u64) {
        match &mut self.short {
            Some(short) => {
                let line = short.place(key).map_or(0, |(line, _)| line);
                prefetch_index(&*short.lines(), line);
            }
            None => {
                let line = self.whole.home(key);
                prefetch_index(&*self.whole.lines(), line);
            }
        }
    }

    /// Says whether the key is new.
    #[inline]
    pub(super) fn add(&mut self, key: u64) -> bool {
        let is_new = key != 0
            && self.short.as_mut().and_then(|short| short.add(key)).unwrap_or_else(|| {
                if self.whole.is_crowded() {
                    self.whole.double();
                }
                self.whole.add(key)
            });
        self.union |= key;
        self.count += usize::from(is_new);
        is_new
    }

    /// Lays it out anew if it is nearly full. Without that it would still work, but take more time and room.
    pub(super) fn tidy(&mut self, budget: &Budget) -> Result<(), Limit> {
        if self.count + self.count / 64 >= self.capacity {
            budget.reserve(self.capacity * 20)?;
            let mut old = std::mem::replace(self, Keys::new(self.count.max(self.capacity) + SHORT_LINE, self.union));
            old.short.iter_mut().for_each(|short| short.for_each(|key| _ = self.add(key)));
            old.whole.for_each(|key| _ = self.add(key));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn it_is_a_set_however_many_bits_its_keys_come_to_have() {
        let mut random = fastrand::Rng::with_seed(1);
        for last_bits in [3, 17, 36, 41, 64] {
            let mut keys = Keys::new(0, 0);
            let mut expected = HashSet::from([0]);
            let mut earlier = vec![0];
            for round in 0..60_000 {
                let fresh = random.u64(..) >> (64 - (1 + round / 300).min(last_bits));
                let key = if random.bool() { fresh } else { earlier[random.usize(..earlier.len())] };
                assert_eq!(keys.add(key), expected.insert(key), "{key} of {last_bits} bits");
                earlier.push(key);
                if round % 100 == 0 {
                    keys.tidy(&Budget::unlimited()).unwrap();
                }
            }
            assert_eq!(keys.short.is_some(), last_bits < 64);
        }
    }
}
