//! Reads messages, and carries on after one that is malformed.

use std::io::{BufRead, Read};

use serde_json::{Map, Value};
use tower_lsp_server::jsonrpc::{Error, Id, Request, Response};
use tower_lsp_server::ls_types::Uri;

use super::Output;

const LONGEST_HEADER: u64 = 1 << 16;
/// Room for the largest file, with all of its characters escaped.
const LONGEST_MESSAGE: u64 = 8 * cn_syntax::limits::FILE_BYTES as u64;

pub(super) enum Message {
    Request(Request),
    Response(Response),
    Malformed(Id, Error),
}

/// `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead, output: &Output) -> Option<Message> {
    let Header { length, is_utf8 } = read_header(input)?;
    let Some(length) = length.filter(|&length| length <= LONGEST_MESSAGE) else {
        return Some(Message::Malformed(Id::Null, Error::parse_error()));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&read| read as u64 == length)?;
    replace_lone_surrogates(&mut body);
    Some(match serde_json::from_str(&String::from_utf8_lossy(&body)) {
        Ok(value) if is_utf8 => classify(value, output),
        _ => Message::Malformed(Id::Null, Error::parse_error()),
    })
}

struct Header {
    length: Option<u64>,
    is_utf8: bool,
}

/// What is left of a malformed message may stand before the header.
fn read_header(input: &mut impl BufRead) -> Option<Header> {
    let (mut line, mut header, mut is_started) =
        (Vec::new(), Header { length: None, is_utf8: true }, false);
    loop {
        line.clear();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let text = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if text.is_empty() && is_started {
            return Some(header);
        }
        is_started |= !text.is_empty();
        if let Some((_, value)) = text.rsplit_once("content-length:") {
            header.length = value.trim().parse().ok();
        } else if let Some((_, charset)) = text.split_once("charset=") {
            header.is_utf8 = matches!(charset.trim_matches('"'), "utf-8" | "utf8");
        }
    }
}

fn classify(mut value: Value, output: &Output) -> Message {
    let id = value.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
    let is_request = value.get("method").is_some_and(Value::is_string);
    // Clients differ on what stands for no parameters, and the library takes only one form.
    match value["method"].as_str() {
        Some("shutdown" | "exit") => value["params"] = Value::Null,
        Some("initialized") => value["params"] = serde_json::json!({}),
        Some("initialize") => value["params"].as_object_mut().into_iter().for_each(loosen),
        _ => {}
    }
    value.get_mut("params").into_iter().for_each(|params| escape_uris(params, output));
    let message = match is_request {
        true => serde_json::from_value(value).map(Message::Request),
        false => serde_json::from_value(value).map(Message::Response),
    };
    message.unwrap_or_else(|_| Message::Malformed(id.unwrap_or(Id::Null), Error::invalid_request()))
}

/// The library refuses a value that it does not know, such as the markup kind `html`, although the
/// protocol allows one. So the capabilities travel as `experimental`, which it does not look into.
fn loosen(initialize: &mut Map<String, Value>) {
    initialize.remove("trace");
    if let Some(capabilities) = initialize.get_mut("capabilities") {
        *capabilities = serde_json::json!({ "experimental": capabilities.take() });
    }
}

/// Some clients leave `[`, spaces or accents in a URI, which the library would refuse.
fn escape_uris(value: &mut Value, output: &Output) {
    match value {
        Value::Array(values) => values.iter_mut().for_each(|it| escape_uris(it, output)),
        Value::Object(fields) => {
            for (name, field) in fields {
                match field {
                    Value::String(uri)
                        if matches!(name.as_str(), "uri" | "rootUri" | "oldUri" | "newUri")
                            && uri.parse::<Uri>().is_err() =>
                    {
                        let escaped = escaped(uri);
                        output.write_as(&escaped, uri);
                        *uri = escaped;
                    }
                    _ => escape_uris(field, output),
                }
            }
        }
        _ => {}
    }
}

fn escaped(uri: &str) -> String {
    let bytes = uri.as_bytes();
    let is_escape = |at: usize| {
        bytes.get(at + 1..at + 3).is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit))
    };
    let pieces = bytes.iter().enumerate().map(|(at, &byte)| {
        let is_allowed = byte.is_ascii_alphanumeric() || b"-._~!$&'()*+,;=:@/".contains(&byte);
        if is_allowed || (byte == b'%' && is_escape(at)) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    });
    pieces.collect()
}

/// An editor's text can hold half of a surrogate pair. U+FFFD is also one UTF-16 unit, so positions
/// stay right.
fn replace_lone_surrogates(json: &mut [u8]) {
    let mut at = 0;
    while at < json.len() {
        at += match escaped_unit(&json[at..]) {
            Some(0xd800..0xdc00)
                if matches!(escaped_unit(&json[at + 6..]), Some(0xdc00..0xe000)) =>
            {
                12
            }
            Some(0xd800..0xe000) => {
                json[at..at + 6].copy_from_slice(br"\ufffd");
                6
            }
            _ if json[at] == b'\\' => 2,
            _ => 1,
        };
    }
}

fn escaped_unit(json: &[u8]) -> Option<u16> {
    let digits = json.strip_prefix(br"\u")?.get(..4)?;
    u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}
