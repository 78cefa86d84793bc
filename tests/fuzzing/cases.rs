use cn_syntax::{File, TokenKind};
use fastrand::Rng;

const PIECES: [&str; 69] = [
    "suc)",
    "ann)",
    "0",
    "→",
    "--",
    "%",
    "/*",
    "*/",
    " (1)",
    "XY",
    "(",
    ")",
    "<",
    ">",
    "⟨",
    "[",
    "]",
    ",",
    "^0",
    "^1",
    "^-",
    "^{",
    "⁰",
    " 0",
    " suc)",
    " ann)",
    "->",
    "=>",
    "1!",
    "2!",
    " I ",
    "|",
    "\n",
    "\n  ",
    "\r",
    "\r\n",
    "\t",
    "//",
    "///",
    "\"",
    "\\",
    "\0",
    "\u{feff}",
    "\u{2028}",
    "\u{301}",
    "𝑥",
    "_",
    "'",
    ".1",
    "–",
    "99999999999999999999",
    "#eval ",
    "#prove ",
    "total ",
    "terminates ",
    "let x = ",
    " upto ",
    " where ",
    " where v = x",
    "\n  where (a, b) = ",
    ", w = v",
    "=",
    " if ",
    " if |x| <= |y|",
    "<=",
    "≤",
    " + 1",
    "2 * ",
    "import numbers\n",
];

/// A program's definitions and its queries, each as its text.
pub(crate) struct Program {
    definitions: Vec<String>,
    queries: Vec<String>,
}

pub(crate) fn corpus() -> Vec<Program> {
    let folders = [
        "examples",
        "cn-core/library",
        "tests/conformance/holds",
        "tests/conformance/diagnostics",
        "tests/conformance/proofs",
    ];
    let mut paths = Vec::from_iter(
        folders.iter().flat_map(|it| std::fs::read_dir(it).unwrap()).map(|it| it.unwrap().path()),
    );
    paths.sort();
    let programs = paths.iter().map(|path| {
        let file = File::parse(&std::fs::read_to_string(path).unwrap());
        let texts = |queries| {
            file.items()
                .iter()
                .filter(|it| it.is_query() == queries)
                .map(|it| format!("{}\n", it.slice(it.span())))
                .collect()
        };
        Program { definitions: texts(false), queries: texts(true) }
    });
    programs.collect()
}

pub(crate) fn case(corpus: &[Program], random: &mut Rng) -> String {
    let program = random.choice(corpus).unwrap();
    let mut text = match random.u8(..10) {
        0 => {
            let bytes = Vec::from_iter((0..random.usize(..40)).map(|_| random.u8(..)));
            return cn_core::decode(&bytes)
                .map_or_else(|_| String::from_utf8_lossy(&bytes).into_owned(), |it| it.0);
        }
        1 => (0..random.usize(..12)).map(|_| random.choice(PIECES).unwrap()).collect(),
        2..5 => (0..3).filter_map(|_| random.choice(&program.definitions).cloned()).collect(),
        _ => with_a_query(program, random),
    };
    (0..random.usize(1..4)).for_each(|_| mutate(&mut text, random));
    text
}

/// A query, with the definitions that share a word with it or with those.
fn with_a_query(program: &Program, random: &mut Rng) -> String {
    let mut text = random.choice(&program.queries).cloned().unwrap_or_default();
    let mut rest: Vec<&String> = program.definitions.iter().collect();
    for _ in 0..3 {
        let needed = rest.extract_if(.., |definition| {
            let name = definition.trim_start_matches("let ").split(['(', ' ']).next().unwrap();
            name.len() < 2 || definition.starts_with("import") || text.contains(name)
        });
        text += &needed.cloned().collect::<String>();
    }
    text
}

/// Most mutations keep the syntax whole, so that the evaluator gets its share.
fn mutate(text: &mut String, random: &mut Rng) {
    let file = File::parse(text);
    let (mut nodes, mut tokens, mut claims) = (Vec::new(), Vec::new(), Vec::new());
    for (index, item) in file.items().iter().enumerate() {
        let start = file.start_of(index);
        let terms =
            item.sides().skip(usize::from(item.head().is_some())).flat_map(|side| side.subtree());
        nodes.extend(
            terms.map(|node| (node.kind().is_condition(), node.span().shifted(start).range())),
        );
        let mut sides = item.sides().map(|side| side.span().shifted(start).range());
        claims.extend(sides.next().zip(sides.next()).filter(|_| item.is_query()));
        tokens.extend(item.code().map(|token| (token.kind, token.span.shifted(start).range())));
    }
    let place = text.floor_char_boundary(random.usize(..=text.len()));
    let (range, new) =
        match (random.u8(..10), random.choice(&nodes).cloned(), random.choice(&tokens).cloned()) {
            (0..2, Some((is_condition, range)), _) => {
                let others = Vec::from_iter(nodes.iter().filter(|it| it.0 == is_condition));
                (range, text[random.choice(others).unwrap().1.clone()].to_owned())
            }
            (2..6, Some((is_condition, range)), _) => {
                let conditions = &[
                    "<@>",
                    "(@)^-",
                    "(@)^0",
                    "<(@)^0 (@)^1>",
                    "<(@)^0 (@)^1->",
                    "<(@)^00 (@)^1 K>",
                ][..];
                let terms = &[
                    "(@)^1",
                    "(K => (@))",
                    "(K suc)(@)",
                    "(K^0, K^1 ann)(@)",
                    "1!((@)^0, (@)^1)",
                    "((@)^0 + (@)^1)",
                    "(v where v = (@))",
                    "(x^0 + x^1 where x = (@))",
                    "((@) where _ = K 0)",
                    "((K suc)b where (a, _) = ((@), L 0), b = a)",
                    "((@) where (y, _) = K => (L 0, M 0))",
                ][..];
                let new = random
                    .choice(if is_condition { conditions } else { terms })
                    .unwrap()
                    .replace('@', &text[range.clone()]);
                (range, new)
            }
            (6, ..) if !claims.is_empty() => {
                let (left, right) = random.choice(claims).unwrap();
                let forms = [
                    "|@| <= |#|",
                    "2 * |@| + 1 == |#| * |@|",
                    "@ == # if 1 <= |x|",
                    "@ ~> # if |y| <= |x|, |x| == 1",
                ];
                let (before, after) = random.choice(forms).unwrap().split_once('#').unwrap();
                let [before, after] =
                    [before, after].map(|it| it.replace('@', &text[left.clone()]));
                (left.start..right.end, [&before, &text[right], &after].concat())
            }
            (6..8, _, Some((kind, range))) => {
                let others = Vec::from_iter(
                    tokens.iter().filter(|it| it.0 == kind || kind == TokenKind::Unknown),
                );
                (range, text[random.choice(others).unwrap().1.clone()].to_owned())
            }
            _ => (
                place..text.floor_char_boundary(place + random.usize(..3)),
                random.choice(PIECES).unwrap().to_owned(),
            ),
        };
    text.replace_range(range, &new);
}
