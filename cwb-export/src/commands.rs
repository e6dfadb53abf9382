//! A system as guarded commands over one counter for each component, which is what SPIN and mCRL2 explore best.

use std::collections::BTreeMap;
use std::sync::Arc;

use ccs_syntax::{Action, Kind, Spec, renaming};
use lts::{Automata, Budget, Halt, Label, LocalMove, Part, System};

use crate::identifier::{Names, action_identifier, identifier};
use crate::tables::{Local, Tables, all_moves};

/// A solo or a handshake.
pub(crate) struct Command {
    /// Its position in [`Commands::actions`], unless it is internal.
    pub(crate) action: Option<usize>,
    /// Where components must be, and where they are afterwards.
    pub(crate) guards: Vec<Local>,
    pub(crate) updates: Vec<Local>,
}

impl Command {
    /// The command that makes one move, or the two of a handshake.
    fn new(label: Label, moves: &[(Local, &LocalMove)]) -> Self {
        let mut updates: Vec<Local> = moves.iter().map(|(from, step)| from.after(step)).collect();
        updates.extend(moves.iter().flat_map(|(_, step)| Local::woken_by(step)));
        Command { action: label.index().checked_sub(1), guards: moves.iter().map(|&(from, _)| from).collect(), updates }
    }
}

/// One side of a handshake.
struct Offer<'a> {
    from: Local,
    step: &'a LocalMove,
    branch: u32,
}

#[derive(Default)]
struct Link<'a> {
    inputs: Vec<Offer<'a>>,
    outputs: Vec<Offer<'a>>,
}

/// The solos, and then the handshakes, link by link.
fn commands(automata: &Automata, budget: &Budget) -> Result<Vec<Command>, Halt> {
    let mut commands = Vec::new();
    let mut links: BTreeMap<u32, Link<'_>> = BTreeMap::new();
    for (from, step) in all_moves(automata) {
        match step.part {
            Part::Solo(label) => commands.push(Command::new(label, &[(from, step)])),
            Part::Offer { link, output, branch } => {
                let link = links.entry(link).or_default();
                let offers = if output { &mut link.outputs } else { &mut link.inputs };
                offers.push(Offer { from, step, branch });
            }
        }
    }
    for link in links.values() {
        for output in &link.outputs {
            budget.poll()?;
            for input in &link.inputs {
                if input.branch != output.branch && input.from.component != output.from.component {
                    commands.push(Command::new(Label::TAU, &[(output.from, output.step), (input.from, input.step)]));
                }
            }
        }
    }
    Ok(commands)
}

pub(crate) struct Component {
    /// What the user calls it.
    name: String,
    /// The counter that holds its local state.
    pub(crate) variable: String,
    pub(crate) start: u32,
    pub(crate) states: usize,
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
            let stem = action_identifier(action);
            actions.push((action.clone(), names.fresh(format!("{stem}_{direction}"))));
        }
        let mut components = Vec::new();
        for (at, (rows, &start)) in automata.rows.iter().zip(&automata.starts).enumerate() {
            let name = network.component_name(at).to_owned();
            let variable = names.fresh(format!("{}_at", identifier(&name)));
            components.push(Component { name, variable, start, states: rows.len() });
        }
        let combinations = components.iter().map(|component| component.states as u64).fold(1, u64::saturating_mul);
        let most_states = states.map_or(combinations, |states| states as u64);
        Ok(Commands { components, most_states, actions, commands: commands(&automata, budget)? })
    }

    /// A line for each action and each component, with the name that it has here.
    pub(crate) fn renamed(&self) -> impl Iterator<Item = String> + '_ {
        let actions = self.actions.iter().map(|(action, name)| renaming(&action.to_string(), name));
        actions.chain(self.components.iter().map(|component| renaming(&component.name, &component.variable)))
    }

    /// `x == 1 && y == 2`, or the like with other marks.
    pub(crate) fn write(&self, locals: &[Local], relation: &str, separator: &str) -> String {
        let parts: Vec<String> = locals
            .iter()
            .map(|local| format!("{} {relation} {}", self.components[local.component].variable, local.state))
            .collect();
        parts.join(separator)
    }

    /// The name that an action has here.
    pub(crate) fn action_name(&self, at: usize) -> &str {
        let (_, name) = &self.actions[at];
        name
    }
}

#[cfg(test)]
mod tests {
    use lts::Budget;

    use super::Commands;
    use crate::testing::spec;

    #[test]
    fn a_handshake_is_one_command_over_two_components() {
        let text = "proc S = (P | Q)\\{m}\nproc P = a.'m.P\nproc Q = m.Q";
        let system = Commands::new(&spec(text), &Budget::unlimited()).unwrap();
        let [solo, handshake] = &system.commands[..] else { panic!("two commands") };
        assert_eq!(system.action_name(solo.action.unwrap()), "a_in");
        assert_eq!(handshake.action, None);
        assert_eq!(system.write(&handshake.guards, "==", " && "), "P_at == 1 && Q_at == 0");
        assert_eq!(system.write(&handshake.updates, "=", "; "), "P_at = 0; Q_at = 0");
        assert_eq!(system.most_states, 2);
    }
}
