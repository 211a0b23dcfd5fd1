//! Random keys, mouse events and sizes, during runs.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::Config;

use super::*;
use crate::app::tui::dialog::Dialog;
use crate::app::tui::keys::{Key, bindings};
use crate::app::tui::state::Message;

#[derive(Clone, Debug)]
enum Move {
    Input(Input),
    Resize(u16, u16),
    /// Lets a worker report.
    Wait,
}

fn moves() -> impl Strategy<Value = Vec<Move>> {
    let plain = |(key, _): &(Key, _)| {
        if let Key::Plain(code) = key { Some(*code) } else { None }
    };
    let mut codes: Vec<_> = bindings().flat_map(|binding| binding.keys).filter_map(plain).collect();
    codes.extend("012-é漢".chars().map(KeyCode::Char).chain([
        KeyCode::Enter,
        KeyCode::Esc,
        KeyCode::Tab,
        KeyCode::Down,
    ]));

    let kinds = vec![
        MouseEventKind::Down(MouseButton::Left),
        MouseEventKind::ScrollUp,
        MouseEventKind::ScrollDown,
        MouseEventKind::Moved,
        MouseEventKind::Drag(MouseButton::Left),
        MouseEventKind::Up(MouseButton::Left),
    ];
    let mouse = |(kind, column, row)| {
        Input::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE })
    };
    let one = prop_oneof![
        12 => select(codes).prop_map(|code| Move::Input(Input::Key(code.into()))),
        3 => (select(kinds), 0..90_u16, 0..26_u16).prop_map(mouse).prop_map(Move::Input),
        1 => "[a-d0-2\\[\\], \n\x1b漢]{0,90}".prop_map(|text| Move::Input(Input::Paste(text))),
        1 => (0..90_u16, 0..26_u16).prop_map(|(width, height)| Move::Resize(width, height)),
        2 => prop_oneof![(76..84_u16, 20..25_u16), (76..220_u16, 20..70_u16)].prop_map(|(width, height)| Move::Resize(width, height)),
        2 => Just(Move::Wait),
    ];
    prop::collection::vec(one, 150)
}

proptest! {
    #![proptest_config(Config { max_shrink_iters: 0, ..crate::seeded(40) })]

    #[test]
    fn nothing_panics(preset in select(vec!["sine", "boundary", "noise", "hilbert", "bell"]), dimension in select(vec!["", "", "1\n", "2\n", "3\n"]), moves in moves()) {
        let mut driver = Driver::new(preset);
        if !["boundary", "bell"].contains(&preset) && !dimension.is_empty() {
            driver.select("dimension").keys(dimension).keys("\t");
        }
        for next in moves {
            match next {

                Move::Input(input) => drop(driver.explorer.update(Event::Input(input))),
                Move::Resize(width, height) => driver.size = (width, height),
                Move::Wait => drop(driver.events.recv_timeout(Duration::from_millis(10)).map(|event| driver.explorer.update(event))),
            }
            for event in driver.events.try_iter().take(20) {
                driver.explorer.update(event);
            }
            let frame = driver.frame();
            prop_assert!(frame.content.iter().all(|cell| !cell.symbol().contains(char::is_control)));
            prop_assert!(!matches!(&driver.explorer.app.message, Some(Message::Error(fault)) if fault.contains("internal error")));
            prop_assert!(driver.explorer.app.form.editor.is_none() || !matches!(driver.explorer.dialog, Some(Dialog::File(_))));
        }
    }
}
