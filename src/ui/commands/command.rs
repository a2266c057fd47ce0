//! Every command, with its name and its keys. Menus, shortcuts and the palette all read this.

use super::modes::{FlowStyle, Sheet, Tool};
use crate::app::editing::edit::Anchor;
use crate::files::samples::{SAMPLES, Sample};
use crate::layout::{AreaKind, X, Y};
use crate::scene::{Colouring, Layer};
use egui::{Key, KeyboardShortcut, Modifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Design,
    Compare,
    Verify,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    New,
    Open,
    OpenSample(Sample),
    Generate,
    Save,
    SaveAs,
    ImportTable,
    ImportFlows,
    Drawing,
    Backdrop,
    Export,
    Quit,
    Undo,
    Redo,
    Cut,
    Copy,
    Paste,
    Duplicate,
    Delete,
    SelectAll,
    AddItem,
    AddArea(AreaKind),
    AddNote,
    KeepMeasurement,
    TurnLeft,
    TurnRight,
    Mirror(usize),
    Swap,
    KeepTogether,
    TogglePin,
    SetAside,
    Group,
    Ungroup,
    SaveToCatalogue,
    KeepVariant,
    Align(usize, Anchor),
    Distribute(usize),
    Use(Tool),
    Show(View),
    ZoomIn,
    ZoomOut,
    Fit,
    FitSelection,
    ToggleSheet(Sheet),
    DrawFlows(FlowStyle),
    ToggleLayer(Layer),
    ColourBy(Colouring),
    ToggleGrid,
    ToggleTheme,
    Larger,
    Smaller,
    UsualSize,
    Solve,
    SolveSelection,
    PlaceWhatFits,
    WorthMoving,
    Stop,
    Keep,
    Discard,
    Palette,
    Help,
}

use Command as C;

pub const ALIGNMENTS: [Command; 8] = [
    C::Align(X, Anchor::Low),
    C::Align(X, Anchor::Middle),
    C::Align(X, Anchor::High),
    C::Distribute(X),
    C::Align(Y, Anchor::Low),
    C::Align(Y, Anchor::Middle),
    C::Align(Y, Anchor::High),
    C::Distribute(Y),
];

/// Each menu is a list of groups.
pub const MENUS: [(&str, &[&[Command]]); 7] = [
    (
        "File",
        &[
            &[C::New, C::Generate, C::Open],
            &[C::Save, C::SaveAs],
            &[C::ImportTable, C::ImportFlows, C::Drawing, C::Backdrop, C::Export],
            &[C::Quit],
        ],
    ),
    (
        "Edit",
        &[
            &[C::Undo, C::Redo],
            &[C::Cut, C::Copy, C::Paste, C::Duplicate, C::Delete, C::SelectAll],
            &[
                C::AddItem,
                C::AddArea(AreaKind::Obstacle),
                C::AddArea(AreaKind::Zone),
                C::AddArea(AreaKind::Door),
                C::AddArea(AreaKind::Region),
                C::AddArea(AreaKind::Aisle),
            ],
            &[C::AddNote, C::KeepMeasurement],
            &[C::SaveToCatalogue, C::KeepVariant],
        ],
    ),
    (
        "Arrange",
        &[
            &[C::TurnLeft, C::TurnRight, C::Mirror(X), C::Mirror(Y), C::Swap],
            &[C::TogglePin, C::SetAside],
            &[C::Group, C::Ungroup, C::KeepTogether],
            &ALIGNMENTS,
        ],
    ),
    ("Solver", &[&[C::Solve, C::SolveSelection, C::PlaceWhatFits, C::WorthMoving, C::Stop], &[C::Keep, C::Discard]]),
    (
        "View",
        &[
            &[C::Show(View::Design), C::Show(View::Compare), C::Show(View::Verify)],
            &[C::ZoomIn, C::ZoomOut, C::Fit, C::FitSelection],
            &[C::Larger, C::Smaller, C::UsualSize],
            &[
                C::ToggleSheet(Sheet::Flows),
                C::ToggleSheet(Sheet::Chart),
                C::ToggleSheet(Sheet::Machines),
                C::ToggleSheet(Sheet::Rules),
                C::ToggleSheet(Sheet::Variants),
            ],
            &[C::ToggleTheme],
        ],
    ),
    (
        "Show",
        &[
            &[
                C::ToggleLayer(Layer::Walkway),
                C::ToggleLayer(Layer::Rules),
                C::ToggleLayer(Layer::Clearances),
                C::ToggleLayer(Layer::Ghosts),
                C::ToggleLayer(Layer::Notes),
                C::ToggleGrid,
            ],
            &[C::DrawFlows(FlowStyle::Straight), C::DrawFlows(FlowStyle::Routes), C::DrawFlows(FlowStyle::Hidden)],
            &[
                C::ColourBy(Colouring::Own),
                C::ColourBy(Colouring::Group),
                C::ColourBy(Colouring::Product),
                C::ColourBy(Colouring::Moved),
            ],
        ],
    ),
    ("Help", &[&[C::Help, C::Palette]]),
];

impl Command {
    pub fn all() -> impl Iterator<Item = Self> {
        let in_menus = MENUS.into_iter().flat_map(|(_, groups)| groups).flat_map(|group| *group).copied();
        in_menus.chain(Tool::ALL.map(C::Use)).chain(SAMPLES.map(C::OpenSample))
    }

    pub fn title(self) -> String {
        match self {
            C::OpenSample(sample) => return format!("Open sample: {}", sample.title),
            C::Use(tool) => return format!("{} tool", tool.title()),
            C::AddArea(kind) => return format!("Add {}", kind.noun()),
            C::Show(view) => return format!("{view:?} view"),
            C::ToggleLayer(layer) => return format!("Show or hide the {}", layer.noun()),
            C::ColourBy(colouring) => return format!("Colour by {}", colouring.noun()),
            C::AddNote => "Add note",
            C::KeepMeasurement => "Keep the measurement on the plan",
            C::Mirror(X) => "Mirror left and right",
            C::Mirror(_) => "Mirror top and bottom",
            C::Swap => "Swap two items",
            C::KeepTogether => "Keep together",
            C::WorthMoving => "What is worth moving?",
            C::ToggleSheet(Sheet::Machines) => "Table of machines",
            C::ToggleSheet(Sheet::Rules) => "List of rules",
            C::New => "New room",
            C::Open => "Open…",
            C::Generate => "Generate an instance…",
            C::Save => "Save",
            C::SaveAs => "Save as…",
            C::ImportTable => "Import a table…",
            C::ImportFlows => "Import flows…",
            C::Drawing => "Building drawing…",
            C::Backdrop => "Backdrop…",
            C::Export => "Export or print…",
            C::Quit => "Quit",
            C::Undo => "Undo",
            C::Redo => "Redo",
            C::Cut => "Cut",
            C::Copy => "Copy",
            C::Paste => "Paste",
            C::Duplicate => "Duplicate",
            C::Delete => "Delete",
            C::SelectAll => "Select all items",
            C::AddItem => "Add item",
            C::TurnLeft => "Turn left",
            C::TurnRight => "Turn right",
            C::TogglePin => "Pin or unpin",
            C::SetAside => "Set aside in the tray",
            C::Group => "Group",
            C::Ungroup => "Ungroup",
            C::SaveToCatalogue => "Save to my catalogue",
            C::Align(X, Anchor::Low) => "Align left edges",
            C::Align(X, Anchor::Middle) => "Align centres",
            C::Align(X, Anchor::High) => "Align right edges",
            C::Align(_, Anchor::Low) => "Align bottom edges",
            C::Align(_, Anchor::Middle) => "Align middles",
            C::Align(_, Anchor::High) => "Align top edges",
            C::Distribute(X) => "Distribute across",
            C::Distribute(_) => "Distribute upwards",
            C::ZoomIn => "Zoom in",
            C::ZoomOut => "Zoom out",
            C::Fit => "Fit the room",
            C::FitSelection => "Fit the selection",
            C::KeepVariant => "Keep as a variant",
            C::ToggleSheet(Sheet::Flows) => "List of flows",
            C::ToggleSheet(Sheet::Chart) => "From-to chart",
            C::ToggleSheet(Sheet::Variants) => "Variants",
            C::DrawFlows(FlowStyle::Straight) => "Draw flows as arrows",
            C::DrawFlows(FlowStyle::Routes) => "Draw flows along their routes",
            C::DrawFlows(FlowStyle::Hidden) => "Hide the flows",
            C::ToggleGrid => "Show or hide the grid",
            C::ToggleTheme => "Switch light and dark",
            C::Larger => "Zoom the whole window in",
            C::Smaller => "Zoom the whole window out",
            C::UsualSize => "Zoom the whole window to 100%",
            C::Solve => "Solve the layout",
            C::SolveSelection => "Solve only the selection",
            C::PlaceWhatFits => "Place what fits",
            C::Stop => "Stop solving",
            C::Keep => "Keep the result",
            C::Discard => "Discard the result",
            C::Palette => "Command palette",
            C::Help => "Rules and keys",
        }
        .to_owned()
    }

    /// The first is the one that menus show.
    pub fn shortcuts(self) -> Vec<KeyboardShortcut> {
        let plain = |key: Key| KeyboardShortcut::new(Modifiers::NONE, key);
        let shift = |key: Key| KeyboardShortcut::new(Modifiers::SHIFT, key);
        let control = |key: Key| KeyboardShortcut::new(Modifiers::COMMAND, key);
        let control_shift = |key: Key| KeyboardShortcut::new(Modifiers::COMMAND | Modifiers::SHIFT, key);
        match self {
            C::New => vec![control(Key::N)],
            C::Open => vec![control(Key::O)],
            C::Save => vec![control(Key::S)],
            C::SaveAs => vec![control_shift(Key::S)],
            C::ImportTable => vec![control(Key::I)],
            C::Export => vec![control(Key::E), control(Key::P)],
            C::Quit => vec![control(Key::Q)],
            C::Undo => vec![control(Key::Z)],
            C::Redo => vec![control_shift(Key::Z), control(Key::Y)],
            C::Cut => vec![control(Key::X)],
            C::Copy => vec![control(Key::C)],
            C::Paste => vec![control(Key::V)],
            C::Duplicate => vec![control(Key::D)],
            C::Delete => vec![plain(Key::Delete), plain(Key::Backspace)],
            C::SelectAll => vec![control(Key::A)],
            C::Group => vec![control(Key::G)],
            C::Ungroup => vec![control_shift(Key::G)],
            C::TurnLeft => vec![plain(Key::T)],
            C::TurnRight => vec![shift(Key::T)],
            C::AddNote => vec![plain(Key::N)],
            C::Mirror(axis) => vec![shift([Key::H, Key::V][axis])],
            C::Swap => vec![plain(Key::X)],
            C::WorthMoving => vec![plain(Key::F8)],
            C::TogglePin => vec![plain(Key::P)],
            C::Use(Tool::Select) => vec![plain(Key::V), plain(Key::Num1)],
            C::Use(Tool::Item) => vec![plain(Key::R), plain(Key::Num2)],
            C::Use(Tool::Area(AreaKind::Obstacle)) => vec![plain(Key::O), plain(Key::Num3)],
            C::Use(Tool::Area(AreaKind::Zone)) => vec![plain(Key::Z), plain(Key::Num4)],
            C::Use(Tool::Measure) => vec![plain(Key::M), plain(Key::Num5)],
            C::Use(Tool::Walls) => vec![plain(Key::W), plain(Key::Num6)],
            C::Use(Tool::Area(AreaKind::Door)) => vec![plain(Key::D), plain(Key::Num7)],
            C::Use(Tool::Flow) => vec![plain(Key::A), plain(Key::Num8)],
            C::Use(Tool::Area(AreaKind::Region)) => vec![plain(Key::B), plain(Key::Num9)],
            C::Use(Tool::Area(AreaKind::Aisle)) => vec![plain(Key::L), plain(Key::Num0)],
            C::Show(view) => vec![control([Key::Num1, Key::Num2, Key::Num3][view as usize])],
            C::ZoomIn => vec![plain(Key::Plus), shift(Key::Plus), plain(Key::Equals)],
            C::ZoomOut => vec![plain(Key::Minus)],
            C::Fit => vec![plain(Key::F)],
            C::FitSelection => vec![shift(Key::F)],
            C::Larger => vec![control(Key::Plus), control_shift(Key::Plus), control(Key::Equals)],
            C::Smaller => vec![control(Key::Minus)],
            C::UsualSize => vec![control(Key::Num0)],
            C::ToggleGrid => vec![plain(Key::G)],
            C::Solve => vec![plain(Key::F5), control(Key::Enter)],
            C::SolveSelection => vec![shift(Key::F5)],
            C::Stop => vec![plain(Key::F6)],
            C::Keep => vec![plain(Key::F7)],
            C::Palette => vec![control(Key::K), control_shift(Key::P)],
            C::Help => vec![plain(Key::F1)],
            _ => Vec::new(),
        }
    }

    /// Whether its keys still work while a text field has the keyboard.
    pub fn works_while_typing(self) -> bool {
        matches!(
            self,
            C::New
                | C::Open
                | C::Save
                | C::SaveAs
                | C::ImportTable
                | C::Export
                | C::Quit
                | C::Solve
                | C::Stop
                | C::Show(_)
                | C::Larger
                | C::Smaller
                | C::UsualSize
                | C::Palette
                | C::Help
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_two_commands_share_a_key_or_a_title() {
        let shortcuts: Vec<_> = Command::all().flat_map(Command::shortcuts).collect();
        assert!(shortcuts.iter().all(|shortcut| shortcuts.iter().filter(|&other| other == shortcut).count() == 1));
        let titles: std::collections::HashSet<_> = Command::all().map(Command::title).collect();
        assert_eq!(titles.len(), Command::all().count());
    }
}
