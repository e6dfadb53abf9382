//! The properties in the files of `--props`: CAAL projects, Edinburgh scripts, and files of formulae.

use std::path::Path;

use ccs_syntax::{Dialect, Located, Options, Span, Text, did_you_mean, nearest};
use checker::{Conformance, Failure, Goal, Task};
use mucalc::{Flavour, FormulaError, Properties, Property};

use crate::caal_project::{self, Project, Stored};
use crate::linear_definitions::{blanked, definitions};
use crate::properties::Gatherer;
use crate::source::{Source, open, read_ccs};

/// Which properties `--only` asks for.
struct Selection<'a> {
    /// Empty for all.
    only: &'a [String],
    /// The names that the files have offered so far.
    offered: Vec<String>,
}

impl Selection<'_> {
    fn is_all(&self) -> bool {
        self.only.is_empty()
    }

    /// Takes note of the names that a property goes by, and says whether it is wanted.
    fn offer<'n>(&mut self, names: impl IntoIterator<Item = &'n str>) -> bool {
        let first = self.offered.len();
        self.offered.extend(names.into_iter().map(str::to_owned));
        self.is_all() || self.offered[first..].iter().any(|name| self.only.contains(name))
    }

    fn refuse_unknown_names(&self) -> Result<(), Failure> {
        let Some(name) = self.only.iter().find(|name| !self.offered.contains(name)) else { return Ok(()) };
        let hint = did_you_mean(&nearest(name, self.offered.iter().map(String::as_str)).map(str::to_owned));
        Err(Failure::input(format!("there is no property `{name}`{hint}")))
    }
}

impl Gatherer<'_> {
    /// The properties of some files, one list for each. With `only`, just those of these names.
    pub(crate) fn files(&mut self, paths: &[impl AsRef<Path>], only: &[String]) -> Result<Vec<Vec<Task>>, Failure> {
        let mut selection = Selection { only, offered: Vec::new() };
        let mut tasks = Vec::new();
        for path in paths {
            let file = open(self.context, path.as_ref())?;
            tasks.push(match Project::read(self.context.sources.text(file))? {
                Some(project) => self.project(&project, file, &mut selection)?,
                None => self.text_file(file, &mut selection)?,
            });
            self.declared.clear();
        }
        selection.refuse_unknown_names()?;
        match paths.first() {
            Some(path) if tasks.iter().all(Vec::is_empty) => {
                Err(Failure::input(format!("`{}` has no property to check", path.as_ref().display())))
            }
            _ => Ok(tasks),
        }
    }

    /// A file of formulae, among which there may be patterns and definitions in LTL.
    fn text_file(&mut self, file: usize, selection: &mut Selection<'_>) -> Result<Vec<Task>, Failure> {
        let Text { text, base } = self.context.sources.text(file);
        let original = text.to_owned();
        let linear = definitions(&original);
        if linear.is_empty() {
            let read = self.read_file(file)?;
            return Ok(self.selected(read, file, selection)?.into_iter().map(|(_, task)| task).collect());
        }

        // Each task, with the offset in the file that puts it in order.
        let mut tasks = Vec::new();
        for definition in &linear {
            if selection.offer([definition.name]) {
                let body = Span::new(base + definition.body.start, base + definition.body.end);
                tasks.push((
                    definition.whole.start,
                    Task { name: Some(definition.name.to_owned()), ..self.linear(body, file)? },
                ));
            }
        }

        // The other definitions are read from a copy in which those are blank, so that every place stays the same.
        let rest = blanked(&original, &linear);
        let only_comments = rest.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with(['*', '%']));
        let copy = self.context.sources.add(self.context.sources.name(file).to_owned(), rest);
        let base = self.context.sources.text(copy).base;
        let read = if only_comments { Vec::new() } else { self.read_file(copy)? };
        for (span, task) in self.selected(read, copy, selection)? {
            tasks.push((span.start - base, task));
        }
        tasks.sort_by_key(|&(offset, _)| offset);
        Ok(tasks.into_iter().map(|(_, task)| task).collect())
    }

    /// The wanted formulae of a file that has just been read, each with its place. Unless names are given, those are
    /// the ones that the file asks about.
    fn selected(
        &mut self,
        asked: Vec<Property>,
        file: usize,
        selection: &mut Selection<'_>,
    ) -> Result<Vec<(Span, Task)>, Failure> {
        let candidates = if selection.is_all() { asked } else { self.named_since(file) };
        let mut tasks = Vec::new();
        for property in candidates {
            if !selection.offer(property.name.as_deref()) {
                continue;
            }
            let model = self.model()?;
            match self.task(property.clone(), model) {
                // Such a property is only a part of others, which bind its variables.
                Err(Located { what: FormulaError::Free { .. }, .. })
                    if selection.is_all() && self.properties.is_used(&property) => {}
                task => tasks.push((property.span, task?)),
            }
        }
        Ok(tasks)
    }

    /// The named properties of a file, and of those that were opened after it.
    fn named_since(&self, file: usize) -> Vec<Property> {
        let sources = &self.context.sources;
        self.properties
            .named()
            .filter(|property| sources.locate(property.span).is_some_and(|(own, _)| own >= file))
            .cloned()
            .collect()
    }

    /// Reads the formulae of a file, and returns those that it asks about.
    fn read_file(&mut self, file: usize) -> Result<Vec<Property>, Failure> {
        let text = self.context.sources.text(file);
        let flavour = Flavour::of_file(text, self.likeliest_flavour(file));
        self.declared = cwb_export::declared_actions(text.text).map(str::to_owned).collect();
        if flavour == Flavour::Edinburgh || ["agent ", "input ", "set "].iter().any(|word| starts_a_line(text, word)) {
            return self.read_script(file);
        }
        Ok(self.properties.read_file(text, flavour)?)
    }

    /// The flavour of a file, for when its definitions do not tell.
    fn likeliest_flavour(&self, file: usize) -> Flavour {
        let text = self.context.sources.text(file);
        let suffix = Path::new(self.context.sources.name(file)).extension();
        let is_mcf = suffix.is_some_and(|suffix| suffix.eq_ignore_ascii_case("mcf"));
        if starts_a_line(text, "prop ") {
            Flavour::Standard
        } else if (is_mcf || starts_a_line(text, "%")) && !text.text.trim_start().starts_with('*') {
            Flavour::Mcrl2
        } else if matches!(self.source, Source::Ccs(document) if document.dialect() == Dialect::Caal) {
            Flavour::Caal
        } else {
            Flavour::Standard
        }
    }

    /// Reads an Edinburgh script, whose properties may use its own sets or those of the specification.
    fn read_script(&mut self, file: usize) -> Result<Vec<Property>, Failure> {
        let mut options = Options::default();
        options.dialect = Some(Dialect::Edinburgh);
        options.without_processes = true;
        let script = read_ccs(self.context, file, &options)?;
        let sources = &self.context.sources;
        let mut pieces = Vec::new();
        for &span in script.properties() {
            if let Some((own, _)) = sources.locate(span) {
                pieces.push(Text { text: sources.text(own).slice(span), base: span.start });
            }
        }
        let specification = if let Source::Ccs(document) = self.source { Some(document) } else { None };
        let read =
            self.properties.read_edinburgh(&pieces, &|name| script.set(name).or_else(|| specification?.set(name)))?;
        if read.is_empty() {
            return Err(Located::new(FormulaError::Empty, sources.text(file).span(0..0)).into());
        }
        Ok(read)
    }

    /// The properties of a CAAL project. Each goes by its number and by its comment, and names its own processes.
    fn project(&mut self, project: &Project, file: usize, selection: &mut Selection<'_>) -> Result<Vec<Task>, Failure> {
        let mut tasks = Vec::new();
        for (number, stored) in (1usize..).zip(project.properties.iter().flatten()) {
            let comment = stored.options.comment.as_deref().filter(|comment| !comment.trim().is_empty());
            if !selection.offer([number.to_string().as_str()].into_iter().chain(comment)) {
                continue;
            }
            let origin = format!("{} (property {number})", self.context.sources.name(file));
            let task = match stored.class_name.as_str() {
                "HML" => self.stored_formula(&stored.options, origin)?,
                _ => self.stored_relation(stored, &origin)?,
            };
            tasks.push(Task { name: comment.map(str::to_owned), ..task });
        }
        Ok(tasks)
    }

    fn stored_formula(&mut self, options: &caal_project::Options, origin: String) -> Result<Task, Failure> {
        let model = self.source.select(self.context, options.process.as_deref())?;
        let top = options.top_formula.as_deref().unwrap_or("").trim().trim_end_matches(';');
        let equations = options.definitions.as_deref().unwrap_or("");
        let file = self.context.sources.add(origin, format!("{top};\n{}", equations.replace('\r', "")));
        self.properties = Properties::default();
        let property = self.properties.read_formula(self.context.sources.text(file), Flavour::Caal)?;
        let task = self.task(property, model)?;

        let mut text = format!("{} |= {}", options.process.as_deref().unwrap_or(""), task.text);
        let words: Vec<&str> = equations.split_whitespace().collect();
        if !words.is_empty() {
            text += &format!("; {}", words.join(" "));
        }
        Ok(Task { text, ..task })
    }

    fn stored_relation(&mut self, Stored { class_name, options }: &Stored, origin: &str) -> Result<Task, Failure> {
        let Some(relation) = Conformance::of_caal(class_name, options.strength.as_deref()) else {
            return Err(Failure::input(format!("{origin} is a `{class_name}`, which is not supported")));
        };
        let first = options.first_process.as_deref().unwrap_or("");
        let second = options.second_process.as_deref().unwrap_or("");
        let model = self.source.select(self.context, Some(first))?;
        let other = self.source.select(self.context, Some(second))?;
        let text = format!("{first} {} {second}", relation.phrase());
        Ok(Task { name: None, text, model, goal: Goal::Related(other, relation) })
    }
}

fn starts_a_line(text: Text<'_>, word: &str) -> bool {
    text.text.lines().any(|line| line.trim_start().starts_with(word))
}
