//! ratatui's widgets on a three-colour panel, through mousefood.
//!
//! `cargo run -- screen.png` draws on the simulator and saves what the panel shows.

use std::error::Error;

use embedded_graphics::pixelcolor::{Rgb888, RgbColor};
use inkspec::Rotation;
use inkspec_sim::{Ink, Palette, Simulator};
use mousefood::{ColorTheme, EmbeddedBackend, EmbeddedBackendConfig};
use ratatui::Terminal;
use ratatui::layout::{Constraint, Layout};
use ratatui::style::{Style, Stylize};
use ratatui::widgets::{Block, Gauge, Row, Table};

inkspec::panel!(mod panel = "seengreat-2in13-rbw");

fn greenhouse(screen: &mut ratatui::Frame) {
    let [readings, tank] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(3)]).areas(screen.area());
    let rows = [
        Row::new(["Tomatoes", "21 °C", "64 %"]),
        Row::new(["Peppers", "23 °C", "58 %"]),
        Row::new(["Seedlings", "4 °C", "frost"]).red(),
    ];
    let table = Table::new(rows, [Constraint::Fill(1); 3])
        .header(Row::new(["Bed", "Air", "Soil"]).reversed().bottom_margin(1))
        .block(Block::bordered().title("Greenhouse"));
    screen.render_widget(table, readings);
    let gauge = Gauge::default().percent(30).gauge_style(Style::new().red());
    screen.render_widget(gauge.block(Block::bordered().title("Water")), tank);
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args_os().nth(1).ok_or("give the name of a PNG file to write")?;
    let sim = Simulator::new("seengreat-2in13-rbw")?;
    let mut display =
        panel::Display::new(sim.spi(), sim.dc(), sim.reset(), sim.busy(), sim.delay());

    // mousefood needs a target that borrows nothing short-lived. Firmware can use a `StaticCell`.
    let frame = Box::leak(Box::new(panel::Frame::new()));
    frame.set_rotation(Rotation::Deg90);
    let mut target = frame.nearest::<Rgb888>();

    // A terminal is white on black unless it is told otherwise.
    let color_theme =
        ColorTheme { foreground: Rgb888::BLACK, background: Rgb888::WHITE, ..ColorTheme::ansi() };
    let config = EmbeddedBackendConfig { color_theme, ..Default::default() };
    let mut terminal = Terminal::new(EmbeddedBackend::new(&mut target, config))?;
    terminal.draw(greenhouse)?;
    display.show(terminal.backend().display().frame())?;

    // The gauge is red on the left and empty on the right. The panel's rows run across the screen.
    let picture = sim.picture();
    assert_eq!([picture.ink(17, 30), picture.ink(17, 200)], [Ink::Red, Ink::White]);
    assert_eq!(sim.finish(), []);
    Ok(picture.save_png(path, Palette::Paper)?)
}
