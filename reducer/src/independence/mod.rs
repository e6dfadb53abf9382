//! Partial-order reduction on the network itself, whose tables are filled only as far as the reduced search comes.
//!
//! The transitions on some links are a *stubborn set* if nothing [threatens](threats) them (Valmari, 1990). Two of them
//! may be independent though they share a component, as the two ends of a queue are. A set of one unobserved transition
//! is *confluent*: its two ends are branching bisimilar, divergence included (Gerth, Kuiper, Peled and Penczek, 1999).
//! Each state is replaced by the end of its *chain* of such steps. A chain that loops is cut.
//!
//! From the end of a chain only a stubborn set is followed, if the question allows. Unless that is only for deadlocks, its
//! steps must be unobserved, and a [proviso](proviso) sees to it that the others get their turn. An error of the system
//! counts as observed.
//!
//! With [symmetry](crate::symmetry), the end of each chain is replaced by the state that stands for it.

mod proviso;
mod runs;
mod sampling;
mod threats;

use std::cell::RefCell;
use std::rc::Rc;

use lts::{
    Budget, Explorer, Fairness, Fault, Growth, Label, Labels, Link, Meter, Network, Observation, Only, Outline,
    Successors, System, Transition, limit_fault,
};
use proviso::{Demand, Proviso};
use rustc_hash::FxHashSet;
use sampling::Tally;
use threats::Threats;

use crate::attempt::{Obstacle, View};
use crate::interleavings::Reduction;
use crate::movers::Attribution;
use crate::shortcut::Hiding;
use crate::symmetry::Symmetry;
use crate::{Hindrance, Method, Remark, Witness};

/// A chain is cut at this length, so that the work on one state is bounded.
const LONGEST_CHAIN: usize = 1 << 12;

/// The memory of where chains end starts afresh at this size.
const MOST_ENDS: usize = 1 << 16;

pub(crate) struct Independent<'a> {
    network: Network,
    observation: &'a Observation<'a>,
    hiding: Hiding,
    threats: Threats,
    has_chains: bool,
    has_sets: bool,
    proviso: Option<Proviso>,
    /// If the labels are to say who moves.
    attribution: Option<Attribution>,
    symmetry: Option<Symmetry>,
    /// Whether that has become narrower, so that the states found so far are void.
    is_stale: bool,
    /// The transitions of the state that was looked at last.
    enabled: Vec<Transition>,
    /// Their links, and for each link how many it has.
    links: Vec<Link>,
    counts: Vec<u32>,
    /// The links of the seeds that have been tried in this state.
    tried: Vec<Link>,
    /// Some states that have no confluent step. Most are come to several times in quick succession.
    ends: FxHashSet<Vec<u64>>,
    /// Whether the components are so many that a chain looks only at those that have just moved.
    is_wide: bool,
    tally: Tally,
    meter: Meter,
    work: u64,
}

impl<'a> Independent<'a> {
    pub(crate) fn new(
        network: Network,
        outline: Outline,
        observation: &'a Observation<'a>,
        reduction: Reduction,
        budget: &Budget,
    ) -> Self {
        let demand = match observation.only {
            Some(Only::Deadlock) if !outline.may_fail() => None,
            Some(Only::Deadlock | Only::Traces) => Some(Demand::WayOut),
            Some(Only::Runs) | None => Some(Demand::NoCycle),
        };
        // A step must not change the strong actions in any state that it could be moved past.
        let is_rigid =
            (0..network.components()).map(|own| observation.sharp.is_some() && outline.is_open(own)).collect();
        Independent {
            is_wide: network.components() > 4 * budget.thresholds().scanned_clusters,
            meter: budget.meter(),
            network,
            observation,
            hiding: Hiding::default(),
            counts: vec![0; outline.links()],
            threats: Threats::new(outline, is_rigid),
            has_chains: matches!(reduction, Reduction::Confluence | Reduction::Both(_)),
            has_sets: matches!(reduction, Reduction::Stubborn(_) | Reduction::Both(_)),
            proviso: demand.map(Proviso::new),
            attribution: None,
            symmetry: None,
            is_stale: false,
            enabled: Vec::new(),
            links: Vec::new(),
            tried: Vec::new(),
            ends: FxHashSet::default(),
            tally: Tally::new(),
            work: 0,
        }
    }

    pub(crate) fn with_symmetry(self, symmetry: Symmetry) -> Self {
        Independent { symmetry: Some(symmetry), ..self }
    }

    /// The same with labels that say who moves, by which only [justness](Fairness::Just) can be judged. Steps of one
    /// component are never reordered, so a fair run takes a step of each stubborn set, and is kept but for its order.
    pub(crate) fn with_movers(mut self) -> Self {
        debug_assert!(!self.has_chains, "a chain has the steps of many");
        self.threats.make_rigid();
        Independent { attribution: Some(Attribution::new(Fairness::Just)), ..self }
    }

    fn take_in_labels(&mut self) {
        let Some(symmetry) = &mut self.symmetry else {
            return self.hiding.update(self.network.labels(), self.observation);
        };
        let Observation { visible, tells_apart, .. } = self.observation;
        for action in self.network.labels().iter().skip(self.hiding.shown.len()) {
            self.is_stale |= symmetry.narrow_for(&self.network, self.observation, action);
            let anonymous = symmetry.anonymous(&self.network, action);
            let shown = if tells_apart(&anonymous, action) { action.clone() } else { anonymous };
            self.hiding.shown.push(if visible(action) { self.hiding.labels.add(shown) } else { Label::TAU });
        }
    }

    fn look(&mut self, state: &[u64]) -> Result<(), Fault> {
        self.tried.clear();
        for link in self.links.drain(..) {
            self.counts[link.index()] = 0;
        }
        self.meter.count(self.network.components()).map_err(limit_fault)?;
        self.network.transitions(state, &mut self.enabled)?;
        if self.hiding.shown.len() < self.network.labels().count() {
            self.take_in_labels();
        }
        for &transition in self.enabled.iter().filter(|_| self.has_chains || self.has_sets) {
            let link = self.threats.outline.link_of(&self.network, transition);
            self.counts[link.index()] += 1;
            self.links.push(link);
        }
        self.work += (10 + 2 * self.network.components() + 6 * self.links.len()) as u64;
        Ok(())
    }

    fn label(&self, transition: Transition) -> Label {
        self.hiding.shown[self.network.label(transition).index()]
    }

    /// Grows a stubborn set from the link of the transition at a position. `None` if it would have more than `most`
    /// transitions, or one that is observed.
    fn grow(&mut self, state: &[u64], seed: usize, most: usize) -> Option<Vec<Link>> {
        let mut set = Vec::new();
        let mut size = 0;
        let mut next = Some(self.links[seed]);
        while let Some(link) = next {
            size += self.counts[link.index()] as usize;
            // A set with an earlier seed in it has all that this needed, and so is no better.
            if size > most || self.tried.contains(&link) || self.is_observed(link) {
                return None;
            }
            set.push(link);
            next = self.threats.first_cause(&self.network, state, &set);
        }
        Some(set)
    }

    fn is_observed(&self, link: Link) -> bool {
        let [one, other] = self.threats.outline.ends(link);
        one == other && self.on(&[link]).any(|transition| self.label(transition) != Label::TAU)
    }

    /// The enabled transitions on some links.
    fn on(&self, set: &[Link]) -> impl Iterator<Item = Transition> {
        self.enabled.iter().zip(&self.links).filter(|(_, link)| set.contains(link)).map(|(&transition, _)| transition)
    }

    /// A confluent step that changes the state. Those of the components of `last` are tried first.
    fn confluent(&mut self, state: &[u64], last: Option<Transition>) -> Option<Transition> {
        if self.ends.contains(state) {
            return None;
        }
        self.look(state).ok()?;
        let is_near = |own: Transition| {
            last.is_some_and(|last| own.components().any(|one| last.components().any(|other| one == other)))
        };
        let looks_far = !self.is_wide || last.is_none();
        for near in [true, false].into_iter().filter(|&near| near || looks_far) {
            for position in 0..self.enabled.len() {
                let transition = self.enabled[position];
                if is_near(transition) == near
                    && !self.network.is_loop(state, transition)
                    && !Hiding::changes_strong(&mut self.network, self.observation, state, transition)
                    && self.grow(state, position, 1).is_some()
                {
                    return Some(transition);
                }
            }
        }
        if self.ends.len() == MOST_ENDS {
            self.ends.clear();
        }
        self.ends.extend(looks_far.then(|| state.to_vec()));
        None
    }

    /// Takes a transition, if one is given, and the chain after it. Adds them all to `taken`.
    fn follow(&mut self, start: &[u64], first: Option<Transition>, taken: &mut Vec<Transition>) -> Vec<u64> {
        let mut state = start.to_vec();
        let mut last = first;
        // Brent's method: a loop is noticed on coming back to the state saved at the last power of two.
        let mut saved = Vec::new();
        for length in 1..LONGEST_CHAIN {
            if let Some(transition) = last {
                self.network.apply(transition, &mut state);
                taken.push(transition);
            }
            if !self.has_chains || length > 1 && lts::same_state(&state, &saved) {
                break;
            } else if length.is_power_of_two() {
                saved.clone_from(&state);
            }
            last = self.confluent(&state, last);
            if last.is_none() {
                break;
            } else if length > 1 {
                // A state after one step is seen from many sides, and would count too often.
                self.tally.pass_reduced();
            }
        }
        if let Some(symmetry) = &mut self.symmetry {
            symmetry.settle(&mut self.network, &mut state);
        }
        state
    }

    /// The fewest transitions that are a stubborn set, if that leaves any out. The state has just been looked at.
    fn stubborn(&mut self, state: &[u64]) -> Option<Vec<Transition>> {
        let mut best: Option<Vec<Transition>> = None;
        for seed in 0..self.enabled.len() {
            let to_beat = best.as_ref().map_or(self.enabled.len(), Vec::len);
            if let Some(set) = self.grow(state, seed, to_beat - 1) {
                best = Some(self.on(&set).collect());
            }
            self.tried.push(self.links[seed]);
        }
        best
    }

    fn follow_all(&mut self, state: &[u64], transitions: &[Transition]) -> Successors {
        let mut steps = Successors::default();
        let mut taken = Vec::new();
        for &transition in transitions {
            taken.clear();
            let target = self.follow(state, Some(transition), &mut taken);
            let attributed =
                self.attribution.as_mut().map(|own| own.label(&self.network, &mut self.hiding, transition));
            steps.push(attributed.unwrap_or(self.label(transition)), &target);
        }
        steps
    }
}

impl System for Independent<'_> {
    fn initial(&mut self) -> Result<Vec<u64>, Fault> {
        let first = self.network.initial()?;
        Ok(self.follow(&first, None, &mut Vec::new()))
    }

    fn successors(&mut self, state: &[u64], out: &mut Successors) -> Result<(), Fault> {
        self.sample_if_due();
        self.look(state)?;
        self.tally.expand(self.symmetry.as_mut().map_or(1.0, |symmetry| symmetry.orbit(&self.network, state)));
        let all = self.enabled.clone();
        let chosen = if self.has_sets { self.stubborn(state) } else { None };
        let mut steps = chosen.map(|chosen| self.follow_all(state, &chosen));
        if let Some(proviso) = self.proviso.as_mut().filter(|_| self.has_sets) {
            match &steps {
                Some(few) if !proviso.allows(state, few) => steps = None,
                Some(_) => {}
                None => proviso.has_all(state),
            }
        }
        let steps = steps.unwrap_or_else(|| self.follow_all(state, &all));
        if steps.count() < all.len() {
            self.tally.pass_reduced()
        } else {
            self.tally.pass_whole()
        }
        // A limit that was met on the way has cut chains short.
        self.meter.count(0).map_err(limit_fault)?;
        for (label, target) in steps.iter() {
            out.push(label, target);
        }
        Ok(())
    }

    fn labels(&self) -> &Labels {
        &self.hiding.labels
    }
}

impl View for Independent<'_> {
    fn work(explorer: &mut Explorer<Self>) -> u64 {
        let transitions = explorer.transitions();
        let view = explorer.system();
        let proviso = view.proviso.as_ref().map_or(0, |proviso| proviso.work);
        let symmetry = view.symmetry.as_ref().map_or(0, |symmetry| symmetry.work);
        20 * transitions + view.work + view.threats.outline.work + proviso + symmetry + view.network.filling_cost()
    }

    fn covered(explorer: &mut Explorer<Self>) -> f64 {
        explorer.system().tally.covered()
    }

    fn lift(mut self, path: &Successors, loop_from: Option<usize>) -> Option<Witness> {
        let (transitions, loop_from) = self.unfold(path, loop_from)?;
        Some(Witness::new(Rc::new(RefCell::new(self.network)), transitions, loop_from))
    }

    fn obstacle(&mut self) -> Option<Obstacle> {
        let remark = Remark { method: Method::Symmetry, hindrance: Hindrance::NoneAlike };
        self.symmetry.as_ref().is_some_and(Symmetry::is_trivial).then_some(Obstacle::Other(remark))
    }

    fn take_stale(&mut self) -> bool {
        if self.is_stale {
            self.proviso.iter_mut().for_each(Proviso::forget);
        }
        std::mem::take(&mut self.is_stale)
    }

    fn growth(&mut self) -> Option<Growth> {
        self.network.growth()
    }
}
