//! Expressions, compiled.

use std::ops::Range;

use ccs_syntax::{Binary, Expr, ExprId, Function, Terms, Unary, deeper};

use crate::shortcut::{Shortcut, with_shortcut};
use crate::words::Kind;
use crate::{Word, Words};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
enum Sort {
    Int,
    Word,
    Tuple,
}

/// A value while a thread computes with it. It is two numbers whatever its sort, so it is passed in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Val(Sort, i64);

impl Val {
    #[inline]
    pub(crate) const fn int(number: i64) -> Val {
        Val(Sort::Int, number)
    }

    /// A word that is no integer.
    #[inline]
    pub(crate) const fn word(word: Word) -> Val {
        Val(Sort::Word, word.bits() as i64)
    }

    /// A tuple that has not been stored as a word, by the positions of its items among the registers.
    #[inline]
    pub(crate) fn tuple(items: Range<usize>) -> Val {
        Val(Sort::Tuple, (items.start << 24 | items.len()) as i64)
    }

    #[inline]
    pub(crate) fn of(words: &Words, word: Word) -> Val {
        words.as_int(word).map_or(Val::word(word), Val::int)
    }

    #[inline]
    pub(crate) fn as_int(self) -> Option<i64> {
        (self.0 == Sort::Int).then_some(self.1)
    }

    #[inline]
    pub(crate) fn as_word(self) -> Option<Word> {
        (self.0 == Sort::Word).then_some(Word::of_bits(self.1 as u32))
    }

    #[inline]
    pub(crate) fn as_tuple(self) -> Option<Range<usize>> {
        let (start, length) = (self.1 as usize >> 24, self.1 as usize & 0xff_ffff);
        (self.0 == Sort::Tuple).then_some(start..start + length)
    }

    /// The item at a position, if it is a tuple that has one there.
    #[inline(always)]
    pub(crate) fn item(self, registers: &[Val], words: &Words, position: usize) -> Option<Val> {
        if let Some(items) = self.as_tuple() {
            return registers[items].get(position).copied();
        }
        let word = self.as_word().filter(|&word| words.facts(word).kind != Kind::Set)?;
        words.items(word).get(position).map(|&item| Val::of(words, item))
    }
}

pub(crate) enum Calc {
    Constant(Val),
    /// The register with this number.
    Variable(usize),
    Unary(Unary, Box<Calc>),
    Binary(Binary, Box<[Calc; 2]>),
    If(Box<[Calc; 3]>),
    Tuple(Box<[Calc]>),
    Item(Box<[Calc; 2]>),
    Apply(Function, Box<[Calc]>),
    /// A function of one or two integers that gives one.
    Numeric(Function, Box<[Calc]>),
    Shortcut(Box<Shortcut>),
    /// The operand itself, which lies so deep that the stack may have to grow for it.
    Deep(Box<Calc>),
}

/// A floating-point number is an integer too.
fn is_numeric(function: Function) -> bool {
    use Function::*;
    let whole = [
        Int8, Int16, Uint16, Int32, Add64, Sub64, Mul64, Quotient, BitAnd, BitOr, BitXor, ShiftLeft, ShiftRight,
        ShiftZeros,
    ];
    let real = [Real, Real32, Round32, RealToInt32, RealToInt64, RealAdd, RealSub, RealMul, RealDiv, RealNeg, RealSqrt];
    whole.contains(&function) || real.contains(&function)
}

impl Calc {
    pub(crate) fn of(terms: &Terms, words: &mut Words, expr: ExprId) -> Calc {
        Calc::at_depth(terms, words, expr, 1)
    }

    fn at_depth(terms: &Terms, words: &mut Words, expr: ExprId, depth: usize) -> Calc {
        const BETWEEN_CHECKS: usize = 16;
        let mut part = |part: ExprId| deeper(|| Calc::at_depth(terms, words, part, depth + 1));
        let calc = match &terms[expr] {
            Expr::Literal(value) | Expr::Constant(_, value) => {
                let word = words.of(value);
                return Calc::Constant(Val::of(words, word));
            }
            Expr::Variable(name) => return Calc::Variable(name.index()),
            Expr::Unary(operator, operand) => Calc::Unary(*operator, Box::new(part(*operand))),
            Expr::Binary(operator, left, right) => Calc::Binary(*operator, Box::new([part(*left), part(*right)])),
            Expr::If(parts) => Calc::If(Box::new(parts.map(part))),
            Expr::Tuple(items) => Calc::Tuple(items.iter().copied().map(part).collect()),
            Expr::Item(tuple, position) => Calc::Item(Box::new([part(*tuple), part(*position)])),
            Expr::Apply(function, given) if is_numeric(*function) => {
                Calc::Numeric(*function, given.iter().copied().map(part).collect())
            }
            Expr::Apply(function, given) => Calc::Apply(*function, given.iter().copied().map(part).collect()),
        };
        if depth.is_multiple_of(BETWEEN_CHECKS) { Calc::Deep(Box::new(calc)) } else { with_shortcut(calc) }
    }
}
