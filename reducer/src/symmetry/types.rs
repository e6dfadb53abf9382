//! Which places of a specification hold values of one kind, found by unification.

use ccs_syntax::{Value, deeper, index_type};

index_type! {
    /// A place that holds values. Those that have been unified are one.
    pub(super) Type
}

#[derive(Clone, Default)]
pub(super) enum Shape {
    /// Nothing looks inside its values.
    #[default]
    Whole,
    /// A tuple whose items are only taken by constant positions.
    Record(Vec<Type>),
    List {
        item: Type,
        position: Type,
    },
}

#[derive(Default)]
pub(super) struct Types {
    parents: Vec<Type>,
    shapes: Vec<Shape>,
}

impl Types {
    pub(super) fn fresh(&mut self) -> Type {
        self.with(Shape::Whole)
    }

    pub(super) fn with(&mut self, shape: Shape) -> Type {
        self.parents.push(Type::new(self.shapes.len()));
        self.shapes.push(shape);
        Type::new(self.shapes.len() - 1)
    }

    /// The one that stands for all that are unified with it.
    pub(super) fn class(&self, mut own: Type) -> Type {
        while self.parents[own.index()] != own {
            own = self.parents[own.index()];
        }
        own
    }

    pub(super) fn shape(&self, own: Type) -> &Shape {
        &self.shapes[self.class(own).index()]
    }

    pub(super) fn unify(&mut self, one: Type, other: Type) {
        let classes = [self.class(one), self.class(other)];
        let (kept, merged) = (classes[0].min(classes[1]), classes[0].max(classes[1]));
        for own in [one, other, merged] {
            self.parents[own.index()] = kept;
        }
        if kept == merged {
            return;
        }
        let [own, theirs] = [kept, merged].map(|class| std::mem::take(&mut self.shapes[class.index()]));
        let (shape, pairs): (Shape, Vec<(Type, Type)>) = match (own, theirs) {
            (Shape::Whole, shape) | (shape, Shape::Whole) => (shape, Vec::new()),
            (Shape::Record(own), Shape::Record(theirs)) => {
                let pairs = own.iter().copied().zip(theirs.iter().copied()).collect();
                (Shape::Record(if own.len() < theirs.len() { theirs } else { own }), pairs)
            }
            (list @ Shape::List { item, .. }, Shape::Record(fields))
            | (Shape::Record(fields), list @ Shape::List { item, .. }) => {
                (list, fields.into_iter().map(|field| (item, field)).collect())
            }
            (list @ Shape::List { item, position }, Shape::List { item: other_item, position: other_position }) => {
                (list, vec![(item, other_item), (position, other_position)])
            }
        };
        self.shapes[kept.index()] = shape;
        for (one, other) in pairs {
            deeper(|| self.unify(one, other));
        }
    }
}

/// Where the numbers of instances are in a value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    /// Nowhere.
    Plain,
    Instance,
    Record(Vec<Sort>),
    List(Box<Sort>),
    /// A list that is always sorted, and whose order nothing looks at.
    Set(Box<Sort>),
    /// A list with an item for each instance, at its number.
    Array(Box<Sort>),
}

impl Sort {
    /// A value with other numbers for the instances. `rename` must be a permutation. `None` if an array is too short.
    pub(super) fn permuted(&self, value: &Value, rename: &dyn Fn(i64) -> i64) -> Option<Value> {
        let items = match (self, value) {
            (Sort::Instance, &Value::Int(number)) => return Some(Value::Int(rename(number))),
            (Sort::Plain | Sort::Instance, _) => return Some(value.clone()),
            (_, Value::Tuple(items)) => items,
            _ => return Some(value.clone()),
        };
        let renamed = items.iter().enumerate().map(|(at, item)| self.of_item(at).permuted(item, rename));
        let mut renamed: Vec<Value> = renamed.collect::<Option<_>>()?;
        match self {
            Sort::Set(_) => renamed.sort_unstable(),
            Sort::Array(_) => {
                for (at, item) in (0..).zip(renamed.clone()) {
                    *renamed.get_mut(usize::try_from(rename(at)).ok()?)? = item;
                }
            }
            _ => {}
        }
        Some(Value::Tuple(renamed.into()))
    }

    pub(super) fn of_item(&self, position: usize) -> &Sort {
        match self {
            Sort::Record(fields) => fields.get(position).unwrap_or(&Sort::Plain),
            Sort::List(item) | Sort::Set(item) | Sort::Array(item) => item,
            Sort::Plain | Sort::Instance => &Sort::Plain,
        }
    }
}
