//! Decides a property of a program.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use ccs_syntax::{Action, DefId};
use java2ccs::{Criterion, Slice};
use lts::{Budget, Equivalence, Observation, Only, Signal};
use reducer::{Solved, Witness};

use super::{Compiled, Java, Search, Signals, replay, story};
use crate::logic::Logic;
use crate::message::{Context, Failure};
use crate::model::nowhere;
use crate::outcome::{FaultKind, Outcome};
use crate::questions::{Decide, Decision};
use crate::trace::Trace;

/// After this many races, the search for more stops.
const MOST_RACES: usize = 20;
/// The states to search before forgetting how often loops run, and after.
const STATES_WITH_COUNTS: usize = 20_000;
const STATES_WITHOUT_COUNTS: usize = 400_000;

/// Checks a property. With no deadlock goes no failed assertion and no uncaught exception.
pub(crate) fn check(
    context: &mut Context,
    java: &Java,
    logic: Logic<'_>,
    reduce: bool,
    fair: bool,
    outcome: &mut Outcome,
    budget: &Budget,
) -> Result<(Decision, Option<Trace>), Failure> {
    let (observation, question, faults) = (logic.observation(), logic.question(fair), logic.is_deadlock());
    let (reduce, signals) = (reduce && observation.equivalence != Equivalence::Strong, Signals::default());
    let slice = java.slice(&logic.sets(), false);
    let compiled = java.prepare(context, &slice, reduce)?;
    let search = Search { faults, fair, ..Search::new(reduce, &signals) };
    let solved = match faults {
        true => java.search_for_faults(&compiled, &search, budget),
        false => java.search(&compiled, &observation, &question, &search, budget),
    };
    for (class, line) in signals.of(Signal::Caught) {
        context.warn(nowhere(format!(
            "{} can be thrown, and {}",
            story::simple(&class),
            if line == 0 {
                "a Future keeps it until someone asks".to_owned()
            } else {
                format!("is caught only to be printed{}", java.at(line))
            }
        )));
    }
    let Solved { answer, witness, stages, .. } =
        solved.map_err(|failure| java.within_bounds(&signals).err().unwrap_or(failure))?;
    outcome.stages = stages;
    // A bound cuts runs short, so only a finite run that does not come to one still proves something.
    if !answer.has_run || !faults && observation.only != Some(Only::Traces) {
        java.within_bounds(&signals)?;
        java.without_collisions(&signals)?;
    }
    if answer.holds || !answer.has_run {
        java.state_assumptions(&signals, outcome);
    }
    let matters = |action: &Action| logic.names(action);
    let told = witness.and_then(|witness| java.tell(&compiled, &slice, &witness, &matters, faults, budget));
    if let Some(story::Fault { kind, class, sentence }) =
        told.as_ref().and_then(|told| told.fault.clone()).filter(|_| faults)
    {
        (outcome.kind, outcome.exception) = (kind, (kind == FaultKind::Exception).then_some(class));
        outcome.remarks.push((0, sentence));
    } else if let Some(told) = &told {
        outcome.remarks.extend(told.waiting.iter().cloned());
    }
    Ok((answer, told.map(|told| told.trace)))
}

/// Finds pairs of lines whose accesses can meet. The first goes into `outcome`, and the others into its `others`.
pub(crate) fn races(
    context: &mut Context,
    java: &Java,
    reduce: bool,
    outcome: &mut Outcome,
    budget: &Budget,
) -> Result<(), Failure> {
    let (slice, signals) = (java.slice(&[], true), Signals::default());
    let compiled = java.prepare(context, &slice, reduce)?;
    let (known, latest) = (RefCell::new(BTreeSet::new()), Cell::new(None));
    let lines = |pair: [DefId; 2]| {
        let mut lines = pair.map(|access| compiled.site(access).and_then(|site| java.line_at(site.span)));
        lines.sort();
        lines
    };
    let is_new = |one: DefId, other: DefId| {
        let plain = [one, other].iter().all(|&access| compiled.site(access).is_some_and(|site| site.plain));
        let new = plain && !known.borrow().contains(&lines([one, other]));
        latest.set(if new { Some([one, other]) } else { latest.get() });
        new
    };
    let (search, mut found) = (Search { races: Some(&is_new), ..Search::new(reduce, &signals) }, Vec::new());
    let mut ended = Ok(());
    while found.len() < MOST_RACES {
        let solved = match java.search_for_faults(&compiled, &search, budget) {
            Ok(solved) => solved,
            Err(failure) => {
                ended = Err(failure);
                break;
            }
        };
        if solved.answer.holds {
            (outcome.stages, ended) = (solved.stages, java.within_bounds(&signals));
            break;
        }
        let mut race = Outcome::new(outcome.property.clone(), None, FaultKind::Race);
        race.decide(false);
        (race.stages, race.peak_states) = (solved.stages, budget.peak());
        let told = solved.witness.and_then(|witness| java.tell(&compiled, &slice, &witness, &|_| false, true, budget));
        let Some(pair) = latest.take().filter(|_| told.as_ref().is_none_or(|told| told.fault.is_none())) else {
            // It is a collection, and no run goes on from there.
            race.remarks.extend(told.as_ref().and_then(|told| Some((0, told.fault.as_ref()?.sentence.clone()))));
            race.trace = told.map(|told| told.trace);
            found.push(race);
            ended = java.without_collisions(&signals);
            break;
        };
        known.borrow_mut().insert(lines(pair));
        let sites = pair.map(|access| compiled.site(access).map_or(0, |site| site.number));
        if let Some(told) = told {
            race.remarks = told.race(sites);
            race.trace = Some(told.trace);
        }
        if race.remarks.is_empty() {
            race.remarks.push((0, "Nothing orders these accesses:".to_owned()));
            race.remarks.extend(lines(pair).iter().flatten().map(|line| (1, format!("{line}  {}", line.text))));
        }
        found.push(race);
    }
    if found.is_empty() {
        ended?;
        outcome.decide(true);
        java.state_assumptions(&signals, outcome);
        return Ok(());
    }
    if ended.is_err() || found.len() == MOST_RACES {
        context.note("the search for races stopped early, so there may be more");
    }
    *outcome = found.remove(0);
    outcome.others = found;
    Ok(())
}

impl Java {
    /// Looks for a state without transitions. If the states are many, it first tries to rule one out whatever the loops count.
    fn search_for_faults(
        &self,
        compiled: &Compiled,
        search: &Search<'_>,
        budget: &Budget,
    ) -> Result<Solved<Decision>, Failure> {
        let run = |compiled: &Compiled, search: &Search<'_>, most: usize| {
            let part = budget.within(most);
            let solved = self.search(compiled, &Observation::deadlock(), &Decide::NoDeadlock, search, &part);
            let within = budget.holding(part.peak().min(budget.max_states()));
            solved.and_then(|solved| Ok(within.map(|()| solved)?))
        };
        let criterion = Criterion { prints: &|_| false, accesses: search.races.is_some() };
        if let Some((program, slice)) = self.program.without_counts(&criterion).filter(|_| search.reduce) {
            let first = run(compiled, search, STATES_WITH_COUNTS);
            if first.is_ok() || budget.poll().is_err() {
                return first;
            }
            let (loose, signals) = (Compiled::new(self.translate(&program, &slice, &slice))?, Signals::default());
            let plain = |one: DefId, other: DefId| {
                [one, other].iter().all(|&access| loose.site(access).is_some_and(|site| site.plain))
            };
            let races = search.races.map(|_| &plain as &dyn Fn(DefId, DefId) -> bool);
            // A signal from a run that the program lacks must not be reported, so with any the attempt is void.
            let second = run(&loose, &Search { races, signals: &signals, ..*search }, STATES_WITHOUT_COUNTS);
            if second.is_err() && budget.poll().is_err() {
                return second;
            }
            if let Ok(mut solved) = second
                && solved.answer.holds
                && signals.0.borrow().iter().all(|signal| {
                    signal.0 == Signal::Sampled
                        || search.signals.0.borrow().contains(signal) && signal.0 != Signal::Bound
                })
            {
                search.signals.0.borrow_mut().extend(signals.0.take());
                solved.stages.iter_mut().for_each(|stage| stage.name += ", for any number of turns of the loops");
                return Ok(solved);
            }
        }
        run(compiled, search, usize::MAX)
    }

    /// Compiles a slice, or without `reduce` the whole program, and says what is left out if that was asked for.
    fn prepare(&self, context: &mut Context, slice: &Slice, reduce: bool) -> Result<Compiled, Failure> {
        let compiled =
            if reduce { self.compile(slice, slice)? } else { self.compile(&self.program.slice(None), slice)? };
        if context.explain {
            self.explain(context, reduce.then_some(slice));
        }
        Ok(compiled)
    }

    fn state_assumptions(&self, signals: &Signals, outcome: &mut Outcome) {
        let mut assumed = vec!["memory is sequentially consistent".to_owned()];
        assumed.extend(self.program.assumptions.iter().cloned());
        assumed.extend(self.settings.allow_idle.then(|| "a thread may wait for work for ever".to_owned()));
        assumed.extend(
            signals
                .of(Signal::Sampled)
                .iter()
                .map(|(what, line)| format!("a few values stand for all those of {what}{}", self.at(*line))),
        );
        outcome.remarks.push((0, format!("Assumed: {}.", assumed.join("; "))));
    }

    fn explain(&self, context: &mut Context, slice: Option<&Slice>) {
        let (fields, spans) = slice.map(|slice| slice.removed(&self.program)).unwrap_or_default();
        let lines: BTreeSet<_> = spans.into_iter().filter_map(|span| self.line_at(span)).collect();
        let fields = fields.iter().map(|field| format!("\nthe field {field}"));
        let listed: String = fields
            .chain(lines.iter().map(|line| format!("\na store, print or choice at {line}  {}", line.text)))
            .collect();
        context.note(if listed.is_empty() {
            "nothing was sliced away".to_owned()
        } else {
            format!("sliced away, since the property cannot depend on them:{listed}")
        });
    }

    /// Tells a run, with the values of the whole program if that can follow it.
    fn tell(
        &self,
        compiled: &Compiled,
        slice: &Slice,
        witness: &Witness,
        matters: &dyn Fn(&Action) -> bool,
        stuck: bool,
        budget: &Budget,
    ) -> Option<story::Told> {
        let mut network = witness.network.borrow_mut();
        let steps =
            if witness.steps.is_empty() { network.replay(&witness.run).ok()??.steps } else { witness.steps.clone() };
        let found = replay::Run { steps, loop_from: witness.run.loop_from, end: None };
        let whole = self.compile(&self.program.slice(None), slice).ok();
        let again = whole
            .as_ref()
            .and_then(|whole| Some((whole, replay::replay(compiled, &network, &found, whole, stuck, budget)?)));
        Some(match again {
            Some((whole, (network, run))) => story::tell(self, whole, &network, &run, matters),
            None => story::tell(self, compiled, &network, &found, matters),
        })
    }
}
