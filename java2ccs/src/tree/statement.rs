//! Typed statements.

use program::ir::Termination;

use super::{Expression, LabelId, Location, Pattern, Storage, VariableId};
use crate::Claim;
use crate::types::ClassId;

type Value<'a> = &'a Expression<'a>;
type Part<'a> = &'a Statement<'a>;

pub(crate) struct Statement<'a> {
    pub(crate) action: Action<'a>,
    pub(crate) at: Location,
}

pub(crate) enum Action<'a> {
    Block(Vec<Part<'a>>),
    Evaluate(Value<'a>),
    Declare(VariableId, Option<Value<'a>>),
    /// Gives a field its first value, in the initialiser of its class or its object.
    Initialise(Storage<'a>, Value<'a>),
    /// Makes sure that a class is initialised.
    Prepare(ClassId),
    If(Value<'a>, Part<'a>, Option<Part<'a>>),
    Loop(Loop<'a>),
    /// Runs a body with each element of an array in a variable.
    EachElement(LabelId, Value<'a>, VariableId, Part<'a>),
    Labelled(LabelId, Part<'a>),
    Break(LabelId),
    Continue(LabelId),
    Return(Option<Value<'a>>),
    /// Leaves the nearest `switch` expression with the one of its values that has this position.
    Yield(usize),
    Throw(Value<'a>),
    /// A condition, and the message if it fails.
    Assert(Value<'a>, Option<Value<'a>>),
    Synchronized(Value<'a>, Part<'a>),
    Switch(Switch<'a>),
    Try(Part<'a>, Vec<Catch<'a>>),
    /// A body, and what runs however that is left.
    Finally(Part<'a>, Part<'a>),
    /// A body, the variable of a resource, and the call that closes it.
    Closing(Part<'a>, VariableId, Value<'a>),
    /// A temporal property from here on, and its conditions from number 1.
    Promise(Claim, Vec<Value<'a>>),
}

pub(crate) struct Loop<'a> {
    pub(crate) label: LabelId,
    /// The condition before each turn.
    pub(crate) before: Option<Value<'a>>,
    pub(crate) body: Part<'a>,
    pub(crate) updates: Vec<Value<'a>>,
    /// The condition after each turn.
    pub(crate) after: Option<Value<'a>>,
    pub(crate) termination: Termination,
}

pub(crate) struct Switch<'a> {
    pub(crate) label: LabelId,
    pub(crate) subject: Value<'a>,
    /// What the cases call the subject.
    pub(crate) variable: VariableId,
    pub(crate) groups: Vec<Group<'a>>,
    /// The position of the group for when no case fits.
    pub(crate) default: Option<usize>,
}

/// Some cases, and the code for them. That goes on into the next group's unless it jumps.
pub(crate) struct Group<'a> {
    pub(crate) cases: Vec<Case<'a>>,
    pub(crate) body: Part<'a>,
}

pub(crate) struct Case<'a> {
    pub(crate) pattern: Option<Pattern<'a>>,
    /// The comparison with a constant, or the guard of the pattern.
    pub(crate) test: Option<Value<'a>>,
}

pub(crate) struct Catch<'a> {
    pub(crate) classes: Vec<ClassId>,
    pub(crate) variable: VariableId,
    pub(crate) body: Part<'a>,
    /// Whether the body does nothing but print.
    pub(crate) only_prints: bool,
    pub(crate) at: Location,
}
