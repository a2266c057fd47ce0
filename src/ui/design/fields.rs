//! The Design view's text fields. What is typed becomes one edit when the field is left.

use super::field::Field;
use crate::app::editing::edit::Selection;
use crate::layout::Layout;
use crate::ui::commands::actions::{Action, Actions};
use crate::ui::kit::theme::Palette;
use crate::ui::shell::messages;
use egui::text::{CCursor, CCursorRange};
use egui::{Context, Id, Key, Margin, RichText, TextEdit, Ui};

#[derive(Default)]
pub struct Fields {
    draft: Option<Draft>,
    /// The field that has the keyboard, and its text in the last frame.
    focused: Option<(Field, String)>,
}

/// It remembers its targets, because a click elsewhere changes the selection before the field is left.
struct Draft {
    field: Field,
    targets: Selection,
    text: String,
}

impl Field {
    pub fn id(self) -> Id {
        Id::unique(("field", self))
    }
}

impl Fields {
    /// Returns the edit of another field, if typing here left it within the same frame.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        field: Field,
        layout: &Layout,
        selection: &Selection,
        width: f32,
    ) -> Option<Action> {
        let value = field.text(layout, selection);
        let draft = self.draft.as_ref().filter(|draft| draft.field == field && draft.targets == *selection);
        let fault = draft.and_then(|draft| field.edit(&draft.text, layout, selection).err());
        let mut text = draft.map_or_else(|| value.clone().unwrap_or_default(), |draft| draft.text.clone());
        if ui.memory(|memory| memory.has_focus(field.id())) {
            // Leaving the field before it may have changed its value, which is still to be typed over.
            let is_untouched = draft.is_none();
            let before = self.focused.replace((field, text.clone()));
            if is_untouched && before.is_some_and(|(other, old)| other == field && old != text) {
                select_all(ui.ctx(), field, &text);
            }
        }
        let edit = TextEdit::singleline(&mut text).id(field.id()).hint_text(value.err().unwrap_or_default());
        let edit = match field.prefix() {
            Some(prefix) => edit.prefix(RichText::new(prefix).weak()),
            None => edit,
        };
        let edit = edit.text_color_opt(fault.as_ref().map(|_| Palette::of(ui.ctx()).notice));
        let response =
            ui.add(edit.margin(Margin::symmetric(6, 4)).desired_width(width)).accessible_name(field.name(layout));
        let response = response.on_hover_text(fault.unwrap_or_else(|| field.name(layout)));

        let just_entered =
            response.gained_focus() || (response.clicked() && self.draft.is_none() && field != Field::Name);
        if just_entered && !response.changed() {
            select_all(ui.ctx(), field, &text);
            self.focused = Some((field, text.clone()));
        }
        if !response.changed() {
            return None;
        }
        let left = self.draft.take_if(|draft| draft.field != field).and_then(|draft| commit(ui.ctx(), draft, layout));
        self.draft = Some(Draft { field, targets: selection.clone(), text });
        left
    }

    /// The same for a field that does not depend on the selection.
    pub fn plain(&mut self, ui: &mut Ui, field: Field, layout: &Layout, width: f32, actions: &mut Actions) {
        actions.queue.extend(self.show(ui, field, layout, &Selection::new(), width));
    }

    /// The one that has the keyboard.
    pub fn focused(&self, ctx: &Context) -> Option<Field> {
        self.focused.as_ref().map(|&(field, _)| field).filter(|field| ctx.memory(|memory| memory.has_focus(field.id())))
    }

    pub fn is_typing(&self) -> bool {
        self.draft.is_some()
    }

    pub fn finish(&mut self, ctx: &Context, layout: &Layout) -> Option<Action> {
        commit(ctx, self.draft.take()?, layout)
    }

    pub fn finish_if_left(&mut self, ctx: &Context, layout: &Layout) -> Option<Action> {
        let draft = self.draft.take_if(|draft| !ctx.memory(|memory| memory.has_focus(draft.field.id())))?;
        if ctx.input(|input| input.key_pressed(Key::Escape)) { None } else { commit(ctx, draft, layout) }
    }
}

fn select_all(ctx: &Context, field: Field, text: &str) {
    if let Some(mut state) = TextEdit::load_state(ctx, field.id()) {
        state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
        state.store(ctx, field.id());
    }
}

fn commit(ctx: &Context, draft: Draft, layout: &Layout) -> Option<Action> {
    let refuse =
        |cause: String| messages::remark(ctx, format!("{} was not changed: {cause}", draft.field.name(layout)));
    let edit = draft.field.edit(&draft.text, layout, &draft.targets).map_err(refuse).ok()?;
    Some(Action::EditOf(draft.targets, edit))
}
