//! The one reduction that needs no knowledge of the other components, for networks whose tables have no end.
//!
//! A component whose only move is an unobserved solo takes it at once. That step is confluent, whatever the others do.

use lts::{Fault, Label, Labels, Network, Observation, Successors, System, Transition};

use crate::gain::Gain;

/// A chain is cut at this length, since a component may have no end of such moves.
const LONGEST_CHAIN: usize = 256;

/// The labels of a network as an observer sees them.
#[derive(Default)]
pub(crate) struct Hiding {
    pub(crate) labels: Labels,
    pub(crate) shown: Vec<Label>,
}

impl Hiding {
    /// Takes in the labels that the network has gained.
    pub(crate) fn update(&mut self, network: &Labels, observation: &Observation<'_>) {
        for label in (self.shown.len()..network.count()).map(Label::new) {
            let action = &network[label];
            self.shown.push(if (observation.visible)(action) { self.labels.add(action.clone()) } else { Label::TAU });
        }
    }

    /// Whether a transition may change the strong actions that a state has.
    pub(crate) fn changes_strong(
        network: &mut Network,
        observation: &Observation<'_>,
        state: &[u64],
        transition: Transition,
    ) -> bool {
        if observation.sharp.is_none() {
            return false;
        }
        let Some(around) = network.around(state, transition) else { return true };
        let mut solos = around.iter().flat_map(|moves| &moves.solos);
        network.woken(transition).next().is_some()
            || solos.any(|&label| observation.is_strong(&network.labels()[label]))
    }
}

pub(crate) struct Shortcuts<'a> {
    pub(crate) gain: Gain,
    pub(crate) network: Network,
    observation: &'a Observation<'a>,
    hiding: Hiding,
    pub(crate) work: u64,
}

impl<'a> Shortcuts<'a> {
    pub(crate) fn new(network: Network, observation: &'a Observation<'a>) -> Self {
        Shortcuts { network, observation, hiding: Hiding::default(), gain: Gain::default(), work: 0 }
    }

    fn label(&mut self, transition: Transition) -> Label {
        self.hiding.update(self.network.labels(), self.observation);
        self.hiding.shown[self.network.label(transition).index()]
    }

    /// Lets some components run on, and adds their moves to `taken`.
    fn chain(
        &mut self,
        state: &mut Vec<u64>,
        components: impl IntoIterator<Item = usize>,
        taken: &mut Vec<Transition>,
    ) {
        let mut pending: Vec<usize> = components.into_iter().collect();
        while let Some(component) = pending.pop() {
            let from = taken.len();
            while let Some(transition) = self.network.only_solo(state, component)
                && self.label(transition) == Label::TAU
                && !Hiding::changes_strong(&mut self.network, self.observation, state, transition)
                && taken.len() - from < LONGEST_CHAIN
                && !taken[from..].contains(&transition)
            {
                self.network.apply(transition, state);
                taken.push(transition);
                pending.extend(self.network.woken(transition));
            }
        }
        self.work += 8 + 4 * taken.len() as u64;
    }

    fn follow(&mut self, state: &[u64], transition: Transition) -> (Vec<u64>, Vec<Transition>) {
        let mut next = state.to_vec();
        let mut taken = vec![transition];
        self.network.apply(transition, &mut next);
        let moved: Vec<usize> = transition.components().chain(self.network.woken(transition)).collect();
        self.chain(&mut next, moved, &mut taken);
        (next, taken)
    }

    fn start(&mut self) -> Result<(Vec<u64>, Vec<Transition>), Fault> {
        let mut state = self.network.initial()?;
        let mut taken = Vec::new();
        self.chain(&mut state, (0..self.network.components()).rev(), &mut taken);
        Ok((state, taken))
    }

    /// The transitions behind a path. The first list leads to the initial state, and each other is an edge.
    pub(crate) fn unfold(&mut self, path: &Successors) -> Option<Vec<Vec<Transition>>> {
        let (mut state, first) = self.start().ok()?;
        let mut enabled = Vec::new();
        let mut lists = vec![first];
        for (label, target) in path.iter() {
            self.network.transitions(&state, &mut enabled).ok()?;
            let (next, taken) = enabled.iter().find_map(|&transition| {
                Some(self.follow(&state, transition))
                    .filter(|(next, _)| self.label(transition) == label && lts::same_state(next, target))
            })?;
            state = next;
            lists.push(taken);
        }
        Some(lists)
    }
}

impl System for Shortcuts<'_> {
    fn initial(&mut self) -> Result<Vec<u64>, Fault> {
        Ok(self.start()?.0)
    }

    fn successors(&mut self, state: &[u64], out: &mut Successors) -> Result<(), Fault> {
        let mut enabled = Vec::new();
        self.network.transitions(state, &mut enabled)?;
        self.work += self.network.components() as u64;
        let mut skipped = 0;
        for &transition in &enabled {
            let (target, taken) = self.follow(state, transition);
            skipped += usize::from(taken.len() > 1);
            out.push(self.label(transition), &target);
        }
        self.gain.visit(enabled.len(), enabled.len() - skipped);
        Ok(())
    }

    fn labels(&self) -> &Labels {
        &self.hiding.labels
    }
}
