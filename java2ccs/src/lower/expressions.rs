//! Expressions, by their kind.

use program::ir::Expr;

use super::{ERROR, Lowerer, Typed, typed};
use crate::JavaError;
use crate::syntax::Syntax;
use crate::types::{BOOLEAN, Type};

impl<'a> Lowerer<'a> {
    /// The value of an expression, converted as by an assignment.
    pub(super) fn value_as(&mut self, node: Syntax<'a>, to: &Type) -> Expr {
        let value = self.value(node, Some(to));
        self.at(node, |this| this.convert(value, to))
    }

    /// The value of an expression. The type that is `wanted` guides lambdas and inference.
    pub(super) fn value(&mut self, node: Syntax<'a>, wanted: Option<&Type>) -> Typed {
        let node = node.unbracketed();
        let mut value = self.at(node, |this| match node.kind() {
            "identifier" | "field_access" | "array_access" => {
                this.variable_of(node, false).map_or(ERROR, |variable| this.load(variable))
            }
            "this" => this
                .in_scope("this")
                .unwrap_or_else(|| this.fail(JavaError::Invalid("there is no `this` here".to_owned()))),
            "super" => this
                .in_scope("this")
                .and_then(|own| Some(typed(own.expr, this.classes.supers(own.of.class()?).into_iter().next()?)))
                .unwrap_or(ERROR),
            "binary_expression" => this.binary(node),
            "unary_expression" => this.unary(node),
            "assignment_expression" | "update_expression" => this.assignment(node),
            "ternary_expression" => this.conditional(node, wanted),
            "switch_expression" => this.switch(node, wanted, true),
            "cast_expression" => {
                let to = this.resolve(node.field("type"));
                let value = this.value(node.field("value"), Some(&to));
                typed(this.cast(value, &to), to)
            }
            "instanceof_expression" if node.get("name").or(node.get("pattern")).is_some() => {
                this.decided(|this, yes, no| this.condition(node, yes, no))
            }
            "instanceof_expression" => {
                let (value, of) = (this.value(node.field("left"), None), this.resolve(node.field("right")));
                typed(this.instance_test(&value, &of), BOOLEAN)
            }
            "method_invocation" => this.invocation(node, wanted),
            "object_creation_expression" => this.creation(node, wanted),
            "array_creation_expression" => this.array_creation(node),
            "array_initializer" => this.array_initializer(node, wanted.unwrap_or(&Type::Error)),
            "lambda_expression" | "method_reference" => this.lambda(node, wanted.unwrap_or(&Type::Unknown)).0,
            "class_literal" => {
                let of = node.children().next().map_or(Type::Error, |written| this.resolve(written));
                let class = this
                    .classes
                    .runtime_class(&of)
                    .map(|class| typed(this.class_object(class), Type::of(this.classes.known("Class"))));
                class.unwrap_or_else(|| this.unsupported(format!("`{}`", node.text())))
            }
            kind if kind.ends_with("literal") || kind == "true" || kind == "false" => this.literal(node),
            kind => this.unsupported(format!("this expression ({})", kind.replace('_', " "))),
        });
        self.note_fresh(node, &value);
        self.at(node, |this| this.check_class(node, &mut value));
        value
    }
}
