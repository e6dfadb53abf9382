//! Values that are known only in part, and what expressions make of them.

use std::rc::Rc;

use ccs_syntax::{Binary, Expr, ExprId, Function, Name, Terms, Value, deeper};

/// Stands for one unknown thing, the same wherever it occurs.
pub(super) type Token = u32;

/// Stands for another at each occurrence.
pub(super) const NAMELESS: Token = 0;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sketch {
    Known(Value),
    Any(Token),
    /// An integer, plus an unknown one that is not negative.
    AtLeast(Token, i64),
    /// A tuple that is not wholly known.
    Items(Rc<[Sketch]>),
    /// Any number of items. A tuple has at most one of these.
    Gap(Token),
}

pub(super) const ANY: Sketch = Sketch::Any(NAMELESS);

impl Sketch {
    pub(super) fn tuple(items: Vec<Sketch>) -> Sketch {
        match items.iter().map(|item| item.known().cloned()).collect::<Option<_>>() {
            Some(values) => Sketch::Known(Value::Tuple(values)),
            None => Sketch::Items(items.into()),
        }
    }

    pub(super) fn known(&self) -> Option<&Value> {
        if let Sketch::Known(value) = self { Some(value) } else { None }
    }

    pub(super) fn int(&self) -> Option<i64> {
        if let Sketch::Known(Value::Int(number)) = *self { Some(number) } else { None }
    }

    pub(super) fn items(&self) -> Option<Vec<Sketch>> {
        match self {
            Sketch::Known(Value::Tuple(items)) => Some(items.iter().cloned().map(Sketch::Known).collect()),
            Sketch::Items(items) => Some(items.to_vec()),
            _ => None,
        }
    }

    /// The same with other tokens.
    pub(super) fn renamed(&self, next: &mut impl FnMut() -> Token) -> Sketch {
        match self {
            Sketch::Known(_) => self.clone(),
            Sketch::Any(_) => Sketch::Any(next()),
            Sketch::AtLeast(_, least) => Sketch::AtLeast(next(), *least),
            Sketch::Gap(_) => Sketch::Gap(next()),
            Sketch::Items(items) => Sketch::Items(items.iter().map(|item| item.renamed(next)).collect()),
        }
    }

    /// How many of its parts are unknown.
    pub(super) fn vagueness(&self) -> usize {
        match self {
            Sketch::Known(_) => 0,
            Sketch::Items(items) => items.iter().map(Sketch::vagueness).sum(),
            _ => 1,
        }
    }

    /// How many parts it has.
    pub(super) fn size(&self) -> usize {
        fn of_value(value: &Value) -> usize {
            if let Value::Tuple(items) = value { 1 + items.iter().map(of_value).sum::<usize>() } else { 1 }
        }
        match self {
            Sketch::Known(value) => of_value(value),
            Sketch::Items(items) => 1 + items.iter().map(Sketch::size).sum::<usize>(),
            _ => 1,
        }
    }

    /// Whether it may stand for a value, if its tokens are nameless.
    pub(super) fn covers(&self, value: &Value) -> bool {
        let all = |items: &[Sketch], values: &[Value]| items.iter().zip(values).all(|(item, own)| item.covers(own));
        match (self, value) {
            (Sketch::Known(known), _) => known == value,
            (Sketch::Any(_), _) => true,
            (Sketch::AtLeast(_, least), Value::Int(number)) => number >= least,
            (Sketch::Items(items), Value::Tuple(values)) => match gap_in(items) {
                None => items.len() == values.len() && all(items, values),
                Some(gap) => {
                    let after = &items[gap + 1..];
                    values.len() + 1 >= items.len()
                        && all(&items[..gap], values)
                        && all(after, &values[values.len() - after.len()..])
                }
            },
            _ => false,
        }
    }
}

pub(super) fn gap_in(items: &[Sketch]) -> Option<usize> {
    items.iter().position(|item| matches!(item, Sketch::Gap(_)))
}

pub(super) type Env = Vec<(Name, Sketch)>;

/// Evaluates expressions. A result stands for every value that the expression can have without an error.
pub(super) struct Evaluator<'a> {
    pub(super) terms: &'a Terms,
    /// Whether some result has been less than exact: it was nameless, or there may have been an error instead.
    pub(super) has_guessed: bool,
    pub(super) may_fail: bool,
    /// No comparison so far has had two integers above this.
    pub(super) largest_compared: i64,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(terms: &'a Terms) -> Self {
        Evaluator { terms, has_guessed: false, may_fail: false, largest_compared: 0 }
    }

    fn guess(&mut self) -> Sketch {
        self.has_guessed = true;
        ANY
    }

    /// What may as well be an error.
    pub(super) fn doubt(&mut self) -> Sketch {
        self.may_fail = true;
        self.guess()
    }

    /// `None` if it may be either.
    pub(super) fn truth(&mut self, expr: ExprId, env: &Env) -> Option<bool> {
        let is_test = matches!(self.terms[expr], Expr::Binary(..) | Expr::Unary(..));
        match self.evaluate(expr, env) {
            Sketch::Known(Value::Bool(truth)) => return Some(truth),
            Sketch::Any(_) if is_test => self.guess(),
            _ => self.doubt(),
        };
        None
    }

    pub(super) fn evaluate(&mut self, expr: ExprId, env: &Env) -> Sketch {
        let of_truth = |truth: bool| Sketch::Known(Value::Bool(truth));
        match self.terms[expr] {
            Expr::Literal(ref value) | Expr::Constant(_, ref value) => Sketch::Known(value.clone()),
            Expr::Variable(name) => match env.iter().rfind(|(bound, _)| *bound == name) {
                Some((_, sketch)) => sketch.clone(),
                None => self.doubt(),
            },
            Expr::If([condition, then, otherwise]) => deeper(|| match self.truth(condition, env) {
                Some(truth) => self.evaluate(if truth { then } else { otherwise }, env),
                None => self.doubt(),
            }),
            Expr::Binary(operator @ (Binary::And | Binary::Or), left, right) => deeper(|| {
                let decisive = operator == Binary::Or;
                match self.truth(left, env) {
                    Some(truth) if truth == decisive => of_truth(decisive),
                    left => match (left, self.truth(right, env)) {
                        (Some(_), Some(truth)) => of_truth(truth),
                        (None, Some(truth)) if truth == decisive => of_truth(decisive),
                        _ => ANY,
                    },
                }
            }),
            ref compound => {
                let operands: Vec<Sketch> =
                    compound.operands().into_iter().map(|operand| deeper(|| self.evaluate(operand, env))).collect();
                self.apply(compound, &operands)
            }
        }
    }

    fn apply(&mut self, expr: &Expr, operands: &[Sketch]) -> Sketch {
        if let Some(values) = operands.iter().map(|operand| operand.known().cloned()).collect::<Option<Vec<_>>>() {
            if let (Expr::Binary(operator, ..), [Value::Int(left), Value::Int(right)]) = (expr, &values[..])
                && operator.is_comparison()
            {
                self.largest_compared = self.largest_compared.max(*left.min(right));
            }
            return expr.apply_to(&values).filter(Value::is_within_bounds).map_or_else(|| self.doubt(), Sketch::Known);
        }
        let exact = match (expr, operands) {
            (Expr::Tuple(_), _) => Some(Sketch::Items(operands.into())),
            (Expr::Item(..), [tuple, position]) => item(tuple, position),
            (Expr::Apply(function, _), [tuple, rest @ ..]) => {
                tuple.items().and_then(|all| on_tuple(*function, all, rest))
            }
            (Expr::Binary(operator, ..), [left, right]) => on_pair(*operator, left, right),
            _ => None,
        };
        match (exact, expr) {
            (Some(exact), _) => exact,
            (None, Expr::Binary(Binary::Equal | Binary::Unequal, ..)) => self.guess(),
            (None, _) => self.doubt(),
        }
    }
}

/// A position, if so many items from there on come before any gap.
fn before_gap(items: &[Sketch], position: &Sketch, count: usize) -> Option<usize> {
    usize::try_from(position.int()?).ok().filter(|at| at + count <= gap_in(items).unwrap_or(items.len()))
}

fn item(tuple: &Sketch, position: &Sketch) -> Option<Sketch> {
    let Sketch::Items(items) = tuple else { return None };
    Some(items[before_gap(items, position, 1)?].clone())
}

fn on_tuple(function: Function, mut items: Vec<Sketch>, rest: &[Sketch]) -> Option<Sketch> {
    match function {
        Function::Size => {
            return Some(match gap_in(&items).map(|gap| &items[gap]) {
                Some(&Sketch::Gap(token)) => Sketch::AtLeast(token, items.len() as i64 - 1),
                _ => Sketch::Known(Value::Int(items.len() as i64)),
            });
        }
        Function::Append => items.push(rest[0].clone()),
        Function::InsertAt | Function::ReplaceAt | Function::RemoveAt => {
            let removed = usize::from(function != Function::InsertAt);
            let at = before_gap(&items, &rest[0], removed)?;
            items.splice(at..at + removed, rest.get(1).cloned());
        }
        _ => return None,
    }
    Some(Sketch::tuple(items))
}

fn on_pair(operator: Binary, left: &Sketch, right: &Sketch) -> Option<Sketch> {
    let compared = |left: i64, right: i64| operator.apply(&Value::Int(left), &Value::Int(right)).map(Sketch::Known);
    match (operator, left, right) {
        (Binary::Add, &Sketch::AtLeast(token, least), other) | (Binary::Add, other, &Sketch::AtLeast(token, least)) => {
            Some(Sketch::AtLeast(token, least.checked_add(other.int()?)?))
        }
        (Binary::Subtract, &Sketch::AtLeast(token, least), _) => {
            Some(Sketch::AtLeast(token, least.checked_sub(right.int()?)?))
        }
        _ if !operator.is_comparison() => None,
        (_, &Sketch::AtLeast(_, least), _) => compared(least, right.int().filter(|&bound| bound < least)?),
        (_, _, &Sketch::AtLeast(_, least)) => compared(left.int().filter(|&bound| bound < least)?, least),
        (Binary::Equal | Binary::Unequal, ..) => {
            let (left, right) = (left.items()?, right.items()?);
            (is_shorter(&left, &right) || is_shorter(&right, &left)).then(|| compared(0, 1))?
        }
        _ => None,
    }
}

fn is_shorter(one: &[Sketch], other: &[Sketch]) -> bool {
    gap_in(one).is_none() && one.len() + usize::from(gap_in(other).is_some()) < other.len()
}

#[cfg(test)]
mod tests {
    use ccs_syntax::{Span, read_value};
    use fastrand::Rng;

    use super::*;

    fn any_expr(terms: &mut Terms, random: &mut Rng, variables: [Name; 3], depth: usize) -> ExprId {
        use {Binary::*, Function::*};
        let (choice, which) = (random.usize(..8), random.usize(..));
        let mut part = || any_expr(terms, random, variables, depth - 1);
        let expr = match choice {
            0..=4 if depth == 0 => Expr::Variable(variables[which % 3]),
            _ if depth == 0 => Expr::Literal(read_value(["0", "1", "3", "[]", "[1]", "true"][which % 6]).unwrap()),
            0..=2 => Expr::Binary([Add, Subtract, Less, AtLeast, Equal, Unequal, And, Or][which % 8], part(), part()),
            3 => Expr::Item(part(), part()),
            4 => Expr::If([part(), part(), part()]),
            _ => {
                let function = [Size, Append, InsertAt, ReplaceAt, RemoveAt, With][which % 6];
                Expr::Apply(function, (0..function.arity()).map(|_| part()).collect())
            }
        };
        terms.expr(expr, Span::NONE)
    }

    /// What a sketch is if token 1 is `any`, and tokens 2 and 3 both count `more`.
    fn filled(sketch: &Sketch, any: &Value, more: usize) -> Vec<Value> {
        match sketch {
            Sketch::Known(value) => vec![value.clone()],
            Sketch::Any(_) => vec![any.clone()],
            Sketch::AtLeast(_, least) => vec![Value::Int(least + more as i64)],
            Sketch::Gap(_) => vec![Value::Int(7); more],
            Sketch::Items(items) => vec![Value::Tuple(items.iter().flat_map(|item| filled(item, any, more)).collect())],
        }
    }

    #[test]
    fn a_result_covers_the_real_one_and_is_that_unless_it_is_a_guess() {
        let (mut terms, mut random) = (Terms::default(), Rng::with_seed(1));
        let variables = ["x", "n", "q"].map(|name| terms.name(name));
        let queue = Sketch::Items([Sketch::Any(1), Sketch::Known(Value::Int(4)), Sketch::Gap(3)].into());
        let env: Env = variables.into_iter().zip([Sketch::Any(1), Sketch::AtLeast(2, 2), queue]).collect();
        let mut exact = 0;
        for round in 0..100_000 {
            let expr = any_expr(&mut terms, &mut random, variables, 1 + round % 2);
            let any = read_value(["0", "5", "true", "[1]"][random.usize(..4)]).unwrap();
            let fill = |sketch: &Sketch| filled(sketch, &any, round / 2 % 3).remove(0);
            let real = terms.evaluate(expr, &Vec::from_iter(env.iter().map(|(name, own)| (*name, fill(own)))));
            let mut evaluator = Evaluator::new(&terms);
            let sketch = evaluator.evaluate(expr, &env);
            assert!(real.as_ref().map_or(evaluator.may_fail, |value| sketch.covers(value)), "{:?}", terms[expr]);
            if !evaluator.has_guessed {
                assert_eq!(real.ok(), Some(fill(&sketch)));
                exact += 1;
            }
        }
        assert!(exact > 5000, "{exact}");
    }
}
