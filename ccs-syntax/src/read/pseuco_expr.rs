//! Reads the expressions of pseuCo's CCS.

use super::ReadError;
use super::pseuco::Parser;
use super::token::Token;
use super::tree::Parsed;
use crate::{Binary, EvalError, Expr, ExprId, Function, Located, Span, Unary, Value};

const OPERATORS: [Binary; 14] = {
    use Binary::*;
    [Or, And, Equal, Unequal, Less, AtMost, Greater, AtLeast, Concat, Add, Subtract, Multiply, Divide, Remainder]
};

/// What a `+` in an expression may mean.
#[derive(Clone, Copy, PartialEq)]
enum Plus {
    Adds,
    AddsOrChooses,
}

impl Parser<'_> {
    /// An expression that a bracket, a comma or a line break ends.
    pub(super) fn expression(&mut self) -> Parsed<ExprId> {
        let start = self.span().start;
        if self.peek(0) == Some(Token::Lower("if")) && self.begins_operand(1) {
            self.at += 1;
            let condition = self.nested(Self::expression)?;
            self.keyword("then")?;
            let then = self.nested(Self::expression)?;
            self.keyword("else")?;
            let otherwise = self.nested(Self::expression)?;
            return Ok(self.expr(Expr::If([condition, then, otherwise]), start));
        }
        self.binary(0, Plus::Adds)
    }

    /// An expression inside a process, where a `+` may be a choice.
    pub(super) fn open_expression(&mut self) -> Parsed<ExprId> {
        self.binary(0, Plus::AddsOrChooses)
    }

    pub(super) fn starts_expression(&self) -> bool {
        self.begins_operand(0)
    }

    fn begins_operand(&self, ahead: usize) -> bool {
        matches!(
            self.peek(ahead),
            Some(
                Token::Lower(_)
                    | Token::Upper(_)
                    | Token::Number(_)
                    | Token::Quoted(_)
                    | Token::Mark("(" | "[" | "-" | "!")
            )
        )
    }

    fn keyword(&mut self, keyword: &str) -> Parsed<()> {
        if self.peek(0) != Some(Token::Lower(keyword)) {
            return self.unexpected(&[&format!("`{keyword}`")]);
        }
        self.at += 1;
        Ok(())
    }

    fn expr(&mut self, expr: Expr, start: usize) -> ExprId {
        self.tree.terms.expr(expr, Span::new(start, self.end()))
    }

    fn binary(&mut self, looser: u8, plus: Plus) -> Parsed<ExprId> {
        let start = self.span().start;
        let mut left = self.operand()?;
        while let Some(Token::Mark(mark)) = self.peek(0)
            && let Some(operator) = OPERATORS.into_iter().find(|operator| operator.symbol() == mark)
            && operator.precedence() > looser
        {
            let before = self.at;
            self.at += 1;
            let right = self.binary(operator.precedence(), plus);
            if plus == Plus::AddsOrChooses && operator == Binary::Add && (right.is_err() || self.inside_action()) {
                self.at = before;
                break;
            }
            left = self.expr(Expr::Binary(operator, left, right?), start);
        }
        Ok(left)
    }

    /// Whether what was just read as a variable is really the start of an action or a condition.
    fn inside_action(&self) -> bool {
        self.on_same_line() && matches!(self.peek(0), Some(Token::Mark("!" | "?" | "(")))
    }

    pub(super) fn operand(&mut self) -> Parsed<ExprId> {
        let start = self.span().start;
        let expr = match self.peek(0) {
            Some(Token::Mark("-")) if matches!(self.peek(1), Some(Token::Number(_))) => {
                self.at += 1;
                self.number("-")?
            }
            Some(Token::Mark(sign @ ("!" | "-"))) => {
                self.at += 1;
                Expr::Unary(if sign == "!" { Unary::Not } else { Unary::Negate }, self.nested(Self::operand)?)
            }
            Some(Token::Mark("(")) => {
                self.at += 1;
                let inner = self.nested(Self::expression)?;
                self.expect(")")?;
                return self.items(inner, start);
            }
            Some(Token::Mark("[")) => {
                self.at += 1;
                Expr::Tuple(self.nested(|parser| parser.list("]", Self::expression))?.into())
            }
            Some(Token::Number(_)) => self.number("")?,
            Some(Token::Quoted(text)) => {
                self.at += 1;
                Expr::Literal(unescape(text).as_str().into())
            }
            Some(Token::Lower(truth @ ("true" | "false"))) => {
                self.at += 1;
                Expr::Literal(Value::Bool(truth == "true"))
            }
            Some(Token::Lower(name))
                if self.sees(1, "(")
                    && self.tokens[self.at + 1].span.start == self.span().end
                    && Function::named(name).is_some() =>
            {
                let function = Function::named(name).expect("just found");
                let span = self.span();
                self.at += 2;
                let given = self.nested(|parser| parser.list(")", Self::expression))?;
                if given.len() != function.arity() {
                    return Err(Located::new(
                        ReadError::Arity { name: name.to_owned(), wanted: function.arity(), given: given.len() },
                        span,
                    ));
                }
                Expr::Apply(function, given.into())
            }
            Some(Token::Lower(name)) => Expr::Variable(self.word(name).name),
            Some(Token::Upper(name)) if self.constants.contains(&crate::straighten(name)) => {
                Expr::Variable(self.word(name).name)
            }
            Some(Token::Upper(name)) => {
                let nearest = crate::nearest(name, self.constants.iter().map(|name| &**name)).map(str::to_owned);
                let error = ReadError::Undefined { what: "constant", name: name.to_owned(), nearest };
                return Err(Located::new(error, self.span()));
            }
            _ => return self.unexpected(&["a value"]),
        };
        let expr = self.expr(expr, start);
        self.items(expr, start)
    }

    /// Reads any `[position]` that follows an operand directly.
    fn items(&mut self, mut tuple: ExprId, start: usize) -> Parsed<ExprId> {
        while self.span().start == self.end() && self.take("[") {
            let position = self.nested(Self::expression)?;
            self.expect("]")?;
            tuple = self.expr(Expr::Item(tuple, position), start);
        }
        Ok(tuple)
    }

    fn number(&mut self, sign: &str) -> Parsed<Expr> {
        let span = self.span();
        self.at += 1;
        let number = format!("{sign}{}", crate::straighten(self.text.slice(span))).parse();
        number
            .map(|number| Expr::Literal(Value::Int(number)))
            .map_err(|_| Located::new(EvalError::Overflow.into(), span))
    }
}

fn unescape(text: &str) -> String {
    let mut plain = String::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once('\\') {
        plain.push_str(before);
        let coded =
            after.strip_prefix('u').and_then(|hex| char::from_u32(u32::from_str_radix(hex.get(..4)?, 16).ok()?));
        let (character, length) = match (coded, after.chars().next()) {
            (Some(character), _) => (character, 5),
            (_, Some('n')) => ('\n', 1),
            (_, Some('t')) => ('\t', 1),
            (_, Some('r')) => ('\r', 1),
            (_, Some(other)) => (other, other.len_utf8()),
            (_, None) => ('\\', 0),
        };
        plain.push(character);
        rest = &after[length..];
    }
    plain + rest
}
