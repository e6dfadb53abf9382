//! Where the lines of a text start.

/// The lines of one text. Lines count from 1, and offsets are in bytes from the start of that text.
///
/// Every `\n` starts a line, so a text that ends in one has an empty last line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lines {
    /// In rising order. The first is 0.
    starts: Vec<usize>,
}

impl Lines {
    /// The lines of a text.
    pub fn of(text: &str) -> Lines {
        let mut starts = vec![0];
        starts.extend(text.match_indices('\n').map(|(at, _)| at + 1));
        Lines { starts }
    }

    /// The line that an offset is on. A line break belongs to the line that it ends, and an offset past the end of
    /// the text to the last line.
    pub fn line_at(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset)
    }

    /// The offset at which a line starts, if the text has that line.
    pub fn start_of(&self, line: usize) -> Option<usize> {
        self.starts.get(line.checked_sub(1)?).copied()
    }

    /// The offset at which each line starts, in order.
    pub fn starts(&self) -> &[usize] {
        &self.starts
    }
}

#[cfg(test)]
mod tests {
    use super::Lines;

    #[test]
    fn a_line_break_belongs_to_the_line_that_it_ends() {
        let lines = Lines::of("ab\n\né\n");
        assert_eq!([0, 2, 3, 4, 6, 7, 99].map(|offset| lines.line_at(offset)), [1, 1, 2, 3, 3, 4, 4]);
        assert_eq!([0, 1, 3, 4, 5].map(|line| lines.start_of(line)), [None, Some(0), Some(4), Some(7), None]);
    }

    #[test]
    fn an_empty_text_has_one_line() {
        assert_eq!(Lines::of("").starts(), [0]);
    }
}
