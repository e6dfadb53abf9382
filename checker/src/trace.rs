//! A run of the user's own system, in the user's terms.

use ccs_syntax::{Action, Span};
use lts::{Graph, Network, Operation, Path, Replay};
use reducer::Witness;
use serde::{Deserialize, Serialize};

/// Where a step of a Java program is, and what it does.
#[derive(Clone, Debug, Serialize)]
pub struct Scheduled {
    /// The name of the thread that takes it.
    pub thread: String,
    /// Nothing in a step of the library that no line of the program has called for.
    pub file: Option<String>,
    /// The number of the line in that file.
    pub line: Option<usize>,
    /// What happens, if it is worth telling.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub event: Option<String>,
    /// What its handshake does.
    #[serde(skip)]
    pub(crate) operation: Option<Operation>,
    /// The place in short, and its text.
    #[serde(skip)]
    pub source: (String, String),
}

/// One step of a run.
#[derive(Clone, Debug, Serialize)]
pub struct TraceStep {
    /// What is seen from outside.
    pub action: String,
    /// For a handshake, its channel.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub channel: Option<String>,
    /// For a handshake, the value passed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<String>,
    /// The components that take part; in a handshake, the sender first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub by: Vec<String>,
    /// For a program, the thread and the line.
    #[serde(flatten)]
    pub scheduled: Option<Scheduled>,
    /// Where in the source it comes from.
    #[serde(skip)]
    pub spans: Vec<Span>,
    /// Whether the action is the internal one.
    #[serde(skip)]
    pub internal: bool,
    /// Whether the property names the action.
    #[serde(skip)]
    pub matters: bool,
}

/// What a file says of a step of a trace.
#[derive(Clone, Debug, Deserialize)]
pub struct StoredStep {
    action: Option<String>,
    channel: Option<String>,
    value: Option<String>,
    by: Option<Vec<String>>,
    pub(crate) thread: Option<String>,
    line: Option<usize>,
    event: Option<String>,
}

impl StoredStep {
    /// Whether any version of ccsred has this step of a program: a print, or a store that the program itself makes.
    pub(crate) fn is_landmark(&self) -> bool {
        // These are the words of the format, whatever the channels are called now.
        self.action.as_deref() != Some("tau") || self.channel.as_deref() == Some("set") && self.event.is_some()
    }

    /// Whether it could be a step, whichever thread takes that.
    pub(crate) fn fits(&self, step: &TraceStep) -> bool {
        self.action.as_ref() == Some(&step.action)
            && self.channel == step.channel
            && self.value == step.value
            && self.line == step.scheduled.as_ref().and_then(|at| at.line)
            && self.by.as_ref().is_none_or(|by| *by == step.by)
    }
}

impl TraceStep {
    pub(crate) fn new(action: &Action, matters: &dyn Fn(&Action) -> bool) -> Self {
        TraceStep {
            action: action.to_string(),
            channel: None,
            value: None,
            by: Vec::new(),
            scheduled: None,
            spans: Vec::new(),
            internal: action.is_tau(),
            matters: matters(action),
        }
    }

    pub(crate) fn of(network: &Network, step: &lts::Step, matters: &dyn Fn(&Action) -> bool) -> Self {
        let names = step.actors.iter().map(|actor| network.component_name(actor.component).to_owned());
        let defined =
            |actor: &lts::Actor| Some(network.spec()[network.position(actor.component, actor.from)?.definition].span);
        TraceStep {
            spans: step.actors.iter().filter_map(defined).collect(),
            channel: step.handshake.as_ref().map(Action::channel),
            value: step.handshake.as_ref().and_then(|sent| Some(sent.value.as_ref()?.to_string())),
            by: if network.components() > 1 { names.collect() } else { Vec::new() },
            ..TraceStep::new(&step.action, matters)
        }
    }

    /// As [`StoredStep::is_landmark`].
    pub(crate) fn is_landmark(&self) -> bool {
        let stores = |step: &Scheduled| step.operation == Some(Operation::Write) && step.event.is_some();
        !self.internal || self.scheduled.as_ref().is_some_and(stores)
    }

    /// What happens, in a few words.
    pub fn describe(&self) -> String {
        match (&self.scheduled, self.handshake()) {
            (Some(Scheduled { event: Some(event), .. }), _) => event.clone(),
            (Some(Scheduled { operation: Some(Operation::Read), .. }), _) => "reads".to_owned(),
            (Some(_), _) => "goes on".to_owned(),
            (None, Some(handshake)) => format!("tau on {handshake}"),
            (None, None) => self.action.clone(),
        }
    }

    /// `lock` or `put!3`, for a handshake.
    pub fn handshake(&self) -> Option<String> {
        Some(format!(
            "{}{}",
            self.channel.as_ref()?,
            self.value.as_ref().map(|value| format!("!{value}")).unwrap_or_default()
        ))
    }
}

/// A run, which may end in a loop.
#[derive(Clone, Debug)]
pub struct Trace {
    /// Its steps.
    pub steps: Vec<TraceStep>,
    /// The position from which they repeat.
    pub loop_from: Option<usize>,
    /// In a deadlock, each component that has not ended, with what it waits for.
    pub waiting: Vec<(String, Vec<String>)>,
}

impl Trace {
    /// Replays a run on the unreduced network. A run that does not replay is never shown.
    pub(crate) fn of_run(witness: &Witness, matters: &dyn Fn(&Action) -> bool, deadlock: bool) -> Option<Trace> {
        let Witness::Transitions(witness) = witness else { return None };
        let mut network = witness.network.borrow_mut();
        let Replay { steps, end } = network.replay(&witness.run).ok()??;
        let mut waiting = Vec::new();
        if deadlock {
            let mut enabled = Vec::new();
            network.transitions(&end, &mut enabled).ok().filter(|()| enabled.is_empty())?;
            for (component, offers) in network.offers(&end).into_iter().filter(|(_, offers)| !offers.is_empty()) {
                waiting.push((
                    network.component_name(component).to_owned(),
                    offers.iter().map(Action::to_string).collect(),
                ));
            }
        }
        let steps = steps.iter().map(|step| TraceStep::of(&network, step, matters)).collect();
        Some(Trace { steps, loop_from: witness.run.loop_from, waiting })
    }

    pub(crate) fn of_path(graph: &Graph, path: &Path, matters: &dyn Fn(&Action) -> bool) -> Trace {
        let steps = path.edges.iter().map(|edge| TraceStep::new(&graph.labels[edge.label], matters)).collect();
        Trace { steps, loop_from: path.loop_from, waiting: Vec::new() }
    }

    /// The steps on one line, without the middle of a long run.
    pub(crate) fn summary(&self) -> String {
        const ENDS: usize = 20;
        let text = |step: &TraceStep| {
            step.handshake().map_or_else(|| step.action.clone(), |handshake| format!("tau({handshake})"))
        };
        let mut steps: Vec<String> = self.steps.iter().map(text).collect();
        if steps.len() > 2 * ENDS + 1 {
            steps.splice(ENDS..steps.len() - ENDS, [format!("... {} steps ...", self.steps.len() - 2 * ENDS)]);
        }
        steps.join(", ")
    }
}
