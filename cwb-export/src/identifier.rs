//! Names of letters, digits and underscores, which every tool reads.

use ccs_syntax::Action;
use rustc_hash::{FxHashMap, FxHashSet};

const LONGEST: usize = 60;

/// The name for an action, without its direction: `put(2)!-1` gives `put_2_m1`.
pub(crate) fn action_identifier(action: &Action) -> String {
    let mut text = action.name.to_string();
    for value in action.index.iter().chain(&action.value) {
        text.push(' ');
        text.push_str(&value.to_string().replace('-', "m"));
    }
    identifier(&text)
}

/// The words of a text, joined by underscores. It starts with a letter.
pub(crate) fn identifier(text: &str) -> String {
    let words: Vec<&str> =
        text.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').filter(|word| !word.is_empty()).collect();
    let mut name = words.join("_");
    name.truncate(LONGEST);
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) { name } else { format!("x{name}") }
}

/// Gives out names that differ from each other.
#[derive(Default)]
pub(crate) struct Names {
    taken: FxHashSet<String>,
    /// The last number that each stem was given.
    numbers: FxHashMap<String, usize>,
}

impl Names {
    pub(crate) fn fresh(&mut self, stem: String) -> String {
        let number = self.numbers.entry(stem.clone()).or_default();
        loop {
            *number += 1;
            let name = if *number == 1 { stem.clone() } else { format!("{stem}{number}") };
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use ccs_syntax::{Action, Kind, Value};

    use super::{Names, action_identifier, identifier};

    #[test]
    fn values_become_part_of_the_name() {
        let action =
            Action { index: Some(Value::Int(2)), value: Some(Value::Int(-1)), ..Action::pure("put", Kind::Output) };
        assert_eq!(action_identifier(&action), "put_2_m1");
    }

    #[test]
    fn any_text_gives_a_short_name_that_starts_with_a_letter() {
        assert_eq!(identifier("3 cafés!"), "x3_caf_s");
        assert_eq!(identifier("τ"), "x");
        assert_eq!(identifier(&"a".repeat(99)).len(), 60);
    }

    #[test]
    fn a_numbered_name_never_meets_another_stem() {
        let mut names = Names::default();
        assert_eq!(["a2", "a", "a", "a3"].map(|stem| names.fresh(stem.to_owned())), ["a2", "a", "a3", "a32"]);
    }
}
