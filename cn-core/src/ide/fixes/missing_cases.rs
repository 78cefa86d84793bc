//! Rules for the arguments that no rule matches. Only the author knows their right sides, so each
//! gets one that checks, and a comment that says so.

use cn_syntax::{Name, Span, Spelling};

use crate::ide::edit::Fix;
use crate::ide::item_context::ItemContext;
use crate::program::{Pattern, missing_patterns};
use crate::syntax::{parameter_name, written_call};
use crate::text::count;

/// A pattern as text.
struct PatternText {
    constructors: Vec<String>,
    bottom: String,
}

impl PatternText {
    fn new(pattern: Pattern, argument: usize) -> Self {
        let variable = parameter_name(argument);
        let conditions = pattern.sucs + 2 * pattern.anns + usize::from(pattern.ends_in_zero);
        let separator = if variable.len() > 1 { "_" } else { "" };
        let mut names = (0..).map(|number| match conditions {
            1 => variable.to_uppercase(),
            _ => format!("{}{separator}{number}", variable.to_uppercase()),
        });
        let mut name = || names.next().unwrap_or_default();
        let mut constructors: Vec<_> =
            (0..pattern.anns).map(|_| format!("({}, {} ann)", name(), name())).collect();
        constructors.extend((0..pattern.sucs).map(|_| format!("({} suc)", name())));
        let bottom = if pattern.ends_in_zero { format!("{} 0", name()) } else { variable.clone() };
        Self { constructors, bottom }
    }

    fn text(&self) -> String {
        let needs_space = !self.constructors.is_empty() && self.bottom.ends_with(" 0");
        format!(
            "{}{}{}",
            self.constructors.concat(),
            if needs_space { " " } else { "" },
            self.bottom
        )
    }
}

pub(super) fn add_missing_cases(context: &ItemContext) -> Option<Fix> {
    let function = context.entry.summary.defines?.value;
    let rules: Vec<_> = context
        .scope
        .document
        .definitions(function)
        .filter(|it| it.item.head().is_some())
        .collect();
    let missing = match rules.is_empty() {
        true => first_rules(context.scope.signature(function)?.arity? as usize)?,
        false => {
            missing_patterns(&rules.iter().map(|it| &it.summary.patterns[..]).collect::<Vec<_>>())?
        }
    };
    let last = rules.last().unwrap_or(&context.entry);
    let spelling = Spelling::of(last.item);
    let width = context.scope.signature(function)?.width;
    let mut atoms = context.free_atoms(function);
    let lines = missing.iter().map(|patterns| {
        let [left, right] = sides(function, spelling, patterns, width, &mut atoms);
        format!(
            "{}{left} {} {right} // TODO: check this right side",
            context.file().line_break(),
            spelling.symbol("->")
        )
    });
    let end = last.start + last.item.text().trim_end_matches(['\r', '\n']).len() as u32;
    let title = format!("Add {} for the missing cases", count(missing.len(), "rule"));
    Some(context.fix_in_file(title, [(Span::empty(end), lines.collect())]))
}

/// An `ann` is carried out of the call, as in the paper's rules. Any other case gives a new zero.
fn sides(
    function: Name,
    spelling: Spelling,
    patterns: &[Pattern],
    width: Option<u32>,
    atoms: &mut impl Iterator<Item = String>,
) -> [String; 2] {
    let mut arguments: Vec<_> =
        patterns.iter().enumerate().map(|(index, it)| PatternText::new(*it, index)).collect();
    let call = |arguments: &[PatternText]| {
        let arguments: Vec<String> = arguments.iter().map(PatternText::text).collect();
        written_call(spelling.symbol(function.as_str()), &arguments)
    };
    let left = call(&arguments);
    let right = match (patterns.iter().position(|it| it.anns > 0), width) {
        (Some(index), Some(1)) => {
            let ann = arguments[index].constructors.remove(0);
            let rest = call(&arguments);
            if function.is_operator() { format!("{ann}({rest})") } else { format!("{ann} {rest}") }
        }
        (_, Some(width)) => {
            let zeros = atoms.take(width as usize).map(|atom| format!("{atom} 0"));
            let zeros = zeros.collect::<Vec<_>>().join(", ");
            if width > 1 { format!("({zeros})") } else { zeros }
        }
        // Any other right side would give the function a type that it did not have.
        (_, None) => left.clone(),
    };
    [left, right]
}

/// For a function without rules: a case for each constructor in its first argument.
fn first_rules(arity: usize) -> Option<Vec<Vec<Pattern>>> {
    const MOST_ARGUMENTS: usize = 100;
    let any = Pattern::default();
    let cases = [
        Pattern { sucs: 1, ..any },
        Pattern { anns: 1, ..any },
        Pattern { ends_in_zero: true, ..any },
    ];
    let with_others = |first| [vec![first], vec![any; arity - 1]].concat();
    (1..=MOST_ARGUMENTS).contains(&arity).then(|| cases.map(with_others).into())
}
