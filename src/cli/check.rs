//! The `check` command.

use std::path::PathBuf;
use std::rc::Rc;

use checker::{Failure, FaultKind, Outcome, Reduction, Task, check};
use clap::ArgMatches;
use reducer::Strategy;

use super::arguments::{self, Check, Fault};
use super::commands::Ended;
use super::console::{Console, colours};
use super::text::{self, Style};
use super::watchdog::Progress;
use super::{Invocation, Status};
use crate::java_files::is_java;
use crate::properties::{Gatherer, NO_DEADLOCK, NO_FAULT, NO_RACE, TERMINATES, no_faults};
use crate::source::Source;
use crate::{files, report};

/// One thing that the command line asks to check.
enum Request<'a> {
    /// The properties in the file at this position among those of `--props`.
    File(usize),
    Formula(&'a str),
    Ltl(&'a str),
    Races,
    Deadlock,
    Faults(Vec<FaultKind>),
    Terminates,
    /// What is checked if nothing is asked for.
    Default,
}

impl Check {
    /// The files of a program come first, where formulae would.
    fn paths(&self) -> Vec<PathBuf> {
        let words = self.formulas.iter().map(PathBuf::from);
        let more = words.take_while(|path| is_java(&self.spec) && path.exists() && is_java(path));
        [self.spec.clone()].into_iter().chain(more).collect()
    }

    /// Those of `--faults` that one search finds. Races have a search of their own.
    fn fault_kinds(&self) -> Vec<FaultKind> {
        let all = [
            (Fault::Deadlock, FaultKind::Deadlock),
            (Fault::Assertion, FaultKind::Assertion),
            (Fault::Exception, FaultKind::Exception),
        ];
        all.into_iter().filter(|(fault, _)| self.faults.contains(fault)).map(|(_, kind)| kind).collect()
    }

    /// What is asked, in the order of the command line.
    fn requests(&self, matches: &ArgMatches) -> Vec<Request<'_>> {
        let places = |name: &str| matches.indices_of(name).into_iter().flatten();
        let mut placed: Vec<(usize, Request<'_>)> = places("props").zip((0..).map(Request::File)).collect();
        let formulae = places("formulas").zip(&self.formulas).skip(self.paths().len() - 1);
        placed.extend(formulae.map(|(place, text)| (place, Request::Formula(text))));
        placed.extend(places("ltl").zip(&self.ltl).map(|(place, text)| (place, Request::Ltl(text))));
        let first = |name: &str| places(name).next().unwrap_or(0);
        let kinds = self.fault_kinds();
        if !kinds.is_empty() {
            placed.push((first("faults"), Request::Faults(kinds)));
        }
        if self.races || self.faults.contains(&Fault::Race) {
            placed.push((first(if self.races { "races" } else { "faults" }), Request::Races));
        }
        if self.terminates {
            placed.push((first("terminates"), Request::Terminates));
        }
        if self.deadlock {
            placed.push((first("deadlock"), Request::Deadlock));
        } else if placed.is_empty() {
            placed.push((0, Request::Default));
        }
        placed.sort_by_key(|&(place, _)| place);
        placed.into_iter().map(|(_, request)| request).collect()
    }

    /// The result for a request if a limit is reached before anything has been read.
    fn unread(&self, request: &Request<'_>) -> Outcome {
        let property = match request {
            Request::File(number) => self.files.props[*number].display().to_string(),
            Request::Formula(text) | Request::Ltl(text) => text.trim().to_owned(),
            Request::Races => NO_RACE.to_owned(),
            Request::Faults(kinds) => no_faults(kinds),
            Request::Terminates => TERMINATES.to_owned(),
            Request::Deadlock | Request::Default if is_java(&self.spec) => NO_FAULT.to_owned(),
            Request::Deadlock | Request::Default => NO_DEADLOCK.to_owned(),
        };
        Outcome::new(property, None, FaultKind::Formula)
    }

    fn reduction(&self) -> Reduction {
        match (self.strategy, self.reduce) {
            (Some(strategy), _) => strategy.into(),
            (None, arguments::Reduction::None) => Reduction::Engine(Strategy::Plain),
            (None, arguments::Reduction::Rules) => Reduction::Rules,
            (None, arguments::Reduction::Auto) => Reduction::Engine(Strategy::Race),
        }
    }
}

impl Invocation {
    fn tasks(&mut self, arguments: &Check, requests: &[Request<'_>]) -> Result<Vec<Task>, Failure> {
        let paths = arguments.paths();
        let source =
            if paths.len() > 1 { Source::Java(Rc::new(self.java(&paths)?)) } else { self.source(&arguments.spec)? };
        let naming = self.naming();
        let mut gatherer = Gatherer::new(&mut self.context, &source, self.common.process.as_deref(), naming);
        // Files are read first, since a formula may use their names.
        let mut files = gatherer.files(&arguments.files.props, &arguments.files.only)?;
        let mut tasks = Vec::new();
        for request in requests {
            match *request {
                Request::File(number) => tasks.append(&mut files[number]),
                Request::Formula(text) => tasks.push(gatherer.formula(text)?),
                Request::Ltl(text) => tasks.push(gatherer.ltl(text)?),
                Request::Races => tasks.push(gatherer.races()?),
                Request::Faults(ref kinds) => tasks.push(gatherer.faults(kinds)?),
                Request::Terminates => tasks.push(gatherer.terminates()?),
                Request::Deadlock => tasks.push(gatherer.deadlock()?),
                Request::Default => {
                    tasks.push(gatherer.deadlock()?);
                    tasks.extend(gatherer.promises()?);
                }
            }
        }
        Ok(tasks)
    }

    pub(super) fn check(&mut self, arguments: &Check, matches: &ArgMatches) -> Ended {
        let requests = arguments.requests(matches);
        let open = requests.iter().map(|request| arguments.unread(request)).collect();
        *self.watchdog.progress() = Progress::Checking { decided: Vec::new(), open };
        self.context.explain = arguments.explain;
        let tasks = self.tasks(arguments, &requests)?;
        *self.watchdog.progress() =
            Progress::Checking { decided: Vec::new(), open: tasks.iter().map(Task::undecided).collect() };

        let streams = self.delivery.streams();
        let style = Style { colour: streams && colours(&std::io::stdout()), all_steps: arguments.all_steps };
        let runs = if arguments.fair { checker::Runs::Fair } else { checker::Runs::All };
        let mut outcomes = Vec::new();
        let mut pictures = Vec::new();
        for task in &tasks {
            self.console.flush_messages(&self.context);
            let mut first = check(&mut self.context, task, arguments.reduction(), runs, &self.limits.budget())?;
            self.console.flush_messages(&self.context);
            let others = std::mem::take(&mut first.others);
            let found: Vec<Outcome> = [first].into_iter().chain(others).collect();
            self.record(&found, style)?;
            if arguments.report.is_some() {
                pictures.extend(found.iter().map(|outcome| report::picture(task, outcome, &self.limits)));
            }
            outcomes.extend(found);
        }
        self.deliver(&if streams { String::new() } else { self.delivery.results(&outcomes, style) })?;
        if let Some(path) = &arguments.report {
            let title = arguments.spec.display().to_string();
            let page = report::page(&self.context, &title, &outcomes.iter().zip(pictures).collect::<Vec<_>>());
            files::stage(path, |out| out.write_all(page.as_bytes()))?.commit()?;
        }
        Ok(Status::of(&outcomes))
    }

    /// Makes the results of the first open property safe from any limit that is reached later.
    fn record(&self, found: &[Outcome], style: Style) -> Result<(), Failure> {
        let mut progress = self.watchdog.progress();
        if let Progress::Checking { decided, open } = &mut *progress {
            decided.extend_from_slice(found);
            open.remove(0);
        }
        if self.delivery.streams() {
            for outcome in found {
                Console::print(&text::outcome(outcome, style))?;
            }
        }
        Ok(())
    }
}
