//! Where imported items go: into a new room, or into the open layout, beside its items or in their place.

use crate::app::editing::edit::Edit;
use crate::app::editing::editor::Editor;
use crate::files::reading::text::excerpt;
use crate::files::reading::{limits, soundness};
use crate::files::table::{Import, Names, Reading, Update};
use crate::layout::{AreaKind, Item, Layout, Length, Room, Rotation, Unit, X, Y};
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::widgets;
use crate::ui::shell::messages;
use crate::ui::transfer::unit_suffix;
use egui::{Context, Key, Ui};
use std::collections::HashSet;

const MOST_CHANGES_LISTED: usize = 200;

#[derive(Clone, Copy, PartialEq)]
enum Way {
    New,
    Add,
    /// By name.
    Update,
}

pub struct Target {
    name: String,
    way: Way,
    /// What an update would do, with the choice about turning that it was worked out for.
    update: Option<(bool, Result<Update, String>)>,
    removes_absent: bool,
    /// The new room's width and height, as typed.
    room: [String; 2],
    may_turn: bool,
    wants_focus: bool,
}

impl Target {
    pub fn new(name: String, was_opened: bool, editor: &Editor) -> Self {
        let is_untouched_sample = editor.path.is_none() && !editor.is_modified() && !editor.layout().items.is_empty();
        let is_bare_room = editor.layout().items.is_empty() && editor.layout().drawing.is_some();
        Self {
            name,
            way: if (was_opened || is_untouched_sample) && !is_bare_room { Way::New } else { Way::Add },
            update: None,
            removes_absent: false,
            room: Default::default(),
            may_turn: true,
            wants_focus: true,
        }
    }

    /// A table that names most of the layout's items is taken for a newer register.
    pub fn prefer_update(&mut self, import: &Import, editor: &Editor) {
        let names: HashSet<&String> = import.items.iter().map(|item| &item.name).collect();
        let items = &editor.layout().items;
        if 2 * items.iter().filter(|item| names.contains(&item.name)).count() > items.len() {
            self.way = Way::Update;
        }
    }

    pub fn forget_update(&mut self) {
        self.update = None;
    }

    fn changes(&mut self, ui: &mut Ui, import: &Import, open: &Layout) {
        self.update.take_if(|(may_turn, _)| *may_turn != self.may_turn);
        let (_, update) = self.update.get_or_insert_with(|| (self.may_turn, import.update(open, self.may_turn)));
        let Ok(update) = update else { return };
        egui::ScrollArea::vertical().id_salt("changes").max_height(72.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 1.0;
            update
                .lines()
                .into_iter()
                .take(MOST_CHANGES_LISTED)
                .for_each(|line| _ = ui.label(egui::RichText::new(line).size(12.0)));
        });
        if !update.absent.is_empty() {
            ui.checkbox(&mut self.removes_absent, "Remove the items that the table lacks");
        }
    }

    /// A table of positions brings its room along.
    pub fn take_room_from(&mut self, import: &Import) {
        if import.room_width.is_some() {
            let text = |side: Option<Length>| side.map(|side| import.unit.exact_text(side)).unwrap_or_default();
            (self.room, self.way) = ([import.room_width, import.room_height].map(text), Way::New);
        }
    }

    /// Returns whether Enter was pressed in a field.
    pub fn ui(&mut self, ui: &mut Ui, import: &Import, reading: &Reading, editor: &Editor) -> bool {
        let mut entered = false;
        ui.horizontal_wrapped(|ui| {
            let add = format!("Add to {}", excerpt(&editor.name));
            let ways = [(Way::New, "New layout"), (Way::Add, &add), (Way::Update, "Update it by name")];
            let count = if editor.layout().items.is_empty() { 2 } else { 3 };
            self.wants_focus |= widgets::segmented(ui, &mut self.way, &ways[..count]);
            for axis in [X, Y].into_iter().filter(|_| self.way == Way::New) {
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
        if self.way == Way::Update {
            self.changes(ui, import, editor.layout());
        }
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
        if self.way == Way::New {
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
        if let Some((_, update)) = self.update.as_ref().filter(|_| self.way == Way::Update) {
            return update.as_ref().err().cloned();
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
        if self.way == Way::Update {
            let Update { mut layout, added, changed, absent } = import.update(open, self.may_turn)?;
            layout
                .remove(&absent.into_iter().filter(|_| self.removes_absent).map(crate::layout::Target::Item).collect());
            messages::remark(
                ctx,
                format!("Changed {}, and added {}.", widgets::counted(changed.len(), "item"), added.len()),
            );
            actions.push(Action::Edit(Edit::Replace("Update the items by name".to_owned(), Box::new(layout))));
            return Ok(());
        }
        let mut arrived =
            if self.way == Way::New { import.layout(self.room(import.unit)?)? } else { import.contents() };
        if self.may_turn && !reading.settles_turning() {
            arrived.items.iter_mut().for_each(|item| item.rotations = Rotation::ALL.to_vec());
        }
        let mut remark = format!("Imported {}.", widgets::counted(arrived.items.len(), "item"));
        if arrived.items.iter().any(|item| item.position.is_none()) {
            remark += " Solve places them.";
        }
        if self.way == Way::New {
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
    // A region that the table only names is the layout's own.
    let own_region =
        |item: &Item| open.regions.iter().position(|it| Some(it) == item.within.map(|at| &arrived.regions[at]));
    let bound: Vec<Option<usize>> = arrived.items.iter().map(own_region).collect();
    let known = (0..arrived.regions.len()).filter(|&region| open.regions.contains(&arrived.regions[region]));
    arrived.remove(&known.map(|region| crate::layout::Target::Area(AreaKind::Region, region)).collect());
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
    all.items[open.items.len()..].iter_mut().zip(bound).for_each(|(item, region)| item.within = region.or(item.within));
    (all, renamed)
}
