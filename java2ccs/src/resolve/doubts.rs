//! Places where the model could differ from the JDK unnoticed. Each is refused, or noted so that its run ends in doubt.

use ccs_syntax::{Function as Builtin, Value};
use program::ir::{Expr, Operator, op};

use super::calls::{Argument, Receiver};
use super::{Resolver, Typed};
use crate::classes::Definition;
use crate::features::Feature;
use crate::library::{Known, Mark};
use crate::syntax::Syntax;
use crate::tree::Form;
use crate::types::{ClassId, Prim, Type};

/// Methods that the JDK calls for a subclass to override, and the library does not have.
const HOOKS: [&str; 4] = ["removeEldestEntry", "done", "setException", "next"];

impl<'a> Resolver<'a> {
    /// The errors for a class, given with its superclasses, that overrides a method of the library where that is not open.
    pub(super) fn refused_overrides(&mut self, lineage: &[ClassId]) -> Vec<Typed<'a>> {
        let (library, own): (Vec<ClassId>, Vec<ClassId>) =
            lineage.iter().partition(|&&class| self.classes[class].library);
        let [base, _, ..] = library[..] else { return Vec::new() };
        if library.iter().any(|&class| self.classes[class].is_marked(Mark::Open)) {
            return Vec::new();
        }
        let mut refusals = Vec::new();
        for class in own {
            for &method in &self.classes.members(class).methods {
                let method = self.classes.methods[method].clone();
                let Definition::Written(declaration) = method.definition else { continue };
                let overrides =
                    HOOKS.contains(&method.name) || !self.classes.methods_named(base, method.name).is_empty();
                if overrides && !method.is_constructor() && method.name != "toString" {
                    let what = format!("overriding `{}.{}`", self.classes[base].name, method.name);
                    refusals.push(self.at(declaration.field("name"), |this| this.unsupported(what)));
                }
            }
        }
        refusals
    }

    /// Records a raw type, or a cast that erasure cannot check. Only after one can a value be of the wrong class.
    pub(super) fn note_unchecked(&mut self, written: Syntax<'a>, of: &Type) {
        if self.in_library() {
            return;
        }
        let is_generic = matches!(of, Type::Class(class, _) if !self.classes.parameters(*class).is_empty());
        let is_unchecked = if is_generic && !written.has_within(&["type_arguments"]) {
            !written.parent().is_some_and(|parent| parent.is("instanceof_expression"))
        } else {
            *of != of.erased() && written.parent().is_some_and(|parent| parent.is("cast_expression"))
        };
        if is_unchecked {
            self.facts.features.insert(Feature::Unchecked);
        }
    }

    /// The result of a call or the value of a field. Whether javac would cast it depends on its use.
    pub(super) fn doubted(&self, value: Typed<'a>) -> Typed<'a> {
        let can_be_tested = match value.of {
            Type::Class(class, _) => class != ClassId::OBJECT,
            Type::Array(_) => true,
            _ => false,
        };
        if can_be_tested && value.constant().is_none() && !self.in_library() {
            self.typed(Form::Doubted(value), value.of.clone())
        } else {
            value
        }
    }

    /// Whether an expression of the program's own makes a string, which no literal is the same object as.
    fn is_fresh(&self, value: Typed<'a>) -> bool {
        match &value.form {
            _ if self.in_library() => false,
            Form::Kept(inner) | Form::Doubted(inner) => self.is_fresh(inner),
            Form::Concat(_) => true,
            Form::Call(call) => {
                let method = &self.classes.methods[call.method];
                self.classes[method.class].library
                    && method.result == self.classes.string()
                    && !method.is_marked(Mark::Interned)
            }
            _ => false,
        }
    }

    pub(super) fn note_fresh(&mut self, value: Typed<'a>) {
        self.kept_strings += usize::from(self.is_fresh(value));
    }

    /// Records that a value is not kept, but at most made part of a text.
    pub(super) fn discard(&mut self, value: Typed<'a>) {
        self.kept_strings = self.kept_strings.saturating_sub(usize::from(self.is_fresh(value)));
    }

    /// A format that is only printed is sliced away, so it is tried here on values of the arguments' types.
    pub(super) fn check_format(
        &mut self,
        template: Option<Typed<'a>>,
        arguments: &[Typed<'a>],
    ) -> Result<(), Typed<'a>> {
        if self.in_library() {
            return Ok(());
        }
        let Some(template) = template.and_then(|template| template.constant()) else {
            self.facts.assumptions.insert("a format that is computed fits its arguments".to_owned());
            return Ok(());
        };
        let samples: Vec<Expr> = arguments.iter().map(|argument| Expr::Constant(self.sample(&argument.of))).collect();
        match op(Builtin::Format, [Expr::Constant(template.clone()), op(Operator::Tuple, samples)]) {
            Expr::Constant(_) => Ok(()),
            _ => Err(self.unsupported(
                "a format that does not fit its arguments, or has a conversion other than d, s, f, x, c, b and n,",
            )),
        }
    }

    /// Some value of a type, as a format gets it; null, if it may be a number of any kind.
    fn sample(&self, of: &Type) -> Value {
        match (self.classes.unboxed(of), of.class()) {
            (Some(prim), _) => {
                let one = if prim == Prim::Boolean { Value::Bool(true) } else { Value::Int(1) };
                Value::Tuple([Known::box_of(prim).name().into(), Value::Int(0), one].into())
            }
            (None, Some(class)) if class != ClassId::OBJECT && class != self.classes.known(Known::Number) => {
                "text".into()
            }
            _ => Value::Int(0),
        }
    }

    /// An argument of a format: a box or a string as it is, and any other object as its text.
    pub(super) fn printable(&mut self, value: Typed<'a>) -> Typed<'a> {
        let string = self.classes.string();
        let number = Type::of(self.classes.known(Known::Number));
        if self.classes.unboxed(&value.of).is_some() || value.of == string || value.of == Type::Null {
            self.discard(value);
            value
        } else if self.classes.is_subtype(&number, &value.of) {
            self.call(Receiver::Class(string), "$printable", vec![Argument::Value(value)], None)
        } else {
            self.typed(Form::Concat([self.text(""), value]), string)
        }
    }
}
