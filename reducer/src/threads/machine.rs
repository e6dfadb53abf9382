//! The network with what every scheduler needs to know of it.

use ccs_syntax::Value;
use lts::{Bit, Label, Network, Observation, Report, Signal, Step, System, Transition};

use super::heap::Heap;
use super::watch::Watch;
use super::{Goal, Threading};
use crate::shortcut::Hiding;

pub(super) struct Machine<'a> {
    pub(super) network: Network,
    pub(super) observation: &'a Observation<'a>,
    pub(super) options: Threading<'a>,
    pub(super) hiding: Hiding,
    pub(super) heap: Heap,
    pub(super) watch: Watch,
    /// Set in the states after a fault or a race.
    pub(super) ended: Bit,
    /// The threads that can move in the state that was searched last.
    pub(super) movers: Vec<usize>,
    pub(super) work: u64,
}

/// A state of the network as it is being changed, and the steps that have changed it if they are wanted.
pub(super) struct Moving {
    pub(super) state: Vec<u64>,
    pub(super) steps: Option<Vec<Step>>,
}

impl Moving {
    pub(super) fn from(state: &[u64]) -> Self {
        Moving { state: state.to_vec(), steps: None }
    }

    pub(super) fn record(&mut self, network: &Network, transition: Transition) {
        if let Some(steps) = &mut self.steps {
            steps.push(network.step(&self.state, transition));
        }
    }
}

impl<'a> Machine<'a> {
    pub(super) fn new(mut network: Network, observation: &'a Observation<'a>, options: Threading<'a>) -> Self {
        Machine {
            heap: Heap::new(&mut network),
            ended: network.spare_bit(),
            network,
            observation,
            options,
            hiding: Hiding::default(),
            watch: Watch::default(),
            movers: Vec::new(),
            work: 0,
        }
    }

    /// Takes in the components that the network has gained.
    pub(super) fn update_heap(&mut self) {
        self.heap.update(&mut self.network);
    }

    /// The label of a transition, as the observation sees it.
    pub(super) fn shown(&mut self, transition: Transition) -> Label {
        let known = self.hiding.shown.len();
        self.hiding.update(self.network.labels(), self.observation);
        for label in (known..self.hiding.shown.len()).map(Label::new) {
            let Some(report) = self.network.labels().report(label) else { continue };
            self.options.signals.borrow_mut().insert(report.clone());
            if let (Signal::Fault, Goal::Behaviour(Some(action))) = (report.signal, self.options.goal) {
                self.hiding.shown[label.index()] = self.hiding.labels.add(action.clone());
            }
        }
        self.hiding.shown[self.network.label(transition).index()]
    }

    /// Says that some runs are not covered.
    pub(super) fn report_bound(&self, why: &str) {
        let detail = Some(Value::Tuple([why.into(), Value::Int(0)].into()));
        self.options.signals.borrow_mut().insert(Report { signal: Signal::Bound, detail });
    }

    pub(super) fn take(&mut self, moving: &mut Moving, transition: Transition) {
        moving.record(&self.network, transition);
        self.network.apply(transition, &mut moving.state);
        self.work += 30;
    }
}
