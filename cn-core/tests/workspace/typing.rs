//! Random valid programs, typed key by key: what the editor offers on the way neither loses nor
//! doubles text.

use cn_core::{Code, CompletionKind, Severity, Workspace};
use cn_syntax::{File, NodeKind};
use fastrand::Rng;
use proptest::prelude::*;

use crate::{applied, workspace};

/// In a generated text, `·` is a space and `•` a dot that the paper does not print.
fn as_cn(text: &str) -> String {
    text.replace('·', " ").replace('•', ".").replace('⇒', " => ")
}

fn as_printed(text: &str) -> String {
    text.replace(['·', '•'], "").replace('⇒', "→").replace("->", "→").replace("^→", "^->")
}

/// A rule of `function` that uses each of its variables once.
fn rule(function: &str, random: &mut Rng) -> String {
    let mut unused = vec!["X", "Y", "Z1", "W₂", "U'", "V", "S", "T", "R", "Q"];
    random.shuffle(&mut unused);
    let (mut conditions, mut numbers) = (Vec::new(), Vec::new());
    let patterns = ["x", "least"].map(|number| {
        let mut condition = || {
            conditions.extend(unused.pop());
            conditions[conditions.len() - 1]
        };
        let top = match random.u8(..4) {
            0 => format!("({}·suc)", condition()),
            1 => format!("({},{}·ann)", condition(), condition()),
            2 => format!("(<{}·{}>suc)", condition(), condition()),
            _ => String::new(),
        };
        if random.bool() {
            return format!("{top}{}·0", condition());
        }
        numbers.push(number);
        top + number
    });
    let mut right = match numbers[..] {
        [a, b] => format!("{function}({b}^0, {a})"),
        [only] => only.to_owned(),
        _ => format!("{}·0", conditions.pop().unwrap()),
    };
    while let Some(first) = conditions.pop() {
        right = match (random.u8(..4), conditions.last()) {
            (0, Some(_)) => format!("(<{first}·{}^->suc){right}", conditions.pop().unwrap()),
            (1, _) => format!("{first}⇒{right}"),
            _ => format!("({first}·suc){right}"),
        };
    }
    format!("{function}({}) -> {right}\n", patterns.join(", "))
}

fn program(seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let queries = [
        "let leaf = (x•1·suc)(x•0·0)\n#eval less(leaf, y[2])\n",
        "#assert less(x, A·0) == x upto 2 suc\n",
        "#assert <A·B>0 == <B·A>0\n#assert algo less <= algo less\n",
        "fun unit : nat -> nat\nunit(x) -> (unit•1·suc)x\n#refute confluent unit\n",
    ];
    rule("less", random) + &rule("less", random) + queries[random.usize(..queries.len())]
}

/// Each prefix with its length, also with the brackets that an editor closes by itself.
fn prefixes(text: &str) -> impl Iterator<Item = (String, usize)> {
    text.char_indices().flat_map(|(end, _)| {
        let typed = &text[..end];
        let open = typed.matches('(').count() - typed.matches(')').count();
        let closed = (open > 0).then(|| typed.to_owned() + &")".repeat(open));
        [typed.to_owned()].into_iter().chain(closed).map(move |it| (it, end))
    })
}

fn check_completions(text: &str, cursor: usize, workspace: &Workspace) {
    for offer in workspace.completions("main", cursor as u32).0 {
        let (before, typed) = (&text[..offer.span.start as usize], &text[offer.span.range()]);
        assert!(
            offer.span.end as usize == cursor && offer.text.starts_with(typed),
            "{text}: {offer:?}"
        );
        assert!(!before.ends_with(char::is_alphanumeric), "{text}: {offer:?}");
        if offer.kind == CompletionKind::Constructor && offer.text.contains(' ') {
            let after_call =
                before.strip_suffix('(').is_none_or(|it| it.ends_with(char::is_alphabetic));
            assert!(
                after_call && !before.trim_end_matches(' ').ends_with(char::is_uppercase),
                "{text}: {offer:?}"
            );
        }
    }
}

fn letters(text: &str) -> String {
    text.chars().filter(|it| it.is_alphanumeric() && !"⁰¹".contains(*it)).collect()
}

fn check_respellings(text: &str, workspace: &Workspace) {
    if let Some(fix) = workspace.fix_all("main") {
        assert_eq!(letters(&applied(text, "main", &fix.edits)), letters(text), "{text}");
    }
    let is_of_spelling = |code| {
        matches!(
            code,
            Code::Syntax | Code::PatternForm | Code::JoinedVariables | Code::UnboundVariable
        )
    };
    for fault in workspace.diagnostics("main").iter().filter(|it| is_of_spelling(it.code)) {
        for fix in workspace.fixes("main", fault).iter().filter(|it| it.title.starts_with("Write"))
        {
            // A fix may finish the word that is being typed, or give a condition its zero.
            let (old, new) = (letters(text), letters(&applied(text, "main", &fix.edits)));
            let added = new.strip_prefix(&old).unwrap_or_else(|| panic!("{text}\n{fix:?}"));
            assert!(added.chars().count() <= 2, "{text}\n{fix:?}");
        }
    }
}

fn terms(text: &str) -> Vec<NodeKind> {
    File::parse(text).items().iter().flat_map(|item| item.nodes().map(|it| it.kind())).collect()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(40))]

    #[test]
    fn no_offer_at_any_prefix_loses_or_doubles_text(seed: u64) {
        for whole in [as_cn(&program(seed)), as_printed(&program(seed))] {
            for (text, cursor) in prefixes(&whole) {
                let workspace = workspace(&[("main", &text)]);
                check_completions(&text, cursor, &workspace);
                check_respellings(&text, &workspace);
            }
        }
    }
}

proptest! {
    #[test]
    fn a_program_as_printed_is_mended_into_itself(seed: u64) {
        let (meant, printed) = (as_cn(&program(seed)), as_printed(&program(seed)));
        let faults = workspace(&[("main", &meant)]).diagnostics("main");
        let is_sound = faults.iter().all(|it| it.code.severity() != Severity::Error);
        prop_assert!(is_sound, "{meant}{faults:?}");
        let edits = workspace(&[("main", &printed)]).fix_all("main").map(|it| it.edits);
        let mended = applied(&printed, "main", &edits.unwrap_or_default());
        prop_assert_eq!(terms(&mended), terms(&meant), "{}", mended);
    }
}
