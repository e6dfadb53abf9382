//! The positions of things in a program, each of a type of its own.

use fixedbitset::FixedBitSet;

/// Declares an index type that can be the key of a `TiVec`.
#[macro_export]
macro_rules! key_type {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        ccs_syntax::index_type! { $(#[$doc])* $visibility $name }

        impl From<usize> for $name {
            fn from(index: usize) -> Self {
                Self::new(index)
            }
        }

        impl From<$name> for usize {
            fn from(key: $name) -> Self {
                key.index()
            }
        }
    };
}

key_type! {
    /// A function of a program.
    pub FunctionId
}
key_type! {
    /// A field of a program.
    pub FieldId
}
key_type! {
    /// A class of a program.
    pub ClassId
}
key_type! {
    /// A method, which only the front end can look up.
    pub MethodId
}
key_type! {
    /// A local variable of a function.
    pub Local
}
key_type! {
    /// An instruction of a function; while that is being assembled, a label.
    pub Target
}

impl FunctionId {
    /// What the main thread runs.
    pub const MAIN: FunctionId = FunctionId::new(0);
    /// What any other thread runs.
    pub const THREAD: FunctionId = FunctionId::new(1);
}

impl ClassId {
    /// The class that every object belongs to.
    pub const OBJECT: ClassId = ClassId::new(0);
}

impl Target {
    /// The first instruction.
    pub const START: Target = Target::new(0);

    /// The instruction after this one.
    pub fn next(self) -> Target {
        Target::new(self.index() + 1)
    }
}

/// A set of the locals of one function.
#[derive(Clone, Debug, Default)]
pub(crate) struct Locals(FixedBitSet);

impl Locals {
    pub(crate) fn contains(&self, local: Local) -> bool {
        self.0.contains(local.index())
    }

    pub(crate) fn remove(&mut self, local: Local) {
        if self.contains(local) {
            self.0.remove(local.index());
        }
    }

    pub(crate) fn extend(&mut self, locals: impl IntoIterator<Item = Local>) {
        for local in locals {
            self.0.grow_and_insert(local.index());
        }
    }

    /// Adds those of another set. Says whether any is new.
    pub(crate) fn absorb(&mut self, other: &Locals) -> bool {
        let grows = !other.0.is_subset(&self.0);
        self.0.union_with(&other.0);
        grows
    }

    /// The members, in order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = Local> {
        self.0.ones().map(Local::new)
    }
}
