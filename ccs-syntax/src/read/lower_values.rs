//! Resolves the names in expressions and ranges.

use super::ReadError;
use super::lower::{Binding, Lowering, Scope};
use super::tree::{DataText, Parsed, Process, RangeText, Word};
use crate::{Binary, Data, Expr, ExprId, Located, Range, Span, Term, TermId, Value, deeper};

impl Lowering<'_> {
    /// An expression whose value is passed on as it is. A literal or a variable cannot fail there, so it needs no
    /// place, and equal processes written twice stay one term.
    pub(super) fn value(&mut self, written: ExprId, scope: &Scope) -> Parsed<ExprId> {
        let expr = self.expr(written, scope)?;
        Ok(if self.terms[expr].is_atom() { self.terms.expr(self.terms[expr].clone(), Span::NONE) } else { expr })
    }

    pub(super) fn expr(&mut self, written: ExprId, scope: &Scope) -> Parsed<ExprId> {
        let span = self.terms.span_of(written);
        let mut expr = self.terms[written].clone();
        if let Expr::Variable(name) = expr
            && !scope.contains_key(&name)
        {
            expr = Expr::Constant(name, self.constant(Word { name, span }, scope)?);
        }
        for operand in expr.operands_mut() {
            *operand = deeper(|| self.expr(*operand, scope))?;
        }
        Ok(self.terms.expr(expr, span))
    }

    fn constant(&mut self, word: Word, scope: &Scope) -> Parsed<Value> {
        let name = self.terms[word.name].clone();
        let Some(&position) = self.document.constants.get(&word.name) else {
            return Err(self.document.not_defined("variable", &name, word.span, scope.keys()));
        };
        match self.constants.get(&word.name) {
            Some(Some((value, _))) => return Ok(value.clone()),
            Some(None) => return Err(Located::new(ReadError::Circular(name.to_string()), word.span)),
            None => self.constants.insert(word.name, None),
        };
        let expr = deeper(|| self.expr(self.document.tree.constants[position].1, &Scope::new()))?;
        let value = self.terms.evaluate(expr, &[]).map_err(|error| error.map(Into::into))?;
        self.constants.insert(word.name, Some((value.clone(), expr)));
        Ok(value)
    }

    pub(super) fn range(&mut self, written: RangeText, scope: &Scope) -> Parsed<Range> {
        let mut range = written;
        let mut label = None;
        let mut scope = scope.clone();
        for _ in 0..=self.document.ranges.len() {
            match range {
                RangeText::Bounds(low, high) => {
                    return Ok(Range { label, low: self.expr(low, &scope)?, high: self.expr(high, &scope)? });
                }
                RangeText::Named(word) => {
                    let ranges = &self.document.ranges;
                    let position = *ranges.get(&word.name).ok_or_else(|| self.undefined("range", word, ranges))?;
                    (_, range) = self.document.tree.ranges[position];
                    label = label.or(Some(word.name));
                    scope = Scope::new();
                }
            }
        }
        let RangeText::Named(word) = written else { unreachable!("bounds end the search") };
        Err(Located::new(ReadError::Circular(self.terms[word.name].to_string()), word.span))
    }

    /// What a prefix does with a value, and the scope after it.
    pub(super) fn data(&mut self, data: DataText, scope: &Scope) -> Parsed<(Data, Scope)> {
        Ok(match data {
            DataText::None => (Data::None, scope.clone()),
            DataText::Value(value) => (Data::Value(self.value(value, scope)?), scope.clone()),
            DataText::Bind(variable, range, _) => {
                let range = range.map(|range| self.range(range, scope)).transpose()?;
                (Data::Bind(variable.name, range, variable.span), scope.update(variable.name, Binding::Variable))
            }
        })
    }

    /// As in pseuCo, a process does nothing when a parameter is outside its range.
    pub(super) fn within_ranges(&mut self, process: &Process, mut body: TermId, scope: &Scope) -> Parsed<TermId> {
        for &(parameter, range) in &process.parameters {
            let Some(range) = range else { continue };
            let Range { low, high, .. } = self.range(range, scope)?;
            let mut add = |expr: Expr| self.terms.expr(expr, parameter.span);
            let variable = add(Expr::Variable(parameter.name));
            let above = add(Expr::Binary(Binary::AtMost, low, variable));
            let below = add(Expr::Binary(Binary::AtMost, variable, high));
            let within = add(Expr::Binary(Binary::And, above, below));
            body = self.terms.add(Term::When(within, body));
        }
        Ok(body)
    }
}
