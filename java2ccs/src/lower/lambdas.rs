//! Lambdas and method references. Each is a class of its own, whose objects hold the variables that it copies.

use program::ir::{Expr, Instruction, item};

use super::calls::{Argument, Receiver};
use super::variables::Qualifier;
use super::{ERROR, Lowerer, Source, Typed, typed};
use crate::classes::Kind;
use crate::syntax::Syntax;
use crate::types::{ClassId, Type};

fn parameters(lambda: Syntax<'_>) -> Vec<Syntax<'_>> {
    let written = lambda.field("parameters");
    if written.kind().ends_with("parameters") { written.children().collect() } else { vec![written] }
}

impl<'a> Lowerer<'a> {
    /// Whether a lambda has the shape of a type's one method.
    pub(super) fn could_implement(&mut self, lambda: Syntax<'a>, of: &Type) -> bool {
        let Some(method) = of.class().and_then(|class| self.classes.functional(class)) else { return false };
        let (method, body) = (&self.classes.methods[method.index()], lambda.field("body").unbracketed());
        let returns =
            || body.descendants(&["lambda_expression", "class_body"]).filter(|part| part.is("return_statement"));
        let endless = |last: Syntax<'_>| {
            last.is("throw_statement") || last.is("while_statement") && last.field("condition").unbracketed().is("true")
        };
        let shaped = match (body.is("block"), method.result == Type::Void) {
            (true, true) => returns().all(|statement| statement.children().count() == 0),
            (true, false) => {
                returns().any(|statement| statement.children().count() > 0)
                    || returns().count() == 0 && body.children().last().is_some_and(endless)
            }
            (false, void) => {
                !void
                    || ["method_invocation", "assignment_expression", "update_expression", "object_creation_expression"]
                        .contains(&body.kind())
            }
        };
        lambda.is("method_reference") || parameters(lambda).len() == method.parameters.len() && shaped
    }

    /// The object for a lambda, and the type of what it returns.
    pub(super) fn lambda(&mut self, node: Syntax<'a>, of: &Type) -> (Typed, Option<Type>) {
        let Some(id) = of.class().and_then(|class| self.classes.functional(class)) else {
            return (
                if *of == Type::Error {
                    ERROR
                } else {
                    self.unsupported(format!("a lambda of the type `{}`", self.classes.describe(of)))
                },
                None,
            );
        };
        let (method, outer) = (self.classes.methods[id.index()].clone(), self.class());
        let values = self.classes.seen_as(of, method.class).unwrap_or_default();
        let front = node.children().next().filter(|_| node.is("method_reference"));
        let scope = self.method().context.scope.len();
        let qualifier = front.map(|front| match self.qualifier(front) {
            Qualifier::Value(object) => {
                let expr = self.not_null(object.expr.clone());
                let expr = self.copied(expr);
                self.bind("$receiver", expr, object.of.clone());
                Qualifier::Value(object)
            }
            other => other,
        });
        let (name, imports) =
            (format!("{}.lambda", self.classes.describe(&Type::of(outer))), self.classes[outer].imports.clone());
        let class =
            self.classes.declare("", format!("{}$lambda$", self.classes[outer].tag), None, None, Some(outer), imports);
        let function = self.function_of(Source::Lambda(class.index()));
        let own = &mut self.classes.all[class.index()];
        (own.kind, own.inner, own.supers) =
            (Kind::Lambda(id, function), false, Some(vec![Type::of(ClassId::OBJECT), of.upper().clone()]));

        let context = self.method().context.clone();
        self.open(name, context, method.result.substitute(&values));
        let (closure, (prologue, start)) = (self.local("lambda"), (self.label(), self.label()));
        let written = if front.is_some() { Vec::new() } else { parameters(node) };
        let mut given = Vec::new();
        for (at, (_, declared)) in method.parameters.iter().enumerate() {
            let explicit = written.get(at).and_then(|parameter| parameter.get("type")).filter(|of| of.text() != "var");
            let of = explicit.map_or(declared.substitute(&values), |explicit| self.resolve(explicit));
            let local =
                self.declare(written.get(at).map_or("", |parameter| parameter.field("name").text()), of.clone());
            given.push(typed(Expr::Local(local), of));
        }
        self.body().function.parameters = 1 + given.len();
        self.goto(prologue);
        self.place(start);
        match (qualifier, node.field("body")) {
            (Some(qualifier), _) => {
                let value = self.referenced(node, qualifier, given);
                self.return_typed(Some(value));
            }
            (None, body) if body.is("block") => self.statement(body),
            (None, body) => self.return_value(Some(body)),
        }
        self.return_typed(None);
        self.place(prologue);
        let (captures, returned) = (std::mem::take(&mut self.body().captures), self.method().returned.take());
        for (at, &(_, local)) in captures.iter().enumerate() {
            self.emit(Instruction::Assign(local, item(Expr::Local(closure), 2 + at)));
        }
        self.goto(start);
        let made = self.close();
        self.made.insert(function, made);
        self.method().context.scope.truncate(scope);
        (typed(Expr::Make(class, captures.into_iter().map(|(outside, _)| outside).collect()), of.clone()), returned)
    }

    /// The call that a method reference makes with some arguments.
    fn referenced(&mut self, node: Syntax<'a>, qualifier: Qualifier, mut given: Vec<Typed>) -> Typed {
        let name = node.tokens().last().unwrap_or("");
        let arguments = |given: Vec<Typed>| given.into_iter().map(Argument::Value).collect::<Vec<_>>();
        let receiver = match qualifier {
            Qualifier::Path(path) => return self.fail(crate::JavaError::Unresolved(format!("`{}`", path.join(".")))),
            Qualifier::Value(_) => Receiver {
                dispatch: node.child("super").is_none(),
                ..Receiver::of(self.in_scope("$receiver").unwrap_or(ERROR))
            },
            Qualifier::Type(of @ Type::Array(_)) if name == "new" => {
                return self.new_array(&of, &given.into_iter().map(|length| length.expr).collect::<Vec<_>>());
            }
            Qualifier::Type(of) if name == "new" => return self.instantiate(of, None, arguments(given), None),
            Qualifier::Type(of) => match self.choose(&of, name, &arguments(given.clone())) {
                Some((method, _)) if self.classes.methods[method.index()].is_static => {
                    Receiver { of, object: None, dispatch: false }
                }
                _ if given.is_empty() => Receiver { of, object: None, dispatch: false },
                _ => {
                    let first = given.remove(0);
                    Receiver::of(if first.of != Type::Unknown && self.classes.is_subtype(&first.of, &of) {
                        first
                    } else {
                        typed(first.expr, of)
                    })
                }
            },
        };
        self.call_method(receiver, name, arguments(given), None)
    }
}
