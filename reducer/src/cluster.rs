//! Clusters: groups of components, each group minimised to one small graph.
//!
//! The edges of a cluster's graph carry *letters*: the internal action, the visible actions, and one for each
//! direction of each link on which it can still meet another cluster. Each cluster remembers the graph that it was
//! minimised from, so that a run can be taken apart again.

use ccs_syntax::Interner;
use lts::{
    Automata, Budget, Edge, Equivalence, Graph, Half, Label, Labels, Limit, LocalMove, Network, Observation, Part,
    Report, Signal, System, sharp_quotient,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::shortcut::Hiding;

/// What a letter above the visible actions stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Offer {
    pub(crate) link: u32,
    pub(crate) output: bool,
    /// Given only where two components of one branch use the link in opposite directions, and so must not meet.
    branch: Option<u32>,
}

/// What an observer sees of a network.
pub(crate) struct Visible {
    labels: Labels,
    /// For each of the network's labels, one of those.
    shown: Vec<Label>,
    strong: Vec<bool>,
    /// The loop at a state whose moves are left out, if there is one.
    pub(crate) beyond: Option<Label>,
}

impl Visible {
    pub(crate) fn of(network: &Network, automata: &Automata, observation: &Observation<'_>) -> Self {
        let mut hiding = Hiding::default();
        hiding.update(network.labels(), observation);
        let Hiding { mut labels, shown } = hiding;
        let strong = labels.iter().map(|action| observation.is_strong(action)).collect();
        let beyond =
            (!automata.cut.is_empty()).then(|| labels.add_report(Report { signal: Signal::Bound, detail: None }));
        Visible { labels, shown, strong, beyond }
    }
}

/// The letters of a set of clusters.
pub(crate) struct Alphabet {
    /// The internal action and the visible ones.
    pub(crate) labels: Labels,
    /// For each of those, whether it must be matched without internal steps.
    strong: Vec<bool>,
    offers: Interner<Offer>,
    /// For each letter, those that it can shake hands with.
    partners: Vec<Vec<Label>>,
}

impl Alphabet {
    fn new(Visible { labels, strong, .. }: Visible, offers: Interner<Offer>) -> Self {
        let mut on_link: FxHashMap<_, Vec<(Label, Option<u32>)>> = FxHashMap::default();
        for (letter, offer) in (labels.count()..).zip(&offers) {
            on_link.entry((offer.link, offer.output)).or_default().push((Label::new(letter), offer.branch));
        }
        let mut partners = vec![Vec::new(); labels.count()];
        for offer in &offers {
            let opposite = on_link.get(&(offer.link, !offer.output)).into_iter().flatten();
            let elsewhere = opposite.filter(|(_, branch)| branch.is_none() || *branch != offer.branch);
            partners.push(elsewhere.map(|&(letter, _)| letter).collect());
        }
        Alphabet { labels, strong, offers, partners }
    }

    pub(crate) fn is_strong(&self, letter: Label) -> bool {
        self.strong.get(letter.index()) == Some(&true)
    }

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
            Some(equivalence) => {
                let merged = sharp_quotient(&whole, equivalence, |letter| alphabet.is_strong(letter), budget)?;
                (merged.graph, merged.block_of)
            }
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

/// An edge of a component's automaton.
#[derive(Clone, Copy)]
struct Move {
    part: Part,
    target: u32,
    /// The network's move; none for a step that only passes a fork on.
    half: Option<Half>,
}

/// The moves from each local state of a component.
type Rows = Vec<Vec<Move>>;

impl Move {
    fn of(step: &LocalMove) -> Move {
        Move { part: step.part, target: step.target, half: Some(step.half) }
    }

    fn wake(link: u32, target: u32) -> Move {
        Move { part: Part::Offer { link, output: true, branch: 1 }, target, half: None }
    }

    fn be_woken(link: u32, target: u32) -> Move {
        Move { part: Part::Offer { link, output: false, branch: 0 }, target, half: None }
    }
}

/// Adds a local state that only wakes whoever waits on a link, and goes on to `target`.
fn relay(rows: &mut Rows, link: u32, target: u32) -> u32 {
    rows.push(vec![Move::wake(link, target)]);
    rows.len() as u32 - 1
}

/// Lets the new components of a fork wake each other in turn, on the links from `first` on.
fn wake_in_turn(all: &mut [Rows], wakes: &[(u32, u32)], first: u32) {
    let end = first + wakes.len() as u32;
    for (link, &(child, start)) in (first..).zip(wakes) {
        let rows = &mut all[child as usize];
        let target = if link + 1 < end { relay(rows, link + 1, start) } else { start };
        rows[0].push(Move::be_woken(link, target));
    }
}

/// Turns each fork into handshakes: the component that forks wakes the first new one, which wakes the next. Nothing
/// can disturb these steps, so the system stays branching bisimilar, divergence included.
fn without_forks(automata: &Automata) -> Vec<Rows> {
    let mut all: Vec<Rows> = Vec::new();
    for rows in &automata.rows {
        all.push(rows.iter().map(|row| row.iter().map(Move::of).collect()).collect());
    }
    let mut first_links = FxHashMap::default();
    let mut links = automata.links.len() as u32;
    for (component, rows) in automata.rows.iter().enumerate() {
        for (local, row) in rows.iter().enumerate() {
            for (position, step) in row.iter().enumerate().filter(|(_, step)| !step.wakes.is_empty()) {
                let first = *first_links.entry(&step.wakes).or_insert(links);
                if first == links {
                    wake_in_turn(&mut all, &step.wakes, first);
                    links += step.wakes.len() as u32;
                }
                all[component][local][position].target = relay(&mut all[component], first, step.target);
            }
        }
    }
    all
}

/// The links that two components of one branch use in opposite directions.
fn branched_links(all: &[Rows]) -> FxHashSet<u32> {
    let mut users: FxHashMap<(u32, u32), [Vec<usize>; 2]> = FxHashMap::default();
    for (component, rows) in all.iter().enumerate() {
        for step in rows.iter().flatten() {
            if let Part::Offer { link, output, branch } = step.part {
                let side = &mut users.entry((link, branch)).or_default()[usize::from(output)];
                if side.last() != Some(&component) {
                    side.push(component);
                }
            }
        }
    }
    let mut branched = FxHashSet::default();
    for ((link, _), [inputs, outputs]) in users {
        if !inputs.is_empty() && !outputs.is_empty() && (inputs.len() > 1 || inputs != outputs) {
            branched.insert(link);
        }
    }
    branched
}

/// The graph of what a component reaches from `start`, with the `letter` for each move.
fn component_graph(rows: &Rows, start: u32, mut letter: impl FnMut(Part) -> Label) -> (Graph, Parts) {
    let mut graph = Graph::new(Labels::default());
    let mut halves = FxHashMap::default();
    let mut row = Vec::new();
    let mut reached = Interner::from_iter([start]);
    while let Some(&local) = reached.get_index(graph.states()) {
        for step in &rows[local as usize] {
            let edge = Edge { label: letter(step.part), target: reached.insert_full(step.target).0 as u32 };
            halves.entry((graph.states() as u32, edge)).or_insert(step.half);
            row.push(edge);
        }
        graph.push_state(&mut row);
    }
    (graph, Parts::Component(halves))
}

/// One cluster for each component, minimised if `keep` says how.
pub(crate) fn components(
    automata: &Automata,
    mut visible: Visible,
    keep: Option<Equivalence>,
    budget: &Budget,
) -> Result<(Alphabet, Vec<Cluster>), Limit> {
    let mut all = without_forks(automata);
    let part = Part::Solo(Label::new(visible.shown.len()));
    visible.shown.extend(visible.beyond);
    for &(component, local) in &automata.cut {
        all[component][local].push(Move { part, target: local as u32, half: None });
    }
    let Visible { labels, shown, .. } = &visible;
    let branched = branched_links(&all);
    let mut offers = Interner::default();
    let mut graphs = Vec::new();
    for (rows, &start) in all.iter().zip(&automata.starts) {
        graphs.push(component_graph(rows, start, |part| match part {
            Part::Solo(label) => shown[label.index()],
            Part::Offer { link, output, branch } => {
                let offer = Offer { link, output, branch: branched.contains(&link).then_some(branch) };
                Label::new(labels.count() + offers.insert_full(offer).0)
            }
        }));
    }
    let alphabet = Alphabet::new(visible, offers);
    let mut clusters = Vec::new();
    for (graph, parts) in graphs {
        clusters.push(Cluster::new(graph, parts, &alphabet, keep, budget)?);
    }
    Ok((alphabet, clusters))
}

/// For each letter, the positions in `clusters` of those that have it.
pub(crate) fn users<'a>(alphabet: &Alphabet, clusters: impl IntoIterator<Item = &'a Cluster>) -> Vec<Vec<u32>> {
    let mut users = vec![Vec::new(); alphabet.letters()];
    for (position, cluster) in clusters.into_iter().enumerate() {
        for letter in &cluster.offers {
            users[letter.index()].push(position as u32);
        }
    }
    users
}
