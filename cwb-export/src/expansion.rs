//! Expands a system with values to pure CCS.
//!
//! Each local state of each component becomes a definition, and each value that is sent on a channel becomes a channel
//! of its own. The result has the parallel structure and the graph of the original.

use std::sync::Arc;

use ccs_syntax::{
    Action, DefId, Definition, Dialect, Fate, Filter, Interner, Kind, Name, Prefix, Span, Spec, Term, TermId, Terms,
};
use lts::{Automata, Label, LocalMove, Network, Part, System};
use rustc_hash::FxHashMap;

use crate::identifier::{action_identifier, identifier};
use crate::pure::{Pure, StandIn};
use crate::tables::{Local, all_moves};

/// A channel that stands for a link. Two components of one branch must not shake hands, so where they could, each
/// sending branch gets a channel of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Channel {
    link: u32,
    /// The one branch that sends on it, and does not receive. `None` if a single channel will do.
    sender: Option<u32>,
}

impl Channel {
    fn serves(self, kind: Kind, branch: u32) -> bool {
        self.sender.is_none_or(|sender| (sender == branch) == (kind == Kind::Output))
    }
}

/// Who makes offers on one link, each as a branch and a component.
#[derive(Clone, Default)]
struct Users {
    inputs: Interner<(u32, usize)>,
    outputs: Interner<(u32, usize)>,
}

impl Users {
    fn channels(&self, link: u32) -> Interner<Channel> {
        let clash = self
            .outputs
            .iter()
            .any(|&(branch, own)| self.inputs.iter().any(|&(same, other)| same == branch && other != own));
        self.outputs.iter().map(|&(branch, _)| Channel { link, sender: clash.then_some(branch) }).collect()
    }
}

/// The channels of each link.
fn channels(automata: &Automata) -> Vec<Interner<Channel>> {
    let mut users = vec![Users::default(); automata.links.len()];
    for (from, step) in all_moves(automata) {
        if let Part::Offer { link, output, branch } = step.part {
            let users = &mut users[link as usize];
            let side = if output { &mut users.outputs } else { &mut users.inputs };
            side.insert((branch, from.component));
        }
    }
    (0..).zip(&users).map(|(link, users)| users.channels(link)).collect()
}

/// The channels for the actions that the system shows.
struct Visible {
    /// What a component does for each label.
    solos: FxHashMap<Label, Prefix>,
    /// Handshakes are on the links alone, so the two directions of a visible channel have two names within the system.
    /// This relabelling gives them one outside.
    merged: Vec<(Name, Fate)>,
    actions: Vec<StandIn>,
}

impl Visible {
    fn new(network: &Network, terms: &mut Terms) -> Self {
        let solos = FxHashMap::from_iter([(Label::TAU, Prefix::TAU)]);
        let mut visible = Visible { solos, merged: Vec::new(), actions: Vec::new() };
        let mut names: FxHashMap<Action, Name> = FxHashMap::default();
        for (label, action) in network.labels().iter().enumerate().skip(1) {
            let kind = if action.kind == Kind::Output { Kind::Output } else { Kind::Input };
            let partner = action.kind.partner().and_then(|kind| names.get(&Action { kind, ..action.clone() }).copied());
            let own = terms.fresh_name(&action_identifier(action));
            if let Some(partner) = partner {
                visible.merged.push((own, Fate::As(partner)));
            }
            names.insert(action.clone(), own);
            visible.solos.insert(Label::new(label), Prefix::pure(own, kind));
            visible.actions.push(StandIn { action: action.clone(), name: partner.unwrap_or(own), kind });
        }
        visible
    }

    /// The channels for the actions that the original was reduced for, if it was.
    fn reduced_for(&self, original: &Spec) -> Option<Vec<(Name, Kind)>> {
        let rho = original.reduced_for.as_ref()?;
        let mut kept = Vec::new();
        for StandIn { action, name, kind } in &self.actions {
            if rho.iter().any(|&(name, kind)| original.terms[name] == action.name && kind == action.kind) {
                kept.push((*name, *kind));
            }
        }
        Some(kept)
    }
}

struct Expansion<'a> {
    network: &'a Network,
    automata: &'a Automata,
    terms: Terms,
    visible: Visible,
    channels: Vec<Interner<Channel>>,
    /// The local states that need a definition. The first gets definition 1, since the system is definition 0.
    states: Interner<Local>,
    /// The channels that have been used, and for each what is sent on it.
    used: Interner<Channel>,
    links: Vec<StandIn>,
}

pub(crate) fn expand(network: &Network, automata: &Automata) -> Pure {
    let original = network.spec();
    let mut terms = Terms::default();
    let root = terms.name(original.name_of(original.root));
    let visible = Visible::new(network, &mut terms);
    let mut expansion = Expansion {
        network,
        automata,
        terms,
        visible,
        channels: channels(automata),
        states: Interner::default(),
        used: Interner::default(),
        links: Vec::new(),
    };

    let starts = automata.starts.iter().enumerate().map(|(component, &state)| Local { component, state });
    let system = expansion.together(starts);
    let first_states = expansion.states.len();
    let mut definitions = vec![Definition { name: root, parameters: Box::new([]), body: system, span: Span::NONE }];
    while let Some(&state) = expansion.states.get_index(definitions.len() - 1) {
        definitions.push(expansion.define(state));
    }
    definitions[0].body = expansion.closed(system);

    let Expansion { terms, visible, states, links, .. } = expansion;
    let mut components = Vec::new();
    for (start, definition) in states.iter().zip(&definitions[1..]).take(first_states) {
        components.push((network.component_name(start.component).to_owned(), definition.name));
    }
    let reduced_for = visible.reduced_for(original);
    let spec = Spec { reduced_for, ..Spec::new(terms, definitions, DefId::new(0), Dialect::CwbNc) };
    Pure { spec: Arc::new(spec), actions: visible.actions, links, components }
}

impl Expansion<'_> {
    /// Some local states in parallel, without those that can do nothing.
    fn together(&mut self, locals: impl IntoIterator<Item = Local>) -> TermId {
        let mut calls = Vec::new();
        for local in locals.into_iter().filter(|local| !local.moves(self.automata).is_empty()) {
            let (number, _) = self.states.insert_full(local);
            calls.push(self.terms.add(Term::Call(DefId::new(number + 1), Box::new([]))));
        }
        self.terms.add(Term::Par(calls.into()))
    }

    /// The system with its links restricted, and its visible channels under their outer names.
    fn closed(&mut self, mut system: TermId) -> TermId {
        let restricted = self.links.iter().map(|link| (link.name, Fate::Blocked)).collect();
        for fates in [restricted, self.visible.merged.clone()] {
            if !fates.is_empty() {
                let filter = self.terms.filter(Filter::new(fates, false));
                system = self.terms.add(Term::Filter(system, filter));
            }
        }
        system
    }

    /// The actions that stand for a move: for an offer, one on each channel that it is made on.
    fn prefixes(&mut self, step: &LocalMove) -> Vec<Prefix> {
        let (link, kind, branch) = match step.part {
            Part::Solo(label) => return vec![self.visible.solos[&label]],
            Part::Offer { link, output, branch } => {
                (link as usize, if output { Kind::Output } else { Kind::Input }, branch)
            }
        };
        let mut prefixes = Vec::new();
        for &channel in self.channels[link].iter().filter(|channel| channel.serves(kind, branch)) {
            let (number, is_new) = self.used.insert_full(channel);
            if is_new {
                let action = self.automata.links[link].clone();
                let name = self.terms.fresh_name(&action_identifier(&action));
                self.links.push(StandIn { action, name, kind: Kind::Output });
            }
            prefixes.push(Prefix::pure(self.links[number].name, kind));
        }
        prefixes
    }

    fn define(&mut self, local: Local) -> Definition {
        let mut branches = Vec::new();
        for step in local.moves(self.automata) {
            let next = self.together([local.after(step)].into_iter().chain(Local::woken_by(step)));
            for prefix in self.prefixes(step) {
                branches.push(self.terms.add(Term::Prefix(prefix, next)));
            }
        }
        let stem = identifier(self.network.component_name(local.component));
        let name = self.terms.fresh_name(&format!("{stem}_{}", local.state));
        let body = self.terms.add(Term::Sum(branches.into()));
        Definition { name, parameters: Box::new([]), body, span: Span::NONE }
    }
}
