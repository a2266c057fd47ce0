//! Strip packing files of plain numbers. No form names itself, so a file is read only if exactly one form fits it.

use super::demands::{Demand, Sheet, count, open_strip};
use super::lines::{self, Line, is_number};
use crate::files::reading::limits;
use crate::files::reading::text::{counted, excerpt};
use crate::layout::{Layout, Length};

/// The label on the first line of each instance in the class files of Berkey, Wang, Martello and Vigo.
const CLASS_LABEL: &str = "PROBLEM CLASS";

const IDS_OR_WIDTHS: &str = "the first column could be ids or widths; write `id width height` or \
                             `id width height demand`, with the ids 1, 2, 3 and so on";

const QAPLIB: &str = "this is a quadratic assignment problem in QAPLIB's form, which has no sizes and no room. Make a \
                      layout with as many items, and give it the matrix of flows as CSV, with --flows";

/// Two lines of one or two numbers, which no item table starts with.
pub fn has_strip_header(text: &str) -> bool {
    let numbers = |line: Line| line.values.iter().all(|value| is_number(value)).then_some(line.values.len());
    let lengths: Vec<Option<usize>> = lines::split(text).take(2).map(numbers).collect();
    matches!(lengths[..], [Some(1), Some(1 | 2)] | [Some(2), Some(1)]) || is_class_file(text)
}

pub fn read_strip(text: &str, notes: &mut Vec<String>) -> Result<Layout, String> {
    read_lines(text, notes).map_err(|cause| if is_quadratic_assignment(text) { QAPLIB.to_owned() } else { cause })
}

/// A size, and two square matrices of that size.
fn is_quadratic_assignment(text: &str) -> bool {
    let mut numbers = text.split_whitespace();
    let size = numbers.next().and_then(|size| size.parse::<u16>().ok()).map_or(0, usize::from);
    size > 2 && numbers.clone().all(is_number) && numbers.count() == 2 * size * size
}

fn read_lines(text: &str, notes: &mut Vec<String>) -> Result<Layout, String> {
    // A few lines more than the items, for the header.
    let lines: Vec<Line> = lines::split(text).take(limits::ITEMS + 5).collect();
    if is_class_file(text) {
        return read_class(&lines, notes);
    }
    let file = StripFile::new(&lines, notes)?;
    // A stray line in the header is to be named itself, and not as one item too many.
    file.sheet.width()?;
    file.check_count()?;
    file.check_columns()?;
    file.check_ids(notes)?;
    let demands: Vec<Demand> = (1..).zip(file.items).map(|(number, line)| demand(number, line)).collect();
    open_strip(&file.sheet, &demands, notes)
}

struct StripFile<'a> {
    /// The line that starts with the number of items.
    count: &'a Line<'a>,
    sheet: Sheet<'a>,
    items: &'a [Line<'a>],
}

impl<'a> StripFile<'a> {
    fn new(lines: &'a [Line<'a>], notes: &mut Vec<String>) -> Result<Self, String> {
        let (first, rest) = lines.split_first().ok_or("the file ends where the item count should be")?;
        if !is_number(first.values[0]) {
            let start = excerpt(first.values[0]);
            return Err(first
                .fault(format!("`{start}` is not the start of a layout document, a table or a benchmark instance")));
        }
        let sheet = |line: &'a Line<'a>, width: usize| Sheet {
            place: line.place(),
            width: line.values[width],
            height: line.values.get(width + 1).copied(),
        };
        let length = |index: usize| lines.get(index).map(|line| line.values.len());
        let (count, sheet, items) = match (first.values.len(), length(1)) {
            (1, None) => return Err(first.fault("the file ends where the strip width should be")),
            // The height would pass for the width.
            (1, Some(1)) if lines[1].starts_blank && !first.starts_blank => {
                return Err(lines[1].fault("the first cell is blank; start the line with the strip's width"));
            }
            (1, Some(1)) if length(2) == Some(2) => {
                let (count, width) = count_and_width(first, &lines[1], lines.len() - 2)?;
                notes.push(format!("Line {} was read as the strip's width, and the other as the count", width.number));
                (count, sheet(width, 0), &lines[2..])
            }
            (1, Some(1 | 2)) => (first, sheet(&lines[1], 0), &lines[2..]),
            (2, Some(1)) => (&lines[1], sheet(first, 0), &lines[2..]),
            (2, None | Some(3)) => (first, sheet(first, 1), rest),
            (1, _) => return Err(lines[1].fault("expected the strip's width, or its width and height")),
            _ => return Err(first.fault("put the number of items on one line, and the strip's width on the next")),
        };
        Ok(Self { count, sheet, items })
    }

    fn check_count(&self) -> Result<(), String> {
        let written = self.count.values[0];
        let announced = count(written).ok_or_else(|| {
            self.count.fault(format!("the number of items must be a whole number, but is {}", excerpt(written)))
        })?;
        limits::contents(announced, 0).map_err(|cause| self.count.fault(cause))?;
        let remedy = format!("correct the count on line {}", self.count.number);
        if let Some(extra) = self.items.get(announced) {
            return Err(extra.fault(format!("there are more items than the {announced} announced; {remedy}")));
        }
        if self.items.len() < announced {
            let missing = self.items.len() + 1;
            return Err(format!("the file ends where item {missing} of {announced} should be; add it, or {remedy}"));
        }
        Ok(())
    }

    /// A value that is missing would move the others into the wrong columns.
    fn check_columns(&self) -> Result<(), String> {
        for line in self.items {
            let (found, first) = (line.values.len(), &self.items[0]);
            if !(2..=6).contains(&found) || line.values.contains(&"") {
                return Err(line.fault("expected `width height`, or `id width height` and at most three more numbers"));
            }
            if found != first.values.len() {
                let expected = counted(first.values.len(), "value");
                return Err(line.fault(format!("expected {expected} as on line {}, found {found}", first.number)));
            }
            if let Some(word) = line.values.iter().skip(4).find(|value| !is_number(value)) {
                return Err(line.fault(format!("expected a number after the demand, found `{}`", excerpt(word))));
            }
        }
        Ok(())
    }

    /// Other collections write `width height value` or `width height demand`, so the ids have to look like ids.
    fn check_ids(&self, notes: &mut Vec<String>) -> Result<(), String> {
        let Some(first) = self.items.first() else { return Ok(()) };
        let ids = || self.items.iter().map(|line| line.values[0]);
        let numbers: Vec<usize> = ids().map(count).collect::<Option<_>>().unwrap_or_default();
        if first.values.len() == 2 {
            let counts_up = numbers.len() > 2 && numbers.iter().copied().eq(1..=numbers.len());
            return if counts_up { Err(first.fault(IDS_OR_WIDTHS)) } else { Ok(()) };
        }
        let mut sorted = numbers.clone();
        sorted.sort_unstable();
        let numbered_from = |start: usize| sorted.iter().copied().eq(start..start + self.items.len());
        if numbered_from(0) || numbered_from(1) || !ids().any(is_number) {
            return Ok(());
        }
        // The classic form takes any names, unless they are more like widths than like a numbering with gaps.
        if self.sheet.height.is_none() && first.values.len() == 3 {
            let widths = Length::ZERO..=self.sheet.width()?;
            let is_width = |id| self.sheet.place.size("id", id).is_ok_and(|width| widths.contains(&width));
            if !ids().all(is_width) {
                return Ok(());
            }
            if !numbers.is_empty() && numbers.is_sorted_by(|a, b| a < b) {
                notes.push("The first column was read as ids, though it does not count 1, 2, 3".to_owned());
                return Ok(());
            }
        }
        Err(first.fault(IDS_OR_WIDTHS))
    }
}

/// Files of `width height` lines give these two in either order. The count is the one that matches.
fn count_and_width<'a>(
    first: &'a Line<'a>,
    second: &'a Line<'a>,
    items: usize,
) -> Result<(&'a Line<'a>, &'a Line<'a>), String> {
    limits::contents(items, 0)?;
    let orders = [(first, second), (second, first)];
    orders.into_iter().find(|(line, _)| count(line.values[0]) == Some(items)).ok_or_else(|| {
        let found = counted(items, "item");
        first.fault(format!("neither this number nor the next counts the {found} below; correct the count"))
    })
}

fn demand<'a>(number: usize, line: &Line<'a>) -> Demand<'a> {
    let (name, values) = match &line.values[..] {
        [id, values @ ..] if values.len() > 1 => ((*id).to_owned(), values),
        values => (number.to_string(), values),
    };
    // Only the full line of 2DPackLib has the most copies, between the demand and the profit.
    let most_copies = (values.len() == 5).then(|| values[3]);
    Demand { place: line.place(), name, size: [values[0], values[1]], copies: values.get(2).copied(), most_copies }
}

fn is_class_file(text: &str) -> bool {
    lines::split(text).next().is_some_and(|line| starts_class(&line))
}

fn starts_class(line: &Line) -> bool {
    line.values.len() == 3 && line.values[1..].join(" ").eq_ignore_ascii_case(CLASS_LABEL)
}

/// The class, the count, the instance's numbers, the bin and the items. Heights come before widths.
fn read_class(lines: &[Line], notes: &mut Vec<String>) -> Result<Layout, String> {
    if let Some(second) = lines.iter().skip(1).find(|line| starts_class(line)) {
        return Err(second.fault("a second instance starts here; copy the one that you want to a file of its own"));
    }
    let [_, count, _, sized @ ..] = lines else { return Err("the file ends where the bin should be".to_owned()) };
    let sizes: Vec<Line> = sized.iter().map(width_and_height).collect::<Result<_, _>>()?;
    let (bin, items) = sizes.split_first().ok_or("the file ends where the bin should be")?;
    let sheet = Sheet { place: bin.place(), width: bin.values[0], height: Some(bin.values[1]) };
    let file = StripFile { count, sheet, items };
    file.check_count()?;
    let demands: Vec<Demand> = (1..).zip(items).map(|(number, line)| demand(number, line)).collect();
    open_strip(&file.sheet, &demands, notes)
}

fn width_and_height<'a>(line: &Line<'a>) -> Result<Line<'a>, String> {
    match line.values[..] {
        [height, width, ref label @ ..] if !label.first().is_some_and(|word| is_number(word)) => {
            Ok(Line { values: vec![width, height], ..*line })
        }
        _ => Err(line.fault("expected `height width`")),
    }
}
