//! Proves that a variable has no bound.
//!
//! A stretch of a run that ends at the same places suggests how each variable changes from round to round. The stretch
//! is then taken again with those [`Trend`]s for values. If each step is sure to be possible in every round, and each
//! variable ends as its trend says that the next round starts, then by induction the stretch can be repeated for ever,
//! until a value overflows.

use ccs_syntax::{Action, Data, DefId, Fold, Kind, Prefix, Spec, Term, TermId, Value};
use rustc_hash::FxHashMap;

use super::linear::{Bindings, Trend, evaluate, look_up};
use super::{Proof, Stretch};
use crate::{Actor, Network, Position, Step};

/// How many terms are looked at for the moves of one place.
const FUEL: usize = 500;

/// A sequential component in every round.
#[derive(Clone)]
struct Place {
    term: TermId,
    bindings: Bindings,
}

/// Follows calls and conditions to a prefix or a choice. `None` if a condition is not always the same, or leads to
/// neither.
fn settle(spec: &Spec, mut place: Place) -> Option<Place> {
    for _ in 0..FUEL {
        let value = |expr| evaluate(&spec.terms, expr, &place.bindings);
        match spec.terms[place.term] {
            Term::Call(callee, ref arguments) => {
                let values = arguments.iter().map(|&argument| value(argument));
                let bindings = spec[callee].parameters.iter().copied().zip(values).collect();
                place = Place { term: spec[callee].body, bindings };
            }
            Term::When(condition, part) if value(condition).truth()? => place.term = part,
            Term::If(condition, then, otherwise) => {
                place.term = if value(condition).truth()? { then } else { otherwise }
            }
            Term::Prefix(..) | Term::Sum(_) | Term::Each(Fold::Sum, ..) => return Some(place),
            _ => return None,
        }
    }
    None
}

/// Some of the prefixes that a place offers in every round, each with what follows it.
fn offers(spec: &Spec, place: &Place) -> Vec<(Prefix, Place)> {
    const INSTANCES: usize = 8;
    let mut found = Vec::new();
    let mut pending = vec![place.clone()];
    for _ in 0..FUEL {
        let Some(branch) = pending.pop() else { break };
        let Some(Place { term, bindings }) = settle(spec, branch) else { continue };
        match spec.terms[term] {
            Term::Prefix(prefix, next) => found.push((prefix, Place { term: next, bindings })),
            Term::Each(_, variable, range, part) => {
                let bounds = [range.low, range.high].map(|bound| evaluate(&spec.terms, bound, &bindings));
                let [Trend::Fixed(Value::Int(low)), Trend::Fixed(Value::Int(high))] = bounds else { continue };
                for value in (low..=high).take(INSTANCES) {
                    let bindings = [&bindings[..], &[(variable, Trend::Fixed(Value::Int(value)))]].concat();
                    pending.push(Place { term: part, bindings });
                }
            }
            ref sum => {
                pending.extend(sum.parts().take(FUEL).map(|part| Place { term: part, bindings: bindings.clone() }))
            }
        }
    }
    found
}

/// Whether an input takes a value in every round. If it binds the value, that is added to the bindings.
fn receives(spec: &Spec, prefix: &Prefix, sent: Option<&Trend>, bindings: &mut Bindings) -> Option<bool> {
    match (prefix.data, sent) {
        (Data::None, None) => Some(true),
        (Data::Value(wanted), Some(sent)) => evaluate(&spec.terms, wanted, bindings).equals(sent),
        (Data::Bind(variable, range, _), Some(sent)) => {
            if let Some(range) = range
                && (sent.is_below(&evaluate(&spec.terms, range.low, bindings))?
                    || evaluate(&spec.terms, range.high, bindings).is_below(sent)?)
            {
                return Some(false);
            }
            bindings.push((variable, sent.clone()));
            prefix.guard.map_or(Some(true), |guard| evaluate(&spec.terms, guard, bindings).truth())
        }
        _ => Some(false),
    }
}

/// One way for a component to take its part in a step.
struct Taken {
    next: Place,
    /// What it sends.
    value: Option<Trend>,
}

/// A component that moves in a stretch, as it starts each round.
struct Start {
    component: usize,
    definition: DefId,
    place: Place,
}

impl Place {
    /// Whether a round that starts here and ends at `end` is followed by one that starts here too.
    fn continues_with(&self, end: &Place) -> bool {
        end.term == self.term
            && self
                .bindings
                .iter()
                .all(|(name, trend)| look_up(&end.bindings, *name).is_some_and(|end| trend.continues_with(end)))
    }

    /// Whether it could be at a position in the first round.
    fn may_start_as(&self, position: &Position<'_>) -> bool {
        let mut variables = position.variables.iter().zip(position.values);
        self.term == position.term
            && variables
                .all(|(&name, value)| look_up(&self.bindings, name).is_some_and(|trend| trend.may_start_as(value)))
    }
}

/// A way to do an action, but for its value, by one prefix and what follows it. Only pseuCo has variables, and it has
/// no relabelling, so the prefix has the name of the action.
fn take_prefix(
    spec: &Spec,
    prefix: &Prefix,
    mut next: Place,
    action: &Action,
    received: Option<&Trend>,
) -> Option<Taken> {
    // The index must stay the same, or the partner might not.
    let index = prefix.index.map(|index| evaluate(&spec.terms, index, &next.bindings));
    if spec.terms[prefix.name] != action.name
        || prefix.kind != action.kind
        || index != action.index.clone().map(Trend::Fixed)
    {
        return None;
    }
    let sent = match (prefix.kind, prefix.data) {
        (Kind::Output, Data::Value(sent)) => Some(evaluate(&spec.terms, sent, &next.bindings)),
        _ => None,
    };
    if prefix.kind == Kind::Input && !receives(spec, prefix, received, &mut next.bindings)? {
        return None;
    }
    Some(Taken { next: settle(spec, next)?, value: sent })
}

impl Network {
    pub(super) fn pumps(&self, stretch: &Stretch<'_>) -> Option<Proof> {
        let mut starts: Vec<Start> = Vec::new();
        for actor in stretch.steps.iter().flat_map(|step| &step.actors) {
            if starts.iter().all(|start| start.component != actor.component) {
                starts.push(self.guess_start(stretch, actor.component)?);
            }
        }
        let proof = starts.iter().find_map(|start| {
            let (variable, _) = start.place.bindings.iter().find(|(_, trend)| trend.is_endless())?;
            Some(Proof { component: start.component, definition: start.definition, variable: Some(*variable) })
        })?;
        let mut places: FxHashMap<usize, Place> =
            starts.iter().map(|start| (start.component, start.place.clone())).collect();
        for step in stretch.steps {
            self.repeat(step, &mut places)?;
        }
        starts.iter().all(|start| start.place.continues_with(&places[&start.component])).then_some(proof)
    }

    /// The trends that the two ends of a stretch suggest for a component.
    fn guess_start(&self, stretch: &Stretch<'_>, component: usize) -> Option<Start> {
        let first = self.position(component, self.local(stretch.from, component))?;
        let second = self.position(component, self.local(stretch.to, component))?;
        let trends = first.values.iter().zip(second.values).map(|(first, second)| Trend::through(first, second));
        let place = Place { term: first.term, bindings: first.variables.iter().copied().zip(trends).collect() };
        Some(Start { component, definition: first.definition, place })
    }

    /// Takes a step in every round.
    fn repeat(&self, step: &Step, places: &mut FxHashMap<usize, Place>) -> Option<()> {
        match (&step.actors[..], &step.handshake) {
            (&[actor], None) => {
                // An open input can take the same value each time.
                let received = step.action.value.clone().map(Trend::Fixed);
                let taken = self.take_part(actor, &places[&actor.component], &step.action, received.as_ref())?;
                places.insert(actor.component, taken.next);
            }
            (&[sender, receiver], Some(output)) => {
                let sent = self.take_part(sender, &places[&sender.component], output, None)?;
                let input = Action { kind: Kind::Input, ..output.clone() };
                let received = self.take_part(receiver, &places[&receiver.component], &input, sent.value.as_ref())?;
                places.insert(sender.component, sent.next);
                places.insert(receiver.component, received.next);
            }
            _ => return None,
        }
        Some(())
    }

    /// A way for a component to do an action, and to come to the same place as in the first round.
    fn take_part(&self, actor: Actor, place: &Place, action: &Action, received: Option<&Trend>) -> Option<Taken> {
        let spec = self.spec();
        let arrival = self.position(actor.component, actor.to)?;
        offers(spec, place)
            .into_iter()
            .filter_map(|(prefix, next)| take_prefix(spec, &prefix, next, action, received))
            .find(|taken| taken.next.may_start_as(&arrival))
    }
}
