//! What `e` writes on each tab.

use std::fs;

use super::*;
use crate::app::report::Colour;

#[test]
fn each_tab_exports_its_files_its_command_and_the_picture_on_screen() {
    let mut driver = finished("sine");
    driver.select("dimension").keys("3\n").until("n = 3");
    #[rustfmt::skip]
    let cases = [
        (Tab::Run, "converged: local", "run-1", "starts.csv", "Eigenvalues across starts", Colour::GREEN),
        (Tab::Step, "▼", "run-2", "traces.csv", "f on the sphere", Colour::HEAT[7]),
        (Tab::Step, "accepted", "run-3", "traces.csv", "Cayley curve", Colour::TEAL),
        (Tab::Starts, "* best", "run-4", "starts.csv", "log scale", Colour::PURPLE),
        (Tab::Vector, "Components", "run-5", "eigenvector.txt", "Eigenvector of", Colour::BLUE),
        (Tab::Compare, "◆ power", "compare-1", "methods.csv", "Gradient", Colour::GOLD),
        (Tab::Spectrum, "semidefinite", "spectrum-1", "check.json", "An eigenvector", Colour::BLUE),
        (Tab::Modes, "unexplained", "modes-1", "fit.csv", "Spectrum", Colour::ORANGE),
        (Tab::Sweep, "best to worst", "sweep-1", "points.csv", "Mean iterations", Colour::HEAT[7]),
    ];
    for (tab, awaited, name, file, title, colour) in cases {
        if tab == Tab::Sweep {
            driver.keys("t");
        }
        driver.show(tab).until(awaited);
        if !tab.shows_run() {
            driver.studied();
        }
        let command = format!("acsa {} ", name[..name.len() - 2].replace("run", "solve"));
        assert!(driver.keys("c").screen().contains(&command));
        driver.keys(" e").until(&format!("acsa-{name}"));
        let folder = driver.folder.path().join(format!("acsa-{name}"));
        let read = |name| fs::read_to_string(folder.join(name)).unwrap();
        assert!(read("command.txt").starts_with(&command));
        assert!(!read(file).is_empty() && !read("result.json").is_empty());
        let picture = read("figure.svg");
        assert!(picture.contains(title) && picture.contains(&colour.to_string()), "{name}");
        assert_eq!(picture.contains("across starts"), tab == Tab::Run);
    }
}
