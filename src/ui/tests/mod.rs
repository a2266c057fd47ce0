//! Window tests, driven by real pointer and key events.

mod aisles;
mod benchmark;
mod comparing;
mod editing;
mod lessons;
mod losing_nothing;
mod monkey;
mod planning;
mod proposals;
mod rooms;
mod solving;

use super::shell::window::Window;
use crate::app::storage::preferences::Folders;
use crate::layout::{Item, Layout, Unit};
use egui::{Event, Key, Modifiers, PointerButton, Pos2};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// A window with its own folders, and the hands of its user.
pub struct User {
    pub harness: Harness<'static, Option<Window>>,
    pub folder: std::rc::Rc<tempfile::TempDir>,
}

impl User {
    /// `file` is a path or a sample's name.
    pub fn opening(file: impl AsRef<Path>) -> Self {
        Self::opening_in(tempfile::tempdir().unwrap().into(), file.as_ref().to_owned())
    }

    pub fn with_layout(layout: &Layout) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("layout.json");
        crate::files::save(&path, layout).unwrap();
        let mut user = Self::opening_in(folder.into(), path);
        user.wait_until(|user| user.window().editor.path.is_some());
        user
    }

    pub fn opening_in(folder: std::rc::Rc<tempfile::TempDir>, file: PathBuf) -> Self {
        let folders = Folders { config: folder.path().join("config"), recovery: folder.path().join("recovery") };
        let show = move |ui: &mut egui::Ui, window: &mut Option<Window>| match window {
            Some(window) => window.show(ui),
            // The window's fonts are ready one frame after it is made.
            None => *window = Some(Window::new(ui.ctx(), &folders, Some(file.clone()))),
        };
        let harness = Harness::builder().with_size([1280.0, 720.0]).with_step_dt(0.05).build_ui_state(show, None);
        let mut user = Self { harness, folder };
        user.settle();
        user
    }

    pub fn window(&self) -> &Window {
        self.harness.state().as_ref().unwrap()
    }

    pub fn layout(&self) -> &Layout {
        self.window().editor.layout()
    }

    pub fn item(&self, name: &str) -> &Item {
        self.layout().items.iter().find(|item| item.name == name).unwrap()
    }

    /// An item's corner, as the inspector would show it.
    pub fn position(&self, name: &str) -> [String; 2] {
        self.item(name).position.unwrap().map(|at| self.layout().unit.format(at))
    }

    pub fn settle(&mut self) {
        self.harness.run_steps(4);
        self.harness.check_accessibility();
    }

    pub fn wait_until(&mut self, done: impl Fn(&Self) -> bool) {
        let started = Instant::now();
        while !done(self) {
            assert!(started.elapsed() < Duration::from_secs(300), "the window hangs");
            std::thread::sleep(Duration::from_millis(10));
            self.harness.step();
        }
        self.settle();
    }

    pub fn sees(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    /// For what is worked out off the frame.
    pub fn wait_to_see(&mut self, text: &str) {
        self.wait_until(|user| user.sees(text));
    }

    /// Clicks the last control of this name, which is the one in a dialog if there is one.
    pub fn click(&mut self, name: &str) {
        self.harness
            .get_all_by_label(name)
            .rfind(|node| node.accesskit_node().role() != egui::Role::Label)
            .unwrap()
            .click();
        self.settle();
    }

    pub fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    pub fn key(&mut self, key: Key) {
        self.press(Modifiers::NONE, key);
    }

    pub fn type_text(&mut self, text: &str) {
        self.harness.event(Event::Text(text.to_owned()));
        self.settle();
    }

    /// Replaces a field's text and presses Enter.
    pub fn fill(&mut self, field: &str, text: &str) {
        self.harness.get_by_role_and_label(egui::Role::TextInput, field).click();
        self.settle();
        self.press(Modifiers::COMMAND, Key::A);
        self.type_text(text);
        self.key(Key::Enter);
    }

    pub fn copy_and_paste(&mut self) {
        self.harness.event(Event::Copy);
        self.harness.step();
        let egui::OutputCommand::CopyText(copied) = self.harness.output().platform_output.commands[0].clone() else {
            panic!("nothing was copied")
        };
        self.harness.event(Event::Paste(copied));
        self.settle();
    }

    /// Runs a command from the palette.
    pub fn command(&mut self, words: &str) {
        self.press(Modifiers::COMMAND, Key::K);
        self.type_text(words);
        self.key(Key::Enter);
    }

    /// The screen point of a place in the room, in metres.
    pub fn at(&self, x: f64, y: f64) -> Pos2 {
        self.window().design.canvas.camera.screen_from_world([x, y])
    }

    pub fn button(&mut self, pos: Pos2, pressed: bool, modifiers: Modifiers) {
        self.harness.hover_at(pos);
        self.harness.event_modifiers(
            Event::PointerButton { pos, button: PointerButton::Primary, pressed, modifiers },
            modifiers,
        );
        self.harness.step();
    }

    pub fn click_at(&mut self, pos: Pos2, modifiers: Modifiers) {
        self.button(pos, true, modifiers);
        self.button(pos, false, modifiers);
        self.settle();
    }

    /// Presses at one point and moves to another, without letting go.
    pub fn pull(&mut self, from: Pos2, to: Pos2) {
        self.button(from, true, Modifiers::NONE);
        for part in [0.3, 0.6, 1.0] {
            self.harness.hover_at(from.lerp(to, part));
        }
        self.settle();
    }

    pub fn drag(&mut self, from: Pos2, to: Pos2) {
        self.pull(from, to);
        self.button(to, false, Modifiers::NONE);
        self.settle();
    }

    pub fn wait_for_solver(&mut self) {
        self.wait_until(|user| user.window().design.run.as_ref().is_some_and(|run| !run.is_running()));
    }
}

pub fn length(text: &str) -> crate::layout::Length {
    Unit::M.parse(text).unwrap()
}
