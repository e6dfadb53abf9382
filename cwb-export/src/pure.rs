//! Pure CCS for a specification that has values or other things that the workbenches lack.
//!
//! Each local state of each component becomes a definition, and each value that is sent on a channel becomes a channel
//! of its own. The result has the parallel structure and the graph of the original.

use std::sync::Arc;

use ccs_syntax::{
    Action, Data, DefId, Definition, Dialect, Fate, Filter, Interner, Kind, Name, Prefix, Span, Spec, Spelling, Term,
    TermId, Terms, Value, comment, print_as, renaming, sort_of,
};
use lts::{Automata, Budget, Explorer, Halt, Keep, Label, LocalMove, Network, Part, System};
use rustc_hash::FxHashMap;

use crate::Alphabet;

/// A specification that CWB-NC and CAAL can read.
pub(crate) struct Pure {
    pub(crate) spec: Arc<Spec>,
    /// Each visible action of the original, with the channel that stands for it.
    actions: Vec<(Action, Name, Kind)>,
    /// If it was expanded: each handshake with the channel that stands for it, and each component with its first definition.
    links: Vec<(Action, Name)>,
    components: Vec<(String, Name)>,
}

impl Pure {
    pub(crate) fn new(spec: &Arc<Spec>, budget: &Budget) -> Result<Self, Halt> {
        let mut pure = if is_pure(spec) {
            let shown = sort_of(spec, spec[spec.root].body);
            let actions = shown
                .iter()
                .map(|channel| (Action::pure(&spec.terms[channel.name], channel.kind), channel.name, channel.kind));
            Pure { spec: spec.clone(), actions: actions.collect(), links: Vec::new(), components: Vec::new() }
        } else {
            let Tables { network, automata, .. } = Tables::new(spec, budget)?;
            expand(&network, &automata)
        };
        // A reduced specification still knows the actions that it was reduced for.
        for &(name, kind) in pure.spec.reduced_for.iter().flatten() {
            if !pure.actions.iter().any(|&(_, known, direction)| (known, direction) == (name, kind)) {
                pure.actions.push((Action::pure(&pure.spec.terms[name], kind), name, kind));
            }
        }
        Ok(pure)
    }

    /// The names of its visible channels.
    pub(crate) fn channels(&self) -> impl Iterator<Item = &str> {
        self.actions.iter().map(|&(_, name, _)| &*self.spec.terms[name])
    }

    /// Its text, under a comment that lists every name that has changed.
    pub(crate) fn print(&self, spelling: &Spelling) -> String {
        let terms = &self.spec.terms;
        let mut changes = Vec::new();
        // The printer lists the names that only the spelling has changed.
        for ((action, name, _), (_, written)) in self.actions.iter().zip(self.alphabet(spelling)) {
            if action.name != terms[*name] || action.index.is_some() || action.value.is_some() {
                changes.push(renaming(&action.to_string(), &written));
            }
        }
        for (sent, name) in self
            .links
            .iter()
            .filter(|(sent, name)| sent.name != terms[*name] || sent.index.is_some() || sent.value.is_some())
        {
            changes.push(renaming(&sent.to_string(), &format!("'{}", spelling.action(terms, *name))));
        }
        for (component, name) in &self.components {
            changes.push(renaming(component, spelling.process(terms, *name)));
        }
        let gap = if changes.is_empty() { "" } else { "\n" };
        comment(spelling.dialect(), &changes.join("\n")) + gap + &print_as(&self.spec, spelling)
    }

    pub(crate) fn alphabet(&self, spelling: &Spelling) -> Alphabet {
        let spell = |(action, name, kind): &(Action, Name, Kind)| {
            (
                action.clone(),
                format!("{}{}", if *kind == Kind::Output { "'" } else { "" }, spelling.action(&self.spec.terms, *name)),
            )
        };
        self.actions.iter().map(spell).collect()
    }
}

fn is_pure(spec: &Spec) -> bool {
    spec.reachable_terms().into_iter().all(|term| match &spec.terms[term] {
        Term::Nil | Term::Sum(_) | Term::Par(_) => true,
        Term::Call(_, arguments) => arguments.is_empty(),
        Term::Prefix(prefix, _) => {
            prefix.index.is_none() && prefix.data == Data::None && !matches!(prefix.kind, Kind::Plain | Kind::Exit)
        }
        Term::Filter(_, filter) => {
            let filter = &spec.terms[*filter];
            !filter.blocks_others && filter.fates.iter().all(|(_, fate)| matches!(fate, Fate::Blocked | Fate::As(_)))
        }
        _ => false,
    })
}

/// The components of a system, each with its whole table.
pub(crate) struct Tables {
    pub(crate) network: Network,
    pub(crate) automata: Automata,
    /// How many states the system has, if it was explored to the end.
    pub(crate) states: Option<usize>,
}

impl Tables {
    /// If the tables have no end when each is taken alone, the whole system is explored to find the values that it reaches.
    pub(crate) fn new(spec: &Arc<Spec>, budget: &Budget) -> Result<Self, Halt> {
        const SMALL: usize = 50_000;
        let mut explorer = Explorer::new(Network::new(spec.clone(), budget), Keep::Counts);
        explorer.run(lts::Pause { states: SMALL.min(budget.max_states()), ..lts::Pause::NEVER }, budget)?;
        if !explorer.is_finished() {
            let mut network = Network::new(spec.clone(), budget);
            let size = spec.terms.count();
            if let Some(automata) = network.close(&[0], 5_000 + size, 200_000 + 16 * size, budget)? {
                return Ok(Tables { network, automata, states: None });
            }
            explorer.finish(budget)?;
        }
        let states = Some(explorer.states());
        let mut network = explorer.into_system();
        let automata = network.explored_automata(budget)?.expect("an explored system has no error and no bound");
        Ok(Tables { network, automata, states })
    }
}

/// Letters, digits and underscores for an action or a component: `put(2)!-1` gives `put_2_m1`.
pub(crate) fn identifier(name: &str, values: [&Option<Value>; 2]) -> String {
    let values = values.into_iter().flatten().map(|value| value.to_string().replace('-', "m"));
    let text = [name.to_owned()].into_iter().chain(values).collect::<Vec<_>>().join(" ");
    let pieces: Vec<&str> =
        text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|piece| !piece.is_empty()).collect();
    let mut name = pieces.join("_");
    name.truncate(60);
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) { name } else { format!("x{name}") }
}

/// The channels that stand for the links. Two components of one branch must not shake hands, so where they could,
/// each sending branch gets a channel of its own.
pub(crate) struct Channels {
    /// For each link, the sending branches; or one `None` if a single channel will do.
    senders: Vec<Vec<Option<u32>>>,
}

impl Channels {
    pub(crate) fn new(automata: &Automata) -> Self {
        let mut users: Vec<[Interner<(u32, usize)>; 2]> = automata.links.iter().map(|_| Default::default()).collect();
        for (component, rows) in automata.rows.iter().enumerate() {
            for step in rows.iter().flatten() {
                if let Part::Offer { link, output, branch } = step.part {
                    users[link as usize][usize::from(output)].insert((branch, component));
                }
            }
        }
        let senders = |[inputs, outputs]: &[Interner<(u32, usize)>; 2]| {
            let clash =
                outputs.iter().any(|&(branch, own)| inputs.iter().any(|&(same, other)| same == branch && other != own));
            let branches: Interner<Option<u32>> = outputs.iter().map(|&(branch, _)| clash.then_some(branch)).collect();
            branches.into_iter().collect()
        };
        Channels { senders: users.iter().map(senders).collect() }
    }

    /// The channels that an offer is made on, each as its link and a number.
    pub(crate) fn of(&self, link: u32, output: bool, branch: u32) -> impl Iterator<Item = (u32, usize)> + '_ {
        let fits = move |sender: &Option<u32>| sender.is_none_or(|sender| (sender == branch) == output);
        self.senders[link as usize]
            .iter()
            .enumerate()
            .filter(move |(_, sender)| fits(sender))
            .map(move |(number, _)| (link, number))
    }
}

struct Expansion<'a> {
    network: &'a Network,
    automata: &'a Automata,
    channels: Channels,
    terms: Terms,
    /// The local states that need a definition; the system is definition 0.
    states: Interner<(u32, u32)>,
    solos: FxHashMap<Label, Prefix>,
    links: Interner<(u32, usize)>,
    link_names: Vec<Name>,
}

fn expand(network: &Network, automata: &Automata) -> Pure {
    let original = network.spec();
    let mut terms = Terms::default();
    let root = terms.name(original.name_of(original.root));
    let (mut solos, mut actions, mut renamed) =
        (FxHashMap::from_iter([(Label::TAU, Prefix::TAU)]), Vec::new(), Vec::new());
    let mut names: FxHashMap<Action, Name> = FxHashMap::default();
    for (label, action) in network.labels().iter().enumerate().skip(1) {
        let kind = if action.kind == Kind::Output { Kind::Output } else { Kind::Input };
        let stem = identifier(&action.name, [&action.index, &action.value]);
        let partner = action.kind.partner().and_then(|kind| names.get(&Action { kind, ..action.clone() }).copied());
        // Handshakes are on the links alone, so the two directions of a visible channel get their one name outside.
        let own = terms.fresh_name(&stem);
        renamed.extend(partner.map(|partner| (own, Fate::As(partner))));
        names.insert(action.clone(), own);
        solos.insert(Label::new(label), Prefix::pure(own, kind));
        actions.push((action.clone(), partner.unwrap_or(own), kind));
    }
    let (states, links, link_names) = Default::default();
    let mut expansion =
        Expansion { network, automata, channels: Channels::new(automata), terms, states, solos, links, link_names };
    let starts = automata.starts.iter().enumerate().map(|(component, &start)| (component as u32, start));
    let system = expansion.together(starts);
    let first_states = expansion.states.len();
    let mut definitions = vec![Definition { name: root, parameters: Box::new([]), body: system, span: Span::NONE }];
    while let Some(&state) = expansion.states.get_index(definitions.len() - 1) {
        definitions.push(expansion.define(state));
    }
    let Expansion { mut terms, link_names, links, states, .. } = expansion;
    let links = links
        .iter()
        .zip(&link_names)
        .map(|(&(link, _), &name)| (automata.links[link as usize].clone(), name))
        .collect();
    let component = |at: usize| (network.component_name(states[at].0 as usize).to_owned(), definitions[at + 1].name);
    let components = (0..first_states).map(component).collect();
    for fates in [link_names.into_iter().map(|name| (name, Fate::Blocked)).collect(), renamed] {
        if !fates.is_empty() {
            let filter = terms.filter(Filter::new(fates, false));
            definitions[0].body = terms.add(Term::Filter(definitions[0].body, filter));
        }
    }
    let reduced_for = original.reduced_for.as_ref().map(|rho| {
        let observed = |action: &Action| {
            rho.iter().any(|&(name, kind)| original.terms[name] == action.name && kind == action.kind)
        };
        actions.iter().filter(|(action, ..)| observed(action)).map(|&(_, name, kind)| (name, kind)).collect()
    });
    Pure {
        spec: Arc::new(Spec { reduced_for, ..Spec::new(terms, definitions, DefId::new(0), Dialect::CwbNc) }),
        actions,
        links,
        components,
    }
}

impl Expansion<'_> {
    /// Some local states in parallel, without those that can do nothing.
    fn together(&mut self, states: impl IntoIterator<Item = (u32, u32)>) -> TermId {
        let states = states
            .into_iter()
            .filter(|&(component, local)| !self.automata.rows[component as usize][local as usize].is_empty());
        let calls = states
            .map(|state| self.terms.add(Term::Call(DefId::new(self.states.insert_full(state).0 + 1), Box::new([]))));
        let calls = calls.collect();
        self.terms.add(Term::Par(calls))
    }

    fn prefixes(&mut self, step: &LocalMove) -> Vec<Prefix> {
        let (link, output, branch) = match step.part {
            Part::Solo(label) => return vec![self.solos[&label]],
            Part::Offer { link, output, branch } => (link, output, branch),
        };
        let prefix = |channel: (u32, usize)| {
            let (number, new) = self.links.insert_full(channel);
            let action = &self.automata.links[link as usize];
            self.link_names
                .extend(new.then(|| self.terms.fresh_name(&identifier(&action.name, [&action.index, &action.value]))));
            Prefix::pure(self.link_names[number], if output { Kind::Output } else { Kind::Input })
        };
        self.channels.of(link, output, branch).map(prefix).collect()
    }

    fn define(&mut self, (component, local): (u32, u32)) -> Definition {
        let mut branches = Vec::new();
        for step in &self.automata.rows[component as usize][local as usize] {
            let next = self.together([(component, step.target)].into_iter().chain(step.wakes.iter().copied()));
            branches.extend(
                self.prefixes(step)
                    .into_iter()
                    .map(|prefix| self.terms.add(Term::Prefix(prefix, next)))
                    .collect::<Vec<_>>(),
            );
        }
        let stem = identifier(self.network.component_name(component as usize), [&None, &None]);
        let name = self.terms.fresh_name(&format!("{stem}_{local}"));
        Definition {
            name,
            parameters: Box::new([]),
            body: self.terms.add(Term::Sum(branches.into())),
            span: Span::NONE,
        }
    }
}
