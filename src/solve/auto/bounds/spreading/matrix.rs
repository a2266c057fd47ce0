//! Symmetric matrices and their eigenvectors, by Householder reflections and the implicit QR method with Wilkinson's
//! shift (Golub and Van Loan, *Matrix Computations*, section 8.3). Every inner loop runs along a row.

/// An entry beside the diagonal counts as zero below this share of the largest entry.
const TOLERANCE: f64 = 1e-11;
/// For each eigenvalue. Two or three are usual.
const MOST_QR_STEPS: usize = 30;

#[derive(Clone)]
pub struct Matrix {
    pub rows: Vec<Vec<f64>>,
}

/// `basis · matrix · basisᵀ` has only these entries.
struct Tridiagonal {
    diagonal: Vec<f64>,
    beside: Vec<f64>,
    basis: Vec<Vec<f64>>,
}

/// Four sums at once, so that they fill a vector register.
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_fours, a_rest), (b_fours, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a_fours.iter().zip(b_fours) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

fn add_multiple(row: &mut [f64], factor: f64, other: &[f64]) {
    row.iter_mut().zip(other).for_each(|(entry, other)| *entry += factor * other);
}

impl Matrix {
    pub fn zero(size: usize) -> Self {
        Self { rows: vec![vec![0.0; size]; size] }
    }

    /// The sum of each vector times its transpose.
    pub fn of_factors(size: usize, factors: &[Vec<f64>]) -> Self {
        let mut sum = Self::zero(size);
        for factor in factors {
            sum.rows.iter_mut().zip(factor).for_each(|(row, &entry)| add_multiple(row, entry, factor));
        }
        sum
    }

    /// To two entries off the diagonal.
    pub fn add(&mut self, [a, b]: [usize; 2], value: f64) {
        self.rows[a][b] += value;
        self.rows[b][a] += value;
    }

    /// With the mean of each row and column taken out.
    pub fn centred(mut self) -> Self {
        let size = self.rows.len() as f64;
        let means: Vec<f64> = self.rows.iter().map(|row| row.iter().sum::<f64>() / size).collect();
        let mean = means.iter().sum::<f64>() / size;
        for (row, own) in self.rows.iter_mut().zip(&means) {
            row.iter_mut().zip(&means).for_each(|(entry, other)| *entry += mean - own - other);
        }
        self
    }

    /// The factors of the nearest positive semidefinite matrix.
    pub fn positive_factors(self) -> Vec<Vec<f64>> {
        let mut reduced = self.tridiagonal();
        reduced.diagonalise();
        let positive = reduced.basis.into_iter().zip(reduced.diagonal).filter(|&(_, value)| value > 0.0);
        positive.map(|(vector, value)| vector.into_iter().map(|entry| entry * value.sqrt()).collect()).collect()
    }

    fn tridiagonal(mut self) -> Tridiagonal {
        let size = self.rows.len();
        let mut beside = Vec::new();
        let mut normals = Vec::new();
        // Reflection `first` acts on the rows and columns from `first` on. Those before it are finished.
        for first in 1..size {
            let mut normal = self.rows[first - 1][first..].to_vec();
            let length = dot(&normal, &normal).sqrt().copysign(normal[0]);
            beside.push(-length);
            normal[0] += length;
            // With a squared length of two, the reflection is `I − normal · normalᵀ`.
            let scale = (length * normal[0]).sqrt();
            normal.iter_mut().for_each(|entry| *entry = if scale > 0.0 { *entry / scale } else { 0.0 });
            let mut image: Vec<f64> = self.rows[first..].iter().map(|row| dot(&row[first..], &normal)).collect();
            let along = dot(&image, &normal) / 2.0;
            add_multiple(&mut image, -along, &normal);
            for (place, row) in self.rows[first..].iter_mut().enumerate() {
                add_multiple(&mut row[first..], -normal[place], &image);
                add_multiple(&mut row[first..], -image[place], &normal);
            }
            normals.push((first, normal));
        }
        let mut basis = Self::zero(size).rows;
        (0..size).for_each(|place| basis[place][place] = 1.0);
        for (first, normal) in normals.into_iter().rev() {
            for row in &mut basis[first..] {
                let along = dot(&row[first..], &normal);
                add_multiple(&mut row[first..], -along, &normal);
            }
        }
        Tridiagonal { diagonal: (0..size).map(|place| self.rows[place][place]).collect(), beside, basis }
    }
}

impl Tridiagonal {
    fn diagonalise(&mut self) {
        let negligible = TOLERANCE * self.diagonal.iter().chain(&self.beside).fold(0.0, |most, it| it.abs().max(most));
        for last in (1..self.diagonal.len()).rev() {
            for _ in 0..MOST_QR_STEPS {
                let coupled = self.beside[..last].iter().rev().take_while(|entry| entry.abs() > negligible).count();
                if coupled == 0 {
                    break;
                }
                self.qr_step(last - coupled, last);
            }
        }
    }

    /// Each rotation clears the bulge that the one before it made, two places off the diagonal.
    fn qr_step(&mut self, first: usize, last: usize) {
        let Self { diagonal, beside, basis } = self;
        let half_gap = (diagonal[last - 1] - diagonal[last]) / 2.0;
        let shift = diagonal[last]
            - beside[last - 1].powi(2) / (half_gap + half_gap.hypot(beside[last - 1]).copysign(half_gap));
        let mut pivot = diagonal[first] - shift;
        let mut bulge = beside[first];
        for k in first..last {
            let length = (pivot * pivot + bulge * bulge).sqrt();
            let (cos, sin) = if length > 0.0 { (pivot / length, bulge / length) } else { (1.0, 0.0) };
            if k > first {
                beside[k - 1] = length;
            }
            let (upper, between, lower) = (diagonal[k], beside[k], diagonal[k + 1]);
            diagonal[k] = cos * cos * upper + 2.0 * cos * sin * between + sin * sin * lower;
            diagonal[k + 1] = upper + lower - diagonal[k];
            beside[k] = cos * sin * (lower - upper) + (cos * cos - sin * sin) * between;
            if k + 1 < last {
                pivot = beside[k];
                bulge = sin * beside[k + 1];
                beside[k + 1] *= cos;
            }
            let (before, after) = basis.split_at_mut(k + 1);
            for (own, next) in before[k].iter_mut().zip(&mut after[0]) {
                (*own, *next) = (cos * *own + sin * *next, cos * *next - sin * *own);
            }
        }
    }
}
