//! The rows of a table of positions that are no things: corners of the outline, groups, flows, distances and variants.

use super::row::RowReader;
use crate::files::reading::directory::Directory;
use crate::files::reading::text::excerpt;
use crate::files::reading::{fields, limits, soundness};
use crate::files::table::cells::values::{Kind, yes_or_no};
use crate::files::table::field::Field;
use crate::files::table::problem::Problem;
use crate::layout::{DistanceRule, Flow, Group, Layout, Length, Placement, Rect, Target, Variant};

#[derive(Clone, Debug, Default)]
pub struct Relations {
    pub corners: Vec<[Length; 2]>,
    pub groups: Vec<Group>,
    pub flows: Vec<Flow>,
    pub distances: Vec<DistanceRule>,
    pub variants: Vec<Variant>,
}

impl Relations {
    /// The group of this name, which is added if it is new.
    pub fn group(&mut self, name: String) -> Result<&mut Group, String> {
        let place = self.groups.iter().position(|group| group.name == name).unwrap_or(self.groups.len());
        if place == self.groups.len() {
            limits::count(place + 1, limits::GROUPS, "groups")?;
            self.groups.push(Group { name, members: Vec::new(), at_most: None });
        }
        Ok(&mut self.groups[place])
    }

    /// `things` are the table's items and areas. Returns what the row says, for the preview.
    pub fn read(
        &mut self,
        kind: Kind,
        reader: &RowReader<'_>,
        things: &Layout,
        directory: &Directory<'_>,
    ) -> Result<String, Problem> {
        let ends = |fields: [Field; 2]| -> Result<([Target; 2], [String; 2]), Problem> {
            let [first, second] =
                fields.map(|field| directory.find(&reader.name_in(field)?).map_err(|it| reader.problem(field, it)));
            let ends = [first?, second?];
            let names = ends.map(|end| excerpt(things.name(end)));
            match soundness::is_loop(ends) {
                true => Err(reader.problem(fields[1], format!("this joins `{}` to itself", names[0]))),
                false => Ok((ends, names)),
            }
        };
        let position =
            || reader.point([Field::X, Field::Y])?.ok_or_else(|| reader.problem(Field::Kind, "this needs x and y"));
        let described = match kind {
            Kind::Flow => {
                let (([from, to], names), amount) = (ends([Field::From, Field::To])?, reader.amount()?);
                let direct = reader.value(Field::Direct, yes_or_no)?.unwrap_or(false);
                self.flows.push(Flow { from, to, amount, direct });
                format!("{amount} × {} → {}", names[0], names[1])
            }
            Kind::Distance => {
                let (between, names) = ends([Field::Between, Field::And])?;
                let (at_least, at_most) = (reader.length(Field::AtLeast)?, reader.length(Field::AtMost)?);
                if at_least.zip(at_most).is_some_and(|(least, most)| least > most) {
                    return Err(reader.problem(Field::AtLeast, "is above at_most; swap them, or drop one"));
                }
                self.distances.push(DistanceRule { between, at_least, at_most });
                format!("{} from {}", names[0], names[1])
            }
            Kind::Group => {
                let name = reader.name_in(Field::InGroup)?;
                if name.trim().is_empty() {
                    return Err(reader.problem(Field::Kind, "this needs the group's name in a column `in_group`"));
                }
                let described = format!("Group {}", excerpt(&name));
                let group = self.group(name).map_err(|cause| reader.problem(Field::InGroup, cause))?;
                group.at_most = reader.length(Field::AtMost)?.or(group.at_most);
                let member = reader.name_in(Field::Name)?;
                if !member.is_empty() {
                    group.members.push(directory.find_item(&member).map_err(|it| reader.problem(Field::Name, it))?);
                }
                described
            }
            Kind::Variant => {
                let (name, item) = (reader.name_in(Field::Variant)?, reader.name_in(Field::Name)?);
                let is_aisle = item.is_empty() && reader.has(Field::Width);
                // A row without an item or an aisle starts a variant, even one that shares its name or places nothing.
                let present =
                    self.variants.iter().rposition(|it| it.name == name).filter(|_| is_aisle || !item.is_empty());
                let index = present.unwrap_or_else(|| {
                    self.variants.push(Variant { name: name.clone(), arrangement: Default::default() });
                    self.variants.len() - 1
                });
                if is_aisle {
                    self.variants[index].arrangement.aisles.push(Rect::at(position()?, reader.size()?));
                } else if !item.is_empty() {
                    self.variants[index].arrangement.placements.push(Placement {
                        item: directory.find_item(&item).map_err(|cause| reader.problem(Field::Name, cause))?,
                        position: position()?,
                        rotation: reader.value(Field::Rotation, fields::rotation)?.unwrap_or_default(),
                    });
                }
                format!("Variant {}", excerpt(&name))
            }
            _ => {
                self.corners.push(position()?);
                format!("Corner {}", self.corners.len())
            }
        };
        limits::relations(self.flows.len(), self.distances.len(), self.variants.len())
            .map_err(|cause| Problem::new(Some(reader.row.number), None, cause))?;
        Ok(described)
    }
}
