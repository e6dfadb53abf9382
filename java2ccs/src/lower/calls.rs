//! Calls: choosing among overloads, inferring type arguments, and inlining small methods of the library.

use std::rc::Rc;

use ccs_syntax::Binary;
use program::ir::{Callee, Expr, Instruction, NULL, Operator, item};

use super::variables::Qualifier;
use super::{Activation, ERROR, Lowerer, Source, Typed, typed};
use crate::JavaError;
use crate::members::{CONSTRUCTOR, Method, MethodId};
use crate::names::Context;
use crate::syntax::Syntax;
use crate::types::{ClassId, Substitution, Type};

/// A library method with up to so many nodes of syntax is inlined, so that slicing sees each use of it apart.
const INLINED_NODES: usize = 110;

#[derive(Clone)]
pub(super) enum Argument<'a> {
    Value(Typed),
    /// A lambda or a method reference, which has no type until the method is chosen.
    Lambda(Syntax<'a>),
}

/// How a method is to be found.
#[derive(Clone)]
pub(super) struct Receiver {
    pub(super) of: Type,
    pub(super) object: Option<Expr>,
    /// Whether overriding counts, as it does not after `super.`.
    pub(super) dispatch: bool,
}

impl Receiver {
    pub(super) fn of(value: Typed) -> Self {
        Receiver { of: value.of, object: Some(value.expr), dispatch: true }
    }
}

fn parameter_at(method: &Method<'_>, position: usize, spread: bool) -> Type {
    match &method.parameters[position.min(method.parameters.len() - 1)].1 {
        Type::Array(element) if spread && position + 1 >= method.parameters.len() => (**element).clone(),
        of => of.clone(),
    }
}

impl<'a> Lowerer<'a> {
    pub(super) fn arguments(&mut self, list: Syntax<'a>) -> Vec<Argument<'a>> {
        let argument = |node: Syntax<'a>| {
            if ["lambda_expression", "method_reference"].contains(&node.unbracketed().kind()) {
                return Argument::Lambda(node.unbracketed());
            }
            let value = self.value(node, None);
            Argument::Value(self.before(value, list))
        };
        list.children().map(argument).collect()
    }

    pub(super) fn call(&mut self, callee: Callee, arguments: Vec<Expr>) -> Expr {
        let result = self.local("");
        self.emit(Instruction::Call(result, callee, arguments));
        Expr::Local(result)
    }

    pub(super) fn call_on(&mut self, object: Typed, name: &str, arguments: Vec<Argument<'a>>) -> Typed {
        self.call_method(Receiver::of(object), name, arguments, None)
    }

    pub(super) fn call_library(&mut self, class: &str, name: &str, arguments: Vec<Typed>) -> Typed {
        let receiver = Receiver { of: Type::of(self.classes.known(class)), object: None, dispatch: false };
        self.call_method(receiver, name, arguments.into_iter().map(Argument::Value).collect(), None)
    }

    /// Runs a constructor on an object, and returns the object's type with any arguments inferred.
    pub(super) fn construct(&mut self, object: Typed, arguments: Vec<Argument<'a>>) -> Type {
        if object.of.class() == Some(ClassId::OBJECT) {
            return object.of;
        }
        self.call_method(Receiver { dispatch: false, ..Receiver::of(object) }, CONSTRUCTOR, arguments, None).of
    }

    pub(super) fn invocation(&mut self, node: Syntax<'a>, wanted: Option<&Type>) -> Typed {
        if let Some(promised) = self.promise(node) {
            return promised;
        }
        let (name, list) = (node.field("name").text(), node.field("arguments"));
        let receiver = match node.get("object").map(|object| (object, object.text())) {
            Some((_, "$")) if node.unit.library => return self.intrinsic(name, list.children().collect(), wanted),
            Some((object, _)) => match self.qualifier(object) {
                Qualifier::Value(value) => {
                    Receiver { dispatch: !object.is("super"), ..Receiver::of(self.before(value, list)) }
                }
                Qualifier::Type(of) => Receiver {
                    of,
                    object: node.child("super").and_then(|_| self.in_scope("this")).map(|this| this.expr),
                    dispatch: false,
                },
                Qualifier::Path(path) => return self.fail(JavaError::Unresolved(format!("`{}`", path.join(".")))),
            },
            None => {
                let mut outer = std::iter::successors(Some(self.class()), |&class| self.classes[class].outer)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .chain(self.imported(name));
                let class =
                    outer.find(|&class| !self.classes.methods_named(class, name).is_empty()).unwrap_or(self.class());
                // A lambda copies `this` only if it needs it.
                let instance = self
                    .classes
                    .methods_named(class, name)
                    .iter()
                    .any(|method| !self.classes.methods[method.index()].is_static);
                let object = instance.then(|| self.enclosing(|_, other| other == class)?.1).flatten();
                object.map_or(Receiver { of: Type::of(class), object: None, dispatch: false }, Receiver::of)
            }
        };
        let arguments = self.arguments(list);
        self.at(node.field("name"), |this| this.call_method(receiver, name, arguments, wanted))
    }

    /// The most specific method that the arguments fit, and whether they are spread over its last parameter.
    pub(super) fn choose(&mut self, of: &Type, name: &str, arguments: &[Argument<'a>]) -> Option<(MethodId, bool)> {
        let all = self.classes.methods_named(of.class().unwrap_or(ClassId::OBJECT), name);
        [(false, false), (true, false), (true, true)].into_iter().find_map(|(boxing, spread)| {
            let mut fitting: Vec<(MethodId, Vec<Type>)> = Vec::new();
            for &id in &all {
                let method = self.classes.methods[id.index()].clone();
                if if spread {
                    method.varargs && arguments.len() + 1 >= method.parameters.len()
                } else {
                    arguments.len() == method.parameters.len()
                } {
                    let mut values = self.classes.seen_as(of, method.class).unwrap_or_default();
                    values.retain(|(name, _)| method.variables.iter().all(|(own, _)| own != name));
                    let types: Vec<Type> =
                        (0..arguments.len()).map(|at| parameter_at(&method, at, spread).substitute(&values)).collect();
                    if arguments.iter().zip(&types).all(|(argument, of)| self.fits(argument, of, boxing)) {
                        fitting.push((id, types));
                    }
                }
            }
            let best = (0..fitting.len()).find(|&one| {
                fitting
                    .iter()
                    .all(|(_, other)| fitting[one].1.iter().zip(other).all(|(own, other)| self.as_specific(own, other)))
            });
            fitting.get(best.unwrap_or(0)).map(|&(id, _)| (id, spread))
        })
    }

    fn as_specific(&mut self, own: &Type, other: &Type) -> bool {
        let mut result = |of: &Type| {
            of.class()
                .and_then(|class| self.classes.functional(class))
                .map(|method| self.classes.methods[method.index()].result.clone())
        };
        matches!((result(own), result(other)), (Some(own), Some(Type::Void)) if own != Type::Void)
            || self.classes.is_subtype(own, other)
    }

    fn fits(&mut self, argument: &Argument<'a>, of: &Type, boxing: bool) -> bool {
        match argument {
            Argument::Lambda(lambda) => self.could_implement(*lambda, of),
            Argument::Value(value) if self.classes.is_subtype(&value.of, of) => true,
            Argument::Value(value) => {
                boxing
                    && match (value.of.prim(), of.prim()) {
                        (Some(prim), None) => self.classes.is_subtype(&self.classes.boxed(prim), of),
                        (None, Some(wanted)) => {
                            self.classes.unboxed(&value.of).is_some_and(|prim| prim.widens_to(wanted))
                        }
                        _ => value.of == Type::Unknown,
                    }
            }
        }
    }

    /// Learns type variables from a type that must fit a declared one.
    pub(super) fn infer(&mut self, declared: &Type, actual: &Type, values: &mut Substitution) {
        match (declared, actual) {
            (_, Type::Null | Type::Unknown | Type::Error | Type::Void) => {}
            (Type::Variable(name, _), _) => {
                let actual = actual.prim().map_or(actual.clone(), |prim| self.classes.boxed(prim));
                if let Some((_, value)) = values.iter_mut().find(|(known, _)| known == name) {
                    *value = if *value == Type::Unknown { actual } else { self.classes.join(value, &actual) };
                }
            }
            (Type::Array(declared), Type::Array(actual)) => self.infer(declared, actual, values),
            (Type::Class(class, parameters), _) => {
                if let Some(seen) = self.classes.seen_as(actual, *class) {
                    parameters
                        .iter()
                        .zip(seen)
                        .for_each(|(declared, (_, actual))| self.infer(declared, &actual, values));
                } else if let Type::Class(parent, wanted) = actual {
                    // A result that is assigned to one of its supertypes.
                    self.classes
                        .seen_as(declared, *parent)
                        .into_iter()
                        .flatten()
                        .zip(wanted.iter())
                        .for_each(|((_, declared), wanted)| self.infer(&declared, wanted, values));
                }
            }
            _ => {}
        }
    }

    pub(super) fn call_method(
        &mut self,
        receiver: Receiver,
        name: &str,
        arguments: Vec<Argument<'a>>,
        wanted: Option<&Type>,
    ) -> Typed {
        let broken = |argument: &Argument<'a>| matches!(argument, Argument::Value(Typed { of: Type::Error, .. }));
        if receiver.of == Type::Error || arguments.iter().any(broken) {
            return ERROR;
        } else if let (Type::Array(_), "clone", Some(array)) = (receiver.of.upper(), name, &receiver.object) {
            let array = typed(array.clone(), receiver.of.clone());
            return self.call_library(
                "Arrays",
                "copyOf",
                vec![array.clone(), typed(item(array.expr, 4), crate::types::INT)],
            );
        }
        let Some((id, spread)) =
            self.choose(&receiver.of, name, &arguments).filter(|_| !matches!(receiver.of, Type::Missing(_)))
        else {
            let describe = |argument: &Argument<'a>| {
                if let Argument::Value(value) = argument {
                    self.classes.describe(&value.of)
                } else {
                    "lambda".to_owned()
                }
            };
            let (class, types) =
                (self.classes.describe(&receiver.of), arguments.iter().map(describe).collect::<Vec<_>>().join(", "));
            return self.fail(JavaError::Unresolved(if name == CONSTRUCTOR {
                format!("`new {class}({types})`")
            } else {
                format!("`{class}.{name}({types})`")
            }));
        };
        let method = self.classes.methods[id.index()].clone();
        let mut known = self.classes.seen_as(&receiver.of, method.class).unwrap_or_default();
        let mut open: Substitution = method.variables.iter().map(|(name, _)| (name.clone(), Type::Unknown)).collect();
        let result = if name == CONSTRUCTOR { self.this_type(method.class) } else { method.result.clone() };
        open.extend(known.extract_if(.., |(_, value)| name == CONSTRUCTOR && *value == Type::Unknown));
        for (at, argument) in arguments.iter().enumerate() {
            if let Argument::Value(value) = argument {
                self.infer(&parameter_at(&method, at, spread), &value.of, &mut open);
            }
        }
        let mut hinted: Substitution = open.iter().filter(|(_, value)| *value == Type::Unknown).cloned().collect();
        wanted.into_iter().for_each(|wanted| self.infer(&result, wanted, &mut hinted));
        let formats = spread && self.classes[method.class].library && ["format", "formatted", "printf"].contains(&name);
        match &arguments[..] {
            _ if !formats || self.in_library() => {}
            all if name == "formatted" => self.check_format(receiver.object.as_ref(), all),
            [Argument::Value(template), rest @ ..] => self.check_format(Some(&template.expr), rest),
            _ => {}
        }
        let mut values = Vec::new();
        for (at, argument) in arguments.into_iter().enumerate() {
            let declared = parameter_at(&method, at, spread);
            let Argument::Lambda(lambda) = argument else {
                let Argument::Value(mut value) = argument else { continue };
                if formats {
                    value = self.printable(value);
                }
                // A box is of the value's own class. An `Object` keeps its type, so that inlined code calls few overriders.
                let of = if declared == Type::of(ClassId::OBJECT) && value.of.class().is_some() {
                    value.of.clone()
                } else {
                    declared.clone()
                };
                values.push(typed(
                    self.convert(value, &if declared.prim().is_some() { declared } else { Type::Unknown }),
                    of,
                ));
                continue;
            };
            let so_far = open
                .iter()
                .filter(|(_, value)| *value != Type::Unknown)
                .chain(&hinted)
                .chain(&known)
                .cloned()
                .collect();
            let (value, returned) = self.at(lambda, |this| this.lambda(lambda, &declared.substitute(&so_far)));
            if let Some((own, returned)) =
                declared.class().and_then(|class| self.classes.functional(class)).zip(returned)
            {
                let own = self.classes.methods[own.index()].clone();
                let seen = self.classes.seen_as(&declared, own.class).unwrap_or_default();
                self.infer(&own.result.substitute(&seen), &returned, &mut open);
            }
            values.push(typed(value.expr, declared));
        }
        let all: Substitution =
            open.into_iter().filter(|(_, value)| *value != Type::Unknown).chain(hinted).chain(known).collect();
        if spread {
            let rest = values.drain(method.parameters.len() - 1..).map(|value| value.expr).collect();
            let array = self.array_of(parameter_at(&method, values.len(), true).substitute(&all), rest);
            values.push(typed(array.expr, parameter_at(&method, values.len(), false)));
        }
        let of = if name == CONSTRUCTOR || result.prim().is_none() { result.substitute(&all) } else { result };
        typed(self.enter(id, receiver, values), of)
    }

    fn enter(&mut self, id: MethodId, receiver: Receiver, arguments: Vec<Typed>) -> Expr {
        let (mut values, types): (Vec<Expr>, Vec<Type>) =
            arguments.into_iter().map(|value| (value.expr, value.of)).unzip();
        let method = self.classes.methods[id.index()].clone();
        let class = &self.classes[method.class];
        let (library, sealed) = (class.library, class.declaration.is_some_and(|class| class.has_modifier("final")));
        // The library says `final` of what it never overrides itself, but a program might.
        let fixed = (method.has("final") || sealed)
            && (!library || !self.classes.declared.contains(method.name) || self.classes.is_valued(method.class));
        match receiver.object {
            _ if method.is_static => self.initialise(method.class),
            Some(object) => values.insert(0, self.not_null(object)),
            None => {
                return self
                    .fail(JavaError::Invalid(format!("`{}` is not static, and there is no object here", method.name)))
                    .expr;
            }
        }
        if receiver.dispatch && !method.is_static && !method.private && !fixed {
            let class = self.classes.runtime_class(&receiver.of).unwrap_or(ClassId::OBJECT);
            return self.call(Callee::Virtual(id, class), values);
        }
        let small = |body: &Syntax<'a>| {
            body.descendants(&[]).nth(INLINED_NODES).is_none()
                && !method.has("synchronized")
                && method.name != CONSTRUCTOR
        };
        if let Some(body) = method.body().filter(|body| library && small(body) && !self.inlining.contains(&id)) {
            let parameters = method.parameters.iter().map(|parameter| parameter.0).zip(types).collect();
            return self.inline(id, &Method { parameters, ..method }, body, values);
        } else if method.has("native") {
            return self.unsupported(format!("the native method `{}`", method.name)).expr;
        }
        let function = self.function_of(Source::Method(id));
        self.call(Callee::Direct(function), values)
    }

    /// No method of the library assigns to a parameter, so each can stand for its argument.
    fn inline(&mut self, id: MethodId, method: &Method<'a>, body: Syntax<'a>, values: Vec<Expr>) -> Expr {
        let only =
            body.children().next().filter(|first| first.is("return_statement")).and_then(|only| only.children().next());
        let values: Vec<Expr> = values
            .into_iter()
            .map(|value| {
                if only.is_some() || matches!(value, Expr::Op(Operator::Binary(Binary::Concat), _)) {
                    value
                } else {
                    self.named(value)
                }
            })
            .collect();
        let (result, exit) = (self.local(""), self.label());
        let within: Rc<str> = self
            .method()
            .within
            .clone()
            .unwrap_or_else(|| format!("{}.{}", self.classes[method.class].name, method.name).into());
        let awaited = if self.method().within.is_some() { self.method().awaited } else { method.awaited() };
        let context = Context { class: method.class, scope: method.variables.clone() };
        let inner = Activation {
            context,
            frames: Vec::new(),
            result: method.result.clone(),
            returned: None,
            exit: Some((result, exit)),
            within: Some(within),
            awaited,
        };
        let outer = std::mem::replace(self.method(), inner);
        let this = (!method.is_static).then(|| ("this", self.this_type(method.class)));
        let mut objects = self.body().objects.clone();
        if let (Some(_), Some(&Expr::Local(local))) = (&this, values.first()) {
            self.body().objects.push(local);
        }
        this.into_iter()
            .chain(method.parameters.iter().cloned())
            .zip(values)
            .for_each(|((name, of), value)| self.bind(name, value, of));
        self.inlining.push(id);
        let value = only.map(|only| self.value_as(only, &method.result)).unwrap_or_else(|| {
            self.statement(body);
            self.emit(Instruction::Assign(result, NULL));
            self.place(exit);
            Expr::Local(result)
        });
        self.inlining.pop();
        objects.extend(self.body().objects.iter().filter(|&&local| local > result));
        (*self.method(), self.body().objects) = (outer, objects);
        value
    }
}
