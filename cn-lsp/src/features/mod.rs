//! One handler to a request. Each reads the state before its first `await`, since after that a
//! later edit can overtake it.

pub(crate) mod formatting;
pub(crate) mod hover;
pub(crate) mod reduce;
