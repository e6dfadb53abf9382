//! Smaller instances of a program, for when the one that was asked about is too large.

use java2ccs::Size;

use super::{Java, Settings};
use crate::message::Context;

/// The values to lower the sizes to.
const LEVELS: [i64; 12] = [2, 3, 4, 5, 6, 8, 12, 20, 50, 100, 300, 1000];
const MOST_NAMED: usize = 4;

/// A program with some constants lowered.
pub(crate) struct Instance {
    pub(crate) java: Java,
    /// The flags that give it.
    pub(crate) flags: Vec<String>,
}

impl Java {
    fn named_sizes(&self) -> impl Iterator<Item = (&str, i64)> {
        self.facts.sizes.iter().filter_map(|size| Some((size.field.as_deref()?, size.value)))
    }

    /// The values to lower its constants to, in rising order.
    pub(crate) fn levels(&self) -> impl Iterator<Item = i64> + use<> {
        let largest = self.named_sizes().map(|(_, value)| value).max().unwrap_or(0);
        LEVELS.into_iter().filter(move |&level| level < largest)
    }

    /// The program in which no constant that measures something is above a level.
    pub(crate) fn lowered(&self, context: &mut Context, level: i64) -> Option<Instance> {
        let mut settings: Settings = self.settings.clone();
        let mut flags = Vec::new();
        for (name, _) in self.named_sizes().filter(|&(_, value)| value > level) {
            // A later setting of a field replaces an earlier one.
            settings.set.push((name.to_owned(), context.sources.add("--set", level.to_string())));
            flags.push(format!("{name}={level}"));
        }
        let files: Vec<usize> = self.files.iter().map(|file| file.number).collect();
        Some(Instance { java: Java::read(&context.sources, &files, &settings).ok()?, flags })
    }

    /// A line that says what to lower, with a line break before it; or nothing.
    pub(super) fn advice(&self) -> String {
        let named: Vec<String> =
            self.named_sizes().take(MOST_NAMED).map(|(name, value)| format!("{name} (now {value})")).collect();
        if !named.is_empty() {
            return format!("\na smaller instance may be decided: --set can lower {}", named.join(", "));
        }
        let at_a_line = |size: &Size| Some(format!("the {} at {}", size.value, self.line_at(size.span)?));
        let written: Vec<String> = self.facts.sizes.iter().filter_map(at_a_line).take(MOST_NAMED).collect();
        if written.is_empty() {
            String::new()
        } else {
            format!("\na smaller instance may be decided: lower {}", written.join(", "))
        }
    }
}
