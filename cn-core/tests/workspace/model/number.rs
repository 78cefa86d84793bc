use super::condition::Condition;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Number {
    /// The sucs and then the first conditions of the anns, each from the top.
    plus: Vec<Condition>,
    minus: Vec<Condition>,
    pub tail: Tail,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Tail {
    Zero(Condition),
    /// A free variable is kept as one leaf, which collects its copy exponent.
    Free(Condition),
    #[default]
    Stuck,
}

/// The components of a tuple, or one number. A stuck term is one number, whatever its type.
pub(super) type Value = Vec<Number>;

/// Reads a printed result.
pub(super) fn read(text: &str) -> Value {
    let Some(inside) = text.strip_prefix('(').and_then(|it| it.strip_suffix(')')) else {
        return vec![Number::read(text)];
    };
    let mut depth = 0;
    let components = inside.split(|it| {
        depth += i32::from(it == '(') - i32::from(it == ')');
        it == ',' && depth == 0
    });
    components.map(|it| Number::read(it.trim())).collect()
}

impl Number {
    pub(super) fn zero(condition: &Condition) -> Self {
        Self { tail: Tail::Zero(condition.unwrapped()), ..Self::default() }
    }

    pub(super) fn free(variable: &str) -> Self {
        Self { tail: Tail::Free(Condition::read(variable)), ..Self::default() }
    }

    fn sucs(&self) -> usize {
        self.plus.len() - self.minus.len()
    }

    /// Under a suc if there is one condition, and under an ann if there are two.
    pub(super) fn under(mut self, conditions: &[Condition]) -> Self {
        let place = if conditions.len() == 1 { 0 } else { self.sucs() };
        self.plus.insert(place, conditions[0].unwrapped());
        self.minus.splice(0..0, conditions.get(1).map(Condition::unwrapped));
        self
    }

    /// Every way to take a constructor of that many conditions, the topmost first.
    pub(super) fn picks(&self, conditions: usize) -> Vec<(Vec<Condition>, Self)> {
        let (top, minuses): (_, Vec<_>) = match conditions {
            1 => (0, (self.sucs() > 0).then_some(None).into_iter().collect()),
            _ => (self.sucs(), (0..self.minus.len()).map(Some).collect()),
        };
        let pluses = (0..self.plus.len()).map(|turn| (top + turn) % self.plus.len());
        let pick = |plus: usize, minus: Option<usize>| {
            let mut rest = self.clone();
            let taken = [Some(rest.plus.remove(plus)), minus.map(|it| rest.minus.remove(it))];
            (taken.into_iter().flatten().collect(), rest)
        };
        pluses.flat_map(|plus| minuses.iter().map(move |&minus| pick(plus, minus))).collect()
    }

    pub(super) fn is_bare(&self) -> bool {
        self.plus.is_empty()
    }

    pub(super) fn conditions(&self) -> impl Iterator<Item = &Condition> {
        let last = match &self.tail {
            Tail::Zero(it) | Tail::Free(it) => Some(it),
            Tail::Stuck => None,
        };
        self.plus.iter().chain(&self.minus).chain(last)
    }

    pub(super) fn map(&self, change: impl Fn(&Condition) -> Condition) -> Self {
        Self {
            plus: self.plus.iter().map(&change).collect(),
            minus: self.minus.iter().map(&change).collect(),
            tail: match &self.tail {
                Tail::Zero(it) => Tail::Zero(change(it)),
                Tail::Free(it) => Tail::Free(change(it)),
                Tail::Stuck => Tail::Stuck,
            },
        }
    }

    /// With each set of inverse pairs dropped. The last has none left.
    pub(super) fn droppings(&self) -> Vec<Self> {
        let mut all = vec![self.clone()];
        for plus in &self.plus {
            if let Some(minus) = self.minus.iter().find(|minus| plus.is_inverse_of(minus)) {
                for mut number in all.clone() {
                    number.plus.retain(|it| it != plus);
                    number.minus.retain(|it| it != minus);
                    all.push(number);
                }
            }
        }
        all
    }

    pub(super) fn sorted(mut self) -> Self {
        self.plus.sort();
        self.minus.sort();
        self
    }

    pub(super) fn normal_form(&self) -> Self {
        self.map(|it| it.clone().simplified().unwrapped()).droppings().pop().unwrap().sorted()
    }

    fn read(text: &str) -> Self {
        let mut parts = text.rsplit(')');
        let last = parts.next().unwrap();
        let zero = last.strip_suffix(" 0").map(|it| Self::zero(&Condition::read(it)));
        parts.fold(zero.unwrap_or_else(|| Self::free(last)), |below, part| {
            let conditions = part[1..part.len() - " suc".len()].split(',');
            below.under(&Vec::from_iter(conditions.map(Condition::read)))
        })
    }
}
