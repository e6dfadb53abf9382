//! Java programs as systems: loading them, checking their CCS, and telling runs in terms of threads and lines.

mod check;
mod load;
mod replay;
mod story;
mod waiting;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::sync::Arc;

use ccs_syntax::{Action, DefId, Dialect, EvalError, Kind, Located, Sources, Span, Spec, Value};
pub(crate) use check::{check, races};
use java2ccs::{Criterion, Program, Site, Slice, Translation};
pub(crate) use load::{Settings, is_java};
use lts::{
    Budget, Equivalence, Graph, Keep, Network, Observation, Probe, Relation, Report, Roles, RunError, Signal, Step,
};
use mucalc::ActionSet;
use reducer::{Conditions, Question, Solved, Stopped, Threading, solve_threads};
pub(crate) use replay::mover;

use crate::message::Failure;
use crate::model::nowhere;
use crate::questions::Whole;
use crate::trace::TraceStep;

/// A line is told from those of other files by this many times the file's position.
const LINES_PER_FILE: usize = 1_000_000;

/// A program that has been read.
#[derive(Clone)]
pub(crate) struct Java {
    pub(crate) program: Program,
    /// The name and the text of each file, and where its spans start.
    files: Vec<SourceFile>,
    settings: Settings,
    /// The numbers of its files among the sources, and those of the values for `--set`.
    opened: Vec<usize>,
    set: Vec<usize>,
}

#[derive(Clone)]
struct SourceFile {
    name: String,
    text: String,
    span: Span,
    /// The offset of each line.
    lines: Vec<usize>,
}

/// A line of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Line<'a> {
    file: &'a str,
    number: usize,
    text: &'a str,
}

impl std::fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}", self.file.rsplit(['/', '\\']).next().unwrap_or(self.file), self.number)
    }
}

/// A slice of a program as a specification.
pub(crate) struct Compiled {
    pub(crate) spec: Arc<Spec>,
    roles: Roles,
    pub(crate) translation: Translation,
}

/// The channel on which the translation sends each signal.
const SIGNALS: [(&str, Signal); 5] = [
    ("$fault", Signal::Fault),
    ("$caught", Signal::Caught),
    ("$sampled", Signal::Sampled),
    ("$bound", Signal::Bound),
    ("$terminated", Signal::Terminated),
];

impl Compiled {
    fn new(translation: Translation) -> Result<Compiled, Failure> {
        let mut sources = Sources::default();
        let (file, mut options) =
            (sources.add("translation", translation.text.clone()), ccs_syntax::Options::default());
        options.dialect = Some(Dialect::Pseuco);
        let read = ccs_syntax::read(&mut sources, file, &options, &mut |_, _| Ok(None));
        let (spec, _) = read.and_then(|document| document.select(None)).map_err(|error| {
            let line =
                sources.locate(error.span).and_then(|(_, range)| translation.text.get(range.start..)?.lines().next());
            own_fault(format!("{} at `{}`", error.what, line.unwrap_or("")))
        })?;
        let signals = SIGNALS.iter().filter_map(|&(channel, signal)| Some((spec.terms.find_name(channel)?, signal)));
        Ok(Compiled { roles: Roles { signals: signals.collect() }, spec: Arc::new(spec), translation })
    }

    pub(crate) fn network(&self, budget: &Budget) -> Network {
        Network::with_roles(self.spec.clone(), self.roles.clone(), budget)
    }

    fn site(&self, definition: DefId) -> Option<&Site> {
        self.translation.definitions.get(self.spec.name_of(definition))
    }
}

/// What the threads have come to, anywhere in a search.
#[derive(Default)]
struct Signals(RefCell<BTreeSet<(Signal, String, usize)>>);

impl Signals {
    fn record(&self, report: &Report) {
        if let Some(Value::Tuple(parts)) = &report.detail
            && let [Value::Str(what), detail] = &parts[..]
        {
            let line = if let Value::Int(line) = detail { *line as usize } else { 0 };
            self.0.borrow_mut().insert((report.signal, what.to_string(), line));
        }
    }

    /// What each signal of a kind said, and from which line.
    fn of(&self, kind: Signal) -> Vec<(String, usize)> {
        self.0.borrow().iter().filter(|signal| signal.0 == kind).map(|signal| (signal.1.clone(), signal.2)).collect()
    }
}

/// One search: what it looks for, and what it may leave out.
struct Search<'a> {
    reduce: bool,
    faults: bool,
    races: Option<&'a dyn Fn(DefId, DefId) -> bool>,
    fair: bool,
    /// The action that a fault is seen as, if any.
    fault_action: Option<&'a Action>,
    signals: &'a Signals,
}

impl<'a> Search<'a> {
    fn new(reduce: bool, signals: &'a Signals) -> Self {
        Search { reduce, faults: false, races: None, fair: false, fault_action: None, signals }
    }
}

impl Conditions for Java {
    fn reads(&self, field: &str) -> bool {
        self.program.reads(field)
    }

    fn holding(&self, cells: &[(&Value, &Value)]) -> Vec<Probe> {
        let Some(truths) = self.program.truths(cells) else { return Vec::new() };
        let holding = (0..truths.len()).filter(|&number| truths[number]);
        holding.map(Probe::Condition).chain([Probe::Begun]).collect()
    }
}

impl Java {
    fn line(&self, number: usize) -> Option<Line<'_>> {
        let (file, number) = (self.files.get(number / LINES_PER_FILE)?, number % LINES_PER_FILE);
        let text = file.text[*file.lines.get(number.checked_sub(1)?)?..].lines().next().unwrap_or("").trim();
        Some(Line { file: &file.name, number, text })
    }

    fn line_at(&self, span: Span) -> Option<Line<'_>> {
        let within = |file: &SourceFile| span != Span::NONE && (file.span.start..=file.span.end).contains(&span.start);
        let at = self.files.iter().position(within)?;
        let offset = span.start - self.files[at].span.start;
        self.line(at * LINES_PER_FILE + self.files[at].lines.partition_point(|&start| start <= offset))
    }

    /// The file and the line at which a span starts.
    pub(crate) fn place(&self, span: Span) -> String {
        self.line_at(span).map(|line| line.to_string()).unwrap_or_default()
    }

    /// ` at File.java:3`, or nothing for a line of the library.
    fn at(&self, number: usize) -> String {
        self.line(number).map(|line| format!(" at {line}")).unwrap_or_default()
    }

    /// The slice that keeps the printed lines that one of the sets may tell from an internal step.
    pub(crate) fn slice(&self, sets: &[&ActionSet], accesses: bool) -> Slice {
        let prints = |line: &str| match line.contains('*') {
            true => sets.iter().any(|set| set.may_tell(line)),
            false => sets.iter().any(|set| set.contains(&Action::pure(line, Kind::Output)) != set.has_tau()),
        };
        self.program.slice(Some(&Criterion { prints: &prints, accesses }))
    }

    pub(crate) fn translate(&self, program: &Program, slice: &Slice, followed: &Slice) -> Translation {
        let quote = |span: Span| self.line_at(span).map(|line| format!("{line}  {}", line.text)).unwrap_or_default();
        program.translate(slice, followed, &quote)
    }

    fn compile(&self, slice: &Slice, followed: &Slice) -> Result<Compiled, Failure> {
        Compiled::new(self.translate(&self.program, slice, followed))
    }

    /// The whole program.
    pub(crate) fn whole(&self) -> Result<Compiled, Failure> {
        let whole = self.program.slice(None);
        self.compile(&whole, &whole)
    }

    fn search<Q: Question>(
        &self,
        compiled: &Compiled,
        observation: &Observation<'_>,
        question: &Q,
        search: &Search<'_>,
        budget: &Budget,
    ) -> Result<Solved<Q::Answer>, Failure> {
        let idle = |definition: DefId| waiting::is_idle(compiled, definition);
        let options = Threading {
            reduce: search.reduce,
            roles: &compiled.roles,
            faults: search.faults,
            fault_action: search.fault_action,
            halts: compiled.translation.halts,
            reads_names: compiled.translation.text.contains("text_hash("),
            leaves: compiled.translation.leaves,
            idle: Some(&idle as &dyn Fn(DefId) -> bool).filter(|_| self.settings.allow_idle),
            races: search.races,
            fair: search.fair,

            conditions: Some(self as &dyn Conditions).filter(|_| self.program.is_watched()),
            signals: &|report| search.signals.record(report),
        };
        solve_threads(&compiled.spec, observation, question, options, budget)
            .map_err(|stopped| self.stopped(compiled, stopped))
    }

    /// Answers a question about the graph of the program, in which only some printed lines are seen.
    pub(crate) fn explore<Q: Question>(
        &self,
        rho: Option<&ActionSet>,
        observation: &Observation<'_>,
        question: &Q,
        fault_action: Option<&Action>,
        budget: &Budget,
    ) -> Result<Q::Answer, Failure> {
        let (reduce, signals) = (observation.equivalence != Equivalence::Strong, Signals::default());
        let slice = rho.filter(|_| reduce).map_or_else(|| self.program.slice(None), |rho| self.slice(&[rho], false));
        let search = Search { fault_action, ..Search::new(reduce, &signals) };
        let solved = self.search(&self.compile(&slice, &slice)?, observation, question, &search, budget)?;
        self.within_bounds(&signals)?;
        self.without_collisions(&signals)?;
        match signals.of(Signal::Sampled).first() {
            Some((what, line)) => Err(Failure::Unknown(nowhere(format!(
                "{what}{} has too many values for a whole graph",
                self.at(*line)
            )))),
            None => Ok(solved.answer),
        }
    }

    /// The smallest graph with the program's deadlocks, its faults and some of its printed lines; and the action that
    /// stands for a fault there. That is no output, so no printed line can be taken for it.
    pub(crate) fn graph_with_faults(&self, rho: &ActionSet, budget: &Budget) -> Result<(Graph, Action), Failure> {
        let fault = Action::pure("fault", Kind::Input);
        let visible = Box::new(|action: &Action| rho.contains(action));
        let observation = Observation { visible, equivalence: Equivalence::DivergentBranching, only: None };
        let graph = self.explore(Some(rho), &observation, &Whole(Keep::Edges), Some(&fault), budget)?.graph;
        Ok((lts::minimise(&graph, Relation::DivergentBranching, budget)?, fault))
    }

    /// Some steps of the whole program, in terms of threads and lines.
    pub(crate) fn describe(&self, whole: &Compiled, network: &Network, steps: &[Step]) -> Vec<TraceStep> {
        story::tell(self, whole, network, &replay::Run { steps: steps.to_vec(), loop_from: None, end: None }, &|_| {
            false
        })
        .trace
        .steps
    }

    fn within_bounds(&self, signals: &Signals) -> Result<(), Failure> {
        let Some((what, line)) = signals.of(Signal::Bound).into_iter().max_by_key(|signal| signal.1 > 0) else {
            return Ok(());
        };
        let text = self.line(line).map(|line| format!(": {}", line.text)).unwrap_or_default();
        let why = if what == "unchecked" {
            "a raw type or an unchecked cast has let in a value of another class, which turns up".to_owned()
        } else if what == "identity" {
            "it is not modelled whether equal strings or boxed numbers are one object, which matters".to_owned()
        } else {
            format!("the bound on {what} was reached")
        };
        Err(Failure::Unknown(nowhere(format!("{why}{}{text}", self.at(line)))))
    }

    /// What a program does after a race on a collection is not modelled.
    fn without_collisions(&self, signals: &Signals) -> Result<(), Failure> {
        let text = "two threads can use a collection that is not thread-safe at once\n--races shows how";
        if signals.of(Signal::Fault).iter().any(|(kind, _)| kind == "race") {
            Err(Failure::Unknown(nowhere(text.to_owned())))
        } else {
            Ok(())
        }
    }

    fn stopped(&self, compiled: &Compiled, stopped: Stopped) -> Failure {
        let (limit, stage, growth) = match stopped {
            Stopped::Limit { limit, stage, growth } => (limit, stage, growth),
            Stopped::Fault(fault, _) if fault.what == RunError::Eval(EvalError::TooLarge) => {
                let text = "a string, a collection or a thread's stack has grown past what a value can hold\n\
                    that is 65536 characters or items, and about 250 nested calls";
                return Failure::Unknown(nowhere(text.to_owned()));
            }
            Stopped::Fault(fault, _) if fault.what.is_limit() => {
                return Failure::Unknown(nowhere(fault.what.to_string()));
            }
            Stopped::Fault(fault, _) => return own_fault(fault.what.to_string()),
        };
        let covered = stage.as_ref().map(|stage| format!("\nno fault was found in the first {} states", stage.states));
        let Failure::Unknown(why) = Failure::from(Stopped::Limit { limit, stage, growth: None }) else {
            unreachable!("a limit gives no verdict")
        };
        let grows = growth.and_then(|growth| {
            let lts::Cause::Widest(variable, count) = &growth.cause else { return None };
            let what = match &growth.member {
                Some(Value::Tuple(key)) if growth.process == "VAR" => format!("`{}`", story::cell(key)),
                _ => {
                    let site =
                        compiled.translation.definitions.get(&growth.process).and_then(|site| self.line_at(site.span));
                    let named = !variable.starts_with('_') && !["k", "held", "t"].contains(&&**variable);
                    let what = if named { format!("`{variable}`") } else { "the state of a thread".to_owned() };
                    format!("{what}{}", site.map(|line| format!(" at {line}")).unwrap_or_default())
                }
            };
            Some(format!("\n{what} has had the most values so far: {count} or more"))
        });
        let advice = "\na smaller instance may be decided: --set Class.CONSTANT=3 overrides a constant";
        Failure::Unknown(why.map(|text| text + &covered.unwrap_or_default() + &grows.unwrap_or_default() + advice))
    }
}

fn own_fault(what: String) -> Failure {
    Failure::Unknown(Located::new(
        format!("the translation went wrong, which is a fault in ccsred: {what}"),
        Span::NONE,
    ))
}
