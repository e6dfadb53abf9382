//! The graph of a translation just as it is, past the end of the program too. It is searched as any network is.

use std::cell::RefCell;

use ccs_syntax::Interner;
use lts::{Budget, Explorer, Fault, Growth, Label, Labels, Network, Observation, Report, Shared, Successors, System};

use super::Runs;
use crate::attempt::{Exploration, View};
use crate::movers::{Movers, Skipping};
use crate::race::Race;
use crate::{Question, Solved, Stopped, Witness};

/// A view of a network that passes on the reports among the network's labels.
struct Reporting<'a, V> {
    view: V,
    reports: fn(&V) -> &Labels,
    known: usize,
    signals: &'a RefCell<Interner<Report>>,
}

impl<V> Reporting<'_, V> {
    fn pass_on<T>(&mut self, result: T) -> T {
        let labels = (self.reports)(&self.view);
        let news = (std::mem::replace(&mut self.known, labels.count())..labels.count()).map(Label::new);
        self.signals.borrow_mut().extend(news.filter_map(|label| labels.report(label).cloned()));
        result
    }
}

impl<V: View> System for Reporting<'_, V> {
    fn initial(&mut self) -> Result<Vec<u64>, Fault> {
        self.view.initial()
    }

    fn successors(&mut self, state: &[u64], out: &mut Successors) -> Result<(), Fault> {
        let found = self.view.successors(state, out);
        self.pass_on(found)
    }

    fn labels(&self) -> &Labels {
        self.view.labels()
    }

    fn expand(&mut self, states: &[u64], words: usize, out: &mut Successors) -> Result<(), Fault> {
        let found = self.view.expand(states, words, out);
        self.pass_on(found)
    }

    fn shared(&mut self) -> Option<&dyn Shared> {
        // The tables may be filled for the rules, and do not grow while they are shared.
        self.view.shared();
        self.pass_on(());
        self.view.shared()
    }
}

impl<V: View> View for Reporting<'_, V> {
    const REDUCED: bool = false;

    fn work(explorer: &mut Explorer<Self>) -> u64 {
        4 * explorer.transitions()
    }

    fn lift(self, path: &Successors, loop_from: Option<usize>) -> Option<Witness> {
        self.view.lift(path, loop_from)
    }

    fn growth(&mut self) -> Option<Growth> {
        self.view.growth()
    }
}

/// Answers a question about the graph of a network with roles. `signals` gets each report that a thread may come to.
pub fn solve_as_it_is<Q: Question>(
    network: Network,
    observation: &Observation<'_>,
    question: &Q,
    runs: Runs,
    signals: &RefCell<Interner<Report>>,
    budget: &Budget,
) -> Result<Solved<Q::Answer>, Stopped> {
    let mut race = Race::new(observation, question, budget);
    if runs == Runs::All {
        let view = Reporting { view: network, reports: Network::labels, known: 0, signals };
        race.attempts.push(Box::new(Exploration::new(view, question, Vec::new(), "explored")));
    } else {
        let view = Reporting {
            view: Movers::new(network, observation, Skipping::Nothing),
            reports: Movers::own_labels,
            known: 0,
            signals,
        };
        race.attempts.push(Box::new(Exploration::new(view, question, Vec::new(), "explored")));
    }
    race.finish()
}
