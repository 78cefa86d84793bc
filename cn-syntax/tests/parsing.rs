use cn_syntax::{File, ItemKind, NodeKind, TokenKind, limits};
use proptest::prelude::*;

fn errors(text: &str) -> Vec<String> {
    let file = File::parse(text);
    assert_eq!(file.text(), text);
    let broken = file.items().iter().filter_map(|item| match item.kind() {
        ItemKind::Broken(error) => Some(format!("[{}] {}", item.slice(error.span), error.message)),
        _ => None,
    });
    broken.collect()
}

fn code_of_items(text: &str) -> Vec<String> {
    let file = File::parse(text);
    let items = file.items().iter().filter(|item| *item.kind() != ItemKind::Comments);
    items.map(|item| item.slice(item.span()).to_owned()).collect()
}

#[test]
fn errors_say_what_was_expected() {
    let cases = [
        ("f((X suc)x -> x", "[->] expected `,` or `)`, found `->`"),
        ("h(x) -> // later", "[->] expected a term after `->`"),
        ("h(x)", "[)] expected `->` after `)`"),
        ("j(X 0) -> <X 0", "[0] expected `>`, found `0`"),
        ("f(X) -> x", "[)] expected `0` or `=>`, found `)`"),
        ("f((X x) -> x", "[x] expected `suc`, `0`, `=>`, `,` or `)`, found `x`"),
        ("f(x) -> x y", "[y] expected the end of the item, found `y`"),
        ("f(x) -> <> 0", "[>] expected a condition, found `>`"),
        ("#eval (", "[(] expected a term after `(`"),
        ("#eval", "[#eval] expected a term or a condition after `#eval`"),
        (
            "#evalx",
            "[#evalx] expected `#eval`, `#all`, `#assert`, `#refute` or `#prove`, found `#evalx`",
        ),
        ("#assert", "[#assert] expected a claim such as `a == b` after `#assert`"),
        ("#assert x", "[x] expected `==`, `!=` or `~>` after `x`"),
        ("#assert |x", "[x] expected `|` after `x`"),
        ("#assert algo f == g", "[g] expected `algo`, found `g`"),
        ("#assert direct", "[direct] expected a function after `direct`"),
        ("#assert x == x upto", "[upto] expected a whole number after `upto`"),
        ("#eval x[n]", "[n] expected a count, or a shape made of `s` (suc) and `a` (ann)"),
        ("fun f : int -> nat", "[int] expected a type such as `nat`, found `int`"),
        ("fun f : nat^0 -> nat", "[0] expected a power of at least 1"),
        ("let X = x", "[X] expected a name with a lower-case initial, found `X`"),
        ("import X", "[X] expected a path in double quotes, or a library's name, found `X`"),
        ("f(x) -> a where", "[where] expected a name, or a tuple of names after `where`"),
        ("f(x) -> a where a", "[a] expected `=` after `a`"),
        ("f(x) -> a where a =", "[=] expected a term after `=`"),
        ("f(x) -> a where a = x,", "[,] expected a name, or a tuple of names after `,`"),
        ("f(x) -> a where A = x", "[A] expected a name, or a tuple of names, found `A`"),
        ("#assert |x| < 1", "[<] expected `==` or `<=`, found `<`"),
        ("#assert x == x if |x|", "[|] expected `==` or `<=` after `|`"),
        (
            "#assert x == x if",
            "[if] expected a whole number, or a plain value such as `|x|` after `if`",
        ),
        (
            "#assert x == x if |x[1]| <= 1",
            "[x[1]] expected one variable: the bars of a precondition hold nothing else",
        ),
        (
            "#assert |x| <= 18446744073709551616",
            "[18446744073709551616] this number is too large: the limit is 18446744073709551615",
        ),
        ("#assert |x| \\leq 1", "[\\leq] `\\leq` is LaTeX; write `<=`"),
        ("f(let) -> x", "[let] expected a term, found `let`"),
        (
            "f(x) -> x\u{200b}",
            "[\u{200b}] expected the end of the item, found the character U+200B",
        ),
        ("f(x) –> x", "[–>] `–>` (U+2013) is not a CN symbol; write `->`"),
        ("f(X 0) -> \u{2329}X> 0", "[\u{2329}] `\u{2329}` (U+2329) is not a CN symbol; write `<`"),
        ("f((X \\suc)x) -> x", "[\\suc] `\\suc` is LaTeX; write `suc`"),
        ("import “a.cn”", "[“] `“` (U+201C) is not a CN symbol; write `\"`"),
    ];
    for (text, expected) in cases {
        assert_eq!(errors(text), [expected], "{text}");
        assert_eq!(errors(&format!("// é\r\ng(x) -> x\r\n{text}\r\ng(x) -> x")), [expected]);
    }
}

#[test]
fn a_newcomers_slips_get_help() {
    let cases = [
        ("f((x suc)y) -> y", "a condition variable starts with an upper-case"),
        ("f(_ 0) -> f.1 0", "a condition variable starts with an upper-case"),
        ("F(x) -> x", "a function's name starts with a lower-case"),
        ("f(X) -> X", "a number variable starts with a lower-case"),
        ("f(x) -> x^-", "a copy exponent holds only"),
        ("#eval A^2", "an exponent holds only"),
        ("f(0) -> 0", "there are no plain numerals"),
        ("import arithmetic.cn", "the path of a file needs double quotes"),
        ("f(x) -> b where a = x where b = a", "one `where` takes several bindings"),
        ("f(x) -> b where a = x (b, c) = a", "a comma separates two bindings"),
        ("f(x) -> f(a where a = x)", "needs parentheses of its own"),
        ("#assert x == a where a = x", "needs parentheses of its own"),
        ("where a = x", "only if its line is indented"),
        ("f(x) -> x if |x| <= 1", "only a claim can have a precondition"),
        ("if |x| <= 1", "only if its line is indented"),
        ("#assert x == x upto 2 if |x| <= 1", "comes before `upto`"),
        ("#assert confluent f if |x| <= 1", "take no precondition"),
        ("#assert algo f == algo g if |x| <= 1", "take no precondition"),
        ("f(x) -> let a = x in a", "write `t where a = s`"),
        ("#eval f(let (a, b) = x in a)", "write `t where a = s`"),
        ("f(let) -> x", "is a reserved word"),
        ("f(x) -> g(x) where g(y) = y", "defines no function"),
        ("where g(y) = y", "defines no function"),
        ("#assert |x| >= 0", "`b <= a` for `a >= b`"),
        ("#assert 1 ≥ |x|", "`b <= a` for `a >= b`"),
        ("#assert |x| > 0", "`b + 1 <= a` for `a > b`"),
        ("#assert x == x if 0 < |x|", "`a + 1 <= b` for `a < b`"),
        ("#assert x == x if |x| != 0", "`1 <= a` for `a != 0`"),
        ("#assert x == y if 1 <= |y| and 1 <= |x|", "a comma separates two preconditions"),
        ("#assert x == y if 1 <= |y| && 1 <= |x|", "a comma separates two preconditions"),
        ("#assert x == y if 1 <= |y| or 1 <= |x|", "a claim of its own for each case"),
        ("#assert x == y if 1 <= |y| <= |x|", "split it in two"),
        ("#assert x == x if x <= 1", "put a term between bars"),
        ("#assert x == x if |x| >= 1", "compared by `==` or `<=`"),
        ("#assert |x| - 1 <= |x|", "move a subtrahend"),
        ("#assert x <= y", "`<=` compares plain values"),
        ("#eval |x|", "can only stand in a claim"),
    ];
    for (text, expected) in cases {
        let file = File::parse(text);
        let ItemKind::Broken(error) = file.items()[0].kind() else { panic!("{text}") };
        assert!(
            error.help.as_ref().is_some_and(|help| help.contains(expected)),
            "{text}: {error:?}"
        );
    }
}

#[test]
fn the_layout_rule_decides_where_items_end() {
    let items = [
        "f(x)\n  -> x\n  // why\n\n  + y",
        "g(x,\n  y\n) -> x",
        "#assert x\n  == x\n  upto 2",
        "h(x) ->\n  x",
        "uptown(x) -> x",
        "k(x) -> b\n  where a = x,\n  (b, _) = a",
        "k(x) -> a\n  // why\n  where( a,b′ )=x",
        "where(a, b) -> a",
        "where (a) -> a",
        "where + a -> a",
        "whereas(a) -> a",
        "#assert |x|\n  ≤ 1\n  + |x| if\n  1 <= |x|,\n  |x| <= 2",
        "if(x) -> x",
        "#assert x == x\n  if 1 <= |x|",
        "if2(x) -> x",
        "#assert total (x)\n  // why\n  if|x| == 1\n  upto 2",
        "#assert x == x\n  if\n    |x| <= 1",
        "if / x -> x",
        "k(x) -> b\n  where // why\n\n    a = x,\n    b = a",
        "k(x) -> a\n  where\n  (a, _) = x",
        "where\n  (a, b) -> a",
    ];
    for separator in ["\n", "\n  ", "\r", "\r\n\t// c\r\n\u{a0}"] {
        let text = items.join(separator);
        assert_eq!(errors(&text), [""; 0]);
        assert_eq!(code_of_items(&text), items);
    }
    assert_eq!(errors("f(x)\n-> x").len(), 2);
}

#[test]
fn where_and_if_are_keywords_only_after_a_whole_term() {
    let cases = [
        ("where(if) -> if", 0),
        ("where + if -> (A suc)^0 where", 0),
        ("fun where : nat -> nat", 0),
        ("let where = 1!if", 0),
        ("#eval (A where.1 if.2 => where, if[2])", 0),
        ("#assert algo if <= algo where upto 1", 0),
        ("#eval where where where = where(where)", 1),
        ("#assert if == if if |if| <= 1", 1),
        ("#eval where where where = where(", 1),
        ("#assert if == if if |if| <=", 1),
    ];
    for (text, expected) in cases {
        let file = File::parse(text);
        let item = &file.items()[0];
        let keywords = item.code().filter(|token| {
            token.kind == TokenKind::Keyword && ["where", "if"].contains(&item.slice(token.span))
        });
        assert_eq!(keywords.count(), expected, "{text}");
        assert_eq!(errors(text).is_empty(), !text.ends_with(['(', '=']), "{text}");
    }
}

#[test]
fn a_bound_name_is_seen_by_the_body_and_the_later_bindings() {
    // Each use that is bound is in capitals.
    for expected in [
        "#eval (A, B, c) where a = b, b = A",
        "#eval A where a = a",
        "#eval (A, B) where (a, b) = (b, a)",
        "#eval ((A where a = x), a)",
        "#eval (f(A, B) where b = A) where a = b",
        "#eval (a(A), a[1], _) where a = x, _ = y",
    ] {
        let mut text = expected.to_lowercase();
        for node in File::parse(&text).items()[0].nodes() {
            if matches!(node.kind(), NodeKind::Bound { .. }) {
                text[node.span().range()].make_ascii_uppercase();
            }
        }
        assert_eq!(text, expected);
    }
}

#[test]
fn a_broken_item_hides_no_indented_neighbour() {
    let text = "  f(x) -> x\n  g(x) -> x )\n      + x\n  h(x) -> x\n";
    assert_eq!(code_of_items(text), ["f(x) -> x", "g(x) -> x )\n      + x", "h(x) -> x"]);
    assert_eq!(errors(text).len(), 1);
}

#[test]
fn depth_is_no_problem_below_the_limit_and_refused_above() {
    let numeral = format!("#eval {}Z 0{}", "(A suc)(".repeat(50_000), ")".repeat(50_000));
    assert_eq!(errors(&numeral), [""; 0]);
    let text = format!("#eval {}\nf(x) -> x", "(".repeat(2_000_000));
    assert_eq!(
        errors(&text),
        [format!("[(] brackets are nested more than {} deep", limits::NESTING)]
    );
    assert_eq!(File::parse(&text).items().len(), 2);
}

const PIECES: [&str; 30] = [
    "f(x) -> x",
    "\n",
    "\n",
    "\r\n",
    "\r",
    " ",
    "  ",
    "(",
    ")",
    "// c",
    "/",
    "->",
    "+ y",
    "#eval ",
    "x",
    "<X Y> 0",
    "é",
    "𝑥",
    "upto 2",
    "where",
    " where a = x",
    "(a, b)",
    "=",
    " if |x| <= 1",
    "#prove total ",
    "#assert x == x",
    "\"",
    "\0",
    "\u{feff}",
    "\u{2028}",
];

fn text(pieces: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(&PIECES[..]), 0..pieces).prop_map(|it| it.concat())
}

proptest! {
    #[test]
    fn edits_give_what_a_fresh_parse_gives(
        mut current in text(30),
        edits in prop::collection::vec((0..120usize, 0..12usize, text(4)), 1..8),
    ) {
        let mut file = File::parse(&current);
        for (start, length, replacement) in edits {
            file.edit(start..start + length, &replacement);
            let range =
                current.floor_char_boundary(start)..current.floor_char_boundary(start + length);
            current.replace_range(range, &replacement);
            prop_assert_eq!(&file.text(), &current);
            prop_assert_eq!(&file, &File::parse(&current));
        }
    }
}

#[test]
fn an_edit_replaces_only_the_item_that_it_touches() {
    let mut file = File::parse("a(x) -> x\nb(x) -> x\nc(x) -> x\n");
    let change = file.edit(18..18, "(");
    assert_eq!((change.index, change.removed.len(), change.inserted), (1, 1, 1));
}

#[test]
fn an_error_in_a_binding_goes_by_the_innermost_parentheses() {
    let cases = [
        ("f(x) -> a where (a) = x", "expected `,`, found `)`", ""),
        ("f(x) -> a where (a, b = x", "expected `,` or `)`, found `=`", ""),
        ("f(x) -> a where (a, = x", "expected a name with a lower-case initial, found `=`", ""),
        ("f(x) -> (a where a)", "expected `=`, found `)`", ""),
        ("f(x) -> a where a == x", "expected a term, found `=`", "with one `=`"),
        ("#eval b where a = x b = a", "found `b`", "a comma separates"),
        ("#eval (b where a = x (b, c) = a)", "found `=`", "a comma separates"),
        ("#eval (b where a = x where b = a)", "found `where`", "one `where` takes"),
        ("#assert (a where a = x) == b where b = x", "found `where`", "needs parentheses"),
        ("#assert (|x| + 1) * 2 <= 1", "found `|`", "take no parentheses"),
    ];
    for (text, message, expected) in cases {
        let file = File::parse(text);
        let ItemKind::Broken(error) = file.items()[0].kind() else { panic!("{text}") };
        let helps = error
            .help
            .as_ref()
            .map_or(expected.is_empty(), |help| !expected.is_empty() && help.contains(expected));
        assert!(error.message.ends_with(message) && helps, "{text}: {error:?}");
    }
}
