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

    /// Its value for two operands, unless it is `And` or `Or`.
    pub fn evaluate(self, left: Value, right: Value) -> Result<Value, EvalError> {
        apply(self, left, right)
    }

    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Binary::Or => "||",
            Binary::And => "&&",
            Binary::Equal => "==",
            Binary::Unequal => "!=",
            Binary::Less => "<",
            Binary::AtMost => "<=",
            Binary::Greater => ">",
            Binary::AtLeast => ">=",
            Binary::Concat => "^",
            Binary::Add => "+",
            Binary::Subtract => "-",
            Binary::Multiply => "*",
            Binary::Divide => "/",
            Binary::Remainder => "%",
        }
    }

    /// Whether it tests two values for equality or order.
    pub fn is_comparison(self) -> bool {
        use Binary::*;
        matches!(self, Equal | Unequal | Less | AtMost | Greater | AtLeast)
    }

    /// How tightly it binds; higher is tighter.
    pub(crate) fn precedence(self) -> u8 {
        use Binary::*;
        match self {
            Or => 1,
            And => 2,
            Equal | Unequal => 3,
            Less | AtMost | Greater | AtLeast => 4,
            Concat => 5,
            Add | Subtract => 6,
            Multiply | Divide | Remainder => 7,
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
    pub fn operands_mut(&mut self) -> Vec<&mut ExprId> {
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

/// The most items or characters in a value. It bounds one that doubles at each step, long before it could fill the memory.
pub const MAX_VALUE_SIZE: usize = 1 << 16;
/// How deep tuples may nest.
pub const MAX_VALUE_DEPTH: usize = 256;

type Evaluated<T> = Result<T, Located<EvalError>>;

impl Terms {
    /// The value of an expression.
    pub fn evaluate(&self, expr: ExprId, env: &Env) -> Evaluated<Value> {
        match &self[expr] {
            Expr::Literal(value) | Expr::Constant(_, value) => Ok(value.clone()),
            Expr::Variable(name) => match env.iter().rev().find(|(bound, _)| bound == name) {
                Some((_, value)) => Ok(value.clone()),
                None => Err(Located::new(EvalError::Unbound(self[*name].to_string()), self.span_of(expr))),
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
        Ok(match *expr {
            Expr::Unary(Unary::Not, operand) => Value::Bool(!self.truth(operand, env)?),
            Expr::Unary(Unary::Negate, operand) => {
                Value::Int(self.integer(operand, env)?.checked_neg().ok_or_else(|| unplaced(EvalError::Overflow))?)
            }
            Expr::Binary(Binary::Or, left, right) => Value::Bool(self.truth(left, env)? || self.truth(right, env)?),
            Expr::Binary(Binary::And, left, right) => Value::Bool(self.truth(left, env)? && self.truth(right, env)?),
            Expr::Binary(operator, left, right) => {
                apply(operator, self.evaluate(left, env)?, self.evaluate(right, env)?).map_err(unplaced)?
            }
            Expr::If([condition, then, otherwise]) => {
                self.evaluate(if self.truth(condition, env)? { then } else { otherwise }, env)?
            }
            Expr::Tuple(ref items) | Expr::Apply(_, ref items) => {
                let items: Vec<Value> = items.iter().map(|&item| self.evaluate(item, env)).collect::<Evaluated<_>>()?;
                let value = if let Expr::Apply(function, _) = expr {
                    function.apply(&items).map_err(unplaced)?
                } else {
                    Value::Tuple(items.into())
                };
                if !value.is_within_bounds() {
                    return Err(unplaced(EvalError::TooLarge));
                }
                value
            }
            Expr::Item(tuple, position) => match (self.evaluate(tuple, env)?, self.integer(position, env)?) {
                (Value::Tuple(items), position) => {
                    let item = usize::try_from(position).ok().and_then(|position| items.get(position));
                    item.cloned().ok_or_else(|| unplaced(EvalError::NoSuchItem { position, length: items.len() }))?
                }
                (found, _) => return Err(unplaced(EvalError::Type { wanted: "a tuple", found })),
            },
            Expr::Literal(_) | Expr::Constant(..) | Expr::Variable(_) => unreachable!("atoms are not compound"),
        })
    }
}

/// An error that gets the place of the operator under evaluation.
fn unplaced(error: EvalError) -> Located<EvalError> {
    Located::new(error, crate::Span::NONE)
}

impl Value {
    /// Whether it is small and shallow enough to be hashed, compared and dropped by plain recursion.
    pub fn is_within_bounds(&self) -> bool {
        fits(self, 0, &mut { MAX_VALUE_SIZE })
    }
}

fn fits(value: &Value, depth: usize, room: &mut usize) -> bool {
    let Value::Tuple(items) = value else { return !matches!(value, Value::Str(text) if text.len() > MAX_VALUE_SIZE) };
    let Some(left) = room.checked_sub(items.len()) else { return false };
    *room = left;
    depth < MAX_VALUE_DEPTH && items.iter().all(|item| fits(item, depth + 1, room))
}

fn apply(operator: Binary, left: Value, right: Value) -> Result<Value, EvalError> {
    match (operator, left, right) {
        (Binary::Equal, left, right) => Ok(Value::Bool(left == right)),
        (Binary::Unequal, left, right) => Ok(Value::Bool(left != right)),
        (Binary::Concat, left, right) => {
            let joined = unquoted_text(left) + &unquoted_text(right);
            if joined.len() > MAX_VALUE_SIZE { Err(EvalError::TooLarge) } else { Ok(joined.as_str().into()) }
        }
        (_, Value::Int(left), Value::Int(right)) => arithmetic(operator, left, right),
        (_, Value::Int(_), found) | (_, found, _) => Err(EvalError::Type { wanted: "an integer", found }),
    }
}

fn unquoted_text(value: Value) -> String {
    if let Value::Str(text) = value { text.to_string() } else { value.to_string() }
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

#[cfg(test)]
mod tests {
    use crate::{Value, read_value};

    #[test]
    fn a_quotient_rounds_down_and_a_remainder_follows_the_dividend() {
        assert_eq!(read_value("-7 / 2"), Some(Value::Int(-4)));
        assert_eq!(read_value("-7 % 2"), Some(Value::Int(-1)));
        assert_eq!(read_value("1 / 0"), None);
        assert_eq!(read_value("9223372036854775807 + 1"), None);
    }

    #[test]
    fn operators_bind_by_precedence_and_stop_early() {
        assert_eq!(read_value("\"n\" ^ 1 + 2 * 3"), Some("n7".into()));
        assert_eq!(read_value("1 < 2 || 1 / 0 == 0"), Some(Value::Bool(true)));
    }
}
