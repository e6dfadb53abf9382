//! Builds a specification in pseuCo's dialect from terms, with no text in between.
//!
//! Each name that it gives out is fresh and legal, so the printed specification reads back as it was built.

use std::cell::RefCell;

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::read::token::SOFT_KEYWORDS;
use crate::{
    Binary, DefId, Definition, Dialect, Expr, ExprId, Fate, Filter, Fold, Function, Kind, Name, Prefix, Range, Span,
    Spec, Term, TermId, Terms, Unary, Value,
};

/// A specification being made. Its methods take `&self`, so that calls of them can nest.
#[derive(Default)]
pub struct Builder {
    terms: RefCell<Terms>,
    definitions: RefCell<Vec<Definition>>,
    constants: RefCell<IndexMap<Value, Name>>,
    /// How often each name of a process or a constant has been asked for.
    capitals: RefCell<FxHashMap<String, usize>>,
}

impl Builder {
    /// Whether a text can be a channel or a variable just as it is.
    pub fn is_plain_word(text: &str) -> bool {
        text.starts_with(|c: char| c.is_ascii_lowercase())
            && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && !SOFT_KEYWORDS.contains(&text)
    }

    /// The name of a channel or a variable.
    pub fn name(&self, text: &str) -> Name {
        self.terms.borrow_mut().name(text)
    }

    /// A name for a process or a constant that is as close to a wish as it can be.
    fn capital(&self, wish: &str) -> Name {
        let pieces: Vec<&str> =
            wish.split(|c: char| !c.is_ascii_alphanumeric()).filter(|piece| !piece.is_empty()).collect();
        let mut text = pieces.join("_");
        if !text.starts_with(|c: char| c.is_ascii_alphabetic()) {
            text.insert(0, 'P');
        }
        text[..1].make_ascii_uppercase();
        let mut capitals = self.capitals.borrow_mut();
        loop {
            let count = capitals.entry(text.clone()).or_default();
            *count += 1;
            if *count == 1 {
                return self.name(&text);
            }
            text = format!("{text}_{count}");
        }
    }

    /// A new definition, which does nothing until it is given a body.
    pub fn declare(&self, wish: &str) -> DefId {
        let definition =
            Definition { name: self.capital(wish), parameters: Box::new([]), body: self.nil(), span: Span::NONE };
        let mut definitions = self.definitions.borrow_mut();
        definitions.push(definition);
        DefId::new(definitions.len() - 1)
    }

    /// Gives a definition its parameters and its body.
    pub fn define(&self, definition: DefId, parameters: &[Name], body: TermId) {
        let definition = &mut self.definitions.borrow_mut()[definition.index()];
        definition.parameters = parameters.into();
        definition.body = body;
    }

    /// The specification whose system is a definition.
    pub fn finish(&self, root: DefId) -> Spec {
        let constants = self.constants.take().into_iter().map(|(value, name)| (name, self.literal(value))).collect();
        Spec { constants, ..Spec::new(self.terms.take(), self.definitions.take(), root, Dialect::Pseuco) }
    }

    /// As in a text that is read, only literals and variables are shared between places.
    fn expr(&self, expr: Expr) -> ExprId {
        let is_shared = expr.is_atom() && !matches!(expr, Expr::Literal(Value::Tuple(_) | Value::Int(..0)));
        let mut terms = self.terms.borrow_mut();
        if is_shared { terms.expr(expr, Span::NONE) } else { terms.distinct_expr(expr) }
    }

    /// A copy of an expression that is shared with no other place. Equal terms are one term, which belongs to one
    /// definition, so this keeps a term with its own.
    pub fn distinct(&self, expr: ExprId) -> ExprId {
        let mut terms = self.terms.borrow_mut();
        let copy = terms[expr].clone();
        terms.distinct_expr(copy)
    }

    /// A value, written out.
    pub fn literal(&self, value: Value) -> ExprId {
        self.expr(Expr::Literal(value))
    }

    /// A value under a name. It keeps the first that it is given.
    pub fn constant(&self, wish: &str, value: &Value) -> ExprId {
        let name = *self.constants.borrow_mut().entry(value.clone()).or_insert_with(|| self.capital(wish));
        self.expr(Expr::Constant(name, value.clone()))
    }

    /// A variable.
    pub fn variable(&self, name: Name) -> ExprId {
        self.expr(Expr::Variable(name))
    }

    /// `!e` or `-e`
    pub fn unary(&self, operator: Unary, operand: ExprId) -> ExprId {
        self.expr(Expr::Unary(operator, operand))
    }

    /// `a op b`
    pub fn binary(&self, operator: Binary, left: ExprId, right: ExprId) -> ExprId {
        self.expr(Expr::Binary(operator, left, right))
    }

    /// `f(a, b)`
    pub fn apply(&self, function: Function, arguments: &[ExprId]) -> ExprId {
        assert_eq!(arguments.len(), function.arity(), "the arguments of `{}`", function.name());
        self.expr(Expr::Apply(function, arguments.into()))
    }

    /// `if c then a else b`
    pub fn conditional(&self, condition: ExprId, then: ExprId, otherwise: ExprId) -> ExprId {
        self.expr(Expr::If([condition, then, otherwise]))
    }

    /// `tuple[position]`
    pub fn item(&self, tuple: ExprId, position: ExprId) -> ExprId {
        self.expr(Expr::Item(tuple, position))
    }

    /// `[a, b]`
    pub fn tuple(&self, items: &[ExprId]) -> ExprId {
        let literal = |&item: &ExprId| {
            if let Expr::Literal(value) = &self.terms.borrow()[item] { Some(value.clone()) } else { None }
        };
        match items.iter().map(literal).collect() {
            Some(values) => self.literal(Value::Tuple(values)),
            None => self.expr(Expr::Tuple(items.into())),
        }
    }

    fn term(&self, term: Term) -> TermId {
        self.terms.borrow_mut().add(term)
    }

    /// `0`
    pub fn nil(&self) -> TermId {
        self.term(Term::Nil)
    }

    /// `1`, which hands over to what follows a `;`.
    pub fn exit(&self) -> TermId {
        self.prefix(Prefix::pure(self.name("e"), Kind::Exit), self.nil())
    }

    /// `P[a, b]`
    pub fn call(&self, definition: DefId, arguments: &[ExprId]) -> TermId {
        self.term(Term::Call(definition, arguments.into()))
    }

    /// `a.P`
    pub fn prefix(&self, prefix: Prefix, next: TermId) -> TermId {
        self.term(Term::Prefix(prefix, next))
    }

    /// `a.b.P`
    pub fn prefixed(&self, prefixes: Vec<Prefix>, next: TermId) -> TermId {
        self.terms.borrow_mut().prefixed(prefixes, next)
    }

    /// `P + Q`
    pub fn sum(&self, branches: impl IntoIterator<Item = TermId>) -> TermId {
        self.term(Term::Sum(branches.into_iter().collect()))
    }

    /// `sum (x : low..high) P`
    pub fn sum_over(&self, variable: Name, low: ExprId, high: ExprId, branch: TermId) -> TermId {
        self.term(Term::Each(Fold::Sum, variable, Range { label: None, low, high }, branch))
    }

    /// `P | Q`
    pub fn par(&self, parts: Vec<TermId>) -> TermId {
        self.term(Term::Par(parts.into()))
    }

    /// `par (x : *) P`
    pub fn family(&self, variable: Name, member: TermId) -> TermId {
        self.term(Term::Family(variable, member))
    }

    /// `P ; Q`
    pub fn sequence(&self, first: TermId, second: TermId) -> TermId {
        self.term(Term::Sequence(first, second))
    }

    /// `when (c) P`
    pub fn when(&self, condition: ExprId, then: TermId) -> TermId {
        self.term(Term::When(self.distinct(condition), then))
    }

    /// `when (c) P else Q`
    pub fn branch(&self, condition: ExprId, then: TermId, otherwise: TermId) -> TermId {
        self.term(Term::If(self.distinct(condition), then, otherwise))
    }

    /// `P \ {a, b}`
    pub fn restrict(&self, part: TermId, channels: Vec<Name>) -> TermId {
        if channels.is_empty() {
            return part;
        }
        let filter = Filter::new(channels.into_iter().map(|channel| (channel, Fate::Blocked)), false);
        let filter = self.terms.borrow_mut().filter(filter);
        self.term(Term::Filter(part, filter))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_fresh_and_legal() {
        let build = Builder::default();
        let all = ["a.b", "A_b", "A_b_2", "7", ""].map(|wish| build.declare(wish));
        let constant = build.constant("a b", &Value::Int(1));
        build.define(
            all[0],
            &[],
            build.when(constant, build.par(all[1..].iter().map(|&part| build.call(part, &[])).collect())),
        );
        let text = crate::print(&build.finish(all[0]));
        assert!(text.starts_with("const A_b_3 := 1\n\nA_b := when (A_b_3) (A_b_2 | A_b_2_2 | P7 | P)\n"), "{text}");
    }
}
