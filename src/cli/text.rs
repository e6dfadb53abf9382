//! Results as text for people.

use std::fmt::Write;

use anstyle::AnsiColor;
use checker::{FaultKind, Outcome, Trace, TraceStep, Verdict};

use crate::render::printable;

/// A run of at most this many steps has a line for each.
const SHORT: usize = 24;
/// Of a long run, at most this many lines are shown from each end.
const LINES_AT_EACH_END: usize = 60;
const WIDTH: usize = 96;

pub(super) const STRONG: anstyle::Style = anstyle::Style::new().bold();
const FAINT: anstyle::Style = anstyle::Style::new().dimmed();

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub(super) colour: bool,
    pub(super) all_steps: bool,
}

impl Style {
    pub(super) fn paint(self, look: anstyle::Style, text: &str) -> String {
        if self.colour { format!("{look}{}{look:#}", printable(text)) } else { printable(text) }
    }
}

/// `1 state`, `6975 states`.
pub(super) fn counted(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub(super) fn outcome(outcome: &Outcome, style: Style) -> String {
    let verdict = match outcome.verdict {
        Verdict::Holds => style.paint(AnsiColor::Green.on_default().bold(), "holds"),
        Verdict::Fails => style.paint(AnsiColor::Red.on_default().bold(), "fails"),
        _ => style.paint(AnsiColor::Yellow.on_default().bold(), "unknown"),
    };
    let formula = outcome.formula.as_ref().map(|formula| format!(" = {formula}")).unwrap_or_default();
    let mut text = format!("{verdict}: {}\n", printable(&format!("{}{formula}", outcome.property)));
    if !outcome.stages.is_empty() {
        let stages: Vec<String> = outcome
            .stages
            .iter()
            .map(|stage| format!("{}: {}", stage.name, counted(stage.states as u64, "state")))
            .collect();
        wrap(&stages, "; ", WIDTH).iter().for_each(|line| text += &format!("  {}\n", style.paint(FAINT, line)));
    }
    if let Some(run) = outcome.trace.as_ref().filter(|run| run.steps.iter().any(|step| step.scheduled.is_some())) {
        let lines = super::schedule::schedule(run, style);
        text += &if lines.is_empty() { lines } else { format!("  A schedule that shows it:\n{lines}") };
    } else if let Some(run) = &outcome.trace {
        let steps = counted(run.steps.len() as u64, "step");
        match (outcome.kind, run.steps.is_empty()) {
            (FaultKind::Deadlock, true) => text += "  It can do nothing from the start.\n",
            (FaultKind::Deadlock, false) => text += &format!("  A run to a deadlock, in {steps}:\n"),
            (_, true) => {}
            _ if run.loop_from.is_some() => text += "  An endless run that shows it:\n",
            _ => text += &format!("  A run that shows it, in {steps}:\n"),
        }
        trace(run, style, &mut text);
        if outcome.kind == FaultKind::Deadlock {
            waiting(run, style, &mut text);
        }
    }
    for (depth, remark) in &outcome.remarks {
        let _ = writeln!(text, "  {:1$}{2}", "", 2 * depth, printable(remark));
    }
    text
}

/// Joins items into lines of about a width.
fn wrap(items: &[String], separator: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + separator.len() + item.len() <= width => *line += &format!("{separator}{item}"),
            last => {
                last.into_iter().for_each(|line| *line += separator.trim_end());
                lines.push(item.clone());
            }
        }
    }
    lines
}

fn trace(trace: &Trace, style: Style, text: &mut String) {
    let folded = trace.steps.len() > SHORT && !style.all_steps;
    let (stem, cycle) = trace.steps.split_at(trace.loop_from.unwrap_or(trace.steps.len()));
    let what = TraceStep::describe;
    let column = trace
        .steps
        .iter()
        .filter(|step| !folded || !step.internal)
        .map(|step| what(step).len())
        .max()
        .unwrap_or(0)
        .min(40);
    let mut lines = Vec::new();
    for (part, steps) in [stem, cycle].into_iter().enumerate().filter(|(_, steps)| !steps.is_empty()) {
        lines.extend((part == 1).then(|| "  and then, again and again:".to_owned()));
        for group in steps.chunk_by(|a, b| folded && a.internal && b.internal) {
            if folded && group[0].internal {
                let channels: Vec<String> =
                    group.iter().map(|step| step.handshake().unwrap_or_else(|| "tau".to_owned())).collect();
                lines.extend(wrap(&channels, ", ", WIDTH - 12).iter().map(|line| {
                    format!("        {}", style.paint(FAINT, &format!("({})", line.trim_end_matches(','))))
                }));
                continue;
            }
            let line = format!("{:column$}  {}", what(&group[0]), group[0].by.join(" -> "));
            lines.push(match group[0].matters {
                true => format!("    {}", style.paint(STRONG, format!("> {line}").trim_end())),
                false => format!("      {}", printable(line.trim_end())),
            });
        }
    }
    if lines.len() > 2 * LINES_AT_EACH_END + 1 && !style.all_steps {
        let middle = LINES_AT_EACH_END..lines.len() - LINES_AT_EACH_END;
        let kept: Vec<String> =
            lines[middle.clone()].iter().filter(|line| !line.starts_with("    ")).cloned().collect();
        let gap = format!("      ... {} more lines; --all-steps shows them ...", middle.len());
        lines.splice(middle, [gap].into_iter().chain(kept));
    }
    lines.iter().for_each(|line| *text += &format!("{line}\n"));
}

fn waiting(trace: &Trace, style: Style, text: &mut String) {
    const MOST: usize = 16;
    if trace.waiting.is_empty() {
        *text += if trace.steps.is_empty() { "" } else { "  Then it has no step left.\n" };
        return;
    }
    *text += "  Then nothing can move:\n";
    let shown = if style.all_steps { trace.waiting.len() } else { MOST };
    for (component, offers) in trace.waiting.iter().take(shown) {
        let more = if offers.len() > 6 { " or others" } else { "" };
        *text += &printable(&format!(
            "      {component} waits for a partner for {}{more}\n",
            offers[..offers.len().min(6)].join(" or ")
        ));
    }
    if trace.waiting.len() > shown {
        let _ = writeln!(text, "      and {} more", trace.waiting.len() - shown);
    }
}
