//! The window without OpenGL, as over Remote Desktop: it stands in for eframe, and paints with the processor.

mod raster;

use super::window::Window;
use egui::{Context, ViewportBuilder, ViewportCommand, ViewportId, ViewportInfo};
use egui_winit::winit::application::ApplicationHandler;
use egui_winit::winit::event::WindowEvent;
use egui_winit::winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use egui_winit::winit::window::{Window as Native, WindowId};
use egui_winit::{ActionRequested, accesskit_winit};
use raster::{Painter, Pixels};
use std::error::Error;
use std::num::NonZeroU32;
use std::rc::Rc;
use std::time::{Duration, Instant};

/// Nothing else holds frames back, and the solver wants the processor too.
const SHORTEST_FRAME: Duration = Duration::from_millis(16);
const LARGEST_TEXTURE: usize = 8192;

/// It is given a file dialog that belongs to the window.
type Creator = Box<dyn FnOnce(&Context, rfd::FileDialog) -> Window>;
type Failure = Box<dyn Error>;

enum Signal {
    RepaintAt(Instant),
    ScreenReader(accesskit_winit::WindowEvent),
}

impl From<accesskit_winit::Event> for Signal {
    fn from(event: accesskit_winit::Event) -> Self {
        Self::ScreenReader(event.window_event)
    }
}

struct Application {
    unopened: Option<(ViewportBuilder, Creator, EventLoopProxy<Signal>)>,
    screen: Option<Screen>,
    failure: Option<Failure>,
}

struct Screen {
    window: Window,
    input: egui_winit::State,
    surface: softbuffer::Surface<Rc<Native>, Rc<Native>>,
    native: Rc<Native>,
    info: ViewportInfo,
    painter: Painter,
    last_frame: Instant,
    next_frame: Option<Instant>,
}

pub fn run(viewport: ViewportBuilder, create: Creator) -> Result<(), Failure> {
    let events = EventLoop::with_user_event().build()?;
    let unopened = Some((viewport, create, events.create_proxy()));
    let mut application = Application { unopened, screen: None, failure: None };
    events.run_app(&mut application)?;
    application.failure.map_or(Ok(()), Err)
}

impl Application {
    fn end_on_failure(&mut self, events: &ActiveEventLoop, result: Result<(), Failure>) {
        if let Err(failure) = result {
            self.failure = Some(failure);
            events.exit();
        }
    }
}

impl ApplicationHandler<Signal> for Application {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if let Some((viewport, create, signals)) = self.unopened.take() {
            let opened = Screen::open(events, viewport, create, signals).map(|screen| self.screen = Some(screen));
            self.end_on_failure(events, opened);
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, signal: Signal) {
        use accesskit_winit::WindowEvent::{AccessibilityDeactivated, ActionRequested, InitialTreeRequested};
        let Some(screen) = &mut self.screen else { return };
        match signal {
            Signal::RepaintAt(time) => return screen.repaint_at(time),
            Signal::ScreenReader(InitialTreeRequested) => screen.input.egui_ctx().enable_accesskit(),
            Signal::ScreenReader(ActionRequested(request)) => screen.input.on_accesskit_action_request(request),
            Signal::ScreenReader(AccessibilityDeactivated) => screen.input.egui_ctx().disable_accesskit(),
        }
        screen.repaint_at(Instant::now());
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(screen) = self.screen.as_mut().filter(|_| !events.exiting()) else { return };
        if event == WindowEvent::RedrawRequested {
            let drawn = screen.frame(events);
            return self.end_on_failure(events, drawn);
        }
        if event == WindowEvent::CloseRequested {
            screen.info.events.push(egui::ViewportEvent::Close);
        }
        if screen.input.on_window_event(&screen.native, &event).repaint {
            screen.repaint_at(Instant::now());
        }
    }

    /// A hidden window is never asked to redraw, so frames that are due are run from here.
    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        let Some(screen) = self.screen.as_mut().filter(|_| !events.exiting()) else { return };
        let is_due = screen.next_frame.is_some_and(|time| time <= Instant::now());
        let drawn = if is_due { screen.frame(events) } else { Ok(()) };
        events.set_control_flow(screen.next_frame.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
        self.end_on_failure(events, drawn);
    }

    /// The clipboard must go while the display is still there.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.screen = None;
    }
}

impl Screen {
    fn open(
        events: &ActiveEventLoop,
        viewport: ViewportBuilder,
        create: Creator,
        signals: EventLoopProxy<Signal>,
    ) -> Result<Self, Failure> {
        let ctx = Context::default();
        // A screen reader can only join a window that is not yet shown.
        let native = Rc::new(egui_winit::create_window(&ctx, events, &viewport.with_visible(false))?);
        let surface = softbuffer::Surface::new(&softbuffer::Context::new(native.clone())?, native.clone())?;
        let (scale, theme) = (Some(native.scale_factor() as f32), native.theme());
        let mut input =
            egui_winit::State::new(ctx.clone(), ViewportId::ROOT, events, scale, theme, Some(LARGEST_TEXTURE));
        input.init_accesskit(events, &native, signals.clone());
        ctx.set_request_repaint_callback(move |request| {
            if let Some(time) = Instant::now().checked_add(request.delay) {
                let _ = signals.send_event(Signal::RepaintAt(time));
            }
        });
        let mut info = ViewportInfo::default();
        egui_winit::update_viewport_info(&mut info, &ctx, &native, true);
        let window = create(&ctx, rfd::FileDialog::new().set_parent(&*native));
        native.set_visible(true);
        let (painter, now) = (Painter::default(), Instant::now());
        Ok(Self { window, input, surface, native, info, painter, last_frame: now, next_frame: Some(now) })
    }

    fn repaint_at(&mut self, time: Instant) {
        let time = time.max(self.last_frame + SHORTEST_FRAME);
        self.next_frame = Some(self.next_frame.map_or(time, |other| other.min(time)));
    }

    fn frame(&mut self, events: &ActiveEventLoop) -> Result<(), Failure> {
        (self.last_frame, self.next_frame) = (Instant::now(), None);
        let ctx = self.input.egui_ctx().clone();
        egui_winit::update_viewport_info(&mut self.info, &ctx, &self.native, false);
        let mut input = self.input.take_egui_input(&self.native);
        input.viewports.insert(ViewportId::ROOT, self.info.clone());
        let is_closing = self.info.close_requested();
        self.info.events.clear();

        let size = self.native.inner_size();
        let size = NonZeroU32::new(size.width).zip(NonZeroU32::new(size.height));
        let (requests, commands) = match size.filter(|_| self.info.minimized != Some(true)) {
            Some(size) => {
                let mut output = ctx.run_ui(input, |ui| self.window.show_on_screen(ui));
                let meshes = ctx.tessellate(output.shapes, output.pixels_per_point);
                self.painter.update(&mut output.textures_delta);
                self.present(size, &meshes, output.pixels_per_point)?;
                (output.platform_output, output.viewport_output.remove(&ViewportId::ROOT).map(|it| it.commands))
            }
            None => {
                let mut output = ctx.run_logic(&input, |ctx| self.window.follow(ctx));
                self.input.egui_input_mut().events = input.events;
                (output.platform_output, output.viewport_commands.remove(&ViewportId::ROOT))
            }
        };
        self.input.handle_platform_output_with_event_loop(&self.native, events, requests);
        let commands = commands.unwrap_or_default();
        if is_closing && !commands.contains(&ViewportCommand::CancelClose) {
            events.exit();
        }
        self.obey(commands);
        Ok(())
    }

    fn present(
        &mut self,
        (width, height): (NonZeroU32, NonZeroU32),
        meshes: &[egui::ClippedPrimitive],
        scale: f32,
    ) -> Result<(), Failure> {
        self.surface.resize(width, height)?;
        let mut buffer = self.surface.buffer_mut()?;
        self.painter.paint(&mut Pixels { values: &mut buffer, width: width.get() as usize }, meshes, scale);
        Ok(buffer.present()?)
    }

    fn obey(&mut self, commands: Vec<ViewportCommand>) {
        if !commands.is_empty() {
            self.repaint_at(Instant::now());
        }
        let (ctx, mut actions) = (self.input.egui_ctx(), Vec::new());
        egui_winit::process_viewport_commands(ctx, &mut self.info, commands, &self.native, &mut actions);
        if actions.iter().any(|action| matches!(action, ActionRequested::Paste)) {
            let text = self.input.clipboard_text().map(|text| text.replace("\r\n", "\n"));
            self.input.egui_input_mut().events.extend(text.map(egui::Event::Paste));
        }
    }
}
