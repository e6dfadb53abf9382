//! Literals.

use ccs_syntax::Value;

use super::{Resolver, Typed};
use crate::syntax::Syntax;
use crate::tree::Form;
use crate::types::{Prim, Type};

impl<'a> Resolver<'a> {
    pub(super) fn literal(&mut self, node: Syntax<'a>) -> Typed<'a> {
        let written = node.text();
        let found = match node.kind() {
            "null_literal" => return self.null(),
            "string_literal" => {
                let Some(text) = string(written) else { return self.unsupported("this literal") };
                if !node.unit.library {
                    self.facts.literals.insert(text.clone());
                }
                return self.text(&text);
            }
            "true" | "false" => Some((Value::Bool(node.is("true")), Prim::Boolean)),
            "character_literal" => {
                unescape(&written[1..written.len() - 1]).first().map(|&unit| (Value::Int(unit.into()), Prim::Char))
            }
            "decimal_floating_point_literal" => real(written),
            "hex_integer_literal" => integer(&written[2..], 16),
            "binary_integer_literal" => integer(&written[2..], 2),
            "octal_integer_literal" => integer(written, 8),
            "decimal_integer_literal" => integer(written, 10).map(|(value, prim)| match value {
                Value::Int(number) if !node.unit.library => {
                    (Value::Int(*self.replaced.get(&number).unwrap_or(&number)), prim)
                }
                _ => (value, prim),
            }),
            _ => None,
        };
        match found {
            Some((value, prim)) => self.typed(Form::Constant(value), Type::Prim(prim)),
            None => self.unsupported("this literal"),
        }
    }
}

fn integer(written: &str, radix: u32) -> Option<(Value, Prim)> {
    let digits = written.replace('_', "");
    Some(match digits.strip_suffix(['l', 'L']) {
        Some(digits) => (Value::Int(u64::from_str_radix(digits, radix).ok()? as i64), Prim::Long),
        None => (Value::Int((u32::from_str_radix(&digits, radix).ok()? as i32).into()), Prim::Int),
    })
}

fn real(written: &str) -> Option<(Value, Prim)> {
    let digits = written.replace('_', "");
    let (number, prim): (f64, Prim) = match digits.strip_suffix(['f', 'F']) {
        Some(digits) => (digits.parse::<f32>().ok()?.into(), Prim::Float),
        None => (digits.trim_end_matches(['d', 'D']).parse().ok()?, Prim::Double),
    };
    Some((Value::Int(number.to_bits() as i64), prim))
}

/// `None` if it has half a surrogate pair.
fn string(written: &str) -> Option<String> {
    let raw = written.strip_prefix("\"\"\"").map_or_else(|| written[1..written.len() - 1].to_owned(), text_block);
    String::from_utf16(&unescape(&raw)).ok()
}

/// The lines of a text block without their common indentation. The opening quotes are gone already.
fn text_block(rest: &str) -> String {
    let lines: Vec<&str> = rest.strip_suffix("\"\"\"").unwrap_or(rest).split('\n').skip(1).collect();
    let counted = lines.iter().enumerate().filter(|&(at, line)| !line.trim().is_empty() || at + 1 == lines.len());
    let indent = counted.map(|(_, line)| line.len() - line.trim_start_matches([' ', '\t']).len()).min().unwrap_or(0);
    lines.iter().map(|line| line.get(indent..).unwrap_or("").trim_end()).collect::<Vec<_>>().join("\n")
}

fn unescape(mut text: &str) -> Vec<u16> {
    let mut units = Vec::new();
    while let Some((before, after)) = text.split_once('\\') {
        units.extend(before.encode_utf16());
        let (unit, length) = escape(after);
        units.extend(unit);
        text = after.get(length..).unwrap_or("");
    }
    units.extend(text.encode_utf16());
    units
}

/// What the escape at the start of a text stands for, and its length. Its backslash is gone already.
fn escape(text: &str) -> (Option<u16>, usize) {
    match text.chars().next() {
        Some('u') => {
            let hex = text.trim_start_matches('u');
            (hex.get(..4).and_then(|hex| u16::from_str_radix(hex, 16).ok()), text.len() - hex.len() + 4)
        }
        Some(first @ '0'..='7') => {
            let longest = if first <= '3' { 3 } else { 2 };
            let length = text.bytes().take(longest).take_while(|byte| (b'0'..b'8').contains(byte)).count();
            (u16::from_str_radix(&text[..length], 8).ok(), length)
        }
        Some('\n') => (None, 1),
        Some(letter) => {
            let unit = "ntrbfs".find(letter).map_or(letter as u16, |at| b"\n\t\r\x08\x0c "[at].into());
            (Some(unit), letter.len_utf8())
        }
        None => (None, 0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_integer_may_fill_its_sign_bit_but_no_more() {
        assert_eq!(integer("ffff_ffff", 16), Some((Value::Int(-1), Prim::Int)));
        assert_eq!(integer("ffff_ffffL", 16), Some((Value::Int(0xffff_ffff), Prim::Long)));
        assert_eq!(integer("4294967296", 10), None);
    }

    #[test]
    fn escapes_and_text_blocks_are_read() {
        assert_eq!(string(r#""a\101\400\s\\n""#).unwrap(), "aA 0 \\n");
        assert_eq!(string("\"\"\"\n    a\\\n     b\n    \"\"\"").unwrap(), "a b\n");
        assert_eq!(string(r#""\ud800""#), None);
    }
}
