//! Tells a run in terms of threads, lines and fields.

use std::collections::{BTreeMap, BTreeSet};

use ccs_syntax::{Action, Value};
use java2ccs::Site;
use lts::{Network, Step};

use super::replay::{Run, mover};
use super::{Compiled, Java, Line, waiting};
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
    /// The access that each thread is about to make at the end: its site, its cell, and a sentence.
    pub(super) accesses: Vec<(usize, usize, String)>,
}

impl Told {
    /// The accesses at two sites that meet.
    pub(super) fn race(&self, sites: [usize; 2]) -> Vec<(usize, String)> {
        let mut pairs = self.accesses.iter().flat_map(|one| self.accesses.iter().map(move |other| (one, other)));
        let pair =
            pairs.find(|(one, other)| !std::ptr::eq(*one, *other) && [one.0, other.0] == sites && one.1 == other.1);
        pair.map_or(Vec::new(), |(one, other)| {
            vec![(0, "Then nothing orders these accesses:".to_owned()), (1, one.2.clone()), (1, other.2.clone())]
        })
    }
}

/// A class without its package and the classes around it.
pub(super) fn simple(class: &str) -> &str {
    let last = class.rsplit(['.', '$']).next().unwrap_or(class);
    if last.starts_with(|c: char| c.is_ascii_digit()) || last.is_empty() { class } else { last }
}

/// The field or the element that a cell is.
pub(super) fn cell(key: &[Value]) -> String {
    match key {
        [_, Value::Str(field)] => field.to_string(),
        [Value::Tuple(array), index] => {
            format!("{}[{index}]", text(&array[0]).trim_end_matches("[]").rsplit('.').next().unwrap_or(""))
        }
        _ => String::new(),
    }
}

fn text(value: &Value) -> &str {
    if let Value::Str(text) = value { text } else { "" }
}

/// What is needed to name the things in a run.
pub(super) struct Narrator<'a> {
    pub(super) java: &'a Java,
    pub(super) compiled: &'a Compiled,
    pub(super) network: &'a Network,
    /// The last value stored in each cell.
    stored: BTreeMap<&'a Value, &'a Value>,
    /// Objects in the order of their making, and threads in that of their starting.
    made: Vec<&'a Value>,
    pub(super) threads: Vec<usize>,
}

impl<'a> Narrator<'a> {
    fn field(&self, object: &Value, field: &str) -> Option<&'a Value> {
        self.stored.get(&Value::Tuple([object.clone(), field.into()].into())).copied()
    }

    pub(super) fn thread(&self, component: usize) -> String {
        let Some(object) = self.network.member_index(component) else { return "main".to_owned() };
        match self.field(object, "Thread.name") {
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
            (_, [_, Value::Str(owner), ..]) if &**owner == "main" => "main".to_owned(),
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
        let mut sites: Vec<&Site> = self.compiled.site(position.definition).into_iter().collect();
        let mut stack = position.get(self.compiled.spec.terms.find_name("k"));
        while let Some(Value::Tuple(frame)) =
            stack.filter(|_| sites.iter().all(|site| self.java.line_at(site.span).is_none()))
        {
            if let Some(Value::Int(number)) = frame.first() {
                sites.extend(self.compiled.translation.frames.get(&(*number as usize)));
            }
            stack = frame.get(1);
        }
        let line = sites.iter().find_map(|site| self.java.line_at(site.span));
        (sites, line)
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
                .map(|value| site.and_then(|site| site.show(value)).unwrap_or_else(|| self.object(value)))
        };
        Some(match (&*sent.name, index) {
            ("set", Value::Tuple(key)) if own && !cell(key).contains(".$") => format!("{} = {}", cell(key), value()?),
            ("get", Value::Tuple(key)) if own && contested.contains(index) && !cell(key).contains(".$") => {
                format!("reads {} as {}", cell(key), value()?)
            }
            ("put", Value::Tuple(key)) if !cell(key).starts_with("Thread.") && key[0] != Value::Int(0) => {
                format!("{} on {}", sites.iter().rev().find_map(|site| site.within.clone())?, self.object(&key[0]))
            }
            ("lock", _) => format!("locks {}", self.object(index)),
            ("unlock", _) => format!("unlocks {}", self.object(index)),
            ("insert", _) => format!("waits on {}", self.object(index)),
            ("leave", _) => "stops waiting, without being notified".to_owned(),
            ("notified", _) => format!("notifies {}", self.object(sent.value.as_ref()?)),
            ("nobody", _) => "notifies nobody".to_owned(),
            ("clear", _) => "notifies all".to_owned(),
            ("start", _) => format!("starts {}", self.thread(step.actors[1].component)),
            _ => return None,
        })
    }

    fn fault(&self, step: &Step) -> Option<Fault> {
        let Some(lts::Report { signal: lts::Signal::Fault, detail: Some(Value::Tuple(signal)) }) = &step.report else {
            return None;
        };
        let [kind, thrown @ Value::Tuple(parts)] = &signal[..] else { return None };
        let (class, thread) = (simple(text(&parts[0])).to_owned(), self.thread(step.actors[0].component));
        let message =
            self.field(thrown, "Throwable.message").or(parts.get(3)).map(text).filter(|message| !message.is_empty());
        let line = if let Some(Value::Int(line)) = parts.get(2) { self.java.line(*line as usize) } else { None };
        let place = line.map(|line| format!(" at {line}  {}", line.text)).unwrap_or_default();
        let message = message.map(|message| format!(" ({message})")).unwrap_or_default();
        let (kind, sentence) = match text(kind) {
            "assertion" => (FaultKind::Assertion, format!("An assertion fails{message} in {thread}{place}")),
            "race" => (
                FaultKind::Race,
                format!("{thread} uses a {class} while another thread does, and it is not thread-safe"),
            ),
            _ => (FaultKind::Exception, format!("Nothing in {thread} catches {class}{message}, made{place}")),
        };
        Some(Fault { kind, class, sentence })
    }
}

pub(super) fn tell(
    java: &Java,
    compiled: &Compiled,
    network: &Network,
    run: &Run,
    matters: &dyn Fn(&Action) -> bool,
) -> Told {
    let mut narrator =
        Narrator { java, compiled, network, stored: BTreeMap::new(), made: Vec::new(), threads: vec![0] };
    // The cells that more than one thread writes, or that are written after the second thread starts.
    let mut contested = BTreeSet::new();
    for step in &run.steps {
        let Some((sent, Some(index))) = step.handshake.as_ref().map(|sent| (sent, sent.index.as_ref())) else {
            continue;
        };
        match (&*sent.name, &sent.value) {
            ("set" | "put", Some(value)) => {
                let again = narrator.stored.insert(index, value).is_some();
                contested
                    .extend((narrator.threads.len() > 1 && (again || step.actors[0].component != 0)).then_some(index));
            }
            ("new", _) => narrator.made.push(index),
            ("start", _) => narrator.threads.push(step.actors[1].component),
            _ => {}
        }
    }
    let told = |step: &Step| {
        let actor = mover(network, step);
        let (sites, line) = narrator.place(actor.component, actor.from);
        let scheduled = Scheduled {
            thread: narrator.thread(actor.component),
            file: line.map(|line| line.file.to_owned()),
            line: line.map(|line| line.number),
            event: narrator.event(step, &sites, &contested),
            source: line.map(|line| (line.to_string(), line.text.to_owned())).unwrap_or_default(),
        };
        TraceStep {
            channel: step.handshake.as_ref().map(|sent| sent.name.to_string()),
            scheduled: Some(scheduled),
            spans: sites.iter().map(|site| site.span).find(|&span| java.line_at(span).is_some()).into_iter().collect(),
            ..TraceStep::new(&step.action, matters)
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
