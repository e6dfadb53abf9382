//! Numbers and `printf` formats as text, the way Java writes them.

use crate::function::{int, items, real, wrong};
use crate::{EvalError, Value};

/// Which floating-point type a number has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Precision {
    Single,
    Double,
}

/// The shortest digits that read back as the number, and the power of ten of the first.
fn digits(number: f64, precision: Precision) -> (String, i32) {
    let text = match precision {
        Precision::Single => format!("{:e}", number.abs() as f32),
        Precision::Double => format!("{:e}", number.abs()),
    };
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    (digits.replace('.', ""), exponent.parse().unwrap_or(0))
}

fn sign(number: f64) -> &'static str {
    if number.is_sign_negative() && !number.is_nan() { "-" } else { "" }
}

fn with_point(digits: &str, at: usize) -> String {
    format!("{}.{:0<1}", &digits[..at], &digits[at..])
}

/// As `Double.toString` or `Float.toString`.
pub(crate) fn float_text(number: f64, precision: Precision) -> String {
    let sign = sign(number);
    if !number.is_finite() {
        return format!("{sign}{}", if number.is_nan() { "NaN" } else { "Infinity" });
    } else if number.abs() == f64::from_bits(1) {
        // Java takes two digits where one would read back, if they come closer.
        return format!("{sign}4.9E-324");
    } else if precision == Precision::Single && number.abs() == f32::from_bits(1).into() {
        return format!("{sign}1.4E-45");
    }
    let (digits, exponent) = digits(number, precision);
    match exponent {
        0..7 => {
            format!("{sign}{}", with_point(&format!("{digits:0<0$}", exponent as usize + 1), exponent as usize + 1))
        }
        -3..0 => format!("{sign}0.{}{digits}", "0".repeat(-exponent as usize - 1)),
        _ => format!("{sign}{}E{exponent}", with_point(&digits, 1)),
    }
}

/// `%f` rounds the shortest digits half up, not the exact value.
fn fixed(number: f64, places: usize) -> String {
    if !number.is_finite() {
        return float_text(number, Precision::Double);
    }
    let (digits, exponent) = digits(number, Precision::Double);
    let whole = exponent.max(0) as usize + 2;
    let padded = format!("{}{digits}", "0".repeat((whole as i32 - exponent - 1) as usize));
    let mut kept: Vec<u8> = format!("{padded:0<0$}", whole + places + 1).into_bytes();
    let rounds_up = kept[whole + places] >= b'5';
    kept.truncate(whole + places);
    if rounds_up && let Some(last) = kept.iter().rposition(|&digit| digit != b'9') {
        kept[last] += 1;
        kept[last + 1..].fill(b'0');
    }
    let text = String::from_utf8_lossy(&kept);
    let point = if places > 0 { "." } else { "" };
    format!("{}{:0>1}{point}{}", sign(number), text[..whole].trim_start_matches('0'), &text[whole..])
}

/// With a comma before each three digits of its whole part.
fn grouped(number: &str) -> String {
    let start = usize::from(number.starts_with('-'));
    let end = number.find('.').unwrap_or(number.len());
    let mut text = String::new();
    for (at, digit) in number.char_indices() {
        if at > start && at < end && (end - at).is_multiple_of(3) && digit.is_ascii_digit() {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `%[argument$][flags][width][.precision]conversion`
struct Specifier<'a> {
    argument: Option<usize>,
    flags: &'a str,
    width: Option<u16>,
    precision: Option<u8>,
    conversion: char,
}

impl<'a> Specifier<'a> {
    /// Reads one from just after its `%`, and returns what follows it too. `None` if Java or this code would refuse it.
    fn read(text: &'a str) -> Option<(Self, &'a str)> {
        let (end, conversion) = text.char_indices().find(|&(_, c)| c.is_alphabetic() || c == '%')?;
        let (argument, rest) = match text[..end].split_once('$') {
            Some((number, rest)) => (Some(number.parse::<usize>().ok()?.checked_sub(1)?), rest),
            None => (None, &text[..end]),
        };
        let (rest, precision) = match rest.split_once('.') {
            Some((front, digits)) => (front, Some(digits.parse().ok()?)),
            None => (rest, None),
        };
        let (flags, width) = rest.split_at(rest.find(|c| matches!(c, '1'..='9')).unwrap_or(rest.len()));
        let width = if width.is_empty() { None } else { Some(width.parse().ok()?) };
        let specifier = Specifier { argument, flags, width, precision, conversion };
        specifier.is_valid().then(|| (specifier, &text[end + conversion.len_utf8()..]))
    }

    fn is_valid(&self) -> bool {
        let (flags, takes_precision) = match self.conversion {
            's' | 'S' | 'b' | 'B' => ("-", true),
            'c' | 'C' | '%' => ("-", false),
            'd' => ("-+0,", false),
            'x' | 'X' => ("-0", false),
            'f' => ("-+0,", true),
            'n' if self.width.is_none() => ("", false),
            _ => return false,
        };
        let paddings = self.flags.matches(['-', '0']).count();
        self.flags.chars().all(|flag| flags.contains(flag) && self.flags.matches(flag).count() == 1)
            && paddings <= usize::from(self.width.is_some())
            && (takes_precision || self.precision.is_none())
    }

    /// One argument: a string, 0 for null, or a boxed primitive `[class, 0, value]`.
    fn convert(&self, argument: &Value) -> Result<String, EvalError> {
        let (class, value) = match items(argument) {
            Ok([Value::Str(class), _, value]) => (&**class, value),
            _ => ("", argument),
        };
        let precision = self.precision.map(usize::from);
        let text = match (self.conversion.to_ascii_lowercase(), class, value) {
            ('b', _, _) => (*value != Value::Bool(false) && *argument != Value::Int(0)).to_string(),
            (_, "", Value::Int(0)) => "null".to_owned(),
            ('s', "", Value::Str(text)) => text.to_string(),
            ('s' | 'c', "Character", _) | ('c', "Integer" | "Short" | "Byte", _) => {
                char::from_u32(int(value)? as u32).unwrap_or('?').to_string()
            }
            ('s', "Double", _) => float_text(real(value)?, Precision::Double),
            ('s', "Float", _) => float_text(real(value)?, Precision::Single),
            ('s', "Boolean", _) | ('s' | 'd', "Integer" | "Long" | "Short" | "Byte", _) => value.to_string(),
            ('x', "Long", _) => format!("{:x}", int(value)?),
            ('x', "Integer", _) => format!("{:x}", int(value)? as i32),
            ('x', "Short", _) => format!("{:x}", int(value)? as i16),
            ('x', "Byte", _) => format!("{:x}", int(value)? as i8),
            ('f', "Double" | "Float", _) => return Ok(fixed(real(value)?, precision.unwrap_or(6))),
            _ => return wrong("an argument that fits a supported conversion (d, s, f, x, c, b)", argument),
        };
        Ok(text.chars().take(precision.unwrap_or(usize::MAX)).collect())
    }

    /// A converted argument with what the flags and the width ask for. Null, NaN and infinity get no zeros.
    fn dress(&self, mut piece: String) -> String {
        let has_digits = piece.ends_with(|last: char| last.is_ascii_hexdigit());
        if self.conversion.is_uppercase() {
            piece = piece.to_uppercase();
        } else if self.flags.contains(',') {
            piece = grouped(&piece);
        }
        if self.flags.contains('+') && piece.starts_with(|first: char| first.is_ascii_digit() || first == 'I') {
            piece.insert(0, '+');
        }
        let padding = usize::from(self.width.unwrap_or(0)).saturating_sub(piece.encode_utf16().count());
        if self.flags.contains('0') && has_digits {
            piece.insert_str(usize::from(piece.starts_with(['-', '+'])), &"0".repeat(padding));
        } else {
            piece.insert_str(if self.flags.contains('-') { piece.len() } else { 0 }, &" ".repeat(padding));
        }
        piece
    }
}

/// As `String.format`.
pub(crate) fn format(template: &str, arguments: &[Value]) -> Result<String, EvalError> {
    let bad =
        || EvalError::Type { wanted: "a format that has an argument for each conversion", found: template.into() };
    let mut text = String::new();
    let mut rest = template;
    let mut in_order = arguments.iter();
    while let Some((before, after)) = rest.split_once('%') {
        let (specifier, after) = Specifier::read(after).ok_or_else(bad)?;
        let piece = match (specifier.conversion, specifier.argument) {
            ('n', _) => "\n".to_owned(),
            ('%', _) => "%".to_owned(),
            (_, Some(position)) => specifier.convert(arguments.get(position).ok_or_else(bad)?)?,
            (_, None) => specifier.convert(in_order.next().ok_or_else(bad)?)?,
        };
        text = text + before + &specifier.dress(piece);
        rest = after;
    }
    Ok(text + rest)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn boxed(class: &str, value: i64) -> Value {
        Value::Tuple([class.into(), Value::Int(0), Value::Int(value)].into())
    }

    #[test]
    fn flags_and_rounding_are_javas() {
        let arguments = [boxed("Integer", -1234), boxed("Double", 9.995f64.to_bits() as i64), Value::Int(0)];
        assert_eq!(format("%,08d|%-6.2f|%05d|%1$x", &arguments).unwrap(), "-001,234|10.00 | null|fffffb2e");
    }

    #[test]
    fn what_java_refuses_is_an_error() {
        for template in ["%.2d", "%-d", "%05s", "%,x", "%--3d", "%0$d", "%d%d", "%D"] {
            assert!(format(template, &[boxed("Integer", 1)]).is_err(), "{template}");
        }
    }
}
