//! Chooses among the reductions, by letting them race.
//!
//! No method wins everywhere, and which will cannot be read off the network. So each gets the same bound on its
//! states, which doubles when none can go on, and an equal share of the work. After a short head start for the
//! reductions, plain exploration gets as much work as all of them together; that bounds the loss where none helps.
//! Work is counted, not timed, so the outcome is the same on every run.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use ccs_syntax::Spec;
use lts::{Automata, Budget, Equivalence, Limit, Network, Observation, System, Transition};

use crate::attempt::{Attempt, Exploration};
use crate::cluster::components;
use crate::compose::{Composition, Progress};
use crate::interleavings::{Interleavings, Reduction};
use crate::product::Product;
use crate::shortcut::{Hiding, Shortcuts};
use crate::side_by_side::Clusters;
use crate::{Question, Solved, Stage, Stopped};

/// Which reductions to use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// None.
    Plain,
    /// All that fit, against plain exploration.
    Race,
    /// Only composition and minimisation.
    Compose,
    /// Only confluence.
    Confluence,
    /// Only stubborn sets.
    Stubborn,
    /// Only the skipping of unobserved steps that a component has no alternative to.
    Shortcuts,
}

/// The work that the reductions may do before plain exploration starts: about a quarter of a second.
const HEAD_START: u64 = 50_000_000;
/// The first share of work.
const FIRST_SHARE: u64 = 1_000_000;
/// One component may have this many local states, or eight for each term of the text.
const LOCAL_STATES: usize = 4800;
/// The closure of a network may find this many moves, beyond a few for each term of its text.
const SPARE_MOVES: usize = 200_000;

type Attempts<'a, A> = Vec<Box<dyn Attempt<A> + 'a>>;

/// Answers a question about a system, using only reductions that keep what it observes. A strategy that does not
/// fit the observation or the network gives way to plain exploration.
pub fn solve<Q: Question>(
    spec: &Arc<Spec>,
    observation: &Observation<'_>,
    question: &Q,
    strategy: Strategy,
    budget: &Budget,
) -> Result<Solved<Q::Answer>, Stopped> {
    let mut race = Race::new(observation, question, budget);
    race.enter(spec, strategy)?;
    let mut plain: Option<Box<dyn Attempt<Q::Answer>>> = None;
    let mut plain_may_start = race.is_idle() || strategy == Strategy::Race;
    loop {
        let idle = race.is_idle();
        if plain_may_start && (idle || race.spent >= HEAD_START) {
            log::debug!("exploring without reductions, after {} work on them", race.spent);
            let network = Network::new(spec.clone(), budget);
            plain = Some(Box::new(Exploration::new(network, question, Vec::new(), "explored")));
            plain_may_start = false;
        }
        let until = if idle { u64::MAX } else { race.spent.saturating_sub(HEAD_START) + FIRST_SHARE };
        if let Some(ended) = plain.take_if(|plain| plain.advance(usize::MAX, until, budget))
            && let Some(solved) = race.conclude(ended)?
        {
            return Ok(solved);
        }
        if idle {
            return race.finish();
        }
        if let Some(solved) = race.round()? {
            return Ok(solved);
        }
    }
}

pub(crate) struct Race<'a, Q: Question> {
    observation: &'a Observation<'a>,
    question: &'a Q,
    budget: &'a Budget<'a>,
    pub(crate) attempts: Attempts<'a, Q::Answer>,
    /// An attempt that may find an answer, but never ends without one.
    pub(crate) helper: Option<Box<dyn Attempt<Q::Answer> + 'a>>,
    /// Whether it has a share before the others have had any.
    pub(crate) helper_leads: bool,
    composer: Option<Composer>,
    /// The bound on states.
    states: usize,
    /// The work of all reductions so far.
    spent: u64,
    /// Why the last attempt that ran out of room did so.
    stopped: Option<Stopped>,
}

struct Composer {
    composition: Composition,
    network: Rc<RefCell<Network>>,
    /// The run up to the state that the clusters start from.
    lead_in: Vec<Transition>,
    /// Whether to explore the clusters side by side when they cannot be composed further.
    may_interleave: bool,
    /// How many clusters there were at the start, and when that was last tried.
    components: usize,
    interleaved_at: usize,
}

impl Composer {
    /// What has been done to the components so far.
    fn stages(&self) -> Vec<Stage> {
        let Composer { composition, components, .. } = self;
        let leaves = &composition.clusters[..*components];
        let before = leaves.iter().map(|cluster| cluster.whole.states()).sum();
        let after = leaves.iter().map(|cluster| cluster.graph.states()).sum();
        let plural = if *components == 1 { "" } else { "s" };
        let mut stages = vec![Stage::new(format!("{components} component{plural}"), before)];
        if after < before {
            stages.push(Stage::new("each minimised", after));
        }
        if composition.top.len() < *components {
            let name = format!("composed into {}, the largest product", composition.top.len());
            stages.push(Stage::new(name, composition.largest));
        }
        stages
    }
}

impl<'a, Q: Question> Race<'a, Q> {
    pub(crate) fn new(observation: &'a Observation<'a>, question: &'a Q, budget: &'a Budget<'a>) -> Self {
        Race {
            observation,
            question,
            budget,
            attempts: Vec::new(),
            helper: None,
            helper_leads: false,
            composer: None,
            states: budget.thresholds().first_race_states.max(1),
            spent: 0,
            stopped: None,
        }
    }

    /// Whether no reduction is left in the race.
    fn is_idle(&self) -> bool {
        self.attempts.is_empty() && self.composer.is_none()
    }

    /// Whether the observation lets internal steps be skipped.
    fn stutters(&self) -> bool {
        self.observation.equivalence != Equivalence::Strong
    }

    /// Runs the attempts, with no plain exploration beside them.
    pub(crate) fn finish(mut self) -> Result<Solved<Q::Answer>, Stopped> {
        while !self.is_idle() {
            if let Some(solved) = self.round()? {
                return Ok(solved);
            }
        }
        Err(self.stopped.unwrap_or(Limit::States(self.budget.max_states()).into()))
    }

    /// Runs the attempts for so much work.
    pub(crate) fn run_up_to(&mut self, work: u64) -> Result<Option<Solved<Q::Answer>>, Stopped> {
        while !self.is_idle() && self.spent < work {
            if let Some(solved) = self.round()? {
                return Ok(Some(solved));
            }
        }
        Ok(None)
    }

    /// The work that the helper may have done by now. It gets little while the others may be about to end, then as much
    /// as they do, and little again once it has had its chance.
    fn helpers_due(&self) -> u64 {
        const EVEN: std::ops::Range<u64> = HEAD_START..16 * HEAD_START;
        let lead = if self.helper_leads { FIRST_SHARE } else { 0 };
        lead + self.spent.saturating_sub(2 * FIRST_SHARE) / 8 + (self.spent.clamp(EVEN.start, EVEN.end) - EVEN.start)
    }

    /// Makes the attempts that a strategy allows.
    fn enter(&mut self, spec: &Arc<Spec>, strategy: Strategy) -> Result<(), Limit> {
        if strategy == Strategy::Plain {
            return Ok(());
        }
        let mut network = Network::new(spec.clone(), self.budget);
        if strategy == Strategy::Race && !network.is_parallel() {
            return Ok(());
        }
        if strategy != Strategy::Shortcuts
            && let Some(automata) = self.automata(&mut network)?
        {
            return self.enter_automata(network, &automata, Vec::new(), strategy);
        }
        if self.stutters() && matches!(strategy, Strategy::Race | Strategy::Shortcuts) {
            log::debug!("the components have no automata to work on: only skipping unobserved steps");
            let view = Shortcuts::new(Network::new(spec.clone(), self.budget), self.observation);
            let name = "explored, skipping unobserved steps";
            self.attempts.push(Box::new(Exploration::new(view, self.question, Vec::new(), name)));
        }
        Ok(())
    }

    /// The automata of a network, if they are small enough and can stand for it.
    fn automata(&self, network: &mut Network) -> Result<Option<Automata>, Limit> {
        let terms = network.spec().terms.count();
        let closed = network.close(&[0], LOCAL_STATES.max(8 * terms), SPARE_MOVES + 16 * terms, self.budget)?;
        let Some(automata) = closed else { return Ok(None) };
        // Clusters pass a fork on by internal steps, which strong bisimulation would see.
        let forks = automata.rows.iter().flatten().flatten().any(|step| !step.wakes.is_empty());
        Ok((self.stutters() || !forks).then_some(automata))
    }

    /// Makes the attempts that work on the components' automata.
    pub(crate) fn enter_automata(
        &mut self,
        network: Network,
        automata: &Automata,
        lead_in: Vec<Transition>,
        strategy: Strategy,
    ) -> Result<(), Limit> {
        let observation = self.observation;
        let race = strategy == Strategy::Race;
        let stutters = self.stutters();
        let mut hiding = Hiding::default();
        hiding.update(network.labels(), observation);
        let equivalence = observation.equivalence.max(Equivalence::Branching);
        let minimised = (race || strategy == Strategy::Compose).then_some(equivalence);
        let (alphabet, clusters) = components(automata, hiding.labels, &hiding.shown, minimised, self.budget)?;
        let count = clusters.len();
        let composition = Composition::new(alphabet, clusters, equivalence);
        let composer = Composer {
            composition,
            network: Rc::new(RefCell::new(network)),
            lead_in,
            may_interleave: race && stutters,
            components: count,
            interleaved_at: count,
        };
        let reduction = match strategy {
            Strategy::Confluence if stutters => Some(Reduction::Confluence),
            Strategy::Stubborn => observation.only.map(Reduction::Stubborn),
            Strategy::Race if stutters && count > 1 => Some(Reduction::strongest(observation.only)),
            _ => None,
        };
        if let Some(reduction) = reduction {
            self.interleave(&composer, reduction);
        }
        self.composer = minimised.map(|_| composer);
        Ok(())
    }

    /// Adds an attempt that explores the present clusters side by side.
    fn interleave(&mut self, composer: &Composer, reduction: Reduction) {
        let composition = &composer.composition;
        log::debug!(
            "{} clusters of {} components are {}",
            composition.top.len(),
            composer.components,
            reduction.stage()
        );
        let view = Clusters {
            interleavings: Interleavings::new(Product::new(composition), reduction, self.budget.thresholds()),
            composition: composition.clone(),
            network: composer.network.clone(),
            lead_in: composer.lead_in.clone(),
        };
        self.attempts.push(Box::new(Exploration::new(view, self.question, composer.stages(), reduction.stage())));
    }

    /// The answer of an attempt that has ended. If it only ran out of room, the others go on.
    fn conclude(&mut self, ended: Box<dyn Attempt<Q::Answer> + '_>) -> Result<Option<Solved<Q::Answer>>, Stopped> {
        match ended.conclude(self.observation, self.budget) {
            Err(stopped @ Stopped::Limit { limit: Limit::States(_) | Limit::Memory(_), .. }) => {
                self.stopped = Some(stopped);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Gives composition a share of work. Returns whether it can go on within the bound on states.
    fn compose(&mut self, share: u64) -> Result<bool, Limit> {
        let Some(mut composer) = self.composer.take() else { return Ok(false) };
        let before = composer.composition.work;
        let most = self.states.min(self.budget.max_states());
        let outcome = composer.composition.advance(most, before + share, self.budget);
        self.spent += composer.composition.work - before;
        let left = composer.composition.top.len();
        match outcome {
            _ if left == 1 => {
                // The one cluster is the minimal graph, which no other attempt can beat.
                self.attempts.clear();
                self.interleave(&composer, Reduction::None);
                self.states = usize::MAX;
            }
            Ok(Progress::Going) => {
                self.composer = Some(composer);
                return Ok(true);
            }
            Ok(Progress::Stuck) => {
                if composer.may_interleave && left <= composer.interleaved_at / 2 {
                    self.attempts.truncate(1);
                    self.interleave(&composer, Reduction::strongest(self.observation.only));
                    composer.interleaved_at = left;
                }
                if most < self.budget.max_states() {
                    self.composer = Some(composer);
                }
            }
            Err(limit @ (Limit::States(_) | Limit::Memory(_))) => self.stopped = Some(limit.into()),
            Err(limit) => return Err(limit),
        }
        Ok(false)
    }

    /// Gives each reduction a share of work, and raises the bound on states if that is what holds one back.
    fn round(&mut self) -> Result<Option<Solved<Q::Answer>>, Stopped> {
        let share = FIRST_SHARE.max(self.spent / 8);
        let composing = self.compose(share)?;
        let helper_until = self.helpers_due();
        if let Some(found) = self.helper.take_if(|helper| helper.advance(self.states, helper_until, self.budget)) {
            return self.conclude(found);
        }
        let mut exploring = false;
        let mut next = 0;
        while let Some(attempt) = self.attempts.get_mut(next) {
            let before = attempt.work();
            let ended = attempt.advance(self.states, before + share, self.budget);
            self.spent += attempt.work() - before;
            exploring |= attempt.states() < self.states;
            if !ended {
                next += 1;
                continue;
            }
            let ended = self.attempts.remove(next);
            if let Some(solved) = self.conclude(ended)? {
                return Ok(Some(solved));
            }
        }
        // One that is held back waits while another works within the bound, but not for ever.
        if !composing && !exploring || self.spent / 2_000 > self.states as u64 {
            self.states = self.states.saturating_mul(2);
        }
        Ok(None)
    }
}
