//! The `compare` command.

use std::path::Path;

use checker::{Comparison, Conformance, Failure, Model, compare};
use lts::Relation;
use mucalc::Vocabulary;
use serde_json::{Value, json};

use super::arguments::Compare;
use super::commands::Ended;
use super::{Invocation, Status};
use crate::render::printable;

impl Invocation {
    pub(super) fn compare(&mut self, arguments: &Compare) -> Ended {
        let [first, second] = self.compared(arguments)?;
        let mut vocabulary = Vocabulary::clone(&first.vocabulary);
        vocabulary.merge(&second.vocabulary);
        let rho = self.rho(&arguments.rho, &vocabulary)?;
        self.console.flush_messages(&self.context);
        let relation = arguments.equiv.into();
        let comparison = compare([&first, &second], rho.as_ref(), relation, &self.limits.budget())?;
        let text = if self.common.json { as_json(&comparison) } else { as_text(&comparison, relation, arguments) };
        self.deliver(&text)?;
        Ok(if comparison.equivalent { Status::Done } else { Status::Fails })
    }

    /// Two processes of one file, or the systems of two files.
    fn compared(&mut self, arguments: &Compare) -> Result<[Model; 2], Failure> {
        if let [first, second] = &arguments.others[..] {
            let source = self.source(&arguments.spec)?;
            return Ok([
                source.select(&mut self.context, Some(first))?,
                source.select(&mut self.context, Some(second))?,
            ]);
        }
        Ok([self.model(&arguments.spec)?, self.model(Path::new(&arguments.others[0]))?])
    }
}

fn as_json(comparison: &Comparison) -> String {
    let trace = comparison.trace.as_ref();
    let steps: Option<Vec<Value>> =
        trace.map(|trace| trace.actions.iter().map(|action| json!({ "action": action })).collect());
    let result = json!({
        "equivalent": comparison.equivalent,
        "formula": comparison.formula,
        "trace": steps,
        "trace_of": trace.map(|trace| trace.side.pick(["first", "second"])),
    });
    format!("{result}\n")
}

fn as_text(comparison: &Comparison, relation: Relation, arguments: &Compare) -> String {
    let file = arguments.spec.display().to_string();
    let [first, second] = match &arguments.others[..] {
        [first, second] => [first, second],
        others => [&file, &others[0]],
    };
    let phrase = Conformance::Equivalent(relation).phrase();
    let mut text = if comparison.equivalent {
        format!("equivalent: {first} {phrase} {second}\n")
    } else {
        format!("not equivalent: {first} {} {second}\n", phrase.replacen("is ", "is not ", 1))
    };
    for sentence in comparison.sentences([first, second]) {
        text += &format!("  {sentence}\n");
    }
    printable(&text)
}
