//! Lists that are stored once each, and known by their numbers.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// The lists that have been seen, end to end.
pub struct Lists<T> {
    items: Vec<T>,
    /// Where each list starts, and where the last ends.
    starts: Vec<usize>,
    index: HashTable<u32>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Lists { items: Vec::new(), starts: vec![0], index: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash> Lists<T> {
    /// The number of a list, and whether it is new.
    #[inline]
    pub fn add(&mut self, list: &[T]) -> (u32, bool) {
        let Lists { items, starts, index } = self;
        let hash = FxBuildHasher.hash_one(list);
        let stored = |number: u32| &items[starts[number as usize]..starts[number as usize + 1]];
        if let Some(&known) = index.find(hash, |&number| stored(number) == list) {
            return (known, false);
        }
        let number = starts.len() as u32 - 1;
        index.insert_unique(hash, number, |&number| FxBuildHasher.hash_one(stored(number)));
        items.extend_from_slice(list);
        starts.push(items.len());
        (number, true)
    }

    /// The list with a number.
    #[inline]
    pub fn get(&self, number: u32) -> &[T] {
        &self.items[self.starts[number as usize]..self.starts[number as usize + 1]]
    }

    /// How many items they have in all.
    pub fn size(&self) -> usize {
        self.items.len()
    }
}

/// Tree compression: a long list is the pair of the numbers of its halves (Laarman, van de Pol and Weber, SPIN 2011).
///
/// States differ from their neighbours in a few places, so nearly all parts are shared. Nothing is lost: it is no hash.
pub struct Trees<T> {
    leaves: Lists<T>,
    forks: Lists<u32>,
}

impl<T> Default for Trees<T> {
    fn default() -> Self {
        Trees { leaves: Lists::default(), forks: Lists::default() }
    }
}

impl<T: Copy + Eq + Hash> Trees<T> {
    /// The most items in a leaf.
    const LEAF: usize = if size_of::<T>() > 4 { 6 } else { 12 };

    /// The number of a list. Its lowest bit says whether it is a fork.
    #[inline]
    pub fn pack(&mut self, list: &[T]) -> u32 {
        if list.len() <= Self::LEAF {
            return self.leaves.add(list).0 << 1;
        }
        let (left, right) = list.split_at(list.len().div_ceil(Self::LEAF).next_power_of_two() / 2 * Self::LEAF);
        let halves = [self.pack(left), self.pack(right)];
        self.forks.add(&halves).0 << 1 | 1
    }

    /// Appends the list with a number.
    #[inline]
    pub fn unpack(&self, number: u32, list: &mut Vec<T>) {
        if number & 1 == 0 {
            list.extend_from_slice(self.leaves.get(number >> 1));
        } else {
            self.forks.get(number >> 1).iter().for_each(|&half| self.unpack(half, list));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Trees;

    #[test]
    fn lists_that_differ_in_one_item_share_all_leaves_but_one() {
        let mut trees = Trees::default();
        let mut list: Vec<u32> = (1..=1200).collect();
        trees.pack(&list);
        list[100] = 0;
        trees.pack(&list);
        assert_eq!(trees.leaves.size(), 1212);
    }

    #[test]
    fn lists_come_back_and_only_equal_ones_share_a_number() {
        let mut trees = Trees::default();
        let mut random = fastrand::Rng::with_seed(1);
        let mut seen = std::collections::BTreeMap::new();
        for _ in 0..5000 {
            let list: Vec<u32> = (0..random.usize(..80)).map(|_| random.u32(..40) / 38).collect();
            let packed = trees.pack(&list);
            let mut back = Vec::new();
            trees.unpack(packed, &mut back);
            assert_eq!(back, list);
            assert_eq!(*seen.entry(list).or_insert(packed), packed);
        }
    }
}
