use cn_core::Options;

use crate::{answer_queries, marked};

/// The title and the sections, a line each, with the marked parts in braces.
fn panel(source: &str) -> String {
    let (workspace, _, selection) = marked(source);
    let Some(inspection) = workspace.inspect("main", selection) else { return String::new() };
    let panel = inspection.panel(&Options::default(), false, false);
    let sections = panel.sections.iter().map(|section| {
        let rows = section.rows.iter().map(|row| {
            let mut term = row.term.clone();
            for [start, end] in row.marks.iter().rev() {
                term = format!("{}{{{}}}{}", &term[..*start], &term[*start..*end], &term[*end..]);
            }
            format!(" [{}|{term}]", row.label)
        });
        format!("\n{}: {}{}", section.heading, section.note, rows.collect::<String>())
    });
    panel.title.clone() + &sections.collect::<String>()
}

#[test]
fn a_condition_shows_the_way_to_its_normal_form() {
    assert_eq!(
        panel("#eval <A^0 $A^1> 0"),
        "<A^0 A^1>\nNormal form:  [|<A>]\nThe way there:  [by merge, with A^0 A^1 = A|<{A}>]"
    );
}

#[test]
fn a_term_shows_its_result_and_all_results() {
    assert_eq!(
        panel("#eval ($X suc) x[0] + y[0]"),
        "(X suc) x[0] + y[0]\nResult: Plain value 1, after 2 rule applications. [|(X suc) <x.0 y.0> 0]\n\
         All results: 1 result. [|(X suc) <x.0 y.0> 0]"
    );
}

#[test]
fn a_failed_claim_shows_the_difference() {
    assert_eq!(
        panel("#assert (A suc)x $== (B suc)x"),
        "#assert (A suc)x == (B suc)x\nFailed: fails for x = x[0]: the normal forms differ\n\
         Counterexample:  [left|{(A suc)} x.0 0] [right|{(B suc)} x.0 0]"
    );
}

#[test]
fn a_fault_is_named_and_other_places_show_nothing() {
    assert_eq!(panel("#eval $g(x)"), "g(x)\nNo answer: `g` is not defined");
    assert_eq!(panel("#eval $x +"), "#eval x +\nNo answer: expected a term after `+`");
    assert_eq!([panel("limit $3"), panel("// $\n#assert A == A")], ["", ""]);
}

#[test]
fn a_side_of_a_failed_claim_is_traced_at_the_counterexample() {
    let (mut workspace, _, selection) = marked("#assert $x + y$ == x");
    answer_queries(&mut workspace, "main");
    assert_eq!(
        workspace.select_instance("main", selection).unwrap().subject.source(),
        "x[0] + y[0]"
    );
}
