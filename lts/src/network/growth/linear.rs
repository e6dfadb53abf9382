//! The value of an expression in every round of a loop at once.

use ccs_syntax::{Binary, Expr, ExprId, Name, Terms, Unary, Value};

/// The number `first + k * step` in round k, for each k from 0 on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Line {
    first: i64,
    step: i64,
}

impl Line {
    fn constant(first: i64) -> Line {
        Line { first, step: 0 }
    }

    fn through(first: i64, second: i64) -> Option<Line> {
        Some(Line { first, step: second.checked_sub(first)? })
    }

    /// A length cannot fall for ever.
    fn of_lengths(first: usize, second: usize) -> Option<Line> {
        Line::through(first as i64, second as i64).filter(|line| line.step >= 0)
    }

    fn plus(self, other: Line) -> Option<Line> {
        Some(Line { first: self.first.checked_add(other.first)?, step: self.step.checked_add(other.step)? })
    }

    fn times(self, factor: i64) -> Option<Line> {
        Some(Line { first: self.first.checked_mul(factor)?, step: self.step.checked_mul(factor)? })
    }

    /// The same numbers from round 1 on.
    fn shifted(self) -> Option<Line> {
        self.plus(Line::constant(self.step))
    }

    /// Whether it is below zero, if that is the same in every round.
    fn is_negative(self) -> Option<bool> {
        (self.step == 0 || (self.first < 0) == (self.step < 0)).then_some(self.first < 0)
    }

    /// Whether it is zero, if that is the same in every round.
    fn is_zero(self) -> Option<bool> {
        let first = i128::from(self.first);
        let step = i128::from(self.step);
        let crosses = step != 0 && first % step == 0 && first / step <= 0;
        (!crosses).then_some(first == 0 && step == 0)
    }
}

/// What is known of a value over all rounds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Trend {
    Fixed(Value),
    /// An integer that changes.
    Number(Line),
    /// A tuple with so many items.
    Tuple(Line),
    /// A string of so many bytes.
    Text(Line),
    Unknown,
}

pub(super) type Bindings = Vec<(Name, Trend)>;

impl Trend {
    /// The guess that the values of the first two rounds suggest.
    pub(super) fn through(first: &Value, second: &Value) -> Trend {
        let guess = match (first, second) {
            _ if first == second => Some(Trend::Fixed(first.clone())),
            (Value::Int(first), Value::Int(second)) => Line::through(*first, *second).map(Trend::Number),
            (Value::Tuple(first), Value::Tuple(second)) => {
                Line::of_lengths(first.len(), second.len()).map(Trend::Tuple)
            }
            (Value::Str(first), Value::Str(second)) => Line::of_lengths(first.len(), second.len()).map(Trend::Text),
            _ => None,
        };
        guess.unwrap_or(Trend::Unknown)
    }

    fn of_number(line: Line) -> Trend {
        if line.step == 0 { Trend::Fixed(Value::Int(line.first)) } else { Trend::Number(line) }
    }

    /// Whether no two rounds have the same value.
    pub(super) fn is_endless(&self) -> bool {
        matches!(self, Trend::Number(line) | Trend::Tuple(line) | Trend::Text(line) if line.step != 0)
    }

    /// Whether a value that ends each round as `end` starts the next one as this says.
    pub(super) fn continues_with(&self, end: &Trend) -> bool {
        match self {
            Trend::Unknown => true,
            Trend::Fixed(_) => self == end,
            Trend::Number(line) => end.number().is_some_and(|end| Some(end) == line.shifted()),
            Trend::Tuple(line) => end.items().is_some_and(|end| Some(end) == line.shifted()),
            Trend::Text(line) => end.bytes().is_some_and(|end| Some(end) == line.shifted()),
        }
    }

    /// Whether its value in round 0 could be this one.
    pub(super) fn may_start_as(&self, value: &Value) -> bool {
        let first = Trend::Fixed(value.clone());
        match self {
            Trend::Unknown => true,
            Trend::Fixed(_) => *self == first,
            Trend::Number(line) => first.number() == Some(Line::constant(line.first)),
            Trend::Tuple(line) => first.items() == Some(Line::constant(line.first)),
            Trend::Text(line) => first.bytes() == Some(Line::constant(line.first)),
        }
    }

    fn number(&self) -> Option<Line> {
        match self {
            Trend::Fixed(Value::Int(number)) => Some(Line::constant(*number)),
            Trend::Number(line) => Some(*line),
            _ => None,
        }
    }

    fn items(&self) -> Option<Line> {
        match self {
            Trend::Fixed(Value::Tuple(items)) => Some(Line::constant(items.len() as i64)),
            Trend::Tuple(line) => Some(*line),
            _ => None,
        }
    }

    fn bytes(&self) -> Option<Line> {
        match self {
            Trend::Fixed(Value::Str(text)) => Some(Line::constant(text.len() as i64)),
            Trend::Text(line) => Some(*line),
            _ => None,
        }
    }

    pub(super) fn truth(&self) -> Option<bool> {
        if let Trend::Fixed(Value::Bool(truth)) = self { Some(*truth) } else { None }
    }

    /// Whether it is less than another, if that is the same in every round.
    pub(super) fn is_below(&self, other: &Trend) -> Option<bool> {
        self.number()?.plus(other.number()?.times(-1)?)?.is_negative()
    }

    /// Whether it equals another, if that is the same in every round.
    pub(super) fn equals(&self, other: &Trend) -> Option<bool> {
        match (self, other) {
            (Trend::Fixed(one), Trend::Fixed(other)) => Some(one == other),
            _ => same(self.number(), other.number()).or_else(|| {
                // Lengths can show only that two values differ.
                same(self.items(), other.items()).or(same(self.bytes(), other.bytes())).filter(|&same| !same)
            }),
        }
    }
}

/// Whether two numbers are equal, if both are known and that is the same in every round.
fn same(one: Option<Line>, other: Option<Line>) -> Option<bool> {
    one?.plus(other?.times(-1)?)?.is_zero()
}

fn truth(holds: bool) -> Trend {
    Trend::Fixed(Value::Bool(holds))
}

/// The latest binding of a variable.
pub(super) fn look_up(bindings: &Bindings, name: Name) -> Option<&Trend> {
    bindings.iter().rev().find(|(bound, _)| *bound == name).map(|(_, trend)| trend)
}

/// An expression may nest deeply, and then nothing is known of it.
const DEEPEST: usize = 64;

pub(super) fn evaluate(terms: &Terms, expr: ExprId, bindings: &Bindings) -> Trend {
    trend(terms, expr, bindings, DEEPEST).unwrap_or(Trend::Unknown)
}

fn trend(terms: &Terms, expr: ExprId, bindings: &Bindings, depth: usize) -> Option<Trend> {
    let depth = depth.checked_sub(1)?;
    let part = |part: ExprId| trend(terms, part, bindings, depth).unwrap_or(Trend::Unknown);
    let parts: Vec<Trend> = match terms[expr] {
        Expr::Variable(name) => return look_up(bindings, name).cloned(),
        Expr::If([condition, then, otherwise]) => {
            return Some(part(if part(condition).truth()? { then } else { otherwise }));
        }
        Expr::Binary(Binary::And, left, right) => {
            return Some(if part(left).truth()? { part(right) } else { truth(false) });
        }
        Expr::Binary(Binary::Or, left, right) => {
            return Some(if part(left).truth()? { truth(true) } else { part(right) });
        }
        ref other => other.operands().into_iter().map(part).collect(),
    };
    let fixed: Option<Vec<Value>> =
        parts.iter().map(|part| if let Trend::Fixed(value) = part { Some(value.clone()) } else { None }).collect();
    if let Some(values) = fixed {
        return terms[expr].apply_to(&values).map(Trend::Fixed);
    }
    Some(match (&terms[expr], &parts[..]) {
        (Expr::Unary(Unary::Negate, _), [operand]) => Trend::of_number(operand.number()?.times(-1)?),
        (&Expr::Binary(operator, ..), [left, right]) => match operator {
            Binary::Equal => truth(left.equals(right)?),
            Binary::Unequal => truth(!left.equals(right)?),
            Binary::Less => truth(left.is_below(right)?),
            Binary::Greater => truth(right.is_below(left)?),
            Binary::AtLeast => truth(!left.is_below(right)?),
            Binary::AtMost => truth(!right.is_below(left)?),
            Binary::Add => Trend::of_number(left.number()?.plus(right.number()?)?),
            Binary::Subtract => Trend::of_number(left.number()?.plus(right.number()?.times(-1)?)?),
            Binary::Multiply => match (left.number()?, right.number()?) {
                (line, Line { first, step: 0 }) | (Line { first, step: 0 }, line) => {
                    Trend::of_number(line.times(first)?)
                }
                _ => return None,
            },
            Binary::Concat => Trend::Text(left.bytes()?.plus(right.bytes()?)?),
            _ => return None,
        },
        (Expr::Tuple(_), items) => Trend::Tuple(Line::constant(items.len() as i64)),
        (Expr::Apply(function, _), [tuple, ..]) if function.is_size() => Trend::of_number(tuple.items()?),
        (Expr::Apply(function, _), [tuple, ..]) => {
            Trend::Tuple(tuple.items()?.plus(Line::constant(function.items_added()?))?)
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::Line;

    #[test]
    fn a_sign_is_known_just_if_it_is_the_same_in_every_round() {
        for (first, step) in (-6..=6).flat_map(|first| (-3..=3).map(move |step| (first, step))) {
            let always = |test: fn(i64) -> bool| {
                (0..20).all(|round| test(first + round * step) == test(first)).then_some(test(first))
            };
            assert_eq!(Line { first, step }.is_negative(), always(|number| number < 0), "{first} {step}");
            assert_eq!(Line { first, step }.is_zero(), always(|number| number == 0), "{first} {step}");
        }
    }
}
