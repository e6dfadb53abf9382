//! The `.ccs` and `.mu` files of the Concurrency Workbench of the New Century.

use std::sync::Arc;

use ccs_syntax::{Dialect, Spec, Spelling, comment, renaming};
use lts::Budget;
use mucalc::{MU_KEYWORDS, Plain, plain};

use crate::pure::Pure;
use crate::{Asked, Export, ExportError};

/// Exports a system, and its properties in the plain mu-calculus.
pub fn cwb_nc(spec: &Arc<Spec>, asked: Asked<'_>, budget: &Budget) -> Result<Export, ExportError> {
    let pure = Pure::new(spec, budget)?;
    let spelling = Spelling::new(&pure.spec, Dialect::CwbNc, &MU_KEYWORDS);
    let system = ascii(&pure.print(&spelling));
    if asked.chosen.is_empty() {
        return Ok(Export { system, properties: None });
    }
    let chosen: Vec<_> = asked.chosen.iter().map(|(property, ..)| property.clone()).collect();
    let written = plain(asked.properties, &chosen, asked.vocabulary, asked.naming, &pure.alphabet(&spelling))?;
    let process = spelling.process(&pure.spec.terms, pure.spec[pure.spec.root].name);
    let mut properties = String::new();
    for (position, Plain { original, name, text: formula }) in written.iter().enumerate() {
        if let Some(original) = original.as_ref().filter(|&original| original != name) {
            properties += &comment(Dialect::CwbNc, &renaming(original, name));
        }
        if let Some((_, source, translated)) = asked.chosen.get(position) {
            let option = if translated.alternates() { "-O " } else { "" };
            properties += &comment(Dialect::CwbNc, &format!("{source}\nchk {option}{process} {name}"));
        }
        properties += &format!("prop {name} = {formula}\n\n");
    }
    properties.pop();
    Ok(Export { system, properties: Some(ascii(&properties)) })
}

/// Only comments can hold other characters.
fn ascii(text: &str) -> String {
    let mut ascii = String::new();
    for character in text.chars() {
        if character.is_ascii() {
            ascii.push(character);
        } else {
            ascii.extend(character.escape_unicode());
        }
    }
    ascii
}

#[cfg(test)]
mod tests {
    use super::cwb_nc;
    use crate::testing::exported;

    #[test]
    fn a_selective_modality_becomes_a_fixpoint_under_a_comment_in_ascii() {
        let file = exported(cwb_nc, "proc P = a.b.c.P", "⟨a⟩_{b} tt").unwrap();
        assert_eq!(
            file,
            "* \\u{27e8}a\\u{27e9}_{b} tt\n* chk P property1\nprop property1 = min Z1 = <a>tt \\/ <-a,b>Z1\n"
        );
    }
}
