//! One pass of the rules over every version of every definition.

use ccs_syntax::{Data, DefId, Fold, Interner, Kind, Name, Prefix, Spec, Term, TermId, Terms, deeper};
use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::{ScopeId, Scopes};
use super::{Note, Reason, Rule};

/// The operators around a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Mode {
    /// No parallel composition.
    Sequential,
    /// Some parallel composition.
    Parallel,
    /// A choice within a parallel composition, with no action in between: a first action here decides it.
    Deciding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Context {
    scope: ScopeId,
    mode: Mode,
}

/// What lies between the head of the definition and a term.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Cover {
    /// No action that is sure to stay.
    Exposed,
    Guarded,
}

/// Which table of terms some branches are in.
#[derive(Clone, Copy)]
enum Table {
    Original,
    Rewritten,
}

pub(super) struct Version {
    pub(super) original: DefId,
    /// A term in which each call names a version.
    pub(super) body: TermId,
}

pub(super) struct Pass<'a> {
    spec: &'a Spec,
    ranks: Option<Vec<u32>>,
    scopes: Scopes,
    contexts: Interner<(DefId, Context)>,
    /// The definition being rewritten, and the results for its terms.
    current: DefId,
    done: FxHashMap<(TermId, Context, Cover), Rewritten>,
    pub(super) terms: Terms,
    /// The first is the system.
    pub(super) versions: Vec<Version>,
    pub(super) notes: Vec<Note>,
    pub(super) changed: bool,
}

#[derive(Clone, Copy)]
struct Rewritten {
    term: TermId,
    /// Whether it calls, with no action first, a definition that the current one must not newly call so.
    needs_guard: bool,
}

/// A prefix whose fate waits for that of what follows it.
struct Link {
    term: TermId,
    context: Context,
    cover: Cover,
    /// Why it stays, whatever follows.
    reason: Option<Reason>,
    /// Its position among the notes.
    note: usize,
}

impl<'a> Pass<'a> {
    pub(super) fn run(spec: &'a Spec, rho: &[(Name, Kind)], ranks: Option<Vec<u32>>) -> Self {
        let (scopes, scope) = Scopes::new(rho);
        let contexts = [(spec.root, Context { scope, mode: Mode::Sequential })].into_iter().collect();
        let mut pass = Pass {
            spec,
            ranks,
            scopes,
            contexts,
            current: spec.root,
            done: FxHashMap::default(),
            terms: spec.terms.emptied(),
            versions: Vec::new(),
            notes: Vec::new(),
            changed: false,
        };
        while let Some(&(original, context)) = pass.contexts.get_index(pass.versions.len()) {
            pass.current = original;
            pass.done = FxHashMap::default();
            let body = pass.rewrite(spec[original].body, context, Cover::Exposed).term;
            pass.versions.push(Version { original, body });
        }
        pass
    }

    /// Nested restrictions can make exponentially many scopes. Past this many versions, a definition is copied as it
    /// is.
    pub(super) fn is_crowded(&self) -> bool {
        self.contexts.len() > 1_000 + 4 * self.spec.definitions.len() + self.spec.terms.count()
    }

    fn note(&mut self, prefix: Prefix, rule: Rule) {
        self.changed |= !matches!(rule, Rule::Kept(_));
        self.notes.push(Note { definition: self.spec[self.current].name, prefix, rule });
    }

    /// Why a prefix is not free.
    fn bound(&self, prefix: &Prefix, scope: ScopeId) -> Option<Reason> {
        let computes = matches!(prefix.data, Data::Bind(..)) || prefix.exprs().any(|expr| !self.terms[expr].is_atom());
        self.scopes.keeps(scope, prefix.name, prefix.kind).or(computes.then_some(Reason::Value))
    }

    fn rewrite(&mut self, term: TermId, context: Context, cover: Cover) -> Rewritten {
        if let Some(&known) = self.done.get(&(term, context, cover)) {
            return known;
        }
        let rewritten = deeper(|| self.operator(term, context, cover));
        self.done.insert((term, context, cover), rewritten);
        rewritten
    }

    fn operator(&mut self, term: TermId, context: Context, cover: Cover) -> Rewritten {
        let source = &self.spec.terms;
        let Context { scope, mode } = context;
        let inner = match source[term] {
            Term::Call(callee, ref arguments) => return self.call(callee, arguments, context),
            Term::Prefix(..) => return self.chain(term, context, cover),
            Term::Sum(ref branches) => return self.sum(branches, context, cover),
            Term::Filter(_, filter) => {
                Context { scope: self.scopes.inside_filter(scope, filter, &source[filter]), mode }
            }
            Term::Each(Fold::Sum, ..) => Context { scope, mode: mode.in_choice() },
            // A family's members must start as they are written.
            Term::Family(..) => Context { scope: ScopeId::EVERYTHING, mode },
            Term::Par(_) | Term::Each(Fold::Par, ..) | Term::Sequence(..) => Context {
                scope: self.scopes.inside_parallel(scope),
                mode: if mode == Mode::Sequential { Mode::Parallel } else { mode },
            },
            Term::Nil | Term::When(..) | Term::If(..) => context,
        };
        let mut needs_guard = false;
        let rewritten = source[term].map_parts(|part| {
            let part = self.rewrite(part, inner, cover);
            needs_guard |= part.needs_guard;
            part.term
        });
        Rewritten { term: self.terms.add(rewritten), needs_guard }
    }

    fn call(&mut self, callee: DefId, arguments: &[ccs_syntax::ExprId], mut context: Context) -> Rewritten {
        let crowded = self.is_crowded();
        if context.scope == ScopeId::EVERYTHING || crowded && !self.contexts.contains(&(callee, context)) {
            context = Context { scope: ScopeId::EVERYTHING, mode: Mode::Parallel };
        }
        let version = DefId::new(self.contexts.insert_full((callee, context)).0);
        let needs_guard = self.ranks.as_ref().is_some_and(|ranks| ranks[callee.index()] >= ranks[self.current.index()]);
        Rewritten { term: self.terms.add(Term::Call(version, arguments.into())), needs_guard }
    }

    /// A chain of prefixes, in two loops since it may be very long: down to its end, and back.
    fn chain(&mut self, mut term: TermId, mut context: Context, mut cover: Cover) -> Rewritten {
        let mut links = Vec::new();
        while let Term::Prefix(prefix, next) = self.spec.terms[term]
            && !self.done.contains_key(&(term, context, cover))
        {
            let decides = (context.mode == Mode::Deciding).then_some(Reason::OpensBranch);
            let reason = self.bound(&prefix, context.scope).or(decides);
            links.push(Link { term, context, cover, reason, note: self.notes.len() });
            self.notes.push(Note { definition: self.spec[self.current].name, prefix, rule: Rule::Deleted });
            if context.mode == Mode::Deciding {
                context.mode = Mode::Parallel;
            }
            if reason.is_some() {
                cover = Cover::Guarded;
            }
            term = next;
        }
        let mut rest = self.rewrite(term, context, cover);
        for link in links.into_iter().rev() {
            let guards = (link.cover == Cover::Exposed && rest.needs_guard).then_some(Reason::GuardsRecursion);
            match link.reason.or(guards) {
                Some(reason) => {
                    let note = &mut self.notes[link.note];
                    note.rule = Rule::Kept(reason);
                    rest = Rewritten { term: self.terms.add(Term::Prefix(note.prefix, rest.term)), needs_guard: false };
                }
                None => self.changed = true,
            }
            self.done.insert((link.term, link.context, link.cover), rest);
        }
        rest
    }

    fn sum(&mut self, branches: &[TermId], context: Context, cover: Cover) -> Rewritten {
        // Before, since the two sides of C1 are rewritten in different modes; and after, for what deleting has made
        // equal.
        let branches = self.compact(Table::Original, branches, context.scope);
        if let [only] = branches[..] {
            return self.rewrite(only, context, cover);
        }
        let inner = Context { mode: context.mode.in_choice(), ..context };
        let mut rewritten = Vec::new();
        let mut needs_guard = false;
        for branch in branches {
            let branch = self.rewrite(branch, inner, cover);
            needs_guard |= branch.needs_guard;
            rewritten.extend_from_slice(self.terms.branches(&branch.term));
        }
        let branches = self.compact(Table::Rewritten, &rewritten, context.scope);
        // What is left of a choice may be no choice, and then its first action need not stay. Taking it off here
        // saves a pass for each level of such choices.
        if let [only] = branches[..]
            && let Term::Prefix(prefix, next) = self.terms[only]
            && context.mode == Mode::Parallel
            && self.bound(&prefix, context.scope).is_none()
            && (cover == Cover::Guarded || self.terms.unguarded_calls(next).is_empty())
        {
            self.note(prefix, Rule::Deleted);
            return Rewritten { term: next, needs_guard: false };
        }
        Rewritten { term: self.terms.add(Term::Sum(branches.into())), needs_guard }
    }

    /// The prefix of a term and what follows it, if that prefix is free.
    fn free_prefix(&self, term: &Term, scope: ScopeId) -> Option<(Prefix, TermId)> {
        match *term {
            Term::Prefix(prefix, next) if self.bound(&prefix, scope).is_none() => Some((prefix, next)),
            _ => None,
        }
    }

    /// Applies C1 and C2 to the branches of a choice, and drops those that are `nil` or repeated.
    fn compact(&mut self, table: Table, branches: &[TermId], scope: ScopeId) -> Vec<TermId> {
        let terms = match table {
            Table::Original => &self.spec.terms,
            Table::Rewritten => &self.terms,
        };
        let free = |branch: TermId| self.free_prefix(&terms[branch], scope);
        let mut implied: FxHashMap<TermId, Prefix> = FxHashMap::default();
        let mut followed = FxHashSet::default();
        for (prefix, next) in
            branches.iter().filter_map(|&branch| free(branch)).filter(|&(_, next)| followed.insert(next))
        {
            implied.extend(terms.branches(&next).iter().map(|&branch| (branch, prefix)));
        }
        let mut kept = Vec::new();
        let mut applied = Vec::new();
        let mut seen = FxHashSet::default();
        let mut followed = FxHashSet::default();
        for &branch in branches.iter().filter(|&&branch| terms[branch] != Term::Nil && seen.insert(branch)) {
            match (implied.get(&branch), free(branch)) {
                (Some(&prefix), _) => applied.push((prefix, Rule::Absorbed)),
                (_, Some((prefix, next))) if !followed.insert(next) => applied.push((prefix, Rule::Merged)),
                _ => kept.push(branch),
            }
        }
        for (prefix, rule) in applied {
            self.note(prefix, rule);
        }
        self.changed |= kept.len() < branches.len();
        kept
    }
}

impl Mode {
    fn in_choice(self) -> Mode {
        if self == Mode::Sequential { self } else { Mode::Deciding }
    }
}
