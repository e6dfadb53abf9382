//! Turns a SPEC on the command line into a system.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use ccs_syntax::{Dialect, Document, Kind, Located, Options, Span, Spec};
use lts::aut::{Convention, Read};
use lts::{Budget, Graph};
use mucalc::Vocabulary;

use crate::caal_project::Project;
use crate::files;
use crate::java::Java;
use crate::message::{Context, Failure};

/// A file that has been read. It may hold several systems.
pub(crate) enum Source {
    Ccs(Box<Document>),
    Java(Rc<Java>),
    Graph(Arc<Graph>),
}

/// A system, as terms, as a program or as a graph.
#[derive(Clone)]
pub(crate) enum Subject {
    Terms(Arc<Spec>),
    Java(Rc<Java>),
    Graph(Arc<Graph>),
}

/// One system, with the names that formulae may use.
#[derive(Clone)]
pub(crate) struct Model {
    pub(crate) subject: Subject,
    pub(crate) vocabulary: Arc<Vocabulary>,
}

/// Reads a file into the context, and returns its number there.
pub(crate) fn open(context: &mut Context, path: &Path) -> Result<usize, Failure> {
    let name = if path == Path::new("-") { "<stdin>".to_owned() } else { path.display().to_string() };
    let decoded = files::read(path)
        .map_err(|error| Failure::input(format!("cannot read `{name}`: {}", files::reason(&error))))?;
    // Outside comments, the guess could change a name or a string.
    let matters = |line: &str| !line.split(['*', '#']).next().unwrap_or("").is_ascii();
    if decoded.guessed && decoded.text.lines().any(matters) {
        context.note(format!("`{name}` is not UTF-8, and is read as Windows-1252"));
    }
    Ok(context.sources.add(name, decoded.text))
}

/// Reads CCS from a file of the context. An Edinburgh `input` is looked for beside its script, and then from the
/// working folder.
pub(crate) fn read_ccs(context: &mut Context, file: usize, options: &Options) -> Result<Document, Failure> {
    let mut seen: Vec<PathBuf> = Path::new(context.sources.name(file)).canonicalize().into_iter().collect();
    let mut input = |script: &str, written: &str| {
        let beside = Path::new(script).parent().unwrap_or(Path::new("")).join(written);
        let path = if beside.exists() { beside } else { Path::new(".").join(written) };
        let identity = path.canonicalize().map_err(|error| files::reason(&error))?;
        if seen.contains(&identity) {
            return Ok(None);
        }
        seen.push(identity);
        Ok(Some((path.display().to_string(), files::read(&path).map_err(|error| files::reason(&error))?.text)))
    };
    Ok(ccs_syntax::read(&mut context.sources, file, options, &mut input)?)
}

impl Source {
    pub(crate) fn read(
        context: &mut Context,
        mut file: usize,
        options: &Options,
        budget: &Budget,
    ) -> Result<Source, Failure> {
        let (text, mut options) = (context.sources.text(file), options.clone());
        if lts::aut::is_aut(text.text) || context.sources.name(file).ends_with(".aut") {
            let Read { graph, convention, warnings } = lts::aut::read(text, budget)?;
            if convention == Convention::Cadp {
                context.note(format!(
                    "in `{}`, `i` is read as the internal action, as CADP writes it",
                    context.sources.name(file)
                ));
            }
            // The text is large, and only the header can be quoted from now on.
            let quoted = warnings.iter().map(|warning| warning.span.end).max();
            context.sources.release_last(quoted);
            for warning in warnings {
                context.warn(warning);
            }
            return Ok(Source::Graph(Arc::new(graph)));
        }
        if let Some(project) = Project::read(text)? {
            file = context.sources.add(format!("{} (ccs)", context.sources.name(file)), project.ccs);
            options.dialect = options.dialect.or(Some(Dialect::Caal));
        }
        let document = read_ccs(context, file, &options)?;
        document.warnings.iter().for_each(|warning| context.warn(warning.clone()));
        if !document.skipped_commands().is_empty() {
            let names: ccs_syntax::Interner<&str> = document.skipped_commands().iter().map(String::as_str).collect();
            let names: Vec<&str> = names.into_iter().take(12).collect();
            context.note(format!(
                "skipped {} Edinburgh command(s): {}",
                document.skipped_commands().len(),
                names.join(", ")
            ));
        }
        Ok(Source::Ccs(Box::new(document)))
    }

    /// The named process, or the default one.
    pub(crate) fn select(&self, context: &mut Context, process: Option<&str>) -> Result<Model, Failure> {
        let document = match (self, process) {
            (Source::Ccs(document), _) => document,
            (Source::Graph(graph), None) => return Ok(Model::of_graph(graph.clone())),
            (Source::Java(java), None) => {
                let (lines, strings) = (java.program.prints(), &java.program.literals);
                let vocabulary =
                    Vocabulary::of_prints(lines.iter().map(String::as_str), strings.iter().map(String::as_str));
                return Ok(Model { subject: Subject::Java(java.clone()), vocabulary: Arc::new(vocabulary) });
            }
            (_, Some(name)) => {
                return Err(Failure::input(format!("there is no process `{name}`: this file names none")));
            }
        };
        let (spec, warnings) = document.select(process)?;
        warnings.into_iter().for_each(|warning| context.warn(warning));
        if let (None, [others @ .., taken]) = (process, &document.candidates()[..])
            && !others.is_empty()
        {
            let more = if others.len() > 5 { ", ..." } else { "" };
            let others = others.iter().rev().take(5).copied().collect::<Vec<_>>().join(", ");
            context.note(format!("taking `{taken}` as the system; --process chooses another ({others}{more})"));
        }
        let mut vocabulary = Vocabulary::of_spec(&spec);
        vocabulary.mention(document.channels());
        Ok(Model { vocabulary: Arc::new(vocabulary), subject: Subject::Terms(Arc::new(spec)) })
    }
}

impl Model {
    pub(crate) fn of_graph(graph: Arc<Graph>) -> Self {
        Model { vocabulary: Arc::new(Vocabulary::of_labels(&graph.labels)), subject: Subject::Graph(graph) }
    }

    /// The system as terms. A graph gets a definition for each state.
    pub(crate) fn spec(&self) -> Result<Arc<Spec>, Failure> {
        Ok(match &self.subject {
            Subject::Java(java) => java.whole()?.spec,
            Subject::Terms(spec) => spec.clone(),
            Subject::Graph(graph) => Arc::new(spec_of_graph(graph, "Graph", faithful_dialect(graph))),
        })
    }

    /// How a formula for this system writes the internal action.
    pub(crate) fn tau(&self) -> &'static str {
        self.vocabulary.tau()
    }
}

/// CWB-NC's, unless that would have to change labels which pseuCo's can keep.
fn faithful_dialect(graph: &Graph) -> Dialect {
    let visible = || graph.labels.iter().filter(|action| !action.is_tau());
    let in_cwb_nc = visible().all(|action| action.kind != Kind::Plain && Dialect::CwbNc.can_name_action(&action.name));
    // Any output can be written with `$print`.
    let in_pseuco =
        visible().all(|action| action.kind == Kind::Output || Dialect::Pseuco.can_name_action(&action.name));
    if in_pseuco && !in_cwb_nc { Dialect::Pseuco } else { Dialect::CwbNc }
}

/// Only pseuCo can write values, so a graph with them is written in it.
pub(crate) fn spec_of_graph(graph: &Graph, name: &str, dialect: Dialect) -> Spec {
    let valued = graph.labels.iter().any(|action| action.index.is_some() || action.value.is_some());
    lts::to_spec(graph, name, if valued { Dialect::Pseuco } else { dialect })
}

/// A message about nothing in particular.
pub(crate) fn nowhere<T>(what: T) -> Located<T> {
    Located::new(what, Span::NONE)
}
