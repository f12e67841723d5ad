//! A symmetric matrix whose rows each begin with a run of zeros, and its Cholesky factor, which has
//! the same zeros. A band with a few long rows then costs hardly more than the band.

/// The lower triangle, row by row.
#[derive(Debug, Default)]
pub struct Skyline {
    /// For each row, its first column that is not zero.
    first: Vec<usize>,
    entries: Vec<f64>,
}

impl Skyline {
    /// Zeros, with room for every pair from each rising list of indices.
    pub fn reset<'a>(&mut self, size: usize, coupled: impl Iterator<Item = &'a [usize]>) {
        self.first.clear();
        self.first.extend(0..size);
        for indices in coupled {
            indices.iter().for_each(|&row| self.first[row] = self.first[row].min(indices[0]));
        }
        self.entries.resize(size * size, 0.0);
        for (row, &first) in self.first.iter().enumerate() {
            self.entries[row * size..][first..=row].fill(0.0);
        }
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [f64] {
        &mut self.entries[row * self.first.len()..][..=row]
    }

    /// Becomes the factor of `matrix`, with the reciprocals on its diagonal. `None` unless that is
    /// positive definite.
    pub fn factorize(&mut self, matrix: &Self) -> Option<()> {
        let size = matrix.first.len();
        self.first.clone_from(&matrix.first);
        self.entries.resize(size * size, 0.0);
        for (row, &first) in self.first.iter().enumerate() {
            let (above, own) = self.entries.split_at_mut(row * size);
            let given = &matrix.entries[row * size..][..=row];
            let mut pivot = given[row];
            for column in first..row {
                let (other, from) = (&above[column * size..], first.max(self.first[column]));
                let known = dot(&own[from..column], &other[from..column]);
                own[column] = (given[column] - known) * other[column];
                pivot -= own[column] * own[column];
            }
            (pivot > 0.0).then_some(())?;
            own[row] = pivot.sqrt().recip();
        }
        Some(())
    }

    /// For a factor: replaces a right-hand side by the solution.
    pub fn solve(&self, x: &mut [f64]) {
        let rows = || self.entries.chunks(self.first.len()).zip(&self.first).enumerate();
        for (row, (entries, &first)) in rows() {
            x[row] = (x[row] - dot(&entries[first..row], &x[first..row])) * entries[row];
        }
        for (row, (entries, &first)) in rows().rev() {
            let solved = x[row] * entries[row];
            x[row] = solved;
            x[first..row].iter_mut().zip(&entries[first..]).for_each(|(x, own)| *x -= own * solved);
        }
    }
}

#[inline]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
