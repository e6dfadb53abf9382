//! What must be kept at a position in a term.
//!
//! Rho is relative to the position. Going down, a restriction adds its names in both directions, a relabelling pulls
//! the set back, and a parallel composition adds the partner of every kept action.

use std::hash::BuildHasher;

use ccs_syntax::{Fate, Filter, FilterId, Kind, Name, index_type};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Reason;

index_type! {
    pub(super) ScopeId
}

impl ScopeId {
    /// The scope in which nothing may go.
    pub(super) const EVERYTHING: ScopeId = ScopeId::new(0);
}

#[derive(Clone, Default, PartialEq)]
struct Scope {
    /// The channels whose treatment differs from the rest; `None` means that one need not be kept.
    /// Two ordered maps are compared without looking into the parts that they share.
    listed: im::OrdMap<(Name, Kind), Option<Reason>>,
    rest: Option<Reason>,
    /// The XOR of the hashes of the entries, so that equal scopes are found without comparing many.
    hash: u64,
    /// The kept channels whose partners might not be.
    lopsided: im::OrdSet<(Name, Kind)>,
}

const KINDS: [Kind; 3] = [Kind::Input, Kind::Output, Kind::Plain];

impl Scope {
    fn get(&self, channel: (Name, Kind)) -> Option<Reason> {
        self.listed.get(&channel).copied().unwrap_or(self.rest)
    }

    fn set(&mut self, channel: (Name, Kind), reason: Option<Reason>) {
        if self.get(channel) == reason {
            return;
        }
        let old = if reason == self.rest { self.listed.remove(&channel) } else { self.listed.insert(channel, reason) };
        for entry in old.into_iter().chain((reason != self.rest).then_some(reason)) {
            self.hash ^= FxBuildHasher.hash_one((channel, entry)).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
        }
    }

    fn review(&mut self, name: Name) {
        for (kind, partner) in [(Kind::Input, Kind::Output), (Kind::Output, Kind::Input)] {
            match self.get((name, kind)).is_some() && self.get((name, partner)).is_none() {
                true => self.lopsided.insert((name, kind)),
                false => self.lopsided.remove(&(name, kind)),
            };
        }
    }
}

pub(super) struct Scopes {
    scopes: Vec<Scope>,
    by_hash: FxHashMap<u64, Vec<ScopeId>>,
    /// The scope inside a filter, or with no filter, inside a composition.
    inner: FxHashMap<(ScopeId, Option<FilterId>), ScopeId>,
}

impl Scopes {
    /// The table, and the scope of the whole system.
    pub(super) fn new(rho: &[(Name, Kind)]) -> (Self, ScopeId) {
        let mut scopes = Scopes { scopes: Vec::new(), by_hash: FxHashMap::default(), inner: FxHashMap::default() };
        scopes.add(Scope { rest: Some(Reason::TooManyScopes), ..Scope::default() });
        let mut top = Scope::default();
        for &channel in rho.iter() {
            top.set(channel, Some(Reason::Observed));
        }
        for &(name, _) in rho.iter() {
            top.review(name);
        }
        let top = scopes.add(top);
        (scopes, top)
    }

    fn add(&mut self, scope: Scope) -> ScopeId {
        let same_hash = self.by_hash.entry(scope.hash).or_default();
        same_hash.iter().copied().find(|known| self.scopes[known.index()] == scope).unwrap_or_else(|| {
            same_hash.push(ScopeId::new(self.scopes.len()));
            self.scopes.push(scope);
            ScopeId::new(self.scopes.len() - 1)
        })
    }

    /// Why an action must stay, if it must.
    pub(super) fn keeps(&self, scope: ScopeId, name: Name, kind: Kind) -> Option<Reason> {
        match kind {
            Kind::Tau if scope != ScopeId::EVERYTHING => None,
            Kind::Exit => Some(Reason::Termination),
            _ => self.scopes[scope.index()].get((name, kind)),
        }
    }

    pub(super) fn inside_parallel(&mut self, outer: ScopeId) -> ScopeId {
        if self.scopes[outer.index()].lopsided.is_empty() {
            return outer;
        }
        self.derive(outer, None, |outer| {
            let mut scope = Scope { lopsided: im::OrdSet::new(), ..outer.clone() };
            for &(name, kind) in &outer.lopsided {
                scope.set((name, kind.partner().unwrap_or(kind)), Some(Reason::Partner));
            }
            scope
        })
    }

    pub(super) fn inside_filter(&mut self, outer: ScopeId, id: FilterId, filter: &Filter) -> ScopeId {
        self.derive(outer, Some(id), |outer| {
            let mut scope = if filter.blocks_others {
                Scope { rest: Some(Reason::Restricted), ..Scope::default() }
            } else {
                outer.clone()
            };
            for &(name, fate) in &filter.fates {
                for kind in KINDS {
                    let reason = match filter.apply(name, kind) {
                        None => Some(Reason::Restricted),
                        Some(_) if fate == Fate::Silent => None,
                        Some(renamed) => outer.get(renamed),
                    };
                    scope.set((name, kind), reason);
                }
                scope.review(name);
            }
            scope
        })
    }

    fn derive(&mut self, outer: ScopeId, filter: Option<FilterId>, make: impl FnOnce(&Scope) -> Scope) -> ScopeId {
        if outer == ScopeId::EVERYTHING {
            return outer;
        }
        self.inner.get(&(outer, filter)).copied().unwrap_or_else(|| {
            let inner = self.add(make(&self.scopes[outer.index()]));
            self.inner.insert((outer, filter), inner);
            inner
        })
    }
}
