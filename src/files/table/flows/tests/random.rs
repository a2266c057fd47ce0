//! One set of flows, written in every form with shuffled columns, numeric names and distracting columns.

use super::*;
use fastrand::Rng;
use std::collections::BTreeMap;

const MACHINES: [&str; 6] = ["Saw", "Lathe 1", "Lathe 2", "CNC-1", "Paint booth", "Pack"];

/// A heading and its cells.
type Column = (String, Vec<String>);

struct Part {
    name: String,
    trips: usize,
    batch: usize,
    route: Vec<usize>,
}

struct Factory {
    random: Rng,
    names: Vec<String>,
    parts: Vec<Part>,
    has_batches: bool,
}

impl Factory {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let [first_number, first_part] =
            [random.choice([0, 0, 1, 101]), random.choice([0, 1, 100_234])].map(Option::unwrap);
        let name = |index: usize| {
            if first_number == 0 { MACHINES[index].to_owned() } else { (first_number + index).to_string() }
        };
        let has_batches = random.u8(..3) == 0;
        let largest = random.choice([6, 90]).unwrap();
        let mut parts = Vec::new();
        for index in 0..random.usize(2..8) {
            let mut route: Vec<usize> = (0..MACHINES.len()).collect();
            random.shuffle(&mut route);
            route.truncate(random.usize(2..6));
            let name = if first_part == 0 { format!("P-{index}") } else { (first_part + index).to_string() };
            let batch = if has_batches { random.usize(2..7) } else { 1 };
            parts.push(Part { name, trips: random.usize(1..=largest), batch, route });
        }
        Self { random, names: (0..MACHINES.len()).map(name).collect(), parts, has_batches }
    }

    fn layout(&self) -> Layout {
        let items = self.names.iter().map(|name| Item::new(name, Footprint::bare([Length::METRE; 2]))).collect();
        Layout { items, ..Layout::new(Unit::M, Length::METRE, None) }
    }

    fn flows(&self) -> BTreeMap<[usize; 2], usize> {
        let mut flows = BTreeMap::new();
        for part in &self.parts {
            part.route.windows(2).for_each(|leg| *flows.entry([leg[0], leg[1]]).or_default() += part.trips);
        }
        flows
    }

    fn heading(&mut self, choices: &str) -> String {
        self.random.choice(Vec::from_iter(choices.split('|'))).unwrap().to_owned()
    }

    /// The part and how much of it moves, for rows that belong to these parts.
    fn part_columns(&mut self, rows: &[usize]) -> Vec<Column> {
        let cells = |parts: &[Part], cell: fn(&Part) -> String| rows.iter().map(|&row| cell(&parts[row])).collect();
        let part = self.heading("Part|Part no.|Material|Product|Job|bom_id|Ref");
        // A heading in an unknown language is fair only where no other column could be the amount.
        let amount =
            self.heading(if self.has_batches { "Demand|Qty/week" } else { "Qty|Trips per day|Demand|Määrä" });
        let mut columns = vec![
            (part, cells(&self.parts, |part| part.name.clone())),
            (amount, cells(&self.parts, |part| (part.trips * part.batch).to_string())),
        ];
        if self.has_batches {
            columns.push((self.heading("Batch size|Pcs/pallet|Lot"), cells(&self.parts, |it| it.batch.to_string())));
        }
        columns
    }

    fn pairs(&mut self) -> Vec<Column> {
        let legs = (0..)
            .zip(&self.parts)
            .flat_map(|(index, part)| part.route.windows(2).map(move |leg| (index, [leg[0], leg[1]])));
        let (parts, legs): (Vec<usize>, Vec<[usize; 2]>) = legs.unzip();
        let mut columns = self.part_columns(&parts);
        let headings = self.heading("From,To|Source,Target|From Work Center ID,To Work Center ID|Machine,Next machine");
        for (end, heading) in headings.split(',').enumerate() {
            columns.push((heading.to_owned(), legs.iter().map(|leg| self.names[leg[end]].clone()).collect()));
        }
        columns
    }

    fn routes(&mut self) -> Vec<Column> {
        let mut columns = self.part_columns(&Vec::from_iter(0..self.parts.len()));
        let named = |part: &Part| -> Vec<String> { part.route.iter().map(|&at| self.names[at].clone()).collect() };
        let routes: Vec<Vec<String>> = self.parts.iter().map(named).collect();
        if self.random.bool() {
            let separator = self.heading(" > | - |→");
            let heading = self.heading("Routing|Process flow|Sequence|Reitti");
            columns.push((heading, routes.iter().map(|route| route.join(&separator)).collect()));
        } else {
            let stem = self.heading("Op |Step|O|Machine ");
            for step in 0..5 {
                let cells = routes.iter().map(|route| route.get(step).cloned().unwrap_or_default()).collect();
                columns.push((format!("{stem}{}", step + 1), cells));
            }
        }
        columns
    }

    fn steps(&mut self) -> Vec<Column> {
        let rows =
            (0..).zip(&self.parts).flat_map(|(index, part)| (0..part.route.len()).map(move |step| (index, step)));
        let mut rows: Vec<(usize, usize)> = rows.collect();
        let is_numbered = self.random.bool();
        if is_numbered && self.random.bool() {
            self.random.shuffle(&mut rows);
        }
        let mut columns = self.part_columns(&Vec::from_iter(rows.iter().map(|&(part, _)| part)));
        let places = rows.iter().map(|&(part, step)| self.names[self.parts[part].route[step]].clone()).collect();
        columns.push((self.heading("Machine|Work center|Resource|Kone"), places));
        if is_numbered {
            let unit = self.random.choice([1, 10]).unwrap();
            let numbers = rows.iter().map(|&(_, step)| (unit * (step + 1)).to_string()).collect();
            columns.push((self.heading("Op|Seq|Operation no|Vaihe"), numbers));
        }
        columns
    }

    fn distraction(&mut self, rows: usize) -> Column {
        let heading = self.heading("Hours per unit|Operation hours|Cost|Setup (min)|Priority|Weight (kg)|Shift|Notes");
        let largest = self.random.choice([2, 6, 500]).unwrap();
        let mut cell = || match heading.as_str() {
            "Notes" => self.heading("|||rush|see drawing"),
            "Hours per unit" => format!("{}.5", self.random.usize(..largest)),
            _ => self.random.usize(1..=largest).to_string(),
        };
        let cells = (0..rows).map(|_| cell()).collect();
        (heading, cells)
    }

    fn list(&mut self, mut columns: Vec<Column>) -> String {
        let rows = columns[0].1.len();
        for _ in 0..self.random.usize(..4) {
            columns.push(self.distraction(rows));
        }
        self.random.shuffle(&mut columns);
        let line = |cell: &dyn Fn(&Column) -> String| columns.iter().map(cell).collect::<Vec<_>>().join(",") + "\n";
        line(&|it| it.0.clone()) + &(0..rows).map(|row| line(&|it| it.1[row].clone())).collect::<String>()
    }

    fn chart(&mut self, title: &str, value: &dyn Fn([usize; 2]) -> usize) -> String {
        let [mut down, mut along] = [0; 2].map(|_| Vec::from_iter(0..MACHINES.len()));
        self.random.shuffle(&mut down);
        self.random.shuffle(&mut along);
        let corner = self.heading("|From \\ To|To \\ From|From/To");
        let blank = self.heading("|0|-");
        let has_totals = self.random.bool();
        let names: String = along.iter().map(|&at| format!(",{}", self.names[at])).collect();
        let mut text = format!("{title}\n{corner}{names}{}\n", if has_totals { ",Total out" } else { "" });
        for &row in &down {
            let values = along.iter().map(|&at| value(if corner.starts_with("To") { [at, row] } else { [row, at] }));
            let total = has_totals.then(|| values.clone().sum());
            let cells = values.chain(total).map(|it| if it == 0 { format!(",{blank}") } else { format!(",{it}") });
            text += &format!("{}{}\n", self.names[row], cells.collect::<String>());
        }
        text
    }

    fn charts(&mut self) -> String {
        let flows = self.flows();
        let title = self.heading("|Trips|Week 9");
        let mut charts = vec![self.chart(&title, &|ends| flows.get(&ends).copied().unwrap_or(0))];
        if self.random.bool() {
            let title = self.heading("|Distances|Table 2");
            charts.push(self.chart(&title, &|[from, to]| from.abs_diff(to)));
        }
        self.random.shuffle(&mut charts);
        charts.join("\n")
    }
}

#[test]
fn a_table_gives_the_flows_that_it_was_written_from_or_a_question() {
    const EACH: u64 = 300;
    let mut read = [0; 4];
    let mut misread = Vec::new();
    for seed in 0..4 * EACH {
        let mut factory = Factory::new(seed);
        let form = seed as usize % 4;
        let table = match [Factory::pairs, Factory::routes, Factory::steps].get(form) {
            Some(columns) => {
                let columns = columns(&mut factory);
                factory.list(columns)
            }
            None => factory.charts(),
        };
        let names = &factory.names;
        let flows =
            factory.flows().into_iter().map(|([from, to], trips)| format!("{}>{} {trips}", names[from], names[to]));
        let mut expected: Vec<String> = flows.collect();
        expected.sort();
        if let Ok((layout, notes)) = added(&factory.layout(), &table, &[]) {
            if listed(&layout) != expected {
                misread.push(format!("seed {seed}:\n{table}{}", notes[0]));
            }
            read[form] += 1;
        }
    }
    println!("read without a question: {read:?} of {EACH}");
    assert!(misread.is_empty(), "{} are misread:\n{}", misread.len(), misread.join("\n\n"));
    assert!(read.iter().all(|&count| count > EACH / 3), "{read:?}");
}
