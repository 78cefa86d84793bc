use cn_syntax::{File, ItemKind, NodeKind, Spelling, format, respell};
use proptest::prelude::*;

fn formatted(text: &str) -> String {
    format(&File::parse(text))
}

#[test]
fn spaces_follow_the_paper() {
    let cases = [
        ("( X0 ,X1 ann) x+y->(X0,X1 ann) ( x+y )", "(X0, X1 ann)x + y -> (X0, X1 ann)(x + y)"),
        ("f (X 0)->(X ^0 suc)g( ⟨ X¹ ⟩0 )", "f(X 0) -> (X^0 suc) g(⟨X¹⟩ 0)"),
        (
            "#assert | 1 ! ( x [ 2 ] ^0,A=>y) |==2 upto 1 suc",
            "#assert |1!(x[2]^0, A => y)| == 2 upto 1 suc",
        ),
        (
            "f(x)->(b,a)where(a,b)=g(x),_=( c  where c=x )",
            "f(x) -> (b, a) where (a, b) = g(x), _ = (c where c = x)",
        ),
        ("where (where)->where  where if=where (if)", "where(where) -> where where if = where(if)"),
        (
            "#assert 2*| x+y |+1≤|(x)|*|y|if|y|<=|x|,1<=2",
            "#assert 2 * |x + y| + 1 ≤ |(x)| * |y| if |y| <= |x|, 1 <= 2",
        ),
        (" import   numbers", "import numbers"),
        ("  fun +:nat ^ 2*nat->ι", "fun + : nat^2 * nat -> ι"),
    ];
    for (text, expected) in cases {
        assert_eq!(formatted(text), format!("{expected}\n"));
    }
}

#[test]
fn arrows_align_within_a_function() {
    let text = "\n\nf((X suc)x) -> x // a\n// b\nf(X 0) → X 0\ng(x)    -> x\n\n\n// end  \n\n";
    let expected = "f((X suc)x) -> x // a\n// b\nf(X 0)      → X 0\ng(x) -> x\n\n// end\n";
    assert_eq!(formatted(text), expected);
}

#[test]
fn bindings_line_up_below_a_where_that_starts_its_line() {
    let cases = [
        (
            "f(x) -> c\n\twhere a = x, // why\n (b, _) = g(\n a),\n c = b",
            "f(x) -> c\n  where a = x, // why\n        (b, _) = g(\n  a),\n        c = b\n",
        ),
        ("f(x) -> b where a = x,\n     b = a", "f(x) -> b where a = x,\n  b = a\n"),
        ("f(x) -> b\n where\n a = x,\n b = a", "f(x) -> b\n  where\n    a = x,\n    b = a\n"),
        ("#assert x == x\n     if 1<=|x|", "#assert x == x\n  if 1 <= |x|\n"),
        ("f(x) -> x\n   where(x) -> x", "f(x) -> x\nwhere(x) -> x\n"),
    ];
    for (text, expected) in cases {
        assert_eq!([formatted(text), formatted(expected)], [expected; 2]);
    }
}

#[test]
fn broken_items_and_line_breaks_stay() {
    let text = "f( x ->  x\r\ng(x) // why\r\n      // how\r\n\t->x";
    assert_eq!(formatted(text), "f( x ->  x\r\ng(x) // why\r\n  // how\r\n  -> x\r\n");
}

#[test]
fn mixed_line_breaks_do_not_join() {
    assert_eq!(formatted("limit 3\rlimit 4\n\nf("), "limit 3\rlimit 4\r\n\nf(");
    assert_eq!(formatted("limit 3\nf(\r \nlimit 4"), "limit 3\nf(\r\n\nlimit 4\n");
}

fn respelled(text: &str, spelling: Spelling) -> String {
    let file = File::parse(text);
    let items = file.items().iter().map(|item| {
        let mut text = item.text().to_owned();
        for (span, new) in respell(item, spelling).into_iter().rev() {
            text.replace_range(span.range(), &new);
        }
        text
    });
    items.collect()
}

#[test]
fn symbols_switch_both_ways() {
    let ascii = "fun - : nat * nat -> nat\nX 0 - y -> <X^0- -.1> => 1!y^10 // a -> b";
    let unicode = "fun − : ι × ι → ι\nX 0 − y → ⟨X⁰⁻ -.1⟩ ⇒ 1↓y¹⁰ // a -> b";
    assert_eq!(respelled(ascii, Spelling::Unicode), unicode);
    assert_eq!(respelled(unicode, Spelling::Ascii), ascii);
    assert_eq!(respelled("#eval A₀⁰0", Spelling::Ascii), "#eval A0^0 0");
    let ascii = "#assert 2 * |x| <= |y| if |x| == 1\n#assert algo f <= algo g";
    let unicode = "#assert 2 × |x| ≤ |y| if |x| ≃ 1\n#assert algo f ≺ algo g";
    assert_eq!(respelled(ascii, Spelling::Unicode), unicode);
    assert_eq!(respelled(unicode, Spelling::Ascii), ascii);
}

fn meaning(text: &str) -> Vec<Result<Vec<NodeKind>, String>> {
    let file = File::parse(text);
    let items = file.items().iter().filter_map(|item| match item.kind() {
        ItemKind::Comments => None,
        ItemKind::Broken(_) => Some(Err(item.text().to_owned())),
        _ => Some(Ok(item.nodes().map(|node| node.kind()).collect())),
    });
    items.collect()
}

fn comments(text: &str) -> usize {
    text.matches("// c").count()
}

fn program() -> impl Strategy<Value = String> {
    let items = [
        "( X suc ) x + y -> ( X suc ) ^0 ( x + y )",
        "X 0 + ( Y , Z ann ) y → ⟨ X Y ⁻ ⟩ 0",
        "f ( x ) -> 1 ! ( x ^0 - x ⁰ , < f.1 x.2- > => x ¹ )",
        "#assert | x [ sas ] | == 2 upto 3 suc",
        "#refute algo - <= algo f",
        "#eval ( A ^- B ⁰ ) ^{1} 0",
        "fun * : nat ^ 2 -> ι ²",
        "let a = ( (",
        "f ( x ) -> ( b , c ) where ( a , b ) = x , c = ( d where d = a ^0 )",
        "where ( if , where ) -> where",
        "#assert 2 * | x + y | + 1 ≤ | x | if | y | <= | x | , 1 == 1 upto 2",
        "import numbers",
    ];
    let gap = prop::sample::select(vec![
        " ",
        " ",
        " ",
        " ",
        " ",
        "",
        "\t ",
        "\n ",
        " // c\n  ",
        "\n// c\n ",
    ]);
    let end = prop::sample::select(vec!["\n", "\n\n\n", " // c\n", "\n  ", "\n// c\n"]);
    let item = (prop::sample::select(items.to_vec()), prop::collection::vec(gap, 30), end)
        .prop_map(|(item, gaps, end)| {
            let spaced: String =
                item.split(' ').zip(gaps).flat_map(|(token, gap)| [token, gap]).collect();
            spaced + end
        });
    prop::collection::vec(item, 0..5).prop_map(|items| items.concat())
}

proptest! {
    #[test]
    fn formatting_keeps_the_meaning_and_is_stable(text in program()) {
        let once = formatted(&text);
        prop_assert_eq!(meaning(&once), meaning(&text));
        prop_assert_eq!(comments(&once), comments(&text));
        prop_assert_eq!(formatted(&once), once);
    }

    #[test]
    fn respelling_keeps_the_meaning(text in program()) {
        for spelling in [Spelling::Ascii, Spelling::Unicode] {
            prop_assert_eq!(meaning(&respelled(&text, spelling)), meaning(&text));
        }
    }
}
