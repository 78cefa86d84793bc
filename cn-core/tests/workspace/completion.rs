use crate::marked;

fn complete(source: &str) -> String {
    let (workspace, _, cursor) = marked(source);
    Vec::from_iter(workspace.completions("main", cursor.start).0.into_iter().map(|it| it.text))
        .join("|")
}

#[test]
fn completion_knows_where_it_is() {
    let cases = [
        ("f((X suc)x, y) -> x + $", "X|y|x|f.1|(X suc)|(X, Y ann)|X 0|f"),
        ("f(X 0) -> f.1 0\nf((X suc)x) -> (X s$", "suc"),
        ("f(X 0) -> f.1 0\nf((X suc)x) -> (X^0 $", "suc|ann|x|X|f.2|f"),
        ("f((X suc)x) -> ($", "X|x|f.1|f"),
        ("f(x) -> x\n#assert f(x) == x u$", "upto"),
        ("f(x) -> x\n#assert x == f(x) $", "upto"),
        ("least(x) -> x\n#eval le$", "least"),
        ("least(x) -> x\n#eval le$ast(x)", ""),
        ("#eval x \\do$", "↓|↓"),
        ("f($", "(X suc)|(X, Y ann)|X 0"),
        ("let a = x\n#assert $", "a|(X suc)|(X, Y ann)|X 0|algo|direct|confluent|terminates|total"),
        ("let a = x\n#prove total $", "+|-|a|(X suc)|(X, Y ann)|X 0"),
        ("#pr$", "#prove"),
        ("#assert direct $", "+|-"),
        ("#assert algo + == $", "algo"),
        ("#assert x == y u$", "upto"),
        ("#assert |x| == 2 $", "upto"),
        ("#assert x == y upto 3 $", "suc"),
        ("fun f : $", "nat"),
        ("#ev$", "#eval"),
        ("half(x) -> x\nh$", "half"),
        (
            "half(x) -> x\n$",
            "#eval|#all|#assert|#refute|fun|let|import|limit|#prove|(X suc)|(X, Y ann)|X 0|half",
        ),
        ("import \"sub/$", "in_sub.cn|more/"),
        ("import \"sub/i$", "in_sub.cn"),
        ("import \"a\"$", ""),
        ("import $", "arithmetic|numbers"),
        ("import n$", "numbers"),
        ("f(x) -> x w$", "where"),
        ("f(x) -> x\n  w$", "where"),
        ("f(x) w$", ""),
        ("#assert x == y w$", ""),
        ("f(x) -> x where $", ""),
        ("f(x) -> x where (a, $", ""),
        ("f(x) -> v$ where (v1, v2) = x", "v1|v2"),
        ("f(x) -> x where v1 = x, v2 = v$, v3 = x", "v1"),
        ("f(x) -> ((v1 where v1 = x), v$) where v2 = x", "v2"),
        ("#assert x == y i$", "if"),
        ("#assert |x| <= |y| i$", "if"),
        ("#assert (A suc)x == y + z[1] if |$", "x|y"),
        ("#assert x == y if |x| <= |y| $", "upto"),
        ("// $", ""),
    ];
    for (source, expected) in cases {
        assert_eq!(complete(source), expected, "{source}");
    }
}

#[test]
fn among_many_functions_only_fitting_ones_are_offered() {
    let rules: String = (0..300).map(|number| format!("f{number}(x) -> x\n")).collect();
    let (workspace, _, cursor) = marked(&format!("{rules}#eval f29$"));
    let (found, is_partial) = workspace.completions("main", cursor.start);
    assert_eq!((found.iter().filter(|it| it.detail.is_some()).count(), is_partial), (11, true));
}

#[test]
fn signature_help_follows_the_argument() {
    let help = |source: &str| {
        let (workspace, _, cursor) =
            marked(&format!("/// Doc.\nf((X suc)a, b) -> (a, b)\n{source}"));
        workspace.signature_help("main", cursor.start)
    };
    let second = help("#eval f((A, B ann)x, (C $").unwrap();
    assert_eq!(second.label, "f(a : nat, b : nat) -> nat * nat");
    assert_eq!(
        (&second.label[second.parameters[second.active].range()], second.documentation),
        ("b : nat", Some("Doc.".to_owned()))
    );
    assert_eq!(help("#eval f((A, $").unwrap().active, 0);
    assert_eq!(help("#eval f(x, y)$"), None);
}
