//! What is proved of a function unasked: its hover, and the lines that an action writes.

use cn_core::{Cancel, Fix, LibraryFile, Markup, Options, Severity, Workspace};
use cn_syntax::Span;

use crate::snapshot::{assert_cases, case};
use crate::{ARITHMETIC, applied, marked, workspace};

/// Does for a file's functions what the server does, and says how many had to be surveyed.
fn survey(workspace: &mut Workspace, key: &str) -> usize {
    let functions = workspace.functions_to_survey(key).into_iter();
    let surveys: Vec<_> = functions.filter_map(|it| workspace.survey_to_run(key, it)).collect();
    for survey in &surveys {
        workspace.record_facts(key, survey.run(&Options::default()).unwrap());
    }
    surveys.len()
}

fn hover(workspace: &Workspace, offset: usize) -> String {
    workspace.hover("main", offset as u32).unwrap().text(Markup::Markdown, &Cancel::default())
}

fn action(workspace: &Workspace, key: &str, offset: usize) -> Option<Fix> {
    let fixes = workspace.refactorings(key, Span::new(offset, offset));
    fixes.into_iter().find(|it| it.title.contains("#prove"))
}

fn edit(workspace: &mut Workspace, key: &str, old: &str, new: &str) {
    let start = workspace.file(key).unwrap().text().find(old).unwrap();
    workspace.edit(key, start..start + old.len(), new);
    workspace.update();
}

/// The text after the action on every function. All its `#prove`s must check and be proved.
fn with_facts_written(text: &str) -> String {
    let mut workspace = workspace(&[("main", text)]);
    survey(&mut workspace, "main");
    for index in (0..workspace.file("main").unwrap().items().len()).rev() {
        let file = workspace.file("main").unwrap();
        let start = file.start_of(index) + file.items()[index].span().start;
        for edit in action(&workspace, "main", start as usize).into_iter().flat_map(|it| it.edits) {
            workspace.edit("main", edit.span.range(), &edit.text);
            workspace.update();
        }
    }
    let written = workspace.file("main").unwrap().text();
    let diagnostics = workspace.diagnostics("main");
    assert!(diagnostics.iter().all(|it| it.code.severity() != Severity::Error), "{written}");
    let queries = workspace.queries("main").map(|it| it.1.unwrap());
    for query in queries.filter(|it| it.source().starts_with("#prove")) {
        assert_eq!(query.answer(&Options::default()).proved, Some(true), "{}", query.source());
    }
    written
}

#[test]
fn a_hover_says_what_is_proved() {
    let surveyed = |source: &str| {
        let (mut workspace, _, cursor) = marked(source);
        assert!(!hover(&workspace, cursor.start as usize).contains("Proved"));
        survey(&mut workspace, "main");
        case(source, &hover(&workspace, cursor.start as usize))
    };
    assert_cases!([
        surveyed("#assert direct $-"),
        surveyed("f(x, y) → x $− y"),
        surveyed("$swap(x, y) -> (y, x)"),
        surveyed("$pred((_X suc)x) -> x"),
        surveyed("$loop(x) -> loop(x)"),
        surveyed("$faulty(x) -> y"),
        surveyed("fun $later : nat -> nat"),
    ]);
}

#[test]
fn facts_last_as_long_as_what_the_function_reaches() {
    let (mut workspace, ..) = marked("$f(x, y) -> x + y\ng(x) -> x");
    let is_known = |workspace: &Workspace| hover(workspace, 0).contains("`|x| + |y|`");
    assert_eq!(survey(&mut workspace, "main"), 3);

    edit(&mut workspace, "main", "g(x) -> x", "\n\ng(x) -> g(x)\nlet a = x[0]");
    assert!(is_known(&workspace));
    assert_eq!(survey(&mut workspace, "main"), 1);

    for (key, old, new) in [
        ("lib", "-> (X suc)(x + y)", "-> x  +  y"),
        ("lib", "<X Y> 0", "<X Z> 0"),
        ("main", "x + y", "x - y"),
        ("main", "let a", "let x"),
        ("main", "import", "limit 4\nimport"),
    ] {
        edit(&mut workspace, key, old, new);
        assert!(!hover(&workspace, 0).contains("Proved"), "{new}");
        assert_eq!(action(&workspace, "main", 0), None);
        edit(&mut workspace, key, new, old);
        assert!(is_known(&workspace), "{new}");
    }
}

#[test]
fn facts_that_come_late_or_are_cancelled_are_not_shown() {
    let mut workspace = workspace(&[("main", "f(x) -> x")]);
    let function = workspace.functions_to_survey("main")[0];
    let survey = workspace.survey_to_run("main", function).unwrap();
    edit(&mut workspace, "main", "-> x", "-> f(x)");
    let options = Options::default();
    workspace.record_facts("main", survey.run(&options).unwrap());
    assert!(!hover(&workspace, 0).contains("Proved"));
    options.cancel.cancel();
    assert!(survey.run(&options).is_none());
}

#[test]
fn a_large_file_is_surveyed_around_the_last_edit() {
    let text: String = (0..1000).map(|number| format!("f{number}(x) -> x\n")).collect();
    let mut workspace = workspace(&[("main", &text)]);
    edit(&mut workspace, "main", "f700(x) -> x", "f700(y) -> y");
    let functions = workspace.functions_to_survey("main");
    assert_eq!((functions.len(), functions[0].as_str()), (100, "f700"));
}

#[test]
fn every_written_line_is_proved() {
    let written = |text: &str| case(text, &with_facts_written(text));
    assert_cases!([
        written(ARITHMETIC),
        written("swap(x, y) -> (y, x) // a comment\n\nx % y -> (y, x)"),
        written("(X suc)x × y → (X suc)(x × y)\n_X 0 × y → y\nswap(x, y) → (y, x)"),
        written("let x = a[1]\nlet z = a[2]\ny(a) -> a\nfirst(a, _b) -> a"),
        written("pred((_X suc)x) -> x\nonly(X 0) -> X 0"),
        written("last(_a, _b, _c, _d, e) -> e"),
        written("f(x) -> x\n#prove terminates f\n#prove |f(n)| ≃ |n|\n#assert confluent f"),
        written("loop(x) -> loop(x)"),
    ]);
}

#[test]
fn functions_named_like_keywords_get_all_their_lines() {
    for name in ["total", "terminates", "where", "if", "f'", "f₁"] {
        let written = with_facts_written(&format!("{name}((_X suc)x) -> x\r\n"));
        assert!(written.matches("\r\n#prove").count() >= 3, "{written}");
    }
}

#[test]
fn the_librarys_text_gets_lines_but_the_library_does_not() {
    let numbers = LibraryFile::ALL[1];
    let written = with_facts_written(numbers.text);
    assert!(written.contains("#prove |double(x)| == 2 * |x|\n"), "{written}");

    let mut workspace = workspace(&[("main", "import numbers\n#eval double(x)")]);
    survey(&mut workspace, "main");
    assert!(hover(&workspace, 21).contains("plain value `2 * |x|`"));
    survey(&mut workspace, numbers.key);
    assert_eq!(action(&workspace, numbers.key, numbers.text.find("fun double").unwrap()), None);
}

#[test]
fn the_action_is_on_a_declaration_too() {
    let text = "fun f : nat -> nat\nf(x) -> x\ng(x) -> x";
    let mut workspace = workspace(&[("main", text)]);
    survey(&mut workspace, "main");
    let written = applied(text, "main", &action(&workspace, "main", 0).unwrap().edits);
    assert!(written.contains("f(x) -> x\n\n#prove total f(x)\n"), "{written}");
}
