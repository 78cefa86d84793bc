//! What an `#assert`, a `#refute` or a `#prove` asks.

use cn_syntax::{Claim, ClaimSubject, Item, ItemKind, Keyword, Name, Property, Upto};

const DEFAULT_UPTO: Upto = Upto { constructors: 3, sucs_only: false };

#[derive(Clone, Copy, Debug)]
pub(crate) struct Assertion {
    pub claim: ClaimKind,
    pub upto: Upto,
    /// Whether the claim is expected to fail.
    pub is_refutation: bool,
    /// Whether the keyword is `#prove`.
    pub wants_proof: bool,
}

/// The claims that can be judged. Terms are the sides of the item.
#[derive(Clone, Copy, Debug)]
pub(crate) enum ClaimKind {
    Comparison {
        equal: bool,
    },
    Reaches,
    PlainValue(u64),
    /// Any other comparison of plain values.
    Values,
    Algorithms {
        functions: [Name; 2],
        equal: bool,
    },
    Direct(Name),
    Confluent(Name),
    Termination {
        total: bool,
        /// `None` if the claim is about the item's one side.
        function: Option<Name>,
    },
}

impl ClaimKind {
    /// The functions that it names in place of terms.
    pub(super) fn functions(&self) -> &[Name] {
        match self {
            Self::Algorithms { functions, .. } => functions,
            Self::Direct(it) | Self::Confluent(it) => std::slice::from_ref(it),
            Self::Termination { function, .. } => function.as_slice(),
            Self::Comparison { .. } | Self::Reaches | Self::PlainValue(_) | Self::Values => &[],
        }
    }
}

impl Assertion {
    /// `None` if the item is no claim, or one of a kind that this crate does not know.
    pub(crate) fn of(item: &Item) -> Option<Self> {
        let ItemKind::Claim { refute, claim, upto } = item.kind() else { return None };
        let claim = match **claim {
            Claim::Comparison { equal, .. } => ClaimKind::Comparison { equal },
            Claim::Reaches { .. } => ClaimKind::Reaches,
            Claim::PlainValue { value, .. } => ClaimKind::PlainValue(value),
            Claim::Values => ClaimKind::Values,
            Claim::Algorithms { left, right, equal } => {
                ClaimKind::Algorithms { functions: [left.value, right.value], equal }
            }
            Claim::Property { property, function } => match property {
                Property::Direct => ClaimKind::Direct(function.value),
                Property::Confluent => ClaimKind::Confluent(function.value),
            },
            Claim::Termination { total, subject } => ClaimKind::Termination {
                total,
                function: match subject {
                    ClaimSubject::Function(function) => Some(function.value),
                    ClaimSubject::Term(_) => None,
                },
            },
            _ => return None,
        };
        let wants_proof = item.first_keyword() == Some(Keyword::Prove);
        Some(Self {
            claim,
            upto: upto.unwrap_or(DEFAULT_UPTO),
            is_refutation: *refute,
            wants_proof,
        })
    }
}
