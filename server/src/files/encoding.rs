//! Bytes to text and back. Line ends are left as they are.

use encoding_rs::{UTF_8, UTF_16BE, WINDOWS_1252};

const BYTE_ORDER_MARK: &str = "\u{feff}";

/// The encodings that a source file may have.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Encoding {
    Utf8,
    Utf8WithMark,
    Utf16BigEndian,
    Utf16LittleEndian,
    Windows1252,
}

/// The text has no byte-order mark, as in an editor.
pub(super) fn decode(bytes: Vec<u8>) -> (String, Encoding) {
    if let Some((marked, mark_length)) = encoding_rs::Encoding::for_bom(&bytes) {
        let encoding = if marked == UTF_8 {
            Encoding::Utf8WithMark
        } else if marked == UTF_16BE {
            Encoding::Utf16BigEndian
        } else {
            Encoding::Utf16LittleEndian
        };
        let (text, _) = marked.decode_without_bom_handling(&bytes[mark_length..]);
        return (text.into_owned(), encoding);
    }

    match String::from_utf8(bytes) {
        Ok(text) => (text, Encoding::Utf8),
        Err(error) => {
            let (text, _) = WINDOWS_1252.decode_without_bom_handling(error.as_bytes());
            (text.into_owned(), Encoding::Windows1252)
        }
    }
}

/// Gives `None` if the bytes would not read back as `text`.
pub(crate) fn encode(text: &str, encoding: Encoding) -> Option<Vec<u8>> {
    let units = BYTE_ORDER_MARK.encode_utf16().chain(text.encode_utf16());
    let bytes: Vec<u8> = match encoding {
        Encoding::Utf8 => text.into(),
        Encoding::Utf8WithMark => [BYTE_ORDER_MARK, text].concat().into(),
        Encoding::Utf16BigEndian => units.flat_map(u16::to_be_bytes).collect(),
        Encoding::Utf16LittleEndian => units.flat_map(u16::to_le_bytes).collect(),
        Encoding::Windows1252 => WINDOWS_1252.encode(text).0.into_owned(),
    };

    let (read_back, _) = decode(bytes.clone());
    if read_back != text {
        return None;
    }
    Some(bytes)
}
