//! What each thread waits for at the end of a run.

use ccs_syntax::Value;
use lts::{Hold, Operation};
use reducer::Waits;

use super::names;
use super::replay::End;
use super::story::Narrator;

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
        let holds = narrator.holds(thread, network.local(end, thread));
        let awaited = holds.clone().filter_map(|hold| if let Hold::Awaits(_, on) = hold { Some(on) } else { None });
        let object = match (asked, operation) {
            (Value::Tuple(key), Operation::Read | Operation::Take) => awaited.last().unwrap_or(&key[0]),
            _ => asked,
        };
        // A thread that waits on a monitor has given it up.
        let owned = holds.filter_map(Hold::locked).filter(|&lock| lock != asked).collect();
        Some(Blocked { thread, object, operation, owned })
    }

    /// Who has what it wants.
    fn holders(&self, narrator: &Narrator<'_>, waits: &Waits<'_>) -> String {
        let awaited: Vec<String> = waits.awaited_by(self.thread).iter().map(|&other| narrator.thread(other)).collect();
        let listed = awaited.join(" and ");
        match &awaited[..] {
            [] => match narrator.ended_with(self.object) {
                Some(holder) => format!(", which {} did not release before it ended", narrator.thread(holder)),
                None => String::new(),
            },
            [_] if waits.wants_a_lock(self.thread) => format!(", which {listed} holds"),
            _ if waits.wants_a_lock(self.thread) => format!(", which {listed} hold"),
            _ if listed == narrator.object(self.object) => String::new(),
            _ => format!(", which is up to {listed}"),
        }
    }

    fn sentence(&self, narrator: &Narrator<'_>, end: &[u64], waits: &Waits<'_>) -> String {
        let network = narrator.network;
        let (sites, line) = narrator.place(self.thread, network.local(end, self.thread));
        let method = sites.iter().rev().find_map(|site| site.within.as_ref());
        let method = method.map(|method| format!(" in {method}")).unwrap_or_default();
        let name = narrator.object(self.object);
        let holders = self.holders(narrator, waits);
        let what = match (self.operation, self.object, narrator.class_awaited(end, self.thread)) {
            (.., Some(class)) => format!("for the initialisation of {class}{holders}"),
            (Operation::Resume, ..) => format!("to be notified on {name}"),
            (Operation::Acquire, ..) => format!("for {name}{holders}"),
            _ if line.is_none() && narrator.is_idle(self.thread, network.local(end, self.thread)) => {
                format!("for a task from {name}, which is never shut down")
            }
            (_, Value::Tuple(_), _) if name != narrator.thread(self.thread) => format!("for {name}{method}{holders}"),
            _ => method.trim_start().to_owned(),
        };
        let mut owned: Vec<String> = self.owned.iter().map(|lock| narrator.object(lock)).collect();
        owned.dedup();
        let holds = if owned.is_empty() { String::new() } else { format!(" holds {} and", owned.join(", ")) };
        let place = line.map(|line| format!(", at {line}")).unwrap_or_default();
        format!("{}{holds} waits {what}{place}", narrator.thread(self.thread))
    }
}

/// A sentence for each thread that is blocked for good, and one on what kind of deadlock it is.
pub(super) fn report(narrator: &Narrator<'_>, end: &End) -> Vec<(usize, String)> {
    let waits = Waits::of(narrator.network, &end.state, &narrator.threads, &end.movers);
    let (heading, stuck) = match end.deadlocked.is_empty() {
        true => ("Then no thread can move:", &narrator.threads),
        false => ("Then these threads wait for ever, whatever the others do:", &end.deadlocked),
    };
    let mut lines = vec![(0, heading.to_owned())];
    for blocked in stuck.iter().filter_map(|&thread| Blocked::of(narrator, &end.state, thread)) {
        lines.push((1, blocked.sentence(narrator, &end.state, &waits)));
    }
    lines.push(match stuck.iter().find_map(|&first| cycle(&waits, &mut vec![first], &mut Vec::new())) {
        Some(cycle) => {
            let kind = if cycle.iter().all(|&thread| waits.wants_a_lock(thread)) { "locks" } else { "waits" };
            let names: Vec<String> = cycle.into_iter().map(|thread| narrator.thread(thread)).collect();
            (0, format!("This is a cycle of {kind}: {}.", names.join(" -> ")))
        }
        None => (0, "There is no cycle of locks: what these threads wait for never comes.".to_owned()),
    });
    lines
}

/// Extends a way so that it leads back to its first thread, if one does that avoids those seen.
fn cycle(waits: &Waits<'_>, way: &mut Vec<usize>, seen: &mut Vec<usize>) -> Option<Vec<usize>> {
    for next in waits.awaited_by(*way.last()?) {
        way.push(next);
        if next == way[0] {
            return Some(way.clone());
        } else if !seen.contains(&next) {
            seen.push(next);
            if let Some(found) = cycle(waits, way, seen) {
                return Some(found);
            }
        }
        way.pop();
    }
    None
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
        let sentence = format!(
            "{} {verb} {} at {}",
            narrator.thread(thread),
            names::cell(&narrator.java.program, key),
            line?.quoted()
        );
        Some(Access { site: sites.first()?.number, cell: part, sentence })
    };
    narrator.threads.iter().filter_map(access).collect()
}
