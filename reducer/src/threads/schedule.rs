//! A run as the turns that its threads take. It names no object, so it can be followed on another slice of the program.

use ccs_syntax::{DefId, Interner};
use lts::{Duty, Label, Labels, Network, Operation, Report, Step};
use rustc_hash::FxHashMap;

/// A run with more steps is not kept.
pub const LONGEST_SCHEDULE: usize = 1_000_000;

/// One step of a thread. An update is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Turn {
    /// The threads are numbered in the order in which they start.
    pub thread: u32,
    /// The definition that it is in.
    pub definition: DefId,
    /// What its handshake does.
    pub operation: Option<Operation>,
    /// Which of several internal steps it is, or which thread it notifies.
    pub choice: u32,
}

/// A run of a program.
#[derive(Clone, Debug, Default)]
pub struct Schedule {
    /// Its steps; `None` if they are too many.
    pub turns: Option<Vec<Turn>>,
    /// For an endless run, the position from which they repeat.
    pub loop_from: Option<usize>,
    /// What its steps report, each once.
    pub reports: Vec<Report>,
    /// What its last step does.
    pub last_report: Option<Report>,
    /// The threads that are blocked for good at its end, if others can still move.
    pub deadlocked: Vec<u32>,
    /// The threads that have yet to run on to the join that they are blocked at.
    pub behind: Vec<u32>,
}

impl Schedule {
    /// The same run as some steps of a network.
    pub(super) fn of_steps(network: &Network, steps: &[Step], loop_from: Option<usize>) -> Schedule {
        let mut threads = Interner::from_iter([0]);
        let mut schedule =
            Schedule { last_report: steps.last().and_then(|step| step.report.clone()), ..Schedule::default() };
        let mut turns = Vec::new();
        for (at, step) in steps.iter().enumerate() {
            schedule.loop_from = schedule.loop_from.or((loop_from == Some(at)).then_some(turns.len()));
            schedule.reports.extend(step.report.clone());
            let actor = step.actors.iter().find(|actor| network.duty(actor.component) == Duty::Thread);
            let Some((actor, position)) =
                actor.and_then(|actor| Some((actor, network.position(actor.component, actor.from)?)))
            else {
                continue;
            };
            let sent = step.handshake.as_ref().and_then(|sent| sent.value.as_ref());
            let choice = match step.operation {
                Some(Operation::Put | Operation::Occupied) => continue,
                Some(Operation::NotifyOne) => {
                    threads.iter().position(|&own| network.member_index(own) == sent).unwrap_or(0)
                }
                Some(_) => 0,
                None => step.choice,
            };
            let thread = threads.get_index_of(&actor.component).unwrap_or(0) as u32;
            turns.push(Turn {
                thread,
                definition: position.definition,
                operation: step.operation,
                choice: choice as u32,
            });
            if step.operation == Some(Operation::Spawn) {
                threads.insert(step.actors[1].component);
            }
        }
        Schedule { turns: Some(turns), ..schedule }
    }
}

/// A run as it is being taken.
#[derive(Clone, Default)]
pub(super) struct Diary {
    /// How many threads have started, beside the main one.
    pub(super) started: u32,
    turns: Vec<Turn>,
    /// The steps that each thread has taken ahead of a join, which belong after the end of what it waits for.
    ahead: FxHashMap<u32, Vec<Turn>>,
    labels: Interner<Label>,
    last_label: Option<Label>,
    /// Whether it takes no more turns.
    pub(super) is_full: bool,
}

impl Diary {
    /// One that only numbers the threads.
    pub(super) fn unwritten() -> Self {
        Diary { is_full: true, ..Diary::default() }
    }

    pub(super) fn note(&mut self, turn: Turn, label: Label, is_ahead: bool) {
        if label != Label::TAU {
            self.labels.insert(label);
        }
        self.last_label = Some(label);
        self.is_full |= self.turns.len() >= LONGEST_SCHEDULE;
        if !self.is_full {
            if is_ahead { self.ahead.entry(turn.thread).or_default() } else { &mut self.turns }.push(turn);
        }
    }

    /// A thread has nothing more to wait for.
    pub(super) fn catch_up(&mut self, thread: u32) {
        self.turns.extend(self.ahead.remove(&thread).into_iter().flatten());
    }

    pub(super) fn length(&self) -> usize {
        self.turns.len()
    }

    pub(super) fn into_schedule(self, labels: &Labels) -> Schedule {
        let mut behind: Vec<u32> = self.ahead.into_keys().collect();
        behind.sort_unstable();
        Schedule {
            turns: (!self.is_full).then_some(self.turns),
            reports: self.labels.iter().filter_map(|&label| labels.report(label).cloned()).collect(),
            last_report: self.last_label.and_then(|label| labels.report(label).cloned()),
            behind,
            ..Schedule::default()
        }
    }
}
