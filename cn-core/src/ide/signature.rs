//! The parameters of the call that is being written. It reads tokens, as the call is unfinished.

use cn_syntax::{Name, NodeKind, Span, TokenKind};

use crate::Workspace;
use crate::analysis::type_name;
use crate::syntax::{parameter_name, spine};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SignatureHelp {
    pub label: String,
    /// Where each stands in the label.
    pub parameters: Vec<Span>,
    /// The argument that the cursor is in, from 0. There may be no such parameter.
    pub active: usize,
    pub documentation: Option<String>,
}

impl Workspace {
    pub fn signature_help(&self, key: &str, offset: u32) -> Option<SignatureHelp> {
        let site = self.site(key, offset)?;
        let (mut open, mut name) = (Vec::<(Option<&str>, usize)>::new(), None);
        for token in site.item.code().take_while(|it| site.entry.start + it.span.end <= offset) {
            match token.kind {
                TokenKind::OpenParenthesis => open.push((name, 0)),
                TokenKind::CloseParenthesis => _ = open.pop(),
                TokenKind::Comma => {
                    open.last_mut().into_iter().for_each(|(_, commas)| *commas += 1)
                }
                _ => {}
            }
            name = (token.kind == TokenKind::Name).then(|| site.item.slice(token.span));
        }
        let (written, active) =
            open.into_iter().rev().find_map(|(name, commas)| Some((name?, commas)))?;
        let function = Name::new(written);
        let signature = site.scope.signature(function)?;

        // The first rule that has a variable below every pattern names the parameters.
        let heads = site
            .scope
            .function(function)?
            .home
            .definitions(function)
            .filter_map(|it| it.item.head());
        let mut named = heads.filter_map(|(_, head)| {
            let names =
                head.children().into_iter().map(|pattern| match spine(pattern).bottom.kind() {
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
            label.extend([name, " : ", site.spelling.symbol("nat")]);
            Span::new(start, label.len())
        });
        let parameters = parameters.collect();
        let result =
            signature.width.map_or("?".to_owned(), |width| type_name(width, site.spelling));
        Some(SignatureHelp {
            label: format!("{label}) {} {result}", site.spelling.symbol("->")),
            parameters,
            active,
            documentation: site.scope.documentation(function),
        })
    }
}
