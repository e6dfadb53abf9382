//! Tells a run in terms of threads, lines and fields.

use std::collections::{BTreeMap, BTreeSet};

use ccs_syntax::{Action, Value};
use lts::{CellRole, FaultCause, Hold, Network, Operation, Signal, Step};
use program::ir::{ClassKind, FieldRole};
use program::{Site, Translation};

use super::names::{self, cell, primitive};
use super::replay::{Run, mover};
use super::search::Notice;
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

fn text(value: &Value) -> &str {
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
    /// For each thread, the last of its local states that lists what it holds.
    last_running: BTreeMap<usize, usize>,
    /// For each thread, the last line of the program's own that it was in.
    last_lines: BTreeMap<usize, Line<'a>>,
    /// For each object, the thread that last changed it, and where.
    last_changes: BTreeMap<&'a Value, (usize, Option<Line<'a>>)>,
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

    fn is_thread(&self, object: &Value) -> bool {
        self.threads.iter().any(|&thread| self.network.member_index(thread) == Some(object))
    }

    /// Whether a thread that is blocked waits for work.
    pub(super) fn is_idle(&self, thread: usize, local: usize) -> bool {
        self.network.position(thread, local).is_some_and(|position| self.translation.is_idle(position))
    }

    /// `Fork#2` for the second fork to be made.
    pub(super) fn object(&self, value: &Value) -> String {
        let Value::Tuple(parts) = value else { return value.to_string() };
        let program = &self.java.program;
        let class = names::class(program, value);
        if let Some(&thread) = self.threads.iter().find(|&&thread| self.network.member_index(thread) == Some(value)) {
            return self.thread(thread);
        }
        let alike: Vec<&Value> =
            self.made.iter().copied().filter(|made| names::class(program, made) == class).collect();
        match (alike.iter().rposition(|made| *made == value), &parts[..]) {
            (Some(at), _) => format!("{class}#{}", at + 1),
            _ if *value == program.main_thread() => "main".to_owned(),
            (_, [_, _, tag]) if program.classes.iter().any(|class| class.tag == *tag) => {
                format!("{}.class", names::tagged(program, tag))
            }
            // A part or a view of another object.
            (_, [_, _, whole, ..]) if self.made.contains(&whole) => self.object(whole),
            (_, [_, _, truth @ Value::Bool(_)]) => truth.to_string(),
            (_, [_, _, number]) if program.class_of(value).is_some_and(|own| own.kind == ClassKind::NumberBox) => {
                number.to_string()
            }
            _ => class.to_owned(),
        }
    }

    /// What a thread holds and waits for in one of its local states.
    pub(super) fn holds(&self, thread: usize, local: usize) -> impl Iterator<Item = Hold<'a>> + Clone + use<'a> {
        let network = self.network;
        Hold::all(network.position(thread, local).and_then(|at| at.get(network.roles().held)))
    }

    /// The thread whose last step was taken with a lock held.
    pub(super) fn ended_with(&self, lock: &Value) -> Option<usize> {
        let mut last = self.last_running.iter();
        let (&thread, _) = last.find(|&(&thread, &local)| {
            self.holds(thread, local)
                .any(|hold| matches!(hold, Hold::Exclusive(own) | Hold::Shared(own) if own == lock))
        })?;
        let object = self.network.member_index(thread).cloned().unwrap_or_else(|| self.java.program.main_thread());
        (self.field(&object, FieldRole::Ended) == Some(&Value::Bool(true))).then_some(thread)
    }

    /// The class whose initialisation a thread waits for.
    pub(super) fn class_awaited(&self, state: &[u64], thread: usize) -> Option<&'a str> {
        let (part, _) = self.network.requests(state, thread).next()?;
        let (Some(CellRole::Initialised), Some(Value::Tuple(key))) =
            (self.network.cell_role(part), self.network.member_index(part))
        else {
            return None;
        };
        let program = &self.java.program;
        Some(&program.classes[program.field_of(&key[1])?.class].name)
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
            if step.signals(Signal::Remark) {
                return Some(Notice::of(step.report.as_ref()?)?.text);
            }
            let prints = !step.action.is_tau();
            return prints.then(|| format!("prints {}", Value::Str(step.action.name.clone())));
        };
        let index = sent.index.as_ref()?;
        let site = sites.first();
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
            // What the library does to keep threads and pools going says nothing about the program.
            (Operation::Spawn, _) => format!("starts {}", self.thread(step.actors[1].component)),
            _ if sites.iter().all(|site| self.java.line_at(site.span).is_none()) => return None,
            (Operation::Acquire | Operation::Release | Operation::NotifyAll, _) if !own && self.is_thread(index) => {
                return None;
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
            _ => return None,
        })
    }

    fn fault(&self, step: &Step) -> Option<Fault> {
        let (cause, thrown @ Value::Tuple(parts)) = step.report.as_ref()?.fault()? else { return None };
        let class = names::class(&self.java.program, thrown).to_owned();
        let thread = self.thread(step.actors[0].component);
        let message =
            self.field(thrown, FieldRole::Message).or(parts.get(3)).map(text).filter(|message| !message.is_empty());
        let line = if let Some(Value::Int(line)) = parts.get(2) { self.java.line(*line as usize) } else { None };
        // What the library throws does not know its line.
        let line =
            line.filter(|_| cause != FaultCause::Race).or(self.last_lines.get(&step.actors[0].component).copied());
        let place = line.map(|line| format!(" at {line}  {}", line.text)).unwrap_or_default();
        let made = if place.is_empty() { "" } else { ", made" };
        let message = message.map(|text| format!(" ({})", names::spoken(&self.java.program, text))).unwrap_or_default();
        let (kind, sentence) = match cause {
            FaultCause::Assertion => (FaultKind::Assertion, format!("An assertion fails{message} in {thread}{place}")),
            FaultCause::Race => {
                let other = match self.last_changes.get(thrown) {
                    Some(&(other, Some(line))) => format!("{} changes it at {line}", self.thread(other)),
                    _ => "another thread changes it".to_owned(),
                };
                (FaultKind::Race, format!("{class} is not thread-safe, and while {other}, {thread} uses it{place}"))
            }
            FaultCause::Exception => {
                (FaultKind::Exception, format!("Nothing in {thread} catches {class}{message}{made}{place}"))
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
    let mut narrator = Narrator {
        java,
        translation,
        network,
        stored: BTreeMap::new(),
        made: Vec::new(),
        threads: vec![0],
        last_running: BTreeMap::new(),
        last_lines: BTreeMap::new(),
        last_changes: BTreeMap::new(),
    };
    // The cells that more than one thread writes, or that are written after the second thread starts.
    let mut contested = BTreeSet::new();
    for step in &run.steps {
        let actor = mover(network, step);
        let (_, line) = narrator.place(actor.component, actor.from);
        narrator.last_lines.extend(line.map(|line| (actor.component, line)));
        if network.position(actor.component, actor.from).is_some_and(|at| at.get(network.roles().held).is_some()) {
            narrator.last_running.insert(actor.component, actor.from);
        }
        let Some((sent, Some(index))) = step.handshake.as_ref().map(|sent| (sent, sent.index.as_ref())) else {
            continue;
        };
        match (step.operation, &sent.value) {
            (Some(Operation::Write | Operation::Put), Some(value)) => {
                if let Value::Tuple(key) = index {
                    narrator.last_changes.insert(&key[0], (actor.component, line));
                }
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
        .map(|end| (waiting::report(&narrator, end), waiting::accesses(&narrator, &end.state)))
        .unwrap_or_default();
    Told { trace, fault: run.steps.last().and_then(|step| narrator.fault(step)), waiting, accesses }
}
