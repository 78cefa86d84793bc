//! Steps at the edge of what the kernel accepts.

use cn_kernel::{Refusal, System};
use cn_syntax::File;

use super::replay::{Because, ReadStep, law_named, read_substitution, read_term, rule_of};

/// `step` is "before ; law ; after".
fn check(step: &str, direct: bool) -> Result<(), Refusal> {
    let [before, law, after] = step.split(" ; ").collect::<Vec<_>>().try_into().unwrap();
    let because = Because::Law(law_named(law));
    ReadStep { before: read_term(before), because, after: read_term(after) }
        .check(System { limit: 3, direct })
}

#[test]
fn each_law_is_accepted_as_the_paper_writes_it() {
    for step in [
        "(A B) C ; associativity ; A (B C)",
        "A B ; commutativity ; B A",
        "A I <I> ; neutral element ; A",
        "A^--0 ; double inverse ; A^0",
        "(A <B>)^0- ; distribution of exponents ; A^0- <B^0->",
        "(A^0 A^1)^- ; distribution of exponents ; A^0- A^1-",
        "<A> <B C> ; joining of brackets ; <A B> <C>",
        "<A B>^0 <A B>^1- ; cancel ; I",
        "A^0- B A^1- ; merge ; A^- B",
        "<A> 0 ; split ; <A^0 A^1> 0",
        "(A, B ann) C 0 ; wrapping ; (A, <<B>> ann) <C> 0",
        "(A suc)(B suc)x ; exchange 1 ; (B suc)(A suc)x",
        "(A, B ann)(C suc)x ; exchange 2 ; (C suc)(A, B ann)x",
        "(A, B ann)(C, D ann)x ; exchange 3 ; (C, D ann)(A, B ann)x",
        "(A, B ann)(C, D ann)x ; exchange 4 ; (A, D ann)(C, B ann)x",
        "(A suc)(B, C ann)x ; exchange 5 ; (B suc)(A, C ann)x",
        "((A, B ann)x, C 0)^1 ; copy ; ((A^1, B^1 ann)x^1, C^1 0)",
        "2!(x, y) ; tuple-selection ; y",
        "A => (B, C ann)x ; copy-expansion ; (<A^00 B>, <A^01 C> ann)(A^1 => x)",
        "(A^1, A^0 ann)x ; inversion-simplification ; x",
        "((A^1, A^0 ann)x^0)^1 ; inversion-simplification ; x^01",
        "f(b, a) where (a, b) = (x, y) ; sharing ; f(y, x)",
    ] {
        assert_eq!(check(step, false), Ok(()), "{step}");
    }
}

#[test]
fn what_would_make_two_copies_equal_is_refused() {
    for step in [
        "A^00 ; cancel ; A^00 A^01- A^1-1-",
        "A^00- ; neutral element ; A^00- A^1-0- A^1-1-",
        "A^00- A^1 ; split ; A^00- A^01 A^11",
        "(A^0 A^1)^0 ; distribution of exponents ; A^00 A^10",
        "A^00 A^10 ; distribution of exponents ; (A^0 A^1)^0",
        "(<A^0> <A^1->)^1 ; distribution of exponents ; <A^01> <A^1-1>",
        "A^00 A^10 ; merge ; A^0",
        "((A^0, A^1 ann)x)^0 ; copy ; (A^00, A^10 ann)x^0",
        "((<A^0> suc)(B, A^1 ann)x)^0 ; copy ; (<A^0>^0 suc)(B^0, A^10 ann)x^0",
        "x ; inversion-simplification ; (A^0, A^1 ann)x",
        "<A B> 0 ; copy-expansion ; A => B 0",
    ] {
        assert_eq!(check(step, false), Err(Refusal::DoesNotFollow), "{step}");
    }
}

#[test]
fn a_law_does_only_what_it_says() {
    for step in [
        "<A> B ; joining of brackets ; <A B>",
        "<A^0> A^1- ; cancel ; I",
        "A => x ; wrapping ; <A> => x",
        "A ; wrapping ; <A>",
        "(A suc)(B, C ann)(D suc)x ; exchange 1 ; (D suc)(B, C ann)(A suc)x",
        "(B, C ann)(A suc)x ; exchange 5 ; (A, C ann)(B suc)x",
        "(A, B ann)x ; exchange 4 ; (B, A ann)x",
        "(<A^0>, A^1 ann)x ; inversion-simplification ; x",
        "((A^1, A^0 ann)x^0)^1 ; inversion-simplification ; x^11",
        "((A^1, A^0 ann)x)^1 ; inversion-simplification ; x^01",
        "1!f(x) ; tuple-selection ; f(x)",
        "f(x)^0 ; copy ; f(x^0)",
        "(b where b = g(a)) where a = b ; sharing ; b where b = g(x)",
        "(f(a, b) where b = x) where a = b ; sharing ; f(b, b) where b = x",
    ] {
        assert_eq!(check(step, false), Err(Refusal::DoesNotFollow), "{step}");
    }
    let too_large =
        ["<A B> <C D> ; joining of brackets ; <A B C D>", "<A B> 0 ; unwrapping ; A B 0"];
    too_large.iter().for_each(|step| assert_eq!(check(step, false), Err(Refusal::TooLarge)));
    assert_eq!(check("A B ; merge ; B A", false), Err(Refusal::NoChange));
}

#[test]
fn direct_reduction_takes_nothing_back() {
    let inversion = "(A^0, A^1 ann)x ; inversion-simplification ; x";
    for step in ["A^0 A^1 ; merge ; A", "A^0 A^1- ; cancel ; I", inversion] {
        assert_eq!(check(step, true), Err(Refusal::NotDirect), "{step}");
    }
    assert_eq!(check("(A^0 A^1)^0 ; distribution of exponents ; A^00 A^10", true), Ok(()));
}

#[test]
fn a_left_side_must_stand_there_literally_and_is_used_once() {
    let check = |before, x, after| {
        let substitution = read_substitution([("X", x), ("x", "y")].into_iter());
        let because = Because::Rule(
            rule_of(&File::parse("f((X suc)x, _) -> <X f.1> 0").items()[0]),
            substitution,
        );
        ReadStep { before: read_term(before), because, after: read_term(after) }
            .check(System { limit: 3, direct: false })
    };
    assert_eq!(check("f((<B A> suc)y, z)", "<A B>", "<f.1 <A B>> 0"), Ok(()));
    assert_eq!(check("f((<A B> suc)y, z)", "A B", "<f.1 A B> 0"), Err(Refusal::TooLarge));
    for (before, after) in [
        ("f((<A> suc)y, z)", "<f.1 A> 0"),
        ("f((B, C ann)(A suc)y, z)", "<f.1 A> 0"),
        ("(f((A suc)y, z), f((A suc)y, z))", "(<f.1 A> 0, <f.1 A> 0)"),
    ] {
        assert_eq!(check(before, "A", after), Err(Refusal::DoesNotFollow), "{before}");
    }
}
