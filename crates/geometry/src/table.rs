//! Many short lists in two allocations.

/// Rows of varying length.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Table<T> {
    ends: Vec<u32>,
    cells: Vec<T>,
}

impl<T: Copy> Table<T> {
    /// Sorts `(row, cell)` pairs into `rows` rows, keeping their order within each.
    pub fn group(rows: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut ends = vec![0u32; rows];
        let mut cells = Vec::new();
        for (row, cell) in pairs.clone() {
            ends[row] += 1;
            cells.push(cell);
        }
        let mut start = 0;
        for end in &mut ends {
            start += std::mem::replace(end, start);
        }
        for (row, cell) in pairs {
            cells[ends[row] as usize] = cell;
            ends[row] += 1;
        }
        Self { ends, cells }
    }

    /// The cells of one row.
    pub fn row(&self, row: usize) -> &[T] {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.cells[start as usize..self.ends[row] as usize]
    }

    /// Every `(row, cell)`.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, T)> + Clone {
        (0..self.ends.len()).flat_map(|row| self.row(row).iter().map(move |&cell| (row, cell)))
    }
}

impl Table<usize> {
    /// For each of `rows` values, the rows that hold it.
    pub fn inverse(&self, rows: usize) -> Self {
        Self::group(rows, self.pairs().map(|(row, cell)| (cell, row)))
    }
}

impl<T: Copy + Ord> Table<T> {
    /// Sorts each row and drops its repeats.
    pub fn into_sets(mut self) -> Self {
        let (mut start, mut kept) = (0, 0);
        for end in &mut self.ends {
            self.cells[start..*end as usize].sort_unstable();
            let row_start = kept;
            for at in start..*end as usize {
                if kept == row_start || self.cells[kept - 1] != self.cells[at] {
                    self.cells[kept] = self.cells[at];
                    kept += 1;
                }
            }
            start = std::mem::replace(end, kept as u32) as usize;
        }
        self.cells.truncate(kept);
        self
    }
}
