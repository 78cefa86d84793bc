use proptest::prelude::*;

use crate::workspace;

const PIECES: [&str; 22] = [
    "f(x) -> g(x)\n",
    "g(x) -> (x^0, x^1)\n",
    "g(X 0) -> g.1 0\n",
    "h(x) -> (f(x)^0, x^1)\n",
    "fun f : nat -> nat\n",
    "import \"a\"\n",
    "import \"b\"\n",
    "import \"c\"\n",
    "limit 4\n",
    "let t = f(x)\n",
    "let x = t\n",
    "#eval (t, x)\n",
    "#assert algo f == algo h\n",
    "#eval <A B C D>\n",
    "// cn: allow(missing-case)\n",
    "(",
    ")",
    " ",
    "\n",
    "\n",
    "x",
    "",
];
const KEYS: [&str; 3] = ["a", "b", "c"];

fn text(pieces: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(&PIECES[..]), 0..pieces).prop_map(|it| it.concat())
}

proptest! {
    #[test]
    fn edits_give_the_diagnostics_of_a_fresh_analysis(
        mut texts in [text(8), text(8), text(8)],
        edits in prop::collection::vec((0..3usize, 0..100usize, 0..25usize, text(3)), 1..8),
    ) {
        let open = |texts: &[String; 3]| workspace(&[0, 1, 2].map(|file| (KEYS[file], texts[file].as_str())));
        let mut edited = open(&texts);
        for (file, start, length, replacement) in edits {
            let before = KEYS.map(|key| edited.diagnostics(key));
            let end = texts[file].len();
            let range = start.min(end)..(start + length).min(end);
            texts[file].replace_range(range.clone(), &replacement);
            edited.edit(KEYS[file], range, &replacement);
            let changed = edited.update();
            let fresh = open(&texts);
            for (key, before) in KEYS.into_iter().zip(before) {
                prop_assert_eq!(edited.diagnostics(key), fresh.diagnostics(key));
                prop_assert!(changed.iter().any(|it| it == key) || before == fresh.diagnostics(key));
                for query in edited.queries(key).into_iter().filter_map(|(_, query)| query.ok()) {
                    let mut options = cn_core::Options::default();
                    options.budget = options.budget.with_steps(100);
                    prop_assert!(!query.answer(&options).summary.is_empty());
                }
            }
        }
    }
}
