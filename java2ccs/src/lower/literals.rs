//! Literals.

use program::ir::{NULL, int, real, text, truth};

use super::{Lowerer, Typed, typed};
use crate::syntax::Syntax;
use crate::types::{BOOLEAN, Prim, Type};

impl<'a> Lowerer<'a> {
    pub(super) fn literal(&mut self, node: Syntax<'a>) -> Typed {
        let written = node.text();
        let digits = written.replace('_', "").to_lowercase();
        let found = match node.kind() {
            "true" | "false" => Some(typed(truth(node.is("true")), BOOLEAN)),
            "null_literal" => Some(typed(NULL, Type::Null)),
            "character_literal" => unescape(&written[1..written.len() - 1])
                .first()
                .map(|&unit| typed(int(unit.into()), Type::Prim(Prim::Char))),
            "string_literal" => {
                let raw =
                    written.strip_prefix("\"\"\"").map_or_else(|| written[1..written.len() - 1].to_owned(), text_block);
                String::from_utf16(&unescape(&raw)).ok().map(|string| {
                    self.found.literals.extend((!node.unit.library).then(|| string.clone()));
                    typed(text(&string), self.classes.string())
                })
            }
            "decimal_floating_point_literal" => match digits.strip_suffix('f') {
                Some(digits) => {
                    digits.parse::<f32>().ok().map(|number| typed(real(number.into()), Type::Prim(Prim::Float)))
                }
                None => digits
                    .trim_end_matches('d')
                    .parse()
                    .ok()
                    .map(|number| typed(real(number), Type::Prim(Prim::Double))),
            },
            kind => {
                let radix = [("hex_i", 16), ("octal", 8), ("binary", 2), ("decimal", 10)]
                    .into_iter()
                    .find(|(start, _)| kind.starts_with(start));
                let bare = digits.trim_end_matches('l').trim_start_matches("0x");
                let number = radix
                    .and_then(|(_, radix)| u64::from_str_radix(if radix == 2 { &bare[2..] } else { bare }, radix).ok());
                match digits.ends_with('l') {
                    true => number.map(|number| typed(int(number as i64), Type::Prim(Prim::Long))),
                    false => number
                        .and_then(|number| u32::try_from(number).ok())
                        .map(|number| typed(int((number as i32).into()), Type::Prim(Prim::Int))),
                }
            }
        };
        found.unwrap_or_else(|| self.unsupported("this literal"))
    }
}

/// The lines of a text block without their common indentation. The opening quotes are gone already.
fn text_block(rest: &str) -> String {
    let lines: Vec<&str> = rest.strip_suffix("\"\"\"").unwrap_or(rest).split('\n').skip(1).collect();
    let counts = lines.iter().enumerate().filter(|&(at, line)| !line.trim().is_empty() || at + 1 == lines.len());
    let indent = counts.map(|(_, line)| line.len() - line.trim_start_matches([' ', '\t']).len()).min().unwrap_or(0);
    lines.iter().map(|line| line.get(indent..).unwrap_or("").trim_end()).collect::<Vec<_>>().join("\n")
}

fn unescape(text: &str) -> Vec<u16> {
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some((before, after)) = rest.split_once('\\') {
        units.extend(before.encode_utf16());
        let hex = after.trim_start_matches('u');
        let octal = after
            .bytes()
            .take(if after.starts_with(['0', '1', '2', '3']) { 3 } else { 2 })
            .take_while(|byte| (b'0'..b'8').contains(byte))
            .count();
        let (unit, length) = match after.chars().next() {
            Some('u') => (hex.get(..4).and_then(|hex| u16::from_str_radix(hex, 16).ok()), after.len() - hex.len() + 4),
            Some('0'..='7') => (u16::from_str_radix(&after[..octal], 8).ok(), octal),
            Some('\n') => (None, 1),
            Some(letter) => (
                Some("ntrbfs".find(letter).map_or(letter as u16, |at| b"\n\t\r\x08\x0c "[at].into())),
                letter.len_utf8(),
            ),
            None => (None, 0),
        };
        units.extend(unit);
        rest = after.get(length..).unwrap_or("");
    }
    units.extend(rest.encode_utf16());
    units
}
