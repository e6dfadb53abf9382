//! Gathers the properties to check, from the command line and from files.

use std::borrow::Cow;
use std::path::Path;

use ccs_syntax::{Located, Options, Span, Text, nearest};
use checker::{Context, Failure, Goal, Likeness, Model, Severity, Task};
use mucalc::{Expanded, Flavour, Formula, FormulaError, Ltl, NameNote, Naming, Pattern, Properties, Property};

use crate::caal_project::{Project, Stored};
use crate::linear_definitions::definitions;
use crate::source::{Source, open, read_ccs};

/// The texts of the properties that are not formulae.
pub(crate) const NO_DEADLOCK: &str = "no deadlock";
pub(crate) const NO_FAULT: &str = "no deadlock, failed assertion or uncaught exception";
pub(crate) const NO_RACE: &str = "no data race";

/// Reads properties for the systems of one source.
pub(crate) struct Gatherer<'a> {
    pub(crate) context: &'a mut Context,
    source: &'a Source,
    process: Option<&'a str>,
    /// The default system, once a property has needed it.
    model: Option<Model>,
    pub(crate) naming: Naming,
    pub(crate) properties: Properties,
    /// The actions that the property file being read says its system has, whether they happen or not.
    declared: Vec<String>,
}

impl<'a> Gatherer<'a> {
    pub(crate) fn new(context: &'a mut Context, source: &'a Source, process: Option<&'a str>, naming: Naming) -> Self {
        Gatherer {
            context,
            source,
            process,
            model: None,
            naming,
            properties: Properties::default(),
            declared: Vec::new(),
        }
    }

    pub(crate) fn model(&mut self) -> Result<Model, Failure> {
        let model = self.model.take().map_or_else(|| self.source.select(self.context, self.process), Ok)?;
        Ok(self.model.insert(model).clone())
    }

    pub(crate) fn deadlock(&mut self) -> Result<Task, Failure> {
        let text = if matches!(self.source, Source::Java(_)) { NO_FAULT } else { NO_DEADLOCK };
        Ok(Task { name: None, text: text.to_owned(), model: self.model()?, goal: Goal::NoDeadlock })
    }

    pub(crate) fn races(&mut self) -> Result<Task, Failure> {
        Ok(Task { name: None, text: NO_RACE.to_owned(), model: self.model()?, goal: Goal::NoRaces })
    }

    /// The temporal properties that a Java program states of itself.
    pub(crate) fn promises(&mut self) -> Result<Vec<Task>, Failure> {
        let Source::Java(java) = self.source else { return Ok(Vec::new()) };
        let mut promises: Vec<_> = java.promises().iter().enumerate().collect();
        promises.sort_by_key(|(_, promise)| promise.span);
        let task = |(number, promise): (usize, &java2ccs::Promise)| {
            let (model, text) =
                (self.model()?, format!("{} at {}", self.context.quote(promise.span), java.place(promise.span)));
            let file =
                self.context.sources.add(text.clone(), format!("!{{0}} W ({{0}} && {})", temporary(&promise.claim)));
            let ltl = Ltl::read(self.context.sources.text(file), &model.vocabulary, self.naming, &mut Vec::new())?;
            Ok(Task { name: None, text, model, goal: Goal::Ltl(ltl, Some(number)) })
        };
        promises.into_iter().map(task).collect()
    }

    /// A formula of LTL or a pattern, from the command line.
    pub(crate) fn ltl(&mut self, text: &str) -> Result<Task, Failure> {
        let file = self.context.sources.add("formula", text.to_owned());
        self.linear(self.context.sources.text(file).span(0..text.len()), file)
    }

    fn linear(&mut self, span: Span, file: usize) -> Result<Task, Failure> {
        let written = self.context.sources.text(file).slice(span).to_owned();
        let text = Text { text: &written, base: span.start };
        let model = self.model()?;
        let mut notes = Vec::new();
        if let Some(pattern) = Pattern::find(text) {
            let sources = &mut self.context.sources;
            let expanded = pattern.expand(sources, &mut self.properties, &model.vocabulary, self.naming, &mut notes);
            report_names(self.context, notes);
            let name = Some(self.context.quote(span));
            return Ok(match expanded? {
                (Expanded::Formula(property), text) => Task { name, text, ..self.task(property, model)? },
                (Expanded::Ltl(ltl), text) => Task { name, text, model, goal: Goal::Ltl(ltl, None) },
            });
        }
        let ltl = Ltl::read(text, &model.vocabulary, self.naming, &mut notes);
        report_names(self.context, notes);
        Ok(Task { name: None, text: self.context.quote(span), model, goal: Goal::Ltl(ltl?, None) })
    }

    pub(crate) fn formula(&mut self, text: &str) -> Result<Task, Failure> {
        if Pattern::find(Text::new(text)).is_some() {
            return self.ltl(text);
        }
        let file = self.context.sources.add("formula", text.to_owned());
        let property =
            self.properties.read_formula(self.context.sources.text(file), Flavour::Standard).map_err(|error| {
                let hint = if Path::new(text).is_file() {
                    "\nto check the properties in a file, write --props before it"
                } else {
                    ""
                };
                error.map(|what| format!("{what}{hint}"))
            })?;
        let model = self.model()?;
        Ok(Task { name: None, text: text.trim().to_owned(), ..self.task(property, model)? })
    }

    fn task(&mut self, property: Property, model: Model) -> Result<Task, Located<FormulaError>> {
        let mut notes = std::mem::take(&mut self.properties.notes);
        let mut vocabulary = Cow::Borrowed(&*model.vocabulary);
        if !self.declared.is_empty() {
            vocabulary.to_mut().declare(self.declared.iter().map(String::as_str));
        }
        let formula = Formula::new(&self.properties, &property, &vocabulary, self.naming, &mut notes);
        report_names(self.context, notes);
        let (name, text) = (property.name.clone(), self.context.quote(property.span));
        Ok(Task { name, text, model, goal: Goal::Formula(property, formula?) })
    }

    /// The properties of a file that has been opened. With `only`, just those of these names.
    pub(crate) fn file(&mut self, file: usize, only: &[String], used: &mut Vec<String>) -> Result<Vec<Task>, Failure> {
        let wanted = |name: &Option<String>| only.is_empty() || name.as_ref().is_some_and(|name| only.contains(name));
        if let Some(project) = Project::read(self.context.sources.text(file))? {
            let mut tasks = Vec::new();
            for (number, stored) in project.properties.iter().flatten().enumerate() {
                let comment = stored.options.comment.clone().filter(|comment| !comment.trim().is_empty());
                let names = [Some((number + 1).to_string()), comment.clone()];
                used.extend(names.iter().flatten().cloned());
                if names.iter().any(wanted) {
                    let origin = format!("{} (property {})", self.context.sources.name(file), number + 1);
                    tasks.push(Task { name: comment, ..self.stored(stored, origin)? });
                }
            }
            return Ok(tasks);
        }
        let (source, mut linear) = (self.context.sources.text(file), Vec::new());
        let (original, base) = (source.text.to_owned(), source.base);
        let (definitions, mut rest) = (definitions(&original), original.clone());
        for definition in &definitions {
            let (name, span) =
                (Some(definition.name.to_owned()), Span::new(base + definition.body.start, base + definition.body.end));
            used.extend(name.clone());
            if wanted(&name) {
                linear.push((definition.whole.start, Task { name, ..self.linear(span, file)? }));
            }
            let blank: String =
                original[definition.whole.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
            rest.replace_range(definition.whole.clone(), &blank);
        }
        let only_linear = !definitions.is_empty()
            && rest.lines().all(|line| line.trim().is_empty() || line.trim().starts_with(['*', '%']));
        // The other definitions are read from a copy in which those are blank, so that every place stays the same.
        let file = if definitions.is_empty() {
            file
        } else {
            self.context.sources.add(self.context.sources.name(file).to_owned(), rest)
        };
        let (base, mut read) =
            (self.context.sources.text(file).base, if only_linear { Vec::new() } else { self.read_file(file)? });
        if !only.is_empty() {
            read = self
                .properties
                .named()
                .filter(|property| self.context.sources.locate(property.span).is_some_and(|(at, _)| at >= file))
                .cloned()
                .collect();
        }
        used.extend(read.iter().filter_map(|property| property.name.clone()));
        let mut tasks = linear;
        for property in read.into_iter().filter(|property| wanted(&property.name)) {
            let model = self.model()?;
            match self.task(property.clone(), model) {
                // Such a property is only a part of others, which bind its variables.
                Err(Located { what: FormulaError::Free { .. }, .. })
                    if only.is_empty() && self.properties.is_used(&property) => {}
                task => tasks.push((if definitions.is_empty() { 0 } else { property.span.start - base }, task?)),
            }
        }
        tasks.sort_by_key(|&(place, _)| place);
        Ok(tasks.into_iter().map(|(_, task)| task).collect())
    }

    fn read_file(&mut self, file: usize) -> Result<Vec<Property>, Failure> {
        let text = self.context.sources.text(file);
        let starts = |word: &str| text.text.lines().any(|line| line.trim_start().starts_with(word));
        let caal = matches!(self.source, Source::Ccs(document) if document.dialect() == ccs_syntax::Dialect::Caal)
            && !starts("prop ");
        let mcf = Path::new(self.context.sources.name(file))
            .extension()
            .is_some_and(|suffix| suffix.eq_ignore_ascii_case("mcf"));
        let likeliest = if (mcf || starts("%")) && !starts("prop ") && !text.text.trim_start().starts_with('*') {
            Flavour::Mcrl2
        } else if caal {
            Flavour::Caal
        } else {
            Flavour::Standard
        };
        let flavour = Flavour::of_file(text, likeliest);
        self.declared = cwb_export::declared_actions(text.text).map(str::to_owned).collect();
        if !starts("agent ") && !starts("input ") && (flavour != Flavour::Edinburgh && !starts("set ")) {
            return Ok(self.properties.read_file(text, flavour)?);
        }
        // An Edinburgh script, whose properties may use its own sets or those of the specification.
        let script = Source::script(self.context, file)?;
        let sources = &self.context.sources;
        let piece =
            |&span: &Span| Some(Text { text: sources.text(sources.locate(span)?.0).slice(span), base: span.start });
        let pieces: Vec<Text<'_>> = script.properties().iter().filter_map(piece).collect();
        let sets = |name: &str| {
            script.set(name).or_else(|| if let Source::Ccs(spec) = self.source { spec.set(name) } else { None })
        };
        let read = self.properties.read_edinburgh(&pieces, &sets)?;
        if read.is_empty() {
            Err(Located::new(FormulaError::Empty, sources.text(file).span(0..0)).into())
        } else {
            Ok(read)
        }
    }

    /// A property of a CAAL project, which names its own processes.
    fn stored(&mut self, stored: &Stored, origin: String) -> Result<Task, Failure> {
        let (options, text) = (&stored.options, |text: &Option<String>| text.clone().unwrap_or_default());
        if stored.class_name == "HML" {
            let model = self.source.select(self.context, options.process.as_deref())?;
            let top = text(&options.top_formula);
            let whole =
                format!("{};\n{}", top.trim().trim_end_matches(';'), text(&options.definitions).replace('\r', ""));
            let file = self.context.sources.add(origin, whole);
            self.properties = Properties::default();
            let property = self.properties.read_formula(self.context.sources.text(file), Flavour::Caal)?;
            let task = self.task(property, model)?;
            let definitions = text(&options.definitions).split_whitespace().collect::<Vec<_>>().join(" ");
            let definitions = if definitions.is_empty() { definitions } else { format!("; {definitions}") };
            return Ok(Task { text: format!("{} |= {}{definitions}", text(&options.process), task.text), ..task });
        }
        let weak = options.strength.as_deref() == Some("weak");
        let likeness = Likeness::of_caal(&stored.class_name, weak);
        let likeness = likeness
            .ok_or_else(|| Failure::input(format!("{origin} is a `{}`, which is not supported", stored.class_name)))?;
        let (first, second) = (text(&options.first_process), text(&options.second_process));
        let (model, other) =
            (self.source.select(self.context, Some(&first))?, self.source.select(self.context, Some(&second))?);
        Ok(Task {
            name: None,
            text: format!("{first} {} {second}", likeness.phrase()),
            model,
            goal: Goal::Related(other, likeness),
        })
    }

    /// The properties of some files, one list for each.
    pub(crate) fn files(&mut self, paths: &[impl AsRef<Path>], only: &[String]) -> Result<Vec<Vec<Task>>, Failure> {
        let (mut tasks, mut known) = (Vec::new(), Vec::new());
        for path in paths {
            let file = open(self.context, path.as_ref())?;
            tasks.push(self.file(file, only, &mut known)?);
            self.declared.clear();
        }
        if let Some(name) = only.iter().find(|name| !known.contains(name)) {
            let hint = ccs_syntax::did_you_mean(&nearest(name, known.iter().map(String::as_str)).map(str::to_owned));
            return Err(Failure::input(format!("there is no property `{name}`{hint}")));
        }
        match paths.first() {
            Some(path) if tasks.iter().all(Vec::is_empty) => {
                Err(Failure::input(format!("`{}` has no property to check", path.as_ref().display())))
            }
            _ => Ok(tasks),
        }
    }
}

impl Source {
    /// An Edinburgh script that need not define a process.
    fn script(context: &mut Context, file: usize) -> Result<ccs_syntax::Document, Failure> {
        let mut options = Options::default();
        (options.dialect, options.without_processes) = (Some(ccs_syntax::Dialect::Edinburgh), true);
        read_ccs(context, file, &options)
    }
}

/// Passes on what was noticed about names.
pub(crate) fn report_names(context: &mut Context, notes: Vec<Located<NameNote>>) {
    let mut outputs = Vec::new();
    for note in notes {
        match &note.what {
            NameNote::Output(name) => outputs.push(name.clone()),
            _ => context.say(Severity::Warning, note),
        }
    }
    if !outputs.is_empty() {
        let list = |mark: &str| outputs.iter().map(|name| format!("`{mark}{name}`")).collect::<Vec<_>>().join(", ");
        context.note(format!(
            "{} taken as the output{} {}",
            list(""),
            if outputs.len() > 1 { "s" } else { "" },
            list("'")
        ));
    }
}

fn temporary(c: &java2ccs::Claim) -> String {
    use java2ccs::Claim::*;
    let two = |p: &[java2ccs::Claim; 2], o: &str| format!("({} {o} {})", temporary(&p[0]), temporary(&p[1]));
    match c {
        Condition(n) => format!("{{{n}}}"),
        Not(p) => format!("!{}", temporary(p)),
        And(p) => two(p, "&&"),
        Or(p) => two(p, "||"),
        Implies(p) => two(p, "=>"),
        Until(p) => two(p, "U"),
        Always(p) => format!("(G {})", temporary(p)),
        Eventually(p) => format!("(F {})", temporary(p)),
    }
}
