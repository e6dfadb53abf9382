//! A network whose labels say who moves, as fairness needs.
//!
//! Most reductions change when a component can move, and so which runs are fair. One kind of step never does: the only move
//! of a component, if it is unobserved and the component needs no partner before it or after it. That can be taken at once.

use std::cell::RefCell;
use std::rc::Rc;

use lts::{
    Duty, Explorer, Fairness, Fault, Growth, Label, Labels, Network, Observation, Successors, System, Transition,
};
use rustc_hash::FxHashMap;

use crate::Witness;
use crate::attempt::View;
use crate::shortcut::Hiding;

/// So many steps are skipped at most, since a component may have no end of them.
const LONGEST_CHAIN: usize = 64;

/// The labels with movers that have been made, by the label without and the components of the transition.
pub(crate) struct Attribution {
    fairness: Fairness,
    known: FxHashMap<(Label, [usize; 2]), Label>,
}

impl Attribution {
    pub(crate) fn new(fairness: Fairness) -> Self {
        Attribution { fairness, known: FxHashMap::default() }
    }

    pub(crate) fn label(&mut self, network: &Network, hiding: &mut Hiding, transition: Transition) -> Label {
        let shown = hiding.shown[network.label(transition).index()];
        let mut pair = [usize::MAX; 2];
        pair.iter_mut().zip(transition.components()).for_each(|(slot, component)| *slot = component);
        *self.known.entry((shown, pair)).or_insert_with(|| {
            // A cell or a lock of a program has no claim to fairness.
            let movers = transition.components().filter(|&part| network.duty(part) == Duty::Thread);
            hiding.labels.add_moved(shown, movers, self.fairness)
        })
    }
}

/// Whether the steps that fairness cannot notice are skipped.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Skipping {
    Nothing,
    LoneSteps,
}

pub(crate) struct Movers<'a> {
    network: Network,
    observation: &'a Observation<'a>,
    hiding: Hiding,
    attribution: Attribution,
    skipping: Skipping,
    enabled: Vec<Transition>,
}

impl<'a> Movers<'a> {
    pub(crate) fn new(network: Network, observation: &'a Observation<'a>, skipping: Skipping) -> Self {
        let attribution = Attribution::new(Fairness::Weak);
        Movers { network, observation, hiding: Hiding::default(), attribution, skipping, enabled: Vec::new() }
    }

    /// The labels of the network itself.
    pub(crate) fn own_labels(&self) -> &Labels {
        self.network.labels()
    }

    fn lone_step(&mut self, state: &[u64], component: usize) -> Option<Transition> {
        let step = self.network.only_solo(state, component)?;
        self.hiding.update(self.network.labels(), self.observation);
        let is_lone = self.hiding.shown[self.network.label(step).index()] == Label::TAU
            && !self.network.is_loop(state, step)
            && self.network.woken(step).next().is_none()
            && self.network.around(state, step)?.iter().all(|moves| !moves.has_offers)
            && !Hiding::changes_strong(&mut self.network, self.observation, state, step);
        is_lone.then_some(step)
    }

    /// Calls `each` with the label and the target of every edge from a state, and with its transitions.
    fn edges(&mut self, state: &[u64], mut each: impl FnMut(Label, &[u64], &[Transition])) -> Result<(), Fault> {
        self.network.transitions(state, &mut self.enabled)?;
        self.hiding.update(self.network.labels(), self.observation);
        let (mut target, mut taken) = (Vec::new(), Vec::new());
        for position in 0..self.enabled.len() {
            let transition = self.enabled[position];
            state.clone_into(&mut target);
            self.network.apply(transition, &mut target);
            taken.clear();
            taken.push(transition);
            for component in transition.components() {
                while self.skipping == Skipping::LoneSteps
                    && taken.len() < LONGEST_CHAIN
                    && let Some(step) = self.lone_step(&target, component).filter(|step| !taken.contains(step))
                {
                    self.network.apply(step, &mut target);
                    taken.push(step);
                }
            }
            each(self.attribution.label(&self.network, &mut self.hiding, transition), &target, &taken);
        }
        Ok(())
    }
}

impl System for Movers<'_> {
    fn initial(&mut self) -> Result<Vec<u64>, Fault> {
        self.network.initial()
    }

    fn successors(&mut self, state: &[u64], out: &mut Successors) -> Result<(), Fault> {
        self.edges(state, |label, target, _| out.push(label, target))
    }

    fn labels(&self) -> &Labels {
        &self.hiding.labels
    }
}

impl View for Movers<'_> {
    fn work(explorer: &mut Explorer<Self>) -> u64 {
        20 * explorer.transitions() + explorer.system().network.filling_cost()
    }

    fn lift(mut self, path: &Successors, loop_from: Option<usize>) -> Option<Witness> {
        let mut state = self.initial().ok()?;
        let mut lists: Vec<Vec<Transition>> = Vec::new();
        for (label, target) in path.iter() {
            let mut found = None;
            self.edges(&state, |own, next, taken| {
                if own == label && lts::same_state(next, target) {
                    found.get_or_insert_with(|| taken.to_vec());
                }
            })
            .ok()?;
            lists.push(found?);
            state = target.to_vec();
        }
        let loop_from = loop_from.map(|edges| lists[..edges].iter().map(Vec::len).sum());
        Some(Witness::new(Rc::new(RefCell::new(self.network)), lists.concat(), loop_from))
    }

    fn growth(&mut self) -> Option<Growth> {
        self.network.growth()
    }
}
