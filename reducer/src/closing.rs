//! Gets the components' tables for the methods that need them whole, and runs those.
//!
//! A table is closed under what the neighbours may offer. A counter or a queue that only its context bounds has no end
//! even so. It is cut, and a state at the cut has a visible loop. Every reduction keeps such a loop if a run can come to it.
//! So if none is found, the cut has changed nothing; if one is, all begins again with more states.

use lts::{Automata, Closed, Limit, Network};
use rustc_hash::FxHashSet;

use crate::entrants::{Entrant, Setting, Turn};
use crate::interleavings::Reduction;
use crate::race::{Plan, Race};
use crate::{Hindrance, Method, Question, Remark, Strategy};

/// One component may have this many local states, or eight for each term of the text, before it is cut.
const LOCAL_STATES: usize = 4800;
/// The first try may find this many moves, beyond a few for each term and each component. Each later one finds more.
const SPARE_MOVES: usize = 6000;
const GROWTH: usize = 4;
const TRIES: u32 = 5;

pub(crate) struct Closing<'a, Q: Question> {
    setting: Setting<'a, Q>,
    plan: Plan,
    /// Why the partial order is to be worked out on the tables.
    fallback: Option<Remark>,
    tries: u32,
    race: Option<Race<'a, Q>>,
    /// What is said of the tables in that.
    remark: Option<Remark>,
    /// The component with the largest table at the last try.
    largest: String,
    /// The work on closing, and on the races that were given up.
    spent: u64,
    /// A try cannot pause. So it waits for so much work, which counts as done, and for this in all.
    owed: u64,
    prepaid: u64,
}

/// Whether a short random walk comes to a cut, which is cheaper than to find that out by composing.
fn is_soon_passed(network: &mut Network, automata: &Automata) -> bool {
    const STEPS: usize = 4000;
    let cut: FxHashSet<(usize, usize)> = automata.cut.iter().copied().collect();
    let mut random = fastrand::Rng::with_seed(0);
    let (mut state, mut enabled) = (vec![0], Vec::new());
    for _ in 0..if cut.is_empty() { 0 } else { STEPS } {
        let Some(&transition) = network.transitions(&state, &mut enabled).ok().and_then(|()| random.choice(&enabled))
        else {
            state = vec![0];
            continue;
        };
        network.apply(transition, &mut state);
        if transition.components().any(|component| cut.contains(&(component, network.local(&state, component)))) {
            return true;
        }
    }
    false
}

impl<'a, Q: Question> Closing<'a, Q> {
    pub(crate) fn new(setting: Setting<'a, Q>, strategy: Strategy, on_tables: Option<(Reduction, Remark)>) -> Self {
        let (first, fallback) = on_tables.unzip();
        let plan = Plan {
            composes: matches!(strategy, Strategy::Race | Strategy::Compose),
            first,
            later: strategy == Strategy::Race && setting.stutters(),
        };
        Closing {
            setting,
            plan,
            fallback,
            tries: 0,
            race: None,
            remark: None,
            largest: String::new(),
            spent: 0,
            owed: 0,
            prepaid: 0,
        }
    }

    fn method(&self) -> Method {
        self.fallback.as_ref().filter(|_| !self.plan.composes).map_or(Method::Composition, |remark| remark.method)
    }

    /// Tries for whole tables, and then for cut ones.
    fn close(&mut self) -> Result<Option<(Network, Automata)>, Limit> {
        let budget = self.setting.budget;
        let terms = self.setting.spec.terms.count();
        let scale = GROWTH.pow(self.tries);
        let cut = budget.thresholds().first_cut * scale;
        let mut cost = 0;
        let mut found = None;
        for extent in [Closed::Whole(LOCAL_STATES.max(8 * terms).max(cut)), Closed::Cut(cut)] {
            let mut network = self.setting.network();
            let moves = (SPARE_MOVES + 16 * terms + 64 * network.components()) * scale;
            let mut automata = network.close(&[0], extent, moves, budget)?;
            automata.take_if(|automata| is_soon_passed(&mut network, automata));
            cost += network.filling_cost();
            let largest = (0..network.components()).max_by_key(|&component| network.locals(component));
            self.largest = largest.map_or("", |component| network.component_name(component)).to_owned();
            if let Some(automata) = automata {
                self.remark = automata.cut.first().map(|&(component, _)| Remark {
                    method: self.method(),
                    hindrance: Hindrance::Cut(network.component_name(component).to_owned(), cut),
                });
                found = Some((network, automata));
                break;
            }
        }
        self.spent += cost.saturating_sub(self.prepaid);
        self.prepaid = cost * GROWTH as u64;
        self.owed = self.prepaid;
        Ok(found)
    }

    fn withdraw(&mut self, hindrance: Hindrance, remarks: &mut Vec<Remark>) -> Turn<Q::Answer> {
        remarks.push(Remark { method: self.method(), hindrance });
        remarks.extend(self.fallback.take().filter(|_| self.plan.composes));
        Turn::Withdrawn
    }

    fn try_again(&mut self, remarks: &mut Vec<Remark>) -> Result<Turn<Q::Answer>, Limit> {
        if self.tries == TRIES {
            return Ok(self.withdraw(Hindrance::TooLarge(self.largest.clone()), remarks));
        }
        if let Some((network, automata)) = self.close()? {
            // Clusters pass a fork on by internal steps, which strong bisimulation would see.
            let forks = |rows: &Vec<Vec<lts::LocalMove>>| rows.iter().flatten().any(|step| !step.wakes.is_empty());
            let is_sharp = self.setting.observation.sharp.is_some();
            if let Some(forker) = automata.rows.iter().position(forks).filter(|_| !self.setting.stutters() || is_sharp)
            {
                return Ok(self.withdraw(Hindrance::NotSequential(network.component_name(forker).to_owned()), remarks));
            }
            let Setting { observation, question, budget, .. } = self.setting;
            let mut race = Race::new(observation, question, budget);
            race.enter_automata(network, &automata, Vec::new(), self.plan)?;
            self.race = Some(race);
            remarks.extend(self.remark.clone());
        }
        self.tries += 1;
        Ok(Turn::Going)
    }
}

impl<Q: Question> Entrant<Q::Answer> for Closing<'_, Q> {
    fn advance(&mut self, work: u64, remarks: &mut Vec<Remark>) -> Turn<Q::Answer> {
        let until = self.work() + work;
        while self.work() < until {
            let Some(race) = &mut self.race else {
                if self.owed > 0 {
                    let paid = self.owed.min(work);
                    self.owed -= paid;
                    self.spent += paid;
                    continue;
                }
                match self.try_again(remarks) {
                    Ok(Turn::Going) => continue,
                    Ok(last) => return last,
                    Err(limit) => return Turn::Ended(Err(limit.into())),
                }
            };
            match race.round(work).transpose() {
                Some(outcome) => return Turn::Ended(outcome),
                None if race.has_passed_a_cut => {
                    log::debug!("a run gets beyond the tables: closing them again");
                    self.spent += race.spent;
                    self.race = None;
                    remarks.retain(|remark| Some(remark) != self.remark.as_ref());
                }
                None if race.is_idle() => return Turn::Ended(Err(race.why_idle())),
                None => {}
            }
        }
        Turn::Going
    }

    fn work(&mut self) -> u64 {
        self.spent + self.race.as_ref().map_or(0, |race| race.spent)
    }

    fn pace(&mut self) -> f64 {
        // The first products of tables that took long to get are cheap whatever comes of them.
        const CHEAP: u64 = 3_000_000;
        let race = self.race.as_mut().filter(|race| self.spent <= CHEAP + race.spent);
        race.map_or(0.0, Race::pace)
    }
}
