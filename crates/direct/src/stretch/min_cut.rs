//! The cheapest way to part a graph, by Dinic's maximum flow.

/// A residual capacity below this is none.
const EMPTY: f64 = 1e-9;

/// A directed graph. Arcs `2k` and `2k + 1` are each other's reverse.
#[derive(Clone)]
pub(super) struct Network {
    /// Where each arc leads, and its capacity.
    arcs: Vec<(usize, f64)>,
    leaving: Vec<Vec<usize>>,
}

impl Network {
    pub fn new(nodes: usize) -> Self {
        Self { arcs: Vec::new(), leaving: vec![Vec::new(); nodes] }
    }

    /// It costs `forth` to have only `from` on the source's side, and `back` to have only `to`.
    pub fn join(&mut self, from: usize, to: usize, forth: f64, back: f64) {
        for (from, to, capacity) in [(from, to, forth), (to, from, back)] {
            self.leaving[from].push(self.arcs.len());
            self.arcs.push((to, capacity));
        }
    }

    /// Whether each node is on the source's side of the cheapest cut.
    pub fn cut(mut self, source: usize, sink: usize) -> Vec<bool> {
        loop {
            let levels = self.levels(source);
            if levels[sink] == usize::MAX {
                return levels.into_iter().map(|level| level != usize::MAX).collect();
            }
            self.saturate(source, sink, &levels);
        }
    }

    fn levels(&self, source: usize) -> Vec<usize> {
        let mut levels = vec![usize::MAX; self.leaving.len()];
        levels[source] = 0;
        let mut open = std::collections::VecDeque::from([source]);
        while let Some(node) = open.pop_front() {
            for (to, capacity) in self.leaving[node].iter().map(|&arc| self.arcs[arc]) {
                if capacity > EMPTY && levels[to] == usize::MAX {
                    levels[to] = levels[node] + 1;
                    open.push_back(to);
                }
            }
        }
        levels
    }

    /// Fills every path that goes one level on at each arc.
    fn saturate(&mut self, source: usize, sink: usize, levels: &[usize]) {
        let (mut next, mut path) = (vec![0; levels.len()], Vec::<usize>::new());
        loop {
            let node = path.last().map_or(source, |&arc| self.arcs[arc].0);
            if node == sink {
                let flow = path.iter().map(|&arc| self.arcs[arc].1).fold(f64::MAX, f64::min);
                for arc in path.drain(..) {
                    self.arcs[arc].1 -= flow;
                    self.arcs[arc ^ 1].1 += flow;
                }
            } else if let Some(&arc) = self.leaving[node].get(next[node]) {
                let (to, capacity) = self.arcs[arc];
                match capacity > EMPTY && levels[to] == levels[node] + 1 {
                    true => path.push(arc),
                    false => next[node] += 1,
                }
            } else if let Some(arc) = path.pop() {
                next[self.arcs[arc ^ 1].0] += 1;
            } else {
                return;
            }
        }
    }
}
