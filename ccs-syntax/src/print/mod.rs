//! From a [`Spec`] to text that reads back with the same meaning, laid out for people.
//!
//! The dialects disagree on precedence, so wherever two of them could differ there are parentheses.

mod expr;
mod spelling;
mod writer;

pub use spelling::Spelling;
use writer::{Place, WIDTH, Writer};

use crate::{Data, DefId, Dialect, Fate, Prefix, Spec, Term};

/// Starts the comment that lists the actions which a specification was reduced for.
pub(crate) const REDUCED_FOR: &str = "ccsred reduced for:";

/// Prints a specification in its own dialect.
pub fn print(spec: &Spec) -> String {
    print_as(spec, &Spelling::new(spec, spec.dialect, &[]))
}

/// Prints the system and what it uses, so that the system is the default process of the text. The dialect of the
/// spelling must have every operator that the specification uses.
pub fn print_as(spec: &Spec, spelling: &Spelling) -> String {
    let outline: Vec<(DefId, String)> = order(spec).into_iter().map(|definition| (definition, String::new())).collect();
    write(spec, spelling, &outline)
}

/// Prints a specification in its own dialect and in a given order, each definition after some blank or comment lines.
/// The outline must have every definition that the system uses, and the others are left out.
pub fn print_outline(spec: &Spec, outline: &[(DefId, String)]) -> String {
    let used = spec.reachable_definitions();
    let mut outline = outline.to_vec();
    outline.retain(|(definition, _)| used.binary_search(definition).is_ok());
    debug_assert_eq!(outline.len(), used.len());
    write(spec, &Spelling::new(spec, spec.dialect, &[]), &outline)
}

fn write(spec: &Spec, spelling: &Spelling, outline: &[(DefId, String)]) -> String {
    let mut writer = Writer::new(spec, spelling);
    header(&mut writer);
    declarations(&mut writer);
    for &(definition, ref lines_before) in outline {
        writer.put(lines_before);
        let name = spelling.process(&spec.terms, spec[definition].name);
        let parameters: Vec<&str> = spec[definition].parameters.iter().map(|&name| &*spec.terms[name]).collect();
        let (head, tail) = match spelling.dialect() {
            Dialect::CwbNc => (format!("proc {name} = "), "\n"),
            Dialect::Edinburgh => (format!("agent {name} = "), ";\n"),
            Dialect::Caal => (format!("{name} = "), ";\n"),
            Dialect::Pseuco if parameters.is_empty() => (format!("{name} := "), "\n"),
            Dialect::Pseuco => (format!("{name}[{}] := ", parameters.join(", ")), "\n"),
        };
        writer.put(&head);
        writer.term(spec[definition].body, Place::Free, 4);
        writer.put(tail);
    }
    if spelling.dialect() == Dialect::Pseuco {
        writer.put(&format!("\n{}\n", spelling.process(&spec.terms, spec[spec.root].name)));
    }
    writer.finish()
}

/// An action as the specification's dialect writes it.
pub fn print_prefix(spec: &Spec, prefix: &Prefix) -> String {
    Writer::new(spec, &Spelling::unchanged(spec.dialect)).prefix(prefix)
}

/// Any text as comment lines. Nothing in it can end the comment.
pub fn comment(dialect: Dialect, text: &str) -> String {
    let mark = if dialect == Dialect::Pseuco { '#' } else { '*' };
    text.lines()
        .map(|line| format!("{mark} {}", line.replace(could_end_line, " ")).trim_end().to_owned() + "\n")
        .collect()
}

fn could_end_line(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}' | '\u{2029}')
}

/// One line of ASCII that says what a name has become.
pub fn renaming(old: &str, new: &str) -> String {
    let mut shown = String::new();
    for character in old.chars() {
        match character {
            ' '..='~' => shown.push(character),
            _ => shown.extend(character.escape_default()),
        }
    }
    format!("Renamed: {shown} is {new}")
}

/// The definitions in the order of the source, but with the system first if another definition refers to it.
fn order(spec: &Spec) -> Vec<DefId> {
    let mut order = spec.reachable_definitions();
    let leads =
        order.iter().any(|&other| other != spec.root && spec.terms.calls(spec[other].body).contains(&spec.root));
    order.sort_by_key(|&definition| (!(leads && definition == spec.root), spec[definition].span));
    order
}

fn header(writer: &mut Writer<'_>) {
    let spec = writer.spec;
    let spelling = writer.spelling;
    let mut text = String::new();
    if let Some(actions) = &spec.reduced_for {
        text += "This system answers selective formulae over the actions below as the original does.\n";
        text += "It may differ in its other actions, its deadlocks and its divergence.\n";
        let mut line = REDUCED_FOR.to_owned();
        for &(name, kind) in actions {
            if line.len() > WIDTH - 20 {
                text += &(std::mem::replace(&mut line, REDUCED_FOR.to_owned()) + "\n");
            }
            line = line + " " + &writer.prefix(&Prefix::pure(name, kind));
        }
        text += &(line + "\n");
    }
    for (old, new) in spelling.changes(&spec.terms) {
        text += &(renaming(old, new) + "\n");
    }
    if !text.is_empty() {
        writer.put(&(comment(spelling.dialect(), &text) + "\n"));
    }
}

/// Constants, ranges, sets and relabellings that the user named.
fn declarations(writer: &mut Writer<'_>) {
    let spec = writer.spec;
    let dialect = writer.spelling.dialect();
    let before = writer.written();
    if dialect == Dialect::Pseuco {
        for &(name, value) in &spec.constants {
            writer.put(&format!("const {} := {}\n", spec.terms[name], expr::print(&spec.terms, value)));
        }
    }
    let mut declared = rustc_hash::FxHashSet::default();
    for term in spec.reachable_terms() {
        match spec.terms[term] {
            Term::Prefix(Prefix { data: Data::Bind(_, Some(range), _), .. }, _) | Term::Each(_, _, range, _) => {
                if let Some(name) = range.label.filter(|&name| declared.insert(("range", name))) {
                    writer.put(&format!("range {} := {}\n", spec.terms[name], expr::bounds(&spec.terms, range)));
                }
            }
            Term::Filter(_, filter) => {
                let filter = &spec.terms[filter];
                let keyword = if is_restriction(filter) { "set" } else { "relabel" };
                if let Some(name) = writer.label_of(filter).filter(|&name| declared.insert((keyword, name))) {
                    writer.put(&format!("{keyword} {} = ", writer.spelling.process(&spec.terms, name)));
                    writer.filter_body(filter, 4);
                    writer.put(if dialect == Dialect::CwbNc { "\n" } else { ";\n" });
                }
            }
            _ => {}
        }
    }
    if writer.written() > before {
        writer.put("\n");
    }
}

fn is_restriction(filter: &crate::Filter) -> bool {
    filter.blocks_others || filter.fates.iter().all(|&(_, fate)| fate == Fate::Blocked)
}

#[cfg(test)]
mod tests {
    use super::{comment, print};
    use crate::Dialect;
    use crate::testing::spec;

    #[test]
    fn a_specification_in_the_printer_s_layout_prints_as_it_was_written() {
        for text in
            ["proc P = a.(b.P + 'c.nil)\n", "P = (a.0 | 'a.0)\\{a};\n", "P := a!((1 + 2) * [3, -4][0]).0\n\nP\n"]
        {
            assert_eq!(print(&spec(text)), text);
        }
    }

    #[test]
    fn nothing_ends_a_comment() {
        assert_eq!(comment(Dialect::Caal, "a\u{2028}b\nc\r"), "* a b\n* c\n");
    }
}
