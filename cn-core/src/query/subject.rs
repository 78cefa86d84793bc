//! A term that is ready to be reduced.

use std::sync::Arc;

use cn_syntax::{Item, Node, NodeId};

use super::export::exported_trace;
use crate::answer::{
    AllResults, Options, Reduction, Session, Trace, all_results, checked_result, counted,
    on_counts_or_in_full, opaque_variables, trace_of,
};
use crate::budget::Interrupted;
use crate::compile::Compiler;
use crate::machine::Machine;
use crate::number::BlockId;
use crate::program::{Definitions, Program};
use crate::render::Text;
use crate::{algebra, render};

/// A term or condition without errors, with every definition that it can reach.
///
/// ```
/// use cn_core::{Options, PlainValue, Workspace};
/// # struct NoFiles;
/// # impl cn_core::Files for NoFiles {
/// #     fn resolve(&self, _: &str, path: &str) -> Result<String, String> { Ok(path.into()) }
/// #     fn read(&self, _: &str) -> Result<String, String> { Err("no such file".into()) }
/// # }
/// let mut workspace = Workspace::new(Box::new(NoFiles));
/// workspace.open("main", "previous((_X suc)x) -> x\n");
/// workspace.update();
///
/// let subject = workspace.subject_of("main", "previous(x[2])").unwrap();
/// let reduction = subject.reduce(&Options::default()).unwrap();
/// assert_eq!(reduction.result, "(x.1 suc) x.0 0");
/// assert_eq!(reduction.value, Some(PlainValue::Number(1)));
///
/// // The pattern may take either suc.
/// assert_eq!(subject.all_results(&Options::default()).count, 2);
/// ```
#[derive(Clone, Debug)]
pub struct Subject {
    pub(crate) definitions: Definitions,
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

    fn run<T>(&self, options: &Options, body: impl FnOnce(Session, BlockId) -> T) -> T {
        algebra::scoped(|| {
            let program = &Program::lower(&self.definitions);
            let mut compiler = Compiler::new(program);
            let block = compiler.side(program.lower_side(self.node()));
            let code = &compiler.finish();
            body(Session { program, code, free: &opaque_variables(code), options }, block)
        })
    }

    /// The one result.
    pub fn reduce(&self, options: &Options) -> Result<Reduction, Interrupted> {
        self.run(options, |session, block| {
            checked_result(session, block, |result| session.printer().print(result))
        })
    }

    /// Like [`Subject::reduce`], but the result's text goes to `write`, piece by piece, for as long
    /// as that returns `true`.
    pub fn reduce_into(
        &self,
        options: &Options,
        write: &mut dyn FnMut(&[u8]) -> bool,
    ) -> Result<Reduction, Interrupted> {
        self.run(options, |session, block| {
            checked_result(session, block, |result| {
                session.printer().writing_to(write).print(result)
            })
        })
    }

    /// Like [`Subject::reduce`], for a caller that needs only the plain value and the warnings. The
    /// result may be left out. This also answers if only the conditions are too large.
    pub fn plain_value(&self, options: &Options) -> Result<Reduction, Interrupted> {
        self.run(options, |session, block| {
            let on_counts = || {
                let mut compiler = Compiler::on_counts(session.program);
                let block = compiler.side(session.program.lower_side(self.node()));
                Ok(counted(session, (&compiler.finish(), block), options.budget)?.map(Into::into))
            };
            let in_full =
                || checked_result(session, block, |result| session.printer().print(result));
            on_counts_or_in_full(session, false, on_counts, in_full)
        })
    }

    /// A picture of the one result's history. Its `result` is an SVG document.
    pub fn picture(&self, options: &Options) -> Result<Reduction, Interrupted> {
        self.run(options, |session, block| {
            // The picture starts from the conditions as they are written.
            let mut context = session.context();
            context.simplifier.direct = true;
            let term = Machine::at(block).read_back(&mut context)?;
            let title = self.source();
            checked_result(session, block, |result| Text {
                text: render::picture(&title, &term, result, session.code.taken_names.clone()),
                ..Text::default()
            })
        })
    }

    /// The results of every way of reducing it.
    pub fn all_results(&self, options: &Options) -> AllResults {
        self.search(options).0
    }

    pub(crate) fn search(&self, options: &Options) -> (AllResults, Option<Interrupted>) {
        self.run(options, all_results)
    }

    /// The way to the one result, or to a condition's normal form. The kernel has checked each
    /// step.
    pub fn trace(&self, options: &Options) -> Trace {
        self.run(options, trace_of)
    }

    /// The trace as plain text, or in [`Notation::Latex`](crate::Notation::Latex) as an `align*`.
    /// It fails if a step or a part of a term would be left out.
    pub fn export_trace(&self, options: &Options) -> Result<String, String> {
        let trace = self.trace(options);
        exported_trace(&if options.all_steps { trace } else { trace.folded() }, options.notation)
    }
}
