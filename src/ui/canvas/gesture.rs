//! Drags, each from its press to its release.

use super::building::{DoorDrag, WallDrag, drawn_door};
use super::handles::Handle;
use super::{Tool, new_item};
use crate::app::assist::catches::Catches;
use crate::app::assist::docking::Docking;
use crate::app::assist::lanes::LaneSnap;
use crate::app::assist::snap::{Edges, MoveSnap, Pull};
use crate::app::editing::edit::{Edit, Selection};
use crate::app::editing::editor::Editor;
use crate::app::editing::walls::{self, Wall};
use crate::layout::{
    AXES, Annotation, AreaKind, Item, Layout, Length, Placement, Port, Rect, Room, Rotation, Side, Target, X, Y,
};
use egui::Pos2;

/// What is dragged in from a list.
#[derive(Clone)]
pub enum Carried {
    New(Box<Item>),
    Unplaced(usize),
}

/// What a press will do if it becomes a drag.
#[derive(Clone, Copy)]
pub enum Intent {
    Handle(Handle),
    Move(Target),
    Marquee,
    Flow(Target),
    Recess(Wall),
    Tool(Tool),
}

pub enum Gesture {
    Pan(Pos2),
    Pressed(Pos2, Intent),
    Drag(Box<Drag>),
}

pub struct Drag {
    pub kind: Kind,
    from: [Length; 2],
    edges: Edges,
    /// For one item that is moved among aisles.
    docking: Option<Docking>,
    /// What the last update was given. A pointer that rests changes nothing.
    last: Option<([Length; 2], Pull, bool)>,
    /// Edges that the drag is snapped to.
    pub guides: [Option<Length>; 2],
    /// A size or distance to show by the pointer.
    pub reading: Option<String>,
}

pub enum Kind {
    Marquee {
        kept: Selection,
        area: Rect,
    },
    Move(MoveSnap),
    Carry(MoveSnap, Carried),
    Draw(Tool),
    Lane(LaneSnap),
    Measure([[Length; 2]; 2]),
    Resize(Rect, [Option<bool>; 2]),
    Clearance {
        side: Side,
        body: Rect,
        envelope: Rect,
    },
    Ceiling(Room, Length),
    Wall(WallDrag),
    NewDoor(Wall),
    Door(DoorDrag),
    /// From this thing to whatever the pointer is let go on.
    Flow(Target),
    Port(Port, Rect),
    /// With its index, and that of the point which moves.
    Annotation(Annotation, usize, usize),
}

impl Gesture {
    pub fn move_snap(&mut self) -> Option<&mut MoveSnap> {
        match self {
            Self::Drag(drag) => match &mut drag.kind {
                Kind::Move(snap) | Kind::Carry(snap, _) => Some(snap),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn kind(&self) -> Option<&Kind> {
        match self {
            Self::Drag(drag) => Some(&drag.kind),
            _ => None,
        }
    }

    /// How far it has moved everything's coordinates.
    pub fn shift(&self) -> [Length; 2] {
        if let Some(Kind::Wall(drag)) = self.kind() { drag.shift } else { Default::default() }
    }
}

impl Intent {
    pub fn edits(self) -> bool {
        !matches!(self, Self::Marquee | Self::Tool(Tool::Measure) | Self::Handle(Handle::Annotation(..)))
    }

    /// Some presses are clicks, however far the pointer strays.
    pub fn can_drag(self) -> bool {
        !matches!(self, Self::Tool(Tool::Walls | Tool::Flow) | Self::Handle(Handle::Length(_)))
    }
}

impl Drag {
    /// `None` if what is to be moved is pinned.
    pub fn start(intent: Intent, from: [Length; 2], editor: &Editor, view: &Rect) -> Option<Self> {
        let (layout, selection) = (editor.layout(), editor.selection());
        let item = || Some(&layout.items[selection.first()?.item()?]);
        let kind = match intent {
            Intent::Marquee => Kind::Marquee { kept: selection.clone(), area: Rect::spanning(from, from) },
            Intent::Move(door @ Target::Area(AreaKind::Door, _)) if selection.len() == 1 => {
                Kind::Door(DoorDrag::new(layout, layout.body(door)?))
            }
            Intent::Flow(source) => Kind::Flow(source),
            Intent::Recess(wall) => Kind::Wall(WallDrag::new(layout, wall, true)),
            Intent::Tool(Tool::Area(AreaKind::Door)) => Kind::NewDoor(walls::nearest(&walls::walls(layout), from)?),
            Intent::Move(_) => Kind::Move(MoveSnap::new(layout, selection, view)?),
            Intent::Tool(Tool::Measure) => Kind::Measure([from; 2]),
            Intent::Tool(tool) => Kind::Draw(tool),
            Intent::Handle(Handle::Body(grip)) => Kind::Resize(layout.body(*selection.first()?)?, grip),
            Intent::Handle(Handle::Clearance(side)) => {
                Kind::Clearance { side, body: item()?.body()?, envelope: item()?.envelope()? }
            }
            Intent::Handle(Handle::Ceiling) => Kind::Ceiling(layout.room, layout.floor().max[Y]),
            Intent::Handle(Handle::Wall(wall) | Handle::Length(wall)) => Kind::Wall(WallDrag::new(layout, wall, false)),
            Intent::Handle(Handle::Annotation(index, point)) => {
                Kind::Annotation(layout.annotations.get(index)?.clone(), index, point)
            }
            Intent::Handle(Handle::Port(port)) => Kind::Port(port, item()?.body()?),
        };
        let edges = match intent {
            Intent::Handle(Handle::Port(_)) => {
                item()?.body().map(|it| Edges::none().with(&[it.min, it.centre(), it.max]))?
            }
            Intent::Handle(_) => Edges::of(layout, selection, view, true),
            Intent::Tool(_) | Intent::Recess(_) => Edges::of(layout, &Selection::new(), view, true),
            _ => Edges::none(),
        };
        let docking = matches!(kind, Kind::Move(_)).then(|| Docking::new(layout, selection, view)).flatten();
        Some(Self { docking, ..Self::new(kind, from, edges) })
    }

    pub fn lane(snap: LaneSnap, from: [Length; 2]) -> Self {
        Self::new(Kind::Lane(snap), from, Edges::none())
    }

    fn new(kind: Kind, from: [Length; 2], edges: Edges) -> Self {
        Self { kind, from, edges, docking: None, last: None, guides: [None; 2], reading: None }
    }

    /// The carried item hangs from the pointer by its centre. Its offsets count from the origin.
    pub fn carry(carried: Carried, layout: &Layout, view: &Rect) -> Option<Self> {
        let (mut trial, mut selection) = (layout.clone(), Selection::new());
        carried.edit(layout, Default::default(), None).apply(&mut trial, &mut selection).ok()?;
        let snap = MoveSnap::new(&trial, &selection, view)?;
        let from = snap.hull.size().map(|side| side / 2);
        Some(Self {
            docking: Docking::new(&trial, &selection, view),
            ..Self::new(Kind::Carry(snap, carried), from, Edges::none())
        })
    }

    /// `straight` keeps a move or a measurement along one axis.
    pub fn update(&mut self, to: [Length; 2], pull: Pull, straight: bool, shown: Option<&Layout>, editor: &mut Editor) {
        let Self { kind, from, edges, docking, last, guides, reading } = self;
        if last.replace((to, pull, straight)) == Some((to, pull, straight)) {
            return;
        }
        let unit = editor.layout().unit;
        let by = AXES.map(|s| to[s] - from[s]);
        let held = straight.then_some(if by[X].abs() < by[Y].abs() { X } else { Y });
        let catches = Catches::near(editor.layout().drawing.as_ref(), [*from, to], pull.reach);
        let mut snap = |axis: usize, at: Length| {
            let (snapped, edge) = edges.snap(axis, at, pull);
            guides[axis] = edge.or(catches.nearest(axis, at));
            guides[axis].unwrap_or(snapped)
        };
        let edit = match kind {
            Kind::Marquee { kept, area } => {
                *area = Rect::spanning(*from, to);
                let layout = shown.unwrap_or(editor.layout());
                // Items need only be touched. Parts of the building must be enclosed, and never come along with items.
                let is_touched = |target: &Target| layout.body(*target).is_some_and(|body| body.overlaps(area));
                let mut targets: Vec<Target> = (0..layout.items.len())
                    .map(Target::Item)
                    .filter(is_touched)
                    .map(|it| layout.picked_with(it))
                    .collect();
                if targets.is_empty() && kept.iter().all(|target| target.item().is_none()) {
                    targets
                        .extend(layout.targets().filter(|&it| layout.body(it).is_some_and(|body| area.holds(&body))));
                }
                targets.extend(kept.iter());
                editor.select(targets);
                return;
            }
            Kind::Measure(ends) => {
                *ends = [*from, to].map(|end| AXES.map(|s| snap(s, end[s])));
                if let Some(axis) = held {
                    ends[1][axis] = ends[0][axis];
                }
                return;
            }
            Kind::Move(moving) | Kind::Carry(moving, _) => {
                let free = |offset: [Length; 2]| AXES.map(|s| if held == Some(s) { Length::ZERO } else { offset[s] });
                let snapped = moving.snap(free(by), pull);
                let may_dock = !straight && moving.cheapest != Some(snapped.offset);
                let is_legal = moving.freedom.allows(snapped.offset);
                let docked = docking.as_ref().filter(|_| may_dock).and_then(|it| it.dock(by, pull, is_legal));
                *guides = if docked.is_some() { [None; 2] } else { snapped.guides };
                match (kind, docked) {
                    (Kind::Carry(_, carried), Some(at)) => {
                        carried.edit(editor.layout(), at.position, Some(at.rotation))
                    }
                    (Kind::Carry(_, carried), None) => {
                        carried.edit(editor.before_gesture().unwrap_or(editor.layout()), snapped.offset, None)
                    }
                    (_, Some(placement)) => Edit::PlaceAt(placement),
                    (_, None) => Edit::Move(free(snapped.offset)),
                }
            }
            Kind::Lane(lanes) => {
                let lane = lanes.drawn(*from, to, pull);
                *reading = Some(format!(
                    "{} long, {} wide",
                    unit.format(lane.size()[lane.lengthwise()]),
                    unit.format(lane.width())
                ));
                Edit::AddArea(AreaKind::Aisle, lane)
            }
            Kind::Draw(tool) => {
                let [start, end] = [*from, to].map(|corner| AXES.map(|s| snap(s, corner[s])));
                let rect = Rect::spanning(start, end);
                let rect =
                    Rect::at(rect.min, rect.size().map(|side| if side.is_positive() { side } else { pull.grid }));
                *reading = Some(unit.format_size(rect.size()));
                if let Tool::Area(kind) = *tool {
                    Edit::AddArea(kind, rect)
                } else {
                    Edit::AddItem(new_item(&rect).into())
                }
            }
            Kind::Resize(start, grip) => {
                let mut rect = *start;
                for s in AXES {
                    match grip[s] {
                        Some(true) => rect.max[s] = snap(s, start.max[s] + by[s]).max(start.min[s] + pull.grid),
                        Some(false) => rect.min[s] = snap(s, start.min[s] + by[s]).min(start.max[s] - pull.grid),
                        None => {}
                    }
                }
                *reading = Some(unit.format_size(rect.size()));
                Edit::Reshape(rect)
            }
            Kind::Clearance { side, body, envelope } => {
                let edge = side.edge(envelope) + by[side.axis];
                let outward = |edge: Length| (edge - side.edge(body)) * if side.high { 1 } else { -1 };
                snap(side.axis, edge);
                // Away from other edges it is the clearance itself that should be round.
                let clearance =
                    guides[side.axis].map_or(outward(edge).rounded_to(pull.grid), outward).max(Length::ZERO);
                *reading = Some(format!("{} clearance {}", side.title(), unit.format(clearance)));
                Edit::Clearance(*side, clearance)
            }
            Kind::Ceiling(room, start) => {
                let height = snap(Y, *start + by[Y]).max(pull.grid);
                *reading = Some(unit.format(height));
                Edit::Room(Room { height: Some(height), ..*room })
            }
            Kind::Wall(drag) => {
                let [mut start, mut end] = [*from, to];
                let s = drag.wall.side.axis;
                if drag.recess {
                    [start, end] = [start, end].map(|point| AXES.map(|s| snap(s, point[s])));
                } else {
                    end[s] = snap(s, drag.wall.place() + by[s]);
                }
                *reading = Some(drag.update(start, end, editor));
                return;
            }
            Kind::NewDoor(wall) => {
                let ends = [*from, to].map(|end| [snap(wall.along(), end[wall.along()]); 2]);
                let door = drawn_door(wall, ends, unit, pull);
                *reading = Some(unit.format(wall.door_size(&door)[0]));
                Edit::AddArea(AreaKind::Door, door)
            }
            Kind::Door(drag) => Edit::Seat(drag.moved(editor.layout(), by, pull)),
            Kind::Annotation(start, index, point) => {
                let mut moved = start.clone();
                moved.points_mut()[*point] = AXES.map(|s| snap(s, start.points()[*point][s] + by[s]));
                Edit::Annotate(Some(*index), Some(moved))
            }
            Kind::Flow(_) => return,
            Kind::Port(port, body) => {
                let point = body.clamp(AXES.map(|s| snap(s, to[s])));
                Edit::Port(*port, AXES.map(|s| Some(point[s] - body.min[s])))
            }
        };
        editor.preview(&edit);
    }
}

impl Carried {
    /// Without a rotation it keeps its own.
    fn edit(&self, layout: &Layout, position: [Length; 2], rotation: Option<Rotation>) -> Edit {
        match self {
            Self::New(item) => {
                let rotation = rotation.unwrap_or(item.rotation);
                Edit::AddItem(Item { position: Some(position), rotation, ..Item::clone(item) }.into())
            }
            &Self::Unplaced(item) => {
                Edit::PlaceAt(Placement { item, position, rotation: rotation.unwrap_or(layout.items[item].rotation) })
            }
        }
    }
}
