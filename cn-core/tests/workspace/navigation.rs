use crate::{ARITHMETIC, applied, marked, with_arithmetic, workspace};

#[test]
fn a_definition_is_found_across_imports() {
    let definition = |source| {
        let (workspace, _, cursor) = marked(source);
        workspace.definition("main", cursor.start).map(|it| (it.key, it.span.start)).unwrap()
    };
    assert_eq!(definition("#eval x $+ y"), ("lib".to_owned(), 33));
    assert_eq!(definition("f(y, x) -> x$ +"), ("main".to_owned(), 5));
    assert_eq!(definition("f(x) -> (f.$1 suc)x"), ("main".to_owned(), 0));
    assert_eq!(definition("#eval $a\nlet a = x"), ("main".to_owned(), 12));
    assert_eq!(definition("#eval $a where a = a"), ("main".to_owned(), 14));
    assert_eq!(definition("import \"l$ib\""), ("lib".to_owned(), 0));
}

#[test]
fn references_span_files_and_occurrences_do_not() {
    let (workspace, _, cursor) = marked("f(x) -> x^0 $- x^1\ng(x) -> (x -");
    let in_library = ARITHMETIC.matches(" - ").count();
    assert_eq!(workspace.references("main", cursor.start).len(), 2 + in_library);
    assert_eq!(workspace.occurrences("main", cursor.start).len(), 2);
    let variable = workspace.occurrences("main", 2);
    assert_eq!(Vec::from_iter(variable.iter().map(|it| it.is_definition)), [true, false, false]);
}

/// The new text, or the reason for the refusal.
fn rename(source: &str, name: &str) -> String {
    let (workspace, text, cursor) = marked(source);
    workspace
        .rename("main", cursor.start, name)
        .map_or_else(|reason| reason, |edits| applied(&text, "main", &edits))
}

#[test]
fn a_variable_is_renamed_through_lets_and_with_its_atoms() {
    let source = "#assert b == $x\nlet a = x\nlet b = (x.9 suc)a\nlet c = z\n\
                  #eval (a, c)\n#eval (x, c)\nf(x) -> x";
    assert_eq!(
        rename(source, "y"),
        "#assert b == y\nlet a = y\nlet b = (y.9 suc)a\nlet c = z\n\
         #eval (a, c)\n#eval (x, c)\nf(x) -> x"
    );
    assert_eq!(rename(source, "z"), "`z` is already in use here");
    assert_eq!(rename(source, "f"), "`f` is already in use here");
    assert_eq!(rename("let a = $A 0\n#assert a == A 0", "B"), "let a = B 0\n#assert a == B 0");
    assert_eq!(rename("let a = $x\n#eval (a, y)", "y"), "`y` is already in use here");
    assert_eq!(
        rename("#assert $x == x[0] upto 0\n#eval x[0]", "y"),
        "#assert y == y[0] upto 0\n#eval x[0]"
    );
}

#[test]
fn a_bound_name_is_known_by_its_binding() {
    let (workspace, _, cursor) = marked("#eval ((a^0 + $a^1 where a = a), (a where a = y))");
    let found = workspace.references("main", cursor.start);
    assert_eq!(
        Vec::from_iter(found.iter().map(|it| (it.span.start, it.is_definition))),
        [(8, false), (14, false), (24, true)]
    );
    let cases = [
        ("#eval ($a where a = a)\n#eval a", "#eval (b where b = a)\n#eval a"),
        ("#eval (a where a = $a)", "#eval (a where a = b)"),
        ("f(x) -> c where ($a, _) = x, c = a", "f(x) -> c where (b, _) = x, c = b"),
        ("let b = x\nf(x) -> $a where a = x", "let b = x\nf(x) -> b where b = x"),
        ("#assert $x == x if |x| <= 1", "#assert b == b if |b| <= 1"),
    ];
    for (source, expected) in cases {
        assert_eq!(rename(source, "b"), expected);
    }
    for source in [
        "f(b) -> $a where a = b",
        "f($x) -> b where b = x",
        "#eval ($a, b) where a = x",
        "#eval (b, $y) where b = x",
        "#eval (a, b) where ($a, b) = x",
        "let b = x\n#eval $a where a = y",
        "let $a = x\n#eval b where b = y",
        "let a = $x\n#eval (a, b) where b = y",
    ] {
        assert_eq!(rename(source, "b"), "`b` is already in use here", "{source}");
    }
}

#[test]
fn a_renamed_operator_does_not_join_its_neighbours() {
    assert_eq!(rename("x$*y -> x**.1 0*y", "/"), "x/y -> x/ /.1 0 /y");
    assert_eq!(rename("x $* y -> x *// why\n  y", "/"), "x / y -> x / // why\n  y");
    assert_eq!(rename("x$/⟨_Y _Z⟩ 0 -> x", "*"), "x*⟨_Y _Z⟩ 0 -> x");
    let text = "x + y -> x\n#eval A^0+.1";
    let edits = workspace(&[("a", text)]).rename("a", 2, "-").unwrap();
    assert_eq!(applied(text, "a", &edits), "x - y -> x\n#eval A^0 -.1");
}

#[test]
fn a_rename_keeps_the_meaning_or_is_refused() {
    assert_eq!(
        rename("$f(f) -> (f.1 suc)f\n#assert direct f", "g"),
        "g(f) -> (g.1 suc)f\n#assert direct g"
    );
    assert_eq!(rename("f($x) -> x\ng(x) -> x", "y"), "f(y) -> y\ng(x) -> x");
    assert_eq!(rename("let $a = x\n#eval a\nf(a) -> a", "b"), "let b = x\n#eval b\nf(a) -> a");
    for source in [
        "f($x, y) -> x",
        "$f(x) -> x\n#eval y[1]",
        "$f(x) -> y(x)",
        "$f(x) -> (f.1 suc)x\n#assert f(y) != y",
        "let a = y\n#eval ($x, a)",
        "let $a = x\n#eval y",
    ] {
        assert_eq!(rename(source, "y"), "`y` is already in use here", "{source}");
    }
    assert!(rename("#eval x $+ y", "*").contains("binds differently"));
    assert!(rename("f($X 0) -> X 0", "x").contains("upper-case initial"));
    for name in ["X", "suc", "a b", "_", ""] {
        assert!(rename("f($x) -> x", name).contains("lower-case initial"));
    }
}

#[test]
fn a_rename_reaches_importers_and_spares_a_namesake() {
    let files = [("a", "f(x) -> x"), ("b", "import \"a\"\ng(x) -> f(x)"), ("c", "f(x) -> x")];
    let workspace = workspace(&files);
    let edits = workspace.rename("a", 0, "h").unwrap();
    assert_eq!(
        files.map(|(key, text)| applied(text, key, &edits)),
        ["h(x) -> x", "import \"a\"\ng(x) -> h(x)", "f(x) -> x"]
    );
    assert_eq!(workspace.rename("a", 0, "g").unwrap_err(), "`g` is already in use in b");
}

#[test]
fn the_outline_groups_a_functions_rules() {
    let workspace = with_arithmetic("half(x) -> x\nhalf(\nlet whole = x\n(");
    let outline = |key, query| {
        Vec::from_iter(
            workspace
                .outline(key, query)
                .into_iter()
                .map(|it| (it.name, it.signature, it.span.end)),
        )
    };
    assert_eq!(
        outline("main", ""),
        [("half".to_owned(), Some("nat -> nat".to_owned()), 18), ("whole".to_owned(), None, 32)]
    );
    assert_eq!((outline("main", "HF").len(), outline("lib", "").len()), (1, 2));
}
