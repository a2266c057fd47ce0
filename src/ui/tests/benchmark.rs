use super::User;
use crate::app::assist::mend::Adviser;
use crate::app::assist::spots::{Open, Search};
use crate::layout::{
    Amount, Area, Flow, Footprint, GapFinder, Item, Layout, Length, Measure, Rect, Target, Unit, Ways,
};
use crate::layout::{check, generate};
use crate::problem::{ClearanceRule, Demands, Problem};
use crate::stop::Stop;
use egui::{Event, Modifiers, PointerButton, RawInput, vec2};
use std::time::Instant;

/// Rows of items in a room about as wide as it is high, so that all of them are in view.
fn crowded(items: usize) -> Layout {
    let mut layout = generate(items, 1);
    layout.room.width = layout.room.width * (items.isqrt() as i128) / 4;
    let problem = Problem::new(&layout, Demands::height(false, ClearanceRule::Separation)).unwrap();
    layout.arranged(&problem.arrangement(&problem.greedy()))
}

fn with_flows(mut layout: Layout, count: usize) -> Layout {
    let (mut random, items) = (fastrand::Rng::with_seed(1), layout.items.len());
    for from in (0..items).cycle().take(count) {
        let [from, to] = [from, (from + random.usize(1..items)) % items].map(Target::Item);
        layout.flows.push(Flow {
            from,
            to,
            amount: Amount::from_millionths(random.i64(1..100) * 1_000_000),
            direct: false,
        });
    }
    layout
}

/// Machines of many sizes in rows, with aisles a little wider than the walkway and gaps a little narrower.
fn hall(machines: usize) -> Layout {
    let (mut random, millimetres) = (fastrand::Rng::with_seed(1), |count: i64| Unit::Mm.one() * count.into());
    let mut layout = Layout::new(Unit::M, millimetres(61_500), Some(millimetres(3600 * machines as i64 / 20)));
    layout.walkway = Some(Length::METRE);
    layout.doors.push(Area::new("Door", Rect::at([0; 2], [1000; 2]).map(millimetres)));
    for index in 0..machines as i64 {
        let size = [random.i64(2350..2500), random.i64(1000..2000)];
        let corner = [1500 + index % 20 * 3000, 1200 + index / 20 * 3600].map(|at| at + random.i64(0..300));
        let footprint = Footprint { size, low: [100, 1000], high: [100, 0] }.map(millimetres);
        layout
            .items
            .push(Item { position: Some(corner.map(millimetres)), ..Item::new(format!("M{index}"), footprint) });
    }
    layout
}

/// Drags one item for 200 frames, and returns the median frame and the 95th percentile in milliseconds.
fn drag(layout: &Layout) -> [f64; 2] {
    let (mut user, item) = (User::with_layout(layout), layout.items.len() / 2);
    let body = user.layout().items[item].body().unwrap();
    let from = user.window().design.canvas.camera.rect(&body).center();
    let (ctx, mut window) = (user.harness.ctx.clone(), user.harness.state_mut().take().unwrap());
    let screen_rect = Some(ctx.content_rect());
    let press =
        Event::PointerButton { pos: from, button: PointerButton::Primary, pressed: true, modifiers: Modifiers::NONE };
    let moves = (0..200).map(|frame| Event::PointerMoved(from + vec2(0.9, -0.4) * frame as f32));
    let mut times: Vec<f64> = Vec::new();
    for event in [Event::PointerMoved(from), press].into_iter().chain(moves) {
        let started = Instant::now();
        let mut output =
            ctx.run_ui(RawInput { screen_rect, events: vec![event], ..Default::default() }, |ui| window.show(ui));
        output.textures_delta.clear();
        assert!(!ctx.tessellate(output.shapes, output.pixels_per_point).is_empty());
        times.push(started.elapsed().as_secs_f64() * 1e3);
    }
    assert!(window.editor.in_gesture() && window.editor.layout().items[item].body() != Some(body));
    times.sort_by(f64::total_cmp);
    [times[100], times[190]]
}

#[test]
#[ignore = "a benchmark"]
fn benchmark_dragging() {
    let mut first = None;
    for (title, layout) in [
        ("500 items", crowded(500)),
        ("500 items with 2,000 flows", with_flows(crowded(500), 2000)),
        ("200 machines with a walkway", hall(200)),
        ("200 machines with a walkway and 500 flows", with_flows(hall(200), 500)),
        ("The same, measured as walked", Layout { measure: Measure::Walked, ..with_flows(hall(200), 500) }),
        ("2,000 items", crowded(2000)),
    ] {
        let [median, slow] = drag(&layout);
        let ratio = median / *first.get_or_insert(median);
        println!("{title}: median {median:.2} ms a frame ({ratio:.2} times the first), 95th percentile {slow:.2} ms");
    }
}

#[test]
#[ignore = "a benchmark"]
fn benchmark_work_off_the_frame() {
    let time = |title: &str, work: &mut dyn FnMut()| {
        let started = Instant::now();
        work();
        println!("{title}: {:.1} ms", started.elapsed().as_secs_f64() * 1e3);
    };
    let (mut layout, stop) = (with_flows(hall(200), 500), Stop::default());
    let open = Open::now(&layout);
    assert_eq!(open.visits[0].items.len(), 200);
    time("the cheapest spot", &mut || {
        assert!(Search { layout: &layout, moving: &[100], open: &open }.cheapest(&stop).is_some())
    });
    time("500 walked routes", &mut || assert!(Ways::traced(&layout, Measure::Walked, &stop).cost().is_some()));
    let beside = layout.items[100].body().unwrap();
    layout
        .obstacles
        .push(Area::new("Column", Rect { min: [Length::ZERO, beside.min[1]], max: [Length::METRE, beside.max[1]] }));
    let cut_off = check(&layout).violations;
    time("30 blocking gaps", &mut || {
        let mut finder = GapFinder::new(&layout);
        assert_eq!(cut_off.iter().filter_map(|it| finder.blocking(&it.errand(&layout)?)).take(30).count(), 30);
    });
    time("a mend", &mut || assert!(Adviser::new(&layout).advise(&cut_off[0], &stop).mend.is_some()));
}
