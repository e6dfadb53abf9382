//! Strings and boxes are values here, without identity. Where a program could tell, its run ends in doubt.

use ccs_syntax::Binary;
use program::ir::{Expr, Operator, op, truth};

use super::{Lowerer, Typed, typed};
use crate::features::Feature;
use crate::syntax::Syntax;
use crate::types::Type;

/// The methods of the library that make a string.
const MAKERS: [&str; 17] = [
    "substring",
    "toString",
    "valueOf",
    "concat",
    "replace",
    "trim",
    "toUpperCase",
    "toLowerCase",
    "format",
    "formatted",
    "join",
    "repeat",
    "getName",
    "getSimpleName",
    "getMessage",
    "toHexString",
    "getLocalizedMessage",
];
/// Those that keep nothing of their arguments.
const SINKS: [&str; 9] =
    ["print", "println", "printf", "format", "append", "equals", "parseInt", "contains", "startsWith"];

impl<'a> Lowerer<'a> {
    /// Records whether an expression makes a string or a box that the program may keep.
    pub(super) fn note_fresh(&mut self, node: Syntax<'a>, value: &Typed) {
        let (string, created) = (value.of == self.classes.string(), node.is("object_creation_expression"));
        if self.in_library() {
            return;
        } else if created && value.of.prim().is_none() && self.classes.unboxed(&value.of).is_some() {
            self.found.features.insert(Feature::FreshBox);
        }
        let makes = match node.kind() {
            "binary_expression" => !matches!(value.expr, Expr::Constant(_)) || node.has_within(&["method_invocation"]),
            "assignment_expression" => node.field("operator").text() == "+=",
            "method_invocation" => MAKERS.contains(&node.field("name").text()),
            _ => created,
        };
        let joined = |part: &Syntax<'a>| {
            part.is("parenthesized_expression") || part.is("binary_expression") && part.field("operator").text() == "+"
        };
        let user = std::iter::successors(node.parent(), |part| part.parent()).find(|part| !joined(part));
        let sunk = user.is_some_and(|user| match (user.kind(), user.parent()) {
            ("argument_list", Some(call)) if call.is("method_invocation") => {
                call.field("object").tokens().take(2).eq(["System", "."]) && SINKS.contains(&call.field("name").text())
            }
            (kind, _) => kind == "assert_statement",
        });
        if string && makes && !sunk {
            self.found.features.insert(Feature::FreshString);
        }
    }

    /// Before a value serves as a monitor, or is compared by `==` with another.
    pub(super) fn need_identity(&mut self, value: &Typed, other: Option<&Typed>) {
        let candidates = ["String", "Integer", "Long", "Short", "Byte", "Character", "Boolean", "Double", "Float"]
            .map(|name| Type::of(self.classes.known(name)));
        let mut may_lack = |of: &Type| {
            *of == Type::Unknown
                || *of != Type::Null
                    && candidates.iter().any(|candidate| self.classes.is_subtype(candidate, of.upper()))
        };
        if [value].into_iter().chain(other).all(|value| may_lack(&value.of)) && !self.in_library() {
            // A box whose number is sliced away is in doubt, so one that is sure to be a box keeps it.
            let expr = if self.classes.unboxed(&value.of).is_some() {
                op(Operator::Contents, [value.expr.clone()])
            } else {
                value.expr.clone()
            };
            let same = other.map_or(truth(true), |other| op(Binary::Equal, [value.expr.clone(), other.expr.clone()]));
            self.when(same, |this| drop(this.call_library("Object", "$distinct", vec![typed(expr, Type::Null)])));
        }
    }
}
