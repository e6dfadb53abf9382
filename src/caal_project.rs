//! CAAL's `.caal` project files: JSON that holds a specification and its properties.

use ccs_syntax::{Located, Text};
use checker::Failure;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Project {
    pub(crate) ccs: String,
    #[serde(default)]
    input_mode: Option<String>,
    #[serde(default)]
    pub(crate) properties: Option<Vec<Stored>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Stored {
    pub(crate) class_name: String,
    pub(crate) options: Options,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase", default)]
pub(crate) struct Options {
    pub(crate) process: Option<String>,
    pub(crate) definitions: Option<String>,
    pub(crate) top_formula: Option<String>,
    pub(crate) first_process: Option<String>,
    pub(crate) second_process: Option<String>,
    /// `strong` or `weak`.
    #[serde(rename = "type")]
    pub(crate) strength: Option<String>,
    pub(crate) comment: Option<String>,
}

impl Project {
    /// The project in a text, if it starts as JSON does. No dialect of CCS and no formula starts so.
    pub(crate) fn read(text: Text<'_>) -> Result<Option<Project>, Failure> {
        if !text.text.trim_start().strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with('"')) {
            return Ok(None);
        }
        let mut project: Project = serde_json::from_str(text.text).map_err(|error| {
            let line: usize = text.text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
            let at = (0..=line + error.column().saturating_sub(1))
                .rev()
                .find(|&at| text.text.is_char_boundary(at))
                .unwrap_or(0);
            Located::new(format!("this is not a CAAL project: {error}"), text.span(at..at))
        })?;
        if project.input_mode.as_deref().is_some_and(|mode| mode != "CCS") {
            return Err(Located::new(
                "timed CCS is not supported, and this project's `inputMode` is not CCS",
                text.span(0..0),
            )
            .into());
        }
        project.ccs = project.ccs.replace("\r\n", "\n").replace('\r', "\n");
        Ok(Some(project))
    }
}
