//! Unique copy exponents: `copy-clash` and `copied-call`.

use cn_syntax::{Atom, ItemKind, Name, Node, NodeId, NodeKind, Shape, Sign, Span, deeper};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::scope::Scope;
use crate::analysis::store::{SymbolUse, WrittenSymbol};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::syntax::copy_letters;
use crate::text::shortened;

struct Collector<'a> {
    scope: &'a Scope<'a>,
    sees_lets: bool,
    /// The exponent here, outermost letter first.
    outer: String,
    room: usize,
    /// By binder, for the `where`s around this place.
    bindings: FxHashMap<NodeId, Bound>,
    found: Vec<SymbolUse>,
}

/// The calls around a place that can copy their arguments.
#[derive(Clone, Copy, Default)]
struct Copiers {
    count: usize,
    /// How many letters of the exponent lie outside the innermost one.
    letters_outside: usize,
}

/// A name of a `where`.
struct Bound {
    /// The length of the exponent at the `where`, and the number of copiers around it.
    start: (usize, usize),
    is_copied: bool,
}

/// The symbols of a term with its `let`s written out. `room` is how many may still be made.
pub(super) fn occurrences(
    term: Node,
    scope: &Scope,
    sees_lets: bool,
    room: &mut usize,
) -> Result<Vec<SymbolUse>, Box<Diagnostic>> {
    let mut collector = Collector {
        scope,
        sees_lets,
        outer: String::new(),
        room: *room,
        bindings: FxHashMap::default(),
        found: Vec::new(),
    };
    if collector.visit(term, Copiers::default()).is_some() {
        *room = collector.room;
        return Ok(collector.found);
    }
    let what = match term.item().kind() {
        _ if *room == limits::WRITTEN_OUT_SYMBOLS => "this term is",
        ItemKind::Let { .. } => "the file's `let`s are",
        _ => "the claim's terms are",
    };
    let message =
        format!("written out, {what} past the limit of {} symbols", limits::WRITTEN_OUT_SYMBOLS);
    Err(Box::new(
        Diagnostic::new(Code::Syntax, term.token(), message)
            .help("use fewer nested copies and `let`s"),
    ))
}

impl Collector<'_> {
    fn add(
        &mut self,
        symbol: WrittenSymbol,
        shape: Option<Shape>,
        inner: &str,
        copiers: Copiers,
        span: Span,
    ) -> Option<()> {
        let exponent: String = inner.chars().chain(self.outer.chars().rev()).collect();
        self.room = self.room.checked_sub(1 + exponent.len() / 64)?;
        self.found.push(SymbolUse {
            symbol,
            shape,
            inside_copier: exponent.len() - copiers.letters_outside,
            exponent,
            is_held: false,
            span,
        });
        Some(())
    }

    fn visit(&mut self, node: Node, copiers: Copiers) -> Option<()> {
        let (span, scope) = (node.span(), self.scope);
        let (symbol, shape) = match node.kind() {
            NodeKind::Variable(name) if self.sees_lets && scope.has_let(name) => {
                let mut written_out = scope.document.lets[&name].occurrences.iter().flatten();
                return written_out
                    .try_for_each(|it| self.add(it.symbol, it.shape, &it.exponent, copiers, span));
            }
            NodeKind::Variable(name) | NodeKind::ConditionVariable(name) => {
                (WrittenSymbol::Variable(name), None)
            }
            NodeKind::Atom(atom) => (WrittenSymbol::Atom(atom), None),
            NodeKind::Ground(name, shape) => (zero_of(name), Some(shape)),
            NodeKind::Bound { name, binder } => {
                if let Some(bound) = self.bindings.get_mut(&binder) {
                    bound.is_copied |= bound.start != (self.outer.len(), copiers.count);
                }
                (WrittenSymbol::Bound(name, binder), None)
            }
            NodeKind::Where => return deeper(|| self.visit_where(node, copiers)),
            _ => return deeper(|| self.visit_children(node, copiers)),
        };
        self.add(symbol, shape, "", copiers, span)
    }

    /// The copiers around the operand of a call here that can copy.
    fn inside_copier(&self, copiers: Copiers) -> Copiers {
        Copiers { count: copiers.count + 1, letters_outside: self.outer.len() }
    }

    fn visit_children(&mut self, node: Node, copiers: Copiers) -> Option<()> {
        let length = self.outer.len();
        for child in node.children() {
            let copies = match node.kind() {
                NodeKind::Call(function) => {
                    !self.sees_lets && length > 0 && self.scope.can_copy(function)
                }
                kind => kind == NodeKind::Expansion && child.kind().is_condition(),
            };
            let copiers = if copies { self.inside_copier(copiers) } else { copiers };
            self.outer.extend(copy_letters(node, child).rev());
            self.visit(child, copiers)?;
            self.outer.truncate(length);
        }
        Some(())
    }

    /// A binding is a copier if one of its names is copied. That is known once their uses have been
    /// seen, so the body comes first, and then the bindings from the last.
    fn visit_where(&mut self, node: Node, copiers: Copiers) -> Option<()> {
        let children = node.children();
        let (body, bindings) = (children[0], &children[1..]);
        let start = (self.outer.len(), copiers.count);
        let binders = bindings.iter().flat_map(|binding| binding.children());
        self.bindings.extend(binders.map(|it| (it.id(), Bound { start, is_copied: false })));
        self.visit(body, copiers)?;
        for binding in bindings.iter().rev() {
            let is_copied = binding.children().iter().any(|it| self.bindings[&it.id()].is_copied);
            let copiers = if is_copied { self.inside_copier(copiers) } else { copiers };
            self.visit(binding.operand(), copiers)?;
        }
        Some(())
    }
}

fn zero_of(name: Name) -> WrittenSymbol {
    WrittenSymbol::Atom(Atom { name, index: 0, sign: None })
}

fn holds(shape: Shape, index: u32, sign: Option<Sign>) -> bool {
    match shape {
        Shape::Sucs(count) => index <= count && sign.is_none(),
        Shape::Letters(letters) => {
            letters.as_str().bytes().nth_back(index.wrapping_sub(1) as usize)
                == Some(if sign.is_some() { b'a' } else { b's' })
        }
    }
}

/// Lets each ground number, and in a claim each free variable, stand for the atoms that it holds.
fn add_held_atoms(all: &mut Vec<SymbolUse>, is_claim: bool) {
    let mut atoms: Vec<Atom> = all
        .iter()
        .filter_map(|it| if let WrittenSymbol::Atom(atom) = it.symbol { Some(atom) } else { None })
        .collect();
    atoms.sort_unstable();
    atoms.dedup();
    for index in 0..all.len() {
        let (name, shape) = match (all[index].symbol, all[index].shape) {
            (WrittenSymbol::Variable(name), _) if is_claim => (name, None),
            (WrittenSymbol::Atom(zero), Some(shape)) => (zero.name, Some(shape)),
            _ => continue,
        };
        let named = atoms[atoms.partition_point(|atom| atom.name < name)..]
            .iter()
            .take_while(|atom| atom.name == name);
        for &atom in named.filter(|atom| {
            shape.is_none_or(|shape| atom.index > 0 && holds(shape, atom.index, atom.sign))
        }) {
            if all.len() > 2 * limits::WRITTEN_OUT_SYMBOLS {
                return;
            }
            all.push(SymbolUse {
                symbol: WrittenSymbol::Atom(atom),
                is_held: true,
                ..all[index].clone()
            });
        }
    }
}

/// What kind of item a term is a side of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SideOf {
    Rule,
    Claim,
    Other,
}

pub(super) fn check_unique_copy_exponents(
    mut all: Vec<SymbolUse>,
    side_of: SideOf,
    found: &mut Vec<Diagnostic>,
) {
    add_held_atoms(&mut all, side_of == SideOf::Claim);
    all.sort_by(|a, b| (a.symbol, &a.exponent, a.span).cmp(&(b.symbol, &b.exponent, b.span)));
    let mut reported = FxHashSet::default();
    for copies in all.chunk_by(|a, b| a.symbol == b.symbol) {
        let name = match copies[0].symbol {
            WrittenSymbol::Variable(name) | WrittenSymbol::Bound(name, _) => name.to_string(),
            WrittenSymbol::Atom(atom) => atom.to_string(),
        };
        let (mut prefix, mut clashes) = (&copies[0], false);
        for copy in &copies[1..] {
            if !copy.exponent.starts_with(&prefix.exponent) {
                prefix = copy;
                continue;
            }
            clashes = true;
            let [first, second] =
                if prefix.span <= copy.span { [prefix, copy] } else { [copy, prefix] };
            if reported.insert(second.span) {
                let [a, b] = [second, first].map(|it| {
                    if it.exponent.is_empty() {
                        name.clone()
                    } else {
                        format!("{name}^{}", shortened(&it.exponent, 40))
                    }
                });
                let clash = Diagnostic::new(
                    Code::CopyClash,
                    second.span,
                    format!("`{a}` clashes with `{b}`: their copy exponents are comparable"),
                );
                let cause = if first.is_held || second.is_held {
                    format!("the number holds `{name}`, or can in a claim; ")
                } else {
                    String::new()
                };
                let help = format!(
                    "{cause}give the copies exponents of which none is a prefix of another, \
                    such as `^0`, `^10` and `^11`"
                );
                found.push(clash.label(first.span, "the clashing copy").help(help));
            }
        }
        if side_of != SideOf::Rule || clashes {
            continue;
        }
        for pair in copies.windows(2) {
            let common = pair[0]
                .exponent
                .bytes()
                .zip(pair[1].exponent.bytes())
                .take_while(|(a, b)| a == b)
                .count();
            if let Some(index) = pair
                .iter()
                .position(|it| it.inside_copier <= common)
                .filter(|&index| reported.insert(pair[index].span))
            {
                let message = format!(
                    "this `{name}` is told apart only by an exponent outside a call or `=>` that \
                     can copy it"
                );
                found.push(
                    Diagnostic::new(Code::CopiedCall, pair[index].span, message)
                        .label(pair[1 - index].span, "its copies may clash with this one")
                        .help(format!("put the exponent on `{name}` itself")),
                );
            }
        }
    }
}
