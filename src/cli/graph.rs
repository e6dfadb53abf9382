//! The `lts` command.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use checker::{Failure, graphs};

use super::arguments::Lts;
use super::commands::Ended;
use super::console::Console;
use super::text::counted;
use super::{Invocation, Status};
use crate::files;

#[derive(Clone, Copy, PartialEq)]
enum GraphFormat {
    Aut(lts::aut::Convention),
    Dot,
    Svg,
}

impl GraphFormat {
    /// The format that the name of a file asks for.
    fn of(path: &Path, labels: lts::aut::Convention) -> Result<Self, Failure> {
        match path.extension().unwrap_or_default().to_string_lossy().to_lowercase().as_str() {
            "aut" => Ok(GraphFormat::Aut(labels)),
            "dot" | "gv" => Ok(GraphFormat::Dot),
            "svg" => Ok(GraphFormat::Svg),
            _ => Err(Failure::input("the name after -o must end in .aut, .dot or .svg, which chooses the format")),
        }
    }

    fn write(self, graph: &lts::Graph, out: &mut dyn Write) -> std::io::Result<()> {
        match self {
            GraphFormat::Aut(convention) => lts::aut::write(graph, convention, out),
            GraphFormat::Dot => lts::dot::write(graph, out),
            GraphFormat::Svg => out.write_all(lts::svg::draw(graph, &[]).unwrap_or_default().as_bytes()),
        }
    }
}

fn refuse_unreadable_picture(states: usize, transitions: u64) -> Result<(), Failure> {
    let (most_states, most_transitions) = lts::svg::READABLE;
    if states <= most_states && transitions <= most_transitions as u64 {
        return Ok(());
    }
    Err(Failure::input(format!(
        "{states} states and {transitions} transitions are too many for a picture, \
         which can have {most_states} and {most_transitions}\n\
         hide all but a few actions and merge the states, as in --rho a,b --minimize rho"
    )))
}

impl Invocation {
    pub(super) fn lts(&mut self, arguments: &Lts) -> Ended {
        let format =
            self.common.output.as_ref().map(|path| GraphFormat::of(path, arguments.labels.into())).transpose()?;
        let model = self.model(&arguments.spec)?;
        let rho = self.rho(&arguments.rho, &model.vocabulary)?;
        self.console.flush_messages(&self.context);

        let budget = self.limits.budget();
        // Counting alone stores no edges.
        let graph = match arguments.minimize {
            Some(relation) => Some(Arc::new(graphs::minimal(&model, rho.as_ref(), relation.into(), &budget)?)),
            None if format.is_some() || rho.is_some() => Some(graphs::graph(&model, rho.as_ref(), None, &budget)?),
            None => None,
        };
        let (states, transitions) = match &graph {
            Some(graph) => (graph.states(), graph.transitions() as u64),
            None => graphs::count(&model, &budget)?,
        };
        if format == Some(GraphFormat::Svg) {
            refuse_unreadable_picture(states, transitions)?;
        }

        let staged = match (format, &graph, &self.delivery.file) {
            (Some(format), Some(graph), Some(path)) => Some(files::stage(path, |out| format.write(graph, out))?),
            _ => None,
        };
        self.stand_down();
        if let Some(staged) = staged {
            staged.commit()?;
        }
        Console::print(&if self.common.json {
            format!("{{\"states\": {states}, \"transitions\": {transitions}}}\n")
        } else {
            format!("{}, {}\n", counted(states as u64, "state"), counted(transitions, "transition"))
        })?;
        Ok(Status::Done)
    }
}
