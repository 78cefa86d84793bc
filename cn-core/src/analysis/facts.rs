//! Chooses the functions to survey, and keeps their facts.
//!
//! An edit does nothing here. Facts are kept with the rules that they were proved from, and each
//! reader compares those with the rules as they are now.

use cn_syntax::Name;
use indexmap::IndexSet;

use super::file_set::FileSet;
use super::reachable::reachable;
use super::scope::Scope;
use super::store::Document;
use crate::claims::Facts;
use crate::prove::parameters;
use crate::query::Survey;

const MOST_SURVEYED: usize = 100;
/// How many items to either side of the last edit are looked through for functions.
const FARTHEST_ITEM: usize = 2000;
/// What a surveyed function may reach. These bound the comparison that a hover makes.
const MOST_FUNCTIONS: usize = 50;
const MOST_RULES: usize = 500;

/// The functions that the file defines or names, the nearest to the last edit first.
fn nearest_functions(document: &Document) -> IndexSet<Name> {
    let middle = document.last_edited.map_or(0, |id| document.ids.partition_point(|it| *it < id));
    let places =
        (0..FARTHEST_ITEM).flat_map(|far| [Some(middle + far), middle.checked_sub(far + 1)]);
    let summaries = places
        .flatten()
        .filter(|&it| it < document.ids.len())
        .map(|it| document.at_index(it).summary);
    let mut names = summaries.flat_map(|it| {
        it.defines.map(|name| name.value).into_iter().chain(it.calls.iter().copied())
    });
    let mut nearest = IndexSet::new();
    while nearest.len() < MOST_SURVEYED
        && let Some(name) = names.next()
    {
        nearest.insert(name);
    }
    nearest
}

/// Also lets go of the facts of all other functions.
pub(crate) fn functions_to_survey(files: &mut FileSet, key: &str) -> Vec<Name> {
    let Some(document) = files.document_mut(key) else { return Vec::new() };
    let nearest = nearest_functions(document);
    document.facts.retain(|name, _| nearest.contains(name));
    nearest.into_iter().collect()
}

fn prepare_survey(scope: &Scope, function: Name) -> Option<Survey> {
    let definition = scope.function(function)?;
    if definition.function.items.len() > MOST_RULES {
        return None;
    }
    let definitions = reachable(scope, vec![function], Vec::new(), false, MOST_FUNCTIONS).ok()?;
    let rules: usize = definitions.functions.values().map(|it| it.rules.len()).sum();
    if rules > MOST_RULES || definitions.functions[&function].rules.is_empty() {
        return None;
    }
    let is_taken = |name: &str| {
        let name = Name::new(name);
        scope.has_let(name) || scope.function(name).is_some()
    };
    let variables = parameters(definition.arity()? as usize, is_taken);
    Some(Survey { definitions, function, variables })
}

pub(crate) fn survey_to_run(scope: &Scope, function: Name) -> Option<Survey> {
    let known = scope.document.facts.get(&function);
    prepare_survey(scope, function).filter(|now| known.is_none_or(|it| !it.survey.same_as(now)))
}

/// `None` unless they were proved from the rules as they are now.
pub(crate) fn current_facts<'a>(scope: &Scope<'a>, function: Name) -> Option<&'a Facts> {
    let known = scope.document.facts.get(&function)?;
    prepare_survey(scope, function)?.same_as(&known.survey).then_some(&known.facts)
}
