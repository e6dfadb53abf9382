//! Making objects and arrays, and declaring the classes that stand inside methods.

use ccs_syntax::Binary;
use program::ir::{Callee, Expr, Instruction, NULL, Operator, Termination, WriteMode, int, item, op, text};

use super::calls::Argument;
use super::{ERROR, Lowerer, Source, Typed, typed};
use crate::JavaError;
use crate::classes::Kind;
use crate::members::CONSTRUCTOR;
use crate::names::{Binding, dimensions};
use crate::syntax::Syntax;
use crate::types::{ClassId, INT, Type};

impl<'a> Lowerer<'a> {
    /// Declares a local class, or with a `parent` an anonymous one. It copies each variable that its text names.
    pub(super) fn local_class(
        &mut self,
        declaration: Option<Syntax<'a>>,
        body: Syntax<'a>,
        parent: Option<Type>,
    ) -> ClassId {
        let (outer, name) = (self.class(), declaration.map_or("", |declaration| declaration.field("name").text()));
        let class = self.classes.declare(
            name,
            format!("{}${name}", self.classes[outer].tag),
            declaration,
            Some(body),
            Some(outer),
            self.classes[outer].imports.clone(),
        );
        self.method().context.scope.extend(declaration.map(|_| (name.into(), Binding::Type(Type::of(class)))));
        let scope = self.method().context.scope.clone();
        let mut captured: Vec<(String, Type)> = Vec::new();
        for word in body.descendants(&[]).filter(|part| part.is("identifier") || part.is("type_identifier")) {
            let found = match scope.iter().rev().find(|(known, _)| **known == *word.text()) {
                Some((known, Binding::Variable(_, _, of))) => vec![(known.to_string(), of.clone())],
                Some((_, Binding::Type(of))) => {
                    of.class().map(|other| self.classes[other].captured.clone()).unwrap_or_default()
                }
                None => Vec::new(),
            };
            captured.extend(
                found
                    .into_iter()
                    .filter(|(name, _)| captured.iter().all(|(known, _)| known != name))
                    .collect::<Vec<_>>(),
            );
        }
        let interface =
            parent.as_ref().and_then(Type::class).is_some_and(|parent| self.classes[parent].kind == Kind::Interface);
        let own = &mut self.classes.all[class.index()];
        own.inner = own.kind == Kind::Class && scope.iter().any(|(known, _)| &**known == "this");
        own.supers =
            parent.map(|parent| interface.then(|| Type::of(ClassId::OBJECT)).into_iter().chain([parent]).collect());
        (own.captured, own.scope) = (if own.kind == Kind::Class { captured } else { Vec::new() }, scope);
        class
    }

    pub(super) fn creation(&mut self, node: Syntax<'a>, wanted: Option<&Type>) -> Typed {
        let written = node.field("type");
        let outer = node.children().next().filter(|_| node.has_token(".")).map(|outer| self.value(outer, None));
        let mut of = match outer.as_ref().and_then(|outer| outer.of.class()) {
            Some(class) => self
                .classes
                .nested(class, written.tokens().next().unwrap_or(""))
                .map_or(Type::Missing(written.text().into()), Type::of),
            None => self.resolve(written),
        };
        if let (Type::Class(class, given), Some(wanted)) = (&of, wanted)
            && given.is_empty()
        {
            let (own, mut values) = (self.this_type(*class), self.classes.seen_as(&of, *class).unwrap_or_default());
            self.infer(&own, wanted, &mut values);
            of = own.substitute(&values);
        }
        let (outer, arguments) =
            (outer.map(|outer| self.not_null(outer.expr)), self.arguments(node.field("arguments")));
        self.instantiate(of, node.child("class_body"), arguments, outer)
    }

    pub(super) fn instantiate(
        &mut self,
        of: Type,
        body: Option<Syntax<'a>>,
        arguments: Vec<Argument<'a>>,
        outer: Option<Expr>,
    ) -> Typed {
        let names = self.constant_names.take();
        let Some(named) = of.class() else {
            return self.fail(JavaError::Unresolved(format!("the class `{}`", self.classes.describe(&of))));
        };
        // Strings and boxes have no identity, so their constructors are functions.
        if self.classes.is_valued(named) {
            return self.call_method(
                super::calls::Receiver { of, object: None, dispatch: false },
                "valueOf",
                arguments,
                None,
            );
        }
        let class = body.map_or(named, |body| self.local_class(None, body, Some(of.clone())));
        self.initialise(class);
        let chain: Vec<ClassId> = std::iter::successors(Some(class), |&class| self.classes.superclass(class)).collect();
        self.check_overrides(&chain);
        if let Some(missing) = chain
            .last()
            .filter(|&&top| top != ClassId::OBJECT)
            .and_then(|&top| self.classes.supers(top).into_iter().next())
        {
            return self.fail(JavaError::Unresolved(format!("the superclass `{}`", self.classes.describe(&missing))));
        }
        let mut carried = Vec::new();
        for &level in chain.iter().rev().filter(|&&level| self.has_environment(level)).collect::<Vec<_>>() {
            let around = self.classes[level].outer.filter(|_| self.classes[level].inner);
            let enclosing = around.and_then(|around| {
                self.enclosing(|this, class| {
                    class == around
                        || level != class
                            && body.is_none_or(|_| level != chain[0])
                            && this.classes.ancestors(class).contains(&around)
                })?
                .1
            });
            let mut parts = vec![
                outer
                    .clone()
                    .filter(|_| body.is_none() || level != class)
                    .or(enclosing.map(|object| object.expr))
                    .unwrap_or(NULL),
            ];
            for (name, _) in self.classes[level].captured.clone() {
                parts.push(self.lookup(&name).map_or(ERROR, |variable| self.load(variable)).expr);
            }
            carried.push(op(Operator::Tuple, parts));
        }
        let object = self.allocate(class, carried);
        for (name, value) in ["name", "ordinal"].into_iter().zip(names.into_iter().flatten()) {
            let place = self
                .classes
                .field(self.classes.known("Enum"), name, true)
                .map(|field| self.field_place(field, object.clone()));
            place.into_iter().for_each(|place| self.write(place, value.clone()));
        }
        if body.is_none() {
            return typed(object.clone(), self.construct(typed(object, of), arguments));
        }
        // An anonymous class takes the parameters of the superclass's constructor, and hands them on.
        let parent = self.classes.supers(class).remove(0);
        let chosen = self
            .choose(&parent, CONSTRUCTOR, &arguments)
            .map(|(method, _)| self.classes.methods[method.index()].clone());
        let Some(chosen) = chosen.filter(|chosen| chosen.parameters.len() == arguments.len()) else {
            return self.unsupported("this constructor of an anonymous class");
        };
        let mut values = vec![object.clone()];
        for (argument, (_, of)) in arguments.into_iter().zip(&chosen.parameters) {
            values.push(match argument {
                Argument::Value(value) => self.convert(value, &of.erased()),
                Argument::Lambda(lambda) => self.value_as(lambda, of),
            });
        }
        let seen = self.classes.seen_as(&parent, chosen.class).unwrap_or_default();
        let own = self
            .classes
            .constructor(class, chosen.parameters.iter().map(|(_, of)| ("", of.substitute(&seen))).collect());
        let function = self.function_of(Source::Method(own));
        self.call(Callee::Direct(function), values);
        typed(object, Type::of(class))
    }

    fn allocate(&mut self, class: ClassId, carried: Vec<Expr>) -> Expr {
        let object = self.local("");
        self.body().objects.push(object);
        self.emit(Instruction::New(object, Some(class), carried));
        Expr::Local(object)
    }

    pub(super) fn array_creation(&mut self, node: Syntax<'a>) -> Typed {
        let sizes: Vec<Syntax<'a>> = node
            .children()
            .filter(|child| child.is("dimensions_expr"))
            .filter_map(|size| size.children().last())
            .collect();
        let of = self.resolve(node.field("type")).array(sizes.len() + dimensions(node));
        if let Some(values) = node.get("value") {
            return self.array_initializer(values, &of);
        }
        let size = |size: Syntax<'a>| {
            let length = self.value_as(size, &INT);
            self.copied(length)
        };
        let lengths: Vec<Expr> = sizes.into_iter().map(size).collect();
        self.new_array(&of, &lengths)
    }

    pub(super) fn new_array(&mut self, of: &Type, lengths: &[Expr]) -> Typed {
        let (Some(class), Type::Array(element), [length, inner @ ..]) = (self.classes.runtime_class(of), of, lengths)
        else {
            return ERROR;
        };
        lengths.iter().for_each(|length| {
            self.raise_if(
                op(Binary::Less, [length.clone(), int(0)]),
                "NegativeArraySizeException",
                op(Binary::Concat, [text(""), length.clone()]),
            )
        });
        let array = self.allocate(class, vec![length.clone()]);
        if !inner.is_empty() {
            let (position, head) = (self.local("position"), self.label());
            self.emit(Instruction::Assign(position, int(0)));
            self.place(head);
            self.emit(Instruction::Loop(Termination::Certain));
            self.when(op(Binary::Less, [Expr::Local(position), item(array.clone(), 4)]), |this| {
                let (row, place) =
                    (this.new_array(element, inner), this.element_place(array.clone(), Expr::Local(position), element));
                this.write(place, row.expr);
                this.emit(Instruction::Assign(position, op(Binary::Add, [Expr::Local(position), int(1)])));
                this.goto(head);
            });
        }
        typed(array, of.clone())
    }

    pub(super) fn array_initializer(&mut self, node: Syntax<'a>, of: &Type) -> Typed {
        let Type::Array(element) = of else { return self.mismatch(of, "an array") };
        let value = |child: Syntax<'a>| {
            let value = self.value_as(child, element);
            self.copied(value)
        };
        let values = node.children().map(value).collect();
        self.array_of((**element).clone(), values)
    }

    pub(super) fn array_of(&mut self, element: Type, values: Vec<Expr>) -> Typed {
        let array = self.new_array(&element.clone().array(1), &[int(values.len() as i64)]);
        for (at, value) in values.into_iter().enumerate() {
            let place = self.element_place(array.expr.clone(), int(at as i64), &element);
            self.emit(Instruction::Write { place, value, mode: WriteMode::Set });
        }
        array
    }
}
