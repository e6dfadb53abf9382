//! A run as a table with a lane for each component or thread, beside the source that its steps come from.

use std::collections::BTreeSet;

use ccs_syntax::Interner;
use checker::{Context, Trace, TraceStep};
use lts::svg::escape;

/// Beyond these, the middle of a run is left out, the lanes become one, and a file is shown only around its lines.
const MOST_STEPS: usize = 2000;
const MOST_LANES: usize = 16;
const MOST_LINES: usize = 3000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    file: usize,
    line: usize,
}

/// A step that is shown.
struct Row<'a> {
    step: &'a TraceStep,
    /// Whether it is in the loop of an endless run.
    looping: bool,
}

impl Row<'_> {
    fn movers(&self) -> &[String] {
        match &self.step.scheduled {
            Some(scheduled) => std::slice::from_ref(&scheduled.thread),
            None => &self.step.by,
        }
    }

    /// The lines that it comes from.
    fn places(&self, context: &Context) -> Vec<Place> {
        let mut places = Vec::new();
        for &span in &self.step.spans {
            if let Some((file, _)) = context.sources.locate(span)
                && let Some((_, line, _)) = context.place(span)
            {
                places.push(Place { file, line });
            }
        }
        places
    }

    fn class(&self) -> String {
        let matters = if self.step.matters { "matters " } else { "" };
        let looping = if self.looping { "looping" } else { "" };
        format!("{matters}{looping}")
    }

    /// A cell for each lane; or, with no lanes, one that names the movers.
    fn cells(&self, lanes: &[&String]) -> String {
        let what = match self.step.handshake() {
            Some(channel) if self.step.scheduled.is_none() => escape(&channel),
            _ => escape(&self.step.describe()),
        };
        if lanes.is_empty() {
            return format!("<td class=\"only\"><span>{what}</span> {}</td>", escape(&self.movers().join(", ")));
        }
        let filled = format!("<td><span>{what}</span></td>");
        lanes.iter().map(|lane| if self.movers().contains(lane) { filled.as_str() } else { "<td></td>" }).collect()
    }
}

pub(super) fn markup(context: &Context, trace: &Trace) -> String {
    let mut rows = rows(trace);
    let omitted = rows.len().saturating_sub(MOST_STEPS);
    if omitted > 0 {
        rows.drain(MOST_STEPS / 2..MOST_STEPS / 2 + omitted);
    }
    let lanes = lanes(&rows);
    let heads: String = if lanes.is_empty() {
        "<th>step</th>".to_owned()
    } else {
        lanes.iter().map(|lane| format!("<th>{}</th>", escape(lane))).collect()
    };
    let mut body = String::new();
    let mut visited = BTreeSet::new();
    for (number, row) in (1usize..).zip(&rows) {
        let places = row.places(context);
        let keys: Vec<String> = places.iter().map(|Place { file, line }| format!("{file}-{line}")).collect();
        body += &format!(
            "<tr class=\"{}\" data-lines=\"{}\"><th>{number}</th>{}</tr>\n",
            row.class(),
            keys.join(" "),
            row.cells(&lanes)
        );
        visited.extend(places);
    }
    let source = source(context, &visited);
    let notes = notes(trace, omitted);
    format!(
        "<div class=\"run\"><p class=\"controls\"><button data-by=\"-1\">Back</button> \
         <button data-by=\"1\">Next</button> <output aria-live=\"polite\"></output> \
         <small>Arrow keys, Home and End step too.</small></p>\n\
         <div class=\"pair\"><div class=\"lanes\" tabindex=\"0\" aria-label=\"The run\">\
         <table><thead><tr><th></th>{heads}</tr></thead>\n<tbody>\n{body}</tbody></table></div>\n\
         <div class=\"source\" tabindex=\"0\" aria-label=\"The source\">\n{source}</div></div>{notes}</div>\n"
    )
}

/// Of a program's steps, only those with an event are shown, and the one that starts the loop.
fn rows(trace: &Trace) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for (at, step) in trace.steps.iter().enumerate() {
        if step.scheduled.as_ref().is_none_or(|scheduled| scheduled.event.is_some()) || trace.loop_from == Some(at) {
            rows.push(Row { step, looping: trace.loop_from.is_some_and(|from| at >= from) });
        }
    }
    rows
}

/// Who moves, in the order of their first steps. Empty if they are too many to have a lane each.
fn lanes<'a>(rows: &'a [Row<'_>]) -> Vec<&'a String> {
    let movers: Interner<&String> = rows.iter().flat_map(Row::movers).collect();
    if movers.len() > MOST_LANES { Vec::new() } else { movers.into_iter().collect() }
}

/// The files in which some lines are visited.
fn source(context: &Context, visited: &BTreeSet<Place>) -> String {
    let mut markup = String::new();
    for file in visited.iter().map(|place| place.file).collect::<BTreeSet<_>>() {
        let text = context.sources.text(file).text;
        let is_short = text.lines().count() <= MOST_LINES;
        markup += &format!("<h4>{}</h4>\n", escape(context.sources.name(file)));
        for (line, text) in (1..).zip(text.lines()) {
            if is_short || visited.contains(&Place { file, line }) {
                markup += &format!("<div data-line=\"{file}-{line}\"><i>{line}</i>{}</div>\n", escape(text));
            }
        }
    }
    markup
}

fn notes(trace: &Trace, omitted: usize) -> String {
    let mut notes = String::new();
    if omitted > 0 {
        notes += &format!("<p>{omitted} steps in the middle are left out.</p>");
    }
    if trace.loop_from.is_some() {
        notes += "<p>The steps with a bar at the left repeat for ever.</p>";
    }
    for (component, offers) in &trace.waiting {
        notes += &format!(
            "<p class=\"remark\">Then {} waits for a partner for {}.</p>",
            escape(component),
            escape(&offers.join(" or "))
        );
    }
    notes
}
