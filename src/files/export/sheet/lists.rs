//! The open violations, the table of positions, the rules and the flows, flowing from one column to the next.

use crate::files::export::figures::Cell;
use crate::files::export::plan::MOST_VIOLATIONS;
use crate::files::export::plan::symbols::violation_mark;
use crate::files::export::svg::{Anchor, Color, FAINT, Fonts, INK, MUTED, Patch, Pen, RED, Svg, Type};
use crate::files::export::wording::{LONGEST_NAME, area_tag, bare, bare_size, rule_sentences};
use crate::files::reading::text::{counted, shortened};
use crate::layout::{Cost, Finding, Footprint, Item, Layout, Measure, Rule, Unit, X, Y, total_cost};
use crate::scene::{RuleMark, Traffic};

const TEXT: Type = Type::new(2.4, INK);
const SMALL: Type = Type::new(2.1, MUTED);
const LINE: f64 = 3.0;
const PADDING: f64 = 1.2;
const GAP: f64 = 2.3;
const HEADER: f64 = 4.6;

const HEADINGS: [&str; 7] = ["No.", "Name", "Size", "X", "Y", "Turn", "Clear L / R / B / T"];
const NAME: usize = 1;
const TURN: usize = 5;
const CLEARANCES: usize = 6;
/// Longer names wrap.
const NAME_WIDTHS: [f64; 2] = [21.0, 55.0];

enum Entry {
    Heading {
        text: String,
        color: Color,
    },
    Remark(String),
    Violation(usize, String),
    Row([String; 7]),
    /// A text, and a figure at the right edge.
    Figure(String, String),
}

pub struct Lists {
    entries: Vec<Entry>,
    /// Of the widest text in each column of the table.
    widths: [f64; 7],
}

impl Lists {
    pub fn new(layout: &Layout, violations: &[Finding], traffic: &Traffic, fonts: &Fonts) -> Self {
        let unlisted = violations.len().saturating_sub(MOST_VIOLATIONS);
        let violations = &violations[..violations.len() - unlisted];
        let unit = layout.unit;
        let heading = |text: &str, color| Entry::Heading { text: text.to_owned(), color };
        let mut entries = Vec::new();
        if !violations.is_empty() {
            entries.push(heading("Open violations", RED));
            let sentences = violations.iter().map(|finding| shortened(&finding.describe(layout), 3 * LONGEST_NAME));
            entries.extend(sentences.enumerate().map(|(index, sentence)| Entry::Violation(index, sentence)));
            entries.extend((unlisted > 0).then(|| Entry::Remark(format!("… and {unlisted} more"))));
        }
        if !layout.items.is_empty() {
            let lengths = if unit == Unit::None { String::new() } else { format!("{}. ", unit.title()) };
            entries.push(heading("Positions", INK));
            entries.push(Entry::Remark(format!("{lengths}X and Y locate each bottom-left corner, as drawn.")));
            entries.extend((1..).zip(&layout.items).map(|(number, item)| Entry::Row(item_row(unit, number, item))));
        }
        if layout.all_areas().next().is_some() {
            entries.push(heading("Areas", INK));
            entries.extend(layout.all_areas().map(|(kind, index, area)| {
                let [x, y] = area.rect.min.map(|at| bare(unit, at));
                let name = shortened(&area.name, LONGEST_NAME);
                Entry::Row([
                    area_tag(kind, index),
                    name,
                    bare_size(unit, area.rect.size()),
                    x,
                    y,
                    String::new(),
                    String::new(),
                ])
            }));
        }
        entries.extend(rule_entries(layout).into_iter().chain(flow_entries(layout, traffic)));
        align_decimals(&mut entries);
        let mut widths = [0.0; 7];
        let rows = entries.iter().filter_map(|entry| if let Entry::Row(cells) = entry { Some(cells) } else { None });
        for cells in rows {
            for (column, cell) in cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
                let heading = fonts.width(HEADINGS[column], SMALL.size, true);
                widths[column] = fonts.width(cell, TEXT.size, column == 0).max(heading).max(widths[column]);
            }
        }
        Self { entries, widths }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    fn width_without_name(&self, columns: usize) -> f64 {
        let others = (0..columns).filter(|&column| column != NAME && self.widths[column] > 0.0);
        others.map(|column| self.widths[column] + GAP).sum()
    }

    /// Without the clearances, and with long names wrapped.
    pub fn least_width(&self) -> f64 {
        (self.width_without_name(CLEARANCES) + self.widths[NAME].min(NAME_WIDTHS[0])).max(60.0)
    }

    pub fn full_width(&self) -> f64 {
        (self.width_without_name(HEADINGS.len()) + self.widths[NAME].min(NAME_WIDTHS[1])).max(80.0)
    }

    /// The width of each column in a table this wide; 0 for one that is left out.
    fn column_widths(&self, width: f64) -> [f64; 7] {
        let has_room = width - self.width_without_name(HEADINGS.len()) >= self.widths[NAME].min(NAME_WIDTHS[0]) - 1e-6;
        let mut widths = self.widths;
        widths[CLEARANCES] = if has_room { widths[CLEARANCES] } else { 0.0 };
        widths[NAME] =
            (width - self.width_without_name(CLEARANCES + usize::from(has_room))).max(NAME_WIDTHS[0].min(widths[NAME]));
        widths
    }

    /// Draws entries from `next` on, as many as fit, and advances it. Returns the lower edge of the last.
    pub fn flow(&self, svg: &mut Svg<'_>, column: Patch, next: &mut usize) -> f64 {
        let widths = self.column_widths(column.width);
        let mut y = column.top;
        let mut has_header = false;
        let title = |entry: &Entry| if let Entry::Heading { text, .. } = entry { Some(text.clone()) } else { None };
        let goes_on = self.entries.get(*next).is_some_and(|entry| title(entry).is_none()) && column.height > 20.0;
        if let Some(title) = self.entries[..*next].iter().rev().find_map(title).filter(|_| goes_on) {
            svg.text([column.left, y + 2.1], &format!("{title}, continued"), Type::new(3.1, INK).bold());
            y += LINE + PADDING;
        }
        while let Some(entry) = self.entries.get(*next) {
            let wrap = |text: &str, style: Type, width: f64| svg.fonts.wrap(text, style.size, style.bold, width);
            let (lines, above) = match entry {
                Entry::Heading { text, .. } => (vec![text.clone()], if y > column.top { 4.0 } else { 0.0 }),
                Entry::Remark(text) => (wrap(text, SMALL, column.width), 0.0),
                Entry::Violation(_, text) => (wrap(text, TEXT, column.width - 5.0), 0.0),
                Entry::Figure(text, figure) => {
                    (wrap(text, TEXT, (column.width - svg.width(figure, TEXT) - GAP).max(20.0)), 0.0)
                }
                Entry::Row(cells) => (wrap(&cells[NAME], TEXT, widths[NAME]), if has_header { 0.0 } else { HEADER }),
            };
            let height = LINE * lines.len().max(1) as f64 + PADDING;
            let kept_with_next = if matches!(entry, Entry::Heading { .. }) { 14.0 } else { 0.0 };
            // Even the tallest entry fits a whole page, so this cannot stall.
            if y + above + height + kept_with_next > column.bottom() {
                break;
            }
            y += above;
            let middle = y + (LINE + PADDING) / 2.0;
            let (indent, style) = match entry {
                Entry::Heading { color, .. } => {
                    has_header = false;
                    (0.0, Type::new(3.1, *color).bold())
                }
                Entry::Remark(_) => (0.0, SMALL),
                Entry::Violation(index, _) => {
                    violation_mark(svg, [column.left + 1.7, middle], *index);
                    (5.0, TEXT)
                }
                Entry::Figure(_, figure) => {
                    svg.text([column.right(), middle], figure, TEXT.anchored(Anchor::End));
                    svg.lines([[column.left, column.right()].map(|x| [x, y + height])], Pen::solid(FAINT, 0.12));
                    (0.0, TEXT)
                }
                Entry::Row(cells) => {
                    let rule = |y: f64| [[[column.left, y], [column.right(), y]]];
                    if !std::mem::replace(&mut has_header, true) {
                        let shown =
                            |index: usize| if index >= TURN && cells[TURN].is_empty() { "" } else { HEADINGS[index] };
                        draw_cells(svg, [column.left, y - HEADER / 2.0], &widths, shown, SMALL.bold());
                        svg.lines(rule(y), Pen::solid(INK, 0.2));
                    }
                    draw_cells(
                        svg,
                        [column.left, middle],
                        &widths,
                        |index| if index == NAME { "" } else { &cells[index] },
                        TEXT,
                    );
                    svg.lines(rule(y + height), Pen::solid(FAINT, 0.12));
                    (widths[0] + GAP, TEXT)
                }
            };
            for (index, line) in lines.iter().enumerate() {
                svg.text([column.left + indent, middle + LINE * index as f64], line, style);
            }
            y += height;
            *next += 1;
        }
        y
    }

    pub fn draw_remainder(&self, svg: &mut Svg<'_>, at: [f64; 2], next: usize) {
        let text = format!("… and {}, which a PDF has in full", counted(self.len() - next, "more line"));
        svg.text(at, &text, SMALL);
    }
}

/// Gives all positions as many decimals as the longest has, so that their points stand in line.
fn align_decimals(entries: &mut [Entry]) {
    let rows = entries.iter_mut().filter_map(|entry| if let Entry::Row(cells) = entry { Some(cells) } else { None });
    let mut numbers: Vec<&mut String> =
        rows.flat_map(|cells| &mut cells[3..TURN]).filter(|it| it.parse::<f64>().is_ok()).collect();
    let decimals = |number: &str| number.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let most = numbers.iter().map(|number| decimals(number)).max().unwrap_or(0);
    for number in numbers.iter_mut().filter(|number| decimals(number) < most) {
        **number =
            format!("{number}{}{}", if decimals(number) == 0 { "." } else { "" }, "0".repeat(most - decimals(number)));
    }
}

fn draw_cells<'a>(
    svg: &mut Svg<'_>,
    [mut x, y]: [f64; 2],
    widths: &[f64; 7],
    text: impl Fn(usize) -> &'a str,
    style: Type,
) {
    for (column, width) in widths.iter().enumerate().filter(|(_, width)| **width > 0.0) {
        match column {
            0 => svg.text([x, y], text(column), style.bold()),
            NAME => svg.text([x, y], text(column), style),
            _ => svg.text([x + width, y], text(column), style.anchored(Anchor::End)),
        }
        x += width + GAP;
    }
}

fn item_row(unit: Unit, number: usize, item: &Item) -> [String; 7] {
    let Footprint { size, low, high } = item.standing();
    let [x, y] = [X, Y].map(|axis| item.position.map_or("–".to_owned(), |corner| bare(unit, corner[axis])));
    let sides = [low[X], high[X], low[Y], high[Y]];
    let has_clearance = sides.iter().any(|side| side.is_positive());
    let clearances = if has_clearance { sides.map(|side| bare(unit, side)).join(" / ") } else { String::new() };
    let name = shortened(&item.name, LONGEST_NAME) + if item.pinned { " (pinned)" } else { "" };
    [number.to_string(), name, bare_size(unit, size), x, y, format!("{}°", item.rotation.degrees()), clearances]
}

/// Each in its own words. One that is drawn as a single line has that line's length beside it.
fn rule_entries(layout: &Layout) -> Vec<Entry> {
    let entry = |(sentence, rules): (String, Vec<Rule>)| {
        let gap = match &Vec::from_iter(rules.iter().flat_map(|rule| rule.marks(layout)))[..] {
            [RuleMark::Gap { bodies: [first, second], .. }] => layout.unit.format(first.gap(second)),
            _ => String::new(),
        };
        Entry::Figure(shortened(&sentence, 3 * LONGEST_NAME), gap)
    };
    if layout.rules().next().is_none() {
        return Vec::new();
    }
    let heading = Entry::Heading { text: "Rules".to_owned(), color: INK };
    [heading, Entry::Remark("It is required that".to_owned())]
        .into_iter()
        .chain(rule_sentences(layout).into_iter().map(entry))
        .collect()
}

/// The dearest flows, and the rest in one line.
fn flow_entries(layout: &Layout, traffic: &Traffic) -> Vec<Entry> {
    const MOST_LISTED: usize = 40;
    let unit = layout.unit;
    let ways = layout.ways();
    let mut flows: Vec<_> = ways.iter().filter_map(|way| Some((way.cost()?, way.length()?, way.share))).collect();
    if flows.is_empty() {
        return Vec::new();
    }
    flows.sort_by_key(|(cost, _, share)| std::cmp::Reverse((*cost, share.amount)));
    let rest = flows.split_off(flows.len().min(MOST_LISTED));
    let distance = match layout.measure {
        Measure::Direct => "distance along x and y",
        Measure::Walked => "distance walked",
        Measure::Aisles => "distance along the aisles",
    };
    let shown = unit.for_transport();
    let decimals = if ways.cost_so_far().number(shown) < 1000.0 { 2 } else { 0 };
    let suffix = if shown == Unit::None { String::new() } else { format!(" {}", shown.key()) };
    let figure = |cost: Cost| Cell::Number(cost.number(shown), decimals).text() + &suffix;
    let mut entries = vec![
        Entry::Heading { text: "Flows".to_owned(), color: INK },
        Entry::Remark(format!("Amount × {distance}, from the dearest.")),
    ];
    entries.extend(flows.into_iter().map(|(cost, distance, flow)| {
        let [from, to] = [flow.from, flow.to].map(|end| shortened(layout.name(end), LONGEST_NAME));
        let distance = Cost::of_height(distance).format(unit);
        Entry::Figure(
            format!(
                "{from} → {to}{}: {} × {distance}",
                if flow.direct { ", direct" } else { "" },
                flow.amount.rounded_text()
            ),
            figure(cost),
        )
    }));
    let rest_cost = total_cost(rest.iter().map(|&(_, length, share)| (share, length)));
    entries.extend((!rest.is_empty()).then(|| Entry::Figure(counted(rest.len(), "other flow"), figure(rest_cost))));
    entries.extend(ways.cost().map(|cost| Entry::Figure("Transport in all".to_owned(), figure(cost))));
    if let Some(cost) = traffic.cost.filter(|_| layout.measure == Measure::Direct) {
        entries.push(Entry::Figure("Along the routes".to_owned(), figure(cost)));
    }
    entries
}
