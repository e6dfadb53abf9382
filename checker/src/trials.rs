//! What holds or fails of smaller instances of a program, when its own verdict is unknown.

use std::rc::Rc;

use lts::Budget;

use crate::java::Java;
use crate::message::Context;
use crate::model::{Model, Subject};
use crate::outcome::{FaultKind, Outcome, Smaller, Verdict};

/// The most states for one instance.
const MOST_STATES: usize = 300_000;

/// Decides ever larger instances until one fails or is unknown, and notes the last that holds and the one that fails.
pub(crate) fn try_smaller(
    context: &mut Context,
    (java, model): (&Java, &Model),
    decide: impl Fn(&mut Context, &Model, &Budget) -> Option<Outcome>,
    outcome: &mut Outcome,
    budget: &Budget,
) {
    let (said, explain) = (context.messages.len(), std::mem::take(&mut context.explain));
    for level in java.levels().take_while(|_| budget.poll().is_ok()) {
        let Some(instance) = java.lowered(context, level) else { break };
        let model = Model { subject: Subject::Java(Rc::new(instance.java)), ..model.clone() };
        let decided = decide(context, &model, &budget.within(MOST_STATES));
        let Some(Outcome { verdict: verdict @ (Verdict::Holds | Verdict::Fails), kind, .. }) = decided else { break };
        outcome.smaller.retain(|earlier| earlier.verdict != verdict);
        outcome.smaller.push(Smaller {
            set: instance.flags,
            verdict,
            kind: (verdict == Verdict::Fails).then_some(kind),
        });
        if verdict == Verdict::Fails {
            break;
        }
    }
    context.messages.truncate(said);
    context.explain = explain;
    if !outcome.smaller.is_empty() {
        outcome.remarks.push((0, "These are about smaller programs, and prove nothing of this one:".to_owned()));
    }
    for Smaller { set, kind, .. } in &outcome.smaller {
        let found = match kind {
            None => "it holds",
            Some(FaultKind::Deadlock) => "there is a deadlock",
            Some(FaultKind::Assertion) => "an assertion fails",
            Some(FaultKind::Exception) => "an exception is not caught",
            Some(FaultKind::Race) => "there is a race",
            Some(FaultKind::Formula | FaultKind::Endless) => "it fails",
        };
        outcome.remarks.push((1, format!("with --set {}, {found}", set.join(" --set "))));
    }
}
