use cn_core::{FoldKind, enclosing_spans, folds, highlights};
use cn_syntax::{File, Span};

#[test]
fn tokens_are_told_apart_also_in_a_broken_item() {
    let kinds = |text: &str| {
        let all = highlights(&File::parse(text), Span::new(0, text.len()));
        Vec::from_iter(all.iter().map(|it| format!("{}:{:?}", &text[it.span.range()], it.kind)))
            .join(" ")
    };
    assert_eq!(
        kinds("f((X suc)x) -> f.1 0 + x^0 *"),
        "f:Function X:ConditionVariable suc:Constructor x:NumberVariable f.1:Atom 0:Constructor \
         +:Function x:NumberVariable ^0:Exponent *:Function"
    );
    assert_eq!(kinds("let a = x[sa]\n#eval a"), "let:Keyword a:Let x:Atom #eval:Keyword a:Let");
}

#[test]
fn runs_of_lines_fold() {
    let file = File::parse(
        "// a\n// b\n\n// c\nimport \"a\"\nimport \"b\"\nf(x) -> x\nf(x) ->\n  x\ng(x) -> x\n",
    );
    assert_eq!(
        Vec::from_iter(folds(&file).iter().map(|it| (it.first_line, it.last_line, it.kind))),
        [
            (0, 1, FoldKind::Comments),
            (4, 5, FoldKind::Imports),
            (6, 8, FoldKind::Code),
            (7, 8, FoldKind::Code)
        ]
    );
}

#[test]
fn a_selection_grows_with_the_syntax() {
    let text = "f(x) -> <A B> 0\nf(x) -> x\n";
    assert_eq!(
        Vec::from_iter(enclosing_spans(&File::parse(text), 11).iter().map(|it| &text[it.range()])),
        ["B", "A B", "<A B>", "<A B> 0", "f(x) -> <A B> 0", text.trim_end(), text]
    );
}
