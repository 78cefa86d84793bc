//! Reads messages ahead of the protocol library, which gives up at the first that it cannot decode.

use std::io;

use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader, DuplexStream};
use tower_lsp_server::jsonrpc::{Request, Response};

/// Passes the messages of standard input on to `server`, until the input ends.
pub(crate) async fn forward(mut server: DuplexStream) -> io::Result<()> {
    let mut input = BufReader::new(tokio::io::stdin());
    let (mut line, mut length) = (String::new(), 0);
    while input.read_line(&mut line).await? > 0 {
        if let Some(value) = line.to_ascii_lowercase().strip_prefix("content-length:") {
            length = value.trim().parse().map_err(io::Error::other)?;
        } else if line.trim().is_empty() && length > 0 {
            let mut body = Vec::new();
            (&mut input).take(std::mem::take(&mut length)).read_to_end(&mut body).await?;
            match decodable(body) {
                Some(body) => {
                    let message = format!("Content-Length: {}\r\n\r\n{body}", body.len());
                    server.write_all(message.as_bytes()).await?;
                }
                None => tracing::warn!("skipped a message that is not JSON-RPC"),
            }
        }
        line.clear();
    }
    Ok(())
}

fn decodable(mut body: Vec<u8>) -> Option<String> {
    replace_lone_surrogates(&mut body);
    let body = String::from_utf8_lossy(&body).into_owned();
    let decodes = serde_json::from_str::<Request>(&body).is_ok()
        || serde_json::from_str::<Response>(&body).is_ok();
    decodes.then_some(body)
}

/// An editor can hold half of a pair. U+FFFD is as wide, so positions stay in step.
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
