//! The syntactic rules of Gradara, Santone, Vaglini and Villani (ENTCS 110, 2004, table 3), repaired.
//!
//! An action is *free* at a position if it can always happen there and is never seen: then it might as well be
//! internal. The rules delete a free prefix, and drop a branch of a choice that a free prefix leads to anyway. Inside a
//! parallel composition they keep delay bisimulation, which is a congruence; outside, rho-equivalence.
//!
//! A pass rewrites each definition once for each *version*: each scope and mode that it is called in. Versions that
//! come out equal merge again. One pass is linear, up to the bound on versions, and nearly always the only one that
//! changes anything.

mod rewrite;
mod scope;
mod versions;

use std::fmt;

use ccs_syntax::{Kind, Name, Prefix, Spec, strongly_connected};
use rewrite::Pass;

/// Why an action stayed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Reason {
    Observed,
    Restricted,
    Partner,
    OpensBranch,
    GuardsRecursion,
    Value,
    Termination,
    TooManyScopes,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Reason::Observed => "it is in rho, or is relabelled into it",
            Reason::Restricted => "it is restricted, so it waits for a partner",
            Reason::Partner => "it can shake hands with an action in rho",
            Reason::OpensBranch => "it decides a choice beside a parallel process",
            Reason::GuardsRecursion => "without it the recursion would be unguarded",
            Reason::Value => "it binds a value, or computes one that could fail",
            Reason::Termination => "it is termination",
            Reason::TooManyScopes => "its definition is used in too many scopes to have a version for each",
        })
    }
}

/// What was done with a prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// `a.p` became `p`.
    Deleted,
    /// C1: `a.p + p` became `a.p`. The prefix is the one that stays.
    Absorbed,
    /// C2: `a.p + b.p` became `a.p`. The prefix is the one that goes.
    Merged,
    /// It stayed.
    Kept(Reason),
}

/// One line of the explanation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Note {
    /// The definition in which it happened.
    pub definition: Name,
    /// The prefix.
    pub prefix: Prefix,
    /// What happened.
    pub rule: Rule,
}

/// Reduces a specification for the actions in `rho`. Returns the result, and each rule applied and action kept.
pub fn apply_rules(spec: &Spec, rho: &[(Name, Kind)]) -> (Spec, Vec<Note>) {
    let mut spec = spec.clone();
    let mut notes = ccs_syntax::Interner::default();
    loop {
        let mut pass = Pass::run(&spec, rho, None);
        if let Some(ranks) = ranks_against_unguarded_cycles(&spec, &pass) {
            pass = Pass::run(&spec, rho, Some(ranks));
        }
        // Another pass would only split the copies again.
        let changed = pass.changed && !pass.is_crowded();
        let found = std::mem::take(&mut pass.notes);
        // Why an action stayed is known only in the last pass.
        notes.extend(found.into_iter().filter(|note| !changed || !matches!(note.rule, Rule::Kept(_))));
        spec = versions::merge(&spec, pass);
        if !changed {
            spec.reduced_for = Some(rho.to_vec());
            return (spec, notes.into_iter().collect());
        }
    }
}

/// If a pass has left a cycle of calls without an action, ranks the definitions so that allowing only new unguarded
/// calls to a lower rank leaves none, and forbids few.
fn ranks_against_unguarded_cycles(spec: &Spec, pass: &Pass<'_>) -> Option<Vec<u32>> {
    let count = spec.definitions.len();
    let mut after = vec![Vec::new(); count];
    for version in &pass.versions {
        let calls = pass.terms.unguarded_calls(version.body);
        after[version.original.index()]
            .extend(calls.into_iter().map(|(callee, _)| pass.versions[callee.index()].original.index()));
    }
    let cycles = strongly_connected(count, 0..count, |from| after[from].iter().copied());
    if !(0..count).any(|from| after[from].iter().any(|&to| cycles.of[to] == cycles.of[from])) {
        return None;
    }
    // Within a component, nodes are listed in the order of discovery; the reverse has few edges that point forwards.
    let members = cycles.order.chunk_by(|&a, &b| cycles.of[a as usize] == cycles.of[b as usize]);
    let roots = members.flat_map(|members| members.iter().rev().map(|&member| member as usize));
    let before =
        |from: usize| spec.terms.unguarded_calls(spec.definitions[from].body).into_iter().map(|(to, _)| to.index());
    Some(strongly_connected(count, roots, before).of)
}
