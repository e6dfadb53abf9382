//! Takes a run of a program step by step, with no reduction and with the real names of its objects.

use std::cell::RefCell;
use std::sync::Arc;

use ccs_syntax::{Action, Kind, Spec, Value};
use lts::{Allocation, Budget, CellRole, Fault, Observation, Operation, Report, Roles, Whereabouts};
use machine::{Cursor, Offer, Word};

use super::choices::Prospect;
use super::engine::{Beside, Engine, Move, Uses};
use super::runner::Runner;
use super::schedule::{Diary, Turn};
use super::waits::Waits;
use super::world::World;
use super::{Goal, Onset, Runs, Suspicion, Threading};

/// The names that an allocation finds occupied are steps of the run, unless they are more than this.
const MOST_OCCUPIED: i64 = 32;

/// A larger tuple that a step reads or writes is given as the empty one. It is the inside of a collection.
const MOST_ITEMS: usize = 64;

/// A step of a thread, in the terms of the specification.
#[derive(Clone, Debug)]
pub struct Deed {
    /// The object of the thread; `None` for the main one.
    pub thread: Option<Value>,
    /// Where it is before the step.
    pub at: Option<Arc<Whereabouts>>,
    /// What is seen from outside.
    pub action: Action,
    /// What it reports, if it is a signal.
    pub report: Option<Report>,
    /// For a handshake, what it does and its output.
    pub handshake: Option<(Operation, Action)>,
}

/// A thread that has not ended, at the end of a run.
#[derive(Clone, Debug)]
pub struct Standing {
    /// Its number.
    pub number: u32,
    /// Its object; `None` for the main one.
    pub thread: Option<Value>,
    /// Where it is.
    pub at: Whereabouts,
    /// The first handshake that it offers, with its index.
    pub request: Option<(Operation, Value)>,
    /// What is known of the cell that this is with.
    pub role: Option<CellRole>,
    /// The threads that it waits for, if it is blocked.
    pub awaited: Vec<u32>,
    /// Whether that is for a lock or a monitor.
    pub wants_a_lock: bool,
}

/// A run that is being taken.
pub struct Player<'a> {
    engine: Engine<'a>,
    world: World,
    /// By their numbers.
    threads: Vec<Option<Value>>,
}

impl Player<'_> {
    /// Lets a function take a run of a program from its start.
    pub fn play<T>(
        spec: &Arc<Spec>,
        roles: &Roles,
        budget: &Budget,
        run: impl FnOnce(&mut Player<'_>) -> Option<T>,
    ) -> Option<T> {
        let options = Threading {
            reductions: &[],
            onset: Onset::AtOnce,
            goal: Goal::Behaviour(None),
            runs: Runs::All,
            suspicion: Suspicion::NeedsProof,
            most_work: u64::MAX,
            idle: None,
            conditions: None,
            signals: &RefCell::default(),
        };
        let observation = Observation::deadlock();
        let mut engine = Engine::new(spec, roles, &observation, options, Uses::of(|_| false, &options, roles), budget);
        let world = engine.start(Some(Diary::unwritten())).ok()?;
        run(&mut Player { engine, world, threads: vec![None] })
    }

    fn group(&self, thread: u32) -> Option<usize> {
        self.world.groups.iter().rposition(|group| group.members[0] == thread)
    }

    fn moves(&mut self, thread: u32) -> Result<Vec<Move>, Fault> {
        let is_paused = |this: &Self, &group: &usize| {
            this.engine.machine.offers(this.engine.cursor(&this.world, group)).iter().any(|offer| offer.is_pause)
        };
        while let Some(group) = self.group(thread).filter(|group| is_paused(self, group)) {
            self.engine.follow(&mut self.world, Move { group, offer: 0, waiter: None }, Beside::All, 0)?;
            self.engine.spend(20_000)?;
        }
        let mut moves = Vec::new();
        if let Some(group) = self.group(thread) {
            let runner = Runner::of(&self.engine.roster, self.world.groups[group].id);
            self.engine.moves(&self.world, &runner, group, &mut moves)?;
        }
        Ok(moves)
    }

    fn turn(&self, thread: u32, step: Move) -> Turn {
        let offer = self.engine.offer(&self.world, step);
        let choice = match (step.waiter, offer.operation) {
            (Some(waiter), _) => self.world.groups[waiter].members[0],
            (None, Some(_)) => 0,
            (None, None) => step.offer as u32,
        };
        Turn { thread, definition: self.engine.machine.definition(offer), operation: offer.operation, choice }
    }

    /// How many threads have started.
    pub fn threads(&self) -> u32 {
        self.threads.len() as u32
    }

    /// The steps that a thread can take.
    pub fn turns(&mut self, thread: u32) -> Option<Vec<Turn>> {
        Some(self.moves(thread).ok()?.into_iter().map(|step| self.turn(thread, step)).collect())
    }

    /// Takes the one of those at a position, and adds what it does.
    pub fn take(&mut self, thread: u32, position: usize, deeds: &mut Vec<Deed>) -> Option<()> {
        use Operation::*;
        let step = *self.moves(thread).ok()?.get(position)?;
        let (offer, Cursor::At(place)) =
            (*self.engine.offer(&self.world, step), self.engine.cursor(&self.world, step.group))
        else {
            return None;
        };
        let labels = self.engine.machine.labels();
        let (action, report) = (labels[offer.label].clone(), labels.report(offer.label).cloned());
        let at = Some(Arc::new(self.engine.machine.whereabouts(place)));
        let deed = Deed { thread: self.threads[thread as usize].clone(), at, action, report, handshake: None };
        let notified = step.waiter.and_then(|waiter| self.object(self.world.groups[waiter].members[0]));
        let before = self.content(&offer);
        let made = self.world.cells.get(offer.holder, Word::EMPTY).as_small().map_or(0, i64::from);
        self.engine.follow(&mut self.world, step, Beside::All, 0).ok()?;
        let Some(operation) = offer.operation else {
            deeds.push(deed);
            return Some(());
        };
        let index = self.index(&offer);
        let mut add = |this: &Self, operation: Operation, index: Value, value: Option<Value>| {
            let channel = this.engine.machine.roles().operations.iter().find(|&(_, &own)| own == operation)?.0;
            let name = this.engine.machine.spec().terms[*channel].clone();
            let sent = Action { name, kind: Kind::Output, index: Some(index), value };
            deeds.push(Deed { handshake: Some((operation, sent)), ..deed.clone() });
            Some(())
        };
        let after = self.content(&offer);
        match operation {
            Read => add(self, Read, index, before),
            Write => add(self, Write, index, after),
            Take => add(self, Take, index.clone(), before).and_then(|()| add(self, Put, index, after)),
            Allocate => {
                for number in (0..made).filter(|_| made <= MOST_OCCUPIED) {
                    add(self, Occupied, numbered(&index, number), None)?;
                }
                add(self, Allocate, numbered(&index, made), None)
            }
            Spawn => {
                self.threads.push(Some(index.clone()));
                add(self, Spawn, index, None)
            }
            NotifyOne => add(self, NotifyOne, index, notified),
            _ => add(self, operation, index, None),
        }
    }

    fn object(&mut self, thread: u32) -> Option<Value> {
        let own = self.engine.machine.own(self.engine.cursor(&self.world, self.group(thread)?)).ok()?;
        Some(self.engine.machine.words_mut().value(own))
    }

    fn index(&mut self, offer: &Offer) -> Value {
        let words = self.engine.machine.words_mut();
        let holder = words.value(offer.holder);
        if offer.field == Word::NONE { holder } else { Value::Tuple([holder, words.value(offer.field)].into()) }
    }

    fn content(&mut self, offer: &Offer) -> Option<Value> {
        let value = Some(self.world.cells.get(offer.holder, offer.field)).filter(|&value| value != Word::NONE);
        let words = self.engine.machine.words_mut();
        let is_small = |&value: &Word| words.zone(value).is_some() || words.weight(value) <= MOST_ITEMS;
        let value = Some(value.unwrap_or(offer.blank)).filter(is_small).unwrap_or(Word::EMPTY);
        (offer.field != Word::NONE).then(|| words.value(value))
    }

    /// The threads that have not ended, in the order of their numbers.
    pub fn standings(&mut self) -> Option<Vec<Standing>> {
        let mut prospect = Prospect::default();
        self.engine.look(&self.world, &mut prospect).ok()?;
        let waits = Waits::of(&mut self.engine, &self.world, &prospect).ok()?;
        let mut standings = Vec::new();
        for group in 0..self.world.groups.len() {
            let cursor @ Cursor::At(place) = self.engine.cursor(&self.world, group) else { continue };
            let first = self.engine.machine.offers(cursor).first().copied();
            let number = self.world.groups[group].members[0];
            let mut awaited: Vec<u32> =
                waits.awaited_by(group).iter().map(|&other| self.world.groups[other].members[0]).collect();
            awaited.sort_unstable();
            standings.push(Standing {
                number,
                thread: self.threads[number as usize].clone(),
                at: self.engine.machine.whereabouts(place),
                request: first.and_then(|offer| Some((offer.operation?, self.index(&offer)))),
                role: first.and_then(|offer| offer.role),
                awaited,
                wants_a_lock: waits.wants_a_lock(group),
            });
        }
        standings.sort_by_key(|standing| standing.number);
        Some(standings)
    }
}

/// The object of a description that has a number.
fn numbered(description: &Value, number: i64) -> Value {
    let Value::Tuple(items) = description else { return description.clone() };
    let mut items = items.to_vec();
    items[Allocation::NUMBER] = Value::Int(number);
    Value::Tuple(items.into())
}
