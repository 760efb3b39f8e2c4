//! Cuts the input into runs of whole records, which threads can read apart from one another.

use std::io::{self, Read};

use super::cells::{line_breaks, whole_records};
use crate::source::TextStream;

/// How much of the start is searched for the headings, unless its lines are very long.
const SAMPLE_BYTES: usize = 64 << 10;
const SAMPLE_LINES: usize = 32;
const LONGEST_RECORD: usize = 16 << 20;

pub(super) struct Chunks {
    stream: TextStream<Box<dyn Read + Send>>,
    /// What has been read and not handed out.
    carried: Vec<u8>,
    /// `None` if every line is a record.
    delimiter: Option<u8>,
    has_ended: bool,
}

impl Chunks {
    pub fn new(stream: TextStream<Box<dyn Read + Send>>) -> Chunks {
        Chunks {
            stream,
            carried: Vec::new(),
            delimiter: None,
            has_ended: false,
        }
    }

    /// The first lines, which are still to be handed out. It stops as soon as they are `enough`,
    /// so that the start of a slow pipe is not kept waiting.
    pub fn sample(&mut self, enough: impl Fn(&[u8]) -> bool) -> io::Result<&[u8]> {
        let (mut space, mut lines) = (vec![0; SAMPLE_BYTES], 0);
        while !self.has_ended && self.carried.len() < LONGEST_RECORD {
            let count = self.stream.read(&mut space)?;
            self.carried.extend_from_slice(&space[..count]);
            self.has_ended = count == 0;
            let new_lines = line_breaks(&space[..count]);
            lines += new_lines;
            let is_full = lines >= SAMPLE_LINES && self.carried.len() >= SAMPLE_BYTES;
            if is_full || (new_lines > 0 && enough(&self.carried)) {
                break;
            }
        }
        Ok(&self.carried)
    }

    /// Passes over the start of the sample, and takes the rest to be CSV.
    pub fn start_records(&mut self, skipped: usize, delimiter: u8) {
        self.carried.drain(..skipped);
        self.delimiter = Some(delimiter);
    }

    pub fn bytes_read(&self) -> u64 {
        self.stream.bytes_read()
    }

    /// Puts about `size` bytes of records at the start of `buffer`, and returns their length,
    /// which is 0 at the end. It does not wait for more once a record has come down a pipe.
    pub fn next(&mut self, buffer: &mut Vec<u8>, size: usize) -> io::Result<usize> {
        let mut length = self.carried.len();
        buffer.resize(buffer.len().max(length + size), 0);
        buffer[..length].copy_from_slice(&self.carried);
        let mut whole = self.whole(&buffer[..length.min(size)]);
        while whole == 0 && !self.has_ended {
            if length > LONGEST_RECORD {
                return Err(io::Error::other(format!(
                    "this row is longer than {} MiB; look for a quote that is never closed",
                    LONGEST_RECORD >> 20
                )));
            }
            // A long record is searched from its start after each read, so the reads grow with it.
            let end = length + size.max(length);
            buffer.resize(buffer.len().max(end), 0);
            let count = self.stream.read(&mut buffer[length..end])?;
            (length, self.has_ended) = (length + count, count == 0);
            whole = self.whole(&buffer[..length]);
        }
        if whole == 0 {
            // Files from DOS end in Ctrl-Z.
            length -= usize::from(buffer[..length].ends_with(b"\x1A"));
            whole = length;
        }
        self.carried.clear();
        self.carried.extend_from_slice(&buffer[whole..length]);
        Ok(whole)
    }

    fn whole(&self, text: &[u8]) -> usize {
        match self.delimiter {
            Some(delimiter) => whole_records(text, delimiter),
            None => memchr::memrchr(b'\n', text).map_or(0, |at| at + 1),
        }
    }
}
