//! Sparse least squares under exact equations, solved one node at a time.
//!
//! Each node has a *front*: dense tables over its own six unknowns and those of the neighbours
//! that outlive it. An unknown is expressed in the others by an exact equation if one still
//! mentions it, and otherwise by making the squares least. What remains passes to the next front.
//! So redundant equations cancel by themselves, and the unknowns that no exact equation claims
//! are the freedoms.

use std::collections::BTreeSet;

use super::{RANK, Six};

/// A node and the derivatives by its motion.
pub(super) type Term = (usize, Six);

#[derive(Clone, Debug, Default)]
struct Front {
    /// Its own node, then its neighbours in the order of their turns.
    nodes: Vec<usize>,
    /// Exact equations, each of `width` numbers: the coefficients, then the constant.
    exact: Vec<f64>,
    /// The symmetric matrix of the sum of squares, with the constant as a last unknown.
    squares: Vec<f64>,
    /// Six rows, each giving one own unknown from the ones eliminated after it.
    rules: Vec<f64>,
    /// The unknown that each rule gives.
    order: [usize; 6],
}

#[derive(Clone, Debug, Default)]
pub(super) struct System {
    /// In the order of their turns.
    fronts: Vec<Front>,
    /// Each node's front.
    turn: Vec<usize>,
    /// The solution, by node.
    pub motions: Vec<Six>,
    /// How many unknowns no exact equation claimed.
    pub freedoms: usize,
    /// The exact equations that were left on the last node.
    pub last_rows: Vec<Six>,
}

impl System {
    /// Orders the nodes by fewest neighbours first, which never widens a tree's fronts.
    pub fn new(count: usize, edges: impl Iterator<Item = (usize, usize)>, last: usize) -> Self {
        let mut neighbours = vec![BTreeSet::new(); count];
        for (a, b) in edges.filter(|(a, b)| a != b) {
            neighbours[a].insert(b);
            neighbours[b].insert(a);
        }
        let key = |node: usize, around: &BTreeSet<usize>| (node == last, around.len(), node);
        let mut queue: BTreeSet<_> =
            neighbours.iter().enumerate().map(|(n, around)| key(n, around)).collect();
        let (mut fronts, mut turn) = (Vec::new(), vec![0; count]);
        while let Some((_, _, node)) = queue.pop_first() {
            let around = std::mem::take(&mut neighbours[node]);
            for &other in &around {
                queue.remove(&key(other, &neighbours[other]));
                neighbours[other].remove(&node);
                neighbours[other].extend(around.iter().filter(|third| **third != other));
                queue.insert(key(other, &neighbours[other]));
            }
            turn[node] = fronts.len();
            fronts.push(Front {
                nodes: std::iter::once(node).chain(around).collect(),
                ..Front::default()
            });
        }
        for front in &mut fronts {
            front.nodes.sort_unstable_by_key(|node| turn[*node]);
            front.squares = vec![0.0; front.width().pow(2)];
            front.rules = vec![0.0; 6 * front.width()];
        }
        Self { fronts, turn, motions: vec![[0.0; 6]; count], ..Self::default() }
    }

    pub fn clear(&mut self) {
        for front in &mut self.fronts {
            front.exact.clear();
            front.squares.fill(0.0);
        }
    }

    fn front_for(&mut self, terms: &[Term]) -> Option<&mut Front> {
        let first = terms.iter().map(|(node, _)| self.turn[*node]).min()?;
        Some(&mut self.fronts[first])
    }

    /// Demands that the terms and `constant` sum to zero.
    pub fn demand(&mut self, terms: &[Term], constant: f64) {
        let Some(front) = self.front_for(terms) else { return };
        let start = front.exact.len();
        front.exact.resize(start + front.width() - 1, 0.0);
        front.exact.push(constant);
        for (node, derivatives) in terms {
            let column = start + front.column(*node);
            front.exact[column..].iter_mut().zip(derivatives).for_each(|(sum, x)| *sum += x);
        }
    }

    /// Adds `weight` times the square of that sum to what is made least.
    pub fn wish(&mut self, terms: &[Term], constant: f64, weight: f64) {
        let Some(front) = self.front_for(terms) else { return };
        let width = front.width();
        let (mut entries, mut count) = ([(width - 1, constant); 19], usize::from(constant != 0.0));
        for (node, derivatives) in terms {
            for (column, x) in (front.column(*node)..).zip(derivatives).filter(|(_, x)| **x != 0.0)
            {
                entries[count] = (column, *x);
                count += 1;
            }
        }
        for (i, x) in &entries[..count] {
            for (j, y) in &entries[..count] {
                front.squares[i * width + j] += weight * x * y;
            }
        }
    }

    pub fn solve(&mut self) {
        self.freedoms = 0;
        let mut scratch = Vec::new();
        for index in 0..self.fronts.len() {
            let (done, later) = self.fronts.split_at_mut(index + 1);
            let front = &mut done[index];
            if later.is_empty() {
                let rows = front.exact.chunks_exact(front.width());
                self.last_rows = rows.map(|row| std::array::from_fn(|i| row[i])).collect();
            }
            self.freedoms += front.eliminate(&mut scratch);
            if let Some(next) = front.nodes.get(1) {
                later[self.turn[*next] - index - 1].absorb(front);
            }
        }
        for front in self.fronts.iter().rev() {
            scratch.clear();
            scratch.extend([0.0; 6]);
            scratch.extend(front.nodes[1..].iter().flat_map(|node| self.motions[*node]));
            scratch.push(1.0);
            for (rule, unknown) in front.rules.chunks_exact(front.width()).zip(front.order).rev() {
                scratch[unknown] = rule.iter().zip(&scratch).map(|(a, x)| a * x).sum();
            }
            self.motions[front.nodes[0]].copy_from_slice(&scratch[..6]);
        }
    }
}

impl Front {
    fn width(&self) -> usize {
        6 * self.nodes.len() + 1
    }

    fn column(&self, node: usize) -> usize {
        6 * self.nodes.iter().take_while(|other| **other != node).count()
    }

    /// Finds the rules for its own unknowns, and returns how many of them are free.
    fn eliminate(&mut self, column: &mut Vec<f64>) -> usize {
        let width = self.width();
        let (mut done, mut free) = ([false; 6], 0);
        for step in 0..6 {
            let mut best = (RANK, None);
            for (start, row) in (0..).step_by(width).zip(self.exact.chunks_exact(width)) {
                for (unknown, x) in row[..6].iter().enumerate() {
                    if x.abs() > best.0 && !done[unknown] {
                        best = (x.abs(), Some((start, unknown)));
                    }
                }
            }
            let unknown = match best.1 {
                Some((_, unknown)) => unknown,
                None => done.iter().take_while(|done| **done).count(),
            };
            column.clear();
            column.extend_from_slice(&self.squares[unknown * width..][..width]);
            let own = column[unknown];
            let rule = &mut self.rules[step * width..][..width];
            let source = best.1.map_or(&column[..], |(start, _)| &self.exact[start..][..width]);
            let factor = if source[unknown].abs() > 0.0 { -1.0 / source[unknown] } else { 0.0 };
            rule.iter_mut().zip(source).for_each(|(out, x)| *out = x * factor);
            done[unknown] = true;
            (0..6).filter(|i| done[*i]).for_each(|i| rule[i] = 0.0);
            self.order[step] = unknown;

            if let Some((start, _)) = best.1 {
                let end = self.exact.len() - width;
                self.exact.copy_within(end.., start);
                self.exact.truncate(end);
                for row in self.exact.chunks_exact_mut(width) {
                    let share = std::mem::take(&mut row[unknown]);
                    row.iter_mut().zip(&*rule).for_each(|(out, x)| *out += share * x);
                }
            } else {
                free += 1;
            }
            for (i, row) in self.squares.chunks_exact_mut(width).enumerate() {
                if i >= 6 || !done[i] {
                    let (a, b) = (rule[i], column[i] + own * rule[i]);
                    for ((out, c), r) in row.iter_mut().zip(&*column).zip(&*rule) {
                        *out += a * c + b * r;
                    }
                }
            }
        }
        free
    }

    /// Takes over what `child` knows of the nodes that outlive it.
    fn absorb(&mut self, child: &Self) {
        let (width, child_width) = (self.width(), child.width());
        let blocks = child.nodes[1..].iter().map(|node| self.column(*node));
        let columns: Vec<_> =
            blocks.flat_map(|first| first..first + 6).chain([width - 1]).collect();
        for (row, i) in child.squares.chunks_exact(child_width).skip(6).zip(&columns) {
            for (x, j) in row[6..].iter().zip(&columns) {
                self.squares[i * width + j] += x;
            }
        }
        for row in child.exact.chunks_exact(child_width) {
            if row[6..child_width - 1].iter().any(|x| x.abs() > RANK) {
                let start = self.exact.len();
                self.exact.resize(start + width, 0.0);
                row[6..].iter().zip(&columns).for_each(|(x, j)| self.exact[start + j] = *x);
            }
        }
    }
}
