use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;
use crate::seeded;

fn read(text: &str) -> Result<Preset> {
    Preset::from_ron(text, Path::new(""))
}

#[test]
fn every_built_in_preset_loads_and_the_first_is_the_defaults() {
    let presets: Vec<_> = Store::built_in().map(|entry| entry.preset.unwrap()).collect();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("presets");
    assert_eq!(presets.len(), folder.read_dir().unwrap().count());
    assert!(presets.iter().all(|preset| !preset.description.is_empty()));
    assert_eq!(presets[0].settings.command_line(), "acsa solve -n 5");
}

#[test]
fn omitted_fields_take_defaults_and_values_take_any_usual_form() {
    assert_eq!(read("()").unwrap(), Preset::default());
    let settings = read(
        "Preset(kind: H, family: \"hilbert\", dimension: Some(1e3), threads: None, alpha_max: 5)",
    )
    .unwrap()
    .settings;
    assert_eq!(
        settings.command_line(),
        "acsa solve --family hilbert -n 1000 --kind h --alpha-max 5"
    );
}

#[test]
fn a_fault_gives_its_line_and_what_is_allowed() {
    let cases = [
        ("(\n  etta: 0.1)", "line 2: unknown field etta; did you mean eta?"),
        ("(\n\n  eta: 0.7)", "line 3: eta must be in (0, 0.5], not 0.7"),
        ("(beta: NaN)", "line 1: beta must be in (0, 1), not NaN"),
        ("(alpha_max: inf)", "line 1: alpha_max must be a finite number"),
        ("(kind: q)", "line 1: kind must be one of z, h, not q"),
        ("(starts: 1.5)", "line 1: starts must be a whole number"),
        ("(seed: 1,\nseed: 2)", "line 2: seed is given twice"),
        ("(vector: [1, inf])", "line 1: vector must be a file, or finite numbers"),
        ("(family: sin,\nvector: [1])", "line 2: give family or vector, not both"),
        ("(family: boundary,\norder: 6)", "line 2: this tensor has order 4, not 6"),
        ("(search: (eta: 0.1))", "line 1: unknown field search"),
        ("(novelty: 1,\nformat: 2)", "line 2: this preset has format 2, from a newer acsa"),
        ("(\nseed: 1\nstarts: 2)", "line 3: a comma is missing"),
        ("(colour: 1)", "line 1: unknown field colour; the fields are format, description, family"),
        ("(n: 3,\ndimension: 4)", "line 2: dimension is given twice"),
        ("(family: boundary,\nm: 6)", "line 2: this tensor has order 4"),
        ("(\nbeta: 0,5,\n)", "line 2: a comma ends a field; write numbers as 0.5"),
        ("(starts: 1,000)", "line 1: a comma ends a field"),
        ("# mine\n(beta: 0.5)", "line 1: a comment begins with //"),
        ("(\nbeta: 0.5, # mine\n)", "line 2: a comment begins with //"),
        (r#"(vector: "C:\Users\someone\v.csv")"#, "line 1: a backslash in quotes"),
        ("(vector: 'v.csv')", "line 1: text goes in straight double quotes"),
        ("(\nvector: \"v.csv,\n)", "line 2: a closing quote is missing"),
        ("(vector: data/v.csv)", "line 1: a comma is missing before this, or a path"),
        ("(beta = 0.5)", "line 1: a field is written name: value"),
        ("(alpha-max: 5)", "line 1: a field's name has _"),
        ("(beta: 0.5,", "line 1: a closing parenthesis is missing"),
        ("beta: 0.5", "line 1: this cannot be read; a preset looks like"),
        ("(formula: \"k\", vector: [1])", "line 1: give formula or vector"),
        ("(skip: 2)", "line 1: skip needs a file"),
    ];
    for (text, expected) in cases {
        let message = read(text).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{text}: {message}");
    }
}

#[test]
fn letters_and_synonyms_are_read_and_later_fields_are_saved_only_when_set() {
    let preset = read("(family: sine, m: 6, n: 3)").unwrap();
    assert_eq!(preset.settings.command_line(), "acsa solve -m 6 -n 3");
    let saved = |text| read(text).unwrap().to_ron(Path::new("")).unwrap();
    let plain = saved("(vector: \"v.csv\", skip: 0, prove: auto)") + &saved("(formula: \"t*k\")");
    assert!(["skip:", "prove:", " t:"].iter().all(|key| !plain.contains(key)));
    let set = saved("(formula: \"t*k\", t: -2, prove: never)");
    assert!(set.contains(" t: -2,") && set.contains("prove: never,"));
}

#[test]
fn arrows_climb_round_values_and_stop_at_the_ends() {
    let climb = |key: &str, from: &str, up: bool| {
        let parameter = Parameter::named(key);
        let rungs = std::iter::successors(parameter.parse(from).ok(), |value| {
            parameter.domain.nudge(value, up)
        });
        rungs.skip(1).take(3).map(|value| value.to_string()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(climb("eta", "0.1", true), "0.2 0.5");
    assert_eq!(climb("beta", "0.17", false), "0.15 0.1 0.05");
    assert_eq!(climb("dimension", "9", true), "10 20 50");
    assert_eq!(climb("starts", "3", false), "2 1");
    assert_eq!(climb("seed", "0", false), "");
}

#[test]
fn the_format_page_lists_every_field() {
    let page = include_str!("../../../docs/presets.md");
    let missing: Vec<_> = PARAMETERS
        .iter()
        .map(|parameter| parameter.key)
        .filter(|key| !page.contains(&format!("`{key}`")))
        .collect();
    assert_eq!(missing, [""; 0]);
}

fn value(domain: Domain) -> BoxedStrategy<Value> {
    let path = "[^/\\\\\0.]{1,8}"
        .prop_map(|name| Value::Path(locate(&Path::new("data").join(name), Path::new(""))));
    match domain {
        Domain::Real(..) => {
            prop_oneof![any::<f64>(), 0.0..1.0, 0.0..1e-3].prop_map(Value::Real).boxed()
        }
        Domain::Count(low, high, _) => (low..=high).prop_map(Value::Count).boxed(),
        Domain::Words(words) => select(words).prop_map(Value::Word).boxed(),
        Domain::Switch => any::<bool>().prop_map(Value::Switch).boxed(),
        Domain::Text | Domain::Time => "[a-zλ\"\\\\/ ]{0,4}[0-9x]".prop_map(Value::Text).boxed(),
        Domain::Formula => r"-?[kt]/\(k\+[1-9]\)|\[t, 0, [1-9]\]".prop_map(Value::Text).boxed(),
        Domain::Shard => "[1-5]/[5-9]".prop_map(Value::Text).boxed(),
        Domain::Lines => r"[1-5]\.\.[5-9]?".prop_map(Value::Text).boxed(),
        Domain::Band => r"-?[1-4]\.\.[5-9]/1".prop_map(Value::Text).boxed(),
        Domain::File => path.boxed(),
        Domain::Data => prop_oneof![
            path,
            prop::collection::vec(any::<f64>(), 1..9).prop_map(|values| Data::from(values).into())
        ]
        .boxed(),
    }
}

fn presets() -> impl Strategy<Value = Preset> {
    let edit =
        (0..PARAMETERS.len()).prop_flat_map(|index| (Just(index), value(PARAMETERS[index].domain)));
    (any::<String>(), prop::collection::vec(edit, 0..30)).prop_map(|(description, edits)| {
        let mut settings = Settings::default();
        for (index, value) in
            edits.into_iter().filter(|(index, value)| PARAMETERS[*index].check(value).is_ok())
        {
            settings.set(&PARAMETERS[index], value).unwrap();
        }
        Preset { description, settings }
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn a_saved_preset_reads_back_the_same(preset in presets()) {
        let folder = std::env::current_dir().unwrap();
        let text = preset.to_ron(&folder).unwrap();
        let again = Preset::from_ron(&text, &folder).unwrap();
        let values = |preset: &Preset| preset.settings.values().map(|(parameter, value)| (parameter.key, value)).collect::<Vec<_>>();
        prop_assert_eq!(values(&again), values(&preset));
        prop_assert_eq!(again.description, preset.description);
        prop_assert!(!preset::has_comments(&text));
    }

    #[test]
    fn damage_gives_a_printable_message_and_no_panic(preset in presets(), at: Index, len in 0..9_usize, junk in "[(),:\"\\[\\]/*#r'\\\\a1é\x1b]{0,4}") {
        let mut text: Vec<_> = preset.to_ron(Path::new("")).unwrap().chars().collect();
        let at = at.index(text.len());
        text.splice(at..text.len().min(at + len), junk.chars());
        if let Err(error) = read(&text.into_iter().collect::<String>()) {
            prop_assert!(!error.to_string().contains(char::is_control));
        }
    }
}
