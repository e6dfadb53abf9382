//! The values of a thread's variables, and what compiled expressions come to with them.

use std::ops::Range;

use ccs_syntax::{Binary, EvalError, Function, MAX_VALUE_SIZE, Unary, Value, deeper};

use crate::calc::{Calc, Val};
use crate::words::Kind;
use crate::{Word, Words, Zones};

pub(crate) type Computed<T> = Result<T, Box<EvalError>>;

const TRUE: Val = Val::word(Word::TRUE);
const FALSE: Val = Val::word(Word::FALSE);

/// One for each variable, and behind those the items of the tuples that have been made since a place was loaded.
pub(crate) struct Registers {
    pub(crate) all: Vec<Val>,
    variables: usize,
}

fn val_of(words: &mut Words, value: &Value) -> Computed<Val> {
    match value {
        Value::Int(number) => Ok(Val::int(*number)),
        other if other.is_within_bounds() => Ok(Val::word(words.of(other))),
        _ => Err(Box::new(EvalError::TooLarge)),
    }
}

fn integer(value: Result<Value, EvalError>) -> Computed<i64> {
    match value? {
        Value::Int(number) => Ok(number),
        found => Err(Box::new(EvalError::Type { wanted: "an integer", found })),
    }
}

impl Registers {
    pub(crate) fn new(variables: usize) -> Self {
        Registers { all: vec![Val::int(0); variables], variables }
    }

    /// Drops the tuples, before the variables that are needed get new values.
    pub(crate) fn clear(&mut self) {
        self.all.truncate(self.variables);
    }

    #[cold]
    fn wrong<T>(&self, words: &mut Words, wanted: &'static str, found: Val) -> Computed<T> {
        Err(Box::new(EvalError::Type { wanted, found: self.value_of(words, found)? }))
    }

    /// Stores a value.
    #[inline]
    pub(crate) fn word_of(&self, words: &mut Words, val: Val) -> Computed<Word> {
        match (val.as_word(), val.as_tuple()) {
            (Some(word), _) => Ok(word),
            (_, Some(items)) => self.store(words, items, &mut { MAX_VALUE_SIZE }),
            _ => Ok(words.int(val.as_int().unwrap_or(0))),
        }
    }

    /// Parts may be shared, so the items are counted on the way, and not only at the end.
    fn store(&self, words: &mut Words, items: Range<usize>, room: &mut usize) -> Computed<Word> {
        *room = room.checked_sub(items.len()).ok_or(EvalError::TooLarge)?;
        let mut stored = Vec::with_capacity(items.len());
        for &item in &self.all[items] {
            stored.push(match item.as_tuple() {
                Some(inner) => deeper(|| self.store(words, inner, room))?,
                None => self.word_of(words, item)?,
            });
        }
        let tuple = words.tuple(&stored);
        Ok(words.bounded(tuple)?)
    }

    fn value_of(&self, words: &mut Words, val: Val) -> Computed<Value> {
        val.as_int()
            .map_or_else(|| self.word_of(words, val).map(|word| words.value(word)), |number| Ok(Value::Int(number)))
    }

    #[inline(always)]
    pub(crate) fn val(&mut self, words: &mut Words, calc: &Calc) -> Computed<Val> {
        match calc {
            Calc::Constant(val) => Ok(*val),
            Calc::Variable(register) => Ok(self.all[*register]),
            Calc::Shortcut(shortcut) => match (shortcut.body)(&self.all, words) {
                Some(truth) if shortcut.is_test => Ok(Val::word(Word::of_truth(truth == 1))),
                Some(number) => Ok(Val::int(number)),
                None => self.compound(words, &shortcut.plain),
            },
            compound => self.compound(words, compound),
        }
    }

    #[inline(always)]
    pub(crate) fn word(&mut self, words: &mut Words, calc: &Calc) -> Computed<Word> {
        let val = self.val(words, calc)?;
        self.word_of(words, val)
    }

    #[inline(always)]
    pub(crate) fn int(&mut self, words: &mut Words, calc: &Calc) -> Computed<i64> {
        let val = self.val(words, calc)?;
        val.as_int().map_or_else(|| self.wrong(words, "an integer", val), Ok)
    }

    #[inline(always)]
    pub(crate) fn truth(&mut self, words: &mut Words, calc: &Calc) -> Computed<bool> {
        match self.val(words, calc)? {
            TRUE => Ok(true),
            FALSE => Ok(false),
            found => self.wrong(words, "true or false", found),
        }
    }

    fn compound(&mut self, words: &mut Words, calc: &Calc) -> Computed<Val> {
        use Binary::*;
        let truth = match calc {
            Calc::Numeric(function, given) => {
                let first = self.int(words, &given[0])?;
                let second = if let Some(second) = given.get(1) { self.int(words, second)? } else { 0 };
                return integer(function.apply(&[Value::Int(first), Value::Int(second)][..given.len()])).map(Val::int);
            }
            Calc::Binary(Or, operands) => self.truth(words, &operands[0])? || self.truth(words, &operands[1])?,
            Calc::Binary(And, operands) => self.truth(words, &operands[0])? && self.truth(words, &operands[1])?,
            Calc::Binary(operator, operands) => {
                let (left, right) = (self.val(words, &operands[0])?, self.val(words, &operands[1])?);
                match (operator, left.as_int().zip(right.as_int())) {
                    (Less, Some((left, right))) => left < right,
                    (AtMost, Some((left, right))) => left <= right,
                    (Greater, Some((left, right))) => left > right,
                    (AtLeast, Some((left, right))) => left >= right,
                    (Equal | Unequal, _) => self.are_equal(words, left, right)? == (*operator == Equal),
                    (Concat, _) | (_, None) => return self.as_ccs_does(words, *operator, [left, right]),
                    (_, Some((left, right))) => {
                        return integer(operator.evaluate(Value::Int(left), Value::Int(right))).map(Val::int);
                    }
                }
            }
            Calc::Unary(Unary::Not, operand) => !self.truth(words, operand)?,
            Calc::Item(parts) => {
                let (tuple, position) = (self.val(words, &parts[0])?, self.int(words, &parts[1])?);
                let found = tuple.item(&self.all, words, position as usize);
                return found.map_or_else(|| self.wrong(words, "a tuple with an order, and an item there", tuple), Ok);
            }
            other => return self.rarer(words, other),
        };
        Ok(if truth { TRUE } else { FALSE })
    }

    #[inline]
    fn are_equal(&self, words: &mut Words, one: Val, other: Val) -> Computed<bool> {
        let are_plain = one.as_tuple().is_none() && other.as_tuple().is_none();
        if are_plain || one.as_int().is_some() || other.as_int().is_some() {
            return Ok(one == other);
        }
        Ok(self.word_of(words, one)? == self.word_of(words, other)?)
    }

    #[inline(never)]
    fn as_ccs_does(&self, words: &mut Words, operator: Binary, [left, right]: [Val; 2]) -> Computed<Val> {
        let value = operator.evaluate(self.value_of(words, left)?, self.value_of(words, right)?)?;
        val_of(words, &value)
    }

    #[inline(never)]
    fn rarer(&mut self, words: &mut Words, calc: &Calc) -> Computed<Val> {
        match calc {
            Calc::Deep(inner) => deeper(|| self.val(words, inner)),
            Calc::Unary(_, operand) => {
                Ok(Val::int(self.int(words, operand)?.checked_neg().ok_or(EvalError::Overflow)?))
            }
            Calc::If(parts) => {
                let chosen = if self.truth(words, &parts[0])? { 1 } else { 2 };
                self.val(words, &parts[chosen])
            }
            Calc::Tuple(items) => {
                let places = self.all.len()..self.all.len() + items.len();
                self.all.resize(places.end, Val::int(0));
                for (place, item) in places.clone().zip(items) {
                    self.all[place] = self.val(words, item)?;
                }
                Ok(Val::tuple(places))
            }
            Calc::Apply(function, given) => self.apply(words, *function, given),
            other => self.val(words, other),
        }
    }

    /// The functions on tuples work on words, since a [`Value`] would lose the zones of objects. The others are those of CCS.
    fn apply(&mut self, words: &mut Words, function: Function, given: &[Calc]) -> Computed<Val> {
        use Function::*;
        let first = self.val(words, &given[0])?;
        match (function, first.item(&self.all, words, 0)) {
            (Class, Some(tag)) => return Ok(tag),
            (Depth, _) => {
                let frames = std::iter::successors(Some(first), |&frame| frame.item(&self.all, words, 1));
                return Ok(Val::int(frames.count() as i64 - 1));
            }
            (Size | Contains | Append | InsertAt | ReplaceAt | RemoveAt | With | Without, _) => {
                let tuple = self.word_of(words, first)?;
                if !words.is_tuple(tuple) {
                    return self.wrong(words, "a tuple", first);
                }
                return self.on_tuple(words, function, tuple, &given[1..]);
            }
            _ => {}
        }
        let mut values = vec![self.value_of(words, first)?];
        for calc in &given[1..] {
            let val = self.val(words, calc)?;
            values.push(self.value_of(words, val)?);
        }
        val_of(words, &function.apply(&values)?)
    }

    fn on_tuple(&mut self, words: &mut Words, function: Function, tuple: Word, rest: &[Calc]) -> Computed<Val> {
        let Some(last) = rest.last() else { return Ok(Val::int(words.items(tuple).len() as i64)) };
        let operand = self.word(words, last)?;
        if function == Function::Contains {
            return Ok(Val::word(Word::of_truth(words.items(tuple).contains(&operand))));
        }
        let mut is_set = words.facts(tuple).kind == Kind::Set;
        let mut items = words.items(tuple).to_vec();
        match function {
            Function::Without => drop(items.iter().rposition(|&item| item == operand).map(|at| items.remove(at))),
            Function::With if words.touches(tuple, Zones::ALL) || words.touches(operand, Zones::ALL) => {
                items.push(operand);
                is_set = true;
            }
            Function::With => {
                let added = words.value(operand);
                items.insert(items.partition_point(|&item| words.value(item) < added), operand);
            }
            _ if is_set => return self.wrong(words, "a tuple with an order", Val::word(tuple)),
            Function::Append => items.push(operand),
            _ => {
                let position = self.int(words, &rest[0])?;
                let removed = usize::from(function != Function::InsertAt);
                let at = usize::try_from(position).ok().filter(|at| at + removed <= items.len());
                let at = at.ok_or(EvalError::NoSuchItem { position, length: items.len() })?;
                items.splice(at..at + removed, (function != Function::RemoveAt).then_some(operand));
            }
        }
        let made = if is_set { words.set(&mut items) } else { words.tuple(&items) };
        Ok(Val::word(words.bounded(made)?))
    }
}

#[cfg(test)]
mod tests {
    use ccs_syntax::{Expr, ExprId, Span, Terms};
    use fastrand::Rng;

    use super::*;

    fn any_expr(terms: &mut Terms, random: &mut Rng, depth: usize) -> ExprId {
        use Binary::*;
        use Function::*;
        let literals = [
            "0",
            "1",
            "2",
            "-7",
            "4000000000",
            "9223372036854775807",
            "-1",
            "4607182418800017408",
            "true",
            "false",
            "\"a\"",
            "[]",
            "[1, [2, 0], 5]",
        ];
        let binary = [
            Or, And, Equal, Unequal, Less, AtMost, Greater, AtLeast, Concat, Add, Subtract, Multiply, Divide, Remainder,
        ];
        let functions = [
            Size, Contains, Append, InsertAt, ReplaceAt, RemoveAt, With, Without, Class, Depth, Int32, Add64, BitAnd,
            BitXor, Quotient, Mul64, Sub64, BitOr, ShiftLeft, ShiftRight, ShiftZeros, Real, RealAdd, RealSub, RealMul,
            RealDiv, RealLess, RealAtMost,
        ];
        let (choice, which) = (random.usize(..9), random.usize(..));
        let mut parts = |count: usize| (0..count).map(|_| any_expr(terms, random, depth - 1)).collect::<Vec<_>>();
        let expr = match choice {
            _ if depth == 0 || choice < 2 => {
                Expr::Literal(ccs_syntax::read_value(literals[which % literals.len()]).unwrap())
            }
            2 => Expr::Unary([Unary::Not, Unary::Negate][which % 2], parts(1)[0]),
            3 | 4 => Expr::Binary(binary[which % 14], parts(1)[0], parts(1)[0]),
            5 => Expr::Tuple(parts(which % 4).into()),
            6 if which % 2 == 0 => Expr::If(parts(3).try_into().unwrap()),
            6 => Expr::Item(parts(1)[0], parts(1)[0]),
            _ => Expr::Apply(
                functions[which % functions.len()],
                parts(functions[which % functions.len()].arity()).into(),
            ),
        };
        terms.expr(expr, Span::NONE)
    }

    #[test]
    fn compiled_expressions_have_the_values_that_their_terms_have() {
        let (mut terms, mut words, mut random) = (Terms::default(), Words::default(), Rng::with_seed(1));
        let mut valued = 0;
        for round in 0..200_000 {
            let expr = any_expr(&mut terms, &mut random, 1 + round % 3);
            let calc = Calc::of(&terms, &mut words, expr);
            let computed = Registers::new(0).word(&mut words, &calc).ok().map(|word| words.value(word));
            assert_eq!(computed, terms.evaluate(expr, &[]).ok(), "{:?}", terms[expr]);
            valued += usize::from(computed.is_some());
        }
        assert!(valued > 50_000);
    }
}
