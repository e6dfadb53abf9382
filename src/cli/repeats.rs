//! Folds the repeats in a long list, and the repeats of what is left.

use std::hash::Hash;
use std::ops::Range;

use ccs_syntax::Interner;

/// The longest stretch that is looked for, and how often it must come to be folded. Its first and last time stay.
const LONGEST: usize = 24;
const FEWEST: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Folded {
    /// The item at a position.
    Item(usize),
    /// So many lines above come so many more times, which are the items at some positions.
    Repeats { lines: usize, times: usize, hidden: Range<usize> },
}

impl Folded {
    fn positions(&self) -> Range<usize> {
        match self {
            Folded::Item(at) => *at..at + 1,
            Folded::Repeats { hidden, .. } => hidden.clone(),
        }
    }
}

/// What two lines must have in common to be repeats.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    Item(usize),
    Repeats(usize, usize),
}

pub(super) fn fold<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> Vec<Folded> {
    let mut known = Interner::default();
    let mut lines: Vec<(Look, Folded)> =
        keys.enumerate().map(|(at, key)| (Look::Item(known.insert_full(key).0), Folded::Item(at))).collect();
    loop {
        let shorter = fold_once(&lines);
        if shorter.len() == lines.len() {
            return lines.into_iter().map(|(_, line)| line).collect();
        }
        lines = shorter;
    }
}

fn fold_once(mut rest: &[(Look, Folded)]) -> Vec<(Look, Folded)> {
    let mut shorter = Vec::new();
    while let Some(first) = rest.first() {
        let times = |lines: usize| {
            1 + rest.iter().zip(&rest[lines..]).take_while(|(one, other)| one.0 == other.0).count() / lines
        };
        let mut stretches = (1..=LONGEST.min(rest.len() / FEWEST)).map(|lines| (lines, times(lines)));
        let Some((lines, times)) = stretches.find(|&(_, times)| times >= FEWEST) else {
            shorter.push(first.clone());
            rest = &rest[1..];
            continue;
        };
        let last = lines * (times - 1);
        let hidden = rest[lines].1.positions().start..rest[last].1.positions().start;
        shorter.extend_from_slice(&rest[..lines]);
        shorter.push((Look::Repeats(lines, times), Folded::Repeats { lines, times: times - 2, hidden }));
        shorter.extend_from_slice(&rest[last..last + lines]);
        rest = &rest[last + lines..];
    }
    shorter
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str) -> String {
        let line = |line: Folded| match line {
            Folded::Item(at) => text[at..=at].to_owned(),
            Folded::Repeats { lines, times, .. } => format!("({lines}x{times})"),
        };
        fold(text.chars()).into_iter().map(line).collect()
    }

    #[test]
    fn repeats_within_repeats_are_folded_too() {
        assert_eq!(shown("xababab"), "xababab");
        assert_eq!(shown(&format!("x{}y", "ab".repeat(50))), "xab(2x48)aby");
        assert_eq!(shown(&format!("{}b", "a".repeat(30)).repeat(9)), "a(1x28)ab(4x7)a(1x28)ab");
    }

    #[test]
    fn every_item_is_shown_or_hidden_once() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let pieces =
                (0..random.usize(..9)).map(|_| ["a", "ab", "aab", "c"][random.usize(..4)].repeat(random.usize(..9)));
            let text = pieces.collect::<String>().repeat(random.usize(1..6));
            let positions: Vec<usize> = fold(text.chars()).iter().flat_map(Folded::positions).collect();
            assert_eq!(positions, Vec::from_iter(0..text.len()));
        }
    }
}
