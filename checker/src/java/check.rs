//! Decides a property of a program.

use std::collections::BTreeSet;

use ccs_syntax::{Action, Value};
use lts::{Budget, Equivalence, Only, Signal};
use program::{Accesses, Signals, Slice, Translation};
use reducer::{Goal, Runs, Solved, Witness};

use super::search::{Plan, ProgramReduction, Reports, Search, Searched};
use super::{Java, fixed_story, replay, story};
use crate::logic::Logic;
use crate::message::{Context, Failure, nowhere};
use crate::outcome::{FaultKind, Outcome};
use crate::questions::Decision;
use crate::simulation::Ending;
use crate::trace::Trace;

/// Checks a property. With no deadlock goes no failed assertion and no uncaught exception.
pub(crate) fn check(
    context: &mut Context,
    java: &Java,
    logic: Logic<'_>,
    plan: Plan,
    runs: Runs,
    outcome: &mut Outcome,
    budget: &Budget,
) -> Result<(Decision, Option<Trace>), Failure> {
    let observation = logic.observation();
    let slice = java.slice(&logic.sets(), Accesses::Unobserved);
    let (prepared, plan, goal) = match observation.equivalence {
        // Where each step counts, the graph is that of the printed CCS itself. That shows no conditions.
        Equivalence::Strong if !java.program.is_watched() => {
            (Prepared { slice, translation: java.translation(None) }, Plan::None, Goal::Graph)
        }
        Equivalence::Strong => (java.prepare(context, slice, Plan::None), Plan::None, Goal::Behaviour(None)),
        _ => (java.prepare(context, slice, plan), plan, Goal::Behaviour(None)),
    };
    let translation = &prepared.translation;
    let Searched { solved, reports } = if logic.is_deadlock() {
        java.search_for_faults(translation, Search { plan, goal: Goal::Faults, runs }, budget)
    } else {
        let search = Search { plan, goal, runs };
        java.search(translation, &observation, &logic.question(runs), search, budget)
    };
    java.warn_of_caught(context, &reports);
    let Solved { answer, witness, stages, .. } =
        solved.map_err(|failure| java.within_bounds(&reports).err().unwrap_or(failure))?;
    outcome.stages = stages;
    // A bound cuts runs short, so only a finite run that does not come to one still proves something.
    if !answer.has_run || !logic.is_deadlock() && observation.only != Some(Only::Traces) {
        java.within_bounds(&reports)?;
        reports.without_collisions()?;
    }
    if answer.holds || !answer.has_run {
        java.state_assumptions(&reports, outcome);
    }
    let ending = if logic.is_deadlock() { Ending::Stuck } else { Ending::Anywhere };
    let told =
        witness.and_then(|witness| java.tell(&prepared, &witness, &|action| logic.names(action), ending, budget));
    let Some(told) = told else { return Ok((answer, None)) };
    match told.fault {
        Some(story::Fault { kind, class, sentence }) if logic.is_deadlock() => {
            outcome.kind = kind;
            outcome.exception = (kind == FaultKind::Exception).then_some(class);
            outcome.remarks.push((0, sentence));
        }
        _ => outcome.remarks.extend(told.waiting),
    }
    Ok((answer, Some(told.trace)))
}

/// What a property can depend on, and the CCS that is searched for it.
pub(super) struct Prepared {
    slice: Slice,
    pub(super) translation: Translation,
}

impl Java {
    /// Translates a slice, or the whole program if the plan has no slicing. Says what is left out, if that was asked for.
    pub(super) fn prepare(&self, context: &mut Context, slice: Slice, plan: Plan) -> Prepared {
        let searched = if plan.uses(ProgramReduction::Slicing) { slice.clone() } else { self.program.whole() };
        if context.explain {
            self.explain(context, &searched);
        }
        Prepared { translation: self.program.translate(&searched, &slice, Signals::Named), slice }
    }

    fn warn_of_caught(&self, context: &mut Context, reports: &Reports) {
        for caught in reports.notices(Signal::Caught) {
            let fate = match caught.line {
                0 => "a Future keeps it until someone asks".to_owned(),
                line => format!("is caught only to be printed{}", self.at(line)),
            };
            context.warn(nowhere(format!("{} can be thrown, and {fate}", story::simple(&caught.text))));
        }
    }

    pub(super) fn state_assumptions(&self, reports: &Reports, outcome: &mut Outcome) {
        let mut assumed = vec!["memory is sequentially consistent".to_owned()];
        assumed.extend(self.facts.assumptions.iter().cloned());
        if self.settings.allow_idle {
            assumed.push("a thread may wait for work for ever".to_owned());
        }
        for sample in reports.notices(Signal::Sampled) {
            assumed.push(format!("a few values stand for all those of {}{}", sample.text, self.at(sample.line)));
        }
        outcome.remarks.push((0, format!("Assumed: {}.", assumed.join("; "))));
    }

    fn explain(&self, context: &mut Context, slice: &Slice) {
        let removed = slice.removed(&self.program);
        let mut listed = String::new();
        for field in &removed.fields {
            if let Value::Str(name) = field {
                listed += &format!("\nthe field {name}");
            }
        }
        for line in removed.spans.into_iter().filter_map(|span| self.line_at(span)).collect::<BTreeSet<_>>() {
            listed += &format!("\na store, print or choice at {}", line.quoted());
        }
        context.note(if listed.is_empty() {
            "nothing was sliced away".to_owned()
        } else {
            format!("sliced away, since the property cannot depend on them:{listed}")
        });
    }

    /// Tells a run, with the values of the whole program if that can follow it.
    pub(super) fn tell(
        &self,
        prepared: &Prepared,
        witness: &Witness,
        matters: &dyn Fn(&Action) -> bool,
        ending: Ending,
        budget: &Budget,
    ) -> Option<story::Told> {
        let mut network = witness.network.borrow_mut();
        let steps =
            if witness.steps.is_empty() { network.replay(&witness.run).ok()??.steps } else { witness.steps.clone() };
        let found = replay::Run { steps, loop_from: witness.run.loop_from, end: None };
        if let Some(cast) = &prepared.translation.cast {
            return Some(story::Told::plain(fixed_story::tell(self, cast, &network, &found, matters)));
        }
        let whole = self.program.translate(&self.program.whole(), &prepared.slice, Signals::Named);
        Some(match replay::replay(&prepared.translation, &network, &found, &whole, ending, budget) {
            Some((network, run)) => story::tell(self, &whole, &network, &run, matters),
            None => story::tell(self, &prepared.translation, &network, &found, matters),
        })
    }
}
