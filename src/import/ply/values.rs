//! The numbers after a PLY file's header, in text or in binary.

use super::header::Scalar;
use crate::import::soup::Origin;
use crate::import::text;
use std::iter::Peekable;

pub trait Values {
    /// `None` at the end of the file.
    fn next(&mut self, scalar: Scalar) -> Result<Option<f64>, String>;

    /// After each element.
    fn finish(&mut self);

    /// Of the latest value.
    fn origin(&self) -> Origin;
}

pub struct Binary<'a> {
    pub all: &'a [u8],
    pub at: usize,
    pub is_big_endian: bool,
}

impl Values for Binary<'_> {
    fn next(&mut self, scalar: Scalar) -> Result<Option<f64>, String> {
        let (Scalar::Signed(size) | Scalar::Unsigned(size) | Scalar::Float(size)) = scalar;
        let Some(bytes) = self.all.get(self.at..self.at + size) else { return Ok(None) };
        self.at += size;
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.is_big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rfold(0, append) };
        Ok(Some(match scalar {
            Scalar::Unsigned(_) => bits as f64,
            Scalar::Signed(_) => ((bits << (64 - 8 * size)).cast_signed() >> (64 - 8 * size)) as f64,
            Scalar::Float(4) => f32::from_bits(bits as u32).into(),
            Scalar::Float(_) => f64::from_bits(bits),
        }))
    }

    fn finish(&mut self) {
        text::advance(self.at, self.all.len());
    }

    fn origin(&self) -> Origin {
        Origin::Binary
    }
}

pub struct Text<I: Iterator> {
    /// With the number of each one's line.
    pub words: Peekable<I>,
    pub line: usize,
    /// An element is one line. What is left of that is not in the header, and is dropped.
    pub by_lines: bool,
    pub has_begun: bool,
}

impl<'a, I: Iterator<Item = (usize, &'a str)>> Values for Text<I> {
    fn next(&mut self, _: Scalar) -> Result<Option<f64>, String> {
        let Some((line, word)) = self.words.next() else { return Ok(None) };
        if self.by_lines && std::mem::replace(&mut self.has_begun, true) && line != self.line {
            return Err("it has fewer numbers than the header asks for".into());
        }
        self.line = line;
        text::any_number(word).map(Some)
    }

    fn finish(&mut self) {
        while self.words.next_if(|&(line, _)| self.by_lines && line == self.line).is_some() {}
        self.has_begun = false;
    }

    fn origin(&self) -> Origin {
        Origin::Line(self.line as u32)
    }
}
