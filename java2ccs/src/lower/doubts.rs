//! Places where the model of the library could differ from the JDK unnoticed. Each is refused, or ends its run in doubt.

use ccs_syntax::{Binary, Function as Builtin, Unary, Value};
use program::ir::{Expr, NULL, Operator, op};

use super::calls::Argument;
use super::{Lowerer, Typed};
use crate::features::Feature;
use crate::syntax::Syntax;
use crate::types::{ClassId, Prim, Type};

/// The classes of the library that call their own methods as the JDK's do, beside `Object`.
const OPEN: [&str; 5] = ["Thread", "ThreadLocal", "Enum", "Number", "Throwable"];
/// Methods that the JDK calls for a subclass to override, and the library does not have.
const HOOKS: [&str; 4] = ["removeEldestEntry", "done", "setException", "next"];

impl<'a> Lowerer<'a> {
    /// Refuses a class, given with its superclasses, that overrides a method of the library's other classes.
    pub(super) fn check_overrides(&mut self, chain: &[ClassId]) {
        let (library, own): (Vec<ClassId>, Vec<ClassId>) =
            chain.iter().partition(|&&class| self.classes[class].library);
        let is_open = |class: &ClassId| OPEN.contains(&self.classes[*class].name.as_str());
        let Some(&base) = library.first().filter(|_| library.len() > 1 && !library.iter().any(is_open)) else { return };
        for body in own.into_iter().filter_map(|class| self.classes[class].body).collect::<Vec<_>>() {
            for method in body.children().filter(|member| member.is("method_declaration")) {
                let name = method.field("name").text();
                if name != "toString" && (HOOKS.contains(&name) || !self.classes.methods_named(base, name).is_empty()) {
                    let what = format!("overriding `{}.{name}`", self.classes[base].name);
                    self.at(method.field("name"), |this| this.unsupported(what));
                }
            }
        }
    }

    /// Records a raw type, or a cast that erasure cannot check. Only after one can a value be of the wrong class.
    pub(super) fn note_unchecked(&mut self, written: Syntax<'a>, of: &Type) {
        let within = |kind: &str| written.parent().is_some_and(|parent| parent.is(kind));
        let raw = matches!(of, Type::Class(class, _) if !written.has_within(&["type_arguments"]) && !self.classes.parameters(*class).is_empty());
        if (raw && !within("instanceof_expression") || within("cast_expression") && *of != of.erased())
            && !self.in_library()
        {
            self.found.features.insert(Feature::Unchecked);
        }
    }

    /// Whether javac would cast such a value depends on its use, so the run ends in doubt if it does not fit its type.
    pub(super) fn check_class(&mut self, node: Syntax<'a>, value: &mut Typed) {
        let concrete =
            matches!(value.of, Type::Class(class, _) if class != ClassId::OBJECT) || matches!(value.of, Type::Array(_));
        let used = !node.parent().is_some_and(|parent| parent.is("expression_statement"));
        if self.uses(Feature::Unchecked)
            && concrete
            && used
            && (node.is("method_invocation") || node.is("field_access"))
            && !self.watching
            && !self.in_library()
        {
            value.expr = self.named(value.expr.clone());
            let unknown = Typed { of: Type::of(ClassId::OBJECT), expr: value.expr.clone() };
            let fits = op(
                Binary::Or,
                [op(Binary::Equal, [value.expr.clone(), NULL]), self.instance_test(&unknown, &value.of.erased())],
            );
            self.when(op(Unary::Not, [fits]), |this| drop(this.call_library("Object", "$polluted", Vec::new())));
        }
    }

    /// A format that is only printed is sliced away, so it is tried here on values of the arguments' types.
    pub(super) fn check_format(&mut self, template: Option<&Expr>, arguments: &[Argument<'a>]) {
        let Some(template @ Expr::Constant(_)) = template else {
            self.found.assumptions.insert("a format that is computed fits its arguments".to_owned());
            return;
        };
        let sample = |argument: &Argument<'a>| {
            let Argument::Value(Typed { of, .. }) = argument else { return NULL };
            Expr::Constant(match self.classes.unboxed(of) {
                Some(prim) => {
                    let one = if prim == Prim::Boolean { Value::Bool(true) } else { Value::Int(1) };
                    Value::Tuple(
                        [self.classes.describe(&self.classes.boxed(prim)).as_str().into(), Value::Int(0), one].into(),
                    )
                }
                None if of
                    .class()
                    .is_some_and(|class| !["Object", "Number"].contains(&self.classes[class].name.as_str())) =>
                {
                    "text".into()
                }
                None => Value::Int(0),
            })
        };
        let samples = op(Operator::Tuple, arguments.iter().map(sample).collect::<Vec<_>>());
        if !matches!(op(Builtin::Format, [template.clone(), samples]), Expr::Constant(_)) {
            self.unsupported(
                "a format that does not fit its arguments, or has a conversion other than d, s, f, x, c, b and n,",
            );
        }
    }
}
