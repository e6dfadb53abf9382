//! Follows the values of a specification from place to place, and lists what is done with each.

use ccs_syntax::{
    Binary, Data, DefId, Expr, ExprId, Fate, Fold, Function, Name, Range, Spec, Term, TermId, Value, deeper,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::cursors::Cursors;
use super::types::{Shape, Type, Types};

/// A variable of a definition.
pub(super) type Variable = (DefId, Name);

/// A tuple is not taken for a record if an item beyond this is read.
const LONGEST_RECORD: i64 = 64;

/// Something that is done with the values of a type.
#[derive(Clone, PartialEq)]
pub(super) enum Use {
    /// They go into, or come from, an operation that depends on just what they are.
    Computed,
    Literal(Value),
    /// A variable runs through these; `None` if the bounds are not constant.
    Range(Option<(i64, i64)>),
    /// One is made of so many items, which may all be the same expression.
    Built {
        length: usize,
        is_uniform: bool,
    },
    /// The item at a constant position is read or replaced.
    At(i64),
    /// The same at a position that varies.
    Indexed,
    /// The first item of a parameter is read or removed.
    Head(Name),
    /// An item is added or removed at a position.
    Shifted,
    /// One is added where it belongs in the order.
    Sorted,
    /// One is removed wherever it is.
    Thinned,
}

/// Where an expression stands: in a term or in another, and at which position.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Site {
    Term(TermId, usize),
    Expr(ExprId, usize),
}

/// The positions of a prefix's expressions.
pub(super) const INDEX: usize = 0;
pub(super) const DATA: usize = 1;
pub(super) const GUARD: usize = 2;

pub(super) struct Inference<'a> {
    spec: &'a Spec,
    cursors: &'a Cursors,
    pub(super) types: Types,
    pub(super) uses: Vec<(Type, Use, DefId)>,
    variables: FxHashMap<Variable, Type>,
    /// The types of the free variables of each term.
    pub(super) terms: FxHashMap<TermId, Vec<Type>>,
    /// Those of each channel's index and value.
    pub(super) channels: FxHashMap<Name, [Type; 2]>,
    /// Each use of a cursor has a type of its own.
    pub(super) views: FxHashMap<(DefId, Site), (Name, Type)>,
    /// The variables of the `par`s whose bounds are constant.
    pub(super) crowds: Vec<(Type, (i64, i64))>,
    visited: FxHashSet<(DefId, TermId)>,
    within: DefId,
}

/// The value of an expression without variables.
pub(super) fn constant(spec: &Spec, expr: ExprId) -> Option<Value> {
    let mut pending = vec![expr];
    while let Some(part) = pending.pop() {
        if let Expr::Variable(_) = spec.terms[part] {
            return None;
        }
        pending.extend(spec.terms[part].operands().into_iter().rev());
    }
    spec.terms.evaluate(expr, &[]).ok()
}

impl<'a> Inference<'a> {
    pub(super) fn of(spec: &'a Spec, cursors: &'a Cursors) -> Self {
        let mut inference = Inference {
            spec,
            cursors,
            types: Types::default(),
            uses: Vec::new(),
            variables: FxHashMap::default(),
            terms: FxHashMap::default(),
            channels: FxHashMap::default(),
            views: FxHashMap::default(),
            crowds: Vec::new(),
            visited: FxHashSet::default(),
            within: spec.root,
        };
        for definition in spec.reachable_definitions() {
            inference.within = definition;
            let mut pending = vec![spec[definition].body];
            while let Some(term) = pending.pop() {
                if inference.visited.insert((definition, term)) {
                    inference.term(term);
                    pending.extend(spec.terms[term].parts());
                }
            }
        }
        inference
    }

    fn note(&mut self, own: Type, what: Use) {
        self.uses.push((own, what, self.within));
    }

    fn variable(&mut self, variable: Variable) -> Type {
        *self.variables.entry(variable).or_insert_with(|| self.types.fresh())
    }

    fn channel(&mut self, name: Name) -> [Type; 2] {
        *self.channels.entry(name).or_insert_with(|| [self.types.fresh(), self.types.fresh()])
    }

    fn computed(&mut self) -> Type {
        let own = self.types.fresh();
        self.note(own, Use::Computed);
        own
    }

    fn term(&mut self, term: TermId) {
        let terms = &self.spec.terms;
        // Definitions may share a term, and a process does not say which it is in.
        let free: Vec<Type> = terms.free(term).iter().map(|&name| self.variable((self.within, name))).collect();
        for (&own, known) in free.iter().zip(self.terms.entry(term).or_insert(free.clone()).clone()) {
            self.types.unify(own, known);
        }
        match terms[term] {
            Term::Call(callee, ref arguments) => {
                for (position, (&name, &argument)) in self.spec[callee].parameters.iter().zip(arguments).enumerate() {
                    if !self.cursors.contains((callee, name)) {
                        let parameter = self.variable((callee, name));
                        self.expect(argument, Site::Term(term, position), parameter);
                    }
                }
            }
            Term::Prefix(prefix, _) => {
                let [index, payload] = self.channel(prefix.name);
                if *terms[prefix.name] == *ccs_syntax::PRINT {
                    self.note(payload, Use::Computed);
                }
                prefix.index.inspect(|&expr| self.expect(expr, Site::Term(term, INDEX), index));
                prefix.guard.inspect(|&expr| self.compute_on(expr, Site::Term(term, GUARD)));
                match prefix.data {
                    Data::None => {}
                    Data::Value(expr) => self.expect(expr, Site::Term(term, DATA), payload),
                    Data::Bind(name, range, _) => {
                        let own = self.variable((self.within, name));
                        self.types.unify(own, payload);
                        range.map(|range| self.range(term, own, range));
                    }
                }
            }
            Term::When(condition, _) | Term::If(condition, ..) => self.compute_on(condition, Site::Term(term, 0)),
            Term::Each(fold, name, range, _) => {
                let own = self.variable((self.within, name));
                let bounds = self.range(term, own, range).filter(|_| fold == Fold::Par);
                self.crowds.extend(bounds.map(|bounds| (own, bounds)));
            }
            Term::Family(name, _) => {
                let own = self.variable((self.within, name));
                self.note(own, Use::Computed);
            }
            Term::Filter(_, filter) => {
                for &(old, fate) in &terms[filter].fates {
                    let (Fate::As(new) | Fate::Flipped(new)) = fate else { continue };
                    for (one, other) in self.channel(old).into_iter().zip(self.channel(new)) {
                        self.types.unify(one, other);
                    }
                }
            }
            Term::Nil | Term::Sum(_) | Term::Par(_) | Term::Sequence(..) => {}
        }
    }

    fn range(&mut self, term: TermId, own: Type, range: Range) -> Option<(i64, i64)> {
        let bounds = match [range.low, range.high].map(|bound| constant(self.spec, bound)) {
            [Some(Value::Int(low)), Some(Value::Int(high))] => Some((low, high)),
            _ => None,
        };
        self.compute_on(range.low, Site::Term(term, GUARD + 1));
        self.compute_on(range.high, Site::Term(term, GUARD + 2));
        self.note(own, Use::Range(bounds));
        bounds
    }

    fn compute_on(&mut self, expr: ExprId, site: Site) {
        let own = self.computed();
        self.expect(expr, site, own);
    }

    fn expect(&mut self, expr: ExprId, site: Site, wanted: Type) {
        let found = deeper(|| self.expr(expr, site));
        self.types.unify(found, wanted);
    }

    fn expr(&mut self, expr: ExprId, site: Site) -> Type {
        let own = self.types.fresh();
        if let Some(value) = constant(self.spec, expr) {
            self.note(own, Use::Literal(value));
            return own;
        }
        let at = |position: usize| Site::Expr(expr, position);
        match self.spec.terms[expr] {
            Expr::Variable(name) if self.cursors.contains((self.within, name)) => {
                return self.views.entry((self.within, site)).or_insert((name, own)).1;
            }
            Expr::Variable(name) => return self.variable((self.within, name)),
            Expr::Binary(Binary::Equal | Binary::Unequal, left, right) => {
                self.expect(left, at(0), own);
                self.expect(right, at(1), own);
                return self.computed();
            }
            Expr::If([condition, then, otherwise]) => {
                self.compute_on(condition, at(0));
                self.expect(then, at(1), own);
                self.expect(otherwise, at(2), own);
            }
            Expr::Tuple(ref items) => {
                let fields = items.iter().enumerate().map(|(position, &item)| deeper(|| self.expr(item, at(position))));
                let record = Shape::Record(fields.collect());
                let record = self.types.with(record);
                self.note(
                    record,
                    Use::Built { length: items.len(), is_uniform: items.iter().all(|item| *item == items[0]) },
                );
                return record;
            }
            Expr::Item(tuple, position) => {
                let whole = deeper(|| self.expr(tuple, at(0)));
                self.item(whole, own, (position, at(1)), self.head_of(tuple, position));
            }
            Expr::Apply(function, ref given) if is_on_tuples(function) => return self.on_tuple(expr, function, given),
            ref other => {
                for (position, operand) in other.operands().into_iter().enumerate() {
                    self.compute_on(operand, at(position));
                }
                self.note(own, Use::Computed);
            }
        }
        own
    }

    /// The parameter, if this is its first item.
    fn head_of(&self, tuple: ExprId, position: ExprId) -> Option<Name> {
        let Expr::Variable(name) = self.spec.terms[tuple] else { return None };
        let is_first = constant(self.spec, position) == Some(Value::Int(0));
        (is_first && self.cursors.is_plain_parameter((self.within, name))).then_some(name)
    }

    /// Gives a type the shape of a list, and returns the type of its positions.
    fn list(&mut self, whole: Type, item: Type) -> Type {
        let position = self.types.fresh();
        let list = self.types.with(Shape::List { item, position });
        self.types.unify(whole, list);
        position
    }

    fn item(&mut self, whole: Type, item: Type, (position, site): (ExprId, Site), head: Option<Name>) {
        if let Some(Value::Int(at @ 0..LONGEST_RECORD)) = constant(self.spec, position) {
            let fields = (0..at).map(|_| self.types.fresh()).chain([item]).collect();
            let record = self.types.with(Shape::Record(fields));
            self.types.unify(whole, record);
            self.note(whole, head.map_or(Use::At(at), Use::Head));
        } else {
            let positions = self.list(whole, item);
            self.expect(position, site, positions);
            self.note(whole, Use::Indexed);
        }
    }

    fn on_tuple(&mut self, expr: ExprId, function: Function, given: &[ExprId]) -> Type {
        let at = |position: usize| Site::Expr(expr, position);
        let whole = deeper(|| self.expr(given[0], at(0)));
        let item = self.types.fresh();
        if !matches!(function, Function::Size | Function::RemoveAt) {
            self.expect(given[given.len() - 1], at(given.len() - 1), item);
        }
        match function {
            Function::Size => return self.computed(),
            Function::ReplaceAt => {
                self.item(whole, item, (given[1], at(1)), None);
                return whole;
            }
            Function::InsertAt | Function::RemoveAt => self.compute_on(given[1], at(1)),
            _ => {}
        }
        self.list(whole, item);
        let what = match function {
            Function::Contains => return self.computed(),
            Function::With => Use::Sorted,
            Function::Without => Use::Thinned,
            Function::RemoveAt => {
                self.note(whole, Use::Thinned);
                self.head_of(given[0], given[1]).map_or(Use::Shifted, Use::Head)
            }
            _ => Use::Shifted,
        };
        self.note(whole, what);
        whole
    }
}

fn is_on_tuples(function: Function) -> bool {
    use Function::*;
    matches!(function, Size | Contains | Append | InsertAt | ReplaceAt | RemoveAt | With | Without)
}
