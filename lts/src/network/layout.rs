//! Where each component's local state lies in a packed vector.
//!
//! Bits are only ever added. When a component outgrows its field, its higher bits go to a new piece, which is zero
//! in every state stored so far; so no stored state and no move has to be rewritten.

/// An XOR on one word of a state.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Patch {
    pub(super) word: u32,
    pub(super) xor: u64,
}

/// Adjacent bits of one word.
#[derive(Clone, Copy, Debug)]
struct Piece {
    word: u32,
    shift: u32,
    mask: u64,
}

impl Piece {
    #[inline]
    fn read(self, state: &[u64]) -> usize {
        (state.get(self.word as usize).unwrap_or(&0) >> self.shift & self.mask) as usize
    }
}

/// Where a field that is in one piece lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub(super) word: usize,
    pub(super) shift: u32,
    pub(super) bits: u32,
}

impl Slot {
    /// The first bit above it.
    pub(super) fn end(self) -> u32 {
        self.shift + self.bits
    }
}

/// The bits of one component, lowest first.
#[derive(Clone, Debug)]
pub(super) struct Field {
    low: Piece,
    high: Vec<Piece>,
    bits: u32,
}

impl Field {
    #[inline]
    pub(super) fn read(&self, state: &[u64]) -> usize {
        let low = self.low.read(state);
        if self.high.is_empty() { low } else { self.read_high(state, low) }
    }

    fn read_high(&self, state: &[u64], low: usize) -> usize {
        let mut value = low;
        let mut bits = self.low.mask.count_ones();
        for piece in &self.high {
            value |= piece.read(state) << bits;
            bits += piece.mask.count_ones();
        }
        value
    }

    /// Where it lies, if it is in one piece.
    pub(super) fn slot(&self) -> Option<Slot> {
        self.high.is_empty().then_some(Slot { word: self.low.word as usize, shift: self.low.shift, bits: self.bits })
    }

    /// The patches that turn one local state into another.
    pub(super) fn patches(&self, from: u32, to: u32) -> impl Iterator<Item = Patch> + '_ {
        let mut difference = u64::from(from ^ to);
        [&self.low].into_iter().chain(&self.high).map(move |piece| {
            let xor = (difference & piece.mask) << piece.shift;
            difference >>= piece.mask.count_ones();
            Patch { word: piece.word, xor }
        })
    }
}

/// The bits in use.
pub(super) struct Layout {
    /// How many bits of each word are taken.
    taken: Vec<u32>,
}

impl Default for Layout {
    fn default() -> Self {
        Layout { taken: vec![0] }
    }
}

impl Layout {
    #[inline]
    pub(super) fn words(&self) -> usize {
        self.taken.len()
    }

    /// A field for the numbers below `states`.
    pub(super) fn field(&mut self, states: usize) -> Field {
        let bits = states.next_power_of_two().trailing_zeros();
        Field { low: self.piece(bits), high: Vec::new(), bits }
    }

    /// Makes a field wide enough for the number `local`.
    pub(super) fn fit(&mut self, field: &mut Field, local: usize) {
        if local >> field.bits != 0 {
            let bits = (field.bits / 2).max(2);
            field.high.push(self.piece(bits));
            field.bits += bits;
        }
        debug_assert_eq!(local >> field.bits, 0, "local states are added one at a time");
    }

    fn piece(&mut self, bits: u32) -> Piece {
        const WORDS_SEARCHED: usize = 4;
        if bits == 0 {
            return Piece { word: 0, shift: 0, mask: 0 };
        }
        let recent = self.words().saturating_sub(WORDS_SEARCHED)..self.words();
        let word = recent.into_iter().find(|&word| self.taken[word] + bits <= 64).unwrap_or_else(|| {
            self.taken.push(0);
            self.taken.len() - 1
        });
        self.taken[word] += bits;
        Piece { word: word as u32, shift: self.taken[word] - bits, mask: (1 << bits) - 1 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_keep_their_values_while_they_and_their_neighbours_grow() {
        let mut layout = Layout::default();
        let mut fields: Vec<Field> = (1..=20).map(|states| layout.field(states)).collect();
        let mut state = Vec::new();
        for local in 1..300 {
            for field in &mut fields {
                layout.fit(field, local);
                assert_eq!(field.read(&state), local - 1);
                state.resize(layout.words(), 0);
                for patch in field.patches(local as u32 - 1, local as u32) {
                    state[patch.word as usize] ^= patch.xor;
                }
            }
        }
        assert!(layout.words() > 2 && fields.iter().all(|field| field.slot().is_none()));
    }
}
