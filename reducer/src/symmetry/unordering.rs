//! Rewrites a specification that takes its instances in an order into one that takes them in any.
//!
//! A loop over the instances becomes the set of those that are still to come. Such a set, and any other whose least member
//! is taken, gets a *head*, which an internal step chooses whenever the set is new. Choosing the least each time gives the
//! runs that there were, with more internal steps. So every run is kept, and each that ends still does, provided that
//! such steps cannot follow each other for ever.

use ccs_syntax::{
    Binary, Data, DefId, Expr, ExprId, Fold, Function, Name, Prefix, Range, Span, Spec, Term, TermId, Terms, Value,
    deeper, strongly_connected,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cursors::Advance;
use super::inference::{DATA, GUARD, INDEX, Site, Variable, constant};

/// What is to be rewritten.
pub(super) struct Orders {
    pub(super) bounds: (i64, i64),
    pub(super) cursors: FxHashSet<Variable>,
    pub(super) sets: FxHashSet<Variable>,
    /// Where a cursor stands for an instance, rather than for how far it has come.
    pub(super) as_instance: FxHashSet<(DefId, Site)>,
}

struct Rewriter<'a> {
    old: &'a Spec,
    orders: &'a Orders,
    terms: Terms,
    /// The parameter that is added beside each cursor and each set. It is a tuple of one instance, or empty.
    heads: FxHashMap<Variable, Name>,
    within: DefId,
    done: FxHashMap<TermId, TermId>,
    /// The callers and the callees between which a step has been put.
    delayed: FxHashSet<(DefId, DefId)>,
}

/// `None` if a step would be put on a cycle of calls that has no action.
pub(super) fn unordered(old: &Spec, orders: &Orders) -> Option<Spec> {
    let mut rewriter = Rewriter {
        old,
        orders,
        terms: old.terms.clone(),
        heads: FxHashMap::default(),
        within: old.root,
        done: FxHashMap::default(),
        delayed: FxHashSet::default(),
    };
    let mut definitions = old.definitions.clone();
    let reachable = old.reachable_definitions();
    for &definition in &reachable {
        let mut parameters = old[definition].parameters.to_vec();
        for variable in old[definition].parameters.iter().map(|&name| (definition, name)) {
            if orders.cursors.contains(&variable) || orders.sets.contains(&variable) {
                let head = rewriter.terms.fresh_name("head");
                rewriter.heads.insert(variable, head);
                parameters.push(head);
            }
        }
        definitions[definition.index()].parameters = parameters.into();
    }
    for definition in reachable {
        rewriter.within = definition;
        rewriter.done.clear();
        definitions[definition.index()].body = rewriter.term(old[definition].body);
    }
    if any_on_an_unguarded_cycle(old, &rewriter.delayed) {
        return None;
    }
    Some(Spec::new(rewriter.terms, definitions, old.root, old.dialect))
}

/// Whether one of the calls, each a caller and a callee, lies on a cycle of calls that has no action.
fn any_on_an_unguarded_cycle(spec: &Spec, calls: &FxHashSet<(DefId, DefId)>) -> bool {
    let mut callees: Vec<Vec<DefId>> = Vec::new();
    for definition in &spec.definitions {
        let unguarded = spec.terms.unguarded_calls(definition.body);
        callees.push(unguarded.into_iter().map(|(callee, _)| callee).collect());
    }
    let successors = |caller: usize| callees[caller].iter().map(|callee| callee.index());
    let cycles = strongly_connected(callees.len(), 0..callees.len(), successors);
    calls.iter().any(|&(caller, callee)| {
        callees[caller.index()].contains(&callee) && cycles.of[caller.index()] == cycles.of[callee.index()]
    })
}

impl Rewriter<'_> {
    fn add(&mut self, expr: Expr) -> ExprId {
        self.terms.expr(expr, Span::NONE)
    }

    fn int(&mut self, number: i64) -> ExprId {
        self.add(Expr::Literal(Value::Int(number)))
    }

    fn apply<const N: usize>(&mut self, function: Function, given: [ExprId; N]) -> ExprId {
        self.add(Expr::Apply(function, given.into()))
    }

    fn head(&mut self, variable: Name) -> ExprId {
        let head = self.add(Expr::Variable(self.heads[&(self.within, variable)]));
        let first = self.int(0);
        self.add(Expr::Item(head, first))
    }

    fn rest(&mut self, variable: Name) -> ExprId {
        let (set, head) = (self.add(Expr::Variable(variable)), self.head(variable));
        self.apply(Function::Without, [set, head])
    }

    /// The variable, if an expression reads or removes the first item of a set that has a head.
    fn headed(&self, expr: ExprId) -> Option<Name> {
        let (tuple, position) = match self.old.terms[expr] {
            Expr::Item(tuple, position) => (tuple, position),
            Expr::Apply(Function::RemoveAt, ref given) => (given[0], given[1]),
            _ => return None,
        };
        let Expr::Variable(name) = self.old.terms[tuple] else { return None };
        let is_first = constant(self.old, position) == Some(Value::Int(0));
        (is_first && self.orders.sets.contains(&(self.within, name))).then_some(name)
    }

    fn expr(&mut self, expr: ExprId, site: Site) -> ExprId {
        if let Some(name) = self.headed(expr) {
            return if let Expr::Item(..) = self.old.terms[expr] { self.head(name) } else { self.rest(name) };
        }
        match self.old.terms[expr] {
            Expr::Variable(name) if self.orders.as_instance.contains(&(self.within, site)) => self.head(name),
            Expr::Variable(name) if self.orders.cursors.contains(&(self.within, name)) => {
                let (end, left) = (self.int(self.orders.bounds.1 + 1), self.apply(Function::Size, [expr]));
                self.add(Expr::Binary(Binary::Subtract, end, left))
            }
            ref atom if atom.is_atom() => expr,
            ref compound => {
                let mut compound = compound.clone();
                for (position, operand) in compound.operands_mut().into_iter().enumerate() {
                    *operand = deeper(|| self.expr(*operand, Site::Expr(expr, position)));
                }
                self.add(compound)
            }
        }
    }

    fn range(&mut self, term: TermId, range: Range) -> Range {
        let low = self.expr(range.low, Site::Term(term, GUARD + 1));
        Range { label: None, low, high: self.expr(range.high, Site::Term(term, GUARD + 2)) }
    }

    fn term(&mut self, term: TermId) -> TermId {
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let at = |position: usize| Site::Term(term, position);
        let mut new = self.old.terms[term].map_parts(|part| deeper(|| self.term(part)));
        match &mut new {
            Term::Call(callee, arguments) => return self.call(term, *callee, arguments),
            Term::Prefix(prefix, _) => {
                prefix.index = prefix.index.map(|index| self.expr(index, at(INDEX)));
                prefix.guard = prefix.guard.map(|guard| self.expr(guard, at(GUARD)));
                match &mut prefix.data {
                    Data::Value(value) => *value = self.expr(*value, at(DATA)),
                    Data::Bind(_, Some(range), _) => *range = self.range(term, *range),
                    _ => {}
                }
            }
            Term::When(condition, _) | Term::If(condition, ..) => *condition = self.expr(*condition, at(0)),
            Term::Each(_, _, range, _) => *range = self.range(term, *range),
            _ => {}
        }
        let new = self.terms.add(new);
        self.done.insert(term, new);
        new
    }

    fn call(&mut self, term: TermId, callee: DefId, old: &[ExprId]) -> TermId {
        let (low, high) = self.orders.bounds;
        let mut arguments = Vec::new();
        let mut heads = Vec::new();
        // The positions among the heads of those that are to be chosen, each with its set.
        let mut open = Vec::new();
        for (position, (&name, &argument)) in self.old[callee].parameters.iter().zip(old).enumerate() {
            let is_cursor = self.orders.cursors.contains(&(callee, name));
            let new = match Advance::of(self.old, argument).filter(|_| is_cursor) {
                Some(Advance::Start(_)) => {
                    self.add(Expr::Literal(Value::Tuple((low..=high).map(Value::Int).collect())))
                }
                Some(Advance::Same(_)) => argument,
                Some(Advance::Next(cursor)) => self.rest(cursor),
                None => self.expr(argument, Site::Term(term, position)),
            };
            arguments.push(new);
            if !self.heads.contains_key(&(callee, name)) {
                continue;
            }
            let kept = if let Expr::Variable(own) = self.terms[new] {
                self.heads.get(&(self.within, own)).copied()
            } else {
                None
            };
            open.extend(kept.is_none().then_some((heads.len(), new)));
            heads.push(self.add(kept.map_or(Expr::Literal(Value::Tuple([].into())), Expr::Variable)));
        }
        let open: Vec<(usize, ExprId)> = open.into_iter().map(|(at, set)| (arguments.len() + at, set)).collect();
        self.delayed.extend((!open.is_empty()).then_some((self.within, callee)));
        self.choosing(callee, [arguments, heads].concat(), &open)
    }

    /// A call, after a step for each of some arguments that chooses it from a set, unless that is empty.
    fn choosing(&mut self, callee: DefId, mut arguments: Vec<ExprId>, open: &[(usize, ExprId)]) -> TermId {
        let Some((&(position, set), rest)) = open.split_first() else {
            return self.terms.add(Term::Call(callee, arguments.into()));
        };
        let without_head = self.choosing(callee, arguments.clone(), rest);
        let name = self.terms.fresh_name("chosen");
        let chosen = self.add(Expr::Variable(name));
        arguments[position] = self.add(Expr::Tuple([chosen].into()));
        let with_head = self.choosing(callee, arguments, rest);
        let step = self.terms.add(Term::Prefix(Prefix::TAU, with_head));
        let is_member = self.apply(Function::Contains, [set, chosen]);
        let branch = self.terms.add(Term::When(is_member, step));
        let range = Range { label: None, low: self.int(self.orders.bounds.0), high: self.int(self.orders.bounds.1) };
        let choice = self.terms.add(Term::Each(Fold::Sum, name, range, branch));
        let (size, zero) = (self.apply(Function::Size, [set]), self.int(0));
        let is_empty = self.add(Expr::Binary(Binary::Equal, size, zero));
        self.terms.add(Term::If(is_empty, without_head, choice))
    }
}
