//! What the words of a heading or a title suggest. They are only one kind of evidence, so a word that is missing here
//! costs a question.

use super::Role;
use crate::files::table::guessing::words::{self, among};

const FROM: &str = "from source src origin previous prev von quelle desde origen origine depart";
const TO: &str = "to target dest dst destination next nach ziel senke vers hacia hasta destino arrivee";
const PER: &str = "per pro je par por";
const TRIPS: &str = "trips moves loads pallets batches lots containers journeys transports fahrten paletten viajes";
const AMOUNTS: &str = "amount quantity qty volume flow flows demand count units pcs pieces frequency intensity menge \
    anzahl stuck stuckzahl bedarf materialfluss quantite qte flux cantidad demanda";
/// An amount that is in the past or in stock, and so does not move.
const AT_REST: &str = "manufactured produced completed done finished scrapped rejected stock inventory hand";
const OTHER_MEASURES: &str = "cost costs price time times hours hour hrs minutes min mins seconds sec secs duration \
    setup distance distances dist length metres meters feet scrap yield percent zeit dauer kosten entfernung \
    entfernungen distanz temps cout tiempo distancia";
const SHORT_TIMES: &str = "hour hr h minute min";
const CARRIERS: &str = "batch lot pallet container box bin tote crate load trip move los palette behalter lote";
const SIZES: &str = "size qty quantity capacity pcs pieces unit units menge taille tamano";
const BATCH_SIZES: &str = "batchsize lotsize losgroße losgrosse losgroesse";
const RATINGS: &str = "rating ratings closeness rel relationship relation proximity";
const PLACES: &str = "machine machines station workstation workcenter workcentre center centre resource equipment \
    department maschine arbeitsplatz poste maquina";
const STEPS: &str = "step steps op ops operation operations process stage route routing routings sequence seq path \
    order schritt arbeitsgang vorgang reihenfolge ablauf etape gamme ruta paso";
const PARTS: &str = "part parts product item job sku family article material bom order wo teil produkt artikel \
    auftrag piece produit pieza producto";
const IDENTIFIERS: &str = "id no nr number code";
const ALTERNATIVES: &str = "alternate alternative alt backup fallback secondary old ausweich";
const REMARKS: &str = "note notes comment comments remark remarks description bemerkung";

/// A heading's words. `Op1` is two.
pub struct Words {
    all: Vec<String>,
    /// So many come before a `per` or a stroke. They say what is counted, and the rest in what.
    subject: usize,
}

fn any_among(words: &[String], list: &str) -> bool {
    words.iter().any(|word| among(list, word))
}

impl Words {
    pub fn of(heading: &str) -> Self {
        let start: String = heading.chars().take(200).collect();
        let folded = words::folded(&start).replace('/', " per ").replace('%', " percent ").replace("(m)", " metres ");
        let parted = words::split(&folded).into_iter().flat_map(|word| {
            let (letters, number) = word.split_at(word.trim_end_matches(|c: char| c.is_ascii_digit()).len());
            [letters, number]
        });
        let all: Vec<String> = parted.filter(|word| !word.is_empty()).map(str::to_owned).collect();
        let subject = all.iter().position(|word| among(PER, word)).unwrap_or(all.len());
        Self { all, subject }
    }

    pub fn mention(&self, list: &str) -> bool {
        any_among(&self.all, list)
    }

    fn count(&self, list: &str) -> bool {
        any_among(&self.all[..self.subject], list)
    }

    fn are_per(&self, list: &str) -> bool {
        any_among(&self.all[self.subject..], list)
    }

    /// 2 for `Step 2` and for `2nd`.
    pub fn numbers(&self) -> Vec<u64> {
        self.all.iter().filter_map(|word| word.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()).collect()
    }

    /// What `Op 10` and `Op 20` have in common. `None` without a number.
    pub fn series(&self) -> Option<String> {
        let letters = self.all.iter().filter(|word| !word.starts_with(|c: char| c.is_ascii_digit()));
        (!self.numbers().is_empty()).then(|| letters.map(String::as_str).collect())
    }

    /// The one end that is named first or last. Elsewhere `to` only joins other words.
    pub fn end(&self) -> Option<Role> {
        let outer = [self.all.first(), self.all.last()];
        let names = |list: &str| outer.iter().flatten().any(|word| among(list, word));
        let starts_with_de = self.all.first().is_some_and(|word| word == "de");
        match (names(FROM) || starts_with_de, names(TO)) {
            (true, false) if !self.mention(TO) => Some(Role::From),
            (false, true) if !self.mention(FROM) => Some(Role::To),
            _ => None,
        }
    }

    /// `Hours per unit`, but not `Trips per hour`.
    pub fn name_another_measure(&self) -> bool {
        self.count(OTHER_MEASURES)
    }

    pub fn name_trips(&self) -> bool {
        self.count(TRIPS) && self.name_an_amount()
    }

    pub fn name_an_amount(&self) -> bool {
        (self.count(TRIPS) || self.count(AMOUNTS)) && !self.name_another_measure() && !self.name_a_batch()
    }

    /// `Qty in stock`, or a machine's rate such as `Pieces per hour`.
    pub fn weaken_an_amount(&self) -> bool {
        self.mention(AT_REST) || (self.are_per(SHORT_TIMES) && !self.count(TRIPS))
    }

    /// `Batch size`, `Pcs/pallet`
    pub fn name_a_batch(&self) -> bool {
        let is_sized = self.are_per(CARRIERS) || (self.mention(CARRIERS) && self.mention(SIZES));
        (is_sized || self.mention(BATCH_SIZES)) && !self.name_another_measure()
    }

    /// `Batch` alone could be a size or a serial number.
    pub fn may_name_a_batch(&self) -> bool {
        self.mention(CARRIERS) && !self.name_an_identifier() && !self.name_another_measure()
    }

    pub fn name_a_rating(&self) -> bool {
        self.mention(RATINGS)
    }

    pub fn name_a_place(&self) -> bool {
        self.mention(PLACES)
    }

    pub fn name_a_step(&self) -> bool {
        self.mention(STEPS)
    }

    pub fn name_a_part(&self) -> bool {
        self.mention(PARTS) && !self.name_any_measure()
    }

    pub fn name_an_identifier(&self) -> bool {
        self.mention(IDENTIFIERS)
    }

    pub fn name_an_alternative(&self) -> bool {
        self.mention(ALTERNATIVES)
    }

    pub fn name_a_remark(&self) -> bool {
        self.mention(REMARKS)
    }

    pub fn name_any_measure(&self) -> bool {
        self.name_an_amount() || self.name_a_batch() || self.name_another_measure()
    }

    /// Whether a title announces what a flow table holds.
    pub fn announce_flows(&self) -> bool {
        (self.name_an_amount() || self.name_a_rating() || self.name_a_step()) && !self.name_another_measure()
    }

    pub fn name_an_end(&self) -> bool {
        self.mention(FROM) || self.mention(TO)
    }

    /// Whether it is a usual heading of a flow table.
    pub fn are_usual(&self) -> bool {
        let names_a_thing = self.name_a_place() || self.name_a_step() || self.name_a_part();
        self.end().is_some() || names_a_thing || self.name_any_measure() || self.name_a_rating()
    }

    pub fn are_one(&self) -> bool {
        self.all.len() == 1
    }
}
