//! The files that `import NAME` brings in.

use cn_core::{LibraryFile, Options, PlainValue, Workspace};
use cn_syntax::{File, Span, Spelling, format};

use crate::workspace;

fn importing(text: &str) -> Workspace {
    workspace(&[("main", &format!("{text}\nimport numbers"))])
}

#[test]
fn it_is_formatted_and_has_not_even_a_hint() {
    for file in LibraryFile::ALL {
        assert_eq!(format(&File::parse(file.text)), file.text);
        assert_eq!(workspace(&[("copy", file.text)]).diagnostics("copy"), []);
    }
}

#[test]
fn a_function_leads_to_its_file_which_cannot_be_changed() {
    let workspace = importing("#eval min(x, y)");
    let home = workspace.definition("main", 6).unwrap();
    let file = LibraryFile::with_key(&home.key).unwrap();
    assert_eq!((file.name, &file.text[home.span.range()]), ("numbers", "min"));

    let variable = file.text.find("x * y").unwrap() as u32;
    for (key, offset) in [("main", 6), (file.key, home.span.start), (file.key, variable)] {
        assert_eq!(workspace.renamable(key, offset), None);
        assert!(workspace.rename(key, offset, "least").unwrap_err().contains("cannot be changed"));
    }
    assert!(workspace.refactorings(file.key, Span::empty(variable)).is_empty());
    assert!(workspace.respelling(file.key, Spelling::Unicode).is_none());
    assert_eq!(workspace.rename("main", 10, "z").unwrap().len(), 1);
}

#[test]
fn it_may_be_imported_twice_but_not_defined_again() {
    assert_eq!(importing("import arithmetic\nimport numbers").diagnostics("main"), []);
    assert_eq!(
        importing("x + _y -> x").diagnostics("main")[0].message,
        "`+` is already defined in the library's `arithmetic`"
    );
}

#[test]
fn division_fits_the_default_budget_and_is_stuck_on_zero() {
    let cases = [
        ("divide(x[3000], y[1])", Some(PlainValue::Tuple(vec![3000, 0]))),
        ("divide(x[sasssass], y[asas])", Some(PlainValue::Tuple(vec![3, 0]))),
        ("x[17] % y[5]", Some(PlainValue::Number(2))),
        ("x[1] / y[0]", None),
        ("x[1] % y[a]", None),
    ];
    for (term, expected) in cases {
        let subject = importing("").subject_of("main", term).unwrap();
        assert_eq!(subject.reduce(&Options::default()).unwrap().value, expected, "{term}");
    }
}
