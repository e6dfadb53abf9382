//! Prints expressions, in pseuCo's syntax.

use crate::{Expr, ExprId, Range, Terms, Unary, Value, deeper};

/// Binds tighter than every operator.
const OPERAND: u8 = 9;

pub(super) fn print(terms: &Terms, expr: ExprId) -> String {
    let mut text = String::new();
    write(terms, expr, 0, &mut text);
    text
}

/// The expression, in parentheses unless it is a single operand.
pub(super) fn operand(terms: &Terms, expr: ExprId) -> String {
    let mut text = String::new();
    write(terms, expr, OPERAND, &mut text);
    text
}

pub(super) fn list(terms: &Terms, exprs: &[ExprId]) -> String {
    exprs.iter().map(|&expr| print(terms, expr)).collect::<Vec<_>>().join(", ")
}

pub(super) fn bounds(terms: &Terms, range: Range) -> String {
    format!("{}..{}", operand(terms, range.low), operand(terms, range.high))
}

pub(super) fn range(terms: &Terms, range: Range) -> String {
    range.label.map_or_else(|| bounds(terms, range), |name| terms[name].to_string())
}

/// Writes an expression where only operators at least as tight as `context` may stand bare.
fn write(terms: &Terms, expr: ExprId, context: u8, text: &mut String) {
    let tightness = match &terms[expr] {
        Expr::If(_) => 0,
        Expr::Binary(operator, ..) => operator.precedence(),
        Expr::Unary(..) | Expr::Literal(Value::Int(..0)) => OPERAND - 1,
        _ => OPERAND,
    };
    let bracketed = tightness < context;
    if bracketed {
        text.push('(');
    }
    deeper(|| write_bare(terms, expr, tightness, text));
    if bracketed {
        text.push(')');
    }
}

fn write_bare(terms: &Terms, expr: ExprId, tightness: u8, text: &mut String) {
    match &terms[expr] {
        Expr::Literal(value) => text.push_str(&value.to_string()),
        Expr::Constant(name, _) | Expr::Variable(name) => text.push_str(&terms[*name]),
        Expr::Unary(operator, operand) => {
            text.push(if *operator == Unary::Not { '!' } else { '-' });
            write(terms, *operand, OPERAND, text);
        }
        Expr::Binary(operator, left, right) => {
            write(terms, *left, tightness, text);
            text.push_str(&format!(" {} ", operator.symbol()));
            write(terms, *right, tightness + 1, text);
        }
        Expr::If([condition, then, otherwise]) => {
            text.push_str("if ");
            write(terms, *condition, 1, text);
            text.push_str(" then ");
            write(terms, *then, 1, text);
            text.push_str(" else ");
            write(terms, *otherwise, 0, text);
        }
        Expr::Tuple(items) => {
            text.push('[');
            write_list(terms, items, text);
            text.push(']');
        }
        Expr::Apply(function, items) => {
            text.push_str(function.name());
            text.push('(');
            write_list(terms, items, text);
            text.push(')');
        }
        Expr::Item(tuple, position) => {
            write(terms, *tuple, OPERAND, text);
            text.push('[');
            write(terms, *position, 0, text);
            text.push(']');
        }
    }
}

fn write_list(terms: &Terms, items: &[ExprId], text: &mut String) {
    for (position, &item) in items.iter().enumerate() {
        if position > 0 {
            text.push_str(", ");
        }
        write(terms, item, 0, text);
    }
}
