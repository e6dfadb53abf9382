//! A system as guarded commands over one counter for each component, which is what SPIN and mCRL2 explore best.

use std::collections::BTreeMap;
use std::sync::Arc;

use ccs_syntax::{Action, Kind, Spec, renaming};
use lts::{Budget, Halt, Label, LocalMove, Part, System};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::pure::{Tables, identifier};

/// A solo or a handshake.
pub(crate) struct Command {
    /// Its position in [`Commands::actions`], unless it is internal.
    pub(crate) action: Option<usize>,
    /// Components, each with a local state.
    pub(crate) guards: Vec<(usize, u32)>,
    pub(crate) updates: Vec<(usize, u32)>,
}

pub(crate) struct Component {
    /// What the user calls it.
    name: String,
    /// The counter that holds its local state.
    pub(crate) variable: String,
    pub(crate) start: u32,
    pub(crate) states: usize,
}

/// Gives out names that differ from each other.
#[derive(Default)]
struct Names {
    taken: FxHashSet<String>,
    /// The last number that each stem was given.
    numbers: FxHashMap<String, usize>,
}

impl Names {
    fn fresh(&mut self, stem: String) -> String {
        let number = self.numbers.entry(stem.clone()).or_default();
        loop {
            *number += 1;
            let name = if *number == 1 { stem.clone() } else { format!("{stem}{number}") };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

pub(crate) struct Commands {
    pub(crate) components: Vec<Component>,
    /// The system has no more states than this.
    pub(crate) most_states: u64,
    /// Each visible action, with a name that neither tool reserves.
    pub(crate) actions: Vec<(Action, String)>,
    pub(crate) commands: Vec<Command>,
}

impl Commands {
    pub(crate) fn new(spec: &Arc<Spec>, budget: &Budget) -> Result<Self, Halt> {
        let Tables { network, automata, states } = Tables::new(spec, budget)?;
        let mut names = Names::default();
        let mut actions = Vec::new();
        for action in network.labels().iter().skip(1) {
            let direction = if action.kind == Kind::Output { "out" } else { "in" };
            let stem = identifier(&action.name, [&action.index, &action.value]);
            actions.push((action.clone(), names.fresh(format!("{stem}_{direction}"))));
        }
        let mut components = Vec::new();
        for (at, (rows, &start)) in automata.rows.iter().zip(&automata.starts).enumerate() {
            let name = network.component_name(at).to_owned();
            let variable = names.fresh(format!("{}_at", identifier(&name, [&None, &None])));
            components.push(Component { name, variable, start, states: rows.len() });
        }
        let combinations = components.iter().map(|component| component.states as u64).fold(1, u64::saturating_mul);
        let most_states = states.map_or(combinations, |states| states as u64);
        let command = |label: Label, halves: &[(usize, u32, &LocalMove)]| {
            let woken =
                halves.iter().flat_map(|half| &half.2.wakes).map(|&(component, start)| (component as usize, start));
            Command {
                action: label.index().checked_sub(1),
                guards: halves.iter().map(|half| (half.0, half.1)).collect(),
                updates: halves.iter().map(|half| (half.0, half.2.target)).chain(woken).collect(),
            }
        };
        let (mut commands, mut offers) = (Vec::new(), BTreeMap::<u32, [Vec<_>; 2]>::new());
        for (component, rows) in automata.rows.iter().enumerate() {
            for (local, step) in (0..).zip(rows).flat_map(|(local, row)| row.iter().map(move |step| (local, step))) {
                match step.part {
                    Part::Solo(label) => commands.push(command(label, &[(component, local, step)])),
                    Part::Offer { link, output, branch } => {
                        offers.entry(link).or_default()[usize::from(output)].push((branch, (component, local, step)))
                    }
                }
            }
        }
        for [inputs, outputs] in offers.values() {
            for (branch, output) in outputs {
                budget.poll()?;
                let partners = inputs.iter().filter(|(other, input)| other != branch && input.0 != output.0);
                commands.extend(partners.map(|(_, input)| command(Label::TAU, &[*output, *input])));
            }
        }
        Ok(Commands { components, most_states, actions, commands })
    }

    /// A line for each action and each component, with the name that it has here.
    pub(crate) fn renamed(&self) -> impl Iterator<Item = String> + '_ {
        let actions = self.actions.iter().map(|(action, name)| renaming(&action.to_string(), name));
        actions.chain(self.components.iter().map(|component| renaming(&component.name, &component.variable)))
    }

    /// `x == 1 && y == 2`, or the like with other marks.
    pub(crate) fn write(&self, pairs: &[(usize, u32)], relation: &str, separator: &str) -> String {
        pairs
            .iter()
            .map(|&(component, local)| format!("{} {relation} {local}", self.components[component].variable))
            .collect::<Vec<_>>()
            .join(separator)
    }
}
