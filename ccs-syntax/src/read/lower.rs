//! From the written tree to terms: resolves names, lifts local definitions, and makes one definition for each
//! way in which an Edinburgh agent is given its parameters. Only what the system can come to is lowered.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Argument, DataText, FilterText, Label, Node, NodeId, Parsed, Process, Word};
use super::unused::Filtered;
use super::{Document, ReadError};
use crate::{
    DefId, Definition, Dialect, ExprId, Fate, Filter, FilterId, Kind, Located, Name, Prefix, Spec, Term, TermId, Terms,
    Value, deeper,
};

/// Bounds the definitions that Edinburgh parameters may expand to.
const MAX_INSTANCES: usize = 200_000;

/// What a name stands for inside a definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Binding {
    Variable,
    Action(Name, Kind),
    Filter(FilterId),
    Process(TermId),
    /// A name of the file, passed as an argument. Its use tells whether it is a process, a set or a relabelling.
    Global(Name),
}

pub(super) type Scope = im::OrdMap<Name, Binding>;

/// The two kinds of filter that a file can name. Each has names of its own.
#[derive(Clone, Copy)]
enum NamedFilter {
    Set,
    Relabelling,
}

pub(super) struct Lowering<'a> {
    pub(super) document: &'a Document,
    pub(super) terms: Terms,
    /// The value and the expression of each constant that has been used. `None` marks one under way.
    pub(super) constants: indexmap::IndexMap<Name, Option<(Value, ExprId)>>,
    definitions: Vec<Definition>,
    instances: FxHashMap<(usize, Vec<Binding>), DefId>,
    /// The names of local definitions.
    lifted: FxHashSet<Name>,
    pending: VecDeque<(DefId, &'a Process, Scope)>,
    filtered: Filtered,
}

/// Also returns the channels that the system's restrictions and relabellings name.
pub(super) fn lower(document: &Document, root: usize) -> Parsed<(Spec, Filtered)> {
    let mut lowering = Lowering {
        document,
        terms: document.tree.terms.clone(),
        constants: Default::default(),
        definitions: Vec::new(),
        instances: FxHashMap::default(),
        lifted: FxHashSet::default(),
        pending: VecDeque::new(),
        filtered: Filtered::default(),
    };
    let process = &document.tree.processes[root];
    lowering.check_arity(process.name, process.parameters.len(), 0)?;
    let root = lowering.instance(root, Vec::new())?;
    while let Some((definition, process, scope)) = lowering.pending.pop_front() {
        let body = lowering.term(process.body, &scope)?;
        lowering.definitions[definition.index()].body = lowering.within_ranges(process, body, &scope)?;
    }
    let Lowering { terms, definitions, constants, filtered, .. } = lowering;
    let mut spec = Spec::new(terms, definitions, root, document.dialect);
    spec.constants = constants.into_iter().filter_map(|(name, known)| Some((name, known?.1))).collect();
    spec.constants.sort_by_key(|(name, _)| document.constants[name]);
    Ok((spec, filtered))
}

impl<'a> Lowering<'a> {
    pub(super) fn undefined(
        &self,
        what: &'static str,
        word: Word,
        known: &FxHashMap<Name, usize>,
    ) -> Located<ReadError> {
        self.document.not_defined(what, &self.terms[word.name], word.span, known.keys())
    }

    fn wrong(&self, word: Word, wanted: &'static str) -> Located<ReadError> {
        Located::new(ReadError::WrongArgument { name: self.terms[word.name].to_string(), wanted }, word.span)
    }

    fn check_arity(&self, word: Word, wanted: usize, given: usize) -> Parsed<()> {
        if wanted == given {
            return Ok(());
        }
        Err(Located::new(ReadError::Arity { name: self.terms[word.name].to_string(), wanted, given }, word.span))
    }

    fn declare(&mut self, name: Name, process: &Process, parameters: Box<[Name]>) -> DefId {
        let body = self.terms.add(Term::Nil);
        self.definitions.push(Definition { name, parameters, body, span: process.name.span });
        DefId::new(self.definitions.len() - 1)
    }

    /// The definition for a process of the file, with its Edinburgh parameters bound.
    fn instance(&mut self, position: usize, bindings: Vec<Binding>) -> Parsed<DefId> {
        let key = (position, bindings);
        if let Some(&known) = self.instances.get(&key) {
            return Ok(known);
        }
        let process = &self.document.tree.processes[position];
        let names = process.parameters.iter().map(|(word, _)| word.name);
        let (_, bindings) = &key;
        let definition;
        let scope;
        if bindings.is_empty() {
            definition = self.declare(process.name.name, process, names.clone().collect());
            scope = names.map(|name| (name, Binding::Variable)).collect();
        } else {
            let name = self.instance_name(process, bindings)?;
            definition = self.declare(name, process, Box::new([]));
            scope = names.zip(bindings.iter().copied()).collect();
        }
        self.pending.push_back((definition, process, scope));
        self.instances.insert(key, definition);
        Ok(definition)
    }

    /// A new name for an instance: that of its process, followed by those of its arguments.
    fn instance_name(&mut self, process: &Process, bindings: &[Binding]) -> Parsed<Name> {
        let mut stem = self.terms[process.name.name].to_string();
        if self.instances.len() >= MAX_INSTANCES + self.document.processes.len() {
            return Err(Located::new(ReadError::EndlessInstances(stem), process.name.span));
        }
        for binding in bindings {
            if let Binding::Action(name, _) | Binding::Global(name) = binding {
                stem = format!("{stem}_{}", if *name == Name::EMPTY { "tau" } else { &self.terms[*name] });
            }
        }
        Ok(self.terms.fresh_name(&stem))
    }

    fn term(&mut self, node: NodeId, scope: &Scope) -> Parsed<TermId> {
        let tree = &self.document.tree;
        deeper(|| {
            let term = match tree.node(node) {
                Node::Nil => Term::Nil,
                Node::Call(word, arguments) => return self.call(*word, arguments, scope),
                Node::Prefix { .. } => return self.chain(node, scope),
                Node::Sum(_) => {
                    let mut branches = Vec::new();
                    let mut pending = vec![node];
                    while let Some(part) = pending.pop() {
                        match tree.node(part) {
                            Node::Sum(parts) => pending.extend(parts.iter().rev()),
                            _ => branches.push(self.term(part, scope)?),
                        }
                    }
                    Term::Sum(branches.into())
                }
                Node::Par(parts) => Term::Par(parts.iter().map(|&part| self.term(part, scope)).collect::<Parsed<_>>()?),
                Node::Filter(part, filter) => Term::Filter(self.term(*part, scope)?, self.filter(filter, scope, 0)?),
                Node::Where(part, locals) => {
                    let inner = self.lift(locals, scope)?;
                    return self.term(*part, &inner);
                }
                Node::Sequence(first, second) => Term::Sequence(self.term(*first, scope)?, self.term(*second, scope)?),
                Node::When(condition, part) => Term::When(self.expr(*condition, scope)?, self.term(*part, scope)?),
                Node::If(condition, then, otherwise) => {
                    Term::If(self.expr(*condition, scope)?, self.term(*then, scope)?, self.term(*otherwise, scope)?)
                }
                Node::Family(variable, part) => {
                    Term::Family(variable.name, self.term(*part, &scope.update(variable.name, Binding::Variable))?)
                }
                Node::Each(fold, variable, range, part) => {
                    let range = self.range(*range, scope)?;
                    let part = self.term(*part, &scope.update(variable.name, Binding::Variable))?;
                    Term::Each(*fold, variable.name, range, part)
                }
            };
            Ok(self.terms.add(term))
        })
    }

    /// A chain of prefixes, in a loop since it may be very long.
    fn chain(&mut self, mut node: NodeId, scope: &Scope) -> Parsed<TermId> {
        let mut scope = scope.clone();
        let mut prefixes = Vec::new();
        while let &Node::Prefix { label, index, data, next } = self.document.tree.node(node) {
            let (name, kind) = self.action(label, &scope)?;
            let index = index.map(|index| self.value(index, &scope)).transpose()?;
            let guard = if let DataText::Bind(.., guard) = data { guard } else { None };
            let (data, inner) = self.data(data, &scope)?;
            let guard = guard.map(|guard| self.expr(guard, &inner)).transpose()?;
            prefixes.push(Prefix { kind, name, index, data, guard });
            scope = inner;
            node = next;
        }
        let end = self.term(node, &scope)?;
        Ok(self.terms.prefixed(prefixes, end))
    }

    /// Makes definitions of the locals of a `where`, and returns the scope in which they are known.
    fn lift(&mut self, locals: &'a [Process], scope: &Scope) -> Parsed<Scope> {
        let mut inner = scope.clone();
        let mut lifted = Vec::new();
        let mut seen = FxHashMap::default();
        for local in locals {
            let Word { name, span } = local.name;
            let text = self.terms[local.name.name].clone();
            if let Some(first) = seen.insert(name, span) {
                return Err(
                    Located::new(ReadError::Duplicate(text.to_string()), span).with(first, "first defined here")
                );
            }
            let free = !self.document.processes.contains_key(&name) && self.lifted.insert(name);
            let unique = if free { name } else { self.terms.fresh_name(&text) };
            let definition = self.declare(unique, local, Box::new([]));
            inner.insert(name, Binding::Process(self.terms.add(Term::Call(definition, Box::new([])))));
            lifted.push((definition, local));
        }
        self.pending.extend(lifted.into_iter().map(|(definition, local)| (definition, local, inner.clone())));
        Ok(inner)
    }

    fn call(&mut self, mut word: Word, arguments: &[Argument], scope: &Scope) -> Parsed<TermId> {
        match scope.get(&word.name) {
            Some(Binding::Process(term)) => return self.check_arity(word, 0, arguments.len()).map(|()| *term),
            Some(Binding::Global(name)) => word.name = *name,
            Some(_) => return Err(self.wrong(word, "a process")),
            None => {}
        }
        let processes = &self.document.processes;
        let position = *processes.get(&word.name).ok_or_else(|| self.undefined("process", word, processes))?;
        self.check_arity(word, self.document.tree.processes[position].parameters.len(), arguments.len())?;
        let mut values = Vec::new();
        let mut bindings = Vec::new();
        for argument in arguments {
            match argument {
                Argument::Value(value) => values.push(self.value(*value, scope)?),
                Argument::Action(label) => {
                    let (name, kind) = self.action(*label, scope)?;
                    bindings.push(Binding::Action(name, kind));
                }
                Argument::Filter(filter) => bindings.push(Binding::Filter(self.filter(filter, scope, 0)?)),
                Argument::Process(part) => bindings.push(match self.document.tree.node(*part) {
                    Node::Call(word, given) if given.is_empty() => {
                        scope.get(&word.name).copied().unwrap_or(Binding::Global(word.name))
                    }
                    _ => Binding::Process(self.term(*part, scope)?),
                }),
            }
        }
        let definition = self.instance(position, bindings)?;
        Ok(self.terms.add(Term::Call(definition, values.into())))
    }

    /// What a name is bound to where an action or a filter is wanted. Only Edinburgh has such parameters.
    fn parameter<'s>(&self, name: Name, scope: &'s Scope) -> Option<&'s Binding> {
        if self.document.dialect == Dialect::Edinburgh { scope.get(&name) } else { None }
    }

    fn action(&self, Label { word, kind }: Label, scope: &Scope) -> Parsed<(Name, Kind)> {
        match self.parameter(word.name, scope) {
            None => Ok((word.name, kind)),
            Some(&Binding::Action(name, given)) if kind == Kind::Output => Ok((name, given.partner().unwrap_or(given))),
            Some(&Binding::Action(name, given)) => Ok((name, given)),
            Some(_) => Err(self.wrong(word, "an action")),
        }
    }

    /// `aliases` counts the names that have led here, so that `set S = S` ends.
    fn filter(&mut self, filter: &FilterText, scope: &Scope, aliases: usize) -> Parsed<FilterId> {
        let mut fates = Vec::new();
        match filter {
            FilterText::Set(word) => return self.named_filter(*word, NamedFilter::Set, scope, aliases),
            FilterText::Relabelling(word) => return self.named_filter(*word, NamedFilter::Relabelling, scope, aliases),
            FilterText::Block(labels) | FilterText::Allow(labels) => {
                for &label in labels {
                    let (name, kind) = self.action(label, scope)?;
                    let fate = if matches!(filter, FilterText::Allow(_)) { Fate::As(name) } else { Fate::Blocked };
                    if !matches!(kind, Kind::Tau | Kind::Exit) {
                        fates.push((name, fate));
                        self.filtered.entry(name).or_insert((
                            label.word.span,
                            if fate == Fate::Blocked { "restricted" } else { "let through" },
                        ));
                    }
                }
            }
            FilterText::Rename(pairs) => {
                for &(new, old) in pairs {
                    let new = self.action(new, scope)?;
                    let (name, kind) = self.action(old, scope)?;
                    self.filtered.entry(name).or_insert((old.word.span, "relabelled"));
                    fates.push(match new {
                        _ if kind == Kind::Tau => {
                            return Err(Located::new(ReadError::Unsupported("relabelling `tau`"), old.word.span));
                        }
                        (_, Kind::Tau) => (name, Fate::Silent),
                        (new, same) if same == kind => (name, Fate::As(new)),
                        (new, _) => (name, Fate::Flipped(new)),
                    });
                }
            }
        }
        Ok(self.terms.filter(Filter::new(fates, matches!(filter, FilterText::Allow(_)))))
    }

    fn named_filter(&mut self, mut word: Word, kind: NamedFilter, scope: &Scope, aliases: usize) -> Parsed<FilterId> {
        const MAX_ALIASES: usize = 100;
        let Document { tree, sets, relabellings, .. } = self.document;
        let (what, known, texts) = match kind {
            NamedFilter::Set => ("set", sets, &tree.sets),
            NamedFilter::Relabelling => ("relabelling", relabellings, &tree.relabellings),
        };
        match self.parameter(word.name, scope) {
            Some(Binding::Filter(filter)) => return Ok(*filter),
            Some(Binding::Global(name)) => word.name = *name,
            Some(_) => return Err(self.wrong(word, "a set or a relabelling")),
            None => {}
        }
        let (_, text) = match known.get(&word.name) {
            Some(&position) if aliases < MAX_ALIASES => &texts[position],
            _ => return Err(self.undefined(what, word, known)),
        };
        let filter = self.filter(text, &Scope::new(), aliases + 1)?;
        let labelled = Filter { label: Some(word.name), ..self.terms[filter].clone() };
        Ok(self.terms.filter(labelled))
    }
}
