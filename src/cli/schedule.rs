//! A run of a Java program as text: one line for each stretch of a thread on a line of source.

use checker::{Trace, TraceStep};

use super::text::Style;
use crate::render::printable;

const LINES_AT_EACH_END: usize = 40;
const LONGEST_SOURCE: usize = 56;
const MOST_EVENTS: usize = 6;

pub(super) fn schedule(trace: &Trace, style: Style) -> String {
    let (stem, cycle) = trace.steps.split_at(trace.loop_from.unwrap_or(trace.steps.len()));
    // Each row is a mark, a thread, a place, its source and what happens there; or nothing where the loop starts.
    let mut rows: Vec<Option<(bool, [String; 4])>> = Vec::new();
    for (part, steps) in [stem, cycle].into_iter().enumerate().filter(|(_, steps)| !steps.is_empty()) {
        rows.extend((part == 1).then_some(None));
        let dull = |step: &&TraceStep| {
            step.scheduled.as_ref().is_none_or(|at| at.event.is_none() && (!style.all_steps || at.line.is_none()))
        };
        let mut shown: Vec<&TraceStep> = steps.iter().filter(|step| !dull(step)).collect();
        shown.extend(steps.first().filter(|_| shown.is_empty() && part == 1));
        let place = |step: &TraceStep| step.scheduled.as_ref().map(|at| (at.thread.clone(), at.source.clone()));
        for group in shown.chunk_by(|one, other| place(one) == place(other) && !style.all_steps) {
            let (thread, (line, mut source)) = place(group[0]).unwrap_or_default();
            if let Some((cut, _)) = source.char_indices().nth(LONGEST_SOURCE) {
                source.replace_range(cut.., "...");
            }
            let mut events: Vec<&str> =
                group.iter().filter_map(|step| step.scheduled.as_ref()?.event.as_deref()).collect();
            events.dedup();
            if events.len() > MOST_EVENTS {
                events.splice(MOST_EVENTS / 2..events.len() - MOST_EVENTS / 2, ["..."]);
            }
            rows.push(Some((group.iter().any(|step| step.matters), [thread, line, source, events.join("; ")])));
        }
    }
    let widths = [0, 1, 2]
        .map(|column| rows.iter().flatten().map(|(_, cells)| cells[column].chars().count()).max().unwrap_or(0));
    let line = |row: &Option<(bool, [String; 4])>| {
        let Some((matters, cells)) = row else { return "  and then, again and again:\n".to_owned() };
        let start: String = cells
            .iter()
            .zip(widths)
            .map(|(cell, width)| format!("{:width$}  ", cell.replace(['\n', '\t'], " ")))
            .collect();
        let text = format!("{start}{}", cells[3]);
        if *matters {
            format!("    {}\n", style.paint(super::text::STRONG, &format!("> {}", text.trim_end())))
        } else {
            format!("      {}\n", printable(text.trim_end()))
        }
    };
    let mut lines: Vec<String> = rows.iter().map(line).collect();
    if lines.len() > 2 * LINES_AT_EACH_END + 1 && !style.all_steps {
        let middle = LINES_AT_EACH_END..lines.len() - LINES_AT_EACH_END;
        let kept: Vec<String> =
            lines[middle.clone()].iter().filter(|line| !line.starts_with("    ")).cloned().collect();
        let gap = format!("      ... {} more lines; --all-steps shows them ...\n", middle.len());
        lines.splice(middle, [gap].into_iter().chain(kept));
    }
    lines.concat()
}
