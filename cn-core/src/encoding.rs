//! Files as people save them.

/// How a file's text is stored, so that it can be written back in the same way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// Without a byte-order mark.
    Utf8,
    /// With a byte-order mark.
    Utf8WithMark,
    /// With a byte-order mark, as Windows PowerShell writes it.
    Utf16LittleEndian,
    /// With a byte-order mark.
    Utf16BigEndian,
}

impl Encoding {
    /// The bytes of `text`, with the byte-order mark if this encoding has one.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let units = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
        match self {
            Self::Utf8 => text.into(),
            Self::Utf8WithMark => format!("\u{feff}{text}").into(),
            Self::Utf16LittleEndian => units().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16BigEndian => units().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// The text without its byte-order mark, or where the bytes stop being text.
pub fn decode(bytes: &[u8]) -> Result<(String, Encoding), String> {
    match bytes {
        [0xff, 0xfe, rest @ ..] => {
            Ok((utf16(rest, u16::from_le_bytes)?, Encoding::Utf16LittleEndian))
        }
        [0xfe, 0xff, rest @ ..] => Ok((utf16(rest, u16::from_be_bytes)?, Encoding::Utf16BigEndian)),
        [0xef, 0xbb, 0xbf, rest @ ..] => Ok((utf8(rest)?, Encoding::Utf8WithMark)),
        _ => Ok((utf8(bytes)?, Encoding::Utf8)),
    }
}

fn utf8(bytes: &[u8]) -> Result<String, String> {
    let text = std::str::from_utf8(bytes);
    text.map(str::to_owned).map_err(|error| {
        undecodable(&String::from_utf8_lossy(&bytes[..error.valid_up_to()]), "UTF-8")
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd) = bytes.as_chunks::<2>();
    let mut text = String::new();
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| undecodable(&text, "UTF-16"))?);
    }
    if odd.is_empty() { Ok(text) } else { Err(undecodable(&text, "UTF-16")) }
}

fn undecodable(before: &str, encoding: &str) -> String {
    let through = format!("{before}?");
    let (line, last) = cn_syntax::lines(&through).enumerate().last().unwrap_or_default();
    format!(
        "line {}, column {} is not valid {encoding}; save the file as UTF-8",
        line + 1,
        last.chars().count()
    )
}
