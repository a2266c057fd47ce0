//! An exit is a door that by itself leads to every item that any door leads to. It is a notice if another door does not.

use super::{Constraint, Facts, Owner, Rule, RuleKind, RuleMark, Switch};
use crate::layout::checker::check::Inspection;
use crate::layout::{AreaKind, Finding, FindingKind, Layout, Target, Walk};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit {
    door: usize,
}

pub const SWITCH: Switch = Switch {
    key: "exit",
    label: "It is an exit",
    about: "With a walkway, people must get from every item to this door",
    owner: Owner::Area { kinds: &[AreaKind::Door], get: |door| door.exit, set: |door, on| door.exit = on },
};

impl RuleKind for Exit {
    fn facts() -> Facts {
        Facts { title: "Exit", version: 3, is_slow: true }
    }

    fn all(layout: &Layout) -> impl Iterator<Item = Self> {
        (0..layout.doors.len()).filter(|&door| layout.doors[door].exit).map(|door| Self { door })
    }

    fn check(inspection: &mut Inspection<'_>) {
        let layout = inspection.layout;
        let Some(from_all) = inspection.walk() else { return };
        let mut from_one = Walk::clone(&from_all);
        // Doors that open on the same floor miss the same item, so the last answer holds until the floor changes.
        let mut missed = None;
        for (index, door) in layout.doors.iter().enumerate() {
            if from_one.start_from(layout, &[index]) {
                missed = layout.items.iter().position(|item| !from_one.reaches(item) && from_all.reaches(item));
            }
            let Some(item) = missed else { continue };
            let kind = if door.exit { FindingKind::ExitBlocked } else { FindingKind::DoorBlocked };
            let subject = Target::Area(AreaKind::Door, index);
            inspection.find_cut_off(Rule::Exit(Self { door: index }), kind, subject, item, vec![door.rect]);
        }
    }

    fn targets(&self, _: &Layout) -> Vec<Target> {
        vec![Target::Area(AreaKind::Door, self.door)]
    }

    fn sentence(&self, layout: &Layout) -> String {
        format!("every item has a way to the exit {}", layout.doors[self.door].name)
    }

    fn explain(&self, layout: &Layout, finding: &Finding) -> String {
        let door = &layout.doors[self.door];
        let width = layout.unit.format(layout.walkway.unwrap_or_default());
        let item = finding.cut_off.map_or("every item", |item| &layout.items[item].name);
        let subject = if door.exit { format!("The exit {}", door.name) } else { door.name.clone() };
        format!("{subject} is blocked: no walkway of {width} leads from it to {item}")
    }

    fn constraints(&self, layout: &Layout) -> Vec<Constraint> {
        Vec::from_iter(layout.walkway.map(|_| Constraint::Reach { doors: vec![self.door] }))
    }

    fn marks(&self, layout: &Layout) -> Vec<RuleMark> {
        vec![RuleMark::Tag { on: layout.doors[self.door].rect, text: "Exit" }]
    }

    fn lift(&self, layout: &mut Layout) {
        layout.doors[self.door].exit = false;
    }
}

#[cfg(test)]
mod tests {
    use crate::app::assist::mend::Adviser;
    use crate::layout::check;
    use crate::stop::Stop;
    use crate::testing::document;

    #[test]
    fn a_blocked_exit_is_a_violation_with_a_mend_and_another_door_a_notice() {
        let mut layout = document(
            r#""room": {"width": 10, "height": 4, "walkway": 1},
            "items": [{"name": "A", "width": 1, "height": 3, "x": 8, "y": 0.2, "access": "left"}],
            "doors": [{"name": "West", "x": 0, "y": 0, "width": 1, "height": 1, "exit": true},
                      {"name": "East", "x": 9, "y": 0, "width": 1, "height": 1, "exit": true}]"#,
        );
        let [finding] = &check(&layout).violations[..] else { panic!("one door is blocked") };
        assert_eq!(finding.describe(&layout), "The exit East is blocked: no walkway of 1 leads from it to A");
        let advice = Adviser::new(&layout).advise(finding, &Stop::default());
        assert_eq!(advice.cause.unwrap(), "The gap between A and the wall is only 0.8");
        assert_eq!(advice.mend.unwrap().description, "Move A down by 0.2");

        layout.doors[1].exit = false;
        let report = check(&layout);
        assert!(report.is_valid() && report.notices[0].kind.key() == "door-blocked");
    }
}
