//! The results as one HTML page that needs no other file. All text from the user passes through `escape`.

mod picture;

use std::collections::BTreeSet;

use ccs_syntax::Interner;
use checker::{Context, Outcome, Trace, TraceStep, Verdict};
use lts::svg::escape;
pub(crate) use picture::picture;

/// Beyond these, the middle of a run is left out, the lanes become one, and a file is shown only around its lines.
const MOST_STEPS: usize = 2000;
const MOST_LANES: usize = 16;
const MOST_LINES: usize = 3000;

/// Each result comes with the markup for its graph.
pub(crate) fn page(context: &Context, title: &str, results: &[(&Outcome, String)]) -> String {
    let title = escape(title);
    let row = |(number, (outcome, _)): (usize, &(&Outcome, String))| {
        format!("<li>{} <a href=\"#p{number}\"><code>{}</code></a></li>\n", badge(outcome), escape(&outcome.property))
    };
    let sections: String =
        results.iter().enumerate().map(|(number, (outcome, graph))| section(context, number, outcome, graph)).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n\
         <title>{title} - ccsred</title>\n<style>\n{}</style></head>\n<body><header><h1>{title}</h1>\n<ul class=\"verdicts\">\n{}</ul></header>\n\
         <main>\n{sections}</main>\n<script>\n{}</script></body></html>\n",
        include_str!("page.css"),
        results.iter().enumerate().map(row).collect::<String>(),
        include_str!("page.js"),
    )
}

fn badge(outcome: &Outcome) -> String {
    let word = match outcome.verdict {
        Verdict::Holds => "holds",
        Verdict::Fails => "fails",
        _ => "unknown",
    };
    format!("<span class=\"badge {word}\">{word}</span>")
}

fn section(context: &Context, number: usize, outcome: &Outcome, graph: &str) -> String {
    let formula = outcome
        .formula
        .as_ref()
        .map(|formula| format!("<p><code>{}</code></p>\n", escape(formula)))
        .unwrap_or_default();
    let remarks: String = outcome
        .remarks
        .iter()
        .map(|(depth, text)| format!("<p class=\"remark\" style=\"margin-left:{depth}em\">{}</p>\n", escape(text)))
        .collect();
    let most = outcome.stages.iter().map(|stage| stage.states).max().unwrap_or(0).max(1);
    let bar = |stage: &reducer::Stage| {
        let share = (100 * stage.states).div_ceil(most);
        format!(
            "<tr><th scope=\"row\">{}</th><td><div style=\"width:{share}%\"></div></td><td>{}</td></tr>\n",
            escape(&stage.name),
            stage.states
        )
    };
    let bars: String = outcome.stages.iter().map(bar).collect();
    let run = outcome
        .trace
        .as_ref()
        .filter(|trace| !trace.steps.is_empty())
        .map(|trace| run(context, trace))
        .unwrap_or_default();
    format!(
        "<section id=\"p{number}\"><h2>{} <code>{}</code></h2>\n{formula}{run}{remarks}<div class=\"pair\"><div><h3>States at each stage</h3>\n\
         <table class=\"chart\">\n{bars}</table></div>\n<div><h3>What the property can see</h3>\n{graph}</div></div></section>\n",
        badge(outcome),
        escape(&outcome.property)
    )
}

/// The files and lines that a step comes from.
fn places(context: &Context, step: &TraceStep) -> Vec<(usize, usize)> {
    let place = |&span: &ccs_syntax::Span| Some((context.sources.locate(span)?.0, context.place(span)?.1));
    step.spans.iter().filter_map(place).collect()
}

fn run(context: &Context, trace: &Trace) -> String {
    let movers =
        |step: &TraceStep| step.scheduled.as_ref().map_or_else(|| step.by.clone(), |at| vec![at.thread.clone()]);
    let told = |(at, step): &(usize, &TraceStep)| {
        step.scheduled.as_ref().is_none_or(|scheduled| scheduled.event.is_some()) || trace.loop_from == Some(*at)
    };
    let mut steps: Vec<(usize, &TraceStep)> = trace.steps.iter().enumerate().filter(told).collect();
    let omitted = steps.len().saturating_sub(MOST_STEPS);
    steps.drain(steps.len().min(MOST_STEPS / 2)..steps.len().min(MOST_STEPS / 2) + omitted);
    let lanes: Interner<String> = steps.iter().flat_map(|(_, step)| movers(step)).collect();
    let single = lanes.is_empty() || lanes.len() > MOST_LANES;
    let heads: String = if single {
        "<th>step</th>".to_owned()
    } else {
        lanes.iter().map(|lane| format!("<th>{}</th>", escape(lane))).collect()
    };
    let (mut rows, mut lines) = (String::new(), BTreeSet::new());
    for (number, &(at, step)) in steps.iter().enumerate() {
        let what = escape(&step.handshake().filter(|_| step.scheduled.is_none()).unwrap_or_else(|| step.describe()));
        let (movers, places) = (movers(step), places(context, step));
        let cell = |lane: &String| {
            if movers.contains(lane) { format!("<td><span>{what}</span></td>") } else { "<td></td>".to_owned() }
        };
        let cells = if single {
            format!("<td class=\"only\"><span>{what}</span> {}</td>", escape(&movers.join(", ")))
        } else {
            lanes.iter().map(cell).collect()
        };
        let class = [(step.matters, "matters "), (trace.loop_from.is_some_and(|from| at >= from), "looping")]
            .map(|(applies, class)| if applies { class } else { "" })
            .concat();
        let keys: Vec<String> = places.iter().map(|(file, line)| format!("{file}-{line}")).collect();
        rows +=
            &format!("<tr class=\"{class}\" data-lines=\"{}\"><th>{}</th>{cells}</tr>\n", keys.join(" "), number + 1);
        lines.extend(places);
    }
    let mut source = String::new();
    for file in lines.iter().map(|&(file, _)| file).collect::<BTreeSet<_>>() {
        let text = context.sources.text(file).text;
        let short = text.lines().count() <= MOST_LINES;
        source += &format!("<h4>{}</h4>\n", escape(context.sources.name(file)));
        for (number, line) in
            (1usize..).zip(text.lines()).filter(|(number, _)| short || lines.contains(&(file, *number)))
        {
            source += &format!("<div data-line=\"{file}-{number}\"><i>{number}</i>{}</div>\n", escape(line));
        }
    }
    let mut notes =
        if omitted > 0 { format!("<p>{omitted} steps in the middle are left out.</p>") } else { String::new() };
    notes += if trace.loop_from.is_some() { "<p>The steps with a bar at the left repeat for ever.</p>" } else { "" };
    notes.extend(trace.waiting.iter().map(|(component, offers)| {
        format!(
            "<p class=\"remark\">Then {} waits for a partner for {}.</p>",
            escape(component),
            escape(&offers.join(" or "))
        )
    }));
    format!(
        "<div class=\"run\"><p class=\"controls\"><button data-by=\"-1\">Back</button> <button data-by=\"1\">Next</button> <output aria-live=\"polite\"></output> \
         <small>Arrow keys, Home and End step too.</small></p>\n<div class=\"pair\"><div class=\"lanes\" tabindex=\"0\" aria-label=\"The run\"><table><thead><tr><th></th>{heads}</tr></thead>\n\
         <tbody>\n{rows}</tbody></table></div>\n<div class=\"source\" tabindex=\"0\" aria-label=\"The source\">\n{source}</div></div>{notes}</div>\n"
    )
}
