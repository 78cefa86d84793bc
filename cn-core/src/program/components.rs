//! Tarjan's algorithm, for cycles of calls, of `let`s and of imports.

use cn_syntax::deeper;

/// The strongly connected components of a graph. No edge leads to a later one, and the vertices of
/// each are sorted.
pub(crate) fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut tarjan =
        Tarjan { edges, stack: Vec::new(), place: vec![None; edges.len()], found: Vec::new() };
    (0..edges.len()).for_each(|vertex| _ = tarjan.visit(vertex));
    tarjan.found
}

struct Tarjan<'a> {
    edges: &'a [Vec<usize>],
    stack: Vec<usize>,
    place: Vec<Option<usize>>,
    found: Vec<Vec<usize>>,
}

impl Tarjan<'_> {
    /// The lowest place on the stack that `vertex` reaches.
    fn visit(&mut self, vertex: usize) -> usize {
        if let Some(place) = self.place[vertex] {
            return place;
        }
        let own = self.stack.len();
        self.place[vertex] = Some(own);
        self.stack.push(vertex);
        let edges = self.edges;
        let lowest =
            edges[vertex].iter().fold(own, |lowest, &next| lowest.min(deeper(|| self.visit(next))));
        if lowest < own {
            return lowest;
        }
        let mut members: Vec<usize> = self.stack.drain(own..).collect();
        members.iter().for_each(|&member| self.place[member] = Some(usize::MAX));
        members.sort_unstable();
        self.found.push(members);
        usize::MAX
    }
}
