//! Lays out calls, `=>`, selections and `where`s with as few parentheses as parse back. Values and
//! plain terms share this, so the last term of a trace reads exactly as the result does.

use cn_syntax::Name;

use super::notation::Notation;
use super::printer::Printer;

/// How tightly a term must bind to stand without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Where,
    Sum,
    Product,
    Prefix,
    Primary,
}

pub(super) trait Operand: Sized {
    fn print(&self, printer: &mut Printer, level: Level);

    /// If this is a `where` and nothing more: its names, and its bound term and body.
    fn as_where(&self) -> Option<(Vec<Name>, &[Self])>;
}

impl Printer<'_> {
    pub(super) fn list(&mut self, length: usize, mut item: impl FnMut(&mut Self, usize)) {
        self.parenthesized(true, |printer| {
            for index in 0..length {
                printer.push(if index > 0 { ", " } else { "" });
                item(printer, index);
            }
        });
    }

    pub(super) fn call(&mut self, name: Name, arguments: &[impl Operand], level: Level) {
        let (true, [left, right]) = (name.is_operator(), arguments) else {
            self.name(name);
            return self.list(arguments.len(), |it, index| arguments[index].print(it, Level::Sum));
        };
        let (own, tighter) = match name.as_str() {
            "+" | "-" => (Level::Sum, Level::Product),
            _ => (Level::Product, Level::Prefix),
        };
        self.parenthesized(level > own, |printer| {
            left.print(printer, own);
            if !printer.must_stop() {
                printer.push(" ");
                printer.name(name);
                printer.push(" ");
            }
            right.print(printer, tighter);
        });
    }

    pub(super) fn expansion(
        &mut self,
        condition: impl FnOnce(&mut Self),
        number: &impl Operand,
        level: Level,
    ) {
        self.parenthesized(level > Level::Prefix, |printer| {
            condition(printer);
            printer.push(printer.signs.expansion);
            number.print(printer, Level::Prefix);
        });
    }

    pub(super) fn selection(&mut self, index: u32, tuple: &impl Operand, level: Level) {
        self.parenthesized(level > Level::Prefix, |printer| {
            printer.push(&format!("{index}{}", printer.signs.selection));
            tuple.print(printer, Level::Prefix);
        });
    }

    /// A `where`, with the bindings of any that is its whole body in the same list.
    pub(super) fn sharing<T: Operand>(&mut self, names: &[Name], operands: &[T], level: Level) {
        let (mut bindings, mut body) = (vec![(names.to_vec(), &operands[0])], &operands[1]);
        while let Some((names, operands)) = body.as_where() {
            bindings.push((names, &operands[0]));
            body = &operands[1];
        }
        self.parenthesized(level > Level::Where, |printer| {
            let all_names = || bindings.iter().flat_map(|(names, _)| names.iter().copied());
            all_names().for_each(|name| _ = printer.bound_names.bind(name));
            let is_latex = printer.notation == Notation::Latex;
            body.print(printer, if is_latex { Level::Primary } else { Level::Sum });
            all_names().for_each(|name| printer.bound_names.unbind(name));

            for (index, (names, bound)) in bindings.iter().enumerate() {
                printer.push(if index == 0 { printer.signs.open_bindings } else { ", " });
                printer.binding(names, *bound);
            }
            all_names().for_each(|name| printer.bound_names.unbind(name));
            printer.push(printer.signs.close_bindings);
        });
    }

    /// Leaves the names in scope.
    fn binding(&mut self, names: &[Name], bound: &impl Operand) {
        self.parenthesized(names.len() > 1, |printer| {
            for (index, &name) in names.iter().enumerate() {
                printer.push(if index > 0 { ", " } else { "" });
                let printed = printer.bound_names.bind(name);
                printer.must_stop();
                printer.name(printed);
            }
        });
        // A binding does not see its own names.
        names.iter().for_each(|&name| self.bound_names.unbind(name));
        self.push(" = ");
        bound.print(self, Level::Sum);
        names.iter().for_each(|&name| _ = self.bound_names.bind(name));
    }
}
