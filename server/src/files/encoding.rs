//! Bytes to text and back. Line ends are left as they are.

use encoding_rs::WINDOWS_1252;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Encoding {
    Utf8,
    Utf8WithMark,
    Utf16 { is_big_endian: bool },
    Windows1252,
}

/// The text has no byte-order mark, as in an editor.
pub(super) fn decode(bytes: Vec<u8>) -> (String, Encoding) {
    if let Some((marked, length)) = encoding_rs::Encoding::for_bom(&bytes) {
        let is_big_endian = marked == encoding_rs::UTF_16BE;
        let encoding = if marked == encoding_rs::UTF_8 {
            Encoding::Utf8WithMark
        } else {
            Encoding::Utf16 { is_big_endian }
        };
        return (
            marked
                .decode_without_bom_handling(&bytes[length..])
                .0
                .into_owned(),
            encoding,
        );
    }
    match String::from_utf8(bytes) {
        Ok(text) => (text, Encoding::Utf8),
        Err(error) => (
            WINDOWS_1252
                .decode_without_bom_handling(error.as_bytes())
                .0
                .into_owned(),
            Encoding::Windows1252,
        ),
    }
}

/// Gives `None` if the bytes would not read back as `text`.
pub(crate) fn encode(text: &str, encoding: Encoding) -> Option<Vec<u8>> {
    let bytes = match encoding {
        Encoding::Utf8 => text.into(),
        Encoding::Utf8WithMark => ["\u{feff}", text].concat().into(),
        Encoding::Utf16 { is_big_endian } => {
            let units = [0xfeff].into_iter().chain(text.encode_utf16());
            units
                .flat_map(if is_big_endian {
                    u16::to_be_bytes
                } else {
                    u16::to_le_bytes
                })
                .collect()
        }
        Encoding::Windows1252 => WINDOWS_1252.encode(text).0.into_owned(),
    };
    (decode(bytes.clone()).0 == text).then_some(bytes)
}
