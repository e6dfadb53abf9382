//! Recognises the parts of mCRL2's formulae that need its data language, so that each is refused by name.

use ccs_syntax::Located;

use super::Read;
use super::scanner::Scanner;
use crate::error::Unsupported;

fn word<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    scanner.skip_blanks();
    let start = scanner.at;
    scanner.pass_word();
    &scanner.text.text[start..scanner.at]
}

/// Whether `d: D` or `d, e: D` comes next.
fn sees_variables(mut scanner: Scanner<'_>) -> bool {
    while !word(&mut scanner).is_empty() {
        if !scanner.take(&[","]) {
            return scanner.take(&[":"]);
        }
    }
    false
}

/// Refuses what starts here, if it is data. None of these words is reserved, so each counts only in its own form.
pub(super) fn refuse_data(mut scanner: Scanner<'_>) -> Read<()> {
    scanner.skip_blanks();
    let start = scanner.at;
    let first = if scanner.take(&["∀", "∃"]) { &scanner.text.text[start..scanner.at] } else { word(&mut scanner) };
    let span = scanner.text.span(start..scanner.at);
    let unsupported = match first {
        "∀" | "∃" => Unsupported::Quantifier(first.to_owned()),
        "forall" | "exists" if sees_variables(scanner) => Unsupported::Quantifier(first.to_owned()),
        "sum" | "inf" | "sup" if sees_variables(scanner) => Unsupported::Quantity(first.to_owned()),
        "val" if scanner.take(&["("]) => Unsupported::Expression,
        "mu" | "nu" if !word(&mut scanner).is_empty() && scanner.take(&["("]) && sees_variables(scanner) => {
            Unsupported::Parameters
        }
        _ => return Ok(()),
    };
    Err(Located::new(unsupported.into(), span))
}

/// The same for the words that mCRL2 reserves, in a file that is known to be in its language.
pub(super) fn refuse_reserved(mut scanner: Scanner<'_>) -> Read<()> {
    let start = scanner.at;
    let unsupported = match word(&mut scanner) {
        "delay" | "yaled" => Unsupported::Time,
        section @ ("sort" | "cons" | "map" | "var" | "eqn" | "act") => Unsupported::Declaration(section.to_owned()),
        _ => return Ok(()),
    };
    Err(Located::new(unsupported.into(), scanner.text.span(start..scanner.at)))
}
