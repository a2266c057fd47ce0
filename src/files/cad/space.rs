//! Points and placements in three dimensions. Heights matter until a block has been turned on its side.

use kurbo::Point;
use std::ops::Mul;

pub type Vector = [f64; 3];

/// An affine map, as the rows of its matrix. The last column is the shift.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement(pub [[f64; 4]; 3]);

pub fn cross(a: Vector, b: Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

pub fn normalised(vector: Vector) -> Vector {
    let length = vector[0].hypot(vector[1]).hypot(vector[2]);
    vector.map(|part| part / length)
}

pub fn in_plan([x, y, _]: Vector) -> Point {
    Point::new(x, y)
}

impl Placement {
    pub const IDENTITY: Self = Self::of_axes([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], [0.0; 3]);

    pub const fn of_axes([x, y, z]: [Vector; 3], origin: Vector) -> Self {
        Self([[x[0], y[0], z[0], origin[0]], [x[1], y[1], z[1], origin[1]], [x[2], y[2], z[2], origin[2]]])
    }

    pub fn shift(by: Vector) -> Self {
        Self::of_axes([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]], by)
    }

    pub fn scale([x, y, z]: Vector) -> Self {
        Self::of_axes([[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]], [0.0; 3])
    }

    pub fn turn(radians: f64) -> Self {
        let (sin, cos) = radians.sin_cos();
        Self::of_axes([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]], [0.0; 3])
    }

    pub fn of(&self, [x, y, z]: Vector) -> Vector {
        self.0.map(|row| row[0] * x + row[1] * y + row[2] * z + row[3])
    }

    /// Points of the plane z = 0.
    pub fn of_flat(&self, points: Vec<Point>) -> Vec<Vector> {
        points.into_iter().map(|point| self.of([point.x, point.y, 0.0])).collect()
    }
}

impl Mul for Placement {
    type Output = Self;

    /// `inner` is applied first.
    fn mul(self, inner: Self) -> Self {
        let entry = |row: [f64; 4], column: usize| {
            (0..3).map(|k| row[k] * inner.0[k][column]).sum::<f64>() + if column == 3 { row[3] } else { 0.0 }
        };
        Self(self.0.map(|row| std::array::from_fn(|column| entry(row, column))))
    }
}
