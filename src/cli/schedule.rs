//! A run of a Java program as text: one line for each stretch of a thread on a line of source.

use std::collections::BTreeSet;

use checker::{Trace, TraceStep};

use super::repeats::{Folded, fold};
use super::text::{AGAIN, STRONG, Style, shortened};
use crate::render::printable;

const LINES_AT_EACH_END: usize = 40;
const LONGEST_SOURCE: usize = 56;
const MOST_EVENTS: usize = 6;

/// What one thread does on one line, without a break.
struct Row {
    matters: bool,
    /// The thread, the place and its source. These are aligned.
    columns: [String; 3],
    events: String,
}

impl Row {
    fn of(steps: &[&TraceStep]) -> Row {
        let mut columns = columns(steps[0]).map(str::to_owned);
        let [_, _, source] = &mut columns;
        if let Some((cut, _)) = source.char_indices().nth(LONGEST_SOURCE) {
            source.replace_range(cut.., "...");
        }
        let mut events: Vec<&str> = steps.iter().filter_map(|step| step.scheduled.as_ref()?.event.as_deref()).collect();
        events.dedup();
        if events.len() > MOST_EVENTS {
            events.splice(MOST_EVENTS / 2..events.len() - MOST_EVENTS / 2, ["..."]);
        }
        Row { matters: steps.iter().any(|step| step.matters), columns, events: events.join("; ") }
    }

    fn line(&self, widths: [usize; 3], style: Style) -> String {
        let mut text = String::new();
        for (cell, width) in self.columns.iter().zip(widths) {
            text += &format!("{:width$}  ", cell.replace(['\n', '\t'], " "));
        }
        text += &self.events;
        if self.matters {
            format!("    {}", style.paint(STRONG, &format!("> {}", text.trim_end())))
        } else {
            format!("      {}", printable(text.trim_end()))
        }
    }
}

fn columns(step: &TraceStep) -> [&str; 3] {
    let Some(scheduled) = &step.scheduled else { return [""; 3] };
    let (place, source) = &scheduled.source;
    [&scheduled.thread, place, source]
}

fn is_shown(step: &TraceStep, style: Style) -> bool {
    step.scheduled.as_ref().is_some_and(|at| at.event.is_some() || style.all_steps && at.line.is_some())
}

fn rows(steps: &[TraceStep], style: Style) -> Vec<Row> {
    let shown: Vec<&TraceStep> = steps.iter().filter(|step| is_shown(step, style)).collect();
    shown.chunk_by(|one, other| columns(one) == columns(other) && !style.all_steps).map(Row::of).collect()
}

/// Where the rows are many, those that go through the same places again and again are shown twice.
fn lines_of(rows: &[Row], widths: [usize; 3], style: Style) -> Vec<String> {
    if rows.len() <= LINES_AT_EACH_END || style.all_steps {
        return rows.iter().map(|row| row.line(widths, style)).collect();
    }
    let line = |folded: Folded| match folded {
        Folded::Item(at) => rows[at].line(widths, style),
        Folded::Repeats { lines, times, hidden } => {
            let threads: BTreeSet<&str> = rows[hidden].iter().map(|row| row.columns[0].as_str()).collect();
            let who = match threads.first() {
                Some(only) if threads.len() == 1 => printable(only),
                _ => format!("{} threads", threads.len()),
            };
            let what = if lines == 1 { "line".to_owned() } else { format!("{lines} lines") };
            format!("      ... the {what} above {times} more times, by {who} ...")
        }
    };
    fold(rows.iter().map(|row| (&row.columns[1], row.matters))).into_iter().map(line).collect()
}

pub(super) fn schedule(trace: &Trace, style: Style) -> String {
    let (stem, cycle) = trace.steps.split_at(trace.loop_from.unwrap_or(trace.steps.len()));
    let before = rows(stem, style);
    let mut looping = rows(cycle, style);
    // A loop in which nothing happens still shows where it is.
    if looping.is_empty()
        && let Some(first) = cycle.first()
    {
        looping.push(Row::of(&[first]));
    }
    let widths = [0, 1, 2]
        .map(|column| before.iter().chain(&looping).map(|row| row.columns[column].chars().count()).max().unwrap_or(0));
    let mut lines = lines_of(&before, widths, style);
    if !looping.is_empty() {
        lines.push(AGAIN.to_owned());
    }
    lines.extend(lines_of(&looping, widths, style));
    shortened(lines, LINES_AT_EACH_END, style)
}
