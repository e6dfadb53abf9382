//! What the name of a type means at a place.

use std::rc::Rc;

use crate::classes::Classes;
use crate::syntax::Syntax;
use crate::types::{ClassId, PRIMS, Type};
use program::ir::Expr;

/// The package and the imports of a file, each import as its full name.
#[derive(Default)]
pub(crate) struct Imports {
    pub(crate) package: String,
    single: Vec<String>,
    wild: Vec<String>,
    /// Each class, with the member or `*`.
    pub(crate) statics: Vec<(String, String)>,
}

impl Imports {
    pub(crate) fn of(root: Syntax<'_>) -> Self {
        let name = |node: Syntax<'_>| {
            let name = node.children().find(|child| child.kind().ends_with("identifier"));
            name.map_or(String::new(), |name| name.tokens().collect())
        };
        let mut imports =
            Imports { package: root.child("package_declaration").map(name).unwrap_or_default(), ..Imports::default() };
        for import in root.children().filter(|child| child.is("import_declaration")) {
            let (name, wild) = (name(import), import.child("asterisk").is_some());
            if import.has_token("static") {
                let (class, member) =
                    if wild { (name.as_str(), "*") } else { name.rsplit_once('.').unwrap_or_default() };
                imports.statics.push((class.to_owned(), member.to_owned()));
            }
            if wild { imports.wild.push(name) } else { imports.single.push(name) }
        }
        imports
    }
}

#[derive(Clone)]
pub(crate) enum Binding {
    /// A variable: how many lambdas deep it was declared, its value there, and its type.
    Variable(usize, Expr, Type),
    Type(Type),
}

/// The names declared in the enclosing blocks, innermost last.
pub(crate) type Scope = Vec<(Rc<str>, Binding)>;

#[derive(Clone)]
pub(crate) struct Context {
    pub(crate) class: ClassId,
    pub(crate) scope: Scope,
}

/// The type parameters of a declaration, each with its first bound.
pub(crate) fn type_parameters(declaration: Option<Syntax<'_>>) -> impl Iterator<Item = (&str, Option<Syntax<'_>>)> {
    let parameters =
        declaration.and_then(|declaration| declaration.child("type_parameters")).into_iter().flat_map(Syntax::children);
    parameters.filter_map(|parameter| {
        Some((
            parameter.child("type_identifier")?.text(),
            parameter.child("type_bound").and_then(|bound| bound.children().next()),
        ))
    })
}

/// How many `[]` follow a name or a type.
pub(crate) fn dimensions(node: Syntax<'_>) -> usize {
    node.child("dimensions").map_or(0, |dimensions| dimensions.tokens().filter(|&token| token == "[").count())
}

impl<'a> Classes<'a> {
    pub(crate) fn resolve(&mut self, written: Syntax<'a>, context: &Context) -> Type {
        let last = || written.children().last().unwrap_or(written);
        match written.kind() {
            "void_type" => Type::Void,
            "array_type" => self.resolve(written.field("element"), context).array(dimensions(written)),
            "annotated_type" => self.resolve(last(), context),
            "wildcard" if written.children().count() > 0 => self.resolve(last(), context),
            "wildcard" => Type::Unknown,
            "generic_type" => match written.children().next().map(|base| self.resolve(base, context)) {
                Some(Type::Class(class, _)) => Type::Class(
                    class,
                    last().children().map(|argument| ccs_syntax::deeper(|| self.resolve(argument, context))).collect(),
                ),
                other => other.unwrap_or(Type::Error),
            },
            _ => {
                let words = written
                    .descendants(&["type_arguments", "annotation", "marker_annotation"])
                    .filter(|part| part.kind().ends_with("identifier") && part.children().count() == 0);
                let path: Vec<&str> = words.map(Syntax::text).collect();
                let prim = PRIMS.iter().find(|prim| prim.1 == written.text()).map(|prim| Type::Prim(prim.0));
                prim.or_else(|| self.find_path(&path, context))
                    .unwrap_or_else(|| Type::Missing(path.last().copied().unwrap_or("").into()))
            }
        }
    }

    /// The type that a dotted name stands for.
    pub(crate) fn find_path(&mut self, path: &[&str], context: &Context) -> Option<Type> {
        match (self.find_type(path.first()?, context), &path[1..]) {
            (found @ Some(_), []) => found,
            (Some(first), rest) => {
                rest.iter().try_fold(first.class()?, |class, name| self.nested(class, name)).map(Type::of)
            }
            (None, _) => self.find_qualified(&path.join(".")).map(Type::of),
        }
    }

    pub(crate) fn find_qualified(&mut self, full: &str) -> Option<ClassId> {
        let (front, name) = full.rsplit_once('.').unwrap_or(("", full));
        let standard = ["java.lang", "java.io", "java.time"].contains(&front)
            || front.starts_with("java.util") && !front.contains(char::is_uppercase);
        let found = self.program.get(full).or(self.library.get(name).filter(|_| standard)).copied();
        found.or_else(|| {
            let outer = Some(front).filter(|front| !front.is_empty()).and_then(|front| self.find_qualified(front))?;
            self.nested(outer, name)
        })
    }

    pub(crate) fn nested(&mut self, class: ClassId, name: &str) -> Option<ClassId> {
        self.ancestors(class)
            .into_iter()
            .flat_map(|class| &self[class].nested)
            .copied()
            .find(|&nested| self[nested].name == name)
    }

    /// A type variable. Its bound is erased, since that may mention the variable.
    pub(crate) fn variable(&mut self, name: &str, bound: Option<Syntax<'a>>, context: &Context) -> Type {
        let base =
            bound.map(|bound| if bound.is("generic_type") { bound.children().next().unwrap_or(bound) } else { bound });
        let bound = base
            .filter(|base| base.text() != name)
            .map_or(Type::of(ClassId::OBJECT), |base| self.resolve(base, context));
        Type::Variable(name.into(), Rc::new(bound))
    }

    pub(crate) fn find_type(&mut self, name: &str, context: &Context) -> Option<Type> {
        let in_scope = |scope: &Scope| {
            scope.iter().rev().find_map(|(known, binding)| {
                if let (true, Binding::Type(found)) = (**known == *name, binding) { Some(found.clone()) } else { None }
            })
        };
        if let found @ Some(_) = in_scope(&context.scope) {
            return found;
        }
        let mut next = Some(context.class);
        while let Some(class) = next {
            if let Some((_, bound)) = type_parameters(self[class].declaration).find(|&(known, _)| known == name) {
                return Some(self.variable(name, bound, &Context { class, scope: Scope::new() }));
            }
            if let found @ Some(_) = self.nested(class, name).map(Type::of).or_else(|| in_scope(&self[class].scope)) {
                return found;
            }
            next = self[class].outer;
        }
        let (imports, library) = (self[context.class].imports.clone(), self.library.get(name).copied());
        if self[context.class].library {
            return library.map(Type::of);
        } else if let Some(import) = imports.single.iter().find(|import| import.rsplit('.').next() == Some(name)) {
            // A class that is imported by name hides every other, even if it is not to be had.
            return Some(
                library
                    .filter(|_| name == "Verify")
                    .or_else(|| self.find_qualified(import))
                    .map_or(Type::Missing(name.into()), Type::of),
            );
        }
        let packages = [&imports.package].into_iter().chain(&imports.wild);
        let mut candidates =
            packages.map(|package| if package.is_empty() { name.to_owned() } else { format!("{package}.{name}") });
        if name == "Verify" {
            return library.map(Type::of);
        }
        let own = candidates.find_map(|full| {
            self.find_qualified(&full).filter(|&class| !self[class].library || self[class].outer.is_some())
        });
        own.or(library.filter(|_| !name.starts_with('$'))).map(Type::of)
    }
}
