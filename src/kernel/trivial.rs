//! Finds the parts of a written form whose exact value is a number or a single argument.
//!
//! Multiplying every part out would take too long. So floats at two arbitrary points pick the
//! likely parts, and exact algebra decides those.

use super::graph::{Graph, Node, Op, Signed};
use crate::algebra::written::{Memo, Written};
use crate::algebra::{Floats, Ratio, Symbols, Var, budget};

/// Far more than f64 loses in a formula of ordinary length. A wrong guess only costs time.
const NEAR: f64 = 1e-9;
/// The exact algebra of one export may take this much, so that lowering has the rest.
const WORK: u64 = budget::MAX_WORK / 32;

pub struct Trivial<'a> {
    symbols: &'a Symbols,
    /// A copy of the symbols, to which exact values may add.
    scratch: Option<Symbols>,
    exact: Memo<Option<Ratio>>,
    work_left: u64,
    /// Each point, and the value there of each node so far.
    probes: [(Floats, Vec<f64>); 2],
}

impl<'a> Trivial<'a> {
    pub fn new(symbols: &'a Symbols, arguments: &[Var]) -> Self {
        let mut random = fastrand::Rng::with_seed(0);
        // Most functions have a value between 0 and 1.
        let probes = [(); 2]
            .map(|()| (arguments.iter().map(|&var| (var, random.f64())).collect(), Vec::new()));
        Self { symbols, scratch: None, exact: Memo::default(), work_left: WORK, probes }
    }

    /// The number or the argument that `written` equals, or else `lowered`.
    pub fn simplest(&mut self, written: &Written, lowered: Signed, graph: &mut Graph) -> Signed {
        if graph.op(lowered.size).operands().next().is_none()
            || !self.is_likely(lowered.size, graph)
        {
            return lowered;
        }

        let (symbols, before) =
            (self.scratch.get_or_insert_with(|| self.symbols.clone()), budget::spent());
        let exact = budget::within(self.work_left, || written.exact(symbols, &mut self.exact));
        self.work_left = self.work_left.saturating_sub(budget::spent() - before);
        let Ok(Some(exact)) = exact else { return lowered };

        if let Some(number) = exact.as_constant() {
            return Signed::number(&number, graph);
        }
        let argument = [(false, exact.as_var()), (true, (-&exact).as_var())].into_iter().find_map(
            |(negative, var)| Some(Signed { negative, size: graph.find(&Op::Argument(var?))? }),
        );
        argument.unwrap_or(lowered)
    }

    fn is_likely(&mut self, node: Node, graph: &Graph) -> bool {
        let new = Vec::from_iter((self.probes[0].1.len()..graph.len()).map(Node));
        let [first, second] = self.probes.each_mut().map(|(point, values)| {
            graph.run_at(&new, point, values);
            values[node.0]
        });
        let is_near = |a: f64, b: f64| (a - b).abs() <= NEAR * a.abs().max(1.0);
        is_near(first, second)
            || self.probes[0].0.assigned().any(|each| is_near(first.abs(), each.1))
    }
}
