//! Symmetry among the instances of a `par`, and among components that are copies of each other.
//!
//! If their numbers are [only names](typing), permuting the instances maps each transition to a transition. So a state and
//! its permutations are strongly bisimilar, for an observer who does not tell their actions apart, and [one](orbits)
//! stands for all. A specification that takes the instances in an order is first [rewritten](unordering) to take them in
//! any. That adds runs, so it can only show that some run does not exist.

mod cast;
mod cursors;
mod inference;
mod orbits;
mod print;
mod types;
mod typing;
mod unordering;

use std::sync::Arc;

use ccs_syntax::{DefId, Spec};
use cursors::Cursors;
use inference::Inference;
use lts::Network;
pub(crate) use orbits::{Permutation, Symmetry};
use rustc_hash::FxHashSet;
use types::Type;
use typing::Typing;
use unordering::{Orders, unordered};

use crate::Hindrance;

/// A `par` with more instances is not looked at.
const MOST_INSTANCES: i64 = 1024;

/// A specification whose instances may be permuted.
pub(crate) struct Symmetric {
    pub(crate) spec: Arc<Spec>,
    typing: Typing,
    /// A definition of the original that takes them in an order, if that has been rewritten.
    pub(crate) orders: Option<String>,
    /// Why no `par` has been taken, if one was looked at.
    pub(crate) hindrance: Option<Hindrance>,
}

/// The `par`s of a specification, the largest first.
fn crowds(inference: &Inference<'_>) -> Vec<(Type, (i64, i64))> {
    let mut crowds = inference.crowds.clone();
    crowds.retain(|&(_, (low, high))| (1..MOST_INSTANCES).contains(&high.saturating_sub(low)));
    crowds.sort_by_key(|&(_, (low, high))| low - high);
    crowds
}

impl Symmetric {
    /// `may_add_runs` allows the rewriting.
    pub(crate) fn of(spec: &Arc<Spec>, may_add_runs: bool) -> Symmetric {
        let computes = |within: DefId| Hindrance::ComputesOnInstances(spec.name_of(within).to_owned());
        let mut hindrance = None;
        match exact_typing(spec) {
            Ok(Some(typing)) => return Symmetric { spec: spec.clone(), typing, orders: None, hindrance },
            Ok(None) => {}
            Err(within) => hindrance = Some(computes(within)),
        }
        let cursors = Cursors::of(spec);
        let inference = Inference::of(spec, &cursors);
        for (instance, bounds) in crowds(&inference).into_iter().take_while(|_| hindrance.is_some()).collect::<Vec<_>>()
        {
            let Ok(typing) = Typing::of(&inference, instance, bounds) else { continue };
            let orders = orders(&inference, &cursors, typing, instance, bounds);
            let Some(&(within, _)) = orders.cursors.iter().chain(&orders.sets).min() else { continue };
            let name = spec.name_of(within).to_owned();
            let Some(rewritten) = unordered(spec, &orders).map(Arc::new) else {
                hindrance = Some(Hindrance::OrdersInstances(name));
                continue;
            };
            match exact_typing(&rewritten) {
                Ok(Some(typing)) if may_add_runs => {
                    return Symmetric { spec: rewritten, typing, orders: Some(name), hindrance: None };
                }
                Ok(Some(_)) => hindrance = Some(Hindrance::OrdersInstances(name)),
                _ => {}
            }
        }
        Symmetric { spec: spec.clone(), typing: Typing::default(), orders: None, hindrance }
    }

    /// The network is one of its specification, and every component of it is sequential.
    pub(crate) fn on(&self, network: &Network) -> Symmetry {
        Symmetry::new(network, self.typing.clone())
    }
}

/// The typing for the first `par` that has one. The error is the first definition that was in the way of any.
fn exact_typing(spec: &Spec) -> Result<Option<Typing>, DefId> {
    let none = Cursors::default();
    let inference = Inference::of(spec, &none);
    let mut obstacle = None;
    for (instance, bounds) in crowds(&inference) {
        match Typing::of(&inference, instance, bounds) {
            Ok(typing) if typing.instances.len() > 1 => return Ok(Some(typing)),
            Ok(_) => {}
            Err(within) => obstacle = obstacle.or(Some(within)),
        }
    }
    obstacle.map_or(Ok(None), Err)
}

fn orders(inference: &Inference<'_>, cursors: &Cursors, typing: Typing, instance: Type, bounds: (i64, i64)) -> Orders {
    let mut as_instance = FxHashSet::default();
    let mut families = FxHashSet::default();
    for (&(within, site), &(name, view)) in &inference.views {
        let family @ (_, first) = cursors.families[&(within, name)];
        if inference.types.class(view) == inference.types.class(instance) && first == bounds.0 {
            as_instance.insert((within, site));
            families.insert(family);
        }
    }
    let members = cursors.families.iter().filter(|(_, family)| families.contains(family));
    Orders { bounds, cursors: members.map(|(&variable, _)| variable).collect(), sets: typing.headed, as_instance }
}
