//! Tells a property file that an export wrote from one that a person wrote or changed. Only the first may be replaced
//! unasked.
//!
//! An export ends the file with a *seal*, a comment that holds a checksum of the rest. Files of format version 1 have
//! none, and are known by their layout: each property follows a comment that quotes its source, and is written in one
//! fixed way.

use ccs_syntax::Text;
use mucalc::{Flavour, Properties};

const SEAL: &str = "Written by ccsred. The next export replaces this file, unless it is changed. Checksum";

/// A property file with its seal. `mark` starts a comment.
pub fn sealed(text: &str, mark: char) -> String {
    format!("{text}{mark} {SEAL} {:08x}\n", crc32fast::hash(text.as_bytes()))
}

/// Whether a text is a property file just as some export wrote it. Its lines must end in LF.
pub fn is_own(text: &str) -> bool {
    if text.contains(SEAL) {
        let body = &text[..text.trim_end_matches('\n').rfind('\n').map_or(0, |end| end + 1)];
        return ['*', '%'].into_iter().any(|mark| sealed(body, mark) == text);
    }
    text.ends_with('\n') && (is_for_cwb_nc(text) || is_for_caal(text) || is_for_mcrl2(text))
}

/// Splits the comment lines at the start of a text from the rest.
fn comments(mut text: &str, mark: char) -> (Vec<&str>, &str) {
    let mut lines = Vec::new();
    while let Some((line, rest)) = text.strip_prefix(mark).and_then(|comment| comment.split_once('\n')) {
        lines.push(line.trim_start());
        text = rest;
    }
    (lines, text)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_ascii_alphanumeric() && !"_'-".contains(c)).filter(|word| !word.is_empty())
}

/// Whether a comment could be the source of a property.
fn parses(comment: &[&str]) -> bool {
    let source = comment.join("\n");
    let flavours = [Flavour::Standard, Flavour::Caal, Flavour::Edinburgh];
    flavours.into_iter().any(|flavour| Properties::default().read_formula(Text::new(&source), flavour).is_ok())
}

/// Whether a comment quotes a formula. One word might be the name of a property, but is likelier a title.
fn quotes_formula(comment: &[&str]) -> bool {
    let source = comment.join("\n");
    let is_title = words(&source).next() == Some(&source) && !["tt", "ff", "true", "false"].contains(&&*source);
    parses(comment) && !is_title
}

/// Paragraphs of one definition each: first those with a `chk` command, then the ones that they use.
fn is_for_cwb_nc(text: &str) -> bool {
    let mut earlier = String::new();
    let mut helpers = Vec::new();
    for paragraph in text.trim_end_matches('\n').split("\n\n") {
        let (comment, definition) = comments(paragraph, '*');
        let Some((name, body)) = definition.strip_prefix("prop ").and_then(|rest| rest.split_once(" = ")) else {
            return false;
        };
        // No export writes a comment after a formula, or a selective modality.
        if body.contains(['\n', '*', '{']) {
            return false;
        }
        match comment[..] {
            [] if !earlier.is_empty() => helpers.push(name),
            [ref source @ .., command]
                if command.starts_with("chk ") && command.ends_with(&format!(" {name}")) && parses(source) => {}
            _ => return false,
        }
        earlier = earlier + body + "\n";
    }
    helpers.into_iter().all(|helper| words(&earlier).any(|word| word == helper))
}

/// For each property: its source, equations for the variables `X1_0`, `X1_1` and so on, and one formula.
fn is_for_caal(mut text: &str) -> bool {
    for number in 1.. {
        let (comment, mut rest) = comments(text, '*');
        let variable = format!("X{number}_");
        let mut has_equations = false;
        loop {
            let Some((line, later)) = rest.split_once(";\n").filter(|(line, _)| !line.contains(['\n', '*'])) else {
                return false;
            };
            rest = later;
            if !line.contains('=') {
                break;
            } else if !line.starts_with(&variable) {
                return false;
            }
            has_equations = true;
        }
        if !parses(&comment) || !has_equations && !quotes_formula(&comment) {
            return false;
        } else if rest.is_empty() {
            break;
        }
        text = rest;
    }
    true
}

/// Whether a word is a variable or an action as the export for mCRL2 names them.
fn is_generated(word: &str) -> bool {
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    stem == "X" && stem != word || stem.ends_with("_in") || stem.ends_with("_out")
}

/// For each property: its source, and one line with every operator in parentheses. `&&` joins them.
fn is_for_mcrl2(text: &str) -> bool {
    text.split("\n&&\n").all(|property| {
        let (comment, formula) = comments(property, '%');
        let formula = formula.strip_suffix('\n').unwrap_or(formula);
        let mut names = words(formula).filter(|word| !["true", "false", "mu", "nu"].contains(word));
        let names_action = words(formula).any(|word| word.ends_with("_in") || word.ends_with("_out"));
        comment.len() == 1
            && (formula.starts_with('(') || formula == "true" || formula == "false")
            && !formula.contains(['\n', '%', '*', '+'])
            && (names_action && parses(&comment) || quotes_formula(&comment))
            && names.all(is_generated)
    })
}

#[cfg(test)]
mod tests {
    use super::{is_own, sealed};

    #[test]
    fn a_seal_breaks_at_any_change() {
        let own = sealed("prop p = <a>tt\n", '*');
        assert!(is_own(&own));
        for changed in [own.replace("<a>", "<b>"), own.clone() + "prop q = tt\n", format!("* mine\n{own}")] {
            assert!(!is_own(&changed), "{changed}");
        }
    }

    #[test]
    fn files_without_a_seal_are_known_by_their_layout() {
        let cwb_nc = "* often => AX tt\n* chk -O P guarded\nprop guarded = not often \\/ [-]tt\n\nprop often = <a>tt\n";
        let caal = "* [a]_{} ff\nX1_0 max= [a]ff and [b,tau]X1_0;\nX1_0;\n* <a>tt\n<a>tt;\n";
        let mcrl2 = "% [b]_{a} ff\n(nu X0. (([b_out]false) && ([!(a_in || b_out)]X0)))\n&&\n% <->tt\n(<true>true)\n";
        for own in [cwb_nc, caal, mcrl2, "* ⟨a⟩⊤\n<a>tt;\n"] {
            assert!(is_own(own), "{own}");
        }
        for users in [
            "",
            "prop mine = [b]_{a} ff\n",
            "* my checks\nprop mine = <a>tt\n",
            "* No a may ever happen, see lecture 3\n* chk P safe\nprop safe = AG [a]ff\n",
            "% my invariant\n(nu X0. ([true]X0 && <true>true))\n",
            "% invariant\n(nu X0. ([true]X0 && <true>true))\n",
            "* can start\n<a>tt;\n",
            "* safe\nX max= [a]X;\nX;\n",
            "% no deadlock\n([true*]<true>true)\n",
            "% it can move\n(<true>true)\n",
            &format!("{cwb_nc}\nprop mine = <b>tt\n"),
            &format!("{cwb_nc}prop mine = <b>tt\n"),
            &format!("{caal}<b>tt;\n"),
            &format!("{mcrl2}&& <a_in>true\n"),
        ] {
            assert!(!is_own(users), "{users}");
        }
    }
}
