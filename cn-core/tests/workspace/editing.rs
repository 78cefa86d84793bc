use cn_core::{Edit, Severity, Workspace};

use crate::{with_arithmetic, workspace};

fn at_cursor(text: &str) -> (Workspace, String, u32) {
    let plain = text.replace('$', "");
    (with_arithmetic(&plain), plain, text.find('$').unwrap() as u32)
}

fn applied(text: &str, key: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    edits
        .iter()
        .rev()
        .filter(|edit| edit.key == key)
        .for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
    text
}

#[test]
fn a_fix_removes_its_diagnostic_and_adds_no_error() {
    let cases = [
        ("f(x) -> (x, x, x)", "f(x) -> (x^0, x^10, x^11)"),
        ("f(x) -> (x^0, x^01)", "f(x) -> (x^0, x^1)"),
        ("f(X 0) → (X suc)X 0", "f(X 0) → (X⁰ suc)X¹ 0"),
        ("f(X 0, Y 0) -> X Y 0", "f(X 0, Y 0) -> <X Y> 0"),
        ("#eval <A B C D>", "limit 4\n#eval <A B C D>"),
        ("f(x) -> (f.1 suc)(f.1 suc)x", "f(x) -> (f.1 suc)(f.2 suc)x"),
        ("f(x) -> (g.1 suc)x", "f(x) -> (f.1 suc)x"),
        ("f(x, x) -> x", "f(x, x1) -> x"),
        ("f(rest) -> rset", "f(rest) -> rest"),
        ("half(x) -> hafl(x)", "half(x) -> half(x)"),
        ("f(x) –> x", "f(x) -> x"),
        ("f(x, y) -> x", "f(x, _y) -> x"),
        ("f(X 0) -> X 0", "// cn: allow(missing-case)\nf(X 0) -> X 0"),
    ];
    for (text, expected) in cases {
        let before = workspace(&[("main", text)]);
        let fault = before.diagnostics("main").remove(0);
        assert_eq!(applied(text, "main", &before.fixes("main", &fault)[0].edits), expected);
        let after = workspace(&[("main", expected)]).diagnostics("main");
        assert!(
            after.iter().all(|it| it.code != fault.code && it.code.severity() != Severity::Error),
            "{expected}"
        );
    }
}

#[test]
fn a_definition_is_found_across_imports() {
    let definition = |text| {
        let (workspace, _, cursor) = at_cursor(text);
        workspace.definition("main", cursor).map(|it| (it.key, it.span.start)).unwrap()
    };
    assert_eq!(definition("#eval x $+ y"), ("lib".to_owned(), 33));
    assert_eq!(definition("f(y, x) -> x$ +"), ("main".to_owned(), 5));
    assert_eq!(definition("f(x) -> (f.$1 suc)x"), ("main".to_owned(), 0));
    assert_eq!(definition("#eval $a\nlet a = x"), ("main".to_owned(), 12));
    assert_eq!(definition("import \"l$ib\""), ("lib".to_owned(), 0));
}

#[test]
fn a_rename_keeps_the_meaning_or_is_refused() {
    let rename = |text, name| {
        let (workspace, plain, cursor) = at_cursor(text);
        workspace
            .rename("main", cursor, name)
            .map_or_else(|reason| reason, |edits| applied(&plain, "main", &edits))
    };
    assert_eq!(
        rename("$f(f) -> (f.1 suc)f\n#assert direct f", "g"),
        "g(f) -> (g.1 suc)f\n#assert direct g"
    );
    assert_eq!(rename("f($x) -> x\ng(x) -> x", "y"), "f(y) -> y\ng(x) -> x");
    assert_eq!(rename("f($x, y) -> x", "y"), "`y` is already in use there");
    for name in ["X", "suc", "a b", "_", ""] {
        assert!(rename("f($x) -> x", name).contains("lower-case initial"));
    }
}

#[test]
fn completion_knows_where_it_is() {
    let complete = |text| {
        let (workspace, _, cursor) = at_cursor(text);
        workspace
            .completions("main", cursor)
            .into_iter()
            .map(|it| it.text)
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(complete("f((X suc)x, y) -> x + $"), "X y x f.1 suc ann f");
    assert_eq!(complete("#assert direct $"), "+ -");
    assert!(complete("#ev$").starts_with("#eval"));
    assert_eq!(complete("// $"), "");
}

#[test]
fn the_outline_groups_a_functions_rules() {
    let outline = with_arithmetic("").outline("lib");
    let names: Vec<_> =
        outline.iter().map(|it| (it.name.as_str(), it.signature.as_deref())).collect();
    assert_eq!(names, [("+", Some("nat * nat -> nat")), ("-", Some("nat * nat -> nat"))]);
}
