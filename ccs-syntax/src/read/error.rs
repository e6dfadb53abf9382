//! What can be wrong with the text of a specification.

use crate::{Dialect, EvalError, MAX_NESTING, SyntaxError, did_you_mean};

/// Why a specification cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ReadError {
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    #[error("{error}\nthe file was read as {dialect} CCS; --dialect chooses another")]
    InLikeliest { error: Box<ReadError>, dialect: Dialect },
    #[error("the file defines no process")]
    Empty,
    #[error("operators nest more than {MAX_NESTING} deep")]
    TooDeep,
    #[error("the {what} `{name}` is not defined{}", did_you_mean(.nearest))]
    Undefined { what: &'static str, name: String, nearest: Option<String> },
    #[error("`{0}` is defined twice")]
    Duplicate(String),
    #[error("`{0}` is defined in terms of itself")]
    Circular(String),
    #[error("unguarded recursion: {}\neach round must pass an action, as in `P = a.P`", .0.join(" -> "))]
    Unguarded(Vec<String>),
    #[error("`{name}` takes {wanted} argument(s), but is given {given}")]
    Arity { name: String, wanted: usize, given: usize },
    #[error("`{name}` is used as {wanted}, but was given something else")]
    WrongArgument { name: String, wanted: &'static str },
    #[error("`{0}` is called with ever new arguments, so it has no finite expansion")]
    EndlessInstances(String),
    #[error("{0} is not supported")]
    Unsupported(&'static str),
    #[error("{what} is not part of {dialect} CCS")]
    Foreign { what: &'static str, dialect: Dialect },
    #[error("cannot read `{path}`: {why}")]
    Input { path: String, why: String },
    #[error(transparent)]
    Constant(#[from] EvalError),
}

/// Something that does not stop the reading, but that the user should know.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ReadWarning {
    #[error("`{name}` is defined twice; the {} definition counts{}",
        if *.first_wins { "first" } else { "last" },
        if *.dialect == Dialect::Pseuco { String::new() } else { format!(", as in {dialect}") })]
    Duplicate { name: String, dialect: Dialect, first_wins: bool },
    #[error("this file is both CAAL and Edinburgh CCS, which differ on a name defined twice\n--dialect chooses")]
    Ambiguous,
    #[error("`{character}` is not part of CWB-NC CCS and is dropped, as CWB-NC drops it ({count} in all)")]
    Dropped { character: String, count: usize },
    #[error("the process `{name}` is not defined, though the system never comes to it{}", did_you_mean(.nearest))]
    UnusedUndefined { name: String, nearest: Option<String> },
    #[error("`tau` is an ordinary action in {0} CCS\nthe internal action is `{tau}`", tau = .0.tau())]
    OrdinaryTau(Dialect),
    #[error("`{name}` is {treatment}, but nothing uses it{}", did_you_mean(.nearest))]
    UnusedChannel { name: String, treatment: &'static str, nearest: Option<String> },
    #[error("the bare `{0}` has no partner in pseuCo CCS, so it never meets the output\nan input is written `{0}?`")]
    BareBesideOutput(String),
    #[error("`@` is read as a process that does nothing; that it counts as divergent is not modelled")]
    Divergent,
}
