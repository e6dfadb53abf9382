//! Conversions: widening, narrowing, boxing and casts.

use program::ir::Expr;

use super::{Resolver, Typed};
use crate::JavaError;
use crate::arithmetic::converted;
use crate::tree::{Conversion, Form};
use crate::types::{Prim, Type};

/// Whether an `int` is a constant that a narrower type can hold.
pub(super) fn holds(prim: Prim, value: Typed<'_>) -> bool {
    let Some(constant) = value.constant().cloned().map(Expr::Constant) else { return false };
    prim != Prim::Boolean && prim < Prim::Int && converted(constant.clone(), Prim::Int, prim) == constant
}

impl<'a> Resolver<'a> {
    /// Whether it is a constant expression of the language, as null is not.
    pub(super) fn is_constant(&self, value: Typed<'a>) -> bool {
        value.constant().is_some() && (value.of.prim().is_some() || value.of == self.classes.string())
    }

    /// An operation, or its result if its operands are constants and it is no error.
    pub(super) fn folded<const N: usize>(
        &self,
        form: Form<'a>,
        of: Type,
        operands: [Typed<'a>; N],
        compute: impl FnOnce([Expr; N]) -> Expr,
    ) -> Typed<'a> {
        if operands.iter().all(|operand| self.is_constant(operand))
            && let Expr::Constant(result) =
                compute(operands.map(|operand| Expr::Constant(operand.constant().expect("it is one").clone())))
        {
            return self.typed(Form::Constant(result), of);
        }
        self.typed(form, of)
    }

    /// The same value with another static type.
    pub(super) fn retyped(&self, value: Typed<'a>, to: &Type) -> Typed<'a> {
        if value.of == *to { value } else { self.typed(Form::Convert(Conversion::Retype, value), to.clone()) }
    }

    /// A number or its box, as a number of a type.
    pub(super) fn as_prim(&self, value: Typed<'a>, to: Prim) -> Typed<'a> {
        let Some(from) = self.classes.unboxed(&value.of) else { return self.mismatch(value, "a number") };
        let value = match value.of.prim() {
            Some(_) => value,
            None => self.typed(Form::Convert(Conversion::Unbox, value), Type::Prim(from)),
        };
        if from == to {
            return value;
        }
        let form = Form::Convert(Conversion::Number(from, to), value);
        self.folded(form, Type::Prim(to), [value], |[number]| converted(number, from, to))
    }

    pub(super) fn mismatch(&self, found: Typed<'a>, wanted: &str) -> Typed<'a> {
        let error = match &found.of {
            Type::Error => return found,
            Type::Unknown => {
                JavaError::Unsupported(format!("this use, as {wanted}, of a value whose type ccsred cannot infer,"))
            }
            of => JavaError::Invalid(format!("expected {wanted}, but this is a `{}`", self.classes.describe(of))),
        };
        self.refuse(error, [found])
    }

    /// Converts as an assignment does. A reference keeps its own type.
    pub(super) fn convert(&mut self, value: Typed<'a>, to: &Type) -> Typed<'a> {
        if *to == Type::Error {
            value
        } else if self.is_assignable(value, to) {
            self.change(value, to)
        } else {
            self.mismatch(value, &format!("a `{}`", self.classes.describe(to)))
        }
    }

    fn is_assignable(&mut self, value: Typed<'a>, to: &Type) -> bool {
        match (self.classes.unboxed(&value.of), self.classes.unboxed(to)) {
            (Some(from), Some(wanted)) => from.widens_to(wanted) || from <= Prim::Int && holds(wanted, value),
            _ if to.prim().is_some() => false,
            (Some(_), None) => self.classes.is_subtype(&self.classes.boxed(&value.of), to),
            // Type arguments are inferred only as far as is needed, so references are not held to them.
            (None, _) => value.of != Type::Void,
        }
    }

    fn change(&self, value: Typed<'a>, to: &Type) -> Typed<'a> {
        match (value.of.prim(), to.prim()) {
            (_, Some(to)) => self.as_prim(value, to),
            (Some(from), None) => {
                let prim = self.classes.unboxed(to).unwrap_or(from);
                let class = self.classes.box_of(prim);
                self.typed(Form::Convert(Conversion::Box(class), self.as_prim(value, prim)), Type::of(class))
            }
            (None, None) => value,
        }
    }

    pub(super) fn cast(&mut self, mut value: Typed<'a>, to: &Type) -> Typed<'a> {
        if value.is_broken() {
            return value;
        }
        let checked = self.classes.boxed(&to.erased());
        let needs_no_check = value.of.prim().is_some()
            || to.prim().is_some() && self.classes.unboxed(&value.of).is_some()
            || self.classes.is_subtype(&value.of, &checked);
        if !needs_no_check {
            value = match self.tested_class(&checked) {
                Ok(class) => self.typed(Form::Convert(Conversion::Cast(class), value), checked),
                Err(refusal) => return self.broken([value, refusal]),
            };
        }
        self.retyped(self.change(value, to), to)
    }
}
