use super::condition::Condition;

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Number {
    /// The sucs and then the first conditions of the anns, each from the top.
    plus: Vec<Condition>,
    minus: Vec<Condition>,
    /// `None` for a stuck term.
    pub zero: Option<Condition>,
}

impl Number {
    pub(super) fn zero(condition: &Condition) -> Self {
        Self { zero: Some(condition.unwrapped()), ..Self::default() }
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
        self.plus.iter().chain(&self.minus).chain(&self.zero)
    }

    pub(super) fn map(&self, change: impl Fn(&Condition) -> Condition) -> Self {
        Self {
            plus: self.plus.iter().map(&change).collect(),
            minus: self.minus.iter().map(&change).collect(),
            zero: self.zero.as_ref().map(&change),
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

    /// Reads a printed constructor number.
    pub(super) fn read(text: &str) -> Self {
        let mut parts = text.rsplit(')');
        let zero = Self::zero(&Condition::read(parts.next().unwrap().strip_suffix(" 0").unwrap()));
        parts.fold(zero, |below, part| {
            let conditions = part[1..part.len() - " suc".len()].split(',');
            below.under(&Vec::from_iter(conditions.map(Condition::read)))
        })
    }
}
