//! A random fraction that is at once scaled and cut to an integer. One value for each outcome is exact, even if the scale
//! is known only as the program runs.

use ccs_syntax::{Binary, Function as Builtin, Unary, Value};
use program::ir::{Expr, Meaning, Operator, int, op, real};

use super::{Lowerer, Typed};
use crate::arithmetic::{Arithmetic, converted};
use crate::features::Feature;
use crate::library::Mark;
use crate::tree::{Call, Conversion, Form};
use crate::types::Prim;

/// The integer that a floating-point constant is.
fn whole_constant(value: Typed<'_>) -> Option<i64> {
    let &Value::Int(bits) = value.constant()? else { return None };
    let number = f64::from_bits(bits as u64);
    (number.fract() == 0.0 && number.abs() < 1e15).then_some(number as i64)
}

impl<'a> Lowerer<'_, 'a> {
    /// The call, if an expression is one that draws a fraction.
    fn draws(&self, value: Typed<'a>) -> Option<&'a Call<'a>> {
        let classes = &self.resolver.classes;
        match &value.form {
            Form::Convert(Conversion::Number(Prim::Float, Prim::Double), inner) => self.draws(inner),
            Form::Call(Call { receiver: Some(_), .. }) if self.uses(Feature::Seed) => None,
            Form::Call(call) if classes.is_marked(call.method, Mark::Fraction) => {
                classes.is_never_overridden(call.method).then_some(call)
            }
            _ => None,
        }
    }

    fn evaluate_generator(&mut self, call: &'a Call<'a>) {
        if let Some(generator) = call.receiver {
            self.object(generator);
        }
    }

    /// The value of `fraction * n + k` for an integer `n` and a constant one `k`, if an expression is that.
    pub(super) fn scaled_fraction(&mut self, value: Typed<'a>) -> Option<Expr> {
        let Form::Arithmetic(operator, prim, [left, right]) = value.form else { return None };
        for (one, other) in [(left, right), (right, left)] {
            if operator == Arithmetic::Add
                && let Some(shift) = whole_constant(other)
            {
                let scaled = ccs_syntax::deeper(|| self.scaled_fraction(one))?;
                return Some(operator.apply(prim, scaled, real(shift as f64)));
            } else if operator == Arithmetic::Multiply
                && let Some(call) = self.draws(one)
            {
                return self.times(call, other, prim);
            }
        }
        None
    }

    /// Draws the middle of one of the `|n|` stretches in which `fraction * n` has the same integer part.
    fn times(&mut self, call: &'a Call<'a>, factor: Typed<'a>, prim: Prim) -> Option<Expr> {
        let factor = match factor.form {
            Form::Convert(Conversion::Number(from, _), integer) if !from.is_real() => {
                self.evaluate_generator(call);
                self.value(integer)
            }
            _ => {
                let constant = whole_constant(factor)?;
                self.evaluate_generator(call);
                int(constant)
            }
        };
        let is_negative = op(Binary::Less, [factor.clone(), int(0)]);
        let size = op(Operator::If, [is_negative, op(Unary::Negate, [factor.clone()]), factor.clone()]);
        let size = op(Operator::If, [op(Binary::Equal, [factor.clone(), int(0)]), int(1), size]);
        let stretch = self.draw(int(0), op(Binary::Subtract, [size.clone(), int(1)]), Meaning::Integer);
        let middle = op(Builtin::RealAdd, [op(Builtin::Real, [stretch]), real(0.5)]);
        let fraction = op(Builtin::RealDiv, [middle, op(Builtin::Real, [size])]);
        Some(Arithmetic::Multiply.apply(prim, fraction, converted(factor, Prim::Long, prim)))
    }
}
