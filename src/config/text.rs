//! Bytes to text and back, whichever editor saved them.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::file_error::FileError;
use crate::model::limits;

/// The bytes that a file packed with gzip starts with.
pub const GZIP: [u8; 2] = [0x1f, 0x8b];
/// The bytes that a ZIP archive starts with.
const ZIP: &[u8] = b"PK\x03\x04";
/// DOS tools end a file with this.
const CONTROL_Z: u8 = 0x1a;

/// A file's text with `\n` line ends and no byte-order mark.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text {
    pub content: String,
    pub style: TextStyle,
}

/// How a file was saved, so that it can be saved the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextStyle {
    encoding: &'static Encoding,
    byte_order_mark: bool,
    line_end: &'static str,
}

impl Default for TextStyle {
    fn default() -> Self {
        Self {
            encoding: UTF_8,
            byte_order_mark: false,
            line_end: "\n",
        }
    }
}

impl Text {
    /// Reads UTF-8, UTF-16 or, where it is neither, the encoding that XML declares or else
    /// Windows-1252.
    ///
    /// UTF-8 that is handed over is not copied.
    pub fn decode<'a>(bytes: impl Into<Cow<'a, [u8]>>) -> Result<Self, FileError> {
        let bytes = bytes.into();
        if bytes.len() > limits::INPUT_BYTES {
            return Err(FileError::TooLarge);
        }
        if bytes.starts_with(&GZIP) {
            return Err(FileError::Packed);
        }
        if bytes.starts_with(ZIP) {
            return Err(FileError::Workbook);
        }
        let (encoding, mark_length) = match Encoding::for_bom(&bytes) {
            Some(marked) => marked,
            None => (unmarked_encoding(&bytes)?, 0),
        };
        let mut utf8 = to_utf8(bytes, encoding, mark_length)?;
        let style = TextStyle {
            encoding,
            byte_order_mark: mark_length > 0,
            line_end: first_line_end(&utf8),
        };
        unify_line_ends(&mut utf8);
        if utf8.last() == Some(&CONTROL_Z) {
            utf8.pop();
        }
        match String::from_utf8(utf8) {
            Ok(content) if !content.contains('\0') => Ok(Self { content, style }),
            _ => Err(FileError::NotText),
        }
    }
}

/// The encoding of a file that has no byte-order mark.
fn unmarked_encoding(bytes: &[u8]) -> Result<&'static Encoding, FileError> {
    // In UTF-16, every other byte of Latin text is zero.
    match bytes {
        [1..=255, 0, _, 0, ..] => return Ok(UTF_16LE),
        [0, 1..=255, 0, ..] => return Ok(UTF_16BE),
        _ => {}
    }
    if std::str::from_utf8(bytes).is_ok() {
        return Ok(UTF_8);
    }
    // Each accent of a code page takes at least one more byte as UTF-8.
    let accents = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    if bytes.len() + accents > limits::INPUT_BYTES {
        return Err(FileError::TooLarge);
    }
    match declared_by_xml(bytes) {
        Some(encoding) => Ok(encoding),
        None => code_page(bytes),
    }
}

/// Windows-1252, unless most of the accents are UTF-8, which it would garble.
fn code_page(bytes: &[u8]) -> Result<&'static Encoding, FileError> {
    let mut utf8_accents = 0;
    let mut stray_bytes = 0;
    for chunk in bytes.utf8_chunks() {
        utf8_accents += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray_bytes += chunk.invalid().len();
    }
    if utf8_accents < stray_bytes {
        return Ok(WINDOWS_1252);
    }
    let before_first_stray = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let line = before_first_stray.matches('\n').count() + 1;
    Err(FileError::Mixed(line))
}

/// The encoding in `<?xml version="1.0" encoding="ISO-8859-1"?>`.
fn declared_by_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let rest = bytes.strip_prefix(b"<?xml")?;
    let declaration = rest.split(|&byte| byte == b'>').next()?;
    let between_quotes = declaration.split(|byte| b"\"'".contains(byte));
    let label = between_quotes
        .skip_while(|part| !part.ends_with(b"encoding="))
        .nth(1)?;
    Encoding::for_label(label).filter(|encoding| encoding.is_ascii_compatible())
}

/// Without the byte-order mark.
fn to_utf8(
    bytes: Cow<[u8]>,
    encoding: &'static Encoding,
    mark_length: usize,
) -> Result<Vec<u8>, FileError> {
    if encoding == UTF_8 {
        let mut utf8 = bytes.into_owned();
        utf8.drain(..mark_length);
        return Ok(utf8);
    }
    let decoded = encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark_length..])
        .ok_or(FileError::NotText)?;
    Ok(decoded.into_owned().into_bytes())
}

fn first_line_end(utf8: &[u8]) -> &'static str {
    let Some(at) = utf8.iter().position(|byte| b"\r\n".contains(byte)) else {
        return "\n";
    };
    match utf8[at..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}

/// Turns each `\r\n` and `\r` into `\n`. It works in place, since the text may be large.
fn unify_line_ends(utf8: &mut Vec<u8>) {
    if !utf8.contains(&b'\r') {
        return;
    }
    let mut kept = 0;
    let mut follows_return = false;
    for at in 0..utf8.len() {
        let byte = utf8[at];
        let ends_pair = follows_return && byte == b'\n';
        follows_return = byte == b'\r';
        if !ends_pair {
            utf8[kept] = if byte == b'\r' { b'\n' } else { byte };
            kept += 1;
        }
    }
    utf8.truncate(kept);
}

impl TextStyle {
    /// Nothing in the file says that it is Windows-1252 and no other code page.
    pub fn is_guessed(self) -> bool {
        self.encoding == WINDOWS_1252
    }

    /// Fails where the file's code page lacks a character of `content`.
    pub fn encode(self, content: &str) -> Result<Vec<u8>, FileError> {
        let mark = if self.byte_order_mark { "\u{feff}" } else { "" };
        let text = format!("{mark}{}", content.replace('\n', self.line_end));
        // encoding_rs reads UTF-16, but does not write it.
        if self.encoding == UTF_16LE {
            return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        if let Some(character) = text.chars().find(|&character| self.lacks(character)) {
            return Err(FileError::Unencodable {
                character,
                encoding: self.encoding.name(),
            });
        }
        let (bytes, _, _) = self.encoding.encode(&text);
        Ok(bytes.into_owned())
    }

    fn lacks(self, character: char) -> bool {
        if character.is_ascii() {
            return false;
        }
        let mut buffer = [0; 4];
        let (_, _, was_replaced) = self.encoding.encode(character.encode_utf8(&mut buffer));
        was_replaced
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_reads_alike_and_is_written_back_as_it_was() {
        let files: [&[u8]; 6] = [
            b"a: \xc3\xa9\n",
            b"\xef\xbb\xbfa: \xc3\xa9\r\n",
            b"a: \xe9\r",
            b"\xff\xfea\0:\0 \0\xe9\0\r\0\n\0",
            b"a\0:\0 \0\xe9\0\n\0",
            b"\xfe\xff\0a\0:\0 \0\xe9\0\n",
        ];
        for bytes in files {
            let text = Text::decode(bytes).unwrap();
            assert_eq!(text.content, "a: é\n");
            assert_eq!(text.style.encode(&text.content).unwrap(), bytes);
        }
    }

    #[test]
    fn a_stray_byte_does_not_garble_the_rest() {
        assert!(matches!(
            Text::decode(b"\xc3\xa9\xc3\xa9\n\xe9"),
            Err(FileError::Mixed(2))
        ));
    }

    #[test]
    fn a_code_page_refuses_what_it_cannot_hold() {
        let style = Text::decode(b"\xe9").unwrap().style;
        assert!(matches!(
            style.encode("東"),
            Err(FileError::Unencodable {
                character: '東',
                ..
            })
        ));
    }
}
