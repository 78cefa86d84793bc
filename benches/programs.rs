//! Long programs without a diagnostic, in which each function calls earlier ones.

/// Five lines to a function. Some have atoms, copies and tuples.
pub(crate) fn rules(lines: usize) -> String {
    let function = |n: usize| {
        let (previous, other) = (n.saturating_sub(1), n / 2);
        let zero = match n % 10 {
            3 => format!("<X f{n}.1> => f{previous}(y^0, y^1)"),
            7 => format!("1!(X => y^0, f{other}(y^10, y^11))"),
            _ => "X => y".to_owned(),
        };
        format!(
            "/// Function {n}.\nf{n}((X suc)x, y) -> (X suc) f{previous}(x, y)\n\
             f{n}((X0, X1 ann)x, y) -> (X0, X1 ann) f{other}(x, y)\nf{n}(X 0, y) -> {zero}\n\n"
        )
    };
    (0..lines / 5).map(function).collect()
}

pub(crate) fn python(lines: usize) -> String {
    let function = |n: usize| {
        let (previous, other) = (n.saturating_sub(1), n / 2);
        format!(
            "def f{n}(x, y):\n    if x > 0:\n        return 1 + f{previous}(x, y)\n    \
             return f{other}(x - 1, y)\n\n"
        )
    };
    (0..lines / 5).map(function).collect()
}
