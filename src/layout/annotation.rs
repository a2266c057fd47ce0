//! What a planner writes on the plan. No rule and no solver reads it.

use super::{Length, Rect};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Annotation {
    /// Centred on its point.
    Note([Length; 2], String),
    /// It is labelled with its length.
    Dimension([[Length; 2]; 2]),
}

impl Annotation {
    pub fn points(&self) -> &[[Length; 2]] {
        match self {
            Self::Note(at, _) => std::slice::from_ref(at),
            Self::Dimension(ends) => ends,
        }
    }

    pub fn points_mut(&mut self) -> &mut [[Length; 2]] {
        match self {
            Self::Note(at, _) => std::slice::from_mut(at),
            Self::Dimension(ends) => ends,
        }
    }

    /// Where its text stands.
    pub fn centre(&self) -> [Length; 2] {
        Rect::spanning(self.points()[0], self.points()[self.points().len() - 1]).centre()
    }

    pub fn text(&self, unit: super::Unit) -> String {
        match self {
            Self::Note(_, text) => text.clone(),
            &Self::Dimension([from, to]) => unit.format(match Rect::spanning(from, to).size() {
                [Length::ZERO, only] | [only, Length::ZERO] => only,
                [across, up] => {
                    Length::from_metres(across.metres().hypot(up.metres())).rounded_to(Length::METRE / 1000)
                }
            }),
        }
    }
}
