use super::*;
use crate::layout::geometry::rect_set::RectSet;
use crate::layout::underlay::drawing::in_metres;
use crate::layout::underlay::linework::{Layer, Linework, Stroke, lines_through};
use crate::layout::{Unit, check};
use kurbo::{Affine, BezPath, Shape};
use std::sync::Arc;

/// In metres.
fn drawing(strokes: Vec<Vec<Point>>) -> Drawing {
    let layers = vec![Layer::plain("0")];
    let strokes = strokes.into_iter().map(|points| Stroke { layer: 0, points }).collect();
    let lines = Arc::new(Linework::new(layers, strokes, 7));
    Drawing { lines, shown: vec![true], frame: Frame::plain(Length::METRE), stated_unit: 6 }
}

fn path(points: &[(f64, f64)]) -> Vec<Point> {
    points.iter().copied().map(Point::from).collect()
}

fn frame(x0: f64, y0: f64, x1: f64, y1: f64) -> Vec<Point> {
    path(&[(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)])
}

fn arc(centre: (f64, f64), radius: f64, degrees: [f64; 2]) -> Vec<Point> {
    let angle = |step: u32| (degrees[0] + (degrees[1] - degrees[0]) * f64::from(step) / 24.0).to_radians();
    (0..=24).map(|step| Point::from(centre) + kurbo::Vec2::from_angle(angle(step)) * radius).collect()
}

fn find(strokes: Vec<Vec<Point>>, at: (f64, f64), gap: Option<f64>) -> Result<FoundRoom, String> {
    find_room(&drawing(strokes), &Search { at: at.into(), gap: gap.map(Length::from_metres), ..Search::default() })
}

fn find_room(drawing: &Drawing, search: &Search) -> Result<FoundRoom, String> {
    find_rooms(drawing, search).map(|mut rooms| rooms.remove(0))
}

fn numbers(rects: &[Rect]) -> Vec<[f64; 4]> {
    rects.iter().map(|it| [it.min[X], it.min[Y], it.max[X], it.max[Y]].map(Length::metres)).collect()
}

#[test]
fn a_random_room_of_loose_lines_comes_back_the_same() {
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        // Bays of uneven size, each of which may have a column. All hang on a middle row.
        let [xs, ys] = [0; 2].map(|_| {
            let sums = (0..6).scan(0, |at, _| Some(std::mem::replace(at, *at + random.i64(3000..6000))));
            sums.collect::<Vec<i64>>()
        });
        let bay = |i: usize, j: usize| Rect { min: [xs[i], ys[j]], max: [xs[i + 1], ys[j + 1]] };
        let rows: Vec<_> = (0..5).map(|_| random.usize(0..=2)..random.usize(3..=5)).collect();
        let bays: Vec<_> = (0..5).flat_map(|i| rows[i].clone().map(move |j| (i, j))).map(|(i, j)| bay(i, j)).collect();
        let mut column = |bay: &Rect<i64>| {
            let (corner, size) = (bay.min.map(|at| at + random.i64(300..2000)), [0; 2].map(|_| random.i64(100..700)));
            random.bool().then(|| Rect::at(corner, size))
        };
        let mut columns: Vec<_> = bays[1..].iter().filter_map(&mut column).collect();
        columns.sort_by_key(|column| (column.min[Y], column.min[X]));
        let floor = RectSet::covering(bays.clone()).unwrap();
        let (corners, corner) = (floor.loops().remove(0), floor.bounds().min);

        let turn = if random.bool() { 0.0 } else { random.f64() * 80.0 - 40.0 };
        let place = Affine::translate((random.f64() * 1e5, -random.f64() * 1e5)) * Affine::rotate(turn.to_radians());
        let on_drawing = |[x, y]: [i64; 2]| place * Point::new(x as f64 / 1000.0, y as f64 / 1000.0);
        let mut lines = Vec::new();
        for shape in columns.iter().map(|column| column.corners().to_vec()).chain([corners.clone()]) {
            for (&from, &to) in shape.iter().zip(shape.iter().cycle().skip(1)) {
                let [from, to] = if random.bool() { [from, to] } else { [to, from] }.map(on_drawing);
                let cut = from.lerp(to, 0.2 + 0.6 * random.f64());
                lines.extend([vec![from, cut], vec![cut, to]]);
            }
        }
        random.shuffle(&mut lines);

        let search = Search {
            at: on_drawing(bays[0].min.map(|at| at + 900)),
            gap: Some(Length::METRE / 2),
            ..Search::default()
        };
        let room = find_room(&drawing(lines), &search).unwrap();
        let in_room = |rect: Rect<i64>| rect.moved(corner.map(|at| -at)).map(|at| Unit::Mm.one() * at.into());
        assert_eq!(
            room.outline.corners(),
            Vec::from_iter(corners.iter().map(|&at| in_room(Rect::point(at)).min)),
            "{seed}"
        );
        assert_eq!((&room.obstacles, room.doors.len()), (&columns.into_iter().map(in_room).collect(), 0), "{seed}");
        assert!(
            room.frame.origin.distance(on_drawing(corner)) < 1e-4 && (room.frame.turn - turn).abs() < 1e-4,
            "{seed}"
        );
    }
}

#[test]
fn steps_lie_inside_slanted_and_curved_walls() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut star = |_| {
        let corner =
            |step: u32| (kurbo::Vec2::from_angle(f64::from(step) * 0.89) * (7.0 + 4.0 * random.f64())).to_point();
        let corners: Vec<Point> = (0..7).map(corner).collect();
        [&corners[..], &corners[..1]].concat()
    };
    for walls in (0..12).map(&mut star).chain([arc((0.0, 0.0), 9.0, [0.0, 360.0])]) {
        let room = find(vec![walls.clone()], (0.0, 0.0), None).unwrap();
        let truth = BezPath::from_path_segments(lines_through(&walls).map(kurbo::PathSeg::Line));
        for side in room.outline.walls() {
            let [from, to] = [side.min, side.max].map(|end| room.frame.drawing_from_room() * in_metres(end));
            let on_a_wall = |point| lines_through(&walls).any(|wall| site::distance(wall, point) < 1e-4);
            assert!(
                (0..=20)
                    .map(|step| from.lerp(to, f64::from(step) / 20.0))
                    .all(|at| truth.contains(at) || on_a_wall(at))
            );
        }
        assert!(room.square_metres() > 0.9 * truth.area().abs() && room.outline.corners().len() < 300);
        assert_eq!((room.doors.len(), room.obstacles.len()), (0, 0));
    }
}

/// Two rooms in double walls, with an open doorway of 0.9 m between them and a niche of 0.7 m in the first.
fn two_rooms() -> Vec<Vec<Point>> {
    let first =
        [(6.0, 1.0), (6.0, 0.0), (0.0, 0.0), (0.0, 4.0), (2.0, 4.0), (2.0, 4.1), (2.7, 4.1), (2.7, 4.0), (6.0, 4.0)];
    let second = [(6.0, 1.9), (6.2, 1.9), (6.2, 4.0), (9.0, 4.0), (9.0, 0.0), (6.2, 0.0), (6.2, 1.0), (6.0, 1.0)];
    vec![path(&[&first[..], &second].concat()), frame(-0.3, -0.3, 9.3, 4.3)]
}

#[test]
fn a_doorway_is_closed_flush_and_offered_but_a_niche_is_floor() {
    let room = find(two_rooms(), (1.0, 1.0), None).unwrap();
    assert_eq!(room.summary(), "6 × 4.1 m and 24.07 m², with 8 corners, 1 door and 0 obstacles");
    assert_eq!(numbers(&room.doors), [[5.1, 1.0, 6.0, 1.9]]);
    let width = |gap| find(two_rooms(), (1.0, 1.0), Some(gap)).unwrap().outline.bounds().max[X].metres();
    assert_eq!([0.9, 0.898, 0.0].map(width), [6.0, 9.0, 9.0]);
}

#[test]
fn swings_become_doors_whichever_way_they_open() {
    let walls = [path(&[(1.0, 0.0), (0.0, 0.0), (0.0, 6.0), (8.0, 6.0), (8.0, 0.0), (4.0, 0.0)])];
    let double = [arc((1.0, 0.0), 1.5, [0.0, 90.0]), arc((4.0, 0.0), 1.5, [90.0, 180.0])];
    let leaves = [frame(1.0, 0.0, 1.04, 1.5), path(&[(4.0, 0.0), (4.0, 1.5)])];
    let ajar_outwards =
        [arc((8.0, 2.0), 0.8, [65.0, 90.0]), path(&[(8.0, 2.0), (8.224, 2.768)]), path(&[(7.95, 2.0), (8.05, 2.0)])];
    let room = find([&walls[..], &double, &leaves, &ajar_outwards].concat(), (5.0, 4.0), Some(0.3)).unwrap();
    assert_eq!((room.outline.corners().len(), room.obstacles.len()), (4, 0));
    assert_eq!(numbers(&room.doors), [[1.0, 0.0, 4.0, 1.5], [7.2, 2.0, 8.0, 2.8]]);
    assert!(check(&room.layout(&drawing(Vec::new()))).is_valid());
}

#[test]
fn single_line_partitions_and_round_columns_are_obstacles() {
    let things = [path(&[(3.0, 0.0), (3.0, 2.0)]), arc((7.0, 3.0), 0.25, [0.0, 360.0])];
    let ell = path(&[(1.0, 4.0), (5.0, 4.0), (5.0, 4.2), (1.2, 4.2), (1.2, 7.0), (1.0, 7.0), (1.0, 4.0)]);
    let room = find([&things[..], &[frame(0.0, 0.0, 10.0, 9.0), ell]].concat(), (8.0, 7.0), None).unwrap();
    let expected = [[2.995, 0.0, 3.005, 2.0], [6.747, 2.747, 7.253, 3.253], [1.0, 4.0, 1.2, 7.0], [1.2, 4.0, 5.0, 4.2]];
    assert_eq!((numbers(&room.obstacles), room.square_metres(), room.doors.len()), (expected.into(), 90.0, 0));
}

#[test]
fn a_gate_is_closed_unasked_but_a_point_outside_is_refused() {
    let hall = || {
        vec![path(&[
            (4.0, 0.0),
            (0.0, 0.0),
            (0.0, 40.0),
            (20.0, 40.0),
            (20.0, 20.0),
            (60.0, 20.0),
            (60.0, 0.0),
            (8.0, 0.0),
        ])]
    };
    let room = find(hall(), (10.0, 10.0), None).unwrap();
    assert_eq!((room.square_metres(), numbers(&room.doors)), (1600.0, vec![[4.0, 0.0, 8.0, 0.9]]));
    assert_eq!(room.notes, ["Openings up to 4 m were closed, since the room is open otherwise"]);
    for (at, gap) in [((10.0, 10.0), Some(1.0)), ((30.0, 30.0), None), ((-1e9, 5.0), None)] {
        assert!(find(hall(), at, gap).unwrap_err().starts_with("this point is in no closed room"));
    }
}

#[test]
fn a_long_dead_end_is_floor_and_a_click_in_a_tight_spot_finds_the_room() {
    let walls = path(&[(0.0, 0.0), (30.0, 0.0), (30.0, 1.0), (6.0, 1.0), (6.0, 5.0), (0.0, 5.0), (0.0, 0.0)]);
    let room = find(vec![walls, frame(0.5, 2.0, 1.0, 2.5)], (0.2, 2.2), None).unwrap();
    assert_eq!((room.square_metres(), room.doors.len(), room.notes.len()), (54.0, 0, 0));
}

/// The walls of 20 by 12, as pairs of lines, with an opening from 6 to `end` at the bottom.
fn hall(end: f64) -> Vec<Vec<Point>> {
    vec![
        frame(-0.3, -0.3, 6.0, 0.0),
        frame(end, -0.3, 20.3, 0.0),
        frame(-0.3, 12.0, 20.3, 12.3),
        frame(-0.3, 0.0, 0.0, 12.0),
        frame(20.0, 0.0, 20.3, 12.0),
    ]
}

#[test]
fn with_all_on_one_layer_shapes_alone_tell_doors_furniture_and_the_sheet() {
    let tables = [1.0, 3.75, 6.5, 9.25].map(|y| frame(9.0, y, 10.6, y + 1.75)).to_vec();
    let columns =
        (1..5).flat_map(|i| [4.0, 8.0].map(|y| frame(4.0 * f64::from(i), y, 4.0 * f64::from(i) + 0.3, y + 0.3)));
    for (opening, more, obstacles) in [
        (6.9, vec![arc((6.0, 0.0), 0.9, [0.0, 90.0])], 0),
        (6.9, vec![path(&[(6.0, 0.0), (6.0, 0.9)]), path(&[(6.0, 0.9), (6.9, 0.0)])], 0),
        (6.9, tables, 4),
        (9.0, vec![frame(-6.0, -8.0, 28.0, 17.0)], 0),
        (10.5, columns.collect(), 8),
    ] {
        let room = find([hall(opening), more].concat(), (2.5, 3.3), None).unwrap();
        assert_eq!((room.square_metres(), room.doors.len(), room.obstacles.len()), (240.0, 1, obstacles));
    }
}

#[test]
fn a_doubtful_line_gives_a_second_room_and_can_be_switched() {
    let layers = ["Layer 1", "Layer 2"].map(Layer::plain).into();
    let walls = hall(6.9).into_iter().map(|points| Stroke { layer: 0, points });
    let strokes = walls.chain([Stroke { layer: 1, points: path(&[(5.0, -1.0), (5.0, 13.0)]) }]).collect();
    let drawing =
        Drawing { lines: Arc::new(Linework::new(layers, strokes, 7)), shown: vec![true; 2], ..drawing(vec![]) };
    let areas = |switched: &[(usize, bool)]| {
        let search =
            Search { at: (2.0, 3.0).into(), switched: switched.iter().copied().collect(), ..Search::default() };
        Vec::from_iter(find_rooms(&drawing, &search).unwrap().iter().map(FoundRoom::square_metres))
    };
    assert_eq!([areas(&[]), areas(&[(5, true)]), areas(&[(5, false)])], [vec![240.0, 60.0], vec![60.0], vec![240.0]]);
    let room = find_room(&drawing, &Search { at: (2.0, 3.0).into(), ..Search::default() }).unwrap();
    assert_eq!(room.notes, ["Not taken for walls: the lines on Layer 2"]);
}
