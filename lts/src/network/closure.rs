//! Every component's whole table, as an automaton that stands alone.
//!
//! The tables are filled up to a fixpoint: a solo can always be taken, and an offer as soon as its partner is on
//! offer in some local state found so far. That ignores which local states occur together, so it may find more than
//! the system reaches, but never less.

use std::collections::VecDeque;

use ccs_syntax::{Action, Interner, Kind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{NONE, Network, Role};
use crate::{Budget, Label, Limit};

/// A move of one component, from which a [`Transition`](super::Transition) can be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Half {
    pub(super) component: u32,
    /// Its position among the moves of the network.
    pub(super) step: u32,
}

/// What a local move needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Part {
    /// Nothing.
    Solo(Label),
    /// A partner on the same link, in the other direction and from another branch.
    Offer {
        /// A port with one value.
        link: u32,
        /// Whether this is the output.
        output: bool,
        /// The part of the composition that it comes from.
        branch: u32,
    },
}

/// An edge of an automaton.
#[derive(Clone, Debug)]
pub struct LocalMove {
    /// What it needs.
    pub part: Part,
    /// The local state that it leads to.
    pub target: u32,
    /// The move of the network that it stands for.
    pub half: Half,
    /// The components that it wakes from local state 0, each with the state that it starts in.
    pub wakes: Vec<(u32, u32)>,
}

/// The components of a network.
#[derive(Clone, Debug)]
pub struct Automata {
    /// For each component and each of its local states, the moves that might be taken.
    pub rows: Vec<Vec<Vec<LocalMove>>>,
    /// The local state that each starts in.
    pub starts: Vec<u32>,
    /// What is sent on each link.
    pub links: Vec<Action>,
    /// The components and local states whose moves are left out.
    pub cut: Vec<(usize, usize)>,
}

/// How far each component's table is followed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Closed {
    /// To its end, which must come within so many states.
    Whole(usize),
    /// For its first so many states. The moves of the others are left out, as are those of a state with an error.
    Cut(usize),
}

impl Automata {
    /// The local states that a component may come to. The others have no moves in its automaton.
    pub fn reached(&self, component: usize) -> FxHashSet<usize> {
        let targets = self.rows[component].iter().flatten().map(|step| step.target);
        let wakes = self.rows.iter().flatten().flatten().flat_map(|step| &step.wakes);
        let woken = wakes.filter(|wake| wake.0 as usize == component).map(|wake| wake.1);
        targets.chain(woken).chain([self.starts[component]]).map(|local| local as usize).collect()
    }
}

/// A component, one of its local states, and a move from there.
#[derive(Clone, Copy)]
struct Found {
    component: u32,
    local: u32,
    step: u32,
}

/// The offers on one link in one direction.
#[derive(Default)]
struct Side {
    /// Up to two of the branches that they come from: enough to tell whether one differs from any given.
    branches: Vec<u32>,
    waiting: Vec<Found>,
}

#[derive(Default)]
struct Closure {
    rows: Vec<Vec<Option<Vec<LocalMove>>>>,
    links: Interner<(u32, u32)>,
    sides: Vec<[Side; 2]>,
    /// For each port, the inputs of many values, and the payloads that are sent.
    open: FxHashMap<u32, (Vec<Found>, Interner<u32>)>,
    states: VecDeque<(u32, u32)>,
    /// For each component, how many of its states have had their moves followed.
    followed: FxHashMap<u32, usize>,
    cut: Vec<(usize, usize)>,
    offers: Vec<Found>,
    /// Whether gaps in the tables are left as they are.
    frozen: bool,
    work: usize,
    largest: usize,
}

impl Closure {
    fn reach(&mut self, component: u32, local: u32) {
        if self.rows.len() <= component as usize {
            self.rows.resize(component as usize + 1, Vec::new());
        }
        let rows = &mut self.rows[component as usize];
        rows.resize(rows.len().max(local as usize + 1), None);
        self.largest = self.largest.max(rows.len());
        if rows[local as usize].is_none() {
            rows[local as usize] = Some(Vec::new());
            self.states.push_back((component, local));
        }
    }
}

impl Network {
    /// The automata of a system that has been explored to the end, with only the local states and the values that
    /// this came upon.
    pub fn explored_automata(&mut self, budget: &Budget) -> Result<Option<Automata>, Limit> {
        self.automata(
            Closure { frozen: true, ..Closure::default() },
            &[0],
            Closed::Whole(usize::MAX),
            usize::MAX,
            budget,
        )
    }

    /// The automata of the system from a state on. There are none if they would have more than about `most_moves`
    /// moves, or if they are to be whole and one is too large or has an error.
    pub fn close(
        &mut self,
        from: &[u64],
        extent: Closed,
        most_moves: usize,
        budget: &Budget,
    ) -> Result<Option<Automata>, Limit> {
        self.automata(Closure::default(), from, extent, most_moves, budget)
    }

    fn automata(
        &mut self,
        mut closure: Closure,
        from: &[u64],
        extent: Closed,
        most_moves: usize,
        budget: &Budget,
    ) -> Result<Option<Automata>, Limit> {
        let (most_states, most_followed) = match extent {
            Closed::Whole(most) => (most, usize::MAX),
            Closed::Cut(most) => (usize::MAX, most),
        };
        let is_cut = matches!(extent, Closed::Cut(_));
        // Long tuples take time and room too.
        const ITEMS_FOR_A_MOVE: usize = 32;
        let weight_before = self.processes.weight;
        let mut starts = Vec::new();
        loop {
            while starts.len() < self.components.len() {
                starts.push(self.local(from, starts.len()) as u32);
                closure.reach(starts.len() as u32 - 1, starts[starts.len() - 1]);
            }
            closure.work += 1;
            if closure.work.is_multiple_of(256) {
                budget.poll()?;
            }
            if closure.work.max((self.processes.weight - weight_before) / ITEMS_FOR_A_MOVE) > most_moves
                || closure.largest > most_states.min(budget.max_states())
                || self.defect.is_some()
            {
                budget.holding(closure.largest.min(budget.max_states()))?;
                return Ok(None);
            }
            if let Some(found) = closure.offers.pop() {
                self.offer_found(&mut closure, found);
            } else if let Some((component, local)) = closure.states.pop_front() {
                let unfilled = self.components[component as usize].rows[local as usize].end == NONE;
                let followed = closure.followed.entry(component).or_default();
                *followed += 1;
                if unfilled && closure.frozen {
                    continue;
                } else if *followed > most_followed || unfilled && self.fill_row(component, local).is_err() {
                    if !is_cut {
                        return Ok(None);
                    }
                    closure.cut.push((component as usize, local as usize));
                    continue;
                }
                let row = self.components[component as usize].rows[local as usize];
                closure.offers.extend((row.solos..row.end).rev().map(|step| Found { component, local, step }));
            } else {
                break;
            }
        }
        budget.holding(closure.largest)?;
        let links = closure.links.iter().map(|&(port, payload)| self.action_at(port, Kind::Output, payload)).collect();
        let rows = closure.rows.into_iter().map(|rows| rows.into_iter().map(Option::unwrap_or_default).collect());
        Ok(Some(Automata { rows: rows.collect(), starts, links, cut: closure.cut }))
    }

    fn offer_found(&mut self, closure: &mut Closure, found: Found) {
        let step = self.moves[found.step as usize];
        if step.role == Role::Solo {
            return self.take(closure, found, Part::Solo(step.label()));
        }
        self.pass_values(closure, found);
        if !step.role.takes_any() {
            self.meet_partners(closure, found);
        }
    }

    /// Pairs the inputs of many values at a port with the values sent there. Each pair is an offer of its own.
    fn pass_values(&mut self, closure: &mut Closure, found: Found) {
        let step = self.moves[found.step as usize];
        let (inputs, payloads) = closure.open.entry(step.key).or_default();
        let pairs: Vec<(Found, u32)> = if step.role.takes_any() {
            inputs.push(found);
            payloads.iter().map(|&payload| (found, payload)).collect()
        } else if step.role.is_output() && payloads.insert(step.payload) {
            inputs.iter().map(|&input| (input, step.payload)).collect()
        } else {
            Vec::new()
        };
        for (Found { component, local, step: input }, payload) in pairs {
            closure.work += 1;
            if !closure.frozen && !self.received.contains_key(&(input, payload)) {
                self.fill_received(input, payload);
            }
            let taken = self.received.get(&(input, payload)).copied().unwrap_or(NONE);
            if taken != NONE {
                closure.offers.push(Found { component, local, step: taken });
            }
        }
    }

    /// Takes an offer if it has a partner, and the offers that have waited for it as theirs.
    fn meet_partners(&self, closure: &mut Closure, found: Found) {
        let step = self.moves[found.step as usize];
        let (link, _) = closure.links.insert_full((step.key, step.payload));
        closure.sides.resize_with(closure.links.len(), Default::default);
        let output = step.role.is_output();
        let [inputs, outputs] = &mut closure.sides[link];
        let (own, other) = if output { (outputs, inputs) } else { (inputs, outputs) };
        let mut ready = Vec::new();
        if own.branches.len() < 2 && !own.branches.contains(&step.branch) {
            own.branches.push(step.branch);
            ready.extend(
                other.waiting.extract_if(.., |waiting| self.moves[waiting.step as usize].branch != step.branch),
            );
        }
        if other.branches.iter().any(|&branch| branch != step.branch) {
            ready.push(found)
        } else {
            own.waiting.push(found)
        }
        for found in ready {
            let step = self.moves[found.step as usize];
            self.take(
                closure,
                found,
                Part::Offer { link: link as u32, output: step.role.is_output(), branch: step.branch },
            );
        }
    }

    fn take(&self, closure: &mut Closure, Found { component, local, step }: Found, part: Part) {
        let half = Half { component, step };
        let step = &self.moves[step as usize];
        let wakes = self.extras[step.extra as usize].wakes.clone();
        for &(component, local) in wakes.iter().chain([&(component, step.target)]) {
            closure.reach(component, local);
        }
        let row = closure.rows[component as usize][local as usize].get_or_insert_default();
        row.push(LocalMove { part, target: step.target, half, wakes });
    }
}
