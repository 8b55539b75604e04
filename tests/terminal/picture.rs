//! The README's picture, which is real output. `UPDATE_PICTURE=1 cargo test --test terminal picture` draws it anew.

use crate::run;
use crate::support::project_path;

const ENTRIES: [&str; 4] =
    [":reduce Plus (S (S Z)) n", ":reduce Equ x Int", ":compare Equ a [a]", ":coerce Plus (S Z) n ~ S n"];

#[test]
fn the_picture_shows_todays_output() {
    let exchange =
        |entry| format!("\x1b[36mtyfam>\x1b[0m {entry}\n{}", run(&["--color", "always", "-e", entry], "").output);
    // The bright colours, for a dark background.
    let mut palette = anstyle_svg::WIN10_CONSOLE;
    palette.0.copy_within(9..15, 1);
    let terminal = anstyle_svg::Term::new().palette(palette).min_width_px(700);
    let (path, picture) = (project_path("docs/picture.svg"), terminal.render_svg(&ENTRIES.map(exchange).join("\n")));
    if std::env::var_os("UPDATE_PICTURE").is_some() {
        std::fs::write(&path, &picture).unwrap();
    }
    let is_current = std::fs::read_to_string(path).unwrap() == picture;
    assert!(is_current, "`UPDATE_PICTURE=1 cargo test --test terminal picture` draws docs/picture.svg anew");
}
