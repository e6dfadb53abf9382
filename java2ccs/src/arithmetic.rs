//! Java's arithmetic in the operations of CCS. Constants fold as these are built, for the resolver too.

use ccs_syntax::{Binary, Function as Builtin, Unary};
use program::ir::{Expr, int, op, text};

use crate::types::Prim;

/// An operator that takes two numbers and gives one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftZeros,
}

impl Arithmetic {
    pub(crate) fn is_shift(self) -> bool {
        matches!(self, Arithmetic::ShiftLeft | Arithmetic::ShiftRight | Arithmetic::ShiftZeros)
    }

    pub(crate) fn takes(self, prim: Prim) -> bool {
        !prim.is_real() || self.on_reals().is_some()
    }

    /// Whether it throws if its right operand is zero.
    pub(crate) fn refuses_zero(self, prim: Prim) -> bool {
        matches!(self, Arithmetic::Divide | Arithmetic::Remainder) && !prim.is_real()
    }

    fn on_reals(self) -> Option<Builtin> {
        Some(match self {
            Arithmetic::Add => Builtin::RealAdd,
            Arithmetic::Subtract => Builtin::RealSub,
            Arithmetic::Multiply => Builtin::RealMul,
            Arithmetic::Divide => Builtin::RealDiv,
            Arithmetic::Remainder => Builtin::RealRem,
            _ => return None,
        })
    }

    /// The result for two numbers that have been promoted to a type which it [takes](Self::takes).
    pub(crate) fn apply(self, prim: Prim, a: Expr, b: Expr) -> Expr {
        if let Some(function) = self.on_reals()
            && prim.is_real()
        {
            return converted(op(function, [a, b]), Prim::Double, prim);
        }
        match (self, prim) {
            (Arithmetic::Divide, _) => converted(op(Builtin::Quotient, [a, b]), Prim::Long, prim),
            (Arithmetic::Remainder, _) => op(Binary::Remainder, [a, b]),
            (Arithmetic::And, _) => op(Builtin::BitAnd, [a, b]),
            (Arithmetic::Or, _) => op(Builtin::BitOr, [a, b]),
            (Arithmetic::Xor, _) => op(Builtin::BitXor, [a, b]),
            (Arithmetic::Add, Prim::Int) => wrapped(op(Binary::Add, [a, b])),
            (Arithmetic::Subtract, Prim::Int) => wrapped(op(Binary::Subtract, [a, b])),
            (Arithmetic::Multiply, Prim::Int) => wrapped(op(Binary::Multiply, [a, b])),
            (Arithmetic::ShiftLeft, Prim::Int) => wrapped(op(Builtin::ShiftLeft, [a, distance(b)])),
            (Arithmetic::ShiftRight, Prim::Int) => wrapped(op(Builtin::ShiftRight, [a, distance(b)])),
            (Arithmetic::ShiftZeros, Prim::Int) => {
                wrapped(op(Builtin::ShiftRight, [op(Builtin::BitAnd, [a, int(0xffff_ffff)]), distance(b)]))
            }
            (Arithmetic::Add, _) => op(Builtin::Add64, [a, b]),
            (Arithmetic::Subtract, _) => op(Builtin::Sub64, [a, b]),
            (Arithmetic::Multiply, _) => op(Builtin::Mul64, [a, b]),
            (Arithmetic::ShiftLeft, _) => op(Builtin::ShiftLeft, [a, b]),
            (Arithmetic::ShiftRight, _) => op(Builtin::ShiftRight, [a, b]),
            (Arithmetic::ShiftZeros, _) => op(Builtin::ShiftZeros, [a, b]),
        }
    }
}

fn wrapped(result: Expr) -> Expr {
    op(Builtin::Int32, [result])
}

/// How far an `int` is shifted.
fn distance(given: Expr) -> Expr {
    op(Builtin::BitAnd, [given, int(31)])
}

/// Compares two values of a primitive type.
pub(crate) fn compared(test: Binary, prim: Prim, a: Expr, b: Expr) -> Expr {
    match test {
        _ if !prim.is_real() => op(test, [a, b]),
        Binary::Less => op(Builtin::RealLess, [a, b]),
        Binary::AtMost => op(Builtin::RealAtMost, [a, b]),
        Binary::Greater => op(Builtin::RealLess, [b, a]),
        Binary::AtLeast => op(Builtin::RealAtMost, [b, a]),
        Binary::Unequal => op(Unary::Not, [op(Builtin::RealEqual, [a, b])]),
        _ => op(Builtin::RealEqual, [a, b]),
    }
}

/// A number of one type as a number of another.
pub(crate) fn converted(number: Expr, from: Prim, to: Prim) -> Expr {
    match to {
        _ if from == to => number,
        Prim::Double if from.is_real() => number,
        Prim::Float if from.is_real() => op(Builtin::Round32, [number]),
        Prim::Double => op(Builtin::Real, [number]),
        Prim::Float => op(Builtin::Real32, [number]),
        Prim::Long if from.is_real() => op(Builtin::RealToInt64, [number]),
        _ if from.is_real() => converted(op(Builtin::RealToInt32, [number]), Prim::Int, to),
        _ if from.widens_to(to) => number,
        Prim::Byte => op(Builtin::Int8, [number]),
        Prim::Short => op(Builtin::Int16, [number]),
        Prim::Char => op(Builtin::Uint16, [number]),
        _ => op(Builtin::Int32, [number]),
    }
}

/// A value of a primitive type, as string concatenation shows it.
pub(crate) fn shown(value: Expr, prim: Prim) -> Expr {
    match prim {
        Prim::Char => op(Builtin::CharText, [value]),
        Prim::Float => op(Builtin::Real32Text, [value]),
        Prim::Double => op(Builtin::RealText, [value]),
        _ => op(Binary::Concat, [text(""), value]),
    }
}

#[cfg(test)]
mod tests {
    use program::ir::real;

    use super::*;

    #[test]
    fn an_int_wraps_and_a_long_does_not() {
        let largest = || int(i32::MAX.into());
        assert_eq!(Arithmetic::Add.apply(Prim::Int, largest(), int(1)), int(i32::MIN.into()));
        assert_eq!(Arithmetic::Add.apply(Prim::Long, largest(), int(1)), int(1 << 31));
        assert_eq!(Arithmetic::ShiftZeros.apply(Prim::Int, int(-1), int(60)), int(15));
    }

    #[test]
    fn a_real_is_narrowed_by_way_of_an_int() {
        assert_eq!(converted(real(1e20), Prim::Double, Prim::Byte), int(-1));
        assert_eq!(shown(converted(int(65), Prim::Int, Prim::Char), Prim::Char), text("A"));
    }
}
