use std::sync::Arc;

use cn_syntax::{Item, Node, NodeId};

use super::compile::Compiler;
use super::machine::Machine;
use super::session::{Session, opaque_variables};
use super::{AllResults, Options, Program, Reduction, Trace};
use crate::render::Text;
use crate::{Interrupted, algebra, render};

/// A term or condition without errors, with every definition that it can reach.
#[derive(Clone, Debug)]
pub struct Subject {
    pub(crate) program: Program,
    pub(crate) item: Arc<Item>,
    pub(crate) node: NodeId,
}

impl Subject {
    pub(crate) fn node(&self) -> Node<'_> {
        self.item.node(self.node)
    }

    /// The term as it is written, on one line.
    pub fn source(&self) -> String {
        render::source_on_one_line(self.node())
    }

    fn run<T>(&self, options: &Options, body: impl FnOnce(Session, u32) -> T) -> T {
        algebra::scoped(|| {
            let mut compiler = Compiler::new(&self.program);
            let block = compiler.side(self.node());
            let code = compiler.finish();
            body(Session { code: &code, free: &opaque_variables(&code), options }, block)
        })
    }

    /// The one result.
    pub fn reduce(&self, options: &Options) -> Result<Reduction, Interrupted> {
        self.run(options, |session, block| {
            session.reduce(block, |result| session.printer().print(result))
        })
    }

    /// Like [`Subject::reduce`], but the result's text goes to `write`, piece by piece, for as long as
    /// that returns `true`.
    pub fn reduce_into(
        &self,
        options: &Options,
        write: &mut dyn FnMut(&[u8]) -> bool,
    ) -> Result<Reduction, Interrupted> {
        self.run(options, |session, block| {
            session.reduce(block, |result| session.printer().writing_to(write).print(result))
        })
    }

    /// A picture of the one result's history. Its `result` is an SVG document.
    pub fn picture(&self, options: &Options) -> Result<Reduction, Interrupted> {
        self.run(options, |session, block| {
            let term = Machine::at(block).read_back(false, &mut session.context())?;
            let title = self.source();
            session.reduce(block, |result| Text {
                text: render::picture(&title, &term, result),
                ..Text::default()
            })
        })
    }

    pub fn all_results(&self, options: &Options) -> AllResults {
        self.search(options).0
    }

    pub(super) fn search(&self, options: &Options) -> (AllResults, Option<Interrupted>) {
        self.run(options, |session, block| session.all_results(block))
    }

    /// The way to the one result, or to a condition's normal form.
    pub fn trace(&self, options: &Options) -> Trace {
        self.run(options, |session, block| session.trace(self.node(), block))
    }
}
