//! Unique copy exponents: `copy-clash` and `copied-call`.

use cn_syntax::{Atom, Name, Node, NodeKind, Shape, Sign, Span, deeper};
use rustc_hash::FxHashSet;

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
    found: Vec<SymbolUse>,
}

/// The symbols of a term with its `let`s written out. `room` is how many may still be made.
pub(super) fn occurrences(
    term: Node,
    scope: &Scope,
    sees_lets: bool,
    room: &mut usize,
) -> Result<Vec<SymbolUse>, Box<Diagnostic>> {
    let mut collector =
        Collector { scope, sees_lets, outer: String::new(), room: *room, found: Vec::new() };
    if collector.visit(term, 0).is_some() {
        *room = collector.room;
        return Ok(collector.found);
    }
    let what =
        if *room < limits::WRITTEN_OUT_SYMBOLS { "the file's `let`s are" } else { "this term is" };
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
        letters_outside_copier: usize,
        span: Span,
    ) -> Option<()> {
        let exponent: String = inner.chars().chain(self.outer.chars().rev()).collect();
        self.room = self.room.checked_sub(1 + exponent.len() / 64)?;
        self.found.push(SymbolUse {
            symbol,
            shape,
            inside_copier: exponent.len() - letters_outside_copier,
            exponent,
            is_held: false,
            span,
        });
        Some(())
    }

    /// A *copier* is a call that can copy its arguments. The count is for the innermost one around
    /// `node`.
    fn visit(&mut self, node: Node, letters_outside_copier: usize) -> Option<()> {
        let (span, scope) = (node.span(), self.scope);
        match node.kind() {
            NodeKind::Variable(name) if self.sees_lets && scope.has_let(name) => {
                let mut written_out = scope.document.lets[&name].occurrences.iter().flatten();
                written_out.try_for_each(|it| {
                    self.add(it.symbol, it.shape, &it.exponent, letters_outside_copier, span)
                })
            }
            NodeKind::Variable(name) | NodeKind::ConditionVariable(name) => {
                self.add(WrittenSymbol::Variable(name), None, "", letters_outside_copier, span)
            }
            NodeKind::Atom(atom) => {
                self.add(WrittenSymbol::Atom(atom), None, "", letters_outside_copier, span)
            }
            NodeKind::Ground(name, shape) => {
                self.add(zero_of(name), Some(shape), "", letters_outside_copier, span)
            }
            kind => node.children().into_iter().try_for_each(|child| {
                let length = self.outer.len();
                let copies = match kind {
                    NodeKind::Call(function) => {
                        !self.sees_lets && length > 0 && scope.can_copy(function)
                    }
                    _ => kind == NodeKind::Expansion && child.kind().is_condition(),
                };
                self.outer.extend(copy_letters(node, child).rev());
                deeper(|| self.visit(child, if copies { length } else { letters_outside_copier }))?;
                self.outer.truncate(length);
                Some(())
            }),
        }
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
            WrittenSymbol::Variable(name) => name.to_string(),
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
