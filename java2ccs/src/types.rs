//! Java's static types.

use std::rc::Rc;

pub(crate) use program::ir::{ClassId, MethodId, Prim};

pub(crate) const PRIMS: [Prim; 8] =
    [Prim::Boolean, Prim::Byte, Prim::Short, Prim::Char, Prim::Int, Prim::Long, Prim::Float, Prim::Double];

pub(crate) fn keyword(prim: Prim) -> &'static str {
    match prim {
        Prim::Boolean => "boolean",
        Prim::Byte => "byte",
        Prim::Short => "short",
        Prim::Char => "char",
        Prim::Int => "int",
        Prim::Long => "long",
        Prim::Float => "float",
        Prim::Double => "double",
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Prim(Prim),
    Void,
    Null,
    Class(ClassId, Rc<[Type]>),
    Array(Rc<Type>),
    /// A type variable, with its bound.
    Variable(Rc<str>, Rc<Type>),
    /// A reference type that was not inferred.
    Unknown,
    /// A class that is neither in the program nor in the library. It can be named, but not used.
    Missing(Rc<str>),
    /// The type of an expression that has been reported.
    Error,
}

pub(crate) const BOOLEAN: Type = Type::Prim(Prim::Boolean);
pub(crate) const INT: Type = Type::Prim(Prim::Int);

/// Values for type variables. An earlier entry hides a later one.
pub(crate) type Substitution = Vec<(Rc<str>, Type)>;

impl Type {
    pub(crate) fn of(class: ClassId) -> Type {
        Type::Class(class, Rc::new([]))
    }

    pub(crate) fn object() -> Type {
        Type::of(ClassId::OBJECT)
    }

    /// The type of an array's elements.
    pub(crate) fn element(&self) -> Option<&Type> {
        if let Type::Array(element) = self.upper() { Some(element) } else { None }
    }

    pub(crate) fn array(self, dimensions: usize) -> Type {
        (0..dimensions).fold(self, |element, _| Type::Array(Rc::new(element)))
    }

    pub(crate) fn prim(&self) -> Option<Prim> {
        if let Type::Prim(prim) = self { Some(*prim) } else { None }
    }

    /// The type itself, or for a variable its bound.
    pub(crate) fn upper(&self) -> &Type {
        if let Type::Variable(_, bound) = self { bound.upper() } else { self }
    }

    pub(crate) fn class(&self) -> Option<ClassId> {
        if let Type::Class(class, _) = self.upper() { Some(*class) } else { None }
    }

    pub(crate) fn substitute(&self, values: &Substitution) -> Type {
        match self {
            Type::Class(class, arguments) => {
                Type::Class(*class, arguments.iter().map(|argument| argument.substitute(values)).collect())
            }
            Type::Array(element) => element.substitute(values).array(1),
            Type::Variable(name, bound) => match values.iter().find(|(known, _)| known == name) {
                Some((_, Type::Unknown)) if bound.class().is_some_and(|class| class != ClassId::OBJECT) => {
                    (**bound).clone()
                }
                Some((_, value)) => value.clone(),
                None => self.clone(),
            },
            _ => self.clone(),
        }
    }

    pub(crate) fn erased(&self) -> Type {
        match self.upper() {
            Type::Class(class, _) => Type::of(*class),
            Type::Array(element) => element.erased().array(1),
            Type::Unknown => Type::object(),
            other => other.clone(),
        }
    }
}
