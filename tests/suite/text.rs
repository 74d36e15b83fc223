//! The text formats, and reading digraph6 as users have it.

use std::io::Cursor;

use posetgen::*;
use proptest::prelude::*;

use crate::common::*;

/// digraph6 from its definition, for at most 62 elements.
pub fn digraph6(n: usize, arcs: &[(usize, usize)]) -> String {
    let bit = |at: usize| u8::from(at < n * n && arcs.contains(&(at / n, at % n)));
    let groups =
        (0..(n * n).div_ceil(6)).map(|group| (0..6).fold(0, |six, k| 2 * six + bit(6 * group + k)));
    "&".chars().chain([n as u8].into_iter().chain(groups).map(|six| char::from(six + 63))).collect()
}

fn read(bytes: impl Into<Vec<u8>>) -> Sample<'static> {
    Sample::from_digraph6(Cursor::new(bytes.into()), "input")
}

fn text(sample: Sample, format: Format, relation: Option<Relation>) -> Result<String> {
    let mut out = Vec::new();
    sample.write_text(format, relation, &mut out).map(|()| String::from_utf8(out).unwrap())
}

#[test]
fn each_format_of_a_chain() {
    let chain = |format, relation| text(read("&BP?"), format, relation).unwrap();
    assert_eq!(chain(Format::Edges, None), "# poset 0: 3 elements, 2 covers\n0 1\n1 2\n\n");
    assert_eq!(
        chain(Format::Edges, Some(Relation::Closure)),
        "# poset 0: 3 elements, 3 relations\n0 1\n0 2\n1 2\n\n"
    );
    assert_eq!(
        chain(Format::Jsonl, None),
        "{\"index\":0,\"n\":3,\"relation\":\"covers\",\"edges\":[[0,1],[1,2]]}\n"
    );
    assert_eq!(
        chain(Format::Dot, None),
        "digraph poset_0 {\n rankdir=BT;\n 0; 1; 2;\n 0->1;\n 1->2;\n}\n"
    );
    assert_eq!(chain(Format::Digraph6, None), "&BP?\n");
    assert_fails(text(read("&BP?"), Format::Edges, Some(Relation::Edges)), "needs method dag");
}

#[test]
fn text_holds_the_covers_or_a_dags_edges() {
    for request in [0, 1, 13, 62, 130, 1100].map(|n| Request::new(n, 1)) {
        let lines = text(sample(&request, 2), Format::Jsonl, None).unwrap();
        let encoded = text(sample(&request, 2), Format::Digraph6, None).unwrap();
        assert_eq!(lines.lines().count(), 2);
        for (k, (line, poset)) in lines.lines().zip(generator(&request)).enumerate() {
            let record: serde_json::Value = serde_json::from_str(line).unwrap();
            assert!(record["edges"] == serde_json::json!(poset.covers()) && record["index"] == k);
            assert!(read(encoded.clone()).first(k as u64).into_poset().unwrap() == poset);
            assert!(
                poset.n() > 62
                    || encoded.lines().nth(k) == Some(&digraph6(poset.n(), &poset.covers()))
            );
        }
    }
    let dag = Request::new(9, 1).method(Method::Dag);
    let rows = rows(&mut generator(&dag), 1, Relation::Edges);
    let edges: Vec<_> =
        (0..81).map(|at| (at / 9, at % 9)).filter(|&(i, j)| rows[i] >> j & 1 == 1).collect();
    assert_eq!(text(sample(&dag, 1), Format::Digraph6, None).unwrap().trim(), digraph6(9, &edges));
    assert!(edges.len() > generator(&dag).next().unwrap().cover_count());
}

#[test]
fn digraph6_is_taken_as_users_have_it() {
    let plain = "&BP?\n&BW?\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        "\u{feff}&BP?\r\n&BW?\r\n".encode_utf16().flat_map(bytes).collect()
    };
    let (closure, loops) =
        (digraph6(3, &[(0, 1), (1, 2), (0, 2)]), digraph6(3, &[(0, 0), (0, 1), (0, 2), (2, 2)]));
    let variants: [Vec<u8>; 10] = [
        ">>digraph6<<&BP?\n&BW?".into(),
        ">>digraph6<<\nBP?\nBW?\n".into(),
        "&BP?\r\n&BW?\r\n\x1a".into(),
        "&BP?\r&BW?\r".into(),
        "\u{feff}>>digraph6<<&BP?\n\u{feff}>>digraph6<<&BW?\n".into(),
        "\n\n  &BP? \n\t\n&BW?\n\n".into(),
        "&~??BP?\n&BW?".into(),
        format!("{closure}\n{loops}\n").into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ];
    for variant in variants {
        assert_eq!(text(read(variant), Format::Digraph6, None).unwrap(), plain);
    }
}

#[test]
fn bad_lines_are_named() {
    let cycle = digraph6(3, &[(0, 1), (1, 2), (2, 0)]);
    let cases = [
        (
            format!("&BP?\r\n\r\n{cycle}\r\n"),
            "input, line 3: not a poset: element 0 lies on a cycle",
        ),
        ("&BP?\n&BP\n".into(), "line 2: not digraph6: 3 elements take 2 characters"),
        ("&BP@".into(), "line 1: not digraph6: the padding"),
        ("&B P?".into(), "unexpected character ' '"),
        ("&".into(), "size is cut short"),
        ("&~~~~~~~~".into(), "past the limit"),
        ("&BP?\n&@?".into(), "line 2: a poset on 1 elements, in a sample of posets on 3"),
        ("POSETGEN\x01".into(), "binary posetgen file"),
    ];
    for (input, cause) in cases {
        assert_fails(read(input).summary(), cause);
    }
    assert_fails(read("&BP?\n&BP?").first(2).into_poset(), "no poset 2: the sample has 2 posets");
    assert_fails(read("").into_poset(), "no poset 0");
    assert_fails(
        Sample::from_digraph6(std::io::repeat(b'?'), "endless").summary(),
        "64 MiB for one line",
    );
}

proptest! {
    #![proptest_config(seeded(1500))]

    /// Damaged text is refused with a line number, or read as posets that survive a round trip.
    #[test]
    fn the_reader_survives_any_damage(n in 0..9usize, edits in prop::collection::vec((any::<usize>(), any::<u8>(), 0..3), 1..4)) {
        let mut bytes = text(sample(&Request::new(n, 1), 3), Format::Digraph6, None).unwrap().into_bytes();
        for (at, byte, kind) in edits {
            let at = at % bytes.len();
            match kind {
                0 => bytes[at] = 63 + byte % 64,
                1 => bytes.insert(at, byte),
                _ => drop(bytes.remove(at)),
            }
        }
        match text(read(bytes), Format::Digraph6, None) {
            Ok(clean) => prop_assert_eq!(text(read(clean.clone()), Format::Digraph6, None).unwrap(), clean),
            Err(error) => prop_assert!(error.to_string().starts_with("input, line "), "{}", error),
        }
    }
}

#[test]
fn statistics_of_a_known_sample() {
    let known = || read("&BP?\n&BW?\n&B??\n");
    let mut rows = Vec::new();
    let summary = known().write_rows(Style::Csv, &mut rows).unwrap();
    assert_eq!(
        String::from_utf8(rows).unwrap(),
        "index,n,relations,covers,height,width,minimal,maximal,inner,components,order_strength\n\
         0,3,3,2,3,1,1,1,1,1,1.000000\n1,3,2,2,2,2,1,2,0,1,0.666667\n2,3,0,0,1,3,3,3,0,3,0.000000\n"
    );
    let height = summary.histogram(Statistic::Height);
    assert_eq!((height.mean(), height.standard_error()), (2.0, (1f64 / 3.0).sqrt()));
    let json: serde_json::Value = serde_json::from_str(&summary.render(Style::Json)).unwrap();
    assert_eq!(
        json["statistics"]["width"]["histogram"],
        serde_json::json!([[1, 1], [2, 1], [3, 1]])
    );
    assert!(summary.render(Style::Csv).contains("\nheight,3,3,2,0.5773502691896257,1,3\n"));
    assert_eq!(summary.to_svg().matches("mean").count(), 9);
    let nothing = read("").summary().unwrap();
    assert!(Style::ALL.iter().all(|&style| !nothing.render(style).contains("NaN")));
}

#[test]
fn a_drawing_has_each_element_and_cover_going_up() {
    for n in [0, 1, 6, 21, 64] {
        let poset = generator(&Request::new(n, 1)).next().unwrap();
        let svg = poset.to_svg().unwrap();
        let lines: Vec<_> = svg
            .lines()
            .filter_map(|line| line.strip_prefix("<polyline points=\"")?.strip_suffix("\"/>"))
            .collect();
        assert_eq!((svg.matches("<circle").count(), lines.len()), (n, poset.cover_count()));
        for line in lines {
            let heights: Vec<f64> = line
                .split(' ')
                .map(|point| point.split_once(',').unwrap().1.parse().unwrap())
                .collect();
            assert!(heights.is_sorted_by(|lower, upper| lower > upper));
        }
    }
}
