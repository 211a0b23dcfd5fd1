use super::*;

const RUN: &str = "solve --family random -n 40 --starts 25 --init guided";

fn desk_with_shards() -> Desk {
    let desk = Desk::new();
    for index in 1..=3 {
        desk.write(
            &format!("{index}.json"),
            desk.succeed(&format!("{RUN} --shard {index}/3 --json")),
        );
    }
    desk
}

#[test]
fn merged_shards_are_the_whole_run_in_any_order_and_with_repeats() {
    let desk = desk_with_shards();
    let [mut merged, mut whole] =
        ["merge 3.json 1.json 2.json 1.json", RUN].map(|line| timeless(desk.json(line)));
    // The bisection for a lower bound begins at each shard's own best value, so the bounds differ.
    let lower = |result: &mut Value| number(&result["extreme"]["lower_bound"].take());
    let shards = (1..=3).map(|index| lower(&mut desk.json(&format!("merge {index}.json"))));
    let (greatest, merged_lower) = (shards.fold(f64::MIN, f64::max), lower(&mut merged));
    assert!(merged_lower == greatest && merged_lower >= lower(&mut whole));
    assert_eq!(merged, whole);
    assert!(desk.run("merge 1.json 2.json 3.json 1.json").err.contains("counted once"));
}

#[test]
fn missing_shards_are_named_and_foreign_ones_refused() {
    let desk = desk_with_shards();
    assert!(desk.run("merge 2.json").err.contains("shards 1/3, 3/3"));
    assert_eq!(desk.json("merge 2.json")["complete"], false);
    desk.write("other.json", desk.succeed(&format!("{RUN} --shard 2/3 --seed 1 --json")));
    desk.refuse("merge 1.json other.json", "seed (0 and 1)");

    for (index, data) in [(1, "1 2 3 4 5"), (2, "1 2 3 4 6")] {
        desk.write("v.txt", data);
        desk.write(
            &format!("v{index}.json"),
            desk.succeed(&format!("solve --vector v.txt --shard {index}/2 --json")),
        );
    }
    desk.refuse("merge v1.json v2.json", "their data");
    desk.write("cut.json", &desk.read("1.json")[..200]);
    desk.refuse("merge cut.json", "cut.json");
}

/// The shards, with their results changed by `edit`.
fn merged_after(edit: impl Fn(usize, &mut Value)) -> Value {
    let desk = desk_with_shards();
    for index in 1..=3 {
        let name = format!("{index}.json");
        let mut result = serde_json::from_str(&desk.read(&name)).unwrap();
        edit(index, &mut result);
        desk.write(&name, result.to_string());
    }
    desk.json("merge 1.json 2.json 3.json")
}

#[test]
fn merge_takes_the_bounds_that_reach_furthest_and_the_refined_uncertainty() {
    let bounds = |index: usize, upper: f64| serde_json::json!({"proved": false, "lower_bound": -1e6, "upper_bound": upper, "evidence": index.to_string(), "untried": null});
    let merged = merged_after(|index, result| {
        result["extreme"] = bounds(index, [-1.0, -3.0, -2.0][index - 1]);
        result["best"]["uncertainty"] = 1e-20.into();
    });
    assert_eq!(merged["extreme"], bounds(2, -3.0));
    assert_eq!(merged["eigenvalues"][0]["uncertainty"], 1e-20);

    let tied = merged_after(|index, result| result["extreme"] = bounds(index, -1.0));
    let winner = number(&tied["best"]["start"]) as usize % 3 + 1;
    assert_eq!(tied["extreme"], bounds(winner, -1.0));
}

#[test]
fn the_starts_that_auto_had_no_need_of_are_not_missing() {
    let desk = Desk::new();
    for flags in ["hilbert", "--family random -m 2 -n 50 --prove never"] {
        let result = desk.json(&format!("solve {flags} --method auto"));
        assert!(result["complete"] == true && list(&result["starts"]).len() < 10);
        desk.write("auto.json", result.to_string());
        assert_eq!(
            (desk.json("merge auto.json"), desk.run("merge auto.json").err),
            (result, String::new())
        );
    }
}
