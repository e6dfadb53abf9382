//! Sets of numbers that share their parts, and that are equal just if their ids are.
//!
//! A set is a binary trie of a fixed height, with 64 members to a leaf. Nodes are hash-consed and unions are
//! remembered, as in a decision diagram. So adding a few members to a large set costs a few paths, and so does the
//! union of two sets that differ in a few.

use ccs_syntax::{Interner, index_type};
use rustc_hash::FxHashMap;

index_type! {
    /// A set in a [`Sets`]. Its height is known from where it is used.
    pub(super) Set
}

impl Set {
    /// The empty set of any height.
    pub(super) const EMPTY: Set = Set::new(0);
}

const LEAF_BITS: u32 = 6;

/// How many levels of branches lie above the leaves.
#[derive(Clone, Copy, Debug)]
pub(super) struct Height {
    levels: u32,
}

impl Height {
    /// The least for the numbers below a bound.
    pub(super) fn below(bound: usize) -> Self {
        Height { levels: bound.next_power_of_two().trailing_zeros().saturating_sub(LEAF_BITS) }
    }

    /// The least for so many sets of this height side by side.
    pub(super) fn times(self, count: usize) -> Self {
        Height { levels: self.levels + count.next_power_of_two().trailing_zeros() }
    }

    /// The number that a member has once its set is [placed](Sets::place) at a position.
    pub(super) fn placed(self, position: usize, member: u32) -> u64 {
        (position as u64) << (self.levels + LEAF_BITS) | u64::from(member)
    }
}

pub(super) struct Sets {
    /// The members of a leaf as bits, or the two halves of a branch.
    nodes: Interner<u64>,
    /// For branches only, whose height is part of the key since a node may be read at several.
    unions: FxHashMap<(Set, Set, u32), Set>,
}

impl Default for Sets {
    fn default() -> Self {
        Sets { nodes: Interner::from_iter([0]), unions: FxHashMap::default() }
    }
}

impl Sets {
    /// How many entries its tables have.
    pub(super) fn size(&self) -> usize {
        self.nodes.len() + self.unions.len()
    }

    fn node(&mut self, word: u64) -> Set {
        Set::new(self.nodes.insert_full(word).0)
    }

    fn branch(&mut self, [low, high]: [Set; 2]) -> Set {
        self.node((high.index() as u64) << 32 | low.index() as u64)
    }

    fn halves(&self, set: Set) -> [Set; 2] {
        let word = self.nodes[set.index()];
        [Set::new(word as u32 as usize), Set::new((word >> 32) as usize)]
    }

    pub(super) fn singleton(&mut self, member: u32, height: Height) -> Set {
        let leaf = self.node(1 << (member % 64));
        self.place(leaf, Height { levels: 0 }, (member >> LEAF_BITS) as usize, height)
    }

    /// The higher set that holds a lower one at a position, and nothing else.
    pub(super) fn place(&mut self, mut set: Set, from: Height, position: usize, to: Height) -> Set {
        for level in 0..to.levels - from.levels {
            let mut halves = [Set::EMPTY; 2];
            halves[position >> level & 1] = set;
            set = self.branch(halves);
        }
        set
    }

    pub(super) fn union(&mut self, one: Set, other: Set, height: Height) -> Set {
        let first = one.min(other);
        let second = one.max(other);
        if first == second || first == Set::EMPTY {
            return second;
        } else if height.levels == 0 {
            return self.node(self.nodes[first.index()] | self.nodes[second.index()]);
        } else if let Some(&known) = self.unions.get(&(first, second, height.levels)) {
            return known;
        }
        let [own, theirs] = [first, second].map(|set| self.halves(set));
        let halves = [0, 1].map(|half| self.union(own[half], theirs[half], Height { levels: height.levels - 1 }));
        let union = self.branch(halves);
        self.unions.insert((first, second, height.levels), union);
        union
    }

    pub(super) fn contains(&self, mut set: Set, member: u64, height: Height) -> bool {
        for level in (0..height.levels).rev() {
            set = self.halves(set)[(member >> (level + LEAF_BITS) & 1) as usize];
        }
        self.nodes[set.index()] >> (member % 64) & 1 == 1
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use super::{Height, Set, Sets};

    #[test]
    fn unions_have_the_right_members_and_equal_sets_have_one_id() {
        let height = Height::below(1000);
        let mut random = fastrand::Rng::with_seed(1);
        let mut sets = Sets::default();
        let mut made = vec![(Set::EMPTY, BTreeSet::new())];
        let mut ids = BTreeMap::new();
        for _ in 0..2000 {
            let (one, own) = made[random.usize(..made.len())].clone();
            let member = random.u32(..25) * 41;
            let (other, theirs) = match random.bool() {
                true => (sets.singleton(member, height), BTreeSet::from([member])),
                false => made[random.usize(..made.len())].clone(),
            };
            let union = sets.union(one, other, height);
            let members = &own | &theirs;
            assert!((0..1000).all(|member| sets.contains(union, member.into(), height) == members.contains(&member)));
            assert_eq!(*ids.entry(members.clone()).or_insert(union), union);
            made.push((union, members));
        }
    }
}
