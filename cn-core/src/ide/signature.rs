//! The parameters of the call that is being written. It reads tokens, as the call is unfinished.

use cn_syntax::{Name, NodeKind, Span, TokenKind};

use super::item_context::ItemContext;
use crate::analysis::type_name;
use crate::syntax::{parameter_name, spine};

/// The parameters of a call.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SignatureHelp {
    /// The function with its parameters and its type.
    pub label: String,
    /// Where each stands in the label.
    pub parameters: Vec<Span>,
    /// The argument that the cursor is in, from 0. There may be no such parameter.
    pub active: usize,
    /// The function's doc comment.
    pub documentation: Option<String>,
}

pub(crate) fn signature_help(context: &ItemContext, offset: u32) -> Option<SignatureHelp> {
    let (mut open, mut name) = (Vec::<(Option<&str>, usize)>::new(), None);
    for token in context.item.code().take_while(|it| context.entry.start + it.span.end <= offset) {
        match token.kind {
            TokenKind::OpenParenthesis => open.push((name, 0)),
            TokenKind::CloseParenthesis => _ = open.pop(),
            TokenKind::Comma => open.last_mut().into_iter().for_each(|(_, commas)| *commas += 1),
            _ => {}
        }
        name = (token.kind == TokenKind::Name).then(|| context.item.slice(token.span));
    }
    let (written, active) =
        open.into_iter().rev().find_map(|(name, commas)| Some((name?, commas)))?;
    let function = Name::new(written);
    let signature = context.scope.signature(function)?;

    // The first rule that has a variable below every pattern names the parameters.
    let heads = context
        .scope
        .function(function)?
        .home
        .definitions(function)
        .filter_map(|it| it.item.head());
    let mut named = heads.filter_map(|(_, head)| {
        let names = head.children().into_iter().map(|pattern| match spine(pattern).bottom.kind() {
            NodeKind::Variable(name) if !name.is_wildcard() => Some(name.to_string()),
            _ => None,
        });
        names.collect::<Option<Vec<String>>>()
    });
    let arity = signature.arity? as usize;
    let names = named
        .find(|it| it.len() == arity)
        .unwrap_or_else(|| (0..arity).map(parameter_name).collect());
    let mut label = format!("{written}(");
    let parameters = names.iter().enumerate().map(|(index, name)| {
        label += if index > 0 { ", " } else { "" };
        let start = label.len();
        label.extend([name, " : ", context.spelling.symbol("nat")]);
        Span::new(start, label.len())
    });
    let parameters = parameters.collect();
    let result = signature.width.map_or("?".to_owned(), |width| type_name(width, context.spelling));
    Some(SignatureHelp {
        label: format!("{label}) {} {result}", context.spelling.symbol("->")),
        parameters,
        active,
        documentation: context.scope.documentation(function),
    })
}
