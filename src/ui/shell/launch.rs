//! Opens the native window, or says what is missing.

use super::window::Window;
use super::{file_picker, habits};
use crate::app::runs::job::Wake;
use crate::app::storage::preferences::{Folders, Preferences};
use crate::assets;
use resvg::{tiny_skia, usvg};
use std::panic::{self, AssertUnwindSafe};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const WHAT_A_WINDOW_NEEDS: &str = if cfg!(target_os = "linux") {
    "It needs X11 or Wayland, and OpenGL 2. On Debian and Ubuntu, the libraries come with: \
     apt install libgl1 libegl1 libgl1-mesa-dri libxkbcommon-x11-0 libxcursor1 libxi6 libx11-xcb1"
} else {
    "It needs a desktop session and a graphics driver with OpenGL 2"
};

static OPENED: AtomicBool = AtomicBool::new(false);

pub fn open_window(file: Option<PathBuf>) -> Result<(), String> {
    let unset = |name: &&str| std::env::var_os(name).is_none_or(|value| value.is_empty());
    if cfg!(target_os = "linux") && ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].iter().all(unset) {
        return Err("the window cannot open: there is no display, as neither DISPLAY nor WAYLAND_DISPLAY is set. \
                    The subcommands need none; see `elbowroom --help`"
            .to_owned());
    }
    let viewport = egui::ViewportBuilder::default().with_app_id("elbowroom").with_icon(icon().unwrap_or_default());
    let viewport = habits::sized(viewport, &Preferences::load(&Folders::of_user().config).habits);
    let create: eframe::AppCreator<'_> = Box::new(move |creation| {
        OPENED.store(true, Ordering::Relaxed);
        #[cfg(windows)]
        crate::native::close_own_console();
        file_picker::allow_system_dialogs(&creation.egui_ctx, true);
        Ok(Box::new(Window::new(&creation.egui_ctx, &Folders::of_user(), file)))
    });

    // Some system libraries are loaded by crates that panic when one is missing.
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if OPENED.load(Ordering::Relaxed) {
            report_panic(info);
        }
    }));
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let cause = match panic::catch_unwind(AssertUnwindSafe(|| eframe::run_native("Elbowroom", options, create))) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) => error.to_string(),
        Err(payload) if OPENED.load(Ordering::Relaxed) => panic::resume_unwind(payload),
        Err(payload) => {
            payload.downcast_ref::<String>().map_or("a system library is missing".to_owned(), String::clone)
        }
    };
    Err(format!("the window cannot open: {cause}\n{WHAT_A_WINDOW_NEEDS}"))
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
        // On a small screen the title bar would push the status line out of sight.
        let spare = ui.input(|input| Some(input.viewport().monitor_size?.y - input.viewport_rect().height()));
        if spare.is_some_and(|spare| spare * ui.ctx().zoom_factor() < 100.0) && ui.ctx().cumulative_frame_nr() == 1 {
            ui.ctx().send_viewport_cmd(egui::ViewportCommand::Maximized(true));
        }
        self.show(ui);
    }
}
