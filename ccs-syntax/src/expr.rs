//! Expressions over values, and what they evaluate to.

use crate::{Function, Located, Name, Terms, Value, deeper, index_type};

index_type! {
    /// An expression in a [`Terms`].
    pub ExprId
}

/// The values of variables. A later entry hides an earlier one of the same name.
pub type Env = [(Name, Value)];

/// An operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    /// `!`
    Not,
    /// `-`
    Negate,
}

/// An operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Binary {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Unary {
    /// Its value for an operand; `None` for an error.
    pub fn apply(self, operand: &Value) -> Option<Value> {
        match (self, operand) {
            (Unary::Not, Value::Bool(truth)) => Some(Value::Bool(!truth)),
            (Unary::Negate, Value::Int(number)) => number.checked_neg().map(Value::Int),
            _ => None,
        }
    }
}

impl Binary {
    /// Its value for two operands; `None` for an error.
    pub fn apply(self, left: &Value, right: &Value) -> Option<Value> {
        match (self, left, right) {
            (Binary::And, Value::Bool(left), Value::Bool(right)) => Some(Value::Bool(*left && *right)),
            (Binary::Or, Value::Bool(left), Value::Bool(right)) => Some(Value::Bool(*left || *right)),
            (Binary::And | Binary::Or, ..) => None,
            _ => apply(self, left.clone(), right.clone()).ok(),
        }
    }

    /// How it is written.
    pub fn symbol(self) -> &'static str {
        self.syntax().0
    }

    /// Whether it tests two values for equality or order.
    pub fn is_comparison(self) -> bool {
        use Binary::*;
        matches!(self, Equal | Unequal | Less | AtMost | Greater | AtLeast)
    }

    /// The operator's spelling, and how tightly it binds (higher is tighter).
    pub(crate) fn syntax(self) -> (&'static str, u8) {
        match self {
            Binary::Or => ("||", 1),
            Binary::And => ("&&", 2),
            Binary::Equal => ("==", 3),
            Binary::Unequal => ("!=", 3),
            Binary::Less => ("<", 4),
            Binary::AtMost => ("<=", 4),
            Binary::Greater => (">", 4),
            Binary::AtLeast => (">=", 4),
            Binary::Concat => ("^", 5),
            Binary::Add => ("+", 6),
            Binary::Subtract => ("-", 6),
            Binary::Multiply => ("*", 7),
            Binary::Divide => ("/", 7),
            Binary::Remainder => ("%", 7),
        }
    }
}

/// An expression.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// A value written out.
    Literal(Value),
    /// A named constant, with its value.
    Constant(Name, Value),
    /// A parameter or a received value.
    Variable(Name),
    /// `!e` or `-e`.
    Unary(Unary, ExprId),
    /// `a op b`.
    Binary(Binary, ExprId, ExprId),
    /// `if c then a else b`.
    If([ExprId; 3]),
    /// `[a, b]`.
    Tuple(Box<[ExprId]>),
    /// `tuple[position]`.
    Item(ExprId, ExprId),
    /// `size(t)`, with as many arguments as the function takes.
    Apply(Function, Box<[ExprId]>),
}

impl Expr {
    /// The direct operands.
    pub fn operands(&self) -> Vec<ExprId> {
        self.clone().operands_mut().into_iter().map(|operand| *operand).collect()
    }

    /// The direct operands, to be replaced.
    pub(crate) fn operands_mut(&mut self) -> Vec<&mut ExprId> {
        match self {
            Expr::Literal(_) | Expr::Constant(..) | Expr::Variable(_) => Vec::new(),
            Expr::Unary(_, operand) => vec![operand],
            Expr::Binary(_, left, right) | Expr::Item(left, right) => vec![left, right],
            Expr::If(parts) => parts.iter_mut().collect(),
            Expr::Tuple(items) | Expr::Apply(_, items) => items.iter_mut().collect(),
        }
    }

    /// Its value, given those of its operands. `None` for an error, and for what does not evaluate all its operands.
    pub fn apply_to(&self, operands: &[Value]) -> Option<Value> {
        match (self, operands) {
            (Expr::Literal(value) | Expr::Constant(_, value), []) => Some(value.clone()),
            (Expr::Unary(operator, _), [operand]) => operator.apply(operand),
            (Expr::Binary(Binary::And | Binary::Or, ..), _) => None,
            (Expr::Binary(operator, ..), [left, right]) => operator.apply(left, right),
            (Expr::Tuple(_), items) => Some(Value::Tuple(items.into())),
            (Expr::Item(..), [Value::Tuple(items), Value::Int(at)]) => items.get(usize::try_from(*at).ok()?).cloned(),
            (Expr::Apply(function, _), given) => function.apply(given).ok(),
            _ => None,
        }
    }

    /// Whether evaluating this can never be an error.
    pub fn is_atom(&self) -> bool {
        matches!(self, Expr::Literal(_) | Expr::Constant(..) | Expr::Variable(_))
    }
}

/// Why an expression has no value.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum EvalError {
    #[error("division by zero")]
    DivisionByZero,
    #[error("the result does not fit in 64 bits")]
    Overflow,
    #[error("the value has grown past {MAX_VALUE_SIZE} characters or items")]
    TooLarge,
    #[error("expected {wanted}, but the value is {found}")]
    Type { wanted: &'static str, found: Value },
    #[error("there is no item {position} in a tuple of {length}")]
    NoSuchItem { position: i64, length: usize },
    #[error("the variable `{0}` has no value")]
    Unbound(String),
}

/// Bounds a value that doubles at each step, long before it could fill the memory.
const MAX_VALUE_SIZE: usize = 1 << 16;

type Evaluated<T> = Result<T, Located<EvalError>>;

impl Terms {
    /// The value of an expression.
    pub fn evaluate(&self, expr: ExprId, env: &Env) -> Evaluated<Value> {
        let fail = |error: EvalError| Located::new(error, self.span_of(expr));
        match &self[expr] {
            Expr::Literal(value) | Expr::Constant(_, value) => Ok(value.clone()),
            Expr::Variable(name) => match env.iter().rev().find(|(bound, _)| bound == name) {
                Some((_, value)) => Ok(value.clone()),
                None => Err(fail(EvalError::Unbound(self[*name].to_string()))),
            },
            compound => deeper(|| self.evaluate_compound(compound, env)).map_err(|mut error| {
                // Literals and variables are shared between places, so their errors go to the enclosing operator.
                if error.span == crate::Span::NONE {
                    error.span = self.span_of(expr);
                }
                error
            }),
        }
    }

    /// The value of an expression that must be `true` or `false`.
    pub fn truth(&self, expr: ExprId, env: &Env) -> Evaluated<bool> {
        match self.evaluate(expr, env)? {
            Value::Bool(truth) => Ok(truth),
            found => Err(Located::new(EvalError::Type { wanted: "true or false", found }, self.span_of(expr))),
        }
    }

    /// The value of an expression that must be an integer.
    pub fn integer(&self, expr: ExprId, env: &Env) -> Evaluated<i64> {
        match self.evaluate(expr, env)? {
            Value::Int(number) => Ok(number),
            found => Err(Located::new(EvalError::Type { wanted: "an integer", found }, self.span_of(expr))),
        }
    }

    fn evaluate_compound(&self, expr: &Expr, env: &Env) -> Evaluated<Value> {
        let here = |error: EvalError| Located::new(error, crate::Span::NONE);
        Ok(match *expr {
            Expr::Unary(Unary::Not, operand) => Value::Bool(!self.truth(operand, env)?),
            Expr::Unary(Unary::Negate, operand) => {
                Value::Int(self.integer(operand, env)?.checked_neg().ok_or_else(|| here(EvalError::Overflow))?)
            }
            Expr::Binary(Binary::Or, left, right) => Value::Bool(self.truth(left, env)? || self.truth(right, env)?),
            Expr::Binary(Binary::And, left, right) => Value::Bool(self.truth(left, env)? && self.truth(right, env)?),
            Expr::Binary(operator, left, right) => {
                apply(operator, self.evaluate(left, env)?, self.evaluate(right, env)?).map_err(here)?
            }
            Expr::If([condition, then, otherwise]) => {
                self.evaluate(if self.truth(condition, env)? { then } else { otherwise }, env)?
            }
            Expr::Tuple(ref items) | Expr::Apply(_, ref items) => {
                let items: Vec<Value> = items.iter().map(|&item| self.evaluate(item, env)).collect::<Evaluated<_>>()?;
                let value = if let Expr::Apply(function, _) = expr {
                    function.apply(&items).map_err(here)?
                } else {
                    Value::Tuple(items.into())
                };
                if !value.is_within_bounds() {
                    return Err(here(EvalError::TooLarge));
                }
                value
            }
            Expr::Item(tuple, position) => match (self.evaluate(tuple, env)?, self.integer(position, env)?) {
                (Value::Tuple(items), position) => {
                    let item = usize::try_from(position).ok().and_then(|position| items.get(position));
                    item.cloned().ok_or_else(|| here(EvalError::NoSuchItem { position, length: items.len() }))?
                }
                (found, _) => return Err(here(EvalError::Type { wanted: "a tuple", found })),
            },
            Expr::Literal(_) | Expr::Constant(..) | Expr::Variable(_) => unreachable!("atoms are not compound"),
        })
    }
}

impl Value {
    /// Whether it is small and shallow enough to be hashed, compared and dropped by plain recursion.
    pub fn is_within_bounds(&self) -> bool {
        fits(self, 0, &mut { MAX_VALUE_SIZE })
    }
}

fn fits(value: &Value, depth: usize, room: &mut usize) -> bool {
    const MAX_DEPTH: usize = 256;
    let Value::Tuple(items) = value else { return !matches!(value, Value::Str(text) if text.len() > MAX_VALUE_SIZE) };
    let Some(left) = room.checked_sub(items.len()) else { return false };
    *room = left;
    depth < MAX_DEPTH && items.iter().all(|item| fits(item, depth + 1, room))
}

fn apply(operator: Binary, left: Value, right: Value) -> Result<Value, EvalError> {
    match (operator, left, right) {
        (Binary::Equal, left, right) => Ok(Value::Bool(left == right)),
        (Binary::Unequal, left, right) => Ok(Value::Bool(left != right)),
        (Binary::Concat, left, right) => {
            let text = |value: Value| if let Value::Str(text) = value { text.to_string() } else { value.to_string() };
            let joined = text(left) + &text(right);
            if joined.len() > MAX_VALUE_SIZE { Err(EvalError::TooLarge) } else { Ok(joined.as_str().into()) }
        }
        (_, Value::Int(left), Value::Int(right)) => arithmetic(operator, left, right),
        (_, Value::Int(_), found) | (_, found, _) => Err(EvalError::Type { wanted: "an integer", found }),
    }
}

/// As in pseuCo, a quotient rounds down, while a remainder takes the sign of the dividend.
fn arithmetic(operator: Binary, left: i64, right: i64) -> Result<Value, EvalError> {
    let number = match operator {
        Binary::Less => return Ok(Value::Bool(left < right)),
        Binary::AtMost => return Ok(Value::Bool(left <= right)),
        Binary::Greater => return Ok(Value::Bool(left > right)),
        Binary::AtLeast => return Ok(Value::Bool(left >= right)),
        Binary::Divide | Binary::Remainder if right == 0 => return Err(EvalError::DivisionByZero),
        Binary::Add => left.checked_add(right),
        Binary::Subtract => left.checked_sub(right),
        Binary::Multiply => left.checked_mul(right),
        Binary::Divide => {
            left.checked_div(right).map(|quotient| quotient - i64::from(left % right != 0 && (left < 0) != (right < 0)))
        }
        Binary::Remainder => Some(left.wrapping_rem(right)),
        Binary::Or | Binary::And | Binary::Equal | Binary::Unequal | Binary::Concat => unreachable!("not arithmetic"),
    };
    number.map(Value::Int).ok_or(EvalError::Overflow)
}
