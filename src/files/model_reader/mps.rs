//! The MPS format, free or in fixed columns.

use super::draft::{Draft, Kind, Limit, Weights, no_weights, too_many_rows};
use super::{LineError, at, quoted};
use crate::formulation::Sense;
use crate::ideal::rational::{self, magnitude};
use crate::ideal::{MOST_ROWS, Rational, System};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    /// The name, and all that belongs to the objective.
    Skipped,
    Rows,
    Columns,
    Rhs,
    Ranges,
    Bounds,
    Unsupported,
    End,
}

struct Row {
    name: String,
    line: usize,
    /// None for an objective.
    sense: Option<Sense>,
    weights: Weights,
    rhs: Limit,
    range: Option<Rational>,
}

#[derive(Default)]
struct Reader {
    draft: Draft,
    rows: Vec<Row>,
    in_integers: bool,
    /// Set once a row's name holds a space, which only fixed columns allow.
    fixed: bool,
}

pub fn can_start(word: &str) -> bool {
    matches!(word.to_ascii_uppercase().as_str(), "NAME" | "ROWS" | "OBJSENSE")
}

fn section(word: &str) -> Option<Section> {
    Some(match word.to_ascii_uppercase().as_str() {
        "NAME" | "OBJSENSE" | "OBJSENSEMAX" | "OBJNAME" | "QUADOBJ" | "QMATRIX" => Section::Skipped,
        "ROWS" | "LAZYCONS" | "USERCUTS" => Section::Rows,
        "COLUMNS" => Section::Columns,
        "RHS" => Section::Rhs,
        "RANGES" => Section::Ranges,
        "BOUNDS" => Section::Bounds,
        "QCMATRIX" | "QSECTION" | "CSECTION" | "SOS" | "INDICATORS" | "GENCONS" | "PWLOBJ" => Section::Unsupported,
        "ENDATA" => Section::End,
        _ => return None,
    })
}

pub fn read(text: &str) -> Result<System, LineError> {
    let (mut reader, mut current) = (Reader::default(), Section::Skipped);
    for (line, content) in (1..).zip(text.lines()).filter(|(_, content)| !content.starts_with('*')) {
        let words: Vec<&str> = content.split_whitespace().take_while(|word| *word != "$").collect();
        let Some(first) = words.first() else { continue };
        // Data may start with a heading's word, as in `RHS cap 4`, but then it is indented or has more fields.
        let alone = words.len() == 1 || !content.starts_with(char::is_whitespace) && words.len() == 2;
        match section(first).filter(|_| alone) {
            Some(Section::End) => return reader.finish(line),
            Some(Section::Unsupported) => {
                return Err(at(line)(format!("a {first} section cannot be checked; every row must be linear")));
            }
            Some(next) => current = next,
            None => reader.data(current, content, words, line).map_err(at(line))?,
        }
    }
    Err(at(text.lines().count())("the file stops before ENDATA, so it may have been cut short"))
}

/// The fields of a fixed-column line that are not blank.
fn fixed_fields(content: &str) -> Vec<&str> {
    let field = |(start, end): (usize, usize)| Some(content.get(start..end.min(content.len()))?.trim());
    let spans = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)];
    spans.into_iter().filter_map(field).filter(|field| !field.is_empty()).collect()
}

/// Old files write exponents with a D.
fn number(text: &str) -> Result<Rational, String> {
    rational::parse(text).or_else(|cause| rational::parse(&text.replace(['D', 'd'], "e")).map_err(|_| cause))
}

fn limit(text: &str) -> Result<Limit, String> {
    Limit::parse(text).or_else(|_| number(text).map(Limit::Finite))
}

impl Reader {
    fn data(&mut self, section: Section, content: &str, words: Vec<&str>, line: usize) -> Result<(), String> {
        // Gurobi adds priorities and weights after the name of an objective.
        let is_objective = words[0].eq_ignore_ascii_case("N");
        self.fixed |= section == Section::Rows && words.len() > 2 && !is_objective;
        let fields = if self.fixed { fixed_fields(content) } else { words };
        match (section, &fields[..]) {
            (Section::Skipped, _) => Ok(()),
            (Section::Rows, [kind, name, ..]) => self.declare_row(kind, name, line),
            (Section::Columns, [_, marker, which]) if marker.trim_matches('\'') == "MARKER" => {
                self.in_integers = match which.trim_matches('\'') {
                    "INTORG" => true,
                    "INTEND" => false,
                    other => return Err(format!("{} is not a marker; expected INTORG or INTEND", quoted(other))),
                };
                Ok(())
            }
            (Section::Columns, [name, entries @ ..]) if matches!(entries.len(), 2 | 4) => {
                let column = self.draft.column(name)?;
                if self.in_integers {
                    self.draft.columns[column].kind = Kind::Integer(line);
                }
                entries.chunks(2).try_for_each(|entry| {
                    self.row(entry[0])?.weights[column] += number(entry[1])?;
                    Ok(())
                })
            }
            // The name of the set may be left out.
            (Section::Rhs | Section::Ranges, [_, _, ..]) => {
                fields[fields.len() % 2..].chunks(2).try_for_each(|entry| {
                    let row = self.row(entry[0])?;
                    match section {
                        Section::Rhs => row.rhs = limit(entry[1])?,
                        _ => row.range = Some(number(entry[1])?),
                    }
                    Ok(())
                })
            }
            (Section::Bounds, [kind, rest @ ..]) if !rest.is_empty() => self.bound(kind, rest, line),
            (Section::Columns, _) => {
                Err(format!("expected a variable, a row and a number, found {}", quoted(content.trim())))
            }
            _ => Err(format!("{} is neither a section nor a whole entry", quoted(content.trim()))),
        }
    }

    fn declare_row(&mut self, kind: &str, name: &str, line: usize) -> Result<(), String> {
        let sense = match kind.to_ascii_uppercase().as_str() {
            "N" => None,
            "L" => Some(Sense::AtMost),
            "G" => Some(Sense::AtLeast),
            "E" => Some(Sense::Equal),
            _ => return Err(format!("{} is not a kind of row; expected N, L, G or E", quoted(kind))),
        };
        if self.row(name).is_ok() {
            return Err(format!("the row {} is declared twice", quoted(name)));
        }
        if self.rows.iter().filter(|row| row.sense.is_some() == sense.is_some()).count() == MOST_ROWS {
            return Err(too_many_rows());
        }
        let rhs = Limit::Finite(Rational::ZERO);
        self.rows.push(Row { name: name.to_owned(), line, sense, weights: no_weights(), rhs, range: None });
        Ok(())
    }

    fn row(&mut self, name: &str) -> Result<&mut Row, String> {
        self.rows
            .iter_mut()
            .find(|row| row.name == name)
            .ok_or_else(|| format!("{} is not among the ROWS", quoted(name)))
    }

    fn bound(&mut self, kind: &str, fields: &[&str], line: usize) -> Result<(), String> {
        let kind = kind.to_ascii_uppercase();
        let needs_value = !matches!(kind.as_str(), "FR" | "MI" | "PL" | "BV");
        let (name, value) = match *fields {
            [_, name, value] => (name, limit(value)?),
            [name, value] if needs_value && self.draft.known(value).is_none() => (name, limit(value)?),
            [_, name] | [name] if !needs_value => (name, Limit::Infinity),
            _ => return Err("expected the kind of bound, its set, a variable and a number".to_owned()),
        };
        let index = self.draft.known(name).ok_or_else(|| format!("{} is not among the COLUMNS", quoted(name)))?;
        let column = &mut self.draft.columns[index];
        match kind.as_str() {
            "BV" => column.kind = Kind::Binary,
            "LI" | "UI" => column.kind = Kind::Integer(line),
            _ => {}
        }
        let (floorless, ceilingless) = ((Sense::AtLeast, Limit::MinusInfinity), (Sense::AtMost, Limit::Infinity));
        let below_default = column.lower.is_none() && matches!(&value, Limit::Finite(upper) if *upper < Rational::ZERO);
        let sides = match kind.as_str() {
            "UP" | "UI" if below_default => vec![floorless, (Sense::AtMost, value)],
            "UP" | "UI" => vec![(Sense::AtMost, value)],
            "LO" | "LI" => vec![(Sense::AtLeast, value)],
            "FX" => vec![(Sense::Equal, value)],
            "FR" => vec![floorless, ceilingless],
            "MI" => vec![floorless],
            "PL" => vec![ceilingless],
            "BV" => Vec::new(),
            "SC" | "SI" => return Err("semi-continuous variables cannot be checked".to_owned()),
            _ => return Err(format!("{} is not a kind of bound", quoted(&kind))),
        };
        sides.into_iter().try_for_each(|(sense, limit)| self.draft.bound(index, sense, limit))
    }

    fn finish(mut self, last_line: usize) -> Result<System, LineError> {
        // By the format's oldest convention, an integer without bounds is binary.
        for column in self.draft.columns.iter_mut().filter(|column| column.lower.is_none() && column.upper.is_none()) {
            if let Kind::Integer(_) = column.kind {
                column.kind = Kind::Binary;
            }
        }
        for row in &self.rows {
            if let Some(sense) = row.sense {
                self.draft.add_row(&row.name, &row.weights, row.sides(sense)).map_err(at(row.line))?;
            }
        }
        self.draft.finish(last_line)
    }
}

impl Row {
    fn sides(&self, sense: Sense) -> Vec<(Sense, Limit)> {
        let (Limit::Finite(rhs), Some(range)) = (&self.rhs, &self.range) else {
            return vec![(sense, self.rhs.clone())];
        };
        let downward = sense == Sense::AtMost || sense == Sense::Equal && *range < Rational::ZERO;
        let lower = if downward { rhs - magnitude(range) } else { rhs.clone() };
        let upper = &lower + magnitude(range);
        vec![(Sense::AtLeast, Limit::Finite(lower)), (Sense::AtMost, Limit::Finite(upper))]
    }
}
