//! A random fraction is only sampled, unless it is at once compared with a constant, or scaled and cut to an integer.
//! Then one value for each outcome is exact.

use ccs_syntax::{Binary, Function as Builtin, Unary, Value};
use program::ir::{Expr, Operator, int, op, real};

use super::{Lowerer, Typed};
use crate::arithmetic::{Arithmetic, converted};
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

    /// The operands of a comparison, if it is of a fraction with a constant.
    pub(super) fn compared_fraction(&mut self, test: Binary, [left, right]: [Typed<'a>; 2]) -> Option<[Expr; 2]> {
        let (call, other) =
            self.draws(left).map(|call| (call, right)).or(self.draws(right).map(|call| (call, left)))?;
        let constant = Expr::Constant(other.constant()?.clone());
        if matches!(test, Binary::Equal | Binary::Unequal) {
            return None;
        }
        self.evaluate_generator(call);
        let is_low = op(Binary::Equal, [self.draw(int(0), int(1), None), int(0)]);
        let fraction = op(Operator::If, [is_low, real(0.0), real(1.0 - f64::from(f32::EPSILON) / 2.0)]);
        Some(if std::ptr::eq(other, right) { [fraction, constant] } else { [constant, fraction] })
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
        let stretch = self.draw(int(0), op(Binary::Subtract, [size.clone(), int(1)]), None);
        let middle = op(Builtin::RealAdd, [op(Builtin::Real, [stretch]), real(0.5)]);
        let fraction = op(Builtin::RealDiv, [middle, op(Builtin::Real, [size])]);
        Some(Arithmetic::Multiply.apply(prim, fraction, converted(factor, Prim::Long, prim)))
    }
}
