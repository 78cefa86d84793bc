//! `terminates` and `total` are keywords only where a claim has no other reading.

use cn_syntax::{Claim, ClaimSubject, File, ItemKind, format};

fn reading(text: &str) -> String {
    let file = File::parse(text);
    let item = &file.items()[0];
    match item.kind() {
        ItemKind::Claim { claim, .. } => match **claim {
            Claim::Termination { subject: ClaimSubject::Function(it), .. } => {
                format!("function {}", it.value)
            }
            Claim::Termination { .. } => format!("term {}", item.sides().next().unwrap().text()),
            _ => "relation".to_owned(),
        },
        ItemKind::Broken(error) => format!("{}; {:?}", error.message, error.help),
        other => panic!("{other:?}"),
    }
}

#[test]
fn before_a_relation_they_are_names() {
    for rest in [
        " == y",
        " - x == y",
        " (x) ≃ y",
        "^0 != y",
        "⁰ ~> y",
        "[2] == y",
        ".1 0 == y",
        "s == y",
        "é == y",
        "(x) // |\n\n// #\n  == y",
        " -\n  x == y",
        "\n  (x\n) == y",
        " - <X Y^-> 0 == y",
        " - if == 1!y",
        " - Xif 0 == y",
        "(x) == y if |y| == 1",
    ] {
        for word in ["total", "terminates"] {
            assert_eq!(reading(&format!("#assert {word}{rest}")), "relation", "{rest}");
        }
    }
}

#[test]
fn elsewhere_they_are_claims() {
    for (text, expected) in [
        ("#prove total f", "function f"),
        ("#refute terminates total upto 2 suc", "function total"),
        ("#assert total - // a == b", "function -"),
        ("#assert total /\n  #assert x == y", "function /"),
        ("#assert total *\n  f(x) -> x\n  import \"==\"", "function *"),
        ("#assert total(f)", "term (f)"),
        ("#assert total f^0", "term f^0"),
        ("#prove total x - y if |y| == |x|", "term x - y"),
        ("#prove total (x - y) if 1 == |x|", "term (x - y)"),
        ("#prove terminates (X suc)x\n  + y", "term (X suc)x\n  + y"),
    ] {
        assert_eq!(reading(text), expected, "{text}");
    }
}

#[test]
fn errors_say_what_the_claim_takes() {
    for (text, expected) in [
        ("#prove total", "expected a function or a term after `total`"),
        ("#prove total f(x) == x", "expected the end of the item, found `==`"),
        ("#assert total(x) = x", "expected `==`, found `=`"),
        ("#prove total - if 1 <= |x|", "as in `x - y`"),
        ("#prove total f if 1 <= |x|", "as in `f(x)`"),
    ] {
        assert!(reading(text).contains(expected), "{}", reading(text));
    }
}

#[test]
fn the_formatter_sets_the_keyword_apart() {
    let file = File::parse("#prove  total(x)\n#prove total-\n#prove total (x)==x\n");
    assert_eq!(format(&file), "#prove total (x)\n#prove total -\n#prove total(x) == x\n");
}
