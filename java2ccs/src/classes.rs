//! The table of classes, and which type is a subtype of which.

use std::rc::Rc;

use program::ir::FunctionId;
use rustc_hash::{FxHashMap, FxHashSet};
use typed_arena::Arena;

use crate::members::{Field, Members, Method, MethodId};
use crate::names::{Context, Imports, Scope};
use crate::syntax::{Syntax, Unit};
use crate::types::{ClassId, PRIMS, Prim, Substitution, Type};

pub(crate) const DECLARATIONS: [&str; 5] = [
    "class_declaration",
    "interface_declaration",
    "enum_declaration",
    "record_declaration",
    "annotation_type_declaration",
];

#[derive(Clone, PartialEq)]
pub(crate) enum Kind {
    Class,
    Interface,
    Enum,
    Record,
    Array(Type),
    /// The class of one lambda, with the method that it implements and its body.
    Lambda(MethodId, FunctionId),
}

pub(crate) struct Class<'a> {
    pub(crate) name: String,
    /// The name that its objects carry, which no other class has.
    pub(crate) tag: String,
    pub(crate) kind: Kind,
    pub(crate) declaration: Option<Syntax<'a>>,
    pub(crate) body: Option<Syntax<'a>>,
    pub(crate) library: bool,
    pub(crate) imports: Rc<Imports>,
    pub(crate) outer: Option<ClassId>,
    /// Whether its objects know an object of the outer class.
    pub(crate) inner: bool,
    /// For a local or anonymous class, the types that were in scope, and the variables that it copies.
    pub(crate) scope: Scope,
    pub(crate) captured: Vec<(String, Type)>,
    pub(crate) nested: Vec<ClassId>,
    /// The superclass first, once they have been resolved.
    pub(crate) supers: Option<Vec<Type>>,
    pub(crate) members: Option<Rc<Members<'a>>>,
}

pub(crate) struct Classes<'a> {
    pub(crate) units: &'a Arena<Unit>,
    pub(crate) all: Vec<Class<'a>>,
    pub(crate) fields: Vec<Field<'a>>,
    pub(crate) methods: Vec<Method<'a>>,
    /// The top-level classes: the library's by simple name, and the program's by full name.
    pub(crate) library: FxHashMap<String, ClassId>,
    pub(crate) program: FxHashMap<String, ClassId>,
    /// The name of every method in the program's text.
    pub(crate) declared: FxHashSet<&'a str>,
    tags: FxHashSet<String>,
    arrays: FxHashMap<Type, ClassId>,
}

impl<'a> std::ops::Index<ClassId> for Classes<'a> {
    type Output = Class<'a>;
    fn index(&self, class: ClassId) -> &Class<'a> {
        &self.all[class.index()]
    }
}

impl<'a> Classes<'a> {
    pub(crate) fn new(units: &'a Arena<Unit>, roots: &[(String, Syntax<'a>)]) -> Self {
        let (all, fields, methods, library, program, declared, tags, arrays) = Default::default();
        let mut classes = Classes { units, all, fields, methods, library, program, declared, tags, arrays };
        for (stem, root) in roots {
            let imports = Rc::new(Imports::of(*root));
            // A file with methods of its own is one class without a declaration.
            let implicit = root.child("method_declaration").map(|_| (stem.as_str(), None, Some(*root)));
            let declarations =
                root.children().filter(|child| DECLARATIONS.contains(&child.kind()) && implicit.is_none());
            for (name, declaration, body) in
                declarations.map(|child| (child.field("name").text(), Some(child), child.get("body"))).chain(implicit)
            {
                let full =
                    if imports.package.is_empty() { name.to_owned() } else { format!("{}.{name}", imports.package) };
                let valued = root.unit.library && (name == "String" || PRIMS.iter().any(|prim| prim.2 == name));
                let class = classes.declare(
                    name,
                    if valued { name.to_owned() } else { full.clone() },
                    declaration,
                    body,
                    None,
                    imports.clone(),
                );
                if root.unit.library {
                    classes.library.insert(name.to_owned(), class)
                } else {
                    classes.program.insert(full, class)
                };
            }
            if !root.unit.library {
                classes.declared.extend(
                    root.descendants(&[])
                        .filter(|node| node.is("method_declaration"))
                        .map(|method| method.field("name").text()),
                );
            }
        }
        classes
    }

    /// Adds a class and those nested in it.
    pub(crate) fn declare(
        &mut self,
        name: &str,
        mut tag: String,
        declaration: Option<Syntax<'a>>,
        body: Option<Syntax<'a>>,
        outer: Option<ClassId>,
        imports: Rc<Imports>,
    ) -> ClassId {
        let kind = match declaration.map(Syntax::kind) {
            Some("interface_declaration" | "annotation_type_declaration") => Kind::Interface,
            Some("enum_declaration") => Kind::Enum,
            Some("record_declaration") => Kind::Record,
            _ => Kind::Class,
        };
        if self.tags.contains(&tag) || tag.ends_with('$') {
            tag = (1..).map(|number| format!("{tag}{number}")).find(|tag| !self.tags.contains(tag)).expect("endless");
        }
        self.tags.insert(tag.clone());
        let is_static = declaration.is_some_and(|declaration| declaration.has_modifier("static"));
        let inner = kind == Kind::Class && !is_static && outer.is_some_and(|outer| self[outer].kind != Kind::Interface);
        let library = outer.map_or(body.is_none_or(|body| body.unit.library), |outer| self[outer].library);
        let (id, (scope, captured, nested, supers, members)) = (ClassId::new(self.all.len()), Default::default());
        self.all.push(Class {
            name: name.to_owned(),
            tag,
            kind,
            declaration,
            body,
            library,
            imports,
            outer,
            inner,
            scope,
            captured,
            nested,
            supers,
            members,
        });
        for member in body
            .into_iter()
            .flat_map(crate::members::declarations)
            .filter(|member| DECLARATIONS.contains(&member.kind()))
        {
            let (name, imports) = (member.field("name").text(), self[id].imports.clone());
            let nested = ccs_syntax::deeper(|| {
                self.declare(
                    name,
                    format!("{}${name}", self[id].tag),
                    Some(member),
                    member.get("body"),
                    Some(id),
                    imports,
                )
            });
            self.all[id.index()].nested.push(nested);
        }
        id
    }

    /// A class of the library.
    pub(crate) fn known(&self, name: &str) -> ClassId {
        self.library[name]
    }

    pub(crate) fn string(&self) -> Type {
        Type::of(self.known("String"))
    }

    pub(crate) fn boxed(&self, prim: Prim) -> Type {
        Type::of(self.known(PRIMS[prim as usize].2))
    }

    /// The primitive type that a type is, or is the box of.
    pub(crate) fn unboxed(&self, of: &Type) -> Option<Prim> {
        let class = of.class().map(|class| &self[class]).filter(|class| class.library);
        of.prim()
            .or_else(|| PRIMS.iter().find(|prim| class.is_some_and(|class| class.name == prim.2)).map(|prim| prim.0))
    }

    /// Whether the objects of a class are values without identity, as strings and boxes are.
    pub(crate) fn is_valued(&self, class: ClassId) -> bool {
        class == self.known("String") || self.unboxed(&Type::of(class)).is_some()
    }

    /// The class of the objects of a type.
    pub(crate) fn runtime_class(&mut self, of: &Type) -> Option<ClassId> {
        let erased = of.erased();
        let Type::Array(element) = &erased else { return erased.class() };
        Some(self.arrays.get(&erased).copied().unwrap_or_else(|| {
            let name = self.describe(&erased);
            let class = self.declare(&name, name.clone(), None, None, None, Rc::default());
            self.all[class.index()].kind = Kind::Array((**element).clone());
            self.arrays.insert(erased.clone(), class);
            class
        }))
    }

    pub(crate) fn describe(&self, of: &Type) -> String {
        match of.upper() {
            Type::Prim(prim) => PRIMS[*prim as usize].1.to_owned(),
            Type::Class(class, _) if self[*class].name.is_empty() => self[*class].tag.clone(),
            Type::Class(class, _) => self[*class].name.clone(),
            Type::Array(element) => format!("{}[]", self.describe(element)),
            Type::Missing(name) => name.to_string(),
            Type::Void => "void".to_owned(),
            Type::Null => "null".to_owned(),
            _ => "Object".to_owned(),
        }
    }

    /// The direct supertypes of a class, the superclass first.
    pub(crate) fn supers(&mut self, class: ClassId) -> Vec<Type> {
        if let Some(supers) = &self[class].supers {
            return supers.clone();
        }
        // While they are being resolved there are none, which also ends a cycle.
        self.all[class.index()].supers = Some(Vec::new());
        let (declaration, context) = (self[class].declaration, Context { class, scope: Scope::new() });
        let parent = match (
            &self[class].kind,
            declaration.and_then(|declaration| declaration.get("superclass")?.children().next()),
        ) {
            (_, Some(written)) => self.resolve(written, &context),
            (Kind::Enum, _) => Type::Class(self.known("Enum"), Rc::new([Type::of(class)])),
            _ => Type::of(ClassId::OBJECT),
        };
        let lists = declaration
            .into_iter()
            .flat_map(Syntax::children)
            .filter(|child| child.is("super_interfaces") || child.is("extends_interfaces"));
        let interfaces =
            lists.flat_map(Syntax::children).flat_map(Syntax::children).map(|written| self.resolve(written, &context));
        let mut supers: Vec<Type> =
            [parent].into_iter().filter(|_| class != ClassId::OBJECT).chain(interfaces).collect();
        supers.retain(|parent| parent.class().is_none_or(|parent| !self.ancestors(parent).contains(&class)));
        self.all[class.index()].supers = Some(supers.clone());
        supers
    }

    pub(crate) fn superclass(&mut self, class: ClassId) -> Option<ClassId> {
        self.supers(class).first()?.class()
    }

    /// A class and its superclasses, and then all their interfaces.
    pub(crate) fn ancestors(&mut self, class: ClassId) -> Vec<ClassId> {
        let mut all: Vec<ClassId> = std::iter::successors(Some(class), |&class| self.superclass(class)).collect();
        let mut next = 0;
        while let Some(&class) = all.get(next) {
            for parent in self.supers(class).iter().filter_map(Type::class) {
                all.extend((!all.contains(&parent)).then_some(parent));
            }
            next += 1;
        }
        all
    }

    pub(crate) fn parameters(&self, class: ClassId) -> Vec<Rc<str>> {
        crate::names::type_parameters(self[class].declaration).map(|(name, _)| name.into()).collect()
    }

    /// The values of an ancestor's type variables, as a type sees them.
    pub(crate) fn seen_as(&mut self, of: &Type, ancestor: ClassId) -> Option<Substitution> {
        let Type::Class(class, arguments) = of.upper() else { return (ancestor == ClassId::OBJECT).then(Vec::new) };
        let values = arguments.iter().cloned().chain(std::iter::repeat(Type::Unknown));
        let own: Substitution = self.parameters(*class).into_iter().zip(values).collect();
        if *class == ancestor {
            return Some(own);
        }
        self.supers(*class)
            .iter()
            .filter(|parent| parent.class().is_some())
            .find_map(|parent| self.seen_as(&parent.substitute(&own), ancestor))
    }

    /// Whether one type is a subtype of another, type arguments aside.
    pub(crate) fn is_subtype(&mut self, sub: &Type, of: &Type) -> bool {
        match (sub.upper(), of.upper()) {
            (Type::Error, _) | (_, Type::Error) => true,
            (Type::Prim(sub), Type::Prim(of)) => sub.widens_to(*of),
            (Type::Prim(_) | Type::Void, _) | (_, Type::Prim(_) | Type::Void) => false,
            (Type::Null, _) | (_, Type::Unknown | &Type::Class(ClassId::OBJECT, _)) => true,
            (Type::Array(sub), Type::Array(of)) => {
                if sub.prim().is_some() {
                    sub == of
                } else {
                    self.is_subtype(sub, of)
                }
            }
            (Type::Class(sub, _), Type::Class(of, _)) => self.ancestors(*sub).contains(of),
            (Type::Class(sub, _), Type::Missing(_)) => {
                self.ancestors(*sub).into_iter().any(|class| self.supers(class).contains(of))
            }
            (sub, of) => sub == of,
        }
    }

    /// The type of the objects of a run-time class.
    pub(crate) fn type_of(&self, class: ClassId) -> Type {
        if let Kind::Array(element) = &self[class].kind { element.clone().array(1) } else { Type::of(class) }
    }

    /// A nearest common supertype.
    pub(crate) fn join(&mut self, one: &Type, other: &Type) -> Type {
        if self.is_subtype(other, one) && *one != Type::Unknown {
            return one.clone();
        } else if self.is_subtype(one, other) {
            return other.clone();
        }
        let ancestors = one.class().map(|class| self.ancestors(class)).unwrap_or_default();
        let common = ancestors
            .into_iter()
            .find(|&class| class != ClassId::OBJECT && self.is_subtype(other, &Type::of(class)))
            .unwrap_or(ClassId::OBJECT);
        Type::Class(common, self.seen_as(one, common).into_iter().flatten().map(|(_, value)| value).collect())
    }
}
