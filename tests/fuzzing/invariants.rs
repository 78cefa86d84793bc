use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use cn_core::{
    Budget, Cancel, Code, Edit, Files, HintKind, Markup, Notation, Options, Severity, Subject,
    Workspace,
};
use cn_syntax::{File, Span, Spelling, format};
use fastrand::Rng;

#[path = "../../cn-core/tests/workspace/kernel/replay.rs"]
mod replay;

const KEY: &str = "main";

struct OnlyArithmetic;

impl Files for OnlyArithmetic {
    fn resolve(&self, _importer: &str, path: &str) -> Result<String, String> {
        Ok(path.to_owned())
    }

    fn read(&self, key: &str) -> Result<String, String> {
        let rules = cn_core::LibraryFile::ALL[0].text.split('#').next().unwrap();
        (key == "arithmetic.cn").then(|| rules.to_owned()).ok_or("no such file".to_owned())
    }
}

fn opened(text: &str) -> Workspace {
    let mut workspace = Workspace::new(Box::new(OnlyArithmetic));
    workspace.open(KEY, text);
    workspace.update();
    workspace
}

/// A small budget, which also ends a claim after a few arguments.
fn options() -> Options {
    let mut options = Options::default();
    (options.budget, options.threads) = (Budget::new(Some(300), Some(300), Some(2)), Some(1));
    (options.max_length, options.max_listed) = (2000, 20);
    let cancel = options.cancel.clone();
    options.progress = Some(Arc::new(move |done, _| {
        if done > 8 {
            cancel.cancel()
        }
    }));
    options
}

/// Panics if `text` breaks an invariant. Its choices depend on the text alone.
pub(crate) fn check(text: &str) {
    let random = &mut Rng::with_seed(BuildHasherDefault::<DefaultHasher>::default().hash_one(text));
    let mut place = || text.floor_char_boundary(random.usize(..=text.len()));
    let workspace = opened(text);
    assert_eq!(workspace.file(KEY).unwrap().text(), text);
    for diagnostic in workspace.diagnostics(KEY) {
        assert!(text.get(diagnostic.span.range()).is_some());
        let edits = workspace.fixes(KEY, &diagnostic).into_iter().flat_map(|fix| fix.edits);
        edits.for_each(|edit| assert!(text.get(edit.span.range()).is_some()));
    }
    typing(text, &workspace, [place(), place()]);
    formatting(text, &workspace);
    respelling(text, &workspace);
    mending(text, &workspace);
    renaming(text, &workspace, place() as u32);
    features(text, &workspace, place() as u32);
    for (span, query) in workspace.queries(KEY) {
        if let Ok(query) = query {
            let answer = query.answer(&options());
            assert!(!answer.summary.contains("cn is at fault"), "{answer:?}");
        }
        workspace
            .select(KEY, Span::empty(span.start))
            .into_iter()
            .for_each(|it| reduction(&it.subject, &workspace));
    }
}

/// Typing a missing part gives what opening the whole text gives.
fn typing(text: &str, fresh: &Workspace, [a, b]: [usize; 2]) {
    let (start, end) = (a.min(b), a.max(b));
    let mut typed = opened(&[&text[..start], &text[end..]].concat());
    typed.edit(KEY, start..start, &text[start..end]);
    typed.update();
    assert_eq!(
        (typed.file(KEY), typed.diagnostics(KEY)),
        (fresh.file(KEY), fresh.diagnostics(KEY))
    );
}

fn formatting(text: &str, workspace: &Workspace) {
    let file = workspace.file(KEY).unwrap();
    let formatted = format(file);
    let again = File::parse(&formatted);
    assert_eq!(format(&again), formatted);
    let ink = |text: &str| text.replace(|it: char| it.is_whitespace() || it == '\u{feff}', "");
    assert_eq!(ink(&formatted), ink(text));
    let terms = |file: &File| {
        Vec::from_iter(file.items().iter().flat_map(|item| item.nodes().map(|it| it.kind())))
    };
    assert_eq!(terms(&again), terms(file));
}

fn edited(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    edits.iter().rev().for_each(|edit| text.replace_range(edit.span.range(), &edit.text));
    text
}

/// A rename to a name that the text has already, or to a new one, neither makes nor hides a fault.
fn renaming(text: &str, workspace: &Workspace, offset: u32) {
    let faults = |workspace: &Workspace| {
        let codes = workspace.diagnostics(KEY).into_iter().map(|it| it.code);
        let mut codes =
            Vec::from_iter(codes.filter(|it| it.severity() != Severity::Hint).map(Code::as_str));
        codes.sort_unstable();
        codes
    };
    let before = faults(workspace);
    if before.contains(&"syntax") {
        return;
    }
    for name in ["fresh", "Fresh", "x", "y", "f", "a", "v", "where", "if", "X", "-", "/"] {
        let edits = workspace.rename(KEY, offset, name).unwrap_or_default();
        if !edits.is_empty() && edits.iter().all(|edit| edit.key == KEY) {
            let renamed = edited(text, &edits);
            let mut after = faults(&opened(&renamed));
            // If a `where` repeats a name, the two are still told apart, so a rename mends that.
            let repeats = |all: &[&str]| all.iter().filter(|it| **it == "non-linear").count();
            if text.contains("where") {
                after.extend((repeats(&after)..repeats(&before)).map(|_| "non-linear"));
                after.sort_unstable();
            }
            assert_eq!(after, before, "{renamed}");
        }
    }
}

/// Mending the spelling leaves a text without faults alone, and loses no name.
fn mending(text: &str, workspace: &Workspace) {
    let Some(fix) = workspace.fix_all(KEY) else { return };
    assert!(workspace.diagnostics(KEY).iter().any(|it| it.code.severity() != Severity::Hint));
    assert!(fix.edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start));
    let capitals = |text: &str| text.matches(char::is_uppercase).count();
    let mended = edited(text, &fix.edits);
    assert!(text.contains('\\') || capitals(&mended) == capitals(text), "{mended}");
}

fn respelling(text: &str, workspace: &Workspace) {
    let codes =
        |workspace: &Workspace| Vec::from_iter(workspace.diagnostics(KEY).iter().map(|it| it.code));
    for fix in [Spelling::Ascii, Spelling::Unicode]
        .into_iter()
        .filter_map(|it| workspace.respelling(KEY, it))
    {
        let text = edited(text, &fix.edits);
        assert_eq!(codes(&opened(&text)), codes(workspace), "{text}");
    }
}

fn features(text: &str, workspace: &Workspace, offset: u32) {
    let (file, whole, cursor) =
        (workspace.file(KEY).unwrap(), Span::new(0, text.len()), Span::empty(offset));
    let highlights = cn_core::highlights(file, whole);
    assert!(highlights.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start));
    assert!(
        highlights
            .iter()
            .all(|it| !it.span.is_empty() && !text[it.span.range()].contains(['\r', '\n']))
    );
    assert!(
        workspace
            .outline(KEY, "")
            .iter()
            .all(|it| !it.name.is_empty() && it.span.covers(it.name_span))
    );
    assert!(cn_core::enclosing_spans(file, offset).windows(2).all(|pair| pair[1].covers(pair[0])));
    assert!(
        workspace.completions(KEY, offset).0.iter().all(|it| text.get(it.span.range()).is_some())
    );
    let renamed = workspace.rename(KEY, offset, "fresh").into_iter().flatten();
    let refactored = workspace.refactorings(KEY, cursor).into_iter().flat_map(|fix| fix.edits);
    assert!(
        renamed
            .chain(refactored)
            .all(|edit| edit.key != KEY || text.get(edit.span.range()).is_some())
    );
    workspace.hover(KEY, offset).map(|hover| hover.text(Markup::Markdown, &Cancel::default()));
    workspace.hints(KEY, whole, &[HintKind::Type, HintKind::Exponent]);
    workspace.signature_help(KEY, offset);
    workspace.definition(KEY, offset);
    workspace.inspect(KEY, cursor);
    cn_core::folds(file);
    cn_core::latex_of_rules(file);
}

/// The kernel has checked the steps within the file's own limit, and here checks their text.
fn replay_if_whole(trace: &cn_core::Trace, workspace: &Workspace, direct: bool) {
    let is_elided = format!("{trace}").contains('…');
    if !is_elided {
        replay::replay(trace, workspace, cn_kernel::System { limit: 1000, direct }).unwrap();
    }
}

/// A result parses back, ends its trace, and is among all results.
fn reduction(subject: &Subject, workspace: &Workspace) {
    let mut options = options();
    let all = subject.all_results(&options);
    let Some(one) = subject.reduce(&options).ok().filter(|it| !it.elided) else { return };
    subject.picture(&options).unwrap();
    let trace = subject.trace(&options);
    replay_if_whole(&trace, workspace, false);
    options.direct = true;
    replay_if_whole(&subject.trace(&options), workspace, true);
    options.direct = false;
    let last = trace.steps.last().map_or(&trace.start, |step| &step.term);
    assert!(
        trace.truncated || last.contains('…') || *last == one.result,
        "{last} is not {}",
        one.result
    );
    if let Err(faults) = workspace.subject_of(KEY, &one.result) {
        let is_misprinted = |code| matches!(code, Code::Syntax | Code::NonLinear);
        assert!(!faults.iter().any(|it| is_misprinted(it.code)), "{}", one.result);
    }
    if one.warnings.is_empty() && one.value.is_some() {
        let again = workspace.subject_of(KEY, &one.result).unwrap();
        let natural = again.all_results(&options).results;
        assert!(
            !all.complete || all.count > all.results.len() || all.results.contains(&natural[0]),
            "{natural:?} {all:?}"
        );
        options.notation = Notation::Unicode;
        let symbols = workspace.subject_of(KEY, &subject.reduce(&options).unwrap().result);
        assert!(
            symbols.is_err() && one.result.len() > 500
                || symbols.unwrap().all_results(&self::options()).results == natural
        );
    }
}
