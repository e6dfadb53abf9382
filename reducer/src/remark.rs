//! What the reductions have to say of a system.

use std::fmt;

/// A way to search fewer states of a network.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Composing and minimising.
    Composition,
    /// Taking confluent steps at once.
    Confluence,
    /// Following only a stubborn set.
    StubbornSets,
    /// Skipping a component's only move.
    Shortcuts,
    /// Not telling the instances of a `par` apart.
    Symmetry,
}

/// Why a method does not apply, or applies only with care. Components go by their names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hindrance {
    /// The property counts internal steps.
    CountsSteps,
    /// The property is about more than runs.
    Branches,
    /// A component forks, or has a restriction, a relabelling or a sequence after its start.
    NotSequential(String),
    /// A component's table is too large, even with only what its neighbours may offer.
    TooLarge(String),
    /// A component's table was cut at so many states. The method applies for as long as no run gets further.
    Cut(String, usize),
    /// No `par` has two instances that are alike, and that the property treats alike.
    NoneAlike,
    /// A component does more with the number of an instance than symmetry can follow.
    ComputesOnInstances(String),
    /// A component takes the instances in an order. That was ignored, which can only show that some runs do not exist.
    OrdersInstances(String),
}

/// What has hindered a method.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    /// The method.
    pub method: Method,
    /// What it was.
    pub hindrance: Hindrance,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let method = match self.method {
            Method::Composition => "composition",
            Method::Confluence => "confluence",
            Method::StubbornSets => "the method of stubborn sets",
            Method::Shortcuts => "the skipping of steps",
            Method::Symmetry => "symmetry",
        };
        let why = match &self.hindrance {
            Hindrance::Cut(name, states) => {
                return write!(
                    f,
                    "{method} takes only the first {states} states of `{name}`, and checks that no run needs more"
                );
            }
            Hindrance::CountsSteps => "the property counts internal steps".to_owned(),
            Hindrance::Branches => "the property is about more than runs".to_owned(),
            Hindrance::NotSequential(name) => format!("`{name}` is not one sequential process"),
            Hindrance::TooLarge(name) => format!("`{name}` has too many states or moves of its own"),
            Hindrance::NoneAlike => {
                "no `par` has instances that are alike, and that the property treats alike".to_owned()
            }
            Hindrance::ComputesOnInstances(name) => {
                format!("`{name}` holds or computes with the number of an instance")
            }
            Hindrance::OrdersInstances(name) => {
                format!("`{name}` takes the instances in an order, and the verdict may depend on that")
            }
        };
        write!(f, "{method} does not apply: {why}")
    }
}
