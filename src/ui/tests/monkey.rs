//! Random commands, clicks, drags and typing in the real window, during and after solves, with autosave on.

use super::User;
use crate::files::samples::SAMPLES;
use crate::files::{self, document};
use crate::layout::Layout;
use crate::ui::commands::command::Command;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role, pos2};
use egui_kittest::kittest::{NodeT, Queryable, by};
use fastrand::Rng;

const STEPS_A_WINDOW: usize = 250;
/// Above this, clicks would reach the menus, which can put another layout in the window.
const MENU_BAR: f32 = 44.0;
const TYPED: [&str; 12] = ["0", "1", "2.5", "37", "-4", "0,8", "1e9", "900 mm", "", "Lathe", "=1+1", "3' 6\""];

struct Monkey {
    user: User,
    random: Rng,
}

impl Monkey {
    fn pick<T: Clone>(&mut self, all: &[T]) -> Option<T> {
        self.random.choice(all).cloned()
    }

    fn send(&mut self, events: impl IntoIterator<Item = Event>) {
        self.user.harness.input_mut().events.extend(events);
        self.user.harness.step();
    }

    fn key(modifiers: Modifiers, key: Key) -> [Event; 2] {
        [true, false].map(|pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers })
    }

    /// Most often on something in the layout, and otherwise anywhere below the menus.
    fn point(&mut self) -> Pos2 {
        let shown = self.user.window().design.shown(&self.user.window().editor);
        let bodies: Vec<_> = shown.targets().filter_map(|target| shown.body(target)).collect();
        let anywhere = pos2(self.random.f32() * 1280.0, self.random.f32() * 720.0);
        let point = match self.pick(&bodies) {
            Some(body) if self.random.u8(..3) > 0 => {
                let [x, y] = if self.random.bool() { body.centre() } else { body.max };
                self.user.at(x.metres(), y.metres())
            }
            _ => anywhere,
        };
        point.clamp(pos2(0.0, MENU_BAR), pos2(1280.0, 720.0))
    }

    fn button(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        let modifiers = if self.random.u8(..8) == 0 { Modifiers::SHIFT } else { Modifiers::NONE };
        self.send([Event::PointerMoved(pos), Event::PointerButton { pos, button, pressed, modifiers }]);
    }

    fn click(&mut self, pos: Pos2, button: PointerButton) {
        self.button(pos, button, true);
        self.button(pos, button, false);
    }

    fn control(&mut self, role: Role) -> Option<Pos2> {
        let centres = self.user.harness.query_all(by().role(role)).map(|node| node.rect().center());
        let centres: Vec<Pos2> = centres.filter(|centre| centre.y > MENU_BAR).collect();
        self.pick(&centres)
    }

    /// The keys of any command that leaves this layout in the Design view.
    fn shortcut(&mut self) -> Vec<Event> {
        use Command::*;
        let stays = |it: &Command| {
            !matches!(it, New | Open | OpenSample(_) | Generate | Quit | Show(_) | Palette | Larger | Smaller)
        };
        let often = [Solve, Solve, Stop, Undo, Undo, Redo, Delete, Duplicate, Group];
        let commands: Vec<Command> =
            if self.random.bool() { often.to_vec() } else { Command::all().filter(stays).collect() };
        let keys: Vec<_> = commands.iter().filter_map(|command| command.shortcuts().first().copied()).collect();
        self.pick(&keys).into_iter().flat_map(|keys| Self::key(keys.modifiers, keys.logical_key)).collect()
    }

    fn step(&mut self) {
        match self.random.u8(..20) {
            0..6 => {
                // Now and then two in one frame.
                let events = (0..1 + self.random.usize(..4) / 3).flat_map(|_| self.shortcut()).collect::<Vec<_>>();
                self.send(events);
            }
            6..10 => {
                let point = self.point();
                let button = if self.random.u8(..8) == 0 { PointerButton::Secondary } else { PointerButton::Primary };
                self.click(point, button);
            }
            10..13 => self.drag(),
            13..16 => {
                let role = self
                    .pick(&[Role::Button, Role::Button, Role::Button, Role::CheckBox, Role::ComboBox, Role::Slider])
                    .unwrap();
                if let Some(centre) = self.control(role) {
                    self.click(centre, PointerButton::Primary);
                }
            }
            16 | 17 => self.type_in_a_field(),
            18 => {
                let key = self.pick(&[Key::Escape, Key::Escape, Key::ArrowLeft, Key::ArrowUp, Key::Backspace]).unwrap();
                self.send(Self::key(Modifiers::NONE, key));
            }
            _ => {
                let copied = document::write(&crate::app::editing::edit::extract(
                    self.user.layout(),
                    self.user.window().editor.selection(),
                ));
                let event = if self.random.bool() { Event::Cut } else { Event::Paste(copied) };
                self.send([event]);
            }
        }
        self.leave_file_dialogs();
        // Otherwise most solves would be retired before they have a layout to show.
        let is_waiting = |user: &User| {
            user.window().design.run.as_ref().is_some_and(|run| run.is_running() && run.incumbent_count() == 0)
        };
        for _ in 0..if self.random.bool() { 20 } else { 0 } {
            if is_waiting(&self.user) {
                std::thread::sleep(std::time::Duration::from_millis(5));
                self.user.harness.step();
            }
        }
    }

    fn drag(&mut self) {
        let [from, to] = [self.point(), self.point()];
        self.button(from, PointerButton::Primary, true);
        self.send([Event::PointerMoved(from.lerp(to, 0.5))]);
        if self.random.u8(..4) == 0 {
            let events = self.shortcut();
            self.send(events);
        }
        self.button(to, PointerButton::Primary, false);
    }

    fn type_in_a_field(&mut self) {
        let Some(centre) = self.control(Role::TextInput) else { return };
        self.click(centre, PointerButton::Primary);
        let text = self.pick(&TYPED).unwrap();
        self.send([Event::Text(text.to_owned())]);
        // Or it is left as it is, for whatever comes next.
        if self.random.u8(..3) > 0 {
            self.send(Self::key(Modifiers::NONE, Key::Enter));
        }
    }

    /// They lead to files outside the test's folder.
    fn leave_file_dialogs(&mut self) {
        self.user.harness.step();
        let is_path = |node: egui_kittest::Node<'_>| node.accesskit_node().label().as_deref() == Some("Path");
        while self.user.harness.query_all(by().role(Role::TextInput)).any(is_path) {
            self.send(Self::key(Modifiers::NONE, Key::Escape));
            self.user.harness.step();
        }
    }

    /// Closes whatever is open, saves, and takes every step back.
    fn finish(mut self, start: &Layout) {
        (0..6).for_each(|_| self.user.key(Key::Escape));
        self.user.press(Modifiers::COMMAND, Key::S);
        let editor = &self.user.window().editor;
        assert_eq!(&files::open(editor.path.as_ref().unwrap()).unwrap().layout, editor.layout());
        while self.user.window().editor.undo_name().is_some() {
            let revision = self.user.window().editor.revision();
            self.send(Self::key(Modifiers::COMMAND, Key::Z));
            assert_ne!(self.user.window().editor.revision(), revision, "undo does nothing");
        }
        assert_eq!(self.user.layout(), start);
    }
}

fn play(seeds: std::ops::Range<u64>) {
    for seed in seeds {
        println!("seed {seed}");
        let start = SAMPLES[seed as usize % SAMPLES.len()].layout();
        let mut monkey = Monkey { user: User::with_layout(&start), random: Rng::with_seed(seed) };
        (0..STEPS_A_WINDOW).for_each(|_| monkey.step());
        monkey.finish(&start);
    }
}

#[test]
fn random_use_never_panics_saves_whole_and_can_be_undone() {
    play(0..5);
}

#[test]
#[ignore = "takes a quarter of an hour"]
fn a_hundred_thousand_random_steps() {
    let first = std::env::var("FIRST_SEED").map_or(5, |seed| seed.parse().unwrap());
    play(first..5 + (100_000 / STEPS_A_WINDOW) as u64);
}
