//! Lets a composition, and some searches of one system, take turns.
//!
//! Each gets the same bound on its states, which doubles when none can go on, and an equal share of the work.

use std::cell::RefCell;
use std::rc::Rc;

use lts::{Automata, Budget, Equivalence, Label, Limit, Network, Observation, Only, Transition};

use crate::attempt::{Attempt, Exploration};
use crate::cluster::{Visible, components};
use crate::compose::{Composition, Progress};
use crate::entrants::UNBEATEN;
use crate::interleavings::{Interleavings, Reduction};
use crate::product::Product;
use crate::side_by_side::Clusters;
use crate::{Question, Solved, Stage, Stopped};

/// What is to be done with the components' automata.
#[derive(Clone, Copy)]
pub(crate) struct Plan {
    pub(crate) composes: bool,
    /// How to explore them side by side from the start.
    pub(crate) first: Option<Reduction>,
    /// Whether to explore the clusters side by side when they cannot be composed further.
    pub(crate) later: bool,
}

impl Plan {
    pub(crate) const COMPOSE: Plan = Plan { composes: true, first: None, later: false };
}

/// The first share of work.
const FIRST_SHARE: u64 = 1_000_000;

type Attempts<'a, A> = Vec<Box<dyn Attempt<A> + 'a>>;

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
    pub(crate) spent: u64,
    /// Whether a run has come to a state whose moves were left out, so that nothing more is of use.
    pub(crate) has_passed_a_cut: bool,
    /// Why the last attempt that ran out of room did so.
    stopped: Option<Stopped>,
}

struct Composer {
    composition: Composition,
    network: Rc<RefCell<Network>>,
    /// The run up to the state that the clusters start from.
    lead_in: Vec<Transition>,
    beyond: Option<Label>,
    /// Whether to explore the clusters side by side when they cannot be composed further.
    may_interleave: bool,
    /// Whether the components themselves are explored so too.
    has_first: bool,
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
            has_passed_a_cut: false,
            stopped: None,
        }
    }

    /// Whether no reduction is left in the race.
    pub(crate) fn is_idle(&self) -> bool {
        self.attempts.is_empty() && self.composer.is_none()
    }

    /// Why none is left.
    pub(crate) fn why_idle(&mut self) -> Stopped {
        self.stopped.take().unwrap_or(Limit::States(self.budget.max_states()).into())
    }

    /// How many states of the network it seems to get through, for each unit of work.
    pub(crate) fn pace(&mut self) -> f64 {
        let is_minimal = self.states == usize::MAX;
        if is_minimal || self.composer.as_ref().is_some_and(|composer| composer.composition.is_gaining()) {
            return UNBEATEN;
        }
        let all = 1.0 + self.spent as f64;
        self.attempts.iter_mut().map(|attempt| attempt.pace() * attempt.work() as f64 / all).fold(0.0, f64::max)
    }

    fn share(&self) -> u64 {
        FIRST_SHARE.max(self.spent / 8)
    }

    /// Runs the attempts, with no plain exploration beside them.
    pub(crate) fn finish(mut self) -> Result<Solved<Q::Answer>, Stopped> {
        while !self.is_idle() {
            if let Some(solved) = self.round(self.share())? {
                return Ok(solved);
            }
        }
        Err(self.why_idle())
    }

    /// Runs the attempts for so much work.
    pub(crate) fn run_up_to(&mut self, work: u64) -> Result<Option<Solved<Q::Answer>>, Stopped> {
        while !self.is_idle() && self.spent < work {
            if let Some(solved) = self.round(self.share())? {
                return Ok(Some(solved));
            }
        }
        Ok(None)
    }

    /// The work that the helper may have done by now. It gets little while the others may be about to end, then as much
    /// as they do, and little again once it has had its chance.
    fn helpers_due(&self) -> u64 {
        const EVEN: std::ops::Range<u64> = 50_000_000..800_000_000;
        let lead = if self.helper_leads { FIRST_SHARE } else { 0 };
        lead + self.spent.saturating_sub(2 * FIRST_SHARE) / 8 + (self.spent.clamp(EVEN.start, EVEN.end) - EVEN.start)
    }

    /// Makes the attempts that work on the components' automata.
    pub(crate) fn enter_automata(
        &mut self,
        network: Network,
        automata: &Automata,
        lead_in: Vec<Transition>,
        plan: Plan,
    ) -> Result<(), Limit> {
        let visible = Visible::of(&network, automata, self.observation);
        let beyond = visible.beyond;
        let equivalence = self.observation.apart_from_strong().max(Equivalence::Branching);
        let (alphabet, clusters) = components(automata, visible, plan.composes.then_some(equivalence), self.budget)?;
        let count = clusters.len();
        self.spent += clusters
            .iter()
            .map(|cluster| 80 * (cluster.whole.transitions() + cluster.whole.states()) as u64)
            .sum::<u64>();
        let composer = Composer {
            composition: Composition::new(alphabet, clusters, equivalence),
            network: Rc::new(RefCell::new(network)),
            lead_in,
            beyond,
            may_interleave: plan.later,
            has_first: plan.first.is_some(),
            components: count,
            interleaved_at: count,
        };
        if let Some(reduction) = plan.first.filter(|_| count > 1 || !plan.composes) {
            self.interleave(&composer, reduction);
        }
        self.composer = plan.composes.then_some(composer);
        Ok(())
    }

    /// Adds an attempt that explores the present clusters side by side.
    fn interleave(&mut self, composer: &Composer, reduction: Reduction) {
        // The sets that do for deadlocks may never come to a cut.
        let reduction = match (reduction, composer.beyond) {
            (Reduction::Stubborn(_), Some(_)) => Reduction::Stubborn(Only::Traces),
            (Reduction::Both(_), Some(_)) => Reduction::Both(Only::Traces),
            _ => reduction,
        };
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
            beyond: composer.beyond,
            has_passed_a_cut: false,
        };
        let mut search = Exploration::new(view, self.question, composer.stages(), reduction.stage());
        search.paths_settle = self.observation.only.is_some();
        self.attempts.push(Box::new(search));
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
                    self.attempts.truncate(usize::from(composer.has_first));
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
    pub(crate) fn round(&mut self, share: u64) -> Result<Option<Solved<Q::Answer>>, Stopped> {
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
            if attempt.obstacle().is_some() {
                self.has_passed_a_cut = true;
                return Ok(None);
            } else if !ended {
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
