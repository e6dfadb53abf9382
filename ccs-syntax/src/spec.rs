//! A specification: definitions, and the one among them that is the system.

use std::fmt;
use std::ops::Index;

use rustc_hash::FxHashSet;

use crate::{ExprId, Kind, Name, Span, Term, TermId, Terms, index_type};

index_type! {
    /// A definition in a [`Spec`].
    pub DefId
}

/// One tool's way of writing CCS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The Concurrency Workbench of the New Century.
    CwbNc,
    /// The Edinburgh Concurrency Workbench.
    Edinburgh,
    /// The Concurrency Workbench, Aalborg Edition.
    Caal,
    /// pseuCo, which has values.
    Pseuco,
}

impl Dialect {
    /// How the internal action is written.
    pub fn tau(self) -> &'static str {
        match self {
            Dialect::CwbNc => "t",
            Dialect::Edinburgh | Dialect::Caal => "tau",
            Dialect::Pseuco => "i",
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Dialect::CwbNc => "CWB-NC",
            Dialect::Edinburgh => "Edinburgh",
            Dialect::Caal => "CAAL",
            Dialect::Pseuco => "pseuCo",
        })
    }
}

/// A named process.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Definition {
    /// Its name, which no other definition of the specification has.
    pub name: Name,
    /// The variables that a call gives values to.
    pub parameters: Box<[Name]>,
    /// What it does.
    pub body: TermId,
    /// Where its name was written.
    pub span: Span,
}

/// A system of definitions. Every name that the root reaches is defined, and its recursion is guarded.
#[derive(Clone, Debug)]
pub struct Spec {
    /// The tables behind all ids.
    pub terms: Terms,
    /// The definitions, in the order of the source.
    pub definitions: Vec<Definition>,
    /// The system. It has no parameters.
    pub root: DefId,
    /// The dialect that it was written in, and is printed in.
    pub dialect: Dialect,
    /// The named constants, each with the expression that defines it.
    pub constants: Vec<(Name, ExprId)>,
    /// For a reduced specification, the actions that it was reduced for.
    pub reduced_for: Option<Vec<(Name, Kind)>>,
}

impl Spec {
    /// A specification with no constants that has not been reduced.
    pub fn new(terms: Terms, definitions: Vec<Definition>, root: DefId, dialect: Dialect) -> Self {
        Spec { terms, definitions, root, dialect, constants: Vec::new(), reduced_for: None }
    }

    /// The name of a definition.
    pub fn name_of(&self, definition: DefId) -> &str {
        &self.terms[self[definition].name]
    }

    /// The parts of a term, where the part of a call is the body that it names.
    pub fn unfold(&self, term: TermId) -> impl Iterator<Item = TermId> + '_ {
        let body = if let Term::Call(callee, _) = self.terms[term] { Some(self[callee].body) } else { None };
        self.terms[term].parts().chain(body)
    }

    /// Every term that the system can come to, each once, in the order of reading.
    pub fn reachable_terms(&self) -> Vec<TermId> {
        let mut seen = vec![false; self.terms.count()];
        let mut found = Vec::new();
        let mut pending = vec![self[self.root].body];
        while let Some(term) = pending.pop() {
            if !std::mem::replace(&mut seen[term.index()], true) {
                found.push(term);
                let from = pending.len();
                pending.extend(self.unfold(term));
                pending[from..].reverse();
            }
        }
        found
    }

    /// The root and the definitions that it can come to, in the order of the source.
    pub fn reachable_definitions(&self) -> Vec<DefId> {
        let mut found = vec![self.root];
        for term in self.reachable_terms() {
            if let Term::Call(callee, _) = self.terms[term] {
                found.push(callee);
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}

impl Terms {
    /// The definitions that a term calls without an action first, each with whether a `when` stands in the way.
    pub fn unguarded_calls(&self, term: TermId) -> Vec<(DefId, bool)> {
        let mut calls = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![(term, false)];
        while let Some((term, conditional)) = pending.pop() {
            match &self[term] {
                Term::Nil | Term::Prefix(..) => {}
                _ if !seen.insert((term, conditional)) => {}
                Term::Call(callee, _) => calls.push((*callee, conditional)),
                Term::Sequence(first, _) => pending.push((*first, conditional)),
                Term::When(_, part) | Term::Each(.., part) => pending.push((*part, true)),
                Term::If(_, then, otherwise) => pending.extend([(*then, true), (*otherwise, true)]),
                other => pending.extend(other.parts().map(|part| (part, conditional))),
            }
        }
        calls
    }

    /// The definitions that a term calls anywhere.
    pub fn calls(&self, term: TermId) -> Vec<DefId> {
        let mut calls = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            match &self[term] {
                _ if !seen.insert(term) => {}
                Term::Call(callee, _) => calls.push(*callee),
                other => pending.extend(other.parts()),
            }
        }
        calls
    }
}

impl Index<DefId> for Spec {
    type Output = Definition;
    fn index(&self, definition: DefId) -> &Definition {
        &self.definitions[definition.index()]
    }
}
