//! The parts of a hover, as Markdown or plain text.

/// The kinds of text that an editor can show.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Markup {
    /// With code blocks, and the user's own words escaped.
    Markdown,
    /// The text as it is.
    PlainText,
}

#[derive(Clone)]
pub(crate) enum Paragraph {
    Code(String),
    /// Our own words, with code between backticks.
    Message(String),
    /// A user's words.
    Documentation(String),
}

/// Keeps text from being read as Markdown.
fn escaped(text: &str) -> String {
    let escape = |character| "\\`*_[]<>#|~&!".contains(character).then_some('\\');
    text.chars().flat_map(|character| escape(character).into_iter().chain([character])).collect()
}

impl Paragraph {
    pub(crate) fn text(self, markup: Markup) -> String {
        match (self, markup) {
            (
                Self::Code(text) | Self::Message(text) | Self::Documentation(text),
                Markup::PlainText,
            ) => text,
            (Self::Code(code), _) => format!("```cn\n{code}\n```"),
            (Self::Documentation(text), _) => escaped(&text),
            (Self::Message(text), _) => {
                let parts = text.split('`').zip([false, true].into_iter().cycle());
                let parts = parts
                    .map(|(part, is_code)| if is_code { part.to_owned() } else { escaped(part) });
                parts.collect::<Vec<_>>().join("`")
            }
        }
    }
}
