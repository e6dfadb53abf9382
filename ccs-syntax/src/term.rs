//! Hash-consed terms of value-passing CCS. Pure CCS is the case with no values.

use std::ops::Index;
use std::sync::Arc;

use crate::{DefId, Expr, ExprId, Filter, Interner, Kind, Span, index_type};

index_type! {
    /// The spelling of a channel, a variable, a set or a process.
    pub Name
}
index_type! {
    /// A term in a [`Terms`]. Equal ids mean equal terms, and a term's id is above those of its parts.
    pub TermId
}
index_type! {
    /// A [`Filter`] in a [`Terms`].
    pub FilterId
}

/// The values between two bounds, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    /// The name that the user gave it.
    pub label: Option<Name>,
    /// The lower bound.
    pub low: ExprId,
    /// The upper bound.
    pub high: ExprId,
}

/// What a prefix does with a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Data {
    /// It passes none.
    None,
    /// It sends this value, or receives only this one.
    Value(ExprId),
    /// It receives into a variable. The span is for the error when nothing bounds the values.
    Bind(Name, Option<Range>, Span),
}

/// An action as it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Prefix {
    /// Input, output or neither.
    pub kind: Kind,
    /// The channel; [`Name::EMPTY`] for the internal action.
    pub name: Name,
    /// The index of an indexed channel.
    pub index: Option<ExprId>,
    /// The value.
    pub data: Data,
    /// For an input into a variable, a condition that the value must meet.
    pub guard: Option<ExprId>,
}

impl Name {
    /// The name of the internal action.
    pub const EMPTY: Name = Name::new(0);
}

impl Prefix {
    /// The internal action.
    pub const TAU: Prefix = Prefix::pure(Name::EMPTY, Kind::Tau);

    /// A prefix without values.
    pub const fn pure(name: Name, kind: Kind) -> Self {
        Prefix { kind, name, index: None, data: Data::None, guard: None }
    }

    /// The expressions that it evaluates before it has a value.
    pub fn exprs(&self) -> impl Iterator<Item = ExprId> + use<> {
        let data = match self.data {
            Data::Value(value) => [Some(value), None],
            Data::Bind(_, Some(range), _) => [Some(range.low), Some(range.high)],
            Data::None | Data::Bind(_, None, _) => [None, None],
        };
        self.index.into_iter().chain(data.into_iter().flatten())
    }
}

/// The operator that joins the instances of a [`Term::Each`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fold {
    /// `+`
    Sum,
    /// `|`
    Par,
}

/// A process.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// The process that does nothing.
    Nil,
    /// A defined process, with its arguments.
    Call(DefId, Box<[ExprId]>),
    /// `a.P`
    Prefix(Prefix, TermId),
    /// `P + Q`: two or more branches, none of them a sum.
    Sum(Box<[TermId]>),
    /// `P | Q`: two or more parts.
    Par(Box<[TermId]>),
    /// `P\L` or `P[f]`.
    Filter(TermId, FilterId),
    /// `P ; Q`
    Sequence(TermId, TermId),
    /// `when (e) P`
    When(ExprId, TermId),
    /// `when (e) P else Q`
    If(ExprId, TermId, TermId),
    /// `par (x : *) P`: one instance of `P` for every value there is, each idle until it is addressed.
    Family(Name, TermId),
    /// A sum or a parallel composition with one instance for each value of a variable.
    Each(Fold, Name, Range, TermId),
}

impl Term {
    /// The direct parts.
    pub fn parts(&self) -> impl Iterator<Item = TermId> + Clone + '_ {
        let (list, last): (&[TermId], Option<TermId>) = match self {
            Term::Nil | Term::Call(..) => (&[], None),
            Term::Sum(parts) | Term::Par(parts) => (parts, None),
            Term::Sequence(first, second) | Term::If(_, first, second) => (std::slice::from_ref(first), Some(*second)),
            Term::Prefix(_, part)
            | Term::Filter(part, _)
            | Term::When(_, part)
            | Term::Each(.., part)
            | Term::Family(_, part) => (&[], Some(*part)),
        };
        list.iter().copied().chain(last)
    }

    /// The expressions directly in this term.
    pub fn exprs(&self) -> Vec<ExprId> {
        match self {
            Term::Call(_, arguments) => arguments.to_vec(),
            Term::Prefix(prefix, _) => prefix.exprs().collect(),
            Term::When(condition, _) | Term::If(condition, ..) => vec![*condition],
            Term::Each(_, _, range, _) => vec![range.low, range.high],
            _ => Vec::new(),
        }
    }

    /// The same operator over other parts.
    pub fn map_parts(&self, mut map: impl FnMut(TermId) -> TermId) -> Term {
        let mut term = self.clone();
        match &mut term {
            Term::Nil | Term::Call(..) => {}
            Term::Sum(parts) | Term::Par(parts) => {
                for part in parts {
                    *part = map(*part);
                }
            }
            Term::Sequence(first, second) | Term::If(_, first, second) => {
                *first = map(*first);
                *second = map(*second);
            }
            Term::Prefix(_, part)
            | Term::Filter(part, _)
            | Term::When(_, part)
            | Term::Each(.., part)
            | Term::Family(_, part) => {
                *part = map(*part);
            }
        }
        term
    }
}

/// The tables behind the ids of one specification.
#[derive(Clone, Debug)]
pub struct Terms {
    names: Interner<Arc<str>>,
    filters: Interner<Filter>,
    /// Each with its place, and with a number that tells it from others which have none.
    exprs: Interner<(Expr, Span, usize)>,
    terms: Interner<Term>,
    /// The free variables of each term, sorted.
    free: Vec<Box<[Name]>>,
}

impl Default for Terms {
    fn default() -> Self {
        let names = [Arc::from("")].into_iter().collect();
        Terms {
            names,
            filters: Interner::default(),
            exprs: Interner::default(),
            terms: Interner::default(),
            free: vec![],
        }
    }
}

impl Terms {
    /// The same names, filters and expressions, with no terms: the start of a rewritten specification.
    pub fn emptied(&self) -> Terms {
        Terms {
            names: self.names.clone(),
            filters: self.filters.clone(),
            exprs: self.exprs.clone(),
            ..Terms::default()
        }
    }

    /// The id of a spelling.
    pub fn name(&mut self, text: &str) -> Name {
        self.find_name(text).unwrap_or_else(|| Name::new(self.names.insert_full(text.into()).0))
    }

    /// The id of a spelling, if it occurs.
    pub fn find_name(&self, text: &str) -> Option<Name> {
        self.names.get_index_of(text).map(Name::new)
    }

    /// A spelling that occurs nowhere yet: `stem`, or `stem_2`, `stem_3` and so on.
    pub fn fresh_name(&mut self, stem: &str) -> Name {
        let mut text = stem.to_owned();
        let mut number = 1;
        while self.find_name(&text).is_some() {
            // The jump keeps many requests for one stem from taking quadratic time.
            number = if number < 64 { number + 1 } else { number.max(self.names.len()) + 1 };
            text = format!("{stem}_{number}");
        }
        self.name(&text)
    }

    /// The id of a filter.
    pub fn filter(&mut self, filter: Filter) -> FilterId {
        FilterId::new(self.filters.insert_full(filter).0)
    }

    /// The id of an expression. One that can fail is told apart by its span, so that its error names the right place.
    pub fn expr(&mut self, expr: Expr, span: Span) -> ExprId {
        ExprId::new(self.exprs.insert_full((expr, span, 0)).0)
    }

    /// How many names there are.
    pub fn names(&self) -> usize {
        self.names.len()
    }

    /// An expression with no place that is not the same as any other.
    pub(crate) fn distinct_expr(&mut self, expr: Expr) -> ExprId {
        ExprId::new(self.exprs.insert_full((expr, Span::NONE, self.exprs.len() + 1)).0)
    }

    /// Where an expression was written.
    pub fn span_of(&self, expr: ExprId) -> Span {
        self.exprs[expr.index()].1
    }

    /// The id of a term. Sums are flattened, and a sum or a composition of fewer than two parts is simplified.
    pub fn add(&mut self, term: Term) -> TermId {
        let term = match term {
            Term::Sum(parts) | Term::Par(parts) if parts.len() == 1 => return parts[0],
            Term::Sum(parts) | Term::Par(parts) if parts.is_empty() => Term::Nil,
            Term::Sum(parts) => Term::Sum(parts.iter().flat_map(|part| self.branches(part)).copied().collect()),
            other => other,
        };
        let (index, new) = self.terms.insert_full(term);
        if new {
            self.free.push(self.find_free(&self.terms[index]));
        }
        TermId::new(index)
    }

    /// Some prefixes one after another, and then a term.
    pub fn prefixed(&mut self, prefixes: Vec<Prefix>, end: TermId) -> TermId {
        prefixes.into_iter().rev().fold(end, |next, prefix| self.add(Term::Prefix(prefix, next)))
    }

    /// The branches of a sum, or the term itself.
    pub fn branches<'a>(&'a self, term: &'a TermId) -> &'a [TermId] {
        if let Term::Sum(branches) = &self[*term] { branches } else { std::slice::from_ref(term) }
    }

    /// How many terms there are; every [`TermId`] is below this.
    pub fn count(&self) -> usize {
        self.terms.len()
    }

    /// The free variables of a term, sorted.
    pub fn free(&self, term: TermId) -> &[Name] {
        &self.free[term.index()]
    }

    fn find_free(&self, term: &Term) -> Box<[Name]> {
        let mut free: Vec<Name> = term.parts().flat_map(|part| self.free(part)).copied().collect();
        if let Term::Prefix(Prefix { guard: Some(guard), .. }, _) = term {
            self.variables(vec![*guard], &mut free);
        }
        if let Term::Prefix(Prefix { data: Data::Bind(bound, ..), .. }, _)
        | Term::Each(_, bound, ..)
        | Term::Family(bound, _) = term
        {
            free.retain(|name| name != bound);
        }
        self.variables(term.exprs(), &mut free);
        free.sort_unstable();
        free.dedup();
        free.into()
    }

    fn variables(&self, mut pending: Vec<ExprId>, found: &mut Vec<Name>) {
        while let Some(expr) = pending.pop() {
            match &self[expr] {
                Expr::Variable(name) => found.push(*name),
                other => pending.extend(other.operands()),
            }
        }
    }
}

impl Index<Name> for Terms {
    type Output = Arc<str>;
    fn index(&self, name: Name) -> &Arc<str> {
        &self.names[name.index()]
    }
}

impl Index<FilterId> for Terms {
    type Output = Filter;
    fn index(&self, filter: FilterId) -> &Filter {
        &self.filters[filter.index()]
    }
}

impl Index<ExprId> for Terms {
    type Output = Expr;
    fn index(&self, expr: ExprId) -> &Expr {
        &self.exprs[expr.index()].0
    }
}

impl Index<TermId> for Terms {
    type Output = Term;
    fn index(&self, term: TermId) -> &Term {
        &self.terms[term.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::{Prefix, Term, Terms};

    #[test]
    fn equal_terms_share_an_id_and_sums_are_flat() {
        let mut terms = Terms::default();
        let nil = terms.add(Term::Nil);
        let step = terms.add(Term::Prefix(Prefix::TAU, nil));
        assert_eq!(terms.add(Term::Prefix(Prefix::TAU, nil)), step);
        assert_eq!(terms.add(Term::Par([step].into())), step);
        let inner = terms.add(Term::Sum([step, nil].into()));
        let outer = terms.add(Term::Sum([inner, step].into()));
        assert_eq!(terms.branches(&outer), [step, nil, step]);
    }
}
