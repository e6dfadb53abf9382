//! The library's entry point.

use std::fmt;

use checker::{Context, Failure, Message, Outcome, Reduction, Severity, Verdict};
use mucalc::Naming;
use reducer::Strategy;

use crate::limits::{Limits, Requested};
use crate::properties::Gatherer;
use crate::render::{Colour, render};
use crate::source::Source;

/// What to check.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Property<'a> {
    /// That no state is without a transition.
    NoDeadlock,
    /// A formula of the mu-calculus or CTL, or a pattern.
    Formula(&'a str),
    /// A formula of LTL.
    Ltl(&'a str),
}

/// The answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// Whether the property is true.
    pub verdict: Verdict,
    /// The actions of a run that shows it, if there is one.
    pub trace: Option<Vec<String>>,
    /// The position in the trace from which an endless run repeats.
    pub loop_from: Option<usize>,
    /// Further evidence, why the verdict is unknown, and any warnings.
    pub remarks: Vec<String>,
}

/// A fault in the specification or the formula. It is displayed with its place.
#[derive(Clone, Debug)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

/// Checks a property of the default process in a CCS text of any dialect, with every reduction that it allows.
///
/// ```
/// use ccsred::{Property, Verdict, check};
///
/// let machine = "proc Machine = coin.(tea.Machine + t.nil)";
/// assert_eq!(check(machine, Property::Formula("precedes(coin, tea)"))?.verdict, Verdict::Holds);
///
/// let answer = check(machine, Property::Ltl("G (coin => F tea)"))?;
/// assert_eq!(answer.verdict, Verdict::Fails);
/// assert_eq!(answer.trace.unwrap(), ["coin", "tau"]);
///
/// assert!(check("proc P = a.Q", Property::NoDeadlock).unwrap_err().to_string().contains("`Q`"));
/// # Ok::<(), ccsred::Error>(())
/// ```
pub fn check(specification: &str, property: Property<'_>) -> Result<Answer, Error> {
    let mut context = Context::default();
    let outcome =
        decide(&mut context, specification, property).map_err(|(Failure::Input(text) | Failure::Unknown(text))| {
            Error(render(&context, &Message { severity: Severity::Error, text }, Colour::None))
        })?;
    let warnings = context
        .messages
        .into_iter()
        .filter(|message| message.severity == Severity::Warning)
        .map(|message| message.text.what);
    Ok(Answer {
        verdict: outcome.verdict,
        loop_from: outcome.trace.as_ref().and_then(|trace| trace.loop_from),
        trace: outcome.trace.map(|trace| trace.steps.into_iter().map(|step| step.action).collect()),
        remarks: outcome.remarks.into_iter().map(|(_, text)| text).chain(warnings).collect(),
    })
}

fn decide(context: &mut Context, specification: &str, property: Property<'_>) -> Result<Outcome, Failure> {
    let limits = Limits::new(Requested::default(), None);
    let file = context.sources.add("specification", ccs_syntax::decode(specification.into()).text);
    let source = Source::read(context, file, &ccs_syntax::Options::default(), &limits.budget())?;
    let mut gatherer = Gatherer::new(context, &source, None, Naming::Helpful);
    let task = match property {
        Property::NoDeadlock => gatherer.deadlock(),
        Property::Formula(text) => gatherer.formula(text),
        Property::Ltl(text) => gatherer.ltl(text),
    }?;
    checker::check(context, &task, Reduction::Engine(Strategy::Race), checker::Runs::All, &limits.budget())
}
