//! Restrictions and relabellings, as one kind of map on channels.

use crate::{Kind, Name};

/// What a restriction or a relabelling does to a channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Fate {
    /// It cannot pass.
    Blocked,
    /// It becomes the internal action.
    Silent,
    /// It passes under this name.
    As(Name),
    /// It passes under this name, with inputs and outputs exchanged.
    Flipped(Name),
}

impl Fate {
    /// The fate of a channel that goes on through another filter.
    fn then(self, outer: &Filter) -> Fate {
        match self {
            Fate::As(middle) => outer.fate(middle),
            Fate::Flipped(middle) => match outer.fate(middle) {
                Fate::As(name) => Fate::Flipped(name),
                Fate::Flipped(name) => Fate::As(name),
                ended => ended,
            },
            ended => ended,
        }
    }
}

/// A restriction, a relabelling, or several of them merged.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Filter {
    /// The name that the user gave the set or the relabelling.
    pub label: Option<Name>,
    /// The channels that it mentions, in order of [`Name`], each once.
    pub fates: Box<[(Name, Fate)]>,
    /// Whether it blocks the channels that it does not mention, rather than letting them pass.
    pub blocks_others: bool,
}

impl Filter {
    /// A filter in which the first fate given for a channel counts.
    pub fn new(fates: impl IntoIterator<Item = (Name, Fate)>, blocks_others: bool) -> Self {
        let mut fates: Vec<_> = fates.into_iter().collect();
        fates.sort_by_key(|&(name, _)| name);
        fates.dedup_by_key(|&mut (name, _)| name);
        Filter { label: None, fates: fates.into(), blocks_others }
    }

    /// What becomes of a channel.
    pub fn fate(&self, name: Name) -> Fate {
        match self.fates.binary_search_by_key(&name, |&(name, _)| name) {
            Ok(position) => self.fates[position].1,
            Err(_) if self.blocks_others => Fate::Blocked,
            Err(_) => Fate::As(name),
        }
    }

    /// The action seen outside, or nothing if it is blocked. The internal action and termination always pass.
    pub fn apply(&self, name: Name, kind: Kind) -> Option<(Name, Kind)> {
        if matches!(kind, Kind::Tau | Kind::Exit) {
            return Some((name, kind));
        }
        match self.fate(name) {
            Fate::Blocked => None,
            Fate::Silent => Some((Name::EMPTY, Kind::Tau)),
            Fate::As(name) => Some((name, kind)),
            Fate::Flipped(name) => Some((name, kind.partner().unwrap_or(kind))),
        }
    }

    /// This filter and then `outer`, as one, with no entry that says nothing.
    pub fn then(&self, outer: &Filter) -> Filter {
        let blocks_others = self.blocks_others || outer.blocks_others;
        let mut fates = Vec::new();
        for &(name, _) in self.fates.iter().chain(&outer.fates) {
            let fate = self.fate(name).then(outer);
            let unmentioned = if blocks_others { Fate::Blocked } else { Fate::As(name) };
            if fate != unmentioned {
                fates.push((name, fate));
            }
        }
        Filter::new(fates, blocks_others)
    }
}

#[cfg(test)]
mod tests {
    use super::{Fate, Filter};
    use crate::{Kind, Name};

    #[test]
    fn a_merged_filter_acts_as_one_after_the_other() {
        let [a, b, c] = [1, 2, 3].map(Name::new);
        let mut filters = Vec::new();
        for fate in [Fate::Blocked, Fate::Silent, Fate::As(b), Fate::Flipped(a), Fate::Flipped(b)] {
            for name in [a, b] {
                filters.push(Filter::new([(name, fate)], false));
                filters.push(Filter::new([(name, fate)], true));
            }
        }
        for inner in &filters {
            for outer in &filters {
                for name in [a, b, c] {
                    let in_turn = inner.apply(name, Kind::Input).and_then(|(name, kind)| outer.apply(name, kind));
                    assert_eq!(inner.then(outer).apply(name, Kind::Input), in_turn, "{inner:?} {outer:?}");
                }
            }
        }
    }
}
