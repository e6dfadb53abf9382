//! What each thread waits for at the end of a run.

use std::collections::BTreeMap;

use ccs_syntax::Value;
use lts::{Hold, Operation};

use super::story::{Narrator, cell};

/// A thread that has not ended, and cannot move.
struct Blocked<'a> {
    thread: usize,
    /// The object whose monitor, wait set or field it waits for, and how.
    object: &'a Value,
    operation: Operation,
    /// The objects whose monitors and locks it has.
    owned: Vec<&'a Value>,
}

impl<'a> Blocked<'a> {
    fn of(narrator: &Narrator<'a>, end: &[u64], thread: usize) -> Option<Self> {
        let network = narrator.network;
        let (part, operation) = network.requests(end, thread).next()?;
        let asked = network.member_index(part)?;
        let object = match (asked, operation) {
            (Value::Tuple(key), Operation::Read | Operation::Take) => &key[0],
            _ => asked,
        };
        let held = network.position(thread, network.local(end, thread)).and_then(|at| at.get(network.roles().held));
        // A thread that waits on a monitor has given it up.
        let owned = Hold::all(held).map(Hold::object).filter(|&lock| lock != asked).collect();
        Some(Blocked { thread, object, operation, owned })
    }

    fn sentence(&self, narrator: &Narrator<'_>, end: &[u64], owner: Option<usize>) -> String {
        let (sites, line) = narrator.place(self.thread, narrator.network.local(end, self.thread));
        let method = sites.iter().rev().find_map(|site| site.within.as_ref());
        let method = method.map(|method| format!(" in {method}")).unwrap_or_default();
        let name = narrator.object(self.object);
        let held_by = owner.map(|owner| format!(", which {} holds", narrator.thread(owner))).unwrap_or_default();
        let what = match (self.operation, self.object) {
            (Operation::Resume, _) => format!("to be notified on {name}"),
            (Operation::Acquire, _) => format!("for {name}{held_by}"),
            (_, Value::Tuple(_)) => format!("for {name}{method}{held_by}"),
            _ => method.trim_start().to_owned(),
        };
        let mut owned: Vec<String> = self.owned.iter().map(|lock| narrator.object(lock)).collect();
        owned.dedup();
        let holds = if owned.is_empty() { String::new() } else { format!(" holds {} and", owned.join(", ")) };
        let place = line.map(|line| format!(", at {line}")).unwrap_or_default();
        format!("{}{holds} waits {what}{place}", narrator.thread(self.thread))
    }
}

/// A sentence for each thread that has not ended, and one on what kind of deadlock it is.
pub(super) fn report(narrator: &Narrator<'_>, end: &[u64]) -> Vec<(usize, String)> {
    let all: Vec<Blocked<'_>> =
        narrator.threads.iter().filter_map(|&thread| Blocked::of(narrator, end, thread)).collect();
    let mut lines = vec![(0, "Then no thread can move:".to_owned())];
    let mut waits_for = BTreeMap::new();
    for blocked in &all {
        let owner = all.iter().find(|other| other.thread != blocked.thread && other.owned.contains(&blocked.object));
        let owner = owner.map(|owner| owner.thread);
        if let Some(owner) = owner
            && blocked.operation != Operation::Resume
        {
            waits_for.insert(blocked.thread, owner);
        }
        lines.push((1, blocked.sentence(narrator, end, owner)));
    }
    lines.push(match all.iter().find_map(|first| cycle(&waits_for, first.thread)) {
        Some(cycle) => {
            let names: Vec<String> = cycle.into_iter().map(|thread| narrator.thread(thread)).collect();
            (0, format!("This is a cycle of locks: {}.", names.join(" -> ")))
        }
        None => (0, "There is no cycle of locks: what these threads wait for never comes.".to_owned()),
    });
    lines
}

/// The way from a thread back to itself, if there is one.
fn cycle(waits_for: &BTreeMap<usize, usize>, first: usize) -> Option<Vec<usize>> {
    let way = std::iter::successors(Some(first), |thread| waits_for.get(thread).copied());
    let mut way: Vec<usize> = way.take(waits_for.len() + 1).collect();
    way.truncate(way[1..].iter().position(|&thread| thread == first)? + 2);
    Some(way)
}

/// An access that a thread is about to make.
pub(super) struct Access {
    /// The number of its site.
    pub(super) site: usize,
    pub(super) cell: usize,
    pub(super) sentence: String,
}

pub(super) fn accesses(narrator: &Narrator<'_>, end: &[u64]) -> Vec<Access> {
    let network = narrator.network;
    let access = |&thread: &usize| {
        let (part, operation) = network.requests(end, thread).next()?;
        let (sites, line) = narrator.place(thread, network.local(end, thread));
        let Value::Tuple(key) = network.member_index(part)? else { return None };
        let verb = if operation == Operation::Write { "writes" } else { "reads" };
        let sentence =
            format!("{} {verb} {} at {}", narrator.thread(thread), cell(&narrator.java.program, key), line?.quoted());
        Some(Access { site: sites.first()?.number, cell: part, sentence })
    };
    narrator.threads.iter().filter_map(access).collect()
}
