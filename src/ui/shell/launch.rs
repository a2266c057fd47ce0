//! Opens the native window, or says why it cannot.

use super::window::Window;
use super::{file_picker, habits, software};
use crate::app::runs::job::Wake;
use crate::app::storage::preferences::{Folders, Preferences};
use crate::assets;
use crate::native::system;
use resvg::{tiny_skia, usvg};
use std::io::IsTerminal;
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::process::Command;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const WHAT_A_WINDOW_NEEDS: &str = if cfg!(target_os = "linux") {
    "It needs X11 or Wayland. On Debian and Ubuntu, the libraries come with: \
     apt install libgl1 libegl1 libgl1-mesa-dri libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1"
} else {
    "It needs a desktop session"
};

static OPENED: AtomicBool = AtomicBool::new(false);
static LAST_PANIC: Mutex<String> = Mutex::new(String::new());

/// Where OpenGL fails, the program starts again without it, as a process can have only one event loop.
pub fn open_window(file: Option<PathBuf>, with_opengl: bool) -> Result<(), String> {
    let unset = |name: &&str| std::env::var_os(name).is_none_or(|value| value.is_empty());
    if cfg!(target_os = "linux") && ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].iter().all(unset) {
        return Err("the window cannot open: there is no display, as neither DISPLAY nor WAYLAND_DISPLAY is set. \
                    The subcommands need none; see `elbowroom --help`"
            .to_owned());
    }
    remember_panics();
    let cause = match panic::catch_unwind(AssertUnwindSafe(|| run(file.clone(), with_opengl))) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(cause)) => cause,
        Err(_) => LAST_PANIC.lock().map(|text| text.clone()).unwrap_or_default(),
    };
    let failure = if OPENED.load(Ordering::Relaxed) {
        format!(
            "Elbowroom met an internal error, and has closed. It will offer your unsaved work at its next start.\n\n{cause}"
        )
    } else if with_opengl {
        let again = |program| system::hand_over_to(Command::new(program).args(["--no-opengl", "--"]).args(file));
        let error = std::env::current_exe().map_or_else(|error| error, again);
        format!("The window cannot open with OpenGL ({cause}), nor without it ({error}).")
    } else {
        format!("The window cannot open: {cause}\n{WHAT_A_WINDOW_NEEDS}.")
    };
    if !std::io::stderr().is_terminal() {
        let message = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error).set_title("Elbowroom");
        message.set_description(&failure).show();
    }
    Err(failure)
}

/// Some system libraries are loaded by crates that panic when one is missing. That is no news for a terminal.
fn remember_panics() {
    let print_panic = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if let Ok(mut text) = LAST_PANIC.lock() {
            *text = info.to_string();
        }
        if OPENED.load(Ordering::Relaxed) {
            print_panic(info);
        }
    }));
}

fn run(file: Option<PathBuf>, with_opengl: bool) -> Result<(), String> {
    let viewport = egui::ViewportBuilder::default().with_app_id("elbowroom").with_icon(icon().unwrap_or_default());
    let viewport =
        habits::sized(viewport.with_title("Elbowroom"), &Preferences::load(&Folders::of_user().config).habits);
    let create = move |ctx: &egui::Context, dialog: rfd::FileDialog| {
        OPENED.store(true, Ordering::Relaxed);
        file_picker::use_system_dialogs(ctx, Some(dialog));
        Window::new(ctx, &Folders::of_user(), file)
    };
    if !with_opengl {
        return software::run(viewport, Box::new(create)).map_err(|error| error.to_string());
    }
    let create: eframe::AppCreator<'_> =
        Box::new(move |creation| Ok(Box::new(create(&creation.egui_ctx, rfd::FileDialog::new().set_parent(creation)))));
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    eframe::run_native("Elbowroom", options, create).map_err(|error| error.to_string())
}

fn icon() -> Option<egui::IconData> {
    let tree = usvg::Tree::from_str(assets::ICON_SVG, &usvg::Options::default()).ok()?;
    let size = tree.size().to_int_size();
    let mut pixmap = tiny_skia::Pixmap::new(size.width(), size.height())?;
    resvg::render(&tree, tiny_skia::Transform::identity(), &mut pixmap.as_mut());
    let straight = pixmap.pixels().iter().map(|pixel| pixel.demultiply());
    let rgba = straight.flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue(), pixel.alpha()]).collect();
    Some(egui::IconData { rgba, width: size.width(), height: size.height() })
}

impl Wake for egui::Context {
    fn wake_after(&self, delay: Duration) {
        self.request_repaint_after(delay);
    }
}

impl eframe::App for Window {
    fn logic(&mut self, ctx: &egui::Context, _frame: &mut eframe::Frame) {
        self.follow(ctx);
    }

    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        self.show_on_screen(ui);
    }
}

impl Window {
    pub(super) fn show_on_screen(&mut self, ui: &mut egui::Ui) {
        // On a small screen the title bar would push the status line out of sight.
        let spare = ui.input(|input| Some(input.viewport().monitor_size?.y - input.viewport_rect().height()));
        if spare.is_some_and(|spare| spare * ui.ctx().zoom_factor() < 100.0) && ui.ctx().cumulative_frame_nr() == 1 {
            ui.ctx().send_viewport_cmd(egui::ViewportCommand::Maximized(true));
        }
        self.show(ui);
    }
}
