#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Leaf {
    pub depth: usize,
    pub name: String,
    pub number: Option<(u32, String)>,
    pub word: String,
}

/// Sorted, which is also the order of dealing.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Condition(pub Vec<Leaf>);

impl Condition {
    pub(super) fn symbol(spelled: &str) -> Self {
        let (name, number) = match spelled.split_once('.') {
            None => (spelled, None),
            Some((name, number)) => {
                let digits = number.trim_end_matches(['+', '-']);
                (name, Some((digits.parse().unwrap(), number[digits.len()..].to_owned())))
            }
        };
        Self(vec![Leaf { depth: 0, name: name.to_owned(), number, word: String::new() }])
    }

    pub(super) fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        let mut leaves = Vec::from_iter(factors.into_iter().flat_map(|it| it.0));
        leaves.sort();
        Self(leaves)
    }

    fn map(&self, change: impl Fn(Leaf) -> Leaf) -> Self {
        Self::product([Self(self.0.iter().cloned().map(change).collect())])
    }

    pub(super) fn raised(&self, word: &str) -> Self {
        self.map(|it| Leaf { word: (it.word + word).replace("--", ""), ..it })
    }

    pub(super) fn pushed(&self, brackets: usize) -> Self {
        self.map(|it| Leaf { depth: it.depth + brackets, ..it })
    }

    pub(super) fn least_depth(&self) -> usize {
        self.0.first().map_or(0, |it| it.depth)
    }

    pub(super) fn unwrapped(&self) -> Self {
        self.map(|it| Leaf { depth: it.depth - self.least_depth(), ..it })
    }

    fn size(&self, limit: usize) -> usize {
        let deepest = self.0.last().map_or(0, |it| it.depth);
        (0..=deepest).rev().fold(0, |below: usize, depth| {
            self.0.iter().filter(|it| it.depth == depth).count() + below.div_ceil(limit)
        })
    }

    pub(super) fn brackets_needed(&self, limit: usize) -> usize {
        (0..).find(|&brackets| self.pushed(brackets).size(limit) <= 1).unwrap()
    }

    pub(super) fn simplified(mut self) -> Self {
        const LAWS: [(&str, &str, Option<&str>); 4] =
            [("0", "1-", None), ("1", "0-", None), ("0", "1", Some("")), ("0-", "1-", Some("-"))];
        for (index, leaf) in self.0.clone().into_iter().enumerate() {
            for (first, second, merged) in LAWS {
                let Some(stem) = leaf.word.strip_suffix(first) else { continue };
                let ending =
                    |end| Leaf { word: format!("{stem}{end}").replace("--", ""), ..leaf.clone() };
                if let Some(partner) = self.0.iter().position(|it| *it == ending(second)) {
                    self.0.remove(index.max(partner));
                    self.0.remove(index.min(partner));
                    self.0.extend(merged.map(ending));
                    return Self::product([self]).simplified();
                }
            }
        }
        self
    }

    pub(super) fn is_inverse_of(&self, other: &Self) -> bool {
        Self::product([self.clone(), other.raised("-")]).simplified().0.is_empty()
    }

    pub(super) fn has_unique_copy_exponents(&self) -> bool {
        let mut copies = Vec::from_iter(
            self.0.iter().map(|it| ((&it.name, &it.number), it.word.replace('-', ""))),
        );
        copies.sort();
        !copies.windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[1].1.starts_with(&pair[0].1))
    }

    /// Every way to match `<X1 … Xj>`. The first is that of the one result.
    pub(super) fn deals(&self, parts: usize) -> Vec<Vec<Self>> {
        let are_copies = self.0.len() < parts;
        let shares = Vec::from_iter((0..parts.max(self.0.len())).map(|index| match are_copies {
            true if index + 1 == parts => self.raised(&"1".repeat(index)),
            true => self.raised(&("1".repeat(index) + "0")),
            false => Self(vec![self.0[index].clone()]),
        }));
        let mut deals = vec![vec![Self::default(); parts]];
        for (index, share) in shares.iter().enumerate() {
            let turns = (0..parts).map(|turn| (index.min(parts - 1) + turn) % parts);
            let given = |mut deal: Vec<Self>, part: usize| {
                deal[part] = Self::product([deal[part].clone(), share.clone()]);
                deal
            };
            deals = Vec::from_iter(
                deals.iter().flat_map(|deal| turns.clone().map(|part| given(deal.clone(), part))),
            );
        }
        deals.retain(|deal| deal.iter().all(|part| !part.0.is_empty()));
        deals
    }

    /// Reads a printed condition, whose exponents all stand on leaves.
    pub(super) fn read(text: &str) -> Self {
        let (mut depth, mut factors) = (0, Vec::new());
        for token in text.replace('<', " < ").replace('>', " > ").split_whitespace() {
            match token {
                "<" => depth += 1,
                ">" => depth -= 1,
                _ => {
                    let (symbol, word) = token.split_once('^').unwrap_or((token, ""));
                    factors.push(Self::symbol(symbol).raised(word).pushed(depth));
                }
            }
        }
        Self::product(factors).unwrapped()
    }
}
