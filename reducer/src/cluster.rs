//! Clusters: groups of components, each group minimised to one small graph.
//!
//! The edges of a cluster's graph carry *letters*: the internal action, the visible actions, and one for each
//! direction of each link on which it can still meet another cluster. Each cluster remembers the graph that it was
//! minimised from, so that a run can be taken apart again.

use ccs_syntax::Interner;
use lts::{Automata, Budget, Edge, Equivalence, Graph, Half, Label, Labels, Limit, Part, quotient};
use rustc_hash::FxHashMap;

/// What a letter above the visible actions stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Offer {
    pub(crate) link: u32,
    pub(crate) output: bool,
    /// Given only where two components of one branch use the link in opposite directions, and so must not meet.
    branch: Option<u32>,
}

/// The letters of a set of clusters.
pub(crate) struct Alphabet {
    /// The internal action and the visible ones.
    pub(crate) labels: Labels,
    offers: Interner<Offer>,
    /// For each letter, those that it can shake hands with.
    partners: Vec<Vec<Label>>,
}

impl Alphabet {
    pub(crate) fn letters(&self) -> usize {
        self.partners.len()
    }

    pub(crate) fn offer(&self, letter: Label) -> Option<Offer> {
        self.offers.get_index(letter.index().checked_sub(self.labels.count())?).copied()
    }

    #[inline]
    pub(crate) fn is_offer(&self, letter: Label) -> bool {
        letter.index() >= self.labels.count()
    }

    #[inline]
    pub(crate) fn partners(&self, letter: Label) -> &[Label] {
        &self.partners[letter.index()]
    }
}

pub(crate) enum Parts {
    /// One component. For each state and edge, the network's move; none for a step that only passes a fork on.
    Component(FxHashMap<(u32, Edge), Option<Half>>),
    /// Two clusters, and the pair of their states behind each state.
    Pair([usize; 2], Vec<[u32; 2]>),
}

pub(crate) struct Cluster {
    /// The minimised graph, with each state's edges sorted.
    pub(crate) graph: Graph,
    /// The offers that it has, sorted.
    pub(crate) offers: Vec<Label>,
    pub(crate) whole: Graph,
    pub(crate) block_of: Vec<u32>,
    pub(crate) parts: Parts,
}

impl Cluster {
    /// With no equivalence, the graph stays as it is.
    pub(crate) fn new(
        whole: Graph,
        parts: Parts,
        alphabet: &Alphabet,
        keep: Option<Equivalence>,
        budget: &Budget,
    ) -> Result<Self, Limit> {
        let (graph, block_of) = match keep {
            Some(equivalence) => quotient(&whole, equivalence, budget).map(|merged| (merged.graph, merged.block_of))?,
            None => (whole.clone(), (0..whole.states() as u32).collect()),
        };
        let letters = (0..graph.states()).flat_map(|state| graph.edges(state)).map(|edge| edge.label);
        let mut offers: Vec<Label> = letters.filter(|&letter| alphabet.is_offer(letter)).collect();
        offers.sort_unstable();
        offers.dedup();
        Ok(Cluster { graph, offers, whole, block_of, parts })
    }
}

/// The edges with one letter, among the sorted edges of a state.
#[inline]
pub(crate) fn with_letter(edges: &[Edge], letter: Label) -> impl Iterator<Item = Edge> + '_ {
    let from = if edges.len() > 8 { edges.partition_point(|edge| edge.label < letter) } else { 0 };
    edges[from..].iter().copied().take_while(move |edge| edge.label <= letter).filter(move |edge| edge.label == letter)
}

type Rows = Vec<Vec<(Part, u32, Option<Half>)>>;

/// Turns each fork into handshakes: the component that forks wakes the first new one, which wakes the next. Nothing
/// can disturb these steps, so the system stays branching bisimilar, divergence included.
fn without_forks(automata: &Automata) -> Vec<Rows> {
    let plain = |row: &Vec<lts::LocalMove>| row.iter().map(|step| (step.part, step.target, Some(step.half))).collect();
    let mut all: Vec<Rows> = automata.rows.iter().map(|rows| rows.iter().map(plain).collect()).collect();
    let mut first_links = FxHashMap::default();
    let mut links = automata.links.len() as u32;
    let offer = |link: u32, output: bool| Part::Offer { link, output, branch: u32::from(output) };
    let relay = |rows: &mut Rows, link: u32, target: u32| {
        rows.push(vec![(offer(link, true), target, None)]);
        rows.len() as u32 - 1
    };
    for (component, rows) in automata.rows.iter().enumerate() {
        for (local, row) in rows.iter().enumerate() {
            for (position, step) in row.iter().enumerate().filter(|(_, step)| !step.wakes.is_empty()) {
                let first = *first_links.entry(&step.wakes).or_insert_with(|| {
                    let first = links;
                    for (number, &(child, start)) in step.wakes.iter().enumerate() {
                        let rows = &mut all[child as usize];
                        let target = if number + 1 < step.wakes.len() { relay(rows, links + 1, start) } else { start };
                        rows[0].push((offer(links, false), target, None));
                        links += 1;
                    }
                    first
                });
                all[component][local][position].1 = relay(&mut all[component], first, step.target);
            }
        }
    }
    all
}

/// One cluster for each component, minimised if `keep` says how. `shown` gives the visible label, or the internal
/// one, for each of the network's.
pub(crate) fn components(
    automata: &Automata,
    labels: Labels,
    shown: &[Label],
    keep: Option<Equivalence>,
    budget: &Budget,
) -> Result<(Alphabet, Vec<Cluster>), Limit> {
    let all = without_forks(automata);
    let mut users: FxHashMap<(u32, u32), [Vec<usize>; 2]> = FxHashMap::default();
    for (component, rows) in all.iter().enumerate() {
        for &(part, ..) in rows.iter().flatten() {
            if let Part::Offer { link, output, branch } = part {
                let side = &mut users.entry((link, branch)).or_default()[usize::from(output)];
                if side.last() != Some(&component) {
                    side.push(component);
                }
            }
        }
    }
    let clash = |[inputs, outputs]: &[Vec<usize>; 2]| {
        !inputs.is_empty() && !outputs.is_empty() && (inputs.len() > 1 || inputs != outputs)
    };
    let branched: rustc_hash::FxHashSet<u32> =
        users.iter().filter(|(_, sides)| clash(sides)).map(|(&(link, _), _)| link).collect();
    let mut alphabet = Alphabet { labels, offers: Interner::default(), partners: Vec::new() };
    let mut graphs = Vec::new();
    for (rows, &start) in all.iter().zip(&automata.starts) {
        let mut graph = Graph::new(Labels::default());
        let mut halves = FxHashMap::default();
        let mut row = Vec::new();
        let mut reached: Interner<u32> = [start].into_iter().collect();
        while let Some(&local) = reached.get_index(graph.states()) {
            for &(part, target, half) in &rows[local as usize] {
                let label = match part {
                    Part::Solo(label) => shown[label.index()],
                    Part::Offer { link, output, branch } => {
                        let offer = Offer { link, output, branch: branched.contains(&link).then_some(branch) };
                        Label::new(alphabet.labels.count() + alphabet.offers.insert_full(offer).0)
                    }
                };
                let edge = Edge { label, target: reached.insert_full(target).0 as u32 };
                halves.entry((graph.states() as u32, edge)).or_insert(half);
                row.push(edge);
            }
            graph.push_state(&mut row);
        }
        graphs.push((graph, halves));
    }
    let mut on_link: FxHashMap<_, Vec<(Label, Option<u32>)>> = FxHashMap::default();
    for (number, offer) in alphabet.offers.iter().enumerate() {
        on_link
            .entry((offer.link, offer.output))
            .or_default()
            .push((Label::new(alphabet.labels.count() + number), offer.branch));
    }
    alphabet.partners = vec![Vec::new(); alphabet.labels.count()];
    alphabet.partners.extend(alphabet.offers.iter().map(|offer| {
        let opposite = on_link.get(&(offer.link, !offer.output)).into_iter().flatten();
        opposite.filter(|(_, branch)| branch.is_none() || *branch != offer.branch).map(|&(letter, _)| letter).collect()
    }));
    let cluster = |(graph, halves)| Cluster::new(graph, Parts::Component(halves), &alphabet, keep, budget);
    let clusters = graphs.into_iter().map(cluster).collect::<Result<_, _>>()?;
    Ok((alphabet, clusters))
}

/// For each letter, the positions in `clusters` of those that have it.
pub(crate) fn users<'a>(alphabet: &Alphabet, clusters: impl IntoIterator<Item = &'a Cluster>) -> Vec<Vec<u32>> {
    let mut users = vec![Vec::new(); alphabet.letters()];
    for (position, cluster) in clusters.into_iter().enumerate() {
        for letter in cluster.offers.iter() {
            users[letter.index()].push(position as u32);
        }
    }
    users
}
