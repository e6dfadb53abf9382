//! Tree compression: a long vector becomes one word (Laarman, van de Pol and Weber, SPIN 2011).
//!
//! Each run of four words is replaced by its number in a table, and so on with the vector of those numbers. States
//! differ from their neighbours in a few places, so nearly all runs are shared. Nothing is lost: it is no hash.

use ccs_syntax::Interner;

const RUN: usize = 4;

/// The runs that have been seen.
pub struct Trees {
    runs: Interner<[u64; RUN]>,
}

impl Default for Trees {
    /// Zeros have the number 0, so zeros at the end of a vector do not count at any level.
    fn default() -> Self {
        Trees { runs: Interner::from_iter([[0; RUN]]) }
    }
}

impl Trees {
    /// The number of the root, with the height of the tree above it.
    pub fn pack(&mut self, vector: &[u64]) -> u64 {
        let mut level = vector[..vector.iter().rposition(|&word| word != 0).map_or(0, |last| last + 1)].to_vec();
        let mut height = 0;
        loop {
            let runs = level.len().div_ceil(RUN).max(1);
            level.resize(runs * RUN, 0);
            for at in 0..runs {
                let number = self.runs.insert_full(level.as_chunks::<RUN>().0[at]).0 as u64;
                level[at / 2] = if at % 2 == 0 { number } else { level[at / 2] | number << 32 };
            }
            if runs == 1 {
                return height << 32 | level[0];
            }
            level.truncate(runs.div_ceil(2));
            height += 1;
        }
    }

    /// The vector behind a word, with at least one word of its own.
    pub fn unpack(&self, packed: u64) -> Vec<u64> {
        let mut level = self.runs[packed as u32 as usize].to_vec();
        for _ in 0..packed >> 32 {
            level = level
                .iter()
                .flat_map(|&pair| [pair as u32, (pair >> 32) as u32])
                .flat_map(|number| self.runs[number as usize])
                .collect();
        }
        level.truncate(level.iter().rposition(|&word| word != 0).map_or(1, |last| last + 1));
        level
    }
}

#[cfg(test)]
mod tests {
    use super::Trees;

    #[test]
    fn vectors_that_differ_in_one_word_share_all_runs_but_one_on_each_level() {
        let mut trees = Trees::default();
        let mut vector: Vec<u64> = (1..=256).collect();
        trees.pack(&vector);
        let before = trees.runs.len();
        vector[100] = 0;
        trees.pack(&vector);
        assert_eq!(trees.runs.len() - before, 3);
    }

    #[test]
    fn vectors_come_back_and_only_equal_ones_share_a_word() {
        let mut trees = Trees::default();
        let mut seed = 1u64;
        let mut seen = std::collections::BTreeMap::new();
        let mut below = |bound: u64| {
            seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (seed >> 33) % bound
        };
        for _ in 0..5000 {
            let mut vector: Vec<u64> =
                (0..1 + below(80)).map(|_| [1, 2, u64::MAX].get(below(40) as usize).map_or(0, |&word| word)).collect();
            let packed = trees.pack(&vector);
            while vector.len() > 1 && vector.ends_with(&[0]) {
                vector.pop();
            }
            assert_eq!(trees.unpack(packed), vector);
            assert_eq!(*seen.entry(vector).or_insert(packed), packed);
        }
    }
}
