//! The fields and methods of classes, read when they are first needed, and which method overrides which.

use std::rc::Rc;

use program::ir::FieldId;
pub(crate) use program::ir::MethodId;

use crate::classes::{Classes, Kind};
use crate::names::{Binding, Context, Scope, dimensions, type_parameters};
use crate::syntax::{Origin, Syntax, parse};
use crate::types::{ClassId, Type};

pub(crate) const CONSTRUCTOR: &str = "<init>";

#[derive(Clone)]
pub(crate) struct Field<'a> {
    pub(crate) class: ClassId,
    pub(crate) name: &'a str,
    pub(crate) of: Type,
    pub(crate) is_static: bool,
    pub(crate) is_final: bool,
    pub(crate) volatile: bool,
    /// Its initialiser, or its declaration as an enum constant.
    pub(crate) value: Option<Syntax<'a>>,
}

#[derive(Clone)]
pub(crate) struct Method<'a> {
    pub(crate) class: ClassId,
    pub(crate) name: &'a str,
    /// Nothing for a constructor that is not written.
    pub(crate) declaration: Option<Syntax<'a>>,
    pub(crate) variables: Scope,
    pub(crate) parameters: Vec<(&'a str, Type)>,
    pub(crate) varargs: bool,
    pub(crate) result: Type,
    pub(crate) is_static: bool,
    pub(crate) private: bool,
}

impl<'a> Method<'a> {
    pub(crate) fn body(&self) -> Option<Syntax<'a>> {
        self.declaration?.get("body")
    }

    pub(crate) fn has(&self, modifier: &str) -> bool {
        self.declaration.is_some_and(|declaration| declaration.has_modifier(modifier))
    }

    /// What it waits for, if it blocks. The library marks the methods that wait for work.
    pub(crate) fn awaited(&self) -> program::ir::Awaited {
        let annotations = self.declaration.and_then(|declaration| declaration.child("modifiers"));
        let is_marked = annotations.into_iter().flat_map(Syntax::children).any(|annotation| {
            annotation.unit.library && annotation.get("name").is_some_and(|name| name.text() == "AwaitsWork")
        });
        if is_marked { program::ir::Awaited::Work } else { program::ir::Awaited::Progress }
    }

    pub(crate) fn is_abstract(&self) -> bool {
        self.declaration.is_some() && self.body().is_none() && !self.has("native")
    }
}

/// A field with an initialiser, or a block.
#[derive(Clone, Copy)]
pub(crate) enum Initialiser<'a> {
    Field(FieldId),
    Block(Syntax<'a>),
}

#[derive(Default)]
pub(crate) struct Members<'a> {
    pub(crate) fields: Vec<FieldId>,
    pub(crate) methods: Vec<MethodId>,
    /// In order, each with whether it is static.
    pub(crate) initialisers: Vec<(bool, Initialiser<'a>)>,
}

/// The declarations in the body of a class.
pub(crate) fn declarations(body: Syntax<'_>) -> Vec<Syntax<'_>> {
    body.children()
        .flat_map(|child| if child.is("enum_body_declarations") { child.children().collect() } else { vec![child] })
        .collect()
}

/// The name and the type of a parameter, and whether it takes any number of arguments.
pub(crate) fn parameter(node: Syntax<'_>) -> (&str, Syntax<'_>, usize, bool) {
    let declarator = node.child("variable_declarator").unwrap_or(node);
    let varargs = node.is("spread_parameter");
    (declarator.field("name").text(), node.field("type"), dimensions(declarator) + usize::from(varargs), varargs)
}

impl<'a> Classes<'a> {
    pub(crate) fn members(&mut self, class: ClassId) -> Rc<Members<'a>> {
        if let Some(members) = &self[class].members {
            return members.clone();
        }
        let mut members = Members::default();
        self[class]
            .body
            .into_iter()
            .flat_map(declarations)
            .for_each(|member| self.add_member(class, member, &mut members));
        if let Some(text) = self.implied(class) {
            let made = parse(self.units, &format!("class Implied {{ {text} }}"), Origin::Library);
            let written = members.methods.clone();
            made.children()
                .flat_map(|implied| declarations(implied.field("body")))
                .for_each(|member| self.add_member(class, member, &mut members));
            let erased = |method: &Method<'a>| {
                (method.name, method.parameters.iter().map(|(_, of)| of.erased()).collect::<Vec<_>>())
            };
            let overridden = |made: &MethodId| {
                written
                    .iter()
                    .any(|own| own != made && erased(&self.methods[own.index()]) == erased(&self.methods[made.index()]))
            };
            members.methods.retain(|made| written.contains(made) || !overridden(made));
        }
        if self[class].kind != Kind::Interface
            && members.methods.iter().all(|method| self.methods[method.index()].name != CONSTRUCTOR)
        {
            members.methods.push(self.constructor(class, Vec::new()));
        }
        self.all[class.index()].members.insert(Rc::new(members)).clone()
    }

    /// A constructor that is not written.
    pub(crate) fn constructor(&mut self, class: ClassId, parameters: Vec<(&'a str, Type)>) -> MethodId {
        let (declaration, variables, result) = (None, Scope::new(), Type::Void);
        self.methods.push(Method {
            class,
            name: CONSTRUCTOR,
            declaration,
            variables,
            parameters,
            varargs: false,
            result,
            is_static: false,
            private: false,
        });
        MethodId::new(self.methods.len() - 1)
    }

    /// The members that the language gives an enum or a record, as source.
    fn implied(&self, class: ClassId) -> Option<String> {
        let (name, declaration) = (&self[class].name, self[class].declaration?);
        if self[class].kind == Kind::Enum {
            let constants: Vec<&str> = declaration
                .field("body")
                .children()
                .filter(|child| child.is("enum_constant"))
                .map(|constant| constant.field("name").text())
                .collect();
            let tests: String = constants
                .iter()
                .map(|constant| format!("if ($name.equals(\"{constant}\")) return {constant};"))
                .collect();
            let missing = "throw new java.lang.IllegalArgumentException(\"No enum constant \" + $name);";
            return Some(format!(
                "static {name}[] values() {{ return new {name}[] {{{}}}; }} static {name} valueOf(java.lang.String $name) {{ {tests} {missing} }}",
                constants.join(",")
            ));
        }
        let components = declaration.get("parameters").filter(|_| self[class].kind == Kind::Record)?;
        let each = |piece: &dyn Fn(&str, &str) -> String, between: &str| {
            let pieces = components
                .children()
                .map(parameter)
                .map(|(field, of, dimensions, _)| piece(field, &format!("{}{}", of.text(), "[]".repeat(dimensions))));
            pieces.collect::<Vec<_>>().join(between)
        };
        Some(format!(
            "{} {name}{} {{ {} }} java.lang.String toString() {{ return \"{name}[{}]\"; }} int hashCode() {{ int $h = 0; {} return $h; }}
            boolean equals(java.lang.Object $o) {{ return $o instanceof {name} $r {}; }}",
            each(&|field, of| format!("final {of} {field}; {of} {field}() {{ return {field}; }}"), ""),
            components.text(),
            each(&|field, _| format!("this.{field} = {field};"), ""),
            each(&|field, _| format!("{field}=\" + {field} + \""), ", "),
            each(&|field, _| format!("$h = $h * 31 + java.util.Objects.hashCode({field});"), ""),
            each(&|field, _| format!("&& java.util.Objects.equals({field}, $r.{field})"), ""),
        ))
    }

    fn add_member(&mut self, class: ClassId, member: Syntax<'a>, members: &mut Members<'a>) {
        let mut context = Context { class, scope: Scope::new() };
        let constant = member.is("enum_constant") || member.is("constant_declaration");
        let is_static = constant || member.has_modifier("static");
        match member.kind() {
            "block" => members.initialisers.push((false, Initialiser::Block(member))),
            "static_initializer" => {
                members.initialisers.extend(member.child("block").map(|block| (true, Initialiser::Block(block))))
            }
            "field_declaration" | "constant_declaration" | "local_variable_declaration" | "enum_constant" => {
                let of = member.get("type").map_or(Type::of(class), |written| self.resolve(written, &context));
                for declarator in if member.is("enum_constant") { vec![member] } else { member.fields("declarator") } {
                    let (id, value) = (
                        FieldId::new(self.fields.len()),
                        if member.is("enum_constant") { Some(member) } else { declarator.get("value") },
                    );
                    let (name, is_final, volatile) = (
                        declarator.field("name").text(),
                        constant || member.has_modifier("final"),
                        member.has_modifier("volatile"),
                    );
                    self.fields.push(Field {
                        class,
                        name,
                        of: of.clone().array(dimensions(declarator)),
                        is_static,
                        is_final,
                        volatile,
                        value,
                    });
                    members.fields.push(id);
                    members.initialisers.extend(value.map(|_| (is_static, Initialiser::Field(id))));
                }
            }
            "method_declaration" | "constructor_declaration" | "compact_constructor_declaration" => {
                for (name, bound) in type_parameters(Some(member)) {
                    let variable = self.variable(name, bound, &context);
                    context.scope.push((name.into(), Binding::Type(variable)));
                }
                let list =
                    member.get("parameters").or(self[class].declaration.and_then(|record| record.get("parameters")));
                let written: Vec<_> = list
                    .into_iter()
                    .flat_map(Syntax::children)
                    .filter(|child| !child.is("receiver_parameter"))
                    .map(parameter)
                    .collect();
                let parameters = written
                    .iter()
                    .map(|&(name, of, dimensions, _)| (name, self.resolve(of, &context).array(dimensions)))
                    .collect();
                let result =
                    member.get("type").map_or(Type::Void, |of| self.resolve(of, &context).array(dimensions(member)));
                let name = if member.is("method_declaration") { member.field("name").text() } else { CONSTRUCTOR };
                let (varargs, private) = (written.last().is_some_and(|last| last.3), member.has_modifier("private"));
                members.methods.push(MethodId::new(self.methods.len()));
                self.methods.push(Method {
                    class,
                    name,
                    declaration: Some(member),
                    variables: context.scope,
                    parameters,
                    varargs,
                    result,
                    is_static,
                    private,
                });
            }
            _ => {}
        }
    }

    /// The field of a name that a class has or inherits. The library's own fields are hidden from the program.
    pub(crate) fn field(&mut self, class: ClassId, name: &str, from_library: bool) -> Option<FieldId> {
        self.ancestors(class).into_iter().find_map(|owner| {
            self.members(owner).fields.iter().copied().find(|field| {
                let field = &self.fields[field.index()];
                field.name == name && (from_library || !self[owner].library || field.is_static && field.is_final)
            })
        })
    }

    /// The methods of a name that a class has or inherits, the nearest first.
    pub(crate) fn methods_named(&mut self, class: ClassId, name: &str) -> Vec<MethodId> {
        let owners = if name == CONSTRUCTOR { vec![class] } else { self.ancestors(class) };
        let mut found: Vec<MethodId> = Vec::new();
        for owner in owners {
            for &method in &self.members(owner).methods {
                if self.methods[method.index()].name == name
                    && !found.iter().any(|&nearer| self.overrides(nearer, method, class))
                {
                    found.push(method);
                }
            }
        }
        found
    }

    /// Whether two methods have the same signature as members of a class.
    pub(crate) fn overrides(&mut self, one: MethodId, other: MethodId, class: ClassId) -> bool {
        let (one, other) = (self.methods[one.index()].clone(), self.methods[other.index()].clone());
        let mut seen = |method: &Method<'a>, through: bool| {
            let values = self.seen_as(&Type::of(class), method.class).filter(|_| through).unwrap_or_default();
            method.parameters.iter().map(|(_, of)| of.substitute(&values).erased()).collect::<Vec<_>>()
        };
        one.name == other.name
            && one.parameters.len() == other.parameters.len()
            && [true, false].into_iter().any(|through| seen(&one, through) == seen(&other, through))
    }

    /// The method that runs when a method is called on an object of a class.
    pub(crate) fn implementation(&mut self, class: ClassId, called: MethodId) -> Option<MethodId> {
        let (name, mut best) = (self.methods[called.index()].name, None::<MethodId>);
        for owner in self.ancestors(class) {
            for &method in &self.members(owner).methods {
                let candidate = &self.methods[method.index()];
                if candidate.name == name
                    && !candidate.is_static
                    && !candidate.private
                    && !candidate.is_abstract()
                    && self.overrides(method, called, class)
                {
                    // A class's method wins; of interfaces' methods, that of the most derived.
                    let known = best.map(|best| self.methods[best.index()].class);
                    if known.is_none_or(|known| {
                        self[known].kind == Kind::Interface && self.ancestors(owner).contains(&known)
                    }) {
                        best = Some(method);
                    }
                }
            }
        }
        best
    }

    /// The one abstract method of a functional interface.
    pub(crate) fn functional(&mut self, class: ClassId) -> Option<MethodId> {
        (self[class].kind == Kind::Interface).then_some(())?;
        let all: Vec<MethodId> =
            self.ancestors(class).into_iter().flat_map(|owner| self.members(owner).methods.clone()).collect();
        all.into_iter()
            .find(|&method| self.methods[method.index()].is_abstract() && self.implementation(class, method).is_none())
    }
}
