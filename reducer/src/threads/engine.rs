//! A program with what every search of it needs, and the way from one state to the next.

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

use ccs_syntax::{Spec, Value};
use lts::{Allocation, Budget, Fault, Hold, Label, Meter, Observation, Report, Roles, Signal, limit_fault};
use machine::{Cursor, Machine, Names, Word, Zone};
use rustc_hash::FxHashMap;

use super::discipline::Discipline;
use super::draws::Draws;
use super::runner::Runner;
use super::schedule::Diary;
use super::watch::Watch;
use super::world::{News, Packed, Packer, Roster, Thread, Urgency, World};
use super::{Goal, Runs, ThreadReduction, Threading};
use crate::shortcut::Hiding;

/// The reductions that are in force.
#[derive(Clone, Copy)]
pub(super) struct Uses {
    pub(super) chains: bool,
    pub(super) commuting: bool,
    pub(super) joins: bool,
    pub(super) symmetry: bool,
    pub(super) names: Names,
    pub(super) runs: Runs,
}

impl Uses {
    pub(super) fn of(uses: impl Fn(ThreadReduction) -> bool, options: &Threading<'_>, roles: &Roles) -> Self {
        use ThreadReduction::*;
        let any = |some: &[ThreadReduction]| some.iter().any(|&reduction| uses(reduction));
        // A name that was used again would show in a hash code.
        let is_anonymous = any(&[Garbage, Symmetry, Joins, Walks, Preemptions]) && !roles.reads_names;
        Uses {
            chains: any(&[Chains, Commuting, Joins]),
            commuting: uses(Commuting),
            joins: uses(Joins),
            symmetry: any(&[Symmetry, Joins]),
            names: if is_anonymous { Names::Arbitrary } else { Names::Real },
            runs: options.runs,
        }
    }

    /// The zone of an object that has just been made.
    pub(super) fn first_zone(self) -> Zone {
        if self.chains || self.names == Names::Arbitrary { Zone::Fresh } else { Zone::Anchored }
    }
}

/// One step of a thread of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Move {
    pub(super) group: usize,
    /// The position of its offer.
    pub(super) offer: usize,
    /// For a notification, the group that it takes a thread from.
    pub(super) waiter: Option<usize>,
}

/// Which other steps a search takes from the same state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Beside {
    All,
    /// Only those of a stubborn set.
    Some,
}

pub(super) struct Engine<'a> {
    pub(super) machine: Machine,
    pub(super) roster: Roster,
    pub(super) packer: Packer,
    pub(super) discipline: Discipline,
    pub(super) draws: Draws,
    pub(super) watch: Watch,
    pub(super) hiding: Hiding,
    pub(super) observation: &'a Observation<'a>,
    pub(super) options: Threading<'a>,
    pub(super) uses: Uses,
    holds: FxHashMap<Word, Rc<[Hold<Word>]>>,
    /// Room for the moves of one thread.
    pub(super) room: Vec<Move>,
    /// Whether a thread has computed for long in one go.
    pub(super) has_long_chains: Rc<Cell<bool>>,
    meter: Meter,
    /// In units of about 5 ns.
    pub(super) work: u64,
}

impl<'a> Engine<'a> {
    pub(super) fn new(
        spec: &Arc<Spec>,
        roles: &Roles,
        observation: &'a Observation<'a>,
        options: Threading<'a>,
        uses: Uses,
        budget: &Budget,
    ) -> Self {
        Engine {
            machine: Machine::new(spec.clone(), roles.clone(), uses.names),
            roster: Roster::new(uses.names),
            packer: Packer::default(),
            discipline: Discipline::default(),
            draws: Draws::default(),
            watch: Watch::default(),
            hiding: Hiding::default(),
            observation,
            options,
            uses,
            holds: FxHashMap::default(),
            room: Vec::new(),
            has_long_chains: Rc::default(),
            meter: budget.meter(),
            work: 0,
        }
    }

    /// Counts work, and stops at a limit.
    #[inline]
    pub(super) fn spend(&mut self, work: usize) -> Result<(), Fault> {
        self.work += work as u64;
        self.meter.count(work / 16).map_err(limit_fault)
    }

    /// The first state, not yet settled.
    pub(super) fn start(&mut self, diary: Option<Diary>) -> Result<World, Fault> {
        let mut world = World { diary: diary.map(Box::new), ..World::default() };
        let first = self.machine.main()?;
        self.launch(&mut world, first, 0)?;
        self.run_those_due(&mut world)?;
        Ok(world)
    }

    /// Adds a thread.
    pub(super) fn launch(&mut self, world: &mut World, first: Cursor, name: u32) -> Result<(), Fault> {
        let urgency = if self.uses.chains { Urgency::Due } else { Urgency::None };
        let thread = Thread { name, urgency, ..Thread::at(self.machine.fix(first)?) };
        let member = world.diary.as_ref().map_or(0, |diary| diary.started);
        world.add(self.roster.add(&mut self.machine, thread)?, member);
        (world.news.is_rewired, world.news.is_stirred) = (true, true);
        Ok(())
    }

    /// Takes a step, and the confluent ones that follow. The thread takes up to `more` other steps while it has no choice;
    /// the result is how many of those are left.
    #[inline]
    pub(super) fn follow(
        &mut self,
        world: &mut World,
        step: Move,
        beside: Beside,
        more: usize,
    ) -> Result<usize, Fault> {
        let notified = step.waiter.map(|waiter| world.groups[waiter].id);
        let mut runner = Runner::take(world, &self.roster, step.group);
        if std::mem::replace(&mut runner.thread.urgency, Urgency::None) != Urgency::Hurried {
            runner.forget(beside);
        }
        runner.more = more;
        self.perform(world, &mut runner, step.offer, notified)?;
        if self.uses.chains || more > 0 {
            self.run_on(world, &mut runner)?;
        }
        let left = runner.more;
        self.put_back(world, runner)?;
        self.run_those_due(world)?;
        Ok(left)
    }

    /// Replaces a state by the one that stands for it.
    #[inline]
    pub(super) fn settle(&mut self, world: &mut World) -> Result<(), Fault> {
        if world.news.is_rewired && self.uses.names == Names::Arbitrary {
            world.merge(&self.roster);
            let objects = world.collect(&mut self.machine, &mut self.roster)?;
            self.spend(300 + 100 * objects + if world.has_twins { 200 * world.groups.len() } else { 0 })?;
        }
        world.merge(&self.roster);
        world.news = News { published: 0, is_rewired: false, ..world.news };
        if let Some(object) = world.news.excess {
            let line = self.machine.words().items(object)[Allocation::LINE];
            let line = self.machine.words().as_int(line).unwrap_or(0);
            self.report_bound("the bound on objects was reached", line);
        }
        self.spend(20 + world.groups.len() + world.cells.all().len())
    }

    /// Takes a step, and gives the word of the state that it leads to.
    #[inline]
    pub(super) fn arrive(&mut self, world: &mut World, step: Move, beside: Beside) -> Result<Packed, Fault> {
        self.follow(world, step, beside, 0)?;
        self.settle(world)?;
        Ok(self.packer.pack(world))
    }

    /// A label of the machine, as the observation sees it.
    #[inline]
    pub(super) fn shown(&mut self, label: Label) -> Label {
        if label.index() >= self.hiding.shown.len() {
            self.take_in_labels();
        }
        self.hiding.shown[label.index()]
    }

    fn take_in_labels(&mut self) {
        let (labels, known) = (self.machine.labels(), self.hiding.shown.len());
        self.hiding.update(labels, self.observation);
        for label in (known..labels.count()).map(Label::new) {
            if let (Some(Signal::Fault), Goal::Behaviour(Some(action))) = (self.signal(label), self.options.goal) {
                self.hiding.shown[label.index()] = self.hiding.labels.add(action.clone());
            }
        }
    }

    #[inline]
    pub(super) fn signal(&self, label: Label) -> Option<Signal> {
        if label == Label::TAU { None } else { self.machine.labels().report(label).map(|report| report.signal) }
    }

    /// Passes on what a step that some thread can take would report.
    #[inline]
    pub(super) fn announce(&mut self, label: Label) {
        if label != Label::TAU
            && let Some(report) = self.machine.labels().report(label)
            && !self.options.signals.borrow().contains(report)
        {
            self.options.signals.borrow_mut().insert(report.clone());
        }
    }

    /// Says that some runs are not covered.
    pub(super) fn report_bound(&self, why: &str, line: i64) {
        let detail = Some(Value::Tuple([why.into(), Value::Int(line)].into()));
        self.options.signals.borrow_mut().insert(Report { signal: Signal::Bound, detail });
    }

    /// What a thread holds and waits for. `None` at its very end.
    pub(super) fn holds(&mut self, cursor: Cursor) -> Result<Option<Rc<[Hold<Word>]>>, Fault> {
        let held = self.machine.held(cursor)?;
        let words = self.machine.words_mut();
        let parse = || {
            let value = words.value(held);
            let with_word = |(hold, &entry): (Hold<&Value>, &Word)| match hold {
                Hold::Monitor(_) => hold.with(entry),
                _ => hold.with(words.items(entry)[1]),
            };
            Hold::all(Some(&value)).zip(words.items(held)).map(with_word).collect()
        };
        Ok((held != Word::NONE).then(|| self.holds.entry(held).or_insert_with(parse).clone()))
    }
}
