use tower_lsp_server::ls_types::{
    Documentation, ParameterInformation, ParameterLabel, SignatureHelp, SignatureInformation,
    TextDocumentPositionParams,
};

use crate::positions::Units;
use crate::state::State;

pub(crate) fn signature_help(
    state: &State,
    at: &TextDocumentPositionParams,
) -> Option<SignatureHelp> {
    let (key, offset) = state.offset(at)?;
    let help = state.workspace.signature_help(&key, offset)?;
    let parameters = help.parameters.iter().map(|span| {
        // Offsets into a label count UTF-16 units, even if positions count bytes.
        let offsets =
            [span.start, span.end].map(|end| Units::Utf16.length(&help.label[..end as usize]));
        let label = match state.client.parameter_offsets {
            true => ParameterLabel::LabelOffsets(offsets),
            false => ParameterLabel::Simple(help.label[span.range()].to_owned()),
        };
        ParameterInformation { label, documentation: None }
    });
    let signature = SignatureInformation {
        // If the call has too many arguments, a client would wrongly mark the first parameter.
        parameters: (help.active < help.parameters.len()).then(|| parameters.collect()),
        label: help.label,
        documentation: help.documentation.map(Documentation::String),
        active_parameter: None,
    };
    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(help.active as u32),
    })
}
