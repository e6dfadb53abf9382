//! Memory: the cells that are not as they were at first.

use ccs_syntax::{Interner, index_type};
use machine::{Mention, Renaming, Word, Words, Zones};
use rustc_hash::FxHashMap;

/// The field of the cell that says whether a monitor is taken.
pub(in crate::threads) const LOCK: Word = Word::NONE;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(in crate::threads) struct Cell {
    /// An object, or a value without identity, which may have objects in it.
    pub(in crate::threads) holder: Word,
    pub(in crate::threads) field: Word,
    pub(in crate::threads) value: Word,
}

impl Cell {
    pub(in crate::threads) fn renamed(self, words: &mut Words, renaming: &mut Renaming) -> Cell {
        Cell { holder: renaming.apply(words, self.holder), value: renaming.apply(words, self.value), ..self }
    }
}

fn find(cells: &[Cell], holder: Word, field: Word) -> Result<usize, usize> {
    cells.binary_search_by_key(&(holder, field), |cell| (cell.holder, cell.field))
}

/// Cells that can change. The value of one that is not among them is `NONE`.
#[derive(Clone, Default)]
pub(in crate::threads) struct Cells {
    sorted: Vec<Cell>,
    /// Where the others are many, those that come and go wait here, so that no change shifts them all.
    later: FxHashMap<(Word, Word), Word>,
}

impl Cells {
    pub(in crate::threads) fn of(mut cells: Vec<Cell>) -> Self {
        cells.sort_unstable();
        Cells { sorted: cells, later: FxHashMap::default() }
    }

    #[inline]
    pub(in crate::threads) fn get(&self, holder: Word, field: Word) -> Word {
        if !self.later.is_empty()
            && let Some(&value) = self.later.get(&(holder, field))
        {
            return value;
        }
        find(&self.sorted, holder, field).map_or(Word::NONE, |at| self.sorted[at].value)
    }

    #[inline]
    pub(in crate::threads) fn set(&mut self, holder: Word, field: Word, value: Word) {
        const MANY: usize = 128;
        let is_few = self.sorted.len() < MANY;
        match find(&self.sorted, holder, field) {
            Ok(at) if is_few && value == Word::NONE => drop(self.sorted.remove(at)),
            Ok(at) if is_few => self.sorted[at].value = value,
            Err(_) if is_few && value == Word::NONE => {}
            Err(at) if is_few => self.sorted.insert(at, Cell { holder, field, value }),
            _ => drop(self.later.insert((holder, field), value)),
        }
    }

    /// All of them, in order.
    #[inline]
    pub(in crate::threads) fn all(&mut self) -> &mut Vec<Cell> {
        if !self.later.is_empty() {
            self.merge();
        }
        &mut self.sorted
    }

    fn merge(&mut self) {
        let mut added = Vec::new();
        for ((holder, field), value) in std::mem::take(&mut self.later) {
            match find(&self.sorted, holder, field) {
                Ok(at) => self.sorted[at].value = value,
                Err(_) => added.push(Cell { holder, field, value }),
            }
        }
        self.sorted.append(&mut added);
        self.sorted.retain(|cell| cell.value != Word::NONE);
        self.sorted.sort();
    }

    /// Becomes a copy of others, in the room that it has.
    pub(super) fn copy(&mut self, other: &Cells) {
        self.sorted.clone_from(&other.sorted);
        self.later.clone_from(&other.later);
    }

    /// The cells, in a state that has been settled.
    pub(in crate::threads) fn settled(&self) -> &[Cell] {
        debug_assert!(self.later.is_empty());
        &self.sorted
    }
}

index_type! {
    /// Some cells in a [`Stock`].
    pub(in crate::threads) CellsId
}

/// The lists of cells that threads have had.
pub(in crate::threads) struct Stock(Interner<Box<[Cell]>>);

impl Default for Stock {
    fn default() -> Self {
        Stock(Interner::from_iter([Box::default()]))
    }
}

impl Stock {
    pub(in crate::threads) const EMPTY: CellsId = CellsId::new(0);

    pub(in crate::threads) fn add(&mut self, cells: &[Cell]) -> CellsId {
        CellsId::new(self.0.get_index_of(cells).unwrap_or_else(|| self.0.insert_full(cells.into()).0))
    }

    #[inline]
    pub(in crate::threads) fn all(&self, id: CellsId) -> &[Cell] {
        &self.0[id.index()]
    }

    #[inline]
    pub(in crate::threads) fn get(&self, id: CellsId, holder: Word, field: Word) -> Word {
        let cells = self.all(id);
        find(cells, holder, field).map_or(Word::NONE, |at| cells[at].value)
    }

    pub(super) fn renamed(&mut self, id: CellsId, words: &mut Words, renaming: &mut Renaming) -> CellsId {
        let mut cells: Vec<Cell> = self.all(id).iter().map(|cell| cell.renamed(words, renaming)).collect();
        cells.sort_unstable();
        self.add(&cells)
    }
}

/// Cells from the stock, which are copied when they first change.
pub(in crate::threads) struct Draft {
    id: CellsId,
    changed: Option<Box<Cells>>,
}

impl Draft {
    #[inline]
    pub(in crate::threads) fn of(id: CellsId) -> Self {
        Draft { id, changed: None }
    }

    #[inline]
    pub(in crate::threads) fn get(&self, stock: &Stock, holder: Word, field: Word) -> Word {
        match &self.changed {
            Some(cells) => cells.get(holder, field),
            None => stock.get(self.id, holder, field),
        }
    }

    #[inline]
    pub(in crate::threads) fn edit(&mut self, stock: &Stock) -> &mut Cells {
        self.changed.get_or_insert_with(|| Box::new(Cells::of(stock.all(self.id).to_vec())))
    }

    /// Whether it has no cells. One that has had some may not say so.
    #[inline]
    pub(in crate::threads) fn is_blank(&self) -> bool {
        self.id == Stock::EMPTY && self.changed.is_none()
    }

    #[inline]
    pub(in crate::threads) fn store(&mut self, stock: &mut Stock) -> CellsId {
        if let Some(mut cells) = self.changed.take() {
            self.id = stock.add(cells.all());
        }
        self.id
    }
}

/// Some cells in order, as a graph of objects.
pub(in crate::threads) struct Heap<'a> {
    cells: &'a [Cell],
    /// For each cell whose holder is a value with objects in it, the object that it goes with.
    parts: Vec<(Word, usize)>,
}

impl<'a> Heap<'a> {
    pub(in crate::threads) fn of(words: &mut Words, cells: &'a [Cell]) -> Self {
        let mut parts = Vec::new();
        for (at, cell) in cells.iter().enumerate() {
            if words.zone(cell.holder).is_none() {
                parts.extend(Heap::anchor(words, cell.holder).map(|anchor| (anchor, at)));
            }
        }
        parts.sort_unstable();
        Heap { cells, parts }
    }

    /// The object that the cells of a holder live as long as: a private one, if it has any. With none, they are static.
    pub(super) fn anchor(words: &mut Words, holder: Word) -> Option<Word> {
        if words.zone(holder).is_some() {
            return Some(holder);
        }
        let list = words.mentions(holder);
        let objects = || words.listed(list).map(|mention| mention.object);
        objects().find(|&object| words.touches(object, Zones::PRIVATE)).or(objects().next())
    }

    /// The cells that go with an object.
    pub(super) fn cells_of(&self, object: Word) -> impl Iterator<Item = &'a Cell> {
        let (cells, first) = (self.cells, self.cells.partition_point(|cell| cell.holder < object));
        let parts = self.parts[self.parts.partition_point(|&(anchor, _)| anchor < object)..].iter();
        let parts = parts.take_while(move |&&(anchor, _)| anchor == object).map(move |&(_, at)| &cells[at]);
        cells[first..].iter().take_while(move |cell| cell.holder == object).chain(parts)
    }

    /// Appends the objects that one refers to.
    pub(in crate::threads) fn targets(&self, words: &mut Words, object: Word, all: &mut Vec<Mention>) {
        for position in lts::Allocation::CARRIED..words.items(object).len() {
            words.mentioned(words.items(object)[position], all);
        }
        for cell in self.cells_of(object) {
            if cell.holder != object {
                words.mentioned(cell.holder, all);
            }
            words.mentioned(cell.value, all);
        }
    }

    /// Appends the objects that the static cells refer to.
    pub(in crate::threads) fn roots(&self, words: &mut Words, all: &mut Vec<Mention>) {
        for cell in self.cells {
            if !words.touches(cell.holder, Zones::ALL) {
                words.mentioned(cell.value, all);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_a_map_whether_they_are_few_or_many() {
        let mut random = fastrand::Rng::with_seed(1);
        let (mut cells, mut naive) = (Cells::default(), std::collections::BTreeMap::new());
        for turn in 0..20_000 {
            let [holder, field] = [3, 90].map(|most| Word::small(random.i32(0..most)));
            let value = if random.i32(0..4) < 1 + turn / 3000 % 2 * 2 { Word::NONE } else { Word::small(turn) };
            cells.set(holder, field, value);
            naive.insert((holder, field), value);
            assert!(naive.iter().take(9).all(|(&(holder, field), &value)| cells.get(holder, field) == value));
            if turn % 50 == 0 {
                let expected = naive.iter().map(|(&(holder, field), &value)| Cell { holder, field, value });
                assert_eq!(*cells.all(), expected.filter(|cell| cell.value != Word::NONE).collect::<Vec<_>>());
            }
        }
    }
}
