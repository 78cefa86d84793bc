use cn_core::{Notation, Options};

use crate::{answer_queries, marked, with_arithmetic};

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
    assert_eq!(
        panel("#eval $g(x)"),
        "#eval g(x)\nunknown-function: `g` is not defined\n\
        help: give it a rule or a `fun` line, or import a file that does; no function is built in"
    );
    assert_eq!(
        panel("#eval $x +"),
        "#eval x +\nsyntax: expected a term after `+`\n\
        help: finish the item; to go on in the next line, indent that line"
    );
    assert_eq!(
        panel("f(x) -> y\n#eval $f(x)"),
        "f(x)\nNo answer: the definition of `f` has an error"
    );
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

#[test]
fn diagnostics_come_first_and_a_faulty_rule_has_no_result() {
    let headings = |source: &str, thorough| {
        let (workspace, _, selection) = marked(source);
        let panel = workspace.inspect("main", selection).unwrap().panel(
            &Options::default(),
            false,
            thorough,
        );
        Vec::from_iter(panel.sections.into_iter().map(|it| it.heading)).join("|")
    };
    assert_eq!(headings("f(x) -> $y", false), "unbound-variable");
    assert_eq!(headings("f(x, y) -> $x", false), "lost-condition|Result|All results");
    assert_eq!(headings("#eval $x[0] - y[1]", false), "stuck|Result|All results");
    assert_eq!(headings("#eval $x[0] + y[1]", true), "All results|Result");
    assert_eq!(headings("#refute $AB == B", false), "joined-variables|Passed|Counterexample");
    assert_eq!(headings("limit $2", false), "limit-value");
    assert!(panel("#eval $2+1").contains("help: there are no plain numerals"));
}

#[test]
fn a_pattern_and_a_call_that_waits_are_not_stuck() {
    assert_eq!(
        panel("f(x) -> x\nf((X $suc)x) -> (X suc) f(x)"),
        "f((X suc)x) -> (X suc) f(x)\nRule 2 of 2: The left side is a pattern. \
         The right side, or a query, shows a result. [|fun f : nat -> nat]"
    );
    assert!(panel("f(x, y) -> x $+ y").ends_with(
        "All results: A call waits for the value of a variable. \
        Results come with ground numbers, such as `x[2]`."
    ));
}

#[test]
fn the_overview_has_the_errors_and_the_answers() {
    let mut workspace = with_arithmetic("f(x) -> y\n#eval x[0] + y[0]");
    answer_queries(&mut workspace, "main");
    let sections = workspace.overview("main").unwrap().sections;
    assert_eq!(sections[0].heading, "Line 1: unbound-variable");
    let row = &sections[1].rows[0];
    assert_eq!([&row.label, &row.term], ["`#eval x[0] + y[0]`", "0 ⇝ <x.0 y.0> 0"]);
}

#[test]
fn traces_and_counterexamples_are_exported_whole_or_not_at_all() {
    let workspace = with_arithmetic("#assert x_a + y == y\n#assert x == x");
    let (query, _) = workspace.query_at("main", 0).unwrap();
    let subject = workspace.subject_of("main", "x[3] + y[0]").unwrap();
    let mut options = Options::default();
    assert_eq!(
        query.export_counterexample(&options).unwrap(),
        "#assert x_a + y == y\nfails for x_a = x_a[0], y = y[0]: the normal forms differ\n\
         left: <x_a.0 y.0> 0\nright: y.0 0\n"
    );
    assert!(
        subject
            .export_trace(&options)
            .unwrap()
            .ends_with("\n-> (x.3 suc)(x.2 suc)(x.1 suc) <x.0 y.0> 0\n")
    );
    assert!(workspace.query_at("main", 25).unwrap().0.export_counterexample(&options).is_err());

    options.notation = Notation::Latex;
    let latex = query.export_counterexample(&options).unwrap();
    assert_eq!(latex.lines().nth(1).unwrap(), r"& \textit{x\_a} = \textit{x\_a}[\mathsf{0}] \\");
    assert_eq!(latex.lines().nth(6).unwrap(), r"& \quad ({y}0)\,\mathsf{0}");
    options.max_listed = 1;
    assert!(subject.export_trace(&options).unwrap_err().contains("too long"));
    (options.max_listed, options.max_length) = (100, 10);
    assert!(subject.export_trace(&options).unwrap_err().contains("too long"));
}
