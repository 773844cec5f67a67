//! Bytes to text and back, whichever editor saved them.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FileError;
use crate::model::limits;

/// The bytes that a file packed with gzip starts with.
pub const GZIP: [u8; 2] = [0x1f, 0x8b];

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
        let marked = Encoding::for_bom(&bytes);
        let (encoding, mark) = match (marked, &bytes[..]) {
            _ if bytes.len() > limits::INPUT_BYTES => return Err(FileError::TooLarge),
            _ if bytes.starts_with(&GZIP) => return Err(FileError::Packed),
            (Some(marked), _) => marked,
            (_, [b'P', b'K', 3, 4, ..]) => return Err(FileError::Workbook),
            (_, [1..=255, 0, _, 0, ..]) => (UTF_16LE, 0),
            (_, [0, 1..=255, 0, ..]) => (UTF_16BE, 0),
            _ if std::str::from_utf8(&bytes).is_ok() => (UTF_8, 0),
            _ if bytes.len() + bytes.iter().filter(|byte| !byte.is_ascii()).count()
                > limits::INPUT_BYTES =>
            {
                return Err(FileError::TooLarge);
            }
            _ => (
                declared_by_xml(&bytes).map_or_else(|| code_page(&bytes), Ok)?,
                0,
            ),
        };
        let mut utf8 = if encoding == UTF_8 {
            let mut own = bytes.into_owned();
            own.drain(..mark);
            own
        } else {
            let decoded =
                encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
            decoded.ok_or(FileError::NotText)?.into_owned().into_bytes()
        };
        let line_end = match utf8
            .iter()
            .position(|byte| b"\r\n".contains(byte))
            .map(|at| &utf8[at..])
        {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        if utf8.contains(&b'\r') {
            let mut previous = 0;
            utf8.retain_mut(|byte| {
                let ends_pair = (previous, *byte) == (b'\r', b'\n');
                previous = std::mem::replace(byte, if *byte == b'\r' { b'\n' } else { *byte });
                !ends_pair
            });
        }
        // DOS tools end a file with Ctrl-Z.
        utf8.pop_if(|last| *last == 0x1a);
        let content = String::from_utf8(utf8)
            .ok()
            .filter(|text| !text.contains('\0'))
            .ok_or(FileError::NotText)?;
        Ok(Self {
            content,
            style: TextStyle {
                encoding,
                byte_order_mark: marked.is_some(),
                line_end,
            },
        })
    }
}

/// Windows-1252, unless most of the accents are UTF-8, which it would garble.
fn code_page(bytes: &[u8]) -> Result<&'static Encoding, FileError> {
    let (mut sound, mut stray) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        sound += chunk
            .valid()
            .chars()
            .filter(|character| !character.is_ascii())
            .count();
        stray += chunk.invalid().len();
    }
    let before = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    if sound >= stray {
        Err(FileError::Mixed(before.matches('\n').count() + 1))
    } else {
        Ok(WINDOWS_1252)
    }
}

fn declared_by_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes
        .strip_prefix(b"<?xml")?
        .split(|&byte| byte == b'>')
        .next()?;
    let mut parts = declaration.split(|byte| b"\"'".contains(byte));
    parts.find(|part| part.ends_with(b"encoding="))?;
    Encoding::for_label(parts.next()?).filter(|encoding| encoding.is_ascii_compatible())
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
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let bytes = if self.encoding == UTF_16LE {
                u16::to_le_bytes
            } else {
                u16::to_be_bytes
            };
            return Ok(text.encode_utf16().flat_map(bytes).collect());
        }
        let is_lacking =
            |c: &char| !c.is_ascii() && self.encoding.encode(c.encode_utf8(&mut [0; 4])).2;
        match text.chars().find(is_lacking) {
            Some(character) => Err(FileError::Unencodable {
                character,
                encoding: self.encoding.name(),
            }),
            None => Ok(self.encoding.encode(&text).0.into_owned()),
        }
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
