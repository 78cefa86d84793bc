//! Types. A type is a width: `nat^n` is `n`.

use cn_syntax::Spelling;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Signature {
    pub arity: Option<u32>,
    pub width: Option<u32>,
}

impl Signature {
    /// As in a `fun` line, with `?` for what is not known.
    pub(crate) fn spelled(self, spelling: Spelling) -> String {
        let [from, to] = [self.arity, self.width]
            .map(|it| it.map_or("?".to_owned(), |it| type_name(it, spelling)));
        format!("{from} {} {to}", spelling.symbol("->"))
    }
}

pub(crate) fn type_name(width: u32, spelling: Spelling) -> String {
    let (number, times) = (spelling.symbol("nat"), format!(" {} ", spelling.symbol("*")));
    if width <= 3 { vec![number; width as usize].join(&times) } else { format!("{number}^{width}") }
}
