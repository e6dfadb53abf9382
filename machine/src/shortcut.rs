//! Arithmetic and tests on integers, compiled to closures that know no other values and no errors.

use std::rc::Rc;

use ccs_syntax::{Binary, Function, Unary};

use crate::Words;
use crate::calc::{Calc, Val};

/// Gives an integer, or 1 and 0 for true and false. `None` if it meets any other value, or what would be an error.
type Body = Rc<dyn Fn(&[Val], &Words) -> Option<i64>>;

/// A quicker way to the value of an expression, which mostly works.
pub(crate) struct Shortcut {
    pub(crate) body: Body,
    pub(crate) is_test: bool,
    /// The way that always does.
    pub(crate) plain: Calc,
}

enum Operand {
    Constant(i64),
    Variable(usize),
    Computed(Body),
}

impl Operand {
    fn number(calc: &Calc) -> Option<Operand> {
        match calc {
            Calc::Constant(val) => val.as_int().map(Operand::Constant),
            Calc::Variable(register) => Some(Operand::Variable(*register)),
            Calc::Shortcut(shortcut) if !shortcut.is_test => Some(Operand::Computed(shortcut.body.clone())),
            Calc::Item(parts) => {
                let [Calc::Variable(register), Calc::Constant(position)] = **parts else { return None };
                let position = usize::try_from(position.as_int()?).ok()?;
                Some(Operand::Computed(Rc::new(move |all, words| all[register].item(all, words, position)?.as_int())))
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn get(&self, all: &[Val], words: &Words) -> Option<i64> {
        match self {
            Operand::Constant(number) => Some(*number),
            Operand::Variable(register) => all[*register].as_int(),
            Operand::Computed(body) => body(all, words),
        }
    }
}

fn test(calc: &Calc) -> Option<Body> {
    match calc {
        Calc::Shortcut(shortcut) if shortcut.is_test => Some(shortcut.body.clone()),
        _ => None,
    }
}

/// An operation on the first and the last of one or two operands.
fn on(operands: &[Calc], operation: impl Fn(i64, i64) -> Option<i64> + 'static) -> Option<Body> {
    let first = Operand::number(&operands[0])?;
    let second = operands.get(1).map_or(Some(Operand::Constant(0)), Operand::number)?;
    Some(match (first, second) {
        (Operand::Variable(register), Operand::Constant(second)) => {
            Rc::new(move |all, _| operation(all[register].as_int()?, second))
        }
        (Operand::Computed(first), Operand::Constant(second)) => {
            Rc::new(move |all, words| operation(first(all, words)?, second))
        }
        (first, second) => Rc::new(move |all, words| operation(first.get(all, words)?, second.get(all, words)?)),
    })
}

fn comparing(operands: &[Calc], holds: impl Fn(i64, i64) -> bool + 'static) -> Option<Body> {
    on(operands, move |left, right| Some(holds(left, right).into()))
}

fn total(operands: &[Calc], operation: impl Fn(i64, i64) -> i64 + 'static) -> Option<Body> {
    on(operands, move |left, right| Some(operation(left, right)))
}

fn rounded_down(left: i64, right: i64) -> Option<i64> {
    if right > 0 { Some(left.div_euclid(right)) } else { None }
}

fn real(bits: i64) -> f64 {
    f64::from_bits(bits as u64)
}

/// What is not a number has to be written in one way, which is left to CCS.
fn on_reals(operands: &[Calc], operation: impl Fn(f64, f64) -> f64 + 'static) -> Option<Body> {
    on(operands, move |left, right| {
        let result = operation(real(left), real(right));
        (!result.is_nan()).then_some(result.to_bits() as i64)
    })
}

fn number_body(calc: &Calc) -> Option<Body> {
    use Function::*;
    match calc {
        Calc::Binary(Binary::Add, operands) => on(&**operands, i64::checked_add),
        Calc::Binary(Binary::Subtract, operands) => on(&**operands, i64::checked_sub),
        Calc::Binary(Binary::Multiply, operands) => on(&**operands, i64::checked_mul),
        Calc::Binary(Binary::Divide, operands) => on(&**operands, rounded_down),
        Calc::Binary(Binary::Remainder, operands) => on(&**operands, i64::checked_rem),
        Calc::Numeric(Int32, given) => total(given, |number, _| (number as i32).into()),
        Calc::Numeric(Add64, given) => total(given, i64::wrapping_add),
        Calc::Numeric(Sub64, given) => total(given, i64::wrapping_sub),
        Calc::Numeric(Mul64, given) => total(given, i64::wrapping_mul),
        Calc::Numeric(Quotient, given) => on(given, i64::checked_div),
        Calc::Numeric(BitAnd, given) => total(given, |left, right| left & right),
        Calc::Numeric(BitOr, given) => total(given, |left, right| left | right),
        Calc::Numeric(BitXor, given) => total(given, |left, right| left ^ right),
        Calc::Numeric(ShiftLeft, given) => total(given, |bits, by| bits.wrapping_shl(by as u32)),
        Calc::Numeric(ShiftRight, given) => total(given, |bits, by| bits.wrapping_shr(by as u32)),
        Calc::Numeric(ShiftZeros, given) => total(given, |bits, by| (bits as u64).wrapping_shr(by as u32) as i64),
        Calc::Numeric(Real, given) => total(given, |number, _| (number as f64).to_bits() as i64),
        Calc::Numeric(RealAdd, given) => on_reals(given, |left, right| left + right),
        Calc::Numeric(RealSub, given) => on_reals(given, |left, right| left - right),
        Calc::Numeric(RealMul, given) => on_reals(given, |left, right| left * right),
        Calc::Numeric(RealDiv, given) => on_reals(given, |left, right| left / right),
        _ => None,
    }
}

fn test_body(calc: &Calc) -> Option<Body> {
    use Binary::*;
    let is_surely_a_number = |calc: &Calc| matches!(calc, Calc::Shortcut(_) | Calc::Constant(_));
    match calc {
        Calc::Binary(Less, operands) => comparing(&**operands, |left, right| left < right),
        Calc::Binary(AtMost, operands) => comparing(&**operands, |left, right| left <= right),
        Calc::Binary(Greater, operands) => comparing(&**operands, |left, right| left > right),
        Calc::Binary(AtLeast, operands) => comparing(&**operands, |left, right| left >= right),
        Calc::Binary(operator @ (Equal | Unequal), operands) if operands.iter().any(is_surely_a_number) => {
            let wanted = *operator == Equal;
            comparing(&**operands, move |left, right| (left == right) == wanted)
        }
        Calc::Binary(operator @ (Or | And), operands) => {
            let (left, right, decisive) = (test(&operands[0])?, test(&operands[1])?, i64::from(*operator == Or));
            Some(Rc::new(
                move |all, words| if left(all, words)? == decisive { Some(decisive) } else { right(all, words) },
            ))
        }
        Calc::Unary(Unary::Not, operand) => {
            let operand = test(operand)?;
            Some(Rc::new(move |all, words| Some(1 - operand(all, words)?)))
        }
        Calc::Apply(Function::RealLess, given) => comparing(given, |left, right| real(left) < real(right)),
        Calc::Apply(Function::RealAtMost, given) => comparing(given, |left, right| real(left) <= real(right)),
        _ => None,
    }
}

/// The same expression, with a shortcut if there is one.
pub(crate) fn with_shortcut(plain: Calc) -> Calc {
    let found = number_body(&plain).map(|body| (body, false)).or_else(|| Some((test_body(&plain)?, true)));
    match found {
        Some((body, is_test)) => Calc::Shortcut(Box::new(Shortcut { body, is_test, plain })),
        None => plain,
    }
}
