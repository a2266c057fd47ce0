//! What a layer's name says, in the usual standards and languages.

use crate::layout::underlay::linework::{Layer, Manner};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Also columns, windows and stairs.
    Wall,
    Door,
    /// It stands in a room, and does not bound it.
    Furniture,
    /// Overhead, under foot, or on paper only.
    Aside,
    /// Its name speaks of walls and of other things too.
    Mixed,
    Unknown,
}

// A word of a name matches a stem that it begins with. A stem that ends in a point must be the whole word.
const WALLS: &str = "wall partition foundation column col. cols. post. posts. pillar pier. piers. window glaz curtain \
    stair strs. railing wand. wande. wände waende trennwand innenwand aussenwand außenwand mauer stütz stuetz säule \
    fenster trepp mur. murs. muro muratur cloison poteau fenêtre fenetre escal pared tabiq pilar pilastr ventana \
    parete pareti finestr janela muur muren wanden kolom ścian scian słup okna. vägg væg vegg стен перегород колонн окна.";
const DOORS: &str = "door gate tür tuer tor. tore. rolltor porte. portes. portail puerta porta. portas. porton deur \
    drzwi bram dörr dør двер ворот";
const FURNITURE: &str = "furn chair table desk shel couch sofa bench equip eqpm machin fixt fitting casework case. rack \
    plant. plants. möbel moebel einricht regal maschin ausstatt sanit mobil meubl mueble arred meubil meble мебел оборуд";
const ASIDE: &str = "ceil clng beam girder joist truss roof overh header projection crane light lite. elec hvac duct \
    heating plumb pipe sprink grid axis axes floor flor. tile texture topo level nivel contour decke träger traeger \
    unterzug dach kran leucht elektr lüftung achs raster boden fliese plafond poutre toit trame techo viga. vigas. ejes. \
    soffitt trave travi. assi. teto. eixo strop osie. потол балк оси. кровл";
/// Outlines of rooms and of the sheet. They give way to any other word.
const AREAS: &str =
    "area room space zone site frame border sheet raum fläche flaeche rahmen pièce cadre marco помещ рамк";
/// They overrule any other word.
const WRITING: &str = "anno dim. dims. dimen text txt. note iden. tag. tags. label title ttlb. legend scale symbol \
    defpoints viewport bemaß bemass beschrift schriftfeld plankopf cotation cota. cotas. quote. размер текст";
/// Chinese and Japanese put no spaces between words.
const SIGNS: [(&str, &str); 6] = [
    (WALLS, "墙 牆 壁 柱 窗 窓 楼梯 階段"),
    (DOORS, "门 門 扉 建具"),
    (FURNITURE, "家具 设备 設備"),
    (ASIDE, "轴 軸 通り芯 梁 天花 天井 地面"),
    (AREAS, "图框 図枠 面积"),
    (WRITING, "标注 尺寸 寸法 文字"),
];

/// In lower case. `OuterWall_01` has two.
fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().collect();
    let runs =
        letters.chunk_by(|a, b| a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase()));
    runs.map(|run| run.iter().collect::<String>().to_lowercase()).collect()
}

impl Role {
    fn named(name: &str) -> Self {
        let words = words(name);
        let matches = |stem: &str, word: &String| match stem.strip_suffix('.') {
            Some(whole) => word == whole,
            // A long stem may also end a compound, as in `doorswindows`.
            None => word.starts_with(stem) || (stem.len() >= 6 && word.contains(stem)),
        };
        let [wall, door, furniture, aside, area, writing] = SIGNS.map(|(stems, signs)| {
            stems.split(' ').any(|stem| words.iter().any(|word| matches(stem, word)))
                || signs.split(' ').any(|sign| name.contains(sign))
        });
        match (wall, door, furniture, aside) {
            _ if writing => Self::Aside,
            (true, _, false, false) => Self::Wall,
            (true, ..) => Self::Mixed,
            (_, true, ..) => Self::Door,
            (_, _, _, true) => Self::Aside,
            (_, _, true, _) => Self::Furniture,
            _ if area => Self::Aside,
            _ => Self::Unknown,
        }
    }

    /// For each layer. Dashed lines run overhead, unless they are all that a layer of walls has, or are doors.
    pub fn of(layers: &[Layer]) -> Vec<Self> {
        let is_plain = |name: &str| layers.iter().any(|it| it.manner == Manner::Plain && it.name == name);
        let role = |layer: &Layer| match (layer.manner, Self::named(layer.own_name())) {
            (Manner::Plain | Manner::Filled, role) | (Manner::Dashed, role @ Self::Door) => role,
            (Manner::Dashed, Self::Wall) if !is_plain(&layer.name) => Self::Wall,
            _ => Self::Aside,
        };
        layers.iter().map(role).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_in_the_usual_standards_and_languages() {
        for (role, names) in [
            (
                Role::Wall,
                "A-WALL-FULL;S-COLS;A-GLAZ;Außenwand;MURS;OuterWall_01;Muros;Стены;墙体;Doors and windows;Ground floor$0$Walls",
            ),
            (Role::Door, "A-DOOR;Türen;PUERTAS;Garage door;门"),
            (Role::Furniture, "A-FURN;Q-EQPM;Möbel;Mobiliario;Room furniture"),
            (Role::Aside, "A-WALL-IDEN;A-CLNG;S-GRID;Achsen;A-AREA;Defpoints;Kranbahn;Light fixtures;Sheet frame"),
            (Role::Unknown, "0;Layer 7;Colour;Postal;Torque"),
            (Role::Mixed, "Beams and columns;Wall shelves"),
        ] {
            for name in names.split(';') {
                assert_eq!(Role::of(&[Layer::plain(name)]), [role], "{name}");
            }
        }
    }
}
