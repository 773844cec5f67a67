//! Bytes to text and back, whichever editor saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::FileError;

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
        Self { encoding: UTF_8, byte_order_mark: false, line_end: "\n" }
    }
}

impl Text {
    /// Reads UTF-8, UTF-16 or, where it is neither, Windows-1252.
    pub fn decode(bytes: &[u8]) -> Result<Self, FileError> {
        let marked = Encoding::for_bom(bytes);
        let (encoding, mark) = marked.unwrap_or_else(|| match bytes {
            [1..=255, 0, _, 0, ..] => (UTF_16LE, 0),
            [0, 1..=255, 0, ..] => (UTF_16BE, 0),
            _ if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
            _ => (WINDOWS_1252, 0),
        });
        let decoded = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
        let decoded = decoded.filter(|text| !text.contains('\0')).ok_or(FileError::NotText)?;
        let line_end = match decoded.find(['\r', '\n']).map(|at| &decoded.as_bytes()[at..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        };
        let content =
            if decoded.contains('\r') { decoded.replace("\r\n", "\n").replace('\r', "\n") } else { decoded.into() };
        Ok(Self { content, style: TextStyle { encoding, byte_order_mark: marked.is_some(), line_end } })
    }
}

impl TextStyle {
    /// Fails where the file's code page lacks a character of `content`.
    pub fn encode(self, content: &str) -> Result<Vec<u8>, FileError> {
        let mark = if self.byte_order_mark { "\u{feff}" } else { "" };
        let text = format!("{mark}{}", content.replace('\n', self.line_end));
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Ok(text.encode_utf16().flat_map(bytes).collect());
        }
        let is_lacking = |c: &char| !c.is_ascii() && self.encoding.encode(c.encode_utf8(&mut [0; 4])).2;
        match text.chars().find(is_lacking) {
            Some(character) => Err(FileError::Unencodable { character, encoding: self.encoding.name() }),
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
    fn a_code_page_refuses_what_it_cannot_hold() {
        let style = Text::decode(b"\xe9").unwrap().style;
        assert!(matches!(style.encode("東"), Err(FileError::Unencodable { character: '東', .. })));
    }
}
