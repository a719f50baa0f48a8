//! A file's text, and its lines and columns.

use std::sync::OnceLock;

use syntax::{TextRange, TextSize};

/// What a column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Utf8,
    Utf16,
    Character,
}

/// A line and a column, both from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    pub line: u32,
    pub column: u32,
}

/// Text whose lines end in LF, CRLF or CR.
#[derive(Default)]
pub struct Source {
    text: String,
    /// The starts of all lines but the first.
    line_starts: Vec<u32>,
    /// The characters and UTF-16 units before each `BLOCK` of bytes. Only a very long line needs them.
    widths: OnceLock<Vec<[u32; 2]>>,
}

const BLOCK: usize = 256;

impl Unit {
    fn width(self, bytes: &[u8]) -> u32 {
        let characters = || bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        (match self {
            Unit::Utf8 => bytes.len(),
            Unit::Character => characters(),
            Unit::Utf16 => characters() + bytes.iter().filter(|&&byte| byte >= 0xf0).count(),
        }) as u32
    }
}

impl Source {
    pub fn new(text: String) -> Source {
        Source {
            line_starts: line_starts(&text, 0, text.len()).collect(),
            text,
            widths: OnceLock::new(),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn replace(&mut self, range: TextRange, new: &str) {
        let (start, end) = (usize::from(range.start()), usize::from(range.end()));
        self.text.replace_range(start..end, new);
        self.widths = OnceLock::new();
        // The byte before the edit may be a CR that gains or loses its LF.
        let first = self
            .line_starts
            .partition_point(|&line| (line as usize) < start);
        let after = self
            .line_starts
            .partition_point(|&line| line as usize <= end);
        let shift = (new.len() as u32).wrapping_sub(range.len().into());
        if shift != 0 {
            self.line_starts[after..]
                .iter_mut()
                .for_each(|line| *line = line.wrapping_add(shift));
        }
        self.line_starts.splice(
            first..after,
            line_starts(&self.text, start.saturating_sub(1), start + new.len()),
        );
    }

    /// The text's own line end.
    pub(crate) fn newline(&self) -> &str {
        self.line_starts.first().map_or("\n", |&next| {
            &self.text[usize::from(self.line(0).end())..next as usize]
        })
    }

    pub fn line_of(&self, offset: TextSize) -> u32 {
        self.line_starts
            .partition_point(|&start| start <= offset.into()) as u32
    }

    /// A line without its end. A line past the last is empty, at the end of the text.
    pub fn line(&self, line: u32) -> TextRange {
        let start_of = |line: usize| {
            line.checked_sub(1)
                .map_or(Some(0), |index| self.line_starts.get(index).copied())
        };
        let [start, next] =
            [0, 1].map(|more| start_of(line as usize + more).unwrap_or(self.text.len() as u32));
        let content = self.text[start as usize..next as usize].trim_end_matches(['\n', '\r']);
        TextRange::at(start.into(), TextSize::of(content))
    }

    pub fn line_column(&self, offset: TextSize, unit: Unit) -> LineColumn {
        let offset = offset.min(TextSize::of(&self.text));
        let line = self.line_of(offset);
        let start = line
            .checked_sub(1)
            .map_or(0, |index| self.line_starts[index as usize] as usize);
        let before = &self.text.as_bytes()[start..offset.into()];
        let column = if before.len() <= 2 * BLOCK || unit == Unit::Utf8 {
            unit.width(before)
        } else {
            self.width_before(offset.into(), unit) - self.width_before(start, unit)
        };
        LineColumn { line, column }
    }

    /// A column past the end of its line means that end, and one inside a character means its start.
    pub fn offset(&self, LineColumn { line, column }: LineColumn, unit: Unit) -> TextSize {
        let line = self.line(line);
        let mut width = 0;
        let mut characters = self.text[line].char_indices();
        let found = characters.find(|&(_, c)| {
            width += unit.width(c.encode_utf8(&mut [0; 4]).as_bytes());
            width > column
        });
        found.map_or(line.end(), |(index, _)| {
            line.start() + TextSize::new(index as u32)
        })
    }

    fn width_before(&self, offset: usize, unit: Unit) -> u32 {
        let widths = self.widths.get_or_init(|| {
            let sums = self
                .text
                .as_bytes()
                .chunks(BLOCK)
                .scan([0, 0], |sum, block| {
                    *sum = [
                        sum[0] + Unit::Character.width(block),
                        sum[1] + Unit::Utf16.width(block),
                    ];
                    Some(*sum)
                });
            [[0, 0]].into_iter().chain(sums).collect()
        });
        let rest = &self.text.as_bytes()[offset - offset % BLOCK..offset];
        widths[offset / BLOCK][usize::from(unit == Unit::Utf16)] + unit.width(rest)
    }
}

/// The starts of the lines that follow the line ends in `from..to`.
fn line_starts(text: &str, from: usize, to: usize) -> impl Iterator<Item = u32> {
    let bytes = text.as_bytes();
    let ends_line = move |&at: &usize| {
        bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
    };
    (from..to).filter(ends_line).map(|at| at as u32 + 1)
}
