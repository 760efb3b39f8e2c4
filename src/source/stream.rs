//! Decodes a file piece by piece, for files that may not fit in memory.

use std::borrow::Cow;
use std::io::{self, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8};

use super::code_page::legacy_characters;
use super::decode::{FOREIGN_FORMATS, NotText, unmarked_encoding};

/// Enough of a file's start to tell its encoding.
const SAMPLE_BYTES: usize = 512;
/// The fewest bytes to wait for before guessing the encoding, as a pipe may be slow to give more.
const LEAST_SAMPLE_BYTES: usize = 8;

/// Bytes with no byte-order mark, in which ASCII is itself and every line ends in a line feed.
/// [`decode_piece`] finishes the work, so that ASCII need never be decoded at all.
pub(crate) struct TextStream<R> {
    source: io::Chain<io::Cursor<Vec<u8>>, R>,
    /// The decoder and its input buffer, if the source is UTF-16.
    decoder: Option<(Decoder, Vec<u8>)>,
    /// Whether the last byte was a carriage return, so that a line feed after it must be dropped.
    follows_return: bool,
    bytes_read: u64,
}

impl<R: Read> TextStream<R> {
    pub fn open(mut source: R) -> io::Result<Result<TextStream<R>, NotText>> {
        let (mut start, mut length) = (vec![0; SAMPLE_BYTES], 0);
        while length < LEAST_SAMPLE_BYTES {
            match source.read(&mut start[length..]) {
                Ok(0) => break,
                Ok(count) => length += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        start.truncate(length);
        let mut foreign = FOREIGN_FORMATS.iter();
        if let Some((_, cause, hint)) = foreign.find(|(mark, ..)| start.starts_with(mark)) {
            return Ok(Err(NotText {
                cause: cause.to_string(),
                hint,
            }));
        }
        let (encoding, mark_length) =
            Encoding::for_bom(&start).unwrap_or_else(|| (unmarked_encoding(&start), 0));
        start.drain(..mark_length);
        let has_null = if encoding == UTF_8 {
            start.contains(&0)
        } else {
            start.as_chunks().0.contains(&[0, 0])
        };
        if has_null {
            return Ok(Err(NotText {
                cause: "this is a binary file, not plain text".to_owned(),
                hint: "save it as UTF-8 text",
            }));
        }
        Ok(Ok(TextStream {
            source: io::Cursor::new(start).chain(source),
            decoder: (encoding != UTF_8)
                .then(|| (encoding.new_decoder_without_bom_handling(), Vec::new())),
            follows_return: false,
            bytes_read: mark_length as u64,
        }))
    }

    /// How many bytes of the source have been read, before decoding.
    pub fn bytes_read(&self) -> u64 {
        self.bytes_read
    }

    /// Fills the start of `space`, which must have room for several characters. Returns the number of
    /// bytes written, which is 0 only at the end of the source.
    pub fn read(&mut self, space: &mut [u8]) -> io::Result<usize> {
        loop {
            let (read, written) = match self.read_once(space) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                counts => counts?,
            };
            self.bytes_read += read as u64;
            let length = self.normalise_line_endings(&mut space[..written]);
            if length > 0 || read == 0 {
                return Ok(length);
            }
        }
    }

    /// Returns the number of bytes read from the source, and the number written to `space`.
    fn read_once(&mut self, space: &mut [u8]) -> io::Result<(usize, usize)> {
        let Some((decoder, raw)) = &mut self.decoder else {
            return self.source.read(space).map(|count| (count, count));
        };
        // Two bytes of UTF-16 become at most three of UTF-8, so this much input fits in `space`.
        raw.resize(space.len() / 2, 0);
        let read = self.source.read(raw)?;
        let (result, _, written) =
            decoder.decode_to_utf8_without_replacement(&raw[..read], space, read == 0);
        if read == 0 {
            self.decoder = None;
        }
        match result {
            DecoderResult::InputEmpty => Ok((read, written)),
            _ => Err(io::Error::new(
                io::ErrorKind::InvalidData,
                "this UTF-16 text is damaged or cut short",
            )),
        }
    }

    /// Turns each CR and CRLF into a line feed, in place, and returns the new length of `text`.
    fn normalise_line_endings(&mut self, text: &mut [u8]) -> usize {
        let (mut from, mut to) = (0, 0);
        while from < text.len() {
            if std::mem::take(&mut self.follows_return) && text[from] == b'\n' {
                from += 1;
            }
            let found = memchr::memchr(b'\r', &text[from..]);
            let end = found.map_or(text.len(), |at| from + at + 1);
            if found.is_some() {
                (text[end - 1], self.follows_return) = (b'\n', true);
            }
            if from != to {
                text.copy_within(from..end, to);
            }
            (from, to) = (end, to + end - from);
        }
        to
    }
}

/// The characters in part of a stream, such as one cell: UTF-8, or failing that Windows-1252.
pub(crate) fn decode_piece(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes).map_or_else(|_| Cow::Owned(legacy_characters(bytes)), Cow::Borrowed)
}
