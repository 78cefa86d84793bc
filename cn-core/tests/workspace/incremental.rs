//! After any edits, the analysis is that of the same texts opened afresh.

use cn_core::{HintKind, Workspace};
use cn_syntax::Span;
use proptest::prelude::*;

use crate::{answer_queries, workspace};

const KEYS: [&str; 3] = ["a", "b", "c"];

/// Few names, so that the items of all files bear on each other.
fn line() -> impl Strategy<Value = String> {
    let right = concat!(
        r"x|[fghk]\(x\)|[fghk]\(x\)|\(x\^0, x\^1\)|\([fghk]\.1 suc\) [fghk]\(x\)|",
        r"\([fghk]\(x\)\^0, x\^1\)|2![fghk]\(x\)|[fghk]\(x\^0\)|<A B C D> 0|min\(x\^0, x\^1\)|",
        r"(t|\(u, t\)|t\^0)( |\n  )where (t|\(t, u\)) = [fghk]\(x\)"
    );
    prop_oneof![
        8 => (r"[fghk]\((x|x|\(X suc\)x|x, y)\)", right)
            .prop_map(|(left, right)| format!("{left} -> {right}\n")),
        1 => r"fun [fghk] : nat -> nat(\^2)?\n",
        2 => r#"import ("[abc]"|"[abc]"|"[abc]"|arithmetic|numbers)\n"#,
        1 => r"min\(x, _y\) -> x\n|half\(x\) -> x\n|  where t = x\n",
        2 => r"let [tu] = ([fghk]\(x\[1\]\)|t|u|x|[tu] where [tu] = x)\n",
        3 => concat!(
            r"(#eval (2!t|u|[fghk]\([fghk]\(x\[1\]\)\))|",
            r"#eval [fghk]\(x\)|#eval t where \(t, _\) = [fghk]\(x\)|",
            r"#assert \|[fghk]\([xt]\)\| <= \|[xu]\| \+ 1 if 1 <= \|[xt]\| upto 1|",
            r"#assert (algo f == algo h|confluent g) upto 1|",
            r"#assert [fghk]\(x\) == x upto 1)\n",
        ),
        1 => r"(limit [345]|// cn: allow\(missing-case, stuck\))?\n",
    ]
}

fn lines(most: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(line(), 0..most).prop_map(|it| it.concat())
}

/// A place, a length, whether both count whole lines, and the new text.
fn edit() -> impl Strategy<Value = (usize, usize, bool, String)> {
    prop_oneof![
        (0..8usize, 0..3usize, Just(true), lines(3)),
        (0..120usize, 0..4usize, Just(false), "[()fg =\n]?")
    ]
}

fn view(workspace: &Workspace, key: &str) -> String {
    let whole = Span { start: 0, end: workspace.file(key).unwrap().end() };
    let hints = workspace.hints(key, whole, &[HintKind::Type, HintKind::Answer]);
    format!("{:#?} {hints:#?}", workspace.worst_diagnostics(key, usize::MAX))
}

proptest! {
    #[test]
    fn edits_give_the_diagnostics_types_and_answers_of_a_fresh_analysis(
        mut texts in [lines(8), lines(4), lines(4)],
        edits in prop::collection::vec(
            (prop::sample::select(&[0, 0, 1, 2][..]), edit(), any::<bool>()),
            1..12,
        ),
    ) {
        let open = |texts: &[String; 3]| {
            workspace(&[0, 1, 2].map(|file| (KEYS[file], texts[file].as_str())))
        };
        let mut edited = open(&texts);
        let mut before = KEYS.map(|key| edited.diagnostics(key));
        for (file, (start, length, whole_lines, replacement), updates) in edits {
            let text = &mut texts[file];
            let offset = |place| match whole_lines {
                true => text.split_inclusive('\n').take(place).map(str::len).sum(),
                false => usize::min(place, text.len()),
            };
            let range = offset(start)..offset(start + length);
            text.replace_range(range.clone(), &replacement);
            edited.edit(KEYS[file], range, &replacement);
            if !updates && start % 2 == 0 {
                continue;
            }
            let (changed, mut fresh) = (edited.update(), open(&texts));
            for (key, before) in KEYS.into_iter().zip(&mut before) {
                answer_queries(&mut edited, key);
                answer_queries(&mut fresh, key);
                prop_assert_eq!(view(&edited, key), view(&fresh, key), "{:#?}", texts);
                let before = std::mem::replace(before, fresh.diagnostics(key));
                prop_assert!(changed.contains(key) || before == fresh.diagnostics(key));
            }
        }
    }
}

#[test]
fn any_number_of_items_can_be_put_at_one_place() {
    let mut text = "f(x) -> (f.1 suc)x\n".to_owned();
    let mut edited = workspace(&[("a", &text)]);
    for round in 0..100 {
        let rule = format!("f(x) -> (f.{} suc)x\n", round % 7);
        text.insert_str(19, &rule);
        edited.edit("a", 19..19, &rule);
        edited.update();
        assert_eq!(edited.diagnostics("a"), workspace(&[("a", &text)]).diagnostics("a"));
    }
}

#[test]
fn the_advice_to_import_follows_a_function_that_would_clash() {
    let advises = |workspace: &mut Workspace| {
        workspace.update();
        workspace.diagnostics("a")[0].help.as_ref().unwrap().contains("`import numbers`")
    };
    let mut edited = workspace(&[("a", "#eval min(x, y)\nhal(x) -> x")]);
    assert!(advises(&mut edited));
    edited.edit("a", 19..19, "f");
    assert!(!advises(&mut edited));
    edited.edit("a", 19..20, "");
    assert!(advises(&mut edited));
}

#[test]
fn an_answer_outlives_an_edit_that_it_cannot_reach() {
    let mut edited = workspace(&[("a", "g(x) -> x\nf(x) -> x\n#assert f(x[0]) == y[0]")]);
    answer_queries(&mut edited, "a");
    edited.edit("a", 0..1, "\nh");
    edited.update();
    assert_eq!(edited.worst_diagnostics("a", 9).0[0].span.start, 21);
    edited.edit("a", 19..20, "x^0");
    edited.update();
    assert_eq!(edited.worst_diagnostics("a", 9).0, []);
}

#[test]
fn a_crowded_file_shows_its_errors_and_the_hints_around_the_last_edit() {
    let text: String = (100..600).map(|number| format!("f{number}(X 0) -> X 0\n")).collect();
    let mut edited = workspace(&[("a", &format!("{text}("))]);
    assert_eq!(edited.worst_diagnostics("a", 501), (edited.diagnostics("a"), false));
    let middle = text.find("f400").unwrap();
    edited.edit("a", middle..middle + 1, "g");
    edited.update();
    let (shown, is_cut) = edited.worst_diagnostics("a", 200);
    assert!(is_cut && shown.len() < 100 && shown.iter().any(|it| it.message.contains("g400")));
    assert_eq!(shown.last().unwrap().code.as_str(), "syntax");
}
