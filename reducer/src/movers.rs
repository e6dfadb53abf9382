//! A network whose labels say who moves, as fairness needs. No reduction keeps that.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use ccs_syntax::Spec;
use lts::{Budget, Duty, Explorer, Fault, Growth, Label, Labels, Network, Observation, Successors, System, Transition};

use crate::attempt::{Exploration, View};
use crate::race::Race;
use crate::shortcut::Hiding;
use crate::{Question, Solved, Stopped, Witness};

pub(crate) struct Movers<'a> {
    network: Network,
    observation: &'a Observation<'a>,
    hiding: Hiding,
}

/// A transition, with a label that says who moves.
struct Move {
    transition: Transition,
    label: Label,
    target: Vec<u64>,
}

impl<'a> Movers<'a> {
    pub(crate) fn new(network: Network, observation: &'a Observation<'a>) -> Self {
        Movers { network, observation, hiding: Hiding::default() }
    }

    /// The labels of the network itself.
    pub(crate) fn own_labels(&self) -> &Labels {
        self.network.labels()
    }

    fn steps(&mut self, state: &[u64]) -> Result<Vec<Move>, Fault> {
        let mut enabled = Vec::new();
        self.network.transitions(state, &mut enabled)?;
        self.hiding.update(self.network.labels(), self.observation);
        let mut moves = Vec::with_capacity(enabled.len());
        for transition in enabled {
            let shown = self.hiding.shown[self.network.label(transition).index()];
            // A cell or a lock of a program has no claim to fairness.
            let movers = transition.components().filter(|&part| self.network.duty(part) == Duty::Thread);
            let label = self.hiding.labels.add_moved(shown, movers);
            let mut target = state.to_vec();
            self.network.apply(transition, &mut target);
            moves.push(Move { transition, label, target });
        }
        Ok(moves)
    }
}

impl System for Movers<'_> {
    fn initial(&mut self) -> Result<Vec<u64>, Fault> {
        self.network.initial()
    }

    fn successors(&mut self, state: &[u64], out: &mut Successors) -> Result<(), Fault> {
        for step in self.steps(state)? {
            out.push(step.label, &step.target);
        }
        Ok(())
    }

    fn labels(&self) -> &Labels {
        &self.hiding.labels
    }
}

impl View for Movers<'_> {
    fn work(explorer: &mut Explorer<Self>) -> u64 {
        30 * explorer.transitions()
    }

    fn lift(mut self, path: &Successors, loop_from: Option<usize>) -> Option<Witness> {
        let mut state = self.initial().ok()?;
        let mut run = Vec::new();
        for (label, target) in path.iter() {
            let steps = self.steps(&state).ok()?;
            let step = steps.into_iter().find(|step| step.label == label && lts::same_state(&step.target, target))?;
            run.push(step.transition);
            state = step.target;
        }
        Some(Witness::new(Rc::new(RefCell::new(self.network)), run, loop_from))
    }

    fn growth(&mut self) -> Option<Growth> {
        self.network.growth()
    }
}

/// Answers a question about the whole graph of a system, in which each label has its movers.
pub fn solve_with_movers<Q: Question>(
    spec: &Arc<Spec>,
    observation: &Observation<'_>,
    question: &Q,
    budget: &Budget,
) -> Result<Solved<Q::Answer>, Stopped> {
    let mut race = Race::new(observation, question, budget);
    let view = Movers::new(Network::new(spec.clone(), budget), observation);
    race.attempts.push(Box::new(Exploration::new(view, question, Vec::new(), "explored, with who moves")));
    race.finish()
}
