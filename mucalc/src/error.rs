//! What can be wrong with a formula.

use ccs_syntax::{SyntaxError, did_you_mean};

/// Why a formula cannot be checked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum FormulaError {
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    #[error("`{name}` is a free variable: no fixpoint binds it and no property has that name{}",
        did_you_mean(.nearest))]
    Free { name: String, nearest: Option<String> },
    #[error("the fixpoint is not monotone: `{0}` is used under an odd number of negations")]
    NotMonotone(String),
    #[error("the property `{0}` is defined in terms of itself\nwrite the recursion with `min` or `max`")]
    Circular(String),
    #[error("the system has no action `{name}`{}\n--exact-names takes it as written", did_you_mean(.nearest))]
    NoSuchAction { name: String, nearest: Option<String> },
    #[error("`{0}` is not an action\nwrite `a`, `'a`, `a!3`, `a(2)?`, or a quoted pattern such as \"got *\"")]
    BadAction(String),
    #[error("`{0}` is a multi-action, and the system has none\nfor either of two actions, write `||`")]
    MultiAction(String),
    #[error("`{0}` means no step at all, which only a weak modality can take")]
    Epsilon(String),
    #[error("only single steps can stand here\n`.`, `*` and `+` go in the ordinary modalities `[ ]` and `< >`")]
    NotOneStep,
    #[error("`!`, `&&`, `||` and `=>` take actions, not sequences of them\nfor either of two sequences, write `+`")]
    NotActionFormula,
    #[error("this `{0}` is never closed")]
    Unclosed(String),
    #[error("the operators of a modality nest more than {0} deep")]
    TooDeep(usize),
    #[error("the pattern is written {0}")]
    Pattern(&'static str),
    #[error("{0} is not supported")]
    Unsupported(#[from] Unsupported),
    #[error("`{name}` takes {wanted} argument(s), but is given {given}")]
    Arity { name: String, wanted: usize, given: usize },
    #[error("the formula expands to more than {0} operators")]
    TooLarge(usize),
    #[error("LTL reads only visible actions")]
    InternalInLtl,
    #[error("a condition in braces is about the state of a Java program, and only `check` takes it")]
    NoState,
    #[error("the file defines no property")]
    Empty,
}

/// A part of mCRL2's formulae that needs its data, its time or its real numbers.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Unsupported {
    #[error("the quantifier `{0}` over data")]
    Quantifier(String),
    #[error("a data expression in `val`")]
    Expression,
    #[error("a fixpoint with data parameters")]
    Parameters,
    #[error("declaring data or actions with `{0}`")]
    Declaration(String),
    #[error("the quantitative operator `{0}`")]
    Quantity(String),
    #[error("time (`@`, `delay`, `yaled`)")]
    Time,
}

/// What the user should know about how a name was taken.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum NameNote {
    #[error("`{0}` is taken as the output `'{0}`, since the system has no such input")]
    Output(String),
    #[error("`{0}` is restricted, renamed or used only by other processes, so the system never shows it")]
    Restricted(String),
    #[error("the system has no action `{name}`, so nothing matches it{}", did_you_mean(.nearest))]
    Absent { name: String, nearest: Option<String> },
    #[error("`{0}` is taken as the system's action of that name\nfor every action, write `-`; for none, nothing")]
    Constant(String),
    #[error("`{gate}` does not match the label `{label}`\nthe pattern \"*{gate}*\" does")]
    Uncovered { gate: String, label: String },
    #[error("the property `{0}` is defined twice; the last definition counts")]
    Redefined(String),
}
