use cn_core::{Options, Panel};

use crate::snapshot::{assert_cases, case, prefixed, underlined};
use crate::{answer_queries, marked, with_arithmetic};

/// The title, and each section with its note, its labels and their terms.
fn drawn(panel: Panel) -> String {
    let mut text = format!("{}\n", panel.title);
    for section in panel.sections {
        text += &format!("\n## {} ({})\n", section.heading, section.tone);
        text.extend(section.note.lines().map(|line| format!("{line}\n")));
        for row in section.rules {
            let cells = section.columns.iter().zip(&row.cells);
            let cells = Vec::from_iter(cells.map(|(column, cell)| format!("{column}: {cell}")));
            text += &format!("    {}:{} {}\n", row.rule.path, row.rule.line, cells.join(" | "));
        }
        for row in section.rows {
            if !row.label.is_empty() {
                text += &format!("{}:\n", row.label);
            }
            let marks = Vec::from_iter(row.marks.iter().map(|&[start, end]| start..end));
            text += &prefixed("    ", underlined(&row.term, &marks).trim_end());
        }
    }
    text.trim_end().to_owned()
}

fn inspected(source: &str, thorough: bool) -> String {
    let (workspace, _, selection) = marked(source);
    let Some(inspection) = workspace.inspect("main", selection) else {
        return "(no panel)".to_owned();
    };
    drawn(inspection.panel(&Options::default(), false, thorough))
}

fn panel(source: &str) -> String {
    case(source, &inspected(source, false))
}

fn thorough_panel(source: &str) -> String {
    case(source, &format!("(thorough)\n{}", inspected(source, true)))
}

#[test]
fn conditions_terms_and_claims_show_their_answers() {
    assert_cases!([
        panel("#eval <A^0 $A^1> 0"),
        panel("#eval ($X suc) x[0] + y[0]"),
        thorough_panel("#eval $x[0] + y[1]"),
        panel("#assert (A suc)x $== (B suc)x"),
    ]);
}

#[test]
fn a_proof_is_shown_or_what_stands_in_its_way() {
    assert_cases!([
        panel("$#prove terminates -"),
        panel("pred((_X suc)x) -> x\n$#prove confluent pred upto 1"),
    ]);
}

#[test]
fn so_do_a_where_and_a_comparison_of_plain_values() {
    assert_cases!([
        panel("#eval (a^0, a^1) $where a = x[1]"),
        panel("f(x, y) -> $a + y where a = x"),
        panel("#assert |x + y| $<= 2 * |x| if 1 <= |x|"),
        panel("#assert x == x if |$x| <= 1"),
    ]);
}

#[test]
fn a_fault_is_named_and_other_places_show_nothing() {
    assert_cases!([
        panel("#eval $g(x)"),
        panel("#eval $x +"),
        panel("#eval $2+1"),
        panel("f(x) -> $y"),
        panel("f(x) -> y\n#eval $f(x)"),
        panel("limit $2"),
        panel("limit $3"),
        panel("// $\n#assert A == A"),
    ]);
}

#[test]
fn warnings_come_before_the_answer() {
    assert_cases!(
        [panel("f(x, y) -> $x"), panel("#eval $x[0] - y[1]"), panel("#refute $AB == B"),]
    );
}

#[test]
fn a_pattern_and_a_call_that_waits_are_not_stuck() {
    assert_cases!([panel("f(x) -> x\nf((X $suc)x) -> (X suc) f(x)"), panel("f(x, y) -> x $+ y")]);
}

#[test]
fn the_overview_has_the_errors_and_the_answers() {
    let source = "f(x) -> y\n#eval x[0] + y[0]";
    let mut workspace = with_arithmetic(source);
    answer_queries(&mut workspace, "main");
    assert_cases!([case(source, &drawn(workspace.overview("main").unwrap()))]);
}
