//! Where imported items go: into the open layout, or into a new room.

use crate::app::editing::edit::Edit;
use crate::app::editing::editor::Editor;
use crate::files::reading::text::excerpt;
use crate::files::reading::{limits, soundness};
use crate::files::table::{Import, Names, Reading};
use crate::layout::{Layout, Length, Room, Rotation, Unit, X, Y};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::widgets;
use crate::ui::shell::messages;
use crate::ui::transfer::unit_suffix;
use egui::{Context, Key, Ui};
use std::collections::HashSet;

pub struct Target {
    name: String,
    is_new: bool,
    /// The new room's width and height, as typed.
    room: [String; 2],
    may_turn: bool,
    wants_focus: bool,
}

impl Target {
    pub fn new(name: String, was_opened: bool, editor: &Editor) -> Self {
        let is_untouched_sample = editor.path.is_none() && !editor.is_modified() && !editor.layout().items.is_empty();
        Self {
            name,
            is_new: was_opened || is_untouched_sample,
            room: Default::default(),
            may_turn: true,
            wants_focus: true,
        }
    }

    /// A table of positions brings its room along.
    pub fn take_room_from(&mut self, import: &Import) {
        if import.room_width.is_some() {
            let text = |side: Option<Length>| side.map(|side| import.unit.exact_text(side)).unwrap_or_default();
            (self.room, self.is_new) = ([import.room_width, import.room_height].map(text), true);
        }
    }

    /// Returns whether Enter was pressed in a field.
    pub fn ui(&mut self, ui: &mut Ui, import: &Import, reading: &Reading, editor: &Editor) -> bool {
        let mut entered = false;
        ui.horizontal_wrapped(|ui| {
            let add = format!("Add to {}", excerpt(&editor.name));
            self.wants_focus |= widgets::segmented(ui, &mut self.is_new, &[(true, "New layout"), (false, &add)]);
            for axis in [X, Y].into_iter().filter(|_| self.is_new) {
                let name = ["Room width", "Room height"][axis];
                ui.add_space(8.0);
                ui.label(name);
                let field = egui::TextEdit::singleline(&mut self.room[axis]).hint_text(["", "open"][axis]);
                let field = ui.add(field.margin(egui::Margin::symmetric(6, 4)).desired_width(76.0));
                let field = field.accessible_name(format!("New {}", name.to_lowercase()));
                if axis == X && !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
                    field.request_focus();
                }
                entered |= field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
                unit_suffix(ui, import.unit, &self.room[axis]);
            }
            if !reading.settles_turning() {
                ui.add_space(8.0);
                ui.checkbox(&mut self.may_turn, "The solver may turn them");
            }
        });
        entered
    }

    fn room(&self, unit: Unit) -> Result<Room, String> {
        let side = |axis: usize, name: &str| match unit.parse(&self.room[axis]) {
            _ if self.room[axis].trim().is_empty() => Ok(None),
            Ok(length) if length.is_positive() => Ok(Some(length)),
            Ok(_) => Err(format!("the room's {name} must be more than zero")),
            Err(error) => Err(format!("room {name}: {error}")),
        };
        Ok(Room { width: side(X, "width")?.ok_or("type the room's width")?, height: side(Y, "height")? })
    }

    /// Why the import cannot go ahead yet.
    pub fn obstacle(&self, import: &Import, open: &Layout) -> Option<String> {
        if self.is_new {
            // Catches a width typed in metres for a list in millimetres.
            let smallest = import.items.iter().flat_map(|item| item.footprint.size).min().unwrap_or_default();
            return match self.room(import.unit) {
                Ok(room) if room.width < smallest && import.room_width.is_none() => Some(format!(
                    "nothing fits a room {} wide; you can type a unit, as in 18 m",
                    import.unit.format(room.width)
                )),
                other => other.err(),
            };
        }
        match (import.unit, open.unit) {
            (Unit::None, Unit::None) => {}
            (Unit::None, _) => return Some("choose the table's unit".to_owned()),
            (_, Unit::None) => {
                return Some("the open layout has no unit; give it one first, or start a new layout".to_owned());
            }
            _ => {}
        }
        limits::contents(open.items.len() + import.items.len(), open.all_areas().count() + import.areas.len()).err()
    }

    pub fn carry_out(
        &self,
        ctx: &Context,
        step: String,
        import: &Import,
        reading: &Reading,
        open: &Layout,
        actions: &mut Actions,
    ) -> Result<(), String> {
        let mut arrived = if self.is_new { import.layout(self.room(import.unit)?)? } else { import.contents() };
        if self.may_turn && !reading.settles_turning() {
            arrived.items.iter_mut().for_each(|item| item.rotations = Rotation::ALL.to_vec());
        }
        let mut remark = format!("Imported {}.", widgets::counted(arrived.items.len(), "item"));
        if arrived.items.iter().any(|item| item.position.is_none()) {
            remark += " Solve places them.";
        }
        if self.is_new {
            let Room { width, height } = arrived.room;
            let mut editor = Editor::new(Layout::new(import.unit, width, height), self.name.clone(), None);
            editor.apply(&Edit::Replace(step, Box::new(arrived)));
            actions.push(Action::Start(Box::new(editor)));
        } else {
            let (all, renamed) = joined(open, arrived);
            soundness::require(&all)?;
            if renamed > 0 {
                remark +=
                    &format!(" {} got a number, as the layout had it already.", widgets::counted(renamed, "name"));
            }
            actions.push(Action::Edit(Edit::Replace(step, Box::new(all))));
        }
        messages::remark(ctx, remark);
        Ok(())
    }
}

/// The open layout with all that arrived, and how many things had to be renamed.
fn joined(open: &Layout, mut arrived: Layout) -> (Layout, usize) {
    let (mut all, mut renamed) = (open.clone(), 0);
    let taken: HashSet<&str> = open.named().map(|thing| open.name(thing)).collect();
    let mut names = Names::besides(taken.iter().copied().chain(arrived.named().map(|thing| arrived.name(thing))));
    let mut rename = |name: &mut String| {
        if !name.is_empty() && taken.contains(name.as_str()) {
            (*name, renamed) = (names.unique(name), renamed + 1);
        }
    };
    for thing in arrived.named().collect::<Vec<_>>() {
        rename(arrived.name_mut(thing));
    }
    all.append(arrived);
    (all, renamed)
}
