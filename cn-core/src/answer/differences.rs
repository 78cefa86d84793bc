//! Two values side by side.

use rustc_hash::FxHashSet;

use super::session::Session;
use crate::algebra::Condition;
use crate::number::{Role, Value};
use crate::render::Text;

/// Both values, each with the constructors marked that the other has not.
pub(crate) fn differences(session: Session, values: [&Value; 2]) -> [Text; 2] {
    [(values[0], values[1]), (values[1], values[0])].map(|(value, other)| {
        let components = other.components().iter().enumerate();
        let numbers = components.filter_map(|(index, it)| Some((index, it.as_number()?)));
        let members: FxHashSet<(usize, Role, Condition)> = numbers
            .flat_map(|(index, number)| {
                number.conditions().map(move |(role, it)| (index, role, it))
            })
            .collect();
        let is_missing = |index, role, condition: &Condition| {
            !members.contains(&(index, role, condition.clone()))
        };
        session.brief().marking(&is_missing).print(value)
    })
}
