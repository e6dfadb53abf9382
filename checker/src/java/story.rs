//! Tells a run in terms of threads, lines and fields.

use std::collections::{BTreeMap, BTreeSet};

use ccs_syntax::{Action, Value};
use lts::{FaultCause, Network, Operation, Step};
use program::ir::{FieldRole, Prim};
use program::{Program, Site, Translation};

use super::replay::{Run, mover};
use super::source::Line;
use super::{Java, waiting};
use crate::outcome::FaultKind;
use crate::trace::{Scheduled, Trace, TraceStep};

/// A failed assertion, or an exception that nothing catches.
#[derive(Clone)]
pub(super) struct Fault {
    pub(super) kind: FaultKind,
    pub(super) class: String,
    pub(super) sentence: String,
}

pub(super) struct Told {
    pub(super) trace: Trace,
    pub(super) fault: Option<Fault>,
    /// Who waits for what at the end.
    pub(super) waiting: Vec<(usize, String)>,
    /// The access that each thread is about to make at the end.
    accesses: Vec<waiting::Access>,
}

impl Told {
    /// A run of which nothing more is said.
    pub(super) fn plain(trace: Trace) -> Self {
        Told { trace, fault: None, waiting: Vec::new(), accesses: Vec::new() }
    }

    /// The accesses at two sites that meet.
    pub(super) fn race(&self, sites: [usize; 2]) -> Vec<(usize, String)> {
        let mut pairs = self.accesses.iter().flat_map(|one| self.accesses.iter().map(move |other| (one, other)));
        let pair = pairs.find(|(one, other)| {
            !std::ptr::eq(*one, *other) && [one.site, other.site] == sites && one.cell == other.cell
        });
        pair.map_or(Vec::new(), |(one, other)| {
            vec![
                (0, "Then nothing orders these accesses:".to_owned()),
                (1, one.sentence.clone()),
                (1, other.sentence.clone()),
            ]
        })
    }
}

/// A class without its package and the classes around it.
pub(super) fn simple(class: &str) -> &str {
    let last = class.rsplit(['.', '$']).next().unwrap_or(class);
    if last.starts_with(|c: char| c.is_ascii_digit()) || last.is_empty() { class } else { last }
}

/// The field or the element that a cell is.
pub(super) fn cell(program: &Program, key: &[Value]) -> String {
    match key {
        [_, Value::Str(field)] => field.to_string(),
        [array, index] => {
            let class = program.class_of(array).map_or("", |class| text(&class.tag));
            format!("{}[{index}]", class.trim_end_matches("[]").rsplit('.').next().unwrap_or(""))
        }
        _ => String::new(),
    }
}

/// A value that is read or written at a site, as Java shows it. `None` for an object.
pub(super) fn primitive(site: &Site, value: &Value) -> Option<String> {
    let Value::Int(number) = *value else { return None };
    Some(match site.primitive {
        None if number == 0 => "null".to_owned(),
        Some(Prim::Double | Prim::Float) => format!("{:?}", f64::from_bits(number as u64)),
        Some(Prim::Char) => format!("{:?}", char::from_u32(number as u32)?),
        _ => number.to_string(),
    })
}

pub(super) fn text(value: &Value) -> &str {
    if let Value::Str(text) = value { text } else { "" }
}

/// What is needed to name the things in a run.
pub(super) struct Narrator<'a> {
    pub(super) java: &'a Java,
    translation: &'a Translation,
    pub(super) network: &'a Network,
    /// The last value stored in each cell.
    stored: BTreeMap<&'a Value, &'a Value>,
    /// Objects in the order of their making, and threads in that of their starting.
    made: Vec<&'a Value>,
    pub(super) threads: Vec<usize>,
}

impl<'a> Narrator<'a> {
    fn field(&self, object: &Value, role: FieldRole) -> Option<&'a Value> {
        let program = &self.java.program;
        let field = &program.fields[program.field_with(role)?];
        self.stored.get(&Value::Tuple([object.clone(), field.key.clone()].into())).copied()
    }

    /// Whether a cell is one of the program's or its library's data, and not of the translation's own.
    fn is_data(&self, key: &[Value]) -> bool {
        let role = self.java.program.field_of(&key[1]).map(|field| field.role);
        matches!(role, None | Some(FieldRole::Data | FieldRole::Message))
    }

    pub(super) fn thread(&self, component: usize) -> String {
        let Some(object) = self.network.member_index(component) else { return "main".to_owned() };
        match self.field(object, FieldRole::ThreadName) {
            Some(Value::Str(name)) if !name.is_empty() => name.to_string(),
            _ => format!("thread {}", self.threads.iter().position(|&known| known == component).unwrap_or(0)),
        }
    }

    /// `Fork#2` for the second fork to be made.
    pub(super) fn object(&self, value: &Value) -> String {
        let Value::Tuple(parts) = value else { return value.to_string() };
        let (class, thread) = (
            simple(parts.first().map_or("", text)),
            self.threads.iter().find(|&&thread| self.network.member_index(thread) == Some(value)),
        );
        let alike: Vec<&&Value> = self
            .made
            .iter()
            .filter(|made| matches!(made, Value::Tuple(other) if other.first() == parts.first()))
            .collect();
        match (alike.iter().rposition(|made| **made == value), &parts[..]) {
            _ if thread.is_some() => self.thread(*thread.unwrap_or(&0)),
            (Some(at), _) => format!("{class}#{}", at + 1),
            _ if *value == self.java.program.main_thread() => "main".to_owned(),
            (_, [_, _, Value::Str(named)]) if class == "Class" => format!("{}.class", simple(named)),
            (_, [_, _, only @ (Value::Int(_) | Value::Bool(_))]) if text(&parts[0]).starts_with("java.lang.") => {
                only.to_string()
            }
            _ => class.to_owned(),
        }
    }

    /// The site of a thread, and the innermost line of the program's own that it is in.
    pub(super) fn place(&self, thread: usize, local: usize) -> (Vec<&'a Site>, Option<Line<'a>>) {
        let Some(position) = self.network.position(thread, local) else { return (Vec::new(), None) };
        let mut sites = Vec::new();
        for site in self.translation.sites(position) {
            sites.push(site);
            if let Some(line) = self.java.line_at(site.span) {
                return (sites, Some(line));
            }
        }
        (sites, None)
    }

    fn event(&self, step: &Step, sites: &[&Site], contested: &BTreeSet<&Value>) -> Option<String> {
        let Some(sent) = &step.handshake else {
            if let Some(fault) = self.fault(step) {
                return Some(format!(
                    "ends with {}",
                    if fault.kind == FaultKind::Race { "a race" } else { &fault.class }
                ));
            }
            let prints = !step.action.is_tau();
            return prints.then(|| format!("prints {}", Value::Str(step.action.name.clone())));
        };
        let (index, site) = (sent.index.as_ref()?, sites.first());
        let own = site.is_some_and(|site| site.within.is_none() && self.java.line_at(site.span).is_some());
        let value = || {
            sent.value
                .as_ref()
                .map(|value| site.and_then(|site| primitive(site, value)).unwrap_or_else(|| self.object(value)))
        };
        let program = &self.java.program;
        Some(match (step.operation?, index) {
            (Operation::Write, Value::Tuple(key)) if own && self.is_data(key) => {
                format!("{} = {}", cell(program, key), value()?)
            }
            (Operation::Read, Value::Tuple(key)) if own && contested.contains(index) && self.is_data(key) => {
                format!("reads {} as {}", cell(program, key), value()?)
            }
            (Operation::Put, Value::Tuple(key)) if self.is_data(key) && key[0] != Value::Int(0) => {
                format!("{} on {}", sites.iter().rev().find_map(|site| site.within.clone())?, self.object(&key[0]))
            }
            (Operation::Acquire, _) => format!("locks {}", self.object(index)),
            (Operation::Release, _) => format!("unlocks {}", self.object(index)),
            (Operation::Enqueue, _) => format!("waits on {}", self.object(index)),
            (Operation::Leave, _) => "stops waiting, without being notified".to_owned(),
            (Operation::NotifyOne, _) => format!("notifies {}", self.object(sent.value.as_ref()?)),
            (Operation::NotifyNobody, _) => "notifies nobody".to_owned(),
            (Operation::NotifyAll, _) => "notifies all".to_owned(),
            (Operation::Spawn, _) => format!("starts {}", self.thread(step.actors[1].component)),
            _ => return None,
        })
    }

    fn fault(&self, step: &Step) -> Option<Fault> {
        let (cause, thrown @ Value::Tuple(parts)) = step.report.as_ref()?.fault()? else { return None };
        let class = simple(text(&parts[0])).to_owned();
        let thread = self.thread(step.actors[0].component);
        let message =
            self.field(thrown, FieldRole::Message).or(parts.get(3)).map(text).filter(|message| !message.is_empty());
        let line = if let Some(Value::Int(line)) = parts.get(2) { self.java.line(*line as usize) } else { None };
        let place = line.map(|line| format!(" at {line}  {}", line.text)).unwrap_or_default();
        let message = message.map(|message| format!(" ({message})")).unwrap_or_default();
        let (kind, sentence) = match cause {
            FaultCause::Assertion => (FaultKind::Assertion, format!("An assertion fails{message} in {thread}{place}")),
            FaultCause::Race => (
                FaultKind::Race,
                format!("{thread} uses a {class} while another thread does, and it is not thread-safe"),
            ),
            FaultCause::Exception => {
                (FaultKind::Exception, format!("Nothing in {thread} catches {class}{message}, made{place}"))
            }
        };
        Some(Fault { kind, class, sentence })
    }
}

/// A step of a thread at a line.
pub(super) fn scheduled(
    step: &Step,
    thread: String,
    line: Option<Line<'_>>,
    event: Option<String>,
    matters: &dyn Fn(&Action) -> bool,
) -> TraceStep {
    let scheduled = Scheduled {
        thread,
        file: line.map(|line| line.file.to_owned()),
        line: line.map(|line| line.number),
        event,
        operation: step.operation,
        source: line.map(|line| (line.to_string(), line.text.to_owned())).unwrap_or_default(),
    };
    let channel = step.handshake.as_ref().map(|sent| sent.name.to_string());
    TraceStep { channel, scheduled: Some(scheduled), ..TraceStep::new(&step.action, matters) }
}

pub(super) fn tell(
    java: &Java,
    translation: &Translation,
    network: &Network,
    run: &Run,
    matters: &dyn Fn(&Action) -> bool,
) -> Told {
    let mut narrator =
        Narrator { java, translation, network, stored: BTreeMap::new(), made: Vec::new(), threads: vec![0] };
    // The cells that more than one thread writes, or that are written after the second thread starts.
    let mut contested = BTreeSet::new();
    for step in &run.steps {
        let Some((sent, Some(index))) = step.handshake.as_ref().map(|sent| (sent, sent.index.as_ref())) else {
            continue;
        };
        match (step.operation, &sent.value) {
            (Some(Operation::Write | Operation::Put), Some(value)) => {
                let again = narrator.stored.insert(index, value).is_some();
                if narrator.threads.len() > 1 && (again || step.actors[0].component != 0) {
                    contested.insert(index);
                }
            }
            (Some(Operation::Allocate), _) => narrator.made.push(index),
            (Some(Operation::Spawn), _) => narrator.threads.push(step.actors[1].component),
            _ => {}
        }
    }
    let told = |step: &Step| {
        let actor = mover(network, step);
        let (sites, line) = narrator.place(actor.component, actor.from);
        let event = narrator.event(step, &sites, &contested);
        TraceStep {
            spans: sites.iter().map(|site| site.span).find(|&span| java.line_at(span).is_some()).into_iter().collect(),
            ..scheduled(step, narrator.thread(actor.component), line, event, matters)
        }
    };
    let trace = Trace { steps: run.steps.iter().map(told).collect(), loop_from: run.loop_from, waiting: Vec::new() };
    let (waiting, accesses) = run
        .end
        .as_ref()
        .map(|end| (waiting::report(&narrator, end), waiting::accesses(&narrator, end)))
        .unwrap_or_default();
    Told { trace, fault: run.steps.last().and_then(|step| narrator.fault(step)), waiting, accesses }
}
