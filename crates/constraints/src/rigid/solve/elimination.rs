//! Sparse equality-constrained least squares, by multifrontal elimination.
//!
//! Each node has a front: dense matrices over its own six unknowns and those of the neighbours that
//! are eliminated after it. An unknown is eliminated by an exact equation if one still has a pivot
//! for it, and otherwise by the normal equations. The Schur complement passes to the next front. So
//! redundant equations cancel, and the unknowns with no pivot are the degrees of freedom.

use std::collections::BTreeSet;

use super::{RANK_TOLERANCE, Vector6};

/// A node and the derivatives by its motion.
pub(super) type Term = (usize, Vector6);

/// Where an exact equation starts in its front, and the unknown that it eliminates.
pub(super) type Pivot = (usize, usize);

#[derive(Clone, Debug, Default)]
pub(super) struct Front {
    /// Its own node, then its neighbours in elimination order.
    pub nodes: Vec<usize>,
    /// Exact equations, each of `width` numbers: the coefficients, then the constant.
    pub exact: Vec<f64>,
    /// The symmetric matrix of the sum of squares, with the constant as a last unknown.
    normal_matrix: Vec<f64>,
    /// Vector6 rows, each giving one own unknown from the ones eliminated after it.
    substitutions: Vec<f64>,
    /// The unknown that each substitution gives.
    order: [usize; 6],
}

#[derive(Clone, Debug, Default)]
pub(super) struct System {
    /// In elimination order.
    pub fronts: Vec<Front>,
    /// Each node's front.
    pub position: Vec<usize>,
    /// The solution, by node.
    pub motions: Vec<Vector6>,
    /// How many unknowns no exact equation claimed.
    pub freedoms: usize,
    /// The exact equations that were left on the last node.
    pub last_rows: Vec<Vector6>,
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
        let (mut fronts, mut position) = (Vec::new(), vec![0; count]);
        while let Some((_, _, node)) = queue.pop_first() {
            let around = std::mem::take(&mut neighbours[node]);
            for &other in &around {
                queue.remove(&key(other, &neighbours[other]));
                neighbours[other].remove(&node);
                neighbours[other].extend(around.iter().filter(|third| **third != other));
                queue.insert(key(other, &neighbours[other]));
            }
            position[node] = fronts.len();
            fronts.push(Front {
                nodes: std::iter::once(node).chain(around).collect(),
                ..Front::default()
            });
        }
        for front in &mut fronts {
            front.nodes.sort_unstable_by_key(|node| position[*node]);
            front.normal_matrix = vec![0.0; front.width().pow(2)];
            front.substitutions = vec![0.0; 6 * front.width()];
        }
        Self { fronts, position, motions: vec![[0.0; 6]; count], ..Self::default() }
    }

    pub fn clear(&mut self) {
        for front in &mut self.fronts {
            front.exact.clear();
            front.normal_matrix.fill(0.0);
        }
    }

    fn front_for(&mut self, terms: &[Term]) -> Option<&mut Front> {
        let first = terms.iter().map(|(node, _)| self.position[*node]).min()?;
        Some(&mut self.fronts[first])
    }

    /// Adds the exact equation `terms · motions + constant = 0`.
    pub fn add_equation(&mut self, terms: &[Term], constant: f64) {
        let Some(front) = self.front_for(terms) else { return };
        let start = front.exact.len();
        front.exact.resize(start + front.width() - 1, 0.0);
        front.exact.push(constant);
        for (node, derivatives) in terms {
            let column = start + front.column(*node);
            front.exact[column..].iter_mut().zip(derivatives).for_each(|(sum, x)| *sum += x);
        }
    }

    /// Adds `weight · (terms · motions + constant)²` to the objective.
    pub fn add_residual(&mut self, terms: &[Term], constant: f64, weight: f64) {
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
                front.normal_matrix[i * width + j] += weight * x * y;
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
                later[self.position[*next] - index - 1].absorb(front);
            }
        }
        for front in self.fronts.iter().rev() {
            scratch.clear();
            scratch.extend([0.0; 6]);
            scratch.extend(front.nodes[1..].iter().flat_map(|node| self.motions[*node]));
            scratch.push(1.0);
            for (substitution, unknown) in
                front.substitutions.chunks_exact(front.width()).zip(front.order).rev()
            {
                scratch[unknown] = substitution.iter().zip(&scratch).map(|(a, x)| a * x).sum();
            }
            self.motions[front.nodes[0]].copy_from_slice(&scratch[..6]);
        }
    }
}

impl Front {
    pub fn width(&self) -> usize {
        6 * self.nodes.len() + 1
    }

    fn column(&self, node: usize) -> usize {
        6 * self.nodes.iter().take_while(|other| **other != node).count()
    }

    /// The largest coefficient of an own unknown that is not `done`, in the exact equations.
    pub fn largest_pivot(&self, done: &[bool; 6]) -> Option<Pivot> {
        let (width, mut best) = (self.width(), (RANK_TOLERANCE, None));
        for (start, row) in (0..).step_by(width).zip(self.exact.chunks_exact(width)) {
            for (unknown, x) in row[..6].iter().enumerate() {
                if x.abs() > best.0 && !done[unknown] {
                    best = (x.abs(), Some((start, unknown)));
                }
            }
        }
        best.1
    }

    /// Finds the substitutions for its own unknowns, and returns how many of them are free.
    fn eliminate(&mut self, column: &mut Vec<f64>) -> usize {
        let width = self.width();
        let (mut done, mut free) = ([false; 6], 0);
        for step in 0..6 {
            let pivot = self.largest_pivot(&done);
            let unknown = match pivot {
                Some((_, unknown)) => unknown,
                None => done.iter().take_while(|done| **done).count(),
            };
            column.clear();
            column.extend_from_slice(&self.normal_matrix[unknown * width..][..width]);
            let own = column[unknown];
            let substitution = &mut self.substitutions[step * width..][..width];
            let source = pivot.map_or(&column[..], |(start, _)| &self.exact[start..][..width]);
            let factor = if source[unknown].abs() > 0.0 { -1.0 / source[unknown] } else { 0.0 };
            substitution.iter_mut().zip(source).for_each(|(out, x)| *out = x * factor);
            done[unknown] = true;
            (0..6).filter(|i| done[*i]).for_each(|i| substitution[i] = 0.0);
            self.order[step] = unknown;

            if let Some(pivot) = pivot {
                substitute(&mut self.exact, pivot, substitution);
            } else {
                free += 1;
            }
            for (i, row) in self.normal_matrix.chunks_exact_mut(width).enumerate() {
                if i >= 6 || !done[i] {
                    let (a, b) = (substitution[i], column[i] + own * substitution[i]);
                    for ((out, c), r) in row.iter_mut().zip(&*column).zip(&*substitution) {
                        *out += a * c + b * r;
                    }
                }
            }
        }
        free
    }

    /// Adds the Schur complement of `child`.
    fn absorb(&mut self, child: &Self) {
        let (width, child_width) = (self.width(), child.width());
        let columns = self.columns_of(child);
        for (row, i) in child.normal_matrix.chunks_exact(child_width).skip(6).zip(&columns) {
            for (x, j) in row[6..].iter().zip(&columns) {
                self.normal_matrix[i * width + j] += x;
            }
        }
        for row in child.exact.chunks_exact(child_width).filter(|row| binds_neighbours(row)) {
            self.push_equation(row, &columns);
        }
    }

    /// The column here of each of a child's columns after its own six.
    pub fn columns_of(&self, child: &Self) -> Vec<usize> {
        let blocks = child.nodes[1..].iter().map(|node| self.column(*node));
        blocks.flat_map(|first| first..first + 6).chain([self.width() - 1]).collect()
    }

    /// Adds an exact equation that a child has left.
    pub fn push_equation(&mut self, row: &[f64], columns: &[usize]) {
        let start = self.exact.len();
        self.exact.resize(start + self.width(), 0.0);
        row[6..].iter().zip(columns).for_each(|(x, j)| self.exact[start + j] = *x);
    }
}

/// Whether an equation that is left after elimination still says anything. A redundant one is zero.
pub(super) fn binds_neighbours(row: &[f64]) -> bool {
    row[6..row.len() - 1].iter().any(|x| x.abs() > RANK_TOLERANCE)
}

/// Removes the pivot's equation, and replaces its unknown in the others by `substitution`.
pub(super) fn substitute(exact: &mut Vec<f64>, (start, unknown): Pivot, substitution: &[f64]) {
    let end = exact.len() - substitution.len();
    exact.copy_within(end.., start);
    exact.truncate(end);
    for row in exact.chunks_exact_mut(substitution.len()) {
        let factor = std::mem::take(&mut row[unknown]);
        row.iter_mut().zip(substitution).for_each(|(out, x)| *out += factor * x);
    }
}
