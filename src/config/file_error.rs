//! Why a file cannot be read as text, or written.

use std::io;

use crate::model::limits;

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("it is larger than the limit of {} MB", limits::INPUT_BYTES >> 20)]
    TooLarge,
    #[error("it is not text in UTF-8, UTF-16 or Windows-1252")]
    NotText,
    #[error(
        "it is packed with gzip: unpack it or, if it is another tool's topology, give it to `ptss \
         import`"
    )]
    Packed,
    #[error(
        "it is a ZIP archive, as a workbook is: save the table as CSV, and give that to `ptss \
         import`"
    )]
    Workbook,
    #[error("it is UTF-8, but line {0} has a byte of another encoding: type that character again")]
    Mixed(usize),
    #[error("its encoding, {encoding}, has no `{character}`")]
    Unencodable {
        character: char,
        encoding: &'static str,
    },
}
