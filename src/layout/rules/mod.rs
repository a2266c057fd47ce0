//! The rules that a planner adds to the clearances. Each kind has one file, which says all there is to know of it.
//!
//! The checker asks a rule to check itself. Solvers and mends see only its [`Constraint`]s, and drawings only its
//! [`RuleMark`]s, so a rule that is made of those needs no code anywhere else.

pub mod clear_aisle;
mod constraint;
mod distance;
pub mod exit;
pub mod own_front;
mod passable;
mod switch;
mod together;
mod walkway;
mod wall;
mod within;

pub use constraint::Constraint;
pub use distance::limits_text;
pub use passable::Severance;
pub use switch::{Owner, STRICT, Switch};

use super::checker::check::Inspection;
use super::{Finding, Layout, Rect, Target};
use clear_aisle::ClearAisle;
use distance::Distance;
use exit::Exit;
use own_front::OwnFront;
use passable::Passable;
use together::Together;
use walkway::Walkway;
use wall::Wall;
use within::Within;

/// What is true of all rules of one kind.
#[derive(Clone, Copy)]
pub struct Facts {
    /// In a legend.
    pub title: &'static str,
    /// The first version of the document that can hold it.
    pub version: i64,
    /// Whether its check surveys the whole floor.
    pub is_slow: bool,
}

pub trait RuleKind {
    fn facts() -> Facts
    where
        Self: Sized;

    fn all(layout: &Layout) -> impl Iterator<Item = Self>
    where
        Self: Sized;

    /// Checks all rules of this kind, with arithmetic of its own and not through their constraints.
    fn check(inspection: &mut Inspection<'_>)
    where
        Self: Sized;

    /// The things that it is about.
    fn targets(&self, layout: &Layout) -> Vec<Target>;

    /// What it demands, in words that can follow "the rule that".
    fn sentence(&self, layout: &Layout) -> String;

    /// One sentence on a finding of its own check.
    fn explain(&self, layout: &Layout, finding: &Finding) -> String;

    /// A complete layout obeys all rules exactly if it obeys all their constraints.
    fn constraints(&self, layout: &Layout) -> Vec<Constraint>;

    fn marks(&self, layout: &Layout) -> Vec<RuleMark>;

    /// Takes it out of the layout. The other rules keep their values.
    fn lift(&self, layout: &mut Layout);
}

/// How a rule shows in a plan.
#[derive(Clone, Debug, PartialEq)]
pub enum RuleMark {
    /// A bar along an edge of the rectangle `inside`.
    Edge { edge: Rect, inside: Rect },
    /// A dimension line between two things.
    Gap { between: [Target; 2], bodies: [Rect; 2], limits: String },
    /// Floor that is kept for one operator.
    Reserved(Rect),
    /// A named outline round things that belong together.
    Hull { rect: Rect, name: String },
    /// A word on a thing.
    Tag { on: Rect, text: &'static str },
    /// One thing belongs in another. It is worth drawing while either is selected.
    Tether { from: Rect, to: Rect },
}

macro_rules! rules {
    ($($kind:ident),*) => {
        /// One rule of a layout. It holds indices, so it lasts only until something is removed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Rule {
            $($kind($kind)),*
        }

        impl Rule {
            pub fn facts(self) -> Facts {
                match self {
                    $(Self::$kind(_) => $kind::facts()),*
                }
            }
        }

        impl std::ops::Deref for Rule {
            type Target = dyn RuleKind;

            fn deref(&self) -> &Self::Target {
                match self {
                    $(Self::$kind(rule) => rule),*
                }
            }
        }

        impl Layout {
            pub fn rules(&self) -> impl Iterator<Item = Rule> {
                std::iter::empty()$(.chain($kind::all(self).map(Rule::$kind)))*
            }
        }

        /// Each kind's facts and check.
        pub(super) fn checks() -> Vec<(Facts, fn(&mut Inspection<'_>))> {
            vec![$(($kind::facts(), $kind::check)),*]
        }
    };
}

rules!(Walkway, Exit, Passable, ClearAisle, Wall, Within, OwnFront, Distance, Together);

/// Every yes-or-no key of an item or an area.
pub const SWITCHES: [&Switch; 4] = [&STRICT, &own_front::SWITCH, &exit::SWITCH, &clear_aisle::LAID];

impl Layout {
    /// Those of all rules.
    pub fn constraints(&self) -> impl Iterator<Item = Constraint> {
        self.rules().flat_map(|rule| rule.constraints(self))
    }
}
