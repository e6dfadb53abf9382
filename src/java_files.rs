//! Finds the files of a Java program, and reads them.

use std::path::{Path, PathBuf};

use checker::{Context, Failure, Java, Settings};
use java2ccs::Outline;

use crate::files;
use crate::source::open;

/// Whether a path names Java source.
pub(crate) fn is_java(path: &Path) -> bool {
    path.extension().is_some_and(|suffix| suffix.eq_ignore_ascii_case("java")) || path.is_dir()
}

#[derive(Clone, Copy, PartialEq)]
enum Depth {
    ThisFolder,
    AllBelow,
}

/// The Java files in a folder.
fn listed(folder: &Path, depth: Depth) -> Result<Vec<PathBuf>, Failure> {
    let unreadable = |error: std::io::Error| {
        Failure::input(format!("cannot read `{}`: {}", folder.display(), files::reason(&error)))
    };
    let mut found = Vec::new();
    for entry in std::fs::read_dir(if folder == Path::new("") { Path::new(".") } else { folder }).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let path = folder.join(entry.file_name());
        let name = entry.file_name().to_string_lossy().into_owned();
        match entry.file_type().map_err(unreadable)?.is_dir() {
            _ if name.starts_with('.') => {}
            true if depth == Depth::AllBelow => found.extend(listed(&path, depth)?),
            false if name.ends_with(".java") && !name.ends_with("-info.java") => found.push(path),
            _ => {}
        }
    }
    found.sort();
    Ok(found)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

/// Reads files and folders. As with javac, a class that a single file lacks is looked for beside it.
pub(crate) fn read(context: &mut Context, paths: &[PathBuf], settings: &Settings) -> Result<Java, Failure> {
    let mut opened = Vec::new();
    for path in paths {
        for path in if path.is_dir() { listed(path, Depth::AllBelow)? } else { vec![path.clone()] } {
            opened.push(open(context, &path)?);
        }
    }
    if opened.is_empty() {
        return Err(Failure::input(format!("there is no .java file in `{}`", paths[0].display())));
    }
    let mut read = Java::read(&context.sources, &opened, settings);
    if let (Err(_), [only]) = (&read, paths)
        && !only.is_dir()
    {
        open_neighbours(context, only, &mut opened)?;
        if opened.len() > 1 {
            let settings = Settings { main: settings.main.clone().or(Some(stem(only))), ..settings.clone() };
            read = Java::read(&context.sources, &opened, &settings);
        }
    }
    read.map_err(|errors| context.refuse(errors))
}

/// Opens the files beside one that declare a class which it needs, and those that they need in turn.
fn open_neighbours(context: &mut Context, path: &Path, opened: &mut Vec<usize>) -> Result<(), Failure> {
    let mut beside = listed(path.parent().unwrap_or(Path::new("")), Depth::ThisFolder).unwrap_or_default();
    beside.retain(|other| stem(other) != stem(path));
    let mut outline = Outline::default();
    outline.add(context.sources.text(opened[0]).text);
    while let Some(at) = beside.iter().position(|other| outline.lacks(&stem(other))) {
        let file = open(context, &beside.remove(at))?;
        outline.add(context.sources.text(file).text);
        opened.push(file);
    }
    Ok(())
}
