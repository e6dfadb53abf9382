//! The fastest way to a state's transitions, for a network with small, complete tables.
//!
//! Every solo and every possible handshake is a *rule*: a label and an XOR. The state vector is cut into *windows* of
//! a few components each, and for each value of a window a table holds the set of rules that it does not forbid. The
//! enabled rules are the AND of one entry for each window, so there is no branch until they are listed.

use rustc_hash::FxHashMap;

use super::{Network, Part, Transition};
use crate::{Budget, Label, Successors};

/// Past this many rules, or moves, or bits in one component, searching the rows is faster.
const MOST_RULES: usize = 1024;
const MOST_MOVES: usize = 8192;
const WIDEST_FIELD: u32 = 12;
/// Components share a window up to this many bits, which keeps the tables in the first-level cache.
const WINDOW: u32 = 8;

pub(super) struct Rules {
    words: usize,
    /// How many words a set of rules takes: a power of two.
    set_words: usize,
    /// For each window: its word, shift and mask, and where its table starts, in sets.
    windows: Vec<(usize, u32, u64, usize)>,
    tables: Vec<u64>,
    labels: Vec<Label>,
    xors: Vec<u64>,
    /// The rules that have the same effect as another, and might be enabled with it.
    twins: Vec<u64>,
}

/// A transition, and the local state that each of its components must be in.
type Rule = (Transition, Vec<(usize, usize)>);

fn list(network: &mut Network) -> Option<Vec<Rule>> {
    let automata = network.close(&[0], 1 << WIDEST_FIELD, MOST_MOVES, &Budget::unlimited()).ok()??;
    let mut rules = Vec::new();
    let mut links = vec![[Vec::new(), Vec::new()]; automata.links.len()];
    for (component, rows) in automata.rows.iter().enumerate() {
        for (local, step) in rows.iter().enumerate().flat_map(|(local, row)| row.iter().map(move |step| (local, step)))
        {
            match step.part {
                Part::Solo(_) => rules.push((Transition::solo(step.half), vec![(component, local)])),
                Part::Offer { link, output, branch } => {
                    links[link as usize][usize::from(output)].push((step.half, branch, (component, local)))
                }
            }
        }
    }
    for [inputs, outputs] in &links {
        for (output, input) in outputs.iter().flat_map(|output| inputs.iter().map(move |input| (output, input))) {
            rules.extend(
                (output.1 != input.1).then(|| (Transition::handshake(output.0, input.0), vec![output.2, input.2])),
            );
            (rules.len() <= MOST_RULES).then_some(())?;
        }
    }
    (rules.len() <= MOST_RULES).then_some(rules)
}

impl Rules {
    pub(super) fn compile(network: &mut Network) -> Option<Rules> {
        let rules = list(network)?;
        let words = network.layout.words();
        let set_words = rules.len().div_ceil(64).next_power_of_two();
        let places: Vec<(usize, u32, u32)> =
            network.components.iter().map(|component| component.field.place()).collect::<Option<_>>()?;
        let mut fields: Vec<_> = places.iter().copied().filter(|&(.., bits)| bits > 0).collect();
        fields.sort_unstable();
        let mut windows: Vec<(usize, u32, u32)> = Vec::new();
        for (word, shift, bits) in fields {
            match windows.last_mut() {
                _ if bits > WIDEST_FIELD => return None,
                Some(last) if last.0 == word && shift + bits - last.1 <= WINDOW => last.2 = shift + bits - last.1,
                _ => windows.push((word, shift, bits)),
            }
        }
        let set_of = |member: &dyn Fn(usize) -> bool| {
            let mut set = vec![0; set_words];
            for rule in (0..rules.len()).filter(|&rule| member(rule)) {
                set[rule / 64] |= 1 << (rule % 64);
            }
            set
        };
        let labels = rules.iter().map(|rule| network.label(rule.0)).collect::<Vec<_>>();
        let mut xors = vec![0; rules.len() * words];
        for (rule, xor) in rules.iter().zip(xors.chunks_exact_mut(words)) {
            network.patch(rule.0, xor);
        }
        let mut alike: FxHashMap<_, Vec<usize>> = FxHashMap::default();
        for (rule, effect) in labels.iter().zip(xors.chunks_exact(words)).enumerate() {
            alike.entry(effect).or_default().push(rule);
        }
        let exclusive = |a: usize, b: usize| {
            rules[a].1.iter().any(|own| rules[b].1.iter().any(|other| own.0 == other.0 && own.1 != other.1))
        };
        let twins = set_of(&|rule| {
            alike[&(&labels[rule], &xors[rule * words..][..words])]
                .iter()
                .any(|&other| other != rule && !exclusive(rule, other))
        });
        let mut compiled = Rules {
            words,
            set_words,
            windows: Vec::new(),
            tables: Vec::new(),
            labels: Vec::new(),
            xors: Vec::new(),
            twins,
        };
        for (word, shift, bits) in if windows.is_empty() { vec![(0, 0, 0)] } else { windows } {
            compiled.windows.push((word, shift, (1 << bits) - 1, compiled.tables.len() / set_words));
            // For each rule, the bits of this window that it looks at, and what they must be.
            let demand = |rule: &Rule| {
                let inside = rule.1.iter().map(|&(component, local)| (places[component], local));
                let inside = inside
                    .filter(|&((own, at, width), _)| own == word && width > 0 && (shift..shift + bits).contains(&at));
                inside.fold((0, 0), |(mask, value), ((_, at, width), local)| {
                    (mask | ((1 << width) - 1) << (at - shift), value | local << (at - shift))
                })
            };
            let demands: Vec<(usize, usize)> = rules.iter().map(demand).collect();
            compiled.tables.extend(
                (0..1 << bits).flat_map(|value: usize| set_of(&|rule| value & demands[rule].0 == demands[rule].1)),
            );
        }
        Some(Rules { labels, xors, ..compiled })
    }

    pub(super) fn words(&self) -> usize {
        self.words
    }

    pub(super) fn expand(&self, states: &[u64], out: &mut Successors) {
        match self.words {
            1 => self.expand_words::<1>(states, out),
            2 => self.expand_words::<2>(states, out),
            _ => self.expand_words::<0>(states, out),
        }
    }

    fn expand_words<const WORDS: usize>(&self, states: &[u64], out: &mut Successors) {
        match self.set_words {
            1 => self.expand_sized::<WORDS, 1>(states, out),
            2 => self.expand_sized::<WORDS, 2>(states, out),
            4 => self.expand_sized::<WORDS, 4>(states, out),
            8 => self.expand_sized::<WORDS, 8>(states, out),
            _ => self.expand_sized::<WORDS, 16>(states, out),
        }
    }

    /// `WORDS` is the width of a state, or 0 to look it up.
    fn expand_sized<const WORDS: usize, const SET: usize>(&self, states: &[u64], out: &mut Successors) {
        let words = if WORDS == 0 { self.words } else { WORDS };
        let tables = self.tables.as_chunks::<SET>().0;
        let mut listed = [0u16; MOST_RULES + 64];
        let mut filled = out.count();
        for state in states.chunks_exact(words) {
            let mut enabled = [u64::MAX; SET];
            for &(word, shift, mask, start) in &self.windows {
                let allowed = &tables[start + (state[if WORDS == 1 { 0 } else { word }] >> shift & mask) as usize];
                for at in 0..SET {
                    enabled[at] &= allowed[at];
                }
            }
            let mut count = 0;
            for (at, mut rules) in enabled.into_iter().enumerate() {
                // Four at a time, whether or not there are so many, since the number is hard to predict.
                loop {
                    for _ in 0..4 {
                        listed[count] = (64 * at as u32 + rules.trailing_zeros()) as u16;
                        count += usize::from(rules != 0);
                        rules &= rules.wrapping_sub(1);
                    }
                    if rules == 0 {
                        break;
                    }
                }
            }
            let start = filled;
            let end = filled + count;
            if out.labels.len() < end {
                out.labels.resize(end + states.len() / words, Label::TAU);
                out.targets.resize(out.labels.len() * words, 0);
            }
            let slots = out.labels[start..end].iter_mut().zip(out.targets[start * words..].chunks_exact_mut(words));
            for ((label, target), &rule) in slots.zip(&listed) {
                *label = self.labels[usize::from(rule)];
                let xors = &self.xors[usize::from(rule) * words..][..words];
                for word in 0..words {
                    target[word] = state[word] ^ xors[word];
                }
            }
            filled = end;
            if enabled.iter().zip(&self.twins).any(|(enabled, twins)| enabled & twins != 0) {
                out.truncate(filled);
                out.merge_equal(start);
                filled = out.count();
            }
            out.ends.push(filled);
        }
        out.truncate(filled);
    }
}
