//! A file's text, and its lines and columns.

use std::sync::OnceLock;

use syntax::{TextRange, TextSize};

/// Text whose lines end in LF, CRLF or CR.
#[derive(Default)]
pub struct Source {
    text: String,
    /// The starts of all lines but the first.
    line_starts: Vec<u32>,
    /// The widths of the text before each `BLOCK` of bytes. Only a very long line needs them.
    widths: OnceLock<Vec<Widths>>,
}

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

/// The width of some text in the two units that are not bytes.
#[derive(Clone, Copy, Default)]
struct Widths {
    characters: u32,
    utf16: u32,
}

const BLOCK: usize = 256;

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
        let start = usize::from(range.start());
        let end = usize::from(range.end());
        self.text.replace_range(start..end, new);
        self.widths = OnceLock::new();

        let starts = &mut self.line_starts;
        let first = starts.partition_point(|&line| (line as usize) < start);
        let after = starts.partition_point(|&line| line as usize <= end);
        let shift = (new.len() as u32).wrapping_sub(range.len().into());
        if shift != 0 {
            for line in &mut starts[after..] {
                *line = line.wrapping_add(shift);
            }
        }

        // The byte before the edit may be a CR that gains or loses its LF.
        let new_starts = line_starts(&self.text, start.saturating_sub(1), start + new.len());
        starts.splice(first..after, new_starts);
    }

    /// The least range, and what must replace it, for this text to become `text`. None if it is
    /// `text` already.
    pub fn difference<'a>(&self, text: &'a str) -> Option<(TextRange, &'a str)> {
        let old = self.text();
        let from_start = old.bytes().zip(text.bytes());
        let same_start = from_start.take_while(|(a, b)| a == b).count();
        let start = old.floor_char_boundary(same_start);

        let from_end = old[start..].bytes().rev().zip(text[start..].bytes().rev());
        let same_end = from_end.take_while(|(a, b)| a == b).count();
        let end = old.ceil_char_boundary(old.len() - same_end);

        let new = &text[start..text.len() - (old.len() - end)];
        if start == end && new.is_empty() {
            return None;
        }
        let range = TextRange::new(TextSize::new(start as u32), TextSize::new(end as u32));
        Some((range, new))
    }

    /// The text's own line end.
    pub fn newline(&self) -> &str {
        match self.line_starts.first() {
            Some(&next) => &self.text[usize::from(self.line(0).end())..next as usize],
            None => "\n",
        }
    }

    pub fn line_of(&self, offset: TextSize) -> u32 {
        let offset = u32::from(offset);
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// A line without its end. A line past the last is empty, at the end of the text.
    pub fn line(&self, line: u32) -> TextRange {
        let start = self.line_start(line as usize);
        let next = self.line_start(line as usize + 1);
        let content = self.text[start..next].trim_end_matches(['\n', '\r']);
        TextRange::at(TextSize::new(start as u32), TextSize::of(content))
    }

    pub fn line_column(&self, offset: TextSize, unit: Unit) -> LineColumn {
        let offset = offset.min(TextSize::of(&self.text));
        let line = self.line_of(offset);
        let start = self.line_start(line as usize);

        let before = &self.text.as_bytes()[start..offset.into()];
        let column = if before.len() <= 2 * BLOCK {
            unit.width(before)
        } else {
            self.width_before(offset.into(), unit) - self.width_before(start, unit)
        };
        LineColumn { line, column }
    }

    /// A column past the end of its line means that end. One inside a character means its start.
    pub fn offset(&self, position: LineColumn, unit: Unit) -> TextSize {
        let line = self.line(position.line);
        let mut width = 0;
        for (index, character) in self.text[line].char_indices() {
            width += unit.width(character.encode_utf8(&mut [0; 4]).as_bytes());
            if width > position.column {
                return line.start() + TextSize::new(index as u32);
            }
        }
        line.end()
    }

    fn line_start(&self, line: usize) -> usize {
        if line == 0 {
            return 0;
        }
        match self.line_starts.get(line - 1) {
            Some(&start) => start as usize,
            None => self.text.len(),
        }
    }

    fn width_before(&self, offset: usize, unit: Unit) -> u32 {
        let blocks = || self.widths.get_or_init(|| block_widths(&self.text))[offset / BLOCK];
        let whole_blocks = match unit {
            Unit::Utf8 => return offset as u32,
            Unit::Utf16 => blocks().utf16,
            Unit::Character => blocks().characters,
        };
        let rest = &self.text.as_bytes()[offset - offset % BLOCK..offset];
        whole_blocks + unit.width(rest)
    }
}

impl Unit {
    /// The width of the characters that start in `bytes`.
    fn width(self, bytes: &[u8]) -> u32 {
        let characters = || bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        let surrogate_pairs = || bytes.iter().filter(|&&byte| byte >= 0xf0).count();
        let width = match self {
            Unit::Utf8 => bytes.len(),
            Unit::Character => characters(),
            Unit::Utf16 => characters() + surrogate_pairs(),
        };
        width as u32
    }
}

/// The widths before each block of `text`, and before its end.
fn block_widths(text: &str) -> Vec<Widths> {
    let mut sum = Widths::default();
    let mut widths = vec![sum];
    for block in text.as_bytes().chunks(BLOCK) {
        sum.characters += Unit::Character.width(block);
        sum.utf16 += Unit::Utf16.width(block);
        widths.push(sum);
    }
    widths
}

/// The starts of the lines that follow the line ends in `from..to`.
fn line_starts(text: &str, from: usize, to: usize) -> impl Iterator<Item = u32> {
    let bytes = text.as_bytes();
    let ends_line = move |&at: &usize| {
        bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
    };
    (from..to).filter(ends_line).map(|at| at as u32 + 1)
}
