//! Formats that are known but not imported, so that a refusal can name them and say what to do.

use super::words::is_one_of;
use crate::formats::error::ReadError;

const CONVERT: &str = "save it as GraphML, GML or a CSV table with the columns `from` and `to`";
const LIST_LINKS: &str = "list its links in a CSV table with the columns `from`, `to` and `pdr`";
const MEASURE: &str = "it shows packets and not links, so count what each link delivered, in a \
                       CSV table with the columns `from`, `to` and `pdr`";
const ADD_LINKS: &str = "it has places and no radio links, so list those in a CSV table with the \
                         columns `from`, `to` and `pdr`";
const SAVE_AS_CSV: &str = "save the table as CSV";
const USE_EEL: &str = "import the scenario's EEL file, which has the path losses";
const UNPACK: &str = "unpack it first";

/// A format shows in this many first lines, and by this many first words of a line.
const LINES_LOOKED_AT: usize = 200;
const WORDS_LOOKED_AT: usize = 12;

/// What a file is, and what to do about it.
#[derive(Clone, Copy)]
pub struct Foreign(&'static str, &'static str);

const CAPTURE: Foreign = Foreign("a packet capture", MEASURE);
const SPREADSHEET: Foreign = Foreign("a spreadsheet", SAVE_AS_CSV);
const CORE: Foreign = Foreign("a CORE scenario", LIST_LINKS);
const NED: Foreign = Foreign("an OMNeT++ NED file", LIST_LINKS);
pub const GEOJSON: Foreign = Foreign("GeoJSON", ADD_LINKS);

const FIRST_BYTES: [(&[u8], Foreign); 12] = [
    (b"\xd4\xc3\xb2\xa1", CAPTURE),
    (b"\xa1\xb2\xc3\xd4", CAPTURE),
    (b"\x4d\x3c\xb2\xa1", CAPTURE),
    (b"\xa1\xb2\x3c\x4d", CAPTURE),
    (b"\xd0\xcf\x11\xe0", SPREADSHEET),
    (b"\x93NUMPY", Foreign("a NumPy array", SAVE_AS_CSV)),
    (b"MATLAB 5.0 MAT", Foreign("a MATLAB file", SAVE_AS_CSV)),
    (b"SQLite format", Foreign("a SQLite database", SAVE_AS_CSV)),
    (b"%PDF-", Foreign("a PDF document", LIST_LINKS)),
    (b"BZh91AY", Foreign("packed with bzip2", UNPACK)),
    (b"\xfd7zXZ", Foreign("packed with xz", UNPACK)),
    (b"\x28\xb5\x2f\xfd", Foreign("packed with zstd", UNPACK)),
];

impl Foreign {
    pub fn refusal(self) -> ReadError {
        let Self(name, mend) = self;
        ReadError::new(format!("it is {name}, which ptss does not import: {mend}"))
    }
}

pub fn binary(bytes: &[u8]) -> Option<Foreign> {
    for (start, foreign) in FIRST_BYTES {
        if bytes.starts_with(start) {
            return Some(foreign);
        }
    }
    // pcapng, whose first block may have any length.
    let has_byte_order = matches!(
        bytes.get(8..12),
        Some(b"\x4d\x3c\x2b\x1a" | b"\x1a\x2b\x3c\x4d")
    );
    has_byte_order.then_some(CAPTURE)
}

/// By the name of the outermost element, in lower case.
pub fn xml(root: &str) -> Foreign {
    match root {
        "gexf" => Foreign("GEXF", CONVERT),
        "gxl" => Foreign("GXL", CONVERT),
        "graph" => Foreign("XGMML", CONVERT),
        "network" => Foreign("SNDlib's or another tool's XML", CONVERT),
        "kml" => Foreign("KML", ADD_LINKS),
        "gpx" => Foreign("GPX", ADD_LINKS),
        "osm" => Foreign("OpenStreetMap XML", ADD_LINKS),
        "featurecollection" => Foreign("Geography Markup Language", ADD_LINKS),
        "scenario" => CORE,
        "platform"
        | "nem"
        | "mac"
        | "phy"
        | "transport"
        | "transportdaemon"
        | "shim"
        | "eventservice"
        | "eventgenerator"
        | "eventdaemon"
        | "eventagent"
        | "emane-tdma-schedule" => Foreign("EMANE's XML", USE_EEL),
        "anim" => Foreign("an ns-3 NetAnim trace", LIST_LINKS),
        "flowmonitor" => Foreign("an ns-3 FlowMonitor report", LIST_LINKS),
        "pdml" | "psml" => CAPTURE,
        "workbook" | "document" => Foreign("an office document", SAVE_AS_CSV),
        "mxfile" | "mxgraphmodel" | "svg" => Foreign("a drawing", CONVERT),
        "html" => Foreign("a web page", "download the file itself, and import that"),
        _ => Foreign("XML other than GraphML or a Cooja simulation", CONVERT),
    }
}

/// By a line that only this format has.
pub fn text(text: &str) -> Option<Foreign> {
    for line in text.lines().take(LINES_LOOKED_AT) {
        let words: Vec<&str> = line.split_whitespace().take(WORDS_LOOKED_AT).collect();
        let found = graph_file(&words).or_else(|| simulator_file(&words));
        if found.is_some() {
            return found;
        }
        if line.starts_with(r#""No.","Time","Source","Destination""#) {
            return Some(CAPTURE);
        }
    }
    is_inet(text).then_some(Foreign("an Inet topology", CONVERT))
}

/// Two counts, and then three numbers for each node and for each link.
fn is_inet(text: &str) -> bool {
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    let counts = lines.next().and_then(|line| line.trim().split_once(' '));
    let Some((Ok(nodes), Ok(links))) =
        counts.map(|(nodes, links)| (nodes.parse::<usize>(), links.parse::<usize>()))
    else {
        return false;
    };
    let has_three = |line: &str| line.split_whitespace().count() == 3;
    nodes > 1 && lines.clone().all(has_three) && nodes.checked_add(links) == Some(lines.count())
}

fn graph_file(words: &[&str]) -> Option<Foreign> {
    let name = match words {
        [first, ..] if is_one_of(first, &["*vertices", "*arcs", "*edges"]) => "a Pajek network",
        [first, ..] if is_one_of(first, &["%%matrixmarket"]) => "a Matrix Market file",
        [
            "p",
            "edge" | "edges" | "col" | "sp" | "max" | "min" | "tw",
            nodes,
            _,
        ] if is_number(nodes) => "a DIMACS graph",
        [first, ..] if first.starts_with("nodedef>") => "a GDF graph",
        ["LEDA.GRAPH"] => "a LEDA graph",
        ["(tlp", ..] => "a Tulip graph",
        ["DL"] | ["DL" | "dl", "n" | "N", "=", ..] => "a UCINET DL file",
        ["DL" | "dl", size, ..] if size.starts_with("n=") || size.starts_with("N=") => {
            "a UCINET DL file"
        }
        ["NODE_COORD_SECTION" | "EDGE_WEIGHT_SECTION"] => "a TSPLIB problem",
        ["?SNDlib", ..] => "an SNDlib network",
        ["Topology:", "(", ..] => "a BRITE topology",
        ["graph" | "flowchart", "TD" | "TB" | "LR" | "TD;" | "LR;"] => "a Mermaid diagram",
        _ => return None,
    };
    Some(Foreign(name, CONVERT))
}

fn simulator_file(words: &[&str]) -> Option<Foreign> {
    const MOVES: Foreign = Foreign("an ns-2 mobility file", ADD_LINKS);
    const NS2_TRACE: Foreign = Foreign("an ns-2 trace", MEASURE);
    let foreign = match words {
        [node, "set", "X_" | "Y_", ..] if node.starts_with('$') => MOVES,
        ["$ns_", "at", _, _, "setdest", ..] => MOVES,
        ["set", _, "[new", "Simulator]"] => Foreign("an ns-2 script", LIST_LINKS),
        [_, time, path, ..] if is_number(time) && path.starts_with("/NodeList/") => {
            Foreign("an ns-3 trace", MEASURE)
        }
        ["s" | "r" | "f" | "d" | "+" | "-", "-t", time, ..] if is_number(time) => NS2_TRACE,
        [_, _, _, "AGT" | "RTR" | "MAC" | "IFQ", "---", ..] => NS2_TRACE,
        ["+" | "-" | "r" | "d", _, _, _, _, _, "-------", ..] => NS2_TRACE,
        [time, node, ..] if time.starts_with("now=") && node.starts_with("node=") => {
            Foreign("an ns-3 mobility trace", ADD_LINKS)
        }
        ["#include", header] if header.contains("ns3/") => Foreign("an ns-3 program", LIST_LINKS),
        ["submodules:" | "connections:"] | ["connections", "allowunconnected:"] => NED,
        ["import", package] if package.starts_with("inet.") => NED,
        ["[General]"] | ["[Config", _] => Foreign("an OMNeT++ ini file", LIST_LINKS),
        ["node", name, "{"] if name.starts_with('n') => CORE,
        [_, "CONN", _, _, "up" | "down"] => Foreign("a contact trace of The ONE", LIST_LINKS),
        ["[B.A.T.M.A.N.", ..] => Foreign("a table of batctl", "import `batadv-vis -f jsondoc`"),
        _ => return None,
    };
    Some(foreign)
}

fn is_number(word: &str) -> bool {
    word.parse::<f64>().is_ok()
}
